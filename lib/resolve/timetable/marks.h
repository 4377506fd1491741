/* When each area is barred, and by whom. A booking marks all that its moves bar, so that a search need only
 * read what a move occupies. */
#ifndef PDS_MARKS_H
#define PDS_MARKS_H

#include "motion/areas.h"
#include "resolve/timetable/sheets.h"
#include "world/zones.h"

/* A time in which a robot cannot be somewhere. */
typedef struct pds_span {
    pds_time start, end;
    const pds_mark *mark;
    bool bars_stay; /* for a zone: after the hop, too */
} pds_span;

typedef struct pds_marks {
    const pdstar_allocator *allocator;
    const pds_motion *motion;
    pds_sheets sheets;
    uint32_t longest; /* list of marks that `spans` has room for */
    pds_span *spans;  /* of the last look */
    pds_span *holds;  /* scratch: of one permit */
} pds_marks;

typedef enum {
    PDS_SEES_FIRM,
    PDS_SEES_MOVES,     /* of fallbacks too, but not where they end; nor any of a loose booking */
    PDS_SEES_FALLBACKS, /* and where they end */
    PDS_SEES_ALL
} pds_sight;

/* Who looks, and at what. */
typedef struct pds_view {
    uint32_t slot, shape;
    pds_sight sight;
} pds_view;

void pds_marks_free(pds_marks *marks);

/* False if there is no memory; it must be removed all the same. */
bool pds_marks_add(pds_marks *marks, pds_booking *booking);
/* The same for one that was marked before, and then saved. */
bool pds_marks_restore(pds_marks *marks, pds_booking *booking);
void pds_marks_remove(pds_marks *marks, pds_booking *booking);

/* Gives the marks that are not yet passed the times that their bookings now have. */
void pds_marks_retime(pds_marks *marks);

/* Lists in `spans`, by their starts, the times in which others keep a robot from a move, or from standing on
 * a node. Nobody can go before a step that is decided, so the span of one starts at 0. */
uint32_t pds_marks_look(pds_marks *marks, pds_view view, pds_hop hop);

/* The mark of whoever sets out from a node at just that time, or NULL. */
const pds_mark *pds_marks_leaver(const pds_marks *marks, pds_view view, pdstar_node node, pds_time time);

/* Whether a move would close a ring of robots that follow each other, as a swap does. If so, this is the one
 * of them whose move is firm for the shortest time; else NULL. */
pds_booking *pds_marks_ring(const pds_marks *marks, pds_view view, pdstar_node from, pdstar_node to,
                            pds_time time);

/* Whether a booking, active or not, bars a hop or needs room in its zones, up to that time or later. */
bool pds_marks_cover(const pds_marks *marks, const pds_booking *booking, uint32_t shape, pds_hop hop,
                     pds_time until);

/* Permits come after all other areas, and those of one zone lie on one page. */
static inline uint32_t pds_permit_area(const pds_motion *motion, uint32_t permit)
{
    return (pds_area_count(motion) / PDS_PERMIT_KINDS + 1) * PDS_PERMIT_KINDS + permit;
}

/* Whether it is another robot's, which has yet to get clear. */
static inline bool pds_mark_counts(const pds_mark *mark, uint32_t slot)
{
    return mark->booking->is_active && mark->last > mark->booking->finished && mark->booking->slot != slot;
}

#endif
