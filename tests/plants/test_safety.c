/* Whatever happens on whatever plant, the referee finds nothing. */
#include "random_plants.h"

static void run_shift(bool is_roomy)
{
    shift run = roll_shift(is_roomy);
    start_shift(&run);
    run_disturbed(&run, ticks_for(run.manager, 150));
    close_plant(run.manager);
}

static void run_cramped(uint32_t seed)
{
    (void)seed;
    run_shift(false);
}

static void run_roomy(uint32_t seed)
{
    (void)seed;
    run_shift(true);
}

TEST(cramped_plants_are_safe)
{
    for_each_seed(40, run_cramped);
}

TEST(roomy_plants_are_safe)
{
    for_each_seed(20, run_roomy);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cramped_plants_are_safe),
        cmocka_unit_test(roomy_plants_are_safe),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
