/* The call that makes a plant from a layout. */
#include "base/memory.h"
#include "base/record.h"
#include "formats/lif.h"

enum {
    DEFAULT_LIFT_MILLISECONDS = 20000
};

static pdstar_status read_options(pdstar_layout_options *options, const pdstar_layout_options *given,
                                  pdstar_error *error)
{
    *options = (pdstar_layout_options){0};
    if (given)
        PDS_TRY(pds_read_struct(options, sizeof *options, given, "options", error));
    if (!options->lift_milliseconds)
        options->lift_milliseconds = DEFAULT_LIFT_MILLISECONDS;
    return pds_check_reserved(options->reserved, "options", error);
}

static pdstar_status make_plant(const pds_reader *reader, const pds_lif *lif, uint32_t piece_length,
                                pdstar_world **world)
{
    const char **node_names = pds_numbering_list(&lif->node_ids, &reader->allocator);
    const char **level_names = pds_numbering_list(&lif->levels, &reader->allocator);
    pdstar_plant plant = {.size = sizeof plant,
                          .piece_length = piece_length,
                          .node_count = lif->node_ids.count,
                          .node_stride = sizeof *lif->nodes,
                          .lane_count = lif->lane_ends.count,
                          .lane_stride = sizeof *lif->lanes,
                          .level_count = lif->levels.count,
                          .nodes = lif->nodes,
                          .lanes = lif->lanes,
                          .node_names = node_names,
                          .level_names = level_names,
                          .allocator = &reader->allocator};
    pdstar_status status = node_names && level_names ? pdstar_world_create_plant(&plant, world, reader->error)
                                                     : PDS_NO_MEMORY(reader->error);
    /* A plant that is too large as a whole is so by its last line. */
    if (status == PDSTAR_LIMIT)
        pds_locate(reader, NULL, reader->error);
    PDS_FREE_ALL(&reader->allocator, (void *)node_names, (void *)level_names);
    return status;
}

pdstar_status pdstar_parse_layout(const pdstar_text *text, const pdstar_layout_options *options,
                                  pdstar_world **world, pdstar_error *warnings, uint32_t capacity,
                                  uint32_t *count, pdstar_error *error)
{
    if (!world)
        return PDS_INVALID(error, "world is NULL");
    pdstar_layout_options settings;
    pds_reader reader;
    PDS_TRY(read_options(&settings, options, error));
    PDS_TRY(pds_check_output(warnings, capacity, sizeof *warnings, count, "warnings", error));
    PDS_TRY(pds_reader_open(&reader, text, error));
    pds_lif lif = {.lift_milliseconds = settings.lift_milliseconds};
    pdstar_status status = pds_parse_lif(&reader, &lif);
    if (status == PDSTAR_OK)
        status = make_plant(&reader, &lif, settings.piece_length, world);
    if (status == PDSTAR_OK) {
        *count = lif.properties.warning_count;
        for (uint32_t i = 0; i < *count && i < capacity; i++)
            warnings[i] = lif.properties.warnings[i];
    }
    pds_free_lif(&reader.allocator, &lif);
    pds_reader_close(&reader);
    return status;
}
