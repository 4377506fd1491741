/* Making a grid world: its directions, their costs, and the cells that they sweep. */
#include "base/error.h"
#include "base/memory.h"
#include "base/record.h"
#include "world/world.h"

static int32_t offset_of(const pds_grid *grid, int32_t x, int32_t y, int32_t z)
{
    return x + (int32_t)grid->width * (y + (int32_t)grid->height * z);
}

/* A knight's move crosses the two cells beside its middle; any other, all of the box that it spans. */
static void find_swept_cells(const pds_grid *grid, pds_direction *direction, bool is_knight)
{
    pdstar_point step = direction->step;
    if (is_knight) {
        int32_t straight = offset_of(grid, step.x / 2, step.y / 2, 0);
        direction->swept[direction->swept_count++] = straight;
        direction->swept[direction->swept_count++] = direction->offset - straight;
        return;
    }
    uint32_t axes = (step.x ? 1U : 0U) | (step.y ? 2U : 0U) | (step.z ? 4U : 0U);
    for (uint32_t some = (axes - 1) & axes; some; some = (some - 1) & axes)
        direction->swept[direction->swept_count++] =
            offset_of(grid, some & 1 ? step.x : 0, some & 2 ? step.y : 0, some & 4 ? step.z : 0);
}

static void add_direction(pdstar_world *world, uint32_t connectivity, pdstar_point step)
{
    static const uint32_t hundredths[] = {[1] = 100, [2] = 141, [3] = 173, [5] = 224}; /* by squared length */
    pds_grid *grid = &world->grid;
    int32_t squared = step.x * step.x + step.y * step.y + step.z * step.z;
    pds_direction *direction = &grid->directions[grid->direction_count++];
    direction->step = step;
    direction->offset = offset_of(grid, step.x, step.y, step.z);
    direction->cost = connectivity <= 6 ? 1 : hundredths[squared];
    find_swept_cells(grid, direction, squared == 5);
    world->most_swept = PDS_MAX(world->most_swept, direction->swept_count);
}

/* Straight directions come first. */
static void add_directions(pdstar_world *world, uint32_t connectivity)
{
    static const pdstar_point flat[] = {{1, 0, 0}, {1, 1, 0}, {2, 1, 0}, {1, 2, 0}};
    uint32_t flat_count = connectivity == 26 ? 2 : connectivity / 4;
    for (uint32_t i = 0; i < flat_count; i++) {
        pdstar_point step = flat[i];
        for (int quarter = 0; quarter < 4; quarter++) {
            add_direction(world, connectivity, step);
            step = (pdstar_point){-step.y, step.x, 0};
        }
    }
    if (connectivity != 6 && connectivity != 26)
        return;
    for (int32_t z = -1; z <= 1; z += 2) {
        add_direction(world, connectivity, (pdstar_point){0, 0, z});
        for (uint32_t i = 0; connectivity == 26 && i < 8; i++) {
            pdstar_point step = world->grid.directions[i].step;
            add_direction(world, connectivity, (pdstar_point){step.x, step.y, z});
        }
    }
}

static pdstar_status check_shape(const pdstar_grid *grid, pdstar_error *error)
{
    if (!grid->width || !grid->height)
        return PDS_INVALID(error, "a grid of %u x %u has no cells", grid->width, grid->height);
    uint64_t layer = (uint64_t)grid->width * grid->height;
    if (layer > PDSTAR_MAX_NODES || layer * grid->depth > PDSTAR_MAX_NODES)
        return PDS_FAIL(error, PDSTAR_LIMIT, "a grid of %u x %u x %u has more than %d cells", grid->width,
                        grid->height, grid->depth, PDSTAR_MAX_NODES);
    bool is_flat = grid->connectivity == 4 || grid->connectivity == 8 || grid->connectivity == 16;
    if (!is_flat && grid->connectivity != 6 && grid->connectivity != 26)
        return PDS_INVALID(error, "connectivity %u is not 4, 8, 16, 6 or 26", grid->connectivity);
    if (is_flat && grid->depth > 1)
        return PDS_INVALID(error, "a grid with a depth needs connectivity 6 or 26, not %u",
                           grid->connectivity);
    return PDSTAR_OK;
}

pdstar_status pdstar_world_create_grid(const pdstar_grid *grid, pdstar_world **world, pdstar_error *error)
{
    if (!world)
        return PDS_INVALID(error, "world is NULL");
    pdstar_grid spec;
    PDS_TRY(pds_read_struct(&spec, sizeof spec, grid, "grid", error));
    PDS_TRY(pds_check_reserved(spec.reserved, "grid", error));
    spec.depth = PDS_MAX(spec.depth, 1);
    if (!spec.connectivity)
        spec.connectivity = spec.depth > 1 ? 6 : 4;
    PDS_TRY(check_shape(&spec, error));
    pdstar_allocator allocator;
    PDS_TRY(pds_allocator_init(&allocator, spec.allocator, error));

    pdstar_world *made = pds_world_new(&allocator, spec.width * spec.height * spec.depth);
    if (!made)
        return PDS_NO_MEMORY(error);
    made->grid = (pds_grid){.width = spec.width,
                            .height = spec.height,
                            .depth = spec.depth,
                            .by_width = pds_divisor_of(spec.width),
                            .by_height = pds_divisor_of(spec.height)};
    add_directions(made, spec.connectivity);
    made->edge_count = made->node_count * spec.connectivity;
    made->most_degree = spec.connectivity;
    pds_world_sum_up_edges(made);
    /* The distance measure makes a knight's move 241 long. */
    made->bound_scale = spec.connectivity == 16 ? (224U << PDS_BOUND_SHIFT) / 241 : 1U << PDS_BOUND_SHIFT;
    for (uint32_t node = 0; spec.blocked && node < made->node_count; node++) {
        made->blocked[node] = spec.blocked[node] ? PDS_WALLED : 0;
        made->blocked_count += spec.blocked[node] != 0;
    }
    *world = made;
    return PDSTAR_OK;
}
