/* Moving AI maps. */
#include "formats/floors.h"

#include "base/memory.h"

enum {
    NOT_A_CELL,
    FREE_CELL,
    BLOCKED_CELL
};

static const uint8_t cell_of_letter[256] = {
    ['.'] = FREE_CELL,    ['G'] = FREE_CELL,    ['S'] = FREE_CELL,    ['E'] = FREE_CELL,
    ['@'] = BLOCKED_CELL, ['O'] = BLOCKED_CELL, ['T'] = BLOCKED_CELL, ['W'] = BLOCKED_CELL,
};

static pdstar_status read_side(pds_reader *reader, const char *name, uint32_t *side, uint32_t other_side)
{
    if (*side)
        return PDS_BAD_TEXT(reader, NULL, "%s is given twice", name);
    int64_t cells;
    pds_span word = pds_take_word(reader);
    pds_reader quiet = *reader;
    quiet.error = NULL;
    if (pds_number(&quiet, word, name, 1, INT64_MAX, &cells) == PDSTAR_OK &&
        cells > PDSTAR_MAX_NODES / (other_side ? other_side : 1))
        return PDS_FAIL_AT(reader, word.begin, PDSTAR_LIMIT, "the map would have more than %u cells",
                           (unsigned)PDSTAR_MAX_NODES);
    PDS_TRY(pds_number(reader, word, name, 1, PDSTAR_MAX_NODES, &cells));
    *side = (uint32_t)cells;
    return pds_expect_line_end(reader);
}

static pdstar_status read_header(pds_reader *reader, pdstar_grid *grid)
{
    while (pds_next_statement(reader)) {
        pds_span key = pds_take_word(reader);
        if (pds_word_is(key, "width")) {
            PDS_TRY(read_side(reader, "the width", &grid->width, grid->height));
        } else if (pds_word_is(key, "height")) {
            PDS_TRY(read_side(reader, "the height", &grid->height, grid->width));
        } else if (pds_word_is(key, "map")) {
            if (!grid->width || !grid->height)
                return PDS_BAD_TEXT(reader, NULL, "the header gives no %s", grid->width ? "height" : "width");
            return pds_expect_line_end(reader);
        } else if (!pds_word_is(key, "type")) {
            return PDS_BAD_TEXT(reader, key.begin,
                                "expected a map's type, height, width or map line, or 'roadmap 1', found %s",
                                pds_quote(key).text);
        }
    }
    return PDS_BAD_TEXT(reader, NULL,
                        reader->line ? "the text ends before the line 'map'" : "the map is empty");
}

static pdstar_status check_row(const pds_reader *reader, uint32_t width)
{
    for (const char *at = reader->rest.begin; at < reader->rest.end; at++)
        if (cell_of_letter[(uint8_t)*at] == NOT_A_CELL)
            return PDS_BAD_TEXT(reader, at, "%s is no map letter: . G S E are free, @ O T W are blocked",
                                pds_quote((pds_span){at, at + 1}).text);
    if (pds_length(reader->rest) != width)
        return PDS_BAD_TEXT(reader, NULL, "the row has %u cells, but the width is %u",
                            (unsigned)pds_length(reader->rest), width);
    return PDSTAR_OK;
}

/* Leaves the reader before the first row. */
static pdstar_status check_map(pds_reader *reader, pdstar_grid *grid)
{
    PDS_TRY(read_header(reader, grid));
    pds_reader rows = *reader;
    for (uint32_t y = 0; y < grid->height; y++) {
        if (!pds_next_line(&rows))
            return PDS_BAD_TEXT(&rows, NULL, "the map ends after %u rows, but the height is %u", y,
                                grid->height);
        PDS_TRY(check_row(&rows, grid->width));
    }
    if (pds_next_line(&rows))
        return PDS_BAD_TEXT(&rows, NULL, "the map has more rows than its height of %u", grid->height);
    return PDSTAR_OK;
}

pdstar_status pds_check_map(pds_reader *reader)
{
    pdstar_grid grid = {0};
    return check_map(reader, &grid);
}

pdstar_status pds_parse_map(pds_reader *reader, uint32_t connectivity, pdstar_world **world)
{
    /* Checking first means that no header can ask for more memory than its text bears out. */
    pdstar_grid grid = {.size = sizeof grid, .connectivity = connectivity, .allocator = &reader->allocator};
    PDS_TRY(check_map(reader, &grid));
    uint8_t *blocked = pds_allocate(&reader->allocator, grid.height, grid.width);
    if (!blocked)
        return PDS_NO_MEMORY(reader->error);
    for (uint8_t *row = blocked; pds_next_line(reader); row += grid.width)
        for (uint32_t x = 0; x < grid.width; x++)
            row[x] = cell_of_letter[(uint8_t)reader->rest.begin[x]] == BLOCKED_CELL;
    grid.blocked = blocked;
    pdstar_status status = pdstar_world_create_grid(&grid, world, reader->error);
    pds_free(&reader->allocator, blocked);
    return status;
}
