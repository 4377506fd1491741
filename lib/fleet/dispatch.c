/* From a tick's plan to moves. Planning assumes that every step takes one tick and that robots may follow
 * each other closely. Here each decided step waits until it really can start: until the steps that were
 * planned before it have cleared its places. Late robots, slow robots, no following and committed steps all
 * come down to that. */
#include "fleet/fleet.h"

enum {
    MAY_START = 1
};

bool pds_allows_rings(const pdstar_planner *planner)
{
    return !pds_has_flag(planner, PDSTAR_NO_FOLLOW) && !planner->options.commit_steps &&
           !planner->has_slow_moves;
}

/* Whether every step starts and ends in the tick that decides it. */
static bool is_immediate(const pdstar_planner *planner)
{
    return pds_allows_rings(planner) && !pds_has_flag(planner, PDSTAR_REPORTS) && !planner->has_steps;
}

bool pds_dispatch_reserve(pdstar_planner *planner)
{
    return is_immediate(planner) || pds_claims_reserve(planner);
}

/* Of the steps that this tick decides. */
static uint64_t newest_sequence(const pdstar_planner *planner)
{
    return planner->counters.ticks + planner->options.commit_steps + 1;
}

pdstar_move pds_describe_step(const pdstar_planner *planner, uint32_t slot, uint32_t index)
{
    const pds_step *step = &pds_steps_of(planner, slot)[index];
    pdstar_move move = {.robot = pds_id_of(planner, slot),
                        .sequence = step->sequence,
                        .from = pds_node(planner, pds_state_before(planner, slot, index)),
                        .to = pds_node(planner, step->to),
                        .heading = pds_heading(planner, step->to),
                        .ticks = step->ticks};
    const pds_claim *before =
        move.from == move.to ? NULL : pds_claim_before(planner, move.to, slot, step->sequence);
    if (before) {
        move.after = pds_id_of(planner, before->slot);
        move.after_sequence = before->sequence;
    }
    return move;
}

static void move_at_once(pdstar_planner *planner)
{
    uint64_t sequence = newest_sequence(planner);
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        const pds_mover *mover = &planner->movers[slot];
        if (mover->role == PDS_ABSENT || mover->next == mover->state)
            continue;
        pdstar_node from = pds_node(planner, mover->state), to = pds_node(planner, mover->next);
        uint32_t leader = from == to ? 0 : pds_stood_on(planner, to);
        planner->moves[planner->move_count++] =
            (pdstar_move){.robot = pds_id_of(planner, slot),
                          .after = leader ? pds_id_of(planner, leader - 1) : PDSTAR_NO_ROBOT,
                          .sequence = sequence,
                          .after_sequence = leader ? sequence : 0,
                          .from = from,
                          .to = to,
                          .heading = pds_heading(planner, mover->next),
                          .ticks = 1};
        pds_move_robot(planner, &planner->robots[slot], mover->next);
    }
}

static uint32_t ticks_for(const pdstar_planner *planner, uint32_t slot)
{
    const pds_mover *mover = &planner->movers[slot];
    if (mover->next == mover->state)
        return 1;
    pds_link link = {.ticks = 1};
    if (planner->world->has_slow_edges)
        pds_world_find_edge(planner->world, mover->state, mover->next, &link);
    return link.ticks * planner->class_ticks[planner->robots[slot].robot_class];
}

/* A robot that has too few committed steps, being new or recalled, is given waits first. */
static void append_step(pdstar_planner *planner, uint32_t slot)
{
    const pds_mover *mover = &planner->movers[slot];
    uint32_t committed = planner->options.commit_steps, *count = &planner->motions[slot].step_count;
    if (mover->role == PDS_ABSENT || mover->is_late || (!committed && mover->next == mover->state))
        return;
    pds_step *steps = pds_steps_of(planner, slot);
    for (; *count < committed; ++*count)
        steps[*count] = (pds_step){newest_sequence(planner) - (committed - *count), mover->state, 1};
    steps[(*count)++] = (pds_step){newest_sequence(planner), mover->next, ticks_for(planner, slot)};
}

static bool can_follow(const pdstar_planner *planner, const pds_claim *claim)
{
    const pds_step *first = pds_steps_of(planner, claim->slot);
    return !pds_has_flag(planner, PDSTAR_NO_FOLLOW) && claim->leaves && first->sequence == claim->sequence &&
           first->ticks == 1 && !planner->motions[claim->slot].ticks_left;
}

/* Whether a robot's first step can start, given that its leader's does. `leader` is a slot plus one. */
static bool could_start(const pdstar_planner *planner, uint32_t slot, uint32_t *leader)
{
    const pds_robot *robot = &planner->robots[slot];
    const pds_motion *motion = &planner->motions[slot];
    const pds_step *step = pds_steps_of(planner, slot);
    if (!motion->step_count || motion->ticks_left || step->to == robot->at || robot->dwell_left ||
        pds_is_paused(planner, robot) || (motion->is_told_blocked && !pds_is_step_open(planner, slot, 0)))
        return false;
    pdstar_node from = pds_node(planner, robot->at), to = pds_node(planner, step->to);
    uint32_t places[PDS_MAX_PLACES];
    for (uint32_t i = from == to ? 0 : pds_places_of(planner->world, from, to, places); i-- > 0;) {
        const pds_claim *before = pds_claim_before(planner, places[i], slot, step->sequence);
        if (before && (places[i] != to || !can_follow(planner, before)))
            return false;
        if (before)
            *leader = before->slot + 1;
    }
    return true;
}

/* Marks the robots whose first step starts now. `stack` lists each one's follower, plus one. */
static void choose_starters(pdstar_planner *planner)
{
    uint32_t *followers = planner->stack;
    memset(followers, 0, planner->slot_count * sizeof *followers);
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        uint32_t leader = 0;
        planner->marks[slot] = could_start(planner, slot, &leader) ? MAY_START : 0;
        if (planner->marks[slot] && leader)
            followers[leader - 1] = slot + 1;
    }
    for (uint32_t slot = 0; slot < planner->slot_count; slot++)
        for (uint32_t next = planner->marks[slot] ? 0 : followers[slot]; next && planner->marks[next - 1];
             next = followers[next - 1])
            planner->marks[next - 1] = 0;
}

static void start_moves(pdstar_planner *planner)
{
    choose_starters(planner);
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        pds_motion *motion = &planner->motions[slot];
        motion->held_by = PDSTAR_NO_ROBOT;
        if (!planner->marks[slot])
            continue;
        planner->marks[slot] = 0;
        pdstar_move move = planner->moves[planner->move_count++] = pds_describe_step(planner, slot, 0);
        motion->ticks_left = move.ticks;
        if (move.after) {
            motion->leader = (uint32_t)move.after + 1;
            planner->motions[motion->leader - 1].follower = slot + 1;
        }
    }
}

/* Waits always end with the tick. Moves do when their time is up, unless the host reports them. */
static void finish_moves(pdstar_planner *planner)
{
    bool has_steps = false;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        pds_motion *motion = &planner->motions[slot];
        if (!motion->step_count)
            continue;
        bool is_wait = pds_steps_of(planner, slot)->to == planner->robots[slot].at;
        if (is_wait ||
            (motion->ticks_left && !pds_has_flag(planner, PDSTAR_REPORTS) && !--motion->ticks_left))
            pds_finish_step(planner, slot);
        has_steps |= motion->step_count != 0;
    }
    planner->has_steps = has_steps;
}

void pds_dispatch(pdstar_planner *planner)
{
    planner->move_count = 0;
    if (is_immediate(planner)) {
        move_at_once(planner);
    } else {
        for (uint32_t slot = 0; slot < planner->slot_count; slot++)
            append_step(planner, slot);
        planner->has_steps = true;
        pds_claims_build(planner);
        start_moves(planner);
        finish_moves(planner);
    }
    planner->counters.moves += planner->move_count;
    planner->knows_holders = false;
}
