#include "texts.h"

#include <stdio.h>
#include <string.h>

pdstar_world *grid, *roadmap;

pdstar_text text_of(const char *letters)
{
    return (pdstar_text){.size = sizeof(pdstar_text), .length = strlen(letters), .bytes = letters};
}

void expect_refusal(text_parser *parse, pdstar_status status, refusal expected)
{
    pdstar_text text = text_of(expected.text);
    pdstar_error error = {0};
    if (parse(&text, &error) != status || error.status != status || error.line != expected.line ||
        error.column != expected.column || !strstr(error.message, expected.words))
        fail_msg("%.300s\nexpected %u:%u: ...%s...\nbut got  %u:%u: %s (%s)", expected.text, expected.line,
                 expected.column, expected.words, error.line, error.column, error.message,
                 pdstar_status_text(error.status));
    assert_int_equal(parse(&text, NULL), status);
}

void expect_parse_errors(text_parser *parse, const refusal *table, size_t count)
{
    for (size_t i = 0; i < count; i++)
        expect_refusal(parse, PDSTAR_PARSE_ERROR, table[i]);
}

pdstar_world *world_of(const char *letters)
{
    pdstar_text text = text_of(letters);
    pdstar_world *world = NULL;
    pdstar_error error;
    if (pdstar_parse_world(&text, 0, &world, &error) != PDSTAR_OK)
        fail_msg("%u:%u: %s", error.line, error.column, error.message);
    return world;
}

pdstar_status parse_floor(const pdstar_text *text, pdstar_error *error)
{
    pdstar_world *world = NULL;
    pdstar_status status = pdstar_parse_world(text, 0, &world, error);
    assert_int_equal(world != NULL, status == PDSTAR_OK);
    pdstar_world_destroy(world);
    return status;
}

int make_worlds(void **state)
{
    (void)state;
    grid = world_of("height 3\nwidth 5\nmap\n.....\n.@...\n.....\n");
    roadmap = world_of("roadmap 1\nnode 0\nnode 1\nnode 2\nnode 3\nlane 0 1 1\n");
    return pdstar_world_set_blocked(roadmap, 3, 1, NULL);
}

int destroy_worlds(void **state)
{
    (void)state;
    pdstar_world_destroy(grid);
    pdstar_world_destroy(roadmap);
    return 0;
}

void append(long_text *text, const char *format, ...)
{
    size_t room = sizeof text->letters - text->length;
    va_list values;
    va_start(values, format);
    int length = vsnprintf(text->letters + text->length, room, format, values);
    va_end(values);
    assert_in_range(length, 0, room - 1);
    text->length += (size_t)length;
}
