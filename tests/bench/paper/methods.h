/* The planners that the experiment compares. With `shares`, all robots read one search. */
#ifndef BENCH_METHODS_H
#define BENCH_METHODS_H

#include "trial.h"

typedef void planning_method(const trial *task, bool shares, fleet_plan *plan);

/* The library, tick by tick. */
planning_method plan_pdstar;

/* The same with an order that is drawn once, which shows what the freedom index itself adds. */
planning_method plan_pdstar_static;

/* A static order, and each robot's whole path before the next one's. */
planning_method plan_farthest_first, plan_random_order;

/* From that random order it swaps two places, solves again, and keeps the swap if the plan is shorter. */
planning_method plan_hill_climb;

#endif
