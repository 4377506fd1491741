#include "motion/cells.h"

_Static_assert((int)PDSTAR_MAX_BODY_CELLS <= PDS_LONGEST_SIDE, "the world must have room for any body");
_Static_assert((int)PDS_MOST_CELLS <= PDS_MAX_PLACES, "the cells of a move are its places");

/* Returns the index of a cell, or the count. */
static uint32_t find_cell(const uint32_t *cells, uint32_t count, uint32_t cell)
{
    uint32_t index = 0;
    while (index < count && cells[index] != cell)
        index++;
    return index;
}

uint32_t pds_swept_cells(const pds_motion *motion, pds_sweep sweep, uint32_t *cells)
{
    const pdstar_world *world = motion->world;
    pds_extent extent = pds_extent_of(motion, sweep.shape);
    uint32_t count = pds_covered_cells(world, extent, sweep.from, cells);
    if (sweep.from == sweep.to)
        return count;
    pdstar_point start = pds_world_point(world, sweep.from), end = pds_world_point(world, sweep.to);
    pdstar_point step = {end.x - start.x, end.y - start.y, 0};
    count += pds_entered_cells(world, extent, sweep.from, step, cells + count);
    cells[find_cell(cells, count, sweep.to)] = cells[PDS_START_PLACE];
    cells[PDS_START_PLACE] = sweep.from;
    cells[PDS_END_PLACE] = sweep.to;
    return count;
}

pdstar_node pds_wall_in_way(const pds_motion *motion, pds_sweep wanted, const pds_sweep *held)
{
    uint32_t cells[PDS_MOST_CELLS], count = pds_swept_cells(motion, wanted, cells);
    uint32_t own[PDS_MOST_CELLS], own_count = held ? pds_swept_cells(motion, *held, own) : 0;
    for (uint32_t i = 0; i < count; i++)
        if (motion->world->blocked[cells[i]] && find_cell(own, own_count, cells[i]) == own_count)
            return cells[i];
    return PDSTAR_NO_NODE;
}
