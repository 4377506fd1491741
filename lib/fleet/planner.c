/* The life of a planner, and the checks that all its calls share. */
#include "fleet/fleet.h"
#include "fleet/naming.h"

enum {
    KNOWN_FLAGS = 2 * PDSTAR_NO_SHARING - 1,
    DEFAULT_JAM_BUDGET = 200000,
    DEFAULT_JAM_MEMORY = 64 << 20
};

static pdstar_status read_options(const pdstar_world *world, const pdstar_options *given,
                                  pdstar_options *options, pdstar_error *error)
{
    *options = (pdstar_options){0};
    if (given)
        PDS_TRY(pds_read_struct(options, sizeof *options, given, "options", error));
    if (options->rules > PDSTAR_RULES_PAPER)
        return PDS_INVALID(error, "options: there are no rules %u", options->rules);
    if (options->effort > PDSTAR_EFFORT_HIGH)
        return PDS_INVALID(error, "options: there is no effort %u", options->effort);
    if (options->order > PDSTAR_ORDER_CALLBACK)
        return PDS_INVALID(error, "options: there is no order %u", options->order);
    if (options->order == PDSTAR_ORDER_CALLBACK && !options->order_callback)
        return PDS_INVALID(error, "options: PDSTAR_ORDER_CALLBACK needs an order_callback");
    if (options->commit_steps > PDSTAR_MAX_COMMIT_STEPS)
        return PDS_FAIL(error, PDSTAR_LIMIT, "options: commit_steps is %u, which is more than %d",
                        options->commit_steps, PDSTAR_MAX_COMMIT_STEPS);
    if (options->flags > KNOWN_FLAGS)
        return PDS_FAIL(error, PDSTAR_UNSUPPORTED,
                        "options: flags has a bit that this version does not know");
    if (options->flags & PDSTAR_TURNS && world->grid.direction_count != PDS_HEADINGS)
        return PDS_FAIL(error, PDSTAR_UNSUPPORTED, "options: turns need a 4-connected grid");
    options->search_budget = options->search_budget ? options->search_budget : UINT64_MAX;
    options->jam_budget = options->jam_budget ? options->jam_budget : DEFAULT_JAM_BUDGET;
    options->jam_memory = options->jam_memory ? options->jam_memory : DEFAULT_JAM_MEMORY;
    return PDSTAR_OK;
}

static pdstar_status read_search(const pdstar_search *given, pdstar_search *search, pdstar_error *error)
{
    PDS_TRY(
        pds_read_struct(search, sizeof *search, given ? given : pdstar_search_dstar_lite(), "search", error));
    PDS_TRY(pds_check_reserved(search->reserved, "search", error));
    if (!search->create || !search->destroy || !search->answer)
        return PDS_INVALID(error, "search needs create, destroy and answer");
    return PDSTAR_OK;
}

pdstar_status pdstar_planner_create(pdstar_world *world, const pdstar_options *options,
                                    pdstar_planner **planner, pdstar_error *error)
{
    if (!world || !planner)
        return PDS_INVALID(error, "%s is NULL", world ? "planner" : "world");
    pdstar_options chosen;
    pdstar_search search;
    pdstar_allocator allocator;
    PDS_TRY(read_options(world, options, &chosen, error));
    PDS_TRY(read_search(chosen.search, &search, error));
    PDS_TRY(pds_allocator_init(&allocator, chosen.allocator, error));
    chosen.search = NULL;
    chosen.allocator = NULL;

    pdstar_planner *made = pds_allocate_zeroed(&allocator, 1, sizeof *made);
    if (!made)
        return PDS_NO_MEMORY(error);
    made->allocator = allocator;
    made->options = chosen;
    made->world = world;
    atomic_fetch_add(&world->holders, 1);
    for (uint32_t i = 0; i < PDSTAR_MAX_CLASSES; i++)
        made->class_ticks[i] = 1;
    made->has_slow_moves = world->has_slow_edges;
    pds_terrain_init(&made->terrain, world, &made->allocator, pds_has_flag(made, PDSTAR_TURNS));
    made->heading_bits = made->terrain.heading_bits;
    pds_routes_init(&made->routes, &made->terrain, &made->options, &search);
    /* Adding nobody makes the arrays by slot, so that no other call meets a NULL one. */
    pdstar_status status = pdstar_planner_add_robots(made, NULL, 0, 0, NULL, error);
    if (status == PDSTAR_OK)
        *planner = made;
    else
        pdstar_planner_destroy(made);
    return status;
}

void pdstar_planner_destroy(pdstar_planner *planner)
{
    if (!planner || planner->is_busy)
        return;
    pdstar_allocator allocator = planner->allocator;
    pds_enter(planner);
    pds_routes_free(&planner->routes);
    pds_leave(planner);
    pds_terrain_free(&planner->terrain);
    pds_claims_free(&planner->claims, &allocator);
    pds_guidance_free(&planner->guidance, &allocator);
    pds_pockets_free(&planner->pockets, &allocator);
    pds_queues_free(&planner->queues, &allocator);
    pds_jams_free(&planner->jams, &allocator);
    pds_table_free(&planner->table, &allocator);
    pds_pushing_free(&planner->pushing, &allocator);
    pds_lookahead_free(&planner->lookahead, &allocator);
    pds_map_free(&planner->holders, &allocator);
    pds_map_free(&planner->trial, &allocator);
    for (uint32_t slot = 0; slot < planner->slot_count; slot++)
        pds_free(&allocator, planner->robots[slot].later_goals);
    pdstar_world_destroy(planner->world);
    void *blocks[] = {planner->robots,       planner->motions, planner->saved_motions,
                      planner->steps,        planner->movers,  planner->marks,
                      planner->stack,        planner->order,   planner->moves,
                      planner->events.items, planner};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        pds_free(&allocator, blocks[i]);
}

void pds_enter(pdstar_planner *planner)
{
    planner->is_busy = true;
    atomic_fetch_add(&planner->world->readers, 1);
}

void pds_leave(pdstar_planner *planner)
{
    atomic_fetch_sub(&planner->world->readers, 1);
    planner->is_busy = false;
}

pdstar_status pds_check_planner(const pdstar_planner *planner, pdstar_error *error)
{
    if (!planner)
        return PDS_INVALID(error, "planner is NULL");
    if (planner->is_busy)
        return PDS_FAIL(error, PDSTAR_WRONG_STATE, "a callback may not call the planner that runs it");
    return PDSTAR_OK;
}

pdstar_status pds_find_robot(const pdstar_planner *planner, pdstar_robot robot, bool must_be_on_floor,
                             uint32_t *slot, pdstar_error *error)
{
    PDS_TRY(pds_check_planner(planner, error));
    *slot = (uint32_t)robot;
    if (*slot >= planner->slot_count || planner->robots[*slot].presence == PDS_SLOT_FREE ||
        pds_id_of(planner, *slot) != robot)
        return PDS_FAIL(error, PDSTAR_UNKNOWN_ROBOT, "there is no " PDS_ROBOT_FORMAT, PDS_ROBOT_NAME(robot));
    if (must_be_on_floor && planner->robots[*slot].presence != PDS_SLOT_ON_FLOOR)
        return PDS_FAIL(error, PDSTAR_WRONG_STATE, PDS_ROBOT_FORMAT " has left the floor",
                        PDS_ROBOT_NAME(robot));
    return PDSTAR_OK;
}

pdstar_status pds_check_place(const pdstar_planner *planner, pdstar_node node, uint32_t heading,
                              const char *name, uint32_t index, pdstar_error *error)
{
    if (node >= planner->world->node_count)
        return PDS_INVALID(error, "%s[%u] names node %u, but there are %u nodes", name, index, node,
                           planner->world->node_count);
    if (heading > PDSTAR_HEADING_Y_MINUS)
        return PDS_INVALID(error, "%s[%u] has the unknown heading %u", name, index, heading);
    return PDSTAR_OK;
}
