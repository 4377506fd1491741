/* Where and when robots are expected. */
#include "disturbances.h"
#include "random_floors.h"

enum {
    MOST_WAYPOINTS = 1024,
    GOALS = 4
};

typedef struct forecast {
    pdstar_waypoint points[MOST_WAYPOINTS];
    uint32_t count;
} forecast;

static void ask(scene *stage, uint32_t robot, forecast *told)
{
    EXPECT_OK(pdstar_planner_get_forecast(stage->planner, stage->robots[robot].id, told->points,
                                          MOST_WAYPOINTS, sizeof *told->points, &told->count, NULL));
    EXPECT(told->count <= MOST_WAYPOINTS);
}

/* 0 if it is not forecast. */
static uint64_t tick_of_goal(const forecast *told, uint32_t goal)
{
    for (uint32_t i = 0; i < told->count; i++)
        if (told->points[i].goal == goal)
            return told->points[i].arrival_tick;
    return 0;
}

/* Without turns, all cheapest ways take as long. */
static void travel_alone(uint32_t seed)
{
    floor_model *floor = floor_of_grid((pdstar_grid){.width = 6, .height = 1 + roll(5)});
    pdstar_options options = {.resolver = seed % 3, .commit_steps = roll(2) * roll(5)};
    scene *stage = scene_on(floor, options);
    scene_define_class(stage, 0, options.commit_steps ? 1 : 1 + roll(3));
    pdstar_node node = random_node(floor);
    scene_add(stage, node, PDSTAR_NO_NODE);
    for (uint32_t i = 0; i < GOALS; i++) {
        node = (node + 1 + roll(floor->node_count - 1)) % floor->node_count;
        scene_append_goal(stage, 0,
                          (pdstar_goal){.node = node,
                                        .arrival = chance(50) ? PDSTAR_ARRIVE_DWELL : 0,
                                        .dwell_ticks = roll(6)});
    }
    forecast first, now;
    ask(stage, 0, &first);
    for (uint32_t reached = 0; reached < GOALS;) {
        ask(stage, 0, &now);
        for (uint32_t goal = reached + 1; goal <= GOALS; goal++)
            EXPECT_EQUAL(tick_of_goal(&now, goal - reached), tick_of_goal(&first, goal));
        scene_step(stage);
        bool has_arrived = scene_find_event(stage, PDSTAR_EVENT_ARRIVED, 0);
        EXPECT_EQUAL(has_arrived, stage->ticks == tick_of_goal(&first, reached + 1));
        reached += has_arrived;
    }
    scene_destroy(stage);
}

TEST(a_robot_alone_arrives_just_when_it_was_forecast_to)
{
    for_each_seed(600, travel_alone);
}

TEST(turns_take_their_time_and_have_no_records)
{
    scene *stage = scene_of_text("A..a\n", (pdstar_options){.flags = PDSTAR_TURNS});
    scene_append_goal(stage, 0, (pdstar_goal){.node = 0, .heading = PDSTAR_HEADING_Y_PLUS});
    forecast told;
    ask(stage, 0, &told);
    EXPECT_EQUAL(told.count, 4);
    EXPECT(told.points[0].node == 2 && told.points[0].arrival_tick == 3);
    EXPECT(tick_of_goal(&told, 1) == 5 && tick_of_goal(&told, 2) == 6);
    EXPECT_EQUAL(scene_run(stage, 10), 6);
    scene_destroy(stage);
}

TEST(a_booked_wait_is_forecast)
{
    scene *stage = scene_of_text("aB@@@@@@..\n"
                                 "..........\n"
                                 "..@@@@@@Ab\n",
                                 (pdstar_options){0});
    scene_step(stage);
    forecast told[2];
    ask(stage, 0, &told[0]);
    ask(stage, 1, &told[1]);
    while (stage->ticks < 30) {
        scene_step(stage);
        for (uint32_t robot = 0; robot < 2; robot++)
            EXPECT_EQUAL(scene_find_event(stage, PDSTAR_EVENT_ARRIVED, robot) != NULL,
                         stage->ticks == tick_of_goal(&told[robot], 1));
    }
    EXPECT(tick_of_goal(&told[0], 1) + tick_of_goal(&told[1], 1) > 2 * 10 + 5);
    scene_destroy(stage);
}

TEST(it_ends_before_a_goal_without_a_route_and_at_one_that_is_left_by)
{
    for (uint32_t leaves = 0; leaves < 2; leaves++) {
        scene *stage = scene_of_text("a..@.\n", (pdstar_options){0});
        scene_set_goal(stage, 0, (pdstar_goal){.node = 2, .arrival = leaves ? PDSTAR_ARRIVE_LEAVE : 0});
        scene_append_goal(stage, 0, (pdstar_goal){.node = leaves ? 0 : 4});
        scene_append_goal(stage, 0, (pdstar_goal){.node = 1});
        forecast told;
        ask(stage, 0, &told);
        EXPECT(told.count == 2 && told.points[1].goal == 1);
        scene_destroy(stage);
    }
}

static void check_shape(scene *stage, uint32_t robot)
{
    forecast told;
    pdstar_move steps[MOST_STEPS];
    uint32_t step_count = scene_steps(stage, robot, steps), goal = 0;
    pdstar_robot_info info = scene_info(stage, robot);
    pdstar_waypoint last = {.arrival_tick = stage->ticks, .node = info.node};
    ask(stage, robot, &told);
    EXPECT(told.count >= step_count);
    for (uint32_t i = 0; i < told.count; last = told.points[i++]) {
        const pdstar_waypoint *point = &told.points[i];
        EXPECT_EQUAL(point->sequence, i < step_count ? steps[i].sequence : 0);
        EXPECT(i >= step_count || point->node == steps[i].to);
        EXPECT(point->arrival_tick >= last.arrival_tick + (i > 0));
        EXPECT(point->node == last.node ? i < step_count || point->goal
                                        : floor_find_edge(stage->floor, last.node, point->node) != NULL);
        /* Only a last goal can be come back to. */
        EXPECT(!point->goal || point->goal == goal + 1 || (point->goal == goal && goal == info.goal_count));
        goal = point->goal ? point->goal : goal;
    }
    EXPECT(goal <= info.goal_count);
    EXPECT(goal || !info.goal_count || info.state == PDSTAR_ROBOT_ARRIVED || info.node == info.goal ||
           step_count || scene_route_cost(stage, robot) == PDSTAR_UNREACHABLE);
}

static void forecast_in_storm(uint32_t seed)
{
    floor_model *floor = random_floor(seed, 7);
    scene *stage = scene_on(floor, random_options(floor));
    add_random_robots(stage, 5 + roll(25));
    while (stage->ticks < 30) {
        disturb_fleet(stage, stage->robot_count + 1);
        if (chance(30))
            disturb_floor(floor);
        for (uint32_t robot = 0; robot < stage->robot_count; robot++)
            if (stage->robots[robot].on_floor)
                check_shape(stage, robot);
        scene_step(stage);
        report_at_random(stage);
    }
    scene_destroy(stage);
}

TEST(it_always_begins_with_the_decided_steps_and_goes_on_along_edges)
{
    for_each_seed(200, forecast_in_storm);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_robot_alone_arrives_just_when_it_was_forecast_to),
        cmocka_unit_test(turns_take_their_time_and_have_no_records),
        cmocka_unit_test(a_booked_wait_is_forecast),
        cmocka_unit_test(it_ends_before_a_goal_without_a_route_and_at_one_that_is_left_by),
        cmocka_unit_test(it_always_begins_with_the_decided_steps_and_goes_on_along_edges),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
