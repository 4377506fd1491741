/* Why robots stand, in words. */
#ifndef SIM_REASONS_H
#define SIM_REASONS_H

#include <pdstar/pdstar.h>

/* Prints a line for each robot that stands, but for those with nowhere to go. */
void print_reasons(pdstar_planner *planner, const pdstar_world *world, const pdstar_robot_info *robots,
                   uint32_t count, uint64_t tick);

#endif
