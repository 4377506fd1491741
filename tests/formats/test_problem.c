#include "texts.h"

#include <string.h>

/* A problem's first line, to which further members can be added. */
#define NEEDED "{\"mapFile\": \"m\", \"agentFile\": \"a\", \"taskFile\": \"t\", \"teamSize\": 7,\n"

static pdstar_problem problem;
static pdstar_error warnings[4];
static uint32_t warning_count;

static pdstar_status parse_problem(const pdstar_text *text, pdstar_error *error)
{
    problem = (pdstar_problem){.size = sizeof problem};
    pdstar_status status = pdstar_parse_problem(text, &problem, warnings, 4, &warning_count, error);
    assert_int_equal(problem.team_size != 0, status == PDSTAR_OK);
    return status;
}

static void expect_read(const char *letters, uint32_t expected_warnings)
{
    pdstar_text text = text_of(letters);
    pdstar_error error;
    if (parse_problem(&text, &error) != PDSTAR_OK)
        fail_msg("%u:%u: %s", error.line, error.column, error.message);
    assert_int_equal(problem.team_size, 7);
    assert_int_equal(warning_count, expected_warnings);
}

static void a_plain_problem_has_no_warnings(void **state)
{
    (void)state;
    expect_read(NEEDED "\"numTasksReveal\": 1.0, \"taskAssignmentStrategy\": \"roundrobin\"}", 0);
    assert_string_equal(problem.map_file, "m");
    assert_string_equal(problem.agent_file, "a");
    assert_string_equal(problem.task_file, "t");
}

static void unknown_keys_are_passed_over(void **state)
{
    (void)state;
    expect_read(NEEDED "\"version\": \"2024 LoRR\", \"teamSize, but with a much longer name\": -1.5e+3,\n"
                       "\"x\": {\"teamSize\": 1, \"y\": [true, false, null, {}, [], \"}\\\"\", 1E-2]}}\n",
                0);
}

static void keys_that_would_change_the_result_warn(void **state)
{
    (void)state;
    expect_read(NEEDED "\"numTasksReveal\": 1.5,\n\"taskAssignmentStrategy\": \"greedy\",\n"
                       "\"delayConfig\": {}, \"agentSize\": 2, \"agentCounter\": 3}",
                5);
    assert_true(warnings[0].status == PDSTAR_UNSUPPORTED && warnings[0].line == 2 &&
                warnings[0].column == 19);
    assert_non_null(strstr(warnings[0].message, "numTasksReveal"));
    assert_non_null(strstr(warnings[1].message, "taskAssignmentStrategy"));
    assert_non_null(strstr(warnings[2].message, "delayConfig"));
}

static void paths_are_unescaped(void **state)
{
    (void)state;
    expect_read("{\"mapFile\": \"maps\\\\a\\/b\", \"agentFile\": \"\\u0041\\u00e9\\u20AC\\ud83e\\udd16\",\n"
                "\"taskFile\": \"\xc3\xa9\", \"teamSize\"\n:\n7.00}",
                0);
    assert_string_equal(problem.map_file, "maps/a/b");
    assert_string_equal(problem.agent_file, "A\xc3\xa9\xe2\x82\xac\xf0\x9f\xa4\x96");
    assert_string_equal(problem.task_file, "\xc3\xa9");
}

static void bad_problems_are_explained(void **state)
{
    (void)state;
    static const refusal table[] = {
        {"", 1, 1, "expected the '{' of a League problem, found nothing"},
        {"type octile\n", 1, 1, "found 'type octile'"},
        {"{}", 1, 0, "has no mapFile"},
        {"{\"mapFile\": \"m\", \"agentFile\": \"a\", \"taskFile\": \"t\"}", 1, 0, "has no teamSize"},
        {NEEDED "\"mapFile\": \"n\"}", 2, 0, "mapFile is given twice"},
        {NEEDED "}", 2, 1, "expected a string in double quotes"},
        {NEEDED "\"x\": 1} 2", 2, 9, "expected the end of the text"},
        {NEEDED "\"x\": 1\n\n", 2, 7, "expected ',' or '}', found nothing"},
        {"{\"\xc3\xa9\" 1}", 1, 6, "expected ':'"},
        {"{\"x\": [1 2]}", 1, 10, "expected ',' or ']'"},
        {"{\"x\": {\"y\": 1]}", 1, 14, "expected ',' or '}'"},
        {"{\"x\": nul}", 1, 7, "expected a JSON value"},
        {"{\"x\": 1.}", 1, 7, "expected a number"},
        {"{\"x\": 1e}", 1, 7, "expected a number"},
        {"{\"x\": \"open\n\"}", 1, 7, "does not end on its line"},
        {"{\"x\": \"\\u12G4\"}", 1, 8, "not a JSON escape"},
        {"{\"x\": \"\\u1", 1, 8, "not a JSON escape"},
        {"{\"mapFile\": \"maps\\a.map\"}", 1, 18, "write a backslash as"},
        {"{\"taskFile\": \"a\\tasks\"}", 1, 14, "taskFile holds a control character"},
        {"{\"mapFile\": \"a\\u0000b\"}", 1, 13, "control character"},
        {"{\"mapFile\": \"\"}", 1, 13, "mapFile is empty"},
        {"{\"mapFile\": 3}", 1, 13, "expected a string"},
        {"{\"teamSize\": \"7\"}", 1, 14, "expected a number"},
        {"{\"teamSize\": 0}", 1, 14, "teamSize must be from 1 to 4194304"},
        {"{\"teamSize\": 2.05}", 1, 14, "a whole number for teamSize"},
        {"{\"teamSize\": 2.0e1}", 1, 14, "a whole number for teamSize"},
    };
    expect_parse_errors(parse_problem, table, COUNT_OF(table));
}

static long_text nested(int depth)
{
    long_text text = {.length = 0};
    append(&text, NEEDED "\"x\":");
    for (int i = 2; i < 2 * depth; i++)
        append(&text, "%c", i <= depth ? '[' : ']');
    append(&text, "}");
    return text;
}

static void nesting_has_a_limit(void **state)
{
    (void)state;
    long_text deepest = nested(PDSTAR_MAX_JSON_DEPTH), too_deep = nested(PDSTAR_MAX_JSON_DEPTH + 1);
    expect_read(deepest.letters, 0);
    expect_refusal(parse_problem, PDSTAR_LIMIT, (refusal){too_deep.letters, 2, 4 + 64, "more than 64 deep"});
}

static void paths_have_a_limit(void **state)
{
    (void)state;
    long_text longest = {.length = 0}, too_long = {.length = 0};
    append(&longest, "{\"mapFile\": \"%01023d\", \"agentFile\": \"a\", \"taskFile\": \"t\", \"teamSize\": 7}",
           0);
    append(&too_long, "{\"mapFile\": \"%01024d\"}", 0);
    expect_read(longest.letters, 0);
    assert_int_equal(strlen(problem.map_file), PDSTAR_MAX_PATH_BYTES - 1);
    expect_refusal(parse_problem, PDSTAR_LIMIT, (refusal){too_long.letters, 1, 13, "longer than 1023 bytes"});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_plain_problem_has_no_warnings),
        cmocka_unit_test(unknown_keys_are_passed_over),
        cmocka_unit_test(keys_that_would_change_the_result_warn),
        cmocka_unit_test(paths_are_unescaped),
        cmocka_unit_test(bad_problems_are_explained),
        cmocka_unit_test(nesting_has_a_limit),
        cmocka_unit_test(paths_have_a_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
