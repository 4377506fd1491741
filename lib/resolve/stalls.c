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

/* A move in progress explains itself until it is overdue. The count is part of the robot's stalled ticks, so
 * it starts again with those. */
uint32_t pds_count_unexplained(const pds_tick *tick, uint32_t slot, uint32_t patience, bool *is_due)
{
    const pds_robot *robot = &tick->roster->robots[slot];
    *is_due = false;
    if (!needs_explaining(tick, slot))
        return 0;
    uint32_t ticks = PDS_MIN(robot->unexplained_ticks, robot->stalled_ticks);
    if (pds_is_driving(tick->execution, slot) || ++ticks < patience)
        return ticks;
    /* A gain that is decided has to wait for the committed steps before it. */
    if (ticks < patience + tick->execution->most_steps && pds_has_gain_ahead(tick->execution, slot))
        return ticks;
    *is_due = true;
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
            stall = (pds_stall){.aim = mover->aim.node, .nearest = mover->state};
        if (tick->has_floor_changed)
            stall.nearest_cost = 0;
        bool is_due;
        stall.unexplained = pds_count_unexplained(tick, slot, tick->tuning->progress.held_up_ticks, &is_due);
        if (is_due)
            stalls->holdups[stalls->holdup_count++].slot = slot;
        stalls->proposals[slot] =
            (pds_proposal){choices[slot].next, get_nearer(&stall, tick->routes, mover, &choices[slot])};
        stalls->now[slot] = stall;
    }
    return stalls->proposals;
}

/* ---- Robots that are held up ---- */

/* The next node of a route, or `here` at its end. `rest` gets the cost from that node. */
static pdstar_node next_on_route(const pds_tick *tick, const pds_mover *mover, pdstar_node here,
                                 pdstar_cost *rest)
{
    pdstar_node best = here;
    pdstar_cost least = PDSTAR_UNREACHABLE;
    pds_link links[PDSTAR_MAX_DEGREE];
    bool goes_on = mover->route && here != pds_target_of(mover);
    for (uint32_t i = goes_on ? pds_world_exits(tick->world, &mover->graph->access, here, links) : 0;
         i-- > 0;) {
        pdstar_cost cost = pds_node_cost(tick, mover->route, links[i].node);
        if (pds_is_finite(cost) && cost + pds_weighted_cost(mover->graph, &links[i]) <= least) {
            least = cost + pds_weighted_cost(mover->graph, &links[i]);
            best = links[i].node;
            *rest = cost;
        }
    }
    return best;
}

static bool is_among(const uint32_t *places, uint32_t count, uint32_t place)
{
    while (count && places[count - 1] != place)
        count--;
    return count;
}

/* Who holds what a move needs beyond its start. Whoever takes the start is behind the robot. */
static uint32_t holder_ahead(const pds_tick *tick, const pds_occupancy *occupancy, uint32_t slot,
                             pdstar_node from, pdstar_node to)
{
    uint32_t start[PDS_MAX_PLACES], start_count = pds_move_places(tick->motion, from, from, start);
    uint32_t places[PDS_MAX_PLACES], count = pds_move_places(tick->motion, from, to, places);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t holders[] = {pds_user_of(occupancy, places[i]), pds_stood_on(occupancy, places[i])};
        for (uint32_t k = 0; k < 2 && !is_among(start, start_count, places[i]); k++)
            if (holders[k] != PDS_NONE && holders[k] != slot)
                return holders[k];
    }
    return PDS_NONE;
}

/* The first robot on its route, as far as the first node that would be a gain. */
static void look_along_route(pds_holdup *holdup, const pds_tick *tick, const pds_mover *mover,
                             pdstar_state nearest, const pds_occupancy *occupancy)
{
    pdstar_cost least = mover->route ? pds_node_cost(tick, mover->route, pds_node(tick->motion, nearest)) : 0;
    holdup->node = pds_node_under(tick, mover);
    holdup->blocker = PDS_NONE;
    for (uint32_t steps = 0; steps < tick->tuning->progress.held_up_ticks; steps++) {
        pdstar_node from = holdup->node;
        pdstar_cost rest = 0;
        holdup->node = next_on_route(tick, mover, from, &rest);
        holdup->blocker = holder_ahead(tick, occupancy, holdup->slot, from, holdup->node);
        if (holdup->blocker != PDS_NONE || holdup->node == from || rest < least)
            return;
    }
}

/* Decided steps that gain nothing may only be making way, so whom they wait for counts last. */
static void find_blocker(pds_holdup *holdup, const pds_tick *tick, const pds_mover *mover,
                         pdstar_state nearest, const pds_occupancy *occupancy)
{
    pds_holdup wait = {.slot = holdup->slot};
    wait.blocker = pds_first_wait(tick->execution, holdup->slot, &wait.node);
    look_along_route(holdup, tick, mover, nearest, occupancy);
    if (wait.blocker != PDS_NONE &&
        (holdup->blocker == PDS_NONE || pds_has_gain_ahead(tick->execution, holdup->slot)))
        *holdup = wait;
}

void pds_stalls_follow_up(pds_stalls *stalls, const pds_tick *tick, const pds_movers *movers,
                          const pds_occupancy *occupancy)
{
    for (pds_holdup *holdup = stalls->holdups; holdup < stalls->holdups + stalls->holdup_count; holdup++)
        find_blocker(holdup, tick, &movers->all[holdup->slot], stalls->now[holdup->slot].nearest, occupancy);
}

void pds_stalls_commit(pds_stalls *stalls, pds_roster *roster)
{
    for (const pds_holdup *holdup = stalls->holdups; holdup < stalls->holdups + stalls->holdup_count;
         holdup++)
        pds_raise(roster, PDSTAR_EVENT_HELD_UP, holdup->slot, holdup->blocker, holdup->node);
    for (uint32_t slot = 0; slot < roster->slot_count; slot++)
        pds_roster_set_unexplained(roster, slot, stalls->now[slot].unexplained);
    pds_stall *spare = stalls->kept;
    stalls->kept = stalls->now;
    stalls->now = spare;
    stalls->kept_count = roster->slot_count;
}

void pds_stalls_free(pds_stalls *stalls, const pdstar_allocator *allocator)
{
    PDS_FREE_ALL(allocator, stalls->kept, stalls->now, stalls->holdups, stalls->proposals);
}
