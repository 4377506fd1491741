/* Situations that have broken other planners, at every effort. */
#include "scene.h"

static void at_every_effort(void (*run)(pdstar_options options))
{
    for (uint32_t effort = 0; effort <= PDSTAR_EFFORT_HIGH; effort++) {
        seed_dice(effort);
        run((pdstar_options){.effort = effort});
    }
}

#define CASE(name)                                  \
    static void run_##name(pdstar_options options); \
    TEST(name)                                      \
    {                                               \
        at_every_effort(run_##name);                \
    }                                               \
    static void run_##name(pdstar_options options)

static scene *trading_ends(const char *rows, uint32_t y, pdstar_options options)
{
    scene *stage = scene_on(floor_of_text(rows, 4), options);
    pdstar_node left = scene_cell(stage, 0, y), right = scene_cell(stage, stage->floor->width - 1, y);
    scene_add(stage, left, right);
    scene_add(stage, right, left);
    return stage;
}

CASE(two_robots_trade_places_at_a_junction)
{
    scene *stage = trading_ends("@.@\n"
                                "...\n",
                                1, options);
    assert_in_range(scene_run(stage, 100), 4, 16);
    scene_destroy(stage);
}

/* Counts how often robots turn back along the corridor. */
static uint32_t run_counting_reversals(scene *stage, uint32_t most_ticks)
{
    uint32_t reversals = 0, last_steps[2] = {0};
    while (scene_run(stage, 1) && stage->ticks < most_ticks) {
        for (const pdstar_move *move = stage->moves; move < stage->moves + stage->move_count; move++) {
            uint32_t step = move->to - move->from, *last = &last_steps[(uint32_t)move->robot];
            reversals += step == -*last;
            *last = step == 1 || step == UINT32_MAX ? step : *last;
        }
    }
    return reversals;
}

CASE(one_robot_backs_into_the_only_bay)
{
    for (uint32_t bay = 1; bay < 20; bay++) {
        char rows[] = "@@@@@@@@@@@@@@@@@@@@@\n"
                      ".....................\n";
        rows[bay] = '.';
        scene *stage = trading_ends(rows, 1, options);
        /* Backing up and going on again is two. The worst bay takes 39 ticks at best. */
        uint32_t reversals = run_counting_reversals(stage, 1000);
        EXPECT_THAT(reversals <= 4 && stage->ticks <= 60, "bay %u: %u reversals in %llu ticks", bay,
                    reversals, (unsigned long long)stage->ticks);
        scene_destroy(stage);
    }
}

CASE(an_idle_robot_makes_way)
{
    scene *stage = scene_of_text("@@@@.@@\n"
                                 "a..b..A\n",
                                 options);
    EXPECT(scene_run(stage, 30) <= 30);
    EXPECT_EQUAL(scene_info(stage, 0).node, scene_cell(stage, 6, 1));
    EXPECT_EQUAL(scene_info(stage, 1).state, PDSTAR_ROBOT_IDLE);
    scene_destroy(stage);
}

CASE(an_arrived_robot_makes_way_and_returns)
{
    scene *stage = scene_of_text("@@@@.@@\n"
                                 "a..b..A\n",
                                 options);
    scene_set_goal(stage, 1, (pdstar_goal){.node = scene_cell(stage, 3, 1)});
    EXPECT(scene_run(stage, 40) <= 40);
    EXPECT_EQUAL(scene_info(stage, 0).node, scene_cell(stage, 6, 1));
    EXPECT_EQUAL(scene_info(stage, 1).node, scene_cell(stage, 3, 1));
    EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_ARRIVED, 1), 1);
    scene_destroy(stage);
}

CASE(a_corridor_without_a_bay_is_reported)
{
    scene *stage = trading_ends("............\n", 0, options);
    while (!scene_find_event(stage, PDSTAR_EVENT_JAM_UNSOLVABLE, ANY_ROBOT) && stage->ticks < 60)
        scene_step(stage);
    const pdstar_event *event = scene_find_event(stage, PDSTAR_EVENT_JAM_UNSOLVABLE, 0);
    EXPECT(event && scene_find_event(stage, PDSTAR_EVENT_JAM_UNSOLVABLE, 1));
    EXPECT_EQUAL(scene_info(stage, (uint32_t)event->other).state, PDSTAR_ROBOT_STUCK);
    EXPECT(scene_run(stage, 200) > 200);
    EXPECT_EQUAL(stage->move_count, 0);
    scene_destroy(stage);
}

CASE(a_robot_that_is_held_up_does_not_pace)
{
    scene *stage = scene_of_text("b..a..B\n", options);
    scene_set_goal(stage, 0, (pdstar_goal){.node = 3, .arrival = PDSTAR_ARRIVE_HOLD});
    scene_run(stage, 100);
    EXPECT_EQUAL(scene_info(stage, 0).state, PDSTAR_ROBOT_DWELLING);
    EXPECT(scene_counters(stage).moves <= 4);
    scene_destroy(stage);
}

CASE(one_robot_gets_a_shared_goal_and_the_rest_keep_clear)
{
    scene *stage = scene_of_text("a.....b\n"
                                 ".......\n"
                                 ".......\n"
                                 ".......\n"
                                 "c.....d\n",
                                 options);
    pdstar_node goal = scene_cell(stage, 3, 2);
    for (uint32_t i = 0; i < 4; i++)
        scene_set_goal(stage, i, (pdstar_goal){.node = goal});
    scene_run(stage, 40);
    EXPECT_EQUAL(stage->move_count, 0);
    uint32_t winner = 0;
    while (winner < 3 && stage->robots[winner].node != goal)
        winner++;
    for (uint32_t i = 0; i < 4; i++) {
        EXPECT_EQUAL(scene_info(stage, i).state,
                     i == winner ? PDSTAR_ROBOT_ARRIVED : PDSTAR_ROBOT_GOAL_TAKEN);
        EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_GOAL_TAKEN, i), i != winner);
        EXPECT(!floor_find_edge(stage->floor, stage->robots[i].node, goal));
    }
    scene_set_goal(stage, winner, (pdstar_goal){.node = 0});
    scene_run(stage, 40);
    EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_ARRIVED, ANY_ROBOT), 3);
    scene_destroy(stage);
}

CASE(a_robot_drives_off_a_lane_that_closes_under_it)
{
    scene *stage = scene_of_text("a....A\n"
                                 "......\n",
                                 options);
    scene_step(stage);
    pdstar_node under = stage->robots[0].node;
    floor_block(stage->floor, under, true);
    floor_block(stage->floor, scene_cell(stage, 2, 0), true);
    scene_step(stage);
    EXPECT(stage->robots[0].node != under);
    EXPECT_EQUAL(scene_run(stage, 20), 5);
    scene_destroy(stage);
}

CASE(a_robot_reroutes_around_a_closed_edge)
{
    scene *stage = scene_of_text("a...A\n"
                                 ".@@@.\n"
                                 ".....\n",
                                 options);
    scene_step(stage);
    floor_apply(stage->floor, &(pdstar_change){PDSTAR_CLOSE_EDGE, 2, 3, 0}, 1);
    EXPECT_EQUAL(scene_run(stage, 20), 9);
    /* The way back is still open. */
    scene_set_goal(stage, 0, (pdstar_goal){.node = 0});
    EXPECT_EQUAL(scene_run(stage, 20), 4);
    scene_destroy(stage);
}

CASE(diagonals_never_cross)
{
    scene *stage = scene_on(floor_of_text("..\n..\n", 8), options);
    scene_add(stage, 0, 3);
    scene_add(stage, 1, 2);
    assert_in_range(scene_run(stage, 20), 2, 20);
    scene_destroy(stage);
}

CASE(a_diagonal_never_cuts_a_corner)
{
    scene *stage = scene_on(floor_of_text(".@\n..\n", 8), options);
    scene_add(stage, 0, 3);
    EXPECT_EQUAL(scene_route_cost(stage, 0), 200);
    EXPECT_EQUAL(scene_run(stage, 20), 2);
    scene_destroy(stage);
}

CASE(robots_route_around_a_broken_one_until_it_resumes)
{
    scene *stage = scene_of_text("a.b.A\n"
                                 ".@@@.\n"
                                 ".....\n",
                                 options);
    scene_pause(stage, 1, true);
    EXPECT_EQUAL(scene_info(stage, 1).state, PDSTAR_ROBOT_PAUSED);
    EXPECT_EQUAL(scene_route_cost(stage, 0), 8);
    scene_run(stage, 8);
    EXPECT_EQUAL(scene_info(stage, 0).state, PDSTAR_ROBOT_ARRIVED);
    scene_set_goal(stage, 0, (pdstar_goal){.node = 0});
    scene_pause(stage, 1, false);
    EXPECT_EQUAL(scene_route_cost(stage, 0), 4);
    scene_destroy(stage);
}

CASE(a_loaded_robot_keeps_out_from_under_a_rack)
{
    scene *stage = scene_of_text("a.A\n"
                                 "...\n",
                                 options);
    floor_apply(stage->floor, &(pdstar_change){PDSTAR_BAR_NODE, 1, 0, 1U << 31}, 1);
    scene_define_class(stage, 31, 3);
    EXPECT_EQUAL(scene_run(stage, 20), 2);
    scene_set_class(stage, 0, 31);
    scene_set_goal(stage, 0, (pdstar_goal){.node = 0});
    EXPECT_EQUAL(scene_run(stage, 20), 4 * 3);
    scene_destroy(stage);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_robots_trade_places_at_a_junction),
        cmocka_unit_test(one_robot_backs_into_the_only_bay),
        cmocka_unit_test(an_idle_robot_makes_way),
        cmocka_unit_test(an_arrived_robot_makes_way_and_returns),
        cmocka_unit_test(a_corridor_without_a_bay_is_reported),
        cmocka_unit_test(a_robot_that_is_held_up_does_not_pace),
        cmocka_unit_test(one_robot_gets_a_shared_goal_and_the_rest_keep_clear),
        cmocka_unit_test(a_robot_drives_off_a_lane_that_closes_under_it),
        cmocka_unit_test(a_robot_reroutes_around_a_closed_edge),
        cmocka_unit_test(diagonals_never_cross),
        cmocka_unit_test(a_diagonal_never_cuts_a_corner),
        cmocka_unit_test(robots_route_around_a_broken_one_until_it_resumes),
        cmocka_unit_test(a_loaded_robot_keeps_out_from_under_a_rack),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
