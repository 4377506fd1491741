/* Queues for the goals that robots dwell at. The first robot of a line is let in when its way to the station
 * is clear, and the next moves up to the doorstep. All the stations of one dead end share a line. */
#include "fleet/fleet.h"

enum {
    APPROACH_STEPS = 6,  /* beyond the end of a line, within which a robot joins it */
    STRAYING_STEPS = 32, /* beyond that, from which the others do not wait for it */
    BRIEF_TICKS = 2,
    MOST_AT_ONCE = 4,
    CLOSING_TICKS = 8,
    FOLLOWING_SLACK = 5
};

/* ---- Who is in which line ---- */

static bool is_visitor(const pdstar_planner *planner, uint32_t slot)
{
    const pds_mover *mover = &planner->movers[slot];
    const pds_ticket *ticket = &planner->robots[slot].ticket;
    bool waits_for_passage = ticket->place && ticket->purpose == PDS_FOR_PASSAGE;
    return mover->aim.arrival >= PDSTAR_ARRIVE_DWELL && mover->route && !waits_for_passage;
}

/* Lists the robots that are bound for a station, by the door of its dead end or else by the station. */
static bool list_visitors(pdstar_planner *planner, uint32_t *count)
{
    pds_keyed *bound = planner->queues.bound;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++)
        if (is_visitor(planner, slot))
            bound[(*count)++] = (pds_keyed){planner->movers[slot].aim.node, slot};
    if (*count && !pds_map_floor(planner))
        return false;
    pds_sort(bound, *count);
    for (uint32_t first = 0, end; first < *count; first = end) {
        end = pds_end_of_run(bound, first, *count);
        const pds_mover *mover = &planner->movers[bound[first].item];
        pds_aisle aisle = pds_find_aisle(mover->graph, mover->aim.node);
        for (uint32_t side = 0;
             (end - first > 1 || aisle.end_count == 1) && side < PDS_MAX(aisle.end_count, 1); side++)
            pds_keep_clear(&planner->queues, aisle.ends[side].mouth);
        for (uint32_t i = first; aisle.end_count == 1 && i < end; i++)
            bound[i].key = aisle.ends[0].door;
    }
    pds_sort(bound, *count);
    return true;
}

static bool had_ticket(const pdstar_planner *planner, uint32_t slot)
{
    return pds_had_ticket(planner, slot, PDS_FOR_STATION, planner->movers[slot].aim.node);
}

/* Lists the visitors that are near enough to queue: those that are let in, then by priority, then by ticket.
 * Of those that join together the nearest is first, and one that has just been served is last. */
static uint32_t form_line(pdstar_planner *planner, const pds_keyed *visitors, uint32_t visitor_count,
                          uint32_t depth)
{
    pds_keyed *line = planner->queues.line;
    uint32_t count = 0;
    for (uint32_t i = 0; i < visitor_count; i++)
        if (had_ticket(planner, visitors[i].item))
            line[count++] = (pds_keyed){0, visitors[i].item};
    uint32_t reach = depth + APPROACH_STEPS + pds_line_radius(count);
    for (uint32_t i = 0; i < visitor_count; i++) {
        uint32_t slot = visitors[i].item;
        const pds_mover *mover = &planner->movers[slot];
        if (!had_ticket(planner, slot) && pds_is_within(planner, slot, reach))
            line[count++] = (pds_keyed){mover->is_served ? UINT64_MAX : mover->cost, slot};
    }
    pds_sort(line, count);
    for (uint32_t i = 0; i < count; i++) {
        const pds_mover *mover = &planner->movers[line[i].item];
        pds_ticket *ticket = pds_take_ticket(planner, line[i].item, PDS_FOR_STATION, mover->aim.node);
        ticket->is_leaving |= line[i].key == UINT64_MAX;
        line[i].key = ticket->number;
    }
    pds_sort(line, count);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t slot = line[i].item;
        line[i].key = planner->queues.tickets[slot].place
                          ? (uint64_t)(INT64_C(1) + INT32_MAX - planner->robots[slot].priority)
                          : 0;
    }
    pds_sort(line, count);
    return count;
}

/* Nobody can overtake in a corridor, so a robot of the line that stands in one on the first's way goes first.
 */
static void promote_blocker(pdstar_planner *planner, pds_keyed *line, uint32_t count)
{
    const pds_queues *queues = &planner->queues;
    const pds_mover *first = &planner->movers[line->item];
    uint32_t steps = count > 1 ? pds_trace_way(planner, line->item, first->aim.node, PDS_WIDEST_QUEUE) : 0;
    for (uint32_t step = steps; step; step--) {
        uint32_t there = pds_map_get(&queues->standing, queues->way[step]);
        if (!there || queues->tickets[there - 1].is_leaving ||
            queues->tickets[there - 1].spot_kind == PDS_SPOT_ASIDE ||
            pds_degree(first->graph, queues->way[step]) > 2)
            continue;
        for (uint32_t i = 1; i < count; i++) {
            pds_keyed blocker = line[i];
            if (blocker.item != there - 1)
                continue;
            memmove(line + 1, line, i * sizeof *line);
            *line = blocker;
            return;
        }
    }
}

/* ---- One line ---- */

/* The robots of one line, while they are told what to do from the first to the last. */
typedef struct roll_call {
    pdstar_planner *planner;
    pds_keyed *robots;
    uint32_t count, told, let_in;
    pds_aisle aisle;
    uint32_t reach;   /* the steps from the station within which the line stands */
    bool is_shut_out; /* the first has to wait outside the aisle */
} roll_call;

static uint32_t depth_of(const pds_aisle *aisle)
{
    return PDS_MAX(aisle->ends[0].depth, aisle->ends[1].depth);
}

static uint32_t dwell_of_next(const roll_call *call)
{
    return call->planner->movers[call->robots[call->told].item].aim.dwell_ticks;
}

static bool is_next_leaving(const roll_call *call)
{
    return call->planner->queues.tickets[call->robots[call->told].item].is_leaving;
}

/* Where visits are over before a robot could come from its spot, several go in together. */
static void let_in_for_brief_visits(roll_call *call)
{
    while (!call->aisle.end_count && call->told < call->count && dwell_of_next(call) <= BRIEF_TICKS &&
           call->let_in + dwell_of_next(call) < MOST_AT_ONCE && !is_next_leaving(call)) {
        pds_let_in(call->planner, call->robots[call->told++].item);
        call->let_in++;
    }
}

/* Lets the first in, or has it wait on the doorstep. One that is let in and gets nowhere, or that a closure
 * has sent a long way round, is passed over. */
static bool serve_first(roll_call *call)
{
    pdstar_planner *planner = call->planner;
    while (call->told < call->count) {
        promote_blocker(planner, call->robots + call->told, call->count - call->told);
        uint32_t slot = call->robots[call->told++].item;
        pds_line line = pds_line_for_goal(planner, slot, PDSTAR_ROBOT_QUEUED);
        bool may_go;
        if (!pds_check_way_in(planner, slot, &line, &may_go))
            return false;
        if (!may_go) {
            call->is_shut_out = line.entrance.depth != 0;
            return pds_wait_on_doorstep(planner, slot, &line);
        }
        call->let_in++;
        if (pds_let_in(planner, slot) && pds_is_within(planner, slot, call->reach + STRAYING_STEPS))
            break;
    }
    return true;
}

/* Whether the next robot has to be on its way by now to be in time, and can follow the one before it. */
static bool has_to_follow(const roll_call *call)
{
    pdstar_planner *planner = call->planner;
    uint32_t slot = call->robots[call->told].item, leader = call->robots[call->told - 1].item;
    uint64_t ticks_ahead = (uint64_t)(call->told - call->let_in) * (dwell_of_next(call) + UINT64_C(1));
    if (call->aisle.end_count == 1 || call->is_shut_out || is_next_leaving(call))
        return false;
    if (!call->aisle.end_count)
        return dwell_of_next(call) <= BRIEF_TICKS && ticks_ahead < CLOSING_TICKS;
    return ticks_ahead <
               depth_of(&call->aisle) + pds_line_radius(call->told - call->let_in) + FOLLOWING_SLACK &&
           pds_side_of_approach(planner, slot, planner->movers[slot].state) ==
               pds_side_of_approach(planner, leader, planner->movers[leader].state);
}

static bool line_up_rest(roll_call *call)
{
    pdstar_planner *planner = call->planner;
    for (; call->told < call->count && has_to_follow(call); call->told++) {
        uint32_t slot = call->robots[call->told].item, place = call->told - call->let_in + 1;
        bool would_overtake =
            call->aisle.end_count &&
            planner->movers[slot].cost <= planner->movers[call->robots[call->told - 1].item].cost;
        pds_close_up(planner, slot, place, would_overtake || pds_is_within(planner, slot, place));
    }
    for (pds_line line = {.gate = PDSTAR_NO_NODE}; call->told < call->count; call->told++) {
        uint32_t slot = call->robots[call->told].item, place = call->told - call->let_in + 1;
        if (planner->movers[slot].aim.node != line.gate)
            line = pds_line_for_goal(planner, slot, PDSTAR_ROBOT_QUEUED);
        /* The doorstep is not for the taking until the robot that was let in has passed it. */
        bool has_doorstep =
            place == 1 && call->aisle.end_count < 2 &&
            pds_is_within(planner, call->robots[call->told - 1].item, line.entrance.depth + 1);
        if (has_doorstep ? !pds_wait_on_doorstep(planner, slot, &line)
                         : !pds_wait_in_line(planner, slot, &line, place))
            return false;
    }
    return true;
}

static bool queue_at(pdstar_planner *planner, const pds_keyed *visitors, uint32_t visitor_count)
{
    const pds_mover *any = &planner->movers[visitors->item];
    roll_call call = {planner, planner->queues.line, .aisle = pds_find_aisle(any->graph, any->aim.node)};
    uint32_t there = pds_map_get(&planner->queues.standing, any->aim.node);
    if (visitor_count == 1 && call.aisle.end_count != 1 && !(there && planner->movers[there - 1].dwells))
        return true;
    call.count = form_line(planner, visitors, visitor_count, depth_of(&call.aisle));
    call.reach = depth_of(&call.aisle) + pds_line_radius(call.count);
    let_in_for_brief_visits(&call);
    return (call.let_in || serve_first(&call)) && line_up_rest(&call);
}

bool pds_queue_at_stations(pdstar_planner *planner)
{
    const pds_keyed *bound = planner->queues.bound;
    uint32_t count = 0;
    if (!list_visitors(planner, &count))
        return false;
    for (uint32_t first = 0, end; first < count; first = end) {
        end = pds_end_of_run(bound, first, count);
        if (!queue_at(planner, bound + first, end - first))
            return false;
    }
    return true;
}
