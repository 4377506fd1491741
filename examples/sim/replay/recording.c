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

enum {
    REASON_SHIFT = 14
};

sim_recording recording_create(uint32_t robots, const pdstar_world_info *shape)
{
    size_t frames = MOST_SAMPLES / (robots ? robots : 1);
    frames = frames < FEWEST_FRAMES ? FEWEST_FRAMES : frames > MOST_FRAMES ? MOST_FRAMES : frames;
    return (sim_recording){.robot_count = robots,
                           .has_headings = shape->width != 0,
                           .tick_stride = 1,
                           .most_frames = frames,
                           .frames = allocate(frames + 1, sizeof(recorded_frame)),
                           .samples = allocate((frames + 1) * robots, sizeof(robot_sample)),
                           .latest = allocate(robots, sizeof(robot_sample)),
                           .chain = allocate(robots, sizeof(pdstar_wait)),
                           .waits = allocate(shape->node_count, sizeof(uint32_t))};
}

void recording_destroy(sim_recording *recording)
{
    free(recording->frames);
    free(recording->samples);
    free(recording->latest);
    free(recording->chain);
    free(recording->waits);
    free(recording->closures);
}

static bool is_held_up(uint32_t state)
{
    return state == PDSTAR_ROBOT_WAITING || state == PDSTAR_ROBOT_QUEUED || state == PDSTAR_ROBOT_STUCK ||
           state == PDSTAR_ROBOT_ROUTE_PENDING;
}

static void sample_robots(sim_recording *recording, const run_view *run)
{
    for (uint32_t robot = 0; robot < recording->robot_count; robot++) {
        const pdstar_robot_info *info = &run->infos[robot];
        pdstar_node node = run->nodes[robot];
        if (recording->frame_count && node == recording->latest[robot].node && is_held_up(info->state))
            recording->waits[node]++;
        uint32_t heading = recording->has_headings ? info->heading : PDSTAR_HEADING_ANY;
        recording->latest[robot] =
            (robot_sample){node, run->goals[robot], info->state | heading << 4 | info->freedom << 7, 0};
    }
}

static void note_wait(robot_sample *sample, const pdstar_wait *wait)
{
    sample->status |= wait->reason << REASON_SHIFT;
    if (wait->other)
        sample->cause = 2 * robot_number(wait->other) + 1;
    else if (wait->node != PDSTAR_NO_NODE)
        sample->cause = 2 * wait->node + 2;
}

/* One answer has the reasons of a whole chain. */
static void sample_waits(sim_recording *recording, const run_view *run)
{
    for (uint32_t robot = 0, count; robot < recording->robot_count; robot++) {
        if (run->infos[robot].state == PDSTAR_ROBOT_LEFT || recording->latest[robot].status >> REASON_SHIFT)
            continue;
        pdstar_error error;
        require_ok(pdstar_planner_explain(run->planner, run->infos[robot].robot, recording->chain,
                                          recording->robot_count, sizeof *recording->chain, &count, &error),
                   &error);
        for (const pdstar_wait *wait = recording->chain; wait < recording->chain + count; wait++)
            if (!(recording->latest[robot_number(wait->robot)].status >> REASON_SHIFT))
                note_wait(&recording->latest[robot_number(wait->robot)], wait);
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

void recording_add(sim_recording *recording, const run_view *run, bool is_last)
{
    uint64_t tick = recording->ticks++;
    sample_robots(recording, run);
    add_new_closures(recording, run->closures);
    /* There is room for one frame more, so the last tick is always kept. */
    if (!is_last && tick % recording->tick_stride == 0 && recording->frame_count == recording->most_frames)
        drop_every_other_frame(recording);
    if (!is_last && tick % recording->tick_stride)
        return;
    sample_waits(recording, run);
    put_frame(recording, recording->frame_count++, (recorded_frame){tick, run->score}, recording->latest);
}
