/* Pockets: small parts of the floor that one node joins to the rest, from a dead end to a room with one door.
 * Nobody can get into a full one before somebody has come out. */
#ifndef PDS_POCKETS_H
#define PDS_POCKETS_H

#include "survey/corridors.h"

/* Open nodes are numbered in depth-first order, in which each pocket is a range. */
typedef struct pds_pocket_node {
    uint32_t first, end; /* of the innermost pocket that it lies in; both 0 outside all */
    uint32_t outermost;  /* which of the pockets that lie in no other */
    uint32_t depth;      /* roughly, in steps from that one's door */
} pds_pocket_node;

typedef struct pds_pockets {
    pds_map numbers;        /* by node */
    pds_pocket_node *nodes; /* by number */
    uint32_t *in_pocket;    /* a bit for each node, which stays in the cache */
    uint32_t outermost_count;
} pds_pockets;

typedef struct pds_pocket_visit pds_pocket_visit;

/* `visits` is scratch that the caller keeps and frees. False if there is no memory. */
bool pds_find_pockets(pds_pockets *pockets, const pdstar_allocator *allocator, const pdstar_graph *graph,
                      uint32_t largest, pds_pocket_visit **visits);
void pds_pockets_free(pds_pockets *pockets, const pdstar_allocator *allocator);

/* NULL if the node lies in no pocket. */
static inline const pds_pocket_node *pds_pocket_at(const pds_pockets *pockets, pdstar_node node)
{
    bool is_inside = pockets->outermost_count && pockets->in_pocket[node / 32] >> node % 32 & 1;
    return is_inside ? &pockets->nodes[pds_map_get(&pockets->numbers, node)] : NULL;
}

/* Whether a node lies in the innermost pocket around `inside`. */
static inline bool pds_lies_with(const pds_pockets *pockets, const pds_pocket_node *inside, pdstar_node node)
{
    return pds_map_get(&pockets->numbers, node) - inside->first < inside->end - inside->first;
}

#endif
