#include "search/packing.h"

#include "base/memory.h"
#include "search/workspace.h"

#include <string.h>

/* The same as pds_world_exits and pds_weighted_cost give for a way that stays on the floor; 0 for none. */
static PDS_ALWAYS_INLINE pdstar_cost way_cost(const pdstar_graph *graph, pdstar_node node, uint32_t way,
                                              bool is_plain)
{
    pds_link link = {node + graph->offsets[way], node * PDS_HEADINGS + way,
                     graph->world->grid.directions[way].cost, 1};
    if (is_plain)
        return pds_weighted_cost(graph, &link) * !graph->world->blocked[link.node];
    pds_rule rule = pds_world_rule(graph->world, link.edge);
    if (rule.closed || rule.barred_classes & graph->access.class_bit || !pds_graph_is_open(graph, link.node))
        return 0;
    link.cost = rule.cost ? rule.cost : link.cost;
    return pds_weighted_cost(graph, &link);
}

static PDS_ALWAYS_INLINE bool pack_cell(const pdstar_graph *graph, pds_cell cell, bool is_plain)
{
    const pds_grid *grid = &graph->world->grid;
    const bool stays_on_floor[PDS_HEADINGS] = {cell.x + 1 < grid->width, cell.y + 1 < grid->height,
                                               cell.x > 0, cell.y > 0};
    pdstar_node node = cell.y * grid->width + cell.x;
    pds_plane *planes = graph->block_arcs[pds_block_of(graph, cell)].ways;
    bool is_open = pds_graph_is_open(graph, node), fits = true;
    for (uint32_t way = 0; way < PDS_HEADINGS; way++) {
        if (!stays_on_floor[way])
            continue;
        pdstar_cost cost = way_cost(graph, node, way, is_plain);
        uint8_t arc = (uint8_t)(cost * is_open);
        fits &= cost <= PDS_MAX_PACKED_COST;
        graph->exits[node].costs[way] = (uint8_t)cost;
        graph->entries[node + graph->offsets[way]].costs[way] = arc;
        *pds_plane_entry(&planes[way], way, cell) = (uint16_t)(arc - !arc);
    }
    return fits;
}

bool pds_graph_pack_node(pdstar_graph *graph, pdstar_node node)
{
    return pack_cell(graph, pds_cell_of(graph, node << graph->heading_bits), false);
}

bool pds_graph_pack_all(pdstar_graph *graph)
{
    /* A copy, so that the compiler knows that no byte which is written belongs to it. */
    const pdstar_graph copy = *graph;
    const pdstar_world *world = graph->world;
    bool is_plain = !world->rule_pages && !graph->access.obstacles, fits = true;
    for (pds_cell cell = {0}; cell.y < world->grid.height && fits; cell.y++)
        for (cell.x = 0; cell.x < world->grid.width; cell.x++)
            fits &= is_plain ? pack_cell(&copy, cell, true) : pack_cell(&copy, cell, false);
    return fits;
}

bool pds_graph_start_packing(pdstar_graph *graph, const pdstar_allocator *allocator)
{
    const pds_grid *grid = &graph->world->grid;
    if (!pds_graph_has_cells(graph) || PDS_MAX(grid->width, grid->height) > PDS_MAX_PACKED_SIDE)
        return true;
    graph->by_blocks_across = pds_divisor_of((grid->width + PDS_BLOCK_SIDE - 1) / PDS_BLOCK_SIDE);
    graph->blocks_down = (grid->height + PDS_BLOCK_SIDE - 1) / PDS_BLOCK_SIDE;
    uint64_t node_count = graph->world->node_count, cell_bytes = 2 * node_count * sizeof(pds_packed);
    uint64_t block_bytes =
        (uint64_t)graph->by_blocks_across.value * graph->blocks_down * sizeof(pds_block_arcs);
    graph->exits = pds_allocate_zeroed(allocator, cell_bytes + PDS_BLOCK_ALIGNMENT + block_bytes, 1);
    if (!graph->exits)
        return false;
    graph->entries = graph->exits + node_count;
    char *end = (char *)(graph->entries + node_count);
    graph->block_arcs = (void *)(end + PDS_BLOCK_ALIGNMENT - (uintptr_t)end % PDS_BLOCK_ALIGNMENT);
    memset(graph->block_arcs, 0xff, (size_t)block_bytes);
    for (uint32_t way = 0; way < PDS_HEADINGS; way++)
        graph->offsets[way] = (uint32_t)grid->directions[way].offset;
    if (!graph->spares->kernels.relax)
        graph->spares->kernels = pds_best_kernels();
    if (!pds_graph_pack_all(graph))
        pds_graph_stop_packing(graph, allocator);
    return true;
}

void pds_graph_stop_packing(pdstar_graph *graph, const pdstar_allocator *allocator)
{
    pds_free(allocator, graph->exits);
    graph->exits = graph->entries = NULL;
    graph->block_arcs = NULL;
}
