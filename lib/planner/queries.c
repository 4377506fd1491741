/* What the host can read between ticks. */
#include "planner/planner.h"

pdstar_status pdstar_planner_take_events(pdstar_planner *planner, pdstar_event *events, uint32_t capacity,
                                         uint32_t stride, uint32_t *count, pdstar_error *error)
{
    PDS_TRY(pds_check_planner(planner, error));
    PDS_TRY(pds_check_output(events, capacity, stride, count, "events", error));
    *count = pds_events_take(&planner->roster.events, events, capacity, stride);
    return PDSTAR_OK;
}

pdstar_status pdstar_planner_get_robot(const pdstar_planner *planner, pdstar_robot robot,
                                       pdstar_robot_info *info, uint32_t size, pdstar_error *error)
{
    uint32_t slot;
    PDS_TRY(pds_find_robot(planner, robot, false, &slot, error));
    PDS_TRY(pds_check_output(info, 1, size, &slot, "info", error));
    pdstar_robot_info ours = pds_describe_robot(&planner->execution, slot);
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
    for (uint32_t slot = 0; slot < planner->roster.slot_count; slot++) {
        if (planner->roster.robots[slot].presence == PDS_SLOT_FREE)
            continue;
        pdstar_robot_info info = pds_describe_robot(&planner->execution, slot);
        pds_write_item(infos, capacity, stride, (*count)++, &info, sizeof info);
    }
    return PDSTAR_OK;
}

pdstar_status pdstar_planner_get_goals(const pdstar_planner *planner, pdstar_robot robot, pdstar_goal *goals,
                                       uint32_t capacity, uint32_t stride, uint32_t *count,
                                       pdstar_error *error)
{
    uint32_t slot;
    PDS_TRY(pds_find_robot(planner, robot, false, &slot, error));
    PDS_TRY(pds_check_output(goals, capacity, stride, count, "goals", error));
    *count = pds_told_goal_count(&planner->roster, slot);
    for (uint32_t i = 0; i < PDS_MIN(*count, capacity); i++) {
        pdstar_goal goal = pds_describe_goal(&planner->roster, slot, i);
        pds_write_item(goals, capacity, stride, i, &goal, sizeof goal);
    }
    return PDSTAR_OK;
}

pdstar_status pdstar_planner_get_moves(const pdstar_planner *planner, pdstar_move *moves, uint32_t capacity,
                                       uint32_t stride, uint32_t *count, pdstar_error *error)
{
    PDS_TRY(pds_check_planner(planner, error));
    PDS_TRY(pds_check_output(moves, capacity, stride, count, "moves", error));
    *count = planner->execution.move_count;
    for (uint32_t i = 0; i < planner->execution.move_count; i++)
        pds_write_item(moves, capacity, stride, i, &planner->execution.moves[i], sizeof *moves);
    return PDSTAR_OK;
}

pdstar_status pdstar_planner_get_steps(const pdstar_planner *planner, pdstar_robot robot, pdstar_move *steps,
                                       uint32_t capacity, uint32_t stride, uint32_t *count,
                                       pdstar_error *error)
{
    uint32_t slot;
    PDS_TRY(pds_find_robot(planner, robot, false, &slot, error));
    PDS_TRY(pds_check_output(steps, capacity, stride, count, "steps", error));
    *count = pds_step_count(&planner->execution, slot);
    for (uint32_t i = 0; i < *count; i++) {
        pdstar_move step = pds_describe_step(&planner->execution, slot, i);
        pds_write_item(steps, capacity, stride, i, &step, sizeof step);
    }
    return PDSTAR_OK;
}

pdstar_status pdstar_planner_get_precedences(const pdstar_planner *planner, pdstar_robot robot,
                                             pdstar_precedence *precedences, uint32_t capacity,
                                             uint32_t stride, uint32_t *count, pdstar_error *error)
{
    uint32_t slot;
    PDS_TRY(pds_find_robot(planner, robot, false, &slot, error));
    PDS_TRY(pds_check_output(precedences, capacity, stride, count, "precedences", error));
    *count = 0;
    for (uint32_t i = 0; i < pds_step_count(&planner->execution, slot); i++) {
        uint64_t sequence = pds_steps_of(&planner->execution, slot)[i].sequence;
        const pds_claim *claims[PDS_MAX_PLACES];
        for (uint32_t k = 0, claim_count = pds_claims_before(&planner->execution, slot, i, claims);
             k < claim_count; k++) {
            pdstar_precedence precedence = {sequence, pds_id_of(&planner->roster, claims[k]->slot),
                                            claims[k]->sequence};
            pds_write_item(precedences, capacity, stride, (*count)++, &precedence, sizeof precedence);
        }
    }
    return PDSTAR_OK;
}

pdstar_status pdstar_planner_get_options(const pdstar_planner *planner, pdstar_options *options,
                                         pdstar_error *error)
{
    PDS_TRY(pds_check_planner(planner, error));
    pdstar_options ours = pds_plain_options(planner);
    return pds_write_struct(options, &ours, sizeof ours, "options", error);
}

pdstar_status pdstar_planner_get_counters(const pdstar_planner *planner, pdstar_counters *counters,
                                          pdstar_error *error)
{
    PDS_TRY(pds_check_planner(planner, error));
    const pds_roster *roster = &planner->roster;
    pdstar_counters ours = {.robots = roster->floor_count,
                            .ticks = roster->ticks,
                            .moves = planner->execution.moves_started,
                            .waits = roster->waits,
                            .forced_waits = roster->forced_waits,
                            .arrivals = roster->arrivals,
                            .expansions = planner->routes.expansions,
                            .searches_started = planner->routes.searches_started,
                            .search_bytes = planner->routes.bytes,
                            .jams_solved = roster->jams_solved,
                            .jams_reported = roster->jams_reported,
                            .vetoes = planner->vetoes};
    return pds_write_struct(counters, &ours, sizeof ours, "counters", error);
}
