/* Queues as the host sees them. The bookings already say who waits for whom, and where; this only finds the
 * robots that wait their turn at a station or a passage, and numbers them. */
#include "resolve/timetable/state.h"

static const pds_turn no_turn = {.node = PDSTAR_NO_NODE};

static uint32_t next_stop(const pds_booking *booking)
{
    return booking->stops[booking->stop_count - pds_stops_left(booking)];
}

static const pds_mark *marks_under(const pds_timetable *table, const pds_booking *booking, pdstar_node node,
                                   uint32_t *count)
{
    pds_areas areas;
    pds_find_occupied(&areas, table->tick->motion, booking->shape, node, node);
    return pds_marks_on(&table->marks.sheets, areas.all[0], count);
}

/* The visit to a node that a mark stands for, if the robot is not yet decided to leave it; or NULL. */
static const pds_visit *visit_to(const pds_timetable *table, const pds_mark *mark, pdstar_node node)
{
    const pds_booking *booking = mark->booking;
    for (uint32_t i = PDS_MAX(mark->first, pds_decided_now(table, booking)); i < mark->last; i++)
        if (pds_node_at(table, booking, i) == node)
            return &booking->visits[i];
    return NULL;
}

/* ---- Stations ---- */

/* A robot may dwell where it was booked to do no more than start. */
static bool stops_on(const pds_timetable *table, const pds_mark *mark, pdstar_node node)
{
    const pds_visit *visit = visit_to(table, mark, node), *visits = mark->booking->visits;
    const pds_seat *seat = &table->seats[mark->booking->slot];
    for (; visit && visit < visits + mark->last && pds_node(table->tick->motion, visit->state) == node;
         visit++)
        if (visit->is_stop ||
            (visit == visits + mark->booking->decided && (seat->outlook.dwell_left || seat->is_arriving)))
            return true;
    return false;
}

static uint32_t count_ahead(const pds_timetable *table, const pds_booking *booking, int32_t highest_priority)
{
    uint32_t stop = next_stop(booking), ahead = 0, count;
    pdstar_node node = pds_node_at(table, booking, stop);
    for (const pds_mark *mark = marks_under(table, booking, node, &count); count--; mark++)
        ahead += pds_mark_counts(mark, booking->slot) && mark->start < booking->visits[stop].arrive &&
                 pds_robot_in(table, mark->booking->slot)->priority <= highest_priority &&
                 stops_on(table, mark, node);
    return ahead;
}

uint32_t pds_count_equals_ahead(const pds_timetable *table, const pds_booking *booking)
{
    return count_ahead(table, booking, pds_robot_in(table, booking->slot)->priority);
}

/* Near the end of the line, or behind a robot that uses the station. */
static bool reaches_line(const pds_timetable *table, const pds_booking *booking, pdstar_node station,
                         uint32_t ahead)
{
    uint32_t blocker = table->seats[booking->slot].blocker;
    if (blocker != PDS_NONE &&
        (table->riders[blocker].turn.node == station ||
         pds_node_at(table, table->bookings[blocker], table->bookings[blocker]->decided) == station))
        return true;
    return pds_ticks_for(table, booking->slot, booking->visits[booking->decided + 1].to_go) <
           (uint64_t)table->tuning->waiting_ticks * (ahead + 2);
}

/* A robot is let in when it drives with nobody left before it. */
static pds_turn turn_at_station(const pds_timetable *table, const pds_booking *booking)
{
    const pds_seat *seat = &table->seats[booking->slot];
    const pds_robot *robot = pds_robot_in(table, booking->slot);
    pds_turn turn = {.node = robot->goal.node, .is_at_station = true, .time = PDS_NEVER};
    if (!pds_stops_left(booking))
        return seat->is_served ? turn : no_turn;
    if (table->tick->options->flags & PDSTAR_NO_QUEUES || !pds_is_station(&robot->goal) ||
        pds_decided_now(table, booking) >= next_stop(booking))
        return no_turn;
    bool was_queued = table->riders[booking->slot].turn.node == turn.node;
    /* Most are too far off for any line. A longer one is found by running into it. */
    if (!seat->is_served && !was_queued &&
        !reaches_line(table, booking, turn.node, table->tuning->queue_steps))
        return no_turn;
    uint32_t ahead = count_ahead(table, booking, INT32_MAX);
    if (!seat->is_served && (ahead ? !was_queued && !reaches_line(table, booking, turn.node, ahead)
                                   : !was_queued || seat->released))
        return no_turn;
    turn.time = booking->visits[next_stop(booking)].arrive;
    turn.equals_ahead = pds_count_equals_ahead(table, booking);
    return turn;
}

/* ---- Passages ---- */

/* Whether a robot that comes the other way is booked to make a move's opposite first. */
static bool meets_traffic(const pds_timetable *table, const pds_booking *booking, uint32_t move)
{
    pdstar_node from = pds_node_at(table, booking, move - 1), to = pds_node_at(table, booking, move);
    if (from == to || !pds_world_find_edge(table->tick->world, to, from, &(pds_link){0}))
        return false;
    uint32_t count;
    for (const pds_mark *mark = marks_under(table, booking, from, &count); count--; mark++) {
        if (!pds_mark_counts(mark, booking->slot) || mark->start >= booking->visits[move - 1].leave)
            continue;
        const pds_visit *visit = visit_to(table, mark, from);
        if (visit && visit->came_from == to)
            return true;
    }
    return false;
}

/* Whether a booking goes on from a visit through nodes that leave no room to pass. */
static bool is_passage(const pds_timetable *table, const pds_booking *booking, uint32_t index)
{
    const pds_access *access = &pds_graph_for(table, booking->slot)->access;
    uint32_t left = table->tick->tuning->survey.shortest_passage;
    for (pdstar_node last = PDSTAR_NO_NODE; left && index < booking->count; index++) {
        pds_link links[PDSTAR_MAX_DEGREE];
        pdstar_node node = pds_node_at(table, booking, index);
        if (pds_world_exits(table->tick->world, access, node, links) > 2)
            return false;
        left -= node != last;
        last = node;
    }
    return !left;
}

static pds_turn turn_at_passage(const pds_timetable *table, const pds_booking *booking)
{
    const pds_turn *old = &table->riders[booking->slot].turn;
    bool was_queued = old->node != PDSTAR_NO_NODE && !old->is_at_station;
    if (table->tick->options->flags & PDSTAR_NO_QUEUES || !pds_stops_left(booking) ||
        (!was_queued && (table->seats[booking->slot].blocker == PDS_NONE ||
                         (table->tick->world->plant && booking->finished < booking->decided))))
        return no_turn;
    uint32_t first = pds_decided_now(table, booking) + 1,
             end = PDS_MIN(first + table->tuning->queue_steps, next_stop(booking));
    for (uint32_t i = first; i < end; i++)
        if (meets_traffic(table, booking, i + 1) && is_passage(table, booking, i))
            return (pds_turn){.node = pds_node_at(table, booking, i), .time = booking->visits[i].arrive};
    return no_turn;
}

/* ---- Places ---- */

static pds_turn find_turn(const pds_timetable *table, const pds_booking *booking)
{
    const pds_seat *seat = &table->seats[booking->slot];
    if (seat->is_halted || seat->is_arriving || seat->outlook.reached || seat->outlook.dwell_left)
        return no_turn;
    /* Looking once in a beat is enough, but for a robot that is let in. */
    const pds_turn *old = &table->riders[booking->slot].turn;
    if (!seat->is_served && !(seat->released && old->node != PDSTAR_NO_NODE) &&
        (table->now + booking->slot) % table->tuning->retry_ticks)
        return *old;
    pds_turn turn = turn_at_station(table, booking);
    return turn.node == PDSTAR_NO_NODE ? turn_at_passage(table, booking) : turn;
}

void pds_form_lines(pds_timetable *table)
{
    pds_keyed *lines = table->lines;
    uint32_t count = 0;
    for (uint32_t slot = 0; slot < table->slot_count; slot++) {
        pds_turn *turn = &table->riders[slot].turn;
        *turn = table->bookings[slot] ? find_turn(table, table->bookings[slot]) : no_turn;
        /* A booked time may be a little past. */
        uint64_t wait = PDS_MIN(turn->time + INT32_MAX - table->now, UINT32_MAX);
        if (turn->node != PDSTAR_NO_NODE)
            lines[count++] = (pds_keyed){(uint64_t)turn->node << 32 | wait, slot};
    }
    pds_sort(lines, count);
    for (uint32_t i = 0, place = 0; i < count; i++) {
        place = i && lines[i].key >> 32 == lines[i - 1].key >> 32 ? place + 1 : 1;
        table->seats[lines[i].item].place = place;
    }
}
