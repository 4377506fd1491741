/* The life of an execution, and of the robots on its floor. */
#include "execution/steps.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/record.h"
#include "execution/clearance.h"
#include "execution/fit.h"

void pds_execution_init(pds_execution *execution, pds_roster *roster, const pdstar_options *options)
{
    *execution = (pds_execution){.allocator = roster->allocator,
                                 .motion = roster->motion,
                                 .roster = roster,
                                 .commit_steps = options->commit_steps,
                                 .most_steps = pds_has_base(options) ? PDSTAR_MAX_COMMIT_STEPS
                                                                     : options->commit_steps + 1,
                                 .has_base = pds_has_base(options),
                                 .promises_steps = pds_has_base(options) || options->commit_steps,
                                 .awaits_reports = options->flags & PDSTAR_REPORTS};
}

void pds_execution_free(pds_execution *execution)
{
    const pdstar_allocator *allocator = execution->allocator;
    pds_claims_free(&execution->claims, allocator);
    pds_map_free(&execution->standing, allocator);
    pds_map_free(&execution->newcomers, allocator);
    pds_map_free(&execution->holders, allocator);
    pds_map_free(&execution->last_grants, allocator);
    pds_free(allocator, execution->grants);
    PDS_FREE_ALL(allocator, execution->lists, execution->steps, execution->moves, execution->saved_lists,
                 execution->last_started, execution->hearings, execution->habits, execution->stops,
                 execution->halted_slots, execution->cut_slots, execution->starts, execution->reported);
}

bool pds_reserve_slots(pds_execution *execution, uint32_t count)
{
    const pdstar_allocator *allocator = execution->allocator;
    return pds_roster_reserve(execution->roster, count) && PDS_RESERVE(allocator, execution->lists, count) &&
           PDS_RESERVE(allocator, execution->steps, (uint64_t)count * execution->most_steps) &&
           PDS_RESERVE(allocator, execution->moves, count) &&
           PDS_RESERVE(allocator, execution->saved_lists, count) &&
           PDS_RESERVE(allocator, execution->cut_slots, count) &&
           PDS_RESERVE(allocator, execution->starts, count) &&
           PDS_RESERVE(allocator, execution->reported, count) &&
           PDS_RESERVE(allocator, execution->last_started, count) &&
           PDS_RESERVE(allocator, execution->hearings, count) &&
           PDS_RESERVE(allocator, execution->habits, count) &&
           PDS_RESERVE(allocator, execution->stops, count) &&
           PDS_RESERVE(allocator, execution->halted_slots, count);
}

/* The robot that stands on a place, drives through it or is promised it; PDS_NONE if it is to be had. */
static uint32_t holder_of(const pds_execution *execution, uint32_t place)
{
    for (const pds_claim *claim = pds_claims_walk(execution, place, NULL); claim;
         claim = pds_claims_walk(execution, place, claim))
        if (execution->commit_steps || execution->lists[claim->slot].ticks_left)
            return claim->slot;
    return pds_map_get(&execution->standing, place);
}

/* Takes a newcomer's start, or returns who has it: a slot, or another's index counted on from the slots. */
static uint32_t take_start(pds_execution *execution, const pdstar_robot_spec *spec, uint32_t index)
{
    uint32_t slot_count = execution->roster->slot_count;
    if (execution->motion->needs_clearance) {
        uint32_t rival = pds_clearance_rival(execution, PDS_NONE, spec->robot_class, spec->node, spec->node);
        pds_clearance_take(execution, slot_count + index, spec->robot_class, spec->node, spec->node);
        return rival;
    }
    uint32_t places[PDS_MAX_PLACES];
    for (uint32_t i = pds_move_places(execution->motion, spec->node, spec->node, places); i-- > 0;)
        if (holder_of(execution, places[i]) != PDS_NONE)
            return holder_of(execution, places[i]);
    uint32_t rival = pds_add_newcomer(execution, spec->node, index);
    return rival == PDS_NONE ? PDS_NONE : slot_count + rival;
}

static pdstar_status admit(pds_execution *execution, const pdstar_robot_spec *spec, uint32_t index,
                           pdstar_error *error)
{
    uint32_t rival = take_start(execution, spec, index), slot_count = execution->roster->slot_count;
    if (rival < slot_count)
        return PDS_FAIL(error, PDSTAR_CONFLICT,
                        "specs[%u] starts on node %u, where " PDS_ROBOT_FORMAT " leaves it no room", index,
                        spec->node, PDS_ROBOT_NAME(pds_id_of(execution->roster, rival)));
    if (rival != PDS_NONE)
        return PDS_FAIL(error, PDSTAR_CONFLICT,
                        "specs[%u] starts on node %u, where specs[%u] leaves it no room", index, spec->node,
                        rival - slot_count);
    return PDSTAR_OK;
}

static pdstar_status check_spec(const pds_execution *execution, const pdstar_robot_spec *spec, uint32_t index,
                                pdstar_error *error)
{
    const pds_motion *motion = execution->motion;
    PDS_TRY(pds_check_pose(motion, spec->node, spec->heading, "specs", index, error));
    PDS_TRY(pds_check_class(spec->robot_class, error));
    PDS_TRY(pds_check_facing(motion, spec->robot_class, spec->node, spec->heading, "specs", index, error));
    if (motion->world->blocked[spec->node])
        return PDS_INVALID(error, "specs[%u] starts on the blocked node %u", index, spec->node);
    PDS_TRY(pds_check_start_fits(motion, spec, index, error));
    return pds_motion_admit(motion, execution->allocator, &motion->classes[spec->robot_class], error);
}

static pdstar_status admit_all(pds_execution *execution, const pdstar_robot_spec *specs, uint32_t count,
                               uint32_t stride, pdstar_error *error)
{
    pdstar_robot_spec spec;
    pdstar_status status = PDSTAR_OK;
    uint32_t admitted = 0;
    for (; status == PDSTAR_OK && admitted < count; admitted += status == PDSTAR_OK) {
        pds_read_item(&spec, sizeof spec, specs, stride, admitted);
        status = admit(execution, &spec, admitted, error);
    }
    for (uint32_t i = 0; i < admitted; i++) {
        pds_read_item(&spec, sizeof spec, specs, stride, i);
        pds_drop_newcomer(execution, spec.node);
    }
    return status;
}

pdstar_status pds_execution_add_robots(pds_execution *execution, const pdstar_robot_spec *specs,
                                       uint32_t count, uint32_t stride, pdstar_robot *robots,
                                       pdstar_error *error)
{
    uint64_t slot_count = pds_roster_slots_for(execution->roster, count);
    if (slot_count > PDSTAR_MAX_ROBOTS)
        return PDS_FAIL(error, PDSTAR_LIMIT, "a planner holds at most %d robots", PDSTAR_MAX_ROBOTS);
    pdstar_robot_spec spec;
    PDS_TRY(pds_check_input(specs, count, stride, sizeof spec, "specs", error));
    if (count && !robots)
        return PDS_INVALID(error, "robots is NULL");
    for (uint32_t i = 0; i < count; i++) {
        pds_read_item(&spec, sizeof spec, specs, stride, i);
        PDS_TRY(check_spec(execution, &spec, i, error));
    }
    if (!pds_reserve_slots(execution, (uint32_t)slot_count) ||
        (execution->motion->needs_clearance && !pds_clearance_list_all(execution, count)) ||
        !pds_find_standing(execution, (uint32_t)slot_count) || !pds_reserve_newcomers(execution, count) ||
        (execution->has_steps && !pds_reserve_events(execution)))
        return PDS_NO_MEMORY(error);
    PDS_TRY(admit_all(execution, specs, count, stride, error));

    for (uint32_t i = 0; i < count; i++) {
        pds_read_item(&spec, sizeof spec, specs, stride, i);
        uint32_t slot = pds_roster_add(execution->roster, &spec);
        robots[i] = pds_id_of(execution->roster, slot);
        execution->lists[slot] = (pds_step_list){.leader = PDS_NONE, .follower = PDS_NONE};
        execution->reported[slot].index = PDS_NONE;
        execution->last_started[slot] = 0;
        execution->hearings[slot] = (pds_hearing){0};
        execution->habits[slot] = (pds_habit){0};
        pds_occupy(execution, slot);
        pds_cut_claims_at(execution, slot, 0);
    }
    pds_finish_cuts(execution);
    return PDSTAR_OK;
}

void pds_execution_remove_robot(pds_execution *execution, uint32_t slot)
{
    pds_drop_steps(execution, slot);
    pds_roster_remove(execution->roster, slot);
}
