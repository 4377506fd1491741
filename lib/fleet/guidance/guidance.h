/* Traffic guidance: a weight on every edge that steers robots into lanes and around those at rest. The shape
 * of the floor gives a first guess. Where the floor is small enough, the fleet's own trips are then routed
 * over it again and again, each time avoiding the traffic of the times before, until lanes have formed. */
#ifndef PDS_GUIDANCE_H
#define PDS_GUIDANCE_H

#include <pdstar/planner.h>

#include <stdbool.h>

enum {
    PDS_PLAIN_WEIGHT = 4,
    PDS_GOALS_PER_ROUND = 8
};

/* An edge, as the estimate of traffic sees it. Flows are robots a tick, in 65,536ths. */
typedef struct pds_road {
    pdstar_node from;
    uint32_t edge;
    uint32_t opposite; /* the road back, plus one */
    uint32_t flow;
    uint32_t length; /* its cost beside a typical step's, in sixteenths */
    uint32_t price;  /* the same with its weight */
    uint64_t load;   /* trips in this round */
} pds_road;

typedef struct pds_junction {
    uint32_t first_road; /* of those that lead here */
    uint32_t trips;      /* that start here */
    uint32_t load;       /* trips that pass here, toward the goal at hand */
    uint32_t distance;
    uint32_t road_on; /* toward that goal */
    pdstar_node node_on;
} pds_junction;

typedef struct pds_queued_node {
    pdstar_node node;
    uint32_t next;
} pds_queued_node;

typedef struct pds_traffic {
    pds_junction *junctions; /* by node, and one more */
    pds_road *roads;
    uint32_t *flows; /* by edge: the last estimate, from which the next one starts */
    pds_queued_node *queue;
    uint32_t *buckets;
    pdstar_node *reached, *goals;
    uint32_t goal_count;
    uint32_t round, round_count;
    bool has_flows; /* from an earlier estimate */
    uint64_t random;
} pds_traffic;

typedef struct pds_guidance {
    pdstar_cost step_cost; /* of a typical step, with its weight */
    uint8_t *weights;      /* by edge, while in use */
    uint8_t *draft;        /* the next ones */
    uint8_t *resting;      /* by node: whether a robot rests there */
    bool is_on, is_drafting;
    uint32_t mean_weight;                   /* that robots meet */
    uint32_t under_way;                     /* robots, when the weights were drafted */
    uint64_t drafted_place;                 /* in the terrain's log */
    uint64_t drafted_at, due_at, worked_in; /* ticks */
    pds_traffic traffic;
} pds_guidance;

/* ---- guidance.c ---- */

bool pds_update_guidance(pdstar_planner *planner);
void pds_guidance_free(pds_guidance *guidance, const pdstar_allocator *allocator);

/* ---- lanes.c ---- */

/* Gives the wrong way along each straight run of a grid the weight `against`. False if there is no memory. */
bool pds_draft_lanes(pdstar_planner *planner, uint8_t against);

/* ---- traffic.c ---- */

/* The draft holds the first guess. False if there is no memory. */
bool pds_start_traffic(pdstar_planner *planner, uint32_t round_count);

/* One round: routes the trips to a few more goals. */
void pds_refine_traffic(pdstar_planner *planner);

/* Writes the draft, and returns the mean weight that robots will meet. */
uint32_t pds_finish_traffic(pdstar_planner *planner);

void pds_traffic_free(pds_traffic *traffic, const pdstar_allocator *allocator);

#endif
