/* The planner's times for its ticks, in memory that does not grow with their number. */
#ifndef SIM_SHIFT_TICK_TIMES_H
#define SIM_SHIFT_TICK_TIMES_H

#include <stdint.h>

enum {
    BINS_PER_DOUBLING = 32,
    TIME_BINS = 40 * BINS_PER_DOUBLING /* from a nanosecond to 18 minutes */
};

/* In seconds. All zero is an empty one. */
typedef struct tick_times {
    uint64_t count;
    double sum, most;
    uint64_t bins[TIME_BINS];
} tick_times;

void tick_times_add(tick_times *times, double seconds);
double tick_times_mean(const tick_times *times);

/* At most 2.2% too high. */
double tick_times_p99(const tick_times *times);

#endif
