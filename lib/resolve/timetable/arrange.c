/* Getting a booking into the timetable: the robots that it crosses are booked again, and so on in turn. One
 * that finds no way out is let go first. */
#include "resolve/timetable/state.h"

#include "base/memory.h"

/* Of several, the one in the lowest slot, so that the order of the marks decides nothing. */
static pds_booking *crossed_in(pds_timetable *table, pds_view view, pds_hop hop, pds_time start, pds_time end)
{
    pds_booking *crossed = NULL;
    for (uint32_t i = pds_marks_look(&table->marks, view, hop); i-- > 0;) {
        const pds_span *span = &table->marks.spans[i];
        const pds_mark *mark = span->mark;
        if (span->start < end && span->end > start && mark->last > mark->booking->decided &&
            (!crossed || mark->booking->slot < crossed->slot))
            crossed = mark->booking;
    }
    return crossed;
}

pds_booking *pds_first_crossed(pds_timetable *table, const pds_booking *booking, uint32_t *index)
{
    pds_view view = {booking->slot, booking->shape, PDS_SEES_ALL};
    for (; *index < booking->count; ++*index) {
        const pds_visit *visit = &booking->visits[*index];
        pds_booking *crossed = NULL;
        table->work++;
        pds_time end = pds_end_of_visit(booking, *index);
        if (end > visit->arrive)
            crossed = crossed_in(table, view, pds_hop_at(table->tick->motion, visit), visit->arrive, end);
        if (!crossed && *index + 1 < booking->count) {
            pds_hop hop = pds_hop_from(table->tick->motion, visit);
            crossed = crossed_in(table, view, hop, visit->leave, visit[1].arrive);
            if (!crossed && table->tick->motion->allows_following)
                crossed = pds_marks_ring(&table->marks, view, hop.from, hop.to, visit->leave);
        }
        if (crossed)
            return crossed;
    }
    return NULL;
}

/* ---- Making way ---- */

/* NOLINTBEGIN(misc-no-recursion): no deeper than `deepest_chain`. */

static uint8_t arrange(pds_timetable *table, const pds_booking_request *request, uint32_t depth);

static bool make_way(pds_timetable *table, uint32_t slot, const pds_booking *avoided, uint32_t depth)
{
    const pds_booking *booking = table->bookings[slot];
    if (booking->grip == PDS_PINNED || depth > table->tuning->deepest_chain)
        return false;
    pds_booking_request request = pds_same_request(table, slot, booking->grip == PDS_FIRM);
    table->has_kept_home |= request.must_get_home;
    request.avoided = avoided;
    request.must_get_home &= !avoided;
    if (arrange(table, &request, depth) == PDSTAR_ROBOT_MOVING)
        return true;
    if (!request.must_get_home || !request.keeps_stops || table->keeps_homes)
        return false;
    /* It comes home when it can. */
    request.must_get_home = false;
    return arrange(table, &request, depth) == PDSTAR_ROBOT_MOVING;
}

static pds_time due_time(const pds_booking *booking)
{
    return booking->visits[pds_last_firm_visit(booking)].arrive;
}

/* The first that a booking crosses from `*index` on; or, where a whole queue makes way, the one at its front.
 */
static const pds_booking *next_to_make_way(pds_timetable *table, const pds_booking *booking, uint32_t *index)
{
    const pds_booking *next = pds_first_crossed(table, booking, index), *other;
    for (uint32_t i = *index + 1;
         next && table->keeps_order && (other = pds_first_crossed(table, booking, &i)); i++)
        next = due_time(other) < due_time(next) ? other : next;
    return next;
}

/* Returns the robot that cannot make way, or PDS_NONE. */
static uint32_t clear_way(pds_timetable *table, uint32_t slot, uint32_t depth)
{
    const pds_booking *booking = table->bookings[slot], *crossed;
    uint32_t index = booking->decided, stubborn = PDS_NONE;
    pds_pin(table, slot, 1);
    while (stubborn == PDS_NONE && (crossed = next_to_make_way(table, booking, &index)))
        stubborn = make_way(table, crossed->slot, NULL, depth + 1) ? PDS_NONE : crossed->slot;
    pds_pin(table, slot, -1);
    return stubborn;
}

/* Two robots that both have to get out of the way could send each other back and forth, so the second first
 * tries to leave the first alone. */
static void evacuate(pds_timetable *table, const pds_booking_request *request, uint32_t stubborn,
                     const pds_booking *ghost, uint32_t depth)
{
    if (request->avoided) {
        pds_pin(table, request->slot, 1);
        bool is_clear = make_way(table, stubborn, ghost, depth + 1);
        pds_pin(table, request->slot, -1);
        if (is_clear)
            return;
    }
    make_way(table, stubborn, ghost, depth + 1);
}

/* Takes a booking back, and sends the robot that it failed on out of its way. */
static void let_go_first(pds_timetable *table, const pds_booking_request *request, uint32_t stubborn,
                         uint32_t undone, uint32_t depth)
{
    const pds_booking *failed = table->bookings[request->slot];
    pds_booking *ghost = pds_booking_from(&table->account, failed, failed->count - 1, 0);
    pds_roll_back(table, undone);
    if (ghost && pds_marks_add(&table->marks, ghost))
        evacuate(table, request, stubborn, ghost, depth);
    else
        table->is_out_of_memory = true;
    pds_discard(table, ghost);
}

/* The robots that were let go first, and could not stay on their homes. */
typedef struct evacuees {
    uint32_t slots[PDS_MOST_TRIES];
    bool had_home[PDS_MOST_TRIES];
    uint32_t count;
} evacuees;

/* Unpins them, the last first, and books each its way home if `slot` has its booking. */
static void send_back(pds_timetable *table, evacuees *all, uint32_t slot, uint32_t depth)
{
    while (all->count) {
        uint32_t evacuee = all->slots[--all->count];
        pds_pin(table, evacuee, -1);
        if (slot == PDS_NONE || !all->had_home[all->count] || table->seats[evacuee].pins ||
            pds_ends_at_home(table, evacuee))
            continue;
        pds_booking_request request = pds_same_request(table, evacuee, true);
        request.must_get_home = true;
        pds_pin(table, slot, 1);
        arrange(table, &request, depth + 1);
        pds_pin(table, slot, -1);
    }
}

/* The best booking may cross any fallback. But in a long line each robot that can only get out one way would
 * cost a try. */
static pds_sight sight_for(const pds_timetable *table, uint32_t try, uint32_t tries)
{
    if (try + 1 == tries)
        return PDS_SEES_ALL;
    return try < table->bold_tries ? table->sight : PDS_MAX(table->sight, PDS_SEES_MOVES);
}

static void pin_all(pds_timetable *table, const evacuees *all, int32_t change)
{
    for (uint32_t i = 0; i < all->count; i++)
        pds_pin(table, all->slots[i], change);
}

/* A robot that had to step aside for those it let go first may find them in its way back, so they go further.
 */
static bool drive_on(pds_timetable *table, const pds_booking_request *request, const evacuees *gone)
{
    uint8_t reason;
    pin_all(table, gone, -1);
    pds_booking *booking = pds_find_booking(table, request, PDS_SEES_MOVES, &reason);
    bool is_booked = booking && pds_install(table, request->slot, booking) &&
                     clear_way(table, request->slot, 0) == PDS_NONE;
    pin_all(table, gone, 1);
    return is_booked;
}

static uint8_t arrange(pds_timetable *table, const pds_booking_request *request, uint32_t depth)
{
    uint32_t slot = request->slot, entry = table->journal_count;
    evacuees gone = {0};
    pds_booking *spared[PDS_MOST_TRIES]; /* loose ones that could not make way for it */
    uint32_t spared_count = 0;
    uint32_t tries = depth ? table->tuning->later_tries : PDS_MOST_TRIES;
    uint8_t reason = PDSTAR_ROBOT_WAITING;
    for (uint32_t try = 0; try < tries && pds_can_work(table); try++) {
        uint32_t undone = table->journal_count;
        pds_booking *booking = pds_find_booking(table, request, sight_for(table, try, tries), &reason);
        if (!booking || !pds_install(table, slot, booking))
            break;
        uint32_t stubborn = clear_way(table, slot, depth);
        if (stubborn == PDS_NONE) {
            entry = table->journal_count;
            break;
        }
        reason = PDSTAR_ROBOT_WAITING;
        if (!depth)
            table->riders[slot].stubborn = stubborn;
        if (table->bookings[stubborn]->grip == PDS_LOOSE) {
            pds_roll_back(table, undone);
            pds_booking_set_grip(spared[spared_count++] = table->bookings[stubborn], PDS_FIRM);
            continue;
        }
        gone.had_home[gone.count] = pds_ends_at_home(table, stubborn);
        let_go_first(table, request, stubborn, undone, depth);
        pds_pin(table, stubborn, 1);
        gone.slots[gone.count++] = stubborn;
    }
    if (reason == PDSTAR_ROBOT_WAITING && !depth && gone.count && pds_can_work(table) &&
        drive_on(table, request, &gone)) {
        reason = PDSTAR_ROBOT_MOVING;
        entry = table->journal_count;
    }
    pds_roll_back(table, entry);
    send_back(table, &gone, reason == PDSTAR_ROBOT_MOVING ? slot : PDS_NONE, depth);
    /* The robot that this one makes way for may have crossed them already. */
    for (uint32_t i = 0; i < spared_count; i++)
        if (spared[i]->grip == PDS_FIRM)
            pds_booking_set_grip(spared[i], PDS_LOOSE);
    return table->is_out_of_memory ? PDSTAR_ROBOT_WAITING : reason;
}

/* NOLINTEND(misc-no-recursion) */

uint8_t pds_arrange(pds_timetable *table, const pds_booking_request *request)
{
    table->keeps_homes = !request->may_evict;
    table->keeps_order = request->jumps_queue;
    table->has_kept_home = false;
    /* A robot that keeps failing goes about it in another way each time. */
    uint32_t failures = table->riders[request->slot].failures + request->earlier_tries;
    table->bold_tries = !failures ? table->tuning->bold_tries : failures % 2 ? 0 : PDS_MOST_TRIES;
    table->is_cramped = failures / 2 % 2;
    table->least_flight = failures / 4 % 4 * table->tuning->waiting_ticks;
    uint8_t reason = arrange(table, request, 0);
    table->is_cramped = false;
    return reason;
}

/* ---- Repairs ---- */

static void strand(pds_timetable *table, uint32_t slot)
{
    const pds_booking *old = table->bookings[slot];
    pds_booking *booking = pds_booking_from(&table->account, old, old->decided, 0);
    if (booking) {
        booking->shape = table->riders[slot].driven_as.shape;
        booking->is_bound_on = booking->leaves = false;
        booking->beyond = 0;
        pds_booking_seal(booking);
    }
    table->seats[slot].is_stranded = pds_install(table, slot, booking);
    table->riders[slot].retry_at = 0;
}

/* Lists the robots that are booked to pass where a stranded one now stays. */
static uint32_t list_crossers(pds_timetable *table, const pds_booking *booking, uint32_t count)
{
    pds_view view = {booking->slot, booking->shape, PDS_SEES_ALL};
    uint32_t listed = count,
             first = table->tick->motion->needs_clearance ? booking->finished : booking->decided;
    for (uint32_t i = first; i < booking->count; i++) {
        const pds_visit *visit = &booking->visits[i];
        pds_hop hop = i + 1 < booking->count ? pds_hop_from(table->tick->motion, visit)
                                             : pds_hop_at(table->tick->motion, visit);
        for (uint32_t k = pds_marks_look(&table->marks, view, hop); k-- > 0;) {
            const pds_mark *mark = table->marks.spans[k].mark;
            pds_seat *seat = &table->seats[mark->booking->slot];
            if (mark->last <= mark->booking->decided || seat->needs_repair || seat->is_stranded)
                continue;
            seat->needs_repair = true;
            uint32_t hole = count++;
            for (; hole > listed && table->repairs[hole - 1] > mark->booking->slot; hole--)
                table->repairs[hole] = table->repairs[hole - 1];
            table->repairs[hole] = mark->booking->slot;
        }
    }
    return count;
}

static bool book_again(pds_timetable *table, uint32_t slot)
{
    pds_booking_request request = pds_same_request(table, slot, false);
    if (pds_arrange(table, &request) == PDSTAR_ROBOT_MOVING)
        return true;
    table->riders[slot].retry_at = 0;
    return pds_arrange(table, &(pds_booking_request){.slot = slot, .may_evict = true}) == PDSTAR_ROBOT_MOVING;
}

/* The ends of the decided steps never clash, so at worst every robot is stranded, once. Stranded robots are
 * pinned meanwhile, so that no booking relies on one that is about to go. */
void pds_repair(pds_timetable *table)
{
    uint32_t count = 0;
    for (uint32_t slot = 0; slot < table->slot_count; slot++) {
        pds_seat *seat = &table->seats[slot];
        if (!seat->needs_repair)
            continue;
        table->repairs[count++] = slot;
        if (seat->must_stop)
            strand(table, slot);
        if (seat->is_stranded)
            pds_pin(table, slot, 1);
    }
    bool has_repairs = count;
    while (count && !table->is_out_of_memory) {
        uint32_t slot = table->repairs[--count];
        pds_seat *seat = &table->seats[slot];
        seat->needs_repair = false;
        if (!seat->is_stranded && !book_again(table, slot)) {
            strand(table, slot);
            pds_pin(table, slot, 1);
        }
        if (seat->is_stranded)
            count = list_crossers(table, table->bookings[slot], count);
    }
    for (uint32_t slot = 0; has_repairs && slot < table->slot_count; slot++)
        if (table->seats[slot].pins)
            pds_pin(table, slot, -1);
}
