/* The page of --html: a run's recording inside the viewer that page.html and its parts make up. */
#ifndef SIM_REPLAY_H
#define SIM_REPLAY_H

#include "recording.h"

typedef struct sim_replay sim_replay;

/* Opens the file, and writes the floor as it is before any closure. */
sim_replay *replay_open(const sim_options *options, const sim_input *input);

/* Is called for every tick, from tick 0. */
void replay_record(sim_replay *replay, const run_view *run, bool is_last);

/* Writes the rest, and frees the replay. */
void replay_close(sim_replay *replay, uint64_t closure_count);

#endif
