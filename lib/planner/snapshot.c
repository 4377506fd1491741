/* Saving and restoring a planner. Each folder stores its own; doc/formats.md has the whole. */
#include <pdstar/snapshot.h>

#include "base/envelope.h"
#include "planner/planner.h"
#include "world/blueprint.h"

enum {
    FORMAT_VERSION = 1, /* raise it with any change to the first part, and go on reading the old ones */
    MEMORY_VERSION = 1  /* raise it with any change to the second, which other releases then leave out */
};

static void store_options(pds_archive *archive, pdstar_options *options)
{
    PDS_STORE(archive, options->rules);
    PDS_STORE(archive, options->effort);
    PDS_STORE(archive, options->order);
    PDS_STORE(archive, options->flags);
    PDS_STORE(archive, options->commit_steps);
    PDS_STORE(archive, options->seed);
    PDS_STORE(archive, options->effort_budget);
    PDS_STORE(archive, options->search_budget);
    PDS_STORE(archive, options->search_memory);
    PDS_STORE(archive, options->jam_budget);
    PDS_STORE(archive, options->jam_memory);
    PDS_STORE(archive, options->overdue_ticks);
    PDS_STORE(archive, options->resolver);
    PDS_STORE(archive, options->tick_milliseconds);
    PDS_STORE(archive, options->base_milliseconds);
    PDS_STORE(archive, options->base_millimetres);
    PDS_STORE(archive, options->gate_milliseconds);
    PDS_STORE(archive, options->parking_set);
    PDS_STORE(archive, options->parking_ticks);
}

void pds_store_fleet(pds_archive *archive, pdstar_planner *planner)
{
    PDS_STORE(archive, planner->vetoes);
    PDS_STORE(archive, planner->routes.expansions);
    PDS_STORE(archive, planner->routes.searches_started);
    pds_store_classes(archive, &planner->motion);
    pds_store_roster(archive, &planner->roster);
    pds_store_execution(archive, &planner->execution);
    if (!pds_is_restoring(archive))
        return;
    for (uint32_t i = 0; i < PDSTAR_MAX_CLASSES; i++)
        pds_show_class_to_terrain(planner, i);
    pds_tune_planner(planner);
    planner->execution.lateness = planner->tuning.lateness;
}

static void store_last_tick(pds_archive *archive, pdstar_planner *planner)
{
    pds_floor_view *floor = &planner->last_floor;
    pds_store_tuning(archive, &planner->last_tuning);
    PDS_STORE(archive, planner->queues.booked_at_stations);
    PDS_STORE(archive, planner->queues.longest);
    PDS_STORE_FLAG(archive, planner->is_jammed);
    PDS_STORE(archive, floor->revision);
    PDS_STORE(archive, floor->world_position);
    PDS_STORE_LIST(archive, floor->obstacles.items, floor->obstacles.count, UINT32_MAX);
    for (uint32_t i = 0; i < floor->obstacles.count; i++)
        PDS_STORE(archive, floor->obstacles.items[i]);
}

static void store_resolver(pds_archive *archive, pdstar_planner *planner, pds_resolving *resolving,
                           bool may_exist)
{
    bool exists = resolving->state && may_exist;
    PDS_STORE_UP_TO(archive, exists, may_exist);
    if (exists && archive->source)
        resolving->state = resolving->resolver->create(&planner->tick);
    if (exists && pds_require_memory(archive, resolving->state))
        resolving->resolver->store(resolving->state, archive);
}

void pds_store_memory(pds_archive *archive, pdstar_planner *planner, bool is_for_same_floor)
{
    if (!pds_is_sound(archive))
        return;
    pds_store_roster_memory(archive, &planner->roster);
    pds_store_execution_memory(archive, &planner->execution);
    store_last_tick(archive, planner);
    if (is_for_same_floor)
        pds_store_guidance(archive, &planner->guidance, planner->world);
    if (pds_is_restoring(archive) && planner->guidance.kept.is_on)
        pds_terrain_set_lanes(&planner->terrain, pds_guidance_lanes(&planner->guidance));
    store_resolver(archive, planner, &planner->resolvers[0],
                   is_for_same_floor && !planner->motion.needs_clearance);
    store_resolver(archive, planner, &planner->resolvers[1], true);
}

pdstar_status pdstar_planner_save(const pdstar_planner *planner, void *bytes, uint64_t capacity,
                                  uint64_t *length, pdstar_error *error)
{
    PDS_TRY(pds_check_planner(planner, error));
    if (!length || (capacity && !bytes))
        return PDS_INVALID(error, "%s is NULL", length ? "bytes" : "length");
    pds_archive archive = pds_start_envelope(&planner->allocator, bytes, capacity);
    pdstar_options options = pds_plain_options(planner);
    uint32_t memory_version = MEMORY_VERSION;
    pds_save_world(&archive, planner->world);
    store_options(&archive, &options);
    pds_store_fleet(&archive, planner->tenant.planner);
    PDS_STORE(&archive, memory_version);
    pds_store_memory(&archive, planner->tenant.planner, true);
    if (!pds_is_sound(&archive))
        return PDS_NO_MEMORY(error);
    *length = pds_seal_envelope(&archive, FORMAT_VERSION);
    return PDSTAR_OK;
}

static void restore_parts(pds_archive *archive, pdstar_planner *planner)
{
    uint32_t memory_version = 0;
    pds_store_fleet(archive, planner);
    PDS_STORE(archive, memory_version);
    if (memory_version != MEMORY_VERSION)
        return;
    pds_store_memory(archive, planner, true);
    pds_require(archive, archive->at == archive->end, "more than a planner");
}

/* Whatever is wrong with the contents is the snapshot's fault. */
static pdstar_status restore(pds_archive *archive, pdstar_options *options, pdstar_world **world,
                             pdstar_planner **planner, pdstar_error *error)
{
    *world = pds_restore_world(archive);
    store_options(archive, options);
    if (pds_is_sound(archive) && options->order == PDSTAR_ORDER_CALLBACK && !options->order_callback)
        return PDS_INVALID(error,
                           "options: the snapshot has PDSTAR_ORDER_CALLBACK, which needs an order_callback");
    if (pds_is_sound(archive) &&
        pdstar_planner_create(*world, options, planner, &archive->error) == PDSTAR_OK)
        restore_parts(archive, *planner);
    if (archive->error.status == PDSTAR_OUT_OF_MEMORY)
        return PDS_NO_MEMORY(error);
    return pds_is_sound(archive)
               ? PDSTAR_OK
               : PDS_FAIL(error, PDSTAR_PARSE_ERROR, "the snapshot is damaged: %s", archive->error.message);
}

pdstar_status pdstar_planner_restore(const void *bytes, uint64_t length, const pdstar_options *options,
                                     pdstar_world **world, pdstar_planner **planner, pdstar_error *error)
{
    if (!planner || (length && !bytes))
        return PDS_INVALID(error, "%s is NULL", planner ? "bytes" : "planner");
    pdstar_options ours = {0};
    pdstar_search search;
    pdstar_allocator allocator;
    pds_archive archive;
    if (options)
        PDS_TRY(pds_read_struct(&ours, sizeof ours, options, "options", error));
    ours.size = sizeof ours;
    PDS_TRY(pds_read_services(&ours, &search, &allocator, error));
    PDS_TRY(pds_open_envelope(bytes, length, FORMAT_VERSION, &archive, error));
    archive.allocator = &allocator;

    pdstar_world *floor = NULL;
    pdstar_planner *made = NULL;
    pdstar_status status = restore(&archive, &ours, &floor, &made, error);
    if (status == PDSTAR_OK)
        *planner = made;
    else
        pdstar_planner_destroy(made);
    if (status == PDSTAR_OK && world)
        *world = floor;
    else
        pdstar_world_destroy(floor);
    return status;
}
