/* The ways from many origins to many nodes. */
#include <stdlib.h>
#include <string.h>

#include "disturbances.h"
#include "random_floors.h"

enum {
    ORIGINS = 5,
    NODES = 4
};

static pdstar_cost least_cost(const scene *stage, pdstar_origin origin, pdstar_node goal)
{
    traveller who = {.turns = stage->options.flags & PDSTAR_TURNS, .robot_class = origin.robot_class};
    pdstar_cost *costs = floor_costs_to(stage->floor, &who, goal, PDSTAR_HEADING_ANY),
                least = PDSTAR_UNREACHABLE;
    for (uint32_t heading = 0, count = who.turns ? 4 : 1; heading < count; heading++)
        least = costs[origin.node * count + heading] < least ? costs[origin.node * count + heading] : least;
    free(costs);
    return least;
}

static void compare_with_dijkstra(uint32_t seed)
{
    floor_model *floor = random_floor(seed, 9);
    scene *stage =
        scene_on(floor, (pdstar_options){.flags = floor->connectivity == 4 && chance(50) ? PDSTAR_TURNS : 0,
                                         .search = chance(30) ? pdstar_search_astar() : NULL});
    for (int round = 0; round < 4; round++) {
        pdstar_origin origins[ORIGINS] = {0};
        pdstar_node nodes[NODES];
        pdstar_estimate table[ORIGINS * NODES], slowly[ORIGINS * NODES];
        for (uint32_t i = 0; i < ORIGINS; i++) {
            origins[i].node = random_node(floor);
            origins[i].robot_class = roll(RANDOM_CLASSES);
            nodes[i % NODES] = random_node(floor);
        }
        for (uint32_t calls = 0, pending = 1; pending; calls++) {
            EXPECT(calls < 1000);
            EXPECT_OK(pdstar_planner_estimate(stage->planner, origins, ORIGINS, sizeof *origins, nodes, NODES,
                                              20, slowly, NULL));
            pending = 0;
            for (uint32_t i = 0; i < COUNT(slowly); i++)
                pending += slowly[i].cost == PDSTAR_COST_PENDING;
        }
        EXPECT_OK(pdstar_planner_estimate(stage->planner, origins, ORIGINS, sizeof *origins, nodes, NODES, 0,
                                          table, NULL));
        EXPECT(!memcmp(table, slowly, sizeof table));
        for (uint32_t i = 0; i < COUNT(table); i++)
            EXPECT_EQUAL(table[i].cost, least_cost(stage, origins[i / NODES], nodes[i % NODES]));
        disturb_floor(floor);
    }
    scene_destroy(stage);
}

TEST(costs_are_the_least_with_a_budget_and_without)
{
    for_each_seed(80, compare_with_dijkstra);
}

TEST(a_robot_starts_with_its_decided_steps_at_its_own_pace)
{
    scene *stage = scene_of_text("a........A\n", (pdstar_options){.commit_steps = 2});
    scene_define_class(stage, 1, 3);
    for (int i = 0; i < 3; i++)
        scene_step(stage);
    pdstar_origin origins[] = {{.robot = stage->robots[0].id}, {.node = 1, .robot_class = 1}};
    pdstar_estimate table[4];
    EXPECT_OK(pdstar_planner_estimate(stage->planner, origins, 2, sizeof *origins, (pdstar_node[]){9, 0}, 2,
                                      0, table, NULL));
    EXPECT(table[0].cost == 8 && table[0].ticks == 8 && table[1].cost == 2 + 3);
    EXPECT(table[2].cost == 8 && table[2].ticks == 24 && table[3].ticks == 3);
    scene_destroy(stage);
}

TEST(a_budget_bounds_the_work_and_a_bad_call_writes_nothing)
{
    scene *stage = scene_on(floor_of_grid((pdstar_grid){.width = 200, .height = 200}), (pdstar_options){0});
    pdstar_origin origins[] = {{.node = 0}, {.node = 1}};
    pdstar_estimate table[2];
    pdstar_node far = 200 * 200 - 1, beyond = far + 1;
    EXPECT_OK(
        pdstar_planner_estimate(stage->planner, origins, 2, sizeof *origins, &far, 1, 100, table, NULL));
    EXPECT(table[0].ticks == PDSTAR_COST_PENDING && scene_counters(stage).expansions < 2000);
    EXPECT_EQUAL(
        pdstar_planner_estimate(stage->planner, origins, 2, sizeof *origins, &beyond, 1, 0, table, NULL),
        PDSTAR_INVALID_ARGUMENT);
    EXPECT_EQUAL(pdstar_planner_estimate(stage->planner, origins, 2, sizeof *origins, &far, 1, 0, NULL, NULL),
                 PDSTAR_INVALID_ARGUMENT);
    origins[1].robot = 99;
    EXPECT_EQUAL(
        pdstar_planner_estimate(stage->planner, origins, 2, sizeof *origins, &far, 1, 0, table, NULL),
        PDSTAR_UNKNOWN_ROBOT);
    EXPECT_EQUAL(table[0].ticks, PDSTAR_COST_PENDING);
    scene_destroy(stage);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(costs_are_the_least_with_a_budget_and_without),
        cmocka_unit_test(a_robot_starts_with_its_decided_steps_at_its_own_pace),
        cmocka_unit_test(a_budget_bounds_the_work_and_a_bad_call_writes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
