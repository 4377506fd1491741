/* What a replay keeps of a run, in bounded memory. */
#ifndef SIM_RECORDING_H
#define SIM_RECORDING_H

#include "mishaps.h"

typedef struct robot_sample {
    pdstar_node node, goal;
    uint32_t status; /* the state; from bit 4 the heading; from 7 the freedom index; from 14 why it stands */
    uint32_t cause;  /* of that: 2 * robot + 1, or else 2 * node + 2, or 0 */
} robot_sample;

/* A run as it is after a tick. The arrays have an entry for each robot. */
typedef struct run_view {
    pdstar_planner *planner;
    const pdstar_robot_info *infos; /* with PDSTAR_ROBOT_LEFT for one that is gone */
    const pdstar_node *nodes, *goals;
    const mishap_list *closures;
    uint64_t score;
} run_view;

typedef struct recorded_frame {
    uint64_t tick, score;
} recorded_frame;

typedef struct sim_recording {
    uint32_t robot_count;
    bool has_headings; /* of a grid */
    uint64_t ticks;
    uint64_t tick_stride; /* doubles whenever the frames fill their room */
    size_t frame_count, most_frames;
    recorded_frame *frames;
    robot_sample *samples; /* robot_count for each frame */
    robot_sample *latest;
    pdstar_wait *chain;
    uint32_t *waits; /* for each node; every tick counts, kept or not */
    mishap *closures;
    size_t closure_count, closure_capacity; /* only the first so many are kept */
} sim_recording;

sim_recording recording_create(uint32_t robots, const pdstar_world_info *shape);
void recording_destroy(sim_recording *recording);
void recording_add(sim_recording *recording, const run_view *run, bool is_last);

#endif
