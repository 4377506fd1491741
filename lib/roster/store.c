/* The roster in a snapshot. */
#include "roster/roster.h"

#include "base/memory.h"

static uint32_t most_facing(const pds_motion *motion)
{
    return motion->world->plant ? PDSTAR_FULL_TURN : 0;
}

static void store_goal(pds_archive *archive, pds_roster *roster, pds_goal *goal, pds_note *note)
{
    const pds_motion *motion = roster->motion;
    PDS_STORE_BELOW(archive, goal->node, motion->world->node_count);
    PDS_STORE_UP_TO(archive, goal->heading, motion->heading_bits ? PDS_HEADINGS : 0);
    PDS_STORE_UP_TO(archive, goal->facing, most_facing(motion));
    PDS_STORE_UP_TO(archive, goal->arrival, PDSTAR_ARRIVE_HOLD);
    if (goal->arrival == PDSTAR_ARRIVE_DWELL)
        PDS_STORE_BELOW(archive, goal->dwell_ticks, PDS_FOREVER);
    PDS_STORE(archive, note->tag);
    PDS_STORE(archive, note->set);
    PDS_STORE_UP_TO(archive, note->choice, PDS_OWN);
    if (!archive->source)
        return;
    pds_require(archive, goal->arrival && (note->set || note->choice == PDS_OWN),
                "a goal that makes no sense");
    if (goal->arrival == PDSTAR_ARRIVE_LEAVE || goal->arrival == PDSTAR_ARRIVE_HOLD)
        goal->dwell_ticks = PDS_FOREVER;
    roster->station_goal_count += pds_is_station(goal);
    roster->set_goal_count += note->set != 0;
}

static void store_goals(pds_archive *archive, pds_roster *roster, pds_robot *robot, pds_note *note)
{
    uint32_t count = robot->goal_count;
    PDS_STORE_UP_TO(archive, count,
                    pds_is_on_floor(robot) ? PDS_MIN(PDSTAR_MAX_GOALS, archive->end - archive->at) : 0);
    if (!count || (count > 1 && !PDS_MAKE_ROOM(archive, robot->later_goals, count - 1)))
        return;
    robot->goal_count = count;
    store_goal(archive, roster, &robot->goal, note);
    for (uint32_t i = robot->later_first; i < robot->later_first + count - 1; i++)
        store_goal(archive, roster, &robot->later_goals[i].goal, &robot->later_goals[i].note);
    bool stays = count == 1 && robot->goal.arrival == PDSTAR_ARRIVE_STAY;
    PDS_STORE_UP_TO(archive, robot->settled, stays);
    PDS_STORE_UP_TO(archive, robot->owes_arrival, robot->settled);
    PDS_STORE_FLAG(archive, robot->was_sent_again);
    PDS_STORE_UP_TO(archive, note->is_parking, stays && note->set);
}

static void store_status(pds_archive *archive, pds_robot *robot)
{
    PDS_STORE(archive, robot->status.rank);
    PDS_STORE(archive, robot->status.freedom);
    PDS_STORE(archive, robot->status.queue_position);
    PDS_STORE_UP_TO(archive, robot->status.reason, PDSTAR_ROBOT_ROUTE_PENDING);
    PDS_STORE_FLAG(archive, robot->status.is_stuck);
    PDS_STORE(archive, robot->stalled_ticks);
    PDS_STORE_FLAG(archive, robot->has_moved);
}

static void store_robot(pds_archive *archive, pds_roster *roster, uint32_t slot)
{
    const pds_motion *motion = roster->motion;
    pds_robot *robot = &roster->robots[slot];
    pds_profile *profile = &roster->profiles[slot];
    if (archive->source)
        robot->goal.node = PDSTAR_NO_NODE;
    PDS_STORE(archive, robot->generation);
    PDS_STORE_UP_TO(archive, robot->presence, PDS_SLOT_LEFT);
    PDS_STORE_BELOW(archive, robot->at, pds_state_count(motion));
    PDS_STORE_OR_NONE(archive, robot->came_from, motion->world->node_count);
    PDS_STORE_UP_TO(archive, robot->facing, most_facing(motion));
    PDS_STORE_UP_TO(archive, robot->robot_class, PDSTAR_MAX_CLASSES - 1);
    PDS_STORE(archive, robot->priority);
    PDS_STORE(archive, robot->start_tick);
    PDS_STORE_UP_TO(archive, robot->paused, pds_is_on_floor(robot));
    PDS_STORE(archive, robot->dwell_left);
    PDS_STORE_FLAG(archive, robot->has_dwelt);
    PDS_STORE_OR_NONE(archive, robot->gate, motion->world->plant ? motion->world->node_count : 0);
    PDS_STORE_FLAG(archive, robot->is_gate_open);
    PDS_STORE(archive, profile->tag);
    PDS_STORE(archive, profile->reached_tag);
    PDS_STORE(archive, profile->idle_ticks);
    store_goals(archive, roster, robot, &profile->note);
    store_status(archive, robot);
    if (!archive->source)
        return;
    uint32_t shape = motion->classes[robot->robot_class].shape;
    pds_require(archive, robot->generation, "a robot without an id");
    pds_require(archive,
                !pds_is_on_floor(robot) ||
                    (shape != PDS_NONE && pds_is_move(motion, shape, robot->at, robot->at)),
                "a robot whose body does not fit");
    roster->floor_count += pds_is_on_floor(robot);
    roster->paused_count += robot->paused;
    roster->last_start_tick = PDS_MAX(roster->last_start_tick, robot->start_tick);
}

/* New robots get their ids in this order. */
static void store_free_slots(pds_archive *archive, pds_roster *roster)
{
    PDS_STORE_UP_TO(archive, roster->free_count, roster->slot_count);
    uint32_t *next = &roster->first_free;
    for (uint32_t i = 0; i < roster->free_count; i++) {
        PDS_STORE_BELOW(archive, *next, roster->slot_count);
        pds_robot *robot = &roster->robots[*next];
        if (!pds_require(archive,
                         robot->presence == PDS_SLOT_FREE && robot->generation < UINT32_MAX &&
                             !roster->mentions[*next]++,
                         "a free id that is in use"))
            return;
        next = &robot->next_free;
    }
    for (uint32_t slot = 0; slot < roster->slot_count; slot++)
        roster->mentions[slot] = 0;
}

static void store_events(pds_archive *archive, pds_events *events)
{
    uint32_t count = events->count - events->first,
             stale = events->stale - PDS_MIN(events->stale, events->first);
    PDS_STORE_LIST(archive, events->items, count, INT32_MAX);
    PDS_STORE_UP_TO(archive, stale, count);
    for (uint32_t i = events->first; i < events->first + count; i++) {
        PDS_STORE(archive, events->items[i].robot);
        PDS_STORE(archive, events->items[i].other);
        PDS_STORE(archive, events->items[i].kind);
        PDS_STORE(archive, events->items[i].node);
        PDS_STORE(archive, events->items[i].tag);
        PDS_STORE(archive, events->items[i].goal_tag);
    }
    if (archive->source)
        *events = (pds_events){events->items, 0, count, stale};
}

void pds_store_roster(pds_archive *archive, pds_roster *roster)
{
    PDS_STORE_UP_TO(archive, roster->ticks, PDS_MOST_TICKS);
    PDS_STORE(archive, roster->arrivals);
    PDS_STORE(archive, roster->waits);
    PDS_STORE(archive, roster->forced_waits);
    PDS_STORE(archive, roster->jams_solved);
    PDS_STORE(archive, roster->jams_reported);
    PDS_STORE_LIST(archive, roster->robots, roster->slot_count, PDSTAR_MAX_ROBOTS);
    if (!pds_require_memory(archive, pds_roster_reserve(roster, roster->slot_count)))
        return;
    for (uint32_t slot = 0; slot < roster->slot_count; slot++)
        store_robot(archive, roster, slot);
    store_free_slots(archive, roster);
    store_events(archive, &roster->events);
}

void pds_store_roster_memory(pds_archive *archive, pds_roster *roster)
{
    PDS_STORE_UP_TO(archive, roster->revision, INT64_MAX);
    PDS_STORE(archive, roster->parkings);
    PDS_STORE_FLAG(archive, roster->has_new_classes);
    for (uint32_t slot = 0; slot < roster->slot_count; slot++) {
        pds_robot *robot = &roster->robots[slot];
        pds_hindrance *hindrance = &roster->profiles[slot].hindrance;
        PDS_STORE(archive, robot->news);
        PDS_STORE(archive, robot->moves_made);
        PDS_STORE(archive, robot->unexplained_ticks);
        PDS_STORE_FLAG(archive, robot->has_gained);
        PDS_STORE_FLAG(archive, robot->status.is_booked_at_station);
        PDS_STORE_FLAG(archive, robot->status.has_way_to_go);
        PDS_STORE(archive, hindrance->blocker);
        PDS_STORE_OR_NONE(archive, hindrance->node, roster->motion->world->node_count);
        PDS_STORE_OR_NONE(archive, hindrance->zone, PDSTAR_MAX_ZONES);
    }
}
