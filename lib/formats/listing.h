/* What the texts that list nodes in a world have in common: scenarios, agent files and task files. */
#ifndef PDS_LISTING_H
#define PDS_LISTING_H

#include "base/record.h"
#include "formats/text.h"

/* The caller's list. */
typedef struct pds_output {
    void *items;
    uint32_t capacity, stride, count;
} pds_output;

typedef struct pds_listing {
    pds_reader reader;
    const pdstar_world *world;
    pdstar_world_info shape;
    uint8_t *seen_open; /* a bit for each node: task files name the same few nodes again and again */
    pds_output output;
} pds_listing;

typedef pdstar_status pds_listing_parser(pds_listing *listing);

/* Runs a parser once to check and count, and then again to write, so that a failure changes nothing. */
pdstar_status pds_read_listing(const pdstar_text *text, const pdstar_world *world, pds_listing_parser *parse,
                               pds_output output, uint32_t *count, pdstar_error *error);

/* Fails if a node of the world is blocked. `name` and `at` are for the message. */
pdstar_status pds_check_open(pds_listing *listing, pdstar_node node, const char *name, const char *at);

/* Reads a word as the number of an open node. */
pdstar_status pds_open_node(pds_listing *listing, pds_span word, const char *name, pdstar_node *node);

static inline bool pds_was_seen_open(const pds_listing *listing, pdstar_node node)
{
    return listing->seen_open[node / 8] >> node % 8 & 1;
}

static inline void pds_emit(pds_output *output, const void *record, size_t size)
{
    pds_write_item(output->items, output->capacity, output->stride, output->count++, record, size);
}

#endif
