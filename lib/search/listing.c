#include "search/listing.h"

#include "base/memory.h"

static uint32_t cost_of(const pdstar_graph *graph, const pdstar_edge *edge)
{
    pds_link link;
    bool is_open = pds_world_link(graph->world, &graph->access, edge->from, edge->to, &link);
    return is_open ? (uint32_t)pds_weighted_cost(graph, &link) : 0;
}

static void list_node(pdstar_graph *graph, pdstar_node node)
{
    const pds_roadmap *map = &graph->world->roadmap;
    bool is_open = pds_graph_is_open(graph, node);
    for (uint32_t i = map->out.first[node]; i < map->out.first[node + 1]; i++) {
        const pdstar_edge *edge = &map->edges[map->out.items[i]];
        uint32_t cost = cost_of(graph, edge), back = map->in.first[edge->to];
        while (map->in.items[back] != map->out.items[i])
            back++;
        graph->arcs_out[i] = (pds_listed_arc){edge->to, cost};
        graph->arcs_in[back] = (pds_listed_arc){node, is_open ? cost : 0};
    }
}

static void list_all(pdstar_graph *graph)
{
    for (pdstar_node node = 0; node < graph->world->node_count; node++)
        list_node(graph, node);
}

bool pds_graph_start_listing(pdstar_graph *graph, const pdstar_allocator *allocator)
{
    if (!graph->world->plant)
        return true;
    graph->arcs_out = pds_allocate(allocator, 2ULL * graph->world->edge_count, sizeof(pds_listed_arc));
    if (!graph->arcs_out)
        return false;
    graph->arcs_in = graph->arcs_out + graph->world->edge_count;
    list_all(graph);
    return true;
}

void pds_graph_relist(pdstar_graph *graph, const pds_log *log, uint64_t since)
{
    if (!graph->arcs_out)
        return;
    if (!pds_log_reaches(log, since))
        list_all(graph);
    else
        for (uint64_t position = since; position < log->end; position++)
            list_node(graph, pds_log_at(log, position));
}
