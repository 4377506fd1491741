/* What a typical step costs, which is what the planner takes a tick of waiting to be worth, and how long it
 * takes. Both are rough medians, so that a few forbidding edges do not move them. */
#include "world/world.h"

static uint32_t band_of(uint32_t value)
{
    uint32_t band = 0;
    while (value >> band > 1)
        band++;
    return band;
}

void pds_count_in_bands(pds_band *bands, uint32_t old_value, uint32_t new_value)
{
    if (old_value) {
        bands[band_of(old_value)].count--;
        bands[band_of(old_value)].sum -= old_value;
    }
    if (new_value) {
        bands[band_of(new_value)].count++;
        bands[band_of(new_value)].sum += new_value;
    }
}

static uint64_t count_of(const pds_band *bands)
{
    uint64_t count = 0;
    for (uint32_t band = 0; band < PDS_BANDS; band++)
        count += bands[band].count;
    return count;
}

/* A grid keeps its straight step's value until the host has changed about half of its edges. */
static uint32_t typical_of(const pdstar_world *world, const pds_band *bands, uint32_t unchanged)
{
    uint64_t count = count_of(bands), passed = 0;
    if (!count || 2 * count < (uint64_t)pds_world_open_count(world) * world->grid.direction_count)
        return unchanged;
    const pds_band *band = bands;
    while (2 * (passed += band->count) < count)
        band++;
    return (uint32_t)(band->sum / band->count);
}

void pds_world_sum_up_edges(pdstar_world *world)
{
    uint32_t straight_cost = pds_world_is_grid(world) ? world->grid.directions[0].cost : 1;
    world->typical_cost = typical_of(world, world->cost_bands, straight_cost);
    world->typical_ticks = typical_of(world, world->tick_bands, 1);
    world->has_slow_edges = world->plant || count_of(world->tick_bands) > world->tick_bands[0].count;
}
