/* What step.c spells out, for the examples that teach something else. */
#ifndef EXAMPLE_COMMON_H
#define EXAMPLE_COMMON_H

#include <pdstar/pdstar.h>

#include <stdbool.h>

/* Pass this to every call, and the call's status to check(). */
extern pdstar_error last_error;

/* Prints last_error and exits, unless the status is PDSTAR_OK. */
void check(pdstar_status status);

/* A 4-connected grid from rows of equal length, in which '@' is blocked. */
pdstar_world *draw_world(const char *const *rows, uint32_t height);

/* Adds a robot and gives it a goal, whose `robot` is filled in here. */
pdstar_robot add_robot(pdstar_planner *planner, pdstar_node start, pdstar_goal goal);

/* Prints where the robots are after each tick. True once all have arrived; false if they do not. */
bool drive_to_goals(pdstar_planner *planner, const pdstar_world *world);

#endif
