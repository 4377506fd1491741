/* Improving paths. One robot takes a better path, the one robot in its way finds another, and so on down a
 * chain, which stands if it ends in free space and gains more than it loses. (After EPIBT, Yukhnevich and
 * Andreychuk, 2025, with the gain criterion of Lin and Kernighan.) */
#include "fleet/lookahead/legs.h"

static void own_path(pds_table *table, uint32_t slot, uint32_t owner)
{
    for (uint32_t time = 1; time <= table->depth; time++)
        pds_table_own_step(table, slot, time, owner);
}

static void add_link(pdstar_planner *planner, pds_detours *link, uint32_t slot, int64_t gain)
{
    pds_stake *stake = &planner->lookahead.stakes[slot];
    own_path(&planner->table, slot, 0);
    link->gain = gain + (int64_t)stake->weight * stake->loss;
    stake->is_pinned = true;
    pds_start_detours(planner, link, slot,
                      (uint32_t)PDS_MIN(PDS_MAX(link->gain, 0) / stake->weight, UINT32_MAX));
}

static int64_t gain_after(const pds_lookahead *lookahead, const pds_detours *link)
{
    return link->gain - (int64_t)lookahead->stakes[link->slot].weight * link->end->loss;
}

static void try_path(pdstar_planner *planner, const pds_detours *link)
{
    pdstar_state *path = pds_table_path(&planner->table, link->slot);
    for (const pds_twig *twig = link->end; twig->time; twig = &link->twigs[twig->parent])
        path[twig->time] = twig->leg.state;
    own_path(&planner->table, link->slot, link->slot + 1);
}

/* Gives a robot that found no path its old one back, which its legs still hold. */
static void drop_link(pdstar_planner *planner, const pds_detours *link)
{
    pds_lookahead *lookahead = &planner->lookahead;
    pds_stake *stake = &lookahead->stakes[link->slot];
    const pds_leg *legs = pds_legs_of(planner, link->slot);
    pdstar_state *path = pds_table_path(&planner->table, link->slot);
    for (uint32_t time = 1; time <= planner->table.depth; time++)
        path[time] = legs[time].state;
    own_path(&planner->table, link->slot, link->slot + 1);
    stake->is_pinned = false;
    stake->failures = (uint8_t)(stake->attempt == lookahead->attempt ? stake->failures + 1 : 1);
    stake->attempt = lookahead->attempt;
}

static void keep_link(pdstar_planner *planner, const pds_detours *link)
{
    pds_stake *stake = &planner->lookahead.stakes[link->slot];
    pds_leg *legs = pds_legs_of(planner, link->slot);
    for (const pds_twig *twig = link->end; twig->time; twig = &link->twigs[twig->parent])
        legs[twig->time] = twig->leg;
    stake->loss = link->end->loss;
    stake->is_pinned = false;
    stake->is_improved = true;
}

int64_t pds_try_chain(pdstar_planner *planner, uint32_t slot, int64_t least_gain, uint64_t work)
{
    pds_lookahead *lookahead = &planner->lookahead;
    pds_detours *first = lookahead->chain, *link = first;
    lookahead->attempt++;
    lookahead->work_limit = lookahead->work + work;
    add_link(planner, link, slot, -least_gain);
    for (;;) {
        if (!pds_next_detour(planner, link)) {
            if (link != first)
                own_path(&planner->table, link[-1].slot, 0);
            drop_link(planner, link);
            if (link == first)
                return 0;
            link--;
        } else if (!link->end->victim) {
            break;
        } else if (link + 1 < first + PDS_MAX_CHAIN) {
            add_link(planner, link + 1, link->end->victim - 1, gain_after(lookahead, link));
            try_path(planner, link++);
        }
    }
    try_path(planner, link);
    for (; first <= link; first++)
        keep_link(planner, first);
    return gain_after(lookahead, link) + least_gain;
}
