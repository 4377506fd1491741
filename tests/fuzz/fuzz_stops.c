/* League agent and task files. */
#include "parser_checks.h"

#include <string.h>

enum {
    CAPACITY = 6
};

static void check_in_world(const pdstar_text *text, const pdstar_world *world)
{
    pdstar_stop stops[CAPACITY] = {{0}}, starts[CAPACITY] = {{0}};
    uint32_t stop_count = 0, start_count = 0;
    pdstar_error error;
    pdstar_status status =
        pdstar_parse_tasks(text, world, stops, CAPACITY, sizeof *stops, &stop_count, &error);
    if (!parsed_or_explained(status, &error, text))
        REQUIRE(stop_count == 0 && stops[0].line == 0);
    for (uint32_t i = 0; i < stop_count && i < CAPACITY; i++) {
        require_open(world, stops[i].node);
        REQUIRE(stops[i].line >= (i ? stops[i - 1].line : 2));
    }
    /* Every agent file is also a task file. */
    status = pdstar_parse_agents(text, world, starts, CAPACITY, sizeof *starts, &start_count, &error);
    if (parsed_or_explained(status, &error, text))
        REQUIRE(start_count == stop_count && memcmp(starts, stops, sizeof stops) == 0);
}

/* Lines that end in CR are never read by the fast path, so they check it. */
static void compare_line_ends(const uint8_t *data, size_t size)
{
    if (size == 0 || memchr(data, '\r', size) || memchr(data, 0, size))
        return;
    uint8_t *copy = malloc(size);
    REQUIRE(copy);
    for (size_t i = 0; i < size; i++)
        copy[i] = data[i] == '\n' ? '\r' : data[i];
    struct {
        pdstar_stop stops[CAPACITY];
        uint32_t count;
        pdstar_error error;
    } results[2];
    memset(results, 0, sizeof results);
    for (int i = 0; i < 2; i++) {
        pdstar_text text = fuzz_text(i ? copy : data, size);
        pdstar_parse_tasks(&text, fuzz_world(0), results[i].stops, CAPACITY, sizeof(pdstar_stop),
                           &results[i].count, &results[i].error);
    }
    REQUIRE(memcmp(&results[0], &results[1], sizeof *results) == 0);
    free(copy);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    pdstar_text text = fuzz_text(data, size);
    for (int which = 0; which < FUZZ_WORLDS; which++)
        check_in_world(&text, fuzz_world(which));
    compare_line_ends(data, size);
    return 0;
}
