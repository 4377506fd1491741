#include "resolve/timetable/marks.h"

#include "base/memory.h"

/* In a list of places, a move's end comes first and its start second. */
enum {
    END,
    START
};

/* ---- Sheets ---- */

bool pds_marks_fit(pds_marks *marks)
{
    uint32_t area_count = PDS_MAX(pds_area_count(marks->motion), 1);
    if (area_count == marks->area_count)
        return true;
    pds_map by_area = {0};
    if (!pds_map_reserve(&by_area, marks->allocator, area_count, PDS_MAX(marks->sheet_room, 1)))
        return false;
    for (uint32_t i = 0; i < marks->sheet_count; i++)
        if (marks->sheets[i].marks.count)
            pds_map_set(&by_area, marks->sheets[i].area, i);
    pds_map_free(&marks->by_area, marks->allocator);
    marks->by_area = by_area;
    marks->area_count = area_count;
    return true;
}

void pds_marks_free(pds_marks *marks)
{
    for (uint32_t i = 0; i < marks->sheet_count; i++)
        pds_list_free(&marks->sheets[i].marks, &marks->account, sizeof(pds_mark));
    pds_map_free(&marks->by_area, marks->allocator);
    PDS_FREE_ALL(marks->allocator, marks->sheets, marks->spans);
}

/* Makes sure that there is an unused sheet. */
static bool reserve_sheet(pds_marks *marks)
{
    if (marks->first_unused != PDS_NONE)
        return true;
    if (marks->sheet_count == marks->sheet_room) {
        uint32_t room = 2 * marks->sheet_room + 64;
        if (!PDS_RESERVE(marks->allocator, marks->sheets, room) ||
            !pds_map_reserve(&marks->by_area, marks->allocator, marks->area_count, room))
            return false;
        marks->sheet_room = room;
    }
    marks->first_unused = marks->sheet_count++;
    marks->sheets[marks->first_unused].area = PDS_NONE;
    return true;
}

static bool append(pds_marks *marks, uint32_t area, uint32_t index, const pds_mark *mark)
{
    if (index == PDS_NONE && !reserve_sheet(marks))
        return false;
    pds_sheet *sheet = &marks->sheets[index == PDS_NONE ? marks->first_unused : index];
    pds_list *own = &mark->booking->sheets;
    if (sheet->marks.count == marks->longest) {
        uint32_t longest = 2 * marks->longest + 8;
        if (!PDS_RESERVE(marks->allocator, marks->spans, (uint64_t)longest * pds_most_areas(marks->motion)))
            return false;
        marks->longest = longest;
    }
    if (!pds_list_room(&sheet->marks, &marks->account, 1, sizeof *mark) ||
        !pds_list_room(own, &marks->account, 1, sizeof index))
        return false;
    if (index == PDS_NONE) {
        index = marks->first_unused;
        marks->first_unused = sheet->area;
        sheet->area = area;
        pds_map_set(&marks->by_area, area, index);
    }
    ((pds_mark *)sheet->marks.items)[sheet->marks.count++] = *mark;
    ((uint32_t *)own->items)[own->count++] = index;
    return true;
}

/* ---- Marking ---- */

/* A booking is marked in the order of its time, so the mark that a new one extends is its sheet's last. */
static bool mark_areas(pds_marks *marks, pds_mark mark, pdstar_node from, pdstar_node to, bool is_fast)
{
    bool follows = marks->motion->allows_following && from != to;
    pds_areas areas;
    pds_find_barred(&areas, marks->motion, mark.booking->shape, from, to);
    for (uint32_t i = 0; i < areas.count; i++) {
        mark.is_entered = follows && i == END;
        mark.is_left = follows && i == START && is_fast;
        uint32_t sheet = pds_map_get(&marks->by_area, areas.all[i]);
        const pds_list *list = sheet == PDS_NONE ? NULL : &marks->sheets[sheet].marks;
        pds_mark *latest = list ? (pds_mark *)list->items + list->count - 1 : NULL;
        if (latest && latest->booking == mark.booking && latest->end >= mark.start) {
            latest->end = mark.end;
            latest->last = mark.last;
            latest->is_left = mark.is_left;
        } else if (!append(marks, areas.all[i], sheet, &mark)) {
            return false;
        }
    }
    return true;
}

/* A move bars all that standing on either of its ends does, so a visit without a wait needs no marks. */
bool pds_marks_add(pds_marks *marks, pds_booking *booking)
{
    for (uint32_t i = 0; i < booking->count; i++) {
        const pds_visit *visit = &booking->visits[i];
        pdstar_node node = pds_node(marks->motion, visit->state);
        pds_mark mark = {i ? visit->arrive : 0, visit->leave, booking, i & INT32_MAX, 0, (i + 1) & INT32_MAX, 0};
        if ((!i || visit->leave > visit->arrive) && !mark_areas(marks, mark, node, node, false))
            return false;
        if (i + 1 == booking->count)
            break;
        mark = (pds_mark){visit->leave, visit[1].arrive, booking, mark.last, 0, mark.last, 0};
        bool is_fast = visit[1].ticks == 1 && mark.end - mark.start == 1;
        if (!mark_areas(marks, mark, node, pds_node(marks->motion, visit[1].state), is_fast))
            return false;
    }
    return true;
}

void pds_marks_remove(pds_marks *marks, pds_booking *booking)
{
    for (uint32_t i = 0; i < booking->sheets.count; i++) {
        uint32_t index = ((const uint32_t *)booking->sheets.items)[i];
        pds_sheet *sheet = &marks->sheets[index];
        pds_mark *all = sheet->marks.items, *mark = all + --sheet->marks.count;
        while (mark->booking != booking)
            mark--;
        *mark = all[sheet->marks.count];
        if (sheet->marks.count)
            continue;
        pds_map_set(&marks->by_area, sheet->area, PDS_NONE);
        sheet->area = marks->first_unused;
        marks->first_unused = index;
    }
    pds_list_free(&booking->sheets, &marks->account, sizeof(uint32_t));
}

/* ---- Looking ---- */

static uint32_t add_spans(pds_marks *marks, pds_view view, uint32_t area, uint32_t role, uint32_t count)
{
    uint32_t mark_count;
    const pds_mark *mark = pds_marks_on(marks, area, &mark_count);
    for (; mark_count--; mark++) {
        if (!pds_mark_counts(mark, view.slot))
            continue;
        pds_span span = {mark->start + (role == START && mark->is_entered),
                         mark->end - (role == END && mark->is_left), mark};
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

/* Of a follower's move that takes longer than a tick, only the start has to wait. */
const pds_mark *pds_marks_leaver(const pds_marks *marks, pds_view view, pdstar_node node, pds_time time)
{
    uint32_t count;
    for (const pds_mark *mark = pds_marks_on(marks, node, &count); count--; mark++) {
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
    for (uint32_t left = marks->sheet_count; to != from; left--) {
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
        for (const pds_mark *mark = pds_marks_on(marks, areas.all[i], &count); count--; mark++)
            if (mark->booking == booking)
                return true;
    return false;
}
