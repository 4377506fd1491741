/* Zones in the timetable. Each permit has an area, which its holders mark. */
#include "resolve/timetable/state.h"

/* A robot takes a permit only if that leaves room for all who are booked to take it before. Then nobody who
 * is late finds the zone filled by those who were to come after. */
static uint32_t find_holder(const pds_timetable *table, const pds_booking *booking, uint32_t permit,
                            pds_time leave)
{
    const pds_motion *motion = table->tick->motion;
    const pds_mark *soonest = NULL;
    uint32_t count, ahead = 0, area = pds_permit_area(motion, pds_rival_permit(permit));
    for (const pds_mark *mark = pds_marks_on(&table->marks.sheets, area, &count); count--; mark++) {
        const pds_booking *other = mark->booking;
        if (!pds_mark_counts(mark, booking->slot) ||
            (mark->start > leave && mark->first > other->decided + table->seats[other->slot].released))
            continue;
        ahead++;
        if (!soonest || mark->end < soonest->end ||
            (mark->end == soonest->end && other->slot < soonest->booking->slot))
            soonest = mark;
    }
    return soonest && ahead >= pds_permit_limit(motion->world, permit) ? soonest->booking->slot : PDS_NONE;
}

void pds_find_new_permits(const pds_timetable *table, const pds_booking *booking, uint32_t move,
                          pds_permits *permits)
{
    const pdstar_world *world = table->tick->world;
    pdstar_node came_from = booking->visits[move - 1].came_from, from = pds_node_at(table, booking, move - 1);
    pds_permits held;
    pds_find_permits(&held, world, came_from, from, from);
    pds_find_permits(permits, world, came_from, from, pds_node_at(table, booking, move));
    uint32_t count = 0;
    for (uint32_t i = 0; i < permits->count; i++)
        if (!pds_has_permit(&held, permits->all[i]))
            permits->all[count++] = permits->all[i];
    permits->count = count;
}

uint32_t pds_find_zone_blocker(pds_timetable *table, const pds_booking *booking, uint32_t move)
{
    pds_permits wanted;
    pds_find_new_permits(table, booking, move, &wanted);
    for (uint32_t i = 0; i < wanted.count; i++) {
        uint32_t blocker = find_holder(table, booking, wanted.all[i], booking->visits[move - 1].leave);
        if (blocker != PDS_NONE) {
            table->seats[booking->slot].zone = wanted.all[i] / PDS_PERMIT_KINDS;
            return blocker;
        }
    }
    return PDS_NONE;
}
