#include "resolve/timetable/sheets.h"

#include "base/memory.h"

enum {
    KEPT_MARKS = 4 /* that an empty sheet keeps room for */
};

bool pds_sheets_fit(pds_sheets *sheets, const pdstar_allocator *allocator, uint32_t area_count)
{
    return pds_reserve(allocator, (void *)&sheets->directory, area_count / PDS_PAGE_SHEETS + 1,
                       sizeof(void *));
}

static bool add_page(pds_sheets *sheets, uint32_t number)
{
    pds_page *page = pds_list_room(&sheets->pages, &sheets->account, 1, sizeof(void *))
                         ? pds_take(&sheets->account, sizeof *page)
                         : NULL;
    if (!page)
        return false;
    *page = (pds_page){.number = number, .index = sheets->pages.count++};
    sheets->directory[number] = ((pds_page **)sheets->pages.items)[page->index] = page;
    return true;
}

static void drop_page(pds_sheets *sheets, pds_page *page)
{
    pds_page *last = pds_page_at(sheets, --sheets->pages.count);
    ((pds_page **)sheets->pages.items)[last->index = page->index] = last;
    sheets->directory[page->number] = NULL;
    for (uint32_t i = 0; i < PDS_PAGE_SHEETS; i++)
        pds_list_free(&page->sheets[i], &sheets->account, sizeof(pds_mark));
    pds_give(&sheets->account, page, sizeof *page);
}

void pds_sheets_free(pds_sheets *sheets, const pdstar_allocator *allocator)
{
    while (sheets->pages.count)
        drop_page(sheets, pds_page_at(sheets, 0));
    pds_list_free(&sheets->pages, &sheets->account, sizeof(void *));
    pds_free(allocator, (void *)sheets->directory);
}

bool pds_sheets_append(pds_sheets *sheets, uint32_t area, const pds_mark *mark)
{
    if (!sheets->directory[area / PDS_PAGE_SHEETS] && !add_page(sheets, area / PDS_PAGE_SHEETS))
        return false;
    pds_page *page = sheets->directory[area / PDS_PAGE_SHEETS];
    pds_list *sheet = &page->sheets[area % PDS_PAGE_SHEETS];
    if (!pds_list_room(sheet, &sheets->account, 1, sizeof *mark))
        return false;
    ((pds_mark *)sheet->items)[sheet->count++] = *mark;
    page->mark_count++;
    return true;
}

void pds_sheets_remove(pds_sheets *sheets, uint32_t area, const pds_booking *booking)
{
    pds_page *page = sheets->directory[area / PDS_PAGE_SHEETS];
    pds_list *sheet = &page->sheets[area % PDS_PAGE_SHEETS];
    pds_mark *all = sheet->items, *mark = all + --sheet->count;
    while (mark->booking != booking)
        mark--;
    *mark = all[sheet->count];
    /* Or in time each sheet would keep the room that its busiest tick took. */
    if (!sheet->count && sheet->capacity > KEPT_MARKS)
        pds_list_free(sheet, &sheets->account, sizeof *mark);
    if (!--page->mark_count)
        drop_page(sheets, page);
}
