/* When a move is overdue: reports that are late, missing, or always "not done". */
#include "scene.h"

enum {
    FIRST_PATIENCE = 256,
    LANES = 3,
    WITH_BASE = 5
};

static scene *reporting(const char *rows, uint32_t variant)
{
    return scene_of_text(
        rows, (pdstar_options){.flags = PDSTAR_REPORTS,
                               .commit_steps = variant & 2 ? 3 : 0,
                               .base_milliseconds = variant == WITH_BASE ? 300 : 0,
                               .resolver = variant & 1 ? PDSTAR_RESOLVER_TIMETABLE : PDSTAR_RESOLVER_CROWD});
}

static scene *in_lanes(uint32_t variant)
{
    return reporting("a...............................A\n"
                     "@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@\n"
                     "b...............................B\n"
                     "@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@\n"
                     "c...............................C\n",
                     variant);
}

/* Each robot's moves take `paces` times their ticks, or up to twice that. Pace 0 is silence. */
static void run_at_paces(scene *stage, const uint32_t *paces, uint32_t ticks)
{
    while (ticks--) {
        scene_step(stage);
        for (uint32_t i = 0; i < LANES; i++) {
            scene_robot *robot = &stage->robots[i];
            uint64_t least = (uint64_t)paces[i] * robot->move.ticks;
            robot->is_silent =
                !least || stage->ticks - robot->started_at < least + hash_in(i, robot->move.sequence) % least;
        }
        scene_finish_moves(stage);
    }
}

static uint32_t overdue_count(const scene *stage, uint32_t robot)
{
    return scene_count_events(stage, PDSTAR_EVENT_OVERDUE, robot);
}

static void run_late_fleet(uint32_t variant)
{
    scene *stage = in_lanes(variant);
    scene_define_class(stage, 1, 5);
    scene_set_class(stage, 2, 1);
    run_at_paces(stage, (uint32_t[]){20, 20, 20}, 600);
    EXPECT_EQUAL(overdue_count(stage, ANY_ROBOT), 0);
    run_at_paces(stage, (uint32_t[]){0, 20, 20}, 300);
    EXPECT_EQUAL(overdue_count(stage, 0), 1);
    EXPECT_EQUAL(overdue_count(stage, ANY_ROBOT), 1);
    scene_destroy(stage);
}

TEST(in_a_fleet_that_is_always_late_only_a_silent_robot_is_overdue)
{
    for_each_seed(WITH_BASE + 1, run_late_fleet);
}

static void run_one_slow_robot(uint32_t variant)
{
    scene *stage = in_lanes(variant);
    scene_set_goal(stage, 0, (pdstar_goal){.node = 0});
    for (uint32_t lap = 0; lap < 40; lap++)
        scene_append_goal(stage, 0, (pdstar_goal){.node = lap % 2 ? 0 : 32});
    run_at_paces(stage, (uint32_t[]){1, 1, 20}, 300);
    uint32_t while_learning = overdue_count(stage, 2);
    run_at_paces(stage, (uint32_t[]){1, 1, 20}, 300);
    EXPECT_EQUAL(overdue_count(stage, ANY_ROBOT), while_learning);
    scene_destroy(stage);
}

TEST(a_robot_that_is_always_late_among_punctual_ones_is_learned)
{
    for_each_seed(4, run_one_slow_robot);
}

static void run_outage(uint32_t variant)
{
    scene *stage = in_lanes(variant);
    run_at_paces(stage, (uint32_t[]){1, 1, 1}, 8);
    run_at_paces(stage, (uint32_t[]){0, 1, 1}, 3000);
    run_at_paces(stage, (uint32_t[]){1, 1, 1}, 2);
    run_at_paces(stage, (uint32_t[]){0, 1, 1}, 20);
    EXPECT_EQUAL(overdue_count(stage, 0), 2);
    scene_destroy(stage);
}

TEST(one_long_silence_does_not_become_usual)
{
    for_each_seed(4, run_outage);
}

static void run_without_reports(uint32_t variant)
{
    scene *stage = in_lanes(variant);
    run_at_paces(stage, (uint32_t[]){0, 0, 0}, stage->options.commit_steps + FIRST_PATIENCE + 2);
    EXPECT_EQUAL(overdue_count(stage, ANY_ROBOT), 0);
    scene_step(stage);
    EXPECT_EQUAL(overdue_count(stage, ANY_ROBOT), 3);
    scene_destroy(stage);
}

TEST(before_any_report_the_planner_is_patient)
{
    for_each_seed(4, run_without_reports);
}

/* Robot 0 makes none of its moves, and says so. The host takes back the steps that are blocked. */
static void run_failing(scene *stage, uint32_t ticks)
{
    while (ticks--) {
        scene_step(stage);
        if (scene_find_event(stage, PDSTAR_EVENT_STEPS_BLOCKED, 1))
            scene_recall(stage, 1);
        pdstar_report report = {.robot = stage->robots[0].id,
                                .kind = PDSTAR_REPORT_NOT_DONE,
                                .sequence = stage->robots[0].move.sequence};
        if (stage->robots[0].ticks_left)
            EXPECT_OK(scene_report(stage, &report, 1, NULL));
        scene_finish_moves(stage);
    }
}

static scene *behind_failing_robot(uint32_t variant)
{
    scene *stage = reporting("...........\n"
                             "..ba....A.B\n"
                             "...........\n",
                             variant);
    run_failing(stage, 45);
    EXPECT_EQUAL(overdue_count(stage, 0), 1);
    EXPECT_EQUAL(scene_info(stage, 0).state, PDSTAR_ROBOT_WAITING);
    EXPECT_EQUAL(scene_info(stage, 1).state, PDSTAR_ROBOT_ARRIVED);
    return stage;
}

static void recover_from_failing(uint32_t variant)
{
    scene *stage = behind_failing_robot(variant);
    run_failing(stage, 200);
    EXPECT_EQUAL(overdue_count(stage, ANY_ROBOT), 1);
    EXPECT(scene_run(stage, 15) <= 15);
    scene_destroy(stage);
}

TEST(a_robot_that_never_makes_its_move_is_overdue_until_it_does)
{
    for_each_seed(WITH_BASE + 1, recover_from_failing);
}

static void send_failing_robot_back(uint32_t variant)
{
    scene *stage = behind_failing_robot(variant);
    scene_set_goal(stage, 0, (pdstar_goal){.node = scene_cell(stage, 0, 1)});
    scene_step(stage);
    EXPECT_EQUAL(stage->robots[0].move.to, scene_cell(stage, 2, 1));
    EXPECT_EQUAL(scene_info(stage, 0).state, PDSTAR_ROBOT_MOVING);
    scene_destroy(stage);
}

TEST(another_goal_ends_the_tries_of_a_move_that_is_no_promise)
{
    for_each_seed(2, send_failing_robot_back);
}

static void answer_after_silence(uint32_t variant)
{
    scene *stage = in_lanes(variant);
    run_at_paces(stage, (uint32_t[]){0, 1, 1}, 100);
    run_failing(stage, 1);
    scene_step(stage);
    EXPECT_EQUAL(scene_info(stage, 0).state, PDSTAR_ROBOT_MOVING);
    EXPECT_EQUAL(overdue_count(stage, 0), 1);
    scene_destroy(stage);
}

TEST(a_silent_robot_that_answers_not_done_is_no_longer_overdue)
{
    for_each_seed(4, answer_after_silence);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(in_a_fleet_that_is_always_late_only_a_silent_robot_is_overdue),
        cmocka_unit_test(a_robot_that_is_always_late_among_punctual_ones_is_learned),
        cmocka_unit_test(one_long_silence_does_not_become_usual),
        cmocka_unit_test(before_any_report_the_planner_is_patient),
        cmocka_unit_test(a_robot_that_never_makes_its_move_is_overdue_until_it_does),
        cmocka_unit_test(another_goal_ends_the_tries_of_a_move_that_is_no_promise),
        cmocka_unit_test(a_silent_robot_that_answers_not_done_is_no_longer_overdue),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
