#include "execution/facings.h"

#include "base/error.h"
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

static pds_pose pose_before(const pds_execution *execution, uint32_t slot, uint32_t index)
{
    return (pds_pose){pds_node_before(execution, slot, index), pds_node_left_before(execution, slot, index),
                      pds_facing_before(execution, slot, index)};
}

pdstar_status pds_check_facings(const pds_execution *execution, uint32_t slot, const pds_class *vehicle,
                                pdstar_error *error)
{
    const pdstar_world *world = execution->motion->world;
    uint32_t count = execution->lists[slot].count;
    for (uint32_t i = 0; world->plant && i <= count; i++) {
        pds_pose pose = pose_before(execution, slot, i),
                 next = pose_before(execution, slot, PDS_MIN(i + 1, count));
        if (!pds_can_stand_as(world, vehicle, pose) ||
            (next.node != pose.node && !pds_can_face_drive(world, vehicle, pose, next)))
            return PDS_FAIL(error, PDSTAR_WRONG_STATE,
                            PDS_ROBOT_FORMAT
                            " is, or is promised to be, on node %u in a heading that would need a turn "
                            "or a reversal which its new class cannot make there",
                            PDS_ROBOT_NAME(pds_id_of(execution->roster, slot)), pose.node);
    }
    return PDSTAR_OK;
}

void pds_face_step(const pds_execution *execution, uint32_t slot, pds_step *step)
{
    pds_pose pose = pose_before(execution, slot, execution->lists[slot].count);
    pds_goal goal = goal_after_steps(execution, slot);
    pds_drive drive = pds_drive_from(execution->motion, execution->roster->robots[slot].robot_class, pose,
                                     step->to, step->ticks, goal.node == step->to ? goal.facing : 0);
    step->ticks = drive.ticks;
    step->facing = (uint16_t)drive.facing;
}
