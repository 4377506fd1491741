/* Generated 4-connected floors. The same arguments give the same floor on every platform. */
#ifndef BENCH_FLOORS_H
#define BENCH_FLOORS_H

#include "common.h"

#define NOT_REACHED UINT32_MAX

typedef struct floor_plan {
    uint32_t width, height;
    uint8_t *blocked;
    pdstar_node *cells; /* open and connected: where robots and goals may be */
    uint32_t cell_count;
} floor_plan;

floor_plan floor_open(uint32_t width, uint32_t height);

/* Blocks of shelves three long and two deep between one-wide aisles, inside an open margin. */
floor_plan floor_warehouse(uint32_t width, uint32_t height);

floor_plan floor_one_wide_aisles(uint32_t width, uint32_t height);
floor_plan floor_two_wide_aisles(uint32_t width, uint32_t height);

/* Aisles six deep and one wide, off three-wide roads. */
floor_plan floor_dead_ends(uint32_t width, uint32_t height);

/* Rooms of 7 x 7, with one door in each inner wall. */
floor_plan floor_rooms(uint32_t width, uint32_t height);

/* Two-wide passages, with some loops. */
floor_plan floor_maze(uint32_t width, uint32_t height);

/* Exactly `percent` of the cells are blocked, but never the centre. `cells` are those that reach it. */
floor_plan floor_scattered(uint32_t width, uint32_t height, uint32_t percent, dice *rolls);

/* From a Moving AI map file. */
floor_plan floor_from_file(const char *path);

/* Lists as `cells` the largest connected part of the floor. */
void floor_keep_largest_part(floor_plan *plan);

void floor_free(floor_plan *plan);
pdstar_world *floor_world(const floor_plan *plan);

static inline pdstar_node floor_centre(const floor_plan *plan)
{
    return plan->height / 2 * plan->width + plan->width / 2;
}

/* A plain breadth-first flood. Both arrays have room for every node. Returns how many it put in `reached`. */
uint32_t floor_flood(const floor_plan *plan, pdstar_node from, uint32_t *distances, pdstar_node *reached);

/* Moves `wanted` of the nodes, drawn at random, to the front. */
void draw_nodes(pdstar_node *nodes, uint32_t count, uint32_t wanted, dice *rolls);

#endif
