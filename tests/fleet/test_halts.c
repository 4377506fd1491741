/* Robots that are paused, overdue or held up: what the others do, and what the host is told. */
#include "scene.h"

static void step_times(scene *stage, uint32_t ticks)
{
    while (ticks--) {
        scene_step(stage);
        scene_finish_moves(stage);
    }
}

/* Robot 0 starts its move east and falls silent; robot 1 comes up behind it. */
static scene *silent_in_the_middle(pdstar_options options)
{
    options.flags |= PDSTAR_REPORTS;
    scene *stage = scene_of_text(".........\n"
                                 "b...aA...\n"
                                 ".........\n",
                                 options);
    stage->robots[0].is_silent = true;
    step_times(stage, options.commit_steps + 1);
    scene_set_goal(stage, 1, (pdstar_goal){.node = scene_cell(stage, 8, 1)});
    return stage;
}

TEST(a_move_is_overdue_once_and_at_the_stated_tick)
{
    const struct {
        uint32_t move_ticks, overdue_ticks, allowed;
    } cases[] = {{1, 0, 1 + 16}, {40, 0, 40 + 40}, {40, 3, 40 + 3}};
    for (uint32_t i = 0; i < COUNT(cases); i++) {
        scene *stage = scene_of_text(
            "a...A\n", (pdstar_options){.flags = PDSTAR_REPORTS, .overdue_ticks = cases[i].overdue_ticks});
        scene_define_class(stage, 0, cases[i].move_ticks);
        step_times(stage, 1);
        stage->robots[0].is_silent = true;
        step_times(stage, cases[i].allowed + 1);
        EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_OVERDUE, 0), 0);
        EXPECT_EQUAL(scene_info(stage, 0).state, PDSTAR_ROBOT_MOVING);
        scene_step(stage);
        const pdstar_event *event = scene_find_event(stage, PDSTAR_EVENT_OVERDUE, 0);
        EXPECT(event && event->node == 2);
        EXPECT_EQUAL(scene_info(stage, 0).state, PDSTAR_ROBOT_WAITING);
        step_times(stage, 200);
        EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_OVERDUE, 0), 1);
        EXPECT_EQUAL(scene_info(stage, 0).stalled_ticks, stage->ticks - 1);
        stage->robots[0].is_silent = false;
        EXPECT(scene_run(stage, 5) <= 5);
        scene_destroy(stage);
    }
}

TEST(a_step_that_is_no_promise_is_planned_again_at_once)
{
    for (int pauses = 0; pauses < 2; pauses++) {
        scene *stage = silent_in_the_middle((pdstar_options){.overdue_ticks = 8});
        scene_set_goal(stage, 0, (pdstar_goal){.node = scene_cell(stage, 8, 0)});
        step_times(stage, 6);
        scene_pause(stage, 0, pauses);
        step_times(stage, pauses ? 8 : 11);
        EXPECT_EQUAL(scene_info(stage, 1).state, PDSTAR_ROBOT_ARRIVED);
        EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_STEPS_BLOCKED, 1), 0);
        scene_destroy(stage);
    }
}

/* Robot 0 has one way to go, so the two behind it are promised steps that wait for its move. */
static scene *promised_behind_silent_robot(void)
{
    scene *stage = scene_of_text(
        "cba.........CBA\n", (pdstar_options){.flags = PDSTAR_REPORTS | PDSTAR_NO_FOLLOW, .commit_steps = 4});
    stage->robots[0].is_silent = true;
    step_times(stage, 12);
    EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_STEPS_BLOCKED, ANY_ROBOT), 0);
    return stage;
}

TEST(the_host_hears_of_every_committed_step_that_waits_for_a_halted_robot)
{
    scene *stage = promised_behind_silent_robot();
    scene_pause(stage, 0, true);
    scene_step(stage);
    for (uint32_t robot = 1; robot < 3; robot++) {
        const pdstar_event *event = scene_find_event(stage, PDSTAR_EVENT_STEPS_BLOCKED, robot);
        EXPECT(event && event->other == stage->robots[robot - 1].id && event->node == 3 - robot);
    }
    step_times(stage, 100);
    EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_STEPS_BLOCKED, 2), 1);
    EXPECT(scene_info(stage, 2).stalled_ticks > 100);
    scene_pause(stage, 0, false);
    stage->robots[0].is_silent = false;
    EXPECT(scene_run(stage, 60) <= 60);
    scene_destroy(stage);
}

TEST(others_go_round_a_robot_whose_committed_steps_are_closed)
{
    scene *stage = scene_of_text("...........\n"
                                 "b..a....A.B\n"
                                 "...........\n",
                                 (pdstar_options){.commit_steps = 3});
    scene_pause(stage, 1, true);
    step_times(stage, 3);
    floor_block(stage->floor, scene_cell(stage, 6, 1), true);
    scene_pause(stage, 1, false);
    step_times(stage, 18);
    EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_STEPS_BLOCKED, 0), 1);
    EXPECT_EQUAL(scene_info(stage, 1).state, PDSTAR_ROBOT_ARRIVED);
    scene_destroy(stage);
}

/* From 3 to 5 there is a short way by 4 and 1, and a long one by 6, 7 and 8. Robot 0 drives from 0 to 2. */
static scene *beside_exclusion(pdstar_exclusion exclusion)
{
    const pdstar_edge edges[] = {{0, 2, 1, 1}, {3, 4, 1, 1}, {4, 1, 1, 1}, {1, 5, 1, 1},
                                 {3, 6, 1, 1}, {6, 7, 1, 1}, {7, 8, 1, 1}, {8, 5, 1, 1}};
    scene *stage = scene_on(floor_of_roadmap((pdstar_roadmap){.node_count = 9,
                                                              .edges = edges,
                                                              .edge_count = COUNT(edges),
                                                              .exclusions = &exclusion,
                                                              .exclusion_count = 1}),
                            (pdstar_options){.flags = PDSTAR_REPORTS});
    scene_add(stage, 0, 2);
    stage->robots[0].is_silent = true;
    scene_step(stage);
    scene_pause(stage, 0, true);
    scene_add(stage, 3, 5);
    return stage;
}

TEST(a_halted_robot_is_an_obstacle_on_all_that_its_move_excludes)
{
    const pdstar_exclusion exclusions[] = {
        {PDSTAR_EXCLUDE_NODES, 0, 1}, {PDSTAR_EXCLUDE_NODES, 1, 2}, {PDSTAR_EXCLUDE_EDGES, 0, 3}};
    for (uint32_t i = 0; i < COUNT(exclusions); i++) {
        scene *stage = beside_exclusion(exclusions[i]);
        EXPECT_EQUAL(scene_route_cost(stage, 1), 4);
        step_times(stage, 4);
        EXPECT_EQUAL(scene_info(stage, 1).state, PDSTAR_ROBOT_ARRIVED);
        scene_destroy(stage);
    }
}

TEST(a_halted_robot_is_an_obstacle_on_the_cells_that_it_sweeps)
{
    scene *stage = scene_on(floor_of_grid((pdstar_grid){.width = 4, .height = 4, .connectivity = 8}),
                            (pdstar_options){.flags = PDSTAR_REPORTS});
    scene_add(stage, 5, 10);
    scene_step(stage);
    scene_pause(stage, 0, true);
    scene_add(stage, 3, 6);
    scene_step(stage);
    EXPECT_EQUAL(scene_info(stage, 1).state, PDSTAR_ROBOT_NO_ROUTE);
    scene_destroy(stage);
}

TEST(a_robot_behind_a_held_one_is_told_who_is_in_its_way)
{
    for (uint32_t i = 0; i < 4; i++) {
        uint32_t resolver = i / 2 ? PDSTAR_RESOLVER_CROWD : PDSTAR_RESOLVER_AUTO;
        scene *stage =
            scene_of_text("b..a..B\n", (pdstar_options){.commit_steps = i % 2 * 3, .resolver = resolver});
        scene_set_goal(stage, 0, (pdstar_goal){.node = 3, .arrival = PDSTAR_ARRIVE_HOLD});
        while (stage->ticks < 80 && !scene_find_event(stage, PDSTAR_EVENT_HELD_UP, 1))
            scene_step(stage);
        const pdstar_event *event = scene_find_event(stage, PDSTAR_EVENT_HELD_UP, 1);
        EXPECT(event && event->other == stage->robots[0].id && event->node == 3);
        /* A timetable keeps it at its start, and it drives up only when the crowd takes over. */
        bool has_driven_up = scene_info(stage, 1).node != 0;
        EXPECT_EQUAL(scene_info(stage, 1).stalled_ticks, 64 + has_driven_up);
        while (scene_info(stage, 1).stalled_ticks < 4 * 64 + 1)
            scene_step(stage);
        EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_HELD_UP, ANY_ROBOT), 4 + !has_driven_up);
        scene_destroy(stage);
    }
}

/* The header's words, on a floor where a node's number says how near it is. */
static void count_stalls(uint32_t seed)
{
    pdstar_options options = {.flags = chance(50) ? PDSTAR_REPORTS : 0, .commit_steps = seed % 3};
    scene *stage = scene_of_text("a.......b.A\n"
                                 "@.@@@@@@@@@\n",
                                 options);
    scene_define_class(stage, 0, 1 + roll(3));
    scene_set_goal(stage, 1, (pdstar_goal){.node = 0});
    scene_set_goal(stage, 0, (pdstar_goal){.node = 10});
    uint32_t nearest = 0, stalled = 0;
    while (stage->robots[0].node != 10) {
        EXPECT(stage->ticks < 1000);
        scene_step(stage);
        if (chance(70))
            scene_finish_moves(stage);
        pdstar_node node = stage->robots[0].node;
        stalled = node <= 10 && node > nearest ? 0 : stalled + 1;
        nearest = stalled ? nearest : node;
        EXPECT_EQUAL(scene_info(stage, 0).stalled_ticks, stalled);
    }
    scene_destroy(stage);
}

TEST(stalled_ticks_count_from_the_last_time_that_a_robot_got_nearer)
{
    for_each_seed(40, count_stalls);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_move_is_overdue_once_and_at_the_stated_tick),
        cmocka_unit_test(a_step_that_is_no_promise_is_planned_again_at_once),
        cmocka_unit_test(the_host_hears_of_every_committed_step_that_waits_for_a_halted_robot),
        cmocka_unit_test(others_go_round_a_robot_whose_committed_steps_are_closed),
        cmocka_unit_test(a_halted_robot_is_an_obstacle_on_all_that_its_move_excludes),
        cmocka_unit_test(a_halted_robot_is_an_obstacle_on_the_cells_that_it_sweeps),
        cmocka_unit_test(a_robot_behind_a_held_one_is_told_who_is_in_its_way),
        cmocka_unit_test(stalled_ticks_count_from_the_last_time_that_a_robot_got_nearer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
