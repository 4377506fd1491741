/* Prioritised planning in a static order. To differ from PD* in nothing else, it borrows a planner's searches
 * and its way around a virtual obstacle, but never steps that planner. */
#include "methods.h"

#include "planner/planner.h"
#include "resolve/lineup.h"
#include "resolve/paper/detour.h"

#include <stdlib.h>

enum {
    HILL_CLIMB_SWAPS = 20,
    MOST_RESTARTS = 100
};

_Static_assert(MOST_ROBOTS <= 32, "a node's visitors are the bits of one word");

typedef struct dead_end {
    pdstar_node node;
    uint32_t tick;
} dead_end;

typedef struct solver {
    const trial *task;
    pdstar_planner *planner;
    pds_lineup lineup;
    fleet_plan *plan;
    dice rolls;
    uint32_t order[MOST_ROBOTS];
    uint32_t *visitors;  /* by node: a bit for each planned robot whose path passes it */
    dead_end *dead_ends; /* from which the robot being planned cannot dodge those before it */
    size_t dead_end_count, dead_end_capacity;
} solver;

static bool can_take(const solver *work, pdstar_node from, pdstar_node to, uint32_t tick)
{
    for (uint32_t robots = work->visitors[to]; robots; robots &= robots - 1) {
        int other = __builtin_ctz(robots);
        const pdstar_node *path = work->plan->paths[other] + tick;
        if (tick < work->plan->lengths[other] && (path[1] == to || (path[0] == to && path[1] == from)))
            return false;
    }
    for (size_t i = 0; i < work->dead_end_count; i++)
        if (work->dead_ends[i].node == to && work->dead_ends[i].tick == tick + 1)
            return false;
    return true;
}

/* Where a robot goes from path[tick], which is that node again if no move is safe. */
static pdstar_node next_node(const solver *work, uint32_t robot, const pdstar_node *path, uint32_t tick)
{
    pds_mover *mover = &work->lineup.movers.all[robot];
    mover->state = path[tick];
    mover->cost = pds_routes_cost(&work->planner->routes, mover->route, mover->state);
    pdstar_arc moves[PDSTAR_MAX_DEGREE];
    uint32_t count = 0;
    for (uint32_t i = 0, all = pds_graph_moves(mover->graph, mover->state, moves); i < all; i++)
        if (can_take(work, mover->state, moves[i].state, tick))
            moves[count++] = moves[i];
    pdstar_state next = pds_choose_as_paper(&work->planner->routes, mover,
                                            tick ? path[tick - 1] : PDSTAR_NO_NODE, moves, count);
    if (next == PDSTAR_NO_STATE)
        FAIL(EXIT_BROKEN, "out of memory");
    return next;
}

/* Earlier paths cannot change, so a robot that can neither move nor wait takes back its own last step. */
static bool plan_robot(solver *work, uint32_t robot)
{
    pdstar_node *path = work->plan->paths[robot];
    path[0] = work->task->starts[robot];
    work->dead_end_count = 0;
    uint32_t tick = 0;
    while (path[tick] != work->task->goal && tick < MOST_TICKS) {
        pdstar_node next = next_node(work, robot, path, tick);
        if (next != path[tick] || can_take(work, next, next, tick)) {
            path[++tick] = next;
            continue;
        }
        if (!tick)
            return false;
        work->dead_ends =
            grow(work->dead_ends, &work->dead_end_capacity, work->dead_end_count + 1, sizeof(dead_end));
        work->dead_ends[work->dead_end_count++] = (dead_end){next, tick--};
    }
    work->plan->lengths[robot] = tick;
    for (uint32_t i = 0; i <= tick; i++)
        work->visitors[path[i]] |= 1U << robot;
    return true;
}

/* Returns how many robots of the order it could plan. */
static uint32_t plan_in_order(solver *work)
{
    uint32_t planned = 0;
    while (planned < work->task->robot_count && plan_robot(work, work->order[planned]))
        planned++;
    for (uint32_t place = 0; place < planned; place++)
        for (uint32_t robot = work->order[place], i = 0; i <= work->plan->lengths[robot]; i++)
            work->visitors[work->plan->paths[robot][i]] = 0;
    return planned;
}

/* A robot that is trapped from the start goes to the front. Returns the sum of the lengths. */
static uint32_t solve(solver *work)
{
    for (uint32_t restarts = 0, place; (place = plan_in_order(work)) < work->task->robot_count; restarts++) {
        if (restarts == MOST_RESTARTS)
            FAIL(EXIT_BROKEN, "no static order was found that solves a world");
        uint32_t trapped = work->order[place];
        memmove(work->order + 1, work->order, place * sizeof *work->order);
        work->order[0] = trapped;
    }
    uint32_t sum = 0;
    for (uint32_t robot = 0; robot < work->task->robot_count; robot++)
        sum += work->plan->lengths[robot];
    return sum;
}

/* Runs the robots' first searches, and draws a random order. */
static solver begin(const trial *task, bool shares, fleet_plan *plan)
{
    solver work = {.task = task,
                   .planner = trial_planner(task, PDSTAR_ORDER_FIXED, shares),
                   .plan = plan,
                   .rolls = {~task->seed},
                   .visitors = allocate((size_t)task->floor.width * task->floor.height, sizeof(uint32_t))};
    if (!pds_look_at_floor(work.planner) || !pds_lineup_begin(&work.lineup, &work.planner->tick))
        FAIL(EXIT_BROKEN, "out of memory");
    for (uint32_t robot = 0; robot < task->robot_count; robot++)
        work.order[robot] = robot;
    draw_nodes(work.order, task->robot_count, task->robot_count, &work.rolls);
    return work;
}

static void end(solver *work)
{
    pds_lineup_free(&work->lineup, &work->planner->allocator);
    trial_end_planner(work->planner, work->plan);
    free(work->visitors);
    free(work->dead_ends);
}

void plan_random_order(const trial *task, bool shares, fleet_plan *plan)
{
    solver work = begin(task, shares, plan);
    solve(&work);
    end(&work);
}

void plan_farthest_first(const trial *task, bool shares, fleet_plan *plan)
{
    solver work = begin(task, shares, plan);
    pds_keyed by_distance[2 * MOST_ROBOTS];
    for (uint32_t robot = 0; robot < task->robot_count; robot++)
        by_distance[robot] = (pds_keyed){UINT32_MAX - work.lineup.movers.all[robot].cost, robot};
    pds_sort(by_distance, task->robot_count);
    for (uint32_t place = 0; place < task->robot_count; place++)
        work.order[place] = by_distance[place].item;
    solve(&work);
    end(&work);
}

void plan_hill_climb(const trial *task, bool shares, fleet_plan *plan)
{
    solver work = begin(task, shares, plan);
    uint32_t best_sum = solve(&work), best[MOST_ROBOTS];
    memcpy(best, work.order, sizeof best);
    for (uint32_t swap = 0; swap < HILL_CLIMB_SWAPS; swap++) {
        uint32_t one = dice_below(&work.rolls, task->robot_count);
        uint32_t other = (one + 1 + dice_below(&work.rolls, task->robot_count - 1)) % task->robot_count;
        work.order[one] = best[other];
        work.order[other] = best[one];
        uint32_t sum = solve(&work);
        if (sum < best_sum) {
            best_sum = sum;
            memcpy(best, work.order, sizeof best);
        }
        memcpy(work.order, best, sizeof best);
    }
    solve(&work);
    end(&work);
}
