#include "search/excerpt.h"

#include <string.h>

enum {
    BEHIND = 2,
    ROW_BYTES = PDS_TILE_SIDE * sizeof(uint16_t)
};

/* It may lie below 0, and wrap. */
static uint32_t corner_for(uint32_t here, uint32_t goal)
{
    if (goal > here + PDS_TILE_SIDE / 4)
        return here - BEHIND;
    return here > goal + PDS_TILE_SIDE / 4 ? here - (PDS_TILE_SIDE - 1 - BEHIND) : here - PDS_TILE_SIDE / 2;
}

static const uint16_t *tile_at(const pds_route *route, uint32_t column, uint32_t row)
{
    const pds_tiling *tiling = &route->graph->tiling;
    if (column / PDS_TILE_SIDE >= tiling->tiles_per_row || row > INT32_MAX)
        return pds_blank_tile;
    return pds_costs_entry(
        &route->known,
        pds_address_at(tiling->tiles_per_row, column - column % PDS_TILE_SIDE, row - row % PDS_TILE_SIDE));
}

void pds_excerpt_take(pds_excerpt *excerpt, uint16_t (*entries)[PDS_TILE_SIDE], const pds_route *route,
                      pdstar_state state)
{
    const pds_divisor *by_row = &route->graph->tiling.by_row;
    uint32_t row = pds_divide(state, by_row), goal_row = pds_divide(route->key.goal, by_row);
    *excerpt = (pds_excerpt){
        entries, corner_for(state - row * by_row->value, route->key.goal - goal_row * by_row->value),
        corner_for(row, goal_row)};
    const uint16_t *tiles[2][2];
    for (uint32_t i = 0; i < 4; i++)
        tiles[i / 2][i % 2] =
            tile_at(route, excerpt->column + i % 2 * PDS_TILE_SIDE, excerpt->row + i / 2 * PDS_TILE_SIDE);
    uint16_t wide[PDS_TILE_SIDE][2 * PDS_TILE_SIDE];
    for (uint32_t i = 0; i < PDS_TILE_SIDE; i++) {
        size_t down = excerpt->row % PDS_TILE_SIDE + i, offset = down % PDS_TILE_SIDE * PDS_TILE_SIDE;
        memcpy(wide[i], tiles[down / PDS_TILE_SIDE][0] + offset, ROW_BYTES);
        memcpy(wide[i] + PDS_TILE_SIDE, tiles[down / PDS_TILE_SIDE][1] + offset, ROW_BYTES);
    }
    for (uint32_t i = 0; i < PDS_TILE_SIDE; i++)
        memcpy(entries[i], wide[i] + excerpt->column % PDS_TILE_SIDE, ROW_BYTES);
}
