/* Growing a world under its planners. All that they hold is sized by the floor, so each is saved, and
 * restored on the larger one. Its parts point at each other, so that is done in its own place, while the old
 * ones lie aside. */
#include "planner/planner.h"
#include "resolve/timetable/timetable.h"
#include "world/blueprint.h"

typedef struct removal {
    pdstar_planner aside;
    uint8_t *bytes;
    uint64_t length;
    bool has_new_parts;
} removal;

static void store_parts(pds_archive *archive, pdstar_planner *planner)
{
    pds_store_fleet(archive, planner);
    pds_store_memory(archive, planner, false);
}

static bool pack(pdstar_planner *planner, removal *move)
{
    pds_archive archive = {.allocator = &planner->allocator};
    store_parts(&archive, planner);
    move->length = archive.at;
    move->bytes = pds_allocate(&planner->allocator, move->length, 1);
    archive = (pds_archive){.allocator = &planner->allocator, .sink = move->bytes, .end = move->length};
    if (move->bytes)
        store_parts(&archive, planner);
    return move->bytes;
}

static pdstar_status unpack(pdstar_planner *planner, removal *move, pdstar_error *error)
{
    const pdstar_planner *old = &move->aside;
    memcpy(&move->aside, planner, sizeof *planner);
    *planner = (pdstar_planner){
        .allocator = old->allocator, .options = old->options, .world = old->world, .tenant = old->tenant};
    move->has_new_parts = true;
    PDS_TRY(pds_make_parts(planner, &old->routes.search, error));
    pds_archive archive = {.allocator = &planner->allocator, .source = move->bytes, .end = move->length};
    store_parts(&archive, planner);
    /* There may be new exclusions, and a rectangle sweeps more on a node where it can now turn. */
    if (pds_is_sound(&archive) && planner->resolvers[1].state &&
        pds_do_bookings_cross(planner->resolvers[1].state))
        pds_drop_resolver(&planner->resolvers[1]);
    if (error && !pds_is_sound(&archive))
        *error = archive.error;
    return archive.error.status;
}

/* Frees the parts that are in place, or those aside, and leaves the others. */
static void keep_parts(pdstar_world *world, removal *moves, bool keeps_new)
{
    removal *move = moves;
    for (const pds_tenant *tenant = world->tenants; tenant; tenant = tenant->next, move++) {
        pdstar_planner *planner = tenant->planner;
        pds_free(&planner->allocator, move->bytes);
        if (!move->has_new_parts)
            continue;
        if (keeps_new)
            pds_swap_bytes(planner, &move->aside, sizeof *planner);
        pds_free_parts(planner);
        memcpy(planner, &move->aside, sizeof *planner);
    }
}

/* On success `larger` is left with the old floor. Searches are destroyed on the floor that they were made on.
 */
static pdstar_status move_tenants(pdstar_world *world, pdstar_world *larger, removal *moves,
                                  pdstar_error *error)
{
    pdstar_status status = PDSTAR_OK;
    removal *move = moves;
    for (const pds_tenant *tenant = world->tenants; tenant && status == PDSTAR_OK; tenant = tenant->next)
        status = pack(tenant->planner, move++) ? PDSTAR_OK : PDS_NO_MEMORY(error);
    pds_world_swap_floors(world, larger);
    move = moves;
    for (const pds_tenant *tenant = world->tenants; tenant && status == PDSTAR_OK; tenant = tenant->next)
        status = unpack(tenant->planner, move++, error);
    pds_world_swap_floors(world, larger);
    keep_parts(world, moves, status == PDSTAR_OK);
    if (status == PDSTAR_OK)
        pds_world_swap_floors(world, larger);
    return status;
}

static pdstar_status grow(pdstar_world *world, pds_blueprint *plan, pdstar_error *error)
{
    uint32_t count = 0;
    for (const pds_tenant *tenant = world->tenants; tenant; tenant = tenant->next)
        count++;
    pdstar_world *larger;
    plan->log_end += PDS_LOG_LENGTH + 1; /* as if everything had changed */
    PDS_TRY(pds_build_world(plan, &larger, error));
    removal *moves = pds_allocate_zeroed(&world->allocator, count, sizeof *moves);
    pdstar_status status = moves ? move_tenants(world, larger, moves, error) : PDS_NO_MEMORY(error);
    pds_free(&world->allocator, moves);
    pdstar_world_destroy(larger);
    return status;
}

pdstar_status pdstar_world_extend_roadmap(pdstar_world *world, const pdstar_roadmap *more,
                                          pdstar_error *error)
{
    PDS_TRY(pds_check_changeable(world, error));
    pds_blueprint plan = {.allocator = &world->allocator};
    pdstar_status status =
        pds_draw_blueprint(&plan, world) ? pds_add_to_roadmap(&plan, more, error) : PDS_NO_MEMORY(error);
    if (status == PDSTAR_OK)
        status = grow(world, &plan, error);
    pds_blueprint_free(&plan);
    return status;
}

pdstar_status pdstar_world_extend_plant(pdstar_world *world, const pdstar_plant *more, pdstar_error *error)
{
    PDS_TRY(pds_check_changeable(world, error));
    pds_blueprint plan = {.allocator = &world->allocator};
    pdstar_plant ours;
    uint32_t node_names = world->node_names.count, level_names = world->level_names.count;
    pdstar_status status =
        pds_draw_blueprint(&plan, world) ? pds_add_to_plant(&plan, more, &ours, error) : PDS_NO_MEMORY(error);
    if (status == PDSTAR_OK)
        status = pds_world_name_plant(world, &ours, world->node_count, error);
    if (status == PDSTAR_OK)
        status = grow(world, &plan, error);
    if (status != PDSTAR_OK) {
        pds_names_keep(&world->node_names, &world->allocator, node_names);
        pds_names_keep(&world->level_names, &world->allocator, level_names);
    }
    pds_blueprint_free(&plan);
    return status;
}
