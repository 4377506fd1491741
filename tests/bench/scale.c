/* How time and memory grow with the fleet, and with the floor. */
#include "benchmarks.h"

#include <sys/resource.h>

static double mebibytes(uint64_t bytes)
{
    return (double)bytes / (1 << 20);
}

static uint64_t peak_resident_bytes(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
    return (uint64_t)usage.ru_maxrss;
#else
    return (uint64_t)usage.ru_maxrss * 1024;
#endif
}

/* Robots and stations are as dense on both floors. The smaller runs first, for the peak of the process. */
void bench_fleet_size(request asked)
{
    const uint32_t sides[] = {asked.is_quick ? 22 : 316, asked.is_quick ? 70 : 1000};
    const uint32_t robots[] = {asked.is_quick ? 50 : 10000, asked.is_quick ? 500 : 100000};
    const uint32_t ticks = ticks_for(asked, 5, 1000);
    printf("10%% obstacles, a station for 100 robots, %u ticks; times are for one robot's tick\n", ticks);
    printf("%7s %6s %8s %18s %10s %12s %12s\n", "robots", "side", "ns", "ns after the first", "goals",
           "planner MiB", "process MiB");
    double all[2], later[2];
    for (uint32_t i = 0; i < 2; i++) {
        floor_plan floor = floor_scattered(sides[i], sides[i], 10, &(dice){1});
        shift_report report = run_shift((shift){
            .floor = &floor, .robots = robots[i], .ticks = ticks, .stations = (robots[i] + 99) / 100});
        all[i] = report.all_ticks * 1e9 / ticks / robots[i];
        later[i] = (report.all_ticks - report.first_tick) * 1e9 / (ticks - 1) / robots[i];
        printf("%7u %6u %8.0f %18.0f %10llu %12.0f %12.0f\n", robots[i], sides[i], all[i], later[i],
               (unsigned long long)report.goals, mebibytes(report.peak_bytes),
               mebibytes(peak_resident_bytes()));
        floor_free(&floor);
    }
    printf("%-14s %8.2f %18.2f\n", "ratio", all[1] / all[0], later[1] / later[0]);
}

/* The same robots and goals, in a square in the middle of an open floor. */
static shift_report run_in_the_middle(uint32_t side, uint32_t ticks)
{
    const uint32_t square = 60, margin = (side - square) / 2;
    floor_plan floor = floor_open(side, side);
    floor.cell_count = square * square;
    for (uint32_t i = 0; i < floor.cell_count; i++)
        floor.cells[i] = (margin + i / square) * side + margin + i % square;
    shift_report report = run_shift((shift){.floor = &floor, .robots = 10, .ticks = ticks});
    floor_free(&floor);
    return report;
}

void bench_floor_size(request asked)
{
    const uint32_t sides[] = {100, asked.is_quick ? 600 : 4000}, ticks = ticks_for(asked, 20, 1000);
    printf("10 robots with goals in a square of 60 x 60, %u ticks; the planner's set-up counts\n", ticks);
    printf("%6s %8s %14s %11s %6s %12s\n", "side", "ms", "first tick, ms", "expansions", "goals",
           "planner MiB");
    shift_report reports[2];
    double ms[2];
    for (uint32_t i = 0; i < 2; i++) {
        reports[i] = run_in_the_middle(sides[i], ticks);
        ms[i] = (reports[i].set_up + reports[i].all_ticks) * 1e3;
        printf("%6u %8.2f %14.2f %11llu %6llu %12.2f\n", sides[i], ms[i], reports[i].first_tick * 1e3,
               (unsigned long long)reports[i].expansions, (unsigned long long)reports[i].goals,
               mebibytes(reports[i].peak_bytes));
    }
    printf("%-6s %8.2f %14.2f %11.2f %6s %12.2f\n", "ratio", ms[1] / ms[0],
           reports[1].first_tick / reports[0].first_tick,
           (double)reports[1].expansions / (double)reports[0].expansions, "",
           (double)reports[1].peak_bytes / (double)reports[0].peak_bytes);
}
