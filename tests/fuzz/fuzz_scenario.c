/* Scenarios, on a grid and on a roadmap. */
#include "parser_checks.h"

enum {
    CAPACITY = 4
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    pdstar_text text = fuzz_text(data, size);
    for (int which = 0; which < FUZZ_WORLDS; which++) {
        const pdstar_world *world = fuzz_world(which);
        pdstar_trip trips[CAPACITY] = {{0}};
        uint32_t count = 0;
        pdstar_error error;
        pdstar_status status =
            pdstar_parse_scenario(&text, world, trips, CAPACITY, sizeof *trips, &count, &error);
        if (!parsed_or_explained(status, &error, &text))
            REQUIRE(count == 0 && trips[0].line == 0);
        for (uint32_t i = 0; i < count && i < CAPACITY; i++) {
            require_open(world, trips[i].start);
            require_open(world, trips[i].goal);
            REQUIRE(trips[i].line > (i ? trips[i - 1].line : 0));
        }
    }
    return 0;
}
