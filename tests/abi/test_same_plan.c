/* The plan depends on the calls alone: not on the search, and not on the threads. */
#include "expect.h"
#include "flood_search.h"
#include "scenario.h"

static void every_exact_search_gives_the_same_plan(void **state)
{
    (void)state;
    for (const scenario *setting = scenarios; setting < scenarios + scenario_count; setting++) {
        /* Under a budget, a search that works less has its answers sooner. */
        if (setting->options.search_budget)
            continue;
        uint64_t expected = plan_hash(setting, pdstar_search_dstar_lite(), 0);
        if (plan_hash(setting, pdstar_search_astar(), 0) != expected)
            fail_msg("%s: A* gives another plan than D* Lite", setting->name);
        if (plan_hash(setting, &flood_search, 0) != expected)
            fail_msg("%s: the example's search gives another plan than D* Lite", setting->name);
    }
}

static void any_number_of_workers_gives_the_same_plan(void **state)
{
    (void)state;
    for (const scenario *setting = scenarios; setting < scenarios + scenario_count; setting++) {
        uint64_t expected = plan_hash(setting, NULL, 0);
        for (uint32_t workers = 1; workers <= 4; workers *= 2)
            if (plan_hash(setting, NULL, workers) != expected)
                fail_msg("%s: %u workers give another plan than none", setting->name, workers);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_exact_search_gives_the_same_plan),
        cmocka_unit_test(any_number_of_workers_gives_the_same_plan),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
