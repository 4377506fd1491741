/* The shape of the floor around one node, as it is now. */
#ifndef PDS_CORRIDORS_H
#define PDS_CORRIDORS_H

#include "search/graph.h"

enum {
    PDS_MAX_NEIGHBOURS = 2 * PDSTAR_MAX_DEGREE,
    PDS_LONGEST_AISLE = 256 /* from a node to an end; a longer one counts as open floor */
};

/* Where a one-wide corridor opens out. A node that needs no such way in is its own door and mouth. */
typedef struct pds_entrance {
    pdstar_node door;  /* the last node inside */
    pdstar_node mouth; /* the first outside */
    uint32_t depth;    /* steps between the mouth and the node where the walk began */
} pds_entrance;

/* The two-way corridor that a node lies in: with one end it is a dead end. With none, ends[0] is the node
 * itself. */
typedef struct pds_aisle {
    pds_entrance ends[2];
    pdstar_node beside[2]; /* the node's neighbour toward each end */
    uint32_t end_count;
} pds_aisle;

/* The nodes that an edge joins to this one, either way. Slanted moves do not count: they need the straight
 * ones' room anyway. */
uint32_t pds_neighbours(const pdstar_graph *graph, pdstar_node node, pdstar_node *neighbours);

static inline uint32_t pds_degree(const pdstar_graph *graph, pdstar_node node)
{
    pdstar_node neighbours[PDS_MAX_NEIGHBOURS];
    return pds_neighbours(graph, node, neighbours);
}

/* Whether traffic can get round a robot that stands on a node. */
bool pds_is_roomy(const pdstar_graph *graph, pdstar_node node);

/* Walks from a node to its neighbour and on, while there is just one way on and for `most_steps` at most. */
pds_entrance pds_follow_corridor(const pdstar_graph *graph, pdstar_node from, pdstar_node neighbour,
                                 uint32_t most_steps);

bool pds_is_two_way(const pdstar_graph *graph, const pds_entrance *entrance);
pds_aisle pds_find_aisle(const pdstar_graph *graph, pdstar_node node);

static inline uint32_t pds_depth_of(const pds_aisle *aisle)
{
    return PDS_MAX(aisle->ends[0].depth, aisle->ends[1].depth);
}

#endif
