#include "figures.h"

#include <inttypes.h>
#include <stdio.h>

summary begin_summary(bool is_json)
{
    return (summary){is_json, is_json ? "{" : ""};
}

void end_summary(const summary *out)
{
    puts(out->is_json ? "}" : "");
}

static void begin_figure(summary *out, const char *key, const char *label)
{
    if (out->is_json)
        printf("%s\"%s\": ", out->separator, key);
    else
        printf("%s%-24s", out->separator, label);
    out->separator = out->is_json ? ", " : "\n";
}

void put_count(summary *out, const char *key, const char *label, uint64_t count)
{
    if (!out->is_json && !label)
        return;
    begin_figure(out, key, label);
    printf("%*" PRIu64, out->is_json ? 0 : 12, count);
}

void put_real(summary *out, const char *key, const char *label, double value)
{
    begin_figure(out, key, label);
    printf(out->is_json ? "%.6f" : "%12.3f", value);
}

void put_incident(summary *out, const char *key, const char *label, uint64_t count)
{
    put_count(out, key, count ? label : NULL, count);
}

void put_counters(summary *out, const pdstar_counters *counters)
{
    put_count(out, "moves", "moves", counters->moves);
    put_count(out, "waits", "waits", counters->waits);
    put_incident(out, "forced_waits", "forced waits", counters->forced_waits);
    put_incident(out, "jams_solved", "jams solved", counters->jams_solved);
    put_incident(out, "jams_reported", "jams reported", counters->jams_reported);
    put_incident(out, "vetoes", "vetoes", counters->vetoes);
    put_count(out, "expansions", NULL, counters->expansions);
    put_count(out, "searches_started", NULL, counters->searches_started);
    put_count(out, "search_bytes", NULL, counters->search_bytes);
}

void put_seconds(summary *out, double mean, double p99, double most, double whole_run)
{
    put_real(out, "tick_ms_mean", "mean tick, ms", mean * 1000);
    put_real(out, "tick_ms_p99", "99th percentile, ms", p99 * 1000);
    put_real(out, "tick_ms_max", "slowest tick, ms", most * 1000);
    put_real(out, "seconds", "whole run, s", whole_run);
}
