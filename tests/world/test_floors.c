/* What a world says about itself, against the model. */
#include "disturbances.h"
#include "random_floors.h"

static void check_node(const floor_model *floor, pdstar_node node, uint32_t robot_class)
{
    pdstar_node_info info = {.size = sizeof info};
    EXPECT_OK(pdstar_world_get_node(floor->world, node, &info, NULL));
    EXPECT(info.blocked == floor->nodes[node].blocked && info.barred_classes == floor->nodes[node].barred);
    EXPECT_EQUAL(pdstar_world_node_at(floor->world, info.point.x, info.point.y, info.point.z),
                 floor->width ? node : PDSTAR_NO_NODE);

    pdstar_edge edges[PDSTAR_MAX_DEGREE];
    uint32_t count, open = 0;
    EXPECT_OK(pdstar_world_get_edges(floor->world, node, robot_class, edges, COUNT(edges), sizeof *edges,
                                     &count, NULL));
    for (const floor_edge *edge = floor->nodes[node].first_out; edge; edge = edge->next_out) {
        if (!floor_can_drive(floor, &(traveller){.robot_class = robot_class}, edge))
            continue;
        uint32_t i = 0;
        while (i < count && edges[i].to != edge->to)
            i++;
        EXPECT(i < count && edges[i].from == node && edges[i].cost == edge->cost &&
               edges[i].ticks == edge->ticks);
        open++;
    }
    EXPECT_EQUAL(count, open);
}

static void check_floor(uint32_t seed)
{
    floor_model *floor = random_floor(seed, 8);
    pdstar_world_info info = {.size = sizeof info};
    EXPECT_OK(pdstar_world_get_info(floor->world, &info, NULL));
    EXPECT(info.node_count == floor->node_count && info.connectivity == floor->connectivity);
    EXPECT(info.width == floor->width && info.height == floor->height);
    for (uint32_t round = 0; round < 2 * RANDOM_CLASSES; round++) {
        for (pdstar_node node = 0; node < floor->node_count; node++)
            check_node(floor, node, round % RANDOM_CLASSES);
        for (int i = 0; i < 10; i++)
            disturb_floor(floor);
    }
    floor_destroy(floor);
}

TEST(nodes_and_edges_agree_with_the_model_through_changes)
{
    for_each_seed(400, check_floor);
}

TEST(steps_cost_their_length)
{
    /* The ways out of a middle cell, and the sum of their costs. */
    const uint32_t rows[][2] = {{4, 4},
                                {6, 6},
                                {8, 4 * 100 + 4 * 141},
                                {16, 4 * 100 + 4 * 141 + 8 * 224},
                                {26, 6 * 100 + 12 * 141 + 8 * 173}};
    for (uint32_t row = 0; row < COUNT(rows); row++) {
        uint32_t depth = rows[row][0] % 4 ? 3 : 1, count, sum = 0;
        floor_model *floor = floor_of_grid(
            (pdstar_grid){.width = 5, .height = 5, .depth = depth, .connectivity = rows[row][0]});
        pdstar_edge edges[26];
        EXPECT_OK(pdstar_world_get_edges(floor->world, floor->node_count / 2, 0, edges, COUNT(edges),
                                         sizeof *edges, &count, NULL));
        EXPECT_EQUAL(count, rows[row][0]);
        while (count)
            sum += edges[--count].cost;
        EXPECT_EQUAL(sum, rows[row][1]);
        floor_destroy(floor);
    }
}

TEST(a_cell_off_the_grid_has_no_node)
{
    floor_model *floor = floor_of_grid((pdstar_grid){.width = 4, .height = 3, .depth = 2});
    const pdstar_point outside[] = {{-1, 0, 0}, {4, 0, 0},         {0, 3, 0},
                                    {0, 0, 2},  {0, INT32_MIN, 0}, {0, 0, INT32_MAX}};
    for (uint32_t i = 0; i < COUNT(outside); i++)
        EXPECT_EQUAL(pdstar_world_node_at(floor->world, outside[i].x, outside[i].y, outside[i].z),
                     PDSTAR_NO_NODE);
    EXPECT_EQUAL(pdstar_world_node_at(floor->world, 3, 2, 1), 23);
    EXPECT_EQUAL(pdstar_world_node_at(NULL, 0, 0, 0), PDSTAR_NO_NODE);
    floor_destroy(floor);
}

TEST(a_world_lives_as_long_as_its_planners)
{
    scene *stage = scene_of_text("a..A\n", (pdstar_options){0});
    pdstar_world_destroy(stage->floor->world);
    stage->floor->world = NULL;
    EXPECT_EQUAL(scene_run(stage, 10), 3);
    scene_destroy(stage);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nodes_and_edges_agree_with_the_model_through_changes),
        cmocka_unit_test(steps_cost_their_length),
        cmocka_unit_test(a_cell_off_the_grid_has_no_node),
        cmocka_unit_test(a_world_lives_as_long_as_its_planners),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
