#include "benchmarks.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    benchmark *run;
    bool takes_map;
    const char *summary;
} benchmarks[] = {
    {"repair", bench_repair, true, "D* Lite against searching afresh, on a changing floor"},
    {"search", bench_search, true, "one search of a whole floor against a plain flood"},
    {"fleet-size", bench_fleet_size, false, "100,000 robots against 10,000"},
    {"floor-size", bench_floor_size, false, "short trips on a huge floor against a small one"},
    {"budget", bench_budget, true, "the slowest tick against the mean, by search budget"},
    {"threads", bench_threads, true, "two threads against one"},
    {"throughput", bench_throughput, true, "goals per tick by floor, density, effort, guidance and turns"},
};

enum {
    BENCHMARK_COUNT = sizeof benchmarks / sizeof *benchmarks,
    MOST_TICKS = 1000000000
};

floor_plan large_floor(request asked)
{
    floor_plan floor = asked.map_path   ? floor_from_file(asked.map_path)
                       : asked.is_quick ? floor_warehouse(47, 32)
                                        : floor_warehouse(500, 140);
    printf("%s: %u x %u, %u open cells\n", asked.map_path ? asked.map_path : "A warehouse", floor.width,
           floor.height, floor.cell_count);
    return floor;
}

static int explain_usage(void)
{
    fputs("Usage: pdstar-bench NAME [--quick] [--ticks N] [MAP]\n", stderr);
    for (size_t i = 0; i < BENCHMARK_COUNT; i++)
        fprintf(stderr, "  %-11s %-6s %s\n", benchmarks[i].name, benchmarks[i].takes_map ? "[MAP]" : "",
                benchmarks[i].summary);
    return EXIT_BAD_INPUT;
}

/* The first tick is set apart, so there are at least two. */
static bool read_ticks(const char *text, uint32_t *ticks)
{
    char *rest;
    long number = strtol(text, &rest, 10);
    *ticks = (uint32_t)number;
    return !*rest && number >= 2 && number <= MOST_TICKS;
}

int main(int argc, char **argv)
{
    request asked = {0};
    for (int i = 2; i < argc; i++) {
        if (!strcmp(argv[i], "--quick"))
            asked.is_quick = true;
        else if (!strcmp(argv[i], "--ticks") && i + 1 < argc && read_ticks(argv[i + 1], &asked.ticks))
            i++;
        else if (argv[i][0] != '-' && !asked.map_path)
            asked.map_path = argv[i];
        else
            return explain_usage();
    }
    for (size_t i = 0; argc > 1 && i < BENCHMARK_COUNT; i++) {
        if (!strcmp(argv[1], benchmarks[i].name) && (benchmarks[i].takes_map || !asked.map_path)) {
            setvbuf(stdout, NULL, _IOLBF, 0);
            benchmarks[i].run(asked);
            return 0;
        }
    }
    return explain_usage();
}
