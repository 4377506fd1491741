#include "formats/listing.h"

#include "base/memory.h"

static pdstar_status check_then_write(pds_listing *listing, pds_listing_parser *parse, pds_output output,
                                      uint32_t *count)
{
    if (!listing->seen_open)
        return PDS_NO_MEMORY(listing->reader.error);
    pds_reader start = listing->reader;
    PDS_TRY(parse(listing));
    *count = listing->output.count;
    listing->reader = start;
    listing->output = output;
    return output.capacity ? parse(listing) : PDSTAR_OK;
}

pdstar_status pds_read_listing(const pdstar_text *text, const pdstar_world *world, pds_listing_parser *parse,
                               pds_output output, uint32_t *count, pdstar_error *error)
{
    pds_listing listing = {.world = world, .shape.size = sizeof listing.shape};
    PDS_TRY(pds_check_output(output.items, output.capacity, output.stride, count, "the list", error));
    PDS_TRY(pdstar_world_get_info(world, &listing.shape, error));
    PDS_TRY(pds_reader_open(&listing.reader, text, error));
    listing.seen_open = pds_allocate_zeroed(&listing.reader.allocator, listing.shape.node_count / 8 + 1, 1);
    pdstar_status status = check_then_write(&listing, parse, output, count);
    pds_free(&listing.reader.allocator, listing.seen_open);
    pds_reader_close(&listing.reader);
    return status;
}

pdstar_status pds_check_open(pds_listing *listing, pdstar_node node, const char *name, const char *at)
{
    if (pds_was_seen_open(listing, node))
        return PDSTAR_OK;
    pdstar_node_info info = {.size = sizeof info};
    PDS_TRY(pdstar_world_get_node(listing->world, node, &info, listing->reader.error));
    if (info.blocked && listing->shape.width)
        return PDS_BAD_TEXT(&listing->reader, at, "%s is on the blocked cell (%d,%d)", name, info.point.x,
                            info.point.y);
    if (info.blocked)
        return PDS_BAD_TEXT(&listing->reader, at, "%s is on the blocked node %u", name, node);
    listing->seen_open[node / 8] |= (uint8_t)(1 << node % 8);
    return PDSTAR_OK;
}

pdstar_status pds_open_node(pds_listing *listing, pds_span word, const char *name, pdstar_node *node)
{
    int64_t number;
    PDS_TRY(pds_number(&listing->reader, word, name, 0, listing->shape.node_count - 1, &number));
    *node = (pdstar_node)number;
    return pds_check_open(listing, *node, name, word.begin);
}
