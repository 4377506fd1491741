/* The cells of a flat grid that a body covers and sweeps. It lies from its node toward +x and +y. */
#ifndef PDS_EXTENT_H
#define PDS_EXTENT_H

#include "world/world.h"

enum {
    PDS_LONGEST_SIDE = 12, /* of a body, in cells */
    PDS_MOST_COVERED = PDS_LONGEST_SIDE * PDS_LONGEST_SIDE,
    PDS_MOST_ENTERED = 3 * PDS_LONGEST_SIDE /* by a knight's move */
};

static inline bool pds_is_large(pds_extent extent)
{
    return extent.x | extent.y;
}

bool pds_extent_is_on_grid(const pdstar_world *world, pds_extent extent, pdstar_node node);

/* These two list cells and return how many. The body is on the grid, at both ends of a move. */
uint32_t pds_covered_cells(const pdstar_world *world, pds_extent extent, pdstar_node node, uint32_t *cells);

/* What a move sweeps that the body did not cover at its start. */
uint32_t pds_entered_cells(const pdstar_world *world, pds_extent extent, pdstar_node from, pdstar_point step,
                           uint32_t *cells);

#endif
