/* Goal lists, and what happens on arrival. */
#include "fleet/fleet.h"
#include "fleet/naming.h"

pds_goal pds_goal_at(const pds_robot *robot, uint32_t index)
{
    if (index >= robot->goal_count)
        return (pds_goal){.node = PDSTAR_NO_NODE};
    return index ? robot->later_goals[robot->later_first + index - 1] : robot->goal;
}

static void begin_trip(pds_robot *robot)
{
    robot->settled = robot->is_stuck = robot->is_hopeless = false;
    robot->progress = (pds_progress){.target = PDSTAR_NO_NODE};
    robot->ticket = (pds_ticket){0};
    robot->outlook = PDSTAR_ROBOT_MOVING;
}

static void drop_first_goal(pds_robot *robot)
{
    robot->goal = pds_goal_at(robot, 1);
    robot->goal_count--;
    robot->later_first = robot->goal_count > 1 ? robot->later_first + 1 : 0;
    /* Its committed steps may already have brought it into a queue on the way to its next goal. */
    pds_ticket early = robot->ticket.place ? robot->ticket : (pds_ticket){0};
    begin_trip(robot);
    robot->ticket = early;
}

void pds_arrive(pdstar_planner *planner, uint32_t slot)
{
    pds_robot *robot = &planner->robots[slot];
    pds_goal goal = robot->goal;
    if (robot->dwell_left || pds_is_turned_away(robot) || robot->start_tick >= planner->counters.ticks)
        return;
    planner->counters.arrivals++;
    pds_raise(planner, PDSTAR_EVENT_ARRIVED, slot, 0, goal.node);
    if (goal.arrival == PDSTAR_ARRIVE_LEAVE) {
        pds_raise(planner, PDSTAR_EVENT_LEFT, slot, 0, goal.node);
        pds_lift_robot(planner, slot, PDS_SLOT_LEFT);
    } else if (goal.arrival == PDSTAR_ARRIVE_STAY && robot->goal_count == 1) {
        begin_trip(robot);
        robot->settled = true;
    } else {
        robot->dwell_left = goal.dwell_ticks;
        robot->has_dwelt = goal.arrival != PDSTAR_ARRIVE_STAY;
        if (goal.arrival == PDSTAR_ARRIVE_DWELL && !goal.dwell_ticks)
            pds_raise(planner, PDSTAR_EVENT_DWELL_OVER, slot, 0, goal.node);
        drop_first_goal(robot);
    }
}

static pds_goal goal_from(const pdstar_planner *planner, const pdstar_goal *given)
{
    pds_goal goal = {.node = given->node,
                     .heading = planner->heading_bits ? (uint8_t)given->heading : PDSTAR_HEADING_ANY,
                     .arrival = (uint8_t)given->arrival};
    if (goal.arrival == PDSTAR_ARRIVE_DEFAULT)
        goal.arrival =
            planner->options.rules == PDSTAR_RULES_PAPER ? PDSTAR_ARRIVE_LEAVE : PDSTAR_ARRIVE_STAY;
    if (goal.arrival == PDSTAR_ARRIVE_DWELL)
        goal.dwell_ticks = PDS_MIN(given->dwell_ticks, PDS_FOREVER - 1);
    else if (goal.arrival != PDSTAR_ARRIVE_STAY)
        goal.dwell_ticks = PDS_FOREVER;
    return goal;
}

/* Checks a record and makes room for it. `marks` counts each robot's new goals. */
static pdstar_status admit_goal(pdstar_planner *planner, const pdstar_goal *goal, uint32_t index,
                                bool replaces, pdstar_error *error)
{
    uint32_t slot;
    PDS_TRY(pds_find_robot(planner, goal->robot, true, &slot, error));
    if (goal->node == PDSTAR_NO_NODE)
        return PDSTAR_OK;
    PDS_TRY(pds_check_place(planner, goal->node, goal->heading, "goals", index, error));
    if (goal->arrival > PDSTAR_ARRIVE_HOLD)
        return PDS_INVALID(error, "goals[%u] has the unknown arrival rule %u", index, goal->arrival);
    pds_robot *robot = &planner->robots[slot];
    uint32_t count = (replaces ? 0 : robot->goal_count) + planner->marks[slot] + 1;
    if (count > PDSTAR_MAX_GOALS)
        return PDS_FAIL(error, PDSTAR_LIMIT, PDS_ROBOT_FORMAT " would have more than %d goals",
                        PDS_ROBOT_NAME(goal->robot), PDSTAR_MAX_GOALS);
    /* Reached goals leave a gap at the front; closing it once it outgrows the list keeps appending cheap. */
    if (robot->later_first > robot->goal_count) {
        memmove(robot->later_goals, robot->later_goals + robot->later_first,
                (robot->goal_count - 1) * sizeof *robot->later_goals);
        robot->later_first = 0;
    }
    if (count > 1 && !PDS_RESERVE(&planner->allocator, robot->later_goals, robot->later_first + count - 1))
        return PDS_NO_MEMORY(error);
    planner->marks[slot]++;
    return PDSTAR_OK;
}

static void clear_goals(pds_robot *robot)
{
    robot->goal = (pds_goal){.node = PDSTAR_NO_NODE};
    robot->goal_count = robot->later_first = 0;
    begin_trip(robot);
}

static void push_goal(pds_robot *robot, pds_goal goal)
{
    if (robot->settled || !robot->goal_count) {
        clear_goals(robot);
        robot->goal = goal;
    } else {
        robot->later_goals[robot->later_first + robot->goal_count - 1] = goal;
    }
    robot->goal_count++;
}

static pdstar_status change_goals(pdstar_planner *planner, const pdstar_goal *goals, uint32_t count,
                                  uint32_t stride, bool replaces, pdstar_error *error)
{
    PDS_TRY(pds_check_planner(planner, error));
    pdstar_goal goal;
    PDS_TRY(pds_check_input(goals, count, stride, sizeof goal, "goals", error));
    pdstar_status status = PDSTAR_OK;
    uint32_t admitted = 0;
    for (; status == PDSTAR_OK && admitted < count; admitted += status == PDSTAR_OK) {
        pds_read_item(&goal, sizeof goal, goals, stride, admitted);
        status = admit_goal(planner, &goal, admitted, replaces, error);
    }
    for (uint32_t i = 0; i < admitted; i++) {
        pds_read_item(&goal, sizeof goal, goals, stride, i);
        planner->marks[(uint32_t)goal.robot] = 0;
        if (status == PDSTAR_OK && replaces)
            clear_goals(&planner->robots[(uint32_t)goal.robot]);
    }
    for (uint32_t i = 0; status == PDSTAR_OK && i < count; i++) {
        pds_read_item(&goal, sizeof goal, goals, stride, i);
        if (goal.node != PDSTAR_NO_NODE)
            push_goal(&planner->robots[(uint32_t)goal.robot], goal_from(planner, &goal));
        planner->has_stations |= goal.node != PDSTAR_NO_NODE && goal.arrival >= PDSTAR_ARRIVE_DWELL;
        planner->revision++;
    }
    return status;
}

pdstar_status pdstar_planner_set_goals(pdstar_planner *planner, const pdstar_goal *goals, uint32_t count,
                                       uint32_t stride, pdstar_error *error)
{
    return change_goals(planner, goals, count, stride, true, error);
}

pdstar_status pdstar_planner_append_goals(pdstar_planner *planner, const pdstar_goal *goals, uint32_t count,
                                          uint32_t stride, pdstar_error *error)
{
    return change_goals(planner, goals, count, stride, false, error);
}

pdstar_status pdstar_planner_release_robot(pdstar_planner *planner, pdstar_robot robot, pdstar_error *error)
{
    uint32_t slot;
    PDS_TRY(pds_find_robot(planner, robot, true, &slot, error));
    if (!planner->robots[slot].dwell_left)
        return PDS_FAIL(error, PDSTAR_WRONG_STATE, PDS_ROBOT_FORMAT " is not dwelling",
                        PDS_ROBOT_NAME(robot));
    planner->robots[slot].dwell_left = 0;
    planner->revision++;
    return PDSTAR_OK;
}
