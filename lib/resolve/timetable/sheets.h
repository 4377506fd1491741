/* A list of marks for each area. They lie in pages that are made on demand, so that a few robots on a huge
 * floor cost little, and neighbours are near in memory. */
#ifndef PDS_SHEETS_H
#define PDS_SHEETS_H

#include "resolve/timetable/booking.h"

enum {
    PDS_PAGE_SHEETS = 64,
    PDS_FETCH_AHEAD = 2
};

typedef struct pds_mark {
    pds_time start, end;
    pds_booking *booking;
    uint32_t first : 31;      /* the move with which it starts; 0 if it is there from the start */
    uint32_t is_entered : 1;  /* that move ends on this node, so it may follow another in */
    uint32_t last : 30;       /* the move with which it ends; past the last if it never does */
    uint32_t is_left : 1;     /* that move starts on this node */
    uint32_t is_followed : 1; /* and is so quick that another may follow it in */
} pds_mark;

typedef struct pds_page {
    uint32_t number; /* in the directory */
    uint32_t index;  /* among those in use */
    uint32_t mark_count;
    pds_list sheets[PDS_PAGE_SHEETS]; /* of marks, in no order */
} pds_page;

typedef struct pds_sheets {
    pds_account account;
    pds_page **directory; /* NULL for a page that is not in use */
    pds_list pages;       /* in use */
} pds_sheets;

/* Makes room for so many areas. False if there is no memory. */
bool pds_sheets_fit(pds_sheets *sheets, const pdstar_allocator *allocator, uint32_t area_count);
void pds_sheets_free(pds_sheets *sheets, const pdstar_allocator *allocator);

/* False if there is no memory. */
bool pds_sheets_append(pds_sheets *sheets, uint32_t area, const pds_mark *mark);

/* Removes one of a booking's marks from an area, which must have one. */
void pds_sheets_remove(pds_sheets *sheets, uint32_t area, const pds_booking *booking);

static inline pds_page *pds_page_at(const pds_sheets *sheets, uint32_t index)
{
    return ((pds_page **)sheets->pages.items)[index];
}

/* The marks on an area, of bookings that are active and of others. */
static inline pds_mark *pds_marks_on(const pds_sheets *sheets, uint32_t area, uint32_t *count)
{
    const pds_page *page = sheets->directory[area / PDS_PAGE_SHEETS];
    *count = page ? page->sheets[area % PDS_PAGE_SHEETS].count : 0;
    return page ? page->sheets[area % PDS_PAGE_SHEETS].items : NULL;
}

/* A lane's cuts and pieces are numbered in a row, so whoever reads one area will soon read those near it. */
static PDS_ALWAYS_INLINE void pds_fetch_neighbours(const pds_sheets *sheets, uint32_t area)
{
    const pds_page *page = sheets->directory[area / PDS_PAGE_SHEETS];
    if (!page)
        return;
    for (uint32_t near = area - PDS_FETCH_AHEAD, i = 0; i < 2; i++, near += 2 * PDS_FETCH_AHEAD) {
        const pds_list *sheet = &page->sheets[near % PDS_PAGE_SHEETS];
        for (uint32_t k = 0; k < sheet->count; k += 2)
            PDS_PREFETCH((const pds_mark *)sheet->items + k);
    }
}

/* A number for an area that has marks, below PDS_PAGE_SHEETS for each page in use. */
static inline uint32_t pds_sheet_number(const pds_sheets *sheets, uint32_t area)
{
    return sheets->directory[area / PDS_PAGE_SHEETS]->index * PDS_PAGE_SHEETS + area % PDS_PAGE_SHEETS;
}

#endif
