/* Where a flood keeps its blocks while it runs. A planner has as many as it has ever run floods at once. */
#ifndef PDS_WORKSPACE_H
#define PDS_WORKSPACE_H

#include "search/graph.h"

typedef struct pds_block {
    pds_plane *costs;  /* NULL until they are needed */
    pds_least waiting; /* of the states that a visit would lower */
    uint8_t axes;      /* along which it would */
    bool is_listed, is_visited;
    bool is_new; /* it has costs that have not been relaxed */
} pds_block;

typedef struct pds_workspace {
    struct pds_workspace *next;
    pds_account account;
    size_t bytes, plane_bytes; /* of itself, and of one block's costs */
    pds_list queue;            /* of blocks; an entry is stale once the block's key differs */
    pds_list listed;           /* the numbers of the blocks that this run has touched */
    pds_list planes;           /* of pds_plane *, kept from run to run */
    uint32_t planes_used;
    pds_strip *bounds[2]; /* for each column of blocks, and for each row */
    pds_block_arcs walls; /* the arcs and the costs beyond the edge of the floor */
    pds_block blocks[];
} pds_workspace;

/* What a planner's floods share. */
typedef struct pds_flood_spares {
    atomic_bool locked;
    pds_workspace *first;
    pds_block_kernels kernels; /* chosen when the first graph is packed */
} pds_flood_spares;

/* NULL if there is no memory. */
pds_workspace *pds_workspace_borrow(const pdstar_graph *graph);

/* Its blocks must be as they were found. */
void pds_workspace_return(pds_workspace *space, pds_flood_spares *spares);

void pds_workspace_free(pds_workspace *space);
void pds_flood_spares_free(pds_flood_spares *spares);

/* Room for one more block's costs; NULL if there is no memory. */
pds_plane *pds_workspace_take_planes(pds_workspace *space);

/* Works out the lower bounds from a cell. */
void pds_workspace_aim(pds_workspace *space, const pdstar_graph *graph, pds_cell cell);

#endif
