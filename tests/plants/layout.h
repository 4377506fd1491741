/* A plant as its host describes it. The tests judge by this, and not by what the library made of it. */
#ifndef TESTS_LAYOUT_H
#define TESTS_LAYOUT_H

#include "testing.h"

enum {
    MOST_NODES = 128,
    MOST_LANES = 320,
    MOST_ZONES = 8,
    MOST_IN_ZONE = 8,
    NO_LANE = MOST_LANES
};

typedef struct zone {
    uint32_t capacity, flags;
    uint32_t node_count, edge_count;
    pdstar_node nodes[MOST_IN_ZONE];
    pdstar_node edges[MOST_IN_ZONE][2];
} zone;

typedef struct layout {
    uint32_t piece_length;
    uint32_t node_count, lane_count, zone_count, station_count;
    pdstar_plant_node nodes[MOST_NODES];
    pdstar_lane lanes[MOST_LANES];
    zone zones[MOST_ZONES];
    pdstar_node stations[MOST_NODES];
} layout;

/* Where a node or a cut lies, in millimetres. */
typedef struct place {
    double x, y;
    uint32_t level, flags;
    uint32_t lane; /* of a cut; else NO_LANE */
} place;

pdstar_node add_node(layout *plan, int32_t x, int32_t y, uint32_t level);
void add_lane(layout *plan, pdstar_lane lane);
void add_both_ways(layout *plan, pdstar_lane lane);

/* Adds a node on the level of `from`, and a lane there and back. */
pdstar_node branch_off(layout *plan, pdstar_node from, int32_t x, int32_t y);

/* NO_LANE if there is none. */
uint32_t find_lane(const layout *plan, pdstar_node from, pdstar_node to);

pdstar_world *make_world(const layout *plan);
pdstar_piece piece_between(const pdstar_world *world, pdstar_node from, pdstar_node to);

/* One for each node of a fresh world, to be freed. */
place *find_places(const layout *plan, const pdstar_world *world, uint32_t *count);

void print_layout(const layout *plan);

#endif
