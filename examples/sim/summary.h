/* The figures of a finished run, for people or as JSON. */
#ifndef SIM_SUMMARY_H
#define SIM_SUMMARY_H

#include "run.h"

/* Leaves the run's tick times sorted. */
void print_summary(sim_run *run);

#endif
