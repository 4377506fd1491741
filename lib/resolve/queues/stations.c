/* Who is in which line for the goals that robots dwell at. All the stations of one dead end share a line, and
 * a station in an aisle that is open at both ends has one at each. */
#include "resolve/queues/lines.h"

#define JUST_SERVED UINT64_MAX

static bool is_visitor(const pds_queues *queues, uint32_t slot)
{
    const pds_mover *mover = &queues->movers[slot];
    const pds_ticket *ticket = &queues->kept[slot];
    bool waits_for_passage = ticket->position && ticket->purpose == PDS_FOR_PASSAGE;
    return pds_is_station(&mover->aim) && mover->route && !waits_for_passage;
}

/* Lists the robots that are bound for a station, by the door of its dead end or else by the station. */
static bool list_visitors(pds_queues *queues, uint32_t *count)
{
    pds_keyed *bound = queues->bound;
    for (uint32_t slot = 0; slot < queues->slot_count; slot++)
        if (is_visitor(queues, slot))
            bound[(*count)++] = (pds_keyed){queues->movers[slot].aim.node, slot};
    if (*count && !pds_map_floor(queues))
        return false;
    pds_sort(bound, *count);
    for (uint32_t first = 0, end; first < *count; first = end) {
        end = pds_end_of_run(bound, first, *count);
        const pds_mover *mover = &queues->movers[bound[first].item];
        pds_aisle aisle = pds_find_aisle(mover->graph, mover->aim.node);
        for (uint32_t side = 0;
             (end - first > 1 || aisle.end_count == 1) && side < PDS_MAX(aisle.end_count, 1); side++)
            pds_keep_clear(queues, aisle.ends[side].mouth);
        for (uint32_t i = first; aisle.end_count == 1 && i < end; i++)
            bound[i].key = aisle.ends[0].door;
    }
    pds_sort(bound, *count);
    return true;
}

static bool had_ticket(const pds_queues *queues, uint32_t slot)
{
    return pds_had_ticket(queues, slot, PDS_FOR_STATION, queues->movers[slot].aim.node);
}

/* Lists the visitors that are near enough to queue, in the queues' `line`. Their keys are in the order in
 * which they would join: the nearest first, and one that has just been served last. */
static uint32_t list_near(pds_queues *queues, const pds_keyed *visitors, uint32_t visitor_count,
                          uint32_t depth)
{
    pds_keyed *line = queues->line;
    uint32_t count = 0;
    for (uint32_t i = 0; i < visitor_count; i++)
        if (had_ticket(queues, visitors[i].item))
            line[count++] = (pds_keyed){0, visitors[i].item};
    uint32_t reach = depth + queues->tuning->station_steps + pds_line_radius(queues, count);
    for (uint32_t i = 0; i < visitor_count; i++) {
        uint32_t slot = visitors[i].item;
        const pds_mover *mover = &queues->movers[slot];
        if (!had_ticket(queues, slot) && pds_is_within(queues, slot, reach))
            line[count++] = (pds_keyed){mover->is_served ? JUST_SERVED : mover->cost, slot};
    }
    return count;
}

/* Among two-way corridors, a line with no room to step aside shuts in those that leave, and costs more than
 * it saves. There one starts only for a long dwell, or to keep a robot from being served again and again. */
static bool is_worth_a_line(pds_queues *queues, const pds_roll_call *call, bool *is_worth)
{
    const pds_mover *any = &queues->movers[call->robots->item];
    *is_worth = !call->aisle.end_count;
    for (uint32_t i = 0; !*is_worth && i < call->count; i++) {
        uint32_t slot = call->robots[i].item;
        *is_worth = had_ticket(queues, slot) || queues->movers[slot].is_served ||
                    queues->movers[slot].aim.dwell_ticks >= queues->tuning->long_dwell;
    }
    uint32_t there = pds_map_get(&queues->standing, any->aim.node);
    *is_worth |=
        there != PDS_NONE && queues->tick->roster->robots[there].dwell_left >= queues->tuning->long_dwell;
    return *is_worth || pds_has_room(queues, any->graph, any->aim.node, pds_depth_of(&call->aisle), is_worth);
}

/* Hands out tickets, and sorts the line: those that are let in, then by priority, then by ticket. */
static void put_in_order(pds_queues *queues, pds_keyed *line, uint32_t count)
{
    pds_sort(line, count);
    for (uint32_t i = 0; i < count; i++) {
        const pds_mover *mover = &queues->movers[line[i].item];
        pds_ticket *ticket = pds_take_ticket(queues, line[i].item, PDS_FOR_STATION, mover->aim.node);
        ticket->is_leaving |= line[i].key == JUST_SERVED;
        line[i].key = ticket->number;
    }
    pds_sort(line, count);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t slot = line[i].item;
        line[i].key = queues->tickets[slot].position
                          ? (uint64_t)(INT64_C(1) + INT32_MAX - queues->tick->roster->robots[slot].priority)
                          : 0;
    }
    pds_sort(line, count);
}

/* ---- Aisles that are open at both ends ---- */

/* Sorts a line by the end of the aisle that its robots come to, and returns how many come to the first. A
 * spot is always on its robot's own side. */
static uint32_t split_by_side(pds_queues *queues, const pds_roll_call *call)
{
    pds_keyed *line = call->robots;
    uint32_t count = call->count, first_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t slot = line[i].item;
        pds_ticket *ticket = &queues->tickets[slot];
        if (ticket->spot_kind != PDS_SPOT_ASIDE || ticket->is_leaving)
            ticket->side =
                pds_side_of_approach(queues, slot, queues->movers[slot].state) == call->aisle.beside[1];
        line[i].key = ticket->side;
        first_count += !ticket->side;
    }
    pds_sort(line, count);
    return first_count;
}

/* Lower is stronger: a robot that is let in, then one that may overtake and is in the aisle, then the older.
 */
static uint64_t right_of(pds_queues *queues, const pds_roll_call *call)
{
    const pds_ticket *ticket = &queues->tickets[call->robots->item];
    if (ticket->number >= call->limit)
        return UINT64_MAX;
    if (!ticket->position)
        return 0;
    return pds_is_within(queues, call->robots->item, call->aisle.ends[ticket->side].depth - 1)
               ? 1
               : ticket->number;
}

/* While a robot on its way out keeps one end waiting, the other can go in behind it. */
static bool call_both_sides(pds_queues *queues, const pds_roll_call *all, uint32_t first_count)
{
    pds_roll_call sides[2] = {*all, *all};
    sides[0].count = first_count;
    sides[1].robots += first_count;
    sides[1].count -= first_count;
    for (uint32_t side = 0; side < 2; side++)
        sides[side].limit = queues->tickets[sides[!side].robots->item].number +
                            ((uint64_t)queues->tuning->overtaking_ticks << PDS_TICKET_BITS);
    bool first = right_of(queues, &sides[1]) < right_of(queues, &sides[0]);
    if (!pds_call_roll(queues, &sides[first]))
        return false;
    if (sides[first].has_turn)
        sides[!first].limit = 0;
    return pds_call_roll(queues, &sides[!first]);
}

/* ---- All stations ---- */

static bool queue_at(pds_queues *queues, const pds_keyed *visitors, uint32_t visitor_count)
{
    const pds_mover *any = &queues->movers[visitors->item];
    pds_roll_call call = {
        .robots = queues->line, .aisle = pds_find_aisle(any->graph, any->aim.node), .limit = UINT64_MAX};
    uint32_t there = pds_map_get(&queues->standing, any->aim.node);
    if (visitor_count == 1 && call.aisle.end_count != 1 &&
        !(there != PDS_NONE && queues->movers[there].dwells))
        return true;
    bool is_worth = false;
    call.count = list_near(queues, visitors, visitor_count, pds_depth_of(&call.aisle));
    if (call.count && !is_worth_a_line(queues, &call, &is_worth))
        return false;
    if (!is_worth)
        return true;
    put_in_order(queues, call.robots, call.count);
    uint32_t first_count = call.aisle.end_count == 2 ? split_by_side(queues, &call) : 0;
    return first_count && first_count < call.count ? call_both_sides(queues, &call, first_count)
                                                   : pds_call_roll(queues, &call);
}

bool pds_queue_at_stations(pds_queues *queues)
{
    const pds_keyed *bound = queues->bound;
    uint32_t count = 0;
    if (!list_visitors(queues, &count))
        return false;
    for (uint32_t first = 0, end; first < count; first = end) {
        end = pds_end_of_run(bound, first, count);
        if (!queue_at(queues, bound + first, end - first))
            return false;
    }
    return true;
}
