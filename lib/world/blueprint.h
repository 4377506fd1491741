/* A floor as plain lists, much as the host gave them. Building it gives the same nodes, edges, zones and
 * closures again, and checks all of them. A snapshot stores one, and a world grows by adding to one. */
#ifndef PDS_BLUEPRINT_H
#define PDS_BLUEPRINT_H

#include "base/archive.h"
#include "world/plant.h"
#include "world/zones.h"

typedef enum {
    PDS_GRID,
    PDS_ROADMAP,
    PDS_PLANT
} pds_floor_kind;

/* It owns its arrays. Those that its kind has no use for are NULL. */
typedef struct pds_blueprint {
    const pdstar_allocator *allocator;
    uint32_t kind;
    uint32_t node_count;

    uint32_t width, height, depth, connectivity;
    uint8_t *walls;

    pdstar_point *points;
    pdstar_edge *edges;
    pdstar_exclusion *exclusions;
    uint32_t edge_count, exclusion_count;

    uint32_t piece_length, level_count;
    pdstar_plant_node *nodes;
    pdstar_lane *lanes;
    pds_cutting *cuttings; /* of the first lanes */
    uint32_t lane_count, cutting_count;

    pds_zone *zones;
    pdstar_node *zone_lists;
    uint32_t zone_count, zone_list_count;

    pdstar_change *changes; /* that are in force */
    uint32_t change_count;
    uint64_t log_end, bound_scale;
} pds_blueprint;

/* Fills in one that has only its allocator. It must be freed even if memory runs out. */
bool pds_draw_blueprint(pds_blueprint *plan, const pdstar_world *world);
void pds_blueprint_free(pds_blueprint *plan);

/* The world has no names and no sets. */
pdstar_status pds_build_world(const pds_blueprint *plan, pdstar_world **world, pdstar_error *error);

/* ---- store.c ---- */

void pds_save_world(pds_archive *archive, const pdstar_world *world);
/* The caller destroys it, even after a failure. NULL if it did not get that far. */
pdstar_world *pds_restore_world(pds_archive *archive);

/* ---- additions.c ---- */

/* These add what the host gives to a blueprint. `more` gets a copy of its description. */
pdstar_status pds_add_to_roadmap(pds_blueprint *plan, const pdstar_roadmap *given, pdstar_error *error);
pdstar_status pds_add_to_plant(pds_blueprint *plan, const pdstar_plant *given, pdstar_plant *more,
                               pdstar_error *error);

#endif
