/* Estimating where traffic will run, by successive averages: trips toward a few of the fleet's goals take the
 * cheapest ways, their loads are blended into the flows, and the flows set the next round's prices. Meeting
 * or crossing a flow costs extra and joining one does not, so the trips sort themselves into lanes. */
#ifndef PDS_TRAFFIC_H
#define PDS_TRAFFIC_H

#include "guidance/inputs.h"

typedef struct pds_traffic {
    /* Kept: the last estimate, from which the next one starts. */
    pds_map flows; /* by edge */
    uint32_t flow_count;
    bool has_flows;

    /* The estimate at hand. Its junctions are the open nodes, and one more that stands for all walls. */
    struct pds_junction *junctions;
    struct pds_road *roads;
    struct pds_toll *tolls; /* by road */
    uint32_t junction_count;
    uint32_t *goals, goal_count;
    uint32_t round, round_count;
    uint64_t random;

    /* Scratch. */
    pds_map junction_at; /* by node */
    struct pds_queued *queue;
    uint32_t *distances, *buckets, *reached;
} pds_traffic;

/* `guess` has the first guess of the weights. False if there is no memory. */
bool pds_start_traffic(pds_traffic *traffic, const pds_guidance_inputs *inputs, const uint8_t *guess,
                       uint32_t round_count);

/* Routes the trips to a few more goals in each round, until so many are done. */
void pds_refine_traffic(pds_traffic *traffic, const pds_guidance_tuning *tuning, uint32_t rounds_done);

/* Writes the weights, and returns the mean one that robots will meet. */
uint32_t pds_weigh_traffic(const pds_traffic *traffic, const pds_guidance_inputs *inputs, uint8_t *weights);

void pds_keep_flows(pds_traffic *traffic);
void pds_store_flows(pds_archive *archive, pds_traffic *traffic, const pdstar_world *world);
void pds_traffic_free(pds_traffic *traffic, const pdstar_allocator *allocator);

#endif
