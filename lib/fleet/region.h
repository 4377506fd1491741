/* A patch of the floor, grown outward from a node. Its memory follows its own size, not the floor's. */
#ifndef PDS_REGION_H
#define PDS_REGION_H

#include "search/graph.h"

enum {
    PDS_MAX_NEIGHBOURS = 2 * PDSTAR_MAX_DEGREE
};

typedef struct pds_region_node {
    pdstar_node node;
    uint32_t hops;
    uint32_t note; /* for the caller; starts at 0 */
} pds_region_node;

typedef struct pds_region {
    const pdstar_allocator *allocator;
    const pdstar_graph *graph;
    pds_map indices; /* by place: where it is in `nodes`, plus one */
    pds_region_node *nodes;
    uint32_t count, capacity;
} pds_region;

/* The nodes that an edge joins to this one, either way. Slanted moves do not count: they need the straight
 * ones' room anyway. */
uint32_t pds_neighbours(const pdstar_graph *graph, pdstar_node node, pdstar_node *neighbours);

static inline uint32_t pds_degree(const pdstar_graph *graph, pdstar_node node)
{
    pdstar_node neighbours[PDS_MAX_NEIGHBOURS];
    return pds_neighbours(graph, node, neighbours);
}

/* Those of these calls that return bool return false if there is no memory. */
bool pds_region_start(pds_region *region, const pdstar_allocator *allocator, const pdstar_graph *graph,
                      pdstar_node origin);

/* Adds a place, unless it is there already. */
bool pds_region_add(pds_region *region, uint32_t place, uint32_t hops);

/* Adds the neighbours of one of the region's nodes. */
bool pds_region_spread(pds_region *region, uint32_t index);

void pds_region_free(pds_region *region, const pdstar_allocator *allocator);

/* NULL if the place is not in the region. */
static inline pds_region_node *pds_region_find(const pds_region *region, uint32_t place)
{
    uint32_t index = pds_map_get(&region->indices, place);
    return index ? &region->nodes[index - 1] : NULL;
}

#endif
