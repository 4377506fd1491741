/* Improving paths. One robot takes a better path, the one robot in its way finds another, and so on down a
 * chain, which stands if it ends in free space and gains more than it loses. (After EPIBT, Yukhnevich and
 * Andreychuk, 2025, with the gain criterion of Lin and Kernighan.) */
#include "resolve/crowd/legs.h"

static void own_path(pds_table *table, uint32_t slot, uint32_t owner)
{
    for (uint32_t time = 1; time <= table->depth; time++)
        pds_table_own_step(table, slot, time, owner);
}

static void join_chain(pds_lookahead *lookahead, pds_detours *member, uint32_t slot, int64_t gain)
{
    pds_score *score = &lookahead->scores[slot];
    own_path(&lookahead->table, slot, PDS_NONE);
    member->gain = gain + (int64_t)score->weight * score->loss;
    score->is_pinned = true;
    pds_start_detours(lookahead, member, slot,
                      (uint32_t)PDS_MIN(PDS_MAX(member->gain, 0) / score->weight, UINT32_MAX));
}

static int64_t gain_after(const pds_lookahead *lookahead, const pds_detours *member)
{
    return member->gain - (int64_t)lookahead->scores[member->slot].weight * member->end->loss;
}

static void try_path(pds_lookahead *lookahead, const pds_detours *member)
{
    pdstar_state *path = pds_table_path(&lookahead->table, member->slot);
    for (const pds_branch *branch = member->end; branch->time; branch = &member->branches[branch->parent])
        path[branch->time] = branch->leg.state;
    own_path(&lookahead->table, member->slot, member->slot);
}

/* Gives a robot that found no path its old one back, which its legs still hold. */
static void leave_chain(pds_lookahead *lookahead, const pds_detours *member)
{
    pds_score *score = &lookahead->scores[member->slot];
    const pds_leg *legs = pds_legs_of(lookahead, member->slot);
    pdstar_state *path = pds_table_path(&lookahead->table, member->slot);
    for (uint32_t time = 1; time <= lookahead->table.depth; time++)
        path[time] = legs[time].state;
    own_path(&lookahead->table, member->slot, member->slot);
    score->is_pinned = false;
    score->failures = (uint8_t)(score->attempt == lookahead->attempt ? score->failures + 1 : 1);
    score->attempt = lookahead->attempt;
}

static void keep_path(pds_lookahead *lookahead, const pds_detours *member)
{
    pds_score *score = &lookahead->scores[member->slot];
    pds_leg *legs = pds_legs_of(lookahead, member->slot);
    for (const pds_branch *branch = member->end; branch->time; branch = &member->branches[branch->parent])
        legs[branch->time] = branch->leg;
    score->loss = member->end->loss;
    score->is_pinned = false;
    score->is_improved = true;
}

int64_t pds_try_chain(pds_lookahead *lookahead, uint32_t slot, int64_t least_gain, uint64_t work)
{
    pds_detours *first = lookahead->chain, *member = first;
    lookahead->attempt++;
    lookahead->work_limit = lookahead->work + work;
    join_chain(lookahead, member, slot, -least_gain);
    for (;;) {
        if (!pds_next_detour(lookahead, member)) {
            if (member != first)
                own_path(&lookahead->table, member[-1].slot, PDS_NONE);
            leave_chain(lookahead, member);
            if (member == first)
                return 0;
            member--;
        } else if (member->end->victim == PDS_NONE) {
            break;
        } else if (member + 1 < first + PDS_MAX_CHAIN) {
            join_chain(lookahead, member + 1, member->end->victim, gain_after(lookahead, member));
            try_path(lookahead, member++);
        }
    }
    try_path(lookahead, member);
    for (; first <= member; first++)
        keep_path(lookahead, first);
    return gain_after(lookahead, member) + least_gain;
}
