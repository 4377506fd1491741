#include "formats/places.h"

#include "base/memory.h"

static pdstar_status check_then_write(pds_places *places, pds_places_parser *parse, pds_output output,
                                      uint32_t *count)
{
    if (!places->seen_open)
        return PDS_NO_MEMORY(places->reader.error);
    pds_reader start = places->reader;
    PDS_TRY(parse(places));
    *count = places->output.count;
    places->reader = start;
    places->output = output;
    return output.capacity ? parse(places) : PDSTAR_OK;
}

pdstar_status pds_list_places(const pdstar_text *text, const pdstar_world *world, pds_places_parser *parse,
                              pds_output output, uint32_t *count, pdstar_error *error)
{
    pds_places places = {.world = world, .shape.size = sizeof places.shape};
    PDS_TRY(pds_check_output(output.items, output.capacity, output.stride, count, "the list", error));
    PDS_TRY(pdstar_world_get_info(world, &places.shape, error));
    PDS_TRY(pds_reader_open(&places.reader, text, error));
    places.seen_open = pds_allocate_zeroed(&places.reader.allocator, places.shape.node_count / 8 + 1, 1);
    pdstar_status status = check_then_write(&places, parse, output, count);
    pds_free(&places.reader.allocator, places.seen_open);
    pds_reader_close(&places.reader);
    return status;
}

pdstar_status pds_check_open(pds_places *places, pdstar_node node, const char *name, const char *at)
{
    if (pds_was_seen_open(places, node))
        return PDSTAR_OK;
    pdstar_node_info info = {.size = sizeof info};
    PDS_TRY(pdstar_world_get_node(places->world, node, &info, places->reader.error));
    if (info.blocked && places->shape.width)
        return PDS_BAD_TEXT(&places->reader, at, "%s is on the blocked cell (%d,%d)", name, info.point.x,
                            info.point.y);
    if (info.blocked)
        return PDS_BAD_TEXT(&places->reader, at, "%s is on the blocked node %u", name, node);
    places->seen_open[node / 8] |= (uint8_t)(1 << node % 8);
    return PDSTAR_OK;
}

pdstar_status pds_open_node(pds_places *places, pds_span word, const char *name, pdstar_node *node)
{
    int64_t number;
    PDS_TRY(pds_number(&places->reader, word, name, 0, places->shape.node_count - 1, &number));
    *node = (pdstar_node)number;
    return pds_check_open(places, *node, name, word.begin);
}
