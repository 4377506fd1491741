/* The freedom index (Algorithm 2 of the paper), and the order of the robots in one tick. */
#ifndef PDS_ORDER_H
#define PDS_ORDER_H

#include "resolve/progress.h"
#include "survey/pockets.h"

typedef struct pds_standing {
    uint32_t rank;
    uint8_t freedom;
    bool is_cornered;
} pds_standing;

typedef struct pds_order {
    /* This tick's. */
    pds_keyed *sorted;       /* the movers on the floor, first to last; a key's high half is the priority */
    uint32_t count;          /* of those */
    uint32_t active_count;   /* of the first ones, which have somewhere to go */
    pds_standing *standings; /* by slot */
    /* Scratch. */
    uint32_t *resting;
    uint64_t *wanted_in; /* by outermost pocket: the last plan in which a robot was about to come in */
    uint64_t plan_count;
} pds_order;

/* How many nodes a robot could step to from the end of its decided steps, which is `state`. */
uint32_t pds_freedom_index(const pds_tick *tick, const pdstar_graph *graph, uint32_t slot,
                           pdstar_state state);

/* A robot's key under any order but that by freedom: the lowest goes first. */
uint32_t pds_chosen_key(const pds_tick *tick, uint32_t slot, pdstar_cost cost, uint32_t freedom);

/* Highest first, as an unsigned key. */
static inline uint32_t pds_falling(int32_t value)
{
    return (uint32_t)((int64_t)INT32_MAX - value);
}

/* False if there is no memory. */
bool pds_order_plan(pds_order *order, const pds_tick *tick, const pds_movers *movers,
                    const pds_progress *progress, const pds_pockets *pockets);
void pds_order_free(pds_order *order, const pdstar_allocator *allocator);

#endif
