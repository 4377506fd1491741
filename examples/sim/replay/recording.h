/* What a replay keeps of a run, in bounded memory. */
#ifndef SIM_RECORDING_H
#define SIM_RECORDING_H

#include "run.h"

typedef struct robot_sample {
    pdstar_node node, goal;
    uint32_t status; /* the state, then from bit 4 the heading, then from bit 7 the freedom index */
} robot_sample;

typedef struct recorded_frame {
    uint64_t tick, score;
} recorded_frame;

typedef struct sim_recording {
    uint32_t robot_count;
    uint64_t tick_stride; /* doubles whenever the frames fill their room */
    size_t frame_count, most_frames;
    recorded_frame *frames;
    robot_sample *samples; /* robot_count for each frame */
    robot_sample *latest;
    uint32_t *waits; /* for each node; every tick counts, kept or not */
    mishap *closures;
    size_t closure_count, closure_capacity; /* only the first so many are kept */
} sim_recording;

sim_recording recording_create(const sim_run *run);
void recording_destroy(sim_recording *recording);
void recording_add(sim_recording *recording, sim_run *run, bool is_last);

#endif
