/* Pockets: small parts of the floor that one node joins to the rest, from a dead end to a room with one door.
 * Nobody can get into a full one before somebody has come out. */
#ifndef PDS_POCKETS_H
#define PDS_POCKETS_H

#include <pdstar/planner.h>

#include <stdbool.h>

/* Nodes are numbered in depth-first order, in which each pocket is a range. */
typedef struct pds_pocket_node {
    uint32_t number;     /* from 1 */
    uint32_t first, end; /* of the innermost pocket that it lies in; both 0 outside all */
    pdstar_node door;    /* the first node of the outermost one */
    uint32_t depth;      /* roughly, in steps from there */
    uint32_t wanted_in;  /* for a door: the last round in which a robot was about to come in */
} pds_pocket_node;

typedef struct pds_pockets {
    pds_pocket_node *nodes;
    uint32_t *in_pocket;             /* a bit for each node, which stays in the cache */
    struct pds_pocket_visit *visits; /* scratch */
    uint32_t count;
    uint64_t surveyed_place, survey_due; /* in the terrain's log, and in ticks */
} pds_pockets;

/* Finds the pockets, unless that was done lately. False if there is no memory. */
bool pds_survey_pockets(pdstar_planner *planner);
void pds_pockets_free(pds_pockets *pockets, const pdstar_allocator *allocator);

static inline bool pds_is_in_pocket(const pds_pockets *pockets, pdstar_node node)
{
    return pockets->count && pockets->in_pocket[node / 32] >> node % 32 & 1;
}

/* Notes the pockets that robots are about to enter. */
void pds_note_wanted_pockets(pdstar_planner *planner);

/* Whether a robot in a pocket has to come out of it, and another is waiting to get in. */
bool pds_must_clear_pocket(const pdstar_planner *planner, pdstar_node from, pdstar_node to);

#endif
