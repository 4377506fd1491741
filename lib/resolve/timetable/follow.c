/* The start of a tick: how far each robot has got with its booking, and whether that still holds. */
#include "resolve/timetable/state.h"

uint32_t pds_stay_at(const pds_timetable *table, const pds_goal *goal)
{
    if (goal->arrival == PDSTAR_ARRIVE_LEAVE)
        return 0;
    return goal->arrival == PDSTAR_ARRIVE_HOLD ? table->tuning->hold_ticks : goal->dwell_ticks;
}

/* ---- Steps ---- */

static uint32_t count_moves(const pds_execution *execution, uint32_t slot)
{
    uint32_t count = pds_step_count(execution, slot), moves = 0;
    if (!execution->commit_steps)
        return count;
    for (uint32_t i = 0; i < count; i++)
        moves += pds_state_before(execution, slot, i) != pds_state_before(execution, slot, i + 1);
    return moves;
}

/* A booking of the decided steps alone. Their sequences serve as times, since those have the right order. */
static pds_booking *book_steps(pds_timetable *table, uint32_t slot)
{
    const pds_execution *execution = table->tick->execution;
    const pds_robot *robot = pds_robot_in(table, slot);
    uint32_t moves = count_moves(execution, slot);
    pds_booking *booking = pds_booking_make(&table->account, moves + 1);
    if (!booking)
        return NULL;
    *booking = (pds_booking){.slot = slot,
                             .shape = table->tick->motion->classes[robot->robot_class].shape,
                             .count = moves + 1,
                             .capacity = booking->capacity,
                             .moves_before = robot->moves_made,
                             .decided = moves};
    pds_visit *visit = booking->visits;
    *visit = (pds_visit){.state = robot->at, .came_from = robot->came_from, .to_go = PDSTAR_UNREACHABLE};
    for (uint32_t i = 0; i < pds_step_count(execution, slot); i++) {
        const pds_step *step = &pds_steps_of(execution, slot)[i];
        if (step->to == visit->state)
            continue;
        visit->leave = step->sequence;
        *++visit = (pds_visit){.arrive = step->sequence + 1,
                               .to_go = PDSTAR_UNREACHABLE,
                               .state = step->to,
                               .came_from = pds_node_left_before(execution, slot, i + 1),
                               .ticks = step->ticks};
    }
    pds_booking_seal(booking);
    table->lacks_times |= moves != 0;
    return booking;
}

bool pds_find_progress(const pds_timetable *table, const pds_booking *booking, uint32_t *finished,
                       uint32_t *decided)
{
    const pds_execution *execution = table->tick->execution;
    const pds_robot *robot = pds_robot_in(table, booking->slot);
    *finished = robot->moves_made - booking->moves_before;
    *decided = *finished + count_moves(execution, booking->slot);
    return !(robot->news & PDS_SET_DOWN) && *finished < booking->count && *decided < booking->count &&
           booking->visits[*finished].state == robot->at &&
           booking->visits[*decided].state == pds_state_after_steps(execution, booking->slot);
}

static bool catch_up(const pds_timetable *table, pds_booking *booking)
{
    uint32_t finished, decided;
    if (!pds_find_progress(table, booking, &finished, &decided))
        return false;
    booking->finished = finished;
    booking->decided = decided;
    return true;
}

/* ---- Times ---- */

/* What has gone on for longer than expected is taken to last as long again. */
static pds_time expect_end(pds_rider *rider, pds_time now, uint32_t least)
{
    if (!rider->expected_at)
        rider->overrun_since = now;
    if (rider->expected_at <= now)
        rider->expected_at = now + PDS_MAX(least, now - rider->overrun_since);
    return rider->expected_at;
}

static bool waits_at_gate(const pds_timetable *table, const pds_booking *booking)
{
    const pds_robot *robot = pds_robot_in(table, booking->slot);
    return robot->gate != PDSTAR_NO_NODE && !robot->is_gate_open && !robot->dwell_left &&
           pds_node(table->tick->motion, robot->at) == table->riders[booking->slot].gate_from;
}

static pds_time find_free_time(pds_timetable *table, const pds_booking *booking)
{
    const pds_execution *execution = table->tick->execution;
    uint32_t slot = booking->slot, dwell = pds_robot_in(table, slot)->dwell_left;
    pds_rider *rider = &table->riders[slot];
    bool drives = pds_is_driving(execution, slot);
    uint32_t ticks = drives ? pds_ticks_to_drive(execution, slot) : dwell;
    if (drives ? !ticks : waits_at_gate(table, booking))
        return expect_end(rider, table->now, 1);
    if (ticks == PDS_FOREVER)
        return expect_end(rider, table->now, table->tuning->hold_ticks);
    rider->expected_at = 0;
    uint32_t waits = 0;
    while (!drives && waits < pds_step_count(execution, slot) &&
           pds_steps_of(execution, slot)[waits].to == pds_state_before(execution, slot, 0))
        waits++;
    return table->now + PDS_MAX(ticks, waits);
}

void pds_find_ready(const pds_timetable *table, pds_booking *booking)
{
    const pds_execution *execution = table->tick->execution;
    const pds_seat *seat = &table->seats[booking->slot];
    const pds_visit *visit = &booking->visits[booking->decided];
    pds_time ready = seat->free_at;
    if (booking->decided > booking->finished) {
        bool drives = pds_is_driving(execution, booking->slot);
        ready = drives ? seat->free_at : table->now;
        for (uint32_t i = drives; i < pds_step_count(execution, booking->slot); i++)
            ready += pds_steps_of(execution, booking->slot)[i].ticks;
        ready += seat->outlook.dwell_left == PDS_FOREVER ? 0 : seat->outlook.dwell_left;
    }
    booking->ready = PDS_MIN(PDS_MAX(ready, visit->arrive + visit->stay), visit->leave);
    pds_booking_set_grip(booking, seat->is_halted ? PDS_PINNED : PDS_FIRM);
}

static void compare_times(pds_timetable *table, const pds_booking *booking)
{
    const pds_visit *visit = &booking->visits[booking->finished];
    pds_time free_at = table->seats[booking->slot].free_at, slack = table->tuning->tolerance;
    bool drives = pds_is_driving(table->tick->execution, booking->slot);
    table->is_late |= free_at > (drives ? visit[1].arrive : visit->leave) + slack;
    table->is_early |= free_at + slack < (drives ? visit[1].arrive : visit->arrive + visit->stay);
}

/* ---- Goals and the floor ---- */

static bool has_right_stops(const pds_timetable *table, const pds_booking *booking)
{
    const pds_robot *robot = pds_robot_in(table, booking->slot);
    uint32_t next = table->seats[booking->slot].outlook.reached;
    for (uint32_t i = 0; i < booking->stop_count; i++) {
        if (booking->stops[i] <= booking->decided)
            continue;
        const pds_visit *stop = &booking->visits[booking->stops[i]];
        pds_goal goal = pds_goal_at(robot, next++);
        if (!pds_is_on_goal(table->tick->motion, stop->state, &goal) ||
            stop->stay != pds_stay_at(table, &goal))
            return false;
    }
    return true;
}

/* Others are booked over the node where it would be gone, so it is no use as a fallback. */
static bool still_leaves(const pds_timetable *table, const pds_booking *booking)
{
    uint32_t goals = table->seats[booking->slot].outlook.reached + pds_stops_left(booking);
    pds_goal last = pds_goal_at(pds_robot_in(table, booking->slot), goals - 1);
    return last.arrival == PDSTAR_ARRIVE_LEAVE && has_right_stops(table, booking) &&
           pds_is_on_goal(table->tick->motion, pds_last_visit(booking)->state, &last);
}

void pds_drop_stops(pds_timetable *table, const pds_booking *old)
{
    pds_booking *booking = pds_booking_from(&table->account, old, old->count - 1, 0);
    for (uint32_t i = old->decided - old->finished + 1; booking && i < booking->count; i++) {
        booking->visits[i].is_stop = false;
        booking->visits[i].stay = 0;
        booking->visits[i].to_go = PDSTAR_UNREACHABLE;
    }
    if (booking)
        pds_booking_seal(booking);
    pds_install(table, old->slot, booking);
}

static bool is_as_booked(const pdstar_graph *graph, const pds_visit *to)
{
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    for (uint32_t i = pds_graph_moves(graph, to[-1].state, arcs); i-- > 0;)
        if (arcs[i].state == to->state)
            return (arcs[i].cost & PDS_COST_MASK) == to->cost;
    return false;
}

/* Whether the moves that are not decided are open, and cost and take what they did. */
static bool can_be_driven(const pds_timetable *table, const pds_booking *booking)
{
    const pds_motion *motion = table->tick->motion;
    const pdstar_graph *graph = pds_graph_for(table, booking->slot);
    uint32_t robot_class = pds_robot_in(table, booking->slot)->robot_class;
    for (const pds_visit *to = &booking->visits[booking->decided + 1]; to <= pds_last_visit(booking); to++) {
        pds_hop hop = pds_hop_from(motion, to - 1);
        if (!is_as_booked(graph, to) ||
            pds_move_ticks(motion, robot_class, to[-1].state, to->state) != to->ticks - to->bend ||
            pds_bend_ticks(motion, robot_class, hop.came_from, hop.from, hop.to) == PDS_NONE)
            return false;
    }
    return true;
}

static bool is_same_class(const pds_class *one, const pds_class *other)
{
    return one->ticks_per_move == other->ticks_per_move && one->speed == other->speed &&
           one->turn_rate == other->turn_rate && one->reverses == other->reverses &&
           one->shape == other->shape;
}

/* Whether another robot queues for a station, or cannot even book its turn there. */
static bool is_awaited(const pds_timetable *table, uint32_t slot, pdstar_node station)
{
    for (uint32_t other = 0; other < table->slot_count; other++) {
        const pds_rider *rider = &table->riders[other];
        if (other != slot && table->bookings[other] && pds_robot_in(table, other)->goal.node == station &&
            (rider->turn.node == station || rider->failures))
            return true;
    }
    return false;
}

static void check_goals(pds_timetable *table, uint32_t slot)
{
    const pds_robot *robot = pds_robot_in(table, slot);
    pds_seat *seat = &table->seats[slot];
    pds_rider *rider = &table->riders[slot];
    if (table->bookings[slot]->leaves && !still_leaves(table, table->bookings[slot]))
        seat->needs_repair = seat->must_stop = true;
    else if (!has_right_stops(table, table->bookings[slot]))
        pds_drop_stops(table, table->bookings[slot]);
    if (robot->news & (PDS_NEW_TRIP | PDS_SET_DOWN) || seat->outlook.reached > rider->goals_passed ||
        (robot->news & PDS_NEXT_TRIP && !rider->goals_passed)) {
        rider->waiting_since = table->now;
        /* Goals that keep changing must not hide a jam. */
        rider->failures = rider->reason == PDSTAR_ROBOT_WAITING ? rider->failures : 0;
        rider->retry_at = 0;
        rider->yielded = 0;
        rider->holder = rider->stubborn = PDS_NONE;
        rider->turn = (pds_turn){.node = PDSTAR_NO_NODE};
        rider->reason = PDSTAR_ROBOT_MOVING;
        rider->nearest = PDSTAR_UNREACHABLE;
    }
    rider->goals_passed = seat->outlook.reached;
    pds_goal aim = pds_goal_at(robot, seat->outlook.reached);
    if (seat->outlook.rests || !pds_is_on_goal(table->tick->motion, seat->outlook.state, &aim))
        return;
    seat->is_served = robot->has_dwelt && !seat->outlook.reached &&
                      pds_has_moves_left(table->bookings[slot]) && is_awaited(table, slot, aim.node);
    seat->is_arriving = !seat->is_served && rider->holder == PDS_NONE;
}

static void follow_robot(pds_timetable *table, uint32_t slot)
{
    const pds_tick *tick = table->tick;
    const pds_robot *robot = pds_robot_in(table, slot);
    const pds_class *robot_class = &tick->motion->classes[robot->robot_class];
    pds_seat *seat = &table->seats[slot];
    pds_rider *rider = &table->riders[slot];
    bool is_new = !table->bookings[slot] || rider->generation != robot->generation;
    if (is_new)
        *rider = (pds_rider){.generation = robot->generation,
                             .driven_as = *robot_class,
                             .waiting_since = table->now,
                             .holder = PDS_NONE,
                             .stubborn = PDS_NONE,
                             .turn.node = PDSTAR_NO_NODE,
                             .wait.blocker = PDS_NONE,
                             .home = PDSTAR_NO_NODE,
                             .reason = PDSTAR_ROBOT_MOVING,
                             .nearest = PDSTAR_UNREACHABLE,
                             .counted_at = PDSTAR_NO_STATE};
    seat->outlook = pds_look_past_steps(tick, slot);
    seat->is_halted = pds_is_halted(tick->execution, slot);
    if (is_new || !catch_up(table, table->bookings[slot])) {
        seat->needs_repair = seat->is_stranded = true;
        if (!pds_install(table, slot, book_steps(table, slot)))
            return;
    }
    pds_booking *booking = table->bookings[slot];
    seat->free_at = find_free_time(table, booking);
    pds_find_ready(table, booking);
    bool has_new_class = robot->news & PDS_NEW_CLASS || !is_same_class(&rider->driven_as, robot_class);
    rider->driven_as = *robot_class;
    if (tick->has_floor_changed || has_new_class) {
        rider->nearest = PDSTAR_UNREACHABLE;
        rider->counted_at = PDSTAR_NO_STATE;
        rider->review_at = rider->retry_at = rider->fruitless_reviews = 0;
    }
    /* Only what is not decided is checked, so steps that are recalled have to be later. */
    uint32_t moves = booking->moves_before + booking->decided;
    if (tick->has_floor_changed || has_new_class || (int32_t)(moves - rider->checked_from) < 0) {
        seat->must_stop = booking->shape != robot_class->shape;
        seat->needs_repair |= seat->must_stop || !can_be_driven(table, booking);
        rider->checked_from = moves;
    }
    seat->needs_repair |= seat->is_halted && (pds_has_moves_left(booking) || booking->leaves);
    seat->must_stop |= seat->is_halted;
    if (rider->priority != robot->priority)
        rider->review_at = rider->fruitless_reviews = 0;
    rider->priority = robot->priority;
    if (!seat->is_halted)
        compare_times(table, booking);
    check_goals(table, slot);
}

/* Whether moves that were taken back come before steps of others that stay decided. Each would wait for the
 * other. */
static bool is_overtaken(pds_timetable *table, const pds_booking *booking)
{
    pds_view view = {booking->slot, booking->shape, PDS_SEES_ALL};
    int32_t recalled =
        (int32_t)(table->riders[booking->slot].moves_decided - booking->moves_before - booking->decided);
    for (const pds_visit *visit = &booking->visits[booking->decided];
         recalled-- > 0 && visit < pds_last_visit(booking); visit++)
        for (uint32_t i = pds_marks_look(&table->marks, view, pds_hop_from(table->tick->motion, visit));
             i-- > 0;) {
            const pds_span *span = &table->marks.spans[i];
            if (span->mark->first <= span->mark->booking->decided && span->end > visit->leave)
                return true;
        }
    return false;
}

void pds_follow(pds_timetable *table)
{
    pds_terrain *terrain = table->tick->terrain;
    for (uint32_t slot = 0; slot < table->slot_count && !table->is_out_of_memory; slot++) {
        const pds_robot *robot = pds_robot_in(table, slot);
        table->seats[slot] = (pds_seat){.blocker = PDS_NONE, .zone = PDS_NONE, .follower = PDS_NONE};
        if (!pds_is_on_floor(robot)) {
            if (table->bookings[slot] && pds_install(table, slot, NULL)) {
                table->is_late = true;
                pds_wake_those_behind(table, slot);
            }
        } else if (pds_terrain_graph(terrain, pds_terrain_graph_index(terrain, robot->robot_class))) {
            follow_robot(table, slot);
        } else {
            table->is_out_of_memory = true;
        }
    }
    for (uint32_t slot = 0; slot < table->slot_count && !table->is_out_of_memory; slot++)
        table->seats[slot].needs_repair |=
            table->bookings[slot] && is_overtaken(table, table->bookings[slot]);
}
