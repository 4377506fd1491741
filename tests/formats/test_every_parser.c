/* What holds for all the parsers: encodings, line ends, arguments and memory. */
#include "texts.h"

#include <stdlib.h>
#include <string.h>

/* What a parser read, without line numbers. */
typedef struct outcome {
    uint32_t count;
    uint32_t values[8];
} outcome;

typedef struct sample {
    pdstar_status (*parse)(const pdstar_text *text, outcome *read, pdstar_error *error);
    const char *letters;
    outcome expected;
} sample;

static pdstar_status read_world(const pdstar_text *text, outcome *read, pdstar_error *error)
{
    pdstar_world *world = NULL;
    pdstar_status status = pdstar_parse_world(text, 0, &world, error);
    /* Notes how many edges lead out of each node, up to the first node that is not there. */
    while (pdstar_world_get_edges(world, read->count, 0, NULL, 0, 0, &read->values[read->count], NULL) ==
           PDSTAR_OK)
        read->count++;
    pdstar_world_destroy(world);
    return status;
}

static pdstar_status read_exclusions(const pdstar_text *text, outcome *read, pdstar_error *error)
{
    return pdstar_parse_exclusions(text, (pdstar_excluded_pair *)read->values, 2,
                                   sizeof(pdstar_excluded_pair), &read->count, error);
}

/* Here and below, a short stride leaves out each record's line. */
static pdstar_status read_scenario(const pdstar_text *text, outcome *read, pdstar_error *error)
{
    return pdstar_parse_scenario(text, grid, (pdstar_trip *)read->values, 4, 8, &read->count, error);
}

static pdstar_status read_agents(const pdstar_text *text, outcome *read, pdstar_error *error)
{
    return pdstar_parse_agents(text, grid, (pdstar_stop *)read->values, 8, 4, &read->count, error);
}

static pdstar_status read_tasks(const pdstar_text *text, outcome *read, pdstar_error *error)
{
    return pdstar_parse_tasks(text, grid, (pdstar_stop *)read->values, 8, 4, &read->count, error);
}

static pdstar_status read_problem(const pdstar_text *text, outcome *read, pdstar_error *error)
{
    pdstar_problem problem = {.size = sizeof problem};
    pdstar_status status = pdstar_parse_problem(text, &problem, NULL, 0, &read->count, error);
    read->values[0] = problem.team_size;
    read->values[1] = (uint32_t)problem.task_file[0];
    return status;
}

static pdstar_status read_layout(const pdstar_text *text, outcome *read, pdstar_error *error)
{
    pdstar_world *world = NULL;
    pdstar_world_info shape = {.size = sizeof shape};
    pdstar_status status = pdstar_parse_layout(text, NULL, &world, NULL, 0, &read->count, error);
    pdstar_world_get_info(world, &shape, NULL);
    read->values[0] = shape.node_count;
    read->values[1] = shape.level_count;
    pdstar_world_destroy(world);
    return status;
}

static const char layout_text[] =
    "{\"layouts\": [\n{\"layoutId\": \"L\", \"nodes\": [\n"
    "{\"nodeId\": \"a\", \"nodePosition\": {\"x\": 0,\n\"y\":\n0}}\n,\n"
    "{\"nodeId\": \"b\", \"nodePosition\": {\"x\": 1, \"y\": 0}},\n"
    "{\"nodeId\": \"c\", \"mapId\": \"M\", \"nodePosition\": {\"x\": 1, \"y\": 0}}\n],\n"
    "\"edges\": [{\"startNodeId\": \"a\", \"endNodeId\": \"b\",\n"
    "\"vehicleTypeEdgeProperties\": [\n{\"vehicleTypeId\": \"t\", \"actions\": [\n]}]}]}]}\n";

static const char roadmap_text[] = "roadmap 1\nnode 0 0 0\nnode 1 1 0\nnode 2 2 0\nlane 0 1 1\nedge 1 2 1\n"
                                   "exclude nodes 0 2\nexclude edges 0 1 1 2\n";

static const sample samples[] = {
    {read_world, "type octile\nheight 2\nwidth 2\nmap\n.@\n..\n", {4, {1, 2, 2, 1}}},
    {read_world, roadmap_text, {3, {1, 2, 0}}},
    {read_exclusions, roadmap_text, {2, {0, 0, 2, 2, 0, 1, 1, 2}}},
    {read_scenario, "version 1\n0 a 5 3 0 0 4 2 6\n0 a 5 3 1 0 2 0 1\n", {2, {0, 14, 1, 2}}},
    {read_agents, "2\n3\n4\n", {2, {3, 4}}},
    {read_tasks, "# tasks\n2\n3,5\n4\n", {3, {3, 5, 4}}},
    {read_problem,
     "{\n\"mapFile\": \"m\",\n\"agentFile\": \"a\",\n\"taskFile\": \"t\",\n\"teamSize\": 7, \"agentSize\": "
     "2\n}\n",
     {1, {7, 't'}}},
    {read_layout, layout_text, {1, {4, 2}}},
};

static void expect_outcome(const sample *given, const long_text *saved)
{
    pdstar_text text = {.size = sizeof text, .length = saved->length, .bytes = saved->letters};
    outcome read = {0};
    pdstar_error error;
    if (given->parse(&text, &read, &error) != PDSTAR_OK)
        fail_msg("%s\n%u:%u: %s", given->letters, error.line, error.column, error.message);
    assert_memory_equal(&read, &given->expected, sizeof read);
}

static long_text with_line_ends(const char *start, const char *letters, const char *line_end,
                                bool on_last_line)
{
    long_text saved = {.length = 0};
    append(&saved, "%s", start);
    for (; *letters; letters++) {
        if (*letters != '\n')
            append(&saved, "%c", *letters);
        else if (letters[1] || on_last_line)
            append(&saved, "%s", line_end);
    }
    return saved;
}

static long_text as_utf16(const char *letters, bool big_endian, bool has_mark)
{
    long_text saved = {.length = 0};
    append(&saved, "%s", !has_mark ? "" : big_endian ? "\xfe\xff" : "\xff\xfe");
    for (; *letters; letters++)
        append(&saved, "%c%c", big_endian ? 0 : *letters, big_endian ? *letters : 0);
    return saved;
}

static void line_ends_and_encodings_make_no_difference(void **state)
{
    (void)state;
    static const char *const starts[] = {"", "\xef\xbb\xbf", "\n \n"};
    static const char *const line_ends[] = {"\n", "\r\n", "\r", " \t\n", "\n\n \r\n"};
    for (const sample *given = samples; given < samples + COUNT_OF(samples); given++) {
        for (size_t i = 0; i < 2 * COUNT_OF(starts) * COUNT_OF(line_ends); i++) {
            long_text saved = with_line_ends(starts[i / 2 % COUNT_OF(starts)], given->letters,
                                             line_ends[i / 2 / COUNT_OF(starts)], i % 2);
            expect_outcome(given, &saved);
        }
        for (int i = 0; i < 4; i++) {
            long_text saved = as_utf16(given->letters, i / 2, i % 2);
            expect_outcome(given, &saved);
        }
    }
}

static void utf16_paths_become_utf8(void **state)
{
    (void)state;
    long_text saved =
        as_utf16("{\"agentFile\":\"a\",\"taskFile\":\"t\",\"teamSize\":1,\"mapFile\":\"", true, true);
    /* A euro sign, a pair of surrogates, and half a pair. */
    append(&saved, "\x20\xac\xd8\x3e\xdd\x16\xd8\x3e%c\"%c}", 0, 0);
    pdstar_text text = {.size = sizeof text, .length = saved.length, .bytes = saved.letters};
    pdstar_problem problem = {.size = sizeof problem};
    uint32_t count;
    assert_int_equal(pdstar_parse_problem(&text, &problem, NULL, 0, &count, NULL), PDSTAR_OK);
    assert_string_equal(problem.map_file, "\xe2\x82\xac\xf0\x9f\xa4\x96\xef\xbf\xbd");
}

static void expect_all_refuse(const pdstar_text *text, pdstar_status status, const char *words)
{
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        pdstar_error error;
        assert_int_equal(samples[i].parse(text, &(outcome){0}, &error), status);
        assert_non_null(strstr(error.message, words));
    }
}

static void bad_texts_are_refused(void **state)
{
    (void)state;
    const uint32_t size = sizeof(pdstar_text);
    expect_all_refuse(NULL, PDSTAR_INVALID_ARGUMENT, "text is NULL");
    expect_all_refuse(&(pdstar_text){0}, PDSTAR_INVALID_ARGUMENT, "size");
    expect_all_refuse(&(pdstar_text){.size = size, .reserved = 1}, PDSTAR_UNSUPPORTED, "reserved");
    expect_all_refuse(&(pdstar_text){.size = size, .length = 1}, PDSTAR_INVALID_ARGUMENT, "bytes is NULL");
    expect_all_refuse(&(pdstar_text){.size = size}, PDSTAR_PARSE_ERROR, "");
    expect_all_refuse(&(pdstar_text){.size = size, .length = PDSTAR_MAX_TEXT_BYTES + 1, .bytes = ""},
                      PDSTAR_LIMIT, "268435456 bytes");
    expect_all_refuse(&(pdstar_text){.size = size, .length = 3, .bytes = "\xff\xfe!"}, PDSTAR_PARSE_ERROR,
                      "odd number of bytes");
    expect_all_refuse(&(pdstar_text){.size = size, .length = 4, .bytes = "\xff\xfe\0\0"}, PDSTAR_PARSE_ERROR,
                      "UTF-32");
}

static void missing_arguments_are_refused(void **state)
{
    (void)state;
    pdstar_text map = text_of(samples[0].letters), stops = text_of("1\n1\n"),
                json = text_of(samples[6].letters);
    pdstar_problem problem = {.size = sizeof problem};
    pdstar_text layout = text_of(layout_text);
    pdstar_world *world;
    uint32_t count = 9;
    const pdstar_status statuses[] = {
        pdstar_parse_world(&map, 0, NULL, NULL),
        pdstar_parse_exclusions(&map, NULL, 0, 0, NULL, NULL),
        pdstar_parse_agents(&stops, NULL, NULL, 0, 0, &count, NULL),
        pdstar_parse_tasks(&stops, grid, NULL, 1, sizeof(pdstar_stop), &count, NULL),
        pdstar_parse_tasks(&stops, grid, &(pdstar_stop){0}, 1, 0, &count, NULL),
        pdstar_parse_problem(&json, NULL, NULL, 0, &count, NULL),
        pdstar_parse_problem(&json, &problem, NULL, 1, &count, NULL),
        pdstar_parse_layout(&layout, NULL, NULL, NULL, 0, &count, NULL),
        pdstar_parse_layout(&layout, NULL, &world, NULL, 1, &count, NULL),
        pdstar_parse_layout(&layout, NULL, &world, NULL, 0, NULL, NULL),
        pdstar_parse_layout(&layout, &(pdstar_layout_options){0}, &world, NULL, 0, &count, NULL),
    };
    for (size_t i = 0; i < COUNT_OF(statuses); i++)
        assert_int_equal(statuses[i], PDSTAR_INVALID_ARGUMENT);
    assert_int_equal(count, 9);
}

typedef struct ledger {
    uint32_t calls, failing_call;
    uint64_t bytes_held;
} ledger;

static void *allocate(void *context, uint64_t bytes)
{
    ledger *memory = context;
    if (++memory->calls == memory->failing_call)
        return NULL;
    memory->bytes_held += bytes;
    return malloc((size_t)bytes);
}

static void release(void *context, void *block, uint64_t bytes)
{
    ((ledger *)context)->bytes_held -= bytes;
    free(block);
}

static void every_allocation_may_fail(void **state)
{
    (void)state;
    for (const sample *given = samples; given < samples + COUNT_OF(samples); given++) {
        long_text saved = as_utf16(given->letters, false, true);
        for (uint32_t failing_call = 1;; failing_call++) {
            ledger memory = {.failing_call = failing_call};
            pdstar_allocator allocator = {sizeof allocator, 0, &memory, allocate, release};
            pdstar_text text = {sizeof text, 0, saved.length, saved.letters, &allocator};
            outcome read = {0};
            pdstar_status status = given->parse(&text, &read, NULL);
            bool has_failed = memory.calls >= failing_call;
            assert_int_equal(status, has_failed ? PDSTAR_OUT_OF_MEMORY : PDSTAR_OK);
            assert_memory_equal(&read, has_failed ? &(outcome){0} : &given->expected, sizeof read);
            assert_int_equal(memory.bytes_held, 0);
            assert_true(memory.calls > 0);
            if (!has_failed)
                break;
        }
    }
}

static pdstar_status refuse_without_memory(const pdstar_text *given, pdstar_error *error)
{
    ledger memory = {0};
    pdstar_allocator allocator = {sizeof allocator, 0, &memory, allocate, release};
    pdstar_text text = *given;
    text.allocator = &allocator;
    pdstar_status status = parse_floor(&text, error);
    assert_int_equal(memory.calls, 0);
    return status;
}

static void a_huge_header_allocates_nothing(void **state)
{
    (void)state;
    static const refusal too_large[] = {
        {"height 65536\nwidth 65536\nmap\n", 2, 7, "more than 67108864 cells"},
        {"height 8192\nwidth 8193\nmap\n", 2, 7, "more than 67108864 cells"},
        {"width 99999999999999999999999\n", 1, 7, "more than 67108864 cells"},
    };
    for (size_t i = 0; i < COUNT_OF(too_large); i++)
        expect_refusal(refuse_without_memory, PDSTAR_LIMIT, too_large[i]);
    expect_refusal(refuse_without_memory, PDSTAR_PARSE_ERROR,
                   (refusal){"height 67108864\nwidth 1\nmap\n.\n", 4, 0, "ends after 1 rows"});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(line_ends_and_encodings_make_no_difference),
        cmocka_unit_test(utf16_paths_become_utf8),
        cmocka_unit_test(bad_texts_are_refused),
        cmocka_unit_test(missing_arguments_are_refused),
        cmocka_unit_test(every_allocation_may_fail),
        cmocka_unit_test(a_huge_header_allocates_nothing),
    };
    return cmocka_run_group_tests(tests, make_worlds, destroy_worlds);
}
