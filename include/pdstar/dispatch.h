/* What a dispatcher asks: how far it is, who should take which job, and why a robot stands.
 *
 * These calls only answer; the host acts on that by setting goals. They search, so they return
 * PDSTAR_SEARCH_FAILED if a plugged-in search fails. */
#ifndef PDSTAR_DISPATCH_H
#define PDSTAR_DISPATCH_H

#include "planner.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Where a way starts: at a robot, whose decided steps come first; or else on a node, for a class. */
typedef struct pdstar_origin {
    pdstar_robot robot;
    pdstar_node node;
    uint32_t robot_class;
} pdstar_origin;

/* A way with nobody in it but halted robots. Both fields may be PDSTAR_UNREACHABLE or PDSTAR_COST_PENDING. It
 * never grows. */
typedef struct pdstar_estimate {
    pdstar_cost cost; /* as from pdstar_planner_get_route */
    uint64_t ticks;   /* of driving and turning */
} pdstar_estimate;

/* Writes the way from origin i to node k to estimates[i * node_count + k]. It takes one search for each node,
 * which robots with that goal share. `budget` is the most states to expand, or 0 for no limit; ask again for
 * the nodes that are pending, and the searches go on. PDSTAR_WRONG_STATE for a robot that has left. */
PDSTAR_API pdstar_status pdstar_planner_estimate(pdstar_planner *planner, const pdstar_origin *origins,
                                                 uint32_t origin_count, uint32_t stride,
                                                 const pdstar_node *nodes, uint32_t node_count,
                                                 uint64_t budget, pdstar_estimate *estimates,
                                                 pdstar_error *error);

enum {
    PDSTAR_MAX_JOBS = 1 << 24
};

/* A job whose first stop has not been reached. The host keeps the record from call to call. */
typedef struct pdstar_job {
    pdstar_robot robot; /* in: who is on the way to it; out: who should be; or PDSTAR_NO_ROBOT */
    uint64_t ticks;     /* from its first stop to its last; while it is 0, a call may work it out */
    const pdstar_node *stops;
    uint32_t stop_count;     /* at least 1 */
    uint32_t barred_classes; /* bit c keeps robot class c from taking it */
    int32_t urgency;         /* a higher one goes first */
    uint32_t age;            /* ticks that it has waited */
} pdstar_job;

#define PDSTAR_NO_AGEING UINT32_C(0xffffffff)

/* Proposes which of `robots` takes which job: pass all that are free or only on the way to a first stop, as
 * often as in every tick. The most urgent jobs go first, and among those the pairs with the shortest way to
 * the first stop and the shortest job. A robot keeps its job unless another pair is clearly better. Each
 * `patience` ticks of age add 1 to a job's urgency, so that none starves; 0 is eight times the jobs' mean
 * ticks.
 *
 * A paused robot gets no job, nor does one that has no way to the first stop. A job with no way between its
 * stops gets no robot, but one call looks into only so many new jobs. A robot that is named twice is invalid;
 * PDSTAR_WRONG_STATE for one that has left, and PDSTAR_LIMIT for too many jobs. */
PDSTAR_API pdstar_status pdstar_planner_assign(pdstar_planner *planner, const pdstar_robot *robots,
                                               uint32_t robot_count, pdstar_job *jobs, uint32_t job_count,
                                               uint32_t stride, uint32_t patience, pdstar_error *error);

enum {
    PDSTAR_WAIT_IDLE = 1,       /* it has no goal, or is on the one where it stays */
    PDSTAR_WAIT_DWELL = 2,      /* it dwells, or is held until the host releases it */
    PDSTAR_WAIT_PAUSED = 3,     /* or before its start tick */
    PDSTAR_WAIT_LATE = 4,       /* its move to `node` is overdue, or was reported not done */
    PDSTAR_WAIT_ROBOT = 5,      /* `other` is in its way to `node`, or goes there first */
    PDSTAR_WAIT_QUEUE = 6,      /* for its turn at a station or a passage, after `other` if that is known */
    PDSTAR_WAIT_GOAL_TAKEN = 7, /* `other` stays on its goal `node` */
    PDSTAR_WAIT_ZONE = 8,       /* `zone` is full or runs the other way, until `other` has been through */
    PDSTAR_WAIT_GATE = 9,       /* for the host to open the gate from `from` to `node` */
    PDSTAR_WAIT_CLOSURE =
        10, /* `node`, or the edge to it if `from` is set, is closed or barred to its class */
    PDSTAR_WAIT_NO_ROUTE = 11, /* no way would lead to its goal `node` even with all closures open */
    PDSTAR_WAIT_PLANNING =
        12, /* nothing is in its way, but its next move is still to be planned or is not due */
    PDSTAR_WAIT_STANDOFF = 13, /* it and `other` wait for each other, until they are sorted out or reported */
    PDSTAR_WAIT_JAM = 14       /* in a jam that was reported; `other`, if any, is in its way */
};

#define PDSTAR_NO_ZONE UINT32_C(0xffffffff)

typedef struct pdstar_wait {
    pdstar_robot robot;
    pdstar_robot other;     /* or PDSTAR_NO_ROBOT */
    uint32_t reason;        /* PDSTAR_WAIT_; more may be added */
    pdstar_node from, node; /* or PDSTAR_NO_NODE; for a closed or gated lane of a plant, its ends */
    uint32_t zone;          /* counted from 0 in the order of adding, or PDSTAR_NO_ZONE */
} pdstar_wait;

/* Lists why a robot stands, then why its `other` does, and so on to the root. The list is empty if the robot
 * moved in the last tick and is not late, or has left. It ends with a record whose `other` is nobody or is
 * moving; or, where that one is in the list already, with PDSTAR_WAIT_STANDOFF or PDSTAR_WAIT_JAM. */
PDSTAR_API pdstar_status pdstar_planner_explain(pdstar_planner *planner, pdstar_robot robot,
                                                pdstar_wait *waits, uint32_t capacity, uint32_t stride,
                                                uint32_t *count, pdstar_error *error);

#ifdef __cplusplus
}
#endif

#endif
