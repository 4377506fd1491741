#include "search/workspace.h"

#include "base/heap.h"

#include <string.h>

enum {
    PAGE_BYTES = PDS_BLOCKS_A_PAGE * sizeof(pds_block)
};

static pds_workspace *make_workspace(const pdstar_graph *graph)
{
    pds_account account = {.pool = graph->pool};
    uint32_t across = graph->by_blocks_across.value,
             page_count = across * graph->blocks_down / PDS_BLOCKS_A_PAGE + 1;
    size_t bytes = sizeof(pds_workspace) + page_count * sizeof(void *) +
                   (across + graph->blocks_down) * sizeof(pds_strip);
    pds_workspace *space = pds_take(&account, bytes);
    if (!space)
        return NULL;
    pds_strip *bounds = (pds_strip *)(space->pages + page_count);
    *space = (pds_workspace){.account = account,
                             .bytes = bytes,
                             .costs = {.piece_bytes = (graph->heading_bits ? 4 : 2) * sizeof(pds_plane)},
                             .arcs = {.piece_bytes = sizeof(pds_block_arcs)},
                             .bounds = {bounds, bounds + across},
                             .page_count = page_count};
    memset(&space->walls, 0xff, sizeof space->walls);
    for (uint32_t i = 0; i < page_count; i++)
        space->pages[i] = NULL;
    return space;
}

pds_workspace *pds_workspace_borrow(const pdstar_graph *graph)
{
    pds_lock_take(&graph->spares->lock);
    pds_workspace *space = graph->spares->first;
    if (space)
        graph->spares->first = space->next;
    pds_lock_give(&graph->spares->lock);
    return space ? space : make_workspace(graph);
}

void pds_workspace_return(pds_workspace *space, pds_flood_spares *spares)
{
    pds_lock_take(&spares->lock);
    space->next = spares->first;
    spares->first = space;
    pds_lock_give(&spares->lock);
}

static void free_stash(pds_stash *stash, pds_account *account)
{
    for (uint32_t i = 0; i < stash->pieces.count; i++)
        pds_give(account, ((void **)stash->pieces.items)[i], stash->piece_bytes);
    pds_list_free(&stash->pieces, account, sizeof(void *));
}

void pds_workspace_free(pds_workspace *space)
{
    pds_account account = space->account;
    for (uint32_t i = 0; i < space->page_count; i++)
        pds_give(&account, space->pages[i], PAGE_BYTES);
    free_stash(&space->costs, &account);
    free_stash(&space->arcs, &account);
    pds_list_free(&space->queue, &account, sizeof(pds_heap_entry));
    pds_list_free(&space->listed, &account, sizeof(uint32_t));
    pds_give(&account, space, space->bytes);
}

void pds_flood_spares_free(pds_flood_spares *spares)
{
    while (spares->first) {
        pds_workspace *space = spares->first;
        spares->first = space->next;
        pds_workspace_free(space);
    }
    pds_lock_free(&spares->lock);
}

void *pds_workspace_take(pds_workspace *space, pds_stash *stash)
{
    if (stash->used == stash->pieces.count) {
        if (!pds_list_room(&stash->pieces, &space->account, 1, sizeof(void *)))
            return NULL;
        void *piece = pds_take(&space->account, stash->piece_bytes);
        if (!piece)
            return NULL;
        ((void **)stash->pieces.items)[stash->pieces.count++] = piece;
    }
    return ((void **)stash->pieces.items)[stash->used++];
}

bool pds_workspace_add_page(pds_workspace *space, uint32_t block)
{
    pds_block *page = pds_take(&space->account, PAGE_BYTES);
    for (uint32_t i = 0; page && i < PDS_BLOCKS_A_PAGE; i++)
        page[i] = (pds_block){.waiting = PDS_NO_STATES};
    space->pages[block / PDS_BLOCKS_A_PAGE] = page;
    return page != NULL;
}

/* All in 16 bits, for the sake of vectors. A bound stops growing before it would overflow. */
static void fill_bounds(pds_strip *strips, uint32_t count, uint32_t from, uint16_t unit)
{
    int16_t reach = (int16_t)PDS_MIN(PDS_NO_COST / unit, PDS_MAX_PACKED_SIDE);
    for (uint32_t strip = 0; strip < count; strip++) {
        int16_t ahead = (int16_t)((int32_t)(strip * PDS_BLOCK_SIDE) - (int32_t)from);
        for (uint32_t i = 0; i < PDS_BLOCK_SIDE; i++, ahead++) {
            int16_t steps = (int16_t)PDS_MAX(ahead, (int16_t)-ahead);
            strips[strip].at[i] = (uint16_t)(PDS_MIN(steps, reach) * unit);
        }
    }
}

void pds_workspace_aim(pds_workspace *space, const pdstar_graph *graph, pds_cell cell)
{
    fill_bounds(space->bounds[0], graph->by_blocks_across.value, cell.x, (uint16_t)graph->lanes.least);
    fill_bounds(space->bounds[1], graph->blocks_down, cell.y, (uint16_t)graph->lanes.least);
}
