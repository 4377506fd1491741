#include "common.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_ROBOTS = 16,
    MOST_TICKS = 100
};

pdstar_error last_error;

void check(pdstar_status status)
{
    if (status == PDSTAR_OK)
        return;
    fprintf(stderr, "%s: %s\n", pdstar_status_text(status), last_error.message);
    exit(EXIT_FAILURE);
}

pdstar_world *draw_world(const char *const *rows, uint32_t height)
{
    pdstar_grid grid = {.size = sizeof grid, .width = (uint32_t)strlen(rows[0]), .height = height};
    pdstar_world *world;
    check(pdstar_world_create_grid(&grid, &world, &last_error));
    for (pdstar_node node = 0; node < grid.width * height; node++)
        if (rows[node / grid.width][node % grid.width] == '@')
            check(pdstar_world_set_blocked(world, node, 1, &last_error));
    return world;
}

pdstar_robot add_robot(pdstar_planner *planner, pdstar_node start, pdstar_goal goal)
{
    pdstar_robot_spec spec = {.node = start};
    check(pdstar_planner_add_robots(planner, &spec, 1, sizeof spec, &goal.robot, &last_error));
    check(pdstar_planner_set_goals(planner, &goal, 1, sizeof goal, &last_error));
    return goal.robot;
}

static void print_place(const pdstar_world *world, pdstar_node node)
{
    pdstar_node_info info = {.size = sizeof info};
    check(pdstar_world_get_node(world, node, &info, &last_error));
    printf("  (%d,%d,%d)", info.point.x, info.point.y, info.point.z);
}

bool drive_to_goals(pdstar_planner *planner, const pdstar_world *world)
{
    for (int tick = 1; tick <= MOST_TICKS; tick++) {
        pdstar_robot_info robots[MOST_ROBOTS];
        uint32_t count, arrived = 0;
        check(pdstar_planner_step(planner, &last_error));
        check(pdstar_planner_get_robots(planner, robots, MOST_ROBOTS, sizeof *robots, &count, &last_error));
        printf("tick %2d:", tick);
        for (uint32_t i = 0; i < count && i < MOST_ROBOTS; i++) {
            print_place(world, robots[i].node);
            arrived += robots[i].state == PDSTAR_ROBOT_ARRIVED;
        }
        printf("\n");
        if (arrived == count)
            return true;
    }
    return false;
}
