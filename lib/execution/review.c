/* The start of a tick: decided steps that a closure, a change of class or a pause has made impossible. */
#include "execution/steps.h"

#include "base/memory.h"

#include <string.h>

/* A goal that is set after a robot's steps were decided may keep it where it stands. Committed steps can
 * wait for a dwell to run out. */
static bool is_detained(const pds_execution *execution, const pds_robot *robot)
{
    return pds_is_paused(execution->roster, robot) || robot->dwell_left == PDS_FOREVER ||
           (robot->dwell_left && !execution->commit_steps);
}

/* The index of a robot's first step that cannot be made, or its step count. */
static uint32_t first_blocked_step(const pds_execution *execution, uint32_t slot)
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

static void review_steps(pds_execution *execution)
{
    for (uint32_t slot = 0; slot < execution->roster->slot_count; slot++) {
        pds_step_list *list = &execution->lists[slot];
        uint32_t blocked = first_blocked_step(execution, slot);
        if (blocked == list->count) {
            list->told_sequence = 0;
            continue;
        }
        /* Only the host can say what became of a move that it has to report. */
        bool is_hosts = blocked == 0 && list->ticks_left && execution->awaits_reports;
        if (!execution->commit_steps && !is_hosts) {
            pds_recall_steps(execution, slot, blocked, PDS_NONE);
            continue;
        }
        if (blocked == 0 && !is_hosts)
            pds_stop_move(execution, slot);
        const pds_step *step = &pds_steps_of(execution, slot)[blocked];
        if (list->told_sequence != step->sequence)
            pds_raise(execution->roster, PDSTAR_EVENT_STEPS_BLOCKED, slot, PDS_NONE,
                      pds_node(execution->motion, step->to));
        list->told_sequence = step->sequence;
    }
    pds_finish_cuts(execution);
}

bool pds_execution_list_obstacles(pds_execution *execution)
{
    const pds_roster *roster = execution->roster;
    execution->obstacle_count = 0;
    for (uint32_t slot = 0; pds_may_have_paused(roster) && slot < roster->slot_count; slot++) {
        if (!pds_is_on_floor(&roster->robots[slot]) || !pds_is_halted(execution, slot))
            continue;
        if (!PDS_RESERVE(execution->allocator, execution->obstacles, execution->obstacle_count + 1ULL))
            return false;
        execution->obstacles[execution->obstacle_count++] = pds_node_before(execution, slot, 0);
    }
    return true;
}

bool pds_execution_review(pds_execution *execution)
{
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
