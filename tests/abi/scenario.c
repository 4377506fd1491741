#include "scenario.h"

#include "expect.h"

#include <pthread.h>
#include <stdbool.h>

enum {
    SIDE = 16,
    MOST_NODES = SIDE * SIDE * 2,
    ROBOTS = 32,
    TICKS = 48,
    MOST_WORKERS = 8
};

const scenario scenarios[] = {
    {.name = "defaults"},
    {.name = "low effort", .options = {.effort = PDSTAR_EFFORT_LOW}},
    {.name = "high effort", .options = {.effort = PDSTAR_EFFORT_HIGH, .effort_budget = 5000, .seed = 1}},
    {.name = "paper", .options = {.rules = PDSTAR_RULES_PAPER, .flags = PDSTAR_NO_SHARING}},
    {.name = "turns", .options = {.flags = PDSTAR_TURNS, .seed = 2}},
    {.name = "no following", .options = {.flags = PDSTAR_NO_FOLLOW, .order = PDSTAR_ORDER_RANDOM, .seed = 3}},
    {.name = "late robots", .options = {.flags = PDSTAR_REPORTS, .commit_steps = 3}},
    {.name = "search budget", .options = {.search_budget = 1500}},
    {.name = "search memory", .options = {.search_memory = 20000, .order = PDSTAR_ORDER_FARTHEST}},
    {.name = "stations", .arrival = PDSTAR_ARRIVE_DWELL},
    {.name = "slanted steps", .connectivity = 8},
    {.name = "two layers", .connectivity = 6},
};
const size_t scenario_count = LENGTH(scenarios);

typedef struct share {
    pdstar_task task;
    void *context;
    uint32_t count, worker, workers;
} share;

/* Backwards, so that even one worker differs from a plain loop. */
static void *run_share(void *argument)
{
    const share *work = argument;
    for (uint32_t i = work->worker; i < work->count; i += work->workers)
        work->task(work->context, work->count - 1 - i);
    return NULL;
}

static void run_on_threads(void *context, pdstar_task task, void *task_context, uint32_t count)
{
    uint32_t workers = *(const uint32_t *)context;
    pthread_t threads[MOST_WORKERS];
    share shares[MOST_WORKERS];
    for (uint32_t i = 0; i < workers; i++) {
        shares[i] = (share){task, task_context, count, i, workers};
        assert_int_equal(pthread_create(&threads[i], NULL, run_share, &shares[i]), 0);
    }
    for (uint32_t i = 0; i < workers; i++)
        assert_int_equal(pthread_join(threads[i], NULL), 0);
}

typedef struct run {
    const scenario *setting;
    pdstar_world *world;
    pdstar_planner *planner;
    pdstar_node open[MOST_NODES]; /* shuffled: the starts, then the doors that open and close */
    uint32_t open_count;
    uint64_t dice, hash;
} run;

static uint32_t roll(run *floor, uint32_t sides)
{
    floor->dice = floor->dice * UINT64_C(6364136223846793005) + 1;
    return (uint32_t)((floor->dice >> 32) * sides >> 32);
}

static void absorb(run *floor, const uint64_t *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        floor->hash = (floor->hash ^ values[i]) * UINT64_C(0x9e3779b97f4a7c15);
        floor->hash ^= floor->hash >> 29;
    }
}

static void make_world(run *floor)
{
    uint8_t blocked[MOST_NODES];
    pdstar_grid grid = {.size = sizeof grid, .width = SIDE, .height = SIDE, .blocked = blocked};
    grid.connectivity = floor->setting->connectivity;
    grid.depth = grid.connectivity == 6 ? 2 : 1;
    for (pdstar_node node = 0; node < SIDE * SIDE * grid.depth; node++) {
        blocked[node] = roll(floor, 5) == 0;
        if (blocked[node])
            continue;
        uint32_t place = roll(floor, floor->open_count + 1);
        floor->open[floor->open_count++] = floor->open[place];
        floor->open[place] = node;
    }
    ASSERT_OK(pdstar_world_create_grid(&grid, &floor->world, NULL));
}

static void add_robot(run *floor, pdstar_node start)
{
    pdstar_robot_spec spec = {.node = start};
    pdstar_goal goal = {.arrival = floor->setting->arrival};
    bool stations = goal.arrival == PDSTAR_ARRIVE_DWELL;
    goal.dwell_ticks = stations ? 2 : 0;
    ASSERT_OK(pdstar_planner_add_robots(floor->planner, &spec, 1, sizeof spec, &goal.robot, NULL));
    for (int i = 0; i < 6; i++) {
        goal.node = floor->open[roll(floor, stations ? 4 : floor->open_count)];
        ASSERT_OK(pdstar_planner_append_goals(floor->planner, &goal, 1, sizeof goal, NULL));
    }
}

static void absorb_moves(run *floor)
{
    pdstar_move moves[ROBOTS];
    pdstar_report reports[ROBOTS];
    uint32_t count;
    ASSERT_OK(pdstar_planner_get_moves(floor->planner, moves, ROBOTS, sizeof *moves, &count, NULL));
    assert_in_range(count, 0, ROBOTS);
    /* A whole tick is lost at once, which is safe whoever follows whom. */
    uint32_t outcome = roll(floor, 6) ? PDSTAR_REPORT_DONE : PDSTAR_REPORT_NOT_DONE;
    for (uint32_t i = 0; i < count; i++) {
        const pdstar_move *move = &moves[i];
        uint64_t values[] = {move->robot, move->after, move->from, move->to, move->heading, move->ticks};
        absorb(floor, values, LENGTH(values));
        reports[i] = (pdstar_report){.robot = move->robot, .kind = outcome};
    }
    if (floor->setting->options.flags & PDSTAR_REPORTS)
        ASSERT_OK(pdstar_planner_report(floor->planner, reports, count, sizeof *reports, NULL));
}

static void absorb_events(run *floor)
{
    for (;;) {
        pdstar_event event;
        uint32_t count;
        ASSERT_OK(pdstar_planner_take_events(floor->planner, &event, 1, sizeof event, &count, NULL));
        if (count == 0)
            return;
        uint64_t values[] = {event.robot, event.other, event.kind, event.node};
        absorb(floor, values, LENGTH(values));
    }
}

uint64_t plan_hash(const scenario *setting, const pdstar_search *search, uint32_t workers)
{
    assert_in_range(workers, 0, MOST_WORKERS);
    run floor = {.setting = setting, .dice = 1};
    pdstar_options options = setting->options;
    options.size = sizeof options;
    options.search = search;
    options.parallel_context = &workers;
    options.parallel_for = workers ? run_on_threads : NULL;
    make_world(&floor);
    ASSERT_OK(pdstar_planner_create(floor.world, &options, &floor.planner, NULL));
    for (uint32_t i = 0; i < ROBOTS; i++)
        add_robot(&floor, floor.open[i]);

    for (uint64_t tick = 0; tick < TICKS; tick++) {
        if (tick % 4 == 3) {
            pdstar_node door = floor.open[ROBOTS + roll(&floor, 6)];
            ASSERT_OK(pdstar_world_set_blocked(floor.world, door, roll(&floor, 2), NULL));
        }
        ASSERT_OK(pdstar_planner_step(floor.planner, NULL));
        absorb(&floor, &tick, 1);
        absorb_moves(&floor);
        absorb_events(&floor);
    }

    /* Equal hashes mean little if nothing happened. */
    pdstar_counters counters = {.size = sizeof counters};
    ASSERT_OK(pdstar_planner_get_counters(floor.planner, &counters, NULL));
    assert_true(counters.moves > (uint64_t)ROBOTS * 3 && counters.arrivals > 0);
    pdstar_planner_destroy(floor.planner);
    pdstar_world_destroy(floor.world);
    return floor.hash;
}
