/* Holding a planner to its committed steps. Without commit_steps there is nothing to check. */
#ifndef TESTS_PROMISES_H
#define TESTS_PROMISES_H

#include "scene.h"

enum {
    MOST_PROMISED_ROBOTS = 64
};

typedef struct promise {
    uint32_t count;
    pdstar_move steps[MOST_STEPS];
} promise;

/* Zero at first. */
typedef struct promises {
    uint64_t ticks;
    promise robots[MOST_PROMISED_ROBOTS];
} promises;

/* Call it after every step and report: steps are only ever finished, added to, or recalled with an event. */
void check_promises(promises *given, scene *stage);

/* Where the first of a robot's steps that is no longer open leads, or PDSTAR_NO_NODE. */
pdstar_node first_closed_step(const scene *stage, uint32_t robot);

/* Drives all committed steps in a random timing that keeps their precedences. Nobody may meet or be left
 * waiting. */
void rehearse_promises(const scene *stage);

#endif
