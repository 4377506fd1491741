/* A shift: robots that are handed goals without end on a drawn floor, for the tests of queues. */
#ifndef TESTS_QUEUE_RIG_H
#define TESTS_QUEUE_RIG_H

#include "scene.h"

/* Rows that each end in a newline. Robots go to a random 'S', then to a random 'd' and 'e' if there are any,
 * and round again.
 * '@' is blocked. Any of '>', '<', '^' and 'v' is a one-way lane, and makes the floor a roadmap. */
typedef struct site {
    const char *name;
    const char *rows;
    uint32_t robot_count;
    uint32_t dwell_ticks; /* at each 'S'; with 0 they only touch it */
} site;

/* How the robots move. */
typedef struct manner {
    const char *name;
    uint32_t flags; /* with PDSTAR_REPORTS, a move is not finished in one tick of ten */
    uint32_t commit_steps;
    uint32_t connectivity;
} manner;

enum {
    SITE_COUNT = 17,
    MANNER_COUNT = 6
};

extern const site sites[SITE_COUNT];
extern const manner manners[MANNER_COUNT]; /* the first is the plain one */

typedef struct worker {
    uint32_t visits; /* to an 'S' */
    uint32_t goal_count;
    uint64_t set_out; /* the tick in which it got its goal */
    uint64_t dice;
} worker;

typedef struct shift {
    const site *place;
    scene *stage;
    worker *workers;
    uint32_t visits;
    uint64_t longest_trip; /* in ticks, unfinished ones included */
} shift;

const site *site_named(const char *name);

/* Turns and slanted moves need a grid. */
bool suits(const site *place, const manner *how);

/* Puts the robots on random cells. The manner's flags and committed steps are added to the options. */
shift start_shift(const site *place, const manner *how, pdstar_options options);

/* What follows each step: the reports, and new goals for those that have arrived. */
void tend_shift(shift *work);
void run_shift(shift *work, uint32_t ticks);
void end_shift(shift *work);

/* Steps a scene, and finishes every move. */
void run_ticks(scene *stage, uint32_t ticks);

/* The node of the first such letter in some rows. */
pdstar_node node_marked(const char *rows, char letter);

#endif
