#include "resolve/timetable/marks.h"

#include "base/memory.h"

void pds_marks_free(pds_marks *marks)
{
    pds_sheets_free(&marks->sheets, marks->allocator);
    PDS_FREE_ALL(marks->allocator, marks->spans, marks->holds);
}

static bool append(pds_marks *marks, uint32_t area, uint32_t count, const pds_mark *mark)
{
    pds_list *own = &mark->booking->areas;
    if (count == marks->longest) {
        uint32_t longest = 2 * marks->longest + 8;
        uint64_t areas = pds_most_areas(marks->motion) + (marks->motion->world->zones ? PDS_MOST_PERMITS : 0);
        if (!PDS_RESERVE(marks->allocator, marks->spans, longest * areas) ||
            !PDS_RESERVE(marks->allocator, marks->holds, longest))
            return false;
        marks->longest = longest;
    }
    if (!pds_list_room(own, &marks->sheets.account, 1, sizeof area) ||
        !pds_sheets_append(&marks->sheets, area, mark))
        return false;
    ((uint32_t *)own->items)[own->count++] = area;
    return true;
}

/* A booking is marked in the order of its time, so the mark that a new one extends is its sheet's last.
 * That is one which lasts up to the move `joint`. Others may pass between a robot's leaving a node and its
 * coming straight back. */
static PDS_ALWAYS_INLINE pds_mark *mark_area(pds_marks *marks, uint32_t area, const pds_mark *mark,
                                             uint32_t joint)
{
    uint32_t count;
    pds_mark *all = pds_marks_on(&marks->sheets, area, &count);
    if (!count || all[count - 1].booking != mark->booking || all[count - 1].last < joint ||
        all[count - 1].is_left) {
        if (!append(marks, area, count, mark))
            return NULL;
        all = pds_marks_on(&marks->sheets, area, &count);
    }
    all[count - 1].end = mark->end;
    all[count - 1].last = mark->last;
    return &all[count - 1];
}

static bool mark_hop(pds_marks *marks, pds_mark mark, pds_hop hop, uint32_t joint, bool is_quick)
{
    const pds_motion *motion = marks->motion;
    bool drives = hop.from != hop.to;
    pds_areas areas;
    pds_find_barred(&areas, motion, mark.booking->shape, hop.from, hop.to);
    for (uint32_t i = 0; i < areas.count; i++) {
        mark.is_entered = motion->allows_following && drives && i == PDS_END_PLACE;
        pds_mark *made = mark_area(marks, areas.all[i], &mark, joint);
        if (!made)
            return false;
        made->is_left = motion->allows_following && drives && i == PDS_START_PLACE;
        made->is_followed = made->is_left && is_quick;
    }
    pds_permits permits;
    pds_find_permits(&permits, motion->world, hop.came_from, hop.from, hop.to);
    for (uint32_t i = 0; i < permits.count; i++)
        if (!mark_area(marks, pds_permit_area(motion, permits.all[i]), &mark, joint))
            return false;
    return true;
}

/* A move bars all that standing on either of its ends does, so a visit without a wait needs no marks. */
bool pds_marks_restore(pds_marks *marks, pds_booking *booking)
{
    for (uint32_t i = 0; i < booking->count; i++) {
        const pds_visit *visit = &booking->visits[i];
        pds_mark mark = {.start = i ? visit->arrive : 0,
                         .end = pds_end_of_visit(booking, i),
                         .booking = booking,
                         .first = i & PDS_MOST_VISITS,
                         .last = (i + 1) & PDS_MOST_VISITS};
        if (visit->had_wait && !mark_hop(marks, mark, pds_hop_at(marks->motion, visit), i, false))
            return false;
        if (i + 1 == booking->count)
            break;
        mark.start = visit->leave;
        mark.end = visit[1].arrive;
        mark.first = mark.last;
        if (!mark_hop(marks, mark, pds_hop_from(marks->motion, visit), i + visit->had_wait,
                      pds_is_quick(&visit[1])))
            return false;
    }
    return true;
}

bool pds_marks_add(pds_marks *marks, pds_booking *booking)
{
    for (uint32_t i = 0; i < booking->count; i++)
        booking->visits[i].had_wait = !i || booking->visits[i].leave > booking->visits[i].arrive;
    return pds_marks_restore(marks, booking);
}

void pds_marks_retime(pds_marks *marks)
{
    for (uint32_t i = 0; i < marks->sheets.pages.count * PDS_PAGE_SHEETS; i++) {
        const pds_list *sheet =
            &pds_page_at(&marks->sheets, i / PDS_PAGE_SHEETS)->sheets[i % PDS_PAGE_SHEETS];
        pds_mark *mark = sheet->items;
        for (uint32_t left = sheet->count; left--; mark++) {
            const pds_visit *visits = mark->booking->visits;
            if (mark->last <= mark->booking->finished)
                continue;
            mark->start = mark->first ? visits[mark->first - 1].leave : 0;
            mark->end = mark->last < mark->booking->count ? visits[mark->last].arrive
                                                          : pds_end_of_visit(mark->booking, mark->last - 1);
            mark->is_followed = mark->is_left && pds_is_quick(&visits[mark->last]);
        }
    }
}

void pds_marks_remove(pds_marks *marks, pds_booking *booking)
{
    for (uint32_t i = 0; i < booking->areas.count; i++)
        pds_sheets_remove(&marks->sheets, ((const uint32_t *)booking->areas.items)[i], booking);
    pds_list_free(&booking->areas, &marks->sheets.account, sizeof(uint32_t));
}
