/* The robots' goals: handing them out, keeping score, and knowing when the run is over.
 * The score comes from where the robots stand, not from what the planner says. */
#ifndef SIM_MISSION_H
#define SIM_MISSION_H

#include "tasks.h"

typedef struct sim_mission {
    const sim_options *options;
    pdstar_node *goals;
    pdstar_goal *new_goals;

    /* In a scenario. */
    uint64_t *costs; /* the tick from which each robot has stayed on its goal */
    uint32_t arrived, most_arrived;
    uint64_t most_arrived_tick;
    const char *gave_up; /* why, if it did */

    /* In a League problem. */
    struct errand {
        uint32_t task, stop;
        uint64_t since;
    } * errands;
    task_pool *pool; /* instead of those */
    uint64_t goals_done, tasks_done, longest_finished_trip;
} sim_mission;

/* Gives each robot its first goal. */
sim_mission mission_create(const sim_options *options, sim_fleet *fleet);
void mission_destroy(sim_mission *mission);

/* Scores the tick that has just passed, and hands out new goals. */
void mission_update(sim_mission *mission, sim_fleet *fleet);

bool mission_is_over(sim_mission *mission, sim_fleet *fleet);

/* Counts trips that are not finished too. */
uint64_t mission_longest_trip(const sim_mission *mission, const sim_fleet *fleet);

#endif
