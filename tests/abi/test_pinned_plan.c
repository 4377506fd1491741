/* Every platform and compiler gives the plans whose hash is in plan.hash.
 * Usage: test_pinned_plan HASH to compare, or no argument to print the hash. */
#include "expect.h"
#include "scenario.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* The log has each scenario's own hash, to show which of them differs between two machines. */
static uint64_t hash_of_all_plans(void)
{
    uint64_t all = 0;
    for (uint32_t i = 0; i < scenario_count; i++) {
        uint64_t hash = plan_hash(&scenarios[i], NULL, i % 4);
        fprintf(stderr, "%016" PRIx64 " %s\n", hash, scenarios[i].name);
        all = all * 31 + hash;
    }
    return all;
}

static void the_plans_are_the_pinned_ones(void **state)
{
    if (hash_of_all_plans() != strtoull(*state, NULL, 16))
        fail_msg("%s", "the plans have changed; if that is meant, run tests/abi/update.sh plan");
}

int main(int argc, char **argv)
{
    if (argc == 1)
        return printf("%016" PRIx64 "\n", hash_of_all_plans()) < 0;
    const struct CMUnitTest tests[] = {cmocka_unit_test_prestate(the_plans_are_the_pinned_ones, argv[1])};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
