/* Queues at both ends of narrow passages. */
#include "queue_rig.h"

enum {
    FIRST_X = 7, /* of the passage */
    LAST_X = 16,
    PASSAGE_Y = 3
};

/* Four robots from each side, each bound for the other. */
static const char crossing[] = "E..a...@@@@@@@@@@...e..A\n"
                               ".......@@@@@@@@@@.......\n"
                               "F.b....@@@@@@@@@@....f.B\n"
                               "........................\n"
                               "G.c....@@@@@@@@@@....g.C\n"
                               ".......@@@@@@@@@@.......\n"
                               "H..d...@@@@@@@@@@...h..D\n";

static bool is_inside(const scene *stage, uint32_t robot)
{
    pdstar_node node = stage->robots[robot].node;
    return node >= scene_cell(stage, FIRST_X, PASSAGE_Y) && node <= scene_cell(stage, LAST_X, PASSAGE_Y);
}

static uint32_t count_queued(const scene *stage)
{
    uint32_t count = 0;
    for (uint32_t robot = 0; robot < stage->robot_count; robot++)
        count += scene_info(stage, robot).state == PDSTAR_ROBOT_QUEUED;
    return count;
}

/* Returns the length of the longest queue. */
static uint32_t cross(scene *stage, uint32_t most_ticks)
{
    uint32_t longest = 0;
    while (scene_count_events(stage, PDSTAR_EVENT_ARRIVED, ANY_ROBOT) < 8) {
        EXPECT(stage->ticks < most_ticks);
        run_ticks(stage, 1);
        uint32_t inside[2] = {0}, places[2] = {0};
        for (uint32_t robot = 0; robot < 8; robot++) {
            uint32_t place = scene_info(stage, robot).queue_place;
            inside[robot / 4] += is_inside(stage, robot);
            places[robot / 4] += place ? 1U << (place - 1) : 0;
            longest = place > longest ? place : longest;
        }
        EXPECT(!inside[0] || !inside[1]);
        EXPECT(!(places[0] & (places[0] + 1)) && !(places[1] & (places[1] + 1)));
    }
    return longest;
}

TEST(one_side_goes_through_while_the_other_queues)
{
    for (uint32_t i = 0; i < 2 * MANNER_COUNT; i++) {
        const manner *how = &manners[i / 2];
        scene *stage = scene_on(floor_of_text(crossing, how->connectivity),
                                (pdstar_options){.flags = how->flags,
                                                 .commit_steps = how->commit_steps,
                                                 .effort = i % 2 ? PDSTAR_EFFORT_LOW : PDSTAR_EFFORT_NORMAL});
        for (char letter = 0; letter < 8; letter++)
            scene_add(stage, node_marked(crossing, (char)('a' + letter)),
                      node_marked(crossing, (char)('A' + letter)));
        EXPECT_EQUAL(cross(stage, 90), 4);
        EXPECT_EQUAL(scene_counters(stage).jams_reported, 0);
        scene_destroy(stage);
    }
}

TEST(traffic_in_one_direction_never_waits)
{
    scene *stage = scene_of_text(crossing, (pdstar_options){0});
    for (uint32_t robot = 4; robot < 8; robot++)
        scene_set_goal(stage, robot, (pdstar_goal){.node = PDSTAR_NO_NODE});
    for (uint32_t tick = 0; tick < 40; tick++) {
        scene_step(stage);
        EXPECT_EQUAL(count_queued(stage), 0);
    }
    EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_ARRIVED, ANY_ROBOT), 4);
    scene_destroy(stage);
}

TEST(an_endless_stream_lets_a_robot_through_against_it)
{
    scene *stage = scene_on(floor_of_text(crossing, 4), (pdstar_options){0});
    uint32_t lone = scene_add(stage, scene_cell(stage, 23, 0), PDSTAR_NO_NODE);
    for (uint32_t tick = 0; tick < 180; tick++) {
        if (tick == 20)
            scene_set_goal(stage, lone, (pdstar_goal){.node = 0});
        uint32_t robot =
            tick % 4 ? ANY_ROBOT : scene_try_add(stage, (pdstar_robot_spec){.node = scene_cell(stage, 0, 3)});
        if (robot != ANY_ROBOT)
            scene_set_goal(stage, robot,
                           (pdstar_goal){.node = scene_cell(stage, 23, 3), .arrival = PDSTAR_ARRIVE_LEAVE});
        scene_step(stage);
    }
    EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_ARRIVED, lone), 1);
    EXPECT(scene_count_events(stage, PDSTAR_EVENT_LEFT, ANY_ROBOT) >= 25);
    scene_destroy(stage);
}

TEST(in_a_crowd_both_ends_wait_for_a_robot_that_is_held_inside)
{
    scene *stage = scene_of_text(crossing, (pdstar_options){.resolver = PDSTAR_RESOLVER_CROWD});
    uint32_t held = scene_add(stage, scene_cell(stage, 14, PASSAGE_Y), PDSTAR_NO_NODE);
    scene_set_goal(stage, held,
                   (pdstar_goal){.node = stage->robots[held].node, .arrival = PDSTAR_ARRIVE_HOLD});
    uint32_t caller = scene_add(stage, scene_cell(stage, 0, 3), PDSTAR_NO_NODE);
    run_ticks(stage, 30);
    scene_set_goal(stage, caller,
                   (pdstar_goal){.node = scene_cell(stage, 10, PASSAGE_Y), .arrival = PDSTAR_ARRIVE_LEAVE});
    run_ticks(stage, 300);
    EXPECT_EQUAL(count_queued(stage), 8);
    EXPECT_EQUAL(scene_info(stage, caller).state, PDSTAR_ROBOT_LEFT);
    scene_remove(stage, caller);
    EXPECT_OK(pdstar_planner_release_robot(stage->planner, stage->robots[held].id, NULL));
    EXPECT(scene_run(stage, 90) <= 90);
    scene_destroy(stage);
}

TEST(a_passage_that_closures_make_is_found_and_one_that_they_end_is_forgotten)
{
    scene *stage = scene_of_text(crossing, (pdstar_options){0});
    for (uint32_t round = 0; round < 3; round++) {
        for (uint32_t x = FIRST_X; x <= LAST_X; x++)
            floor_block(stage->floor, scene_cell(stage, x, PASSAGE_Y - 1), round == 1);
        run_ticks(stage, round ? 256 : 0); /* the longest that the planner takes to notice */
        for (uint32_t robot = 0; round && robot < 8; robot++) {
            pdstar_node node = scene_info(stage, robot).goal;
            scene_set_goal(stage, robot, (pdstar_goal){.node = scene_cell(stage, 23 - node % 24, node / 24)});
        }
        uint32_t queued = 0;
        for (uint32_t tick = 0; tick < 100; tick++) {
            scene_step(stage);
            queued += count_queued(stage);
        }
        EXPECT_EQUAL(queued != 0, round == 1);
        EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_ARRIVED, ANY_ROBOT), 8 * (round + 1));
    }
    scene_destroy(stage);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_side_goes_through_while_the_other_queues),
        cmocka_unit_test(traffic_in_one_direction_never_waits),
        cmocka_unit_test(an_endless_stream_lets_a_robot_through_against_it),
        cmocka_unit_test(in_a_crowd_both_ends_wait_for_a_robot_that_is_held_inside),
        cmocka_unit_test(a_passage_that_closures_make_is_found_and_one_that_they_end_is_forgotten),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
