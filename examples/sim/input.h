/* The files of a run, read and checked. */
#ifndef SIM_INPUT_H
#define SIM_INPUT_H

#include "options.h"

typedef struct sim_input {
    pdstar_world *world;
    pdstar_world_info shape;
    pdstar_excluded_pair *exclusions;
    uint32_t exclusion_count;
    char *robots_path; /* the scenario or the agent file */
    uint32_t robot_count;
    pdstar_trip *trips;  /* in a League problem the goals are not set */
    uint32_t task_count; /* 0 in a scenario */
    pdstar_node *stops;
    uint32_t *first_stops; /* of each task, and then the number of stops */
    uint64_t known_tasks;  /* at first, with --pool */
} sim_input;

/* Ends the program on bad input, with the file, the line and the cause. */
sim_input read_input(const sim_options *options);
void free_input(sim_input *input);

pdstar_point input_point(const sim_input *input, pdstar_node node);
bool input_is_blocked(const sim_input *input, pdstar_node node);

#endif
