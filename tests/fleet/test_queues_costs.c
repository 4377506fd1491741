/* What queues must not cost: allocations, work that grows with the floor, or a plan that depends on chance.
 */
#include "ledger.h"
#include "queue_rig.h"

static const char *const busy_sites[] = {"dead ends side by side", "through aisle", "long passage",
                                         "one-way lanes that merge"};

static uint64_t plan_on(const site *place, pdstar_options options)
{
    shift work = start_shift(place, manners, options);
    run_shift(&work, 150);
    uint64_t hash = work.stage->plan_hash;
    end_shift(&work);
    return hash;
}

TEST(the_plan_is_the_same_with_any_search_and_any_memory)
{
    for (uint32_t i = 0; i < COUNT(busy_sites); i++) {
        const site *place = site_named(busy_sites[i]);
        uint64_t plan = plan_on(place, (pdstar_options){0});
        EXPECT_EQUAL(plan_on(place, (pdstar_options){.search = pdstar_search_astar()}), plan);
        EXPECT_EQUAL(plan_on(place, (pdstar_options){.search_memory = 20000}), plan);
        EXPECT_EQUAL(plan_on(place, (pdstar_options){.flags = PDSTAR_NO_SHARING}), plan);
    }
}

/* A failed tick keeps most of what it has allocated, so failing each try's second allocation meets nearly
 * all. */
TEST(a_failed_tick_changes_nothing)
{
    for (uint32_t i = 0; i < COUNT(busy_sites); i++) {
        ledger book;
        const site *place = site_named(busy_sites[i]);
        shift work = start_shift(place, manners, (pdstar_options){.allocator = open_ledger(&book)});
        uint32_t failures = 0;
        for (uint32_t attempt = 0; work.stage->ticks < 150;) {
            book.failing_request = book.requests + 1 + (attempt != 0) + attempt / 100;
            attempt++;
            pdstar_status status = scene_try_step(work.stage, NULL);
            book.failing_request = 0;
            EXPECT(status == PDSTAR_OK || status == PDSTAR_OUT_OF_MEMORY);
            failures += status != PDSTAR_OK;
            if (status == PDSTAR_OK) {
                tend_shift(&work);
                attempt = 0;
            }
        }
        EXPECT(failures > 10);
        EXPECT_EQUAL(work.stage->plan_hash, plan_on(place, (pdstar_options){0}));
        end_shift(&work);
        EXPECT_EQUAL(book.bytes, 0);
    }
}

/* Without a cap, the first search for each new spot would add to those that are kept. */
TEST(a_steady_queue_allocates_nothing)
{
    ledger book;
    shift work = start_shift(site_named("dead end"), manners,
                             (pdstar_options){.search_memory = 100000, .allocator = open_ledger(&book)});
    run_shift(&work, 3000);
    uint64_t requests = book.requests;
    run_shift(&work, 1000);
    EXPECT_EQUAL(book.requests, requests);
    end_shift(&work);
}

/* The most bytes that a planner holds while ten robots queue in the middle of an open floor. */
static uint64_t bytes_for_a_queue(uint32_t side)
{
    ledger book;
    pdstar_world *world;
    pdstar_planner *planner;
    pdstar_counters counters = {.size = sizeof counters};
    pdstar_options options = {.size = sizeof options, .allocator = open_ledger(&book)};
    EXPECT_OK(pdstar_world_create_grid(
        &(pdstar_grid){.size = sizeof(pdstar_grid), .width = side, .height = side}, &world, NULL));
    EXPECT_OK(pdstar_planner_create(world, &options, &planner, NULL));
    pdstar_goal goal = {.node = side / 2 * (side + 1), .arrival = PDSTAR_ARRIVE_DWELL, .dwell_ticks = 5};
    for (uint32_t i = 0; i < 10; i++) {
        pdstar_robot_spec spec = {.node = goal.node + 8 * side + i};
        EXPECT_OK(pdstar_planner_add_robots(planner, &spec, 1, sizeof spec, &goal.robot, NULL));
        EXPECT_OK(pdstar_planner_set_goals(planner, &goal, 1, sizeof goal, NULL));
    }
    for (uint32_t tick = 0; tick < 100; tick++)
        EXPECT_OK(pdstar_planner_step(planner, NULL));
    EXPECT_OK(pdstar_planner_get_counters(planner, &counters, NULL));
    EXPECT_EQUAL(counters.arrivals, 10);
    EXPECT(counters.expansions < 100000);
    pdstar_planner_destroy(planner);
    pdstar_world_destroy(world);
    return book.peak_bytes;
}

TEST(a_queue_on_a_huge_floor_costs_no_more_than_on_a_large_one)
{
    EXPECT(bytes_for_a_queue(4096) <= 2 * bytes_for_a_queue(1024));
}

TEST(robots_that_wait_start_no_searches)
{
    const site hall = {"hall", site_named("open floor")->rows, 20, 1000};
    shift work = start_shift(&hall, manners, (pdstar_options){0});
    run_shift(&work, 100);
    pdstar_counters before = scene_counters(work.stage);
    run_shift(&work, 200);
    EXPECT_EQUAL(scene_counters(work.stage).expansions, before.expansions);
    EXPECT_EQUAL(scene_counters(work.stage).moves, before.moves);
    end_shift(&work);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_plan_is_the_same_with_any_search_and_any_memory),
        cmocka_unit_test(a_failed_tick_changes_nothing),
        cmocka_unit_test(a_steady_queue_allocates_nothing),
        cmocka_unit_test(a_queue_on_a_huge_floor_costs_no_more_than_on_a_large_one),
        cmocka_unit_test(robots_that_wait_start_no_searches),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
