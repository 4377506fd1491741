/* The calls that take either format of a floor. */
#include "formats/floors.h"

#include "base/record.h"

static bool is_roadmap(const pds_reader *reader)
{
    pds_reader ahead = *reader;
    return pds_next_statement(&ahead) && pds_word_is(pds_take_word(&ahead), "roadmap");
}

static pdstar_status make_roadmap(pds_reader *reader, uint32_t connectivity, pds_roadmap_text *parsed,
                                  pdstar_world **world)
{
    if (connectivity)
        return PDS_INVALID(reader->error, "a roadmap has no connectivity: its edges say where robots go");
    PDS_TRY(pds_parse_roadmap(reader, parsed));
    pdstar_roadmap roadmap = {.size = sizeof roadmap,
                              .node_count = parsed->node_count,
                              .edge_count = parsed->edge_count,
                              .edge_stride = sizeof *parsed->edges,
                              .exclusion_count = parsed->exclusion_count,
                              .exclusion_stride = sizeof *parsed->exclusions,
                              .points = parsed->points,
                              .edges = parsed->edges,
                              .exclusions = parsed->exclusions,
                              .allocator = &reader->allocator};
    return pdstar_world_create_roadmap(&roadmap, world, reader->error);
}

pdstar_status pdstar_parse_world(const pdstar_text *text, uint32_t connectivity, pdstar_world **world,
                                 pdstar_error *error)
{
    if (!world)
        return PDS_INVALID(error, "world is NULL");
    pds_reader reader;
    PDS_TRY(pds_reader_open(&reader, text, error));
    pds_roadmap_text parsed = {0};
    pdstar_status status = is_roadmap(&reader) ? make_roadmap(&reader, connectivity, &parsed, world)
                                               : pds_parse_map(&reader, connectivity, world);
    pds_free_roadmap_text(&reader.allocator, &parsed);
    pds_reader_close(&reader);
    return status;
}

static pdstar_excluded_pair spell_out(const pds_roadmap_text *parsed, pdstar_exclusion exclusion)
{
    if (exclusion.kind == PDSTAR_EXCLUDE_NODES)
        return (pdstar_excluded_pair){exclusion.first, exclusion.first, exclusion.second, exclusion.second};
    pdstar_edge first = parsed->edges[exclusion.first], second = parsed->edges[exclusion.second];
    return (pdstar_excluded_pair){first.from, first.to, second.from, second.to};
}

pdstar_status pdstar_parse_exclusions(const pdstar_text *text, pdstar_excluded_pair *pairs, uint32_t capacity,
                                      uint32_t stride, uint32_t *count, pdstar_error *error)
{
    PDS_TRY(pds_check_output(pairs, capacity, stride, count, "pairs", error));
    pds_reader reader;
    PDS_TRY(pds_reader_open(&reader, text, error));
    pds_roadmap_text parsed = {0};
    pdstar_status status = is_roadmap(&reader) ? pds_parse_roadmap(&reader, &parsed) : pds_check_map(&reader);
    if (status == PDSTAR_OK) {
        *count = parsed.exclusion_count;
        for (uint32_t i = 0; i < parsed.exclusion_count; i++) {
            pdstar_excluded_pair pair = spell_out(&parsed, parsed.exclusions[i]);
            pds_write_item(pairs, capacity, stride, i, &pair, sizeof pair);
        }
    }
    pds_free_roadmap_text(&reader.allocator, &parsed);
    pds_reader_close(&reader);
    return status;
}
