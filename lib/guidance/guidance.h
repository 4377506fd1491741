/* Traffic guidance: a weight on every edge that steers robots into lanes and around those at rest. The shape
 * of the floor gives a first guess. Where the floor is small enough, the fleet's own trips are then routed
 * over it again and again, each time avoiding the traffic of the times before, until lanes have formed. */
#ifndef PDS_GUIDANCE_H
#define PDS_GUIDANCE_H

#include "guidance/traffic.h"
#include "search/graph.h"

typedef struct pds_guidance_state {
    bool is_on, is_drafting;
    uint32_t mean_weight;         /* that robots meet */
    uint32_t under_way;           /* robots, when the weights were drafted */
    uint32_t rounds_done, rounds; /* of routing trips, for the draft */
    uint64_t drafted_position;    /* in the world's log */
    uint64_t drafted_at, due_at;  /* ticks */
} pds_guidance_state;

typedef struct pds_guidance {
    /* Kept. */
    pds_guidance_state kept;
    uint8_t *weights; /* by edge */
    pds_traffic traffic;
    /* This tick's. */
    pds_guidance_state now;
    uint8_t *draft;     /* the next weights */
    bool has_new_flows; /* the traffic has finished its rounds */
    bool has_new_lanes; /* they differ from the kept ones */
} pds_guidance;

/* False if there is no memory. */
bool pds_guidance_plan(pds_guidance *guidance, const pds_guidance_inputs *inputs);
void pds_guidance_commit(pds_guidance *guidance);
void pds_guidance_abandon(pds_guidance *guidance);
void pds_guidance_free(pds_guidance *guidance, const pdstar_allocator *allocator);

/* A draft that a budget has spread over ticks is left out. */
void pds_store_guidance(pds_archive *archive, pds_guidance *guidance, const pdstar_world *world);

/* The planned lanes during a tick, and the kept ones otherwise. */
pds_lanes pds_guidance_lanes(const pds_guidance *guidance);

#endif
