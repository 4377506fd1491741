#include "run.h"

#include "../figures.h"
#include "../snapshots.h"
#include "bodies.h"
#include "dispatch.h"
#include "reach.h"
#include "tick_times.h"
#include "trace.h"

#include <inttypes.h>
#include <unistd.h>

enum {
    CHECK_TICKS = 20,  /* a check covers every moment since the last one, so it need not come in each tick */
    OVERLAP_SLACK = 5, /* millimetres, since the planner rounds its cuts to whole ones */
    PROGRESS_TICKS = 600
};

typedef struct shift_run {
    sim_shift shift;
    sim_plant plant;
    sim_bodies *bodies;
    sim_dispatch dispatch;
    sim_trace *trace; /* or NULL */
    tick_times times;
} shift_run;

static sim_bodies *place_bodies(const sim_shift *shift, const sim_plant *plant)
{
    sim_bodies *bodies = bodies_create(shift->vehicle_count);
    for (uint32_t i = 0; i < shift->vehicle_count; i++) {
        const shift_vehicle *vehicle = &shift->vehicles[i];
        bodies_place(bodies, i, shift->types[vehicle->type].radius, plant->places[vehicle->start.node]);
    }
    overlap found;
    if (bodies_find_overlap(bodies, 0, 0, &found)) {
        const shift_vehicle *first = &shift->vehicles[found.first], *second = &shift->vehicles[found.second];
        FAIL(EXIT_BAD_INPUT, "%s:%u: the vehicle '%s' on its start '%s' overlaps '%s' on '%s'", shift->path,
             second->start.line, second->name, second->start.name, first->name, first->start.name);
    }
    return bodies;
}

static void record_motion(void *context, uint32_t vehicle, const motion *move)
{
    shift_run *run = context;
    bodies_move(run->bodies, vehicle, move);
    if (run->trace)
        trace_move(run->trace, vehicle, move);
}

static pdstar_counters read_counters(const shift_run *run)
{
    pdstar_counters counters = {.size = sizeof counters};
    pdstar_error error;
    require_ok(pdstar_planner_get_counters(run->dispatch.planner, &counters, &error), &error);
    return counters;
}

static void require_safe(shift_run *run)
{
    double now = dispatch_seconds(&run->dispatch);
    overlap found;
    bool overlaps = bodies_find_overlap(run->bodies, now, OVERLAP_SLACK, &found);
    if (!overlaps && read_counters(run).vetoes == 0)
        return;
    /* So that the trace shows the fault. */
    if (run->trace)
        trace_close(run->trace);
    if (overlaps)
        FAIL(EXIT_BROKEN, "unsafe plan at %.2f s: the vehicles '%s' and '%s' overlap", found.seconds,
             run->shift.vehicles[found.first].name, run->shift.vehicles[found.second].name);
    FAIL(EXIT_BROKEN, "unsafe plan by %.1f s: the planner's own check vetoed a tick", now);
}

static void run_to_end(shift_run *run, const sim_options *options)
{
    sim_dispatch *dispatch = &run->dispatch;
    bool shows_progress = isatty(STDERR_FILENO);
    while (dispatch_seconds(dispatch) < dispatch->end) {
        if (shows_progress && dispatch->tick % PROGRESS_TICKS == 0)
            fprintf(stderr, "\r\033[K%.0f s of %.0f: %" PRIu64 " stops done", dispatch_seconds(dispatch),
                    dispatch->end, dispatch->stops_done);
        dispatch_tick(dispatch, record_motion, run);
        tick_times_add(&run->times, dispatch->planner_seconds);
        restart_if_due(options, dispatch->pool, dispatch->tick, &dispatch->planner,
                       &dispatch->restored_world);
        if (dispatch->tick % CHECK_TICKS == 0)
            require_safe(run);
    }
    require_safe(run);
    if (shows_progress)
        fputs("\r\033[K", stderr);
}

static void print_figures(const shift_run *run, bool is_json, double started)
{
    const sim_dispatch *dispatch = &run->dispatch;
    pdstar_counters counters = read_counters(run);
    uint64_t reversals = 0;
    for (uint32_t i = 0; i < run->shift.vehicle_count; i++)
        reversals += dispatch->fleet[i].vehicle.reversals;
    summary out = begin_summary(is_json);
    put_count(&out, "robots", "vehicles", run->shift.vehicle_count);
    put_count(&out, "ticks", "ticks", dispatch->tick);
    put_real(&out, "shift_seconds", "shift, s", dispatch->end);
    put_count(&out, "stops_done", "stops done", dispatch->stops_done);
    put_real(&out, "longest_trip", "longest trip, s", dispatch_longest_trip(dispatch));
    put_count(&out, "reversals", "reversals", reversals);
    put_count(&out, "forecasts", "forecasts", dispatch->forecasts);
    put_count(&out, "good_forecasts", "within 15%", dispatch->good_forecasts);
    put_counters(&out, &counters);
    put_seconds(&out, tick_times_mean(&run->times), tick_times_p99(&run->times), run->times.most,
                seconds_now() - started);
    end_summary(&out);
}

void run_shift(const sim_options *options, double started)
{
    shift_run run = {.shift = read_shift(options->shift_path, (uint32_t)options->robots)};
    run.plant = read_plant(&run.shift);
    run.bodies = place_bodies(&run.shift, &run.plant);
    require_reachable_stops(&run.shift, &run.plant);
    run.dispatch = dispatch_create(options, &run.shift, &run.plant);
    if (options->trace_path)
        run.trace = trace_open(options->trace_path, &run.shift, &run.plant);
    /* Last, so that bad input still gets just one line. */
    tell_warnings(run.shift.layout_path, run.plant.warnings, run.plant.warning_count);

    run_to_end(&run, options);
    save_snapshot(options, run.dispatch.planner);
    if (run.trace)
        trace_close(run.trace);
    print_figures(&run, options->json, started);
    close_output(stdout, "standard output");

    dispatch_destroy(&run.dispatch);
    bodies_destroy(run.bodies);
    free_plant(&run.plant);
    free_shift(&run.shift);
}
