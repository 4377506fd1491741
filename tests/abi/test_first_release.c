/* A caller built against 1.0.0, whose structs end where they did then. What follows them is not its own. */
#include "fixture.h"
#include "layout.h"

#include <string.h>

enum {
    OPTIONS_SIZE = BY_POINTER_SIZE(96, 120),
    CLASS_SPEC_SIZE = 8,
    COUNTERS_SIZE = 88,
    WORLD_INFO_SIZE = 28,
    NODE_INFO_SIZE = 24,
    FOREIGN = 0xff /* refused if it were read */
};

static void shorten(void *record, size_t our_size, uint32_t size)
{
    assert_true(size < our_size);
    memset(record, FOREIGN, our_size);
    memset(record, 0, size);
    memcpy(record, &size, sizeof size);
}

static void assert_rest_untouched(const void *record, size_t our_size, uint32_t size)
{
    assert_memory_equal(record, &size, sizeof size);
    for (size_t i = size; i < our_size; i++)
        assert_int_equal(((const unsigned char *)record)[i], FOREIGN);
}

static void it_drives_a_slow_robot(void **state)
{
    (void)state;
    corridor floor = open_corridor();
    pdstar_options options;
    pdstar_class_spec slow;
    pdstar_counters counters;
    shorten(&options, sizeof options, OPTIONS_SIZE);
    shorten(&slow, sizeof slow, CLASS_SPEC_SIZE);
    shorten(&counters, sizeof counters, COUNTERS_SIZE);
    slow.ticks_per_move = 2;

    pdstar_planner *planner;
    pdstar_robot_spec spec = {.node = 0};
    pdstar_goal goal = {.node = 4};
    ASSERT_OK(pdstar_planner_create(floor.world, &options, &planner, NULL));
    ASSERT_OK(pdstar_planner_define_class(planner, 0, &slow, NULL));
    ASSERT_OK(pdstar_planner_add_robots(planner, &spec, 1, sizeof spec, &goal.robot, NULL));
    ASSERT_OK(pdstar_planner_set_goals(planner, &goal, 1, sizeof goal, NULL));
    for (int tick = 1; tick <= 8; tick++) {
        ASSERT_OK(pdstar_planner_step(planner, NULL));
        ASSERT_OK(pdstar_planner_get_counters(planner, &counters, NULL));
        assert_int_equal(counters.arrivals, tick == 8);
    }
    assert_rest_untouched(&counters, sizeof counters, COUNTERS_SIZE);
    pdstar_planner_destroy(planner);
    close_corridor(&floor);
}

static void it_reads_the_world(void **state)
{
    (void)state;
    corridor floor = open_corridor();
    pdstar_world_info world;
    pdstar_node_info node;
    shorten(&world, sizeof world, WORLD_INFO_SIZE);
    shorten(&node, sizeof node, NODE_INFO_SIZE);
    ASSERT_OK(pdstar_world_get_info(floor.world, &world, NULL));
    ASSERT_OK(pdstar_world_get_node(floor.world, 3, &node, NULL));
    assert_int_equal(world.has_points, 1);
    assert_int_equal(node.point.x, 3);
    assert_rest_untouched(&world, sizeof world, WORLD_INFO_SIZE);
    assert_rest_untouched(&node, sizeof node, NODE_INFO_SIZE);
    close_corridor(&floor);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_drives_a_slow_robot),
        cmocka_unit_test(it_reads_the_world),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
