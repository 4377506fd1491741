/* Coordinates, and the lower bound on costs that follows from them. */
#include "world/world.h"

pdstar_point pds_world_point(const pdstar_world *world, pdstar_node node)
{
    const pds_grid *grid = &world->grid;
    if (!pds_world_is_grid(world))
        return world->roadmap.points ? world->roadmap.points[node] : (pdstar_point){0};
    uint32_t row = pds_divide(node, &grid->by_width), layer = pds_divide(row, &grid->by_height);
    return (pdstar_point){(int32_t)(node - row * grid->width), (int32_t)(row - layer * grid->height),
                          (int32_t)layer};
}

pdstar_node pdstar_world_node_at(const pdstar_world *world, int32_t x, int32_t y, int32_t z)
{
    if (!world)
        return PDSTAR_NO_NODE;
    const pds_grid *grid = &world->grid;
    if ((uint32_t)x >= grid->width || (uint32_t)y >= grid->height || (uint32_t)z >= grid->depth)
        return PDSTAR_NO_NODE;
    return (uint32_t)x + grid->width * ((uint32_t)y + grid->height * (uint32_t)z);
}

static uint64_t gap(int32_t a, int32_t b)
{
    return (uint64_t)(a > b ? (int64_t)a - b : (int64_t)b - a);
}

/* Both measures are norms, which is what makes the bound consistent. The second is near the straight line. */
static uint64_t distance(const pdstar_world *world, pdstar_node from, pdstar_node to)
{
    pdstar_point a = pds_world_point(world, from), b = pds_world_point(world, to);
    uint64_t x = gap(a.x, b.x), y = gap(a.y, b.y), z = gap(a.z, b.z);
    if (world->grid.direction_count == 4 || world->grid.direction_count == 6)
        return x + y + z;
    uint64_t most = PDS_MAX(x, PDS_MAX(y, z)), least = PDS_MIN(x, PDS_MIN(y, z));
    return 100 * most + 41 * (x + y + z - most - least) + 32 * least;
}

pdstar_cost pds_world_lower_bound(const pdstar_world *world, pdstar_node from, pdstar_node to)
{
    return distance(world, from, to) * world->bound_scale >> PDS_BOUND_SHIFT;
}

uint32_t pds_floor_root(uint64_t square)
{
    uint32_t root = 0;
    for (uint32_t bit = UINT32_C(1) << 31; bit; bit >>= 1)
        if ((uint64_t)(root | bit) * (root | bit) <= square)
            root |= bit;
    return root;
}

static bool is_below(uint64_t scale, uint64_t length, uint32_t cost)
{
    return (uint64_t)cost << PDS_BOUND_SHIFT < length * scale;
}

void pds_world_admit_cost(pdstar_world *world, pdstar_node from, pdstar_node to, uint32_t cost)
{
    uint64_t length = distance(world, from, to);
    if (length && is_below(world->bound_scale, length, cost))
        world->bound_scale = ((uint64_t)cost << PDS_BOUND_SHIFT) / length;
}

/* The bound gets its strength back with the last edge that weakened it. */
bool pds_world_change_cost(pdstar_world *world, pdstar_node from, pdstar_node to, uint32_t old_cost,
                           uint32_t new_cost)
{
    uint64_t length = distance(world, from, to), old_scale = world->bound_scale;
    if (!world->cheap_count)
        world->made_scale = world->bound_scale;
    world->cheap_count += is_below(world->made_scale, length, new_cost);
    world->cheap_count -= is_below(world->made_scale, length, old_cost);
    if (world->cheap_count)
        pds_world_admit_cost(world, from, to, new_cost);
    else
        world->bound_scale = world->made_scale;
    return world->bound_scale != old_scale;
}
