/* Robots and steps as the host sees them. */
#include "execution/steps.h"

static uint32_t state_of(const pds_roster *roster, uint32_t slot)
{
    const pds_robot *robot = &roster->robots[slot];
    if (robot->presence == PDS_SLOT_LEFT)
        return PDSTAR_ROBOT_LEFT;
    if (pds_is_paused(roster, robot))
        return PDSTAR_ROBOT_PAUSED;
    if (robot->dwell_left)
        return PDSTAR_ROBOT_DWELLING;
    if (!pds_told_goal_count(roster, slot))
        return PDSTAR_ROBOT_IDLE;
    if (!pds_wants_to_get_on(roster, robot))
        return PDSTAR_ROBOT_ARRIVED;
    if (robot->status.reason != PDSTAR_ROBOT_MOVING)
        return robot->status.reason;
    if (robot->status.is_stuck)
        return PDSTAR_ROBOT_STUCK;
    return robot->has_moved ? PDSTAR_ROBOT_MOVING : PDSTAR_ROBOT_WAITING;
}

pdstar_robot_info pds_describe_robot(const pds_execution *execution, uint32_t slot)
{
    const pds_motion *motion = execution->motion;
    const pds_robot *robot = &execution->roster->robots[slot];
    const pds_profile *profile = &execution->roster->profiles[slot];
    pdstar_state next = robot->at;
    for (uint32_t i = 0; i < pds_step_count(execution, slot) && next == robot->at; i++)
        next = pds_steps_of(execution, slot)[i].to;
    return (pdstar_robot_info){.robot = pds_id_of(execution->roster, slot),
                               .node = pds_node(motion, robot->at),
                               .heading = pds_told_heading(motion, robot->at, robot->facing),
                               .next_node = pds_node(motion, next),
                               .state = state_of(execution->roster, slot),
                               .goal = profile->note.choice == PDS_OWN && !profile->note.is_parking
                                           ? robot->goal.node
                                           : PDSTAR_NO_NODE,
                               .goal_count = pds_told_goal_count(execution->roster, slot),
                               .freedom = robot->status.freedom,
                               .rank = robot->status.rank,
                               .queue_place = robot->status.queue_position,
                               .robot_class = robot->robot_class,
                               .priority = robot->priority,
                               .stalled_ticks = robot->stalled_ticks,
                               .tag = profile->tag,
                               .goal_tag = profile->note.tag};
}

pdstar_move pds_describe_step(const pds_execution *execution, uint32_t slot, uint32_t index)
{
    const pds_step *step = &pds_steps_of(execution, slot)[index];
    pdstar_move move = {.robot = pds_id_of(execution->roster, slot),
                        .sequence = step->sequence,
                        .from = pds_node_before(execution, slot, index),
                        .to = pds_node(execution->motion, step->to),
                        .heading = pds_told_heading(execution->motion, step->to, step->facing),
                        .ticks = step->ticks};
    const pds_claim *before =
        move.from == move.to ? NULL : pds_claim_before(execution, move.to, slot, step->sequence);
    if (before) {
        move.after = pds_id_of(execution->roster, before->slot);
        move.after_sequence = before->sequence;
    }
    return move;
}

uint32_t pds_first_wait(const pds_execution *execution, uint32_t slot, pdstar_node *node)
{
    for (uint32_t i = 0; i < pds_step_count(execution, slot); i++) {
        const pds_claim *claims[PDS_MAX_PLACES];
        *node = pds_node_before(execution, slot, i + 1);
        if (*node != pds_node_before(execution, slot, i))
            return pds_claims_before(execution, slot, i, claims) ? claims[0]->slot : PDS_NONE;
    }
    return PDS_NONE;
}

bool pds_has_gain_ahead(const pds_execution *execution, uint32_t slot)
{
    for (uint32_t i = 0; i < pds_step_count(execution, slot); i++)
        if (pds_steps_of(execution, slot)[i].gains)
            return true;
    return false;
}

uint64_t pds_ticks_of_steps(const pds_execution *execution, uint32_t slot)
{
    bool drives = pds_is_driving(execution, slot);
    uint64_t ticks = drives ? pds_ticks_to_drive(execution, slot) : 0;
    for (uint32_t i = drives; i < pds_step_count(execution, slot); i++)
        ticks += pds_steps_of(execution, slot)[i].ticks;
    return ticks;
}
