/* The handle. It owns one of each of the other folders' objects, and only this folder sees it. */
#ifndef PDS_PLANNER_H
#define PDS_PLANNER_H

#include "base/error.h"
#include "base/memory.h"
#include "base/record.h"
#include "dispatch/assign.h"
#include "dispatch/explain.h"
#include "dispatch/places.h"
#include "execution/obstacles.h"
#include "execution/safety.h"
#include "guidance/guidance.h"
#include "resolve/resolve.h"

/* The floor as a tick found it. */
typedef struct pds_floor_view {
    uint64_t revision;
    uint64_t world_position; /* in the world's log */
    pds_obstacles obstacles;
} pds_floor_view;

typedef struct pds_resolving {
    const pds_resolver *resolver;
    void *state; /* NULL from a tick that the other has planned until one needs it */
} pds_resolving;

struct pdstar_planner {
    pdstar_allocator allocator;
    pdstar_options options;
    pdstar_world *world;
    pds_tenant tenant;
    bool is_busy; /* inside a call that runs callbacks */

    pds_motion motion;
    pds_terrain terrain;
    pds_routes routes;
    pds_roster roster;
    pds_execution execution;
    pds_safety safety;
    pds_guidance guidance;
    pds_resolving resolvers[2]; /* paper rules or the crowd, and the timetable */
    pds_matcher matcher;
    pds_travel travel;
    pds_assigner assigner;
    pds_places places;
    pds_explainer explainer;

    /* Kept from the last tick. */
    pds_tuning last_tuning;
    pds_floor_view last_floor;
    uint64_t vetoes;
    pds_queueing queues;
    bool is_jammed;

    /* This tick's. */
    pds_tuning tuning;
    pds_obstacles obstacles;
    pds_tick tick;
};

/* ---- planner.c ---- */

/* Every call starts with one of these two. */
pdstar_status pds_check_planner(const pdstar_planner *planner, pdstar_error *error);
pdstar_status pds_find_robot(const pdstar_planner *planner, pdstar_robot robot, bool must_be_on_floor,
                             uint32_t *slot, pdstar_error *error);

/* Checks the search and the allocator among the host's options. */
pdstar_status pds_read_services(const pdstar_options *options, pdstar_search *search,
                                pdstar_allocator *allocator, pdstar_error *error);

/* The parts are all but the allocator, the options, the world and the tenant, and start zeroed. They must be
 * freed even if making them fails. */
pdstar_status pds_make_parts(pdstar_planner *planner, const pdstar_search *search, pdstar_error *error);
void pds_free_parts(pdstar_planner *planner);
void pds_show_class_to_terrain(pdstar_planner *planner, uint32_t robot_class);

/* As the host gave them, but without pointers. */
pdstar_options pds_plain_options(const pdstar_planner *planner);

/* Around work that runs the host's callbacks. */
void pds_enter(pdstar_planner *planner);
void pds_leave(pdstar_planner *planner);

void pds_drop_resolver(pds_resolving *resolving);

/* ---- snapshot.c ---- */

/* All but the world and the options. The first is what the host has said and was promised; the second is what
 * only shapes plans, and can be left out. `is_for_same_floor` is false if the floor is about to grow. */
void pds_store_fleet(pds_archive *archive, pdstar_planner *planner);
void pds_store_memory(pds_archive *archive, pdstar_planner *planner, bool is_for_same_floor);

/* ---- tick.c ---- */

void pds_tune_planner(pdstar_planner *planner);

/* For a query: brings the terrain up to date, which changes nothing that is kept. False if there is no
 * memory. */
bool pds_look_at_floor(pdstar_planner *planner);

/* Whether that look found other closures, costs or obstacles than the last tick had. */
bool pds_is_floor_new(const pdstar_planner *planner);

#endif
