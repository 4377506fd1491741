/* What the host is told of each robot: why it stands, and behind whom. */
#include "resolve/timetable/state.h"

#include "resolve/stalls.h"

static void find_reason(pds_timetable *table, pds_roster *roster, uint32_t slot, pds_status *status)
{
    const pds_robot *robot = &roster->robots[slot];
    const pds_booking *booking = table->bookings[slot];
    const pds_rider *rider = &table->riders[slot];
    const pds_seat *seat = &table->seats[slot];
    if (seat->outlook.reached || seat->is_arriving || !robot->goal_count)
        return;
    if (pds_stops_left(booking) || seat->is_served) {
        status->queue_position = seat->place;
        status->is_booked_at_station = rider->turn.is_at_station;
        status->reason = status->queue_position ? PDSTAR_ROBOT_QUEUED : PDSTAR_ROBOT_MOVING;
    } else if (rider->holder != PDS_NONE) {
        bool is_taken =
            roster->robots[rider->holder].settled || robot->status.reason == PDSTAR_ROBOT_GOAL_TAKEN;
        if (is_taken)
            pds_roster_lose_goal(roster, slot, rider->holder);
        status->reason = is_taken ? PDSTAR_ROBOT_GOAL_TAKEN : PDSTAR_ROBOT_QUEUED;
        status->queue_position = rider->heir_position;
    } else if (rider->reason != PDSTAR_ROBOT_WAITING && !pds_ends_at_home(table, slot)) {
        status->reason = rider->reason == PDSTAR_ROBOT_QUEUED ? PDSTAR_ROBOT_MOVING : rider->reason;
    }
}

static pds_hindrance find_hindrance(const pds_timetable *table, uint32_t slot)
{
    const pds_roster *roster = table->tick->roster;
    const pds_booking *booking = table->bookings[slot];
    const pds_seat *seat = &table->seats[slot];
    if (pds_has_moves_left(booking)) {
        uint32_t move = PDS_MIN(pds_decided_now(table, booking) + 1, booking->count - 1);
        return (pds_hindrance){pds_id_of(roster, seat->blocker), pds_node_at(table, booking, move),
                               seat->zone};
    }
    uint32_t stubborn = table->riders[slot].stubborn;
    if (stubborn == PDS_NONE || !table->bookings[stubborn] ||
        !pds_wants_to_get_on(roster, &roster->robots[slot]))
        return (pds_hindrance){PDSTAR_NO_ROBOT, roster->robots[slot].goal.node, PDS_NONE};
    const pds_booking *other = table->bookings[stubborn];
    return (pds_hindrance){pds_id_of(roster, stubborn), pds_node_at(table, other, other->decided), PDS_NONE};
}

static void tell_holdup(const pds_timetable *table, pds_roster *roster, uint32_t slot)
{
    pdstar_node node;
    uint32_t blocker = pds_first_wait(table->tick->execution, slot, &node);
    if (blocker == PDS_NONE) {
        const pds_hindrance *hindrance = &roster->profiles[slot].hindrance;
        blocker = hindrance->blocker ? (uint32_t)hindrance->blocker : PDS_NONE;
        node = hindrance->node;
    }
    pds_raise(roster, PDSTAR_EVENT_HELD_UP, slot, blocker, node);
}

/* Where no crowd can take over, the timetable has the last word on a jam. It goes on trying. */
static void tell_jam(pds_timetable *table, pds_roster *roster, uint32_t slot, pds_status *status)
{
    status->is_stuck = !table->tuning->may_hand_over && status->has_way_to_go && pds_is_jammed(table, slot) &&
                       !pds_ends_at_home(table, slot) && !table->seats[slot].is_halted;
    if (!status->is_stuck || roster->robots[slot].status.is_stuck)
        return;
    pds_raise(roster, PDSTAR_EVENT_JAM_OVER_BUDGET, slot, slot,
              pds_node(roster->motion, roster->robots[slot].at));
    pds_roster_end_jam(roster, slot, false);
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
        table->riders[slot].moves_decided =
            table->bookings[slot]->moves_before + pds_decided_now(table, table->bookings[slot]);
        find_reason(table, roster, slot, &status);
        status.has_way_to_go = pds_wants_to_get_on(roster, robot) && status.reason != PDSTAR_ROBOT_NO_ROUTE &&
                               status.reason != PDSTAR_ROBOT_GOAL_TAKEN && !table->seats[slot].is_arriving;
        tell_jam(table, roster, slot, &status);
        pds_roster_set_hindrance(roster, slot, find_hindrance(table, slot));
        bool is_due;
        pds_roster_set_unexplained(
            roster, slot, pds_count_unexplained(table->tick, slot, table->tuning->held_up_ticks, &is_due));
        if (is_due)
            tell_holdup(table, roster, slot);
        if (table->seats[slot].gate || robot->gate != PDSTAR_NO_NODE)
            pds_ask_for_gate(table, roster, slot);
        pds_roster_set_status(roster, slot, status);
    }
}
