/* Goals per tick, and the longest trip, on floors of many shapes. Only the times depend on the machine. */
#include "benchmarks.h"

#include <math.h>

enum {
    EFFORTS = 3,
    VARIANTS = 2 * EFFORTS, /* with guidance, then without */
    DEFAULT_VARIANT = 1
};

static const uint32_t efforts[EFFORTS] = {PDSTAR_EFFORT_LOW, PDSTAR_EFFORT_NORMAL, PDSTAR_EFFORT_HIGH};
static const char *const variant_names[VARIANTS] = {"low",           "normal",           "high",
                                                    "low, unguided", "normal, unguided", "high, unguided"};

static const struct {
    const char *name;
    floor_plan (*make)(uint32_t width, uint32_t height);
} shapes[] = {{"one-wide aisles", floor_one_wide_aisles},
              {"two-wide aisles", floor_two_wide_aisles},
              {"dead ends", floor_dead_ends},
              {"rooms", floor_rooms},
              {"maze", floor_maze},
              {"open", floor_open}};

typedef struct table {
    uint32_t flags, ticks;
    uint32_t row_count;
    double log_goals[VARIANTS], seconds[VARIANTS];
} table;

static void print_row(table *sums, const char *name, const floor_plan *floor, uint32_t percent)
{
    shift work = {.floor = floor, .robots = floor->cell_count * percent / 100 + 1, .ticks = sums->ticks};
    printf("%-16s %3u%% %6u", name, percent, work.robots);
    for (uint32_t i = 0; i < VARIANTS; i++) {
        work.options.effort = efforts[i % EFFORTS];
        work.options.flags = sums->flags | (i < EFFORTS ? 0 : PDSTAR_NO_GUIDANCE);
        shift_report report = run_shift(work);
        printf(" %10.2f /%4u", (double)report.goals / work.ticks, report.longest_trip);
        sums->log_goals[i] += log(report.goals ? (double)report.goals : 1);
        sums->seconds[i] += report.all_ticks;
    }
    putchar('\n');
    sums->row_count++;
}

static void print_table(request asked, uint32_t flags)
{
    static const uint32_t percents[] = {2, 10, 35};
    const size_t shape_count = asked.map_path ? 1 : sizeof shapes / sizeof *shapes;
    const size_t density_count = asked.is_quick ? 1 : sizeof percents / sizeof *percents;
    const uint32_t side = asked.is_quick ? 17 : 49;
    table sums = {.flags = flags, .ticks = ticks_for(asked, 12, 500)};
    printf("%s turns, %u ticks: goals per tick / longest trip\n", flags ? "With" : "Without", sums.ticks);
    printf("%-16s %4s %6s", "floor", "full", "robots");
    for (uint32_t i = 0; i < VARIANTS; i++)
        printf(" %16s", variant_names[i]);
    putchar('\n');

    for (size_t shape = 0; shape < shape_count; shape++) {
        floor_plan floor = asked.map_path ? floor_from_file(asked.map_path) : shapes[shape].make(side, side);
        for (size_t i = 0; i < density_count; i++)
            print_row(&sums, asked.map_path ? "the map" : shapes[shape].name, &floor, percents[i]);
        floor_free(&floor);
    }

    printf("%-28s", "goals ratio, geometric mean");
    for (uint32_t i = 0; i < VARIANTS; i++)
        printf(" %16.2f", exp((sums.log_goals[i] - sums.log_goals[DEFAULT_VARIANT]) / sums.row_count));
    printf("\n%-28s", "time ratio");
    for (uint32_t i = 0; i < VARIANTS; i++)
        printf(" %16.2f", sums.seconds[i] / sums.seconds[DEFAULT_VARIANT]);
    putchar('\n');
}

void bench_throughput(request asked)
{
    print_table(asked, 0);
    putchar('\n');
    print_table(asked, PDSTAR_TURNS);
}
