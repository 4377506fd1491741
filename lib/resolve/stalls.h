/* Stalls as the host sees them: which steps get a robot nearer its goal than before, and who is in the way of
 * a robot that has long made no such step. Unlike progress.h, this is told to the host and shapes no plan. */
#ifndef PDS_STALLS_H
#define PDS_STALLS_H

#include "resolve/movers.h"

typedef struct pds_stall {
    pdstar_cost nearest_cost; /* from `nearest`; 0 if it has to be looked up */
    pdstar_node aim;
    pdstar_state nearest; /* that it has been to that aim */
    uint32_t unexplained; /* ticks, for the roster */
} pds_stall;

/* A robot that has been stalled for long, and what is in its way. */
typedef struct pds_holdup {
    uint32_t slot;
    uint32_t blocker; /* or PDS_NONE */
    pdstar_node node;
} pds_holdup;

typedef struct pds_stalls {
    /* Kept. */
    pds_stall *kept; /* by slot */
    uint32_t kept_count;
    /* This tick's. */
    pds_stall *now;
    pds_proposal *proposals; /* by slot */
    pds_holdup *holdups;     /* whose host is due to be told */
    uint32_t holdup_count;
} pds_stalls;

/* A robot's unexplained ticks with this one. They start again when they have used up the patience, and then
 * an event is due. */
uint32_t pds_count_unexplained(const pds_tick *tick, uint32_t slot, uint32_t patience, bool *is_due);

/* Makes the proposals of the choices. NULL if there is no memory. */
const pds_proposal *pds_stalls_plan(pds_stalls *stalls, const pds_tick *tick, const pds_movers *movers,
                                    const pds_choice *choices);
void pds_stalls_follow_up(pds_stalls *stalls, const pds_tick *tick, const pds_movers *movers,
                          const pds_occupancy *occupancy);

void pds_stalls_commit(pds_stalls *stalls, pds_roster *roster);
void pds_stalls_free(pds_stalls *stalls, const pdstar_allocator *allocator);

#endif
