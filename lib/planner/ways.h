/* The way that a robot is expected to take to a goal, beyond its decided steps: the one that it has booked,
 * or else the cheapest. */
#ifndef PDS_WAYS_H
#define PDS_WAYS_H

#include "planner/planner.h"

typedef struct pds_walker {
    pdstar_planner *planner;
    uint32_t slot;
    pdstar_state state;
    pdstar_node came_from; /* on a plant; or PDSTAR_NO_NODE */
    uint32_t booked_moves; /* that it has made, or PDS_NONE once it has left its booking */
    /* Told of each move before `state` changes. `booked_tick` is 0 for one that is not booked. */
    void (*listen)(struct pds_walker *walker, pdstar_state to, uint64_t booked_tick);
    void *context;
} pds_walker;

/* Finds the robot's goal `index`, and the costs to it, which are valid until the next call; NULL if there is
 * no memory. pds_look_at_floor comes first. */
pds_route *pds_find_way(const pds_walker *walker, uint32_t index, pds_goal *goal);

/* False if there is no route, or the search has failed. */
bool pds_walk_to(pds_walker *walker, pds_route *way, const pds_goal *goal);

#endif
