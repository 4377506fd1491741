#include "planner/ways.h"

pds_route *pds_find_way(const pds_walker *walker, uint32_t index, pds_goal *goal)
{
    pdstar_planner *planner = walker->planner;
    *goal = pds_goal_at(&planner->roster.robots[walker->slot], index);
    if (!pds_expect_place(&planner->matcher, walker->slot, index, walker->state, &goal->node))
        return NULL;
    pds_route_key key = pds_key_for(&planner->tick, walker->slot, goal->node, goal->heading);
    const pdstar_graph *graph = pds_terrain_graph(&planner->terrain, key.graph);
    if (!graph || !pds_routes_begin(&planner->routes, 1, UINT64_MAX))
        return NULL;
    pds_route *way = pds_routes_take(&planner->routes, key, graph, walker->state, &(uint32_t){0});
    pds_routes_serve(&planner->routes);
    return way;
}

static void move(pds_walker *walker, pdstar_state to, uint64_t booked_tick)
{
    walker->listen(walker, to, booked_tick);
    walker->came_from = walker->state;
    walker->state = to;
}

static void drive_out_lane(pds_walker *walker, const pds_goal *goal)
{
    const pdstar_planner *planner = walker->planner;
    uint32_t robot_class = planner->roster.robots[walker->slot].robot_class;
    for (pdstar_node next; walker->state != goal->node &&
                           (next = pds_forced_move(&planner->motion, robot_class, walker->came_from,
                                                   walker->state)) != PDSTAR_NO_NODE;)
        move(walker, next, 0);
}

static bool descend(pds_walker *walker, pds_route *way)
{
    pds_routes *routes = &walker->planner->routes;
    walker->booked_moves = PDS_NONE;
    for (pdstar_cost cost = pds_routes_cost(routes, way, walker->state); cost;) {
        pdstar_state next = walker->state;
        if (!pds_is_finite(cost) || !pds_routes_advance(routes, way, &next, &cost))
            return false;
        move(walker, next, 0);
    }
    return true;
}

/* Follows the booking, if that is open, leads to the goal and was chosen for the floor as it is. */
static bool follow_booking(pds_walker *walker, const pds_route *way, const pds_goal *goal)
{
    const pdstar_planner *planner = walker->planner;
    const pds_resolving *last = &planner->resolvers[planner->last_tuning.timetable.is_chosen];
    uint32_t end = walker->booked_moves;
    if (end == PDS_NONE || !last->state || !last->resolver->foresee || pds_is_floor_new(planner))
        return false;
    for (pdstar_state from = walker->state, to; !pds_is_on_goal(&planner->motion, from, goal); from = to) {
        to = last->resolver->foresee(last->state, walker->slot, end++).state;
        if (to == PDSTAR_NO_STATE || !pds_graph_has_move(way->graph, from, to))
            return false;
    }
    while (walker->booked_moves < end) {
        pds_foresight next = last->resolver->foresee(last->state, walker->slot, walker->booked_moves++);
        move(walker, next.state, next.tick);
    }
    return true;
}

bool pds_walk_to(pds_walker *walker, pds_route *way, const pds_goal *goal)
{
    if (follow_booking(walker, way, goal))
        return true;
    if (pds_is_finite(pds_routes_cost(&walker->planner->routes, way, walker->state)))
        drive_out_lane(walker, goal);
    return descend(walker, way);
}
