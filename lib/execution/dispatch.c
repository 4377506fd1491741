/* The end of a tick: deciding the proposed steps, starting those whose way is clear, and letting time pass.
 */
#include "execution/steps.h"

#include "execution/facings.h"

/* Of the steps that this tick decides. */
static uint64_t newest_sequence(const pds_execution *execution)
{
    return execution->roster->ticks + execution->commit_steps + 1;
}

static void move_at_once(pds_execution *execution, const pds_proposal *proposals,
                         const pds_occupancy *occupancy)
{
    pds_roster *roster = execution->roster;
    const pds_motion *motion = execution->motion;
    uint64_t sequence = newest_sequence(execution);
    for (uint32_t slot = 0; slot < roster->slot_count; slot++) {
        const pds_robot *robot = &roster->robots[slot];
        pdstar_state next = proposals[slot].next;
        if (!pds_is_on_floor(robot) || next == robot->at)
            continue;
        pdstar_node from = pds_node(motion, robot->at), to = pds_node(motion, next);
        uint32_t leader = from == to ? PDS_NONE : pds_stood_on(occupancy, to);
        execution->moves[execution->move_count++] =
            (pdstar_move){.robot = pds_id_of(roster, slot),
                          .after = pds_id_of(roster, leader),
                          .sequence = sequence,
                          .after_sequence = leader == PDS_NONE ? 0 : sequence,
                          .from = from,
                          .to = to,
                          .heading = pds_heading(motion, next),
                          .ticks = 1};
        execution->last_started[slot] = sequence;
        pds_roster_move(roster, slot, next, proposals[slot].gains);
    }
}

/* A robot that has too few committed steps, being new or recalled, is given waits first. */
static void append_step(pds_execution *execution, uint32_t slot, pds_step step)
{
    uint32_t committed = execution->commit_steps, *count = &execution->lists[slot].count;
    pdstar_state from = pds_state_before(execution, slot, *count);
    pds_step *steps = pds_steps_of(execution, slot);
    step.facing = pds_facing_before(execution, slot, *count);
    for (; *count < committed; ++*count)
        steps[*count] = (pds_step){step.sequence - (committed - *count), from, 1, false, step.facing};
    if (execution->motion->world->plant && step.to != from)
        pds_face_step(execution, slot, &step);
    steps[(*count)++] = step;
}

static void append_proposal(pds_execution *execution, uint32_t slot, const pds_proposal *proposal)
{
    const pds_robot *robot = &execution->roster->robots[slot];
    uint32_t count = execution->lists[slot].count;
    pdstar_state from = pds_state_before(execution, slot, count), to = proposal ? proposal->next : from;
    if (pds_is_on_floor(robot) && count <= execution->commit_steps && (execution->commit_steps || to != from))
        append_step(execution, slot,
                    (pds_step){newest_sequence(execution), to,
                               pds_move_ticks(execution->motion, robot->robot_class, from, to),
                               proposal && proposal->gains, 0});
}

static void append_steps(pds_execution *execution, const pds_plan *plan)
{
    for (uint32_t i = 0; i < plan->release_count; i++) {
        const pds_release *release = &plan->releases[i];
        append_step(execution, release->slot,
                    (pds_step){execution->has_base ? ++execution->base_sequence : newest_sequence(execution),
                               release->step.next, release->ticks, release->step.gains, 0});
    }
    for (uint32_t slot = 0; !execution->has_base && slot < execution->roster->slot_count; slot++)
        append_proposal(execution, slot, plan->proposals ? &plan->proposals[slot] : NULL);
    execution->has_steps = true;
}

static bool can_follow(const pds_execution *execution, const pds_claim *claim)
{
    const pds_step *first = pds_steps_of(execution, claim->slot);
    const pds_step_list *leader = &execution->lists[claim->slot];
    return execution->motion->allows_following && claim->leaves && first->sequence == claim->sequence &&
           first->ticks == 1 && !leader->ticks_left && !leader->is_failing;
}

/* Whether a robot's first step can start, given that its leader's does. */
static bool could_start(const pds_execution *execution, uint32_t slot, uint32_t *leader)
{
    const pds_robot *robot = &execution->roster->robots[slot];
    const pds_step_list *list = &execution->lists[slot];
    if (!list->count || list->ticks_left || pds_is_wait(execution, slot, 0) || robot->dwell_left ||
        pds_is_paused(execution->roster, robot) ||
        (list->told_sequence && !pds_is_step_open(execution, slot, 0)))
        return false;
    uint32_t places[PDS_MAX_PLACES];
    for (uint32_t i = pds_step_places(execution, slot, 0, places); i-- > 0;) {
        const pds_claim *before =
            pds_claim_before(execution, places[i], slot, pds_steps_of(execution, slot)->sequence);
        if (before && (i != 0 || !can_follow(execution, before)))
            return false;
        if (before)
            *leader = before->slot;
    }
    return true;
}

static void choose_starters(pds_execution *execution)
{
    pds_start *starts = execution->starts;
    uint32_t slot_count = execution->roster->slot_count;
    for (uint32_t slot = 0; slot < slot_count; slot++)
        starts[slot].follower = PDS_NONE;
    for (uint32_t slot = 0; slot < slot_count; slot++) {
        uint32_t leader = PDS_NONE;
        starts[slot].starts = could_start(execution, slot, &leader);
        if (starts[slot].starts && leader != PDS_NONE)
            starts[leader].follower = slot;
    }
    for (uint32_t slot = 0; slot < slot_count; slot++)
        for (uint32_t next = starts[slot].starts ? PDS_NONE : starts[slot].follower;
             next != PDS_NONE && starts[next].starts; next = starts[next].follower)
            starts[next].starts = false;
}

static void start_moves(pds_execution *execution)
{
    choose_starters(execution);
    for (uint32_t slot = 0; slot < execution->roster->slot_count; slot++) {
        pds_step_list *list = &execution->lists[slot];
        list->held_by = PDSTAR_NO_ROBOT;
        list->was_not_done = false;
        if (!execution->starts[slot].starts)
            continue;
        pdstar_move move = execution->moves[execution->move_count++] = pds_describe_step(execution, slot, 0);
        list->ticks_left = move.ticks;
        list->started_at = execution->roster->ticks;
        execution->last_started[slot] = move.sequence;
        execution->hearings[slot].answered = 0;
        if (move.after) {
            list->leader = (uint32_t)move.after;
            execution->lists[list->leader].follower = slot;
        }
    }
}

/* Waits always end with the tick. Moves do when their time is up, unless the host reports them. */
static void finish_moves(pds_execution *execution)
{
    bool has_steps = false;
    for (uint32_t slot = 0; slot < execution->roster->slot_count; slot++) {
        pds_step_list *list = &execution->lists[slot];
        if (!list->count)
            continue;
        if (pds_is_wait(execution, slot, 0) ||
            (list->ticks_left && !execution->awaits_reports && !--list->ticks_left))
            pds_finish_step(execution, slot);
        has_steps |= list->count != 0;
    }
    execution->has_steps = has_steps;
}

static pds_activity activity_of(const pds_execution *execution, uint32_t slot)
{
    if (!pds_is_driving(execution, slot))
        return pds_is_passing(execution, slot) ? PDS_IS_STOPPED : PDS_STANDS;
    return execution->lists[slot].halted_at == pds_steps_of(execution, slot)->sequence ? PDS_IS_STOPPED
                                                                                       : PDS_DRIVES;
}

static void end_tick(pds_execution *execution)
{
    pds_roster *roster = execution->roster;
    pds_roster_advance_clock(roster);
    for (uint32_t slot = 0; slot < roster->slot_count; slot++) {
        if (!pds_is_on_floor(&roster->robots[slot]))
            continue;
        pds_roster_end_tick(roster, slot, activity_of(execution, slot));
        if (!pds_is_on_floor(&roster->robots[slot]))
            pds_drop_steps(execution, slot);
    }
    pds_events_end_tick(&roster->events);
}

void pds_execution_commit(pds_execution *execution, const pds_plan *plan, const pds_occupancy *occupancy)
{
    execution->move_count = 0;
    execution->knows_standing = false;
    if (!pds_is_immediate(execution)) {
        append_steps(execution, plan);
        pds_claims_build(execution);
        start_moves(execution);
        finish_moves(execution);
    } else if (plan->proposals) {
        move_at_once(execution, plan->proposals, occupancy);
    }
    execution->moves_started += execution->move_count;
    end_tick(execution);
}
