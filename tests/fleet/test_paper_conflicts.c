/* Each gap in the paper's Algorithm 4, as doc/paper.md lists them. The scene checks for collisions. */
#include "scene.h"

/* Robots go in the order of adding, so that each test says who loses. */
static const pdstar_options in_order = {.rules = PDSTAR_RULES_PAPER, .order = PDSTAR_ORDER_FIXED};

#define EXPECT_AT(stage, robot, x, y) EXPECT_EQUAL(scene_info(stage, robot).node, scene_cell(stage, x, y))

static uint32_t add(scene *stage, uint32_t x, uint32_t y, uint32_t goal_x, uint32_t goal_y)
{
    return scene_add(stage, scene_cell(stage, x, y), scene_cell(stage, goal_x, goal_y));
}

static void finish(scene *stage, uint32_t forced_waits)
{
    EXPECT(scene_run(stage, 200) <= 200);
    EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_LEFT, ANY_ROBOT), stage->robot_count);
    EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_FORCED_WAIT, ANY_ROBOT), forced_waits);
    EXPECT_EQUAL(scene_counters(stage).forced_waits, forced_waits);
    EXPECT_EQUAL(scene_counters(stage).waits, forced_waits);
    scene_destroy(stage);
}

TEST(a_head_on_swap_is_a_conflict)
{
    scene *stage = scene_of_text("BabA\n"
                                 "....\n",
                                 in_order);
    scene_step(stage);
    EXPECT_AT(stage, 0, 2, 0);
    EXPECT_AT(stage, 1, 2, 1);
    finish(stage, 0);
}

TEST(a_replanned_step_is_checked_again)
{
    for (uint32_t is_taken = 0; is_taken < 2; is_taken++) {
        scene *stage = scene_of_text("..a.\n"
                                     "@.A.\n"
                                     "@.@.\n"
                                     "@...\n",
                                     in_order);
        if (is_taken)
            add(stage, 0, 0, 1, 0);
        uint32_t loser = add(stage, 1, 1, 3, 1);
        scene_step(stage);
        EXPECT_AT(stage, loser, 1, is_taken ? 2 : 0);
        finish(stage, 0);
    }
}

TEST(the_way_back_may_be_taken)
{
    for (uint32_t is_taken = 0; is_taken < 2; is_taken++) {
        scene *stage = scene_of_text("....A.a\n"
                                     "@@@.@@@\n",
                                     in_order);
        if (is_taken)
            add(stage, 0, 0, 2, 0);
        uint32_t loser = add(stage, 2, 0, 4, 0);
        scene_step(stage);
        scene_step(stage);
        EXPECT_AT(stage, loser, is_taken ? 3 : 2, is_taken);
        finish(stage, 0);
    }
}

TEST(there_is_no_way_back_in_the_first_tick)
{
    scene *stage = scene_of_text("..Aa\n", in_order);
    uint32_t loser = add(stage, 1, 0, 2, 0);
    scene_step(stage);
    EXPECT_AT(stage, loser, 0, 0);
    finish(stage, 0);
}

/* The detour leads through the lost node, whose cost is as it was. Only the robot's own cost has changed. */
TEST(the_virtual_obstacle_changes_the_cost_of_the_start)
{
    scene *stage = scene_of_text("@@a@\n"
                                 "@@.@\n"
                                 "b.AB\n"
                                 "@..@\n",
                                 in_order);
    scene_step(stage);
    scene_step(stage);
    EXPECT_AT(stage, 1, 1, 3);
    EXPECT_EQUAL(scene_route_cost(stage, 1), 3);
    finish(stage, 0);
}

TEST(a_shared_goal_takes_one_robot_a_tick)
{
    scene *stage = scene_of_text(".....\n.....\n.....\n.....\n.....\n", in_order);
    static const uint32_t starts[][2] = {{2, 1}, {1, 2}, {3, 2}, {2, 3}, {1, 1}, {3, 3}, {1, 3}};
    for (uint32_t i = 0; i < COUNT(starts); i++)
        add(stage, starts[i][0], starts[i][1], 2, 2);
    for (uint32_t gone = 1; gone <= COUNT(starts); gone++) {
        scene_step(stage);
        EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_LEFT, ANY_ROBOT), gone);
        EXPECT_EQUAL(scene_counters(stage).robots, COUNT(starts) - gone);
    }
    finish(stage, 0);
}

TEST(a_conflict_costs_its_detour_and_not_the_map)
{
    scene *stage = scene_on(floor_of_grid((pdstar_grid){.width = 200, .height = 200}), in_order);
    add(stage, 102, 98, 102, 100);
    uint32_t loser = add(stage, 100, 100, 190, 100);
    scene_step(stage);
    pdstar_counters before = scene_counters(stage);
    scene_step(stage);
    pdstar_counters after = scene_counters(stage);
    EXPECT(scene_info(stage, loser).node % 200 == 101 && scene_info(stage, loser).node / 200 != 100);
    EXPECT_EQUAL(after.searches_started, before.searches_started);
    /* The search itself may have to look a little wider than the straight line that it knew. */
    EXPECT(after.expansions > before.expansions && after.expansions - before.expansions < 400);
    EXPECT_EQUAL(scene_route_cost(stage, loser), 90);
    finish(stage, 0);
}

TEST(a_robot_with_no_safe_move_waits_and_says_so)
{
    scene *stage = scene_of_text("a..\n"
                                 "@A@\n",
                                 in_order);
    uint32_t loser = add(stage, 2, 0, 1, 1);
    scene_step(stage);
    EXPECT_AT(stage, loser, 2, 0);
    const pdstar_event *event = scene_find_event(stage, PDSTAR_EVENT_FORCED_WAIT, loser);
    EXPECT(event && event->node == scene_cell(stage, 2, 0));
    EXPECT_EQUAL(scene_info(stage, loser).state, PDSTAR_ROBOT_WAITING);
    finish(stage, 1);
}

TEST(a_winner_chooses_again_rather_than_stop_another)
{
    scene *stage = scene_of_text(".a..\n"
                                 "@@A@\n",
                                 in_order);
    uint32_t hemmed_in = add(stage, 3, 0, 2, 1);
    scene_step(stage);
    EXPECT_AT(stage, hemmed_in, 2, 0);
    EXPECT_AT(stage, 0, 0, 0);
    finish(stage, 0);
}

TEST(nobody_drives_into_a_robot_that_has_to_wait)
{
    scene *stage = scene_of_text("abcA\n", in_order);
    scene_set_goal(stage, 1, (pdstar_goal){.node = 3});
    scene_set_goal(stage, 2, (pdstar_goal){.node = 3});
    uint32_t idle = scene_add(stage, 3, PDSTAR_NO_NODE);
    scene_step(stage);
    EXPECT_EQUAL(stage->move_count, 0);
    scene_remove(stage, idle);
    EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_FORCED_WAIT, ANY_ROBOT), 3);
    EXPECT_EQUAL(scene_run(stage, 10), 3);
    scene_destroy(stage);
}

static void expect_all_to_leave(const char *rows, uint32_t flags)
{
    for (uint64_t seed = 0; seed < 10; seed++) {
        scene *stage =
            scene_of_text(rows, (pdstar_options){.rules = PDSTAR_RULES_PAPER, .flags = flags, .seed = seed});
        EXPECT(scene_run(stage, 2000) <= 2000);
        EXPECT_EQUAL(scene_counters(stage).robots, 0);
        scene_destroy(stage);
    }
}

/* The robot at the closed end has the least freedom, and wins. One step on it ties, and is pushed back. */
TEST(robots_with_opposite_goals_do_not_push_each_other_for_ever)
{
    expect_all_to_leave("B..@@@@\n"
                        "..a..bA\n"
                        "...@@@@\n",
                        0);
    expect_all_to_leave("......\n"
                        "B.ab.A\n"
                        "......\n",
                        PDSTAR_TURNS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_head_on_swap_is_a_conflict),
        cmocka_unit_test(a_replanned_step_is_checked_again),
        cmocka_unit_test(the_way_back_may_be_taken),
        cmocka_unit_test(there_is_no_way_back_in_the_first_tick),
        cmocka_unit_test(the_virtual_obstacle_changes_the_cost_of_the_start),
        cmocka_unit_test(a_shared_goal_takes_one_robot_a_tick),
        cmocka_unit_test(a_conflict_costs_its_detour_and_not_the_map),
        cmocka_unit_test(a_robot_with_no_safe_move_waits_and_says_so),
        cmocka_unit_test(a_winner_chooses_again_rather_than_stop_another),
        cmocka_unit_test(nobody_drives_into_a_robot_that_has_to_wait),
        cmocka_unit_test(robots_with_opposite_goals_do_not_push_each_other_for_ever),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
