#include "execution/fit.h"

#include "base/error.h"
#include "motion/cells.h"

static bool is_on_grid(const pds_motion *motion, uint32_t shape, pdstar_node node)
{
    return pds_extent_is_on_grid(motion->world, pds_extent_of(motion, shape), node);
}

pdstar_status pds_check_start_fits(const pds_motion *motion, const pdstar_robot_spec *spec, uint32_t index,
                                   pdstar_error *error)
{
    if (!motion->covers_cells)
        return PDSTAR_OK;
    pds_sweep wanted = {motion->classes[spec->robot_class].shape, spec->node, spec->node};
    if (!is_on_grid(motion, wanted.shape, spec->node))
        return PDS_INVALID(error, "specs[%u] starts on node %u, where its body would reach off the grid",
                           index, spec->node);
    pdstar_node wall = pds_wall_in_way(motion, wanted, NULL);
    if (wall != PDSTAR_NO_NODE)
        return PDS_INVALID(error,
                           "specs[%u] starts on node %u, where its body would cover the blocked node %u",
                           index, spec->node, wall);
    return PDSTAR_OK;
}

/* From before its step `first` to before its step `end`, which is that one or the next. */
static pds_sweep sweep_of(const pds_execution *execution, uint32_t slot, uint32_t first, uint32_t end)
{
    return (pds_sweep){execution->motion->classes[execution->roster->robots[slot].robot_class].shape,
                       pds_node_before(execution, slot, first), pds_node_before(execution, slot, end)};
}

static pdstar_status check_robot(const pds_execution *execution, uint32_t slot, pds_sweep wanted,
                                 pds_sweep held, pdstar_error *error)
{
    const pds_motion *motion = execution->motion;
    pdstar_robot robot = pds_id_of(execution->roster, slot);
    if (!is_on_grid(motion, wanted.shape, wanted.to))
        return PDS_INVALID(error, "on node %u, the body of " PDS_ROBOT_FORMAT " would reach off the grid",
                           wanted.to, PDS_ROBOT_NAME(robot));
    pdstar_node wall = pds_wall_in_way(motion, wanted, &held);
    if (wall != PDSTAR_NO_NODE)
        return PDS_INVALID(
            error, "%s node %u, the body of " PDS_ROBOT_FORMAT " would cover the blocked node %u",
            wanted.from == wanted.to ? "on" : "on its way to", wanted.to, PDS_ROBOT_NAME(robot), wall);
    return PDSTAR_OK;
}

pdstar_status pds_check_found_fits(const pds_execution *execution, uint32_t slot, pdstar_node node,
                                   pdstar_error *error)
{
    if (!execution->motion->covers_cells)
        return PDSTAR_OK;
    pds_sweep held = sweep_of(execution, slot, 0, pds_is_driving(execution, slot));
    return check_robot(execution, slot, (pds_sweep){held.shape, node, node}, held, error);
}

/* Standing comes first, so the start of each step is known to be on the grid. */
pdstar_status pds_check_shape_fits(const pds_execution *execution, uint32_t slot, uint32_t shape,
                                   pdstar_error *error)
{
    for (uint32_t end = 0; execution->motion->covers_cells && end <= pds_step_count(execution, slot); end++) {
        pds_sweep held = sweep_of(execution, slot, end ? end - 1 : 0, end);
        PDS_TRY(check_robot(execution, slot, (pds_sweep){shape, held.from, held.to}, held, error));
    }
    return PDSTAR_OK;
}
