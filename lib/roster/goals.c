/* Goal lists, and what happens on arrival. */
#include "roster/roster.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/record.h"

/* Committed steps may already have brought a robot into a queue on the way to its next goal. */
static void begin_trip(pds_robot *robot, uint8_t news)
{
    robot->settled = robot->owes_arrival = robot->status.is_stuck = false;
    robot->stalled_ticks = 0;
    robot->status.reason = PDSTAR_ROBOT_MOVING;
    robot->status.queue_position = news == PDS_NEXT_TRIP ? robot->status.queue_position : 0;
    robot->news |= news;
}

static uint32_t slot_of(const pds_roster *roster, const pds_robot *robot)
{
    return (uint32_t)(robot - roster->robots);
}

static pds_note *note_of(const pds_roster *roster, const pds_robot *robot, uint32_t index)
{
    return pds_note_at(roster, slot_of(roster, robot), index);
}

static void uncount_goal(pds_roster *roster, const pds_robot *robot, uint32_t index)
{
    pds_goal goal = pds_goal_at(robot, index);
    roster->station_goal_count -= pds_is_station(&goal);
    roster->set_goal_count -= note_of(roster, robot, index)->set != 0;
}

static void drop_first_goal(pds_roster *roster, pds_robot *robot)
{
    uncount_goal(roster, robot, 0);
    robot->goal = pds_goal_at(robot, 1);
    *note_of(roster, robot, 0) = robot->goal_count > 1 ? *note_of(roster, robot, 1) : (pds_note){0};
    robot->goal_count--;
    robot->was_sent_again = false;
    robot->later_first = robot->goal_count > 1 ? robot->later_first + 1 : 0;
}

/* Keeps so many of a robot's first goals. */
static void shorten_list(pds_roster *roster, pds_robot *robot, uint32_t count)
{
    for (; robot->goal_count > count; robot->goal_count--)
        uncount_goal(roster, robot, robot->goal_count - 1);
    if (count)
        return;
    robot->goal = (pds_goal){.node = PDSTAR_NO_NODE};
    *note_of(roster, robot, 0) = (pds_note){0};
    robot->later_first = 0;
    robot->was_sent_again = false;
    begin_trip(robot, PDS_NEW_TRIP);
}

void pds_roster_clear_goals(pds_roster *roster, uint32_t slot)
{
    shorten_list(roster, &roster->robots[slot], 0);
}

static void leave_floor(pds_roster *roster, uint32_t slot)
{
    pds_robot *robot = &roster->robots[slot];
    pds_raise(roster, PDSTAR_EVENT_LEFT, slot, PDS_NONE, robot->goal.node);
    pds_roster_clear_goals(roster, slot);
    pds_roster_set_paused(roster, slot, false);
    robot->presence = PDS_SLOT_LEFT;
    roster->floor_count--;
    roster->revision++;
}

/* Whoever gets to a node of a set first has it. */
static void take_place(pds_roster *roster, uint32_t slot)
{
    for (uint32_t other = 0; other < roster->slot_count; other++) {
        pds_note *note = &roster->profiles[other].note;
        if (note->set && note->choice == PDS_OWN &&
            roster->robots[other].goal.node == roster->robots[slot].goal.node)
            note->choice = PDS_HOPED;
    }
    roster->profiles[slot].note.choice = PDS_OWN;
}

void pds_roster_arrive(pds_roster *roster, uint32_t slot)
{
    pds_robot *robot = &roster->robots[slot];
    pds_goal goal = robot->goal;
    if (robot->dwell_left || pds_is_turned_away(robot) || robot->start_tick >= roster->ticks)
        return;
    pds_profile *profile = &roster->profiles[slot];
    ++*(profile->note.is_parking ? &roster->parkings : &roster->arrivals);
    robot->has_gained = true;
    profile->reached_tag = profile->note.tag;
    if (profile->note.choice != PDS_OWN)
        take_place(roster, slot);
    pds_raise(roster, PDSTAR_EVENT_ARRIVED, slot, PDS_NONE, goal.node);
    if (goal.arrival == PDSTAR_ARRIVE_LEAVE) {
        leave_floor(roster, slot);
    } else if (goal.arrival == PDSTAR_ARRIVE_STAY && robot->goal_count == 1) {
        begin_trip(robot, PDS_NEW_TRIP);
        robot->settled = true;
    } else {
        robot->dwell_left = goal.dwell_ticks;
        robot->has_dwelt = goal.arrival != PDSTAR_ARRIVE_STAY;
        if (goal.arrival == PDSTAR_ARRIVE_DWELL && !goal.dwell_ticks)
            pds_raise(roster, PDSTAR_EVENT_DWELL_OVER, slot, PDS_NONE, goal.node);
        drop_first_goal(roster, robot);
        begin_trip(robot, PDS_NEXT_TRIP);
    }
}

void pds_roster_lose_goal(pds_roster *roster, uint32_t slot, uint32_t holder)
{
    pds_robot *robot = &roster->robots[slot];
    robot->settled = robot->owes_arrival = false;
    if (robot->status.reason != PDSTAR_ROBOT_GOAL_TAKEN)
        pds_raise(roster, PDSTAR_EVENT_GOAL_TAKEN, slot, holder, robot->goal.node);
}

pdstar_status pds_roster_release(pds_roster *roster, uint32_t slot, pdstar_error *error)
{
    if (!roster->robots[slot].dwell_left)
        return PDS_FAIL(error, PDSTAR_WRONG_STATE, PDS_ROBOT_FORMAT " is not dwelling",
                        PDS_ROBOT_NAME(pds_id_of(roster, slot)));
    roster->robots[slot].dwell_left = 0;
    roster->revision++;
    return PDSTAR_OK;
}

/* ---- The host's goals ---- */

static bool is_no_goal(const pdstar_goal *given)
{
    return given->node == PDSTAR_NO_NODE && !given->set;
}

static pdstar_node first_node_of(const pds_roster *roster, const pdstar_goal *given)
{
    pds_node_set set = pds_world_set(roster->motion->world, given->set);
    return set.count ? set.nodes[0] : given->node;
}

static pds_later_goal goal_from(const pds_roster *roster, const pdstar_goal *given)
{
    pds_goal goal = {.node = first_node_of(roster, given),
                     .facing = pds_facing_from(roster->motion, given->heading),
                     .heading = roster->motion->heading_bits ? (uint8_t)given->heading : PDSTAR_HEADING_ANY,
                     .arrival = given->arrival ? (uint8_t)given->arrival : roster->default_arrival};
    if (goal.arrival == PDSTAR_ARRIVE_DWELL)
        goal.dwell_ticks = PDS_MIN(given->dwell_ticks, PDS_FOREVER - 1);
    else if (goal.arrival != PDSTAR_ARRIVE_STAY)
        goal.dwell_ticks = PDS_FOREVER;
    return (pds_later_goal){
        goal,
        {.tag = given->tag, .set = (uint16_t)given->set, .choice = given->set ? PDS_UNCHOSEN : PDS_OWN}};
}

pdstar_goal pds_describe_goal(const pds_roster *roster, uint32_t slot, uint32_t index)
{
    pds_goal goal = pds_goal_at(&roster->robots[slot], index);
    const pds_note *note = pds_note_at(roster, slot, index);
    return (pdstar_goal){.robot = pds_id_of(roster, slot),
                         .node = note->choice == PDS_OWN ? goal.node : PDSTAR_NO_NODE,
                         .heading = goal.facing ? goal.facing : goal.heading,
                         .arrival = goal.arrival,
                         .dwell_ticks = goal.arrival == PDSTAR_ARRIVE_DWELL ? goal.dwell_ticks : 0,
                         .tag = note->tag,
                         .set = note->set};
}

static pdstar_status check_goal(const pds_roster *roster, const pds_robot *robot, const pdstar_goal *goal,
                                uint32_t index, pdstar_error *error)
{
    if (goal->set && !pds_world_set(roster->motion->world, goal->set).count)
        return PDS_INVALID(error, "goals[%u] names set %u, which has no nodes", index, goal->set);
    PDS_TRY(
        pds_check_pose(roster->motion, first_node_of(roster, goal), goal->heading, "goals", index, error));
    if (goal->arrival > PDSTAR_ARRIVE_HOLD)
        return PDS_INVALID(error, "goals[%u] has the unknown arrival rule %u", index, goal->arrival);
    return goal->set ? PDSTAR_OK
                     : pds_check_turn(roster->motion, robot->robot_class, goal->node, goal->heading, "goals",
                                      index, error);
}

/* Checks a record and makes room for it. `mentions` counts each robot's new goals. */
static pdstar_status admit_goal(pds_roster *roster, const pdstar_goal *goal, uint32_t index, bool replaces,
                                pdstar_error *error)
{
    uint32_t slot;
    PDS_TRY(pds_roster_find(roster, goal->robot, true, &slot, error));
    PDS_TRY(pds_check_reserved(goal->reserved, "goals", error));
    if (is_no_goal(goal))
        return PDSTAR_OK;
    pds_robot *robot = &roster->robots[slot];
    PDS_TRY(check_goal(roster, robot, goal, index, error));
    uint32_t count = (replaces ? 0 : pds_told_goal_count(roster, slot)) + roster->mentions[slot] + 1;
    if (count > PDSTAR_MAX_GOALS)
        return PDS_FAIL(error, PDSTAR_LIMIT, PDS_ROBOT_FORMAT " would have more than %d goals",
                        PDS_ROBOT_NAME(goal->robot), PDSTAR_MAX_GOALS);
    /* Reached goals leave a gap at the front; closing it once it outgrows the list keeps appending cheap. */
    if (robot->later_first > robot->goal_count) {
        memmove(robot->later_goals, robot->later_goals + robot->later_first,
                (robot->goal_count - 1) * sizeof *robot->later_goals);
        robot->later_first = 0;
    }
    if (count > 1 && !PDS_RESERVE(roster->allocator, robot->later_goals, robot->later_first + count - 1))
        return PDS_NO_MEMORY(error);
    roster->mentions[slot]++;
    return PDSTAR_OK;
}

static void push_goal(pds_roster *roster, pds_robot *robot, pds_later_goal entry)
{
    if (robot->owes_arrival)
        begin_trip(robot, PDS_NEW_TRIP);
    if (robot->settled || !pds_told_goal_count(roster, slot_of(roster, robot))) {
        shorten_list(roster, robot, 0);
        robot->goal = entry.goal;
        *note_of(roster, robot, 0) = entry.note;
    } else {
        robot->later_goals[robot->later_first + robot->goal_count - 1] = entry;
    }
    robot->goal_count++;
    roster->station_goal_count += pds_is_station(&entry.goal);
    roster->set_goal_count += entry.note.set != 0;
    roster->revision++;
}

static bool has_goal(const pds_roster *roster, const pds_robot *robot, uint32_t index,
                     const pds_later_goal *entry)
{
    pds_goal one = pds_goal_at(robot, index), other = entry->goal;
    return index < pds_told_goal_count(roster, slot_of(roster, robot)) &&
           note_of(roster, robot, index)->set == entry->note.set &&
           (entry->note.set || one.node == other.node) && one.heading == other.heading &&
           one.facing == other.facing && one.arrival == other.arrival && one.dwell_ticks == other.dwell_ticks;
}

/* A goal under a robot keeps it from being pushed for a tick, so a host that sent it in every tick would make
 * a wall of the robot. That holds only the first time. */
static void send_again(pds_robot *robot)
{
    if (robot->was_sent_again)
        robot->owes_arrival = true;
    else
        begin_trip(robot, PDS_NEW_TRIP);
    robot->was_sent_again = true;
}

/* Hosts often send the same list again and again. What is the same must stay as it is, or no robot would ever
 * be found stalled. */
static void replace_goal(pds_roster *roster, pds_robot *robot, uint32_t index, pds_later_goal entry)
{
    if (!has_goal(roster, robot, index, &entry)) {
        shorten_list(roster, robot, index);
        push_goal(roster, robot, entry);
        return;
    }
    note_of(roster, robot, index)->tag = entry.note.tag;
    if (robot->settled)
        send_again(robot);
}

static pdstar_goal given_goal(const pdstar_goal *goals, uint32_t stride, uint32_t index)
{
    pdstar_goal goal;
    pds_read_item(&goal, sizeof goal, goals, stride, index);
    return goal;
}

/* `mentions` counts how much of each robot's list is new. */
static void replace_lists(pds_roster *roster, const pdstar_goal *goals, uint32_t count, uint32_t stride)
{
    for (uint32_t i = 0; i < count; i++) {
        pdstar_goal goal = given_goal(goals, stride, i);
        uint32_t slot = (uint32_t)goal.robot;
        if (!is_no_goal(&goal))
            replace_goal(roster, &roster->robots[slot], roster->mentions[slot]++, goal_from(roster, &goal));
    }
    for (uint32_t i = 0; i < count; i++) {
        uint32_t slot = (uint32_t)given_goal(goals, stride, i).robot;
        if (pds_told_goal_count(roster, slot) == roster->mentions[slot])
            continue;
        shorten_list(roster, &roster->robots[slot], roster->mentions[slot]);
        roster->revision++;
    }
}

static void extend_lists(pds_roster *roster, const pdstar_goal *goals, uint32_t count, uint32_t stride)
{
    for (uint32_t i = 0; i < count; i++) {
        pdstar_goal goal = given_goal(goals, stride, i);
        if (!is_no_goal(&goal))
            push_goal(roster, &roster->robots[(uint32_t)goal.robot], goal_from(roster, &goal));
    }
}

static void forget_mentions(pds_roster *roster, const pdstar_goal *goals, uint32_t count, uint32_t stride)
{
    for (uint32_t i = 0; i < count; i++)
        roster->mentions[(uint32_t)given_goal(goals, stride, i).robot] = 0;
}

pdstar_status pds_roster_set_goals(pds_roster *roster, const pdstar_goal *goals, uint32_t count,
                                   uint32_t stride, bool replaces, pdstar_error *error)
{
    PDS_TRY(pds_check_input(goals, count, stride, sizeof *goals, "goals", error));
    pdstar_status status = PDSTAR_OK;
    uint32_t admitted = 0;
    for (; status == PDSTAR_OK && admitted < count; admitted += status == PDSTAR_OK) {
        pdstar_goal goal = given_goal(goals, stride, admitted);
        status = admit_goal(roster, &goal, admitted, replaces, error);
    }
    forget_mentions(roster, goals, admitted, stride);
    PDS_TRY(status);
    (replaces ? replace_lists : extend_lists)(roster, goals, count, stride);
    forget_mentions(roster, goals, count, stride);
    return PDSTAR_OK;
}

/* ---- Goals in sets ---- */

static pds_goal *goal_in(pds_robot *robot, uint32_t index)
{
    return index ? &robot->later_goals[robot->later_first + index - 1].goal : &robot->goal;
}

void pds_roster_choose(pds_roster *roster, uint32_t slot, uint32_t index, pdstar_node node,
                       pds_choice_kind choice)
{
    pds_robot *robot = &roster->robots[slot];
    pds_note_at(roster, slot, index)->choice = (uint8_t)choice;
    if (goal_in(robot, index)->node == node)
        return;
    goal_in(robot, index)->node = node;
    roster->revision++;
    if (!index)
        begin_trip(robot, PDS_NEW_TRIP);
}

void pds_roster_park(pds_roster *roster, uint32_t slot, uint32_t set, pdstar_node node)
{
    push_goal(roster, &roster->robots[slot],
              (pds_later_goal){{.node = node, .arrival = PDSTAR_ARRIVE_STAY},
                               {.set = (uint16_t)set, .choice = PDS_OWN, .is_parking = true}});
}

pds_goal_backup pds_back_up_goal(const pds_roster *roster, uint32_t slot, uint32_t index)
{
    const pds_robot *robot = &roster->robots[slot];
    return (pds_goal_backup){*robot,
                             {pds_goal_at(robot, index), *pds_note_at(roster, slot, index)},
                             roster->revision,
                             roster->set_goal_count,
                             slot,
                             index};
}

void pds_roster_revert_goal(pds_roster *roster, const pds_goal_backup *backup)
{
    roster->robots[backup->slot] = backup->robot;
    *goal_in(&roster->robots[backup->slot], backup->index) = backup->goal.goal;
    *pds_note_at(roster, backup->slot, backup->index) = backup->goal.note;
    roster->revision = backup->revision;
    roster->set_goal_count = backup->set_goal_count;
}
