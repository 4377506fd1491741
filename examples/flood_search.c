/* Bellman-Ford with a queue: slower than D* Lite, but exact, and that is all the planner asks. */
#include "flood_search.h"

#include <stdbool.h>
#include <stdlib.h>

typedef struct label {
    pdstar_cost cost;  /* of the cheapest way to the goal so far */
    pdstar_state next; /* in the queue */
    bool queued;
} label;

typedef struct flood {
    const pdstar_graph *graph;
    pdstar_state first, last; /* the queue of states whose predecessors have yet to learn their cost */
    label labels[];
} flood;

static void offer_cost(flood *search, pdstar_state state, pdstar_cost cost)
{
    label *known = &search->labels[state];
    if (cost >= known->cost)
        return;
    known->cost = cost;
    if (known->queued)
        return;
    known->queued = true;
    known->next = PDSTAR_NO_STATE;
    if (search->first == PDSTAR_NO_STATE)
        search->first = state;
    else
        search->labels[search->last].next = state;
    search->last = state;
}

static void expand_first(flood *search)
{
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    uint32_t count = pdstar_graph_predecessors(search->graph, search->first, arcs, PDSTAR_MAX_DEGREE);
    label *expanded = &search->labels[search->first];
    search->first = expanded->next;
    expanded->queued = false;
    for (uint32_t i = 0; i < count; i++)
        offer_cost(search, arcs[i].state, expanded->cost + arcs[i].cost);
}

static uint64_t bytes_for(const pdstar_graph *graph)
{
    return sizeof(flood) + (uint64_t)pdstar_graph_state_count(graph) * sizeof(label);
}

static pdstar_status create(void *context, const pdstar_graph *graph, const pdstar_state *goals,
                            uint32_t goal_count, void **instance)
{
    (void)context;
    uint64_t bytes = bytes_for(graph);
    flood *search = bytes == (size_t)bytes ? calloc(1, (size_t)bytes) : NULL;
    if (!search)
        return PDSTAR_OUT_OF_MEMORY;
    search->graph = graph;
    search->first = PDSTAR_NO_STATE;
    for (pdstar_state state = pdstar_graph_state_count(graph); state-- > 0;)
        search->labels[state].cost = PDSTAR_UNREACHABLE;
    for (uint32_t i = 0; i < goal_count; i++)
        offer_cost(search, goals[i], 0);
    *instance = search;
    return PDSTAR_OK;
}

static pdstar_status answer(void *instance, pdstar_query *query)
{
    flood *search = instance;
    for (query->expansions = 0; search->first != PDSTAR_NO_STATE && query->expansions < query->budget;
         query->expansions++)
        expand_first(search);
    /* No cost is final until the queue is empty. */
    bool finished = search->first == PDSTAR_NO_STATE;
    for (uint32_t i = 0; i < query->count; i++)
        query->costs[i] = finished ? search->labels[query->states[i]].cost : PDSTAR_COST_PENDING;
    return PDSTAR_OK;
}

static uint64_t memory(const void *instance)
{
    const flood *search = instance;
    return bytes_for(search->graph);
}

/* With no `update`, the planner makes a new instance when the graph changes. */
const pdstar_search flood_search = {
    .size = sizeof flood_search, .create = create, .destroy = free, .answer = answer, .memory = memory};
