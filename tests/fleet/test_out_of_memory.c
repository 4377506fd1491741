/* Each allocation of a scenario fails in turn. The call must say so, change nothing and leak nothing, and the
 * planner must then go on to the same plan. */
#include "disturbances.h"
#include "judge.h"
#include "ledger.h"
#include "random_floors.h"

enum {
    TICKS = 24,
    MOST_ROBOTS = 16,
    MOST_CALLS = 16 * TICKS
};

typedef struct trial {
    ledger memory;
    floor_model *floor;
    pdstar_planner *planner;
    pdstar_robot_info robots[MOST_ROBOTS];
    uint32_t robot_count;
    uint64_t plan_hash;
    uint32_t calls;
    uint64_t *views; /* what could be read before each call of the run without a failure */
    pdstar_error error;
} trial;

static uint64_t hash_bytes(uint64_t hash, const void *records, size_t bytes)
{
    for (size_t i = 0; i < bytes; i += sizeof(uint32_t)) {
        uint32_t word;
        memcpy(&word, (const char *)records + i, sizeof word);
        hash = hash_in(hash, word);
    }
    return hash;
}

static void read_robots(trial *run)
{
    EXPECT_OK(pdstar_planner_get_robots(run->planner, run->robots, MOST_ROBOTS, sizeof *run->robots,
                                        &run->robot_count, NULL));
}

/* All that can be read, but for the work that searches have done, which a failure may waste or keep. */
static uint64_t view_of(trial *run)
{
    if (!run->planner)
        return 0;
    pdstar_counters counters = {.size = sizeof counters};
    EXPECT_OK(pdstar_planner_get_counters(run->planner, &counters, NULL));
    counters.expansions = counters.searches_started = counters.search_bytes = 0;
    pdstar_move moves[MOST_STEPS];
    uint32_t count;
    EXPECT_OK(pdstar_planner_get_moves(run->planner, moves, COUNT(moves), sizeof *moves, &count, NULL));
    uint64_t hash = hash_bytes(hash_bytes(0, &counters, sizeof counters), moves, count * sizeof *moves);
    read_robots(run);
    for (uint32_t i = 0; i < run->robot_count; i++) {
        EXPECT_OK(pdstar_planner_get_steps(run->planner, run->robots[i].robot, moves, COUNT(moves),
                                           sizeof *moves, &count, NULL));
        hash =
            hash_bytes(hash_bytes(hash, &run->robots[i], sizeof *run->robots), moves, count * sizeof *moves);
    }
    return hash;
}

static void before_call(trial *run)
{
    EXPECT(++run->calls < MOST_CALLS);
    if (!run->views[0])
        run->views[run->calls] = view_of(run);
}

/* Returns whether the call has to be made again. */
static bool has_failed(trial *run, pdstar_status status)
{
    bool was_refused = run->memory.failing_request && run->memory.requests >= run->memory.failing_request;
    EXPECT_THAT(was_refused == (status == PDSTAR_OUT_OF_MEMORY), "allocation %llu: status %d",
                (unsigned long long)run->memory.failing_request, status);
    if (!was_refused) {
        run->plan_hash = hash_in(run->plan_hash, (uint64_t)status);
        return false;
    }
    EXPECT_EQUAL(run->error.status, PDSTAR_OUT_OF_MEMORY);
    EXPECT_THAT(view_of(run) == run->views[run->calls], "allocation %llu changed what can be read",
                (unsigned long long)run->memory.failing_request);
    run->memory.failing_request = 0;
    return true;
}

#define PERSIST(run, function, ...)                                                \
    for (before_call(run); has_failed(run, function(__VA_ARGS__, &(run)->error));) \
    continue

static void add_robots(trial *run, uint32_t count)
{
    pdstar_robot_spec specs[2] = {0};
    pdstar_robot ids[COUNT(specs)];
    for (uint32_t i = 0; i < count; i++) {
        specs[i].node = random_node(run->floor);
        specs[i].robot_class = roll(RANDOM_CLASSES);
    }
    if (run->robot_count + count <= MOST_ROBOTS)
        PERSIST(run, pdstar_planner_add_robots, run->planner, specs, count, sizeof *specs, ids);
    read_robots(run);
}

static void give_goals(trial *run, pdstar_robot robot)
{
    pdstar_goal goals[4];
    uint32_t count = chance(60) ? 1 : 1 + roll(COUNT(goals));
    for (uint32_t i = 0; i < count; i++) {
        goals[i] = random_goal(run->floor);
        goals[i].set = chance(20);
        goals[i].robot = i && chance(30) ? run->robots[0].robot : robot;
    }
    if (chance(50))
        PERSIST(run, pdstar_planner_set_goals, run->planner, goals, count, sizeof *goals);
    else
        PERSIST(run, pdstar_planner_append_goals, run->planner, goals, count, sizeof *goals);
}

static void ask_route(trial *run, pdstar_robot robot)
{
    pdstar_node nodes[8] = {0};
    uint32_t count = 0;
    PERSIST(run, pdstar_planner_get_route, run->planner, robot, nodes, COUNT(nodes), &count, NULL);
    run->plan_hash = hash_bytes(hash_in(run->plan_hash, count), nodes, sizeof nodes);
    pdstar_waypoint points[24] = {0};
    PERSIST(run, pdstar_planner_get_forecast, run->planner, robot, points, COUNT(points), sizeof *points,
            &count);
    run->plan_hash = hash_bytes(hash_in(run->plan_hash, count), points, sizeof points);
}

static void dispatch(trial *run, pdstar_robot robot)
{
    pdstar_node stops[2] = {random_node(run->floor)};
    stops[1] = random_node(run->floor);
    pdstar_job job = {.robot = robot, .stops = stops, .stop_count = 2};
    PERSIST(run, pdstar_planner_assign, run->planner, &robot, 1, &job, 1, sizeof job, 0);
    pdstar_estimate ways[2] = {0};
    PERSIST(run, pdstar_planner_estimate, run->planner, &(pdstar_origin){.robot = robot}, 1,
            sizeof(pdstar_origin), stops, 2, 0, ways);
    pdstar_wait waits[4] = {0};
    PERSIST(run, pdstar_planner_explain, run->planner, robot, waits, COUNT(waits), sizeof *waits,
            &(uint32_t){0});
    PERSIST(run, pdstar_planner_save, run->planner, NULL, 0, &(uint64_t){0});
    run->plan_hash = hash_bytes(hash_bytes(hash_in(run->plan_hash, job.robot + job.ticks), ways, sizeof ways),
                                waits, sizeof waits);
}

static void meddle(trial *run)
{
    pdstar_robot robot = run->robots[roll(run->robot_count)].robot;
    pdstar_report found = {.robot = robot, .kind = PDSTAR_REPORT_FOUND, .node = random_node(run->floor)};
    uint32_t choice = roll(10);
    if (choice == 0)
        PERSIST(run, pdstar_planner_report, run->planner, &found, 1, sizeof found);
    else if (choice == 1)
        PERSIST(run, pdstar_planner_recall_steps, run->planner, robot);
    else if (choice == 2)
        PERSIST(run, pdstar_planner_set_paused, run->planner, robot, found.node % 2);
    else if (choice == 3)
        PERSIST(run, pdstar_planner_remove_robots, run->planner, &robot, 1);
    else if (choice == 4)
        add_robots(run, 2);
    else if (choice == 5)
        ask_route(run, robot);
    else if (choice == 6)
        disturb_floor(run->floor);
    else if (choice == 7)
        dispatch(run, robot);
    else
        give_goals(run, robot);
}

static void tick(trial *run)
{
    PERSIST(run, pdstar_planner_step, run->planner);
    pdstar_move moves[MOST_ROBOTS];
    pdstar_report reports[MOST_ROBOTS];
    uint32_t count;
    EXPECT_OK(pdstar_planner_get_moves(run->planner, moves, COUNT(moves), sizeof *moves, &count, NULL));
    run->plan_hash = hash_bytes(run->plan_hash, moves, count * sizeof *moves);
    for (uint32_t i = 0; i < count; i++)
        reports[i] = (pdstar_report){.robot = moves[i].robot};
    if (chance(50))
        meddle(run);
    PERSIST(run, pdstar_planner_report, run->planner, reports, count, sizeof *reports);
    pdstar_event events[4 * MOST_ROBOTS];
    EXPECT_OK(pdstar_planner_take_events(run->planner, events, COUNT(events), sizeof *events, &count, NULL));
    run->plan_hash = hash_bytes(run->plan_hash, events, count * sizeof *events);
}

/* Returns the hash of the plan. views[0] is the number of allocations, once a run has filled `views`. */
static uint64_t play(uint32_t seed, uint64_t failing_request, uint64_t *views)
{
    seed_dice(seed);
    trial run = {.floor = random_floor(seed, seed % 5 ? 6 : 20), .views = views};
    if (seed % 11 == 1)
        floor_pad(run.floor, 20000);
    pdstar_options options = random_options(run.floor);
    options.allocator = open_ledger(&run.memory);
    options.search = seed % 3 ? NULL : pdstar_search_astar();
    options.search_memory = seed % 7 ? 0 : 4096;
    options.parking_set = seed % 2;
    EXPECT_OK(pdstar_world_define_set(run.floor->world, 1, (pdstar_node[]){0, 1, run.floor->node_count - 1},
                                      3, NULL));
    run.memory.failing_request = failing_request;
    PERSIST(&run, pdstar_planner_create, run.floor->world, &options, &run.planner);
    for (int i = 0; i < 10; i++)
        add_robots(&run, 1);
    for (uint32_t i = 0; i < run.robot_count; i++)
        give_goals(&run, run.robots[i].robot);
    for (int i = 0; i < TICKS; i++) {
        read_robots(&run);
        tick(&run);
    }
    uint64_t hash = hash_in(run.plan_hash, view_of(&run));
    EXPECT_EQUAL(vetoes_of(run.planner), 0);
    pdstar_planner_destroy(run.planner);
    floor_destroy(run.floor);
    EXPECT_EQUAL(run.memory.bytes, 0);
    EXPECT_EQUAL(run.memory.failing_request, 0);
    views[0] = views[0] ? views[0] : run.memory.requests;
    return hash;
}

static void fail_each_allocation(uint32_t seed)
{
    uint64_t views[MOST_CALLS] = {0}, plan = play(seed, 0, views);
    for (uint64_t request = 1; request <= views[0]; request++)
        EXPECT_THAT(play(seed, request, views) == plan, "allocation %llu changed the plan",
                    (unsigned long long)request);
}

TEST(a_failed_allocation_changes_nothing)
{
    for_each_seed(16, fail_each_allocation);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_failed_allocation_changes_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
