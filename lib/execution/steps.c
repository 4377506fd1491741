/* A robot's decided steps: finishing them, and cutting those that can no longer happen. */
#include "execution/steps.h"

#include <string.h>

/* One robot can raise a few kinds once each, and an event for each step that it loses. */
bool pds_reserve_events(pds_execution *execution)
{
    enum {
        ONCE_EACH = 10
    };
    uint64_t each = ONCE_EACH + (execution->has_steps ? execution->most_steps + 1 : 0);
    return pds_events_reserve(&execution->roster->events, execution->allocator,
                              each * execution->roster->slot_count);
}

/* Nobody waits for this robot to get clear any more. */
static void free_follower(pds_execution *execution, uint32_t slot)
{
    pds_step_list *list = &execution->lists[slot];
    if (list->follower != PDS_NONE)
        execution->lists[list->follower].leader = PDS_NONE;
    list->follower = PDS_NONE;
}

void pds_stop_move(pds_execution *execution, uint32_t slot)
{
    pds_step_list *list = &execution->lists[slot];
    if (list->leader != PDS_NONE)
        free_follower(execution, list->leader);
    if (list->ticks_left && list->halted_at == pds_steps_of(execution, slot)->sequence)
        list->halted_at = 0;
    list->ticks_left = 0;
    list->is_overdue &= list->is_failing;
}

static void forget_failures(pds_step_list *list)
{
    list->failed_ticks = 0;
    list->is_failing = false;
}

uint32_t pds_index_of_step(const pds_execution *execution, uint32_t slot, uint64_t sequence)
{
    for (uint32_t i = 0; i < execution->lists[slot].count; i++)
        if (pds_steps_of(execution, slot)[i].sequence == sequence)
            return i;
    return PDS_NONE;
}

void pds_finish_step(pds_execution *execution, uint32_t slot)
{
    pds_step *steps = pds_steps_of(execution, slot);
    if (!pds_is_wait(execution, slot, 0))
        forget_failures(&execution->lists[slot]);
    pds_vacate(execution, slot);
    pds_roster_move(execution->roster, slot, steps->to, steps->gains);
    pds_roster_face(execution->roster, slot, steps->facing);
    pds_occupy(execution, slot);
    pds_stop_move(execution, slot);
    free_follower(execution, slot);
    memmove(steps, steps + 1, --execution->lists[slot].count * sizeof *steps);
}

void pds_drop_steps(pds_execution *execution, uint32_t slot)
{
    pds_stop_move(execution, slot);
    free_follower(execution, slot);
    pds_vacate(execution, slot);
    execution->lists[slot] = (pds_step_list){.leader = PDS_NONE, .follower = PDS_NONE};
}

void pds_call_off(pds_execution *execution, uint32_t slot, uint32_t cause)
{
    pds_stop_move(execution, slot);
    execution->lists[slot].held_by = pds_id_of(execution->roster, cause);
    pds_raise(execution->roster, PDSTAR_EVENT_HOLD, slot, cause, pds_node_before(execution, slot, 1));
}

bool pds_has_move_from(const pds_execution *execution, uint32_t slot, uint32_t index)
{
    while (index < execution->lists[slot].count && pds_is_wait(execution, slot, index))
        index++;
    return index < execution->lists[slot].count;
}

bool pds_is_step_open(const pds_execution *execution, uint32_t slot, uint32_t index)
{
    return pds_move_is_open(execution->motion, execution->roster->robots[slot].robot_class,
                            pds_node_before(execution, slot, index),
                            pds_node_before(execution, slot, index + 1));
}

void pds_cut_steps(pds_execution *execution, uint32_t slot, uint32_t keep)
{
    pds_step_list *list = &execution->lists[slot];
    if (keep >= list->count)
        return;
    if (!list->cut_at)
        execution->cut_slots[execution->cut_count++] = slot;
    list->cut_at = pds_steps_of(execution, slot)[keep].sequence;
    list->count = keep;
    list->told_sequence = 0;
    list->halted_at = list->halted_at < list->cut_at ? list->halted_at : 0;
    if (!keep && list->is_failing)
        forget_failures(list);
    if (!keep)
        pds_stop_move(execution, slot);
}

void pds_recall_steps(pds_execution *execution, uint32_t slot, uint32_t keep, uint32_t cause)
{
    bool calls_off = cause != PDS_NONE && !keep && execution->lists[slot].ticks_left;
    if (calls_off)
        pds_call_off(execution, slot, cause);
    if (pds_has_move_from(execution, slot, keep) && (!calls_off || execution->promises_steps))
        pds_raise(execution->roster, PDSTAR_EVENT_STEPS_RECALLED, slot, cause,
                  pds_node_before(execution, slot, keep));
    pds_cut_steps(execution, slot, keep);
}

void pds_cut_claims_at(pds_execution *execution, uint32_t slot, uint64_t since)
{
    pdstar_node node = pds_node_before(execution, slot, execution->lists[slot].count);
    uint32_t places[PDS_MAX_PLACES];
    for (uint32_t i = pds_move_places(execution->motion, node, node, places); i-- > 0;) {
        for (const pds_claim *claim = pds_claims_walk(execution, places[i], NULL);
             claim && claim->sequence >= since; claim = pds_claims_walk(execution, places[i], claim)) {
            /* Whoever leaves the place has an earlier claim to enter it. */
            if (claim->slot != slot && !claim->leaves)
                pds_recall_steps(execution, claim->slot, pds_index_of_claim(execution, claim), slot);
        }
    }
}

/* A robot is listed again only by losing a step, so this ends. */
void pds_finish_cuts(pds_execution *execution)
{
    while (execution->cut_count) {
        uint32_t slot = execution->cut_slots[--execution->cut_count];
        uint64_t since = execution->lists[slot].cut_at;
        execution->lists[slot].cut_at = 0;
        pds_cut_claims_at(execution, slot, since);
    }
}

bool pds_execution_recall(pds_execution *execution, uint32_t slot)
{
    if (!pds_reserve_events(execution))
        return false;
    execution->revision++;
    pds_recall_steps(execution, slot, execution->lists[slot].ticks_left ? 1 : 0, PDS_NONE);
    pds_finish_cuts(execution);
    return true;
}
