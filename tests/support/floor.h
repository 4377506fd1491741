/* A world, and a model of it that is worked out from the headers' words and shares no logic with it. */
#ifndef TESTS_FLOOR_H
#define TESTS_FLOOR_H

#include "testing.h"

typedef struct floor_edge {
    pdstar_node from, to;
    uint32_t cost, ticks;
    uint32_t barred;
    bool closed;
    uint32_t heading; /* of a straight step on a grid */
    uint32_t swept_count;
    pdstar_node swept[6];
    const struct floor_edge *next_out, *next_in;
} floor_edge;

typedef struct floor_node {
    bool blocked;
    uint32_t barred;
    const floor_edge *first_out, *first_in;
} floor_node;

typedef struct floor_model {
    pdstar_world *world;
    uint32_t width, height, connectivity; /* 0 for a roadmap */
    uint32_t node_count, edge_count, exclusion_count;
    floor_node *nodes;
    floor_edge *edges;
    pdstar_exclusion *exclusions;
} floor_model;

/* Who asks for a route. */
typedef struct traveller {
    bool turns;
    uint32_t robot_class;
    const bool *obstacles; /* by node, or NULL */
} traveller;

/* Sizes and strides are filled in. */
floor_model *floor_of_grid(pdstar_grid grid);
floor_model *floor_of_roadmap(pdstar_roadmap roadmap);

/* Rows that each end in a newline. '@' is blocked, and any other letter is open. */
floor_model *floor_of_text(const char *rows, uint32_t connectivity);
void floor_destroy(floor_model *floor);

/* Swaps a new floor's world for a larger one, whose further nodes nobody can reach and the model never sees.
 * On a floor that is large for its fleet, the planner takes other paths: hashed maps, and no packed arcs. */
void floor_pad(floor_model *floor, uint32_t node_count);

/* Changes the world and the model. */
void floor_apply(floor_model *floor, const pdstar_change *changes, uint32_t count);
void floor_block(floor_model *floor, pdstar_node node, bool blocked);

/* NULL if there is none, open or closed. */
const floor_edge *floor_find_edge(const floor_model *floor, pdstar_node from, pdstar_node to);
bool floor_is_open(const floor_model *floor, const traveller *who, pdstar_node node);
bool floor_can_drive(const floor_model *floor, const traveller *who, const floor_edge *edge);

/* Dijkstra's costs to a goal, to be freed: by node, or with turns by 4 * node + heading - 1. */
pdstar_cost *floor_costs_to(const floor_model *floor, const traveller *who, pdstar_node goal,
                            uint32_t heading);

#endif
