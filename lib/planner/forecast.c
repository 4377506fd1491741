/* A robot's intended route: its decided steps, then the way that it has booked, or else the cheapest. */
#include "planner/planner.h"

typedef struct trail {
    const pds_motion *motion;
    pdstar_node *nodes;
    uint32_t capacity, count;
    pdstar_state end;
    pdstar_cost cost; /* in the world's units, in which a quarter turn costs 1 */
} trail;

static void extend(trail *route, pdstar_state state)
{
    const pdstar_world *world = route->motion->world;
    pdstar_node from = pds_node(route->motion, route->end), to = pds_node(route->motion, state);
    pds_link link;
    if (from != to && pds_world_find_edge(world, from, to, &link)) {
        pds_rule rule = pds_world_rule(world, link.edge);
        route->cost += rule.cost ? rule.cost : link.cost;
    } else {
        route->cost += state != route->end;
    }
    if (from != to || !route->count) {
        if (route->count < route->capacity)
            route->nodes[route->count] = to;
        route->count++;
    }
    route->end = state;
}

/* Follows falling costs to the goal. It cannot loop, whatever a search answers. */
static bool descend(pdstar_planner *planner, pds_route *way, trail *route)
{
    pds_routes *routes = &planner->routes;
    for (pdstar_cost cost = pds_routes_cost(routes, way, route->end); cost;) {
        if (!pds_is_finite(cost))
            return false;
        pdstar_arc arcs[PDSTAR_MAX_DEGREE];
        uint32_t count = pds_graph_moves(way->graph, route->end, arcs), i = 0;
        while (i < count &&
               (arcs[i].cost > cost || pds_routes_cost(routes, way, arcs[i].state) != cost - arcs[i].cost))
            i++;
        if (i == count) {
            pds_routes_blame(routes, way);
            return false;
        }
        cost -= arcs[i].cost;
        extend(route, arcs[i].state);
    }
    return true;
}

/* Adds the booked way, if that is open, leads to the goal and was chosen for the floor as it is. */
static bool follow_booking(const pdstar_planner *planner, uint32_t slot, const pds_route *way, trail *route)
{
    const pds_resolving *last = &planner->resolvers[planner->last_tuning.timetable.is_chosen];
    const pds_goal *goal = &planner->roster.robots[slot].goal;
    uint32_t count = 0;
    if (!last->state || !last->resolver->foresee || pds_is_floor_new(planner))
        return false;
    for (pdstar_state from = route->end, to; !pds_is_on_goal(&planner->motion, from, goal); from = to) {
        to = last->resolver->foresee(last->state, slot, count++);
        if (to == PDSTAR_NO_STATE || !pds_graph_has_move(way->graph, from, to))
            return false;
    }
    for (uint32_t i = 0; i < count; i++)
        extend(route, last->resolver->foresee(last->state, slot, i));
    return true;
}

static bool trace(pdstar_planner *planner, uint32_t slot, pds_route *way, trail *route)
{
    const pds_robot *robot = &planner->roster.robots[slot];
    route->end = robot->at;
    extend(route, robot->at);
    for (uint32_t i = 0; i < pds_step_count(&planner->execution, slot); i++) {
        if (pds_is_on_goal(&planner->motion, route->end, &robot->goal))
            return true;
        extend(route, pds_steps_of(&planner->execution, slot)[i].to);
    }
    return follow_booking(planner, slot, way, route) || descend(planner, way, route);
}

/* NULL if there is no memory. */
static pds_route *find_way(pdstar_planner *planner, uint32_t slot)
{
    const pds_robot *robot = &planner->roster.robots[slot];
    pds_route_key key = pds_key_for(&planner->tick, slot, robot->goal.node, robot->goal.heading);
    if (!pds_look_at_floor(planner) || !pds_routes_begin(&planner->routes, 1, UINT64_MAX))
        return NULL;
    const pdstar_graph *graph = pds_terrain_graph(&planner->terrain, key.graph);
    if (!graph)
        return NULL;
    pdstar_state end = pds_state_after_steps(&planner->execution, slot);
    pds_route *way = pds_routes_take(&planner->routes, key, graph, end, &(uint32_t){0});
    pds_routes_serve(&planner->routes);
    return way;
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
        pds_route *way = find_way(planner, slot);
        /* The caller's array is written only once the route is known to be whole. */
        exists = way && trace(planner, slot, way, &route);
        if (exists && capacity) {
            route = (trail){.motion = &planner->motion, .nodes = nodes, .capacity = capacity};
            exists = trace(planner, slot, way, &route);
        }
        pds_leave(planner);
        PDS_TRY(way ? pds_routes_check(&planner->routes, error) : PDS_NO_MEMORY(error));
    }
    *count = exists ? route.count : 0;
    if (cost)
        *cost = exists ? route.cost : PDSTAR_UNREACHABLE;
    return PDSTAR_OK;
}
