/* Who goes first, and the freedom index. */
#include "scene.h"

/* Freedom and distance: a has 4 and 3, b has 1 and 2, c has 3 and 7, d has 2 and 1. */
static const char room[] = "d...c...@\n"
                           "D.a..A..@\n"
                           ".......B@\n"
                           ".C.@@@@.@\n"
                           "@@@@@@@b@\n";

/* The robots' letters by rank after one step. */
static void expect_order(scene *stage, const char *wanted)
{
    char order[5] = "????";
    scene_step(stage);
    for (uint32_t i = 0; i < 4; i++)
        order[scene_info(stage, i).rank % 4] = (char)('a' + i);
    assert_string_equal(order, wanted);
    scene_destroy(stage);
}

static scene *room_under(uint32_t rules, uint32_t order)
{
    return scene_of_text(room, (pdstar_options){.rules = rules, .order = order, .flags = PDSTAR_NO_GUIDANCE});
}

TEST(the_freedom_index_counts_the_ways_out)
{
    scene *stage = scene_of_text(room, (pdstar_options){0});
    scene_step(stage);
    const uint32_t freedoms[] = {4, 1, 3, 2};
    for (uint32_t i = 0; i < 4; i++)
        EXPECT_EQUAL(scene_info(stage, i).freedom, freedoms[i]);
    EXPECT_EQUAL(scene_info(stage, 1).rank, 0);
    scene_destroy(stage);
}

TEST(the_freedom_index_follows_the_floor_each_tick)
{
    for (uint32_t directed = 0; directed < 2; directed++) {
        scene *stage = scene_of_text("@@.@@\n"
                                     "a...A\n",
                                     (pdstar_options){.flags = directed ? PDSTAR_DIRECTED_FREEDOM : 0});
        const uint32_t freedoms[2][4] = {{1, 2, 3, 1}, {1, 1, 2, 1}};
        for (uint32_t tick = 0; tick < 4; tick++) {
            floor_block(stage->floor, scene_cell(stage, 2, 1), tick == 3);
            scene_step(stage);
            EXPECT_EQUAL(scene_info(stage, 0).freedom, freedoms[directed][tick]);
        }
        scene_destroy(stage);
    }
}

TEST(the_least_free_goes_first)
{
    expect_order(room_under(PDSTAR_RULES_PAPER, PDSTAR_ORDER_FREEDOM), "bdca");
}

TEST(the_farthest_or_the_first_added_goes_first)
{
    for (uint32_t rules = 0; rules <= PDSTAR_RULES_PAPER; rules++) {
        expect_order(room_under(rules, PDSTAR_ORDER_FARTHEST), "cabd");
        expect_order(room_under(rules, PDSTAR_ORDER_FIXED), "abcd");
    }
}

static int32_t by_table(void *context, const pdstar_robot_info *robot, uint32_t size)
{
    EXPECT_EQUAL(size, sizeof *robot);
    EXPECT(robot->freedom && robot->goal != PDSTAR_NO_NODE);
    return ((const int32_t *)context)[(uint32_t)robot->robot];
}

TEST(the_highest_answer_of_the_callback_goes_first)
{
    int32_t answers[] = {INT32_MIN, -1, INT32_MAX, 0};
    pdstar_options options = {
        .order = PDSTAR_ORDER_CALLBACK, .order_callback = by_table, .order_context = answers};
    expect_order(scene_of_text(room, options), "cdba");
}

TEST(a_random_order_comes_from_the_seed_and_lasts)
{
    uint32_t firsts[2] = {0};
    for (uint32_t seed = 0; seed < 100; seed++) {
        scene *stage = scene_of_text("a....A\n"
                                     "b....B\n",
                                     (pdstar_options){.order = PDSTAR_ORDER_RANDOM, .seed = seed});
        scene_step(stage);
        uint32_t rank = scene_info(stage, 0).rank;
        scene_step(stage);
        EXPECT_EQUAL(scene_info(stage, 0).rank, rank);
        firsts[rank]++;
        scene_destroy(stage);
    }
    assert_in_range(firsts[0], 30, 70);
}

TEST(the_hosts_priority_outranks_every_order)
{
    int32_t answers[] = {0, 1, 2, 3};
    const int32_t priorities[] = {INT32_MAX, INT32_MIN, -1, 1};
    for (uint32_t order = 0; order <= PDSTAR_ORDER_CALLBACK; order++) {
        scene *stage = scene_of_text(
            room, (pdstar_options){.order = order, .order_callback = by_table, .order_context = answers});
        for (uint32_t i = 0; i < 4; i++) {
            EXPECT_OK(pdstar_planner_set_priority(stage->planner, stage->robots[i].id, priorities[i], NULL));
            EXPECT_EQUAL(scene_info(stage, i).priority, priorities[i]);
        }
        expect_order(stage, "adcb");
    }
}

static void cross(pdstar_options options, uint32_t urgent)
{
    scene *stage = scene_of_text("@@@b@@@\n"
                                 "@@@.@@@\n"
                                 "@@@.@@@\n"
                                 "a.....A\n"
                                 "@@@.@@@\n"
                                 "@@@.@@@\n"
                                 "@@@B@@@\n",
                                 options);
    EXPECT_OK(pdstar_planner_set_priority(stage->planner, stage->robots[urgent].id, 1, NULL));
    scene_run(stage, 6);
    EXPECT_THAT(scene_count_events(stage, PDSTAR_EVENT_ARRIVED, urgent),
                "the urgent robot %u is late at effort %u", urgent, options.effort);
    EXPECT(scene_run(stage, 10) <= 10);
    scene_destroy(stage);
}

TEST(an_urgent_robot_is_not_held_up_at_a_crossing)
{
    for (uint32_t urgent = 0; urgent < 2; urgent++) {
        cross((pdstar_options){.rules = PDSTAR_RULES_PAPER}, urgent);
        for (uint32_t seed = 0; seed < 12; seed++)
            cross((pdstar_options){.effort = seed % 3, .seed = seed}, urgent);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_freedom_index_counts_the_ways_out),
        cmocka_unit_test(the_freedom_index_follows_the_floor_each_tick),
        cmocka_unit_test(the_least_free_goes_first),
        cmocka_unit_test(the_farthest_or_the_first_added_goes_first),
        cmocka_unit_test(the_highest_answer_of_the_callback_goes_first),
        cmocka_unit_test(a_random_order_comes_from_the_seed_and_lasts),
        cmocka_unit_test(the_hosts_priority_outranks_every_order),
        cmocka_unit_test(an_urgent_robot_is_not_held_up_at_a_crossing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
