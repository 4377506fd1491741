/* What the host is told of each robot: why it stands, and behind whom. */
#include "resolve/timetable/state.h"

static bool stops_on(const pds_timetable *table, const pds_mark *mark, pdstar_node node)
{
    const pds_booking *booking = mark->booking;
    for (uint32_t i = PDS_MAX(mark->first, booking->finished); i < mark->last; i++)
        if (booking->visits[i].is_stop && pds_node_at(table, booking, i) == node)
            return true;
    return false;
}

/* Counts from 1, behind the robot that has the station or is next; 0 if nobody comes before this one. */
static uint32_t place_in_queue(pds_timetable *table, const pds_booking *booking)
{
    uint32_t stop = booking->stops[booking->stop_count - pds_stops_left(booking)], place = 0;
    pdstar_node node = pds_node_at(table, booking, stop);
    pds_areas areas;
    pds_find_occupied(&areas, table->tick->motion, booking->shape, node, node);
    uint32_t count;
    for (const pds_mark *mark = pds_marks_on(&table->marks.sheets, areas.all[0], &count); count--; mark++)
        place += pds_mark_counts(mark, booking->slot) && mark->start < booking->visits[stop].arrive &&
                 stops_on(table, mark, node);
    return place;
}

static void find_reason(pds_timetable *table, pds_roster *roster, uint32_t slot, pds_status *status)
{
    const pds_robot *robot = &roster->robots[slot];
    const pds_booking *booking = table->bookings[slot];
    const pds_rider *rider = &table->riders[slot];
    const pds_seat *seat = &table->seats[slot];
    if (seat->outlook.reached || seat->is_arriving || !robot->goal_count)
        return;
    if (pds_stops_left(booking) || seat->is_served) {
        bool queues = !(table->tick->options->flags & PDSTAR_NO_QUEUES) && pds_is_station(&robot->goal) &&
                      pds_stops_left(booking) && !seat->released &&
                      (seat->blocker != PDS_NONE || robot->status.queue_position);
        status->queue_position = queues ? place_in_queue(table, booking) : 0;
        if (seat->is_served)
            status->queue_position = PDS_MAX(status->queue_position, 1);
        status->reason = status->queue_position ? PDSTAR_ROBOT_QUEUED : PDSTAR_ROBOT_MOVING;
    } else if (rider->holder != PDS_NONE) {
        bool is_taken = roster->robots[rider->holder].settled;
        if (is_taken)
            pds_roster_lose_goal(roster, slot, rider->holder);
        status->reason = is_taken ? PDSTAR_ROBOT_GOAL_TAKEN : PDSTAR_ROBOT_QUEUED;
        status->queue_position = rider->heir_position;
    } else if (rider->reason != PDSTAR_ROBOT_WAITING && !pds_ends_at_home(table, slot)) {
        status->reason = rider->reason == PDSTAR_ROBOT_QUEUED ? PDSTAR_ROBOT_MOVING : rider->reason;
    }
}

/* A move in progress explains itself until it is overdue. */
static void explain_standing(pds_timetable *table, pds_roster *roster, uint32_t slot,
                             const pds_status *status)
{
    const pds_robot *robot = &roster->robots[slot];
    const pds_booking *booking = table->bookings[slot];
    const pds_seat *seat = &table->seats[slot];
    uint32_t *ticks = &table->riders[slot].unexplained;
    if (robot->has_gained || status->reason != PDSTAR_ROBOT_MOVING || seat->is_halted ||
        !pds_wants_to_get_on(roster, robot)) {
        *ticks = 0;
    } else if (!pds_is_driving(table->tick->execution, slot) && ++*ticks >= table->tuning->held_up_ticks) {
        pdstar_node node;
        uint32_t blocker = pds_first_wait(table->tick->execution, slot, &node);
        if (blocker == PDS_NONE)
            node = pds_has_moves_left(booking) ? pds_node_at(table, booking, booking->decided + 1)
                                               : robot->goal.node;
        pds_raise(roster, PDSTAR_EVENT_HELD_UP, slot, blocker == PDS_NONE ? seat->blocker : blocker, node);
        *ticks = 0;
    }
}

void pds_tell_statuses(pds_timetable *table, pds_roster *roster)
{
    for (uint32_t slot = 0; slot < table->slot_count; slot++) {
        if (!table->bookings[slot])
            continue;
        const pds_robot *robot = &roster->robots[slot];
        pds_status status = {.rank = table->seats[slot].rank,
                             .reason = PDSTAR_ROBOT_MOVING,
                             .freedom = table->riders[slot].freedom};
        find_reason(table, roster, slot, &status);
        status.has_way_to_go = pds_wants_to_get_on(roster, robot) && status.reason != PDSTAR_ROBOT_NO_ROUTE &&
                               status.reason != PDSTAR_ROBOT_GOAL_TAKEN && !table->seats[slot].is_arriving;
        explain_standing(table, roster, slot, &status);
        if (table->seats[slot].gate || robot->gate != PDSTAR_NO_NODE)
            pds_ask_for_gate(table, roster, slot);
        pds_roster_set_status(roster, slot, status);
    }
}
