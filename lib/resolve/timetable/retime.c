/* Lateness changes no order, but new bookings should fit what will really happen. So all moves are played
 * through in their order, each as early as its robot and its areas allow. */
#include "resolve/timetable/state.h"

#include "base/memory.h"

enum {
    LINE_BITS = 16 /* of a key: how far back a move is in a line of followers */
};

/* When the moves so far leave an area free: for a follower, and for anything else. */
typedef struct pds_vacancy {
    pds_time to_enter, to_use;
} vacancy;

/* How many robots ahead set out at the same time, each from the node that the next drives to. */
static uint64_t place_in_line(const pds_timetable *table, const pds_booking *booking, uint32_t move)
{
    pds_view view = {.slot = booking->slot, .sees_all = true};
    pds_time time = booking->visits[move - 1].leave;
    uint64_t ahead = 0;
    while (!table->tick->motion->needs_clearance && ahead < (1 << LINE_BITS) - 1) {
        const pds_mark *leaver = pds_marks_leaver(&table->marks, view, pds_node_at(table, booking, move), time);
        if (!leaver || leaver->booking == booking)
            break;
        booking = leaver->booking;
        move = leaver->last;
        ahead++;
    }
    return ahead;
}

/* A robot's moves keep their own order, so each entry need only name the robot. */
static uint32_t list_moves(pds_timetable *table)
{
    uint64_t count = 0;
    for (uint32_t slot = 0; slot < table->slot_count; slot++)
        count += table->bookings[slot] ? table->bookings[slot]->count : 0;
    if (count > INT32_MAX || !PDS_RESERVE(table->tick->allocator, table->moves, 2 * count) ||
        !PDS_RESERVE(table->tick->allocator, table->vacancies, table->marks.sheet_count))
        return PDS_NONE;
    count = 0;
    for (uint32_t slot = 0; slot < table->slot_count; slot++) {
        const pds_booking *booking = table->bookings[slot];
        for (uint32_t i = booking ? booking->finished + 1 : 0; booking && i < booking->count; i++)
            table->moves[count++] =
                (pds_keyed){booking->visits[i - 1].leave << LINE_BITS | place_in_line(table, booking, i), slot};
    }
    pds_sort(table->moves, (uint32_t)count);
    for (uint32_t i = 0; i < table->marks.sheet_count; i++)
        table->vacancies[i] = (vacancy){0};
    return (uint32_t)count;
}

/* A copy whose `finished` counts the moves that have their new times, and which only that marks as unfinished.
 */
static pds_booking *start_copy(const pds_timetable *table, const pds_booking *old)
{
    const pds_execution *execution = table->tick->execution;
    pds_booking *booking = pds_booking_from(table->tick->allocator, old, old->count - 1, 0);
    if (!booking)
        return NULL;
    pds_visit *visit = booking->visits;
    pds_time wait = table->seats[old->slot].free_at - table->now;
    visit->arrive = table->now;
    visit->stay = pds_is_driving(execution, old->slot) ? 0 : (uint32_t)PDS_MIN(wait, UINT32_MAX);
    uint32_t waits = 0;
    for (uint32_t i = 0; i < pds_step_count(execution, old->slot); i++) {
        bool is_wait = pds_steps_of(execution, old->slot)[i].to == visit->state;
        waits = is_wait ? waits + 1 : 0;
        visit += !is_wait;
        visit->stay = PDS_MAX(visit->stay, waits);
    }
    return booking;
}

/* A sheet may be missing only for an area of a new shape, which the robots that have it will cross anyway. */
static vacancy *vacancy_of(pds_timetable *table, uint32_t area, vacancy *none)
{
    uint32_t sheet = pds_map_get(&table->marks.by_area, area);
    return sheet == PDS_NONE ? none : &table->vacancies[sheet];
}

static void time_next_move(pds_timetable *table, pds_booking *booking)
{
    const pds_motion *motion = table->tick->motion;
    pds_visit *visit = &booking->visits[booking->finished++];
    pdstar_node from = pds_node(motion, visit->state), to = pds_node(motion, visit[1].state);
    bool follows = motion->allows_following && from != to;
    pds_time leave = visit->arrive + visit->stay, ticks = visit[1].ticks;
    if (visit == booking->visits && pds_is_driving(table->tick->execution, booking->slot))
        ticks = table->seats[booking->slot].free_at - table->now;
    pds_areas areas;
    pds_find_occupied(&areas, motion, booking->shape, from, to);
    for (uint32_t i = 0; i < areas.count; i++) {
        const vacancy *free = vacancy_of(table, areas.all[i], &(vacancy){0});
        leave = PDS_MAX(leave, follows && i == 0 ? free->to_enter : free->to_use);
    }
    visit->leave = leave;
    visit[1].arrive = leave + ticks;
    pds_find_barred(&areas, motion, booking->shape, from, to);
    for (uint32_t i = 0; i < areas.count; i++) {
        vacancy *free = vacancy_of(table, areas.all[i], &(vacancy){0});
        bool is_followed = follows && i == 1 && ticks == 1 && visit[1].ticks == 1;
        free->to_enter = PDS_MAX(free->to_enter, leave + ticks - is_followed);
        free->to_use = PDS_MAX(free->to_use, leave + ticks);
    }
}

void pds_retime(pds_timetable *table)
{
    uint32_t count = list_moves(table), slot_count = table->slot_count;
    pds_booking **copies =
        count == PDS_NONE ? NULL : pds_allocate_zeroed(table->tick->allocator, slot_count, sizeof(void *));
    bool has_memory = copies;
    for (uint32_t slot = 0; has_memory && slot < slot_count; slot++)
        if (table->bookings[slot])
            has_memory = (copies[slot] = start_copy(table, table->bookings[slot])) != NULL;
    for (uint32_t i = 0; has_memory && i < count; i++)
        time_next_move(table, copies[table->moves[i].item]);
    for (uint32_t slot = 0; copies && slot < slot_count; slot++) {
        pds_booking *booking = copies[slot];
        if (!has_memory || !booking) {
            pds_free(table->tick->allocator, booking);
            continue;
        }
        booking->finished = 0;
        pds_booking_seal(booking);
        pds_find_ready(table, booking);
        if (pds_booking_price(booking) >
            pds_booking_price(table->bookings[slot]) + (pds_price)table->tuning->least_gain * PDS_TICK_PRICE)
            table->riders[slot].review_at = table->riders[slot].fruitless_reviews = 0;
        has_memory = pds_install(table, slot, booking);
    }
    table->is_out_of_memory |= !has_memory;
    pds_free(table->tick->allocator, copies);
}
