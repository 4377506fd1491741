/* A home is a last goal, where a robot stays. A booking ends on it, so only one robot can book it. But where
 * the host sends robots on as soon as they arrive, a home is booked like any other stop. */
#include "resolve/timetable/state.h"

bool pds_is_end(const pds_timetable *table, uint32_t slot, uint32_t index)
{
    return pds_is_home(pds_robot_in(table, slot), index) &&
           (!table->kept.sends_on || table->seats[slot].outlook.rests);
}

uint32_t pds_goal_after(const pds_timetable *table, uint32_t slot, uint32_t stops)
{
    uint32_t index = table->seats[slot].outlook.reached + stops;
    return index && pds_is_end(table, slot, index - 1) ? index - 1 : index;
}

bool pds_ends_at_home(const pds_timetable *table, uint32_t slot)
{
    const pds_robot *robot = pds_robot_in(table, slot);
    const pds_booking *booking = table->bookings[slot];
    uint32_t index = pds_goal_after(table, slot, pds_stops_left(booking));
    pds_goal goal = pds_goal_at(robot, index);
    return pds_is_end(table, slot, index) && table->riders[slot].holder == PDS_NONE &&
           pds_is_on_goal(table->tick->motion, pds_last_visit(booking)->state, &goal);
}

static bool is_bound_home_to(const pds_timetable *table, uint32_t slot, pdstar_node node)
{
    const pds_robot *robot = pds_robot_in(table, slot);
    uint32_t last = robot->goal_count - 1;
    return table->bookings[slot] && robot->goal_count && pds_is_home(robot, last) &&
           pds_goal_at(robot, last).node == node;
}

static bool is_before(const pds_timetable *table, uint32_t one, uint32_t other)
{
    pds_time since = table->riders[one].waiting_since, other_since = table->riders[other].waiting_since;
    return since < other_since || (since == other_since && one < other);
}

bool pds_is_home_taken(pds_timetable *table, uint32_t slot, pdstar_node home)
{
    pds_rider *rider = &table->riders[slot];
    bool is_settled = pds_robot_in(table, slot)->settled;
    uint32_t holder = PDS_NONE, heir = PDS_NONE, position = 1;
    for (uint32_t other = 0; other < table->slot_count; other++) {
        if (other == slot || !is_bound_home_to(table, other, home))
            continue;
        if (table->riders[other].holder != PDS_NONE) {
            position += is_before(table, other, slot);
            heir = is_before(table, other, slot) ? other : heir;
        } else if (pds_robot_in(table, other)->settled
                       ? !is_settled || other < slot || pds_ends_at_home(table, other)
                       : !is_settled && !table->kept.sends_on && pds_ends_at_home(table, other)) {
            holder = other;
        }
    }
    rider->holder = holder == PDS_NONE && !is_settled ? heir : holder;
    rider->heir_position = position;
    return rider->holder != PDS_NONE;
}

/* Those who were booked to come after it have to wait, after all. */
static void turn_others_away(pds_timetable *table, uint32_t slot, pdstar_node home)
{
    for (uint32_t other = 0; other < table->slot_count; other++) {
        if (other == slot || !is_bound_home_to(table, other, home) || table->seats[other].outlook.rests)
            continue;
        const pds_booking *booking = table->bookings[other];
        if (booking->leaves || table->seats[other].outlook.reached + pds_stops_left(booking) <
                                   pds_robot_in(table, other)->goal_count)
            continue;
        table->riders[other].holder = slot;
        table->riders[other].retry_at = 0;
        pds_drop_stops(table, booking);
    }
}

void pds_watch_homes(pds_timetable *table)
{
    for (uint32_t slot = 0; slot < table->slot_count && !table->is_out_of_memory; slot++) {
        const pds_robot *robot = pds_robot_in(table, slot);
        pds_rider *rider = &table->riders[slot];
        if (!table->bookings[slot])
            continue;
        if (robot->settled && !rider->was_settled) {
            table->kept.sends_on = false;
            turn_others_away(table, slot, robot->goal.node);
        } else if (robot->news & PDS_NEW_TRIP && !rider->was_settled &&
                   rider->home == pds_node(table->tick->motion, robot->at)) {
            table->kept.sends_on = true;
        }
        rider->was_settled = robot->settled;
        rider->home = robot->goal_count && pds_is_home(robot, robot->goal_count - 1)
                          ? pds_goal_at(robot, robot->goal_count - 1).node
                          : PDSTAR_NO_NODE;
        /* Whether it stays shows only once it is there. */
        table->seats[slot].is_arriving |=
            table->seats[slot].outlook.rests && !robot->settled && rider->holder == PDS_NONE;
    }
}
