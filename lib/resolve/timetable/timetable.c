#include "resolve/timetable/timetable.h"

#include "base/memory.h"
#include "resolve/timetable/state.h"

#include <string.h>

enum {
    ROUTES_PER_ROBOT = 4, /* that a tick may have to search for or extend */
    SPARE_ROUTES = 256
};

static void *create(const pds_tick *tick)
{
    pds_timetable *table = pds_allocate_zeroed(tick->allocator, 1, sizeof *table);
    if (!table)
        return NULL;
    table->tick = tick;
    table->tuning = &tick->tuning->timetable;
    pds_pool_init(&table->pool, tick->allocator);
    table->marks = (pds_marks){
        .allocator = tick->allocator, .motion = tick->motion, .sheets.account.pool = &table->pool};
    table->account.pool = table->sipp.account.pool = &table->pool;
    return table;
}

static void destroy(void *state)
{
    pds_timetable *table = state;
    const pdstar_allocator *allocator = table->tick->allocator;
    pds_forget_replaced(table);
    for (uint32_t slot = 0; slot < table->slot_count; slot++)
        pds_discard(table, table->bookings[slot]);
    pds_marks_free(&table->marks);
    pds_sipp_free(&table->sipp, allocator);
    pds_pool_free(&table->pool);
    PDS_FREE_ALL(allocator, (void *)table->bookings, table->riders, table->saved_riders, table->seats,
                 table->order, table->journal, table->proposals, table->releases, table->repairs,
                 table->moves, table->lines, table->vacancies, table->old_times, table);
}

static bool begin(pds_timetable *table)
{
    const pds_tick *tick = table->tick;
    const pdstar_allocator *allocator = tick->allocator;
    uint32_t count = tick->roster->slot_count;
    table->route_room = ROUTES_PER_ROBOT * count + SPARE_ROUTES;
    if (!pds_reserve(allocator, (void *)&table->bookings, count, sizeof(void *)) ||
        !PDS_RESERVE(allocator, table->riders, count) ||
        !PDS_RESERVE(allocator, table->saved_riders, count) || !PDS_RESERVE(allocator, table->seats, count) ||
        !PDS_RESERVE(allocator, table->order, 2ULL * count) ||
        !PDS_RESERVE(allocator, table->lines, 2ULL * count) ||
        !PDS_RESERVE(allocator, table->proposals, count) || !PDS_RESERVE(allocator, table->repairs, count) ||
        !pds_sheets_fit(&table->marks.sheets, allocator,
                        pds_permit_area(tick->motion, pds_permit_count(tick->world))) ||
        !pds_routes_begin(tick->routes, table->route_room, tick->options->search_budget))
        return false;
    table->slot_count = count;
    memcpy(table->saved_riders, table->riders, count * sizeof *table->riders);
    table->saved = table->kept;
    table->now = tick->roster->ticks + 1; /* time 0 is before all else */
    table->work = table->salt = 0;
    table->sight = PDS_SEES_FIRM;
    table->work_limit = table->tuning->tick_work;
    table->search_work = table->tuning->search_work;
    table->is_out_of_memory = false;
    table->is_early = table->is_late = table->lacks_times = false;
    table->retimed_at = table->reviewed = PDS_NONE;
    return table->has_begun = true;
}

/* New shapes have areas that nobody has marked. */
static void mark_afresh(pds_timetable *table)
{
    table->kept.area_count = pds_area_count(table->tick->motion);
    for (uint32_t slot = 0; slot < table->slot_count && !table->is_out_of_memory; slot++) {
        const pds_booking *old = table->bookings[slot];
        pds_booking *copy = old ? pds_booking_from(&table->account, old, old->count - 1, 0) : NULL;
        if (copy)
            pds_booking_seal(copy);
        pds_install(table, slot, copy);
    }
}

/* Whether a crowd's pushing and jam search should take over. */
static bool is_jammed(const pds_timetable *table)
{
    for (uint32_t slot = 0; slot < table->slot_count; slot++)
        if (table->bookings[slot] && pds_is_jammed(table, slot))
            return true;
    return false;
}

static bool plan(void *state, pds_plan *made)
{
    pds_timetable *table = state;
    if (!begin(table))
        return false;
    pds_follow(table);
    pds_watch_homes(table);
    if (table->kept.area_count != pds_area_count(table->tick->motion))
        mark_afresh(table);
    if (table->is_out_of_memory)
        return false;
    if (table->lacks_times || (table->is_late && table->now >= table->kept.retime_at) ||
        (table->is_early && table->now >= table->kept.advance_at))
        pds_retime(table);
    if (!table->is_out_of_memory)
        pds_repair(table);
    if (table->is_out_of_memory)
        return false;
    pds_rank(table);
    pds_book_goals(table);
    pds_improve(table);
    pds_release_moves(table, made);
    made->is_jammed = table->tuning->may_hand_over && is_jammed(table);
    return !table->is_out_of_memory;
}

static bool follow_up(void *state, const pds_occupancy *occupancy)
{
    (void)state;
    (void)occupancy;
    return true;
}

static void commit(void *state, pds_roster *roster)
{
    pds_timetable *table = state;
    pds_forget_replaced(table);
    pds_spare_routes(table);
    pds_form_lines(table);
    pds_tell_statuses(table, roster);
    table->has_begun = false;
}

static void abandon(void *state)
{
    pds_timetable *table = state;
    if (!table->has_begun)
        return;
    if (table->retimed_at != PDS_NONE) {
        pds_roll_back(table, table->retimed_at);
        pds_undo_retime(table);
    }
    pds_roll_back(table, 0);
    memcpy(table->riders, table->saved_riders, table->slot_count * sizeof *table->riders);
    table->kept = table->saved;
    table->has_begun = false;
}

static pds_foresight foresee(const void *state, uint32_t slot, uint32_t index)
{
    const pds_timetable *table = state;
    const pds_booking *booking = slot < table->slot_count ? table->bookings[slot] : NULL;
    uint32_t finished, decided;
    if (!booking || pds_robot_in(table, slot)->news & PDS_NEW_TRIP ||
        !pds_find_progress(table, booking, &finished, &decided) || decided + 1 + index >= booking->count)
        return (pds_foresight){PDSTAR_NO_STATE, 0};
    const pds_visit *visit = &booking->visits[decided + 1 + index];
    return (pds_foresight){visit->state, visit->arrive - 1};
}

const pds_resolver *pds_timetable_resolver(void)
{
    static const pds_resolver resolver = {create, destroy, plan,    follow_up,
                                          commit, abandon, foresee, pds_store_timetable};
    return &resolver;
}
