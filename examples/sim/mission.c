#include "mission.h"

#include <stdlib.h>

enum {
    SURVEY_PERIOD = 64, /* ticks between looks at whether a scenario is hopeless */
    PATIENCE_TICKS = 10000,
    PATIENCE_TICKS_PER_NODE = 4
};

static pdstar_goal goal_of(const sim_mission *mission, const sim_fleet *fleet, uint32_t robot)
{
    uint32_t dwell = (uint32_t)mission->options->dwell;
    uint32_t league_arrival = dwell ? PDSTAR_ARRIVE_DWELL : PDSTAR_ARRIVE_STAY;
    return (pdstar_goal){.robot = fleet->ids[robot],
                         .node = mission->goals[robot],
                         .arrival = mission->errands ? league_arrival : PDSTAR_ARRIVE_DEFAULT,
                         .dwell_ticks = dwell};
}

static void begin_task(sim_mission *mission, const sim_input *input, uint32_t robot, uint32_t task)
{
    mission->errands[robot].task = task % input->task_count;
    mission->errands[robot].stop = input->first_stops[mission->errands[robot].task];
}

static void score_scenario(sim_mission *mission, const sim_fleet *fleet)
{
    const pdstar_node *nodes = fleet->view->nodes, *goals = mission->goals;
    uint64_t *costs = mission->costs, next_tick = fleet->tick + 1;
    uint32_t arrived = 0;
    for (uint32_t robot = 0, count = fleet->count; robot < count; robot++) {
        arrived += nodes[robot] == goals[robot];
        costs[robot] = nodes[robot] == goals[robot] ? costs[robot] : next_tick;
    }
    mission->arrived = arrived;
    if (arrived > mission->most_arrived) {
        mission->most_arrived = arrived;
        mission->most_arrived_tick = fleet->tick;
    }
}

sim_mission mission_create(const sim_options *options, sim_fleet *fleet)
{
    const sim_input *input = fleet->input;
    sim_mission mission = {.options = options,
                           .goals = allocate(fleet->count, sizeof *mission.goals),
                           .new_goals = allocate(fleet->count, sizeof *mission.new_goals)};
    if (options->pool) {
        mission.pool = tasks_create(options, fleet, mission.goals);
        return mission;
    }
    if (input->task_count)
        mission.errands = allocate(fleet->count, sizeof *mission.errands);
    else
        mission.costs = allocate(fleet->count, sizeof *mission.costs);
    uint32_t goal_count = 0;
    for (uint32_t robot = 0; robot < fleet->count; robot++) {
        const pdstar_trip *trip = &input->trips[robot];
        if (mission.errands)
            begin_task(&mission, input, robot, robot);
        mission.goals[robot] = mission.errands ? input->stops[mission.errands[robot].stop] : trip->goal;
        /* A robot that leaves at its goal, and starts there, has left before the first tick. */
        if (options->rules == PDSTAR_RULES_PAPER && trip->start == trip->goal)
            fleet_remove(fleet, robot);
        else
            mission.new_goals[goal_count++] = goal_of(&mission, fleet, robot);
    }
    fleet_set_goals(fleet, mission.new_goals, goal_count);
    if (mission.costs)
        score_scenario(&mission, fleet);
    return mission;
}

void mission_destroy(sim_mission *mission)
{
    free(mission->goals);
    free(mission->new_goals);
    free(mission->costs);
    free(mission->errands);
    tasks_destroy(mission->pool);
}

/* With n robots, robot i's k-th task is task k * n + i, counted round and round the list. */
static void finish_goal(sim_mission *mission, const sim_fleet *fleet, uint32_t robot)
{
    const sim_input *input = fleet->input;
    struct errand *errand = &mission->errands[robot];
    mission->goals_done++;
    if (fleet->tick - errand->since > mission->longest_finished_trip)
        mission->longest_finished_trip = fleet->tick - errand->since;
    errand->since = fleet->tick;
    if (++errand->stop == input->first_stops[errand->task + 1]) {
        mission->tasks_done++;
        begin_task(mission, input, robot, errand->task + fleet->count);
    }
    mission->goals[robot] = input->stops[errand->stop];
}

static void score_problem(sim_mission *mission, sim_fleet *fleet)
{
    const pdstar_node *nodes = fleet->view->nodes, *goals = mission->goals;
    uint32_t goal_count = 0;
    for (uint32_t robot = 0, count = fleet->count; robot < count; robot++) {
        if (nodes[robot] == goals[robot]) {
            finish_goal(mission, fleet, robot);
            mission->new_goals[goal_count++] = goal_of(mission, fleet, robot);
        }
    }
    if (goal_count)
        fleet_set_goals(fleet, mission->new_goals, goal_count);
}

static void score_pool(sim_mission *mission, sim_fleet *fleet)
{
    task_score score = tasks_update(mission->pool, fleet, mission->goals);
    mission->goals_done += score.stops;
    mission->tasks_done += score.tasks;
    if (score.longest_trip > mission->longest_finished_trip)
        mission->longest_finished_trip = score.longest_trip;
}

void mission_update(sim_mission *mission, sim_fleet *fleet)
{
    if (mission->pool)
        score_pool(mission, fleet);
    else if (mission->errands)
        score_problem(mission, fleet);
    else
        score_scenario(mission, fleet);
}

static bool nobody_else_can_arrive(const sim_mission *mission, sim_fleet *fleet)
{
    const pdstar_robot_info *infos = fleet_survey(fleet);
    for (uint32_t robot = 0; robot < fleet->count; robot++)
        if (fleet->view->nodes[robot] != mission->goals[robot] &&
            infos[robot].state != PDSTAR_ROBOT_NO_ROUTE && infos[robot].state != PDSTAR_ROBOT_GOAL_TAKEN)
            return false;
    return true;
}

static const char *reason_to_give_up(const sim_mission *mission, sim_fleet *fleet)
{
    uint64_t patience = PATIENCE_TICKS + (uint64_t)PATIENCE_TICKS_PER_NODE * fleet->input->shape.node_count;
    if (fleet->tick - mission->most_arrived_tick >= patience * fleet->longest_move)
        return "no further robot has arrived for a long time";
    /* What a closure or a breakdown makes hopeless, its end may mend. */
    if (mission->options->closures > 0 || mission->options->breakdowns > 0)
        return NULL;
    if (fleet->has_unsolvable_jam)
        return "a jam has no solution";
    bool is_still = fleet->view->finished_count + fleet->view->unfinished_count == 0;
    if (fleet->tick > 0 && (is_still || fleet->tick % SURVEY_PERIOD == 0) &&
        nobody_else_can_arrive(mission, fleet))
        return "the remaining robots have no route, or their goals are taken";
    return NULL;
}

bool mission_is_over(sim_mission *mission, sim_fleet *fleet)
{
    bool all_stand_on_goals = mission->arrived == fleet->count && fleet->view->unfinished_count == 0;
    if (all_stand_on_goals || fleet->tick == mission->options->ticks)
        return true;
    if (mission->options->ticks == NO_TICK_LIMIT)
        mission->gave_up = reason_to_give_up(mission, fleet);
    return mission->gave_up != NULL;
}

uint64_t mission_longest_trip(const sim_mission *mission, const sim_fleet *fleet)
{
    uint64_t longest = mission->longest_finished_trip;
    for (uint32_t robot = 0; robot < fleet->count; robot++) {
        uint64_t ticks = fleet->tick - (mission->pool ? mission->pool->workers[robot].since
                                                      : mission->errands[robot].since);
        longest = ticks > longest ? ticks : longest;
    }
    return longest;
}
