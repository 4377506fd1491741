/* What a dispatcher asks between ticks. */
#include "planner/planner.h"

/* Either way the call must end with pds_leave. */
static pdstar_status enter_query(pdstar_planner *planner, pdstar_error *error)
{
    pds_enter(planner);
    return pds_look_at_floor(planner) ? PDSTAR_OK : PDS_NO_MEMORY(error);
}

pdstar_status pdstar_planner_estimate(pdstar_planner *planner, const pdstar_origin *origins,
                                      uint32_t origin_count, uint32_t stride, const pdstar_node *nodes,
                                      uint32_t node_count, uint64_t budget, pdstar_estimate *estimates,
                                      pdstar_error *error)
{
    PDS_TRY(pds_check_planner(planner, error));
    pdstar_status status = enter_query(planner, error);
    if (status == PDSTAR_OK)
        status = pds_estimate(&planner->travel, origins, origin_count, stride, nodes, node_count, budget,
                              estimates, error);
    pds_leave(planner);
    return status;
}

pdstar_status pdstar_planner_assign(pdstar_planner *planner, const pdstar_robot *robots, uint32_t robot_count,
                                    pdstar_job *jobs, uint32_t job_count, uint32_t stride, uint32_t patience,
                                    pdstar_error *error)
{
    PDS_TRY(pds_check_planner(planner, error));
    if (robot_count && !robots)
        return PDS_INVALID(error, "robots is NULL");
    PDS_TRY(pds_roster_check_ids(&planner->roster, robots, robot_count, error));
    for (uint32_t i = 0, slot; i < robot_count; i++)
        PDS_TRY(pds_roster_find(&planner->roster, robots[i], true, &slot, error));
    pdstar_status status = enter_query(planner, error);
    if (status == PDSTAR_OK)
        status =
            pds_assign(&planner->assigner, robots, robot_count, jobs, job_count, stride, patience, error);
    pds_leave(planner);
    return status;
}

pdstar_status pdstar_planner_explain(pdstar_planner *planner, pdstar_robot robot, pdstar_wait *waits,
                                     uint32_t capacity, uint32_t stride, uint32_t *count, pdstar_error *error)
{
    uint32_t slot;
    PDS_TRY(pds_find_robot(planner, robot, false, &slot, error));
    PDS_TRY(pds_check_output(waits, capacity, stride, count, "waits", error));
    pds_explainer *explainer = &planner->explainer;
    explainer->has_hindrances = planner->last_tuning.timetable.is_chosen;
    pdstar_status status = enter_query(planner, error);
    if (status == PDSTAR_OK)
        status = pds_explain(explainer, slot, error);
    pds_leave(planner);
    PDS_TRY(status);
    *count = explainer->length;
    for (uint32_t i = 0; i < PDS_MIN(*count, capacity); i++)
        pds_write_item(waits, capacity, stride, i, &explainer->chain[i], sizeof *waits);
    return PDSTAR_OK;
}
