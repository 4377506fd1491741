/* The League's pool of 2024. Any robot may take any known task, and swap it until it has stood on the first
 * stop. */
#ifndef SIM_TASKS_H
#define SIM_TASKS_H

#include "fleet.h"

#define NO_TASK UINT64_MAX

typedef struct task_pool {
    const sim_options *options;
    FILE *errands;     /* or NULL */
    pdstar_job *jobs;  /* the known tasks that nobody has begun */
    uint64_t *numbers; /* of those */
    uint32_t job_count;
    uint64_t revealed;
    uint64_t longest_wait; /* of a task, for its first stop */
    struct worker {
        uint64_t task; /* or NO_TASK */
        uint32_t stops_done;
        uint64_t since; /* its last stop */
    } * workers;
    uint64_t *proposed; /* by robot: its task, as of this tick */
    pdstar_robot *seekers;
    pdstar_goal *goals;
    size_t goal_count, goal_capacity;
} task_pool;

/* What one tick has finished. */
typedef struct task_score {
    uint32_t stops, tasks;
    uint64_t longest_trip;
} task_score;

/* These two write each robot's next stop to `stops`, or its own node if it has none. */
task_pool *tasks_create(const sim_options *options, sim_fleet *fleet, pdstar_node *stops);
task_score tasks_update(task_pool *pool, sim_fleet *fleet, pdstar_node *stops);

/* NULL is ignored. */
void tasks_destroy(task_pool *pool);

#endif
