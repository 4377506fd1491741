/* A shift, from its file to its summary. */
#ifndef SIM_SHIFT_RUN_H
#define SIM_SHIFT_RUN_H

#include "../options.h"

/* `started` is by seconds_now. Ends the program on bad input, an overlap or a veto. */
void run_shift(const sim_options *options, double started);

#endif
