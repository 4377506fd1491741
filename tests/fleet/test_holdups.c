/* Robots that get no nearer: when the host is told, of whom, and what frees them. */
#include "scene.h"

enum {
    PATIENCE = 64
};

static const pdstar_options crowd = {.resolver = PDSTAR_RESOLVER_CROWD};

static void step_times(scene *stage, uint32_t ticks)
{
    while (ticks--)
        scene_step(stage);
}

static void hold_in_place(scene *stage, uint32_t robot)
{
    scene_set_goal(stage, robot,
                   (pdstar_goal){.node = stage->robots[robot].node, .arrival = PDSTAR_ARRIVE_HOLD});
}

TEST(a_new_robot_or_goal_starts_the_count_again)
{
    for (int is_new_robot = 0; is_new_robot < 2; is_new_robot++) {
        scene *stage = scene_of_text("ba..B\n", crowd);
        hold_in_place(stage, 0);
        step_times(stage, PATIENCE - 4);
        if (is_new_robot) {
            scene_remove(stage, 1);
            scene_add(stage, 0, PDSTAR_NO_NODE);
        }
        scene_set_goal(stage, 1, (pdstar_goal){.node = 3});
        step_times(stage, PATIENCE - 1);
        EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_HELD_UP, 1), 0);
        scene_step(stage);
        EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_HELD_UP, 1), 1);
        scene_destroy(stage);
    }
}

/* Robots 1 to 3 want to get past robot 0, and push each other about in front of it. */
static void jostle(uint32_t seed)
{
    pdstar_options options = {.resolver = PDSTAR_RESOLVER_CROWD, .commit_steps = seed % 4, .seed = seed};
    options.flags = seed & 4 ? PDSTAR_TURNS : 0;
    scene *stage = scene_of_text("...dcba.DCB\n"
                                 "@@@@..@@@@@\n",
                                 options);
    hold_in_place(stage, 0);
    uint32_t told = 0;
    while (stage->ticks < 400) {
        if (chance(20))
            EXPECT_OK(pdstar_planner_set_priority(stage->planner, stage->robots[1 + roll(3)].id,
                                                  (int32_t)stage->ticks, NULL));
        scene_step(stage);
        for (const pdstar_event *event = stage->events; event < stage->events + stage->event_count; event++) {
            if (event->kind != PDSTAR_EVENT_HELD_UP)
                continue;
            told++;
            EXPECT(event->other && event->other != event->robot);
            pdstar_move steps[MOST_STEPS], others[MOST_STEPS];
            uint32_t count = scene_steps(stage, (uint32_t)event->other, others);
            bool holds_node = stage->robots[(uint32_t)event->other].node == event->node ||
                              stage->robots[(uint32_t)event->other].move.from == event->node;
            while (count--)
                holds_node |= others[count].to == event->node;
            EXPECT(holds_node);
            count = scene_steps(stage, (uint32_t)event->robot, steps);
            pdstar_node end = count ? steps[count - 1].to : stage->robots[(uint32_t)event->robot].node;
            EXPECT_THAT(event->node % 11 <= 6 && event->node % 11 + 1 >= end % 11,
                        "from %u it is kept from %u", end, event->node);
        }
    }
    EXPECT(told);
    scene_destroy(stage);
}

TEST(the_robot_named_is_ahead_and_holds_the_node_named)
{
    for_each_seed(40, jostle);
}

TEST(the_waits_before_the_first_committed_move_are_no_holdup)
{
    pdstar_options options = {.resolver = PDSTAR_RESOLVER_CROWD, .commit_steps = PDSTAR_MAX_COMMIT_STEPS};
    scene *stage = scene_of_text("cba.......CBA\n", options);
    EXPECT(scene_run(stage, 100) <= 100);
    EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_HELD_UP, ANY_ROBOT), 0);
    scene_destroy(stage);
}

TEST(a_robot_that_is_home_again_is_not_stalled)
{
    for (uint32_t resolver = PDSTAR_RESOLVER_TIMETABLE; resolver <= PDSTAR_RESOLVER_CROWD; resolver++) {
        scene *stage = scene_of_text("b..a...\n"
                                     "@@@.@@@\n",
                                     (pdstar_options){.resolver = resolver});
        scene_set_goal(stage, 0, (pdstar_goal){.node = 3});
        step_times(stage, 2);
        scene_set_goal(stage, 1, (pdstar_goal){.node = 6});
        EXPECT(scene_run(stage, 30) <= 30 && stage->robots[0].move.to == 3);
        EXPECT_EQUAL(scene_info(stage, 0).stalled_ticks, 0);
        scene_destroy(stage);
    }
}

/* Robot 0 drives from 0 to 2 by node 1. Robot 1 is at home on 3, at the end of a line of its own up to
 * `last`; all of that line up to node 10 excludes node 1. */
static scene *beside_other_line(pdstar_node last)
{
    pdstar_edge edges[32] = {{0, 1, 1, 1}, {1, 2, 1, 1}};
    pdstar_exclusion exclusions[8];
    uint32_t edge_count = 2;
    for (pdstar_node node = 3; node < last; node++) {
        edges[edge_count++] = (pdstar_edge){node, node + 1, 1, 1};
        edges[edge_count++] = (pdstar_edge){node + 1, node, 1, 1};
    }
    for (uint32_t i = 0; i < COUNT(exclusions); i++)
        exclusions[i] = (pdstar_exclusion){PDSTAR_EXCLUDE_NODES, 1, 3 + i};
    scene *stage = scene_on(floor_of_roadmap((pdstar_roadmap){.node_count = last + 1,
                                                              .edges = edges,
                                                              .edge_count = edge_count,
                                                              .exclusions = exclusions,
                                                              .exclusion_count = COUNT(exclusions)}),
                            crowd);
    scene_add(stage, 0, 2);
    scene_add(stage, 3, 3);
    return stage;
}

TEST(a_jam_reaches_across_an_exclusion)
{
    scene *stage = beside_other_line(11);
    EXPECT(scene_run(stage, 200) <= 200);
    scene_destroy(stage);
    stage = beside_other_line(10);
    step_times(stage, 200);
    for (uint32_t robot = 0; robot < 2; robot++)
        EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_JAM_UNSOLVABLE, robot), 1);
    EXPECT_EQUAL(scene_info(stage, 0).state, PDSTAR_ROBOT_STUCK);
    scene_destroy(stage);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_new_robot_or_goal_starts_the_count_again),
        cmocka_unit_test(the_robot_named_is_ahead_and_holds_the_node_named),
        cmocka_unit_test(the_waits_before_the_first_committed_move_are_no_holdup),
        cmocka_unit_test(a_robot_that_is_home_again_is_not_stalled),
        cmocka_unit_test(a_jam_reaches_across_an_exclusion),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
