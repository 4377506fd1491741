/* One view of what clashes, for floors with bodies and without. A move occupies some areas and bars some: two
 * moves clash if one occupies an area that the other bars. On a plant an area is a footprint; elsewhere it is
 * a place, and a move bars just what it occupies. The places of a body on a grid are all cells that it
 * sweeps. */
#ifndef PDS_AREAS_H
#define PDS_AREAS_H

#include "motion/cells.h"

typedef struct pds_areas {
    const uint32_t *all;
    uint32_t count;
    uint32_t room[PDS_MAX_PLACES];
} pds_areas;

static inline uint32_t pds_area_count(const pds_motion *motion)
{
    return motion->bodies ? motion->bodies->shape_count * motion->bodies->element_count : motion->place_count;
}

/* The most that one move occupies. */
static inline uint32_t pds_most_areas(const pds_motion *motion)
{
    if (motion->covers_cells)
        return PDS_MOST_CELLS;
    return motion->bodies ? 1 : motion->most_extras + 2;
}

/* The edge must exist. */
static inline uint32_t pds_plant_edge(const pdstar_world *world, pdstar_node from, pdstar_node to)
{
    const uint32_t *edge = world->roadmap.out.items + world->roadmap.out.first[from];
    while (world->roadmap.edges[*edge].to != to)
        edge++;
    return *edge;
}

static inline void pds_find_occupied(pds_areas *areas, const pds_motion *motion, uint32_t shape,
                                     pdstar_node from, pdstar_node to)
{
    const pdstar_world *world = motion->world;
    areas->all = areas->room;
    if (!motion->bodies) {
        areas->count = shape ? pds_swept_cells(motion, (pds_sweep){shape, from, to}, areas->room)
                             : pds_move_places(motion, from, to, areas->room);
        return;
    }
    uint32_t element = from == to ? to : world->plant->pieces[pds_plant_edge(world, from, to)].element;
    areas->room[0] = pds_footprint(motion->bodies, shape, element);
    areas->count = 1;
}

/* Makes what a move occupies into what it bars. */
static inline void pds_widen_to_barred(pds_areas *areas, const pds_motion *motion)
{
    if (motion->bodies)
        areas->all = pds_clashes_of(motion->bodies, areas->room[0], &areas->count);
}

static inline void pds_find_barred(pds_areas *areas, const pds_motion *motion, uint32_t shape,
                                   pdstar_node from, pdstar_node to)
{
    pds_find_occupied(areas, motion, shape, from, to);
    pds_widen_to_barred(areas, motion);
}

#endif
