/* Adding, finding, changing and removing robots. */
#include "roster/roster.h"

#include "base/error.h"
#include "base/memory.h"

void pds_roster_init(pds_roster *roster, const pdstar_allocator *allocator, const pds_motion *motion,
                     uint8_t default_arrival)
{
    *roster = (pds_roster){
        .allocator = allocator, .motion = motion, .default_arrival = default_arrival, .first_free = PDS_NONE};
}

void pds_roster_free(pds_roster *roster)
{
    for (uint32_t slot = 0; slot < roster->slot_count; slot++)
        pds_free(roster->allocator, roster->robots[slot].later_goals);
    pds_free(roster->allocator, roster->robots);
    pds_free(roster->allocator, roster->profiles);
    pds_free(roster->allocator, roster->mentions);
    pds_free(roster->allocator, roster->events.items);
}

uint64_t pds_roster_slots_for(const pds_roster *roster, uint32_t more)
{
    return (uint64_t)roster->slot_count + more - PDS_MIN(more, roster->free_count);
}

bool pds_roster_reserve(pds_roster *roster, uint32_t slot_count)
{
    return PDS_RESERVE(roster->allocator, roster->robots, slot_count) &&
           PDS_RESERVE(roster->allocator, roster->profiles, slot_count) &&
           PDS_RESERVE(roster->allocator, roster->mentions, slot_count);
}

uint32_t pds_roster_add(pds_roster *roster, const pdstar_robot_spec *spec)
{
    uint32_t slot = roster->free_count ? roster->first_free : roster->slot_count++;
    pds_robot *robot = &roster->robots[slot];
    if (roster->free_count) {
        roster->first_free = robot->next_free;
        roster->free_count--;
    }
    pds_pose pose = pds_put_down(roster->motion, spec->robot_class, spec->node,
                                 pds_facing_from(roster->motion, spec->heading));
    *robot = (pds_robot){.at = pds_state(roster->motion, spec->node, spec->heading),
                         .came_from = pose.came_from,
                         .facing = (uint16_t)pose.facing,
                         .goal.node = PDSTAR_NO_NODE,
                         .gate = PDSTAR_NO_NODE,
                         .priority = spec->priority,
                         .generation = robot->generation + 1,
                         .presence = PDS_SLOT_ON_FLOOR,
                         .robot_class = (uint8_t)spec->robot_class,
                         .news = PDS_NEW_TRIP | PDS_SET_DOWN,
                         .start_tick = spec->start_tick};
    roster->profiles[slot] = (pds_profile){.tag = spec->tag};
    roster->floor_count++;
    roster->last_start_tick = PDS_MAX(roster->last_start_tick, spec->start_tick);
    pds_roster_note_classes(roster);
    return slot;
}

void pds_roster_remove(pds_roster *roster, uint32_t slot)
{
    pds_robot *robot = &roster->robots[slot];
    pds_roster_set_paused(roster, slot, false);
    pds_roster_clear_goals(roster, slot);
    pds_free(roster->allocator, robot->later_goals);
    robot->later_goals = NULL;
    roster->floor_count -= pds_is_on_floor(robot);
    robot->presence = PDS_SLOT_FREE;
    robot->dwell_left = 0;
    roster->revision++;
    /* A slot that has run out of generations is never used again. */
    if (robot->generation == UINT32_MAX)
        return;
    robot->next_free = roster->first_free;
    roster->first_free = slot;
    roster->free_count++;
}

pdstar_status pds_roster_find(const pds_roster *roster, pdstar_robot robot, bool must_be_on_floor,
                              uint32_t *slot, pdstar_error *error)
{
    *slot = (uint32_t)robot;
    if (*slot >= roster->slot_count || roster->robots[*slot].presence == PDS_SLOT_FREE ||
        pds_id_of(roster, *slot) != robot)
        return PDS_FAIL(error, PDSTAR_UNKNOWN_ROBOT, "there is no " PDS_ROBOT_FORMAT, PDS_ROBOT_NAME(robot));
    if (must_be_on_floor && !pds_is_on_floor(&roster->robots[*slot]))
        return PDS_FAIL(error, PDSTAR_WRONG_STATE, PDS_ROBOT_FORMAT " has left the floor",
                        PDS_ROBOT_NAME(robot));
    return PDSTAR_OK;
}

pdstar_status pds_roster_check_ids(pds_roster *roster, const pdstar_robot *robots, uint32_t count,
                                   pdstar_error *error)
{
    pdstar_status status = PDSTAR_OK;
    uint32_t checked = 0;
    for (uint32_t slot; status == PDSTAR_OK && checked < count; checked += status == PDSTAR_OK) {
        status = pds_roster_find(roster, robots[checked], false, &slot, error);
        if (status == PDSTAR_OK && roster->mentions[slot]++)
            status = PDS_INVALID(error, "robots names " PDS_ROBOT_FORMAT " twice",
                                 PDS_ROBOT_NAME(robots[checked]));
    }
    for (uint32_t i = 0; i < checked; i++)
        roster->mentions[(uint32_t)robots[i]] = 0;
    return status;
}

void pds_roster_set_paused(pds_roster *roster, uint32_t slot, bool paused)
{
    roster->paused_count += (uint32_t)paused - roster->robots[slot].paused;
    roster->robots[slot].paused = paused;
}

void pds_roster_set_priority(pds_roster *roster, uint32_t slot, int32_t priority)
{
    roster->robots[slot].priority = priority;
}

void pds_roster_set_class(pds_roster *roster, uint32_t slot, uint32_t robot_class)
{
    pds_robot *robot = &roster->robots[slot];
    if (robot->robot_class == robot_class)
        return;
    robot->robot_class = (uint8_t)robot_class;
    robot->news |= PDS_NEW_CLASS;
    pds_roster_note_classes(roster);
}

void pds_roster_note_classes(pds_roster *roster)
{
    roster->has_new_classes = true;
    roster->revision++;
}

void pds_roster_set_down(pds_roster *roster, uint32_t slot, pdstar_state state, uint32_t facing)
{
    pds_robot *robot = &roster->robots[slot];
    if (pds_node(roster->motion, state) != pds_node(roster->motion, robot->at))
        robot->dwell_left = 0;
    robot->at = state;
    pds_pose pose = pds_put_down(roster->motion, robot->robot_class, pds_node(roster->motion, state),
                                 facing ? facing : robot->facing);
    robot->came_from = pose.came_from;
    robot->facing = (uint16_t)pose.facing;
    robot->status.queue_position = robot->stalled_ticks = 0;
    robot->news |= PDS_SET_DOWN;
    roster->revision++;
}

void pds_roster_need_gate(pds_roster *roster, uint32_t slot, pdstar_node node)
{
    roster->robots[slot].gate = node;
    roster->robots[slot].is_gate_open = false;
    if (node != PDSTAR_NO_NODE)
        pds_raise(roster, PDSTAR_EVENT_GATE_NEEDED, slot, PDS_NONE, node);
}

pdstar_status pds_roster_open_gate(pds_roster *roster, uint32_t slot, pdstar_node node, pdstar_error *error)
{
    if (node == PDSTAR_NO_NODE || roster->robots[slot].gate != node)
        return PDS_FAIL(error, PDSTAR_WRONG_STATE, PDS_ROBOT_FORMAT " needs no gate to node %u",
                        PDS_ROBOT_NAME(pds_id_of(roster, slot)), node);
    roster->robots[slot].is_gate_open = true;
    return PDSTAR_OK;
}

void pds_raise(pds_roster *roster, uint32_t kind, uint32_t slot, uint32_t other, pdstar_node node)
{
    const pds_profile *profile = &roster->profiles[slot];
    if (profile->note.is_parking &&
        (kind == PDSTAR_EVENT_ARRIVED || kind == PDSTAR_EVENT_NO_ROUTE || kind == PDSTAR_EVENT_GOAL_TAKEN))
        return;
    bool is_for_reached =
        kind == PDSTAR_EVENT_ARRIVED || kind == PDSTAR_EVENT_LEFT || kind == PDSTAR_EVENT_DWELL_OVER;
    pds_events_add(&roster->events,
                   (pdstar_event){pds_id_of(roster, slot), pds_id_of(roster, other), kind, node, profile->tag,
                                  is_for_reached ? profile->reached_tag : profile->note.tag});
}

void pds_roster_force_wait(pds_roster *roster, uint32_t slot, pdstar_node node)
{
    roster->forced_waits++;
    pds_raise(roster, PDSTAR_EVENT_FORCED_WAIT, slot, PDS_NONE, node);
}

void pds_roster_end_jam(pds_roster *roster, uint32_t slot, bool is_solved)
{
    roster->jams_solved += is_solved;
    roster->jams_reported += !is_solved;
    roster->robots[slot].status.is_stuck |= !is_solved;
}

bool pds_has_slow_robots(const pds_roster *roster)
{
    for (uint32_t slot = 0; roster->motion->has_slow_classes && slot < roster->slot_count; slot++) {
        const pds_robot *robot = &roster->robots[slot];
        if (pds_is_on_floor(robot) && roster->motion->classes[robot->robot_class].ticks_per_move > 1)
            return true;
    }
    return false;
}

pds_queueing pds_count_queues(const pds_roster *roster)
{
    pds_queueing queues = {0};
    for (const pds_robot *robot = roster->robots; robot && robot < roster->robots + roster->slot_count;
         robot++) {
        if (!pds_is_on_floor(robot) || robot->status.reason != PDSTAR_ROBOT_QUEUED)
            continue;
        if (robot->status.is_booked_at_station)
            queues.booked_at_stations++;
        else
            queues.longest = PDS_MAX(queues.longest, robot->status.queue_position);
    }
    return queues;
}
