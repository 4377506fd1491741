/* Which sequences a report may carry: repeated messages are refused, and true ones are not. */
#include "scene.h"

/* A robot that has just started its first move, from node 0 to node 1. */
static scene *under_way(uint32_t variant, uint32_t commit_steps)
{
    scene *stage =
        scene_of_text("a...........A\n", (pdstar_options){.flags = PDSTAR_REPORTS,
                                                          .commit_steps = commit_steps,
                                                          .resolver = variant & 1 ? PDSTAR_RESOLVER_TIMETABLE
                                                                                  : PDSTAR_RESOLVER_CROWD});
    while (!stage->move_count)
        scene_step(stage);
    return stage;
}

static pdstar_status tell(scene *stage, uint32_t kind, pdstar_node node, uint64_t sequence)
{
    pdstar_report report = {.robot = stage->robots[0].id, .kind = kind, .node = node, .sequence = sequence};
    /* The model knows only of moves that the planner takes to be in progress. */
    stage->robots[0].ticks_left |= kind == PDSTAR_REPORT_DONE && !stage->robots[0].ticks_left;
    return scene_report(stage, &report, 1, NULL);
}

static void repeat_not_done(uint32_t variant)
{
    scene *stage = under_way(variant, 3);
    uint64_t sequence = stage->moves->sequence;
    EXPECT_OK(tell(stage, PDSTAR_REPORT_NOT_DONE, 0, sequence));
    EXPECT_EQUAL(tell(stage, PDSTAR_REPORT_NOT_DONE, 0, sequence), PDSTAR_WRONG_STATE);
    scene_step(stage);
    EXPECT_EQUAL(stage->moves->sequence, sequence);
    EXPECT_OK(tell(stage, PDSTAR_REPORT_NOT_DONE, 0, sequence));
    if (variant & 2)
        scene_step(stage);
    EXPECT_OK(tell(stage, variant & 4 ? PDSTAR_REPORT_FOUND : PDSTAR_REPORT_DONE, 1, sequence));
    EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_STEPS_RECALLED, 0), 0);
    EXPECT_EQUAL(tell(stage, PDSTAR_REPORT_NOT_DONE, 0, sequence), PDSTAR_WRONG_STATE);
    EXPECT_EQUAL(scene_run(stage, 20), 11);
    scene_destroy(stage);
}

TEST(a_repeated_not_done_does_not_shut_out_the_true_done)
{
    for_each_seed(8, repeat_not_done);
}

static void find_after_done(uint32_t variant)
{
    scene *stage = under_way(variant, variant & 2 ? 3 : 0);
    uint64_t older = stage->moves->sequence;
    scene_finish_moves(stage);
    scene_step(stage);
    uint64_t done = stage->moves->sequence;
    scene_finish_moves(stage);
    if (variant & 4)
        scene_step(stage);
    EXPECT_EQUAL(tell(stage, PDSTAR_REPORT_FOUND, 7, older), PDSTAR_WRONG_STATE);
    EXPECT_EQUAL(tell(stage, PDSTAR_REPORT_FOUND, 7, done + 100), PDSTAR_WRONG_STATE);
    EXPECT_OK(tell(stage, PDSTAR_REPORT_FOUND, 7, done));
    EXPECT_OK(tell(stage, PDSTAR_REPORT_FOUND, 5, done));
    for (int tick = 0; tick < 6; tick++) {
        EXPECT_EQUAL(tell(stage, PDSTAR_REPORT_FOUND, 5, done), PDSTAR_WRONG_STATE);
        scene_finish_moves(stage);
        scene_step(stage);
    }
    scene_destroy(stage);
}

TEST(a_robot_may_be_found_after_the_move_last_done)
{
    for_each_seed(8, find_after_done);
}

static void name_next_step(uint32_t variant)
{
    scene *stage = under_way(variant, 3);
    uint64_t done = stage->moves->sequence;
    pdstar_move steps[MOST_STEPS];
    scene_steps(stage, 0, steps);
    uint64_t next = steps[1].sequence;
    EXPECT_EQUAL(tell(stage, PDSTAR_REPORT_NOT_DONE, 0, next), PDSTAR_WRONG_STATE);
    scene_finish_moves(stage);
    EXPECT_OK(tell(stage, PDSTAR_REPORT_NOT_DONE, 0, next));
    EXPECT_OK(tell(stage, PDSTAR_REPORT_FOUND, 7, next));
    EXPECT_EQUAL(tell(stage, PDSTAR_REPORT_FOUND, 4, done), PDSTAR_WRONG_STATE);
    for (int tick = 0; tick < 6; tick++) {
        EXPECT_EQUAL(tell(stage, PDSTAR_REPORT_FOUND, 7, next), PDSTAR_WRONG_STATE);
        scene_finish_moves(stage);
        scene_step(stage);
    }
    scene_destroy(stage);
}

TEST(a_standing_robot_may_name_its_next_committed_step)
{
    for_each_seed(2, name_next_step);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_repeated_not_done_does_not_shut_out_the_true_done),
        cmocka_unit_test(a_robot_may_be_found_after_the_move_last_done),
        cmocka_unit_test(a_standing_robot_may_name_its_next_committed_step),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
