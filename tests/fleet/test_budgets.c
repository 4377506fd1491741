/* Work and memory, counted and never timed. */
#include "judge.h"
#include "ledger.h"
#include "random_floors.h"

static void flood_with_goals(uint32_t seed)
{
    static const uint32_t connectivities[] = {4, 4, 8};
    floor_model *floor =
        floor_of_grid((pdstar_grid){.width = 40, .height = 30, .connectivity = connectivities[seed % 3]});
    pdstar_options options = {.effort = seed / 3 % 3, .flags = seed % 3 == 1 ? PDSTAR_TURNS : 0};
    options.search = seed % 4 == 3 ? pdstar_search_astar() : NULL;
    options.search_budget = 100 + roll(400);
    scene *stage = scene_on(floor, options);
    for (pdstar_node node = 0; node < 20; node++)
        scene_add(stage, 2 * node, floor->node_count - 1 - 2 * node);
    uint64_t expansions = 0, pending_ticks = 0;
    while (scene_run(stage, 1)) {
        EXPECT(scene_counters(stage).expansions - expansions <= options.search_budget);
        expansions = scene_counters(stage).expansions;
        for (uint32_t i = 0; i < stage->robot_count; i++)
            pending_ticks += scene_info(stage, i).state == PDSTAR_ROBOT_ROUTE_PENDING;
        if (stage->ticks % 16 == 0 && stage->ticks < 100)
            floor_block(floor, scene_cell(stage, roll(40), 10 + roll(10)), true);
        EXPECT(stage->ticks < 3000);
    }
    EXPECT(pending_ticks);
    EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_NO_ROUTE, ANY_ROBOT), 0);
    EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_ARRIVED, ANY_ROBOT), 20);
    scene_destroy(stage);
}

TEST(a_search_budget_bounds_each_tick_and_all_still_arrive)
{
    for_each_seed(12, flood_with_goals);
}

TEST(a_route_that_the_host_asks_for_ignores_the_budget)
{
    scene *stage = scene_of_text("a..................A\n", (pdstar_options){.search_budget = 1});
    scene_step(stage);
    EXPECT_EQUAL(scene_info(stage, 0).state, PDSTAR_ROBOT_ROUTE_PENDING);
    EXPECT_EQUAL(stage->move_count, 0);
    EXPECT_EQUAL(scene_route_cost(stage, 0), 19);
    scene_destroy(stage);
}

static void shuttle(scene *stage, uint32_t ticks)
{
    for (uint32_t tick = 0; tick < ticks; tick++) {
        for (uint32_t i = 0; i < stage->robot_count; i++)
            if (scene_info(stage, i).goal_count < 2)
                scene_append_goal(stage, i, (pdstar_goal){.node = 13 * roll(19)});
        scene_step(stage);
        scene_finish_moves(stage);
    }
}

TEST(a_steady_fleet_allocates_nothing)
{
    const pdstar_options settings[] = {{0},
                                       {.effort = PDSTAR_EFFORT_LOW},
                                       {.effort = PDSTAR_EFFORT_HIGH, .effort_budget = 200},
                                       {.flags = PDSTAR_TURNS},
                                       {.flags = PDSTAR_REPORTS | PDSTAR_NO_FOLLOW, .commit_steps = 2}};
    for (uint32_t i = 0; i < COUNT(settings); i++) {
        seed_dice(i);
        ledger memory;
        pdstar_options options = settings[i];
        options.allocator = open_ledger(&memory);
        scene *stage = scene_on(floor_of_grid((pdstar_grid){.width = 16, .height = 16}), options);
        for (pdstar_node node = 0; node < 12; node++)
            scene_add(stage, 20 * node, PDSTAR_NO_NODE);
        shuttle(stage, 4000);
        uint64_t requests = memory.requests, arrivals = scene_counters(stage).arrivals;
        shuttle(stage, 300);
        EXPECT_EQUAL(memory.requests, requests);
        EXPECT(scene_counters(stage).arrivals > arrivals + 100);
        scene_destroy(stage);
    }
}

static void cross_a_corner_of(pdstar_world *world, pdstar_options options)
{
    ledger memory;
    pdstar_planner *planner;
    options.size = sizeof options;
    options.allocator = open_ledger(&memory);
    EXPECT_OK(pdstar_planner_create(world, &options, &planner, NULL));
    for (int32_t i = 0; i < 10; i++) {
        pdstar_robot_spec spec = {.node = pdstar_world_node_at(world, 100 + 380 * i, 3800 - 400 * i, 0)};
        pdstar_goal goal = {.node = pdstar_world_node_at(world, 130 + 380 * i, 3820 - 400 * i, 0)};
        EXPECT_OK(pdstar_planner_add_robots(planner, &spec, 1, sizeof spec, &goal.robot, NULL));
        EXPECT_OK(pdstar_planner_set_goals(planner, &goal, 1, sizeof goal, NULL));
    }
    for (int tick = 0; tick < 60; tick++)
        EXPECT_OK(pdstar_planner_step(planner, NULL));
    pdstar_counters counters = {.size = sizeof counters};
    EXPECT_OK(pdstar_planner_get_counters(planner, &counters, NULL));
    EXPECT_EQUAL(counters.arrivals, 10);
    EXPECT_EQUAL(vetoes_of(planner), 0);
    print_message("%llu bytes, %llu expansions\n", (unsigned long long)memory.peak_bytes,
                  (unsigned long long)counters.expansions);
    /* One bit for each node would be two million bytes. */
    EXPECT(memory.peak_bytes < 2000000 && counters.expansions < 100000);
    pdstar_planner_destroy(planner);
}

TEST(a_few_robots_on_a_huge_floor_cost_only_their_routes)
{
    pdstar_world *world;
    EXPECT_OK(pdstar_world_create_grid(
        &(pdstar_grid){.size = sizeof(pdstar_grid), .width = 4000, .height = 4000}, &world, NULL));
    cross_a_corner_of(world, (pdstar_options){0});
    cross_a_corner_of(world, (pdstar_options){.effort = PDSTAR_EFFORT_LOW});
    cross_a_corner_of(world, (pdstar_options){.rules = PDSTAR_RULES_PAPER});
    cross_a_corner_of(world, (pdstar_options){.flags = PDSTAR_TURNS, .commit_steps = 2});
    pdstar_world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_search_budget_bounds_each_tick_and_all_still_arrive),
        cmocka_unit_test(a_route_that_the_host_asks_for_ignores_the_budget),
        cmocka_unit_test(a_steady_fleet_allocates_nothing),
        cmocka_unit_test(a_few_robots_on_a_huge_floor_cost_only_their_routes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
