#include "resolve/timetable/booking.h"

#include <string.h>

enum {
    IDLE_TICK_PRICE = PDS_TICK_PRICE / 4 /* nobody waits for an idle robot, but it should not drive about */
};

static uint64_t bytes_for(uint64_t visits)
{
    return sizeof(pds_booking) + visits * sizeof(pds_visit);
}

pds_booking *pds_booking_make(pds_account *account, uint64_t capacity)
{
    pds_booking *booking = capacity < PDS_MOST_VISITS ? pds_take(account, bytes_for(capacity)) : NULL;
    if (booking)
        *booking = (pds_booking){.capacity = (uint32_t)capacity};
    return booking;
}

void pds_booking_free(pds_account *account, pds_booking *booking)
{
    if (booking)
        pds_give(account, booking, bytes_for(booking->capacity));
}

pds_booking *pds_booking_from(pds_account *account, const pds_booking *model, uint32_t last, uint32_t more)
{
    uint32_t first = model->finished, count = last + 1 - first;
    pds_booking *booking = pds_booking_make(account, (uint64_t)count + more);
    if (!booking)
        return NULL;
    *booking = (pds_booking){.slot = model->slot,
                             .capacity = booking->capacity,
                             .leaves = model->leaves && last + 1 == model->count,
                             .shape = model->shape,
                             .count = count,
                             .moves_before = model->moves_before + first,
                             .is_bound_on = model->is_bound_on,
                             .beyond = model->beyond,
                             .decided = model->decided - first,
                             .ready = model->ready};
    memcpy(booking->visits, model->visits + first, count * sizeof(pds_visit));
    return booking;
}

void pds_booking_seal(pds_booking *booking)
{
    booking->visits[booking->count - 1].leave = PDS_NEVER;
    booking->stop_count = 0;
    for (uint32_t i = booking->decided + 1; i < booking->count; i++) {
        booking->visits[i].is_stop &= booking->stop_count < PDS_MOST_LEGS;
        if (booking->visits[i].is_stop)
            booking->stops[booking->stop_count++] = i;
    }
}

void pds_booking_set_grip(pds_booking *booking, pds_grip grip)
{
    booking->grip = grip;
    booking->firm_until =
        grip == PDS_PINNED
            ? PDS_NEVER
            : pds_ready_at(booking, grip == PDS_LOOSE ? booking->decided : pds_last_firm_visit(booking));
}

pds_price pds_booking_price(const pds_booking *booking)
{
    uint32_t timed = booking->is_bound_on ? booking->count - 1 : pds_last_firm_visit(booking);
    pds_price price = (pds_price)pds_ready_at(booking, timed) * PDS_TICK_PRICE + booking->beyond +
                      pds_last_visit(booking)->toll - booking->visits[booking->decided].toll;
    for (uint32_t i = timed + 1; i < booking->count; i++)
        price += (pds_price)booking->visits[i].ticks * IDLE_TICK_PRICE;
    return price;
}
