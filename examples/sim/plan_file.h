/* The executed plan as text: one line a tick, as "3:(5,16),(21,29),". */
#ifndef SIM_PLAN_FILE_H
#define SIM_PLAN_FILE_H

#include "run.h"

void write_plan_line(FILE *file, const sim_run *run);

#endif
