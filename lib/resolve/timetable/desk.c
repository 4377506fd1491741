/* Who books what, and in which order. */
#include "resolve/timetable/state.h"

#include "resolve/order.h"

enum {
    FREEDOM_SHIFT = 28,
    LONGEST_WAIT = (1 << FREEDOM_SHIFT) - 1,
    MOST_DOUBLINGS = 5
};

/* Nobody can use a dead end until the robot in it is out, so that one books first. Among the rest, whoever
 * has waited longest does. */
static uint32_t key_of(pds_timetable *table, uint32_t slot)
{
    const pds_tick *tick = table->tick;
    const pds_rider *rider = &table->riders[slot];
    if (tick->options->order == PDSTAR_ORDER_FREEDOM)
        return (uint32_t)(rider->freedom > 1) << FREEDOM_SHIFT |
               (LONGEST_WAIT - (uint32_t)PDS_MIN(table->now - rider->waiting_since, LONGEST_WAIT));
    pdstar_cost cost = tick->options->order == PDSTAR_ORDER_FARTHEST ? pds_cost_to_goal(table, slot) : 0;
    return pds_chosen_key(tick, slot, pds_is_finite(cost) ? cost : 0, rider->freedom);
}

/* Robots with nowhere to go come last. */
void pds_rank(pds_timetable *table)
{
    const pds_tick *tick = table->tick;
    uint32_t count = 0;
    for (uint32_t slot = 0; slot < table->slot_count; slot++) {
        const pds_robot *robot = pds_robot_in(table, slot);
        pds_rider *rider = &table->riders[slot];
        pdstar_state state = table->seats[slot].outlook.state;
        if (!table->bookings[slot])
            continue;
        if (rider->counted_at != state)
            rider->freedom = (uint8_t)pds_freedom_index(tick, pds_graph_for(table, slot), slot, state);
        rider->counted_at = state;
        uint64_t key = (uint64_t)pds_falling(robot->priority) << 32 | key_of(table, slot);
        table->order[count++] =
            (pds_keyed){pds_wants_to_get_on(tick->roster, robot) ? key : UINT64_MAX, slot};
    }
    pds_sort(table->order, count);
    table->order_count = count;
    for (uint32_t rank = 0; rank < count; rank++)
        table->seats[table->order[rank].item].rank = rank;
}

/* ---- Goals ---- */

/* How many stops a robot should have booked; PDS_NONE if its booking will do. */
static uint32_t legs_wanted(const pds_timetable *table, uint32_t slot)
{
    const pds_robot *robot = pds_robot_in(table, slot);
    const pds_seat *seat = &table->seats[slot];
    const pds_booking *booking = table->bookings[slot];
    uint32_t legs = pds_stops_left(booking), next = seat->outlook.reached + legs;
    if (seat->is_halted || !robot->goal_count)
        return PDS_NONE;
    if (next >= robot->goal_count || (seat->outlook.rests && !legs))
        return pds_is_end(table, slot, robot->goal_count - 1) &&
                       !(seat->is_arriving && table->kept.sends_on) && !pds_ends_at_home(table, slot)
                   ? legs
                   : PDS_NONE;
    pds_goal goal = pds_goal_at(robot, next);
    const pds_visit *last = &booking->visits[pds_last_firm_visit(booking)];
    /* It arrives there again without a move. */
    if (pds_is_on_goal(table->tick->motion, last->state, &goal) && (legs || seat->is_arriving))
        return PDS_NONE;
    if (next && pds_goal_at(robot, next - 1).arrival == PDSTAR_ARRIVE_LEAVE)
        return PDS_NONE;
    return !legs || (legs < PDS_MOST_LEGS && last->arrive <= table->now) ? legs + 1 : PDS_NONE;
}

/* A robot whose home is taken waits near it, in nobody's way. */
static void close_up(pds_timetable *table, uint32_t slot)
{
    pds_booking_request request = pds_same_request(table, slot, true);
    request.within = table->tuning->waiting_ticks * (table->riders[slot].heir_position + 1);
    if (pds_has_moves_left(table->bookings[slot]))
        return;
    uint8_t reason;
    pds_booking *booking = pds_find_booking(table, &request, PDS_SEES_ALL, &reason);
    request.within = UINT32_MAX;
    booking = booking ? booking : pds_find_booking(table, &request, PDS_SEES_ALL, &reason);
    if (booking && pds_has_moves_left(booking))
        pds_install(table, slot, booking);
    else
        pds_discard(table, booking);
}

static void book_goal(pds_timetable *table, uint32_t slot, uint32_t legs)
{
    const pds_robot *robot = pds_robot_in(table, slot);
    const pds_timetable_tuning *tuning = table->tuning;
    pds_rider *rider = &table->riders[slot];
    uint32_t last = robot->goal_count - 1;
    bool goes_home = pds_is_home(robot, last) && table->seats[slot].outlook.reached + PDS_MAX(legs, 1) > last;
    if (goes_home && pds_is_home_taken(table, slot, pds_goal_at(robot, last).node)) {
        close_up(table, slot);
        rider->reason = PDSTAR_ROBOT_QUEUED;
        rider->retry_at = table->now + ((uint64_t)tuning->retry_ticks << MOST_DOUBLINGS);
        return;
    }
    table->work += tuning->route_work;
    table->work_limit = table->work + tuning->request_work;
    pds_booking_request request = {.slot = slot,
                                   .legs = legs,
                                   .keeps_stops = true,
                                   .must_get_home = goes_home && pds_is_end(table, slot, last)};
    rider->reason = pds_arrange(table, &request);
    /* Robots that evict each other may do so for ever, so this counts as a failure even if it works. */
    if (rider->reason == PDSTAR_ROBOT_WAITING) {
        rider->retry_at =
            table->now + ((uint64_t)tuning->retry_ticks << PDS_MIN(rider->failures, MOST_DOUBLINGS));
        rider->failing_since = rider->failures++ ? rider->failing_since : table->now;
        request.may_evict = true;
        table->work_limit = table->work + tuning->request_work;
        rider->reason = table->has_kept_home ? pds_arrange(table, &request) : rider->reason;
    } else if (rider->reason == PDSTAR_ROBOT_NO_ROUTE) {
        rider->retry_at = PDS_NEVER;
    }
    if (rider->reason == PDSTAR_ROBOT_MOVING)
        rider->review_at = rider->fruitless_reviews = 0;
}

bool pds_wake_those_behind(pds_timetable *table, uint32_t slot)
{
    bool has_any = false;
    for (pds_rider *rider = table->riders; rider < table->riders + table->slot_count; rider++) {
        if (rider->stubborn != slot || rider->reason != PDSTAR_ROBOT_WAITING)
            continue;
        rider->stubborn = PDS_NONE;
        rider->retry_at = 0;
        has_any = true;
    }
    return has_any;
}

/* Returns whether another round may book more. */
static bool book_in_order(pds_timetable *table, bool has_news)
{
    bool has_woken = false;
    for (uint32_t rank = 0; rank < table->order_count && !table->is_out_of_memory; rank++) {
        uint32_t slot = table->order[rank].item, legs = legs_wanted(table, slot);
        pds_rider *rider = &table->riders[slot];
        if (legs == PDS_NONE)
            continue;
        if (has_news && (rider->holder != PDS_NONE || rider->reason == PDSTAR_ROBOT_NO_ROUTE))
            rider->retry_at = 0;
        if (rider->retry_at > table->now)
            continue;
        if (table->work >= table->tuning->tick_work) {
            rider->reason = rider->reason == PDSTAR_ROBOT_MOVING ? PDSTAR_ROBOT_ROUTE_PENDING : rider->reason;
            continue;
        }
        uint32_t entry = table->journal_count;
        book_goal(table, slot, legs);
        pds_keep_changes(table, entry);
        has_woken |= rider->reason == PDSTAR_ROBOT_MOVING && pds_wake_those_behind(table, slot);
    }
    return has_woken;
}

void pds_book_goals(pds_timetable *table)
{
    if (book_in_order(table, table->kept.revision != table->tick->roster->revision))
        book_in_order(table, false);
    table->kept.revision = table->tick->roster->revision;
}

/* ---- Jams ---- */

static bool is_anybody_getting_on(const pds_timetable *table)
{
    for (uint32_t slot = 0; slot < table->slot_count; slot++) {
        const pds_booking *booking = table->bookings[slot];
        if (booking && (booking->finished + 1 < booking->count || table->seats[slot].outlook.dwell_left))
            return true;
    }
    return false;
}

/* A robot that finds no booking while others get on has usually just to wait for them. */
bool pds_is_jammed(const pds_timetable *table, uint32_t slot)
{
    return table->riders[slot].failures >= table->tuning->most_failures &&
           !pds_stops_left(table->bookings[slot]) &&
           (pds_robot_in(table, slot)->status.is_stuck ||
            table->now - table->riders[slot].failing_since >= table->tuning->jam_ticks ||
            !is_anybody_getting_on(table));
}
