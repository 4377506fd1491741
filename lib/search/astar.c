/* A*, run backwards from the goal. It resumes toward each state that is asked for (Silver's reverse resumable
 * A*, 2005), and has no repair: after a change the planner makes it anew. */
#include "base/heap.h"
#include "search/graph.h"

typedef struct astar {
    const pdstar_graph *graph;
    pds_account account;
    pds_costs closed;
    pds_list open;
    pdstar_state target; /* that the keys aim at */
} astar;

static pdstar_cost cost_of(const astar *search, pdstar_state state)
{
    return pds_costs_get(&search->closed, pds_address_of(&search->graph->tiling, state));
}

static pds_heap_entry entry_for(const astar *search, pdstar_state state, pdstar_cost cost)
{
    pdstar_cost ahead = pds_graph_lower_bound(search->graph, search->target, state);
    return (pds_heap_entry){.key = cost + ahead, .value = cost, .state = state};
}

static void aim_at(astar *search, pdstar_state target)
{
    search->target = target;
    pds_heap_entry *entries = search->open.items;
    for (uint32_t i = 0; i < search->open.count; i++)
        entries[i] = entry_for(search, entries[i].state, entries[i].value);
    pds_heap_reorder(&search->open);
}

static bool expand_top(astar *search, uint64_t *budget)
{
    pds_heap_entry top = pds_heap_pop(&search->open);
    if (cost_of(search, top.state) != PDSTAR_UNREACHABLE)
        return true;
    --*budget;
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    uint32_t count = pds_graph_predecessors(search->graph, top.state, arcs);
    if (!pds_heap_room(&search->open, &search->account, count) ||
        !pds_costs_set(&search->closed, &search->account, pds_address_of(&search->graph->tiling, top.state),
                       top.value))
        return false;
    for (uint32_t i = 0; i < count; i++)
        if (cost_of(search, arcs[i].state) == PDSTAR_UNREACHABLE)
            pds_heap_push(&search->open, entry_for(search, arcs[i].state, top.value + arcs[i].cost));
    return true;
}

static bool is_unanswered(const astar *search, pdstar_state state)
{
    return search->open.count && cost_of(search, state) == PDSTAR_UNREACHABLE;
}

static pdstar_status answer(void *instance, pdstar_query *query)
{
    astar *search = instance;
    uint64_t budget = query->budget;
    for (uint32_t i = 0; i < query->count; i++) {
        pdstar_state state = query->states[i];
        if (budget && is_unanswered(search, state))
            aim_at(search, state);
        while (budget && is_unanswered(search, state))
            if (!expand_top(search, &budget))
                return PDSTAR_OUT_OF_MEMORY;
        query->costs[i] = is_unanswered(search, state) ? PDSTAR_COST_PENDING : cost_of(search, state);
    }
    query->expansions = query->budget - budget;
    return PDSTAR_OK;
}

static void destroy(void *instance)
{
    astar *search = instance;
    pds_account account = search->account;
    pds_costs_free(&search->closed, &account);
    pds_list_free(&search->open, &account, sizeof(pds_heap_entry));
    pds_give(&account, search, sizeof *search);
}

static pdstar_status create(void *context, const pdstar_graph *graph, const pdstar_state *goals,
                            uint32_t goal_count, void **instance)
{
    (void)context;
    pds_account account = {.pool = graph->pool};
    astar *search = pds_take(&account, sizeof *search);
    if (!search)
        return PDSTAR_OUT_OF_MEMORY;
    *search = (astar){.graph = graph, .account = account};
    if (!pds_heap_room(&search->open, &search->account, goal_count)) {
        destroy(search);
        return PDSTAR_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < goal_count; i++)
        pds_heap_push(&search->open, entry_for(search, goals[i], 0));
    *instance = search;
    return PDSTAR_OK;
}

static uint64_t memory(const void *instance)
{
    return ((const astar *)instance)->account.bytes;
}

const pdstar_search *pdstar_search_astar(void)
{
    static const pdstar_search table = {
        .size = sizeof table, .create = create, .destroy = destroy, .answer = answer, .memory = memory};
    return &table;
}
