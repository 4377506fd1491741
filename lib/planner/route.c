/* A robot's intended route to its first goal, and what that costs. */
#include "planner/ways.h"

typedef struct trail {
    const pds_motion *motion;
    pdstar_node *nodes;
    uint32_t capacity, count;
    pdstar_state end;
    pdstar_cost cost; /* in the world's units, in which a quarter turn costs 1 */
} trail;

static void extend(trail *route, pdstar_state state)
{
    pdstar_node from = pds_node(route->motion, route->end), to = pds_node(route->motion, state);
    route->cost += pds_move_cost(route->motion, route->end, state);
    if (from != to || !route->count) {
        if (route->count < route->capacity)
            route->nodes[route->count] = to;
        route->count++;
    }
    route->end = state;
}

static void note_move(pds_walker *walker, pdstar_state to, uint64_t booked_tick)
{
    (void)booked_tick;
    extend(walker->context, to);
}

static bool trace(pds_walker walker, pds_route *way, const pds_goal *goal, trail *route)
{
    const pdstar_planner *planner = walker.planner;
    const pds_robot *robot = &planner->roster.robots[walker.slot];
    route->end = robot->at;
    extend(route, robot->at);
    for (uint32_t i = 0; i < pds_step_count(&planner->execution, walker.slot); i++) {
        if (pds_is_on_goal(&planner->motion, route->end, goal))
            return true;
        extend(route, pds_steps_of(&planner->execution, walker.slot)[i].to);
    }
    return pds_walk_to(&walker, way, goal);
}

pdstar_status pdstar_planner_get_route(pdstar_planner *planner, pdstar_robot robot, pdstar_node *nodes,
                                       uint32_t capacity, uint32_t *count, pdstar_cost *cost,
                                       pdstar_error *error)
{
    uint32_t slot;
    PDS_TRY(pds_find_robot(planner, robot, false, &slot, error));
    PDS_TRY(pds_check_output(nodes, capacity, sizeof *nodes, count, "nodes", error));
    trail route = {.motion = &planner->motion};
    bool exists = false;
    if (planner->roster.robots[slot].goal_count) {
        pds_enter(planner);
        pds_walker walker = {planner,
                             slot,
                             pds_state_after_steps(&planner->execution, slot),
                             pds_node_left_last(&planner->execution, slot),
                             0,
                             note_move,
                             &route};
        pds_goal goal;
        pds_route *way = pds_look_at_floor(planner) ? pds_find_way(&walker, 0, &goal) : NULL;
        /* The caller's array is written only once the route is known to be whole. */
        exists = way && trace(walker, way, &goal, &route);
        if (exists && capacity) {
            route = (trail){.motion = &planner->motion, .nodes = nodes, .capacity = capacity};
            exists = trace(walker, way, &goal, &route);
        }
        pds_leave(planner);
        PDS_TRY(way ? pds_routes_check(&planner->routes, error) : PDS_NO_MEMORY(error));
    }
    *count = exists ? route.count : 0;
    if (cost)
        *cost = exists ? route.cost : PDSTAR_UNREACHABLE;
    return PDSTAR_OK;
}
