/* A planner with PDSTAR_BODIES, judged by the cell model in every tick: only legal moves, no cell that two
 * robots cover, sweep or are promised, and no veto. Robots are numbered in the order of adding. */
#ifndef TESTS_YARD_H
#define TESTS_YARD_H

#include "cell_model.h"

enum {
    YARD_ROBOTS = 16,
    YARD_CLASSES = 4
};

typedef struct yard_robot {
    pdstar_robot id; /* PDSTAR_NO_ROBOT once it is gone */
    uint32_t robot_class;
    pdstar_node node, to; /* the ends of its move in progress */
    uint32_t arrivals;
    bool is_moving, is_paused;
    bool is_blocked; /* by an event of the last step */
} yard_robot;

typedef struct yard {
    floor_model *floor;
    pdstar_planner *planner;
    uint32_t flags;
    cell_body bodies[YARD_CLASSES];
    yard_robot robots[YARD_ROBOTS];
    uint32_t robot_count;
    pdstar_error error; /* of the last refusal */
} yard;

/* It takes the floor over, and fills in the size and the flag. */
yard *yard_on(floor_model *floor, pdstar_options options);
void yard_destroy(yard *site);

/* The model follows these if the planner accepts them. Slow classes need PDSTAR_REPORTS. */
pdstar_status yard_define(yard *site, uint32_t robot_class, pdstar_class_spec spec);
pdstar_status yard_add(yard *site, uint32_t robot_class, pdstar_node node);
pdstar_status yard_set_class(yard *site, uint32_t robot, uint32_t robot_class);
pdstar_status yard_report(yard *site, uint32_t robot, uint32_t kind, pdstar_node node);

void yard_remove(yard *site, uint32_t robot);
void yard_pause(yard *site, uint32_t robot, bool paused);
void yard_send(yard *site, uint32_t robot, pdstar_goal goal);

/* Steps, and then reports each move in progress as done with a chance of so many percent. */
void yard_step(yard *site, uint32_t punctuality);

pdstar_robot_info yard_info(const yard *site, uint32_t robot);
pdstar_cost yard_route_cost(yard *site, uint32_t robot);

#endif
