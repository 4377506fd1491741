/* The timetable in a snapshot: its bookings and riders. The marks are made again. */
#include "resolve/timetable/state.h"

#include <string.h>

#include "base/memory.h"
#include "resolve/timetable/timetable.h"

#define MOST_PRICE (INT64_C(1) << 59)

static void store_price(pds_archive *archive, pds_price *price)
{
    PDS_STORE(archive, *price);
    pds_require(archive, -MOST_PRICE <= *price && *price <= MOST_PRICE, "a price out of range");
}

static void store_visit(pds_archive *archive, pds_visit *visit, const pds_motion *motion)
{
    uint32_t cost = visit->cost;
    bool is_stop = visit->is_stop, had_wait = visit->had_wait;
    PDS_STORE_BELOW(archive, visit->state, pds_state_count(motion));
    PDS_STORE_OR_NONE(archive, visit->came_from, motion->world->node_count);
    PDS_STORE_UP_TO(archive, visit->arrive, PDS_NEVER - 1);
    PDS_STORE_UP_TO(archive, visit->leave, PDS_NEVER);
    PDS_STORE(archive, visit->ticks);
    PDS_STORE_UP_TO(archive, visit->bend, visit->ticks);
    PDS_STORE(archive, visit->stay);
    PDS_STORE(archive, visit->to_go);
    store_price(archive, &visit->toll);
    PDS_STORE_UP_TO(archive, cost, PDS_COST_MASK);
    PDS_STORE_FLAG(archive, is_stop);
    PDS_STORE_FLAG(archive, had_wait);
    visit->cost = cost & PDS_COST_MASK;
    visit->is_stop = is_stop;
    visit->had_wait = had_wait;
}

/* The times of what the robot has passed are not kept up. */
static bool is_drivable(const pds_booking *booking, const pds_motion *motion)
{
    const pds_visit *visits = booking->visits;
    if (!visits->had_wait || !pds_last_visit(booking)->had_wait ||
        pds_last_visit(booking)->leave != PDS_NEVER ||
        !pds_is_move(motion, booking->shape, visits->state, visits->state))
        return false;
    for (const pds_visit *to = visits + 1; to <= pds_last_visit(booking); to++) {
        if (to->state == to[-1].state || !to->ticks ||
            !pds_is_move(motion, booking->shape, to[-1].state, to->state) ||
            (to > visits + booking->finished && (to[-1].leave < to[-1].arrive || to->arrive <= to[-1].leave)))
            return false;
    }
    return true;
}

static uint32_t shape_count(const pds_motion *motion)
{
    return motion->bodies         ? motion->bodies->shape_count
           : motion->covers_cells ? PDSTAR_MAX_BODY_CELLS * PDSTAR_MAX_BODY_CELLS
                                  : 1;
}

static void store_booking(pds_archive *archive, pds_booking *booking, const pds_motion *motion)
{
    PDS_STORE_BELOW(archive, booking->shape, shape_count(motion));
    PDS_STORE(archive, booking->moves_before);
    PDS_STORE_BELOW(archive, booking->decided, booking->count);
    PDS_STORE_UP_TO(archive, booking->finished, booking->decided);
    PDS_STORE_UP_TO(archive, booking->stop_count, PDS_MOST_LEGS);
    for (uint32_t i = 0; i < booking->stop_count; i++) {
        PDS_STORE_BELOW(archive, booking->stops[i], booking->count);
        pds_require(archive, !i || booking->stops[i] > booking->stops[i - 1], "stops out of order");
    }
    PDS_STORE_FLAG(archive, booking->leaves);
    PDS_STORE_FLAG(archive, booking->is_bound_on);
    store_price(archive, &booking->beyond);
    for (uint32_t i = 0; i < booking->count; i++)
        store_visit(archive, &booking->visits[i], motion);
}

static void store_booking_of(pds_archive *archive, pds_timetable *table, uint32_t slot)
{
    const pds_motion *motion = table->tick->motion;
    pds_booking *booking = table->bookings[slot];
    uint32_t count = booking ? booking->count : 0;
    PDS_STORE_UP_TO(archive, count, archive->end - archive->at);
    if (count && archive->source &&
        (booking = table->bookings[slot] = pds_booking_make(&table->account, count)))
        memset(booking->visits, 0, count * sizeof *booking->visits);
    if (!booking) {
        pds_require_memory(archive, !count);
        return;
    }
    booking->count = count;
    booking->slot = slot;
    booking->is_active = true;
    store_booking(archive, booking, motion);
    if (!pds_is_restoring(archive) ||
        !pds_require(archive, is_drivable(booking, motion), "a booking that cannot be driven"))
        return;
    booking->has_gates = pds_has_gates(motion, booking);
    pds_require_memory(archive, pds_marks_restore(&table->marks, booking));
}

static void store_class(pds_archive *archive, pds_class *robot_class)
{
    PDS_STORE(archive, robot_class->ticks_per_move);
    PDS_STORE(archive, robot_class->speed);
    PDS_STORE(archive, robot_class->turn_rate);
    PDS_STORE(archive, robot_class->shape);
    PDS_STORE_FLAG(archive, robot_class->reverses);
}

static void store_rider_times(pds_archive *archive, pds_rider *rider, pds_time now)
{
    PDS_STORE_UP_TO(archive, rider->waiting_since, now);
    PDS_STORE_UP_TO(archive, rider->failing_since, now);
    PDS_STORE_UP_TO(archive, rider->overrun_since, now);
    PDS_STORE_UP_TO(archive, rider->expected_at, PDS_NEVER / 2);
    PDS_STORE_UP_TO(archive, rider->retry_at, PDS_NEVER);
    PDS_STORE(archive, rider->review_at);
    PDS_STORE_UP_TO(archive, rider->turn.time, PDS_NEVER);
}

static void store_rider(pds_archive *archive, pds_rider *rider, const pds_timetable *table)
{
    uint32_t node_count = table->tick->world->node_count;
    PDS_STORE(archive, rider->generation);
    store_class(archive, &rider->driven_as);
    store_rider_times(archive, rider, table->tick->roster->ticks);
    PDS_STORE(archive, rider->goals_passed);
    PDS_STORE(archive, rider->failures);
    PDS_STORE(archive, rider->fruitless_reviews);
    PDS_STORE_OR_NONE(archive, rider->holder, table->slot_count);
    PDS_STORE_UP_TO(archive, rider->heir_position, table->slot_count);
    PDS_STORE_UP_TO(archive, rider->reason, PDSTAR_ROBOT_ROUTE_PENDING);
    PDS_STORE(archive, rider->nearest);
    PDS_STORE_OR_NONE(archive, rider->stubborn, table->slot_count);
    PDS_STORE(archive, rider->priority);
    store_price(archive, &rider->yielded);
    PDS_STORE_OR_NONE(archive, rider->turn.node, node_count);
    PDS_STORE_FLAG(archive, rider->turn.is_at_station);
    PDS_STORE(archive, rider->turn.equals_ahead);
    PDS_STORE_OR_NONE(archive, rider->wait.blocker, table->slot_count);
    PDS_STORE(archive, rider->wait.move);
    PDS_STORE(archive, rider->wait.until);
    PDS_STORE_OR_NONE(archive, rider->gate_from, node_count);
    PDS_STORE(archive, rider->counted_at);
    PDS_STORE(archive, rider->freedom);
    PDS_STORE(archive, rider->moves_decided);
    PDS_STORE(archive, rider->checked_from);
    PDS_STORE_OR_NONE(archive, rider->home, node_count);
    PDS_STORE_FLAG(archive, rider->was_settled);
}

void pds_store_timetable(void *state, pds_archive *archive)
{
    pds_timetable *table = state;
    const pds_tick *tick = table->tick;
    struct pds_kept *kept = &table->kept;
    bool knows_areas = kept->area_count == pds_area_count(tick->motion);
    store_price(archive, &kept->debt);
    PDS_STORE(archive, kept->revision);
    PDS_STORE(archive, kept->retime_at);
    PDS_STORE(archive, kept->advance_at);
    PDS_STORE_UP_TO(archive, kept->next_review, tick->roster->slot_count);
    PDS_STORE_FLAG(archive, kept->sends_on);
    PDS_STORE_FLAG(archive, knows_areas);
    if (!pds_make_room(archive, (void *)&table->bookings, tick->roster->slot_count, sizeof(void *)))
        return;
    if (archive->source) {
        kept->area_count = knows_areas ? pds_area_count(tick->motion) : 0;
        pds_require_memory(archive,
                           pds_sheets_fit(&table->marks.sheets, archive->allocator,
                                          pds_permit_area(tick->motion, pds_permit_count(tick->world))));
    }
    PDS_STORE_LIST(archive, table->riders, table->slot_count, tick->roster->slot_count);
    for (uint32_t slot = 0; slot < table->slot_count; slot++) {
        store_rider(archive, &table->riders[slot], table);
        store_booking_of(archive, table, slot);
    }
}

bool pds_do_bookings_cross(void *state)
{
    pds_timetable *table = state;
    for (uint32_t slot = 0; slot < table->slot_count; slot++) {
        const pds_booking *booking = table->bookings[slot];
        if (booking && pds_first_crossed(table, booking, &(uint32_t){booking->decided}))
            return true;
    }
    return false;
}
