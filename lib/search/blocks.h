/* Blocks of 16 x 16 cells, whose costs are relaxed a line of 16 at a time. */
#ifndef PDS_BLOCKS_H
#define PDS_BLOCKS_H

#include "search/costs.h"

#include <stdlib.h>

enum {
    PDS_BLOCK_SIDE = PDS_TILE_SIDE,
    PDS_BLOCK_WAYS = 4,
    PDS_BLOCK_ALIGNMENT = 64, /* only for speed */
    PDS_NO_COST = 0xffff      /* sums stop here */
};

typedef struct pds_strip {
    uint16_t at[PDS_BLOCK_SIDE];
} pds_strip;

/* A number for each cell of a block, for one way of travel. Its lines lie across that way: they are columns
 * for +x and -x, and rows for +y and -y. */
typedef struct pds_plane {
    pds_strip lines[PDS_BLOCK_SIDE];
} pds_plane;

typedef struct pds_cell {
    uint32_t x, y;
} pds_cell;

static inline uint32_t pds_steps_between(pds_cell a, pds_cell b)
{
    return (uint32_t)(abs((int32_t)a.x - (int32_t)b.x) + abs((int32_t)a.y - (int32_t)b.y));
}

static inline uint16_t *pds_plane_entry(pds_plane *plane, uint32_t way, pds_cell cell)
{
    uint32_t x = cell.x % PDS_BLOCK_SIDE, y = cell.y % PDS_BLOCK_SIDE;
    return way % 2 ? &plane->lines[y].at[x] : &plane->lines[x].at[y];
}

/* What it costs to leave each cell by each way. */
typedef struct pds_block_arcs {
    pds_plane ways[PDS_BLOCK_WAYS];
} pds_block_arcs;

/* A block's costs to the goal are a plane for each heading. Without headings there is one for each axis, and
 * the two hold the same costs. */
static inline uint32_t pds_plane_for(uint32_t way, bool turns)
{
    return turns ? way : way % 2;
}

/* The least key and the least cost of some states; PDS_NO_COST if there are none. A state's key is its cost
 * plus a lower bound on the way to it from the state that is asked for: a part for x and a part for y. */
typedef struct pds_least {
    uint16_t key, cost;
} pds_least;

#define PDS_NO_STATES ((pds_least){PDS_NO_COST, PDS_NO_COST})

typedef struct pds_block_visit {
    pds_plane *costs;
    const pds_block_arcs *arcs;
    const pds_plane *next_costs[PDS_BLOCK_WAYS]; /* of the neighbour that each way leads to */
    const pds_block_arcs *next_arcs[PDS_BLOCK_WAYS];
    const pds_strip *bounds[2];           /* the parts for x and y */
    uint16_t next_bounds[PDS_BLOCK_WAYS]; /* the neighbour's part for its nearest line */
    uint16_t turn;                        /* 0 without headings */
    uint8_t axes;                         /* a bit for each axis along which a neighbour has lower costs */
    bool is_new;                          /* the planes have not been relaxed against each other */
    pds_least gains[PDS_BLOCK_WAYS];      /* out: of each neighbour's states that can now be lowered */
} pds_block_visit;

/* One tile's costs, on their way into a search's table. */
typedef struct pds_sifting {
    const pds_plane *costs; /* in the order of a tile */
    const pds_plane *old;   /* the tile as it is */
    pds_strip column_bounds;
    const pds_strip *row_bounds;
    uint16_t limit;     /* costs with keys up to this are exact */
    pds_least withheld; /* out */
} pds_sifting;

/* Every set gives the same numbers. */
typedef struct pds_block_kernels {
    /* Lowers a block's costs as far as its neighbours' allow. */
    void (*relax)(pds_block_visit *visit);
    /* Makes planes from one tile, or with headings from four. */
    void (*load)(pds_plane *costs, const pds_plane *const *tiles, bool turns);
    /* Puts the planes of four headings into the order of four tiles. */
    void (*interleave)(pds_plane *tiles, const pds_plane *costs);
    /* Writes the tile with its exact costs added, and returns how many those are. */
    uint32_t (*sift)(pds_sifting *sifting, pds_plane *tile);
} pds_block_kernels;

pds_block_kernels pds_plain_kernels(void);

/* The fastest that this processor can run. Asking it is slow. */
pds_block_kernels pds_best_kernels(void);

#endif
