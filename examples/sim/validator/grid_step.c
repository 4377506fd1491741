#include "grid_step.h"

#include <stdlib.h>

typedef struct offset {
    int64_t x, y, z;
} offset;

static offset offset_between(const pdstar_world_info *grid, pdstar_node from, pdstar_node to)
{
    uint32_t from_row = from / grid->width, to_row = to / grid->width;
    return (offset){(int64_t)(to % grid->width) - from % grid->width,
                    (int64_t)(to_row % grid->height) - from_row % grid->height,
                    (int64_t)(to_row / grid->height) - from_row / grid->height};
}

static void add_cell(const pdstar_world_info *grid, pdstar_node from, offset by, grid_sweep *sweep)
{
    sweep->cells[sweep->count++] = (pdstar_node)(from + by.x + grid->width * (by.y + grid->height * by.z));
}

bool grid_step(const pdstar_world_info *grid, pdstar_node from, pdstar_node to, grid_sweep *sweep)
{
    offset step = offset_between(grid, from, to);
    int64_t length_squared = step.x * step.x + step.y * step.y + step.z * step.z;
    sweep->count = 0;
    if (length_squared == 1)
        return true;
    if (grid->connectivity == 16 && length_squared == 5) {
        /* Two along and one across: the line passes through both cells of the middle row or column. */
        offset half = {step.x / 2, step.y / 2, 0};
        add_cell(grid, from, half, sweep);
        add_cell(grid, from, (offset){step.x - half.x, step.y - half.y, 0}, sweep);
        return true;
    }
    if (grid->connectivity < 8 || length_squared == 0 || length_squared > 3)
        return false;
    /* A diagonal passes through the corner that all cells of its box share. */
    for (int64_t z = 0; z <= llabs(step.z); z++)
        for (int64_t y = 0; y <= llabs(step.y); y++)
            for (int64_t x = 0; x <= llabs(step.x); x++)
                if (x + y + z > 0 && x + y + z < length_squared)
                    add_cell(grid, from, (offset){x * step.x, y * step.y, z * step.z}, sweep);
    return true;
}
