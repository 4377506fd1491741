/* Several robots that are sent to one cell where they would stay. */
#include "queue_rig.h"

enum {
    RIVALS = 5,
    SETTLING_TICKS = 80
};

static const char *const floors[] = {
    "............\n"
    "............\n"
    "...G........\n"
    "............\n"
    "............\n",

    "@@@@........\n"
    "@@@@........\n"
    "G...........\n"
    "@@@@........\n"
    "@@@@........\n",

    "..@@@.......\n"
    "..@@@.......\n"
    "...G........\n"
    "..@@@.......\n"
    "............\n",
};

static scene *rivals_on(const char *rows, const manner *how, uint32_t flags)
{
    scene *stage = scene_on(floor_of_text(rows, how->connectivity),
                            (pdstar_options){.flags = how->flags | flags, .commit_steps = how->commit_steps});
    for (uint32_t robot = 0; robot < RIVALS; robot++)
        scene_add(stage, scene_cell(stage, 11 - robot % 3, robot), node_marked(rows, 'G'));
    run_ticks(stage, SETTLING_TICKS);
    return stage;
}

/* The one robot that has arrived on the goal. All others that want it must know that it is taken. */
static uint32_t holder_of(const scene *stage, pdstar_node goal)
{
    uint32_t holder = ANY_ROBOT;
    for (uint32_t robot = 0; robot < RIVALS; robot++) {
        pdstar_robot_info info = scene_info(stage, robot);
        if (info.goal != goal || info.state == PDSTAR_ROBOT_GOAL_TAKEN)
            continue;
        EXPECT_EQUAL(info.state, PDSTAR_ROBOT_ARRIVED);
        EXPECT_EQUAL(holder, ANY_ROBOT);
        holder = robot;
    }
    EXPECT(holder != ANY_ROBOT);
    return holder;
}

static void in_every_setting(void (*check)(scene *stage, pdstar_node goal))
{
    for (uint32_t i = 0; i < COUNT(floors) * MANNER_COUNT * 2; i++) {
        const char *rows = floors[i / 2 / MANNER_COUNT];
        scene *stage = rivals_on(rows, &manners[i / 2 % MANNER_COUNT], i % 2 ? PDSTAR_NO_QUEUES : 0);
        check(stage, node_marked(rows, 'G'));
        scene_destroy(stage);
    }
}

static void check_waiting(scene *stage, pdstar_node goal)
{
    uint32_t holder = holder_of(stage, goal);
    for (uint32_t robot = 0; robot < RIVALS; robot++) {
        pdstar_node node = stage->robots[robot].node;
        uint32_t x = node % stage->floor->width, y = node / stage->floor->width;
        int distance = abs((int)x - (int)(goal % stage->floor->width)) + abs((int)y - 2);
        bool is_in_corridor = y == 2 && stage->floor->nodes[scene_cell(stage, x, 1)].blocked;
        EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_GOAL_TAKEN, robot), robot != holder);
        EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_ARRIVED, robot), robot == holder);
        EXPECT(robot == holder || (distance > 1 && !is_in_corridor));
    }
    uint64_t moves = scene_counters(stage).moves;
    run_ticks(stage, 100);
    EXPECT_EQUAL(scene_counters(stage).moves, moves);
}

TEST(one_gets_it_and_the_others_are_told_once_and_wait_aside)
{
    in_every_setting(check_waiting);
}

static void check_inheriting(scene *stage, pdstar_node goal)
{
    for (uint32_t turn = 1; turn < RIVALS; turn++) {
        uint32_t holder = holder_of(stage, goal), next = 0;
        while (scene_info(stage, next).queue_place != 1)
            EXPECT(++next < RIVALS);
        scene_set_goal(stage, holder, (pdstar_goal){.node = scene_cell(stage, 11, turn)});
        run_ticks(stage, SETTLING_TICKS);
        EXPECT_EQUAL(holder_of(stage, goal), next);
    }
    EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_GOAL_TAKEN, ANY_ROBOT), RIVALS - 1);
}

TEST(they_inherit_it_in_turn)
{
    in_every_setting(check_inheriting);
}

static void check_idle_holder(scene *stage, pdstar_node goal)
{
    uint32_t holder = holder_of(stage, goal);
    scene_set_goal(stage, holder, (pdstar_goal){.node = PDSTAR_NO_NODE});
    run_ticks(stage, SETTLING_TICKS);
    EXPECT(holder_of(stage, goal) != holder);
}

TEST(a_holder_that_loses_its_goal_gives_way)
{
    in_every_setting(check_idle_holder);
}

TEST(the_event_names_the_holder_and_the_goal)
{
    scene *stage = scene_of_text("aA.......b\n"
                                 "..........\n",
                                 (pdstar_options){0});
    scene_set_goal(stage, 1, (pdstar_goal){.node = 1});
    run_ticks(stage, 2);
    const pdstar_event *event = scene_find_event(stage, PDSTAR_EVENT_GOAL_TAKEN, 1);
    EXPECT(event && event->other == stage->robots[0].id && event->node == 1);
    scene_destroy(stage);
}

TEST(with_no_room_to_step_aside_they_leave_the_holder_alone)
{
    scene *stage = scene_of_text("A.a.b.c.\n", (pdstar_options){0});
    scene_set_goal(stage, 1, (pdstar_goal){.node = 0});
    scene_set_goal(stage, 2, (pdstar_goal){.node = 0});
    run_ticks(stage, 100);
    EXPECT_EQUAL(scene_info(stage, 0).state, PDSTAR_ROBOT_ARRIVED);
    EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_GOAL_TAKEN, ANY_ROBOT), 2);
    EXPECT_EQUAL(scene_counters(stage).jams_reported + stage->move_count, 0);
    scene_destroy(stage);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_gets_it_and_the_others_are_told_once_and_wait_aside),
        cmocka_unit_test(they_inherit_it_in_turn),
        cmocka_unit_test(a_holder_that_loses_its_goal_gives_way),
        cmocka_unit_test(the_event_names_the_holder_and_the_goal),
        cmocka_unit_test(with_no_room_to_step_aside_they_leave_the_holder_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
