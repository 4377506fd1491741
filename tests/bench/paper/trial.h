/* One world of the paper's section 3, and a plan for it. */
#ifndef BENCH_TRIAL_H
#define BENCH_TRIAL_H

#include "floors.h"

enum {
    SETTING_COUNT = 12,
    WORLDS_PER_SETTING = 100,
    MOST_ROBOTS = 30,
    MOST_TICKS = 2000 /* several times what any world needs */
};

typedef struct trial {
    uint32_t percent_blocked, robot_count;
    uint64_t seed;
    floor_plan floor;
    pdstar_world *world;
    pdstar_node goal;
    pdstar_node starts[MOST_ROBOTS];
    uint32_t shortest_sum; /* of the robots' paths, each alone on the floor */
} trial;

/* A robot is on paths[robot][tick] up to its length, and then leaves the floor. */
typedef struct fleet_plan {
    uint32_t lengths[MOST_ROBOTS];
    pdstar_node paths[MOST_ROBOTS][MOST_TICKS + 1];
    uint64_t expansions;
} fleet_plan;

typedef struct verdict {
    char fault[256]; /* empty if the plan is safe, and brings every robot to the goal */
    uint32_t length_sum;
    uint32_t waits;
} verdict;

/* World `number` of a setting. */
trial trial_draw(uint32_t setting, uint32_t number);
void trial_free(trial *task);

/* A planner under paper rules, with the robots and their goal. */
pdstar_planner *trial_planner(const trial *task, uint32_t order, bool shares);

/* Destroys that planner, and notes its work in the plan. */
void trial_end_planner(pdstar_planner *planner, fleet_plan *plan);

/* Plays a plan through the validator, which shares no logic with any of the methods. */
verdict trial_judge(const trial *task, const fleet_plan *plan);

#endif
