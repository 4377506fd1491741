#include "search/terrain.h"

#include "base/memory.h"
#include "search/listing.h"
#include "search/packing.h"
#include "world/extent.h"

#include <string.h>

enum {
    WAS_OBSTACLE = 1,
    IS_OBSTACLE = 2
};

void pds_terrain_init(pds_terrain *terrain, const pdstar_world *world, const pdstar_allocator *allocator,
                      bool turns)
{
    *terrain = (pds_terrain){.world = world,
                             .allocator = allocator,
                             .heading_bits = turns ? 2 : 0,
                             .lanes = {.least = 1, .turn = 1},
                             .world_position = world->changes.end};
    pds_pool_init(&terrain->pool, allocator);
    pds_lock_init(&terrain->spares.lock);
}

void pds_terrain_free(pds_terrain *terrain)
{
    for (uint32_t i = 0; i < PDS_GRAPHS; i++) {
        if (terrain->graphs[i])
            PDS_FREE_ALL(terrain->allocator, terrain->graphs[i]->packed, terrain->graphs[i]->arcs_out);
        pds_free(terrain->allocator, terrain->graphs[i]);
    }
    pds_flood_spares_free(&terrain->spares);
    pds_pool_free(&terrain->pool);
    pds_map_free(&terrain->obstacles, terrain->allocator);
    pds_map_free(&terrain->logged, terrain->allocator);
    pds_free(terrain->allocator, terrain->obstacle_list);
    pds_free(terrain->allocator, terrain->changes.entries);
}

bool pds_terrain_allow_packing(pds_terrain *terrain)
{
    for (uint32_t i = 0; i < PDS_GRAPHS && !terrain->packs; i++) {
        pdstar_graph *graph = terrain->graphs[i];
        if (graph && !graph->packed && !pds_graph_start_packing(graph, terrain->allocator))
            return false;
    }
    terrain->packs = true;
    return true;
}

static pds_access access_for(const pds_terrain *terrain, uint32_t index)
{
    uint32_t special = terrain->world->barred_classes | terrain->large_classes;
    return (pds_access){index ? special & 1U << (index - 1) : 0, terrain->extents[index],
                        terrain->obstacle_count ? &terrain->obstacles : NULL};
}

const pdstar_graph *pds_terrain_make_graph(pds_terrain *terrain, uint32_t index)
{
    const pdstar_world *world = terrain->world;
    pdstar_graph *graph = pds_allocate(terrain->allocator, 1, sizeof *graph);
    if (!graph)
        return NULL;
    uint32_t row_length =
        pds_world_is_grid(world) ? world->grid.width << terrain->heading_bits : PDS_TILE_SIDE;
    *graph = (pdstar_graph){.world = world,
                            .access = access_for(terrain, index),
                            .lanes = terrain->lanes,
                            .pace = terrain->paces[index],
                            .heading_bits = terrain->heading_bits,
                            .state_count = world->node_count << terrain->heading_bits,
                            .tiling = pds_tiling_of(row_length),
                            .pool = &terrain->pool,
                            .spares = &terrain->spares};
    pds_graph_lay_out_blocks(graph);
    if ((terrain->packs && !pds_graph_start_packing(graph, terrain->allocator)) ||
        !pds_graph_start_listing(graph, terrain->allocator)) {
        pds_free(terrain->allocator, graph);
        return NULL;
    }
    terrain->graphs[index] = graph;
    return graph;
}

/* Brings the graphs up to date with the log, from a position in it. */
static void refresh_graphs(pds_terrain *terrain, uint64_t since)
{
    for (uint32_t i = 0; i < PDS_GRAPHS; i++) {
        pdstar_graph *graph = terrain->graphs[i];
        if (!graph)
            continue;
        graph->access = access_for(terrain, i);
        graph->lanes = terrain->lanes;
        pds_graph_repack(graph, &terrain->changes, since);
        pds_graph_relist(graph, &terrain->changes, since);
    }
}

void pds_terrain_set_lanes(pds_terrain *terrain, pds_lanes lanes)
{
    uint64_t since = terrain->changes.end;
    terrain->lanes = lanes;
    pds_log_break(&terrain->changes);
    refresh_graphs(terrain, since);
}

void pds_terrain_set_pace(pds_terrain *terrain, uint32_t robot_class, pds_pace pace)
{
    pdstar_graph *graph = terrain->graphs[robot_class + 1];
    terrain->paces[robot_class + 1] = pace;
    if (graph && graph->pace.speed != pace.speed) {
        uint64_t since = terrain->changes.end;
        graph->pace = pace;
        pds_log_break(&terrain->changes);
        pds_graph_relist(graph, &terrain->changes, since);
    }
}

void pds_terrain_set_extent(pds_terrain *terrain, uint32_t robot_class, pds_extent extent)
{
    pds_extent *own = &terrain->extents[robot_class + 1];
    if (own->x == extent.x && own->y == extent.y)
        return;
    *own = extent;
    terrain->large_classes &= ~(1U << robot_class);
    terrain->large_classes |= (uint32_t)pds_is_large(extent) << robot_class;
    if (terrain->graphs[robot_class + 1]) {
        uint64_t since = terrain->changes.end;
        pds_log_break(&terrain->changes);
        refresh_graphs(terrain, since);
    }
}

/* One that holds the bodies of all graphs. */
static pds_extent widest_extent(const pds_terrain *terrain)
{
    pds_extent widest = {0};
    for (uint32_t i = 0; i < PDS_GRAPHS; i++) {
        pds_extent own = terrain->graphs[i] ? terrain->extents[i] : widest;
        widest = (pds_extent){PDS_MAX(widest.x, own.x), PDS_MAX(widest.y, own.y)};
    }
    return widest;
}

static void log_once(pds_terrain *terrain, pdstar_node node)
{
    if (!pds_map_has(&terrain->logged, node))
        pds_log_append(&terrain->changes, node);
    pds_map_set(&terrain->logged, node, 0);
}

/* A body's ways out depend on those of every cell that it covers, so this adds all nodes from which one would
 * cover a logged cell. Those overlap heavily, and with repeats one paused robot could overrun the log. */
static void log_for_bodies(pds_terrain *terrain, uint64_t since)
{
    const pds_log *log = &terrain->changes;
    pds_extent extent = widest_extent(terrain);
    uint64_t end = log->end;
    if (since == end || !pds_log_reaches(log, since))
        return;
    pds_map_clear(&terrain->logged);
    for (uint64_t position = since; position < end; position++)
        pds_map_set(&terrain->logged, pds_log_at(log, position), 0);
    for (uint64_t position = since; position < end && pds_log_reaches(log, since); position++) {
        pdstar_node cell = pds_log_at(log, position);
        pdstar_point at = pds_world_point(terrain->world, cell);
        for (uint32_t y = 0; y <= PDS_MIN(extent.y, (uint32_t)at.y); y++)
            for (uint32_t x = 0; x <= PDS_MIN(extent.x, (uint32_t)at.x); x++)
                log_once(terrain, cell - y * terrain->world->grid.width - x);
    }
}

static void log_obstacle(pds_terrain *terrain, uint32_t obstacle)
{
    const pdstar_world *world = terrain->world;
    if (obstacle < world->node_count)
        pds_world_log_around(world, obstacle, &terrain->changes);
    else
        pds_log_append(&terrain->changes, world->roadmap.edges[obstacle - world->node_count].from);
}

static void replace_obstacles(pds_terrain *terrain, const uint32_t *list, uint32_t count)
{
    pds_map *obstacles = &terrain->obstacles;
    for (uint32_t i = 0; i < count; i++) {
        if (!pds_map_has(obstacles, list[i]))
            log_obstacle(terrain, list[i]);
        pds_map_set(obstacles, list[i], IS_OBSTACLE);
    }
    for (uint32_t i = 0; i < terrain->obstacle_count; i++) {
        if (pds_map_get(obstacles, terrain->obstacle_list[i]) == WAS_OBSTACLE) {
            pds_map_set(obstacles, terrain->obstacle_list[i], PDS_NONE);
            log_obstacle(terrain, terrain->obstacle_list[i]);
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        pds_map_set(obstacles, list[i], WAS_OBSTACLE);
        terrain->obstacle_list[i] = list[i];
    }
    terrain->obstacle_count = count;
}

bool pds_terrain_update(pds_terrain *terrain, const uint32_t *obstacles, uint32_t obstacle_count)
{
    const pdstar_world *world = terrain->world;
    const pds_log *world_log = &world->changes;
    uint32_t key_count = world->node_count + (world->exclusion_count ? world->edge_count : 0);
    uint32_t both_counts = terrain->obstacle_count + obstacle_count;
    if (terrain->world_position == world_log->end && !both_counts)
        return true;
    if (!PDS_RESERVE(terrain->allocator, terrain->changes.entries, PDS_LOG_LENGTH) ||
        !PDS_RESERVE(terrain->allocator, terrain->obstacle_list, obstacle_count) ||
        !pds_map_reserve(&terrain->obstacles, terrain->allocator, key_count, both_counts) ||
        (terrain->large_classes && !pds_map_reserve(&terrain->logged, terrain->allocator, world->node_count,
                                                    PDS_LOG_LENGTH + PDS_MOST_COVERED)))
        return false;
    uint64_t since = terrain->changes.end;
    if (!pds_log_reaches(world_log, terrain->world_position))
        pds_log_break(&terrain->changes);
    else
        for (uint64_t position = terrain->world_position; position < world_log->end; position++)
            pds_log_append(&terrain->changes, pds_log_at(world_log, position));
    terrain->world_position = world_log->end;
    replace_obstacles(terrain, obstacles, obstacle_count);
    if (terrain->large_classes)
        log_for_bodies(terrain, since);
    refresh_graphs(terrain, since);
    return true;
}
