/* Which of a tick's moves fail. */
#ifndef SIM_DELAYS_H
#define SIM_DELAYS_H

#include "common.h"

typedef struct sim_delays {
    double probability;
    dice rolls;
    uint32_t *failed; /* the answer: indices of moves */
    bool *has_failed;
    /* Chains of the moves that wait for a robot. Links are indices plus one, so that 0 ends a chain. */
    uint32_t *first_follower, *next_follower;
} sim_delays;

sim_delays delays_create(double probability, uint64_t seed, uint32_t robot_count);
void delays_destroy(sim_delays *delays);

/* Fails moves at random, and then each move that waits for a failed one. Returns how many are in `failed`. */
uint32_t delays_choose(sim_delays *delays, const pdstar_move *moves, uint32_t count);

#endif
