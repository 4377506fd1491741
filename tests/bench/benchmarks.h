/* Each benchmark prints ratios between runs of one process, so that they hold on other machines too. */
#ifndef BENCH_BENCHMARKS_H
#define BENCH_BENCHMARKS_H

#include "shift.h"

typedef struct request {
    bool is_quick;        /* a tiny run, only to see that it works */
    const char *map_path; /* in place of the generated floors, or NULL */
    uint32_t ticks;       /* in place of the benchmark's own, or 0 */
} request;

static inline uint32_t ticks_for(request asked, uint32_t quick, uint32_t full)
{
    return asked.ticks ? asked.ticks : asked.is_quick ? quick : full;
}

typedef void benchmark(request asked);

benchmark bench_repair, bench_search, bench_fleet_size, bench_floor_size, bench_budget, bench_threads,
    bench_throughput;

/* The map that was asked for, or else a warehouse of 500 x 140. */
floor_plan large_floor(request asked);

#endif
