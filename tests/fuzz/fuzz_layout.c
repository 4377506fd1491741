/* LIF layouts. */
#include "parser_checks.h"

#include <string.h>

enum {
    CAPACITY = 2
};

static void require_named(const pdstar_world *world)
{
    pdstar_world_info shape = {.size = sizeof shape};
    REQUIRE(pdstar_world_get_info(world, &shape, NULL) == PDSTAR_OK);
    for (pdstar_node node = 0; node < shape.own_node_count; node++)
        REQUIRE(pdstar_world_find_node(world, pdstar_world_node_name(world, node)) == node);
    for (uint32_t level = 0; level < shape.level_count; level++)
        REQUIRE(pdstar_world_level_name(world, level));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    pdstar_text text = fuzz_text(data, size);
    /* Cuts would take memory by the lanes' lengths, which the text does not bound. */
    pdstar_layout_options options = {.size = sizeof options, .piece_length = PDSTAR_MAX_COORDINATE};
    pdstar_world *world = NULL;
    pdstar_error error, warnings[CAPACITY];
    uint32_t count = 0;
    pdstar_status status = pdstar_parse_layout(&text, &options, &world, warnings, CAPACITY, &count, &error);
    bool is_version_2 = status == PDSTAR_UNSUPPORTED && error.line && strstr(error.message, "LIF 2.0");
    if (is_version_2 || !parsed_or_explained(status, &error, &text)) {
        REQUIRE(count == 0 && !world);
        return 0;
    }
    require_named(world);
    for (uint32_t i = 0; i < count && i < CAPACITY; i++)
        REQUIRE(warnings[i].status == PDSTAR_UNSUPPORTED && warnings[i].line && warnings[i].column);
    pdstar_world_destroy(world);
    return 0;
}
