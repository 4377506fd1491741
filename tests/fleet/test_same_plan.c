/* The plan depends neither on the search, nor on its memory, nor on the host's threads. */
#include "disturbances.h"
#include "flood_search.h"
#include "ledger.h"
#include "random_floors.h"

#include <pthread.h>
#include <stdatomic.h>

enum {
    TICKS = 30,
    MOST_THREADS = 4
};

/* Plays the seed's scenario, with the options that `how` has about searching. */
static uint64_t plan_of(uint32_t seed, uint32_t side, pdstar_options how)
{
    seed_dice(seed);
    floor_model *floor = random_floor(seed, side);
    pdstar_options options = random_options(floor);
    options.flags ^= how.flags;
    options.search = how.search;
    options.search_budget = how.search_budget;
    options.search_memory = how.search_memory;
    options.parallel_for = how.parallel_for;
    options.parallel_context = how.parallel_context;
    ledger memory;
    options.allocator = open_ledger(&memory);
    scene *stage = scene_on(floor, options);
    add_random_robots(stage, 2000 / (side * side));
    for (int tick = 0; tick < TICKS; tick++) {
        scene_step(stage);
        EXPECT(!how.search_memory || scene_counters(stage).search_bytes <= how.search_memory);
        report_at_random(stage);
        if (chance(30))
            disturb_floor(floor);
        if (chance(30))
            disturb_fleet(stage, stage->robot_count + 1);
        renew_goals(stage);
    }
    uint64_t hash = stage->plan_hash;
    scene_destroy(stage);
    EXPECT_EQUAL(memory.bytes, 0);
    return hash;
}

static void compare_searches(uint32_t seed)
{
    uint64_t plan = plan_of(seed, 10, (pdstar_options){0});
    EXPECT_EQUAL(plan_of(seed, 10, (pdstar_options){.search = pdstar_search_astar()}), plan);
    EXPECT_EQUAL(plan_of(seed, 10, (pdstar_options){.search = &flood_search}), plan);
    EXPECT_EQUAL(plan_of(seed, 10, (pdstar_options){.flags = PDSTAR_NO_SHARING}), plan);
}

TEST(every_exact_search_gives_the_same_plan)
{
    for_each_seed(64, compare_searches);
}

static void compare_caps(uint32_t seed)
{
    uint32_t side = seed % FLOOR_KINDS < 2 ? 40 : 12;
    uint64_t cap = side == 40 ? 20000 + roll(40000) : 1000 + roll(30000);
    uint64_t plan = plan_of(seed, side, (pdstar_options){0});
    EXPECT_EQUAL(plan_of(seed, side, (pdstar_options){.search_memory = cap}), plan);
}

TEST(a_memory_cap_is_kept_and_leaves_the_plan_alone)
{
    for_each_seed(24, compare_caps);
}

static void backwards(void *context, pdstar_task task, void *task_context, uint32_t count)
{
    ++*(uint32_t *)context;
    while (count)
        task(task_context, --count);
}

typedef struct job {
    pdstar_task task;
    void *task_context;
    uint32_t count;
    atomic_uint next;
} job;

static void *work(void *argument)
{
    job *shared = argument;
    for (uint32_t index; (index = atomic_fetch_add(&shared->next, 1)) < shared->count;)
        shared->task(shared->task_context, index);
    return NULL;
}

static void on_threads(void *context, pdstar_task task, void *task_context, uint32_t count)
{
    job shared = {task, task_context, count, 0};
    pthread_t threads[MOST_THREADS];
    uint32_t helpers = *(const uint32_t *)context - 1;
    for (uint32_t i = 0; i < helpers; i++)
        EXPECT_EQUAL(pthread_create(&threads[i], NULL, work, &shared), 0);
    work(&shared);
    for (uint32_t i = 0; i < helpers; i++)
        EXPECT_EQUAL(pthread_join(threads[i], NULL), 0);
}

static uint32_t parallel_calls;

static void compare_threads(uint32_t seed)
{
    pdstar_options how = {.search_budget = seed % 3 ? 50 + roll(400) : 0,
                          .search_memory = seed % 5 ? 0 : 40000};
    uint64_t plan = plan_of(seed, 14, how);
    how.parallel_for = backwards;
    how.parallel_context = &parallel_calls;
    EXPECT_EQUAL(plan_of(seed, 14, how), plan);
    uint32_t thread_count = 2 + seed % (MOST_THREADS - 1);
    how.parallel_for = on_threads;
    how.parallel_context = &thread_count;
    EXPECT_EQUAL(plan_of(seed, 14, how), plan);
}

TEST(threads_leave_the_plan_alone)
{
    for_each_seed(24, compare_threads);
    EXPECT(parallel_calls);
}

typedef struct commuter {
    pdstar_world *world;
    pdstar_robot_info last;
} commuter;

static void *commute(void *argument)
{
    commuter *own = argument;
    pdstar_planner *planner = NULL;
    pdstar_goal goal = {.node = 99};
    pdstar_planner_create(own->world, NULL, &planner, NULL);
    pdstar_planner_add_robots(planner, &(pdstar_robot_spec){0}, 1, sizeof(pdstar_robot_spec), &goal.robot,
                              NULL);
    pdstar_planner_set_goals(planner, &goal, 1, sizeof goal, NULL);
    for (int tick = 0; tick < 18; tick++)
        pdstar_planner_step(planner, NULL);
    pdstar_planner_get_robot(planner, goal.robot, &own->last, sizeof own->last, NULL);
    pdstar_planner_destroy(planner);
    return NULL;
}

TEST(planners_on_one_world_may_run_at_once)
{
    floor_model *floor = floor_of_grid((pdstar_grid){.width = 10, .height = 10});
    pthread_t threads[MOST_THREADS];
    commuter commuters[MOST_THREADS];
    for (uint32_t i = 0; i < MOST_THREADS; i++) {
        commuters[i] = (commuter){.world = floor->world};
        EXPECT_EQUAL(pthread_create(&threads[i], NULL, commute, &commuters[i]), 0);
    }
    for (uint32_t i = 0; i < MOST_THREADS; i++) {
        EXPECT_EQUAL(pthread_join(threads[i], NULL), 0);
        EXPECT_EQUAL(commuters[i].last.state, PDSTAR_ROBOT_ARRIVED);
    }
    floor_destroy(floor);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_exact_search_gives_the_same_plan),
        cmocka_unit_test(a_memory_cap_is_kept_and_leaves_the_plan_alone),
        cmocka_unit_test(threads_leave_the_plan_alone),
        cmocka_unit_test(planners_on_one_world_may_run_at_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
