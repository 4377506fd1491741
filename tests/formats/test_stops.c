#include "texts.h"

static void agents_are_listed_with_their_lines(void **state)
{
    (void)state;
    pdstar_text text = text_of("# version for 2024\n3\n14\n# next\n0\n7 # last\n");
    static const pdstar_stop expected[] = {{14, 3}, {0, 5}, {7, 6}};
    pdstar_stop starts[3];
    uint32_t count;
    assert_int_equal(pdstar_parse_agents(&text, grid, starts, 3, sizeof *starts, &count, NULL), PDSTAR_OK);
    assert_int_equal(count, 3);
    assert_memory_equal(starts, expected, sizeof expected);
}

static void the_stops_of_a_task_share_a_line(void **state)
{
    (void)state;
    static const char *const texts[] = {"2\n1,2,1\n14\n", "2\n1, 2 ,\t1\n14", "2,,\n1,2,1\n14,,\n"};
    static const pdstar_stop expected[] = {{1, 2}, {2, 2}, {1, 2}, {14, 3}};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        pdstar_text text = text_of(texts[i]);
        pdstar_stop stops[4];
        uint32_t count;
        assert_int_equal(pdstar_parse_tasks(&text, grid, stops, 4, sizeof *stops, &count, NULL), PDSTAR_OK);
        assert_int_equal(count, 4);
        assert_memory_equal(stops, expected, sizeof expected);
    }
}

static void repeated_locations_read_like_new_ones(void **state)
{
    (void)state;
    pdstar_text text = text_of("7\n1,14\n14,1\n14\r\n1,14,2\n\n01\r14 \n1,14,\n");
    static const pdstar_stop expected[] = {{1, 2},  {14, 2}, {14, 3}, {1, 3},  {14, 4}, {1, 5},
                                           {14, 5}, {2, 5},  {1, 7},  {14, 8}, {1, 9},  {14, 9}};
    pdstar_stop stops[12];
    uint32_t count;
    assert_int_equal(pdstar_parse_tasks(&text, grid, stops, 12, sizeof *stops, &count, NULL), PDSTAR_OK);
    assert_int_equal(count, 12);
    assert_memory_equal(stops, expected, sizeof expected);
}

static pdstar_status count_agents(const pdstar_text *text, pdstar_error *error)
{
    uint32_t count;
    return pdstar_parse_agents(text, grid, NULL, 0, 0, &count, error);
}

static pdstar_status count_tasks(const pdstar_text *text, pdstar_error *error)
{
    uint32_t count;
    return pdstar_parse_tasks(text, grid, NULL, 0, 0, &count, error);
}

static void bad_agent_files_are_explained(void **state)
{
    (void)state;
    static const refusal table[] = {
        {"# nothing\n", 1, 0, "should start with the number of robots"},
        {"1\n2,3\n", 2, 3, "a robot has one location"},
        {"2\n1\n6\n", 3, 1, "a robot's location is on the blocked cell (1,1)"},
        {"4000000000\n1\n", 2, 0, "ends after 1 robots, but the count at the top is 4000000000"},
    };
    expect_parse_errors(count_agents, table, COUNT_OF(table));
}

static void bad_task_files_are_explained(void **state)
{
    (void)state;
    static const refusal table[] = {
        {"many\n", 1, 1, "a whole number for the count"},
        {"1 2\n", 1, 3, "expected the end of the line"},
        {"1\n1\n2\n", 3, 0, "more tasks than the count of 1"},
        {"2\n1\n1\n1\n1\n", 4, 0, "more tasks than the count of 2"},
        {"3\n1\n1\n1,4294967297\n\n", 4, 3, "must be from 0 to 14"},
        {"1\n1,15\n", 2, 3, "a task's location must be from 0 to 14, not '15'"},
        {"1\n1,6\n", 2, 3, "on the blocked cell (1,1)"},
        {"1\n1,,2\n", 2, 3, "found nothing"},
        {"1\n1 2\n", 2, 3, "expected the end of the line, found '2'"},
        {"1\n1;2\n", 2, 1, "found '1;2'"},
    };
    expect_parse_errors(count_tasks, table, COUNT_OF(table));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agents_are_listed_with_their_lines),
        cmocka_unit_test(the_stops_of_a_task_share_a_line),
        cmocka_unit_test(repeated_locations_read_like_new_ones),
        cmocka_unit_test(bad_agent_files_are_explained),
        cmocka_unit_test(bad_task_files_are_explained),
    };
    return cmocka_run_group_tests(tests, make_worlds, destroy_worlds);
}
