/* A planner on a floor, with a model of its robots that judges every tick: no collision, only legal moves,
 * positions that agree, and no veto by the planner's own safety check.
 *
 * Robots are named by the index in their id. Add, remove, pause, report and change classes through the scene;
 * anything else may go straight to `planner`. */
#ifndef TESTS_SCENE_H
#define TESTS_SCENE_H

#include "floor.h"

enum {
    MOST_STEPS = PDSTAR_MAX_COMMIT_STEPS + 1,
    EVENT_KINDS = PDSTAR_EVENT_GATE_CANCELLED + 1
};

#define ANY_ROBOT UINT32_MAX

typedef struct scene_robot {
    pdstar_robot id; /* PDSTAR_NO_ROBOT once it is removed */
    uint64_t start_tick;
    pdstar_move move;    /* the last that it started */
    uint64_t started_at; /* the tick of that */
    uint32_t ticks_left; /* of that move; with PDSTAR_REPORTS it stays above 0 until the report */
    uint32_t robot_class;
    pdstar_node node;
    uint32_t heading;
    uint32_t event_counts[EVENT_KINDS];
    pdstar_node told_blocked;  /* in its last PDSTAR_EVENT_STEPS_BLOCKED */
    pdstar_robot told_blocker; /* the same */
    bool on_floor, paused;
    bool is_silent;    /* its moves are left unreported */
    bool was_recalled; /* or found elsewhere; check_promises clears it */
} scene_robot;

typedef struct scene {
    floor_model *floor;
    bool owns_floor;
    bool expects_vetoes;
    pdstar_planner *planner;
    pdstar_options options;
    uint64_t ticks;
    uint64_t plan_hash; /* of all moves and events so far */
    scene_robot *robots;
    uint32_t robot_count; /* removed ones included */
    pdstar_move *moves;   /* of the last step */
    uint32_t move_count;
    pdstar_event *events; /* since the last step began */
    uint32_t event_count, event_capacity;
} scene;

/* The scene takes the floor over, unless `owns_floor` is cleared. `options.size` is filled in. */
scene *scene_on(floor_model *floor, pdstar_options options);

/* A 4-connected floor_of_text. Robot 0 starts on 'a' and is sent to 'A' if there is one, and so on. */
scene *scene_of_text(const char *rows, pdstar_options options);
void scene_destroy(scene *stage);

static inline pdstar_node scene_cell(const scene *stage, uint32_t x, uint32_t y)
{
    return x + y * stage->floor->width;
}

/* Returns the robot's index, or ANY_ROBOT if its start is refused as held. */
uint32_t scene_try_add(scene *stage, pdstar_robot_spec spec);

/* Adds a robot and sends it to a goal, which may be PDSTAR_NO_NODE. Returns its index. */
uint32_t scene_add(scene *stage, pdstar_node start, pdstar_node goal);
void scene_remove(scene *stage, uint32_t robot);

/* These fill in `goal.robot`. */
void scene_set_goal(scene *stage, uint32_t robot, pdstar_goal goal);
void scene_append_goal(scene *stage, uint32_t robot, pdstar_goal goal);

void scene_pause(scene *stage, uint32_t robot, bool paused);
void scene_set_class(scene *stage, uint32_t robot, uint32_t robot_class);
void scene_define_class(scene *stage, uint32_t robot_class, uint32_t ticks_per_move);
void scene_recall(scene *stage, uint32_t robot);

/* The model follows the reports if the planner accepts them. */
pdstar_status scene_report(scene *stage, const pdstar_report *reports, uint32_t count, pdstar_error *error);

/* Reports every move in progress as done, but for those of silent robots. */
void scene_finish_moves(scene *stage);

pdstar_status scene_try_step(scene *stage, pdstar_error *error);
void scene_step(scene *stage);

/* Steps, finishing all moves, until every robot is idle, arrived or gone. Returns how many ticks that took,
 * or `most_ticks` + 1 if they were not enough. */
uint32_t scene_run(scene *stage, uint32_t most_ticks);

pdstar_robot_info scene_info(const scene *stage, uint32_t robot);
pdstar_counters scene_counters(const scene *stage);

/* `steps` is NULL, or has room for MOST_STEPS. Returns how many there are. */
uint32_t scene_steps(const scene *stage, uint32_t robot, pdstar_move *steps);

/* The cost of a robot's intended route. */
pdstar_cost scene_route_cost(scene *stage, uint32_t robot);

/* How many events of a kind there have been so far, for one robot or for ANY_ROBOT. */
uint32_t scene_count_events(const scene *stage, uint32_t kind, uint32_t robot);

/* The last such event since the last step began, or NULL. */
const pdstar_event *scene_find_event(const scene *stage, uint32_t kind, uint32_t robot);

#endif
