#include "world/extent.h"

bool pds_extent_is_on_grid(const pdstar_world *world, pds_extent extent, pdstar_node node)
{
    pdstar_point at = pds_world_point(world, node);
    return (uint32_t)at.x + extent.x < world->grid.width && (uint32_t)at.y + extent.y < world->grid.height;
}

uint32_t pds_covered_cells(const pdstar_world *world, pds_extent extent, pdstar_node node, uint32_t *cells)
{
    uint32_t count = 0;
    for (uint32_t y = 0; y <= extent.y; y++)
        for (uint32_t x = 0; x <= extent.x; x++)
            cells[count++] = node + y * world->grid.width + x;
    return count;
}

/* Each cell of a body sweeps what a point does. Together that is the box round both ends, except that a
 * knight's move misses the two corners off its line. */
uint32_t pds_entered_cells(const pdstar_world *world, pds_extent extent, pdstar_node from, pdstar_point step,
                           uint32_t *cells)
{
    int32_t left = PDS_MIN(step.x, 0), right = extent.x + PDS_MAX(step.x, 0);
    int32_t top = PDS_MIN(step.y, 0), bottom = extent.y + PDS_MAX(step.y, 0);
    bool is_knight = step.x * step.x + step.y * step.y == 5, rises = step.x * step.y > 0;
    uint32_t count = 0;
    for (int32_t y = top; y <= bottom; y++) {
        int32_t first = left + (is_knight && y == (rises ? bottom : top));
        int32_t last = right - (is_knight && y == (rises ? top : bottom));
        for (int32_t x = first; x <= last; x++) {
            if (x == 0 && y >= 0 && y <= extent.y)
                x = extent.x;
            else
                cells[count++] = from + (uint32_t)(y * (int32_t)world->grid.width + x);
        }
    }
    return count;
}
