/* Replacing bookings, and taking that back. A replaced one keeps its marks until the tick is over, so that
 * taking it back cannot fail. */
#include "resolve/timetable/state.h"

#include "base/memory.h"

void pds_discard(pds_timetable *table, pds_booking *booking)
{
    if (booking)
        pds_marks_remove(&table->marks, booking);
    pds_booking_free(&table->account, booking);
}

static void take_grip(const pds_timetable *table, pds_booking *booking)
{
    const pds_seat *seat = &table->seats[booking->slot];
    pds_booking_set_grip(booking, seat->pins || seat->is_halted ? PDS_PINNED : PDS_FIRM);
}

static void make_own(pds_timetable *table, uint32_t slot, pds_booking *booking)
{
    if (table->bookings[slot])
        table->bookings[slot]->is_active = false;
    table->bookings[slot] = booking;
    if (booking)
        booking->is_active = true;
}

bool pds_install(pds_timetable *table, uint32_t slot, pds_booking *booking)
{
    if (!PDS_RESERVE(table->tick->allocator, table->journal, table->journal_count + 1ULL) ||
        (booking ? !pds_marks_add(&table->marks, booking) : pds_is_on_floor(pds_robot_in(table, slot)))) {
        pds_discard(table, booking);
        table->is_out_of_memory = true;
        return false;
    }
    table->journal[table->journal_count++] = (pds_entry){slot, table->bookings[slot]};
    make_own(table, slot, booking);
    if (booking) {
        take_grip(table, booking);
        booking->has_gates = pds_has_gates(table->tick->motion, booking);
        table->work += booking->count;
    }
    return true;
}

void pds_roll_back(pds_timetable *table, uint32_t journal_count)
{
    while (table->journal_count > journal_count) {
        pds_entry entry = table->journal[--table->journal_count];
        pds_booking *undone = table->bookings[entry.slot];
        make_own(table, entry.slot, entry.old);
        pds_discard(table, undone);
        if (entry.old && (entry.old->grip != PDS_LOOSE || table->seats[entry.slot].pins))
            take_grip(table, entry.old);
    }
}

void pds_keep_changes(pds_timetable *table, uint32_t journal_count)
{
    uint32_t end = table->journal_count;
    table->journal_count = journal_count;
    for (uint32_t i = journal_count; i < end; i++) {
        const pds_entry *entry = &table->journal[i];
        if (table->seats[entry->slot].has_kept_change)
            pds_discard(table, entry->old);
        else
            table->journal[table->journal_count++] = *entry;
        table->seats[entry->slot].has_kept_change = true;
    }
}

void pds_forget_replaced(pds_timetable *table)
{
    while (table->journal_count)
        pds_discard(table, table->journal[--table->journal_count].old);
}

void pds_pin(pds_timetable *table, uint32_t slot, int32_t change)
{
    table->seats[slot].pins += (uint32_t)change;
    take_grip(table, table->bookings[slot]);
}
