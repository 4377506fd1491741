/* Whether the lanes lead each vehicle from stop to stop. */
#ifndef SIM_SHIFT_REACH_H
#define SIM_SHIFT_REACH_H

#include "plant.h"

/* Ends the program at a stop that its vehicle cannot reach from its start, or from the stop before. */
void require_reachable_stops(const sim_shift *shift, const sim_plant *plant);

#endif
