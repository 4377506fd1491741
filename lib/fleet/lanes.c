#include "fleet/fleet.h"

bool pds_update_guidance(pdstar_planner *planner)
{
    pds_guidance *guidance = &planner->guidance;
    const pdstar_world *world = planner->world;
    if (guidance->step_cost)
        return true;
    if (!TUNE(LA, 0) || world->grid.direction_count != 4) {
        guidance->step_cost = world->typical_cost;
        return true;
    }
    if (!PDS_RESERVE(&planner->allocator, guidance->weights, world->edge_count))
        return false;
    uint8_t with = TUNE(LA, 0), against = TUNE(LB, 0);
    for (uint32_t n = 0; n < world->node_count; n++) {
        pdstar_point p = pds_world_point(world, n);
        guidance->weights[n * 4] = p.y % 2 ? with : against;
        guidance->weights[n * 4 + 2] = p.y % 2 ? against : with;
        guidance->weights[n * 4 + 1] = p.x % 2 ? with : against;
        guidance->weights[n * 4 + 3] = p.x % 2 ? against : with;
    }
    guidance->step_cost = with;
    pds_terrain_set_lanes(&planner->terrain, (pds_lanes){guidance->weights, with, TUNE(LT, with)});
    return true;
}

void pds_guidance_free(pds_guidance *guidance, const pdstar_allocator *allocator)
{
    pds_free(allocator, guidance->weights);
}
