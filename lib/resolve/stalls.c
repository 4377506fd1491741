#include "resolve/stalls.h"

#include "base/memory.h"

/* The state is remembered, not its cost, so that changes to the floor need no bookkeeping. */
static pdstar_state nearest_of(const pds_stalls *stalls, const pds_tick *tick, const pds_mover *mover,
                               uint32_t slot)
{
    bool is_same_trip =
        slot < stalls->count && stalls->all[slot].aim == mover->aim.node && !tick->roster->robots[slot].news;
    return is_same_trip ? stalls->all[slot].nearest : mover->state;
}

static bool gains(pds_routes *routes, const pds_mover *mover, const pds_choice *choice, pdstar_state nearest)
{
    pds_route *route = mover->aim_route;
    if (!route || choice->next == mover->state)
        return false;
    pdstar_cost here = mover->is_diverted ? pds_routes_cost(routes, route, mover->state) : mover->cost;
    pdstar_cost there = mover->is_diverted || !choice->next_cost
                            ? pds_routes_cost(routes, route, choice->next)
                            : choice->next_cost;
    return there < here && (nearest == mover->state || there < pds_routes_cost(routes, route, nearest));
}

const pds_proposal *pds_stalls_plan(pds_stalls *stalls, const pds_tick *tick, const pds_movers *movers,
                                    const pds_choice *choices)
{
    if (!PDS_RESERVE(tick->allocator, stalls->all, movers->count) ||
        !PDS_RESERVE(tick->allocator, stalls->holdups, movers->count) ||
        !PDS_RESERVE(tick->allocator, stalls->proposals, movers->count))
        return NULL;
    for (uint32_t slot = 0; slot < movers->count; slot++) {
        const pds_mover *mover = &movers->all[slot];
        stalls->proposals[slot] =
            (pds_proposal){choices[slot].next,
                           gains(tick->routes, mover, &choices[slot], nearest_of(stalls, tick, mover, slot))};
    }
    return stalls->proposals;
}

/* ---- Robots that are held up ---- */

static pdstar_node next_on_route(const pds_tick *tick, const pds_mover *mover)
{
    pdstar_node here = pds_node_under(tick, mover), best = here;
    pdstar_cost least = PDSTAR_UNREACHABLE;
    pds_link links[PDSTAR_MAX_DEGREE];
    for (uint32_t i = mover->cost ? pds_world_exits(tick->world, &mover->graph->access, here, links) : 0;
         i-- > 0;) {
        pdstar_cost rest = pds_node_cost(tick, mover->route, links[i].node);
        if (pds_is_finite(rest) && rest + pds_weighted_cost(mover->graph, &links[i]) <= least) {
            least = rest + pds_weighted_cost(mover->graph, &links[i]);
            best = links[i].node;
        }
    }
    return best;
}

/* Whoever its next decided drive waits for; or else whoever holds the next move of its route. */
static void find_blocker(pds_holdup *holdup, const pds_tick *tick, const pds_mover *mover,
                         const pds_occupancy *occupancy)
{
    holdup->blocker = pds_first_wait(tick->execution, holdup->slot, &holdup->node);
    if (holdup->blocker != PDS_NONE)
        return;
    holdup->node = next_on_route(tick, mover);
    uint32_t places[PDS_MAX_PLACES];
    for (uint32_t i = pds_move_places(tick->motion, pds_node_under(tick, mover), holdup->node, places);
         i-- > 0;) {
        uint32_t holders[] = {pds_user_of(occupancy, places[i]), pds_stood_on(occupancy, places[i])};
        for (uint32_t k = 0; k < 2; k++)
            if (holders[k] != PDS_NONE && holders[k] != holdup->slot)
                holdup->blocker = holders[k];
    }
}

void pds_stalls_follow_up(pds_stalls *stalls, const pds_tick *tick, const pds_movers *movers,
                          const pds_occupancy *occupancy)
{
    for (pds_holdup *holdup = stalls->holdups; holdup < stalls->holdups + stalls->holdup_count; holdup++)
        if (movers->all[holdup->slot].role != PDS_ABSENT)
            find_blocker(holdup, tick, &movers->all[holdup->slot], occupancy);
}

static bool needs_explaining(const pds_tick *tick, uint32_t slot)
{
    const pds_robot *robot = &tick->roster->robots[slot];
    return !robot->has_gained && pds_wants_to_get_on(tick->roster, robot) &&
           robot->status.reason == PDSTAR_ROBOT_MOVING && !robot->status.is_stuck &&
           !pds_is_halted(tick->execution, slot);
}

void pds_stalls_commit(pds_stalls *stalls, const pds_tick *tick, const pds_movers *movers, pds_roster *roster)
{
    for (const pds_holdup *holdup = stalls->holdups; holdup < stalls->holdups + stalls->holdup_count;
         holdup++)
        if (needs_explaining(tick, holdup->slot))
            pds_raise(roster, PDSTAR_EVENT_HELD_UP, holdup->slot, holdup->blocker, holdup->node);
    stalls->holdup_count = 0;
    uint32_t patience = tick->tuning->progress.held_up_ticks;
    for (uint32_t slot = 0; slot < movers->count; slot++) {
        const pds_proposal *proposal = &stalls->proposals[slot];
        pds_stall *stall = &stalls->all[slot];
        stall->nearest =
            proposal->gains ? proposal->next : nearest_of(stalls, tick, &movers->all[slot], slot);
        stall->aim = movers->all[slot].aim.node;
        if (!needs_explaining(tick, slot))
            stall->unexplained = 0;
        else if (!pds_is_driving(tick->execution, slot) && stall->unexplained < patience &&
                 ++stall->unexplained == patience)
            stalls->holdups[stalls->holdup_count++].slot = slot;
    }
    stalls->count = movers->count;
}

void pds_stalls_free(pds_stalls *stalls, const pdstar_allocator *allocator)
{
    PDS_FREE_ALL(allocator, stalls->all, stalls->holdups, stalls->proposals);
}
