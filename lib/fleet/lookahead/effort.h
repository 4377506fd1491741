/* What an effort comes to on a floor. The emptier it is, the further it pays to look, and the less it matters
 * who goes first. */
#ifndef PDS_EFFORT_H
#define PDS_EFFORT_H

#include <pdstar/planner.h>

#include <stdbool.h>

typedef struct pds_effort {
    uint32_t crowding;      /* robots for each hundred open nodes, as last settled */
    uint32_t depth;         /* of a path */
    uint32_t base_weight;   /* of a robot's loss, to which its place in the order adds up to 1,024 */
    uint32_t lane_strength; /* in hundredths */
    uint32_t chain_work;    /* steps that one chain may try in the first pass */
    uint32_t still_steps;   /* what a path that goes nowhere loses besides */
    uint64_t budget;        /* steps in all */
    bool searches_on;       /* after the first pass, until the budget is spent */
    bool keeps_time;        /* robots turn in one tick and drive in the next, all together */
} pds_effort;

void pds_settle_effort(pdstar_planner *planner);

#endif
