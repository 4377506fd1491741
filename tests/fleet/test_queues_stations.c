/* Queues at stations. */
#include "queue_rig.h"

static const char dead_end[] = "@@@@..........\n"
                               "@@@@..........\n"
                               "@@@@..........\n"
                               "S.............\n"
                               "@@@@..........\n"
                               "@@@@..........\n"
                               "@@@@..........\n";
enum {
    DEPTH = 4,
    EAST = 13,
    MOST_ROBOTS = 40
};

static pdstar_goal visit(const scene *stage, uint32_t arrival)
{
    return (pdstar_goal){.node = scene_cell(stage, 0, 3), .arrival = arrival, .dwell_ticks = 3};
}

static uint32_t add_visitor(scene *stage, uint32_t x, uint32_t y, uint32_t arrival)
{
    uint32_t robot = scene_add(stage, scene_cell(stage, x, y), PDSTAR_NO_NODE);
    scene_set_goal(stage, robot, visit(stage, arrival));
    return robot;
}

/* Robot 0 is held on the station, and robots 1 to 4 wait for it in that order. */
static scene *held_station(pdstar_options options)
{
    scene *stage = scene_on(floor_of_text(dead_end, 4), options);
    for (uint32_t i = 0; i < 5; i++)
        add_visitor(stage, 5 + 2 * i, 3, PDSTAR_ARRIVE_HOLD);
    run_ticks(stage, 40);
    EXPECT_EQUAL(scene_info(stage, 0).state, PDSTAR_ROBOT_DWELLING);
    return stage;
}

/* Sends the robot on the station away, and returns the one that is held there next. */
static uint32_t serve_next(scene *stage, uint32_t held)
{
    scene_set_goal(stage, held, (pdstar_goal){.node = scene_cell(stage, EAST, held)});
    EXPECT_OK(pdstar_planner_release_robot(stage->planner, stage->robots[held].id, NULL));
    for (uint32_t tick = 0; tick < 80; tick++) {
        scene_step(stage);
        for (uint32_t robot = 0; robot < stage->robot_count; robot++)
            if (stage->robots[robot].id && scene_info(stage, robot).state == PDSTAR_ROBOT_DWELLING)
                return robot;
    }
    return ANY_ROBOT;
}

TEST(a_held_station_keeps_its_queue_at_rest_and_its_exit_clear)
{
    scene *stage = held_station((pdstar_options){0});
    for (uint32_t tick = 0; tick < 200; tick++) {
        scene_step(stage);
        EXPECT_EQUAL(stage->move_count + stage->event_count, 0);
    }
    for (uint32_t robot = 1; robot < 5; robot++) {
        pdstar_robot_info info = scene_info(stage, robot);
        EXPECT_EQUAL(info.state, PDSTAR_ROBOT_QUEUED);
        EXPECT_EQUAL(info.queue_place, robot);
        EXPECT(info.node < scene_cell(stage, 0, 3) || info.node > scene_cell(stage, DEPTH, 3));
    }
    for (uint32_t robot = 0; robot < 4; robot++)
        EXPECT_EQUAL(serve_next(stage, robot), robot + 1);
    scene_destroy(stage);
}

TEST(without_queues_nobody_has_a_place)
{
    scene *stage = held_station((pdstar_options){.flags = PDSTAR_NO_QUEUES, .jam_budget = 1000});
    for (uint32_t robot = 1; robot < 5; robot++) {
        EXPECT(scene_info(stage, robot).state != PDSTAR_ROBOT_QUEUED);
        EXPECT_EQUAL(scene_info(stage, robot).queue_place, 0);
    }
    scene_destroy(stage);
}

TEST(the_queue_closes_up_when_robots_drop_out)
{
    scene *stage = held_station((pdstar_options){0});
    scene_remove(stage, 1);
    scene_set_goal(stage, 2, (pdstar_goal){.node = scene_cell(stage, EAST, 6)});
    scene_pause(stage, 3, true);
    scene_step(stage);
    EXPECT_EQUAL(scene_info(stage, 2).queue_place, 0);
    EXPECT_EQUAL(scene_info(stage, 3).queue_place, 0);
    EXPECT_EQUAL(scene_info(stage, 4).queue_place, 1);
    scene_pause(stage, 3, false);
    run_ticks(stage, 10);
    EXPECT_EQUAL(scene_info(stage, 3).queue_place, 2);
    EXPECT_EQUAL(serve_next(stage, 0), 4);
    scene_destroy(stage);
}

static void pass_the_queue(uint32_t seed)
{
    scene *stage = held_station((pdstar_options){.seed = seed});
    EXPECT_OK(pdstar_planner_set_priority(stage->planner, stage->robots[4].id, 1, NULL));
    run_ticks(stage, 20);
    EXPECT_EQUAL(scene_info(stage, 4).queue_place, 1);
    EXPECT_EQUAL(scene_info(stage, 1).queue_place, 2);
    EXPECT_EQUAL(serve_next(stage, 0), 4);
    EXPECT_EQUAL(serve_next(stage, 4), 1);
    scene_destroy(stage);
}

TEST(an_urgent_robot_goes_to_the_front)
{
    for_each_seed(20, pass_the_queue);
}

static void pass_silent_robot(uint32_t resolver)
{
    scene *stage =
        scene_on(floor_of_text(dead_end, 4), (pdstar_options){.flags = PDSTAR_REPORTS, .resolver = resolver});
    uint32_t first = add_visitor(stage, 5, 1, PDSTAR_ARRIVE_HOLD),
             second = add_visitor(stage, 8, 5, PDSTAR_ARRIVE_HOLD);
    for (uint32_t tick = 0; tick < 60; tick++) {
        scene_step(stage);
        /* A timetable sees at once that the first is late. */
        EXPECT(tick > (resolver == PDSTAR_RESOLVER_CROWD ? 10 : 0) ||
               scene_info(stage, second).queue_place == 1);
        if (stage->robots[second].ticks_left)
            EXPECT_OK(scene_report(stage, &(pdstar_report){.robot = stage->robots[second].id}, 1, NULL));
    }
    EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_ARRIVED, first), 0);
    EXPECT_EQUAL(scene_info(stage, second).state, PDSTAR_ROBOT_DWELLING);
    scene_destroy(stage);
}

TEST(a_robot_whose_move_never_ends_is_passed_over)
{
    for_each_seed(PDSTAR_RESOLVER_CROWD + 1, pass_silent_robot);
}

TEST(idle_robots_clear_the_dead_end)
{
    for (uint32_t idlers = 1; idlers < 1 << DEPTH; idlers++) {
        scene *stage = scene_on(floor_of_text(dead_end, 4), (pdstar_options){0});
        uint32_t visitor = add_visitor(stage, 9, 3, PDSTAR_ARRIVE_HOLD);
        for (uint32_t x = 0; x < DEPTH; x++)
            if (idlers >> x & 1)
                scene_add(stage, scene_cell(stage, x, 3), PDSTAR_NO_NODE);
        run_ticks(stage, 20);
        EXPECT_EQUAL(scene_info(stage, visitor).state, PDSTAR_ROBOT_DWELLING);
        EXPECT_EQUAL(scene_counters(stage).jams_solved, 0);
        for (uint32_t robot = 1; robot < stage->robot_count; robot++)
            EXPECT_EQUAL(scene_info(stage, robot).state, PDSTAR_ROBOT_IDLE);
        scene_destroy(stage);
    }
}

TEST(a_robot_at_home_in_the_dead_end_makes_way_and_returns)
{
    scene *stage = scene_on(floor_of_text(dead_end, 4), (pdstar_options){0});
    uint32_t resident = scene_add(stage, scene_cell(stage, 2, 3), scene_cell(stage, 2, 3));
    for (uint32_t i = 0; i < 3; i++) {
        uint32_t visitor = add_visitor(stage, 9, 2 * i, PDSTAR_ARRIVE_DWELL);
        scene_append_goal(stage, visitor, (pdstar_goal){.node = scene_cell(stage, EAST, i)});
    }
    EXPECT(scene_run(stage, 120) <= 120);
    EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_DWELL_OVER, ANY_ROBOT), 3);
    EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_ARRIVED, resident), 1);
    scene_destroy(stage);
}

TEST(through_traffic_crosses_a_long_queue)
{
    const site hall = {"hall", site_named("open floor")->rows, 20, 1000};
    shift work = start_shift(&hall, manners, (pdstar_options){0});
    run_shift(&work, 100);
    uint32_t crossed = 0;
    for (uint32_t y = 1; y < 12; y++) {
        uint32_t robot =
            scene_try_add(work.stage, (pdstar_robot_spec){.node = scene_cell(work.stage, 20, y)});
        if (robot == ANY_ROBOT)
            continue;
        crossed++;
        scene_set_goal(
            work.stage, robot,
            (pdstar_goal){.node = scene_cell(work.stage, 0, 12 - y), .arrival = PDSTAR_ARRIVE_LEAVE});
        uint32_t shortest = 20 + (uint32_t)abs(12 - 2 * (int)y);
        run_ticks(work.stage, shortest + shortest / 2);
        EXPECT_EQUAL(scene_info(work.stage, robot).state, PDSTAR_ROBOT_LEFT);
        scene_remove(work.stage, robot);
    }
    EXPECT(crossed >= 5);
    end_shift(&work);
}

/* Robot 0 is held on the station, and will leave westward. Two wait on each side. */
static scene *held_in_aisle(uint32_t resolver)
{
    const char *rows = site_named("through aisle")->rows;
    scene *stage = scene_on(floor_of_text(rows, 4), (pdstar_options){.resolver = resolver});
    static const uint32_t columns[] = {9, 5, 2, 15, 18};
    for (uint32_t robot = 0; robot < COUNT(columns); robot++) {
        scene_add(stage, scene_cell(stage, columns[robot], 5), PDSTAR_NO_NODE);
        scene_set_goal(stage, robot,
                       (pdstar_goal){.node = node_marked(rows, 'S'), .arrival = PDSTAR_ARRIVE_HOLD});
    }
    scene_append_goal(stage, 0, (pdstar_goal){.node = scene_cell(stage, 0, 5)});
    run_ticks(stage, 30);
    return stage;
}

TEST(in_a_timetable_both_ends_of_an_aisle_share_a_queue)
{
    scene *stage = held_in_aisle(PDSTAR_RESOLVER_TIMETABLE);
    uint32_t held = 0;
    for (uint32_t turn = 1; turn < 5; turn++) {
        uint32_t next = 0, places = 0;
        for (uint32_t robot = 1; robot < 5; robot++) {
            places |= 1U << scene_info(stage, robot).queue_place;
            next = scene_info(stage, robot).queue_place == 1 ? robot : next;
        }
        EXPECT_EQUAL(places | 1, (1U << (6 - turn)) - 1);
        EXPECT_EQUAL(serve_next(stage, held), next);
        held = next;
    }
    scene_destroy(stage);
}

TEST(in_a_crowd_each_end_of_an_aisle_has_its_own_queue)
{
    const char *rows = site_named("through aisle")->rows;
    scene *stage = held_in_aisle(PDSTAR_RESOLVER_CROWD);
    for (uint32_t robot = 1; robot < 5; robot++)
        EXPECT_EQUAL(scene_info(stage, robot).queue_place, 2 - robot % 2);
    /* The way out is kept clear, and the first from the east is right behind the held robot. */
    for (uint32_t robot = 1; robot < 3; robot++)
        EXPECT(stage->robots[robot].node % stage->floor->width < 8);
    EXPECT_EQUAL(stage->robots[3].node, node_marked(rows, 'S') + 1);
    EXPECT_OK(pdstar_planner_release_robot(stage->planner, stage->robots[0].id, NULL));
    run_ticks(stage, 1);
    EXPECT_EQUAL(scene_info(stage, 3).state, PDSTAR_ROBOT_DWELLING);
    scene_destroy(stage);
}

TEST(a_robot_that_a_closure_sends_far_round_is_passed_over)
{
    scene *stage = scene_of_text("......................................\n"
                                 ".@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@.\n"
                                 ".a@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@.\n"
                                 "@.@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@.\n"
                                 "......................................\n"
                                 "......b...............................\n"
                                 "......................................\n",
                                 (pdstar_options){0});
    for (uint32_t robot = 0; robot < 2; robot++)
        scene_set_goal(stage, robot,
                       (pdstar_goal){.node = scene_cell(stage, 1, 5), .arrival = PDSTAR_ARRIVE_HOLD});
    scene_step(stage);
    EXPECT_EQUAL(scene_info(stage, 1).queue_place, 1);
    floor_block(stage->floor, scene_cell(stage, 1, 4), true);
    run_ticks(stage, 10);
    EXPECT_EQUAL(scene_info(stage, 1).state, PDSTAR_ROBOT_DWELLING);
    scene_destroy(stage);
}

/* No two robots that stay in the queue trade places, and only the first leaves it. */
static void compare_places(const pdstar_robot_info *old, const pdstar_robot_info *now, uint32_t count)
{
    for (uint32_t a = 0; a < count; a++) {
        EXPECT(now[a].queue_place || old[a].queue_place <= 1);
        for (uint32_t b = 0; old[a].queue_place && now[a].queue_place && b < count; b++)
            EXPECT_THAT(old[b].queue_place <= old[a].queue_place || now[b].queue_place > now[a].queue_place,
                        "places %u and %u became %u and %u", old[a].queue_place, old[b].queue_place,
                        now[a].queue_place, now[b].queue_place);
    }
}

static void check_order(const site *place, const manner *how)
{
    shift work = start_shift(place, how, (pdstar_options){0});
    pdstar_robot_info old[MOST_ROBOTS], now[MOST_ROBOTS] = {0};
    run_shift(&work, 40); /* robots that start in the dead end have to get out of it first */
    for (uint32_t tick = 0; tick < 400; tick++) {
        memcpy(old, now, sizeof old);
        run_shift(&work, 1);
        uint64_t places = 1;
        for (uint32_t robot = 0; robot < place->robot_count; robot++) {
            pdstar_robot_info info = now[robot] = scene_info(work.stage, robot);
            bool may_be_ahead = how->commit_steps || how->flags & (PDSTAR_REPORTS | PDSTAR_NO_FOLLOW);
            EXPECT(info.state == PDSTAR_ROBOT_QUEUED ? info.queue_place : !info.queue_place || may_be_ahead);
            EXPECT(old[robot].state != PDSTAR_ROBOT_DWELLING || info.node == old[robot].node);
            EXPECT(!info.queue_place || !(places >> info.queue_place & 1));
            places |= UINT64_C(1) << info.queue_place;
        }
        EXPECT_THAT(!(places & (places + 1)), "%s, %s: the places have a gap", place->name, how->name);
        compare_places(old, now, place->robot_count);
    }
    EXPECT(work.visits >= 15);
    end_shift(&work);
}

TEST(the_order_is_stable)
{
    static const char *const names[] = {"dead end", "dead end, with errands", "open floor"};
    for (uint32_t i = 0; i < COUNT(names); i++)
        for (uint32_t k = 0; k < MANNER_COUNT; k++)
            check_order(site_named(names[i]), &manners[k]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_held_station_keeps_its_queue_at_rest_and_its_exit_clear),
        cmocka_unit_test(without_queues_nobody_has_a_place),
        cmocka_unit_test(the_queue_closes_up_when_robots_drop_out),
        cmocka_unit_test(an_urgent_robot_goes_to_the_front),
        cmocka_unit_test(a_robot_whose_move_never_ends_is_passed_over),
        cmocka_unit_test(idle_robots_clear_the_dead_end),
        cmocka_unit_test(a_robot_at_home_in_the_dead_end_makes_way_and_returns),
        cmocka_unit_test(through_traffic_crosses_a_long_queue),
        cmocka_unit_test(in_a_timetable_both_ends_of_an_aisle_share_a_queue),
        cmocka_unit_test(in_a_crowd_each_end_of_an_aisle_has_its_own_queue),
        cmocka_unit_test(a_robot_that_a_closure_sends_far_round_is_passed_over),
        cmocka_unit_test(the_order_is_stable),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
