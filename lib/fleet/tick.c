/* One tick, from top to bottom. */
#include "fleet/fleet.h"

static bool resolve_conflicts(pdstar_planner *planner)
{
    if (planner->options.rules == PDSTAR_RULES_PAPER)
        return pds_plan_as_paper(planner);
    return pds_plan_ahead(planner);
}

/* Everything that can fail. Apart from cut steps and their events, it changes only caches and scratch. */
static bool decide(pdstar_planner *planner)
{
    bool is_fleet = planner->options.rules == PDSTAR_RULES_FLEET;
    planner->tick_seed = pds_mix(planner->options.seed + pds_mix(planner->counters.ticks + 1));
    if (!pds_events_reserve(planner) || !pds_dispatch_reserve(planner) || !pds_update_terrain(planner))
        return false;
    if (planner->has_steps)
        pds_review_steps(planner);
    pds_settle_effort(planner);
    if (!pds_update_guidance(planner) || !pds_prepare_movers(planner) ||
        (is_fleet && (!pds_survey_pockets(planner) || !pds_form_queues(planner))))
        return false;
    pds_assess_progress(planner);
    pds_order_movers(planner);
    pds_steer_jams(planner);
    if (!resolve_conflicts(planner) || !pds_check_safety(planner))
        return false;
    return !is_fleet || pds_find_jams(planner);
}

static void publish(pdstar_planner *planner)
{
    pds_commit_queues(planner);
    pds_commit_lookahead(planner);
    pds_record_tick(planner);
    pds_solve_jams(planner);
    pds_dispatch(planner);
    pds_end_tick(planner);
    pds_events_end_tick(&planner->events);
    pds_routes_trim(&planner->routes);
}

pdstar_status pdstar_planner_step(pdstar_planner *planner, pdstar_error *error)
{
    PDS_TRY(pds_check_planner(planner, error));
    size_t motion_bytes = planner->has_steps ? planner->slot_count * sizeof *planner->motions : 0;
    uint32_t event_count = planner->events.count;
    if (motion_bytes)
        memcpy(planner->saved_motions, planner->motions, motion_bytes);

    pds_enter(planner);
    pdstar_status status = decide(planner) ? pds_routes_check(&planner->routes, error) : PDS_NO_MEMORY(error);
    if (status == PDSTAR_OK) {
        publish(planner);
    } else {
        if (motion_bytes)
            memcpy(planner->motions, planner->saved_motions, motion_bytes);
        planner->events.count = event_count;
    }
    pds_leave(planner);
    return status;
}
