/* The two formats of a floor. */
#ifndef PDS_FLOORS_H
#define PDS_FLOORS_H

#include "formats/text.h"

pdstar_status pds_parse_map(pds_reader *reader, uint32_t connectivity, pdstar_world **world);

/* Only checks a map; it needs no memory. */
pdstar_status pds_check_map(pds_reader *reader);

/* What a roadmap text says. Indices in the chains of edges count from 1, so that 0 ends a chain. */
typedef struct pds_roadmap_text {
    uint32_t node_count, edge_count, exclusion_count;
    bool has_points;
    pdstar_point *points;
    pdstar_edge *edges;
    pdstar_exclusion *exclusions;
    struct pds_node_tally {
        uint32_t last_edge_out;
        uint8_t edges_out, edges_in, exclusions;
    } * node_tallies;
    struct pds_edge_tally {
        uint32_t earlier_edge_out;
        uint8_t exclusions;
    } * edge_tallies;
} pds_roadmap_text;

/* `roadmap` starts zeroed, and is freed whatever the status. */
pdstar_status pds_parse_roadmap(pds_reader *reader, pds_roadmap_text *roadmap);
void pds_free_roadmap_text(const pdstar_allocator *allocator, pds_roadmap_text *roadmap);

#endif
