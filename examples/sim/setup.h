/* The planner that the command line asks for. */
#ifndef SIM_SETUP_H
#define SIM_SETUP_H

#include "options.h"
#include "pool.h"

/* NULL for one thread. */
thread_pool *create_pool(const sim_options *options);

pdstar_options planner_settings(const sim_options *options, thread_pool *pool);

/* Ends the program if the settings do not go together. */
pdstar_planner *create_planner(pdstar_world *world, const pdstar_options *settings);

#endif
