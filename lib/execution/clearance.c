#include "execution/clearance.h"

#include "base/error.h"
#include "execution/steps.h"
#include "motion/areas.h"

bool pds_clearance_reset(pds_execution *execution, uint32_t more)
{
    const pds_motion *motion = execution->motion;
    uint64_t moves = (uint64_t)more + execution->roster->slot_count;
    for (uint32_t slot = 0; slot < execution->roster->slot_count; slot++)
        moves += execution->lists[slot].count;
    if (execution->holder_key_count != pds_area_count(motion))
        pds_map_free(&execution->holders, execution->allocator);
    execution->holder_key_count = pds_area_count(motion);
    if (!pds_map_reserve(&execution->holders, execution->allocator, PDS_MAX(execution->holder_key_count, 1),
                         moves * pds_most_areas(motion)))
        return false;
    pds_map_clear(&execution->holders);
    return true;
}

void pds_clearance_take(pds_execution *execution, uint32_t holder, uint32_t robot_class, pdstar_node from,
                        pdstar_node to)
{
    pds_areas areas;
    pds_find_occupied(&areas, execution->motion, execution->motion->classes[robot_class].shape, from, to);
    for (uint32_t i = 0; i < areas.count; i++)
        pds_map_set(&execution->holders, areas.all[i], holder);
}

/* A move clashes with all that standing on its start does. */
void pds_clearance_take_steps(pds_execution *execution, uint32_t slot, uint32_t done, uint32_t end)
{
    uint32_t robot_class = execution->roster->robots[slot].robot_class, i = done;
    do
        pds_clearance_take(execution, slot, robot_class, pds_node_before(execution, slot, i),
                           pds_node_before(execution, slot, PDS_MIN(i + 1, end)));
    while (++i < end);
}

bool pds_clearance_list_all(pds_execution *execution, uint32_t more)
{
    if (!pds_clearance_reset(execution, more))
        return false;
    for (uint32_t slot = 0; slot < execution->roster->slot_count; slot++)
        if (pds_is_on_floor(&execution->roster->robots[slot]))
            pds_clearance_take_steps(execution, slot, 0, execution->lists[slot].count);
    return true;
}

uint32_t pds_clearance_rival(const pds_execution *execution, uint32_t holder, uint32_t robot_class,
                             pdstar_node from, pdstar_node to)
{
    pds_areas areas;
    pds_find_barred(&areas, execution->motion, execution->motion->classes[robot_class].shape, from, to);
    for (uint32_t i = 0; i < areas.count; i++) {
        uint32_t rival = pds_map_get(&execution->holders, areas.all[i]);
        if (rival != PDS_NONE && rival != holder)
            return rival;
    }
    return PDS_NONE;
}

/* The rival of a robot's step, which may be the one past its last: standing there. */
static uint32_t rival_of_step(const pds_execution *execution, uint32_t slot, uint32_t robot_class,
                              uint32_t index)
{
    uint32_t end = PDS_MIN(index + 1, execution->lists[slot].count);
    return pds_clearance_rival(execution, slot, robot_class, pds_node_before(execution, slot, index),
                               pds_node_before(execution, slot, end));
}

void pds_clearance_recall(pds_execution *execution)
{
    for (uint32_t slot = 0; slot < execution->roster->slot_count; slot++) {
        for (uint32_t i = 0; i < execution->lists[slot].count; i++) {
            uint32_t rival = rival_of_step(execution, slot, execution->roster->robots[slot].robot_class, i);
            if (rival != PDS_NONE)
                pds_recall_steps(execution, slot, i, rival);
        }
    }
}

static pdstar_status check_body(const pds_execution *execution, uint32_t slot, uint32_t robot_class,
                                pdstar_error *error)
{
    for (uint32_t i = 0; i <= execution->lists[slot].count; i++) {
        uint32_t rival = rival_of_step(execution, slot, robot_class, i);
        if (rival != PDS_NONE)
            return PDS_FAIL(error, PDSTAR_CONFLICT,
                            "the bodies of " PDS_ROBOT_FORMAT " and " PDS_ROBOT_FORMAT
                            " would clash where they stand or are promised to drive",
                            PDS_ROBOT_NAME(pds_id_of(execution->roster, rival)),
                            PDS_ROBOT_NAME(pds_id_of(execution->roster, slot)));
    }
    return PDSTAR_OK;
}

pdstar_status pds_execution_check_bodies(pds_execution *execution, pdstar_error *error)
{
    const pds_roster *roster = execution->roster;
    if (!pds_clearance_reset(execution, 0))
        return PDS_NO_MEMORY(error);
    for (uint32_t slot = 0; slot < roster->slot_count; slot++) {
        if (!pds_is_on_floor(&roster->robots[slot]))
            continue;
        PDS_TRY(check_body(execution, slot, roster->robots[slot].robot_class, error));
        pds_clearance_take_steps(execution, slot, 0, execution->lists[slot].count);
    }
    return PDSTAR_OK;
}

pdstar_status pds_execution_check_class(pds_execution *execution, uint32_t slot, uint32_t robot_class,
                                        pdstar_error *error)
{
    const pds_motion *motion = execution->motion;
    if (!motion->bodies && !motion->covers_cells)
        return PDSTAR_OK;
    PDS_TRY(pds_motion_admit(motion, execution->allocator, &motion->classes[robot_class], error));
    if (!pds_clearance_list_all(execution, 0))
        return PDS_NO_MEMORY(error);
    return check_body(execution, slot, robot_class, error);
}
