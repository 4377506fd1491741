/* The check that no two discs overlap, at any moment. It knows only motions: no lanes, and no planner. */
#ifndef SIM_SHIFT_BODIES_H
#define SIM_SHIFT_BODIES_H

#include "motion.h"

typedef struct sim_bodies sim_bodies;

typedef struct overlap {
    uint32_t first, second; /* the lower number first */
    double seconds;         /* a moment at which they overlap */
} overlap;

sim_bodies *bodies_create(uint32_t count);
void bodies_destroy(sim_bodies *bodies);

/* Every body must be placed, once, before anything else. */
void bodies_place(sim_bodies *bodies, uint32_t body, double radius, place start);

/* A body's motions come in order. In a lift it is at both ends. */
void bodies_move(sim_bodies *bodies, uint32_t body, const motion *move);

/* Looks for an overlap of more than `slack` from the last call to `until`, and then forgets that time. All
 * motions that start before `until` must have been given. */
bool bodies_find_overlap(sim_bodies *bodies, double until, double slack, overlap *found);

#endif
