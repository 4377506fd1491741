/* Plants for tests: given ones, and random ones. */
#ifndef TESTS_PLANTS_H
#define TESTS_PLANTS_H

#include "testing.h"

#define NODES(...)                                     \
    .nodes = (const pdstar_plant_node[]){__VA_ARGS__}, \
    .node_count = COUNT(((const pdstar_plant_node[]){__VA_ARGS__}))
#define LANES(...) \
    .lanes = (const pdstar_lane[]){__VA_ARGS__}, .lane_count = COUNT(((const pdstar_lane[]){__VA_ARGS__}))
#define LANE(start, end)             \
    {                                \
        .from = (start), .to = (end) \
    }
#define BOTH_WAYS(one, other) LANE(one, other), LANE(other, one)

enum {
    MOST_NODES = 7,
    MOST_LANES = 14
};

typedef struct random_plant {
    pdstar_plant spec;
    pdstar_plant_node nodes[MOST_NODES];
    pdstar_lane lanes[MOST_LANES];
} random_plant;

/* Fills in the size and the strides. */
pdstar_plant sized_plant(pdstar_plant plant);
pdstar_world *make_plant(pdstar_plant plant);

/* A few metres wide, on up to two levels. Many have nodes in line or on one spot, or lie far from 0. */
void roll_plant(random_plant *plant);

/* The index of the lane between two nodes, or the count of lanes. */
uint32_t lane_between(const pdstar_plant *plant, pdstar_node from, pdstar_node to);

pdstar_piece piece_between(const pdstar_world *world, pdstar_node from, pdstar_node to);

#endif
