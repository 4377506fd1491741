/* The decided steps in a snapshot. */
#include "execution/steps.h"

#define MOST_SEQUENCE (2 * PDS_MOST_TICKS)

static void store_step(pds_archive *archive, pds_execution *execution, uint32_t slot, uint32_t index)
{
    const pds_motion *motion = execution->motion;
    pds_step *step = &pds_steps_of(execution, slot)[index];
    uint64_t newest =
        execution->has_base ? execution->base_sequence : execution->roster->ticks + execution->commit_steps;
    PDS_STORE_UP_TO(archive, step->sequence, newest);
    PDS_STORE_BELOW(archive, step->to, pds_state_count(motion));
    PDS_STORE_UP_TO(archive, step->facing, motion->world->plant ? PDSTAR_FULL_TURN : 0);
    PDS_STORE(archive, step->ticks);
    PDS_STORE_FLAG(archive, step->gains);
    uint32_t shape = motion->classes[execution->roster->robots[slot].robot_class].shape;
    pdstar_state from = pds_state_before(execution, slot, index);
    pds_require(archive,
                step->ticks && step->sequence > (index ? step[-1].sequence : 0) &&
                    pds_is_move(motion, shape, from, step->to) &&
                    (step->to != from || execution->commit_steps),
                "a step that cannot be made");
}

static void store_list(pds_archive *archive, pds_execution *execution, uint32_t slot)
{
    const pds_roster *roster = execution->roster;
    pds_step_list *list = &execution->lists[slot];
    PDS_STORE_UP_TO(archive, list->count,
                    execution->has_steps && pds_is_on_floor(&roster->robots[slot]) ? execution->most_steps
                                                                                   : 0);
    for (uint32_t i = 0; i < list->count; i++)
        store_step(archive, execution, slot, i);
    bool moves = list->count && !pds_is_wait(execution, slot, 0);
    PDS_STORE_UP_TO(archive, list->ticks_left, moves ? pds_steps_of(execution, slot)->ticks : 0);
    PDS_STORE_UP_TO(archive, list->started_at, roster->ticks);
    PDS_STORE_OR_NONE(archive, list->leader, list->ticks_left ? roster->slot_count : 0);
    PDS_STORE(archive, list->held_by);
    PDS_STORE(archive, list->halted_at);
    PDS_STORE(archive, list->told_sequence);
    PDS_STORE(archive, list->told_cause);
    PDS_STORE(archive, list->failed_ticks);
    PDS_STORE_UP_TO(archive, list->is_failing, list->count != 0);
    PDS_STORE_UP_TO(archive, list->is_overdue, list->count != 0);
    PDS_STORE_FLAG(archive, list->was_not_done);
}

static void store_hearing(pds_archive *archive, pds_hearing *heard)
{
    PDS_STORE(archive, heard->answered);
    PDS_STORE(archive, heard->located);
    PDS_STORE(archive, heard->found_sequence);
    PDS_STORE(archive, heard->found_node);
    PDS_STORE(archive, heard->found_heading);
}

static void store_move(pds_archive *archive, pdstar_move *move)
{
    PDS_STORE(archive, move->robot);
    PDS_STORE(archive, move->after);
    PDS_STORE(archive, move->sequence);
    PDS_STORE(archive, move->after_sequence);
    PDS_STORE(archive, move->from);
    PDS_STORE(archive, move->to);
    PDS_STORE(archive, move->heading);
    PDS_STORE(archive, move->ticks);
}

/* ---- What follows from them ---- */

static void link_followers(pds_archive *archive, pds_execution *execution)
{
    pds_step_list *lists = execution->lists;
    for (uint32_t slot = 0; slot < execution->roster->slot_count; slot++) {
        lists[slot].follower = PDS_NONE;
        execution->reported[slot].index = PDS_NONE;
    }
    for (uint32_t slot = 0; slot < execution->roster->slot_count; slot++) {
        uint32_t leader = lists[slot].leader;
        if (leader != PDS_NONE &&
            pds_require(archive, leader != slot && lists[leader].follower == PDS_NONE, "a wrong leader"))
            lists[leader].follower = slot;
    }
}

/* Before their steps, or after them. */
static void check_apart(pds_archive *archive, pds_execution *execution, bool is_after)
{
    const pds_roster *roster = execution->roster;
    for (uint32_t slot = 0; slot < roster->slot_count; slot++) {
        pdstar_node node = pds_node_before(execution, slot, is_after ? execution->lists[slot].count : 0);
        if (pds_is_on_floor(&roster->robots[slot]))
            pds_require(archive, pds_add_newcomer(execution, node, slot) == PDS_NONE,
                        "two robots in one place");
    }
    pds_map_clear(&execution->newcomers);
}

static void rebuild(pds_archive *archive, pds_execution *execution)
{
    link_followers(archive, execution);
    execution->knows_standing = false;
    if (!pds_require_memory(archive, pds_reserve_newcomers(execution, execution->roster->slot_count) &&
                                         (!execution->has_steps || pds_claims_reserve(execution))))
        return;
    if (execution->has_steps)
        pds_claims_build(execution);
    check_apart(archive, execution, false);
    check_apart(archive, execution, true);
    if (pds_is_sound(archive) && execution->motion->needs_clearance)
        pds_execution_check_bodies(execution, &archive->error);
}

void pds_store_execution(pds_archive *archive, pds_execution *execution)
{
    uint32_t slot_count = execution->roster->slot_count;
    if (!pds_is_sound(archive) || !pds_require_memory(archive, pds_reserve_slots(execution, slot_count)))
        return;
    PDS_STORE(archive, execution->moves_started);
    PDS_STORE_UP_TO(archive, execution->base_sequence, MOST_SEQUENCE);
    PDS_STORE_FLAG(archive, execution->has_steps);
    for (uint32_t slot = 0; slot < slot_count; slot++) {
        store_list(archive, execution, slot);
        PDS_STORE(archive, execution->last_started[slot]);
        store_hearing(archive, &execution->hearings[slot]);
    }
    PDS_STORE_UP_TO(archive, execution->move_count, slot_count);
    for (uint32_t i = 0; i < execution->move_count; i++)
        store_move(archive, &execution->moves[i]);
    if (pds_is_restoring(archive))
        rebuild(archive, execution);
}

static void store_habit(pds_archive *archive, pds_habit *habit)
{
    PDS_STORE_UP_TO(archive, habit->count, UINT16_MAX);
    PDS_STORE_UP_TO(archive, habit->ticks, PDS_MOST_TICKS);
    PDS_STORE_UP_TO(archive, habit->lateness, UINT32_MAX);
    pds_require(archive, habit->ticks > UINT8_MAX || !habit->count, "moves that took no time");
}

void pds_store_execution_memory(pds_archive *archive, pds_execution *execution)
{
    store_habit(archive, &execution->fleet_habit);
    for (uint32_t slot = 0; slot < execution->roster->slot_count; slot++)
        store_habit(archive, &execution->habits[slot]);
}
