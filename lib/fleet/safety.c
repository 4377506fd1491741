/* The one check that every tick passes, whichever rules planned it. It trusts nothing that they worked out.
 */
#include "fleet/fleet.h"

enum {
    FETCH_AHEAD = 8
};

/* Each place has two entries: who is there before the tick, and who uses it during the tick. */
static uint32_t user_key(uint32_t place)
{
    return place * 2 + 1;
}

static bool is_legal(const pds_mover *mover)
{
    if (mover->next == mover->state)
        return true;
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    bool is_listed = false;
    for (uint32_t i = pds_graph_moves(mover->graph, mover->state, arcs); i-- > 0;)
        is_listed |= arcs[i].state == mover->next;
    return is_listed && !mover->is_late && !mover->is_parked;
}

static bool use(pdstar_planner *planner, uint32_t place, uint32_t slot)
{
    uint32_t user = pds_map_get(&planner->trial, user_key(place));
    pds_map_set(&planner->trial, user_key(place), slot + 1);
    return !user || user == slot + 1;
}

static bool is_clear(pdstar_planner *planner, uint32_t slot)
{
    const pds_mover *mover = &planner->movers[slot];
    pdstar_node from = pds_node(planner, mover->state), to = pds_node(planner, mover->next);
    if (!is_legal(mover) || !use(planner, to, slot))
        return false;
    uint32_t leader = pds_stood_on(planner, to);
    if (from != to && leader && pds_node(planner, planner->movers[leader - 1].next) == from)
        return false;
    uint32_t extras[PDS_MAX_EXTRAS];
    for (uint32_t i = planner->world->most_extras ? pds_world_extras(planner->world, from, to, extras) : 0;
         i-- > 0;)
        if (pds_stood_on(planner, extras[i]) || !use(planner, extras[i], slot))
            return false;
    return true;
}

bool pds_check_safety(pdstar_planner *planner)
{
    const pdstar_world *world = planner->world;
    if (!pds_map_reserve(&planner->trial, &planner->allocator, 2 * pds_world_place_count(world),
                         (uint64_t)planner->slot_count * (world->most_extras + 2)))
        return false;
    pds_map_clear(&planner->trial);
    for (uint32_t slot = 0; slot < planner->slot_count; slot++)
        if (planner->movers[slot].role != PDS_ABSENT)
            pds_map_set(&planner->trial, pds_node(planner, planner->movers[slot].state) * 2, slot + 1);
    bool is_safe = true;
    for (uint32_t slot = 0; is_safe && slot < planner->slot_count; slot++) {
        pds_fetch_exits(planner, slot + FETCH_AHEAD);
        if (slot + FETCH_AHEAD < planner->slot_count)
            pds_map_fetch(&planner->trial,
                          user_key(pds_node(planner, planner->movers[slot + FETCH_AHEAD].next)));
        is_safe = planner->movers[slot].role == PDS_ABSENT || is_clear(planner, slot);
    }
    planner->vetoes += !is_safe;
    for (uint32_t slot = 0; !is_safe && slot < planner->slot_count; slot++) {
        planner->movers[slot].next = planner->movers[slot].state;
        planner->movers[slot].next_cost = 0;
    }
    return true;
}
