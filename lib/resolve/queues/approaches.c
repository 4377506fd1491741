/* The routes by which robots come to a queue. */
#include "resolve/queues/lines.h"

/* Takes one move that loses nothing; false if none is known. */
static bool descend(const pds_queues *queues, const pds_mover *mover, pdstar_state *state, pdstar_cost *cost)
{
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    for (uint32_t i = 0, count = pds_graph_moves(mover->graph, *state, arcs); i < count; i++) {
        if (arcs[i].cost <= *cost &&
            pds_routes_cost(queues->tick->routes, mover->route, arcs[i].state) == *cost - arcs[i].cost) {
            *state = arcs[i].state;
            *cost -= arcs[i].cost;
            return true;
        }
    }
    return false;
}

uint32_t pds_trace_way(pds_queues *queues, uint32_t slot, pdstar_node until, uint32_t most_steps)
{
    const pds_mover *mover = &queues->movers[slot];
    pdstar_node *way = queues->way;
    pdstar_state state = mover->state;
    pdstar_cost cost = mover->cost;
    uint32_t steps = 0;
    way[0] = pds_node(queues->tick->motion, state);
    most_steps = PDS_MIN(most_steps, PDS_LONGEST_WAY);
    while (cost && steps < most_steps && way[steps] != until && descend(queues, mover, &state, &cost))
        if (pds_node(queues->tick->motion, state) != way[steps])
            way[++steps] = pds_node(queues->tick->motion, state);
    return steps;
}

pdstar_node pds_side_of_approach(const pds_queues *queues, uint32_t slot, pdstar_state state)
{
    const pds_mover *mover = &queues->movers[slot];
    pdstar_cost cost = pds_routes_cost(queues->tick->routes, mover->route, state);
    for (uint32_t moves = 0; pds_is_finite(cost) && moves < PDS_LONGEST_WAY; moves++) {
        pdstar_node node = pds_node(queues->tick->motion, state);
        if (node == mover->aim.node || !descend(queues, mover, &state, &cost))
            break;
        if (pds_node(queues->tick->motion, state) == mover->aim.node)
            return node;
    }
    return PDSTAR_NO_NODE;
}

bool pds_is_within(pds_queues *queues, uint32_t slot, uint32_t steps)
{
    const pds_mover *mover = &queues->movers[slot];
    const pdstar_world *world = queues->tick->world;
    return pds_world_lower_bound(world, pds_node_under(queues->tick, mover), mover->aim.node) <=
               (pdstar_cost)steps * world->typical_cost &&
           queues->way[pds_trace_way(queues, slot, mover->aim.node, steps)] == mover->aim.node;
}
