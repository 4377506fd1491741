#include "fleet/region.h"

#include "base/memory.h"

static uint32_t add_ends(const pdstar_world *world, const pds_link *links, uint32_t link_count,
                         pdstar_node *neighbours, uint32_t count)
{
    const pds_grid *grid = &world->grid;
    for (uint32_t i = 0, known = count; i < link_count; i++) {
        bool is_new =
            !pds_world_is_grid(world) || !grid->directions[links[i].edge % grid->direction_count].swept_count;
        for (uint32_t k = 0; k < known; k++)
            is_new &= neighbours[k] != links[i].node;
        if (is_new)
            neighbours[count++] = links[i].node;
    }
    return count;
}

uint32_t pds_neighbours(const pdstar_graph *graph, pdstar_node node, pdstar_node *neighbours)
{
    uint32_t count = 0;
    if (graph->exits) {
        for (uint32_t way = 0; way < PDS_HEADINGS; way++)
            if (graph->exits[node].costs[way] || graph->entries[node].costs[way ^ 2])
                neighbours[count++] = node + graph->offsets[way];
        return count;
    }
    const pdstar_world *world = graph->world;
    pds_link links[PDSTAR_MAX_DEGREE];
    count = add_ends(world, links, pds_world_exits(world, &graph->access, node, links), neighbours, count);
    return add_ends(world, links, pds_world_entries(world, &graph->access, node, links), neighbours, count);
}

bool pds_region_start(pds_region *region, const pdstar_allocator *allocator, const pdstar_graph *graph,
                      pdstar_node origin)
{
    while (region->count)
        pds_map_set(&region->indices, region->nodes[--region->count].node, 0);
    region->allocator = allocator;
    region->graph = graph;
    return pds_region_add(region, origin, 0);
}

bool pds_region_add(pds_region *region, uint32_t place, uint32_t hops)
{
    if (region->count && pds_map_get(&region->indices, place))
        return true;
    if (region->count == region->capacity) {
        uint32_t capacity = 2 * region->capacity + 64;
        if (!PDS_RESERVE(region->allocator, region->nodes, capacity) ||
            !pds_map_reserve(&region->indices, region->allocator, pds_world_place_count(region->graph->world),
                             capacity))
            return false;
        region->capacity = capacity;
    }
    region->nodes[region->count++] = (pds_region_node){.node = place, .hops = hops};
    pds_map_set(&region->indices, place, region->count);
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
