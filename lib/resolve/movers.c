#include "resolve/movers.h"

#include "base/memory.h"
#include "resolve/outlook.h"

enum {
    FETCH_AHEAD = 8
};

static void take_position(const pds_tick *tick, uint32_t slot, pds_mover *mover)
{
    const pds_robot *robot = &tick->roster->robots[slot];
    pds_outlook outlook = pds_look_past_steps(tick, slot);
    *mover = (pds_mover){.state = outlook.state,
                         .aim = outlook.reached ? pds_goal_at(robot, outlook.reached) : robot->goal,
                         .reason = PDSTAR_ROBOT_MOVING,
                         .is_full = pds_is_full(tick->execution, slot),
                         .dwells = outlook.dwell_left != 0,
                         .rests = outlook.rests,
                         .aims_home = pds_is_home(robot, outlook.reached),
                         .is_ahead = outlook.reached != 0};
    if (!pds_is_on_floor(robot))
        return;
    mover->is_parked = mover->dwells || pds_is_halted(tick->execution, slot);
    /* A goal under a robot counts at the end of the tick, so it must not be pushed off first. */
    bool is_arriving = !mover->rests && !pds_is_turned_away(robot) &&
                       pds_is_on_goal(tick->motion, mover->state, &mover->aim);
    mover->role = mover->is_full || mover->is_parked || is_arriving ? PDS_FIXED : PDS_FREE;
    mover->is_served = is_arriving && (robot->has_dwelt || mover->is_ahead);
}

static PDS_ALWAYS_INLINE void fetch_ahead(const pds_movers *movers, const pds_routes *routes, uint32_t slot)
{
    if (slot >= movers->count || !routes->count)
        return;
    const pds_route *route = &routes->all[movers->hints[slot].aim];
    PDS_PREFETCH(route);
    PDS_PREFETCH(&route->log_position);
}

/* A robot that is where the last tick sent it knows its cost already, which saves a slow look at its route.
 */
static bool take_known_route(const pds_tick *tick, pds_mover *mover, const pds_trip *trip, pds_route_key key,
                             uint32_t hint)
{
    if (trip->target != key.goal || trip->known_state != mover->state || mover->is_ahead ||
        tick->has_floor_changed)
        return false;
    mover->route = pds_routes_retake(tick->routes, key, mover->state, hint);
    mover->cost = trip->known_cost;
    return mover->route;
}

/* Leaves the cost pending if it has to wait until routes are served. False if there is no memory. */
static bool take_route(pds_movers *movers, const pds_tick *tick, uint32_t slot, const pds_trip *trip)
{
    pds_mover *mover = &movers->all[slot];
    pds_route_key key = pds_key_for(tick, slot, mover->aim.node, mover->aim.heading);
    mover->graph = pds_terrain_graph(tick->terrain, key.graph);
    if (!mover->graph)
        return false;
    /* A robot that is proved to be stuck stops shoving until something changes. */
    bool has_given_up = trip->is_hopeless && trip->retry == pds_revision(tick);
    if (key.goal == PDSTAR_NO_NODE || mover->is_parked || has_given_up)
        return true;
    if (!take_known_route(tick, mover, trip, key, movers->hints[slot].aim)) {
        mover->route =
            pds_routes_take(tick->routes, key, mover->graph, mover->state, &movers->hints[slot].aim);
        mover->cost = pds_routes_peek(tick->routes, mover->route, mover->state);
    }
    mover->aim_route = mover->route;
    return true;
}

/* Reads the cost by a served route. Returns why there is none, or PDSTAR_ROBOT_MOVING. */
static uint8_t read_cost(pds_routes *routes, pds_mover *mover)
{
    pdstar_cost cost = mover->cost = pds_routes_cost(routes, mover->route, mover->state);
    if (pds_is_finite(cost))
        return PDSTAR_ROBOT_MOVING;
    mover->route = NULL;
    mover->cost = 0;
    return cost == PDSTAR_UNREACHABLE ? PDSTAR_ROBOT_NO_ROUTE : PDSTAR_ROBOT_ROUTE_PENDING;
}

bool pds_movers_plan(pds_movers *movers, const pds_tick *tick, const pds_trip *trips)
{
    uint32_t count = movers->count = tick->roster->slot_count, unserved = 0;
    /* A robot may take a route to its goal, and another to the spot where it queues or to the next goal. */
    if (!PDS_RESERVE(tick->allocator, movers->all, count) ||
        !PDS_RESERVE(tick->allocator, movers->hints, count) ||
        !PDS_RESERVE(tick->allocator, movers->unserved, count) ||
        !pds_routes_begin(tick->routes, 2 * tick->roster->floor_count, tick->options->search_budget))
        return false;
    movers->has_stayers = movers->has_parked = false;
    for (uint32_t slot = 0; slot < count; slot++) {
        pds_mover *mover = &movers->all[slot];
        fetch_ahead(movers, tick->routes, slot + FETCH_AHEAD);
        take_position(tick, slot, mover);
        if (mover->role == PDS_ABSENT)
            continue;
        movers->has_parked |= mover->is_parked;
        movers->has_stayers |= mover->rests || pds_is_station(&mover->aim);
        if (!take_route(movers, tick, slot, &trips[slot]))
            return false;
        if (mover->cost == PDSTAR_COST_PENDING)
            movers->unserved[unserved++] = slot;
    }
    pds_routes_serve(tick->routes);
    for (uint32_t i = 0; i < unserved; i++) {
        pds_mover *mover = &movers->all[movers->unserved[i]];
        mover->reason = read_cost(tick->routes, mover);
        mover->aim_route = mover->route;
    }
    return true;
}

static void divert(pds_movers *movers, const pds_tick *tick, const pds_wait *wait)
{
    pds_mover *mover = &movers->all[wait->slot];
    mover->is_diverted = mover->rests = true;
    mover->role = mover->is_full ? mover->role : PDS_FREE;
    mover->route = NULL;
    mover->cost = 0;
    if (wait->spot != PDSTAR_NO_NODE)
        mover->route = pds_routes_take(tick->routes, pds_key_for(tick, wait->slot, wait->spot, wait->heading),
                                       mover->graph, mover->state, &movers->hints[wait->slot].spot);
}

void pds_movers_divert(pds_movers *movers, const pds_tick *tick, const pds_wait *waits, uint32_t count)
{
    for (const pds_wait *wait = waits; wait < waits + count; wait++) {
        movers->all[wait->slot].reason = wait->reason;
        movers->all[wait->slot].queue_position = wait->queue_position;
        if (wait->diverts)
            divert(movers, tick, wait);
    }
    pds_routes_serve(tick->routes);
    for (const pds_wait *wait = waits; wait < waits + count; wait++) {
        pds_mover *mover = &movers->all[wait->slot];
        if (wait->diverts && mover->route)
            mover->is_cut_off = read_cost(tick->routes, mover) == PDSTAR_ROBOT_NO_ROUTE;
    }
}

void pds_movers_look_onward(pds_movers *movers, const pds_tick *tick, uint32_t steps)
{
    for (uint32_t slot = 0; slot < movers->count; slot++) {
        pds_mover *mover = &movers->all[slot];
        if (mover->aims_home || mover->aim.arrival != PDSTAR_ARRIVE_STAY || !mover->cost ||
            mover->is_diverted || mover->is_ahead || mover->cost > steps * tick->step_cost)
            continue;
        pds_goal next = pds_goal_at(&tick->roster->robots[slot], 1);
        if (next.node != mover->aim.node)
            mover->onward = pds_routes_take(
                tick->routes, pds_key_for(tick, slot, next.node, next.heading), mover->graph,
                pds_state(tick->motion, mover->aim.node, mover->aim.heading), &movers->hints[slot].onward);
    }
    pds_routes_serve(tick->routes);
}

void pds_movers_free(pds_movers *movers, const pdstar_allocator *allocator)
{
    PDS_FREE_ALL(allocator, movers->all, movers->hints, movers->unserved);
}
