#include "summary.h"

#include "figures.h"

#include <stdlib.h>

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
    if (mission->pool)
        put_count(out, "longest_task_wait", "longest task wait", mission->pool->longest_wait);
    put_real(out, "goals_per_tick", "goals per tick",
             run->fleet.tick ? (double)mission->goals_done / (double)run->fleet.tick : 0);
    put_count(out, "longest_trip", "longest trip, ticks", mission_longest_trip(mission, &run->fleet));
}

static void put_totals(summary *out, const sim_run *run)
{
    pdstar_counters counters = {.size = sizeof counters};
    pdstar_error error;
    require_ok(pdstar_planner_get_counters(run->fleet.planner, &counters, &error), &error);
    put_counters(out, &counters);
    put_incident(out, "failed_moves", "failed moves", run->fleet.failed_moves);
    put_incident(out, "closures", "closures", run->mishaps.closures.total);
    put_incident(out, "breakdowns", "breakdowns", run->mishaps.breakdowns.total);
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
    put_seconds(out, mean, p99, most, seconds_now() - run->started);
}

void print_summary(sim_run *run)
{
    summary out = begin_summary(run->options.json);
    put_count(&out, "robots", "robots", run->fleet.count);
    put_count(&out, "ticks", "ticks", run->fleet.tick);
    if (run->options.problem_path)
        put_problem(&out, run);
    else
        put_scenario(&out, run);
    put_totals(&out, run);
    put_times(&out, run);
    end_summary(&out);
}
