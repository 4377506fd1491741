/* Floors, changes, options and fleets from the dice. */
#ifndef TESTS_RANDOM_FLOORS_H
#define TESTS_RANDOM_FLOORS_H

#include "scene.h"

enum {
    RANDOM_CLASSES = 3,
    FLOOR_KINDS = 8 /* grids of each connectivity, more of them 4-connected, and two kinds of roadmap */
};

/* About `side` x `side` nodes, at most. Any number will do for `kind`. */
floor_model *random_floor(uint32_t kind, uint32_t side);
pdstar_change random_change(const floor_model *floor);

/* Any rules, effort, order, flags and committed steps that go with the floor. */
pdstar_options random_options(const floor_model *floor);

/* An open node, unless there is hardly one. */
pdstar_node random_node(const floor_model *floor);

/* Any heading and any arrival rule but holding. */
pdstar_goal random_goal(const floor_model *floor);

/* Puts a robot with a random goal on about this share of the open nodes. */
void add_random_robots(scene *stage, uint32_t percent);

/* Gives each idle or arrived robot a random goal. */
void renew_goals(scene *stage);

#endif
