#include "resolve/timetable/marks.h"

#include "base/memory.h"

void pds_marks_free(pds_marks *marks)
{
    pds_sheets_free(&marks->sheets, marks->allocator);
    pds_free(marks->allocator, marks->spans);
}

/* ---- Marking ---- */

static bool append(pds_marks *marks, uint32_t area, uint32_t count, const pds_mark *mark)
{
    pds_list *own = &mark->booking->areas;
    if (count == marks->longest) {
        uint32_t longest = 2 * marks->longest + 8;
        if (!PDS_RESERVE(marks->allocator, marks->spans, (uint64_t)longest * pds_most_areas(marks->motion)))
            return false;
        marks->longest = longest;
    }
    if (!pds_list_room(own, &marks->sheets.account, 1, sizeof area) ||
        !pds_sheets_append(&marks->sheets, area, mark))
        return false;
    ((uint32_t *)own->items)[own->count++] = area;
    return true;
}

/* A booking is marked in the order of its time, so the mark that a new one extends is its sheet's last. */
static bool mark_areas(pds_marks *marks, pds_mark mark, pdstar_node from, pdstar_node to, bool is_quick)
{
    bool follows = marks->motion->allows_following && from != to;
    pds_areas areas;
    pds_find_barred(&areas, marks->motion, mark.booking->shape, from, to);
    for (uint32_t i = 0, count; i < areas.count; i++) {
        pds_mark *all = pds_marks_on(&marks->sheets, areas.all[i], &count);
        bool extends = count && all[count - 1].booking == mark.booking && all[count - 1].end >= mark.start;
        if (!extends && !append(marks, areas.all[i], count, &mark))
            return false;
        all = extends ? all : pds_marks_on(&marks->sheets, areas.all[i], &count);
        pds_mark *latest = &all[count - 1];
        latest->end = mark.end;
        latest->last = mark.last;
        if (!marks->motion->allows_following)
            continue;
        latest->is_entered |= follows && !extends && i == PDS_END_PLACE;
        latest->is_left = follows && i == PDS_START_PLACE;
        latest->is_followed = latest->is_left && is_quick;
    }
    return true;
}

/* A move bars all that standing on either of its ends does, so a visit without a wait needs no marks. */
bool pds_marks_add(pds_marks *marks, pds_booking *booking)
{
    for (uint32_t i = 0; i < booking->count; i++) {
        const pds_waypoint *visit = &booking->visits[i];
        pdstar_node node = pds_node(marks->motion, visit->state);
        pds_mark mark = {.start = i ? visit->arrive : 0,
                         .end = visit->leave,
                         .booking = booking,
                         .first = i & PDS_MOST_VISITS,
                         .last = (i + 1) & PDS_MOST_VISITS};
        if ((!i || visit->leave > visit->arrive) && !mark_areas(marks, mark, node, node, false))
            return false;
        if (i + 1 == booking->count)
            break;
        mark.start = visit->leave;
        mark.end = visit[1].arrive;
        mark.first = mark.last;
        if (!mark_areas(marks, mark, node, pds_node(marks->motion, visit[1].state), pds_is_quick(&visit[1])))
            return false;
    }
    return true;
}

void pds_marks_retime(pds_marks *marks)
{
    for (uint32_t i = 0; i < marks->sheets.pages.count * PDS_PAGE_SHEETS; i++) {
        const pds_list *sheet =
            &pds_page_at(&marks->sheets, i / PDS_PAGE_SHEETS)->sheets[i % PDS_PAGE_SHEETS];
        pds_mark *mark = sheet->items;
        for (uint32_t left = sheet->count; left--; mark++) {
            const pds_waypoint *visits = mark->booking->visits;
            mark->start = mark->first ? visits[mark->first - 1].leave : 0;
            mark->end = mark->last < mark->booking->count ? visits[mark->last].arrive : PDS_NEVER;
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

/* ---- Looking ---- */

static uint32_t add_spans(pds_marks *marks, pds_view view, uint32_t area, uint32_t role, uint32_t count)
{
    uint32_t mark_count;
    pds_fetch_neighbours(&marks->sheets, area);
    const pds_mark *mark = pds_marks_on(&marks->sheets, area, &mark_count);
    for (; mark_count--; mark++) {
        if (!pds_mark_counts(mark, view.slot))
            continue;
        pds_span span = {mark->start + (role == PDS_START_PLACE && mark->is_entered),
                         mark->end - (role == PDS_END_PLACE && mark->is_followed), mark};
        if (mark->first <= mark->booking->decided)
            span.start = 0;
        if (!view.sees_all && mark->end > mark->booking->firm_until) {
            if (mark->first > mark->booking->decided && mark->start >= mark->booking->firm_until)
                continue;
            span.end = mark->booking->firm_until;
        }
        uint32_t hole = count++;
        for (; hole && marks->spans[hole - 1].start > span.start; hole--)
            marks->spans[hole] = marks->spans[hole - 1];
        marks->spans[hole] = span;
    }
    return count;
}

uint32_t pds_marks_look(pds_marks *marks, pds_view view, pdstar_node from, pdstar_node to)
{
    pds_areas areas;
    pds_find_occupied(&areas, marks->motion, view.shape, from, to);
    uint32_t count = 0;
    for (uint32_t i = 0; i < areas.count; i++)
        count = add_spans(marks, view, areas.all[i], from == to ? PDS_NONE : i, count);
    return count;
}

const pds_mark *pds_marks_leaver(const pds_marks *marks, pds_view view, pdstar_node node, pds_time time)
{
    uint32_t count;
    for (const pds_mark *mark = pds_marks_on(&marks->sheets, node, &count); count--; mark++) {
        const pds_booking *booking = mark->booking;
        if (pds_mark_counts(mark, view.slot) && mark->last < booking->count &&
            booking->visits[mark->last - 1].leave == time && (view.sees_all || time < booking->firm_until) &&
            pds_node(marks->motion, booking->visits[mark->last - 1].state) == node)
            return mark;
    }
    return NULL;
}

pds_booking *pds_marks_ring(const pds_marks *marks, pds_view view, pdstar_node from, pdstar_node to,
                            pds_time time)
{
    pds_booking *softest = NULL;
    /* While others are being booked again, they can form a ring that this robot is not in. */
    for (uint32_t left = marks->sheets.pages.count * PDS_PAGE_SHEETS; to != from; left--) {
        const pds_mark *leaver = left ? pds_marks_leaver(marks, view, to, time) : NULL;
        if (!leaver)
            return NULL;
        if (!softest || leaver->booking->firm_until < softest->firm_until)
            softest = leaver->booking;
        to = pds_node(marks->motion, leaver->booking->visits[leaver->last].state);
    }
    return softest;
}

bool pds_marks_cover(const pds_marks *marks, const pds_booking *booking, uint32_t shape, pdstar_node node)
{
    pds_areas areas;
    pds_find_occupied(&areas, marks->motion, shape, node, node);
    for (uint32_t i = 0, count; i < areas.count; i++)
        for (const pds_mark *mark = pds_marks_on(&marks->sheets, areas.all[i], &count); count--; mark++)
            if (mark->booking == booking)
                return true;
    return false;
}
