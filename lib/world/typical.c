/* What a typical step costs, which is what the planner takes a tick of waiting to be worth. It is a rough
 * median, so that a few forbidding costs do not move it. */
#include "world/world.h"

static uint32_t band_of(uint32_t cost)
{
    uint32_t band = 0;
    while (cost >> band > 1)
        band++;
    return band;
}

void pds_world_count_cost(pdstar_world *world, uint32_t old_cost, uint32_t new_cost)
{
    if (old_cost) {
        world->cost_bands[band_of(old_cost)].count--;
        world->cost_bands[band_of(old_cost)].sum -= old_cost;
    }
    if (new_cost) {
        world->cost_bands[band_of(new_cost)].count++;
        world->cost_bands[band_of(new_cost)].sum += new_cost;
    }
}

void pds_world_find_typical_cost(pdstar_world *world)
{
    uint64_t count = 0, passed = 0;
    for (uint32_t band = 0; band < PDS_COST_BANDS; band++)
        count += world->cost_bands[band].count;
    /* A grid keeps its straight step's cost until the host has changed about half of its edges. */
    if (!count || 2 * count < (uint64_t)pds_world_open_count(world) * world->grid.direction_count) {
        world->typical_cost = pds_world_is_grid(world) ? world->grid.directions[0].cost : 1;
        return;
    }
    const pds_cost_band *band = world->cost_bands;
    while (2 * (passed += band->count) < count)
        band++;
    world->typical_cost = (uint32_t)(band->sum / band->count);
}
