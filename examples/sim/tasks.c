#include "tasks.h"

#include <inttypes.h>
#include <stdlib.h>

static pdstar_job job_for(const sim_input *input, uint64_t task)
{
    const uint32_t *first = &input->first_stops[task % input->task_count];
    return (pdstar_job){.stops = input->stops + first[0], .stop_count = first[1] - first[0]};
}

static void reveal_task(task_pool *pool, const sim_input *input)
{
    pool->jobs[pool->job_count] = job_for(input, pool->revealed);
    pool->numbers[pool->job_count++] = pool->revealed++;
}

static void add_goal(task_pool *pool, pdstar_goal goal)
{
    pool->goals = grow(pool->goals, &pool->goal_capacity, pool->goal_count + 1, sizeof goal);
    pool->goals[pool->goal_count++] = goal;
}

/* Lists the stops that a robot has left as its goals. */
static void send(task_pool *pool, const sim_fleet *fleet, uint32_t robot)
{
    const struct worker *worker = &pool->workers[robot];
    uint32_t dwell = (uint32_t)pool->options->dwell;
    pdstar_goal goal = {.robot = fleet->ids[robot],
                        .node = PDSTAR_NO_NODE,
                        .arrival = dwell ? PDSTAR_ARRIVE_DWELL : PDSTAR_ARRIVE_STAY,
                        .dwell_ticks = dwell};
    if (worker->task == NO_TASK) {
        add_goal(pool, goal);
        return;
    }
    pdstar_job job = job_for(fleet->input, worker->task);
    for (uint32_t stop = worker->stops_done; stop < job.stop_count; stop++) {
        goal.node = job.stops[stop];
        add_goal(pool, goal);
    }
}

static void assign(task_pool *pool, sim_fleet *fleet)
{
    uint32_t count = 0,
             patience = pool->options->patience ? (uint32_t)pool->options->patience : PDSTAR_NO_AGEING;
    for (uint32_t robot = 0; robot < fleet->count; robot++) {
        pool->proposed[robot] = pool->workers[robot].stops_done ? pool->workers[robot].task : NO_TASK;
        if (!pool->workers[robot].stops_done)
            pool->seekers[count++] = fleet->ids[robot];
    }
    pdstar_error error;
    double start = seconds_now();
    require_ok(pdstar_planner_assign(fleet->planner, pool->seekers, count, pool->jobs, pool->job_count,
                                     sizeof *pool->jobs, patience, &error),
               &error);
    fleet->planner_seconds += seconds_now() - start;
    for (uint32_t i = 0; i < pool->job_count; i++)
        if (pool->jobs[i].robot)
            pool->proposed[robot_number(pool->jobs[i].robot)] = pool->numbers[i];
}

static void hand_out(task_pool *pool, sim_fleet *fleet, pdstar_node *stops)
{
    assign(pool, fleet);
    pool->goal_count = 0;
    for (uint32_t robot = 0; robot < fleet->count; robot++) {
        struct worker *worker = &pool->workers[robot];
        bool has_news = worker->task != pool->proposed[robot] || worker->since == fleet->tick;
        worker->task = pool->proposed[robot];
        if (has_news)
            send(pool, fleet, robot);
        stops[robot] = worker->task == NO_TASK
                           ? fleet->view->nodes[robot]
                           : job_for(fleet->input, worker->task).stops[worker->stops_done];
    }
    fleet_set_goals(fleet, pool->goals, (uint32_t)pool->goal_count);
}

task_pool *tasks_create(const sim_options *options, sim_fleet *fleet, pdstar_node *stops)
{
    size_t known = (size_t)fleet->input->known_tasks;
    task_pool *pool = allocate(1, sizeof *pool);
    *pool = (task_pool){.options = options,
                        .errands = options->errands_path ? open_output(options->errands_path) : NULL,
                        .jobs = allocate(known, sizeof *pool->jobs),
                        .numbers = allocate(known, sizeof *pool->numbers),
                        .workers = allocate(fleet->count, sizeof *pool->workers),
                        .proposed = allocate(fleet->count, sizeof *pool->proposed),
                        .seekers = allocate(fleet->count, sizeof *pool->seekers)};
    if (pool->errands)
        fputs("tick,robot,task\n", pool->errands);
    while (pool->revealed < known)
        reveal_task(pool, fleet->input);
    hand_out(pool, fleet, stops);
    return pool;
}

static void finish_stop(task_pool *pool, const sim_fleet *fleet, uint32_t robot, task_score *score)
{
    struct worker *worker = &pool->workers[robot];
    if (pool->errands)
        fprintf(pool->errands, "%" PRIu64 ",%u,%" PRIu64 "\n", fleet->tick, robot, worker->task);
    score->stops++;
    if (fleet->tick - worker->since > score->longest_trip)
        score->longest_trip = fleet->tick - worker->since;
    worker->since = fleet->tick;
    if (++worker->stops_done == job_for(fleet->input, worker->task).stop_count) {
        score->tasks++;
        *worker = (struct worker){.task = NO_TASK, .since = fleet->tick};
    }
}

/* Takes the tasks whose robots have just done a stop out of the pool. The others grow older. */
static void drop_begun_tasks(task_pool *pool, const sim_fleet *fleet)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < pool->job_count; i++) {
        pdstar_job job = pool->jobs[i];
        job.age++;
        pool->longest_wait = job.age > pool->longest_wait ? job.age : pool->longest_wait;
        if (!job.robot || pool->workers[robot_number(job.robot)].since != fleet->tick) {
            pool->jobs[count] = job;
            pool->numbers[count++] = pool->numbers[i];
        }
    }
    pool->job_count = count;
}

task_score tasks_update(task_pool *pool, sim_fleet *fleet, pdstar_node *stops)
{
    task_score score = {0};
    for (uint32_t robot = 0; robot < fleet->count; robot++)
        if (pool->workers[robot].task != NO_TASK && fleet->view->nodes[robot] == stops[robot])
            finish_stop(pool, fleet, robot, &score);
    drop_begun_tasks(pool, fleet);
    for (uint32_t i = 0; i < score.tasks; i++)
        reveal_task(pool, fleet->input);
    hand_out(pool, fleet, stops);
    return score;
}

void tasks_destroy(task_pool *pool)
{
    if (!pool)
        return;
    if (pool->errands)
        close_output(pool->errands, pool->options->errands_path);
    free(pool->jobs);
    free(pool->numbers);
    free(pool->workers);
    free(pool->proposed);
    free(pool->seekers);
    free(pool->goals);
    free(pool);
}
