/* A model of the floor that checks each tick's moves. It shares no logic with the planner: it asks the world
 * only for its shape, its walls and a roadmap's edges. Robots are numbered from 0.
 *
 * A tick is validator_start, any validator_call_off, and validator_finish. A call that returns false has
 * found a fault; after that, only validator_fault and validator_destroy may be called. */
#ifndef SIM_VALIDATOR_H
#define SIM_VALIDATOR_H

#include <pdstar/pdstar.h>

#include <stdbool.h>

typedef struct validator validator;

typedef struct validator_rules {
    bool turns;
    bool no_follow;
    uint32_t exclusion_count;
    const pdstar_excluded_pair *exclusions;
} validator_rules;

/* A drive; or, if `to` is `from`, a turn or a wait. The heading counts only with turns. */
typedef struct validator_move {
    uint32_t robot;
    pdstar_node from, to;
    uint32_t heading;
    uint32_t ticks;
} validator_move;

/* The floor as the last call left it. The arrays have an entry for each robot. */
typedef struct validator_view {
    const pdstar_node *nodes; /* where its last finished move ended; a removed robot keeps its last node */
    const uint8_t *headings;
    const bool *present;
    const validator_move *finished; /* in the last tick */
    uint32_t finished_count;
    uint32_t unfinished_count;
} validator_view;

/* The world and the exclusions must outlive the validator. NULL if there is no memory. */
validator *validator_create(const pdstar_world *world, validator_rules rules, uint32_t robot_count);
void validator_destroy(validator *floor);

/* Puts a robot that is not present on the floor, or takes one off with any move it has begun. */
bool validator_place(validator *floor, uint32_t robot, pdstar_node node, uint32_t heading);
void validator_remove(validator *floor, uint32_t robot);

/* Tells of a closure or a breakdown. A move that has begun may still finish. */
void validator_set_blocked(validator *floor, pdstar_node node, bool blocked);
void validator_set_paused(validator *floor, uint32_t robot, bool paused);

/* Begins the moves that were commanded in this tick. */
bool validator_start(validator *floor, const validator_move *moves, uint32_t count);

/* The robot's move does not happen: it stays where it was. */
void validator_call_off(validator *floor, uint32_t robot);

/* Lets the tick pass. */
bool validator_finish(validator *floor);

/* Whether a move in progress ends on a node or sweeps it. */
bool validator_is_claimed(const validator *floor, pdstar_node node);

/* The view lives as long as the validator, and stays up to date. */
const validator_view *validator_look(const validator *floor);

/* What the last fault was, in one line. */
const char *validator_fault(const validator *floor);

#endif
