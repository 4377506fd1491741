/* What the host tells between ticks. The folders that own the state do the work. */
#include "planner/planner.h"

#include "execution/facings.h"
#include "execution/fit.h"
#include "motion/cells.h"

pdstar_status pdstar_planner_report(pdstar_planner *planner, const pdstar_report *reports, uint32_t count,
                                    uint32_t stride, pdstar_error *error)
{
    PDS_TRY(pds_check_planner(planner, error));
    return pds_execution_report(&planner->execution, reports, count, stride, error);
}

pdstar_status pdstar_planner_add_robots(pdstar_planner *planner, const pdstar_robot_spec *specs,
                                        uint32_t count, uint32_t stride, pdstar_robot *robots,
                                        pdstar_error *error)
{
    PDS_TRY(pds_check_planner(planner, error));
    return pds_execution_add_robots(&planner->execution, specs, count, stride, robots, error);
}

pdstar_status pdstar_planner_remove_robots(pdstar_planner *planner, const pdstar_robot *robots,
                                           uint32_t count, pdstar_error *error)
{
    PDS_TRY(pds_check_planner(planner, error));
    if (count && !robots)
        return PDS_INVALID(error, "robots is NULL");
    PDS_TRY(pds_roster_check_ids(&planner->roster, robots, count, error));
    for (uint32_t i = 0; i < count; i++)
        pds_execution_remove_robot(&planner->execution, (uint32_t)robots[i]);
    return PDSTAR_OK;
}

pdstar_status pdstar_planner_set_goals(pdstar_planner *planner, const pdstar_goal *goals, uint32_t count,
                                       uint32_t stride, pdstar_error *error)
{
    PDS_TRY(pds_check_planner(planner, error));
    return pds_roster_set_goals(&planner->roster, goals, count, stride, true, error);
}

pdstar_status pdstar_planner_append_goals(pdstar_planner *planner, const pdstar_goal *goals, uint32_t count,
                                          uint32_t stride, pdstar_error *error)
{
    PDS_TRY(pds_check_planner(planner, error));
    return pds_roster_set_goals(&planner->roster, goals, count, stride, false, error);
}

pdstar_status pdstar_planner_release_robot(pdstar_planner *planner, pdstar_robot robot, pdstar_error *error)
{
    uint32_t slot;
    PDS_TRY(pds_find_robot(planner, robot, true, &slot, error));
    return pds_roster_release(&planner->roster, slot, error);
}

pdstar_status pdstar_planner_set_paused(pdstar_planner *planner, pdstar_robot robot, uint32_t paused,
                                        pdstar_error *error)
{
    uint32_t slot;
    PDS_TRY(pds_find_robot(planner, robot, true, &slot, error));
    pds_roster_set_paused(&planner->roster, slot, paused != 0);
    return PDSTAR_OK;
}

pdstar_status pdstar_planner_set_priority(pdstar_planner *planner, pdstar_robot robot, int32_t priority,
                                          pdstar_error *error)
{
    uint32_t slot;
    PDS_TRY(pds_find_robot(planner, robot, true, &slot, error));
    pds_roster_set_priority(&planner->roster, slot, priority);
    return PDSTAR_OK;
}

static pdstar_status check_pose(const pdstar_planner *planner, uint32_t slot, const pds_class *tried,
                                pdstar_error *error)
{
    PDS_TRY(pds_check_shape_fits(&planner->execution, slot, tried->shape, error));
    return pds_check_facings(&planner->execution, slot, tried, error);
}

/* Gives a class another entry for a moment, to see whether the bodies of its robots would have room. */
static pdstar_status try_class(pdstar_planner *planner, uint32_t index, pds_class *tried, pdstar_error *error)
{
    pds_class *entry = &planner->motion.classes[index], present = *entry;
    const pds_roster *roster = &planner->roster;
    if (!(planner->world->plant || planner->motion.covers_cells) || present.shape == PDS_NONE)
        return PDSTAR_OK;
    for (uint32_t slot = 0; slot < roster->slot_count; slot++)
        if (pds_is_on_floor(&roster->robots[slot]) && roster->robots[slot].robot_class == index)
            PDS_TRY(check_pose(planner, slot, tried, error));
    PDS_TRY(pds_motion_admit(&planner->motion, &planner->allocator, tried, error));
    *entry = *tried;
    pdstar_status status = pds_execution_check_bodies(&planner->execution, error);
    *entry = present;
    return status;
}

pdstar_status pdstar_planner_set_class(pdstar_planner *planner, pdstar_robot robot, uint32_t robot_class,
                                       pdstar_error *error)
{
    uint32_t slot;
    PDS_TRY(pds_find_robot(planner, robot, true, &slot, error));
    PDS_TRY(pds_check_class(robot_class, error));
    PDS_TRY(check_pose(planner, slot, &planner->motion.classes[robot_class], error));
    PDS_TRY(pds_execution_check_class(&planner->execution, slot, robot_class, error));
    pds_roster_set_class(&planner->roster, slot, robot_class);
    return PDSTAR_OK;
}

pdstar_status pdstar_planner_define_class(pdstar_planner *planner, uint32_t robot_class,
                                          const pdstar_class_spec *spec, pdstar_error *error)
{
    PDS_TRY(pds_check_planner(planner, error));
    PDS_TRY(pds_check_class(robot_class, error));
    pds_class ours;
    PDS_TRY(pds_read_class(&planner->motion, spec, &ours, error));
    PDS_TRY(try_class(planner, robot_class, &ours, error));
    pds_motion_define_class(&planner->motion, robot_class, spec, ours);
    pds_show_class_to_terrain(planner, robot_class);
    pds_roster_note_classes(&planner->roster);
    return PDSTAR_OK;
}

pdstar_status pdstar_planner_open_gate(pdstar_planner *planner, pdstar_robot robot, pdstar_node node,
                                       pdstar_error *error)
{
    uint32_t slot;
    PDS_TRY(pds_find_robot(planner, robot, true, &slot, error));
    return pds_roster_open_gate(&planner->roster, slot, node, error);
}

pdstar_status pdstar_planner_recall_steps(pdstar_planner *planner, pdstar_robot robot, pdstar_error *error)
{
    uint32_t slot;
    PDS_TRY(pds_find_robot(planner, robot, true, &slot, error));
    return pds_execution_recall(&planner->execution, slot) ? PDSTAR_OK : PDS_NO_MEMORY(error);
}
