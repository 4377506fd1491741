/* Scenarios: Moving AI's rows, or "robot START GOAL" lines. */
#include "formats/listing.h"

/* The columns after the bucket and the map's name. */
enum {
    MAP_WIDTH,
    MAP_HEIGHT,
    START_X,
    START_Y,
    GOAL_X,
    GOAL_Y,
    ROUTE_LENGTH,
    LAST_COLUMNS
};

static pdstar_status check_map_size(const pds_listing *listing, const pds_span *columns)
{
    const pds_reader *reader = &listing->reader;
    int64_t width, height;
    PDS_TRY(pds_number(reader, columns[MAP_WIDTH], "the map's width", 0, UINT32_MAX, &width));
    PDS_TRY(pds_number(reader, columns[MAP_HEIGHT], "the map's height", 0, UINT32_MAX, &height));
    if (width != listing->shape.width || height != listing->shape.height)
        return PDS_BAD_TEXT(reader, columns[MAP_WIDTH].begin,
                            "the row is for a map of width %u and height %u, but this one has %u and %u",
                            (unsigned)width, (unsigned)height, listing->shape.width, listing->shape.height);
    return PDSTAR_OK;
}

static pdstar_status read_cell(pds_listing *listing, const pds_span *words, bool is_goal, pdstar_node *node)
{
    const pds_reader *reader = &listing->reader;
    int64_t x, y;
    PDS_TRY(pds_number(reader, words[0], is_goal ? "the goal's x" : "the start's x", 0,
                       listing->shape.width - 1, &x));
    PDS_TRY(pds_number(reader, words[1], is_goal ? "the goal's y" : "the start's y", 0,
                       listing->shape.height - 1, &y));
    *node = pdstar_world_node_at(listing->world, (int32_t)x, (int32_t)y, 0);
    return pds_check_open(listing, *node, is_goal ? "the goal" : "the start", words[0].begin);
}

static pdstar_status read_moving_ai_row(pds_listing *listing, pdstar_trip *trip)
{
    pds_reader *reader = &listing->reader;
    /* From the right, since the map's name may hold spaces. */
    pds_span columns[LAST_COLUMNS];
    for (int i = LAST_COLUMNS - 1; i >= 0; i--)
        columns[i] = pds_take_last_word(reader);
    pds_span bucket = pds_take_word(reader);
    if (pds_length(reader->rest) == 0)
        return PDS_BAD_TEXT(reader, NULL,
                            "expected 9 columns between tabs or spaces: bucket, map, width, height, start x, "
                            "start y, goal x, goal y and length");
    int64_t ignored;
    PDS_TRY(pds_number(reader, bucket, "the bucket", 0, UINT32_MAX, &ignored));
    PDS_TRY(check_map_size(listing, columns));
    PDS_TRY(read_cell(listing, &columns[START_X], false, &trip->start));
    return read_cell(listing, &columns[GOAL_X], true, &trip->goal);
}

static pdstar_status read_robot_line(pds_listing *listing, pdstar_trip *trip)
{
    pds_reader *reader = &listing->reader;
    pds_span keyword = pds_take_word(reader);
    if (!pds_word_is(keyword, "robot"))
        return PDS_BAD_TEXT(reader, keyword.begin, "expected %s'robot START GOAL', found %s",
                            listing->output.count ? "" : "'version 1' or ", pds_quote(keyword).text);
    PDS_TRY(pds_open_node(listing, pds_take_word(reader), "the start", &trip->start));
    PDS_TRY(pds_open_node(listing, pds_take_word(reader), "the goal", &trip->goal));
    return pds_expect_line_end(reader);
}

static pdstar_status read_scenario(pds_listing *listing)
{
    pds_reader *reader = &listing->reader, ahead = *reader;
    if (!pds_next_statement(&ahead))
        return PDS_BAD_TEXT(reader, NULL, "the scenario is empty");
    bool moving_ai = pds_word_is(pds_take_word(&ahead), "version");
    if (moving_ai) {
        *reader = ahead;
        PDS_TRY(pds_expect_version(reader));
        if (!listing->shape.width)
            return PDS_BAD_TEXT(
                reader, NULL, "a Moving AI scenario needs a grid; a roadmap takes 'robot START GOAL' lines");
    }
    while (pds_next_statement(reader)) {
        pdstar_trip trip = {.line = reader->line};
        PDS_TRY(moving_ai ? read_moving_ai_row(listing, &trip) : read_robot_line(listing, &trip));
        pds_emit(&listing->output, &trip, sizeof trip);
    }
    return PDSTAR_OK;
}

pdstar_status pdstar_parse_scenario(const pdstar_text *text, const pdstar_world *world, pdstar_trip *trips,
                                    uint32_t capacity, uint32_t stride, uint32_t *count, pdstar_error *error)
{
    return pds_read_listing(text, world, read_scenario, (pds_output){trips, capacity, stride, 0}, count,
                            error);
}
