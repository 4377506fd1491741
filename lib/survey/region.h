/* A patch of the floor, grown outward from a node. Its memory follows its own size, not the floor's. */
#ifndef PDS_REGION_H
#define PDS_REGION_H

#include "survey/corridors.h"

typedef struct pds_region_node {
    pdstar_node node;
    uint32_t hops;
} pds_region_node;

typedef struct pds_region {
    const pdstar_allocator *allocator;
    const pdstar_graph *graph;
    pds_map indices; /* by place: where it is in `nodes` */
    pds_region_node *nodes;
    uint32_t count, capacity;
} pds_region;

/* Those of these calls that return bool return false if there is no memory. */
bool pds_region_start(pds_region *region, const pdstar_allocator *allocator, const pdstar_graph *graph,
                      pdstar_node origin);

/* Adds a place, unless it is there already. */
bool pds_region_add(pds_region *region, uint32_t place, uint32_t hops);

/* Adds the neighbours of one of the region's nodes. */
bool pds_region_spread(pds_region *region, uint32_t index);

void pds_region_free(pds_region *region, const pdstar_allocator *allocator);

/* Where a place is in `nodes`, or PDS_NONE. */
static inline uint32_t pds_region_index(const pds_region *region, uint32_t place)
{
    return pds_map_get(&region->indices, place);
}

#endif
