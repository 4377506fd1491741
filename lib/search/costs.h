/* A cost for each state, stored narrowly: 16 bits while it fits, in tiles of 16 x 16 states that are made on
 * demand, under a directory that spans only the tiles in use. */
#ifndef PDS_COSTS_H
#define PDS_COSTS_H

#include <pdstar/search.h>

#include "base/numbers.h"
#include "base/pool.h"

enum {
    PDS_TILE_SIDE = 16,
    PDS_TILE_STATES = PDS_TILE_SIDE * PDS_TILE_SIDE,
    PDS_WIDE_MARK = 0xffff /* the cost is in a wide tile */
};

/* States are numbered in rows. An address is a state's number in tile order. */
typedef struct pds_tiling {
    pds_divisor by_row; /* its value is the length of a row */
    uint32_t tiles_per_row;
} pds_tiling;

/* Enough of a table to read its narrow costs. */
typedef struct pds_costs_view {
    uint16_t **tiles; /* cost + 1, or 0 for none; a tile that was never made is a shared blank one */
    uint32_t first_tile, tile_count;
} pds_costs_view;

typedef struct pds_costs {
    pds_costs_view narrow;
    uint64_t **wide; /* NULL until a cost needs it; same span as `narrow` */
} pds_costs;

extern const uint16_t pds_blank_tile[PDS_TILE_STATES];

static inline pds_tiling pds_tiling_of(uint32_t row_length)
{
    return (pds_tiling){pds_divisor_of(row_length), (row_length + PDS_TILE_SIDE - 1) / PDS_TILE_SIDE};
}

static inline uint32_t pds_address_at(uint32_t tiles_per_row, uint32_t column, uint32_t row)
{
    return (row / PDS_TILE_SIDE * tiles_per_row + column / PDS_TILE_SIDE) * PDS_TILE_STATES +
           row % PDS_TILE_SIDE * PDS_TILE_SIDE + column % PDS_TILE_SIDE;
}

static inline uint32_t pds_address_of(const pds_tiling *tiling, pdstar_state state)
{
    uint32_t row = pds_divide(state, &tiling->by_row);
    return pds_address_at(tiling->tiles_per_row, state - row * tiling->by_row.value, row);
}

static inline const uint16_t *pds_costs_entry(const pds_costs_view *view, uint32_t address)
{
    uint32_t tile = address / PDS_TILE_STATES - view->first_tile;
    return (tile < view->tile_count ? view->tiles[tile] : pds_blank_tile) + address % PDS_TILE_STATES;
}

/* PDSTAR_UNREACHABLE for a state that has no cost. */
static inline pdstar_cost pds_costs_get(const pds_costs *costs, uint32_t address)
{
    uint16_t entry = *pds_costs_entry(&costs->narrow, address);
    if (entry == PDS_WIDE_MARK && costs->wide)
        return costs->wide[address / PDS_TILE_STATES - costs->narrow.first_tile][address % PDS_TILE_STATES];
    return (pdstar_cost)entry - 1;
}

/* A state's narrow entry, for writing; NULL if there is no memory. */
uint16_t *pds_costs_make_entry(pds_costs *costs, pds_account *account, uint32_t address);

/* Replaces the narrow entries of the tile that holds an address. */
bool pds_costs_put_tile(pds_costs *costs, pds_account *account, uint32_t address, const void *entries);

bool pds_costs_set(pds_costs *costs, pds_account *account, uint32_t address, pdstar_cost cost);

/* Copies the narrow costs in the nine tiles around a state. */
bool pds_costs_copy_around(pds_costs *to, pds_account *account, const pds_costs_view *from,
                           const pds_tiling *tiling, pdstar_state state);

/* Leaves an empty table. */
void pds_costs_free(pds_costs *costs, pds_account *account);

#endif
