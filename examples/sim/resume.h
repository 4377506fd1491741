/* Going on from a snapshot, with robots that keep time and gates that open at once. */
#ifndef SIM_RESUME_H
#define SIM_RESUME_H

#include "options.h"

/* Returns the exit status. */
int resume_snapshot(const sim_options *options);

#endif
