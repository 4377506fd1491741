#include "execution/facings.h"

#include "execution/steps.h"

/* The goal that a robot is bound for after its decided steps, counted as in resolve/outlook.h. */
static pds_goal goal_after_steps(const pds_execution *execution, uint32_t slot)
{
    const pds_robot *robot = &execution->roster->robots[slot];
    uint32_t reached = 0, dwell_left = robot->dwell_left;
    for (uint32_t i = 0; i < execution->lists[slot].count && !pds_is_turned_away(robot); i++) {
        pds_goal goal = pds_goal_at(robot, reached);
        if (dwell_left && pds_is_wait(execution, slot, i)) {
            dwell_left--;
            continue;
        }
        bool goes_on = pds_node_before(execution, slot, i + 1) == goal.node &&
                       !pds_drives_through(execution, &goal, execution->lists[slot].count - i - 1) &&
                       (goal.arrival != PDSTAR_ARRIVE_STAY || reached + 1 < robot->goal_count);
        dwell_left = goes_on ? goal.dwell_ticks : 0;
        reached += goes_on;
    }
    return pds_goal_at(robot, reached);
}

void pds_face_step(const pds_execution *execution, uint32_t slot, pds_step *step)
{
    uint32_t count = execution->lists[slot].count;
    pds_pose pose = {pds_node_before(execution, slot, count), pds_node_left_before(execution, slot, count),
                     pds_facing_before(execution, slot, count)};
    pds_goal goal = goal_after_steps(execution, slot);
    pds_drive drive = pds_drive_from(execution->motion, execution->roster->robots[slot].robot_class, pose,
                                     step->to, step->ticks, goal.node == step->to ? goal.facing : 0);
    step->ticks = drive.ticks;
    step->facing = (uint16_t)drive.facing;
}
