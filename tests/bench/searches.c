/* What the searches cost: a repair, and a first pass. */
#include "benchmarks.h"
#include "clock.h"

#include <stdlib.h>

/* The first tick is left out, since every search starts afresh in it. */
void bench_repair(request asked)
{
    floor_plan floor = large_floor(asked);
    shift work = {.floor = &floor,
                  .robots = asked.is_quick ? 20 : 1000,
                  .ticks = ticks_for(asked, 15, 100),
                  .changes = 10};
    pdstar_search forgetful = *pdstar_search_dstar_lite();
    forgetful.update = NULL;
    const pdstar_search *searches[] = {pdstar_search_dstar_lite(), &forgetful, pdstar_search_astar()};
    const char *names[] = {"D* Lite", "D* Lite afresh", "A*"};

    printf("%u robots, %u ticks, %u cells closing or opening in each\n", work.robots, work.ticks,
           work.changes);
    printf("%-15s %10s %7s %17s %7s\n", "search", "ms a tick", "ratio", "expansions a tick", "ratio");
    shift_report reports[3];
    double ms[3], expansions[3];
    for (uint32_t i = 0; i < 3; i++) {
        work.options.search = searches[i];
        reports[i] = run_shift(work);
        require_same_plan(&reports[0], &reports[i]);
        ms[i] = (reports[i].all_ticks - reports[i].first_tick) * 1e3 / (work.ticks - 1);
        expansions[i] = (double)(reports[i].expansions - reports[i].first_expansions) / (work.ticks - 1);
        printf("%-15s %10.2f %7.1f %17.0f %7.1f\n", names[i], ms[i], ms[i] / ms[0], expansions[i],
               expansions[i] / expansions[0]);
    }
    floor_free(&floor);
}

/* Asks for a route from a walled-in corner, which takes a search of everything that reaches the goal. */
static double time_searches(const floor_plan *floor, const pdstar_search *search, uint32_t count)
{
    pdstar_world *world = floor_world(floor);
    pdstar_options options = {.size = sizeof options, .flags = PDSTAR_NO_GUIDANCE, .search = search};
    pdstar_planner *planner;
    pdstar_error error;
    pdstar_robot_spec in_corner = {.node = 0};
    pdstar_goal goal = {0};
    require_ok(pdstar_planner_create(world, &options, &planner, &error), &error);
    require_ok(pdstar_planner_add_robots(planner, &in_corner, 1, sizeof in_corner, &goal.robot, &error),
               &error);
    require_ok(pdstar_planner_step(planner, &error), &error);

    double started = cpu_seconds();
    for (uint32_t i = 0, length; i < count; i++) {
        goal.node = floor->cells[i];
        require_ok(pdstar_planner_set_goals(planner, &goal, 1, sizeof goal, &error), &error);
        require_ok(pdstar_planner_get_route(planner, goal.robot, NULL, 0, &length, NULL, &error), &error);
    }
    double seconds = cpu_seconds() - started;

    pdstar_counters counters = {.size = sizeof counters};
    require_ok(pdstar_planner_get_counters(planner, &counters, &error), &error);
    if (counters.expansions < (uint64_t)count * floor->cell_count)
        FAIL(EXIT_BROKEN, "the searches did not cover the floor, so their time says nothing");
    pdstar_planner_destroy(planner);
    pdstar_world_destroy(world);
    return seconds;
}

static double time_floods(const floor_plan *floor, uint32_t count)
{
    size_t node_count = (size_t)floor->width * floor->height;
    uint32_t *distances = allocate(node_count, sizeof *distances);
    pdstar_node *reached = allocate(node_count, sizeof *reached);
    double started = cpu_seconds();
    for (uint32_t i = 0; i < count; i++)
        floor_flood(floor, floor->cells[i], distances, reached);
    double seconds = cpu_seconds() - started;
    free(distances);
    free(reached);
    return seconds;
}

static void compare_with_flood(floor_plan floor, uint32_t count)
{
    if (floor.width < 2 || floor.height < 2)
        FAIL(EXIT_BAD_INPUT, "the floor is too narrow");
    floor.blocked[0] = 0;
    floor.blocked[1] = floor.blocked[floor.width] = 1;
    floor_keep_largest_part(&floor);
    if (floor.cell_count <= count)
        FAIL(EXIT_BAD_INPUT, "the floor is too small for %u goals", count);
    draw_nodes(floor.cells, floor.cell_count, count, &(dice){1});

    const char *names[] = {"plain flood", "D* Lite", "A*"};
    double seconds[3];
    seconds[0] = time_floods(&floor, count);
    seconds[1] = time_searches(&floor, pdstar_search_dstar_lite(), count);
    seconds[2] = time_searches(&floor, pdstar_search_astar(), count);
    printf("%-12s %12s %10s %7s\n", "search", "ms a search", "ns a cell", "ratio");
    for (uint32_t i = 0; i < 3; i++)
        printf("%-12s %12.3f %10.2f %7.2f\n", names[i], seconds[i] * 1e3 / count,
               seconds[i] * 1e9 / count / floor.cell_count, seconds[i] / seconds[0]);
    floor_free(&floor);
}

void bench_search(request asked)
{
    uint32_t count = asked.is_quick ? 5 : 200, side = asked.is_quick ? 32 : 256;
    compare_with_flood(large_floor(asked), count);
    if (asked.map_path)
        return;
    printf("\n20%% obstacles: %u x %u\n", side, side);
    compare_with_flood(floor_scattered(side, side, 20, &(dice){1}), count);
}
