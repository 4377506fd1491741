/* The page of --html: a run's recording inside the viewer that page.html and its parts make up. */
#ifndef SIM_REPLAY_H
#define SIM_REPLAY_H

#include "run.h"

typedef struct sim_replay sim_replay;

/* Opens the file, and writes the floor as it is before any closure. */
sim_replay *replay_open(const sim_run *run);

/* Is called for every tick, from tick 0. */
void replay_record(sim_replay *replay, sim_run *run, bool is_last);

/* Writes the rest, and frees the replay. */
void replay_close(sim_replay *replay, const sim_run *run);

#endif
