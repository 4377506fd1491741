/* A corridor of five cells, in which one robot follows another, for tests of record sizes. */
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
} corridor;

corridor open_corridor(void);
void close_corridor(const corridor *floor);

#endif
