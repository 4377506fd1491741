/* What a real floor does to a planner, from the dice. */
#ifndef TESTS_DISTURBANCES_H
#define TESTS_DISTURBANCES_H

#include "scene.h"

/* Reports some moves in progress as done, some as not done, and leaves some unreported. */
void report_at_random(scene *stage);

/* The same with other odds. Silent robots are never reported, and nobody is past one that is not clear. */
void report_with_losses(scene *stage, uint32_t reported_percent, uint32_t lost_percent);

/* One thing happens to one robot: it joins, leaves, breaks down, is carried off, gets a new goal, and so on.
 */
void disturb_fleet(scene *stage, uint32_t most_robots);

void disturb_floor(floor_model *floor);

enum {
    RANDOM_SETS = 3
};

/* Defines one of the sets anew, or sends a robot to one. */
void disturb_sets(scene *stage);

#endif
