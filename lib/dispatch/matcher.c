#include "dispatch/matcher.h"

#include "base/memory.h"
#include "resolve/outlook.h"

#define UNPRICED UINT64_MAX

typedef struct pds_flood_label {
    uint64_t price;
    pdstar_state state;
    uint32_t target;
    uint32_t next;                       /* that the target has settled */
    uint32_t first_target, first_seeker; /* ends */
    uint8_t robot_class;
    bool is_settled, is_touched;
    bool is_barren; /* no seeker that is left can get here */
} label;

/* A target or a seeker on a label's state. */
typedef struct pds_end {
    uint64_t price;
    uint32_t index;
    uint32_t next;
} end;

uint64_t pds_price_for(const pds_tick *tick, uint32_t robot_class, pdstar_cost cost)
{
    const pdstar_world *world = tick->world;
    uint64_t steps = PDS_MIN(cost, PDS_HIGHEST_PRICE / PDS_PRICE_OF_TICK) * PDS_PRICE_OF_TICK;
    uint64_t ticks = tick->motion->classes[robot_class].ticks_per_move;
    if (!world->plant) {
        steps /= (uint64_t)world->typical_cost * tick->terrain->lanes.turn;
        ticks *= world->typical_ticks;
    }
    return steps >> 32 && steps > PDS_HIGHEST_PRICE / ticks ? PDS_HIGHEST_PRICE : steps * ticks;
}

pds_seeker pds_robot_as_seeker(const pds_tick *tick, uint32_t slot)
{
    pds_outlook outlook = pds_look_past_steps(tick, slot);
    uint64_t ticks =
        outlook.dwell_left == PDS_FOREVER ? tick->tuning->timetable.hold_ticks : outlook.dwell_left;
    return (pds_seeker){.price = (ticks + pds_ticks_of_steps(tick->execution, slot)) * PDS_PRICE_OF_TICK,
                        .state = outlook.state,
                        .robot_class = tick->roster->robots[slot].robot_class,
                        .item = slot};
}

static bool is_free(const pds_matcher *matcher, uint32_t seeker)
{
    return seeker != PDS_NONE && matcher->seekers[seeker].target == PDS_NONE;
}

static bool has_room(const pds_matcher *matcher, uint32_t target)
{
    return matcher->targets[target].room;
}

static void push(pds_matcher *matcher, pds_list *heap, pds_heap_entry entry)
{
    if (heap->count == heap->capacity) {
        uint32_t capacity = heap->capacity + heap->capacity / 2 + 64;
        if (capacity < heap->capacity ||
            !pds_reserve(matcher->tick->allocator, (void *)&heap->items, capacity, sizeof entry)) {
            matcher->is_out_of_memory = true;
            return;
        }
        heap->capacity = capacity;
    }
    pds_heap_push(heap, entry);
}

/* ---- Labels ---- */

static const pdstar_graph *graph_of(const pds_matcher *matcher, uint32_t robot_class)
{
    return matcher->tick->terrain->graphs[pds_terrain_graph_index(matcher->tick->terrain, robot_class)];
}

static uint64_t price_after(const pds_matcher *matcher, uint32_t robot_class, uint64_t price,
                            pdstar_cost cost)
{
    uint64_t more = pds_price_for(matcher->tick, robot_class, cost);
    return PDS_MIN(price + PDS_MAX(more, 1), PDS_HIGHEST_PRICE);
}

static bool make_room_for_label(pds_matcher *matcher, uint32_t robot_class)
{
    const pdstar_allocator *allocator = matcher->tick->allocator;
    return matcher->label_count < PDS_NONE &&
           PDS_RESERVE(allocator, matcher->labels, matcher->label_count + 1ULL) &&
           PDS_RESERVE(allocator, matcher->touched, matcher->label_count + 1ULL) &&
           pds_map_reserve(&matcher->labels_at[robot_class], allocator,
                           graph_of(matcher, robot_class)->state_count,
                           matcher->label_counts[robot_class] + 1ULL);
}

/* It is valid until the next call. NULL if there is no memory. */
static label *label_for(pds_matcher *matcher, uint32_t robot_class, pdstar_state state)
{
    pds_map *map = &matcher->labels_at[robot_class];
    if (map->values && pds_map_has(map, state))
        return &matcher->labels[pds_map_get(map, state)];
    if (!make_room_for_label(matcher, robot_class)) {
        matcher->is_out_of_memory = true;
        return NULL;
    }
    matcher->label_counts[robot_class]++;
    matcher->labels[matcher->label_count] = (label){.price = UNPRICED,
                                                    .state = state,
                                                    .target = PDS_NONE,
                                                    .first_target = PDS_NONE,
                                                    .first_seeker = PDS_NONE,
                                                    .robot_class = (uint8_t)robot_class};
    pds_map_set(map, state, matcher->label_count);
    return &matcher->labels[matcher->label_count++];
}

static void add_end(pds_matcher *matcher, uint32_t *first, uint32_t index, uint64_t price)
{
    if (matcher->end_count == PDS_NONE ||
        !PDS_RESERVE(matcher->tick->allocator, matcher->ends, matcher->end_count + 1ULL)) {
        matcher->is_out_of_memory = true;
        return;
    }
    matcher->ends[matcher->end_count] = (end){price, index, *first};
    *first = matcher->end_count++;
}

/* ---- The flood ---- */

static bool improve(label *at, uint64_t price, uint32_t target)
{
    if (at->is_settled || at->is_barren || price > at->price || (price == at->price && target >= at->target))
        return false;
    at->price = price;
    at->target = target;
    return true;
}

static void open_label(pds_matcher *matcher, label *at)
{
    uint32_t index = (uint32_t)(at - matcher->labels);
    if (!at->is_touched)
        matcher->touched[matcher->touched_count++] = index;
    at->is_touched = true;
    push(matcher, &matcher->open, (pds_heap_entry){at->price, at->target, index, 0});
}

static void start_target(pds_matcher *matcher, uint32_t index)
{
    const pds_target *target = &matcher->targets[index];
    uint32_t heading_bits = matcher->tick->motion->heading_bits,
             classes = matcher->classes & ~target->barred_classes;
    for (uint32_t robot_class = 0; robot_class < PDSTAR_MAX_CLASSES && classes >> robot_class;
         robot_class++) {
        for (uint32_t heading = 0; classes >> robot_class & 1 && heading >> heading_bits == 0; heading++) {
            label *at = label_for(matcher, robot_class, target->node << heading_bits | heading);
            if (!at || at->is_barren)
                continue;
            add_end(matcher, &at->first_target, index, target->price);
            if (improve(at, target->price, index))
                open_label(matcher, at);
        }
    }
}

/* Gives a label whose target is full to the best of those that are left. */
static void pass_on(pds_matcher *matcher, label *at)
{
    at->is_settled = false;
    at->price = UNPRICED;
    at->target = PDS_NONE;
    for (uint32_t i = at->first_target; i != PDS_NONE; i = matcher->ends[i].next)
        if (has_room(matcher, matcher->ends[i].index))
            improve(at, matcher->ends[i].price, matcher->ends[i].index);
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    for (uint32_t i = pds_graph_successors(graph_of(matcher, at->robot_class), at->state, arcs); i-- > 0;) {
        uint32_t index = pds_map_get(&matcher->labels_at[at->robot_class], arcs[i].state);
        const label *next = index == PDS_NONE ? NULL : &matcher->labels[index];
        if (next && next->is_settled && has_room(matcher, next->target))
            improve(at, price_after(matcher, at->robot_class, next->price, arcs[i].cost), next->target);
    }
    if (at->target != PDS_NONE)
        open_label(matcher, at);
}

static void offer(pds_matcher *matcher, uint32_t seeker, uint32_t target, uint64_t price)
{
    if (is_free(matcher, seeker))
        push(matcher, &matcher->offers, (pds_heap_entry){price, seeker, target, 0});
}

static void spread(pds_matcher *matcher)
{
    pds_heap_entry entry = pds_heap_pop(&matcher->open);
    label *at = &matcher->labels[entry.state];
    if (at->is_settled || at->price != entry.key || at->target != entry.value)
        return;
    if (!has_room(matcher, at->target)) {
        pass_on(matcher, at);
        return;
    }
    matcher->work++;
    at->is_settled = true;
    at->next = matcher->targets[at->target].first_label;
    matcher->targets[at->target].first_label = entry.state;
    label to = *at;
    for (uint32_t i = to.first_seeker; i != PDS_NONE; i = matcher->ends[i].next)
        offer(matcher, matcher->ends[i].index, to.target, to.price + matcher->ends[i].price);
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    for (uint32_t i = pds_graph_predecessors(graph_of(matcher, to.robot_class), to.state, arcs); i-- > 0;) {
        label *from = label_for(matcher, to.robot_class, arcs[i].state);
        if (from && !from->is_settled &&
            improve(from, price_after(matcher, to.robot_class, to.price, arcs[i].cost), to.target))
            open_label(matcher, from);
    }
}

/* ---- Seekers ---- */

static void stand_seeker(pds_matcher *matcher, uint32_t index, pdstar_state state, uint64_t price)
{
    label *at = label_for(matcher, matcher->seekers[index].robot_class, state);
    if (at)
        add_end(matcher, &at->first_seeker, index, price);
}

/* The flood never enters a closed node, so a seeker on one also stands wherever it can drive off to. */
static void place_seeker(pds_matcher *matcher, uint32_t index)
{
    const pds_seeker *seeker = &matcher->seekers[index];
    const pdstar_graph *graph = graph_of(matcher, seeker->robot_class);
    pdstar_node node = pds_node_of(graph, seeker->state);
    stand_seeker(matcher, index, seeker->state, seeker->price);
    for (uint32_t right = 0; right >> graph->heading_bits == 0 && !pds_graph_is_open(graph, node); right++) {
        pdstar_cost turns = (pdstar_cost)(right == 3 ? 1 : right) * graph->lanes.turn;
        pdstar_arc arcs[PDSTAR_MAX_DEGREE];
        for (uint32_t i =
                 pds_graph_moves(graph, right ? pds_turned(seeker->state, right) : seeker->state, arcs);
             i-- > 0;)
            if (pds_node_of(graph, arcs[i].state) != node)
                stand_seeker(matcher, index, arcs[i].state,
                             price_after(matcher, seeker->robot_class, seeker->price, turns + arcs[i].cost));
    }
}

static void place_seekers(pds_matcher *matcher)
{
    pds_terrain *terrain = matcher->tick->terrain;
    matcher->cheapest_seeker = 0;
    for (uint32_t i = 0; i < matcher->seeker_count; i++) {
        const pds_seeker *seeker = &matcher->seekers[i];

        matcher->seekers_in_order[i] = (pds_keyed){seeker->price, i};
        if (pds_terrain_graph(terrain, pds_terrain_graph_index(terrain, seeker->robot_class)))
            place_seeker(matcher, i);
        else
            matcher->is_out_of_memory = true;
    }
    pds_sort(matcher->seekers_in_order, matcher->seeker_count);
}

/* ---- Pairs ---- */

/* Returns whether that fills a target. */
static bool take_offer(pds_matcher *matcher)
{
    pds_heap_entry entry = pds_heap_pop(&matcher->offers);
    pds_target *target = &matcher->targets[entry.state];
    if (!is_free(matcher, (uint32_t)entry.value) || !target->room)
        return false;
    matcher->seekers[entry.value].target = entry.state;
    matcher->seekers_left--;
    while (matcher->seekers_left &&
           !is_free(matcher, matcher->seekers_in_order[matcher->cheapest_seeker].item))
        matcher->cheapest_seeker++;
    target->room--;
    for (uint32_t i = target->first_label; !target->room && matcher->seekers_left && i != PDS_NONE;
         i = matcher->labels[i].next)
        pass_on(matcher, &matcher->labels[i]);
    return !target->room;
}

/* Without a contest, they keep what they have. */
static void offer_to_holders(pds_matcher *matcher, const pds_keyed *first, const pds_keyed *last,
                             bool is_contested)
{
    for (const pds_keyed *item = first; item < last; item++) {
        const pds_target *target = &matcher->targets[item->item];
        offer(matcher, target->holder, item->item, is_contested ? target->holder_price + target->price : 0);
    }
}

/* An offer is taken once the flood has gone so far that not even the cheapest seeker could beat it. Returns
 * whether the flood ran dry. */
static bool serve_tier(pds_matcher *matcher, const pds_keyed *next, uint32_t count)
{
    const pds_keyed *first = next, *last = next + count;
    bool is_contested = true;
    offer_to_holders(matcher, first, last, true);
    while (count && matcher->seekers_left && !matcher->is_out_of_memory) {
        if (is_contested && matcher->work > matcher->tick->tuning->dispatch.contest_work)
            offer_to_holders(matcher, first, last, is_contested = false);
        uint64_t flooded = matcher->open.count ? pds_heap_top(&matcher->open)->key : UNPRICED;
        uint64_t started = next < last ? matcher->targets[next->item].price : UNPRICED,
                 bound = PDS_MIN(flooded, started);
        if (matcher->offers.count &&
            (bound == UNPRICED || pds_heap_top(&matcher->offers)->key <
                                      bound + matcher->seekers_in_order[matcher->cheapest_seeker].key))
            count -= take_offer(matcher);
        else if (bound == UNPRICED)
            return true;
        else if (started == bound)
            start_target(matcher, next++->item);
        else
            spread(matcher);
    }
    return false;
}

/* What a flood that ran dry has covered is of no use to later tiers either. */
static void end_tier(pds_matcher *matcher, bool ran_dry)
{
    while (matcher->touched_count) {
        label *at = &matcher->labels[matcher->touched[--matcher->touched_count]];
        at->is_barren = ran_dry && at->is_settled;
        at->is_settled = at->is_touched = false;
        at->price = UNPRICED;
        at->target = at->first_target = PDS_NONE;
    }
    matcher->open.count = matcher->offers.count = 0;
}

static void drop_labels(pds_matcher *matcher)
{
    while (matcher->label_count) {
        const label *at = &matcher->labels[--matcher->label_count];
        pds_map_set(&matcher->labels_at[at->robot_class], at->state, PDS_NONE);
        matcher->label_counts[at->robot_class] = 0;
    }
    matcher->end_count = 0;
}

static void sort_targets(pds_matcher *matcher)
{
    pds_keyed *order = matcher->targets_in_order;
    for (uint32_t i = 0; i < matcher->target_count; i++) {
        order[i] = (pds_keyed){matcher->targets[i].price, i};
        matcher->targets[i].first_label = PDS_NONE;
    }
    pds_sort(order, matcher->target_count);
    for (uint32_t i = 0; i < matcher->target_count; i++)
        order[i].key = matcher->targets[order[i].item].tier;
    pds_sort(order, matcher->target_count);
}

bool pds_match(pds_matcher *matcher)
{
    for (uint32_t i = 0; i < matcher->seeker_count; i++)
        matcher->seekers[i].target = PDS_NONE;
    if (!matcher->target_count)
        return true;
    matcher->seekers_left = matcher->seeker_count;
    matcher->is_out_of_memory = false;
    matcher->work = 0;
    sort_targets(matcher);
    place_seekers(matcher);
    for (uint32_t first = 0, last; first < matcher->target_count && matcher->seekers_left; first = last) {
        last = pds_end_of_run(matcher->targets_in_order, first, matcher->target_count);
        end_tier(matcher, serve_tier(matcher, matcher->targets_in_order + first, last - first));
    }
    drop_labels(matcher);
    return !matcher->is_out_of_memory;
}

bool pds_matcher_begin(pds_matcher *matcher, uint32_t seeker_count, uint32_t target_count)
{
    const pdstar_allocator *allocator = matcher->tick->allocator;
    matcher->seeker_count = matcher->target_count = matcher->classes = 0;
    return PDS_RESERVE(allocator, matcher->seekers, seeker_count) &&
           PDS_RESERVE(allocator, matcher->targets, target_count) &&
           PDS_RESERVE(allocator, matcher->seekers_in_order, 2ULL * seeker_count) &&
           PDS_RESERVE(allocator, matcher->targets_in_order, 2ULL * target_count);
}

void pds_matcher_free(pds_matcher *matcher)
{
    const pdstar_allocator *allocator = matcher->tick->allocator;
    for (uint32_t i = 0; i < PDSTAR_MAX_CLASSES; i++)
        pds_map_free(&matcher->labels_at[i], allocator);
    PDS_FREE_ALL(allocator, matcher->seekers, matcher->targets, matcher->seekers_in_order,
                 matcher->targets_in_order, matcher->labels, matcher->ends, matcher->touched,
                 matcher->open.items, matcher->offers.items);
}
