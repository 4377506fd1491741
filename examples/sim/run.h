/* A run, as its outputs see it. */
#ifndef SIM_RUN_H
#define SIM_RUN_H

#include "mishaps.h"
#include "mission.h"

typedef struct sim_run {
    sim_options options;
    sim_input input;
    sim_fleet fleet;
    sim_mission mission;
    sim_mishaps mishaps;
    double started;      /* by seconds_now */
    float *tick_seconds; /* the planner's time for each tick */
    size_t tick_capacity;
} sim_run;

/* The goals done so far; in a scenario, the robots that stand on theirs. */
static inline uint64_t run_score(const sim_run *run)
{
    return run->options.problem_path ? run->mission.goals_done : run->mission.arrived;
}

#endif
