/* VDMA's Layout Interchange Format 1.0, read into the parts of a plant. */
#ifndef PDS_LIF_H
#define PDS_LIF_H

#include "formats/json_values.h"
#include "formats/numbering.h"

/* What is ignored, though it would change a run. */
typedef enum pds_lif_omission {
    PDS_LIF_TYPE_ACCESS,
    PDS_LIF_TYPE_SPEEDS,
    PDS_LIF_LOADS,
    PDS_LIF_TRAJECTORIES,
    PDS_LIF_ORIENTATIONS,
    PDS_LIF_HEIGHTS,
    PDS_LIF_ACTIONS,
    PDS_LIF_OMISSIONS
} pds_lif_omission;

/* What the entries for vehicle types, on all nodes and edges, have said so far. */
typedef struct pds_lif_properties {
    pds_numbering types;
    uint32_t fewest_types; /* on one node or edge */
    pds_reader narrowest;  /* that node or edge; its line is 0 before the first */
    uint32_t warned;       /* a bit for each omission */
    uint32_t warning_count;
    pdstar_error warnings[PDS_LIF_OMISSIONS];
} pds_lif_properties;

typedef struct pds_lif_degree {
    uint8_t out, in;
} pds_lif_degree;

typedef struct pds_lif {
    uint32_t lift_milliseconds;
    pds_numbering node_ids, levels;
    pds_numbering lane_ends; /* each key is two nodes */
    pdstar_plant_node *nodes;
    pds_lif_degree *degrees;
    pdstar_lane *lanes;
    pds_lif_properties properties;
} pds_lif;

typedef struct pds_lif_id {
    size_t length;
    char text[PDSTAR_MAX_NAME_BYTES];
} pds_lif_id;

/* `lif` starts as zero but for its lift_milliseconds, and must be freed even after a failure. */
pdstar_status pds_parse_lif(pds_reader *reader, pds_lif *lif);
void pds_free_lif(const pdstar_allocator *allocator, pds_lif *lif);

/* Reads a string, or a number as it is written. The id is empty if the member is not given. */
pdstar_status pds_lif_read_id(const pds_json_member *member, pds_lif_id *id);

/* Reads the entries of one node or edge. `speed_limit` gets the lowest, or 0 for none. */
pdstar_status pds_lif_read_properties(pds_lif_properties *properties, pds_json_member *list,
                                      uint32_t *speed_limit);

/* Adds the warning that only the whole file can tell. */
void pds_lif_finish_properties(pds_lif_properties *properties);

#endif
