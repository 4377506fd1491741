/* Random floors of every kind, from sparse to completely full, under any options. The scene is the judge. */
#include "random_floors.h"

static void run_floor(uint32_t seed, uint32_t percent, bool changes)
{
    floor_model *floor = random_floor(seed, 7);
    scene *stage = scene_on(floor, random_options(floor));
    if (chance(20))
        scene_define_class(stage, 1, 2 + roll(2));
    add_random_robots(stage, percent);
    for (int tick = 0; tick < 20; tick++) {
        for (uint32_t i = changes ? roll(3) : 0; i > 0; i--) {
            pdstar_change change = random_change(floor);
            floor_apply(floor, &change, 1);
        }
        scene_step(stage);
        scene_finish_moves(stage);
        if (tick % 4 == 0)
            renew_goals(stage);
    }
    EXPECT_EQUAL(scene_counters(stage).ticks, 20);
    scene_destroy(stage);
}

static void run_still_floor(uint32_t seed)
{
    run_floor(seed, 5 + roll(90), false);
}

static void run_changing_floor(uint32_t seed)
{
    run_floor(seed, 5 + roll(90), true);
}

static void run_full_floor(uint32_t seed)
{
    run_floor(seed, 100, chance(20));
}

static void run_empty_floor(uint32_t seed)
{
    run_floor(seed, 0, true);
}

TEST(a_planner_without_robots_steps)
{
    for_each_seed(50, run_empty_floor);
}

TEST(robots_never_collide)
{
    for_each_seed(1200, run_still_floor);
}

TEST(robots_never_collide_while_the_floor_changes)
{
    for_each_seed(1200, run_changing_floor);
}

TEST(robots_never_collide_on_a_full_floor)
{
    for_each_seed(600, run_full_floor);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_planner_without_robots_steps),
        cmocka_unit_test(robots_never_collide),
        cmocka_unit_test(robots_never_collide_while_the_floor_changes),
        cmocka_unit_test(robots_never_collide_on_a_full_floor),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
