/* Where robots can wait without being in the way. */
#include "fleet/fleet.h"

enum {
    IS_SPOT = 1,
    FEWEST_NODES = 48,
    NODES_PER_SPOT = 12
};

static bool is_spot(const pds_region *region, pdstar_node node)
{
    const pds_region_node *found = pds_region_find(region, node);
    return found && found->note == IS_SPOT;
}

/* A spot is not in or beside a corridor. It is not next to another spot, nor diagonally so, since a diagonal
 * row of robots is a wall. */
static bool suits(const pds_region *region, pdstar_node node)
{
    pdstar_node near[PDS_MAX_NEIGHBOURS], far[PDS_MAX_NEIGHBOURS], passed[PDS_MAX_NEIGHBOURS];
    uint32_t near_count = pds_neighbours(region->graph, node, near), passed_count = 0;
    if (near_count < 3)
        return false;
    for (uint32_t i = 0; i < near_count; i++)
        if (is_spot(region, near[i]))
            return false;
    for (uint32_t i = 0; i < near_count; i++) {
        uint32_t far_count = pds_neighbours(region->graph, near[i], far);
        if (far_count < 3)
            return false;
        for (uint32_t k = 0; k < far_count; k++) {
            if (!is_spot(region, far[k]))
                continue;
            for (uint32_t seen = 0; seen < passed_count; seen++)
                if (passed[seen] == far[k])
                    return false;
            if (passed_count < PDS_MAX_NEIGHBOURS)
                passed[passed_count++] = far[k];
        }
    }
    return true;
}

static bool spread_upstream(pds_region *region, uint32_t index)
{
    pds_link links[PDSTAR_MAX_DEGREE];
    uint32_t count =
        pds_world_entries(region->graph->world, &region->graph->access, region->nodes[index].node, links);
    for (uint32_t i = 0; i < count; i++)
        if (!pds_region_add(region, links[i].node, region->nodes[index].hops + 1))
            return false;
    return true;
}

bool pds_find_spots(pdstar_planner *planner, uint32_t first, uint32_t least_hops, uint32_t wanted,
                    const pds_map *stations)
{
    pds_queues *queues = &planner->queues;
    pds_region *region = &queues->region;
    wanted = PDS_MIN(wanted, PDS_MOST_SPOTS);
    uint32_t end = region->count + FEWEST_NODES + NODES_PER_SPOT * wanted;
    queues->spot_count = 0;
    for (uint32_t i = first; i < region->count && i < end && queues->spot_count < wanted; i++) {
        if (!spread_upstream(region, i))
            return false;
        pds_region_node *at = &region->nodes[i];
        if (at->hops >= least_hops && !(stations && pds_map_get(stations, at->node)) &&
            suits(region, at->node)) {
            at->note = IS_SPOT;
            queues->spots[queues->spot_count++] = at->node;
        }
    }
    return true;
}
