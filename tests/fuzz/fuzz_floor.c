/* Maps and roadmaps, and their exclusions. */
#include "parser_checks.h"

enum {
    CAPACITY = 8
};

static void require_node_or_edge(const pdstar_world *world, pdstar_node from, pdstar_node to)
{
    pdstar_edge edges[PDSTAR_MAX_DEGREE];
    uint32_t count;
    REQUIRE(pdstar_world_get_edges(world, from, 0, edges, PDSTAR_MAX_DEGREE, sizeof *edges, &count, NULL) ==
            PDSTAR_OK);
    bool found = from == to;
    for (uint32_t i = 0; i < count; i++)
        found |= edges[i].to == to;
    REQUIRE(found);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    pdstar_text text = fuzz_text(data, size);
    pdstar_error error;
    pdstar_world *world = NULL;
    pdstar_status status = pdstar_parse_world(&text, 0, &world, &error);
    REQUIRE(parsed_or_explained(status, &error, &text) == (world != NULL));

    pdstar_excluded_pair pairs[CAPACITY];
    uint32_t count = 0;
    REQUIRE(pdstar_parse_exclusions(&text, pairs, CAPACITY, sizeof *pairs, &count, NULL) == status);
    for (uint32_t i = 0; i < count && i < CAPACITY; i++) {
        require_node_or_edge(world, pairs[i].first_from, pairs[i].first_to);
        require_node_or_edge(world, pairs[i].second_from, pairs[i].second_to);
    }
    pdstar_world_destroy(world);
    return 0;
}
