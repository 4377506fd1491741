/* A picking station at the end of a dead end. Robots queue for it, dwell there in turn, and go home. */
#include "common.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    HEIGHT = 5,
    ROBOTS = HEIGHT,
    DWELL_TICKS = 3
};

static const char *const rows[HEIGHT] = {
    "@@@.......", //
    "@@@.......", //
    "..........", // the station is this row's first cell
    "@@@.......", //
    "@@@.......", //
};

/* Prints what each robot does, and returns how many are home again. */
static uint32_t print_robots(const pdstar_planner *planner, int tick)
{
    pdstar_robot_info robots[ROBOTS];
    uint32_t count, home = 0;
    check(pdstar_planner_get_robots(planner, robots, ROBOTS, sizeof *robots, &count, &last_error));
    printf("tick %2d:", tick);
    for (uint32_t i = 0; i < count; i++) {
        if (robots[i].queue_place) {
            printf("  queue %u", robots[i].queue_place);
        } else if (robots[i].state == PDSTAR_ROBOT_DWELLING) {
            printf("  picking");
        } else if (robots[i].state == PDSTAR_ROBOT_ARRIVED) {
            printf("  home   ");
            home++;
        } else {
            printf("  driving");
        }
    }
    printf("\n");
    return home;
}

int main(void)
{
    pdstar_world *world = draw_world(rows, HEIGHT);
    pdstar_planner *planner;
    check(pdstar_planner_create(world, NULL, &planner, &last_error));

    pdstar_goal pick = {.node = pdstar_world_node_at(world, 0, 2, 0),
                        .arrival = PDSTAR_ARRIVE_DWELL,
                        .dwell_ticks = DWELL_TICKS};
    for (int32_t y = 0; y < ROBOTS; y++) {
        pdstar_node home = pdstar_world_node_at(world, 9, y, 0);
        pdstar_goal go_home = {.robot = add_robot(planner, home, pick), .node = home};
        check(pdstar_planner_append_goals(planner, &go_home, 1, sizeof go_home, &last_error));
    }

    uint32_t home = 0;
    for (int tick = 1; tick <= 200 && home < ROBOTS; tick++) {
        check(pdstar_planner_step(planner, &last_error));
        home = print_robots(planner, tick);
    }

    pdstar_planner_destroy(planner);
    pdstar_world_destroy(world);
    return home == ROBOTS ? EXIT_SUCCESS : EXIT_FAILURE;
}
