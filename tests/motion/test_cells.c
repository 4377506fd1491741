/* Bodies of several cells, by example. */
#include "yard.h"

/* Class c is a square of c + 1 cells a side. */
enum {
    SMALL,
    LARGE,
    HUGE
};

static const char two_gaps[] = "....@....\n"
                               ".........\n"
                               "....@....\n"
                               "....@....\n"
                               ".........\n"
                               ".........\n";

static yard *yard_with(floor_model *floor, pdstar_options options)
{
    yard *site = yard_on(floor, options);
    for (uint32_t i = 0; i < YARD_CLASSES; i++)
        EXPECT_OK(yard_define(site, i, (pdstar_class_spec){.length = i + 1, .width = i + 1}));
    return site;
}

static yard *yard_of(const char *rows)
{
    return yard_with(floor_of_text(rows, 4), (pdstar_options){0});
}

static yard *empty_yard(uint32_t width, uint32_t height)
{
    return yard_with(floor_of_grid((pdstar_grid){.width = width, .height = height}), (pdstar_options){0});
}

static pdstar_node at(const yard *site, uint32_t x, uint32_t y)
{
    return y * site->floor->width + x;
}

static void add(yard *site, uint32_t robot_class, pdstar_node start, pdstar_node goal)
{
    EXPECT_OK(yard_add(site, robot_class, start));
    yard_send(site, site->robot_count - 1, (pdstar_goal){.node = goal});
}

static uint32_t ticks_to_arrive(yard *site, uint32_t robot)
{
    uint32_t ticks = 0;
    for (; !site->robots[robot].arrivals; ticks++) {
        EXPECT_THAT(ticks < 100, "robot %u does not arrive", robot);
        yard_step(site, 100);
    }
    return ticks;
}

static void expect_no_route(yard *site, uint32_t robot)
{
    yard_step(site, 100);
    EXPECT_EQUAL(yard_info(site, robot).state, PDSTAR_ROBOT_NO_ROUTE);
    EXPECT_EQUAL(yard_route_cost(site, robot), PDSTAR_UNREACHABLE);
}

static void expect_refusal(const yard *site, pdstar_status status, pdstar_status wanted, const char *words)
{
    EXPECT_EQUAL(status, wanted);
    EXPECT_THAT(strstr(site->error.message, words), "\"%s\" lacks \"%s\"", site->error.message, words);
}

/* ---- Routes ---- */

TEST(only_a_small_robot_takes_a_narrow_gap)
{
    for (uint32_t robot_class = SMALL; robot_class <= LARGE; robot_class++) {
        yard *site = yard_of(two_gaps);
        add(site, robot_class, at(site, 0, 1), at(site, 7, 1));
        EXPECT_EQUAL(yard_route_cost(site, 0), robot_class == SMALL ? 7 : 13);
        EXPECT_EQUAL(ticks_to_arrive(site, 0), robot_class == SMALL ? 7 : 13);
        yard_destroy(site);
    }
}

TEST(a_body_cuts_no_corner)
{
    yard *site = yard_with(floor_of_text("..@\n...\n...\n", 8), (pdstar_options){0});
    add(site, LARGE, at(site, 0, 0), at(site, 1, 1));
    EXPECT_EQUAL(ticks_to_arrive(site, 0), 2);
    yard_destroy(site);
}

TEST(a_goal_without_room_has_no_route)
{
    yard *site = yard_of(two_gaps);
    add(site, LARGE, at(site, 0, 0), at(site, 3, 2));
    expect_no_route(site, 0);
    yard_send(site, 0, (pdstar_goal){.node = at(site, 8, 0)});
    expect_no_route(site, 0);
    EXPECT_OK(yard_define(site, LARGE, (pdstar_class_spec){.length = 1, .width = 2}));
    EXPECT_EQUAL(ticks_to_arrive(site, 0), 16);
    yard_destroy(site);
}

TEST(a_closure_beside_its_node_stops_a_body_until_it_opens)
{
    yard *site = yard_of(two_gaps);
    add(site, LARGE, at(site, 0, 4), at(site, 7, 4));
    yard_step(site, 100);
    floor_block(site->floor, at(site, 4, 5), true);
    expect_no_route(site, 0);
    floor_block(site->floor, at(site, 4, 5), false);
    EXPECT_EQUAL(ticks_to_arrive(site, 0), 6);
    yard_destroy(site);
}

TEST(a_body_drives_off_a_closure_in_several_moves)
{
    yard *site = empty_yard(8, 3);
    add(site, HUGE, at(site, 0, 0), at(site, 5, 0));
    floor_block(site->floor, at(site, 2, 1), true);
    EXPECT_EQUAL(ticks_to_arrive(site, 0), 5);
    yard_send(site, 0, (pdstar_goal){.node = at(site, 0, 0)});
    expect_no_route(site, 0);
    yard_destroy(site);
}

TEST(a_paused_body_bars_all_its_cells_but_not_to_itself)
{
    yard *site = empty_yard(9, 3);
    add(site, LARGE, at(site, 3, 0), at(site, 6, 0));
    add(site, SMALL, at(site, 0, 1), at(site, 8, 1));
    yard_pause(site, 0, true);
    EXPECT_EQUAL(yard_route_cost(site, 0), 3);
    EXPECT_EQUAL(yard_route_cost(site, 1), 10);
    ticks_to_arrive(site, 1);
    yard_pause(site, 0, false);
    EXPECT_EQUAL(ticks_to_arrive(site, 0), 3);
    yard_destroy(site);
}

/* The log must not overrun, or every search would start again. */
TEST(a_search_is_repaired_round_the_largest_body)
{
    yard *site = empty_yard(60, 40);
    pdstar_class_spec largest = {.length = PDSTAR_MAX_BODY_CELLS, .width = PDSTAR_MAX_BODY_CELLS};
    EXPECT_OK(yard_define(site, HUGE, largest));
    add(site, HUGE, at(site, 0, 14), at(site, 48, 14));
    EXPECT_OK(yard_add(site, HUGE, at(site, 24, 14)));
    EXPECT_EQUAL(yard_route_cost(site, 0), 48);
    yard_pause(site, 1, true);
    EXPECT_EQUAL(yard_route_cost(site, 0), 72);
    pdstar_counters counters = {.size = sizeof counters};
    EXPECT_OK(pdstar_planner_get_counters(site->planner, &counters, NULL));
    EXPECT_EQUAL(counters.searches_started, 1);
    EXPECT_EQUAL(ticks_to_arrive(site, 0), 72);
    yard_destroy(site);
}

/* ---- Traffic ---- */

TEST(two_large_robots_pass_at_a_bay)
{
    yard *site = yard_of("..........\n"
                         "..........\n"
                         "@@@@..@@@@\n"
                         "@@@@..@@@@\n");
    add(site, LARGE, at(site, 0, 0), at(site, 8, 0));
    add(site, LARGE, at(site, 8, 0), at(site, 0, 0));
    EXPECT(ticks_to_arrive(site, 0) + ticks_to_arrive(site, 1) <= 24);
    yard_destroy(site);
}

TEST(idle_robots_make_way_for_a_whole_body)
{
    yard *site = empty_yard(12, 4);
    add(site, HUGE, at(site, 0, 0), at(site, 9, 0));
    EXPECT_OK(yard_add(site, SMALL, at(site, 5, 1)));
    EXPECT_OK(yard_add(site, SMALL, at(site, 7, 2)));
    EXPECT(ticks_to_arrive(site, 0) <= 14);
    yard_destroy(site);
}

/* ---- Refusals ---- */

TEST(bodies_need_a_flat_grid_and_the_flag)
{
    pdstar_edge edge = {.from = 0, .to = 1, .cost = 1};
    floor_model *floors[] = {
        floor_of_grid((pdstar_grid){.width = 3, .height = 3, .depth = 2}),
        floor_of_roadmap((pdstar_roadmap){.node_count = 2, .edges = &edge, .edge_count = 1}),
        floor_of_grid((pdstar_grid){.width = 3, .height = 3})};
    pdstar_options options = {.size = sizeof options, .flags = PDSTAR_BODIES};
    pdstar_planner *planner;
    pdstar_error error;
    for (uint32_t i = 0; i < 2; i++) {
        EXPECT_EQUAL(pdstar_planner_create(floors[i]->world, &options, &planner, &error), PDSTAR_UNSUPPORTED);
        EXPECT(strstr(error.message, "flat grid"));
    }
    EXPECT_OK(pdstar_planner_create(floors[2]->world, NULL, &planner, NULL));
    pdstar_class_spec spec = {.size = sizeof spec, .length = 2, .width = 2};
    EXPECT_EQUAL(pdstar_planner_define_class(planner, 0, &spec, &error), PDSTAR_UNSUPPORTED);
    EXPECT(strstr(error.message, "PDSTAR_BODIES"));
    pdstar_planner_destroy(planner);
    for (uint32_t i = 0; i < 3; i++)
        floor_destroy(floors[i]);
}

TEST(a_class_on_a_grid_has_two_sides_and_no_more)
{
    yard *site = empty_yard(3, 3);
    expect_refusal(site, yard_define(site, 0, (pdstar_class_spec){.length = 13, .width = 1}), PDSTAR_LIMIT,
                   "13 x 1");
    expect_refusal(site, yard_define(site, 0, (pdstar_class_spec){.length = 2}), PDSTAR_INVALID_ARGUMENT,
                   "both");
    expect_refusal(site, yard_define(site, 0, (pdstar_class_spec){.radius = 2}), PDSTAR_UNSUPPORTED, "plant");
    yard_destroy(site);
}

typedef pdstar_status placing(yard *site, pdstar_node node);

static pdstar_status by_adding(yard *site, pdstar_node node)
{
    return yard_add(site, LARGE, node);
}

static pdstar_status by_finding(yard *site, pdstar_node node)
{
    EXPECT_OK(yard_add(site, LARGE, at(site, 0, 4)));
    return yard_report(site, 1, PDSTAR_REPORT_FOUND, node);
}

static pdstar_status by_setting_class(yard *site, pdstar_node node)
{
    EXPECT_OK(yard_add(site, SMALL, node));
    return yard_set_class(site, 1, LARGE);
}

static pdstar_status by_defining_class(yard *site, pdstar_node node)
{
    EXPECT_OK(yard_add(site, SMALL, node));
    return yard_define(site, SMALL, (pdstar_class_spec){.length = 2, .width = 2});
}

TEST(no_call_puts_a_body_where_it_has_no_room)
{
    placing *const ways[] = {by_adding, by_finding, by_setting_class, by_defining_class};
    const struct {
        uint32_t x, y;
        pdstar_status status;
        const char *words;
    } cases[] = {{8, 4, PDSTAR_INVALID_ARGUMENT, "off the grid"},
                 {5, 5, PDSTAR_INVALID_ARGUMENT, "off the grid"},
                 {3, 1, PDSTAR_INVALID_ARGUMENT, "blocked node 22"},
                 {5, 0, PDSTAR_CONFLICT, "robot 0"}};
    for (uint32_t way = 0; way < COUNT(ways); way++) {
        for (uint32_t i = 0; i < COUNT(cases); i++) {
            yard *site = yard_of(two_gaps);
            EXPECT_OK(yard_add(site, LARGE, at(site, 6, 1)));
            expect_refusal(site, ways[way](site, at(site, cases[i].x, cases[i].y)), cases[i].status,
                           cases[i].words);
            uint32_t last = site->robot_count - 1;
            const yard_robot *model = &site->robots[last];
            pdstar_node goal = at(site, 0, 0);
            yard_send(site, last, (pdstar_goal){.node = goal});
            EXPECT_EQUAL(yard_route_cost(site, last),
                         body_route_cost(site->floor, &site->bodies[model->robot_class], model->node, goal));
            ticks_to_arrive(site, last);
            yard_destroy(site);
        }
    }
}

TEST(a_body_cannot_grow_into_a_wall_on_its_promised_way)
{
    yard *site = yard_with(floor_of_text(two_gaps, 4), (pdstar_options){.base_milliseconds = 1000});
    add(site, SMALL, at(site, 0, 1), at(site, 7, 1));
    yard_step(site, 100);
    expect_refusal(site, yard_set_class(site, 0, LARGE), PDSTAR_INVALID_ARGUMENT, "on its way to node 12");
    EXPECT_OK(pdstar_planner_recall_steps(site->planner, site->robots[0].id, NULL));
    EXPECT_OK(yard_set_class(site, 0, LARGE));
    EXPECT_EQUAL(ticks_to_arrive(site, 0), 12);
    yard_destroy(site);
}

TEST(a_closure_under_a_body_refuses_nothing)
{
    yard *site = empty_yard(6, 6);
    EXPECT_OK(yard_add(site, LARGE, at(site, 1, 1)));
    floor_block(site->floor, at(site, 2, 2), true);
    EXPECT_OK(yard_report(site, 0, PDSTAR_REPORT_FOUND, at(site, 2, 1)));
    EXPECT_OK(yard_set_class(site, 0, HUGE));
    yard_destroy(site);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_a_small_robot_takes_a_narrow_gap),
        cmocka_unit_test(a_body_cuts_no_corner),
        cmocka_unit_test(a_goal_without_room_has_no_route),
        cmocka_unit_test(a_closure_beside_its_node_stops_a_body_until_it_opens),
        cmocka_unit_test(a_body_drives_off_a_closure_in_several_moves),
        cmocka_unit_test(a_paused_body_bars_all_its_cells_but_not_to_itself),
        cmocka_unit_test(a_search_is_repaired_round_the_largest_body),
        cmocka_unit_test(two_large_robots_pass_at_a_bay),
        cmocka_unit_test(idle_robots_make_way_for_a_whole_body),
        cmocka_unit_test(bodies_need_a_flat_grid_and_the_flag),
        cmocka_unit_test(a_class_on_a_grid_has_two_sides_and_no_more),
        cmocka_unit_test(no_call_puts_a_body_where_it_has_no_room),
        cmocka_unit_test(a_body_cannot_grow_into_a_wall_on_its_promised_way),
        cmocka_unit_test(a_closure_under_a_body_refuses_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
