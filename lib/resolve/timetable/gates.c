/* Doors and lifts. The host is asked for one gate for each robot, in the order in which they will pass it. */
#include "resolve/timetable/state.h"

bool pds_is_gated(const pds_motion *motion, pdstar_node from, pdstar_node to)
{
    const pds_plant *plant = motion->world->plant;
    return plant->lanes[plant->pieces[pds_plant_edge(motion->world, from, to)].lane].flags & PDSTAR_GATED;
}

/* Decided moves count too, since they may be recalled. */
bool pds_has_gates(const pds_motion *motion, const pds_booking *booking)
{
    for (uint32_t i = 1; motion->world->plant && i < booking->count; i++)
        if (pds_is_gated(motion, booking->visits[i - 1].state, booking->visits[i].state))
            return true;
    return false;
}

static bool is_asked_for(const pds_timetable *table, uint32_t slot, uint32_t move)
{
    const pds_visit *visit = &table->bookings[slot]->visits[move];
    return pds_robot_in(table, slot)->gate == visit->state &&
           table->riders[slot].gate_from == visit[-1].state;
}

bool pds_is_gate_open(const pds_timetable *table, uint32_t slot, uint32_t move)
{
    return pds_robot_in(table, slot)->is_gate_open && !table->seats[slot].passes_gate &&
           is_asked_for(table, slot, move);
}

/* Whether another robot is booked before it through the same gate, or through one that excludes it, and is
 * not yet let through. */
static bool has_to_queue(pds_timetable *table, const pds_booking *booking, uint32_t move)
{
    pdstar_node from = booking->visits[move - 1].state, to = booking->visits[move].state;
    pds_view view = {booking->slot, booking->shape, PDS_SEES_ALL};
    for (uint32_t i = pds_marks_look(&table->marks, view, (pds_hop){PDSTAR_NO_NODE, from, to}); i-- > 0;) {
        const pds_mark *mark = table->marks.spans[i].mark;
        const pds_booking *other = mark->booking;
        for (uint32_t k = PDS_MAX(mark->first, other->decided + 1);
             k <= mark->last && k < other->count &&
             other->visits[k - 1].leave < booking->visits[move - 1].leave;
             k++) {
            if (pds_is_gated(table->tick->motion, other->visits[k - 1].state, other->visits[k].state))
                return true;
        }
    }
    return false;
}

/* A gate that was asked for stays so while it is the next, however late the robot becomes. */
void pds_find_gate(pds_timetable *table, uint32_t slot)
{
    const pds_booking *booking = table->bookings[slot];
    pds_seat *seat = &table->seats[slot];
    bool has_asked = pds_robot_in(table, slot)->gate != PDSTAR_NO_NODE && !seat->passes_gate;
    uint32_t first = booking->decided + seat->released + 1;
    for (uint32_t move = first; move < booking->count; move++) {
        const pds_visit *visit = &booking->visits[move];
        bool is_near = move == first || visit[-1].leave <= table->now + table->tuning->gate_ticks;
        if (!is_near && !has_asked)
            return;
        if (!pds_is_gated(table->tick->motion, visit[-1].state, visit->state))
            continue;
        if ((is_near || is_asked_for(table, slot, move)) && !has_to_queue(table, booking, move))
            seat->gate = move;
        return;
    }
}

void pds_ask_for_gate(pds_timetable *table, pds_roster *roster, uint32_t slot)
{
    const pds_seat *seat = &table->seats[slot];
    if (seat->gate && !seat->passes_gate && is_asked_for(table, slot, seat->gate))
        return;
    const pds_visit *visit = &table->bookings[slot]->visits[seat->gate];
    if (!seat->passes_gate && roster->robots[slot].gate != PDSTAR_NO_NODE)
        pds_raise(roster, PDSTAR_EVENT_GATE_CANCELLED, slot, PDS_NONE, roster->robots[slot].gate);
    table->riders[slot].gate_from = seat->gate ? visit[-1].state : PDSTAR_NO_NODE;
    pds_roster_need_gate(roster, slot, seat->gate ? visit->state : PDSTAR_NO_NODE);
}
