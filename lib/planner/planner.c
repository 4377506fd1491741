/* The life of a planner, and the checks that all its calls share. */
#include "planner/planner.h"

#include "motion/cells.h"
#include "resolve/crowd/crowd.h"
#include "resolve/paper/paper.h"
#include "resolve/timetable/timetable.h"

enum {
    KNOWN_FLAGS = 2 * PDSTAR_BODIES - 1
};

static pdstar_status check_timetable_options(const pdstar_world *world, const pdstar_options *options,
                                             pdstar_error *error)
{
    if (options->resolver > PDSTAR_RESOLVER_CROWD)
        return PDS_INVALID(error, "options: there is no resolver %u", options->resolver);
    if (options->rules == PDSTAR_RULES_PAPER && options->resolver)
        return PDS_INVALID(error, "options: paper rules have their own resolver");
    if (pds_has_base(options) && options->commit_steps)
        return PDS_INVALID(error, "options: a base and commit_steps cannot both be set");
    if (options->base_millimetres && !world->plant)
        return PDS_FAIL(error, PDSTAR_UNSUPPORTED, "options: base_millimetres needs a plant");
    const char *cause = world->plant                     ? "a plant"
                        : world->zones                   ? "a world with zones"
                        : pds_has_base(options)          ? "a base"
                        : options->flags & PDSTAR_BODIES ? "PDSTAR_BODIES"
                                                         : NULL;
    if (cause && (options->rules == PDSTAR_RULES_PAPER || options->resolver == PDSTAR_RESOLVER_CROWD))
        return PDS_FAIL(error, PDSTAR_UNSUPPORTED, "options: %s needs fleet rules and the timetable", cause);
    return PDSTAR_OK;
}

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
    if (options->flags & PDSTAR_BODIES && (!pds_world_is_grid(world) || world->grid.depth > 1))
        return PDS_FAIL(error, PDSTAR_UNSUPPORTED, "options: PDSTAR_BODIES needs a flat grid");
    if (options->parking_set)
        PDS_TRY(pds_check_set(options->parking_set, error));
    options->search_budget = options->search_budget ? options->search_budget : UINT64_MAX;
    return check_timetable_options(world, options, error);
}

pdstar_status pds_read_services(const pdstar_options *options, pdstar_search *search,
                                pdstar_allocator *allocator, pdstar_error *error)
{
    const pdstar_search *given = options->search;
    PDS_TRY(
        pds_read_struct(search, sizeof *search, given ? given : pdstar_search_dstar_lite(), "search", error));
    PDS_TRY(pds_check_reserved(search->reserved, "search", error));
    if (!search->create || !search->destroy || !search->answer)
        return PDS_INVALID(error, "search needs create, destroy and answer");
    return pds_allocator_init(allocator, options->allocator, error);
}

void pds_show_class_to_terrain(pdstar_planner *planner, uint32_t robot_class)
{
    const pds_motion *motion = &planner->motion;
    pds_terrain_set_pace(&planner->terrain, robot_class, pds_pace_of(motion, robot_class));
    pds_terrain_set_extent(&planner->terrain, robot_class,
                           pds_extent_of(motion, motion->classes[robot_class].shape));
}

pdstar_status pds_make_parts(pdstar_planner *planner, const pdstar_search *search, pdstar_error *error)
{
    const pdstar_options *options = &planner->options;
    bool is_paper = options->rules == PDSTAR_RULES_PAPER;
    bool has_memory = pds_motion_init(&planner->motion, &planner->allocator, planner->world, options);
    pds_terrain_init(&planner->terrain, planner->world, &planner->allocator, options->flags & PDSTAR_TURNS);
    pds_routes_init(&planner->routes, &planner->terrain, options, search);
    pds_roster_init(&planner->roster, &planner->allocator, &planner->motion,
                    is_paper ? PDSTAR_ARRIVE_LEAVE : PDSTAR_ARRIVE_STAY);
    pds_execution_init(&planner->execution, &planner->roster, options);
    planner->resolvers[0].resolver = is_paper ? pds_paper_resolver() : pds_crowd_resolver();
    planner->resolvers[1].resolver = pds_timetable_resolver();
    planner->last_floor.world_position = planner->world->changes.end;
    planner->tick = (pds_tick){.allocator = &planner->allocator,
                               .options = options,
                               .world = planner->world,
                               .motion = &planner->motion,
                               .roster = &planner->roster,
                               .execution = &planner->execution,
                               .tuning = &planner->tuning,
                               .terrain = &planner->terrain,
                               .routes = &planner->routes};
    planner->matcher.tick = planner->travel.tick = planner->explainer.tick = &planner->tick;
    planner->assigner = (pds_assigner){.matcher = &planner->matcher, .travel = &planner->travel};
    planner->places = (pds_places){.matcher = &planner->matcher, .roster = &planner->roster};
    if (!has_memory)
        return PDS_NO_MEMORY(error);
    for (uint32_t i = 0; i < PDSTAR_MAX_CLASSES; i++)
        pds_show_class_to_terrain(planner, i);
    /* Adding nobody makes the arrays by slot, so that no other call meets a NULL one. */
    return pds_execution_add_robots(&planner->execution, NULL, 0, 0, NULL, error);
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
    PDS_TRY(pds_read_services(&chosen, &search, &allocator, error));
    chosen.search = NULL;
    chosen.allocator = NULL;

    pdstar_planner *made = pds_allocate_zeroed(&allocator, 1, sizeof *made);
    if (!made)
        return PDS_NO_MEMORY(error);
    made->allocator = allocator;
    made->options = chosen;
    made->world = world;
    made->tenant.planner = made;
    pds_world_join(world, &made->tenant);
    pdstar_status status = pds_make_parts(made, &search, error);
    if (status == PDSTAR_OK)
        *planner = made;
    else
        pdstar_planner_destroy(made);
    return status;
}

void pds_drop_resolver(pds_resolving *resolving)
{
    if (resolving->state)
        resolving->resolver->destroy(resolving->state);
    resolving->state = NULL;
}

void pds_free_parts(pdstar_planner *planner)
{
    pdstar_allocator allocator = planner->allocator;
    pds_enter(planner);
    pds_routes_free(&planner->routes);
    pds_leave(planner);
    pds_terrain_free(&planner->terrain);
    pds_drop_resolver(&planner->resolvers[0]);
    pds_drop_resolver(&planner->resolvers[1]);
    pds_explainer_free(&planner->explainer);
    pds_places_free(&planner->places);
    pds_assigner_free(&planner->assigner);
    pds_travel_free(&planner->travel);
    pds_matcher_free(&planner->matcher);
    pds_guidance_free(&planner->guidance, &allocator);
    pds_safety_free(&planner->safety, &allocator);
    pds_execution_free(&planner->execution);
    pds_roster_free(&planner->roster);
    pds_motion_free(&planner->motion, &allocator);
    PDS_FREE_ALL(&allocator, planner->last_floor.obstacles.items, planner->obstacles.items);
}

void pdstar_planner_destroy(pdstar_planner *planner)
{
    if (!planner || planner->is_busy)
        return;
    pds_free_parts(planner);
    pds_world_leave(planner->world, &planner->tenant);
    pds_free(&planner->allocator, planner);
}

pdstar_options pds_plain_options(const pdstar_planner *planner)
{
    pdstar_options options = planner->options;
    options.size = sizeof options;
    options.search_budget = options.search_budget == UINT64_MAX ? 0 : options.search_budget;
    options.order_callback = NULL;
    options.parallel_for = NULL;
    options.order_context = options.parallel_context = NULL;
    return options;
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
    return pds_roster_find(&planner->roster, robot, must_be_on_floor, slot, error);
}
