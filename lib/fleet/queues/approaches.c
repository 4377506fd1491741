/* The ways by which robots come to a queue: corridors, dead ends, and their own routes. */
#include "fleet/fleet.h"

pds_entrance pds_follow_corridor(const pdstar_graph *graph, pdstar_node from, pdstar_node neighbour,
                                 uint32_t most_steps)
{
    pds_entrance walk = {.door = from, .mouth = neighbour, .depth = 1};
    pdstar_node ways[PDS_MAX_NEIGHBOURS];
    while (walk.depth < most_steps && walk.mouth != from && pds_neighbours(graph, walk.mouth, ways) == 2)
        walk = (pds_entrance){walk.mouth, ways[ways[0] == walk.door], walk.depth + 1};
    return walk;
}

bool pds_is_two_way(const pdstar_graph *graph, const pds_entrance *entrance)
{
    pds_link link;
    return pds_world_link(graph->world, &graph->access, entrance->door, entrance->mouth, &link) &&
           pds_world_link(graph->world, &graph->access, entrance->mouth, entrance->door, &link);
}

pds_aisle pds_find_aisle(const pdstar_graph *graph, pdstar_node node)
{
    pds_aisle none = {.ends = {{.door = node, .mouth = node}}}, found = none;
    pdstar_node ways[PDS_MAX_NEIGHBOURS];
    uint32_t count = pds_neighbours(graph, node, ways);
    for (uint32_t i = 0; count <= 2 && i < count; i++) {
        pds_entrance end = pds_follow_corridor(graph, node, ways[i], PDS_LONGEST_AISLE);
        uint32_t degree = pds_degree(graph, end.mouth);
        if (degree == 2 || !pds_is_two_way(graph, &end))
            return none;
        if (degree > 2)
            found.ends[found.end_count++] = end;
    }
    return found;
}

/* Takes one move that loses nothing; false if none is known. */
static bool descend(pdstar_planner *planner, const pds_mover *mover, pdstar_state *state, pdstar_cost *cost)
{
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    for (uint32_t i = 0, count = pds_graph_moves(mover->graph, *state, arcs); i < count; i++) {
        if (arcs[i].cost <= *cost &&
            pds_routes_cost(&planner->routes, mover->route, arcs[i].state) == *cost - arcs[i].cost) {
            *state = arcs[i].state;
            *cost -= arcs[i].cost;
            return true;
        }
    }
    return false;
}

uint32_t pds_trace_way(pdstar_planner *planner, uint32_t slot, pdstar_node until, uint32_t most_steps)
{
    const pds_mover *mover = &planner->movers[slot];
    pdstar_node *way = planner->queues.way;
    pdstar_state state = mover->state;
    pdstar_cost cost = mover->cost;
    uint32_t steps = 0;
    way[0] = pds_node(planner, state);
    most_steps = PDS_MIN(most_steps, PDS_LONGEST_WAY);
    while (cost && steps < most_steps && way[steps] != until && descend(planner, mover, &state, &cost))
        if (pds_node(planner, state) != way[steps])
            way[++steps] = pds_node(planner, state);
    return steps;
}

pdstar_node pds_side_of_approach(pdstar_planner *planner, uint32_t slot, pdstar_state state)
{
    const pds_mover *mover = &planner->movers[slot];
    pdstar_cost cost = pds_routes_cost(&planner->routes, mover->route, state);
    for (uint32_t moves = 0; pds_is_finite(cost) && moves < PDS_LONGEST_WAY; moves++) {
        pdstar_node node = pds_node(planner, state);
        if (node == mover->aim.node || !descend(planner, mover, &state, &cost))
            break;
        if (pds_node(planner, state) == mover->aim.node)
            return node;
    }
    return PDSTAR_NO_NODE;
}

bool pds_is_within(pdstar_planner *planner, uint32_t slot, uint32_t steps)
{
    const pds_mover *mover = &planner->movers[slot];
    const pdstar_world *world = planner->world;
    return pds_world_lower_bound(world, pds_node(planner, mover->state), mover->aim.node) <=
               (pdstar_cost)steps * world->typical_cost &&
           planner->queues.way[pds_trace_way(planner, slot, mover->aim.node, steps)] == mover->aim.node;
}
