/* Bodies on a grid, with PDSTAR_BODIES. A shape numbers an extent; shape 0 is a single cell. */
#ifndef PDS_CELLS_H
#define PDS_CELLS_H

#include "motion/motion.h"
#include "world/extent.h"

enum {
    PDS_MOST_CELLS = PDS_MOST_COVERED + PDS_MOST_ENTERED /* of one move */
};

/* A body on a move, or standing. */
typedef struct pds_sweep {
    uint32_t shape;
    pdstar_node from, to;
} pds_sweep;

static inline uint32_t pds_shape_of_cells(uint32_t length, uint32_t width)
{
    return (width - 1) * PDSTAR_MAX_BODY_CELLS + length - 1;
}

/* None, unless bodies cover cells. */
static inline pds_extent pds_extent_of(const pds_motion *motion, uint32_t shape)
{
    if (!motion->covers_cells)
        return (pds_extent){0};
    return (pds_extent){(uint8_t)(shape % PDSTAR_MAX_BODY_CELLS), (uint8_t)(shape / PDSTAR_MAX_BODY_CELLS)};
}

/* Each cell once: the end node first, then the start node if that differs. The body must be on the grid. */
uint32_t pds_swept_cells(const pds_motion *motion, pds_sweep sweep, uint32_t *cells);

/* A blocked cell that a body would come onto, or PDSTAR_NO_NODE. One that was closed under what the body has
 * `held` so far, which may be NULL, does not count. */
pdstar_node pds_wall_in_way(const pds_motion *motion, pds_sweep wanted, const pds_sweep *held);

#endif
