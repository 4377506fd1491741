#include "resolve/timetable/sipp.h"

#include "base/memory.h"

/* A time in which a robot can stand in a state. A state's gaps lie together, and the last ends never, or is
 * empty. */
typedef struct gap {
    pds_time start, end;
    pdstar_state state;
    uint32_t labels[PDS_MOST_LEGS + 1]; /* by leg: the latest, or PDS_NONE */
} gap;

/* One way to be in a gap. */
typedef struct label {
    pds_visit visit; /* whose `leave` is when it left the one before */
    pds_time ready;
    pds_time until;  /* that it could stand there: the end of its gap, or when a zone turns against it */
    pds_time latest; /* that it can leave; where it may not wait, by setting out later from where it may */
    pds_price to_pay;
    pdstar_cost paid;
    uint32_t gap, parent;
    uint32_t rival; /* the label before it in the same gap and leg, or PDS_NONE */
    uint8_t leg;
    bool went_one_way; /* since its last stop */
    bool may_wait;
    bool is_outdone;
} label;

typedef struct search {
    pds_sipp *sipp;
    const pds_query *query;
    const pds_motion *motion;
    const pds_timetable_tuning *tuning;
    uint32_t robot_class;
    uint32_t longest_bend; /* ticks */
    uint32_t stop_gap;     /* the first gap of the first stop, where costs are times; else PDS_NONE */
} search;

enum {
    LOTS = 16,
    MOVES_PER_WORK = 4, /* as from a cell of a plain grid */
    MOST_RIVALS = 8,    /* labels in one gap, beyond which only an earlier one is added */
    MOST_PASSES = 32    /* the same where there is no waiting, so that a later one may do better */
};

enum {
    GOES_ON,
    ENDS
};

static gap *gap_at(const search *now, uint32_t index)
{
    return (gap *)now->sipp->gaps.items + index;
}

static label *label_at(const search *now, uint32_t index)
{
    return (label *)now->sipp->labels.items + index;
}

static bool has_room(const search *now, pds_list *list, uint64_t more, size_t item_size)
{
    now->sipp->is_out_of_memory |= !pds_list_room(list, &now->sipp->account, more, item_size);
    return !now->sipp->is_out_of_memory;
}

static bool may_wait(const search *now, pdstar_node node)
{
    const pds_plant *plant = now->motion->world->plant;
    return !plant || !(plant->nodes[node].flags & PDSTAR_NO_WAITING);
}

/* Whether the robot can leave a node only the way that it faces. */
static bool must_go_on(const search *now, pdstar_node node)
{
    const pds_plant *plant = now->motion->world->plant;
    return plant && pds_is_cut(plant, node) && !now->motion->classes[now->robot_class].reverses;
}

/* ---- Gaps ---- */

static void add_gap(const search *now, pdstar_state state, pds_time start, pds_time end)
{
    *gap_at(now, now->sipp->gaps.count++) = (gap){start, end, state, {PDS_NONE, PDS_NONE, PDS_NONE}};
}

/* PDS_NONE if there is no memory. */
static uint32_t first_gap(const search *now, pdstar_state state)
{
    pds_sipp *sipp = now->sipp;
    const pds_query *query = now->query;
    uint32_t first = pds_map_get(&sipp->first_gaps, state);
    if (first != PDS_NONE)
        return first;
    pdstar_node node = pds_node(now->motion, state);
    uint32_t count = pds_marks_look(query->marks, query->view, (pds_hop){PDSTAR_NO_NODE, node, node});
    if (!has_room(now, &sipp->gaps, count + 1, sizeof(gap)))
        return PDS_NONE;
    if (sipp->gap_room < sipp->gaps.capacity) {
        sipp->is_out_of_memory = !pds_map_reserve(&sipp->first_gaps, query->tick->allocator,
                                                  query->graph->state_count, sipp->gaps.capacity);
        if (sipp->is_out_of_memory)
            return PDS_NONE;
        sipp->gap_room = sipp->gaps.capacity;
    }
    first = sipp->gaps.count;
    pds_map_set(&sipp->first_gaps, state, first);
    pds_time free_from = 0;
    for (const pds_span *span = query->marks->spans; count--; span++) {
        /* In a line of followers a robot is on a node for no time at all. */
        if (span->start + now->motion->allows_following > free_from)
            add_gap(now, state, free_from, span->start);
        free_from = PDS_MAX(free_from, span->end);
    }
    add_gap(now, state, free_from, PDS_NEVER);
    return first;
}

/* ---- Labels ---- */

static pds_price price_so_far(const label *at)
{
    return (pds_price)at->ready * PDS_TICK_PRICE + at->visit.toll;
}

/* Whether all that can follow `other` can as well follow `one`. Where the host's costs are below the times, a
 * toll falls with every move, so what was paid counts too. */
static bool outdoes(const search *now, const label *one, const label *other)
{
    if (one->visit.came_from != other->visit.came_from && must_go_on(now, one->visit.state))
        return false;
    pds_time ready = one->ready + (one->visit.came_from == other->visit.came_from ? 0 : now->longest_bend);
    return ready <= other->ready && one->latest >= other->latest &&
           one->went_one_way <= other->went_one_way &&
           (one->visit.toll <= other->visit.toll || (other->visit.toll < 0 && one->paid <= other->paid));
}

/* How long a robot would have to wait for its first stop to be free, if it drove there at once. Without this,
 * one that is last in a line would try every way to pass that time. */
static pds_time least_wait(const search *now, const label *at)
{
    if (at->leg || now->stop_gap == PDS_NONE)
        return 0;
    pds_time arrive = at->ready + at->visit.to_go * now->query->rate.ticks;
    const gap *turn = gap_at(now, now->stop_gap);
    while (turn->end < PDS_NEVER && PDS_MAX(turn->start, arrive) + now->query->legs[0].stay > turn->end)
        turn++;
    return turn->start > arrive && turn->start < PDS_NEVER ? turn->start - arrive : 0;
}

static void push(const search *now, uint32_t index, pds_price surcharge, uint32_t tag)
{
    const label *at = label_at(now, index);
    const pds_query *query = now->query;
    pds_price price =
        price_so_far(at) + at->to_pay + surcharge + (pds_price)least_wait(now, at) * PDS_TICK_PRICE;
    if ((at->leg < query->stop_count || query->ends_at_home) &&
        price - query->model->visits[query->model->decided].toll > query->ceiling)
        return;
    uint64_t lot = now->query->salt ? pds_mix(now->query->salt + at->visit.state) % LOTS : 0;
    if (has_room(now, &now->sipp->open, 1, sizeof(pds_heap_entry)))
        pds_heap_push(&now->sipp->open,
                      (pds_heap_entry){(uint64_t)(price + INT64_MAX / 2),
                                       tag == ENDS ? 0 : (uint64_t)at->to_pay * LOTS + lot + 1, index, tag});
}

/* False if the leg's goal cannot be reached from there. */
static bool find_price_to_pay(const search *now, label *at)
{
    const pds_query *query = now->query;
    const pds_leg *leg = &query->legs[at->leg];
    pdstar_cost cost = leg->route ? pds_routes_cost(query->tick->routes, leg->route, at->visit.state) : 0;
    now->sipp->is_unfinished |= cost == PDSTAR_COST_PENDING;
    at->to_pay = pds_price_of(query->rate, cost) + leg->beyond;
    bool is_bound = at->leg < query->stop_count || query->ends_at_home;
    at->visit.to_go = at->visit.is_stop ? 0 : is_bound ? cost : PDSTAR_UNREACHABLE;
    return pds_is_finite(cost);
}

static void offer(const search *now, label *made)
{
    uint32_t *latest = &gap_at(now, made->gap)->labels[made->leg];
    for (uint32_t i = *latest, earlier = 0; i != PDS_NONE; i = label_at(now, i)->rival) {
        earlier += label_at(now, i)->ready <= made->ready;
        if (outdoes(now, label_at(now, i), made) || earlier == (made->may_wait ? MOST_RIVALS : MOST_PASSES))
            return;
    }
    if (!find_price_to_pay(now, made) || !has_room(now, &now->sipp->labels, 1, sizeof *made))
        return;
    for (uint32_t i = *latest; i != PDS_NONE; i = label_at(now, i)->rival)
        label_at(now, i)->is_outdone |= outdoes(now, made, label_at(now, i));
    made->rival = *latest;
    *latest = now->sipp->labels.count++;
    *label_at(now, *latest) = *made;
    push(now, *latest, 0, GOES_ON);
}

/* ---- Moves ---- */

/* The earliest time from `leave` on at which a move of so many ticks fits between the spans of the last look.
 */
static pds_time fit_move(const search *now, uint32_t span_count, pds_time leave, uint32_t ticks)
{
    const pds_span *span = now->query->marks->spans;
    for (; span_count-- && span->start < leave + ticks; span++)
        leave = PDS_MAX(leave, span->end);
    return leave;
}

/* A goal counts as soon as a robot is on it, so it cannot be driven through. */
static void arrive(const search *now, label made)
{
    const pds_query *query = now->query;
    const pds_leg *leg = &query->legs[made.leg];
    if (pds_is_on_goal(now->motion, made.visit.state, &leg->goal) && made.leg < query->stop_count) {
        made.visit.is_stop = true;
        made.visit.stay = leg->stay;
        made.went_one_way = false;
        made.may_wait = true;
        made.latest = made.until;
        made.leg++;
    }
    made.ready = made.visit.arrive + made.visit.stay;
    if (made.ready <= made.until)
        offer(now, &made);
}

static bool is_lift(const search *now, pdstar_node from, pdstar_node to)
{
    const pds_plant *plant = now->motion->world->plant;
    return plant && plant->nodes[from].level != plant->nodes[to].level;
}

/* All but the times of a move. False if it is not to be made. */
static bool describe_move(const search *now, uint32_t parent, pdstar_arc arc, label *made)
{
    const pds_query *query = now->query;
    const label *at = label_at(now, parent);
    const pds_leg *leg = &query->legs[at->leg];
    pdstar_node from = pds_node(now->motion, at->visit.state), to = pds_node(now->motion, arc.state);
    bool falls_back = at->leg == query->stop_count && !query->ends_at_home;
    if (falls_back && (leg->route ? !query->is_cramped && pds_is_station(&leg->goal) &&
                                        pds_is_on_goal(now->motion, arc.state, &leg->goal)
                                  : is_lift(now, from, to)))
        return false;
    uint32_t bend = pds_bend_ticks(now->motion, now->robot_class, at->visit.came_from, from, to);
    if (bend == PDS_NONE)
        return false;
    bend -= at->visit.is_stop ? PDS_MIN(bend, at->visit.stay) : 0;
    uint32_t ticks = now->motion->world->plant && query->rate.ticks == 1
                         ? (uint32_t)arc.cost
                         : pds_move_ticks(now->motion, now->robot_class, at->visit.state, arc.state);
    /* From the sums, so that rounding does not add up. */
    pds_price toll = at->visit.toll + pds_price_of(query->rate, at->paid + arc.cost) -
                     pds_price_of(query->rate, at->paid) - (pds_price)ticks * PDS_TICK_PRICE;
    if (to == at->visit.came_from && !at->visit.is_stop)
        toll += (pds_price)now->tuning->reversal_ticks * PDS_TICK_PRICE;
    *made = (label){.visit = {.toll = toll,
                              .state = arc.state,
                              .came_from = from == to ? at->visit.came_from : from,
                              .ticks = ticks + bend,
                              .bend = bend,
                              .cost = (uint32_t)arc.cost & PDS_COST_MASK},
                    .paid = at->paid + arc.cost,
                    .parent = parent,
                    .may_wait = may_wait(now, to),
                    .leg = at->leg,
                    .went_one_way = at->went_one_way};
    pds_link back;
    if (falls_back && !leg->route && from != to && !made->went_one_way)
        made->went_one_way = !pds_world_link(now->motion->world, &query->graph->access, to, from, &back);
    return true;
}

/* The latest start of a move that fits from `leave` on, before the next span of the last look. */
static pds_time end_of_fit(const search *now, uint32_t span_count, pds_time leave, uint32_t ticks)
{
    for (const pds_span *span = now->query->marks->spans; span_count--; span++)
        if (span->start >= leave + ticks)
            return span->start - ticks;
    return PDS_NEVER;
}

/* When the zones of the last look first bar a stay that starts at that time. */
static pds_time end_of_stay(const search *now, uint32_t span_count, pds_time start)
{
    for (const pds_span *span = now->query->marks->spans; now->motion->world->zones && span_count--; span++)
        if (span->bars_stay && span->end > start)
            return span->start;
    return PDS_NEVER;
}

/* Into each gap of the next node as early as it can; where it may not wait, also after each span. */
static void try_move(const search *now, uint32_t parent, pdstar_arc arc)
{
    const pds_query *query = now->query;
    label made;
    if (!describe_move(now, parent, arc, &made) || (made.gap = first_gap(now, arc.state)) == PDS_NONE)
        return;
    const label *at = label_at(now, parent);
    pdstar_node from = pds_node(now->motion, at->visit.state), to = pds_node(now->motion, arc.state);
    pds_time leave = at->ready, latest = at->latest, pushed_at = gap_at(now, at->gap)->end;
    uint32_t ticks = made.visit.ticks,
             span_count = pds_marks_look(query->marks, query->view, (pds_hop){at->visit.came_from, from, to});
    for (;;) {
        leave = fit_move(now, span_count, leave, ticks);
        if (leave > latest || leave >= PDS_NEVER / 2)
            return;
        /* Only a quick move can be followed at once. */
        if (leave == pushed_at && (ticks > 1 || pds_marks_ring(query->marks, query->view, from, to, leave)))
            return;
        while (gap_at(now, made.gap)->end < leave + ticks)
            made.gap++;
        made.until = PDS_MIN(gap_at(now, made.gap)->end, end_of_stay(now, span_count, leave + ticks));
        pds_time last_leave = made.may_wait ? made.until - ticks : end_of_fit(now, span_count, leave, ticks);
        made.visit.leave = leave;
        made.visit.arrive = leave + ticks;
        made.latest = made.may_wait ? made.until : PDS_MIN(PDS_MIN(last_leave, latest) + ticks, made.until);
        arrive(now, made);
        leave = last_leave + 1;
    }
}

/* ---- Ends ---- */

/* Whether a robot that has no business on a node may be sent to rest there. */
static bool suits_resting(const search *now, const label *at)
{
    const pdstar_world *world = now->motion->world;
    if (!world->plant || at->parent == PDS_NONE || at->visit.is_stop)
        return true;
    pdstar_node node = at->visit.state;
    for (uint32_t i = world->roadmap.out.first[node]; i < world->roadmap.out.first[node + 1]; i++) {
        pdstar_node next = world->roadmap.edges[world->roadmap.out.items[i]].to;
        /* Two that cannot reverse would never part again, if they came to rest face to face. */
        if (is_lift(now, node, next) || (next == at->visit.came_from && must_go_on(now, node)))
            return false;
    }
    return at->may_wait;
}

static bool has_left(const search *now, const label *at)
{
    return at->leg && now->query->legs[at->leg - 1].goal.arrival == PDSTAR_ARRIVE_LEAVE;
}

/* Offers to end the booking here, at a surcharge if others are booked to pass. */
static void try_ending(const search *now, uint32_t index)
{
    const pds_query *query = now->query;
    const label *at = label_at(now, index);
    pds_hop hop = pds_hop_at(now->motion, &at->visit);
    if (at->leg < query->stop_count || at->until != PDS_NEVER)
        return;
    if (query->ends_at_home ? !pds_is_on_goal(now->motion, at->visit.state, &query->legs[at->leg].goal)
                            : !suits_resting(now, at))
        return;
    if (!query->may_end(query->context, query, &at->visit, at->went_one_way))
        return;
    pds_view all = {query->view.slot, query->view.shape, PDS_SEES_ALL};
    bool is_in_way = false;
    for (uint32_t i = query->ends_at_home || query->is_cramped ? 0 : pds_marks_look(query->marks, all, hop);
         i-- > 0;)
        is_in_way |= query->marks->spans[i].end > at->visit.arrive;
    push(now, index, is_in_way ? (pds_price)now->tuning->shoving_ticks * PDS_TICK_PRICE : 0, ENDS);
}

static pds_booking *make_booking(const search *now, uint32_t end)
{
    const pds_query *query = now->query;
    uint32_t more = 0;
    for (uint32_t i = end; label_at(now, i)->parent != PDS_NONE; i = label_at(now, i)->parent)
        more++;
    pds_booking *booking = pds_booking_from(query->account, query->model, query->from, more);
    now->sipp->is_out_of_memory = !booking;
    if (!booking)
        return NULL;
    booking->count += more;
    booking->leaves = has_left(now, label_at(now, end));
    booking->is_bound_on = query->legs[query->stop_count].route;
    booking->beyond = label_at(now, end)->to_pay;
    pds_time leave = PDS_NEVER;
    pds_visit *visit = &booking->visits[booking->count - 1];
    for (const label *at = label_at(now, end); at->parent != PDS_NONE; at = label_at(now, at->parent)) {
        *visit = at->visit;
        visit->leave = leave;
        visit->arrive = at->may_wait || leave == PDS_NEVER ? visit->arrive : leave;
        leave = visit->arrive - visit->ticks;
        visit--;
    }
    visit->leave = leave;
    booking->visits[booking->count - 1].is_stop |= more && query->home_is_stop;
    pds_booking_seal(booking);
    return booking;
}

/* ---- The search ---- */

static void start(const search *now)
{
    const pds_query *query = now->query;
    label first = {.visit = query->model->visits[query->from],
                   .ready = pds_ready_at(query->model, query->from),
                   .parent = PDS_NONE,
                   .may_wait = true};
    first.gap = first_gap(now, first.visit.state);
    if (first.gap == PDS_NONE)
        return;
    while (gap_at(now, first.gap)->end < first.ready)
        first.gap++;
    uint32_t span_count = pds_marks_look(query->marks, query->view, pds_hop_at(now->motion, &first.visit));
    first.latest = first.until =
        PDS_MIN(gap_at(now, first.gap)->end, end_of_stay(now, span_count, first.ready));
    if (gap_at(now, first.gap)->start <= first.ready && first.ready <= first.until)
        offer(now, &first);
}

/* The state that a label came from, if going back there is of no use: it would be in the same gap, and could
 * as well have waited. Else PDSTAR_NO_STATE. */
static pdstar_state pointless_way_back(const search *now, const label *at)
{
    if (at->parent == PDS_NONE)
        return PDSTAR_NO_STATE;
    const label *parent = label_at(now, at->parent);
    const gap *left = gap_at(now, parent->gap);
    bool could_wait = parent->may_wait && parent->leg == at->leg && parent->until == left->end;
    const pds_plant *plant = now->motion->world->plant;
    bool turns_round = plant && now->longest_bend && !pds_is_cut(plant, parent->visit.state);
    if (!could_wait || turns_round || must_go_on(now, parent->visit.state))
        return PDSTAR_NO_STATE;
    /* It may follow another into the next gap, a tick before that begins. */
    return left->end == PDS_NEVER || at->latest + 1 < left[1].start ? parent->visit.state : PDSTAR_NO_STATE;
}

static pds_booking *run(const search *now)
{
    pds_sipp *sipp = now->sipp;
    for (start(now); sipp->open.count && !sipp->is_out_of_memory;) {
        pds_heap_entry best = pds_heap_pop(&sipp->open);
        if (best.tag == ENDS)
            return make_booking(now, best.state);
        if (label_at(now, best.state)->is_outdone)
            continue;
        if (++sipp->work > now->query->most_work) {
            sipp->is_unfinished = true;
            return NULL;
        }
        if (has_left(now, label_at(now, best.state)))
            return make_booking(now, best.state);
        try_ending(now, best.state);
        pdstar_arc arcs[PDSTAR_MAX_DEGREE];
        uint32_t count = pds_graph_moves(now->query->graph, label_at(now, best.state)->visit.state, arcs);
        sipp->work += count / (MOVES_PER_WORK + 1);
        pdstar_state back = pointless_way_back(now, label_at(now, best.state));
        for (uint32_t i = 0; i < count; i++)
            if (arcs[i].state != back)
                try_move(now, best.state, arcs[i]);
    }
    return NULL;
}

pds_booking *pds_sipp_search(pds_sipp *sipp, const pds_query *query)
{
    const pds_motion *motion = query->tick->motion;
    uint32_t robot_class = query->tick->roster->robots[query->view.slot].robot_class;
    search now = {sipp,        query,
                  motion,      &query->tick->tuning->timetable,
                  robot_class, pds_longest_bend_ticks(motion, robot_class),
                  PDS_NONE};
    sipp->work = 0;
    sipp->is_unfinished = false;
    sipp->is_out_of_memory = !pds_map_reserve(&sipp->first_gaps, query->tick->allocator,
                                              query->graph->state_count, PDS_MAX(sipp->gap_room, 1));
    if (!sipp->is_out_of_memory && motion->world->plant && query->stop_count)
        now.stop_gap = first_gap(&now, query->legs[0].goal.node);
    pds_booking *booking = sipp->is_out_of_memory ? NULL : run(&now);
    for (uint32_t i = 0; i < sipp->gaps.count; i++)
        pds_map_set(&sipp->first_gaps, gap_at(&now, i)->state, PDS_NONE);
    sipp->gaps.count = sipp->labels.count = sipp->open.count = 0;
    return booking;
}

void pds_sipp_free(pds_sipp *sipp, const pdstar_allocator *allocator)
{
    pds_list_free(&sipp->gaps, &sipp->account, sizeof(gap));
    pds_list_free(&sipp->labels, &sipp->account, sizeof(label));
    pds_list_free(&sipp->open, &sipp->account, sizeof(pds_heap_entry));
    pds_map_free(&sipp->first_gaps, allocator);
}
