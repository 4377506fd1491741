/* Goal lists, arrival rules, start ticks, and what the host can read about them. */
#include "random_floors.h"

static scene *corridor(pdstar_options options)
{
    return scene_of_text("a.......\n", options);
}

/* Where robot 0 stands after each of the coming ticks, as digits. */
static void expect_walk(scene *stage, const char *nodes)
{
    for (; *nodes; nodes++) {
        scene_step(stage);
        scene_finish_moves(stage);
        EXPECT_EQUAL(stage->robots[0].node, *nodes - '0');
    }
}

TEST(a_list_is_visited_in_order)
{
    scene *stage = corridor((pdstar_options){0});
    pdstar_robot id = stage->robots[0].id;
    const pdstar_goal goals[] = {
        {.robot = id, .node = 3}, {.robot = id, .node = 1}, {.robot = id, .node = 2}};
    EXPECT_OK(pdstar_planner_set_goals(stage->planner, goals, COUNT(goals), sizeof *goals, NULL));
    EXPECT_EQUAL(scene_info(stage, 0).goal_count, 3);
    expect_walk(stage, "123");
    EXPECT_EQUAL(scene_find_event(stage, PDSTAR_EVENT_ARRIVED, 0)->node, 3);
    EXPECT_EQUAL(scene_info(stage, 0).goal, 1);
    expect_walk(stage, "21222");
    EXPECT_EQUAL(scene_info(stage, 0).state, PDSTAR_ROBOT_ARRIVED);
    pdstar_counters counters = scene_counters(stage);
    EXPECT(counters.arrivals == 3 && counters.moves == 6 && counters.waits == 0 && counters.robots == 1);
    scene_destroy(stage);
}

TEST(goals_are_replaced_cleared_and_appended)
{
    scene *stage = corridor((pdstar_options){0});
    scene_append_goal(stage, 0, (pdstar_goal){.node = 7});
    scene_append_goal(stage, 0, (pdstar_goal){.node = 6});
    expect_walk(stage, "12");
    EXPECT_EQUAL(scene_info(stage, 0).state, PDSTAR_ROBOT_MOVING);
    scene_set_goal(stage, 0, (pdstar_goal){.node = 1});
    expect_walk(stage, "11");
    scene_append_goal(stage, 0, (pdstar_goal){.node = 5});
    EXPECT_EQUAL(scene_info(stage, 0).goal_count, 1);
    expect_walk(stage, "2");
    scene_set_goal(stage, 0, (pdstar_goal){.node = PDSTAR_NO_NODE});
    expect_walk(stage, "22");
    EXPECT_EQUAL(scene_info(stage, 0).state, PDSTAR_ROBOT_IDLE);
    EXPECT_EQUAL(scene_route_cost(stage, 0), PDSTAR_UNREACHABLE);
    scene_destroy(stage);
}

TEST(a_list_that_is_topped_up_for_ever_keeps_its_order)
{
    scene *stage = corridor((pdstar_options){0});
    uint32_t given = 0, reached = 0;
    while (reached < 200) {
        for (; given < reached + 1 + reached % 7; given++)
            scene_append_goal(stage, 0, (pdstar_goal){.node = given * 3 % 8});
        scene_step(stage);
        const pdstar_event *arrival = scene_find_event(stage, PDSTAR_EVENT_ARRIVED, 0);
        if (arrival)
            EXPECT_EQUAL(arrival->node, reached++ * 3 % 8);
        EXPECT(stage->ticks < 2000);
    }
    scene_destroy(stage);
}

TEST(a_dwell_lasts_its_ticks_under_any_timing)
{
    const pdstar_options timings[] = {{0},
                                      {.flags = PDSTAR_REPORTS},
                                      {.flags = PDSTAR_NO_FOLLOW},
                                      {.commit_steps = 2},
                                      {.flags = PDSTAR_REPORTS, .commit_steps = 2}};
    for (uint32_t i = 0; i < COUNT(timings); i++) {
        scene *stage = corridor(timings[i]);
        scene_set_goal(stage, 0, (pdstar_goal){.node = 2, .arrival = PDSTAR_ARRIVE_DWELL, .dwell_ticks = 3});
        scene_append_goal(stage, 0, (pdstar_goal){.node = 3, .arrival = PDSTAR_ARRIVE_DWELL});
        scene_append_goal(stage, 0, (pdstar_goal){.node = 4});
        expect_walk(stage, timings[i].commit_steps ? "001222" : "1222");
        EXPECT_EQUAL(scene_info(stage, 0).state, PDSTAR_ROBOT_DWELLING);
        expect_walk(stage, "2");
        EXPECT(scene_find_event(stage, PDSTAR_EVENT_DWELL_OVER, 0));
        expect_walk(stage, "344");
        EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_DWELL_OVER, 0), 2);
        scene_destroy(stage);
    }
}

TEST(a_held_robot_is_never_pushed_and_goes_on_when_released)
{
    scene *stage = scene_of_text("ba..B...\n", (pdstar_options){0});
    pdstar_robot id = stage->robots[0].id;
    EXPECT_EQUAL(pdstar_planner_release_robot(stage->planner, id, NULL), PDSTAR_WRONG_STATE);
    scene_set_goal(stage, 0, (pdstar_goal){.node = 2, .arrival = PDSTAR_ARRIVE_HOLD});
    expect_walk(stage, "2222222222");
    scene_set_goal(stage, 0, (pdstar_goal){.node = 7});
    expect_walk(stage, "2222222222");
    EXPECT_EQUAL(scene_info(stage, 1).state, PDSTAR_ROBOT_WAITING);
    EXPECT(scene_info(stage, 1).stalled_ticks && scene_counters(stage).waits);
    EXPECT_OK(pdstar_planner_release_robot(stage->planner, id, NULL));
    EXPECT(scene_run(stage, 20) <= 20);
    scene_destroy(stage);
}

TEST(a_robot_that_leaves_frees_its_goal)
{
    for (uint32_t rules = 0; rules <= PDSTAR_RULES_PAPER; rules++) {
        scene *stage = scene_of_text("ba..\n", (pdstar_options){.rules = rules});
        for (uint32_t i = 0; i < 2; i++)
            scene_set_goal(stage, i, (pdstar_goal){.node = 3, .arrival = rules ? 0 : PDSTAR_ARRIVE_LEAVE});
        EXPECT_EQUAL(scene_run(stage, 10), 3);
        EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_LEFT, ANY_ROBOT), 2);
        EXPECT_EQUAL(scene_info(stage, 0).state, PDSTAR_ROBOT_LEFT);
        EXPECT_EQUAL(scene_counters(stage).robots, 0);
        scene_remove(stage, 0);
        scene_destroy(stage);
    }
}

TEST(a_robot_stands_until_its_start_tick)
{
    scene *stage = scene_on(floor_of_text("....\n", 4), (pdstar_options){0});
    scene_try_add(stage, (pdstar_robot_spec){.start_tick = 3});
    scene_set_goal(stage, 0, (pdstar_goal){.node = 2});
    expect_walk(stage, "00");
    EXPECT_EQUAL(scene_info(stage, 0).state, PDSTAR_ROBOT_PAUSED);
    expect_walk(stage, "012");
    scene_destroy(stage);
}

TEST(a_goal_may_ask_for_a_heading)
{
    scene *stage = corridor((pdstar_options){.flags = PDSTAR_TURNS});
    scene_set_goal(stage, 0, (pdstar_goal){.node = 2, .heading = PDSTAR_HEADING_X_MINUS});
    EXPECT_EQUAL(scene_run(stage, 10), 4);
    EXPECT_EQUAL(scene_info(stage, 0).heading, PDSTAR_HEADING_X_MINUS);
    scene_destroy(stage);
}

TEST(events_last_through_one_step)
{
    scene *stage = corridor((pdstar_options){.flags = PDSTAR_REPORTS});
    pdstar_report done = {.robot = stage->robots[0].id};
    for (uint32_t steps = 0; steps < 3; steps++) {
        scene_set_goal(stage, 0, (pdstar_goal){.node = steps + 1});
        EXPECT_OK(pdstar_planner_step(stage->planner, NULL));
        EXPECT_OK(pdstar_planner_report(stage->planner, &done, 1, sizeof done, NULL));
        for (uint32_t i = 0; i < steps; i++)
            EXPECT_OK(pdstar_planner_step(stage->planner, NULL));
        pdstar_event events[2];
        uint32_t count;
        EXPECT_OK(pdstar_planner_take_events(stage->planner, events, 2, sizeof *events, &count, NULL));
        EXPECT_EQUAL(count, steps < 2);
    }
    scene_destroy(stage);
}

static void travel_alone(uint32_t seed)
{
    floor_model *floor = random_floor(seed, 14);
    scene *stage = scene_on(floor, random_options(floor));
    traveller who = {.turns = stage->options.flags & PDSTAR_TURNS};
    pdstar_node start = random_node(floor), goal = random_node(floor);
    floor_block(floor, start, false);
    pdstar_cost *costs = floor_costs_to(floor, &who, goal, 0), spent = 0;
    pdstar_cost least = costs[who.turns ? 4 * start : start];
    scene_add(stage, start, goal);
    while (least != PDSTAR_UNREACHABLE && stage->ticks < 2000 && scene_run(stage, 1)) {
        const floor_edge *edge =
            stage->move_count ? floor_find_edge(floor, stage->moves->from, stage->moves->to) : NULL;
        spent += edge ? edge->cost : stage->move_count;
    }
    EXPECT(least == PDSTAR_UNREACHABLE || stage->robots[0].node == goal);
    EXPECT_EQUAL(spent, least == PDSTAR_UNREACHABLE ? 0 : least);
    free(costs);
    scene_destroy(stage);
}

TEST(a_robot_alone_takes_a_shortest_route)
{
    for_each_seed(1000, travel_alone);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_list_is_visited_in_order),
        cmocka_unit_test(goals_are_replaced_cleared_and_appended),
        cmocka_unit_test(a_list_that_is_topped_up_for_ever_keeps_its_order),
        cmocka_unit_test(a_dwell_lasts_its_ticks_under_any_timing),
        cmocka_unit_test(a_held_robot_is_never_pushed_and_goes_on_when_released),
        cmocka_unit_test(a_robot_that_leaves_frees_its_goal),
        cmocka_unit_test(a_robot_stands_until_its_start_tick),
        cmocka_unit_test(a_goal_may_ask_for_a_heading),
        cmocka_unit_test(events_last_through_one_step),
        cmocka_unit_test(a_robot_alone_takes_a_shortest_route),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
