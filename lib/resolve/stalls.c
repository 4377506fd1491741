#include "resolve/stalls.h"

#include "base/memory.h"

/* Returns whether the chosen step gets the robot nearer than before, and then notes that. */
static bool get_nearer(pds_stall *stall, pds_routes *routes, const pds_mover *mover, const pds_choice *choice)
{
    pds_route *route = mover->aim_route;
    if (!route || choice->next == mover->state)
        return false;
    pdstar_cost here = mover->is_diverted ? pds_routes_cost(routes, route, mover->state) : mover->cost;
    pdstar_cost there = mover->is_diverted || !choice->next_cost
                            ? pds_routes_cost(routes, route, choice->next)
                            : choice->next_cost;
    pdstar_cost least = stall->nearest == mover->state ? here
                        : stall->nearest_cost          ? stall->nearest_cost
                                                       : pds_routes_cost(routes, route, stall->nearest);
    bool gains = there < here && there < least;
    stall->nearest = gains ? choice->next : stall->nearest;
    stall->nearest_cost = gains ? there : pds_is_finite(least) ? least : 0;
    return gains;
}

static bool needs_explaining(const pds_tick *tick, uint32_t slot)
{
    const pds_robot *robot = &tick->roster->robots[slot];
    return !robot->has_gained && robot->status.reason == PDSTAR_ROBOT_MOVING && !robot->status.is_stuck &&
           pds_wants_to_get_on(tick->roster, robot) && !pds_is_halted(tick->execution, slot);
}

/* A move in progress explains itself until it is overdue. */
static uint32_t count_unexplained(pds_stalls *stalls, const pds_tick *tick, uint32_t slot, uint32_t ticks)
{
    uint32_t patience = tick->tuning->progress.held_up_ticks;
    if (!needs_explaining(tick, slot))
        return 0;
    if (pds_is_driving(tick->execution, slot) || ++ticks < patience)
        return ticks;
    stalls->holdups[stalls->holdup_count++].slot = slot;
    return 0;
}

const pds_proposal *pds_stalls_plan(pds_stalls *stalls, const pds_tick *tick, const pds_movers *movers,
                                    const pds_choice *choices)
{
    uint32_t count = movers->count;
    if (!PDS_RESERVE(tick->allocator, stalls->kept, count) ||
        !PDS_RESERVE(tick->allocator, stalls->now, count) ||
        !PDS_RESERVE(tick->allocator, stalls->holdups, count) ||
        !PDS_RESERVE(tick->allocator, stalls->proposals, count))
        return NULL;
    stalls->holdup_count = 0;
    const pds_robot *robots = tick->roster->robots;
    for (uint32_t slot = 0; slot < count; slot++) {
        const pds_mover *mover = &movers->all[slot];
        pds_stall stall = stalls->kept[slot];
        if (slot >= stalls->kept_count || stall.aim != mover->aim.node || robots[slot].news)
            stall = (pds_stall){
                .aim = mover->aim.node, .nearest = mover->state, .unexplained = stall.unexplained};
        if (tick->has_floor_changed)
            stall.nearest_cost = 0;
        stall.unexplained = count_unexplained(stalls, tick, slot, stall.unexplained);
        stalls->proposals[slot] =
            (pds_proposal){choices[slot].next, get_nearer(&stall, tick->routes, mover, &choices[slot])};
        stalls->now[slot] = stall;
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
        find_blocker(holdup, tick, &movers->all[holdup->slot], occupancy);
}

void pds_stalls_commit(pds_stalls *stalls, pds_roster *roster)
{
    for (const pds_holdup *holdup = stalls->holdups; holdup < stalls->holdups + stalls->holdup_count;
         holdup++)
        pds_raise(roster, PDSTAR_EVENT_HELD_UP, holdup->slot, holdup->blocker, holdup->node);
    pds_stall *spare = stalls->kept;
    stalls->kept = stalls->now;
    stalls->now = spare;
    stalls->kept_count = roster->slot_count;
}

void pds_stalls_free(pds_stalls *stalls, const pdstar_allocator *allocator)
{
    PDS_FREE_ALL(allocator, stalls->kept, stalls->now, stalls->holdups, stalls->proposals);
}
