/* The start of a tick: the terrain, and where each robot is planned from and toward. */
#include "fleet/fleet.h"

bool pds_is_floor_affordable(const pdstar_planner *planner)
{
    enum {
        NODES_FOR_ANY_FLEET = 1 << 18,
        NODES_PER_ROBOT = 1 << 12
    };
    return planner->world->node_count <=
           NODES_FOR_ANY_FLEET + (uint64_t)planner->counters.robots * NODES_PER_ROBOT;
}

bool pds_allow_packing(pdstar_planner *planner)
{
    return !pds_is_floor_affordable(planner) || pds_terrain_allow_packing(&planner->terrain);
}

bool pds_update_terrain(pdstar_planner *planner)
{
    uint32_t count = 0;
    for (uint32_t slot = 0; planner->may_have_paused && slot < planner->slot_count; slot++) {
        const pds_robot *robot = &planner->robots[slot];
        if (robot->presence == PDS_SLOT_ON_FLOOR && pds_is_paused(planner, robot))
            planner->stack[count++] = pds_node(planner, robot->at);
    }
    planner->may_have_paused = count != 0;
    return pds_terrain_update(&planner->terrain, planner->stack, count);
}

pds_route_key pds_key_for(const pdstar_planner *planner, uint32_t slot, pdstar_node node, uint32_t heading)
{
    return (pds_route_key){
        .goal = node,
        .owner = pds_has_flag(planner, PDSTAR_NO_SHARING) ? slot + 1 : 0,
        .heading = (uint8_t)heading,
        .graph = (uint8_t)pds_terrain_graph_index(&planner->terrain, planner->robots[slot].robot_class)};
}

static bool is_home(const pds_goal *goal, bool is_last)
{
    return is_last && goal->arrival == PDSTAR_ARRIVE_STAY;
}

/* Plays a robot's decided steps through, to find which of its goals they reach and what is left of a dwell.
 */
static void look_past_steps(const pdstar_planner *planner, uint32_t slot, pds_mover *mover)
{
    const pds_robot *robot = &planner->robots[slot];
    const pds_step *steps = pds_steps_of(planner, slot);
    uint32_t reached = 0, dwell_left = robot->dwell_left;
    for (uint32_t i = 0; i < planner->motions[slot].step_count; i++) {
        bool is_wait = steps[i].to == mover->state;
        mover->state = steps[i].to;
        if (dwell_left && is_wait) {
            dwell_left -= dwell_left != PDS_FOREVER;
            continue;
        }
        dwell_left = 0;
        if (!pds_is_on_goal(planner, mover->state, &mover->aim) || (!reached && pds_is_turned_away(robot)))
            continue;
        if (is_home(&mover->aim, reached + 1 == robot->goal_count)) {
            mover->rests = true;
            continue;
        }
        dwell_left = mover->aim.dwell_ticks;
        mover->aim = pds_goal_at(robot, ++reached);
    }
    mover->dwells = dwell_left != 0;
    mover->is_ahead = reached != 0;
    mover->aims_home = is_home(&mover->aim, reached + 1 == robot->goal_count);
    mover->is_late = planner->motions[slot].step_count > planner->options.commit_steps;
}

static PDS_ALWAYS_INLINE void fetch_ahead(const pdstar_planner *planner, uint32_t slot)
{
    enum {
        AHEAD = 8
    };
    if (slot + AHEAD >= planner->slot_count || !planner->routes.count)
        return;
    const pds_robot *robot = &planner->robots[slot + AHEAD];
    const pds_route *route = &planner->routes.all[robot->route_hint];
    PDS_PREFETCH(route);
    PDS_PREFETCH(&route->log_place);
}

/* A robot that is where the last tick sent it knows its cost already, which saves a slow look at its route.
 */
static bool take_known_route(pdstar_planner *planner, const pds_robot *robot, pds_mover *mover,
                             pds_route_key key)
{
    const pds_progress *progress = &robot->progress;
    if (progress->target != key.goal || progress->known_state != mover->state || mover->is_ahead ||
        planner->seen_place != planner->terrain.changes.end)
        return false;
    mover->route = pds_routes_retake(&planner->routes, key, mover->state, robot->route_hint);
    mover->cost = progress->known_cost;
    return mover->route;
}

/* Lists the robot in `stack` if its cost has to wait until routes are served. */
static bool prepare_mover(pdstar_planner *planner, uint32_t slot, uint32_t *unserved)
{
    pds_robot *robot = &planner->robots[slot];
    pds_mover *mover = &planner->movers[slot];
    *mover = (pds_mover){.state = robot->at,
                         .aim = robot->goal,
                         .outlook = PDSTAR_ROBOT_MOVING,
                         .dwells = robot->dwell_left != 0,
                         .rests = robot->settled,
                         .aims_home = is_home(&robot->goal, robot->goal_count == 1)};
    if (robot->presence != PDS_SLOT_ON_FLOOR)
        return true;
    if (planner->has_steps && planner->motions[slot].step_count)
        look_past_steps(planner, slot, mover);
    mover->next = mover->state;
    mover->is_parked = mover->dwells || pds_is_paused(planner, robot);
    planner->has_parked |= mover->is_parked;
    /* A goal under a robot counts at the end of the tick, so it must not be pushed off first. */
    bool is_arriving =
        !mover->rests && !pds_is_turned_away(robot) && pds_is_on_goal(planner, mover->state, &mover->aim);
    mover->role = mover->is_late || mover->is_parked || is_arriving ? PDS_FIXED : PDS_FREE;

    mover->is_served = is_arriving && (robot->has_dwelt || mover->is_ahead);
    planner->has_stayers |= mover->rests || mover->aim.arrival >= PDSTAR_ARRIVE_DWELL;

    pds_route_key key = pds_key_for(planner, slot, mover->aim.node, mover->aim.heading);
    mover->graph = pds_terrain_graph(&planner->terrain, key.graph);
    if (!mover->graph)
        return false;
    /* A robot that is proved to be stuck stops shoving until something changes. */
    bool has_given_up = robot->is_hopeless && robot->stuck_revision == pds_revision(planner);
    if (key.goal == PDSTAR_NO_NODE || mover->is_parked || has_given_up ||
        take_known_route(planner, robot, mover, key))
        return true;
    mover->route = pds_routes_take(&planner->routes, key, mover->graph, mover->state, &robot->route_hint);
    mover->cost = pds_routes_peek(&planner->routes, mover->route, mover->state);
    if (mover->cost == PDSTAR_COST_PENDING)
        planner->stack[(*unserved)++] = slot;
    return true;
}

void pds_read_cost(pdstar_planner *planner, pds_mover *mover)
{
    mover->cost = pds_routes_cost(&planner->routes, mover->route, mover->state);
    if (pds_is_finite(mover->cost))
        return;
    mover->outlook = mover->cost == PDSTAR_UNREACHABLE ? PDSTAR_ROBOT_NO_ROUTE : PDSTAR_ROBOT_ROUTE_PENDING;
    mover->route = NULL;
    mover->cost = 0;
}

bool pds_prepare_movers(pdstar_planner *planner)
{
    if (!pds_allow_packing(planner))
        return false;
    /* A robot may take a route to its goal, and another to the spot where it queues. */
    if (!pds_routes_begin(&planner->routes, 2 * planner->counters.robots, planner->options.search_budget))
        return false;
    planner->has_stayers = planner->has_parked = false;
    uint32_t unserved = 0;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        fetch_ahead(planner, slot);
        if (!prepare_mover(planner, slot, &unserved))
            return false;
    }
    pds_routes_serve(&planner->routes);
    for (uint32_t i = 0; i < unserved; i++)
        pds_read_cost(planner, &planner->movers[planner->stack[i]]);
    return true;
}
