/* One planner's view of its world: a graph for each class of robots, the planner's own obstacles and lanes,
 * and one log of everything that changed in them. */
#ifndef PDS_TERRAIN_H
#define PDS_TERRAIN_H

#include "search/graph.h"
#include "search/workspace.h"

/* Graph c + 1 serves class c. Except on a plant, graph 0 serves every class that is barred nowhere and covers
 * one cell. */
enum {
    PDS_GRAPHS = PDSTAR_MAX_CLASSES + 1
};

typedef struct pds_terrain {
    const pdstar_world *world;
    const pdstar_allocator *allocator;
    pds_pool pool;
    pds_flood_spares spares;
    pdstar_graph *graphs[PDS_GRAPHS]; /* made when first needed */
    uint32_t heading_bits;
    bool packs; /* whether graphs keep packed arcs, which take memory for the whole floor */
    pds_lanes lanes;
    pds_pace paces[PDS_GRAPHS];
    pds_extent extents[PDS_GRAPHS];
    uint32_t large_classes; /* a bit for each that covers several cells */
    pds_map obstacles;
    uint32_t *obstacle_list;
    uint32_t obstacle_count;
    uint64_t world_position; /* in the world's log */
    pds_log changes;         /* nodes whose ways out have changed */
    pds_map logged;          /* scratch: the nodes of one update */
} pds_terrain;

void pds_terrain_init(pds_terrain *terrain, const pdstar_world *world, const pdstar_allocator *allocator,
                      bool turns);
void pds_terrain_free(pds_terrain *terrain);

/* Takes in the world's changes and the given obstacles, as in pds_access. False if there is no memory. */
bool pds_terrain_update(pds_terrain *terrain, const uint32_t *obstacles, uint32_t obstacle_count);

/* Replaces the lanes, whose weights the caller keeps alive. Every search starts again. */
void pds_terrain_set_lanes(pds_terrain *terrain, pds_lanes lanes);

/* Says how a class drives on a plant. If that is news, every search starts again. */
void pds_terrain_set_pace(pds_terrain *terrain, uint32_t robot_class, pds_pace pace);

/* The same for the cells that it covers on a grid. */
void pds_terrain_set_extent(pds_terrain *terrain, uint32_t robot_class, pds_extent extent);

/* Lets graphs pack their arcs from now on, which changes no cost. False if there is no memory. */
bool pds_terrain_allow_packing(pds_terrain *terrain);

static inline uint32_t pds_terrain_graph_index(const pds_terrain *terrain, uint32_t robot_class)
{
    uint32_t special = terrain->world->barred_classes | terrain->large_classes;
    return special >> robot_class & 1 || terrain->world->plant ? robot_class + 1 : 0;
}

/* NULL if there is no memory. */
const pdstar_graph *pds_terrain_make_graph(pds_terrain *terrain, uint32_t index);

static inline const pdstar_graph *pds_terrain_graph(pds_terrain *terrain, uint32_t index)
{
    return terrain->graphs[index] ? terrain->graphs[index] : pds_terrain_make_graph(terrain, index);
}

#endif
