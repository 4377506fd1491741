/* PD* itself, through the public API. */
#include "methods.h"

static void step_to_the_end(const trial *task, pdstar_planner *planner, fleet_plan *plan)
{
    for (uint32_t robot = 0; robot < task->robot_count; robot++) {
        plan->lengths[robot] = 0;
        plan->paths[robot][0] = task->starts[robot];
    }
    for (uint32_t tick = 1, under_way = task->robot_count; under_way && tick <= MOST_TICKS; tick++) {
        pdstar_move moves[MOST_ROBOTS];
        uint32_t count;
        pdstar_error error;
        require_ok(pdstar_planner_step(planner, &error), &error);
        require_ok(pdstar_planner_get_moves(planner, moves, MOST_ROBOTS, sizeof *moves, &count, &error),
                   &error);
        for (uint32_t i = 0; i < count; i++) {
            pdstar_node *path = plan->paths[robot_number(moves[i].robot)];
            uint32_t *length = &plan->lengths[robot_number(moves[i].robot)];
            for (; *length + 1 < tick; ++*length)
                path[*length + 1] = path[*length];
            path[++*length] = moves[i].to;
            under_way -= moves[i].to == task->goal;
        }
    }
    trial_end_planner(planner, plan);
}

void plan_pdstar(const trial *task, bool shares, fleet_plan *plan)
{
    step_to_the_end(task, trial_planner(task, PDSTAR_ORDER_FREEDOM, shares), plan);
}

void plan_pdstar_static(const trial *task, bool shares, fleet_plan *plan)
{
    step_to_the_end(task, trial_planner(task, PDSTAR_ORDER_RANDOM, shares), plan);
}
