/* The command line. */
#ifndef SIM_OPTIONS_H
#define SIM_OPTIONS_H

#include <pdstar/pdstar.h>

#include <stdbool.h>

#define NO_TICK_LIMIT UINT64_MAX

enum {
    SEARCH_DSTAR_LITE,
    SEARCH_ASTAR
};

/* Numbers are all 64 bits wide, so that one table can fill them; each is within its option's range. */
typedef struct sim_options {
    const char *floor_path, *scenario_path; /* for a scenario */
    const char *problem_path;               /* or else for a League problem */
    const char *shift_path;                 /* or else for a shift */
    const char *snapshot_path;              /* or else for a snapshot */
    const char *plan_path, *html_path, *trace_path, *errands_path, *save_path;
    const char *not_for_shifts,
        *not_for_snapshots; /* the name of a given option that those have no use for */
    uint64_t robots;        /* 0 for all */
    uint64_t ticks;
    uint64_t connectivity, dwell, seed, threads, restart_every, patience;
    uint64_t rules, search, effort, order, resolver;
    uint64_t commit_steps, effort_budget, search_budget, search_memory, jam_budget;
    uint64_t closure_ticks, breakdown_ticks;
    double delay, closures, breakdowns;
    bool pool;
    bool turns, no_follow, no_guidance, no_queues, no_sharing, directed_freedom;
    bool json, watch, help, version;
} sim_options;

/* Ends the program after --help or --version, and on bad usage. */
sim_options parse_options(int argc, char **argv);

#endif
