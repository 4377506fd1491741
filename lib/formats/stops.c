/* League agent and task files: a count, and then that many lines of locations. */
#include "formats/listing.h"

/* Takes a location, and the comma after it if there is one. */
static pdstar_status take_stop(pds_listing *listing, const char *name, bool *more)
{
    pds_span *rest = &listing->reader.rest, word = {rest->begin, rest->begin};
    while (word.end < rest->end && *word.end != ',' && !pds_is_space(*word.end))
        word.end++;
    pdstar_stop stop = {.line = listing->reader.line};
    PDS_TRY(pds_open_node(listing, word, name, &stop.node));
    pds_emit(&listing->output, &stop, sizeof stop);
    rest->begin = word.end;
    pds_skip_spaces(rest);
    *more = rest->begin < rest->end && *rest->begin == ',';
    rest->begin += *more;
    pds_skip_spaces(rest);
    /* A spreadsheet pads short rows with commas. */
    const char *after_commas = rest->begin;
    while (after_commas < rest->end && *after_commas == ',')
        after_commas++;
    if (after_commas == rest->end) {
        rest->begin = rest->end;
        *more = false;
    }
    return PDSTAR_OK;
}

static pdstar_status read_line(pds_listing *listing, bool is_task)
{
    pds_reader *reader = &listing->reader;
    for (bool more = true; more;) {
        PDS_TRY(take_stop(listing, is_task ? "a task's location" : "a robot's location", &more));
        if (more && !is_task)
            return PDS_BAD_TEXT(reader, reader->rest.begin, "a robot has one location, row * width + column");
    }
    return pds_expect_line_end(reader);
}

/* Nearly all of a long task file is bare numbers of nodes that were met before. This takes up to `most` such
 * lines in one sweep and returns how many. It leaves the first other line, and every error, to read_line. */
static uint32_t read_plain_tasks(pds_listing *listing, uint32_t most)
{
    const char *at = listing->reader.unread.begin, *end = listing->reader.unread.end;
    const uint32_t node_count = listing->shape.node_count, first_line = listing->reader.line;
    pds_output output = listing->output;
    uint32_t taken = 0;
    while (taken < most) {
        const char *digits = at;
        pdstar_stop stop = {0, first_line + taken + 1};
        for (; at < end && pds_is_digit(*at) && stop.node < node_count; at++)
            stop.node = stop.node * 10 + (uint32_t)(*at - '0');
        if (at == digits || end - at < 2 || stop.node >= node_count || !pds_was_seen_open(listing, stop.node))
            break;
        pds_emit(&output, &stop, sizeof stop);
        at += at[0] == '\r' && at[1] == '\n';
        char separator = *at++;
        if (separator == '\n') {
            taken++;
            listing->reader.unread.begin = at;
            listing->output.count = output.count;
        } else if (separator != ',') {
            break;
        }
    }
    listing->reader.line += taken;
    return taken;
}

static pdstar_status read_file(pds_listing *listing, bool is_task)
{
    pds_reader *reader = &listing->reader;
    const char *noun = is_task ? "tasks" : "robots";
    if (!pds_next_statement(reader))
        return PDS_BAD_TEXT(reader, NULL, "the text is empty; it should start with the number of %s", noun);
    while (reader->rest.end > reader->rest.begin && reader->rest.end[-1] == ',')
        reader->rest.end--;
    uint32_t promised, found = 0;
    PDS_TRY(pds_take_number(reader, "the count", 0, UINT32_MAX, &promised));
    PDS_TRY(pds_expect_line_end(reader));
    while (pds_next_statement(reader)) {
        if (found++ == promised)
            return PDS_BAD_TEXT(reader, NULL, "there are more %s than the count of %u at the top", noun,
                                promised);
        PDS_TRY(read_line(listing, is_task));
        found += is_task ? read_plain_tasks(listing, promised - found) : 0;
    }
    if (found < promised)
        return PDS_BAD_TEXT(reader, NULL, "the text ends after %u %s, but the count at the top is %u", found,
                            noun, promised);
    return PDSTAR_OK;
}

static pdstar_status read_agents(pds_listing *listing)
{
    return read_file(listing, false);
}

static pdstar_status read_tasks(pds_listing *listing)
{
    return read_file(listing, true);
}

pdstar_status pdstar_parse_agents(const pdstar_text *text, const pdstar_world *world, pdstar_stop *starts,
                                  uint32_t capacity, uint32_t stride, uint32_t *count, pdstar_error *error)
{
    return pds_read_listing(text, world, read_agents, (pds_output){starts, capacity, stride, 0}, count,
                            error);
}

pdstar_status pdstar_parse_tasks(const pdstar_text *text, const pdstar_world *world, pdstar_stop *stops,
                                 uint32_t capacity, uint32_t stride, uint32_t *count, pdstar_error *error)
{
    return pds_read_listing(text, world, read_tasks, (pds_output){stops, capacity, stride, 0}, count, error);
}
