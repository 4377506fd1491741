/* Reading the marks. */
#include "resolve/timetable/marks.h"

static PDS_ALWAYS_INLINE pds_time seen_until(pds_view view, const pds_booking *booking)
{
    if (view.sight == PDS_SEES_ALL)
        return PDS_NEVER;
    if (view.sight == PDS_SEES_FIRM || booking->grip != PDS_FIRM)
        return booking->firm_until;
    return view.sight == PDS_SEES_MOVES ? PDS_MAX(booking->firm_until, pds_last_visit(booking)->arrive)
                                        : PDS_NEVER;
}

static PDS_ALWAYS_INLINE uint32_t insert(pds_span *spans, uint32_t count, pds_span span)
{
    uint32_t hole = count;
    for (; hole && spans[hole - 1].start > span.start; hole--)
        spans[hole] = spans[hole - 1];
    spans[hole] = span;
    return count + 1;
}

static uint32_t add_spans(const pds_marks *marks, pds_view view, uint32_t area, uint32_t role,
                          pds_span *spans, uint32_t count)
{
    uint32_t mark_count;
    pds_fetch_neighbours(&marks->sheets, area);
    const pds_mark *mark = pds_marks_on(&marks->sheets, area, &mark_count);
    for (; mark_count--; mark++) {
        if (!pds_mark_counts(mark, view.slot))
            continue;
        pds_span span = {mark->start + (role == PDS_START_PLACE && mark->is_entered),
                         mark->end - (role == PDS_END_PLACE && mark->is_followed), mark, false};
        if (mark->first <= mark->booking->decided)
            span.start = 0;
        pds_time until = seen_until(view, mark->booking);
        if (mark->end > until) {
            if (mark->first > mark->booking->decided && mark->start >= until)
                continue;
            span.end = until;
        }
        count = insert(spans, count, span);
    }
    return count;
}

/* ---- Zones ---- */

/* Whether one robot is sooner asked to make way than another. */
static bool is_softer(const pds_mark *one, const pds_mark *other)
{
    const pds_booking *mine = one->booking, *theirs = other->booking;
    if ((one->last > mine->decided) != (other->last > theirs->decided))
        return one->last > mine->decided;
    return mine->firm_until != theirs->firm_until ? mine->firm_until < theirs->firm_until
                                                  : mine->slot < theirs->slot;
}

/* Keeps the holds that end last, at most `limit` and one for each robot, by falling ends. */
static uint32_t keep_longest(pds_span *longest, uint32_t count, uint32_t limit, pds_span hold)
{
    uint32_t hole = 0;
    while (hole < count && longest[hole].mark->booking != hold.mark->booking)
        hole++;
    if (hole < count && longest[hole].end >= hold.end)
        return count;
    count += hole == count;
    for (; hole && longest[hole - 1].end < hold.end; hole--)
        longest[hole] = longest[hole - 1];
    longest[hole] = hold;
    return PDS_MIN(count, limit);
}

/* Adds the times in which a permit is refused. The holds that have been read make room for the longest. */
static uint32_t add_refusals(pds_marks *marks, pds_view view, uint32_t permit, bool bars_stay, uint32_t count)
{
    pds_span *holds = marks->holds;
    uint32_t area = pds_permit_area(marks->motion, pds_rival_permit(permit));
    uint32_t hold_count = add_spans(marks, view, area, PDS_NONE, holds, 0);
    uint32_t limit = pds_permit_limit(marks->motion->world, permit), kept = 0;
    for (uint32_t i = 0; i < hold_count; i++) {
        pds_span span = holds[i];
        kept = keep_longest(holds, kept, limit, span);
        if (kept < limit || holds[kept - 1].end <= span.start)
            continue;
        span = (pds_span){span.start, holds[kept - 1].end, holds[0].mark, bars_stay};
        for (uint32_t k = 1; k < kept; k++)
            span.mark = is_softer(holds[k].mark, span.mark) ? holds[k].mark : span.mark;
        count = insert(marks->spans, count, span);
    }
    return count;
}

/* ---- Looks ---- */

uint32_t pds_marks_look(pds_marks *marks, pds_view view, pds_hop hop)
{
    pds_areas areas;
    pds_find_occupied(&areas, marks->motion, view.shape, hop.from, hop.to);
    uint32_t count = 0;
    for (uint32_t i = 0; i < areas.count; i++)
        count = add_spans(marks, view, areas.all[i], hop.from == hop.to ? PDS_NONE : i, marks->spans, count);
    pds_permits permits;
    pds_find_permits(&permits, marks->motion->world, hop.came_from, hop.from, hop.to);
    for (uint32_t i = 0; i < permits.count; i++)
        count = add_refusals(marks, view, permits.all[i], i < permits.kept, count);
    return count;
}

const pds_mark *pds_marks_leaver(const pds_marks *marks, pds_view view, pdstar_node node, pds_time time)
{
    uint32_t count;
    for (const pds_mark *mark = pds_marks_on(&marks->sheets, node, &count); count--; mark++) {
        const pds_booking *booking = mark->booking;
        if (pds_mark_counts(mark, view.slot) && mark->last < booking->count &&
            booking->visits[mark->last - 1].leave == time && time < seen_until(view, booking) &&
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

static bool has_marked(const pds_marks *marks, const pds_booking *booking, uint32_t area, pds_time until)
{
    uint32_t count;
    for (const pds_mark *mark = pds_marks_on(&marks->sheets, area, &count); count--; mark++)
        if (mark->booking == booking && mark->last > booking->finished && mark->end >= until)
            return true;
    return false;
}

bool pds_marks_cover(const pds_marks *marks, const pds_booking *booking, uint32_t shape, pds_hop hop,
                     pds_time until)
{
    pds_areas areas;
    pds_find_occupied(&areas, marks->motion, shape, hop.from, hop.to);
    for (uint32_t i = 0; i < areas.count; i++)
        if (has_marked(marks, booking, areas.all[i], until))
            return true;
    pds_permits permits;
    pds_find_permits(&permits, marks->motion->world, hop.came_from, hop.from, hop.to);
    for (uint32_t i = 0; i < permits.count; i++)
        if (has_marked(marks, booking, pds_permit_area(marks->motion, pds_rival_permit(permits.all[i])),
                       until))
            return true;
    return false;
}
