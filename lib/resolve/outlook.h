/* What a robot's decided steps come to: where they end, which of its goals they reach, and what is then left
 * of a dwell. */
#ifndef PDS_OUTLOOK_H
#define PDS_OUTLOOK_H

#include "resolve/resolve.h"

typedef struct pds_outlook {
    pdstar_state state;
    uint32_t reached; /* goals, which it goes on from */
    uint32_t dwell_left;
    bool rests; /* it has been on its home: a last goal, where it stays */
} pds_outlook;

static inline bool pds_is_home(const pds_robot *robot, uint32_t index)
{
    return index + 1 == robot->goal_count && pds_goal_at(robot, index).arrival == PDSTAR_ARRIVE_STAY;
}

static inline pds_outlook pds_look_at_robot(const pds_robot *robot)
{
    return (pds_outlook){.state = robot->at, .dwell_left = robot->dwell_left, .rests = robot->settled};
}

/* Carries an outlook over the robot's step `index`. Returns whether that ends on the goal that it is bound
 * for. */
static inline bool pds_look_past_step(const pds_tick *tick, uint32_t slot, uint32_t index,
                                      pds_outlook *outlook)
{
    const pds_robot *robot = &tick->roster->robots[slot];
    pdstar_state to = pds_steps_of(tick->execution, slot)[index].to;
    bool is_wait = to == outlook->state;
    outlook->state = to;
    if (outlook->dwell_left && is_wait) {
        outlook->dwell_left -= outlook->dwell_left != PDS_FOREVER;
        return false;
    }
    outlook->dwell_left = 0;
    pds_goal aim = pds_goal_at(robot, outlook->reached);
    if (!pds_is_on_goal(tick->motion, to, &aim) ||
        pds_drives_through(tick->execution, &aim, pds_step_count(tick->execution, slot) - index - 1) ||
        (!outlook->reached && pds_is_turned_away(robot)))
        return false;
    if (pds_is_home(robot, outlook->reached)) {
        outlook->rests = true;
    } else {
        outlook->dwell_left = aim.dwell_ticks;
        outlook->reached++;
    }
    return true;
}

static inline pds_outlook pds_look_past_steps(const pds_tick *tick, uint32_t slot)
{
    pds_outlook outlook = pds_look_at_robot(&tick->roster->robots[slot]);
    for (uint32_t i = 0, count = pds_step_count(tick->execution, slot); i < count; i++)
        pds_look_past_step(tick, slot, i, &outlook);
    return outlook;
}

#endif
