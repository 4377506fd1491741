#include "summary.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct summary {
    bool is_json;
    const char *separator;
} summary;

static void begin_figure(summary *out, const char *key, const char *label)
{
    if (out->is_json)
        printf("%s\"%s\": ", out->separator, key);
    else
        printf("%s%-24s", out->separator, label);
    out->separator = out->is_json ? ", " : "\n";
}

/* A figure without a label is for programs only. */
static void put_count(summary *out, const char *key, const char *label, uint64_t count)
{
    if (!out->is_json && !label)
        return;
    begin_figure(out, key, label);
    printf("%*" PRIu64, out->is_json ? 0 : 12, count);
}

static void put_real(summary *out, const char *key, const char *label, double value)
{
    begin_figure(out, key, label);
    printf(out->is_json ? "%.6f" : "%12.3f", value);
}

static void put_scenario(summary *out, const sim_run *run)
{
    uint64_t sum = 0, most = 0;
    for (uint32_t robot = 0; robot < run->fleet.count; robot++) {
        uint64_t cost = run->mission.costs[robot];
        sum += cost;
        most = cost > most ? cost : most;
    }
    put_count(out, "arrived", "arrived", run->mission.arrived);
    put_count(out, "soc", "sum of costs", sum);
    put_count(out, "makespan", "makespan", most);
}

static void put_problem(summary *out, const sim_run *run)
{
    const sim_mission *mission = &run->mission;
    bool has_stops = run->input.first_stops[run->input.task_count] > run->input.task_count;
    put_count(out, "goals_done", "goals done", mission->goals_done);
    put_count(out, "tasks_done", has_stops ? "tasks done" : NULL, mission->tasks_done);
    put_real(out, "goals_per_tick", "goals per tick",
             run->fleet.tick ? (double)mission->goals_done / (double)run->fleet.tick : 0);
    put_count(out, "longest_trip", "longest trip, ticks", mission_longest_trip(mission, &run->fleet));
}

/* People see it only if it happened. */
static void put_incident(summary *out, const char *key, const char *label, uint64_t count)
{
    put_count(out, key, count ? label : NULL, count);
}

static void put_counters(summary *out, const sim_run *run)
{
    pdstar_counters counters = {.size = sizeof counters};
    pdstar_error error;
    require_ok(pdstar_planner_get_counters(run->fleet.planner, &counters, &error), &error);
    put_count(out, "moves", "moves", counters.moves);
    put_count(out, "waits", "waits", counters.waits);
    put_incident(out, "forced_waits", "forced waits", counters.forced_waits);
    put_incident(out, "jams_solved", "jams solved", counters.jams_solved);
    put_incident(out, "jams_reported", "jams reported", counters.jams_reported);
    put_incident(out, "vetoes", "vetoes", counters.vetoes);
    put_incident(out, "failed_moves", "failed moves", run->fleet.failed_moves);
    put_incident(out, "closures", "closures", run->mishaps.closures.total);
    put_incident(out, "breakdowns", "breakdowns", run->mishaps.breakdowns.total);
    put_count(out, "expansions", NULL, counters.expansions);
    put_count(out, "searches_started", NULL, counters.searches_started);
    put_count(out, "search_bytes", NULL, counters.search_bytes);
}

static int compare_floats(const void *first, const void *second)
{
    float a = *(const float *)first, b = *(const float *)second;
    return (a > b) - (a < b);
}

static void put_times(summary *out, sim_run *run)
{
    size_t count = (size_t)run->fleet.tick;
    double mean = 0, p99 = 0, most = 0;
    if (count) {
        qsort(run->tick_seconds, count, sizeof *run->tick_seconds, compare_floats);
        for (size_t i = 0; i < count; i++)
            mean += run->tick_seconds[i] / (double)count;
        p99 = run->tick_seconds[count - 1 - count / 100];
        most = run->tick_seconds[count - 1];
    }
    put_real(out, "tick_ms_mean", "mean tick, ms", mean * 1000);
    put_real(out, "tick_ms_p99", "99th percentile, ms", p99 * 1000);
    put_real(out, "tick_ms_max", "slowest tick, ms", most * 1000);
    put_real(out, "seconds", "whole run, s", seconds_now() - run->started);
}

void print_summary(sim_run *run)
{
    summary out = {run->options.json, run->options.json ? "{" : ""};
    put_count(&out, "robots", "robots", run->fleet.count);
    put_count(&out, "ticks", "ticks", run->fleet.tick);
    if (run->options.problem_path)
        put_problem(&out, run);
    else
        put_scenario(&out, run);
    put_counters(&out, run);
    put_times(&out, run);
    puts(out.is_json ? "}" : "");
}
