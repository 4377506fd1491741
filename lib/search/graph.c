#include "search/graph.h"

#include <string.h>

/* With headings, only the link straight ahead (or behind) is an arc, and the two turns are added. */
static uint32_t arcs_from_links(const pdstar_graph *graph, pdstar_state state, const pds_link *links,
                                uint32_t link_count, pdstar_arc *arcs)
{
    uint32_t heading = graph->heading_bits ? state % PDS_HEADINGS : 0, count = 0;
    for (uint32_t i = 0; i < link_count; i++)
        if (!graph->heading_bits || links[i].edge % PDS_HEADINGS == heading)
            arcs[count++] = (pdstar_arc){.cost = pds_weighted_cost(graph, &links[i]),
                                         .state = links[i].node << graph->heading_bits | heading};
    return graph->heading_bits ? pds_graph_add_turns(graph, state, arcs, count) : count;
}

uint32_t pds_graph_plain_moves(const pdstar_graph *graph, pdstar_state state, pdstar_arc *arcs)
{
    pds_link links[PDSTAR_MAX_DEGREE];
    uint32_t count = pds_world_exits(graph->world, &graph->access, pds_node_of(graph, state), links);
    return arcs_from_links(graph, state, links, count, arcs);
}

bool pds_graph_has_plain_move(const pdstar_graph *graph, pdstar_state from, pdstar_state to)
{
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    for (uint32_t i = pds_graph_plain_moves(graph, from, arcs); i-- > 0;)
        if (arcs[i].state == to)
            return true;
    return false;
}

uint32_t pds_graph_successors(const pdstar_graph *graph, pdstar_state state, pdstar_arc *arcs)
{
    return pds_graph_is_open(graph, pds_node_of(graph, state)) ? pds_graph_moves(graph, state, arcs) : 0;
}

uint32_t pds_graph_predecessors(const pdstar_graph *graph, pdstar_state state, pdstar_arc *arcs)
{
    pdstar_node node = pds_node_of(graph, state);
    if (graph->arcs_in)
        return pds_open_arcs(graph->arcs_in, graph->world->roadmap.in.first, node, arcs);
    if (!pds_world_is_open(graph->world, &graph->access, node))
        return 0;
    pds_link links[PDSTAR_MAX_DEGREE];
    uint32_t count = 0;
    if (!graph->entries) {
        count = pds_world_entries(graph->world, &graph->access, node, links);
        return arcs_from_links(graph, state, links, count, arcs);
    }
    if (graph->heading_bits) {
        uint32_t heading = state % PDS_HEADINGS, cost = graph->entries[node].costs[heading];
        arcs[0] = (pdstar_arc){.cost = cost, .state = state - graph->offsets[heading] * PDS_HEADINGS};
        return pds_graph_add_turns(graph, state, arcs, cost != 0);
    }
    for (uint32_t way = 0; way < PDS_HEADINGS; way++) {
        uint32_t cost = graph->entries[node].costs[way];
        if (cost)
            arcs[count++] = (pdstar_arc){.cost = cost, .state = node - graph->offsets[way]};
    }
    return count;
}

/* ---- For plugged-in searches ---- */

typedef uint32_t arc_lister(const pdstar_graph *graph, pdstar_state state, pdstar_arc *arcs);

static uint32_t list_arcs(arc_lister *list, const pdstar_graph *graph, pdstar_state state, pdstar_arc *arcs,
                          uint32_t capacity)
{
    if (state >= pdstar_graph_state_count(graph) || (capacity && !arcs))
        return 0;
    pdstar_arc all[PDSTAR_MAX_DEGREE];
    uint32_t count = list(graph, state, all);
    if (capacity)
        memcpy(arcs, all, PDS_MIN(count, capacity) * sizeof *arcs);
    return count;
}

uint32_t pdstar_graph_state_count(const pdstar_graph *graph)
{
    return graph ? graph->state_count : 0;
}

uint32_t pdstar_graph_successors(const pdstar_graph *graph, pdstar_state state, pdstar_arc *arcs,
                                 uint32_t capacity)
{
    return list_arcs(pds_graph_successors, graph, state, arcs, capacity);
}

uint32_t pdstar_graph_predecessors(const pdstar_graph *graph, pdstar_state state, pdstar_arc *arcs,
                                   uint32_t capacity)
{
    return list_arcs(pds_graph_predecessors, graph, state, arcs, capacity);
}

pdstar_cost pdstar_graph_lower_bound(const pdstar_graph *graph, pdstar_state from, pdstar_state to)
{
    if (!graph || PDS_MAX(from, to) >= graph->state_count)
        return 0;
    return pds_graph_lower_bound(graph, from, to);
}
