#include "replay.h"

#include "encoding.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Made by embed.py. */
extern const unsigned char page_before_data[], page_after_data[];

struct sim_replay {
    const sim_options *options;
    uint32_t node_count;
    FILE *file;
    sim_recording recording;
};

/* The page is made to be passed on, so it does not tell where the files lay. */
static const char *file_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* As the lengths of runs of open and of blocked cells, in turn. */
static void write_walls(FILE *file, const sim_input *input)
{
    begin_numbers(file, "walls");
    bool is_blocked = false;
    uint32_t length = 0;
    for (pdstar_node node = 0; node < input->shape.node_count; node++, length++) {
        if (input_is_blocked(input, node) != is_blocked) {
            put_number(file, length);
            is_blocked = !is_blocked;
            length = 0;
        }
    }
    put_number(file, length);
    end_numbers(file);
}

static void write_roadmap(FILE *file, const sim_input *input)
{
    begin_numbers(file, "points");
    for (pdstar_node node = 0; input->shape.has_points && node < input->shape.node_count; node++) {
        pdstar_point point = input_point(input, node);
        put_number(file, fold_sign(point.x));
        put_number(file, fold_sign(point.y));
    }
    end_numbers(file);
    begin_numbers(file, "edges");
    for (pdstar_node node = 0; node < input->shape.node_count; node++) {
        pdstar_edge edges[PDSTAR_MAX_DEGREE];
        uint32_t count;
        pdstar_error error;
        require_ok(pdstar_world_get_edges(input->world, node, 0, edges, PDSTAR_MAX_DEGREE, sizeof *edges,
                                          &count, &error),
                   &error);
        for (uint32_t i = 0; i < count; i++) {
            put_number(file, node);
            put_number(file, edges[i].to);
        }
    }
    end_numbers(file);
}

sim_replay *replay_open(const sim_options *options, const sim_input *input)
{
    const pdstar_world_info *shape = &input->shape;
    const char *only_path = options->snapshot_path ? options->snapshot_path : options->problem_path;
    FILE *file = open_output(options->html_path);
    fprintf(file, "%s{\"files\":[", (const char *)page_before_data);
    put_json_string(file, file_name(only_path ? only_path : options->floor_path));
    if (!only_path) {
        putc(',', file);
        put_json_string(file, file_name(options->scenario_path));
    }
    fprintf(file, "],\"lifelong\":%d,\"robots\":%u,\"nodes\":%u,\"width\":%u,\"height\":%u",
            only_path != NULL, input->robot_count, shape->node_count, shape->width,
            shape->height * shape->depth);
    if (shape->width)
        write_walls(file, input);
    else
        write_roadmap(file, input);
    sim_replay *replay = allocate(1, sizeof *replay);
    *replay = (sim_replay){options, shape->node_count, file, recording_create(input->robot_count, shape)};
    return replay;
}

void replay_record(sim_replay *replay, const run_view *run, bool is_last)
{
    recording_add(&replay->recording, run, is_last);
}

/* A sample is its step from the frame before, two bits that say what else changed, and then those values. */
static void write_sample(FILE *file, robot_sample now, robot_sample before)
{
    uint64_t new_goal = now.goal != before.goal,
             new_status = now.status != before.status || now.cause != before.cause;
    put_number(file, fold_sign((int64_t)now.node - before.node) * 4 + new_goal * 2 + new_status);
    if (new_goal)
        put_number(file, now.goal);
    if (new_status) {
        put_number(file, now.status);
        put_number(file, now.cause);
    }
}

static void write_frames(FILE *file, const sim_recording *recording)
{
    begin_numbers(file, "frames");
    for (size_t i = 0; i < recording->frame_count; i++) {
        put_number(file, recording->frames[i].tick);
        put_number(file, recording->frames[i].score);
    }
    end_numbers(file);
    begin_numbers(file, "samples");
    size_t robots = recording->robot_count;
    for (size_t i = 0; i < recording->frame_count * robots; i++)
        write_sample(file, recording->samples[i],
                     i < robots ? (robot_sample){0} : recording->samples[i - robots]);
    end_numbers(file);
}

static void write_waits(FILE *file, const uint32_t *waits, uint32_t node_count)
{
    begin_numbers(file, "waits");
    for (pdstar_node node = 0; node < node_count; node++) {
        if (waits[node]) {
            put_number(file, node);
            put_number(file, waits[node]);
        }
    }
    end_numbers(file);
}

static void write_closures(FILE *file, const sim_recording *recording)
{
    begin_numbers(file, "closures");
    for (size_t i = 0; i < recording->closure_count; i++) {
        put_number(file, recording->closures[i].victim);
        put_number(file, recording->closures[i].last_tick);
    }
    end_numbers(file);
}

void replay_close(sim_replay *replay, uint64_t closure_count)
{
    FILE *file = replay->file;
    write_frames(file, &replay->recording);
    write_waits(file, replay->recording.waits, replay->node_count);
    write_closures(file, &replay->recording);
    fprintf(file,
            ",\n\"tickStride\":%" PRIu64 ",\"closureTicks\":%" PRIu64 ",\"closureCount\":%" PRIu64 "}%s",
            replay->recording.tick_stride, replay->options->closure_ticks, closure_count,
            (const char *)page_after_data);
    close_output(file, replay->options->html_path);
    recording_destroy(&replay->recording);
    free(replay);
}
