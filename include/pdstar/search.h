/* One robot's cost to a goal: the searches that come with the library, and how to plug in another.
 *
 * A search sees a graph of states. Headings, robot classes, closures and traffic lanes are already in
 * it, so a search works with every feature, and every exact search gives the very same plan. */
#ifndef PDSTAR_SEARCH_H
#define PDSTAR_SEARCH_H

#include "world.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Owned by the planner, and valid until the search that was given it is destroyed. */
typedef struct pdstar_graph pdstar_graph;

/* A node, or a node and a heading: a number below the graph's state count. */
typedef uint32_t pdstar_state;
#define PDSTAR_NO_STATE UINT32_C(0xffffffff)

/* The answer of a search whose budget ran out first. */
#define PDSTAR_COST_PENDING UINT64_C(0xfffffffffffffffe)

/* A step to or from a neighbouring state. It never grows. */
typedef struct pdstar_arc {
    pdstar_cost cost; /* at least 1 */
    pdstar_state state;
    uint32_t reserved;
} pdstar_arc;

/* "What does it cost to reach the goal from each of these states?" */
typedef struct pdstar_query {
    uint32_t size;
    uint32_t count;
    uint64_t budget;     /* the most states to expand in this call; a search may ignore it */
    uint64_t expansions; /* out: how many states were expanded */
    pdstar_state focus;  /* where the search's one robot is; PDSTAR_NO_STATE if several share it */
    uint32_t reserved;
    const pdstar_state *states;
    pdstar_cost *costs; /* out: for each state its exact cost, PDSTAR_UNREACHABLE or PDSTAR_COST_PENDING */
} pdstar_query;

/* A kind of search. The planner makes one instance for each goal, and shares it between robots. With a
 * parallel_for, different instances run at the same time. A status other than PDSTAR_OK fails the
 * planner's call, with PDSTAR_OUT_OF_MEMORY as it is and any other as PDSTAR_SEARCH_FAILED, and
 * the instance is destroyed. A search may wrap one of the library's, passing on its calls unchanged. */
typedef struct pdstar_search {
    uint32_t size;
    uint32_t reserved;
    void *context;
    /* Starts an instance. Reaching any of `goals`, which are valid during this call, costs 0. */
    pdstar_status (*create)(void *context, const pdstar_graph *graph, const pdstar_state *goals,
                            uint32_t goal_count, void **instance);
    void (*destroy)(void *instance);
    pdstar_status (*answer)(void *instance, pdstar_query *query);
    /* Optional: the arcs out of these states have changed. Without it the instance is made anew. */
    pdstar_status (*update)(void *instance, const pdstar_state *states, uint32_t count);
    /* Optional: the bytes that the instance holds, which count against the planner's search_memory. */
    uint64_t (*memory)(const void *instance);
} pdstar_search;

/* D* Lite, the default: after a change it repairs what the change touched. The table is static. */
PDSTAR_API const pdstar_search *pdstar_search_dstar_lite(void);

/* A*, run backwards from the goal, and afresh after a change. The table is static. */
PDSTAR_API const pdstar_search *pdstar_search_astar(void);

/* How many states there are; 0 for NULL. */
PDSTAR_API uint32_t pdstar_graph_state_count(const pdstar_graph *graph);

/* Writes up to `capacity` of the arcs out of a state, and returns how many there are: at most
 * PDSTAR_MAX_DEGREE, and 0 for a bad argument. */
PDSTAR_API uint32_t pdstar_graph_successors(const pdstar_graph *graph, pdstar_state state, pdstar_arc *arcs,
                                            uint32_t capacity);

/* The same for the arcs into a state; each names the state that it comes from. */
PDSTAR_API uint32_t pdstar_graph_predecessors(const pdstar_graph *graph, pdstar_state state, pdstar_arc *arcs,
                                              uint32_t capacity);

/* A consistent heuristic: never more than the cost from one state to the other, through any update.
 * It is 0 for a bad argument. */
PDSTAR_API pdstar_cost pdstar_graph_lower_bound(const pdstar_graph *graph, pdstar_state from,
                                                pdstar_state to);

#ifdef __cplusplus
}
#endif

#endif
