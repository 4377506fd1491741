/* The robots: the planner that commands them, and the checked floor on which they drive. */
#ifndef SIM_FLEET_H
#define SIM_FLEET_H

#include "delays.h"
#include "input.h"
#include "pool.h"
#include "validator/validator.h"

typedef struct sim_fleet {
    const sim_input *input;
    uint32_t count;
    uint64_t tick; /* how many have passed */
    pdstar_planner *planner;
    pdstar_world
        *restored_world; /* the planner's, once it has been restarted; the input's is the validator's */
    thread_pool *pool;
    pdstar_robot *ids;
    validator *floor;
    const validator_view *view;
    sim_delays delays;
    uint64_t failed_moves;
    bool has_unsolvable_jam;
    uint32_t longest_move;  /* in ticks */
    double planner_seconds; /* spent in the planner's calls in this tick */
    /* Room for one tick. */
    pdstar_move *moves;
    validator_move *checked_moves;
    pdstar_report *reports;
    pdstar_robot_info *infos;
} sim_fleet;

sim_fleet fleet_create(const sim_options *options, const sim_input *input);
void fleet_destroy(sim_fleet *fleet);

/* Plans, checks and drives one tick. Ends the program if the plan is unsafe. */
void fleet_tick(sim_fleet *fleet);

void fleet_set_goals(sim_fleet *fleet, const pdstar_goal *goals, uint32_t count);

/* Takes a robot off the floor for good. */
void fleet_remove(sim_fleet *fleet, uint32_t robot);

/* Asks the planner about every robot, which is too slow for each tick of a timed run. Valid until the next
 * call. */
const pdstar_robot_info *fleet_survey(sim_fleet *fleet);

#endif
