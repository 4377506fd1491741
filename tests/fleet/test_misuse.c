/* Whatever a host gets wrong, it is told so, and nothing changes. */
#include "scene.h"

static pdstar_error error;

#define EXPECT_REFUSAL(wanted, function, ...)                 \
    do {                                                      \
        error = (pdstar_error){0};                            \
        EXPECT_EQUAL(function(__VA_ARGS__, NULL), wanted);    \
        EXPECT_EQUAL(function(__VA_ARGS__, &error), wanted);  \
        EXPECT(error.status == (wanted) && error.message[0]); \
    } while (0)
#define EXPECT_INVALID(...) EXPECT_REFUSAL(PDSTAR_INVALID_ARGUMENT, __VA_ARGS__)

static void refuse_changes_to(pdstar_planner *planner, pdstar_robot robot, pdstar_status status)
{
    pdstar_goal goal = {.robot = robot};
    pdstar_report report = {.robot = robot, .kind = PDSTAR_REPORT_FOUND};
    EXPECT_REFUSAL(status, pdstar_planner_set_goals, planner, &goal, 1, sizeof goal);
    EXPECT_REFUSAL(status, pdstar_planner_append_goals, planner, &goal, 1, sizeof goal);
    EXPECT_REFUSAL(status, pdstar_planner_report, planner, &report, 1, sizeof report);
    EXPECT_REFUSAL(status, pdstar_planner_release_robot, planner, robot);
    EXPECT_REFUSAL(status, pdstar_planner_set_paused, planner, robot, 1);
    EXPECT_REFUSAL(status, pdstar_planner_set_priority, planner, robot, 1);
    EXPECT_REFUSAL(status, pdstar_planner_set_class, planner, robot, 1);
    EXPECT_REFUSAL(status, pdstar_planner_recall_steps, planner, robot);
}

static void refuse_calls_about(pdstar_planner *planner, pdstar_robot robot, pdstar_status status)
{
    pdstar_robot_info info;
    uint32_t count;
    refuse_changes_to(planner, robot, status);
    EXPECT_REFUSAL(status, pdstar_planner_remove_robots, planner, &robot, 1);
    EXPECT_REFUSAL(status, pdstar_planner_get_robot, planner, robot, &info, sizeof info);
    EXPECT_REFUSAL(status, pdstar_planner_get_route, planner, robot, NULL, 0, &count, NULL);
    EXPECT_REFUSAL(status, pdstar_planner_get_forecast, planner, robot, NULL, 0, 0, &count);
    EXPECT_REFUSAL(status, pdstar_planner_get_goals, planner, robot, NULL, 0, 0, &count);
    EXPECT_REFUSAL(status, pdstar_planner_get_steps, planner, robot, NULL, 0, 0, &count);
    EXPECT_REFUSAL(status, pdstar_planner_get_precedences, planner, robot, NULL, 0, 0, &count);
}

static void refuse_all_calls(pdstar_planner *planner, pdstar_robot robot, pdstar_status status)
{
    pdstar_counters counters = {.size = sizeof counters};
    pdstar_class_spec spec = {.size = sizeof spec};
    uint32_t count;
    refuse_calls_about(planner, robot, status);
    EXPECT_REFUSAL(status, pdstar_planner_step, planner);
    EXPECT_REFUSAL(status, pdstar_planner_add_robots, planner, NULL, 0, 0, NULL);
    EXPECT_REFUSAL(status, pdstar_planner_define_class, planner, 0, &spec);
    EXPECT_REFUSAL(status, pdstar_planner_assign, planner, NULL, 0, NULL, 0, 0, 0);
    EXPECT_REFUSAL(status, pdstar_planner_estimate, planner, NULL, 0, 0, NULL, 0, 0, NULL);
    EXPECT_REFUSAL(status, pdstar_planner_save, planner, NULL, 0, &(uint64_t){0});
    EXPECT_REFUSAL(status, pdstar_planner_get_options, planner,
                   &(pdstar_options){.size = sizeof(pdstar_options)});
    EXPECT_REFUSAL(status, pdstar_planner_get_moves, planner, NULL, 0, 0, &count);
    EXPECT_REFUSAL(status, pdstar_planner_take_events, planner, NULL, 0, 0, &count);
    EXPECT_REFUSAL(status, pdstar_planner_get_robots, planner, NULL, 0, 0, &count);
    EXPECT_REFUSAL(status, pdstar_planner_get_counters, planner, &counters);
    pdstar_planner_destroy(planner);
}

static scene *two_lanes(pdstar_options options)
{
    return scene_of_text("a...A@\n"
                         "b...B.\n",
                         options);
}

/* The two robots go on as if nothing had been tried. */
static void expect_undisturbed(scene *stage)
{
    EXPECT_EQUAL(scene_counters(stage).robots, 2);
    EXPECT_EQUAL(scene_run(stage, 20), 4);
    EXPECT(stage->robots[0].node == 4 && stage->robots[1].node == 10);
    scene_destroy(stage);
}

TEST(a_null_planner_is_invalid)
{
    refuse_all_calls(NULL, 1, PDSTAR_INVALID_ARGUMENT);
}

TEST(a_null_array_or_a_bad_stride_is_invalid)
{
    scene *stage = two_lanes((pdstar_options){0});
    pdstar_planner *planner = stage->planner;
    pdstar_robot id = stage->robots[0].id;
    pdstar_robot_spec spec = {.node = 2};
    pdstar_move move;
    uint32_t count;
    EXPECT_INVALID(pdstar_planner_create, NULL, NULL, &planner);
    EXPECT_INVALID(pdstar_planner_create, stage->floor->world, NULL, NULL);
    EXPECT_INVALID(pdstar_planner_add_robots, planner, NULL, 1, sizeof spec, &id);
    EXPECT_INVALID(pdstar_planner_add_robots, planner, &spec, 1, sizeof spec, NULL);
    EXPECT_INVALID(pdstar_planner_add_robots, planner, &spec, 1, 0, &id);
    EXPECT_INVALID(pdstar_planner_remove_robots, planner, NULL, 1);
    EXPECT_INVALID(pdstar_planner_set_goals, planner, NULL, 1, sizeof(pdstar_goal));
    EXPECT_INVALID(pdstar_planner_report, planner, NULL, 1, sizeof(pdstar_report));
    EXPECT_INVALID(pdstar_planner_define_class, planner, 0, NULL);
    EXPECT_INVALID(pdstar_planner_get_moves, planner, NULL, 1, sizeof move, &count);
    EXPECT_INVALID(pdstar_planner_get_moves, planner, &move, 1, sizeof move, NULL);
    EXPECT_INVALID(pdstar_planner_get_moves, planner, &move, 1, 3, &count);
    EXPECT_INVALID(pdstar_planner_take_events, planner, NULL, 1, sizeof(pdstar_event), &count);
    EXPECT_INVALID(pdstar_planner_get_robot, planner, id, NULL, sizeof(pdstar_robot_info));
    EXPECT_INVALID(pdstar_planner_get_robots, planner, NULL, 0, 0, NULL);
    EXPECT_INVALID(pdstar_planner_get_route, planner, id, NULL, 1, &count, NULL);
    EXPECT_INVALID(pdstar_planner_get_forecast, planner, id, NULL, 1, sizeof(pdstar_waypoint), &count);
    EXPECT_INVALID(pdstar_planner_get_goals, planner, id, NULL, 0, 0, NULL);
    EXPECT_INVALID(pdstar_planner_get_steps, planner, id, NULL, 1, sizeof move, &count);
    EXPECT_INVALID(pdstar_planner_get_precedences, planner, id, NULL, 0, 0, NULL);
    EXPECT_INVALID(pdstar_planner_get_counters, planner, NULL);
    expect_undisturbed(stage);
}

TEST(a_stale_id_is_never_another_robot)
{
    scene *stage = two_lanes((pdstar_options){0});
    pdstar_robot stale = stage->robots[0].id;
    scene_remove(stage, 0);
    refuse_calls_about(stage->planner, stale, PDSTAR_UNKNOWN_ROBOT);
    EXPECT_EQUAL(scene_add(stage, 0, 4), 0);
    const pdstar_robot ids[] = {stale, PDSTAR_NO_ROBOT, 1, stale + 2, UINT64_MAX, stage->robots[0].id * 2};
    for (uint32_t i = 0; i < COUNT(ids); i++)
        refuse_calls_about(stage->planner, ids[i], PDSTAR_UNKNOWN_ROBOT);
    expect_undisturbed(stage);
}

TEST(a_robot_that_has_left_cannot_be_changed)
{
    scene *stage = two_lanes((pdstar_options){.rules = PDSTAR_RULES_PAPER});
    EXPECT_EQUAL(scene_run(stage, 20), 4);
    refuse_changes_to(stage->planner, stage->robots[0].id, PDSTAR_WRONG_STATE);
    EXPECT_EQUAL(scene_route_cost(stage, 0), PDSTAR_UNREACHABLE);
    scene_destroy(stage);
}

TEST(bad_options_are_refused)
{
    static const pdstar_search no_callbacks = {.size = sizeof no_callbacks};
    static const pdstar_allocator no_memory = {.size = sizeof no_memory};
    const struct {
        pdstar_status status;
        pdstar_options options;
    } rows[] = {{PDSTAR_INVALID_ARGUMENT, {.rules = PDSTAR_RULES_PAPER + 1}},
                {PDSTAR_INVALID_ARGUMENT, {.effort = PDSTAR_EFFORT_HIGH + 1}},
                {PDSTAR_INVALID_ARGUMENT, {.order = PDSTAR_ORDER_CALLBACK + 1}},
                {PDSTAR_INVALID_ARGUMENT, {.order = PDSTAR_ORDER_CALLBACK}},
                {PDSTAR_INVALID_ARGUMENT, {.search = &no_callbacks}},
                {PDSTAR_INVALID_ARGUMENT, {.allocator = &no_memory}},
                {PDSTAR_LIMIT, {.commit_steps = PDSTAR_MAX_COMMIT_STEPS + 1}},
                {PDSTAR_UNSUPPORTED, {.flags = 1U << 31}},
                {PDSTAR_UNSUPPORTED, {.flags = PDSTAR_TURNS}}};
    floor_model *floor = floor_of_text("..\n", 8);
    for (uint32_t i = 0; i < COUNT(rows); i++) {
        pdstar_options options = rows[i].options;
        pdstar_planner *planner = NULL;
        options.size = sizeof options;
        EXPECT_REFUSAL(rows[i].status, pdstar_planner_create, floor->world, &options, &planner);
        EXPECT(!planner);
    }
    floor_destroy(floor);
}

TEST(the_largest_options_work)
{
    scene *stage = scene_of_text("@@.@\n"
                                 "aBAb\n",
                                 (pdstar_options){.commit_steps = PDSTAR_MAX_COMMIT_STEPS,
                                                  .seed = UINT64_MAX,
                                                  .search_budget = UINT64_MAX - 1,
                                                  .search_memory = UINT64_MAX,
                                                  .jam_budget = UINT64_MAX,
                                                  .jam_memory = UINT64_MAX});
    EXPECT(scene_run(stage, 200) <= 200);
    scene_destroy(stage);
}

/* In these batches a good record comes first, and must be undone. */
TEST(a_bad_start_adds_nobody)
{
    const struct {
        pdstar_status status;
        pdstar_robot_spec spec;
    } rows[] = {{PDSTAR_INVALID_ARGUMENT, {.node = 12}},
                {PDSTAR_INVALID_ARGUMENT, {.node = 5}},
                {PDSTAR_INVALID_ARGUMENT, {.node = 3, .heading = 5}},
                {PDSTAR_INVALID_ARGUMENT, {.node = 3, .robot_class = PDSTAR_MAX_CLASSES}},
                {PDSTAR_CONFLICT, {.node = 0}},
                {PDSTAR_CONFLICT, {.node = 2}}};
    scene *stage = two_lanes((pdstar_options){0});
    for (uint32_t i = 0; i < COUNT(rows); i++) {
        pdstar_robot_spec specs[] = {{.node = 2}, rows[i].spec};
        pdstar_robot ids[2] = {0};
        EXPECT_REFUSAL(rows[i].status, pdstar_planner_add_robots, stage->planner, specs, 2, sizeof *specs,
                       ids);
        EXPECT_EQUAL(ids[0], PDSTAR_NO_ROBOT);
    }
    scene_remove(stage, scene_add(stage, 2, PDSTAR_NO_NODE));
    expect_undisturbed(stage);
}

TEST(a_bad_record_undoes_its_whole_batch)
{
    scene *stage = two_lanes((pdstar_options){0});
    pdstar_robot a = stage->robots[0].id, b = stage->robots[1].id;
    const pdstar_goal bad_goals[] = {
        {b, .node = 12}, {b, .heading = 5}, {b, .arrival = PDSTAR_ARRIVE_HOLD + 1}};
    const pdstar_report bad_reports[] = {{b, .kind = PDSTAR_REPORT_REACHED + 1},
                                         {b, .kind = PDSTAR_REPORT_FOUND, .node = 12},
                                         {a, .kind = PDSTAR_REPORT_FOUND}};
    for (uint32_t i = 0; i < 3; i++) {
        pdstar_goal goals[] = {{a, .node = 1}, bad_goals[i]};
        pdstar_report reports[] = {{a, .kind = PDSTAR_REPORT_FOUND, .node = 2}, bad_reports[i]};
        EXPECT_INVALID(pdstar_planner_set_goals, stage->planner, goals, 2, sizeof *goals);
        EXPECT_INVALID(pdstar_planner_append_goals, stage->planner, goals, 2, sizeof *goals);
        EXPECT_INVALID(pdstar_planner_report, stage->planner, reports, 2, sizeof *reports);
    }
    pdstar_robot twice[] = {a, b, a}, unknown[] = {a, PDSTAR_NO_ROBOT};
    EXPECT_INVALID(pdstar_planner_remove_robots, stage->planner, twice, COUNT(twice));
    EXPECT_REFUSAL(PDSTAR_UNKNOWN_ROBOT, pdstar_planner_remove_robots, stage->planner, unknown,
                   COUNT(unknown));
    pdstar_report done = {.robot = a};
    EXPECT_REFUSAL(PDSTAR_WRONG_STATE, pdstar_planner_report, stage->planner, &done, 1, sizeof done);
    expect_undisturbed(stage);
}

TEST(limits_are_kept)
{
    scene *stage = two_lanes((pdstar_options){0});
    pdstar_robot id = stage->robots[0].id;
    pdstar_robot_spec spec = {0};
    pdstar_class_spec slow = {.size = sizeof slow, .ticks_per_move = PDSTAR_MAX_MOVE_TICKS + 1};
    EXPECT_REFUSAL(PDSTAR_LIMIT, pdstar_planner_add_robots, stage->planner, &spec, PDSTAR_MAX_ROBOTS - 1,
                   sizeof spec, &id);
    EXPECT_REFUSAL(PDSTAR_LIMIT, pdstar_planner_add_robots, stage->planner, &spec, UINT32_MAX, sizeof spec,
                   &id);
    EXPECT_INVALID(pdstar_planner_set_class, stage->planner, id, PDSTAR_MAX_CLASSES);
    EXPECT_INVALID(pdstar_planner_define_class, stage->planner, 0, &slow);
    slow.ticks_per_move--;
    EXPECT_INVALID(pdstar_planner_define_class, stage->planner, PDSTAR_MAX_CLASSES, &slow);
    pdstar_goal *goals = zeroed(PDSTAR_MAX_GOALS, sizeof *goals);
    for (uint32_t i = 0; i < PDSTAR_MAX_GOALS; i++)
        goals[i].robot = id;
    EXPECT_OK(pdstar_planner_set_goals(stage->planner, goals, PDSTAR_MAX_GOALS, sizeof *goals, NULL));
    EXPECT_REFUSAL(PDSTAR_LIMIT, pdstar_planner_append_goals, stage->planner, goals, 1, sizeof *goals);
    free(goals);
    scene_set_goal(stage, 0, (pdstar_goal){.node = 4});
    expect_undisturbed(stage);
}

/* ---- Calls from callbacks ---- */

static scene *caller;
static uint32_t intrusions[4];

static void intrude(uint32_t kind)
{
    intrusions[kind]++;
    refuse_all_calls(caller->planner, caller->robots[0].id, PDSTAR_WRONG_STATE);
    EXPECT_REFUSAL(PDSTAR_WRONG_STATE, pdstar_world_set_blocked, caller->floor->world, 2, 1);
    pdstar_node_info info = {.size = sizeof info};
    EXPECT_OK(pdstar_world_get_node(caller->floor->world, 2, &info, NULL));
}

static int32_t intruding_order(void *context, const pdstar_robot_info *robot, uint32_t size)
{
    (void)context, (void)robot, (void)size;
    intrude(0);
    return 0;
}

/* It also leaves out a task, and runs another twice. */
static void intruding_for(void *context, pdstar_task task, void *task_context, uint32_t count)
{
    (void)context;
    intrude(1);
    task(task_context, count - 1);
    task(task_context, count - 1);
}

static pdstar_status intruding_answer(void *instance, pdstar_query *query)
{
    intrude(2);
    return pdstar_search_dstar_lite()->answer(instance, query);
}

static void intruding_destroy(void *instance)
{
    intrude(3);
    pdstar_search_dstar_lite()->destroy(instance);
}

TEST(a_callback_cannot_call_its_planner_or_change_its_world)
{
    pdstar_search search = *pdstar_search_dstar_lite();
    search.answer = intruding_answer;
    search.destroy = intruding_destroy;
    caller = two_lanes((pdstar_options){.order = PDSTAR_ORDER_CALLBACK,
                                        .order_callback = intruding_order,
                                        .parallel_for = intruding_for,
                                        .search = &search});
    EXPECT_EQUAL(scene_route_cost(caller, 0), 4);
    scene_set_goal(caller, 0, (pdstar_goal){.node = 3});
    scene_append_goal(caller, 0, (pdstar_goal){.node = 4});
    expect_undisturbed(caller);
    for (uint32_t i = 0; i < COUNT(intrusions); i++)
        EXPECT(intrusions[i]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_null_planner_is_invalid),
        cmocka_unit_test(a_null_array_or_a_bad_stride_is_invalid),
        cmocka_unit_test(a_stale_id_is_never_another_robot),
        cmocka_unit_test(a_robot_that_has_left_cannot_be_changed),
        cmocka_unit_test(bad_options_are_refused),
        cmocka_unit_test(the_largest_options_work),
        cmocka_unit_test(a_bad_start_adds_nobody),
        cmocka_unit_test(a_bad_record_undoes_its_whole_batch),
        cmocka_unit_test(limits_are_kept),
        cmocka_unit_test(a_callback_cannot_call_its_planner_or_change_its_world),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
