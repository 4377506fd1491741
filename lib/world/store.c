/* A world in a snapshot: its blueprint, its names and its sets. Building it checks the numbers. */
#include "world/blueprint.h"

#include <string.h>

#include "base/memory.h"

static void store_grid(pds_archive *archive, pds_blueprint *plan)
{
    PDS_STORE_UP_TO(archive, plan->width, PDSTAR_MAX_NODES);
    PDS_STORE_UP_TO(archive, plan->height, PDSTAR_MAX_NODES / PDS_MAX(plan->width, 1));
    PDS_STORE_UP_TO(archive, plan->depth, PDSTAR_MAX_NODES / PDS_MAX(plan->width * plan->height, 1));
    PDS_STORE(archive, plan->connectivity);
    plan->node_count = plan->width * plan->height * plan->depth;
    if (pds_require(archive, plan->node_count, "an empty grid") &&
        PDS_MAKE_ROOM(archive, plan->walls, plan->node_count))
        pds_store_runs(archive, plan->walls, plan->node_count, 0, 1);
}

static void store_roadmap(pds_archive *archive, pds_blueprint *plan)
{
    bool has_points = plan->points;
    PDS_STORE_FLAG(archive, has_points);
    if (has_points)
        PDS_STORE_LIST(archive, plan->points, plan->node_count, PDSTAR_MAX_NODES);
    else
        PDS_STORE_UP_TO(archive, plan->node_count, PDSTAR_MAX_NODES);
    for (uint32_t i = 0; has_points && i < plan->node_count; i++) {
        PDS_STORE(archive, plan->points[i].x);
        PDS_STORE(archive, plan->points[i].y);
        PDS_STORE(archive, plan->points[i].z);
    }
    PDS_STORE_LIST(archive, plan->edges, plan->edge_count, PDSTAR_MAX_EDGES);
    for (uint32_t i = 0; i < plan->edge_count; i++) {
        PDS_STORE(archive, plan->edges[i].from);
        PDS_STORE(archive, plan->edges[i].to);
        PDS_STORE(archive, plan->edges[i].cost);
        PDS_STORE(archive, plan->edges[i].ticks);
    }
    PDS_STORE_LIST(archive, plan->exclusions, plan->exclusion_count, PDSTAR_MAX_EXCLUSIONS);
    for (uint32_t i = 0; i < plan->exclusion_count; i++) {
        PDS_STORE(archive, plan->exclusions[i].kind);
        PDS_STORE(archive, plan->exclusions[i].first);
        PDS_STORE(archive, plan->exclusions[i].second);
    }
}

static void store_plant(pds_archive *archive, pds_blueprint *plan)
{
    PDS_STORE(archive, plan->piece_length);
    PDS_STORE(archive, plan->level_count);
    PDS_STORE_LIST(archive, plan->nodes, plan->node_count, PDSTAR_MAX_NODES);
    for (uint32_t i = 0; i < plan->node_count; i++) {
        PDS_STORE(archive, plan->nodes[i].x);
        PDS_STORE(archive, plan->nodes[i].y);
        PDS_STORE(archive, plan->nodes[i].level);
        PDS_STORE(archive, plan->nodes[i].flags);
    }
    PDS_STORE_LIST(archive, plan->lanes, plan->lane_count, PDSTAR_MAX_EDGES);
    plan->cutting_count = PDS_MAKE_ROOM(archive, plan->cuttings, plan->lane_count) ? plan->lane_count : 0;
    for (uint32_t i = 0; i < plan->cutting_count; i++) {
        PDS_STORE(archive, plan->lanes[i].from);
        PDS_STORE(archive, plan->lanes[i].to);
        PDS_STORE(archive, plan->lanes[i].length);
        PDS_STORE(archive, plan->lanes[i].speed_limit);
        PDS_STORE(archive, plan->lanes[i].milliseconds);
        PDS_STORE(archive, plan->lanes[i].flags);
        PDS_STORE_UP_TO(archive, plan->cuttings[i].count, plan->node_count);
        if (plan->cuttings[i].count)
            PDS_STORE_UP_TO(archive, plan->cuttings[i].first, plan->node_count - plan->cuttings[i].count);
    }
}

static void store_zones(pds_archive *archive, pds_blueprint *plan)
{
    uint64_t listed = 0;
    PDS_STORE_LIST(archive, plan->zones, plan->zone_count, PDSTAR_MAX_ZONES);
    for (uint32_t i = 0; i < plan->zone_count; i++) {
        PDS_STORE(archive, plan->zones[i].capacity);
        PDS_STORE_FLAG(archive, plan->zones[i].has_one_direction);
        PDS_STORE(archive, plan->zones[i].node_count);
        PDS_STORE(archive, plan->zones[i].edge_count);
        listed += plan->zones[i].node_count + 2ULL * plan->zones[i].edge_count;
    }
    PDS_STORE_LIST(archive, plan->zone_lists, plan->zone_list_count, UINT32_MAX);
    for (uint32_t i = 0; i < plan->zone_list_count; i++)
        PDS_STORE(archive, plan->zone_lists[i]);
    pds_require(archive, listed == plan->zone_list_count, "zones that do not fit their lists");
}

static void store_blueprint(pds_archive *archive, pds_blueprint *plan)
{
    PDS_STORE_UP_TO(archive, plan->kind, PDS_PLANT);
    (plan->kind == PDS_GRID      ? store_grid
     : plan->kind == PDS_ROADMAP ? store_roadmap
                                 : store_plant)(archive, plan);
    store_zones(archive, plan);
    PDS_STORE_LIST(archive, plan->changes, plan->change_count, UINT32_MAX);
    for (uint32_t i = 0; i < plan->change_count; i++) {
        PDS_STORE(archive, plan->changes[i].kind);
        PDS_STORE(archive, plan->changes[i].node);
        PDS_STORE(archive, plan->changes[i].to);
        PDS_STORE(archive, plan->changes[i].value);
    }
    PDS_STORE_UP_TO(archive, plan->log_end, INT64_MAX);
    PDS_STORE(archive, plan->bound_scale);
}

/* ---- Names and sets ---- */

static void store_text(pds_archive *archive, char *text)
{
    uint32_t length = (uint32_t)strlen(text);
    PDS_STORE_BELOW(archive, length, PDSTAR_MAX_NAME_BYTES);
    for (uint32_t i = 0; i < length; i++)
        PDS_STORE(archive, text[i]);
}

static void save_names(pds_archive *archive, pds_names names)
{
    PDS_STORE(archive, names.count);
    for (uint32_t i = 0; i < names.count; i++) {
        PDS_STORE(archive, names.all[i].number);
        store_text(archive, names.all[i].text);
    }
}

/* Levels may share a name. */
static void restore_names(pds_archive *archive, pdstar_world *world, pds_names *names, uint32_t number_count)
{
    uint32_t count = 0, number = 0;
    PDS_STORE_UP_TO(archive, count, number_count);
    while (count-- && pds_is_sound(archive)) {
        char text[PDSTAR_MAX_NAME_BYTES] = "";
        PDS_STORE_BELOW(archive, number, number_count);
        store_text(archive, text);
        bool is_new = !pds_name_of(names, number) &&
                      (names == &world->level_names || pds_names_find(names, text) == PDS_NONE);
        if (pds_require(archive, is_new && pds_check_names(&(const char *){text}, 1, "", NULL) == PDSTAR_OK,
                        "a bad name"))
            pds_require_memory(archive, pds_names_add(names, &world->allocator, number, text));
    }
}

static void store_set(pds_archive *archive, pds_node_set *set)
{
    PDS_STORE_LIST(archive, set->nodes, set->count, PDSTAR_MAX_NODES);
    for (uint32_t i = 0; i < set->count; i++)
        PDS_STORE(archive, set->nodes[i]);
}

static void restore_sets(pds_archive *archive, pdstar_world *world)
{
    uint32_t count = 0;
    pds_node_set set = {0};
    PDS_STORE_UP_TO(archive, count, PDSTAR_MAX_SETS + 1);
    for (uint32_t number = 1; number < count; number++) {
        store_set(archive, &set);
        if (pds_is_sound(archive))
            pdstar_world_define_set(world, number, set.nodes, set.count, &archive->error);
    }
    pds_free(archive->allocator, set.nodes);
}

void pds_save_world(pds_archive *archive, const pdstar_world *world)
{
    pds_blueprint plan = {.allocator = archive->allocator};
    if (pds_require_memory(archive, pds_draw_blueprint(&plan, world)))
        store_blueprint(archive, &plan);
    pds_blueprint_free(&plan);
    save_names(archive, world->node_names);
    save_names(archive, world->level_names);
    uint32_t set_count = world->set_count;
    PDS_STORE(archive, set_count);
    for (uint32_t number = 1; number < set_count; number++)
        store_set(archive, &world->sets[number]);
}

pdstar_world *pds_restore_world(pds_archive *archive)
{
    pds_blueprint plan = {.allocator = archive->allocator};
    pdstar_world *world = NULL;
    store_blueprint(archive, &plan);
    if (pds_is_sound(archive))
        pds_build_world(&plan, &world, &archive->error);
    pds_blueprint_free(&plan);
    if (!world)
        return NULL;
    restore_names(archive, world, &world->node_names, world->node_count);
    restore_names(archive, world, &world->level_names, world->plant ? world->plant->level_count : 0);
    restore_sets(archive, world);
    return world;
}
