/* D* Lite (Koenig and Likhachev, 2002), Algorithm 1 of the PD* paper.
 *
 * Only g is stored. A state's rhs is worked out from its successors when it is needed, and the queue is never
 * searched: it holds, for each inconsistent state, some entry whose key is no higher than the true one, and
 * entries are checked as they come off. */
#include "search/dstar_lite.h"

#include "base/heap.h"
#include "search/flood.h"

enum {
    UNTIDY_ENTRIES = 1024
};

typedef struct dstar_lite {
    const pdstar_graph *graph;
    pds_account account;
    pds_costs g;
    pds_list fringe; /* the queue during the flood */
    pds_list queue;
    uint32_t tidy_count; /* the queue's length when it was last tidied */
    pdstar_state goals[PDS_HEADINGS];
    uint32_t goal_count;
    pdstar_state start; /* that the keys aim at, or PDSTAR_NO_STATE */
    pdstar_cost km;
    bool floods;
    bool is_disturbed; /* some g may be out of date */
} dstar_lite;

static pdstar_cost g_of(const dstar_lite *search, pdstar_state state)
{
    return pds_costs_get(&search->g, pds_slot_of(&search->graph->tiling, state));
}

static pdstar_cost rhs_of(const dstar_lite *search, pdstar_state state)
{
    for (uint32_t i = 0; i < search->goal_count; i++)
        if (search->goals[i] == state)
            return 0;
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    pdstar_cost rhs = PDSTAR_UNREACHABLE;
    for (uint32_t i = pds_graph_successors(search->graph, state, arcs); i-- > 0;) {
        pdstar_cost g = g_of(search, arcs[i].state);
        if (g != PDSTAR_UNREACHABLE)
            rhs = PDS_MIN(rhs, arcs[i].cost + g);
    }
    return rhs;
}

/* CalculateKey, for a state whose min(g, rhs) is `value`. */
static pds_heap_entry entry_for(const dstar_lite *search, pdstar_state state, pdstar_cost value)
{
    pdstar_cost ahead =
        search->start == PDSTAR_NO_STATE ? 0 : pds_graph_lower_bound(search->graph, search->start, state);
    return (pds_heap_entry){.key = value + ahead + search->km, .value = value, .state = state};
}

static void enqueue(dstar_lite *search, pdstar_state state, pdstar_cost value)
{
    pds_heap_push(&search->queue, entry_for(search, state, value));
}

/* A robot that moves on only raises km, by one unit more for the rounding of the bound. The keys are worked
 * out again when the search becomes shared, or no longer is, and long before km could overflow. */
static void move_start(dstar_lite *search, pdstar_state start)
{
    if (start == search->start)
        return;
    bool keeps_keys = start != PDSTAR_NO_STATE && search->start != PDSTAR_NO_STATE && search->km >> 56 == 0;
    search->km = keeps_keys ? search->km + pds_graph_lower_bound(search->graph, search->start, start) +
                                  search->graph->lanes.least
                            : 0;
    search->start = start;
    if (keeps_keys)
        return;
    pds_heap_entry *entries = search->queue.items;
    for (uint32_t i = 0; i < search->queue.count; i++)
        entries[i] = entry_for(search, entries[i].state, entries[i].value);
    pds_heap_reorder(&search->queue);
}

/* One round of ComputeShortestPath. */
static bool expand_top(dstar_lite *search, uint64_t *budget)
{
    if (!pds_heap_room(&search->queue, &search->account, search->graph->world->most_degree + 1))
        return false;
    pds_heap_entry old = pds_heap_pop(&search->queue);
    pdstar_state state = old.state;
    pdstar_cost g = g_of(search, state);
    if (g != PDSTAR_UNREACHABLE && !search->is_disturbed)
        return true;
    pdstar_cost rhs = rhs_of(search, state);
    if (g == rhs)
        return true;
    pds_heap_entry now = entry_for(search, state, PDS_MIN(g, rhs));
    if (pds_heap_before(&old, &now)) {
        pds_heap_push(&search->queue, now);
        return true;
    }

    --*budget;
    bool lowers = g > rhs;
    if (!pds_costs_set(&search->g, &search->account, pds_slot_of(&search->graph->tiling, state),
                       lowers ? rhs : PDSTAR_UNREACHABLE))
        return false;
    if (!lowers && rhs != PDSTAR_UNREACHABLE)
        enqueue(search, state, rhs);
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    for (uint32_t i = pds_graph_predecessors(search->graph, state, arcs); i-- > 0;) {
        pdstar_cost through = now.value + arcs[i].cost, theirs = g_of(search, arcs[i].state);
        if (lowers ? through < theirs : through == theirs)
            enqueue(search, arcs[i].state, through);
    }
    return true;
}

static bool is_exact(const dstar_lite *search, pdstar_state state, pdstar_cost g)
{
    if (search->floods)
        return g != PDSTAR_UNREACHABLE || !search->fringe.count;
    if (!search->queue.count || g == PDSTAR_UNREACHABLE)
        return !search->queue.count;
    if (!search->is_disturbed)
        return true;
    pds_heap_entry entry = entry_for(search, state, g);
    return pds_heap_before(&entry, pds_heap_top(&search->queue));
}

static bool end_flood(dstar_lite *search)
{
    if (!pds_heap_room(&search->queue, &search->account, search->fringe.count))
        return false;
    const pds_fringe *fringe = search->fringe.items;
    for (uint32_t i = 0; i < search->fringe.count; i++)
        enqueue(search, pds_state_at(search->graph, fringe[i].spot), fringe[i].cost);
    pds_list_free(&search->fringe, &search->account, sizeof *fringe);
    search->tidy_count = search->queue.count;
    search->floods = false;
    return true;
}

static bool flood_to(dstar_lite *search, pdstar_state state, uint64_t *budget)
{
    const pdstar_graph *graph = search->graph;
    /* A flood would turn on a blocked goal, where the graph has no arcs. */
    if (!graph->entries ||
        !pds_world_is_open(graph->world, &graph->access, pds_node_of(graph, search->goals[0])))
        return end_flood(search);
    pds_flood flood = {graph, &search->g, &search->account, &search->fringe, *budget};
    pds_flood_result result = pds_flood_to(&flood, state);
    *budget = flood.budget;
    return result == PDS_FLOOD_TOO_DEAR ? end_flood(search) : result == PDS_FLOOD_DONE;
}

static pdstar_status answer(void *instance, pdstar_query *query)
{
    dstar_lite *search = instance;
    uint64_t budget = query->budget;
    for (uint32_t i = 0; i < query->count; i++) {
        pdstar_state state = query->states[i];
        while (budget && !is_exact(search, state, g_of(search, state))) {
            move_start(search, query->focus);
            bool worked = search->floods
                              ? flood_to(search, state, &budget)
                              : is_exact(search, state, g_of(search, state)) || expand_top(search, &budget);
            if (!worked)
                return PDSTAR_OUT_OF_MEMORY;
        }
        pdstar_cost g = g_of(search, state);
        query->costs[i] = is_exact(search, state, g) ? g : PDSTAR_COST_PENDING;
    }
    query->expansions = query->budget - budget;
    return PDSTAR_OK;
}

/* Changes that no robot comes near would pile up in the queue: keep one entry for each inconsistent state. */
static bool tidy_queue(dstar_lite *search)
{
    pds_heap_entry *entries = search->queue.items;
    pds_costs seen = {0};
    uint32_t kept = 0;
    bool has_memory = true;
    for (uint32_t i = 0; i < search->queue.count && has_memory; i++) {
        pdstar_state state = entries[i].state;
        uint32_t slot = pds_slot_of(&search->graph->tiling, state);
        if (pds_costs_get(&seen, slot) == 0)
            continue;
        has_memory = pds_costs_set(&seen, &search->account, slot, 0);
        pdstar_cost g = g_of(search, state), rhs = rhs_of(search, state);
        if (g != rhs)
            entries[kept++] = entry_for(search, state, PDS_MIN(g, rhs));
    }
    pds_costs_free(&seen, &search->account);
    search->tidy_count = search->queue.count = kept;
    pds_heap_reorder(&search->queue);
    return has_memory;
}

/* UpdateVertex for each state. The repair itself waits until a cost is asked for. */
static pdstar_status update(void *instance, const pdstar_state *states, uint32_t count)
{
    dstar_lite *search = instance;
    for (uint32_t i = 0; i < count; i++) {
        if (search->floods && !pds_flood_borders_on(search->graph, &search->g, states[i]))
            continue;
        if ((search->floods && !end_flood(search)) || !pds_heap_room(&search->queue, &search->account, 1))
            return PDSTAR_OUT_OF_MEMORY;
        pdstar_cost g = g_of(search, states[i]), rhs = rhs_of(search, states[i]);
        if (g != rhs) {
            enqueue(search, states[i], PDS_MIN(g, rhs));
            search->is_disturbed = true;
        }
    }
    bool is_untidy = search->queue.count > 2 * search->tidy_count + UNTIDY_ENTRIES;
    return is_untidy && !tidy_queue(search) ? PDSTAR_OUT_OF_MEMORY : PDSTAR_OK;
}

static void destroy(void *instance)
{
    dstar_lite *search = instance;
    pds_account account = search->account;
    pds_costs_free(&search->g, &account);
    pds_list_free(&search->fringe, &account, sizeof(pds_fringe));
    pds_list_free(&search->queue, &account, sizeof(pds_heap_entry));
    pds_give(&account, search, sizeof *search);
}

static pdstar_status create(void *context, const pdstar_graph *graph, const pdstar_state *goals,
                            uint32_t goal_count, void **instance)
{
    (void)context;
    if (goal_count > PDS_HEADINGS)
        return PDSTAR_INVALID_ARGUMENT;
    pds_account account = {.pool = graph->pool};
    dstar_lite *search = pds_take(&account, sizeof *search);
    if (!search)
        return PDSTAR_OUT_OF_MEMORY;
    *search = (dstar_lite){.graph = graph,
                           .account = account,
                           .goal_count = goal_count,
                           .start = PDSTAR_NO_STATE,
                           .floods = graph->entries != NULL};
    if (!(search->floods ? pds_list_room(&search->fringe, &search->account, goal_count, sizeof(pds_fringe))
                         : pds_heap_room(&search->queue, &search->account, goal_count))) {
        destroy(search);
        return PDSTAR_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < goal_count; i++) {
        search->goals[i] = goals[i];
        if (search->floods)
            ((pds_fringe *)search->fringe.items)[search->fringe.count++] =
                (pds_fringe){pds_spot_of(graph, goals[i]), 0};
        else
            enqueue(search, goals[i], 0);
    }
    *instance = search;
    return PDSTAR_OK;
}

static uint64_t memory(const void *instance)
{
    return ((const dstar_lite *)instance)->account.bytes;
}

const pds_costs_view *pds_dstar_lite_exact_costs(const void *instance)
{
    const dstar_lite *search = instance;
    return search->is_disturbed ? NULL : &search->g.narrow;
}

const pdstar_search *pdstar_search_dstar_lite(void)
{
    static const pdstar_search table = {.size = sizeof table,
                                        .create = create,
                                        .destroy = destroy,
                                        .answer = answer,
                                        .update = update,
                                        .memory = memory};
    return &table;
}
