#include "survey/region.h"

#include "base/memory.h"

bool pds_region_start(pds_region *region, const pdstar_allocator *allocator, const pdstar_graph *graph,
                      pdstar_node origin)
{
    while (region->count)
        pds_map_set(&region->indices, region->nodes[--region->count].node, PDS_NONE);
    region->allocator = allocator;
    region->graph = graph;
    return pds_region_add(region, origin, 0);
}

bool pds_region_add(pds_region *region, uint32_t place, uint32_t hops)
{
    if (region->count && pds_map_has(&region->indices, place))
        return true;
    if (region->count == region->capacity) {
        const pdstar_world *world = region->graph->world;
        uint32_t capacity = 2 * region->capacity + 64;
        if (!PDS_RESERVE(region->allocator, region->nodes, capacity) ||
            !pds_map_reserve(&region->indices, region->allocator, world->node_count + world->exclusion_count,
                             capacity))
            return false;
        region->capacity = capacity;
    }
    pds_map_set(&region->indices, place, region->count);
    region->nodes[region->count++] = (pds_region_node){place, hops};
    return true;
}

bool pds_region_spread(pds_region *region, uint32_t index)
{
    pdstar_node neighbours[PDS_MAX_NEIGHBOURS];
    uint32_t count = pds_neighbours(region->graph, region->nodes[index].node, neighbours);
    for (uint32_t i = 0; i < count; i++)
        if (!pds_region_add(region, neighbours[i], region->nodes[index].hops + 1))
            return false;
    return true;
}

void pds_region_free(pds_region *region, const pdstar_allocator *allocator)
{
    pds_map_free(&region->indices, allocator);
    pds_free(allocator, region->nodes);
}
