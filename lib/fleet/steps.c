/* A robot's decided steps: finishing them, and cutting those that can no longer happen. */
#include "fleet/fleet.h"

/* Nobody waits for this robot to get clear any more. */
static void free_follower(pdstar_planner *planner, uint32_t slot)
{
    pds_motion *motion = &planner->motions[slot];
    if (motion->follower)
        planner->motions[motion->follower - 1].leader = 0;
    motion->follower = 0;
}

void pds_stop_move(pdstar_planner *planner, uint32_t slot)
{
    pds_motion *motion = &planner->motions[slot];
    if (motion->leader)
        free_follower(planner, motion->leader - 1);
    motion->ticks_left = 0;
}

void pds_finish_step(pdstar_planner *planner, uint32_t slot)
{
    pds_step *steps = pds_steps_of(planner, slot);
    pds_motion *motion = &planner->motions[slot];
    pds_move_robot(planner, &planner->robots[slot], steps[0].to);
    pds_stop_move(planner, slot);
    free_follower(planner, slot);
    motion->step_count--;
    memmove(steps, steps + 1, motion->step_count * sizeof *steps);
}

void pds_drop_steps(pdstar_planner *planner, uint32_t slot)
{
    pds_stop_move(planner, slot);
    free_follower(planner, slot);
    planner->motions[slot].step_count = 0;
    planner->motions[slot].is_told_blocked = false;
    planner->motions[slot].held_by = PDSTAR_NO_ROBOT;
}

void pds_call_off(pdstar_planner *planner, uint32_t slot, uint32_t cause)
{
    pds_stop_move(planner, slot);
    planner->motions[slot].held_by = pds_id_of(planner, cause - 1);
    pds_raise(planner, PDSTAR_EVENT_HOLD, slot, cause, pds_node(planner, pds_steps_of(planner, slot)->to));
}

bool pds_has_move_from(const pdstar_planner *planner, uint32_t slot, uint32_t index)
{
    pdstar_state state = pds_state_before(planner, slot, index);
    for (; index < planner->motions[slot].step_count; index++)
        if (pds_steps_of(planner, slot)[index].to != state)
            return true;
    return false;
}

void pds_cut_steps(pds_cuts *cuts, uint32_t slot, uint32_t keep)
{
    pds_motion *motion = &cuts->planner->motions[slot];
    if (keep >= motion->step_count)
        return;
    if (!motion->cut_at)
        cuts->planner->stack[cuts->count++] = slot;
    motion->cut_at = pds_steps_of(cuts->planner, slot)[keep].sequence;
    motion->step_count = keep;
    motion->is_told_blocked = false;
    if (!keep)
        pds_stop_move(cuts->planner, slot);
}

/* Cuts steps that the host may have been told of. `cause` is a slot plus one, or 0. */
static void recall(pds_cuts *cuts, uint32_t slot, uint32_t keep, uint32_t cause)
{
    pdstar_planner *planner = cuts->planner;
    bool calls_off = cause && !keep && planner->motions[slot].ticks_left;
    if (calls_off)
        pds_call_off(planner, slot, cause);
    if (pds_has_move_from(planner, slot, keep) && (!calls_off || planner->options.commit_steps))
        pds_raise(planner, PDSTAR_EVENT_STEPS_RECALLED, slot, cause,
                  pds_node(planner, pds_state_before(planner, slot, keep)));
    pds_cut_steps(cuts, slot, keep);
}

void pds_cut_claims_at(pds_cuts *cuts, uint32_t slot, uint64_t since)
{
    pdstar_planner *planner = cuts->planner;
    pdstar_node node = pds_node(planner, pds_state_before(planner, slot, planner->motions[slot].step_count));
    uint32_t places[PDS_MAX_PLACES];
    for (uint32_t i = pds_places_of(planner->world, node, node, places); i-- > 0;) {
        for (const pds_claim *claim = pds_claims_walk(planner, places[i], NULL);
             claim && claim->sequence >= since; claim = pds_claims_walk(planner, places[i], claim)) {
            /* Whoever leaves the place has an earlier claim to enter it. */
            if (claim->slot == slot || claim->leaves)
                continue;
            uint32_t keep = 0;
            while (pds_steps_of(planner, claim->slot)[keep].sequence < claim->sequence)
                keep++;
            recall(cuts, claim->slot, keep, slot + 1);
        }
    }
}

void pds_finish_cuts(pds_cuts *cuts)
{
    pdstar_planner *planner = cuts->planner;
    while (cuts->count) {
        uint32_t slot = planner->stack[--cuts->count];
        uint64_t since = planner->motions[slot].cut_at;
        planner->motions[slot].cut_at = 0;
        pds_cut_claims_at(cuts, slot, since);
        planner->knows_holders = false;
    }
}

bool pds_is_step_open(const pdstar_planner *planner, uint32_t slot, uint32_t index)
{
    pdstar_node from = pds_node(planner, pds_state_before(planner, slot, index));
    pdstar_node to = pds_node(planner, pds_steps_of(planner, slot)[index].to);
    pds_access access = {.class_bit =
                             planner->world->barred_classes & 1U << planner->robots[slot].robot_class};
    pds_link link;
    return from == to || pds_world_link(planner->world, &access, from, to, &link);
}

/* A goal that is set after a robot's steps were decided may keep it where it stands. Committed steps can
 * wait for a dwell to run out. */
static bool is_detained(const pdstar_planner *planner, const pds_robot *robot)
{
    return pds_is_paused(planner, robot) || robot->dwell_left == PDS_FOREVER ||
           (robot->dwell_left && !planner->options.commit_steps);
}

/* The index of a robot's first step that cannot be made, or its step count. */
static uint32_t first_blocked_step(const pdstar_planner *planner, uint32_t slot)
{
    const pds_motion *motion = &planner->motions[slot];
    bool stays = is_detained(planner, &planner->robots[slot]);
    for (uint32_t i = 0; i < motion->step_count; i++) {
        bool is_wait = pds_steps_of(planner, slot)[i].to == pds_state_before(planner, slot, i);
        bool has_started = i == 0 && motion->ticks_left;
        if (!is_wait && ((stays && !has_started) || !pds_is_step_open(planner, slot, i)))
            return i;
    }
    return motion->step_count;
}

void pds_review_steps(pdstar_planner *planner)
{
    pds_cuts cuts = {planner, 0};
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        pds_motion *motion = &planner->motions[slot];
        uint32_t blocked = first_blocked_step(planner, slot);
        if (blocked == motion->step_count) {
            motion->is_told_blocked = false;
            continue;
        }
        /* Only the host can say what became of a move that it has to report. */
        bool is_hosts = blocked == 0 && motion->ticks_left && pds_has_flag(planner, PDSTAR_REPORTS);
        if (!planner->options.commit_steps && !is_hosts) {
            recall(&cuts, slot, blocked, 0);
            continue;
        }
        if (blocked == 0 && !is_hosts)
            pds_stop_move(planner, slot);
        const pds_step *step = &pds_steps_of(planner, slot)[blocked];
        if (!motion->is_told_blocked || motion->told_sequence != step->sequence)
            pds_raise(planner, PDSTAR_EVENT_STEPS_BLOCKED, slot, 0, pds_node(planner, step->to));
        motion->is_told_blocked = true;
        motion->told_sequence = step->sequence;
    }
    pds_finish_cuts(&cuts);
}

pdstar_status pdstar_planner_recall_steps(pdstar_planner *planner, pdstar_robot robot, pdstar_error *error)
{
    uint32_t slot;
    PDS_TRY(pds_find_robot(planner, robot, true, &slot, error));
    if (!pds_events_reserve(planner))
        return PDS_NO_MEMORY(error);
    pds_cuts cuts = {planner, 0};
    recall(&cuts, slot, planner->motions[slot].ticks_left ? 1 : 0, 0);
    pds_finish_cuts(&cuts);
    return PDSTAR_OK;
}
