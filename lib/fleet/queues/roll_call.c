/* Telling the robots of one station's line what to do, from the first to the last. The first is let in when
 * its way is clear, the next moves up to the doorstep, and the others wait aside. */
#include "fleet/fleet.h"

enum {
    STRAYING_STEPS = 32, /* beyond the end of the line, from which the others do not wait for a robot */
    BRIEF_TICKS = 2,     /* a dwell that is over before the next robot could come from its spot */
    MOST_AT_ONCE = 4,    /* let in for a dwell of 0; one fewer for each tick more */
    CLOSING_TICKS = 8,   /* before its turn at a brief station, from which a robot closes up */
    FOLLOWING_SLACK = 5  /* ticks by which it sets out early for an aisle */
};

static uint32_t next_slot(const pds_roll_call *call)
{
    return call->robots[call->told].item;
}

static uint32_t next_place(const pds_roll_call *call)
{
    return call->told - call->let_in + 1;
}

static uint32_t slot_before_next(const pds_roll_call *call)
{
    return call->robots[call->told - 1].item;
}

/* ---- The front ---- */

/* Nobody can overtake in a corridor, so a robot of the line that stands in one on the first's way goes first.
 */
static void promote_blocker(pdstar_planner *planner, pds_keyed *line, uint32_t count)
{
    const pds_queues *queues = &planner->queues;
    const pds_mover *first = &planner->movers[line->item];
    uint32_t step = count > 1 ? pds_trace_way(planner, line->item, first->aim.node, PDS_WIDEST_QUEUE) : 0;
    for (; step; step--) {
        uint32_t there = pds_map_get(&queues->standing, queues->way[step]);
        if (!there || queues->tickets[there - 1].is_leaving ||
            queues->tickets[there - 1].spot_kind == PDS_SPOT_ASIDE ||
            pds_degree(first->graph, queues->way[step]) > 2)
            continue;
        for (uint32_t i = 1; i < count; i++) {
            pds_keyed blocker = line[i];
            if (blocker.item != there - 1)
                continue;
            memmove(line + 1, line, i * sizeof *line);
            *line = blocker;
            return;
        }
    }
}

static void let_in_for_brief_visits(pdstar_planner *planner, pds_roll_call *call)
{
    for (; !call->aisle.end_count && call->told < call->count; call->told++, call->let_in++) {
        uint32_t slot = next_slot(call), dwell_ticks = planner->movers[slot].aim.dwell_ticks;
        if (dwell_ticks > BRIEF_TICKS || call->let_in + dwell_ticks >= MOST_AT_ONCE ||
            planner->queues.tickets[slot].is_leaving)
            return;
        pds_let_in(planner, slot);
        call->has_turn = true;
    }
}

/* Lets the first in, or has it wait on a doorstep. One that is let in and gets nowhere, or that a closure has
 * sent a long way round, is passed over. */
static bool serve_first(pdstar_planner *planner, pds_roll_call *call)
{
    uint32_t reach = pds_depth_of(&call->aisle) + pds_line_radius(call->count) + STRAYING_STEPS;
    while (call->told < call->count && !call->has_turn) {
        promote_blocker(planner, call->robots + call->told, call->count - call->told);
        uint32_t slot = call->robots[call->told++].item;
        pds_line line = pds_line_for_goal(planner, slot, PDSTAR_ROBOT_QUEUED);
        bool may_go = false;
        if (line.has_two_sides)
            line.entrance = call->aisle.ends[planner->queues.tickets[slot].side];
        if (planner->queues.tickets[slot].number < call->limit &&
            !pds_check_way_in(planner, slot, &line, &may_go))
            return false;
        if (!may_go) {
            call->has_turn = !line.entrance.depth;
            return pds_wait_on_doorstep(planner, slot, &line);
        }
        call->let_in++;
        call->has_turn = pds_let_in(planner, slot) && pds_is_within(planner, slot, reach);
    }
    return true;
}

/* ---- The rest ---- */

/* Whether the next robot has to be on its way by now to be in time, and can follow the one before it. */
static bool has_to_follow(const pdstar_planner *planner, const pds_roll_call *call)
{
    const pds_ticket *ticket = &planner->queues.tickets[next_slot(call)];
    uint32_t dwell_ticks = planner->movers[next_slot(call)].aim.dwell_ticks, ahead = next_place(call) - 1;
    uint64_t wait = ahead * (dwell_ticks + UINT64_C(1));
    if (call->aisle.end_count == 1 || !call->has_turn || ticket->is_leaving || ticket->number >= call->limit)
        return false;
    if (!call->aisle.end_count)
        return dwell_ticks <= BRIEF_TICKS && wait < CLOSING_TICKS;
    return wait < call->aisle.ends[ticket->side].depth + pds_line_radius(ahead) + FOLLOWING_SLACK;
}

static void close_up(pdstar_planner *planner, pds_roll_call *call)
{
    for (; call->told < call->count && has_to_follow(planner, call); call->told++) {
        uint32_t slot = next_slot(call), place = next_place(call);
        bool would_overtake = call->aisle.end_count &&
                              planner->movers[slot].cost <= planner->movers[slot_before_next(call)].cost;
        pds_close_up(planner, slot, place, would_overtake || pds_is_within(planner, slot, place));
    }
}

static bool line_up(pdstar_planner *planner, pds_roll_call *call)
{
    for (pds_line line = {.gate = PDSTAR_NO_NODE}; call->told < call->count; call->told++) {
        uint32_t slot = next_slot(call), place = next_place(call);
        if (planner->movers[slot].aim.node != line.gate)
            line = pds_line_for_goal(planner, slot, PDSTAR_ROBOT_QUEUED);
        if (line.has_two_sides)
            line.entrance = call->aisle.ends[planner->queues.tickets[slot].side];
        /* The doorstep is not for the taking until the robot that was let in has passed it. */
        bool has_doorstep =
            place == 1 && pds_is_within(planner, slot_before_next(call), line.entrance.depth + 1);
        if (has_doorstep ? !pds_wait_on_doorstep(planner, slot, &line)
                         : !pds_wait_in_line(planner, slot, &line, place))
            return false;
    }
    return true;
}

bool pds_call_roll(pdstar_planner *planner, pds_roll_call *call)
{
    let_in_for_brief_visits(planner, call);
    if (!serve_first(planner, call))
        return false;
    close_up(planner, call);
    return line_up(planner, call);
}
