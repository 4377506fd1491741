#include "fixture.h"

static const pdstar_plant_node ends[] = {{.level = 1}, {.x = 1000, .level = 1}};
static const pdstar_lane lane = {.from = 0, .to = 1, .speed_limit = 700, .flags = PDSTAR_NO_WAITING};
const pdstar_plant one_lane = {.size = sizeof one_lane,
                               .node_count = LENGTH(ends),
                               .node_stride = sizeof *ends,
                               .lane_count = 1,
                               .lane_stride = sizeof lane,
                               .level_count = 2,
                               .nodes = ends,
                               .lanes = &lane};

corridor open_corridor(void)
{
    corridor floor;
    pdstar_grid grid = {.size = sizeof grid, .width = 5, .height = 1};
    pdstar_options options = {.size = sizeof options, .commit_steps = 2};
    ASSERT_OK(pdstar_world_create_grid(&grid, &floor.world, NULL));
    ASSERT_OK(pdstar_world_create_plant(&one_lane, &floor.plant, NULL));
    ASSERT_OK(pdstar_planner_create(floor.world, &options, &floor.planner, NULL));

    pdstar_robot_spec specs[] = {{.node = 0}, {.node = 1}};
    pdstar_robot robots[2];
    ASSERT_OK(pdstar_planner_add_robots(floor.planner, specs, 2, sizeof *specs, robots, NULL));
    floor.back = robots[0];
    floor.front = robots[1];
    /* The first goals are one move away, so that there are events to read. */
    pdstar_goal goals[] = {{.robot = floor.back, .node = 1},
                           {.robot = floor.back, .node = 3},
                           {.robot = floor.front, .node = 2},
                           {.robot = floor.front, .node = 4}};
    ASSERT_OK(pdstar_planner_set_goals(floor.planner, goals, LENGTH(goals), sizeof *goals, NULL));
    uint32_t moves = 0;
    for (int tick = 0; tick < 10 && !moves; tick++) {
        ASSERT_OK(pdstar_planner_step(floor.planner, NULL));
        ASSERT_OK(pdstar_planner_get_moves(floor.planner, NULL, 0, 0, &moves, NULL));
    }
    assert_int_equal(moves, 2);
    return floor;
}

void close_corridor(const corridor *floor)
{
    pdstar_planner_destroy(floor->planner);
    pdstar_world_destroy(floor->world);
    pdstar_world_destroy(floor->plant);
}
