/* Random floors of every kind, from sparse to completely full, under any options. The scene is the judge. */
#include "disturbances.h"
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
    for_each_seed(1000, run_still_floor);
}

TEST(robots_never_collide_while_the_floor_changes)
{
    for_each_seed(1000, run_changing_floor);
}

TEST(robots_never_collide_on_a_full_floor)
{
    for_each_seed(400, run_full_floor);
}

/* Long enough for jams to be found, searched and played out while the host meddles. */
static void weather_storm(floor_model *floor, uint32_t percent, int ticks)
{
    scene *stage = scene_on(floor, random_options(floor));
    add_random_robots(stage, percent);
    for (int tick = 0; tick < ticks; tick++) {
        scene_step(stage);
        report_at_random(stage);
        if (chance(30))
            disturb_fleet(stage, stage->robot_count + 2);
        if (chance(10))
            disturb_floor(floor);
        if (tick % 8 == 0)
            renew_goals(stage);
    }
    scene_destroy(stage);
}

static void run_crowded_storm(uint32_t seed)
{
    floor_model *floor = random_floor(seed, seed % 9 ? 8 : 20);
    weather_storm(floor, 30 + roll(60), 120);
}

TEST(robots_never_collide_in_a_crowd_that_is_meddled_with)
{
    for_each_seed(80, run_crowded_storm);
}

static void run_vast_floor(uint32_t seed)
{
    floor_model *floor = random_floor(seed, 7);
    floor_pad(floor, 500000);
    weather_storm(floor, 10 + roll(70), 60);
}

TEST(robots_never_collide_in_a_corner_of_a_vast_floor)
{
    for_each_seed(80, run_vast_floor);
}

/* Every node has all the edges that it may, and one move has all the exclusions. */
static void run_densest_roadmap(uint32_t seed)
{
    enum {
        NODES = PDSTAR_MAX_DEGREE + 1,
        EDGES = NODES * PDSTAR_MAX_DEGREE,
        EACH = PDSTAR_MAX_EXCLUSIONS_EACH
    };
    pdstar_edge *edges = zeroed(EDGES, sizeof *edges);
    for (uint32_t i = 0; i < EDGES; i++) {
        pdstar_node from = i / PDSTAR_MAX_DEGREE;
        edges[i] = (pdstar_edge){from, (from + 1 + i % PDSTAR_MAX_DEGREE) % NODES, 1 + roll(3), 1};
    }
    pdstar_exclusion exclusions[3 * EACH];
    for (uint32_t i = 0; i < COUNT(exclusions); i++)
        exclusions[i] = i < 2 * EACH ? (pdstar_exclusion){PDSTAR_EXCLUDE_NODES, i % 2, 2 + i % 8}
                                     : (pdstar_exclusion){PDSTAR_EXCLUDE_EDGES, 0, i};
    weather_storm(floor_of_roadmap((pdstar_roadmap){.node_count = NODES,
                                                    .edges = edges,
                                                    .edge_count = EDGES,
                                                    .exclusions = exclusions,
                                                    .exclusion_count = seed % 3 ? COUNT(exclusions) : 0}),
                  10 + roll(80), 20);
    free(edges);
}

TEST(robots_never_collide_on_the_densest_roadmap)
{
    for_each_seed(12, run_densest_roadmap);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_planner_without_robots_steps),
        cmocka_unit_test(robots_never_collide),
        cmocka_unit_test(robots_never_collide_while_the_floor_changes),
        cmocka_unit_test(robots_never_collide_on_a_full_floor),
        cmocka_unit_test(robots_never_collide_in_a_crowd_that_is_meddled_with),
        cmocka_unit_test(robots_never_collide_in_a_corner_of_a_vast_floor),
        cmocka_unit_test(robots_never_collide_on_the_densest_roadmap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
