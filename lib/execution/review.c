/* The start of a tick: decided steps that will not be made as they were planned. A closure, a change of
 * class, a pause or a hold stops a robot's own steps, and so does a move that is overdue; the steps
 * of others that wait for those are stopped in turn. Steps that are no promise are taken back. A robot that
 * is left with a stopped step is halted: the host is told, and all other robots go round what it holds. */
#include "execution/steps.h"

#include "base/memory.h"

#include <string.h>

/* A goal that is set after a robot's steps were decided may keep it where it stands. Committed steps can
 * wait for a dwell to run out. */
static bool is_detained(const pds_execution *execution, const pds_robot *robot)
{
    return pds_is_paused(execution->roster, robot) || robot->dwell_left == PDS_FOREVER ||
           (robot->dwell_left && !execution->promises_steps);
}

/* The index of a robot's first step that it may not make, or its step count. */
static uint32_t first_barred_step(const pds_execution *execution, uint32_t slot)
{
    const pds_step_list *list = &execution->lists[slot];
    bool stays = is_detained(execution, &execution->roster->robots[slot]);
    for (uint32_t i = 0; i < list->count; i++) {
        bool has_started = i == 0 && list->ticks_left;
        if (!pds_is_wait(execution, slot, i) &&
            ((stays && !has_started) || !pds_is_step_open(execution, slot, i)))
            return i;
    }
    return list->count;
}

/* Only the host can say what became of such a move. */
static bool awaits_report(const pds_execution *execution, uint32_t slot, uint32_t index)
{
    return index == 0 && execution->lists[slot].ticks_left && execution->awaits_reports;
}

static bool is_promised(const pds_execution *execution, uint32_t slot, uint32_t index)
{
    return execution->promises_steps || awaits_report(execution, slot, index);
}

/* A step that keeps failing is tried on, unless it is no promise and the robot is now wanted elsewhere. */
static void check_lateness(pds_execution *execution, uint32_t slot)
{
    pds_step_list *list = &execution->lists[slot];
    if (list->is_failing && execution->roster->robots[slot].news && !is_promised(execution, slot, 0))
        pds_recall_steps(execution, slot, 0, PDS_NONE);
    if (list->is_overdue || !pds_is_overdue(execution, slot))
        return;
    list->is_overdue = true;
    pds_raise(execution->roster, PDSTAR_EVENT_OVERDUE, slot, list->leader,
              pds_node_before(execution, slot, 1));
}

/* ---- Who is stopped ---- */

/* Notes that a robot gets no further than the start of a step, and lists it if that is news. */
static void halt(pds_execution *execution, uint32_t slot, uint32_t index)
{
    pds_step_list *list = &execution->lists[slot];
    uint64_t sequence = pds_steps_of(execution, slot)[index].sequence;
    if (list->halted_at && list->halted_at <= sequence)
        return;
    list->halted_at = sequence;
    if (!execution->stops[slot].is_listed)
        execution->halted_slots[execution->halted_count++] = slot;
    execution->stops[slot].is_listed = true;
}

static void stop_own_steps(pds_execution *execution, uint32_t slot)
{
    pds_step_list *list = &execution->lists[slot];
    uint32_t barred = first_barred_step(execution, slot);
    execution->stops[slot] = (pds_stop){.index = barred, .cause = PDS_NONE};
    list->halted_at = 0;
    if (barred < list->count && !is_promised(execution, slot, barred)) {
        pds_recall_steps(execution, slot, barred, PDS_NONE);
    } else if (barred < list->count && !awaits_report(execution, slot, barred)) {
        if (barred == 0)
            pds_stop_move(execution, slot);
        halt(execution, slot, barred);
    }
    if (list->is_overdue || (awaits_report(execution, slot, 0) &&
                             pds_is_paused(execution->roster, &execution->roster->robots[slot])))
        halt(execution, slot, 0);
}

static void stop_steps_behind(pds_execution *execution, uint32_t slot, uint32_t index)
{
    uint64_t sequence = pds_steps_of(execution, slot)[index].sequence;
    uint32_t places[PDS_MAX_PLACES];
    for (uint32_t i = pds_step_places(execution, slot, index, places); i-- > 0;) {
        for (const pds_claim *claim = pds_claims_walk(execution, places[i], NULL);
             claim && (claim->slot != slot || claim->sequence != sequence);
             claim = pds_claims_walk(execution, places[i], claim)) {
            pds_stop *stop = &execution->stops[claim->slot];
            uint32_t waiting = pds_index_of_claim(execution, claim);
            if (claim->slot == slot)
                continue;
            if (waiting < stop->index) {
                stop->index = waiting;
                stop->cause = slot;
            }
            halt(execution, claim->slot, waiting);
        }
    }
}

/* A robot is listed again only for an earlier step, so this ends. */
static void spread_stops(pds_execution *execution)
{
    while (execution->halted_count) {
        uint32_t slot = execution->halted_slots[--execution->halted_count];
        const pds_step_list *list = &execution->lists[slot];
        execution->stops[slot].is_listed = false;
        for (uint32_t i = list->count;
             list->halted_at && i-- > 0 && pds_steps_of(execution, slot)[i].sequence >= list->halted_at;)
            stop_steps_behind(execution, slot, i);
    }
}

/* ---- What becomes of them ---- */

static void act_on_stop(pds_execution *execution, uint32_t slot)
{
    pds_step_list *list = &execution->lists[slot];
    const pds_stop *stop = &execution->stops[slot];
    if (stop->index >= list->count) {
        list->told_sequence = 0;
    } else if (!is_promised(execution, slot, stop->index)) {
        pds_recall_steps(execution, slot, stop->index, stop->cause);
    } else if (list->told_sequence != pds_steps_of(execution, slot)[stop->index].sequence ||
               list->told_cause != stop->cause) {
        list->told_cause = stop->cause;
        list->told_sequence = pds_steps_of(execution, slot)[stop->index].sequence;
        pds_raise(execution->roster, PDSTAR_EVENT_STEPS_BLOCKED, slot, stop->cause,
                  pds_node_before(execution, slot, stop->index + 1));
    }
}

static void review_steps(pds_execution *execution)
{
    uint32_t slot_count = execution->roster->slot_count;
    for (uint32_t slot = 0; slot < slot_count; slot++) {
        check_lateness(execution, slot);
        stop_own_steps(execution, slot);
    }
    pds_finish_cuts(execution);
    spread_stops(execution);
    for (uint32_t slot = 0; slot < slot_count; slot++)
        act_on_stop(execution, slot);
    pds_finish_cuts(execution);
}

bool pds_execution_review(pds_execution *execution, const pds_lateness_tuning *tuning)
{
    execution->lateness = *tuning;
    execution->saved_event_count = execution->roster->events.count;
    if (execution->has_steps)
        memcpy(execution->saved_lists, execution->lists,
               execution->roster->slot_count * sizeof *execution->lists);
    if (!pds_reserve_events(execution) || (!pds_is_immediate(execution) && !pds_claims_reserve(execution)))
        return false;
    if (execution->has_steps)
        review_steps(execution);
    return true;
}

void pds_execution_abandon(pds_execution *execution)
{
    if (execution->has_steps)
        memcpy(execution->lists, execution->saved_lists,
               execution->roster->slot_count * sizeof *execution->lists);
    execution->roster->events.count = execution->saved_event_count;
}
