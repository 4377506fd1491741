#include "texts.h"

#define GOOD_ROW "version 1\n0 a.map 5 3 0 0 4 2 6\n"

static void expect_trips(const pdstar_world *world, const char *letters, const pdstar_trip expected[2])
{
    pdstar_text text = text_of(letters);
    pdstar_trip trips[2];
    uint32_t count;
    assert_int_equal(pdstar_parse_scenario(&text, world, trips, 2, sizeof *trips, &count, NULL), PDSTAR_OK);
    assert_int_equal(count, 2);
    assert_memory_equal(trips, expected, sizeof trips);
}

static void rows_may_be_written_freely(void **state)
{
    (void)state;
    static const pdstar_trip expected[] = {{0, 14, 2}, {0, 7, 3}};
    expect_trips(grid, "version 1\n0\ta.map\t5\t3\t0\t0\t4\t2\t4.83\n1\ta.map\t5\t3\t0\t0\t2\t1\t2.41\n",
                 expected);
    expect_trips(grid, "version 1.0\n0 a.map 5 3 0 0 4 2 0\n1   a.map  5 3 0 0 2 1 0", expected);
    expect_trips(grid,
                 "VERSION 1\n0\tmy floor 2.map\t5\t3\t0\t0\t4\t2\t4,83\n1 my floor 2 5 3 0 0 2 1 2,41\n",
                 expected);
}

static void robot_lines_work_on_any_floor(void **state)
{
    (void)state;
    static const pdstar_trip expected[] = {{0, 2, 2}, {1, 1, 4}};
    expect_trips(roadmap, "# two\nrobot 0 2\n\nRobot 1 1 # stays\n", expected);
    expect_trips(grid, "\nrobot 0 2\n\nrobot 1 1", expected);
}

static void a_short_list_gets_the_first_trips(void **state)
{
    (void)state;
    pdstar_text text = text_of("robot 1 2\nrobot 3 4\nrobot 5 7\n");
    uint32_t older[5] = {9, 9, 9, 9, 9}, newer[5] = {9, 9, 9, 9, 9}, count;
    assert_int_equal(pdstar_parse_scenario(&text, grid, (pdstar_trip *)older, 2, 8, &count, NULL), PDSTAR_OK);
    assert_int_equal(count, 3);
    assert_memory_equal(older, ((uint32_t[]){1, 2, 3, 4, 9}), sizeof older);
    assert_int_equal(pdstar_parse_scenario(&text, grid, (pdstar_trip *)newer, 1, 16, &count, NULL),
                     PDSTAR_OK);
    assert_memory_equal(newer, ((uint32_t[]){1, 2, 1, 0, 9}), sizeof newer);
}

static pdstar_status refuse(const pdstar_world *world, const pdstar_text *text, pdstar_error *error)
{
    pdstar_trip trip = {.line = 99};
    uint32_t count = 99;
    pdstar_status status = pdstar_parse_scenario(text, world, &trip, 1, sizeof trip, &count, error);
    assert_true(trip.line == 99 && count == 99);
    return status;
}

static pdstar_status refuse_on_grid(const pdstar_text *text, pdstar_error *error)
{
    return refuse(grid, text, error);
}

static pdstar_status refuse_on_roadmap(const pdstar_text *text, pdstar_error *error)
{
    return refuse(roadmap, text, error);
}

static void no_bad_row_is_skipped(void **state)
{
    (void)state;
    static const refusal table[] = {
        {" \n", 1, 0, "the scenario is empty"},
        {"version 2\n", 1, 9, "expected version 1"},
        {"0 a.map 5 3 0 0 4 2 6\n", 1, 1, "expected 'version 1' or 'robot START GOAL'"},
        {GOOD_ROW "0 a.map 5 3 0 0 4 2\n", 3, 0, "expected 9 columns"},
        {GOOD_ROW "0,a.map,5,3,0,0,4,2,6\n", 3, 0, "expected 9 columns"},
        {GOOD_ROW "0 my map 5 3 0 0 4 2\n", 3, 6, "for the map's width, found 'map'"},
        {GOOD_ROW "x a.map 5 3 0 0 4 2 6\n", 3, 1, "for the bucket"},
        {GOOD_ROW "0 a.map 3 5 0 0 2 2 6\n", 3, 9, "width 3 and height 5, but this one has 5 and 3"},
        {GOOD_ROW "0 a.map 5 4 0 0 2 2 6\n", 3, 9, "height 4"},
        {GOOD_ROW "0 a.map 5 3 5 0 4 2 6\n", 3, 13, "the start's x must be from 0 to 4"},
        {GOOD_ROW "0 a.map 5 3 0 0 4 -1 6\n", 3, 19, "the goal's y must be from 0 to 2"},
        {GOOD_ROW "0 a.map 5 3 1 1 4 2 6\n", 3, 13, "the start is on the blocked cell (1,1)"},
        {GOOD_ROW "0 a.map 5 3 0 0 1 1 6\n", 3, 17, "the goal is on the blocked cell (1,1)"},
    };
    expect_parse_errors(refuse_on_grid, table, COUNT_OF(table));
}

static void bad_robot_lines_are_explained(void **state)
{
    (void)state;
    static const refusal table[] = {
        {GOOD_ROW, 1, 0, "needs a grid"},
        {"robot 0 1\nrobots 1 0\n", 2, 1, "expected 'robot START GOAL'"},
        {"robot 0 4\n", 1, 9, "the goal must be from 0 to 3"},
        {"robot 3 0\n", 1, 7, "the start is on the blocked node 3"},
        {"robot 0 1 2\n", 1, 11, "expected the end of the line"},
    };
    expect_parse_errors(refuse_on_roadmap, table, COUNT_OF(table));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_may_be_written_freely),        cmocka_unit_test(robot_lines_work_on_any_floor),
        cmocka_unit_test(a_short_list_gets_the_first_trips), cmocka_unit_test(no_bad_row_is_skipped),
        cmocka_unit_test(bad_robot_lines_are_explained),
    };
    return cmocka_run_group_tests(tests, make_worlds, destroy_worlds);
}
