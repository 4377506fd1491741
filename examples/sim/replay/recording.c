#include "recording.h"

#include <stdlib.h>
#include <string.h>

/* A browser loads a page with this many samples in about a second. */
enum {
    MOST_SAMPLES = 4000000,
    FEWEST_FRAMES = 4,
    MOST_FRAMES = 100000,
    MOST_CLOSURES = 200000
};

sim_recording recording_create(const sim_run *run)
{
    uint32_t robots = run->fleet.count;
    size_t frames = MOST_SAMPLES / robots;
    frames = frames < FEWEST_FRAMES ? FEWEST_FRAMES : frames > MOST_FRAMES ? MOST_FRAMES : frames;
    return (sim_recording){.robot_count = robots,
                           .tick_stride = 1,
                           .most_frames = frames,
                           .frames = allocate(frames + 1, sizeof(recorded_frame)),
                           .samples = allocate((frames + 1) * robots, sizeof(robot_sample)),
                           .latest = allocate(robots, sizeof(robot_sample)),
                           .waits = allocate(run->input.shape.node_count, sizeof(uint32_t))};
}

void recording_destroy(sim_recording *recording)
{
    free(recording->frames);
    free(recording->samples);
    free(recording->latest);
    free(recording->waits);
    free(recording->closures);
}

static bool is_held_up(uint32_t state)
{
    return state == PDSTAR_ROBOT_WAITING || state == PDSTAR_ROBOT_QUEUED || state == PDSTAR_ROBOT_STUCK ||
           state == PDSTAR_ROBOT_ROUTE_PENDING;
}

static void sample_robots(sim_recording *recording, sim_run *run)
{
    const pdstar_robot_info *infos = fleet_survey(&run->fleet);
    for (uint32_t robot = 0; robot < recording->robot_count; robot++) {
        const pdstar_robot_info *info = &infos[robot];
        pdstar_node node = run->fleet.view->nodes[robot];
        if (run->fleet.tick > 0 && node == recording->latest[robot].node && is_held_up(info->state))
            recording->waits[node]++;
        recording->latest[robot] = (robot_sample){node, run->mission.goals[robot],
                                                  info->state | info->heading << 4 | info->freedom << 7};
    }
}

static void add_new_closures(sim_recording *recording, const mishap_list *closures)
{
    while (recording->closure_count < closures->total && recording->closure_count < MOST_CLOSURES) {
        size_t index = recording->closure_count++;
        recording->closures =
            grow(recording->closures, &recording->closure_capacity, index + 1, sizeof *recording->closures);
        recording->closures[index] = closures->items[closures->count - (closures->total - index)];
    }
}

static void put_frame(sim_recording *recording, size_t index, recorded_frame frame,
                      const robot_sample *samples)
{
    recording->frames[index] = frame;
    memmove(recording->samples + index * recording->robot_count, samples,
            recording->robot_count * sizeof *samples);
}

static void drop_every_other_frame(sim_recording *recording)
{
    recording->frame_count = (recording->frame_count + 1) / 2;
    recording->tick_stride *= 2;
    for (size_t i = 1; i < recording->frame_count; i++)
        put_frame(recording, i, recording->frames[2 * i],
                  recording->samples + 2 * i * recording->robot_count);
}

void recording_add(sim_recording *recording, sim_run *run, bool is_last)
{
    uint64_t tick = run->fleet.tick;
    sample_robots(recording, run);
    add_new_closures(recording, &run->mishaps.closures);
    /* There is room for one frame more, so the last tick is always kept. */
    if (!is_last && tick % recording->tick_stride == 0 && recording->frame_count == recording->most_frames)
        drop_every_other_frame(recording);
    if (is_last || tick % recording->tick_stride == 0)
        put_frame(recording, recording->frame_count++, (recorded_frame){tick, run_score(run)},
                  recording->latest);
}
