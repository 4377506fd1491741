/* Adding, removing and changing robots. */
#include "fleet/fleet.h"
#include "fleet/naming.h"

static bool reserve_slots(pdstar_planner *planner, uint64_t count)
{
    const pdstar_allocator *allocator = &planner->allocator;
    return PDS_RESERVE(allocator, planner->robots, count) &&
           PDS_RESERVE(allocator, planner->motions, count) &&
           PDS_RESERVE(allocator, planner->saved_motions, count) &&
           PDS_RESERVE(allocator, planner->steps, count * (planner->options.commit_steps + 1)) &&
           PDS_RESERVE(allocator, planner->movers, count) && PDS_RESERVE(allocator, planner->marks, count) &&
           PDS_RESERVE(allocator, planner->stack, count) &&
           PDS_RESERVE(allocator, planner->order, 2 * count) && PDS_RESERVE(allocator, planner->moves, count);
}

static void hold_move(pdstar_planner *planner, uint32_t holder, pdstar_node from, pdstar_node to)
{
    uint32_t places[PDS_MAX_PLACES];
    for (uint32_t i = pds_places_of(planner->world, from, to, places); i-- > 0;)
        pds_map_set(&planner->holders, places[i], holder);
}

/* How many of a robot's steps a newcomer has to respect. */
static uint32_t binding_steps(const pdstar_planner *planner, uint32_t slot)
{
    const pds_motion *motion = &planner->motions[slot];
    return planner->options.commit_steps || motion->ticks_left ? motion->step_count : 0;
}

bool pds_holders_reserve(pdstar_planner *planner, uint64_t robot_count)
{
    uint64_t each = (planner->options.commit_steps + 1ULL) * (planner->world->most_extras + 2);
    return pds_map_reserve(&planner->holders, &planner->allocator, pds_world_place_count(planner->world),
                           robot_count * each);
}

/* The map lasts until robots move, so that adding them one at a time stays cheap. */
static bool find_holders(pdstar_planner *planner, uint64_t robot_count)
{
    if (!pds_holders_reserve(planner, robot_count))
        return false;
    if (planner->knows_holders)
        return true;
    pds_map_clear(&planner->holders);
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        if (planner->robots[slot].presence != PDS_SLOT_ON_FLOOR)
            continue;
        pdstar_node from = pds_node(planner, planner->robots[slot].at);
        hold_move(planner, slot + 1, from, from);
        for (uint32_t i = 0; i < binding_steps(planner, slot); i++) {
            pdstar_node to = pds_node(planner, pds_steps_of(planner, slot)[i].to);
            hold_move(planner, slot + 1, from, to);
            from = to;
        }
    }
    planner->knows_holders = true;
    return true;
}

static pdstar_status check_class(uint32_t robot_class, pdstar_error *error)
{
    if (robot_class >= PDSTAR_MAX_CLASSES)
        return PDS_INVALID(error, "robot_class %u is not below %d", robot_class, PDSTAR_MAX_CLASSES);
    return PDSTAR_OK;
}

/* Marks the start as held by a number above any slot's, which tells newcomers from robots. */
static pdstar_status claim_start(pdstar_planner *planner, const pdstar_robot_spec *spec, uint32_t index,
                                 pdstar_error *error)
{
    PDS_TRY(pds_check_place(planner, spec->node, spec->heading, "specs", index, error));
    PDS_TRY(check_class(spec->robot_class, error));
    if (planner->world->blocked[spec->node])
        return PDS_INVALID(error, "specs[%u] starts on the blocked node %u", index, spec->node);
    uint32_t places[PDS_MAX_PLACES];
    for (uint32_t i = pds_places_of(planner->world, spec->node, spec->node, places); i-- > 0;) {
        uint32_t holder = pds_map_get(&planner->holders, places[i]);
        if (holder > PDSTAR_MAX_ROBOTS)
            return PDS_FAIL(error, PDSTAR_CONFLICT, "specs[%u] starts on node %u, which specs[%u] holds",
                            index, spec->node, holder - PDSTAR_MAX_ROBOTS - 1);
        if (holder)
            return PDS_FAIL(error, PDSTAR_CONFLICT,
                            "specs[%u] starts on node %u, which " PDS_ROBOT_FORMAT " holds", index,
                            spec->node, PDS_ROBOT_NAME(pds_id_of(planner, holder - 1)));
    }
    hold_move(planner, PDSTAR_MAX_ROBOTS + 1 + index, spec->node, spec->node);
    return PDSTAR_OK;
}

static uint32_t place_robot(pdstar_planner *planner, const pdstar_robot_spec *spec)
{
    uint32_t slot = planner->first_free ? planner->first_free - 1 : planner->slot_count++;
    pds_robot *robot = &planner->robots[slot];
    if (planner->first_free) {
        planner->first_free = robot->next_free;
        planner->free_count--;
    }
    *robot = (pds_robot){.at = pds_state(planner, spec->node, spec->heading),
                         .came_from = PDSTAR_NO_NODE,
                         .goal.node = PDSTAR_NO_NODE,
                         .priority = spec->priority,
                         .generation = robot->generation + 1,
                         .presence = PDS_SLOT_ON_FLOOR,
                         .robot_class = (uint8_t)spec->robot_class,
                         .start_tick = spec->start_tick,
                         .progress.target = PDSTAR_NO_NODE};
    planner->counters.robots++;
    planner->may_have_paused |= pds_is_paused(planner, robot);
    hold_move(planner, slot + 1, spec->node, spec->node);
    return slot;
}

pdstar_status pdstar_planner_add_robots(pdstar_planner *planner, const pdstar_robot_spec *specs,
                                        uint32_t count, uint32_t stride, pdstar_robot *robots,
                                        pdstar_error *error)
{
    PDS_TRY(pds_check_planner(planner, error));
    uint64_t slot_count = (uint64_t)planner->slot_count + count - PDS_MIN(count, planner->free_count);
    if (slot_count > PDSTAR_MAX_ROBOTS)
        return PDS_FAIL(error, PDSTAR_LIMIT, "a planner holds at most %d robots", PDSTAR_MAX_ROBOTS);
    pdstar_robot_spec spec;
    PDS_TRY(pds_check_input(specs, count, stride, sizeof spec, "specs", error));
    if (count && !robots)
        return PDS_INVALID(error, "robots is NULL");
    if (!reserve_slots(planner, slot_count) || !find_holders(planner, slot_count) ||
        (planner->has_steps && !pds_events_reserve(planner)))
        return PDS_NO_MEMORY(error);
    planner->knows_holders = false;
    for (uint32_t i = 0; i < count; i++) {
        pds_read_item(&spec, sizeof spec, specs, stride, i);
        PDS_TRY(claim_start(planner, &spec, i, error));
    }

    pds_cuts cuts = {planner, 0};
    for (uint32_t i = 0; i < count; i++) {
        pds_read_item(&spec, sizeof spec, specs, stride, i);
        uint32_t slot = place_robot(planner, &spec);
        robots[i] = pds_id_of(planner, slot);
        pds_cut_claims_at(&cuts, slot, 0);
    }
    pds_finish_cuts(&cuts);
    planner->knows_holders = true;
    planner->has_new_classes = true;
    planner->revision++;
    return PDSTAR_OK;
}

void pds_lift_robot(pdstar_planner *planner, uint32_t slot, pds_presence presence)
{
    pds_robot *robot = &planner->robots[slot];
    planner->counters.robots -= robot->presence == PDS_SLOT_ON_FLOOR;
    pds_drop_steps(planner, slot);
    robot->presence = (uint8_t)presence;
    robot->goal.node = PDSTAR_NO_NODE;
    robot->goal_count = robot->dwell_left = 0;
    robot->ticket = (pds_ticket){0};
    planner->knows_holders = false;
    planner->revision++;
}

static void free_slot(pdstar_planner *planner, uint32_t slot)
{
    pds_robot *robot = &planner->robots[slot];
    pds_lift_robot(planner, slot, PDS_SLOT_FREE);
    pds_free(&planner->allocator, robot->later_goals);
    robot->later_goals = NULL;
    /* A slot that has run out of generations is never used again. */
    if (robot->generation == UINT32_MAX)
        return;
    robot->next_free = planner->first_free;
    planner->first_free = slot + 1;
    planner->free_count++;
}

pdstar_status pdstar_planner_remove_robots(pdstar_planner *planner, const pdstar_robot *robots,
                                           uint32_t count, pdstar_error *error)
{
    PDS_TRY(pds_check_planner(planner, error));
    if (count && !robots)
        return PDS_INVALID(error, "robots is NULL");
    pdstar_status status = PDSTAR_OK;
    uint32_t checked = 0;
    for (uint32_t slot; status == PDSTAR_OK && checked < count; checked += status == PDSTAR_OK) {
        status = pds_find_robot(planner, robots[checked], false, &slot, error);
        if (status == PDSTAR_OK && planner->marks[slot]++)
            status = PDS_INVALID(error, "robots names " PDS_ROBOT_FORMAT " twice",
                                 PDS_ROBOT_NAME(robots[checked]));
    }
    for (uint32_t i = 0; i < checked; i++) {
        planner->marks[(uint32_t)robots[i]] = 0;
        if (status == PDSTAR_OK)
            free_slot(planner, (uint32_t)robots[i]);
    }
    return status;
}

pdstar_status pdstar_planner_set_paused(pdstar_planner *planner, pdstar_robot robot, uint32_t paused,
                                        pdstar_error *error)
{
    uint32_t slot;
    PDS_TRY(pds_find_robot(planner, robot, true, &slot, error));
    planner->robots[slot].paused = paused != 0;
    planner->may_have_paused = true;
    return PDSTAR_OK;
}

pdstar_status pdstar_planner_set_priority(pdstar_planner *planner, pdstar_robot robot, int32_t priority,
                                          pdstar_error *error)
{
    uint32_t slot;
    PDS_TRY(pds_find_robot(planner, robot, true, &slot, error));
    planner->robots[slot].priority = priority;
    return PDSTAR_OK;
}

pdstar_status pdstar_planner_set_class(pdstar_planner *planner, pdstar_robot robot, uint32_t robot_class,
                                       pdstar_error *error)
{
    uint32_t slot;
    PDS_TRY(pds_find_robot(planner, robot, true, &slot, error));
    PDS_TRY(check_class(robot_class, error));
    if (planner->robots[slot].robot_class == robot_class)
        return PDSTAR_OK;
    planner->robots[slot].robot_class = (uint8_t)robot_class;
    planner->robots[slot].progress.target = PDSTAR_NO_NODE;
    planner->has_new_classes = true;
    planner->revision++;
    return PDSTAR_OK;
}

pdstar_status pdstar_planner_define_class(pdstar_planner *planner, uint32_t robot_class,
                                          const pdstar_class_spec *spec, pdstar_error *error)
{
    PDS_TRY(pds_check_planner(planner, error));
    PDS_TRY(check_class(robot_class, error));
    pdstar_class_spec ours;
    PDS_TRY(pds_read_struct(&ours, sizeof ours, spec, "spec", error));
    if (ours.ticks_per_move > PDSTAR_MAX_MOVE_TICKS)
        return PDS_INVALID(error, "ticks_per_move is %u, which is more than %d", ours.ticks_per_move,
                           PDSTAR_MAX_MOVE_TICKS);
    planner->class_ticks[robot_class] = PDS_MAX(ours.ticks_per_move, 1);
    planner->has_slow_moves = planner->world->has_slow_edges;
    for (uint32_t i = 0; i < PDSTAR_MAX_CLASSES; i++)
        planner->has_slow_moves |= planner->class_ticks[i] > 1;
    planner->has_new_classes = true;
    planner->revision++;
    return PDSTAR_OK;
}
