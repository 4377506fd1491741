/* When each area is barred, and by whom. A booking marks all that its moves bar, so that a search need only
 * read what a move occupies. */
#ifndef PDS_MARKS_H
#define PDS_MARKS_H

#include "motion/areas.h"
#include "resolve/timetable/booking.h"

typedef struct pds_mark {
    pds_time start, end;
    pds_booking *booking;
    uint32_t first : 31;     /* the move with which it starts; 0 if it is there from the start */
    uint32_t is_entered : 1; /* that move ends on this node, so it may follow another in */
    uint32_t last : 31;      /* the move with which it ends; past the last if it never does */
    uint32_t is_left : 1;    /* that move leaves this node so fast that another may follow */
} pds_mark;

/* The marks on one area, in no order. */
typedef struct pds_sheet {
    pds_list marks;
    uint32_t area; /* while it is unused: the next unused sheet, or PDS_NONE */
} pds_sheet;

/* A time in which a robot cannot be somewhere. */
typedef struct pds_span {
    pds_time start, end;
    const pds_mark *mark;
} pds_span;

typedef struct pds_marks {
    const pdstar_allocator *allocator;
    const pds_motion *motion;
    pds_account account;
    pds_map by_area; /* sheets */
    uint32_t area_count;
    pds_sheet *sheets;
    uint32_t sheet_count, sheet_room, first_unused;
    uint32_t longest; /* list of marks that `spans` has room for */
    pds_span *spans;  /* of the last look */
} pds_marks;

/* Who looks, and at what. */
typedef struct pds_view {
    uint32_t slot, shape;
    bool sees_all; /* or only what is firm */
} pds_view;

/* Call it whenever there may be more areas. False if there is no memory. */
bool pds_marks_fit(pds_marks *marks);

/* Every booking must have been removed. */
void pds_marks_free(pds_marks *marks);

/* False if there is no memory; it must be removed all the same. */
bool pds_marks_add(pds_marks *marks, pds_booking *booking);
void pds_marks_remove(pds_marks *marks, pds_booking *booking);

/* Lists in `spans`, by their starts, the times in which others keep a robot from a move, or from standing on
 * a node. Nobody can go before a step that is decided, so the span of one starts at 0. */
uint32_t pds_marks_look(pds_marks *marks, pds_view view, pdstar_node from, pdstar_node to);

/* The mark of whoever sets out from a node at just that time, or NULL. */
const pds_mark *pds_marks_leaver(const pds_marks *marks, pds_view view, pdstar_node node, pds_time time);

/* Whether a move would close a ring of robots that follow each other, as a swap does. If so, this is the one
 * of them whose move is firm for the shortest time; else NULL. */
pds_booking *pds_marks_ring(const pds_marks *marks, pds_view view, pdstar_node from, pdstar_node to,
                            pds_time time);

/* Whether a booking, active or not, ever bars standing on a node. */
bool pds_marks_cover(const pds_marks *marks, const pds_booking *booking, uint32_t shape, pdstar_node node);

/* The marks on an area, of bookings that are active and of others. */
static inline const pds_mark *pds_marks_on(const pds_marks *marks, uint32_t area, uint32_t *count)
{
    uint32_t sheet = pds_map_get(&marks->by_area, area);
    *count = sheet == PDS_NONE ? 0 : marks->sheets[sheet].marks.count;
    return *count ? marks->sheets[sheet].marks.items : NULL;
}

/* Whether it is another robot's, which has yet to get clear. */
static inline bool pds_mark_counts(const pds_mark *mark, uint32_t slot)
{
    return mark->booking->is_active && mark->last > mark->booking->finished && mark->booking->slot != slot;
}

#endif
