#include "execution/clearance.h"

#include "base/error.h"
#include "base/memory.h"
#include "execution/steps.h"
#include "motion/areas.h"
#include "world/zones.h"

/* ---- Zones ---- */

/* One holder of a permit. */
typedef struct pds_grant {
    uint32_t holder;
    uint32_t earlier; /* grant of the same permit, or PDS_NONE */
} grant;

static bool reset_grants(pds_execution *execution, uint64_t moves)
{
    uint32_t permit_count = pds_permit_count(execution->motion->world);
    uint64_t most = moves * PDS_MIN(PDS_MOST_PERMITS, permit_count);
    if (!permit_count)
        return true;
    if (!pds_map_reserve(&execution->last_grants, execution->allocator, permit_count, most) ||
        !PDS_RESERVE(execution->allocator, execution->grants, most))
        return false;
    pds_map_clear(&execution->last_grants);
    execution->grant_count = 0;
    return true;
}

static void grant_permits(pds_execution *execution, uint32_t holder, pdstar_node came_from, pdstar_node from,
                          pdstar_node to)
{
    pds_permits permits;
    pds_find_permits(&permits, execution->motion->world, came_from, from, to);
    for (uint32_t i = 0; i < permits.count; i++) {
        uint32_t last = pds_map_get(&execution->last_grants, permits.all[i]), known = last;
        while (known != PDS_NONE && execution->grants[known].holder != holder)
            known = execution->grants[known].earlier;
        if (known != PDS_NONE)
            continue;
        execution->grants[execution->grant_count] = (grant){holder, last};
        pds_map_set(&execution->last_grants, permits.all[i], execution->grant_count++);
    }
}

static uint32_t rival_in_zones(const pds_execution *execution, uint32_t holder, pdstar_node from,
                               pdstar_node to)
{
    pds_permits permits;
    pds_find_permits(&permits, execution->motion->world, PDSTAR_NO_NODE, from, to);
    for (uint32_t i = 0; i < permits.count; i++) {
        uint32_t room = pds_permit_limit(execution->motion->world, permits.all[i]);
        for (uint32_t k = pds_map_get(&execution->last_grants, pds_rival_permit(permits.all[i]));
             k != PDS_NONE; k = execution->grants[k].earlier)
            if (execution->grants[k].holder != holder && !--room)
                return execution->grants[k].holder;
    }
    return PDS_NONE;
}

/* ---- The list ---- */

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
    return reset_grants(execution, moves);
}

void pds_clearance_take(pds_execution *execution, uint32_t holder, uint32_t robot_class, pdstar_node from,
                        pdstar_node to)
{
    pds_areas areas;
    pds_find_occupied(&areas, execution->motion, execution->motion->classes[robot_class].shape, from, to);
    for (uint32_t i = 0; i < areas.count; i++)
        pds_map_set(&execution->holders, areas.all[i], holder);
    grant_permits(execution, holder, PDSTAR_NO_NODE, from, to);
}

/* A move clashes with all that standing on its start does. */
void pds_clearance_take_steps(pds_execution *execution, uint32_t slot, uint32_t done, uint32_t end)
{
    uint32_t robot_class = execution->roster->robots[slot].robot_class, i = done;
    pdstar_node node = pds_node_before(execution, slot, done);
    grant_permits(execution, slot, pds_node_left_before(execution, slot, done), node, node);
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
    return rival_in_zones(execution, holder, from, to);
}

/* ---- Checks ---- */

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
            if (rival == PDS_NONE)
                pds_clearance_take_steps(execution, slot, i, i + 1);
            else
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
