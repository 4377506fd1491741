/* The trace: CSV rows between which each vehicle moves evenly, along one lane. */
#ifndef SIM_SHIFT_TRACE_H
#define SIM_SHIFT_TRACE_H

#include "plant.h"

typedef struct sim_trace sim_trace;

/* Writes each vehicle's start. Ends the program if the path is that of an input. */
sim_trace *trace_open(const char *path, const sim_shift *shift, const sim_plant *plant);

void trace_move(sim_trace *trace, uint32_t vehicle, const motion *move);

/* Also frees it. */
void trace_close(sim_trace *trace);

#endif
