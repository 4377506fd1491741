#include "search/packing.h"

#include "base/memory.h"
#include "search/workspace.h"
#include "world/extent.h"

#include <string.h>

/* Lanes are for crowds, so a body has none. */
static pdstar_cost body_cost(const pdstar_world *world, pds_access access, pdstar_node from, pdstar_node to)
{
    pds_link link;
    return pds_world_link(world, &access, from, to, &link) ? link.cost : 0;
}

/* The same as pds_world_exits and pds_weighted_cost give for a way that stays on the floor; 0 for none. */
static PDS_ALWAYS_INLINE pdstar_cost way_cost(const pdstar_graph *graph, pdstar_node node, uint32_t way,
                                              bool is_plain)
{
    pds_link link = {node + graph->offsets[way], node * PDS_HEADINGS + way,
                     graph->world->grid.directions[way].cost, 1};
    if (is_plain)
        return pds_weighted_cost(graph, &link) * !graph->world->blocked[link.node];
    if (pds_is_large(graph->access.extent))
        return body_cost(graph->world, graph->access, node, link.node);
    pds_rule rule = pds_world_rule(graph->world, link.edge);
    if (rule.closed || rule.barred_classes & graph->access.class_bit || !pds_graph_is_open(graph, link.node))
        return 0;
    link.cost = rule.cost ? rule.cost : link.cost;
    return pds_weighted_cost(graph, &link);
}

/* Fills in a cell of its block's arcs, and with `keeps` its exits and the entries that they lead to. */
static PDS_ALWAYS_INLINE bool pack_cell(const pdstar_graph *graph, pds_cell cell, pds_block_arcs *arcs,
                                        bool keeps, bool is_plain)
{
    const pds_grid *grid = &graph->world->grid;
    const bool stays_on_floor[PDS_HEADINGS] = {cell.x + 1 < grid->width, cell.y + 1 < grid->height,
                                               cell.x > 0, cell.y > 0};
    pdstar_node node = cell.y * grid->width + cell.x;
    bool is_open = is_plain ? !graph->world->blocked[node] : pds_graph_is_open(graph, node), fits = true;
    for (uint32_t way = 0; way < PDS_HEADINGS; way++) {
        if (!stays_on_floor[way])
            continue;
        pdstar_cost cost = way_cost(graph, node, way, is_plain);
        uint8_t arc = (uint8_t)(cost * is_open);
        fits &= cost <= PDS_MAX_PACKED_COST;
        *pds_plane_entry(&arcs->ways[way], way, cell) = (uint16_t)(arc - !arc);
        if (keeps) {
            graph->exits[node].costs[way] = (uint8_t)cost;
            graph->entries[node + graph->offsets[way]].costs[way] = arc;
        }
    }
    if (keeps)
        graph->misfits[node] = !fits;
    return fits;
}

static PDS_ALWAYS_INLINE bool pack_cells(const pdstar_graph *graph, uint32_t block, pds_block_arcs *arcs,
                                         bool keeps)
{
    /* A copy, so that the compiler knows that no byte which is written belongs to it. */
    const pdstar_graph copy = *graph;
    const pdstar_world *world = graph->world;
    pds_cell corner = pds_block_corner(graph, block);
    pds_cell end = {PDS_MIN(corner.x + PDS_BLOCK_SIDE, world->grid.width),
                    PDS_MIN(corner.y + PDS_BLOCK_SIDE, world->grid.height)};
    bool is_plain = !world->rule_count && !graph->access.obstacles && !pds_is_large(graph->access.extent);
    bool fits = true;
    memset(arcs, 0xff, sizeof *arcs);
    for (pds_cell cell = corner; cell.y < end.y; cell.y++)
        for (cell.x = corner.x; cell.x < end.x; cell.x++)
            fits &= is_plain ? pack_cell(&copy, cell, arcs, keeps, true)
                             : pack_cell(&copy, cell, arcs, keeps, false);
    return fits;
}

/* Where every step costs 1 only the walls matter, and whole strips can be done at once. */
static void pack_walls(const pdstar_graph *graph, pds_cell corner, pds_block_arcs *restrict arcs)
{
    enum {
        FRAMED = PDS_BLOCK_SIDE + 2
    };
    const pds_grid *grid = &graph->world->grid;
    uint16_t steps[2][FRAMED][FRAMED]; /* onto each cell of the block and around it: by column, and by row */
    memset(steps, 0xff, sizeof steps);
    uint32_t columns = PDS_MIN(FRAMED, grid->width + 1 - corner.x),
             rows = PDS_MIN(FRAMED, grid->height + 1 - corner.y);
    for (uint32_t y = !corner.y; y < rows; y++) {
        pdstar_node first = (corner.y + y - 1) * grid->width + corner.x - 1;
        for (uint32_t x = !corner.x; x < columns; x++)
            steps[0][x][y] = steps[1][y][x] = pds_graph_is_open(graph, first + x) ? 1 : PDS_NO_COST;
    }
    for (uint32_t axis = 0; axis < 2; axis++) {
        for (uint32_t line = 0; line < PDS_BLOCK_SIDE; line++) {
            for (uint32_t i = 0; i < PDS_BLOCK_SIDE; i++) {
                uint16_t here = steps[axis][line + 1][i + 1];
                arcs->ways[axis].lines[line].at[i] = here | steps[axis][line + 2][i + 1];
                arcs->ways[axis + 2].lines[line].at[i] = here | steps[axis][line][i + 1];
            }
        }
    }
}

bool pds_graph_pack_block(const pdstar_graph *graph, uint32_t block, pds_block_arcs *arcs)
{
    if (graph->lanes.weights || graph->world->rule_count || pds_is_large(graph->access.extent))
        return pack_cells(graph, block, arcs, false);
    pack_walls(graph, pds_block_corner(graph, block), arcs);
    return true;
}

/* ---- The copy of the whole floor ---- */

static void show_copy(pdstar_graph *graph, bool shows)
{
    uint32_t node_count = graph->world->node_count;
    char *end = (char *)(graph->misfits + node_count);
    graph->exits = shows ? graph->packed : NULL;
    graph->entries = shows ? graph->exits + node_count : NULL;
    graph->block_arcs =
        shows ? (void *)(end + PDS_BLOCK_ALIGNMENT - (uintptr_t)end % PDS_BLOCK_ALIGNMENT) : NULL;
}

static void pack_node(pdstar_graph *graph, pdstar_node node)
{
    pds_cell cell = pds_cell_of(graph, node << graph->heading_bits);
    graph->misfit_count -= graph->misfits[node];
    graph->misfit_count +=
        !pack_cell(graph, cell, &graph->block_arcs[pds_block_of(graph, cell)], true, false);
}

static void pack_all(pdstar_graph *graph)
{
    bool fits = true;
    for (uint32_t block = 0; block < graph->by_blocks_across.value * graph->blocks_down; block++)
        fits &= pack_cells(graph, block, &graph->block_arcs[block], true);
    graph->misfit_count = 0;
    for (pdstar_node node = 0; !fits && node < graph->world->node_count; node++)
        graph->misfit_count += graph->misfits[node];
}

void pds_graph_repack(pdstar_graph *graph, const pds_log *log, uint64_t since)
{
    if (!graph->packed)
        return;
    show_copy(graph, true);
    if (!pds_log_reaches(log, since))
        pack_all(graph);
    else
        for (uint64_t position = since; position < log->end; position++)
            pack_node(graph, pds_log_at(log, position));
    show_copy(graph, !graph->misfit_count);
}

void pds_graph_lay_out_blocks(pdstar_graph *graph)
{
    const pds_grid *grid = &graph->world->grid;
    if (!pds_graph_has_cells(graph) || PDS_MAX(grid->width, grid->height) > PDS_MAX_PACKED_SIDE)
        return;
    graph->by_blocks_across = pds_divisor_of((grid->width + PDS_BLOCK_SIDE - 1) / PDS_BLOCK_SIDE);
    graph->blocks_down = (grid->height + PDS_BLOCK_SIDE - 1) / PDS_BLOCK_SIDE;
    for (uint32_t way = 0; way < PDS_HEADINGS; way++)
        graph->offsets[way] = (uint32_t)grid->directions[way].offset;
    if (!graph->spares->kernels.relax)
        graph->spares->kernels = pds_best_kernels();
}

bool pds_graph_start_packing(pdstar_graph *graph, const pdstar_allocator *allocator)
{
    if (!graph->blocks_down)
        return true;
    uint64_t node_count = graph->world->node_count, arc_bytes = 2 * node_count * sizeof(pds_packed);
    uint64_t block_bytes =
        (uint64_t)graph->by_blocks_across.value * graph->blocks_down * sizeof(pds_block_arcs);
    graph->packed = pds_allocate_zeroed(
        allocator, arc_bytes + node_count * sizeof(bool) + PDS_BLOCK_ALIGNMENT + block_bytes, 1);
    if (!graph->packed)
        return false;
    graph->misfits = (bool *)((char *)graph->packed + arc_bytes);
    show_copy(graph, true);
    pack_all(graph);
    show_copy(graph, !graph->misfit_count);
    return true;
}
