#include "search/flood.h"

#include "base/lock.h"

#include <stdlib.h>

enum {
    ROW = 1 << 16, /* from a spot to the one below */
    WINDOW = 256,  /* how many keys one run works through */
    BUCKETS = WINDOW + 2 * PDS_MAX_PACKED_COST + 1,
    MARGIN_STEPS = 6, /* a robot looks around itself, and one longer run is cheaper than several */
    DEAREST = PDS_WIDE_MARK - BUCKETS - 1
};

/* Bucket k holds the spots whose key, cost plus lower bound, is k above the run's first. */
typedef struct pds_buckets {
    struct pds_buckets *next;
    pds_account account;
    pds_list wave; /* of pds_fringe: the states being expanded */
    pds_list spots[BUCKETS];
} pds_buckets;

/* One run through the window. */
typedef struct run {
    pds_flood *flood;
    pds_buckets *buckets;
    int32_t x, y;  /* of the state that is asked for */
    uint32_t unit; /* the lower bound of one step */
    uint32_t first_key;
    uint32_t bucket_count; /* that can fill in this run */
} run;

static pds_buckets *borrow_buckets(const pdstar_graph *graph)
{
    pds_lock(&graph->spares->locked);
    pds_buckets *buckets = graph->spares->first;
    if (buckets)
        graph->spares->first = buckets->next;
    pds_unlock(&graph->spares->locked);
    if (buckets)
        return buckets;
    pds_account account = {.pool = graph->pool};
    buckets = pds_take(&account, sizeof *buckets);
    if (buckets)
        *buckets = (pds_buckets){.account = account};
    return buckets;
}

static void return_buckets(pds_flood_spares *spares, pds_buckets *buckets)
{
    pds_lock(&spares->locked);
    buckets->next = spares->first;
    spares->first = buckets;
    pds_unlock(&spares->locked);
}

static void free_buckets(pds_buckets *buckets)
{
    pds_account account = buckets->account;
    pds_list_free(&buckets->wave, &account, sizeof(pds_fringe));
    for (uint32_t i = 0; i < BUCKETS; i++)
        pds_list_free(&buckets->spots[i], &account, sizeof(uint32_t));
    pds_give(&account, buckets, sizeof *buckets);
}

void pds_flood_spares_free(pds_flood_spares *spares)
{
    while (spares->first) {
        pds_buckets *buckets = spares->first;
        spares->first = buckets->next;
        free_buckets(buckets);
    }
}

static inline uint32_t slot_of_spot(uint32_t tiles_per_row, uint32_t spot)
{
    return pds_slot_at(tiles_per_row, spot % ROW, spot / ROW);
}

static inline uint32_t bound_from(const run *now, uint32_t spot, uint32_t heading_bits)
{
    int32_t x = (int32_t)(spot % ROW >> heading_bits), y = (int32_t)(spot / ROW);
    return now->unit * (uint32_t)(abs(x - now->x) + abs(y - now->y));
}

/* Pushes without a branch on `wanted`, which no predictor could guess. */
static inline bool push(pds_buckets *buckets, pds_list *bucket, uint32_t spot, bool wanted)
{
    if (bucket->count == bucket->capacity &&
        !pds_list_grow(bucket, &buckets->account, bucket->count + 1, sizeof spot))
        return false;
    ((uint32_t *)bucket->items)[bucket->count] = spot;
    bucket->count += wanted;
    return true;
}

/* Moves the fringe states with the lowest keys into the buckets. */
static pds_flood_result load(run *now)
{
    pds_list *fringe = now->flood->fringe;
    pds_fringe *entries = fringe->items;
    uint32_t heading_bits = now->flood->graph->heading_bits, kept = 0;
    now->first_key = UINT32_MAX;
    for (uint32_t i = 0; i < fringe->count; i++) {
        uint32_t key = entries[i].cost + bound_from(now, entries[i].spot, heading_bits);
        now->first_key = PDS_MIN(now->first_key, key);
    }
    if (now->first_key > DEAREST)
        return PDS_FLOOD_TOO_DEAR;
    for (uint32_t i = 0; i < fringe->count; i++) {
        uint32_t key = entries[i].cost + bound_from(now, entries[i].spot, heading_bits) - now->first_key;
        if (key >= WINDOW)
            entries[kept++] = entries[i];
        else if (!push(now->buckets, &now->buckets->spots[key], entries[i].spot, true))
            return PDS_FLOOD_NO_MEMORY;
    }
    fringe->count = kept;
    return PDS_FLOOD_DONE;
}

/* Moves what is left in the buckets back to the fringe. */
static bool unload(const run *now)
{
    pds_flood *flood = now->flood;
    const pdstar_graph *graph = flood->graph;
    for (uint32_t key = 0; key < now->bucket_count; key++) {
        pds_list *bucket = &now->buckets->spots[key];
        if (!bucket->count)
            continue;
        if (!pds_list_room(flood->fringe, flood->account, bucket->count, sizeof(pds_fringe)))
            return false;
        pds_fringe *entries = flood->fringe->items;
        uint32_t count = flood->fringe->count;
        for (uint32_t i = 0; i < bucket->count; i++) {
            uint32_t spot = ((const uint32_t *)bucket->items)[i];
            entries[count] =
                (pds_fringe){spot, now->first_key + key - bound_from(now, spot, graph->heading_bits)};
            count +=
                !*pds_costs_entry(&flood->costs->narrow, slot_of_spot(graph->tiling.tiles_per_row, spot));
        }
        flood->fringe->count = count;
        bucket->count = 0;
    }
    return true;
}

/* Takes the last `count` spots of a bucket, and makes a wave of those that were not settled before. */
static PDS_ALWAYS_INLINE bool settle(const run *now, uint32_t key, uint32_t count, uint32_t heading_bits)
{
    pds_flood *flood = now->flood;
    pds_list *bucket = &now->buckets->spots[key], *wave = &now->buckets->wave;
    wave->count = 0;
    if (!pds_list_room(wave, &now->buckets->account, count, sizeof(pds_fringe)))
        return false;
    bucket->count -= count;
    const uint32_t *spots = (const uint32_t *)bucket->items + bucket->count;
    pds_fringe *settled = wave->items;
    const run here = *now;
    pds_costs_view view = flood->costs->narrow;
    uint32_t tiles_per_row = flood->graph->tiling.tiles_per_row, fresh = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t spot = spots[i], slot = slot_of_spot(tiles_per_row, spot);
        uint32_t tile = slot / PDS_TILE_STATES - view.first_tile;
        uint16_t *entry;
        if (tile < view.tile_count && view.tiles[tile] != pds_blank_tile) {
            entry = view.tiles[tile] + slot % PDS_TILE_STATES;
        } else {
            entry = pds_costs_make_entry(flood->costs, flood->account, slot);
            if (!entry)
                return false;
            view = flood->costs->narrow;
        }
        uint32_t old = *entry, cost = here.first_key + key - bound_from(&here, spot, heading_bits);
        *entry = (uint16_t)(old + (cost + 1) * !old);
        settled[fresh] = (pds_fringe){spot, cost};
        fresh += !old;
    }
    wave->count = fresh;
    return true;
}

/* Puts the predecessors of a wave into their buckets. */
static PDS_ALWAYS_INLINE bool spread(const run *now, uint32_t key, uint32_t heading_bits)
{
    const pdstar_graph *graph = now->flood->graph;
    pds_buckets *buckets = now->buckets;
    pds_list *here = &buckets->spots[key];
    const pds_fringe *wave = buckets->wave.items;
    const pds_packed *all_entries = graph->entries;
    const int32_t unit = (int32_t)now->unit, to_x = now->x, to_y = now->y;
    const uint32_t width = graph->world->grid.width, turn = graph->lanes.turn, cell = 1U << heading_bits;
    const uint32_t backward[PDS_HEADINGS] = {-cell, -(uint32_t)ROW, cell, ROW};
    bool pushed = true;
    for (uint32_t i = 0, count = buckets->wave.count; i < count; i++) {
        uint32_t spot = wave[i].spot;
        int32_t x = (int32_t)(spot % ROW >> heading_bits), y = (int32_t)(spot / ROW);
        pds_packed entries = all_entries[(uint32_t)y * width + (uint32_t)x];
        const bool nearer[PDS_HEADINGS] = {x > to_x, y > to_y, x < to_x, y < to_y};
        uint32_t first_way = heading_bits ? spot % PDS_HEADINGS : 0;
        for (uint32_t n = 0; n < (heading_bits ? 1 : PDS_HEADINGS); n++) {
            uint32_t way = first_way + n;
            int32_t cost = entries.costs[way], rise = cost + unit - 2 * unit * nearer[way];
            pushed &= push(buckets, here + PDS_MAX(rise, 0), spot + backward[way], cost != 0);
        }
        if (heading_bits) {
            pushed &= push(buckets, here + turn, spot - first_way + (spot + 1) % PDS_HEADINGS, true);
            pushed &= push(buckets, here + turn, spot - first_way + (spot + 3) % PDS_HEADINGS, true);
        }
    }
    return pushed;
}

static PDS_ALWAYS_INLINE bool empty_bucket(const run *now, uint32_t key, uint32_t heading_bits)
{
    const pds_list *bucket = &now->buckets->spots[key];
    while (bucket->count && now->flood->budget) {
        uint32_t count = (uint32_t)PDS_MIN(bucket->count, now->flood->budget);
        if (!settle(now, key, count, heading_bits) || !spread(now, key, heading_bits))
            return false;
        now->flood->budget -= now->buckets->wave.count;
    }
    return true;
}

static bool is_settled(const pds_flood *flood, uint32_t slot)
{
    return *pds_costs_entry(&flood->costs->narrow, slot) != 0;
}

static pds_flood_result run_window(run *now, uint32_t slot)
{
    pds_flood *flood = now->flood;
    pds_flood_result result = load(now);
    if (result != PDS_FLOOD_DONE)
        return result;
    for (uint32_t key = 0, end = WINDOW; key < end && flood->budget; key++) {
        if (!now->buckets->spots[key].count)
            continue;
        if (!(flood->graph->heading_bits ? empty_bucket(now, key, 2) : empty_bucket(now, key, 0)))
            return PDS_FLOOD_NO_MEMORY;
        if (is_settled(flood, slot))
            end = PDS_MIN(end, key + MARGIN_STEPS * now->unit + 1);
    }
    return unload(now) ? PDS_FLOOD_DONE : PDS_FLOOD_NO_MEMORY;
}

pds_flood_result pds_flood_to(pds_flood *flood, pdstar_state state)
{
    const pdstar_graph *graph = flood->graph;
    pdstar_point point = pds_world_point(graph->world, pds_node_of(graph, state));
    run now = {.flood = flood,
               .buckets = borrow_buckets(graph),
               .x = point.x,
               .y = point.y,
               .unit = graph->lanes.least,
               .bucket_count =
                   WINDOW + PDS_MAX(graph->dearest_packed + graph->lanes.least, graph->lanes.turn)};
    if (!now.buckets)
        return PDS_FLOOD_NO_MEMORY;
    uint32_t slot = pds_slot_of(&graph->tiling, state);
    pds_flood_result result = PDS_FLOOD_DONE;
    while (result == PDS_FLOOD_DONE && !is_settled(flood, slot) && flood->fringe->count && flood->budget)
        result = run_window(&now, slot);
    if (result == PDS_FLOOD_NO_MEMORY)
        free_buckets(now.buckets);
    else
        return_buckets(graph->spares, now.buckets);
    return result;
}

bool pds_flood_borders_on(const pdstar_graph *graph, const pds_costs *costs, pdstar_state state)
{
    uint32_t cell = 1U << graph->heading_bits, row = graph->tiling.by_row.value;
    uint32_t turned = state - state % cell;
    const pdstar_state around[] = {state,
                                   state + cell,
                                   state - cell,
                                   state + row,
                                   state - row,
                                   turned + (state + 1) % cell,
                                   turned + (state + 3) % cell};
    for (uint32_t i = 0; i < (graph->heading_bits ? 7U : 5U); i++)
        if (around[i] < graph->state_count &&
            *pds_costs_entry(&costs->narrow, pds_slot_of(&graph->tiling, around[i])))
            return true;
    return false;
}
