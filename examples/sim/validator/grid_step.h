/* Which steps a grid has, and which cells they pass over. */
#ifndef SIM_GRID_STEP_H
#define SIM_GRID_STEP_H

#include <pdstar/world.h>

#include <stdbool.h>

typedef struct grid_sweep {
    uint32_t count;
    pdstar_node cells[6]; /* without the step's two ends */
} grid_sweep;

/* Whether one step leads from a cell to another, walls aside. */
bool grid_step(const pdstar_world_info *grid, pdstar_node from, pdstar_node to, grid_sweep *sweep);

#endif
