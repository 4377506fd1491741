/* A summary on standard output: a table for people, or one JSON object. */
#ifndef SIM_FIGURES_H
#define SIM_FIGURES_H

#include <pdstar/pdstar.h>

#include <stdbool.h>

typedef struct summary {
    bool is_json;
    const char *separator;
} summary;

summary begin_summary(bool is_json);
void end_summary(const summary *out);

/* A figure without a label is for programs only. */
void put_count(summary *out, const char *key, const char *label, uint64_t count);
void put_real(summary *out, const char *key, const char *label, double value);

/* People see it only if it happened. */
void put_incident(summary *out, const char *key, const char *label, uint64_t count);

void put_counters(summary *out, const pdstar_counters *counters);

/* The planner's time for a tick, and the time of the whole run. */
void put_seconds(summary *out, double mean, double p99, double most, double whole_run);

#endif
