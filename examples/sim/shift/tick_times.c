#include "tick_times.h"

#include <math.h>

static const double nanosecond = 1e-9;

void tick_times_add(tick_times *times, double seconds)
{
    double bin = log2(fmax(seconds / nanosecond, 1)) * BINS_PER_DOUBLING;
    times->bins[(int)fmin(bin, TIME_BINS - 1)]++;
    times->count++;
    times->sum += seconds;
    times->most = fmax(times->most, seconds);
}

double tick_times_mean(const tick_times *times)
{
    return times->count ? times->sum / (double)times->count : 0;
}

double tick_times_p99(const tick_times *times)
{
    int bin = TIME_BINS;
    for (uint64_t slower = 0; bin > 0 && slower <= times->count / 100;)
        slower += times->bins[--bin];
    return fmin(exp2((bin + 1.0) / BINS_PER_DOUBLING) * nanosecond, times->most);
}
