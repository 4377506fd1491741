/* A fleet at work: every robot gets a new goal when it arrives. */
#ifndef BENCH_SHIFT_H
#define BENCH_SHIFT_H

#include "floors.h"

typedef struct shift {
    const floor_plan *floor;
    pdstar_options options; /* the size, the allocator and the parallel_for are filled in */
    uint32_t robots;
    uint32_t ticks;
    uint32_t stations; /* how many cells are goals; default all */
    uint32_t changes;  /* cells that close or open before each tick but the first */
    uint32_t threads;  /* default 1 */
} shift;

/* Times are the planner's alone, in seconds of processor time unless they say otherwise. */
typedef struct shift_report {
    double set_up; /* making the planner, and adding the robots */
    double all_ticks, first_tick, slowest_tick;
    double wall_seconds; /* of all ticks */
    uint64_t expansions, first_expansions;
    uint64_t peak_bytes; /* that the planner held */
    uint64_t plan_hash;
    uint64_t goals;
    uint32_t longest_trip; /* in ticks; unfinished ones count too */
} shift_report;

/* The validator checks every tick, and a fault ends the program. */
shift_report run_shift(shift work);

/* Ends the program unless two shifts moved alike. */
void require_same_plan(const shift_report *one, const shift_report *other);

#endif
