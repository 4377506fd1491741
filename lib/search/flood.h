/* D* Lite's first pass on a packed grid, with buckets in place of a heap. It settles the same costs, and its
 * fringe becomes D* Lite's queue when the first repair is due. */
#ifndef PDS_FLOOD_H
#define PDS_FLOOD_H

#include "search/graph.h"

enum {
    PDS_FLOOD_MAX_SIDE = 1 << 14
};

/* A state that borders on the settled ones, and its cost by way of one of them. */
typedef struct pds_fringe {
    uint32_t spot; /* row << 16 | column */
    uint32_t cost;
} pds_fringe;

/* Sets of buckets that are not in use; there are as many as floods have ever run at once. */
typedef struct pds_flood_spares {
    atomic_bool locked;
    struct pds_buckets *first;
} pds_flood_spares;

typedef struct pds_flood {
    const pdstar_graph *graph;
    pds_costs *costs;
    pds_account *account;
    pds_list *fringe;
    uint64_t budget; /* lowered by each expansion */
} pds_flood;

typedef enum {
    PDS_FLOOD_DONE,     /* the state is settled, or the fringe or the budget has run out */
    PDS_FLOOD_TOO_DEAR, /* costs are about to outgrow 16 bits */
    PDS_FLOOD_NO_MEMORY
} pds_flood_result;

/* Settles a state, and a margin around the way to it. */
pds_flood_result pds_flood_to(pds_flood *flood, pdstar_state state);

/* Whether the fringe could hold a state, or could have to. */
bool pds_flood_borders_on(const pdstar_graph *graph, const pds_costs *costs, pdstar_state state);

void pds_flood_spares_free(pds_flood_spares *spares);

static inline uint32_t pds_spot_of(const pdstar_graph *graph, pdstar_state state)
{
    uint32_t row = pds_divide(state, &graph->tiling.by_row);
    return row << 16 | (state - row * graph->tiling.by_row.value);
}

static inline pdstar_state pds_state_at(const pdstar_graph *graph, uint32_t spot)
{
    return (spot >> 16) * graph->tiling.by_row.value + (spot & 0xffff);
}

#endif
