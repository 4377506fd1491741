/* Neither the search nor a step that ran out of memory changes the plan. */
#include "ledger.h"
#include "random_plants.h"

static uint64_t plan_with(uint32_t seed, const pdstar_search *search)
{
    seed_dice(seed);
    shift run = roll_shift(seed % 2);
    run.manager->options.search = search;
    start_shift(&run);
    run_disturbed(&run, ticks_for(run.manager, 90));
    uint64_t hash = run.manager->plan_hash;
    close_plant(run.manager);
    return hash;
}

static void compare_searches(uint32_t seed)
{
    uint64_t wanted = plan_with(seed, pdstar_search_dstar_lite());
    EXPECT_EQUAL(plan_with(seed, pdstar_search_astar()), wanted);
}

TEST(both_searches_give_the_same_plan)
{
    for_each_seed(30, compare_searches);
}

/* ---- Memory ---- */

typedef struct trial {
    ledger memory;
    uint64_t requests; /* that steps have made */
    uint64_t failing;  /* of those, from 1; 0 for none */
} trial;

static void step_through_failure(host *self)
{
    trial *own = self->context;
    uint64_t before = own->memory.requests;
    own->memory.failing_request = own->failing > own->requests ? before + own->failing - own->requests : 0;
    pdstar_status status = pdstar_planner_step(self->planner, NULL);
    bool was_refused = own->memory.failing_request && own->memory.requests >= own->memory.failing_request;
    own->requests += own->memory.requests - before;
    own->memory.failing_request = 0;
    EXPECT_THAT(status == (was_refused ? PDSTAR_OUT_OF_MEMORY : PDSTAR_OK), "allocation %llu: status %d",
                (unsigned long long)own->failing, status);
    if (was_refused)
        EXPECT_OK(pdstar_planner_step(self->planner, NULL));
}

static uint64_t plan_in_trial(uint32_t seed, trial *own)
{
    seed_dice(seed);
    shift run = roll_shift(seed % 2);
    host *self = run.manager;
    run.most_vehicles = run.most_vehicles < 4 ? run.most_vehicles : 4;
    self->plan.piece_length = self->plan.piece_length < 1500 ? 1500 : self->plan.piece_length;
    self->options.tick_milliseconds = 1000;
    self->options.allocator = open_ledger(&own->memory);
    self->step = step_through_failure;
    self->context = own;
    start_shift(&run);
    run_disturbed(&run, 30);
    uint64_t hash = self->plan_hash;
    close_plant(self);
    EXPECT_EQUAL(own->memory.bytes, 0);
    return hash;
}

static void fail_each_allocation(uint32_t seed)
{
    trial whole = {0};
    uint64_t wanted = plan_in_trial(seed, &whole);
    EXPECT(whole.requests);
    for (uint64_t failing = 1; failing <= whole.requests; failing++)
        EXPECT_THAT(plan_in_trial(seed, &(trial){.failing = failing}) == wanted,
                    "failing allocation %llu changes the plan", (unsigned long long)failing);
}

TEST(a_step_without_memory_leaves_the_plan_the_same)
{
    for_each_seed(6, fail_each_allocation);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_searches_give_the_same_plan),
        cmocka_unit_test(a_step_without_memory_leaves_the_plan_the_same),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
