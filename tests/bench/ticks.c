/* What a control loop can count on: even ticks under a budget, and shorter ones with threads. */
#include "benchmarks.h"

void bench_budget(request asked)
{
    const uint64_t per_robot[] = {0, 400, 200, 100};
    floor_plan floor = large_floor(asked);
    shift work = {.floor = &floor, .robots = floor.cell_count / 4 + 1, .ticks = ticks_for(asked, 5, 1000)};
    printf("%u robots, %u ticks, the first included\n", work.robots, work.ticks);
    printf("%13s %8s %11s %14s %8s %13s\n", "search budget", "mean ms", "slowest ms", "slowest / mean",
           "goals", "goals / none");
    uint64_t unlimited_goals = 1;
    for (size_t i = 0; i < sizeof per_robot / sizeof *per_robot; i++) {
        work.options.search_budget = per_robot[i] * work.robots;
        shift_report report = run_shift(work);
        double mean = report.all_ticks / work.ticks;
        if (i)
            printf("%13llu", (unsigned long long)work.options.search_budget);
        else
            printf("%13s", "none");
        unlimited_goals = i || !report.goals ? unlimited_goals : report.goals;
        printf(" %8.2f %11.2f %14.1f %8llu %13.2f\n", mean * 1e3, report.slowest_tick * 1e3,
               report.slowest_tick / mean, (unsigned long long)report.goals,
               (double)report.goals / (double)unlimited_goals);
    }
    floor_free(&floor);
}

void bench_threads(request asked)
{
    floor_plan floor = large_floor(asked);
    shift work = {.floor = &floor, .robots = floor.cell_count / 32 + 1, .ticks = ticks_for(asked, 20, 1000)};
    printf("%u robots, %u ticks\n", work.robots, work.ticks);
    printf("%7s %13s %18s %9s\n", "threads", "wall seconds", "processor seconds", "speed-up");
    shift_report reports[2];
    for (uint32_t i = 0; i < 2; i++) {
        work.threads = i + 1;
        reports[i] = run_shift(work);
        require_same_plan(&reports[0], &reports[i]);
        printf("%7u %13.3f %18.3f %9.2f\n", work.threads, reports[i].wall_seconds, reports[i].all_ticks,
               reports[0].wall_seconds / reports[i].wall_seconds);
    }
    floor_free(&floor);
}
