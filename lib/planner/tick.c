/* One tick, from top to bottom. Every stage plans, which may fail and changes nothing that it keeps; then all
 * commit, which cannot fail, or all abandon the tick. */
#include "planner/planner.h"

void pds_tune_planner(pdstar_planner *planner)
{
    const pds_roster *roster = &planner->roster;
    pds_site site = {&planner->options,
                     &planner->motion,
                     roster->ticks,
                     roster->floor_count,
                     roster->station_goal_count != 0,
                     pds_has_slow_robots(roster),
                     planner->is_jammed,
                     planner->queues};
    planner->tuning = pds_tune(&site, &planner->last_tuning);
}

static bool update_terrain(pdstar_planner *planner)
{
    return pds_list_obstacles(&planner->obstacles, &planner->execution) &&
           pds_terrain_update(&planner->terrain, planner->obstacles.items, planner->obstacles.count) &&
           (!planner->tuning.packs_arcs || pds_terrain_allow_packing(&planner->terrain));
}

bool pds_look_at_floor(pdstar_planner *planner)
{
    pds_tune_planner(planner);
    return update_terrain(planner);
}

static bool guide_traffic(pdstar_planner *planner)
{
    pds_guidance_inputs inputs = {&planner->allocator, planner->world,
                                  &planner->roster,    &planner->tuning.guidance,
                                  planner->tick.seed,  planner->options.search_budget};
    if (!pds_guidance_plan(&planner->guidance, &inputs))
        return false;
    pds_lanes lanes = pds_guidance_lanes(&planner->guidance);
    if (planner->guidance.has_new_lanes)
        pds_terrain_set_lanes(&planner->terrain, lanes);
    planner->tick.step_cost = (pdstar_cost)planner->world->typical_cost * lanes.turn;
    return true;
}

/* The terrain's own log will not do: failed ticks and queries write to it too. */
bool pds_is_floor_new(const pdstar_planner *planner)
{
    const pds_floor_view *last = &planner->last_floor;
    return last->world_position != planner->world->changes.end ||
           !pds_are_same_obstacles(&last->obstacles, &planner->obstacles);
}

static void compare_floor(pdstar_planner *planner)
{
    pds_tick *tick = &planner->tick;
    tick->has_floor_changed = planner->guidance.has_new_lanes || pds_is_floor_new(planner);
    tick->floor_revision = planner->last_floor.revision + tick->has_floor_changed;
    tick->obstacles_may_pass = planner->obstacles.may_pass;
}

static void commit_floor(pdstar_planner *planner)
{
    pds_obstacles spare = planner->last_floor.obstacles;
    planner->last_floor =
        (pds_floor_view){planner->tick.floor_revision, planner->world->changes.end, planner->obstacles};
    planner->obstacles = spare;
    planner->last_tuning = planner->tuning;
    pds_guidance_commit(&planner->guidance);
}

static pds_resolving *resolving_by(pdstar_planner *planner, const pds_tuning *tuning)
{
    return &planner->resolvers[tuning->timetable.is_chosen];
}

/* False if there is no memory. */
static bool plan(pdstar_planner *planner, pds_plan *made)
{
    planner->tick.seed = pds_mix(planner->options.seed + pds_mix(planner->roster.ticks + 1));
    pds_tune_planner(planner);
    if (!pds_execution_review(&planner->execution, &planner->tuning.lateness) || !update_terrain(planner) ||
        !pds_places_plan(&planner->places) || !guide_traffic(planner))
        return false;
    compare_floor(planner);
    /* A resolver that takes over starts from the decided steps. */
    pds_resolving *chosen = resolving_by(planner, &planner->tuning);
    if (!chosen->state)
        chosen->state = chosen->resolver->create(&planner->tick);
    return chosen->state && chosen->resolver->plan(chosen->state, made) &&
           pds_check_safety(&planner->safety, &planner->execution, &planner->terrain, made) &&
           (!planner->safety.is_safe ||
            chosen->resolver->follow_up(chosen->state, &planner->safety.occupancy));
}

/* A resolver that went wrong once may remember what made it, so it starts afresh. */
static void veto(pdstar_planner *planner)
{
    pds_roster *roster = &planner->roster;
    planner->vetoes++;
    pds_drop_resolver(resolving_by(planner, &planner->tuning));
    for (uint32_t slot = 0; slot < roster->slot_count; slot++)
        pds_roster_set_status(roster, slot, roster->robots[slot].status);
    pds_execution_commit(&planner->execution, &(pds_plan){0}, NULL);
}

static void commit(pdstar_planner *planner, const pds_plan *made)
{
    pds_resolving *chosen = resolving_by(planner, &planner->tuning);
    pds_drop_resolver(&planner->resolvers[!planner->tuning.timetable.is_chosen]);
    planner->is_jammed = made->is_jammed;
    commit_floor(planner);
    pds_places_commit(&planner->places);
    if (planner->safety.is_safe) {
        chosen->resolver->commit(chosen->state, &planner->roster);
        pds_execution_commit(&planner->execution, made, &planner->safety.occupancy);
    } else {
        veto(planner);
    }
    planner->queues =
        planner->tuning.suits_timetable ? pds_count_queues(&planner->roster) : (pds_queueing){0};
    pds_routes_trim(&planner->routes);
}

static void abandon(pdstar_planner *planner)
{
    bool had_new_lanes = planner->guidance.has_new_lanes;
    pds_resolving *chosen = resolving_by(planner, &planner->tuning);
    if (chosen->state && chosen->resolver->abandon)
        chosen->resolver->abandon(chosen->state);
    pds_guidance_abandon(&planner->guidance);
    if (had_new_lanes)
        pds_terrain_set_lanes(&planner->terrain, pds_guidance_lanes(&planner->guidance));
    pds_places_abandon(&planner->places);
    pds_execution_abandon(&planner->execution);
}

pdstar_status pdstar_planner_step(pdstar_planner *planner, pdstar_error *error)
{
    PDS_TRY(pds_check_planner(planner, error));
    pds_enter(planner);
    pds_plan made = {0};
    pdstar_status status =
        plan(planner, &made) ? pds_routes_check(&planner->routes, error) : PDS_NO_MEMORY(error);
    if (status == PDSTAR_OK)
        commit(planner, &made);
    else
        abandon(planner);
    pds_leave(planner);
    return status;
}
