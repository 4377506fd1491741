/* A copy of a route's costs around one robot. A large fleet's searches are spread over so much memory that
 * each look at one costs two misses of the address cache; excerpts lie side by side, and last for many ticks.
 */
#ifndef PDS_EXCERPT_H
#define PDS_EXCERPT_H

#include "search/routes.h"

typedef struct pds_excerpt {
    uint16_t (*entries)[PDS_TILE_SIDE]; /* by row and column, as in a tile; NULL for no excerpt */
    uint32_t column, row;               /* of its corner */
} pds_excerpt;

/* NULL unless the state lies at least `margin` inside. */
static inline const uint16_t *pds_excerpt_entry(const pds_excerpt *excerpt, const pds_tiling *tiling,
                                                pdstar_state state, uint32_t margin)
{
    if (!excerpt->entries)
        return NULL;
    uint32_t row = pds_divide(state, &tiling->by_row), column = state - row * tiling->by_row.value;
    row -= excerpt->row;
    column -= excerpt->column;
    bool is_inside = PDS_MAX(row - margin, column - margin) < PDS_TILE_SIDE - 2 * margin;
    return is_inside ? &excerpt->entries[row][column] : NULL;
}

/* The same as pds_routes_cost. */
static inline pdstar_cost pds_excerpt_cost(const pds_excerpt *excerpt, pds_routes *routes, pds_route *route,
                                           pdstar_state state)
{
    const uint16_t *entry = pds_excerpt_entry(excerpt, &routes->tiling, state, 0);
    return entry && *entry - 1U < PDS_WIDE_MARK - 1 ? *entry - 1U : pds_routes_cost(routes, route, state);
}

/* Copies the costs around a cell of a grid without headings, mostly those toward the goal, to `entries`. */
void pds_excerpt_take(pds_excerpt *excerpt, uint16_t (*entries)[PDS_TILE_SIDE], const pds_route *route,
                      pdstar_state state);

#endif
