/* Situations that have broken other implementations of D* Lite, and what a repair costs. */
#include "scene.h"

static const pdstar_options plain = {.flags = PDSTAR_NO_GUIDANCE};

static void set_down(scene *stage, pdstar_node node)
{
    pdstar_report found = {.robot = stage->robots[0].id, .kind = PDSTAR_REPORT_FOUND, .node = node};
    EXPECT_OK(scene_report(stage, &found, 1, NULL));
}

static pdstar_cost dijkstra_cost(const scene *stage, pdstar_node goal)
{
    pdstar_cost *costs = floor_costs_to(stage->floor, &(traveller){0}, goal, 0),
                cost = costs[stage->robots[0].node];
    free(costs);
    return cost;
}

static scene *open_floor(uint32_t side, uint32_t connectivity, pdstar_options options)
{
    return scene_on(floor_of_grid((pdstar_grid){.width = side, .height = side, .connectivity = connectivity}),
                    options);
}

TEST(a_robot_that_starts_on_its_goal_walks_back_to_it)
{
    scene *stage = open_floor(8, 4, (pdstar_options){0});
    scene_add(stage, 9, 9);
    scene_step(stage);
    EXPECT_EQUAL(scene_info(stage, 0).state, PDSTAR_ROBOT_ARRIVED);
    set_down(stage, 12);
    EXPECT_EQUAL(scene_run(stage, 10), 3);
    EXPECT_EQUAL(stage->robots[0].node, 9);
    scene_destroy(stage);
}

TEST(a_robot_is_moved_to_where_its_search_never_was)
{
    scene *stage = open_floor(100, 4, (pdstar_options){0});
    scene_add(stage, 3, 0);
    scene_step(stage);
    EXPECT(scene_counters(stage).expansions < 1000);
    set_down(stage, scene_cell(stage, 90, 80));
    EXPECT_EQUAL(scene_route_cost(stage, 0), 170);
    EXPECT_EQUAL(scene_run(stage, 200), 170);
    scene_destroy(stage);
}

TEST(a_goal_is_walled_in_and_opened_again)
{
    scene *stage = scene_of_text("a.....@@\n"
                                 ".......A\n",
                                 (pdstar_options){0});
    scene_step(stage);
    floor_block(stage->floor, scene_cell(stage, 6, 1), true);
    for (int tick = 0; tick < 20; tick++) {
        scene_step(stage);
        EXPECT_EQUAL(scene_info(stage, 0).state, PDSTAR_ROBOT_NO_ROUTE);
        EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_NO_ROUTE, 0), 1);
        EXPECT_EQUAL(stage->move_count, 0);
    }
    floor_block(stage->floor, scene_cell(stage, 6, 1), false);
    EXPECT_EQUAL(scene_run(stage, 20), 7);
    scene_destroy(stage);
}

static void toggle_a_cell(scene *stage)
{
    pdstar_node node = roll(stage->floor->node_count);
    floor_block(stage->floor, node, chance(25));
}

TEST(costs_stay_exact_through_thousands_of_changes)
{
    seed_dice(0);
    scene *stage = open_floor(24, 4, plain);
    pdstar_node goal = scene_cell(stage, 9, 7);
    scene_add(stage, scene_cell(stage, 3, 4), goal);
    for (int change = 0; change < 5000; change++) {
        toggle_a_cell(stage);
        EXPECT_EQUAL(scene_route_cost(stage, 0), dijkstra_cost(stage, goal));
    }
    EXPECT_EQUAL(scene_counters(stage).searches_started, 1);
    scene_destroy(stage);
}

TEST(a_planner_that_has_missed_more_changes_than_are_kept_catches_up)
{
    seed_dice(0);
    scene *stage = open_floor(24, 4, plain);
    scene_add(stage, scene_cell(stage, 3, 4), scene_cell(stage, 20, 20));
    for (int burst = 1; burst <= 10; burst++) {
        EXPECT_EQUAL(scene_route_cost(stage, 0), dijkstra_cost(stage, scene_cell(stage, 20, 20)));
        for (int change = 0; change < 2000 * burst; change++)
            toggle_a_cell(stage);
    }
    scene_destroy(stage);
}

TEST(changes_at_the_corners_of_a_winding_corridor_cause_no_step_back)
{
    scene *stage = scene_of_text("@@@@@@@\n"
                                 "a.....@\n"
                                 "@@@@@.@\n"
                                 "@.....@\n"
                                 "@.@@@@@\n"
                                 "@.....A\n",
                                 (pdstar_options){0});
    const pdstar_node bays[] = {5, 13, 27, 21, 35, 0};
    for (uint32_t left = 18; left > 0; left--) {
        EXPECT_EQUAL(scene_route_cost(stage, 0), left);
        pdstar_node bay = bays[left % COUNT(bays)];
        floor_block(stage->floor, bay, !stage->floor->nodes[bay].blocked);
        scene_step(stage);
    }
    EXPECT_EQUAL(scene_info(stage, 0).state, PDSTAR_ROBOT_ARRIVED);
    scene_destroy(stage);
}

TEST(edges_that_are_cheaper_than_their_length_are_found)
{
    const pdstar_point points[] = {
        {0, 0, 0}, {10, 0, 0}, {INT32_MIN, INT32_MAX, INT32_MIN}, {INT32_MAX, INT32_MIN, 0}};
    const pdstar_edge edges[] = {{0, 1, 10, 0}, {0, 2, 1, 0}, {2, 3, 1, 0}, {3, 1, 1, 0}};
    scene *stage = scene_on(floor_of_roadmap((pdstar_roadmap){
                                .node_count = 4, .points = points, .edges = edges, .edge_count = 4}),
                            plain);
    scene_add(stage, 0, 1);
    EXPECT_EQUAL(scene_route_cost(stage, 0), 3);
    scene_destroy(stage);

    stage = open_floor(5, 8, plain);
    scene_add(stage, 0, 2);
    EXPECT_EQUAL(scene_route_cost(stage, 0), 200);
    const pdstar_node way[] = {0, 5, 10, 11, 12, 7, 2};
    for (uint32_t i = 1; i < COUNT(way); i++)
        floor_apply(stage->floor, &(pdstar_change){PDSTAR_SET_EDGE_COST, way[i - 1], way[i], 1}, 1);
    EXPECT_EQUAL(scene_route_cost(stage, 0), 6);
    scene_destroy(stage);
}

/* Back and forth across a floor that is small enough to be flooded. */
static floor_model *serpentine(uint32_t side)
{
    uint8_t *blocked = zeroed(side, side);
    for (uint32_t y = 1; y < side; y += 2) {
        memset(blocked + (size_t)y * side, 1, side);
        blocked[y * side + (y % 4 == 1 ? side - 1 : 0)] = 0;
    }
    floor_model *floor = floor_of_grid((pdstar_grid){.width = side, .height = side, .blocked = blocked});
    free(blocked);
    return floor;
}

TEST(a_route_may_be_longer_than_sixteen_bits)
{
    for (int i = 0; i < 2; i++) {
        scene *stage =
            scene_on(serpentine(365), (pdstar_options){.search = i ? pdstar_search_astar() : NULL});
        scene_add(stage, 0, stage->floor->node_count - 1);
        EXPECT_EQUAL(scene_route_cost(stage, 0), 183 * 364 + 364);
        scene_step(stage);
        floor_block(stage->floor, scene_cell(stage, 363, 1), false);
        EXPECT_EQUAL(scene_route_cost(stage, 0), 183 * 364 + 364 - 3);
        scene_destroy(stage);
    }
}

TEST(the_largest_costs_add_up_exactly)
{
    scene *stage = scene_of_text("a...................A\n", (pdstar_options){0});
    for (pdstar_node node = 0; node < 20; node++)
        floor_apply(stage->floor,
                    &(pdstar_change){PDSTAR_SET_EDGE_COST, node, node + 1, PDSTAR_MAX_EDGE_COST}, 1);
    EXPECT_EQUAL(scene_route_cost(stage, 0), UINT64_C(20) * PDSTAR_MAX_EDGE_COST);
    EXPECT_EQUAL(scene_run(stage, 30), 20);
    scene_destroy(stage);
}

TEST(a_goal_without_edges_has_no_route_and_holds_nobody_up)
{
    const pdstar_edge edges[] = {{0, 1, 1, 0}, {1, 0, 1, 0}, {1, 2, 1, 0}, {2, 3, 1, 0}};
    scene *stage =
        scene_on(floor_of_roadmap((pdstar_roadmap){.node_count = 5, .edges = edges, .edge_count = 4}),
                 (pdstar_options){0});
    scene_add(stage, 0, 4);
    scene_add(stage, 1, 3);
    scene_step(stage);
    EXPECT_EQUAL(scene_info(stage, 0).state, PDSTAR_ROBOT_NO_ROUTE);
    scene_step(stage);
    EXPECT_EQUAL(scene_info(stage, 1).state, PDSTAR_ROBOT_ARRIVED);
    scene_destroy(stage);
}

/* The states expanded after the first tick, while cells just ahead of the robot close and open. */
static uint64_t expansions_for_detours(uint32_t connectivity, const pdstar_search *search)
{
    seed_dice(0);
    scene *stage =
        open_floor(100, connectivity, (pdstar_options){.flags = PDSTAR_NO_GUIDANCE, .search = search});
    for (pdstar_node node = 1000; node < 9000; node++)
        floor_block(stage->floor, node, chance(20));
    scene_add(stage, 0, 9999);
    scene_step(stage);
    uint64_t first = scene_counters(stage).expansions;
    for (int tick = 0; tick < 20; tick++) {
        pdstar_node nodes[4];
        uint32_t count;
        EXPECT_OK(
            pdstar_planner_get_route(stage->planner, stage->robots[0].id, nodes, 4, &count, NULL, NULL));
        EXPECT(count > 4);
        floor_block(stage->floor, nodes[3], true);
        scene_step(stage);
        floor_block(stage->floor, nodes[3], false);
    }
    uint64_t later = scene_counters(stage).expansions - first;
    scene_destroy(stage);
    return later;
}

TEST(a_repair_is_far_smaller_than_a_new_search)
{
    pdstar_search afresh = *pdstar_search_dstar_lite();
    afresh.update = NULL;
    for (uint32_t connectivity = 4; connectivity <= 8; connectivity += 4) {
        uint64_t repairs = expansions_for_detours(connectivity, NULL);
        uint64_t searches = expansions_for_detours(connectivity, &afresh);
        print_message("%llu expansions in repairs, %llu afresh\n", (unsigned long long)repairs,
                      (unsigned long long)searches);
        EXPECT(repairs && 10 * repairs < searches);
    }
}

TEST(robots_with_one_goal_share_one_search)
{
    for (uint32_t alone = 0; alone < 2; alone++) {
        scene *stage = open_floor(
            9, 4, (pdstar_options){.rules = PDSTAR_RULES_PAPER, .flags = alone ? PDSTAR_NO_SHARING : 0});
        for (pdstar_node node = 0; node < 9; node++)
            scene_add(stage, node, 76);
        EXPECT(scene_run(stage, 60) <= 60);
        EXPECT_EQUAL(scene_counters(stage).searches_started, alone ? 9 : 1);
        scene_destroy(stage);
    }
}

TEST(a_cost_that_changes_under_way_is_followed_at_every_effort)
{
    for (uint32_t i = 0; i < 4; i++) {
        pdstar_options options = {.resolver = i % 2 ? PDSTAR_RESOLVER_TIMETABLE : PDSTAR_RESOLVER_CROWD,
                                  .effort = i / 2 ? PDSTAR_EFFORT_LOW : PDSTAR_EFFORT_NORMAL};
        for (uint32_t falls = 0; falls < 2; falls++) {
            scene *stage = scene_of_text("a..........A\n"
                                         "@@@@@.@.@@@@\n"
                                         "@@@@@...@@@@\n",
                                         options);
            floor_apply(stage->floor, &(pdstar_change){PDSTAR_SET_EDGE_COST, 5, 6, falls ? 1000 : 1}, 1);
            scene_step(stage);
            floor_apply(stage->floor, &(pdstar_change){PDSTAR_SET_EDGE_COST, 5, 6, falls ? 1 : 1000}, 1);
            EXPECT_EQUAL(scene_run(stage, 20), falls ? 10 : 14);
            scene_destroy(stage);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_robot_that_starts_on_its_goal_walks_back_to_it),
        cmocka_unit_test(a_robot_is_moved_to_where_its_search_never_was),
        cmocka_unit_test(a_goal_is_walled_in_and_opened_again),
        cmocka_unit_test(costs_stay_exact_through_thousands_of_changes),
        cmocka_unit_test(a_planner_that_has_missed_more_changes_than_are_kept_catches_up),
        cmocka_unit_test(changes_at_the_corners_of_a_winding_corridor_cause_no_step_back),
        cmocka_unit_test(edges_that_are_cheaper_than_their_length_are_found),
        cmocka_unit_test(a_route_may_be_longer_than_sixteen_bits),
        cmocka_unit_test(the_largest_costs_add_up_exactly),
        cmocka_unit_test(a_goal_without_edges_has_no_route_and_holds_nobody_up),
        cmocka_unit_test(a_repair_is_far_smaller_than_a_new_search),
        cmocka_unit_test(robots_with_one_goal_share_one_search),
        cmocka_unit_test(a_cost_that_changes_under_way_is_followed_at_every_effort),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
