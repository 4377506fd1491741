/* Plans with the search in flood_search.c in place of D* Lite. */
#include "common.h"
#include "flood_search.h"

#include <stdlib.h>

static const char *const rows[] = {
    ".......", //
    ".@@.@@.", //
    ".......", //
};

int main(void)
{
    pdstar_world *world = draw_world(rows, sizeof rows / sizeof *rows);
    pdstar_options options = {.size = sizeof options, .search = &flood_search};
    pdstar_planner *planner;
    check(pdstar_planner_create(world, &options, &planner, &last_error));

    for (int32_t y = 0; y < 3; y++)
        add_robot(planner, pdstar_world_node_at(world, 0, y, 0),
                  (pdstar_goal){.node = pdstar_world_node_at(world, 6, 2 - y, 0)});
    bool arrived = drive_to_goals(planner, world);

    pdstar_planner_destroy(planner);
    pdstar_world_destroy(world);
    return arrived ? EXIT_SUCCESS : EXIT_FAILURE;
}
