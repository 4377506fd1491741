/* The robots, their goals and their events. A robot's slot is the low half of its id, and indexes every array
 * that is kept by robot. Other folders read the roster, and change it through these calls alone. */
#ifndef PDS_ROSTER_H
#define PDS_ROSTER_H

#include "roster/events.h"
#include "roster/robot.h"
#include "tuning/tuning.h"

typedef struct pds_roster {
    const pdstar_allocator *allocator;
    const pds_motion *motion;
    uint8_t default_arrival;

    /* Kept. */
    pds_robot *robots;
    pds_profile *profiles; /* by slot */
    uint32_t slot_count, floor_count;
    uint32_t free_count, first_free;
    uint64_t ticks;
    uint64_t revision;    /* counts the changes to robots and goals that could end a jam */
    bool has_new_classes; /* or new robots, since the last tick */
    uint64_t arrivals, parkings, waits, forced_waits, jams_solved, jams_reported;
    pds_events events;

    /* Caches. */
    uint64_t station_goal_count, set_goal_count; /* in all lists */
    uint32_t paused_count;
    uint64_t last_start_tick;

    /* Scratch, by slot, and zero between calls. */
    uint32_t *mentions;
} pds_roster;

/* ---- roster.c ---- */

void pds_roster_init(pds_roster *roster, const pdstar_allocator *allocator, const pds_motion *motion,
                     uint8_t default_arrival);
void pds_roster_free(pds_roster *roster);

/* How many slots there will be with so many more robots. */
uint64_t pds_roster_slots_for(const pds_roster *roster, uint32_t more);
bool pds_roster_reserve(pds_roster *roster, uint32_t slot_count);

/* There must be room. Returns the slot. */
uint32_t pds_roster_add(pds_roster *roster, const pdstar_robot_spec *spec);
void pds_roster_remove(pds_roster *roster, uint32_t slot);

pdstar_status pds_roster_find(const pds_roster *roster, pdstar_robot robot, bool must_be_on_floor,
                              uint32_t *slot, pdstar_error *error);

/* Whether each id names a robot, and none twice. */
pdstar_status pds_roster_check_ids(pds_roster *roster, const pdstar_robot *robots, uint32_t count,
                                   pdstar_error *error);

void pds_roster_set_paused(pds_roster *roster, uint32_t slot, bool paused);
void pds_roster_set_priority(pds_roster *roster, uint32_t slot, int32_t priority);
void pds_roster_set_class(pds_roster *roster, uint32_t slot, uint32_t robot_class);

/* After a class was defined anew. */
void pds_roster_note_classes(pds_roster *roster);

/* Puts a robot where it was found. Without a `facing` it keeps its own, if it can have that there. */
void pds_roster_set_down(pds_roster *roster, uint32_t slot, pdstar_state state, uint32_t facing);

/* Asks the host for the gate of a lane that ends on `node`; PDSTAR_NO_NODE if the robot needs none now. */
void pds_roster_need_gate(pds_roster *roster, uint32_t slot, pdstar_node node);
pdstar_status pds_roster_open_gate(pds_roster *roster, uint32_t slot, pdstar_node node, pdstar_error *error);

/* `other` is a slot, or PDS_NONE. There must be room for the event. */
void pds_raise(pds_roster *roster, uint32_t kind, uint32_t slot, uint32_t other, pdstar_node node);

void pds_roster_force_wait(pds_roster *roster, uint32_t slot, pdstar_node node);

/* Counts the search of a robot's jam, which has freed it or left it stuck. */
void pds_roster_end_jam(pds_roster *roster, uint32_t slot, bool is_solved);

pds_queueing pds_count_queues(const pds_roster *roster);
bool pds_has_slow_robots(const pds_roster *roster);

/* ---- goals.c ---- */

/* Replaces or extends goal lists: all of the records, or none. */
pdstar_status pds_roster_set_goals(pds_roster *roster, const pdstar_goal *goals, uint32_t count,
                                   uint32_t stride, bool replaces, pdstar_error *error);
pdstar_status pds_roster_release(pds_roster *roster, uint32_t slot, pdstar_error *error);
void pds_roster_clear_goals(pds_roster *roster, uint32_t slot);

/* Goal `index` of a robot's list, as the host would give it. */
pdstar_goal pds_describe_goal(const pds_roster *roster, uint32_t slot, uint32_t index);

/* Gives a goal in a set a node. */
void pds_roster_choose(pds_roster *roster, uint32_t slot, uint32_t index, pdstar_node node,
                       pds_choice_kind choice);

/* Sends an idle robot to a node of a set. */
void pds_roster_park(pds_roster *roster, uint32_t slot, uint32_t set, pdstar_node node);

/* For a tick that fails: what choosing, parking and unparking change of a goal and its robot. */
typedef struct pds_goal_backup {
    pds_robot robot;
    pds_later_goal goal;
    uint64_t revision, set_goal_count;
    uint32_t slot, index;
} pds_goal_backup;
pds_goal_backup pds_back_up_goal(const pds_roster *roster, uint32_t slot, uint32_t index);
void pds_roster_revert_goal(pds_roster *roster, const pds_goal_backup *backup);

/* Acts on the goal that a robot stands on. It may leave the floor. */
void pds_roster_arrive(pds_roster *roster, uint32_t slot);

/* Another robot stays on this one's goal. */
void pds_roster_lose_goal(pds_roster *roster, uint32_t slot, uint32_t holder);

/* ---- store.c ---- */

/* What the host has said and been told; and what only shapes plans. A roster is restored into an empty one.
 */
void pds_store_roster(pds_archive *archive, pds_roster *roster);
void pds_store_roster_memory(pds_archive *archive, pds_roster *roster);

/* ---- Reading ---- */

static inline pdstar_robot pds_id_of(const pds_roster *roster, uint32_t slot)
{
    return slot == PDS_NONE ? PDSTAR_NO_ROBOT : (uint64_t)roster->robots[slot].generation << 32 | slot;
}

/* Of a goal that the list has, or of the first. */
static inline pds_note *pds_note_at(const pds_roster *roster, uint32_t slot, uint32_t index)
{
    const pds_robot *robot = &roster->robots[slot];
    return index ? &robot->later_goals[robot->later_first + index - 1].note : &roster->profiles[slot].note;
}

static inline bool pds_is_parking(const pds_roster *roster, uint32_t slot)
{
    return roster->profiles[slot].note.is_parking;
}

/* How many goals the host knows it to have. */
static inline uint32_t pds_told_goal_count(const pds_roster *roster, uint32_t slot)
{
    return roster->robots[slot].goal_count - pds_is_parking(roster, slot);
}

static inline bool pds_is_paused(const pds_roster *roster, const pds_robot *robot)
{
    return robot->paused || robot->start_tick > roster->ticks;
}

static inline bool pds_may_have_paused(const pds_roster *roster)
{
    return roster->paused_count || roster->last_start_tick > roster->ticks;
}

/* Whether its state is neither idle, arrived, dwelling nor paused. */
static inline bool pds_wants_to_get_on(const pds_roster *roster, const pds_robot *robot)
{
    return robot->goal_count && !robot->dwell_left && !pds_is_paused(roster, robot) &&
           !(robot->settled && pds_is_on_goal(roster->motion, robot->at, &robot->goal));
}

/* ---- A tick, in this order: each robot's status, the moves, the clock, and each robot's end ---- */

static inline void pds_roster_set_status(pds_roster *roster, uint32_t slot, pds_status status)
{
    pds_robot *robot = &roster->robots[slot];
    if (status.reason == PDSTAR_ROBOT_NO_ROUTE && robot->status.reason != PDSTAR_ROBOT_NO_ROUTE)
        pds_raise(roster, PDSTAR_EVENT_NO_ROUTE, slot, PDS_NONE, robot->goal.node);
    robot->status = status;
    robot->news = 0;
    robot->has_moved = robot->has_gained = false;
}

/* `gains` if the move gets it nearer its goal than before. */
static inline void pds_roster_move(pds_roster *roster, uint32_t slot, pdstar_state to, bool gains)
{
    pds_robot *robot = &roster->robots[slot];
    if (pds_node(roster->motion, to) != pds_node(roster->motion, robot->at))
        robot->came_from = pds_node(roster->motion, robot->at);
    robot->has_moved |= to != robot->at;
    robot->moves_made += to != robot->at;
    robot->has_dwelt &= to == robot->at;
    robot->has_gained |= gains;
    /* A robot that made way gains nothing on its way back, having been home before. */
    if (gains || (robot->settled && pds_is_on_goal(roster->motion, to, &robot->goal)))
        robot->stalled_ticks = 0;
    robot->at = to;
}

static inline void pds_roster_set_unexplained(pds_roster *roster, uint32_t slot, uint32_t ticks)
{
    roster->robots[slot].unexplained_ticks = ticks;
}

static inline void pds_roster_set_hindrance(pds_roster *roster, uint32_t slot, pds_hindrance hindrance)
{
    roster->profiles[slot].hindrance = hindrance;
}

static inline void pds_roster_count_idling(pds_roster *roster, uint32_t slot, bool is_idle)
{
    uint32_t *ticks = &roster->profiles[slot].idle_ticks;
    *ticks = is_idle ? *ticks + (*ticks < UINT32_MAX) : 0;
}

static inline void pds_roster_face(pds_roster *roster, uint32_t slot, uint16_t facing)
{
    roster->robots[slot].facing = facing;
}

static inline void pds_roster_advance_clock(pds_roster *roster)
{
    roster->ticks++;
    roster->has_new_classes = false;
}

static inline void pds_roster_check_arrival(pds_roster *roster, uint32_t slot)
{
    const pds_robot *robot = &roster->robots[slot];
    if ((!robot->settled || robot->owes_arrival) && pds_is_on_goal(roster->motion, robot->at, &robot->goal))
        pds_roster_arrive(roster, slot);
}

typedef enum {
    PDS_STANDS,
    PDS_DRIVES,
    PDS_IS_STOPPED /* in mid-move, or on a goal that it has to drive through */
} pds_activity;

/* Counts the tick for a robot on the floor: its wait, its dwell or its arrival. */
static inline void pds_roster_end_tick(pds_roster *roster, uint32_t slot, pds_activity activity)
{
    pds_robot *robot = &roster->robots[slot];
    robot->has_moved |= activity == PDS_DRIVES;
    if (!robot->has_gained && pds_wants_to_get_on(roster, robot))
        robot->stalled_ticks += robot->stalled_ticks < UINT32_MAX;
    if (activity != PDS_STANDS)
        return;
    roster->waits += !robot->has_moved && robot->status.has_way_to_go;
    if (!robot->dwell_left)
        pds_roster_check_arrival(roster, slot);
    else if (robot->dwell_left != PDS_FOREVER && !--robot->dwell_left)
        pds_raise(roster, PDSTAR_EVENT_DWELL_OVER, slot, PDS_NONE, pds_node(roster->motion, robot->at));
}

#endif
