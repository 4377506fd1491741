/* What the host can read between ticks. */
#include "fleet/fleet.h"

static uint32_t state_of(const pdstar_planner *planner, const pds_robot *robot)
{
    if (robot->presence == PDS_SLOT_LEFT)
        return PDSTAR_ROBOT_LEFT;
    if (pds_is_paused(planner, robot))
        return PDSTAR_ROBOT_PAUSED;
    if (robot->dwell_left)
        return PDSTAR_ROBOT_DWELLING;
    if (!robot->goal_count)
        return PDSTAR_ROBOT_IDLE;
    if (robot->settled && pds_is_on_goal(planner, robot->at, &robot->goal))
        return PDSTAR_ROBOT_ARRIVED;
    if (robot->outlook != PDSTAR_ROBOT_MOVING)
        return robot->outlook;
    if (robot->is_stuck)
        return PDSTAR_ROBOT_STUCK;
    return robot->has_moved ? PDSTAR_ROBOT_MOVING : PDSTAR_ROBOT_WAITING;
}

pdstar_robot_info pds_describe_robot(const pdstar_planner *planner, uint32_t slot)
{
    const pds_robot *robot = &planner->robots[slot];
    pdstar_state next = robot->at;
    for (uint32_t i = 0; i < planner->motions[slot].step_count && next == robot->at; i++)
        next = pds_steps_of(planner, slot)[i].to;
    return (pdstar_robot_info){.robot = pds_id_of(planner, slot),
                               .node = pds_node(planner, robot->at),
                               .heading = pds_heading(planner, robot->at),
                               .next_node = pds_node(planner, next),
                               .state = state_of(planner, robot),
                               .goal = robot->goal.node,
                               .goal_count = robot->goal_count,
                               .freedom = robot->freedom,
                               .rank = robot->rank,
                               .queue_place = robot->ticket.place,
                               .robot_class = robot->robot_class,
                               .priority = robot->priority,
                               .stalled_ticks = robot->progress.stalled};
}

pdstar_status pdstar_planner_get_robot(const pdstar_planner *planner, pdstar_robot robot,
                                       pdstar_robot_info *info, uint32_t size, pdstar_error *error)
{
    uint32_t slot;
    PDS_TRY(pds_find_robot(planner, robot, false, &slot, error));
    PDS_TRY(pds_check_output(info, 1, size, &slot, "info", error));
    pdstar_robot_info ours = pds_describe_robot(planner, slot);
    pds_copy_record(info, size, &ours, sizeof ours);
    return PDSTAR_OK;
}

pdstar_status pdstar_planner_get_robots(const pdstar_planner *planner, pdstar_robot_info *infos,
                                        uint32_t capacity, uint32_t stride, uint32_t *count,
                                        pdstar_error *error)
{
    PDS_TRY(pds_check_planner(planner, error));
    PDS_TRY(pds_check_output(infos, capacity, stride, count, "infos", error));
    *count = 0;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        if (planner->robots[slot].presence == PDS_SLOT_FREE)
            continue;
        pdstar_robot_info info = pds_describe_robot(planner, slot);
        pds_write_item(infos, capacity, stride, (*count)++, &info, sizeof info);
    }
    return PDSTAR_OK;
}

pdstar_status pdstar_planner_get_moves(const pdstar_planner *planner, pdstar_move *moves, uint32_t capacity,
                                       uint32_t stride, uint32_t *count, pdstar_error *error)
{
    PDS_TRY(pds_check_planner(planner, error));
    PDS_TRY(pds_check_output(moves, capacity, stride, count, "moves", error));
    *count = planner->move_count;
    for (uint32_t i = 0; i < planner->move_count; i++)
        pds_write_item(moves, capacity, stride, i, &planner->moves[i], sizeof *moves);
    return PDSTAR_OK;
}

pdstar_status pdstar_planner_get_steps(const pdstar_planner *planner, pdstar_robot robot, pdstar_move *steps,
                                       uint32_t capacity, uint32_t stride, uint32_t *count,
                                       pdstar_error *error)
{
    uint32_t slot;
    PDS_TRY(pds_find_robot(planner, robot, false, &slot, error));
    PDS_TRY(pds_check_output(steps, capacity, stride, count, "steps", error));
    *count = planner->motions[slot].step_count;
    for (uint32_t i = 0; i < *count; i++) {
        pdstar_move step = pds_describe_step(planner, slot, i);
        pds_write_item(steps, capacity, stride, i, &step, sizeof step);
    }
    return PDSTAR_OK;
}

/* The claims of others that a step waits for, each once. */
static uint32_t claims_before(const pdstar_planner *planner, const pdstar_move *step,
                              const pds_claim **claims)
{
    uint32_t places[PDS_MAX_PLACES], count = 0;
    uint32_t place_count =
        step->from == step->to ? 0 : pds_places_of(planner->world, step->from, step->to, places);
    for (uint32_t i = 0; i < place_count; i++) {
        const pds_claim *claim = pds_claim_before(planner, places[i], (uint32_t)step->robot, step->sequence);
        for (uint32_t k = 0; claim && k < count; k++)
            if (claims[k]->slot == claim->slot && claims[k]->sequence == claim->sequence)
                claim = NULL;
        if (claim)
            claims[count++] = claim;
    }
    return count;
}

pdstar_status pdstar_planner_get_precedences(const pdstar_planner *planner, pdstar_robot robot,
                                             pdstar_precedence *precedences, uint32_t capacity,
                                             uint32_t stride, uint32_t *count, pdstar_error *error)
{
    uint32_t slot;
    PDS_TRY(pds_find_robot(planner, robot, false, &slot, error));
    PDS_TRY(pds_check_output(precedences, capacity, stride, count, "precedences", error));
    *count = 0;
    for (uint32_t i = 0; i < planner->motions[slot].step_count; i++) {
        pdstar_move step = pds_describe_step(planner, slot, i);
        const pds_claim *claims[PDS_MAX_PLACES];
        for (uint32_t k = 0, claim_count = claims_before(planner, &step, claims); k < claim_count; k++) {
            pdstar_precedence precedence = {step.sequence, pds_id_of(planner, claims[k]->slot),
                                            claims[k]->sequence};
            pds_write_item(precedences, capacity, stride, (*count)++, &precedence, sizeof precedence);
        }
    }
    return PDSTAR_OK;
}

pdstar_status pdstar_planner_get_counters(const pdstar_planner *planner, pdstar_counters *counters,
                                          pdstar_error *error)
{
    PDS_TRY(pds_check_planner(planner, error));
    pdstar_counters ours = planner->counters;
    ours.expansions = planner->routes.expansions;
    ours.searches_started = planner->routes.searches_started;
    ours.search_bytes = planner->routes.bytes;
    return pds_write_struct(counters, &ours, sizeof ours, "counters", error);
}
