#include "trace.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* The end of a vehicle's last motion. It is held back, since the next motion may carry that one on. */
typedef struct trace_row {
    double seconds;
    place at;
} trace_row;

struct sim_trace {
    const char *path;
    FILE *file;
    const sim_shift *shift;
    const pdstar_world *world;
    trace_row *held;
};

static void require_other_file(const char *path, const char *input_path)
{
    struct stat output, input;
    if (stat(path, &output) == 0 && stat(input_path, &input) == 0 && output.st_dev == input.st_dev &&
        output.st_ino == input.st_ino)
        FAIL(EXIT_BAD_INPUT, "--trace %s would overwrite the input %s", path, input_path);
}

static void put_name(FILE *file, const char *name)
{
    bool is_quoted = name[strcspn(name, ",\"\r\n")] != '\0';
    if (is_quoted)
        putc_unlocked('"', file);
    for (; *name; name++) {
        if (*name == '"')
            putc_unlocked('"', file);
        putc_unlocked(*name, file);
    }
    if (is_quoted)
        putc_unlocked('"', file);
}

/* A trace has millions of numbers, and printf would take most of the run's time. */
static void put_thousandths(FILE *file, double thousandths)
{
    long long rounded = llround(thousandths), rest = llabs(rounded);
    char letters[32];
    int count = 0;
    while (rest || count < (int)sizeof "0.000" - 1) {
        letters[count++] = (char)('0' + rest % 10);
        rest /= 10;
        if (count == 3)
            letters[count++] = '.';
    }
    if (rounded < 0)
        letters[count++] = '-';
    while (count)
        putc_unlocked(letters[--count], file);
}

static void put_row(const sim_trace *trace, uint32_t vehicle, trace_row row)
{
    FILE *file = trace->file;
    put_name(file, trace->shift->vehicles[vehicle].name);
    putc_unlocked(',', file);
    put_thousandths(file, row.seconds * 1000);
    putc_unlocked(',', file);
    put_name(file, pdstar_world_level_name(trace->world, row.at.level));
    putc_unlocked(',', file);
    put_thousandths(file, row.at.x);
    putc_unlocked(',', file);
    put_thousandths(file, row.at.y);
    putc_unlocked('\n', file);
}

sim_trace *trace_open(const char *path, const sim_shift *shift, const sim_plant *plant)
{
    require_other_file(path, shift->path);
    require_other_file(path, shift->layout_path);
    sim_trace *trace = allocate(1, sizeof *trace);
    *trace = (sim_trace){path, open_output(path), shift, plant->world,
                         allocate(shift->vehicle_count, sizeof *trace->held)};
    fputs("vehicle,seconds,map,x,y\n", trace->file);
    for (uint32_t vehicle = 0; vehicle < shift->vehicle_count; vehicle++) {
        trace->held[vehicle].at = plant->places[shift->vehicles[vehicle].start.node];
        put_row(trace, vehicle, trace->held[vehicle]);
    }
    return trace;
}

static void put_held_row(const sim_trace *trace, uint32_t vehicle)
{
    /* The start is written already. */
    if (trace->held[vehicle].seconds > 0)
        put_row(trace, vehicle, trace->held[vehicle]);
}

void trace_move(sim_trace *trace, uint32_t vehicle, const motion *move)
{
    if (!move->carries_on)
        put_held_row(trace, vehicle);
    if (move->start > trace->held[vehicle].seconds)
        put_row(trace, vehicle, (trace_row){move->start, move->from});
    trace->held[vehicle] = (trace_row){move->end, move->to};
}

void trace_close(sim_trace *trace)
{
    for (uint32_t vehicle = 0; vehicle < trace->shift->vehicle_count; vehicle++)
        put_held_row(trace, vehicle);
    close_output(trace->file, trace->path);
    free(trace->held);
    free(trace);
}
