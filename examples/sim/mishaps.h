/* Random closures of nodes and breakdowns of robots, each of which ends after a fixed time. */
#ifndef SIM_MISHAPS_H
#define SIM_MISHAPS_H

#include "fleet.h"

typedef struct mishap {
    uint64_t last_tick;
    uint32_t victim; /* a node or a robot */
} mishap;

/* Those under way, oldest first. */
typedef struct mishap_list {
    mishap *items;
    size_t count, capacity;
    uint64_t total;
} mishap_list;

typedef struct sim_mishaps {
    const sim_options *options;
    dice rolls;
    mishap_list closures, breakdowns;
    bool *is_broken;
} sim_mishaps;

sim_mishaps mishaps_create(const sim_options *options, uint32_t robot_count);
void mishaps_destroy(sim_mishaps *mishaps);

/* Ends and begins mishaps before the next tick. */
void mishaps_strike(sim_mishaps *mishaps, sim_fleet *fleet);

#endif
