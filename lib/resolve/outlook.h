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

static inline pds_outlook pds_look_past_steps(const pds_tick *tick, uint32_t slot)
{
    const pds_robot *robot = &tick->roster->robots[slot];
    const pds_step *steps = pds_steps_of(tick->execution, slot);
    pds_outlook outlook = {.state = robot->at, .dwell_left = robot->dwell_left, .rests = robot->settled};
    pds_goal aim = robot->goal;
    for (uint32_t i = 0, count = pds_step_count(tick->execution, slot); i < count; i++) {
        bool is_wait = steps[i].to == outlook.state;
        outlook.state = steps[i].to;
        if (outlook.dwell_left && is_wait) {
            outlook.dwell_left -= outlook.dwell_left != PDS_FOREVER;
            continue;
        }
        outlook.dwell_left = 0;
        if (!pds_is_on_goal(tick->motion, outlook.state, &aim) ||
            pds_drives_through(tick->execution, &aim, count - i - 1) ||
            (!outlook.reached && pds_is_turned_away(robot)))
            continue;
        if (pds_is_home(robot, outlook.reached)) {
            outlook.rests = true;
            continue;
        }
        outlook.dwell_left = aim.dwell_ticks;
        aim = pds_goal_at(robot, ++outlook.reached);
    }
    return outlook;
}

#endif
