/* D* Lite (Koenig and Likhachev, 2002), Algorithm 1 of the PD* paper.
 *
 * Only g is stored. A state's rhs is worked out from its successors when it is needed, and the queue is never
 * searched: it holds, for each inconsistent state, some entry whose key is no higher than the true one, and
 * entries are checked as they come off. */
#include "search/dstar_lite.h"

#include "base/heap.h"
#include "search/flood.h"

enum {
    UNTIDY_ENTRIES = 64,
    BATCH = 64,
    FETCHED_ENTRIES = 32,
    WHOLE_BLOCK = 1 /* tags an entry that stands for a block of the flood's fringe */
};

typedef struct dstar_lite {
    const pdstar_graph *graph;
    pds_account account;
    pds_costs g;
    pds_flood flood;
    pds_list queue;
    uint32_t tidy_count; /* the queue's length when it was last tidied */
    pdstar_state goals[PDS_HEADINGS];
    uint32_t goal_count;
    pdstar_state start; /* that the keys aim at, or PDSTAR_NO_STATE */
    pdstar_cost km;
    bool floods, spreads;
    bool is_disturbed; /* some g may be out of date */
} dstar_lite;

static pdstar_cost g_of(const dstar_lite *search, pdstar_state state)
{
    return pds_costs_get(&search->g, pds_address_of(&search->graph->tiling, state));
}

/* An arc, with the g of the state at its other end. */
typedef struct neighbour {
    pdstar_cost cost, g;
    pdstar_state state;
} neighbour;

/* Reads past walls as well, which is cheaper than a branch that no predictor could guess. */
static PDS_ALWAYS_INLINE uint32_t packed_neighbours(const dstar_lite *search, pdstar_state state, bool inward,
                                                    neighbour *found)
{
    const pdstar_graph *graph = search->graph;
    pdstar_node node = pds_node_of(graph, state);
    if (!pds_graph_is_open(graph, node))
        return 0;
    pds_packed ways = (inward ? graph->entries : graph->exits)[node];
    uint32_t length = graph->tiling.by_row.value, tiles = graph->tiling.tiles_per_row;
    uint32_t row = pds_divide(state, &graph->tiling.by_row), column = state - row * length;
    uint32_t sign = inward ? UINT32_MAX : 1, count = 0;
    const uint32_t down[PDS_HEADINGS] = {0, sign, 0, -sign}, right[PDS_HEADINGS] = {sign, 0, -sign, 0};
    if (!graph->heading_bits) {
        for (uint32_t way = 0; way < PDS_HEADINGS; way++) {
            uint32_t address = pds_address_at(tiles, column + right[way], row + down[way]);
            found[count] = (neighbour){ways.costs[way], pds_costs_get(&search->g, address),
                                       state + right[way] + down[way] * length};
            count += ways.costs[way] != 0;
        }
        return count;
    }
    uint32_t way = state % PDS_HEADINGS,
             address = pds_address_at(tiles, column + right[way] * PDS_HEADINGS, row + down[way]);
    for (uint32_t quarters = 1; quarters < PDS_HEADINGS; quarters += 2)
        found[count++] =
            (neighbour){graph->lanes.turn,
                        pds_costs_get(&search->g, pds_turned(pds_address_at(tiles, column, row), quarters)),
                        pds_turned(state, quarters)};
    found[count] = (neighbour){ways.costs[way], pds_costs_get(&search->g, address),
                               state + right[way] * PDS_HEADINGS + down[way] * length};
    return count + (ways.costs[way] != 0);
}

/* The successors of a state, or with `inward` its predecessors. */
static PDS_ALWAYS_INLINE uint32_t neighbours_of(const dstar_lite *search, pdstar_state state, bool inward,
                                                neighbour *found)
{
    if (search->graph->exits)
        return packed_neighbours(search, state, inward, found);
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    uint32_t count = (inward ? pds_graph_predecessors : pds_graph_successors)(search->graph, state, arcs);
    for (uint32_t i = 0; i < count; i++)
        found[i] = (neighbour){arcs[i].cost, g_of(search, arcs[i].state), arcs[i].state};
    return count;
}

static pdstar_cost rhs_of(const dstar_lite *search, pdstar_state state)
{
    for (uint32_t i = 0; i < search->goal_count; i++)
        if (search->goals[i] == state)
            return 0;
    neighbour ahead[PDSTAR_MAX_DEGREE];
    pdstar_cost rhs = PDSTAR_UNREACHABLE;
    for (uint32_t i = neighbours_of(search, state, false, ahead); i-- > 0;) {
        /* A sum with PDSTAR_UNREACHABLE wraps round. */
        pdstar_cost through = PDS_MAX(ahead[i].cost + ahead[i].g, ahead[i].g);
        rhs = PDS_MIN(rhs, through);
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

static pds_heap_entry entry_for_block(const dstar_lite *search, uint32_t block, pds_least least)
{
    uint32_t key =
        search->start == PDSTAR_NO_STATE
            ? least.cost
            : pds_flood_least_from(&search->flood, search->graph, (pds_fringe){block, least}, search->start)
                  .key;
    return (pds_heap_entry){.key = key + search->km, .value = least.cost, .state = block, .tag = WHOLE_BLOCK};
}

static void enqueue(dstar_lite *search, pdstar_state state, pdstar_cost value)
{
    pds_heap_push(&search->queue, entry_for(search, state, value));
}

/* The same entry, with a key that aims at the present start. */
static pds_heap_entry aim_again(const dstar_lite *search, pds_heap_entry entry)
{
    return entry.tag == WHOLE_BLOCK
               ? entry_for_block(search, entry.state, (pds_least){0, (uint16_t)entry.value})
               : entry_for(search, entry.state, entry.value);
}

/* A robot that moves on only raises km, by one unit more where the bound is rounded. The keys are worked
 * out again when the search becomes shared, or no longer is, and long before km could overflow. */
static void move_start(dstar_lite *search, pdstar_state start)
{
    if (start == search->start)
        return;
    const pdstar_graph *graph = search->graph;
    bool keeps_keys = start != PDSTAR_NO_STATE && search->start != PDSTAR_NO_STATE && search->km >> 56 == 0;
    uint32_t rounding = pds_graph_has_cells(graph) ? 0 : graph->lanes.least;
    search->km = keeps_keys ? search->km + pds_graph_lower_bound(graph, search->start, start) + rounding : 0;
    search->start = start;
    if (keeps_keys)
        return;
    pds_heap_entry *entries = search->queue.items;
    for (uint32_t i = 0; i < search->queue.count; i++)
        entries[i] = aim_again(search, entries[i]);
    pds_heap_reorder(&search->queue);
}

/* Queues the states that the flood left open in a block. */
static bool enqueue_block(dstar_lite *search, uint32_t block)
{
    const pdstar_graph *graph = search->graph;
    pds_cell corner = pds_block_corner(graph, block);
    uint32_t length = graph->tiling.by_row.value, first = corner.x << graph->heading_bits;
    uint32_t end = PDS_MIN(first + (PDS_BLOCK_SIDE << graph->heading_bits), length);
    for (uint32_t row = corner.y; row < PDS_MIN(corner.y + PDS_BLOCK_SIDE, graph->world->grid.height);
         row++) {
        for (uint32_t column = first; column < end; column++) {
            if (*pds_costs_entry(&search->g.narrow, pds_address_at(graph->tiling.tiles_per_row, column, row)))
                continue;
            pdstar_cost rhs = rhs_of(search, row * length + column);
            if (rhs == PDSTAR_UNREACHABLE)
                continue;
            if (!pds_heap_room(&search->queue, &search->account, 1))
                return false;
            enqueue(search, row * length + column, rhs);
            search->tidy_count++;
        }
    }
    return true;
}

/* One round of ComputeShortestPath. */
static bool expand_top(dstar_lite *search, uint64_t *budget)
{
    if (!pds_heap_room(&search->queue, &search->account, search->graph->world->most_degree + 1))
        return false;
    pds_heap_entry old = pds_heap_pop(&search->queue);
    pds_heap_entry aimed = aim_again(search, old);
    if (aimed.key > old.key) {
        pds_heap_push(&search->queue, aimed);
        return true;
    }
    if (old.tag == WHOLE_BLOCK)
        return enqueue_block(search, old.state);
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
    if (!pds_costs_set(&search->g, &search->account, pds_address_of(&search->graph->tiling, state),
                       lowers ? rhs : PDSTAR_UNREACHABLE))
        return false;
    if (!lowers && rhs != PDSTAR_UNREACHABLE)
        enqueue(search, state, rhs);
    neighbour behind[PDSTAR_MAX_DEGREE];
    for (uint32_t i = neighbours_of(search, state, true, behind); i-- > 0;) {
        pdstar_cost through = now.value + behind[i].cost;
        if (lowers ? through < behind[i].g : through == behind[i].g)
            enqueue(search, behind[i].state, through);
    }
    return true;
}

/* Before any update, and without a start to aim at, ComputeShortestPath is Dijkstra's: a state's first entry
 * to come off has its cost. A plant's many cuts make that worth a loop of its own. */
static bool spread_to(dstar_lite *search, pdstar_state wanted, uint64_t *budget)
{
    const pdstar_graph *graph = search->graph;
    const uint32_t *first = graph->world->roadmap.in.first;
    for (pdstar_state state = PDSTAR_NO_STATE; state != wanted && *budget && search->queue.count;) {
        if (!pds_heap_room(&search->queue, &search->account, graph->world->most_degree))
            return false;
        pds_heap_entry top = pds_heap_pop(&search->queue);
        uint32_t address = pds_address_of(&graph->tiling, state = top.state);
        if (*pds_costs_entry(&search->g.narrow, address))
            continue;
        --*budget;
        if (!pds_costs_set(&search->g, &search->account, address, top.value))
            return false;
        for (const pds_listed_arc *arc = &graph->arcs_in[first[state]];
             arc < &graph->arcs_in[first[state + 1]]; arc++)
            if (arc->cost && !*pds_costs_entry(&search->g.narrow, pds_address_of(&graph->tiling, arc->node)))
                pds_heap_push(&search->queue,
                              (pds_heap_entry){top.value + arc->cost, top.value + arc->cost, arc->node, 0});
    }
    return true;
}

static bool is_exact(const dstar_lite *search, pdstar_state state, pdstar_cost g)
{
    if (search->floods)
        return g != PDSTAR_UNREACHABLE || !search->flood.fringe.count;
    if (!search->queue.count || g == PDSTAR_UNREACHABLE)
        return !search->queue.count;
    if (!search->is_disturbed)
        return true;
    pds_heap_entry entry = entry_for(search, state, g);
    return pds_heap_before(&entry, pds_heap_top(&search->queue));
}

static bool end_flood(dstar_lite *search)
{
    const pds_fringe *fringe = search->flood.fringe.items;
    if (!pds_heap_room(&search->queue, &search->account, search->flood.fringe.count + search->goal_count))
        return false;
    for (uint32_t i = 0; i < search->flood.fringe.count; i++)
        pds_heap_push(&search->queue, entry_for_block(search, fringe[i].block, fringe[i].least));
    for (uint32_t i = 0; i < search->goal_count; i++)
        if (g_of(search, search->goals[i]) != 0)
            enqueue(search, search->goals[i], 0);
    pds_list_free(&search->flood.fringe, &search->account, sizeof *fringe);
    search->tidy_count = search->queue.count;
    search->floods = false;
    return true;
}

static bool flood_to(dstar_lite *search, pdstar_state state, uint64_t *budget)
{
    const pdstar_graph *graph = search->graph;
    /* A flood would turn on a blocked goal, where the graph has no arcs. */
    if (!pds_graph_is_open(graph, pds_node_of(graph, search->goals[0])))
        return end_flood(search);
    pds_flood_task task = {graph,         &search->flood,     &search->g, &search->account,
                           search->goals, search->goal_count, *budget};
    pds_flood_result result = pds_flood_to(&task, state);
    *budget = task.budget;
    return result == PDS_FLOOD_TOO_DEAR ? end_flood(search) : result == PDS_FLOOD_DONE;
}

static bool work_toward(dstar_lite *search, pdstar_state state, pdstar_state focus, uint64_t *budget)
{
    if (search->spreads)
        return spread_to(search, state, budget);
    move_start(search, focus);
    if (search->floods)
        return flood_to(search, state, budget);
    return is_exact(search, state, g_of(search, state)) || expand_top(search, budget);
}

static pdstar_status answer(void *instance, pdstar_query *query)
{
    dstar_lite *search = instance;
    uint64_t budget = query->budget;
    for (uint32_t i = 0; i < query->count; i++) {
        pdstar_state state = query->states[i];
        while (budget && !is_exact(search, state, g_of(search, state))) {
            if (!work_toward(search, state, query->focus, &budget))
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
        if (entries[i].tag == WHOLE_BLOCK) {
            entries[kept++] = entries[i];
            continue;
        }
        pdstar_state state = entries[i].state;
        uint32_t address = pds_address_of(&search->graph->tiling, state);
        if (pds_costs_get(&seen, address) == 0)
            continue;
        has_memory = pds_costs_set(&seen, &search->account, address, 0);
        pdstar_cost g = g_of(search, state), rhs = rhs_of(search, state);
        if (g != rhs)
            entries[kept++] = entry_for(search, state, PDS_MIN(g, rhs));
    }
    pds_costs_free(&seen, &search->account);
    search->tidy_count = search->queue.count = kept;
    pds_heap_reorder(&search->queue);
    return has_memory;
}

/* Whether a state and all its successors lie in a tile without costs. A goal may, but is queued already. */
static bool is_far(const dstar_lite *search, uint32_t address)
{
    uint32_t offset = address % PDS_TILE_STATES, cell = 1U << search->graph->heading_bits;
    uint32_t signs = pds_costs_entry(&search->g.narrow, address - offset) == pds_blank_tile;
    signs += offset / PDS_TILE_SIDE - 1 < PDS_TILE_SIDE - 2;
    signs += offset % PDS_TILE_SIDE - cell < PDS_TILE_SIDE - 2 * cell;
    return signs == 3;
}

/* Picks out the states whose g or rhs may be finite. The search has not been touched for a tick, so this is
 * all cache misses, and it starts them together. */
static uint32_t pick_near(const dstar_lite *search, const pdstar_state *states, uint32_t count,
                          pdstar_state *near)
{
    bool has_cells = pds_graph_has_cells(search->graph);
    const pds_costs_view *view = &search->g.narrow;
    uint32_t addresses[BATCH], near_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        addresses[i] = pds_address_of(&search->graph->tiling, states[i]);
        uint32_t tile = addresses[i] / PDS_TILE_STATES - view->first_tile;
        if (tile < view->tile_count)
            PDS_PREFETCH(&view->tiles[tile]);
    }
    for (uint32_t i = 0; i < PDS_MIN(search->queue.count, FETCHED_ENTRIES); i += 2)
        PDS_PREFETCH(pds_heap_top(&search->queue) + i);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t offset = addresses[i] % PDS_TILE_STATES;
        const uint16_t *tile = pds_costs_entry(view, addresses[i] - offset);
        PDS_PREFETCH(tile + (offset - PDS_TILE_SIDE) % PDS_TILE_STATES);
        PDS_PREFETCH(tile + (offset + PDS_TILE_SIDE) % PDS_TILE_STATES);
        near[near_count] = states[i];
        near_count += !has_cells || !is_far(search, addresses[i]);
    }
    return near_count;
}

/* UpdateVertex. The repair itself waits until a cost is asked for. */
static bool update_state(dstar_lite *search, pdstar_state state)
{
    pdstar_cost g = g_of(search, state), rhs = rhs_of(search, state);
    if (g == rhs)
        return true;
    if ((search->floods && !end_flood(search)) || !pds_heap_room(&search->queue, &search->account, 1))
        return false;
    enqueue(search, state, PDS_MIN(g, rhs));
    search->is_disturbed = true;
    return true;
}

static pdstar_status update(void *instance, const pdstar_state *states, uint32_t count)
{
    dstar_lite *search = instance;
    search->spreads = false;
    for (uint32_t left = count; left > 0; left -= PDS_MIN(left, BATCH)) {
        pdstar_state near[BATCH];
        uint32_t near_count = pick_near(search, states + (count - left), PDS_MIN(left, BATCH), near);
        for (uint32_t i = 0; i < near_count; i++)
            if (!update_state(search, near[i]))
                return PDSTAR_OUT_OF_MEMORY;
    }
    bool is_untidy = search->queue.count > 2 * search->tidy_count + UNTIDY_ENTRIES;
    return is_untidy && !tidy_queue(search) ? PDSTAR_OUT_OF_MEMORY : PDSTAR_OK;
}

static void destroy(void *instance)
{
    dstar_lite *search = instance;
    pds_account account = search->account;
    pds_costs_free(&search->g, &account);
    pds_list_free(&search->flood.fringe, &account, sizeof(pds_fringe));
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
                           .floods = graph->blocks_down != 0,
                           .spreads = graph->arcs_in && !graph->world->bound_scale};
    for (uint32_t i = 0; i < goal_count; i++) {
        search->goals[i] = goals[i];
        if (!(search->floods ? pds_flood_add_goal(&search->flood, &search->account, graph, goals[i])
                             : pds_heap_room(&search->queue, &search->account, 1))) {
            destroy(search);
            return PDSTAR_OUT_OF_MEMORY;
        }
        if (!search->floods)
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
