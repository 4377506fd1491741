/* A 3D grid: two storeys and one shaft between them, which robots going up and down have to share. */
#include "common.h"

#include <stdlib.h>
#include <string.h>

enum {
    SIDE = 5,
    LAYERS = 3
};

int main(void)
{
    uint8_t blocked[LAYERS][SIDE][SIDE] = {0};
    memset(blocked[1], 1, sizeof blocked[1]); /* the ceiling */
    blocked[1][2][2] = 0;                     /* the shaft */

    /* A connectivity of 26 would add slanted steps. */
    pdstar_grid grid = {
        .size = sizeof grid,
        .width = SIDE,
        .height = SIDE,
        .depth = LAYERS,
        .connectivity = 6,
        .blocked = (const uint8_t *)blocked,
    };
    pdstar_world *world;
    pdstar_planner *planner;
    check(pdstar_world_create_grid(&grid, &world, &last_error));
    check(pdstar_planner_create(world, NULL, &planner, &last_error));

    for (int32_t x = 0; x < SIDE; x += SIDE - 1) {
        pdstar_node below = pdstar_world_node_at(world, x, 0, 0);
        pdstar_node above = pdstar_world_node_at(world, x, SIDE - 1, 2);
        add_robot(planner, below, (pdstar_goal){.node = above});
        add_robot(planner, above, (pdstar_goal){.node = below});
    }
    bool arrived = drive_to_goals(planner, world);

    pdstar_planner_destroy(planner);
    pdstar_world_destroy(world);
    return arrived ? EXIT_SUCCESS : EXIT_FAILURE;
}
