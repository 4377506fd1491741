/* Late and lost robots, and committed steps. */
#include "promises.h"

#include <stdio.h>

static pdstar_error error;

static pdstar_status report(scene *stage, uint32_t robot, uint32_t kind, pdstar_node node)
{
    return scene_report(stage, &(pdstar_report){.robot = stage->robots[robot].id, .kind = kind, .node = node},
                        1, &error);
}

static void expect_named(const scene *stage, uint32_t robot)
{
    char id[48];
    snprintf(id, sizeof id, "robot %u (id %llu)", robot, (unsigned long long)stage->robots[robot].id);
    EXPECT_THAT(strstr(error.message, id), "\"%s\" does not name %s", error.message, id);
}

/* Three robots nose to tail, which have all just started a move. */
static scene *moving_line(pdstar_options options)
{
    scene *stage = scene_of_text("cba.......CBA\n", options);
    for (uint32_t tick = 0; tick <= options.commit_steps; tick++)
        scene_step(stage);
    EXPECT_EQUAL(stage->move_count, 3);
    return stage;
}

TEST(each_move_names_its_leader)
{
    for (uint32_t flags = 0; flags <= PDSTAR_REPORTS; flags += PDSTAR_REPORTS) {
        scene *stage = moving_line((pdstar_options){.flags = flags});
        for (uint32_t i = 0; i < 3; i++)
            EXPECT_EQUAL(stage->robots[i].move.after, i ? stage->robots[i - 1].id : PDSTAR_NO_ROBOT);
        scene_destroy(stage);
    }
}

TEST(the_followers_of_a_robot_that_does_not_move_must_hold)
{
    for (uint32_t committed = 0; committed < 3; committed++) {
        scene *stage = moving_line((pdstar_options){.flags = PDSTAR_REPORTS, .commit_steps = committed});
        EXPECT_OK(report(stage, 0, PDSTAR_REPORT_NOT_DONE, 0));
        for (uint32_t i = 1; i < 3; i++) {
            const pdstar_event *hold = scene_find_event(stage, PDSTAR_EVENT_HOLD, i);
            EXPECT(hold && hold->other == stage->robots[i - 1].id && hold->node == stage->robots[i - 1].node);
        }
        EXPECT_EQUAL(report(stage, 1, PDSTAR_REPORT_DONE, 0), PDSTAR_CONFLICT);
        expect_named(stage, 0);
        expect_named(stage, 1);
        EXPECT_EQUAL(scene_run(stage, 30), 10);
        scene_destroy(stage);
    }
}

TEST(an_unreported_move_holds_both_its_ends)
{
    scene *stage = moving_line((pdstar_options){.flags = PDSTAR_REPORTS});
    EXPECT_OK(report(stage, 1, PDSTAR_REPORT_NOT_DONE, 0));
    for (int tick = 0; tick < 10; tick++) {
        scene_step(stage);
        EXPECT(!stage->robots[1].ticks_left || stage->robots[1].move.to < 2);
    }
    EXPECT(scene_info(stage, 0).node == 2 && scene_info(stage, 0).next_node == 3);
    for (pdstar_node node = 2; node < 4; node++)
        EXPECT_EQUAL(scene_try_add(stage, (pdstar_robot_spec){.node = node}), ANY_ROBOT);
    EXPECT(scene_run(stage, 40) <= 40);
    scene_destroy(stage);
}

TEST(a_contradiction_is_refused_with_both_robots_named)
{
    scene *stage = moving_line((pdstar_options){.flags = PDSTAR_REPORTS});
    EXPECT_EQUAL(report(stage, 2, PDSTAR_REPORT_DONE, 0), PDSTAR_CONFLICT);
    expect_named(stage, 1);
    expect_named(stage, 2);
    EXPECT_EQUAL(report(stage, 2, PDSTAR_REPORT_FOUND, 3), PDSTAR_CONFLICT);
    expect_named(stage, 0);
    expect_named(stage, 2);
    for (uint32_t i = 0; i < 3; i++)
        EXPECT_OK(report(stage, i, PDSTAR_REPORT_DONE, 0));
    EXPECT_EQUAL(report(stage, 0, PDSTAR_REPORT_DONE, 0), PDSTAR_WRONG_STATE);
    scene_destroy(stage);
}

TEST(a_repeated_message_does_not_finish_the_next_move)
{
    scene *stage = moving_line((pdstar_options){.flags = PDSTAR_REPORTS});
    pdstar_report done = {.robot = stage->robots[0].id, .sequence = stage->robots[0].move.sequence};
    scene_finish_moves(stage);
    scene_step(stage);
    EXPECT_EQUAL(scene_report(stage, &done, 1, NULL), PDSTAR_WRONG_STATE);
    scene_destroy(stage);
}

TEST(a_robot_in_a_removed_ones_place_has_no_history)
{
    scene *stage = moving_line((pdstar_options){.flags = PDSTAR_REPORTS});
    EXPECT_OK(report(stage, 0, PDSTAR_REPORT_NOT_DONE, 0));
    scene_remove(stage, 1);
    EXPECT_EQUAL(scene_add(stage, 7, PDSTAR_NO_NODE), 1);
    EXPECT_EQUAL(report(stage, 1, PDSTAR_REPORT_DONE, 0), PDSTAR_WRONG_STATE);
    scene_destroy(stage);
}

TEST(a_robot_that_is_carried_off_frees_its_claims)
{
    for (uint32_t committed = 0; committed < 4; committed += 3) {
        scene *stage = moving_line((pdstar_options){.flags = PDSTAR_REPORTS, .commit_steps = committed});
        EXPECT_OK(report(stage, 0, PDSTAR_REPORT_FOUND, 11));
        EXPECT(scene_find_event(stage, PDSTAR_EVENT_STEPS_RECALLED, 0));
        EXPECT_OK(report(stage, 1, PDSTAR_REPORT_DONE, 0));
        scene_finish_moves(stage);
        EXPECT_EQUAL(scene_run(stage, 30), 9);
        scene_destroy(stage);
    }
}

TEST(without_following_nobody_enters_a_node_as_it_is_left)
{
    scene *stage = scene_of_text("cba.......CBA\n", (pdstar_options){.flags = PDSTAR_NO_FOLLOW});
    for (uint32_t tick = 1; tick <= 3; tick++) {
        scene_step(stage);
        EXPECT_EQUAL(stage->move_count, tick);
    }
    EXPECT_EQUAL(scene_run(stage, 30), 9);
    scene_destroy(stage);
}

TEST(a_slow_edge_takes_its_ticks_times_the_class)
{
    const pdstar_edge edges[] = {{0, 1, 1, 3}, {1, 2, 1, 0}};
    scene *stage =
        scene_on(floor_of_roadmap((pdstar_roadmap){.node_count = 3, .edges = edges, .edge_count = 2}),
                 (pdstar_options){0});
    scene_define_class(stage, 0, 2);
    scene_add(stage, 0, 2);
    scene_step(stage);
    EXPECT_EQUAL(stage->moves->ticks, 6);
    EXPECT_EQUAL(scene_route_cost(stage, 0), 2);
    EXPECT_EQUAL(scene_run(stage, 30), 5 + 2);
    scene_destroy(stage);
}

TEST(committed_steps_outlast_a_new_goal)
{
    scene *stage = scene_of_text("..a.......A\n", (pdstar_options){.commit_steps = 3});
    promises *given = zeroed(1, sizeof *given);
    for (int tick = 0; tick < 12; tick++) {
        scene_step(stage);
        check_promises(given, stage);
        if (tick == 3)
            scene_set_goal(stage, 0, (pdstar_goal){.node = 0});
        EXPECT(tick != 6 || stage->robots[0].node == 6);
    }
    EXPECT_EQUAL(stage->robots[0].node, 1);
    free(given);
    scene_destroy(stage);
}

TEST(each_nearer_closure_on_committed_steps_is_told)
{
    scene *stage = moving_line((pdstar_options){.commit_steps = 5});
    for (pdstar_node closed = 8; closed > 6; closed--) {
        floor_block(stage->floor, closed, true);
        scene_step(stage);
        const pdstar_event *blocked = scene_find_event(stage, PDSTAR_EVENT_STEPS_BLOCKED, 0);
        EXPECT(blocked && blocked->node == closed);
    }
    scene_run(stage, 10);
    EXPECT_EQUAL(stage->robots[0].node, 6);
    EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_STEPS_BLOCKED, 0), 2);
    scene_destroy(stage);
}

TEST(a_recall_takes_back_the_steps_that_relied_on_it)
{
    scene *stage = moving_line((pdstar_options){.flags = PDSTAR_REPORTS, .commit_steps = 3});
    scene_recall(stage, 0);
    for (uint32_t i = 0; i < 3; i++) {
        const pdstar_event *recalled = scene_find_event(stage, PDSTAR_EVENT_STEPS_RECALLED, i);
        EXPECT(recalled && recalled->node == 3 - i && recalled->other == (i ? stage->robots[i - 1].id : 0));
        EXPECT_EQUAL(scene_steps(stage, i, NULL), 1);
    }
    EXPECT(scene_run(stage, 30) <= 30);
    scene_destroy(stage);
}

TEST(nobody_waits_for_the_step_of_a_robot_that_is_held)
{
    scene *stage = scene_of_text("cba.......CBA\n", (pdstar_options){.effort = PDSTAR_EFFORT_LOW});
    /* Behind slow robots, its decided step has to wait. */
    scene_define_class(stage, 0, 4);
    scene_step(stage);
    EXPECT_EQUAL(scene_steps(stage, 2, NULL), 1);
    scene_set_goal(stage, 2, (pdstar_goal){.node = 0, .arrival = PDSTAR_ARRIVE_HOLD});
    scene_run(stage, 3);
    EXPECT_EQUAL(scene_info(stage, 2).state, PDSTAR_ROBOT_DWELLING);
    EXPECT_EQUAL(scene_info(stage, 2).next_node, 0);
    scene_destroy(stage);
}

TEST(every_kind_of_report_is_refused_for_a_move_that_is_reported_or_past)
{
    for (uint32_t kind = PDSTAR_REPORT_DONE; kind <= PDSTAR_REPORT_FOUND; kind++) {
        scene *stage = scene_of_text("a.......A\n", (pdstar_options){.flags = PDSTAR_REPORTS});
        scene_step(stage);
        pdstar_report first = {
            .robot = stage->robots[0].id, .kind = kind, .node = 1, .sequence = stage->moves->sequence};
        EXPECT_OK(scene_report(stage, &first, 1, NULL));
        for (int tick = 0; tick < 4; tick++) {
            EXPECT_EQUAL(scene_report(stage, &first, 1, &error), PDSTAR_WRONG_STATE);
            expect_named(stage, 0);
            scene_finish_moves(stage);
            scene_step(stage);
        }
        scene_destroy(stage);
    }
}

TEST(without_reports_a_robot_is_found_once_after_its_last_move)
{
    scene *stage = scene_of_text("a.......A\n", (pdstar_options){0});
    scene_step(stage);
    scene_step(stage);
    pdstar_report found = {
        .robot = stage->robots[0].id, .kind = PDSTAR_REPORT_FOUND, .node = 5, .sequence = 1};
    EXPECT_EQUAL(scene_report(stage, &found, 1, NULL), PDSTAR_WRONG_STATE);
    found.sequence = stage->moves->sequence;
    EXPECT_OK(scene_report(stage, &found, 1, NULL));
    EXPECT_EQUAL(scene_report(stage, &found, 1, NULL), PDSTAR_WRONG_STATE);
    scene_destroy(stage);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_move_names_its_leader),
        cmocka_unit_test(the_followers_of_a_robot_that_does_not_move_must_hold),
        cmocka_unit_test(an_unreported_move_holds_both_its_ends),
        cmocka_unit_test(a_contradiction_is_refused_with_both_robots_named),
        cmocka_unit_test(a_repeated_message_does_not_finish_the_next_move),
        cmocka_unit_test(a_robot_in_a_removed_ones_place_has_no_history),
        cmocka_unit_test(a_robot_that_is_carried_off_frees_its_claims),
        cmocka_unit_test(without_following_nobody_enters_a_node_as_it_is_left),
        cmocka_unit_test(a_slow_edge_takes_its_ticks_times_the_class),
        cmocka_unit_test(committed_steps_outlast_a_new_goal),
        cmocka_unit_test(each_nearer_closure_on_committed_steps_is_told),
        cmocka_unit_test(a_recall_takes_back_the_steps_that_relied_on_it),
        cmocka_unit_test(nobody_waits_for_the_step_of_a_robot_that_is_held),
        cmocka_unit_test(every_kind_of_report_is_refused_for_a_move_that_is_reported_or_past),
        cmocka_unit_test(without_reports_a_robot_is_found_once_after_its_last_move),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
