/* Goals in sets, and parking. */
#include "disturbances.h"
#include "random_floors.h"

enum {
    CHARGERS = 1,
    BAYS = 2
};

/* A set has the cells of its digit. */
static scene *scene_with_sets(const char *rows, pdstar_options options)
{
    scene *stage = scene_of_text(rows, options);
    for (uint32_t set = CHARGERS; set <= BAYS; set++) {
        pdstar_node nodes[16];
        uint32_t count = 0;
        for (uint32_t i = 0; rows[i]; i++)
            if (rows[i] == (char)('0' + set))
                nodes[count++] = i - i / (stage->floor->width + 1);
        EXPECT_OK(pdstar_world_define_set(stage->floor->world, set, nodes, count, NULL));
    }
    return stage;
}

static void run_for(scene *stage, uint32_t ticks)
{
    while (ticks--) {
        scene_step(stage);
        scene_finish_moves(stage);
    }
}

TEST(each_robot_gets_the_nearest_free_node_and_keeps_it_when_sent_again)
{
    scene *stage = scene_with_sets("1..1.....1\n"
                                   "....ab....\n",
                                   (pdstar_options){0});
    for (int tick = 0; tick < 2; tick++) {
        for (uint32_t robot = 0; robot < 2; robot++)
            scene_set_goal(stage, robot, (pdstar_goal){.set = CHARGERS, .node = PDSTAR_NO_NODE});
        EXPECT_EQUAL(scene_info(stage, 1).goal, tick ? 9 : PDSTAR_NO_NODE);
        EXPECT_EQUAL(scene_route_cost(stage, 0), 2 - tick);
        scene_step(stage);
    }
    pdstar_goal goal;
    uint32_t count;
    EXPECT_OK(
        pdstar_planner_get_goals(stage->planner, stage->robots[1].id, &goal, 1, sizeof goal, &count, NULL));
    EXPECT(goal.set == CHARGERS && goal.node == 9 && scene_run(stage, 3) == 3 && stage->robots[0].node == 3);
    goal.set = BAYS;
    EXPECT_EQUAL(pdstar_planner_set_goals(stage->planner, &goal, 1, sizeof goal, NULL),
                 PDSTAR_INVALID_ARGUMENT);
    scene_destroy(stage);
}

static void take_turns(uint32_t seed)
{
    enum {
        ROBOTS = 7
    };
    pdstar_options options = {.flags = seed % 2 * PDSTAR_TURNS | seed / 2 % 2 * PDSTAR_REPORTS,
                              .commit_steps = seed / 4 % 2 * 3,
                              .resolver = seed / 8 % 3,
                              .parking_set = BAYS};
    scene *stage = scene_with_sets("@1@@1@@@@@@@\n"
                                   "...........2\n"
                                   "..a.b.c.d..2\n"
                                   "..e.f.g....2\n"
                                   "...........2\n"
                                   "@@2@2@2@@@@@\n",
                                   options);
    for (uint32_t robot = 0; robot < ROBOTS; robot++)
        scene_set_goal(stage, robot,
                       (pdstar_goal){.set = CHARGERS, .arrival = PDSTAR_ARRIVE_DWELL, .dwell_ticks = 20});
    run_for(stage, 220);
    for (uint32_t robot = 0; robot < ROBOTS; robot++) {
        pdstar_node node = stage->robots[robot].node;
        EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_ARRIVED, robot), 1);
        EXPECT(scene_info(stage, robot).state == PDSTAR_ROBOT_IDLE && (node % 12 == 11 || node / 12 == 5));
    }
    EXPECT_EQUAL(scene_counters(stage).arrivals, ROBOTS);
    scene_destroy(stage);
}

TEST(seven_robots_share_two_chargers_and_then_park)
{
    for_each_seed(24, take_turns);
}

TEST(a_node_that_is_closed_taken_or_dropped_is_replaced)
{
    for (int mishap = 0; mishap < 3; mishap++) {
        scene *stage = scene_with_sets("1....a.........1\n"
                                       "................\n",
                                       (pdstar_options){0});
        scene_set_goal(stage, 0, (pdstar_goal){.set = CHARGERS});
        scene_step(stage);
        EXPECT_EQUAL(scene_info(stage, 0).goal, 0);
        if (mishap == 0)
            floor_block(stage->floor, 0, true);
        else if (mishap == 1)
            scene_add(stage, 16, 0);
        else
            EXPECT_OK(pdstar_world_define_set(stage->floor->world, CHARGERS, &(pdstar_node){15}, 1, NULL));
        EXPECT(scene_run(stage, 16) <= 16 && stage->robots[0].node == 15);
        scene_destroy(stage);
    }
}

TEST(a_free_node_behind_a_held_robot_is_given_up_for_another)
{
    scene *stage = scene_with_sets("111a.b........1\n", (pdstar_options){0});
    scene_set_goal(stage, 0, (pdstar_goal){.set = CHARGERS, .arrival = PDSTAR_ARRIVE_HOLD});
    scene_set_goal(stage, 1, (pdstar_goal){.set = CHARGERS});
    run_for(stage, 400);
    EXPECT(stage->robots[0].node == 2 && stage->robots[1].node == 14);
    scene_destroy(stage);
}

TEST(parking_is_hidden_and_gives_way_to_goals)
{
    scene *stage = scene_with_sets("2..a....2\n"
                                   ".......b.\n",
                                   (pdstar_options){.parking_set = BAYS, .parking_ticks = 5});
    scene_pause(stage, 1, true);
    run_for(stage, 5);
    EXPECT_EQUAL(stage->robots[0].node, 3);
    for (int tick = 0; tick < 3; tick++) {
        scene_set_goal(stage, 0, (pdstar_goal){.node = PDSTAR_NO_NODE});
        scene_step(stage);
        pdstar_robot_info info = scene_info(stage, 0);
        EXPECT(info.state == PDSTAR_ROBOT_IDLE && !info.goal_count && info.goal == PDSTAR_NO_NODE &&
               !stage->event_count);
    }
    EXPECT_EQUAL(stage->robots[0].node, 0);
    scene_pause(stage, 1, false);
    scene_set_goal(stage, 1, (pdstar_goal){.node = 0});
    run_for(stage, 16);
    EXPECT(stage->robots[1].node == 0 && stage->robots[0].node == 8);
    scene_append_goal(stage, 0, (pdstar_goal){.node = 6});
    EXPECT(scene_run(stage, 2) == 2 && scene_count_events(stage, PDSTAR_EVENT_ARRIVED, 0) == 1);
    scene_destroy(stage);
}

/* The node that is a robot's own, if its first goal is in a set; else PDSTAR_NO_NODE. */
static pdstar_node own_node(const scene *stage, uint32_t robot)
{
    pdstar_goal goal = {0};
    uint32_t count = 0;
    if (stage->robots[robot].on_floor)
        EXPECT_OK(pdstar_planner_get_goals(stage->planner, stage->robots[robot].id, &goal, 1, sizeof goal,
                                           &count, NULL));
    return count && goal.set ? goal.node : PDSTAR_NO_NODE;
}

static void stay_apart(uint32_t seed)
{
    floor_model *floor = random_floor(seed, 7);
    pdstar_options options = random_options(floor);
    options.parking_set = roll(2) * BAYS;
    scene *stage = scene_on(floor, options);
    add_random_robots(stage, 5 + roll(30));
    while (stage->ticks < 120) {
        disturb_sets(stage);
        if (chance(20))
            disturb_fleet(stage, stage->robot_count + 1);
        if (chance(10))
            disturb_floor(floor);
        scene_step(stage);
        report_at_random(stage);
        for (uint32_t one = 0; one < stage->robot_count; one++) {
            pdstar_node node = own_node(stage, one);
            for (uint32_t other = 0; node != PDSTAR_NO_NODE && other < one; other++)
                EXPECT_THAT(own_node(stage, other) != node, "tick %llu: robots %u and %u both have node %u",
                            (unsigned long long)stage->ticks, one, other, node);
        }
    }
    scene_destroy(stage);
}

TEST(two_robots_never_have_the_same_node)
{
    for_each_seed(200, stay_apart);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_robot_gets_the_nearest_free_node_and_keeps_it_when_sent_again),
        cmocka_unit_test(seven_robots_share_two_chargers_and_then_park),
        cmocka_unit_test(a_node_that_is_closed_taken_or_dropped_is_replaced),
        cmocka_unit_test(a_free_node_behind_a_held_robot_is_given_up_for_another),
        cmocka_unit_test(parking_is_hidden_and_gives_way_to_goals),
        cmocka_unit_test(two_robots_never_have_the_same_node),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
