/* Bookings are first come, first served. A robot that loses time by that is booked again before a few of
 * those in its way, and the result is kept if the group gains. */
#include "resolve/timetable/state.h"

enum {
    MOST_DOUBLINGS = 6,
    PRIORITY_WEIGHT = 16
};

static void set_grips(pds_timetable *table, pds_grip grip)
{
    for (uint32_t slot = 0; slot < table->slot_count; slot++)
        if (table->bookings[slot] && table->bookings[slot]->grip != PDS_PINNED)
            pds_booking_set_grip(table->bookings[slot], grip);
}

/* The robots on the way that this one would take if it had the floor to itself, from first to last. */
static uint32_t find_rivals(pds_timetable *table, const pds_booking_request *request, uint32_t *rivals)
{
    uint8_t reason;
    set_grips(table, PDS_LOOSE);
    pds_booking *ideal = pds_find_booking(table, request, PDS_SEES_FIRM, &reason);
    set_grips(table, PDS_FIRM);
    uint32_t count = 0;
    pds_booking *crossed;
    /* Each is hidden once it is found, so that others at the same place show. */
    for (uint32_t index = ideal ? ideal->decided : 0;
         ideal && count < PDS_MOST_RIVALS && (crossed = pds_first_crossed(table, ideal, &index));) {
        rivals[count++] = crossed->slot;
        crossed->is_active = false;
    }
    for (uint32_t i = 0; i < count; i++)
        table->bookings[rivals[i]]->is_active = true;
    pds_booking_free(&table->account, ideal);
    return count;
}

/* Whether an entry of the journal holds the booking that a robot had at `entry`. */
static bool is_first_change(const pds_timetable *table, uint32_t entry, uint32_t index)
{
    while (table->journal[entry].slot != table->journal[index].slot)
        entry++;
    return entry == index;
}

static pds_price gain_of(const pds_timetable *table, const pds_entry *change)
{
    return pds_booking_price(change->old) - pds_booking_price(table->bookings[change->slot]);
}

/* A robot keeps its way home, and its place in a queue. And it yields only so much, or a stream of others
 * could put it off for ever. */
static bool is_unfair(const pds_timetable *table, const pds_entry *change, int32_t priority)
{
    const pds_booking *booking = table->bookings[change->slot];
    const pds_rider *rider = &table->riders[change->slot];
    pds_price loss = -gain_of(table, change);
    if (booking->beyond && !change->old->beyond && change->old->is_bound_on)
        return true;
    if (!pds_stops_left(booking))
        return false;
    if (rider->turn.is_at_station && pds_count_equals_ahead(table, booking) > rider->turn.equals_ahead)
        return true;
    return loss > 0 && rider->priority >= priority &&
           rider->yielded + loss > (pds_price)table->tuning->most_yield * PDS_TICK_PRICE;
}

static bool is_fair_since(const pds_timetable *table, uint32_t entry, int32_t priority)
{
    for (uint32_t i = entry; i < table->journal_count; i++)
        if (is_first_change(table, entry, i) && is_unfair(table, &table->journal[i], priority))
            return false;
    return true;
}

/* What the robots gain that were booked again since that entry of the journal. */
static pds_price gain_since(const pds_timetable *table, uint32_t entry, int32_t priority)
{
    pds_price gain = 0;
    for (uint32_t i = entry; i < table->journal_count; i++) {
        const pds_entry *change = &table->journal[i];
        if (!is_first_change(table, entry, i))
            continue;
        pds_price own = gain_of(table, change);
        int32_t other = pds_robot_in(table, change->slot)->priority;
        gain += other == priority ? own : other > priority ? own * PRIORITY_WEIGHT : own / PRIORITY_WEIGHT;
    }
    return gain;
}

pds_price pds_price_ceiling(const pds_timetable *table, uint32_t slot)
{
    if (table->reviewed == PDS_NONE)
        return INT64_MAX;
    int32_t priority = pds_robot_in(table, table->reviewed)->priority;
    pds_price gain = gain_since(table, table->review_entry, priority);
    gain *= pds_robot_in(table, slot)->priority < priority ? PRIORITY_WEIGHT : 1;
    return pds_booking_price(table->bookings[slot]) + gain -
           (slot == table->reviewed ? (pds_price)table->tuning->least_own_gain * PDS_TICK_PRICE : 0);
}

static void note_yields(pds_timetable *table, uint32_t entry)
{
    for (uint32_t i = entry; i < table->journal_count; i++)
        if (is_first_change(table, entry, i))
            table->riders[table->journal[i].slot].yielded -= gain_of(table, &table->journal[i]);
}

static void loosen(pds_booking *booking)
{
    if (booking && booking->grip == PDS_FIRM)
        pds_booking_set_grip(booking, PDS_LOOSE);
}

/* Returns whether there are any. */
static bool loosen_inferiors(pds_timetable *table, uint32_t slot)
{
    bool has_any = false;
    for (uint32_t other = 0; other < table->slot_count; other++) {
        if (!table->bookings[other] ||
            pds_robot_in(table, other)->priority >= pds_robot_in(table, slot)->priority)
            continue;
        loosen(table->bookings[other]);
        has_any = true;
    }
    return has_any;
}

/* Before all that are loose. */
static bool try_going_first(pds_timetable *table, const pds_booking_request *request)
{
    uint32_t entry = table->journal_count;
    pds_price gain = -1;
    int32_t priority = pds_robot_in(table, request->slot)->priority;
    table->review_entry = entry;
    if (pds_arrange(table, request) == PDSTAR_ROBOT_MOVING && is_fair_since(table, entry, priority))
        gain = gain_since(table, entry, priority);
    table->reviewed = PDS_NONE;
    if (gain < 0 || (!gain && !table->tuning->wanders))
        pds_roll_back(table, entry);
    note_yields(table, entry);
    pds_keep_changes(table, entry);
    set_grips(table, PDS_FIRM);
    return gain > 0;
}

static bool review(pds_timetable *table, uint32_t slot)
{
    pds_price loss = pds_booking_price(table->bookings[slot]) - pds_least_price(table, slot);
    if (loss < (pds_price)table->tuning->least_gain * PDS_TICK_PRICE)
        return false;
    table->salt = table->tuning->wanders ? table->tick->seed + table->work : 0;
    pds_booking_request request = pds_same_request(table, slot, false);
    table->sight = PDS_SEES_FIRM;
    if (table->riders[slot].fruitless_reviews < table->tuning->most_failures &&
        loosen_inferiors(table, slot)) {
        request.jumps_queue = true;
        request.earlier_tries = table->riders[slot].fruitless_reviews;
        table->work_limit += table->tuning->request_work;
        table->search_work = table->tuning->search_work;
        return try_going_first(table, &request);
    }
    uint64_t random = table->tick->seed + table->work;
    uint32_t wanted = pds_random_below(&random, table->tuning->largest_group);
    table->sight =
        table->tuning->wanders && pds_random_below(&random, 3) ? PDS_SEES_FALLBACKS : PDS_SEES_FIRM;
    uint32_t rivals[PDS_MOST_RIVALS], count = wanted ? find_rivals(table, &request, rivals) : 0, chosen = 0;
    for (uint32_t i = 0; i < count; i++)
        if (pds_random_below(&random, count - i) < wanted - chosen) {
            loosen(table->bookings[rivals[i]]);
            chosen++;
        }
    table->reviewed = slot;
    return try_going_first(table, &request);
}

/* Whatever the credit, or a robot would keep a long detour that a change has made needless. */
static void take_shortcuts(pds_timetable *table)
{
    for (uint32_t slot = 0; slot < table->slot_count && table->work < table->tuning->tick_work; slot++) {
        const pds_booking *booking = table->bookings[slot];
        if (!booking || !pds_stops_left(booking) || table->seats[slot].is_halted ||
            table->seats[slot].is_arriving)
            continue;
        const pds_visit *next = &booking->visits[booking->decided + 1];
        table->work_limit = table->work + table->tuning->review_work;
        if (!pds_can_work(table) || pds_cost_to_goal(table, slot) >= next->to_go)
            continue;
        pds_booking_request request = pds_same_request(table, slot, false);
        try_going_first(table, &request);
    }
}

void pds_improve(pds_timetable *table)
{
    const pds_timetable_tuning *tuning = table->tuning;
    if (table->tick->has_floor_changed)
        take_shortcuts(table);
    int64_t *debt = &table->kept.debt;
    *debt = PDS_MAX(*debt - (int64_t)tuning->credit, 0);
    for (uint32_t idle = 0;
         idle < table->slot_count && *debt < (int64_t)tuning->most_credit && table->work < tuning->tick_work;
         idle++) {
        uint32_t slot = table->kept.next_review = (table->kept.next_review + 1) % table->slot_count;
        pds_rider *rider = &table->riders[slot];
        if (!table->bookings[slot] || rider->review_at > table->now || table->seats[slot].is_halted ||
            rider->holder != PDS_NONE ||
            (table->seats[slot].is_arriving && pds_stops_left(table->bookings[slot])) ||
            !pds_has_moves_left(table->bookings[slot]))
            continue;
        uint64_t before = table->work;
        table->work_limit = before + tuning->review_work;
        table->search_work = tuning->review_work;
        if (!pds_can_work(table))
            break;
        rider->fruitless_reviews = review(table, slot) ? 0 : rider->fruitless_reviews + 1;
        if (rider->fruitless_reviews >= tuning->quick_reviews)
            rider->review_at =
                table->now + ((uint64_t)tuning->retry_ticks
                              << PDS_MIN(rider->fruitless_reviews - tuning->quick_reviews, MOST_DOUBLINGS));
        *debt += (int64_t)(table->work - before);
        idle = 0;
    }
}
