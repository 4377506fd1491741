#include "dispatch/matcher.h"

#include "base/memory.h"
#include "resolve/outlook.h"

#define UNPRICED UINT64_MAX

typedef struct pds_flood_label {
    uint64_t price;
    pdstar_state state;
    uint32_t seeker;
    uint32_t next; /* that the seeker has settled */
    uint32_t first_inlet;
    uint8_t robot_class;
    bool is_settled;
} label;

/* A way into a state that its predecessors do not show: a start, or a move off a closed node. */
typedef struct pds_inlet {
    uint64_t price;
    uint32_t seeker;
    uint32_t next;
} inlet;

/* An offer's `state` is a label, or else a target for its holder. */
enum {
    BY_LABEL,
    BY_HOLDER
};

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

/* ---- The flood ---- */

static const pdstar_graph *graph_of(const pds_matcher *matcher, uint32_t robot_class)
{
    return matcher->tick->terrain->graphs[pds_terrain_graph_index(matcher->tick->terrain, robot_class)];
}

static uint64_t price_after(const pds_matcher *matcher, const label *from, pdstar_cost cost)
{
    uint64_t price = pds_price_for(matcher->tick, from->robot_class, cost);
    return PDS_MIN(from->price + PDS_MAX(price, 1), PDS_HIGHEST_PRICE);
}

/* PDS_NONE if there is no memory. */
static uint32_t label_for(pds_matcher *matcher, uint32_t robot_class, pdstar_state state)
{
    const pdstar_allocator *allocator = matcher->tick->allocator;
    pds_map *map = &matcher->labels_at[robot_class];
    if (map->values && pds_map_has(map, state))
        return pds_map_get(map, state);
    if (matcher->label_count == PDS_NONE ||
        !PDS_RESERVE(allocator, matcher->labels, matcher->label_count + 1ULL) ||
        !pds_map_reserve(map, allocator, graph_of(matcher, robot_class)->state_count,
                         matcher->label_counts[robot_class] + 1ULL)) {
        matcher->is_out_of_memory = true;
        return PDS_NONE;
    }
    matcher->label_counts[robot_class]++;
    matcher->labels[matcher->label_count] = (label){.price = UNPRICED,
                                                    .state = state,
                                                    .seeker = PDS_NONE,
                                                    .first_inlet = PDS_NONE,
                                                    .robot_class = (uint8_t)robot_class};
    pds_map_set(map, state, matcher->label_count);
    return matcher->label_count++;
}

static bool improve(label *at, uint64_t price, uint32_t seeker)
{
    if (at->is_settled || price > at->price || (price == at->price && seeker >= at->seeker))
        return false;
    at->price = price;
    at->seeker = seeker;
    return true;
}

static void open_label(pds_matcher *matcher, uint32_t index)
{
    push(matcher, &matcher->open,
         (pds_heap_entry){matcher->labels[index].price, matcher->labels[index].seeker, index, 0});
}

static void reach(pds_matcher *matcher, uint32_t seeker, pdstar_state state, uint64_t price, bool is_inlet)
{
    uint32_t index = label_for(matcher, matcher->seekers[seeker].robot_class, state);
    matcher->is_out_of_memory |=
        is_inlet && !PDS_RESERVE(matcher->tick->allocator, matcher->inlets, matcher->inlet_count + 1ULL);
    if (matcher->is_out_of_memory)
        return;
    label *at = &matcher->labels[index];
    if (is_inlet) {
        matcher->inlets[matcher->inlet_count] = (inlet){price, seeker, at->first_inlet};
        at->first_inlet = matcher->inlet_count++;
    }
    if (improve(at, price, seeker))
        open_label(matcher, index);
}

/* Gives a label whose seeker is paired to the best of those that are left. */
static void pass_on(pds_matcher *matcher, uint32_t index)
{
    label *at = &matcher->labels[index];
    at->is_settled = false;
    at->price = UNPRICED;
    at->seeker = PDS_NONE;
    for (uint32_t i = at->first_inlet; i != PDS_NONE; i = matcher->inlets[i].next)
        if (is_free(matcher, matcher->inlets[i].seeker))
            improve(at, matcher->inlets[i].price, matcher->inlets[i].seeker);
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    for (uint32_t i = pds_graph_predecessors(graph_of(matcher, at->robot_class), at->state, arcs); i-- > 0;) {
        uint32_t before = pds_map_get(&matcher->labels_at[at->robot_class], arcs[i].state);
        const label *from = before == PDS_NONE ? NULL : &matcher->labels[before];
        if (from && from->is_settled && is_free(matcher, from->seeker))
            improve(at, price_after(matcher, from, arcs[i].cost), from->seeker);
    }
    if (at->seeker != PDS_NONE)
        open_label(matcher, index);
}

/* The cheapest with room on a label's node that its class may take, or PDS_NONE. */
static uint32_t target_at(pds_matcher *matcher, const label *at)
{
    pdstar_node node = pds_node(matcher->tick->motion, at->state);
    uint32_t index = pds_map_get(&matcher->first_targets, node);
    while (index != PDS_NONE && !matcher->targets[index].room)
        pds_map_set(&matcher->first_targets, node, index = matcher->targets[index].next);
    while (index != PDS_NONE &&
           (!matcher->targets[index].room || matcher->targets[index].barred_classes >> at->robot_class & 1))
        index = matcher->targets[index].next;
    return index;
}

static void offer(pds_matcher *matcher, uint32_t index)
{
    const label *at = &matcher->labels[index];
    uint32_t target = at->is_settled ? target_at(matcher, at) : PDS_NONE;
    if (target != PDS_NONE)
        push(matcher, &matcher->offers,
             (pds_heap_entry){at->price + matcher->targets[target].price, (uint64_t)at->seeker << 32 | target,
                              index, BY_LABEL});
}

static void spread(pds_matcher *matcher)
{
    pds_heap_entry entry = pds_heap_pop(&matcher->open);
    label from = matcher->labels[entry.state];
    if (from.is_settled || from.price != entry.key || from.seeker != entry.value)
        return;
    if (!is_free(matcher, from.seeker)) {
        pass_on(matcher, entry.state);
        return;
    }
    matcher->labels[entry.state].is_settled = true;
    matcher->labels[entry.state].next = matcher->seekers[from.seeker].first_label;
    matcher->seekers[from.seeker].first_label = entry.state;
    offer(matcher, entry.state);
    const pdstar_graph *graph = graph_of(matcher, from.robot_class);
    bool is_closed = !pds_graph_is_open(graph, pds_node_of(graph, from.state));
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    for (uint32_t i = pds_graph_moves(graph, from.state, arcs); i-- > 0;)
        reach(matcher, from.seeker, arcs[i].state, price_after(matcher, &from, arcs[i].cost), is_closed);
}

/* ---- Pairs ---- */

static void take_offer(pds_matcher *matcher)
{
    pds_heap_entry entry = pds_heap_pop(&matcher->offers);
    uint32_t seeker = (uint32_t)(entry.value >> 32), target = (uint32_t)entry.value;
    if (!is_free(matcher, seeker))
        return;
    if (!matcher->targets[target].room) {
        if (entry.tag == BY_LABEL)
            offer(matcher, entry.state);
        return;
    }
    matcher->targets[target].room--;
    matcher->seekers[seeker].target = target;
    matcher->seekers_left--;
    for (uint32_t i = matcher->seekers[seeker].first_label; matcher->seekers_left && i != PDS_NONE;
         i = matcher->labels[i].next)
        pass_on(matcher, i);
}

/* Earlier tiers may have flooded the node already. */
static void offer_node(pds_matcher *matcher, pdstar_node node, uint32_t classes)
{
    uint32_t heading_bits = matcher->tick->motion->heading_bits;
    for (uint32_t robot_class = 0; robot_class < PDSTAR_MAX_CLASSES && classes >> robot_class;
         robot_class++) {
        for (uint32_t heading = 0; classes >> robot_class & 1 && heading >> heading_bits == 0; heading++) {
            uint32_t index = pds_map_get(&matcher->labels_at[robot_class], node << heading_bits | heading);
            if (index != PDS_NONE)
                offer(matcher, index);
        }
    }
}

static void open_tier(pds_matcher *matcher, const pds_keyed *first, const pds_keyed *end, uint32_t classes)
{
    matcher->offers.count = 0;
    for (const pds_keyed *item = end; item-- > first;) {
        pds_target *target = &matcher->targets[item->item];
        target->next = pds_map_get(&matcher->first_targets, target->node);
        pds_map_set(&matcher->first_targets, target->node, item->item);
        if (is_free(matcher, target->holder))
            push(matcher, &matcher->offers,
                 (pds_heap_entry){target->holder_price + target->price,
                                  (uint64_t)target->holder << 32 | item->item, 0, BY_HOLDER});
    }
    for (const pds_keyed *item = first; item < end; item++)
        if (matcher->targets[item->item].next == PDS_NONE)
            offer_node(matcher, matcher->targets[item->item].node, classes);
}

/* An offer is taken once the flood has gone so far that not even the cheapest target could beat it. */
static void serve_tier(pds_matcher *matcher, const pds_keyed *cheapest, const pds_keyed *end)
{
    while (cheapest < end && matcher->seekers_left && !matcher->is_out_of_memory) {
        const pds_target *target = &matcher->targets[cheapest->item];
        uint64_t bound = matcher->open.count ? pds_heap_top(&matcher->open)->key + target->price : UNPRICED;
        if (!target->room)
            cheapest++;
        else if (matcher->offers.count && pds_heap_top(&matcher->offers)->key < bound)
            take_offer(matcher);
        else if (matcher->open.count)
            spread(matcher);
        else
            return;
    }
}

/* Returns a bit for each class. */
static uint32_t start_flood(pds_matcher *matcher)
{
    pds_terrain *terrain = matcher->tick->terrain;
    uint32_t classes = 0;
    for (uint32_t i = 0; i < matcher->seeker_count && !matcher->is_out_of_memory; i++) {
        const pds_seeker *seeker = &matcher->seekers[i];
        classes |= 1U << seeker->robot_class;
        if (pds_terrain_graph(terrain, pds_terrain_graph_index(terrain, seeker->robot_class)))
            reach(matcher, i, seeker->state, seeker->price, true);
        else
            matcher->is_out_of_memory = true;
    }
    return classes;
}

static void end_flood(pds_matcher *matcher)
{
    while (matcher->label_count) {
        const label *at = &matcher->labels[--matcher->label_count];
        pds_map_set(&matcher->labels_at[at->robot_class], at->state, PDS_NONE);
        matcher->label_counts[at->robot_class] = 0;
    }
    matcher->inlet_count = matcher->open.count = 0;
}

static void sort_targets(pds_matcher *matcher)
{
    for (uint32_t i = 0; i < matcher->target_count; i++)
        matcher->order[i] = (pds_keyed){matcher->targets[i].price, i};
    pds_sort(matcher->order, matcher->target_count);
    for (uint32_t i = 0; i < matcher->target_count; i++)
        matcher->order[i].key = matcher->targets[matcher->order[i].item].tier;
    pds_sort(matcher->order, matcher->target_count);
}

bool pds_match(pds_matcher *matcher)
{
    for (uint32_t i = 0; i < matcher->seeker_count; i++)
        matcher->seekers[i].target = matcher->seekers[i].first_label = PDS_NONE;
    if (!matcher->target_count)
        return true;
    matcher->seekers_left = matcher->seeker_count;
    matcher->is_out_of_memory = false;
    sort_targets(matcher);
    uint32_t classes = start_flood(matcher);
    for (uint32_t first = 0, end;
         first < matcher->target_count && matcher->seekers_left && !matcher->is_out_of_memory; first = end) {
        end = pds_end_of_run(matcher->order, first, matcher->target_count);
        open_tier(matcher, matcher->order + first, matcher->order + end, classes);
        serve_tier(matcher, matcher->order + first, matcher->order + end);
        for (uint32_t i = first; i < end; i++)
            pds_map_set(&matcher->first_targets, matcher->targets[matcher->order[i].item].node, PDS_NONE);
    }
    end_flood(matcher);
    return !matcher->is_out_of_memory;
}

bool pds_matcher_begin(pds_matcher *matcher, uint32_t seeker_count, uint32_t target_count)
{
    const pdstar_allocator *allocator = matcher->tick->allocator;
    matcher->seeker_count = matcher->target_count = 0;
    return PDS_RESERVE(allocator, matcher->seekers, seeker_count) &&
           PDS_RESERVE(allocator, matcher->targets, target_count) &&
           PDS_RESERVE(allocator, matcher->order, 2ULL * target_count) &&
           pds_map_reserve(&matcher->first_targets, allocator, matcher->tick->world->node_count,
                           target_count);
}

void pds_matcher_free(pds_matcher *matcher)
{
    const pdstar_allocator *allocator = matcher->tick->allocator;
    for (uint32_t i = 0; i < PDSTAR_MAX_CLASSES; i++)
        pds_map_free(&matcher->labels_at[i], allocator);
    pds_map_free(&matcher->first_targets, allocator);
    PDS_FREE_ALL(allocator, matcher->seekers, matcher->targets, matcher->order, matcher->labels,
                 matcher->inlets, matcher->open.items, matcher->offers.items);
}
