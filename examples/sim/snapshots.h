/* Saving a run's planner, and putting a restored one in its place. */
#ifndef SIM_SNAPSHOTS_H
#define SIM_SNAPSHOTS_H

#include "setup.h"

/* By its first bytes. A pipe can be read only once, so it is none. */
bool is_snapshot_file(const char *path);

/* Writes the file of --save, if there is one. */
void save_snapshot(const sim_options *options, const pdstar_planner *planner);

/* If --restart-every says so after this tick, replaces the planner and `*world`, which is NULL at first. */
void restart_if_due(const sim_options *options, thread_pool *pool, uint64_t tick, pdstar_planner **planner,
                    pdstar_world **world);

#endif
