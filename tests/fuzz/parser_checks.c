#include "parser_checks.h"

#include <string.h>

static uint64_t largest_block;

static void *allocate(void *context, uint64_t bytes)
{
    (void)context;
    REQUIRE(bytes <= largest_block);
    return malloc((size_t)bytes);
}

static void release(void *context, void *block, uint64_t bytes)
{
    (void)context;
    (void)bytes;
    free(block);
}

pdstar_text fuzz_text(const uint8_t *data, size_t size)
{
    static const pdstar_allocator allocator = {
        .size = sizeof allocator, .allocate = allocate, .release = release};
    largest_block = (1 << 20) + (uint64_t)size * 64;
    return (pdstar_text){.size = sizeof(pdstar_text), .length = size, .bytes = data, .allocator = &allocator};
}

bool parsed_or_explained(pdstar_status status, const pdstar_error *error, const pdstar_text *text)
{
    if (status == PDSTAR_OK)
        return true;
    REQUIRE(status == error->status && (status == PDSTAR_PARSE_ERROR || status == PDSTAR_LIMIT));
    REQUIRE(error->line >= 1 && error->line <= text->length + 1 && error->column <= text->length + 1);
    REQUIRE(error->message[0] && memchr(error->message, 0, sizeof error->message));
    for (const char *letter = error->message; *letter; letter++)
        REQUIRE(*letter >= ' ' && *letter <= '~');
    return false;
}

const pdstar_world *fuzz_world(int which)
{
    static const char *const floors[FUZZ_WORLDS] = {
        "height 3\nwidth 5\nmap\n.....\n.@...\n.....\n",
        "roadmap 1\nnode 0\nnode 1\nnode 2\nnode 3\nlane 0 1 1\n"};
    static pdstar_world *worlds[FUZZ_WORLDS];
    if (!worlds[which]) {
        pdstar_text text = {.size = sizeof text, .length = strlen(floors[which]), .bytes = floors[which]};
        REQUIRE(pdstar_parse_world(&text, 0, &worlds[which], NULL) == PDSTAR_OK);
        REQUIRE(pdstar_world_set_blocked(worlds[which], 3, 1, NULL) == PDSTAR_OK);
    }
    return worlds[which];
}

void require_open(const pdstar_world *world, pdstar_node node)
{
    pdstar_node_info info = {.size = sizeof info};
    REQUIRE(pdstar_world_get_node(world, node, &info, NULL) == PDSTAR_OK && !info.blocked);
}
