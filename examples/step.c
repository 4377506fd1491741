/* Makes a floor, adds robots, and prints each tick until all have arrived. */
#include <pdstar/pdstar.h>

#include <stdio.h>
#include <stdlib.h>

enum {
    WIDTH = 7,
    HEIGHT = 3,
    ROBOTS = 2
};

/* A corridor with one side bay. */
static const uint8_t walls[HEIGHT * WIDTH] = {
    1, 1, 1, 0, 1, 1, 1, //
    0, 0, 0, 0, 0, 0, 0, //
    1, 1, 1, 1, 1, 1, 1, //
};

static pdstar_error error;

static void check(pdstar_status status)
{
    if (status != PDSTAR_OK) {
        fprintf(stderr, "%s\n", error.message);
        exit(EXIT_FAILURE);
    }
}

int main(void)
{
    pdstar_grid grid = {.size = sizeof grid, .width = WIDTH, .height = HEIGHT, .blocked = walls};
    pdstar_world *world;
    pdstar_planner *planner;
    check(pdstar_world_create_grid(&grid, &world, &error));
    check(pdstar_planner_create(world, NULL, &planner, &error));

    /* The robots must trade ends. */
    pdstar_node west = pdstar_world_node_at(world, 0, 1, 0), east = pdstar_world_node_at(world, 6, 1, 0);
    pdstar_robot_spec specs[ROBOTS] = {{.node = west}, {.node = east}};
    pdstar_robot robots[ROBOTS];
    check(pdstar_planner_add_robots(planner, specs, ROBOTS, sizeof *specs, robots, &error));
    pdstar_goal goals[ROBOTS] = {{.robot = robots[0], .node = east}, {.robot = robots[1], .node = west}};
    check(pdstar_planner_set_goals(planner, goals, ROBOTS, sizeof *goals, &error));

    uint32_t arrived = 0;
    for (int tick = 1; tick <= 50 && arrived < ROBOTS; tick++) {
        pdstar_robot_info infos[ROBOTS];
        uint32_t count;
        check(pdstar_planner_step(planner, &error));
        check(pdstar_planner_get_robots(planner, infos, ROBOTS, sizeof *infos, &count, &error));
        printf("tick %2d:", tick);
        arrived = 0;
        for (uint32_t i = 0; i < count; i++) {
            printf("  (%u,%u)", infos[i].node % WIDTH, infos[i].node / WIDTH);
            arrived += infos[i].state == PDSTAR_ROBOT_ARRIVED;
        }
        printf("\n");
    }

    pdstar_planner_destroy(planner);
    pdstar_world_destroy(world);
    return arrived == ROBOTS ? EXIT_SUCCESS : EXIT_FAILURE;
}
