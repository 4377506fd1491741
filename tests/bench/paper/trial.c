#include "trial.h"

#include "validator.h"

#include <stdlib.h>

enum {
    SIDE = 100,
    FEWEST_CELLS = 500 /* that reach the goal */
};

trial trial_draw(uint32_t setting, uint32_t number)
{
    trial task = {.percent_blocked = 10 + setting % 4 * 10,
                  .robot_count = 10 + setting / 4 * 10,
                  .seed = (uint64_t)setting << 32 | number};
    dice rolls = {task.seed};
    do {
        floor_free(&task.floor);
        task.floor = floor_scattered(SIDE, SIDE, task.percent_blocked, &rolls);
    } while (task.floor.cell_count < FEWEST_CELLS);
    task.world = floor_world(&task.floor);
    task.goal = floor_centre(&task.floor);

    uint32_t *distances = allocate((size_t)SIDE * SIDE, sizeof *distances);
    floor_flood(&task.floor, task.goal, distances, task.floor.cells);
    pdstar_node *beyond_goal = task.floor.cells + 1;
    draw_nodes(beyond_goal, task.floor.cell_count - 1, task.robot_count, &rolls);
    for (uint32_t robot = 0; robot < task.robot_count; robot++) {
        task.starts[robot] = beyond_goal[robot];
        task.shortest_sum += distances[beyond_goal[robot]];
    }
    free(distances);
    return task;
}

void trial_free(trial *task)
{
    pdstar_world_destroy(task->world);
    floor_free(&task->floor);
}

pdstar_planner *trial_planner(const trial *task, uint32_t order, bool shares)
{
    pdstar_options options = {.size = sizeof options,
                              .rules = PDSTAR_RULES_PAPER,
                              .order = order,
                              .flags = shares ? 0 : PDSTAR_NO_SHARING,
                              .seed = task->seed};
    pdstar_planner *planner;
    pdstar_error error;
    require_ok(pdstar_planner_create(task->world, &options, &planner, &error), &error);

    pdstar_robot_spec specs[MOST_ROBOTS] = {{0}};
    pdstar_robot ids[MOST_ROBOTS];
    pdstar_goal goals[MOST_ROBOTS];
    uint32_t count = task->robot_count;
    for (uint32_t robot = 0; robot < count; robot++)
        specs[robot].node = task->starts[robot];
    require_ok(pdstar_planner_add_robots(planner, specs, count, sizeof *specs, ids, &error), &error);
    for (uint32_t robot = 0; robot < count; robot++)
        goals[robot] = (pdstar_goal){.robot = ids[robot], .node = task->goal};
    require_ok(pdstar_planner_set_goals(planner, goals, count, sizeof *goals, &error), &error);
    return planner;
}

void trial_end_planner(pdstar_planner *planner, fleet_plan *plan)
{
    pdstar_counters counters = {.size = sizeof counters};
    pdstar_error error;
    require_ok(pdstar_planner_get_counters(planner, &counters, &error), &error);
    plan->expansions = counters.expansions;
    pdstar_planner_destroy(planner);
}

static bool is_safe(validator *model, const trial *task, const fleet_plan *plan, uint32_t *waits)
{
    for (uint32_t robot = 0; robot < task->robot_count; robot++)
        if (!validator_place(model, robot, task->starts[robot], PDSTAR_HEADING_ANY))
            return false;
    for (uint32_t tick = 0, count = 1; count; tick++) {
        validator_move moves[MOST_ROBOTS];
        count = 0;
        for (uint32_t robot = 0; robot < task->robot_count; robot++) {
            if (tick == plan->lengths[robot])
                validator_remove(model, robot);
            if (tick >= plan->lengths[robot])
                continue;
            const pdstar_node *path = plan->paths[robot] + tick;
            moves[count++] = (validator_move){.robot = robot, .from = path[0], .to = path[1], .ticks = 1};
            *waits += path[0] == path[1];
        }
        if (!validator_start(model, moves, count) || !validator_finish(model))
            return false;
    }
    return true;
}

verdict trial_judge(const trial *task, const fleet_plan *plan)
{
    verdict found = {.length_sum = 0};
    for (uint32_t robot = 0; robot < task->robot_count; robot++) {
        found.length_sum += plan->lengths[robot];
        if (plan->paths[robot][plan->lengths[robot]] != task->goal)
            snprintf(found.fault, sizeof found.fault, "robot %u does not reach the goal", robot);
    }
    validator *model = validator_create(task->world, (validator_rules){0}, task->robot_count);
    if (!model)
        FAIL(EXIT_BROKEN, "out of memory");
    if (!is_safe(model, task, plan, &found.waits))
        snprintf(found.fault, sizeof found.fault, "%s", validator_fault(model));
    validator_destroy(model);
    return found;
}
