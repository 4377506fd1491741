/* The judge is itself shown broken plans. */
#include "judge.h"

/* Two robots, each from one node to another; the second names the first as its leader. */
static bool collide(const floor_model *floor, const pdstar_node *ends, bool may_follow)
{
    scene_robot robots[2];
    for (size_t i = 0; i < 2; i++) {
        pdstar_node from = ends[2 * i], to = ends[2 * i + 1];
        robots[i] = (scene_robot){.id = i + 1,
                                  .on_floor = true,
                                  .node = from,
                                  .move = {.after = i, .to = to},
                                  .ticks_left = from != to};
    }
    return collision_among(floor, robots, 2, may_follow);
}

#define ENDS(...) ((const pdstar_node[]){__VA_ARGS__})

TEST(collisions_on_a_grid_are_seen)
{
    floor_model *floor = floor_of_text("...\n...\n", 16);
    const pdstar_node broken[][4] = {{0, 0, 0, 0}, {0, 1, 2, 1}, {0, 1, 1, 1}, {0, 1, 1, 0}, {0, 4, 1, 3},
                                     {0, 4, 1, 1}, {0, 4, 2, 1}, {0, 5, 4, 3}, {0, 1, 1, 2}};
    for (uint32_t i = 0; i < COUNT(broken); i++)
        EXPECT_THAT(collide(floor, broken[i], true), "plan %u passes", i);
    EXPECT(!collide(floor, ENDS(0, 5, 2, 2), true));
    EXPECT(!collide(floor, ENDS(1, 2, 0, 1), true));
    EXPECT(collide(floor, ENDS(1, 2, 0, 1), false));
    floor_destroy(floor);
}

TEST(broken_exclusions_are_seen)
{
    const pdstar_edge edges[] = {{0, 1, 1, 0}, {2, 3, 1, 0}, {4, 5, 1, 0}};
    const pdstar_exclusion exclusions[] = {{PDSTAR_EXCLUDE_EDGES, 0, 1}, {PDSTAR_EXCLUDE_NODES, 1, 4}};
    floor_model *floor = floor_of_roadmap((pdstar_roadmap){
        .node_count = 6, .edges = edges, .edge_count = 3, .exclusions = exclusions, .exclusion_count = 2});
    EXPECT(collide(floor, ENDS(0, 1, 2, 3), true));
    EXPECT(collide(floor, ENDS(0, 1, 4, 5), true));
    EXPECT(collide(floor, ENDS(1, 1, 4, 4), true));
    EXPECT(!collide(floor, ENDS(2, 3, 4, 5), true));
    floor_destroy(floor);
}

TEST(illegal_moves_are_seen)
{
    scene *stage = scene_of_text("@a..\n"
                                 "....\n",
                                 (pdstar_options){.flags = PDSTAR_TURNS});
    const pdstar_robot id = stage->robots[0].id;
    const pdstar_move legal = {.robot = id, .from = 1, .to = 2, .heading = PDSTAR_HEADING_X_PLUS};
    const uint32_t illegal[][3] = {{2, 3, 1}, {1, 3, 1}, {1, 5, 1}, {1, 5, 2}, {1, 1, 3}, {1, 2, 2}};
    for (uint32_t i = 0; i < COUNT(illegal); i++) {
        pdstar_move move = {
            .robot = id, .from = illegal[i][0], .to = illegal[i][1], .heading = illegal[i][2]};
        EXPECT_THAT(fault_in_move(stage, stage->robots, &move), "move %u passes", i);
    }
    EXPECT(!fault_in_move(stage, stage->robots, &legal));
    scene_pause(stage, 0, true);
    EXPECT(fault_in_move(stage, stage->robots, &legal));
    scene_pause(stage, 0, false);
    floor_block(stage->floor, 2, true);
    EXPECT(fault_in_move(stage, stage->robots, &legal));
    scene_destroy(stage);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(collisions_on_a_grid_are_seen),
        cmocka_unit_test(broken_exclusions_are_seen),
        cmocka_unit_test(illegal_moves_are_seen),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
