/* For tests of record sizes: a corridor of five cells, in which one robot follows another, and a plant. */
#ifndef TEST_ABI_FIXTURE_H
#define TEST_ABI_FIXTURE_H

#include "expect.h"

/* How much a newer header's struct has grown. */
enum {
    GROWTH = 16
};

typedef struct corridor {
    pdstar_world *world;
    pdstar_planner *planner;
    pdstar_robot back, front; /* on nodes 1 and 2, bound for nodes 3 and 4 */
    pdstar_world *plant;      /* made from `one_lane` */
} corridor;

/* A lane of 1 m from node 0 to node 1, upstairs and without waiting. Node 2 cuts it in half. */
extern const pdstar_plant one_lane;

corridor open_corridor(void);
void close_corridor(const corridor *floor);

#endif
