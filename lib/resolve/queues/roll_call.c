/* Telling the robots of one station's line what to do, from the first to the last. The first is let in when
 * its way is clear, the next moves up to the doorstep, and the others wait aside. */
#include "resolve/queues/lines.h"

static uint32_t next_slot(const pds_roll_call *call)
{
    return call->robots[call->told].item;
}

static uint32_t next_position(const pds_roll_call *call)
{
    return call->told - call->let_in + 1;
}

static uint32_t slot_before_next(const pds_roll_call *call)
{
    return call->robots[call->told - 1].item;
}

/* Robots of different classes may find different aisles around one station. Sides are those of the call's. */
static void take_own_side(const pds_queues *queues, const pds_roll_call *call, uint32_t slot, pds_line *line)
{
    if (line->has_two_sides && call->aisle.end_count == 2)
        line->entrance = call->aisle.ends[queues->tickets[slot].side];
}

/* ---- The front ---- */

/* Nobody can overtake in a corridor, so a robot of the line that stands in one on the first's way goes first.
 */
static void promote_blocker(pds_queues *queues, pds_keyed *line, uint32_t count)
{
    const pds_mover *first = &queues->movers[line->item];
    uint32_t step = count > 1 ? pds_trace_way(queues, line->item, first->aim.node, PDS_WIDEST_QUEUE) : 0;
    for (; step; step--) {
        uint32_t there = pds_map_get(&queues->standing, queues->way[step]);
        if (there == PDS_NONE || queues->tickets[there].is_leaving ||
            queues->tickets[there].spot_kind == PDS_SPOT_ASIDE ||
            pds_degree(first->graph, queues->way[step]) > 2)
            continue;
        for (uint32_t i = 1; i < count; i++) {
            pds_keyed blocker = line[i];
            if (blocker.item != there)
                continue;
            memmove(line + 1, line, i * sizeof *line);
            *line = blocker;
            return;
        }
    }
}

static void let_in_for_brief_visits(pds_queues *queues, pds_roll_call *call)
{
    for (; !call->aisle.end_count && call->told < call->count; call->told++, call->let_in++) {
        uint32_t slot = next_slot(call), dwell_ticks = queues->movers[slot].aim.dwell_ticks;
        if (dwell_ticks > queues->tuning->brief_dwell ||
            call->let_in + dwell_ticks >= queues->tuning->most_at_once || queues->tickets[slot].is_leaving)
            return;
        pds_let_in(queues, slot);
        call->has_turn = true;
    }
}

/* Lets the first in, or has it wait on a doorstep. One that is let in and gets nowhere, or that a closure has
 * sent a long way round, is passed over. */
static bool serve_first(pds_queues *queues, pds_roll_call *call)
{
    uint32_t reach =
        pds_depth_of(&call->aisle) + pds_line_radius(queues, call->count) + queues->tuning->straying_steps;
    while (call->told < call->count && !call->has_turn) {
        promote_blocker(queues, call->robots + call->told, call->count - call->told);
        uint32_t slot = call->robots[call->told++].item;
        pds_line line = pds_line_for_goal(queues, slot, PDSTAR_ROBOT_QUEUED);
        bool may_go = false;
        take_own_side(queues, call, slot, &line);
        if (queues->tickets[slot].number < call->limit && !pds_check_way_in(queues, slot, &line, &may_go))
            return false;
        if (!may_go) {
            call->has_turn = !line.entrance.depth;
            return pds_wait_on_doorstep(queues, slot, &line);
        }
        call->let_in++;
        call->has_turn = pds_let_in(queues, slot) && pds_is_within(queues, slot, reach);
    }
    return true;
}

/* ---- The rest ---- */

/* Whether the next robot has to be on its way by now to be in time, and can follow the one before it. */
static bool has_to_follow(const pds_queues *queues, const pds_roll_call *call)
{
    const pds_ticket *ticket = &queues->tickets[next_slot(call)];
    uint32_t dwell_ticks = queues->movers[next_slot(call)].aim.dwell_ticks, ahead = next_position(call) - 1;
    uint64_t wait = ahead * (dwell_ticks + UINT64_C(1));
    if (call->aisle.end_count == 1 || !call->has_turn || ticket->is_leaving || ticket->number >= call->limit)
        return false;
    if (!call->aisle.end_count)
        return dwell_ticks <= queues->tuning->brief_dwell && wait < queues->tuning->closing_ticks;
    return wait < call->aisle.ends[ticket->side].depth + pds_line_radius(queues, ahead) +
                      queues->tuning->following_ticks;
}

static void close_up(pds_queues *queues, pds_roll_call *call)
{
    for (; call->told < call->count && has_to_follow(queues, call); call->told++) {
        uint32_t slot = next_slot(call), position = next_position(call);
        bool would_overtake =
            call->aisle.end_count && queues->movers[slot].cost <= queues->movers[slot_before_next(call)].cost;
        pds_close_up(queues, slot, position, would_overtake || pds_is_within(queues, slot, position));
    }
}

static bool line_up(pds_queues *queues, pds_roll_call *call)
{
    for (pds_line line = {.gate = PDSTAR_NO_NODE}; call->told < call->count; call->told++) {
        uint32_t slot = next_slot(call), position = next_position(call);
        if (queues->movers[slot].aim.node != line.gate)
            line = pds_line_for_goal(queues, slot, PDSTAR_ROBOT_QUEUED);
        take_own_side(queues, call, slot, &line);
        /* The doorstep is not for the taking until the robot that was let in has passed it. */
        bool has_doorstep =
            position == 1 && pds_is_within(queues, slot_before_next(call), line.entrance.depth + 1);
        if (has_doorstep ? !pds_wait_on_doorstep(queues, slot, &line)
                         : !pds_wait_in_line(queues, slot, &line, position))
            return false;
    }
    return true;
}

bool pds_call_roll(pds_queues *queues, pds_roll_call *call)
{
    let_in_for_brief_visits(queues, call);
    if (!serve_first(queues, call))
        return false;
    close_up(queues, call);
    return line_up(queues, call);
}
