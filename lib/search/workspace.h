/* Where a flood keeps its blocks while it runs. A planner has as many as it has ever run floods at once. */
#ifndef PDS_WORKSPACE_H
#define PDS_WORKSPACE_H

#include "search/graph.h"

enum {
    PDS_BLOCKS_A_PAGE = 64
};

typedef struct pds_block {
    pds_plane *costs; /* NULL until they are needed */
    const pds_block_arcs *arcs;
    pds_least waiting; /* of the states that a visit would lower */
    uint8_t axes;      /* along which it would */
    bool is_listed, is_visited;
    bool is_new; /* it has costs that have not been relaxed */
} pds_block;

/* Pieces of memory of one size, which every run uses again from the first. */
typedef struct pds_stash {
    pds_list pieces;
    size_t piece_bytes;
    uint32_t used;
} pds_stash;

typedef struct pds_workspace {
    struct pds_workspace *next;
    pds_account account;
    size_t bytes;
    pds_list queue;  /* of blocks; an entry is stale once the block's key differs */
    pds_list listed; /* the numbers of the blocks that this run has touched */
    pds_stash costs, arcs;
    pds_strip *bounds[2]; /* for each column of blocks, and for each row */
    pds_block_arcs walls; /* the arcs and the costs beyond the edge of the floor */
    uint32_t page_count;
    pds_block *pages[]; /* made on demand, so that a huge floor costs little */
} pds_workspace;

/* What a planner's floods share. */
typedef struct pds_flood_spares {
    pds_lock lock;
    pds_workspace *first;
    pds_block_kernels kernels; /* chosen when the first graph with blocks is made */
} pds_flood_spares;

/* NULL if there is no memory. */
pds_workspace *pds_workspace_borrow(const pdstar_graph *graph);

/* Its blocks must be as they were found. */
void pds_workspace_return(pds_workspace *space, pds_flood_spares *spares);

void pds_workspace_free(pds_workspace *space);
void pds_flood_spares_free(pds_flood_spares *spares);

/* NULL if there is no memory. */
void *pds_workspace_take(pds_workspace *space, pds_stash *stash);

/* Makes the page of a block. False if there is no memory. */
bool pds_workspace_add_page(pds_workspace *space, uint32_t block);

/* A block whose page has been made. */
static inline pds_block *pds_workspace_block(const pds_workspace *space, uint32_t block)
{
    return &space->pages[block / PDS_BLOCKS_A_PAGE][block % PDS_BLOCKS_A_PAGE];
}

/* Works out the lower bounds from a cell. */
void pds_workspace_aim(pds_workspace *space, const pdstar_graph *graph, pds_cell cell);

#endif
