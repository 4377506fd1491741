/* D* Lite's first pass on a 4-connected grid, a block of cells at a time. It settles the same costs, and its
 * fringe becomes D* Lite's queue when the first repair is due. */
#ifndef PDS_FLOOD_H
#define PDS_FLOOD_H

#include "search/graph.h"

/* A block with states that are not settled but border on settled ones, and lower bounds for those. */
typedef struct pds_fringe {
    uint32_t block;
    pds_least least;
} pds_fringe;

/* What a search keeps between runs. */
typedef struct pds_flood {
    pds_list fringe;
    pdstar_state aim;      /* of the fringe's keys */
    uint32_t saved_budget; /* from calls that had too little for a block */
} pds_flood;

typedef struct pds_flood_task {
    const pdstar_graph *graph;
    pds_flood *flood;
    pds_costs *costs;
    pds_account *account;
    const pdstar_state *goals;
    uint32_t goal_count;
    uint64_t budget; /* lowered by each state that is settled */
} pds_flood_task;

typedef enum {
    PDS_FLOOD_DONE,     /* the state is settled, or the fringe or the budget has run out */
    PDS_FLOOD_TOO_DEAR, /* an arc is too dear, or costs are about to outgrow 16 bits */
    PDS_FLOOD_NO_MEMORY
} pds_flood_result;

/* Puts a goal into the fringe. False if there is no memory. */
bool pds_flood_add_goal(pds_flood *flood, pds_account *account, const pdstar_graph *graph, pdstar_state goal);

/* Settles a state, and a margin around the way to it. */
pds_flood_result pds_flood_to(pds_flood_task *task, pdstar_state state);

/* Lower bounds for a fringe block, with keys that aim at another state. */
pds_least pds_flood_least_from(const pds_flood *flood, const pdstar_graph *graph, pds_fringe fringe,
                               pdstar_state state);

#endif
