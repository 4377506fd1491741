#include "floor.h"

static void pad_grid(floor_model *floor, uint32_t node_count)
{
    bool is_solid = floor->connectivity % 4 != 0;
    pdstar_grid grid = {.size = sizeof grid, .width = floor->width, .connectivity = floor->connectivity};
    grid.height = is_solid ? floor->height : node_count / grid.width;
    grid.depth = is_solid ? node_count / grid.width / grid.height : 1;
    uint8_t *blocked = memset(zeroed(node_count, 1), 1, node_count);
    for (pdstar_node node = 0; node < floor->node_count; node++)
        blocked[node] = floor->nodes[node].blocked;
    grid.blocked = blocked;
    EXPECT_OK(pdstar_world_create_grid(&grid, &floor->world, NULL));
    free(blocked);
}

static void pad_roadmap(floor_model *floor, uint32_t node_count)
{
    pdstar_edge *edges = zeroed(floor->edge_count, sizeof *edges);
    for (const floor_edge *edge = floor->edges; edge < floor->edges + floor->edge_count; edge++)
        edges[edge - floor->edges] = (pdstar_edge){edge->from, edge->to, edge->cost, edge->ticks};
    pdstar_roadmap roadmap = {.size = sizeof roadmap,
                              .node_count = node_count,
                              .edge_count = floor->edge_count,
                              .edge_stride = sizeof *edges,
                              .exclusion_count = floor->exclusion_count,
                              .exclusion_stride = sizeof *floor->exclusions,
                              .edges = edges,
                              .exclusions = floor->exclusions};
    EXPECT_OK(pdstar_world_create_roadmap(&roadmap, &floor->world, NULL));
    free(edges);
}

void floor_pad(floor_model *floor, uint32_t node_count)
{
    pdstar_world_destroy(floor->world);
    (floor->connectivity ? pad_grid : pad_roadmap)(floor, node_count);
}
