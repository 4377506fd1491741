/* The validator must find every kind of broken plan, and pass its nearest sound one. */
#include "validator.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>

#include <cmocka.h>

#define LIST(type, ...) (const type[]){__VA_ARGS__}, sizeof((const type[]){__VA_ARGS__}) / sizeof(type)
#define PLACE(...) place(LIST(pdstar_node, __VA_ARGS__))
#define START(...) validator_start(model, LIST(validator_move, __VA_ARGS__))
#define TICK(...) (START(__VA_ARGS__) && validator_finish(model))

static const validator_rules plain = {0};
static pdstar_world *world;
static validator *model;

static int tear_down(void **state)
{
    (void)state;
    validator_destroy(model);
    pdstar_world_destroy(world);
    model = NULL;
    world = NULL;
    return 0;
}

/* Each layer is this, with node 10 blocked:   0  1  2  3
 *                                             4  5  6  7
 *                                             8  9  @ 11 */
static void use_grid(uint32_t connectivity, validator_rules rules)
{
    static const uint8_t blocked[24] = {[10] = 1};
    pdstar_grid grid = {
        .size = sizeof grid, .width = 4, .height = 3, .connectivity = connectivity, .blocked = blocked};
    grid.depth = connectivity == 6 || connectivity == 26 ? 2 : 1;
    tear_down(NULL);
    assert_int_equal(pdstar_world_create_grid(&grid, &world, NULL), PDSTAR_OK);
    model = validator_create(world, rules, 4);
    assert_non_null(model);
}

static void use_roadmap(void)
{
    static const char letters[] = "roadmap 1\nnode 0\nnode 1\nnode 2\nnode 3\nnode 4\nnode 5\nnode 6\n"
                                  "edge 0 1 1\nlane 1 2 1 3\nlane 3 4 1\nlane 4 5 1\nlane 5 6 1\n";
    static const pdstar_excluded_pair exclusions[] = {{2, 2, 6, 6}, {0, 1, 3, 4}};
    pdstar_text text = {.size = sizeof text, .length = sizeof letters - 1, .bytes = letters};
    tear_down(NULL);
    assert_int_equal(pdstar_parse_world(&text, 0, &world, NULL), PDSTAR_OK);
    model = validator_create(world, (validator_rules){.exclusion_count = 2, .exclusions = exclusions}, 4);
    assert_non_null(model);
}

static void place(const pdstar_node *nodes, uint32_t count)
{
    for (uint32_t robot = 0; robot < count; robot++)
        assert_true(validator_place(model, robot, nodes[robot], PDSTAR_HEADING_X_PLUS));
}

static validator_move drive(uint32_t robot, pdstar_node from, pdstar_node to)
{
    return (validator_move){robot, from, to, PDSTAR_HEADING_X_PLUS, 1};
}

static validator_move drive_slowly(uint32_t robot, pdstar_node from, pdstar_node to)
{
    return (validator_move){robot, from, to, PDSTAR_HEADING_X_PLUS, 3};
}

static void expect_fault(bool is_sound, const char *words)
{
    if (is_sound || !strstr(validator_fault(model), words))
        fail_msg("expected the fault '%s', got '%s'", words, validator_fault(model));
}

static void expect_grid_fault(uint32_t connectivity, validator_move move, const char *words)
{
    use_grid(connectivity, plain);
    PLACE(move.from);
    expect_fault(TICK(move), words);
}

static void lines_and_rings_may_move_together(void **state)
{
    (void)state;
    use_grid(4, plain);
    PLACE(0, 1, 5, 4);
    assert_true(TICK(drive(0, 0, 1), drive(1, 1, 5), drive(2, 5, 4), drive(3, 4, 0)));
    assert_true(TICK(drive(3, 0, 1), drive(0, 1, 2)));
    assert_memory_equal(validator_look(model)->nodes, ((pdstar_node[]){2, 5, 4, 1}), 4 * sizeof(pdstar_node));
    assert_int_equal(validator_look(model)->finished_count, 2);
}

static void collisions_are_found(void **state)
{
    (void)state;
    use_grid(4, plain);
    PLACE(0, 2);
    expect_fault(TICK(drive(0, 0, 1), drive(1, 2, 1)), "robots 0 and 1 both use (1,0)");
    use_grid(4, plain);
    PLACE(0, 1);
    expect_fault(TICK(drive(0, 0, 1), drive(1, 1, 0)), "robots 0 and 1 swap");
    use_grid(4, plain);
    PLACE(0, 1);
    expect_fault(TICK(drive(0, 0, 1)), "robot 0 drives into robot 1 on (1,0)");
}

static void steps_that_a_grid_lacks_are_found(void **state)
{
    (void)state;
    expect_grid_fault(4, drive(0, 6, 10), "into the blocked (2,2)");
    expect_grid_fault(4, drive(0, 0, 2), "jumps from (0,0) to (2,0)");
    expect_grid_fault(4, drive(0, 0, 5), "jumps");
    expect_grid_fault(4, drive(0, 3, 4), "jumps from (3,0) to (0,1)");
    expect_grid_fault(4, drive(0, 4, 3), "jumps");
    expect_grid_fault(4, drive(0, 8, 12), "jumps");
    expect_grid_fault(8, drive(0, 0, 6), "jumps");
    expect_grid_fault(8, drive(0, 3, 4), "jumps");
    expect_grid_fault(16, drive(0, 0, 2), "jumps");
    expect_grid_fault(6, drive(0, 8, 12), "jumps from (0,2,0) to (0,0,1)");
    expect_grid_fault(6, drive(0, 0, 13), "jumps");
    expect_grid_fault(26, drive(0, 0, 14), "jumps");
}

static void corners_are_not_cut(void **state)
{
    (void)state;
    expect_grid_fault(8, drive(0, 9, 6), "cuts the corner of the blocked (2,2)");
    expect_grid_fault(16, drive(0, 9, 7), "cuts the corner");
    expect_grid_fault(16, drive(0, 7, 9), "cuts the corner");
    expect_grid_fault(26, drive(0, 9, 18), "cuts the corner of the blocked (2,2,0)");
    use_grid(16, plain);
    PLACE(8, 4);
    assert_true(TICK(drive(0, 8, 6)));
    use_grid(26, plain);
    PLACE(0);
    assert_true(TICK(drive(0, 0, 17)) && TICK(drive(0, 17, 5)));
}

static void swept_cells_belong_to_one_robot(void **state)
{
    (void)state;
    use_grid(8, plain);
    PLACE(0, 1);
    expect_fault(TICK(drive(0, 0, 5), drive(1, 1, 4)), "robot 0 sweeps (1,0), which robot 1 uses");
    use_grid(8, plain);
    PLACE(0, 2);
    expect_fault(TICK(drive(0, 0, 5), drive(1, 2, 1)), "both use (1,0)");
    use_grid(8, plain);
    PLACE(0, 2);
    expect_fault(TICK(drive(1, 2, 1), drive(0, 0, 5)), "robot 0 sweeps (1,0)");
    use_grid(8, plain);
    PLACE(0, 2);
    assert_true(TICK(drive(0, 0, 5)) && TICK(drive(1, 2, 1)));
}

static void headings_turn_by_quarters(void **state)
{
    (void)state;
    static const validator_move broken[] = {
        {0, 5, 5, PDSTAR_HEADING_X_MINUS, 1}, {0, 5, 4, PDSTAR_HEADING_X_PLUS, 1},
        {0, 5, 9, PDSTAR_HEADING_Y_PLUS, 1},  {0, 5, 6, PDSTAR_HEADING_Y_PLUS, 1},
        {0, 5, 5, PDSTAR_HEADING_ANY, 1},
    };
    for (size_t i = 0; i < sizeof broken / sizeof *broken; i++) {
        use_grid(4, (validator_rules){.turns = true});
        PLACE(5);
        expect_fault(TICK(broken[i]), "neither waits, turns a quarter nor drives forward");
    }
    use_grid(4, (validator_rules){.turns = true});
    PLACE(5);
    assert_true(TICK(drive(0, 5, 6)));
    assert_true(TICK({0, 6, 6, PDSTAR_HEADING_Y_MINUS, 1}));
    assert_true(TICK({0, 6, 2, PDSTAR_HEADING_Y_MINUS, 1}));
}

static void following_can_be_forbidden(void **state)
{
    (void)state;
    use_grid(4, (validator_rules){.no_follow = true});
    PLACE(0, 1);
    assert_true(TICK(drive(1, 1, 2)) && TICK(drive(0, 0, 1)));
    expect_fault(TICK(drive(1, 2, 3), drive(0, 1, 2)), "robot 0 enters (2,0) before robot 1 has left it");
}

static void a_late_leader_is_not_driven_into(void **state)
{
    (void)state;
    use_grid(4, plain);
    PLACE(0, 1);
    assert_true(START(drive(0, 0, 1), drive(1, 1, 2)));
    validator_call_off(model, 0);
    validator_call_off(model, 1);
    assert_true(validator_finish(model));
    assert_true(START(drive(0, 0, 1), drive(1, 1, 2)));
    validator_call_off(model, 1);
    expect_fault(validator_finish(model), "robot 0 drives into robot 1");
}

static void closures_and_breakdowns_hold(void **state)
{
    (void)state;
    use_grid(4, plain);
    PLACE(0);
    validator_set_blocked(model, 0, true);
    validator_set_blocked(model, 2, true);
    validator_set_blocked(model, 2, false);
    assert_true(TICK(drive(0, 0, 1)) && TICK(drive(0, 1, 2)) && TICK(drive(0, 2, 1)));
    expect_fault(TICK(drive(0, 1, 0)), "into the blocked (0,0)");
    use_grid(4, plain);
    PLACE(0);
    validator_set_paused(model, 0, true);
    expect_fault(TICK(drive(0, 0, 1)), "while it is paused");
}

static void moves_must_fit_their_robot(void **state)
{
    (void)state;
    expect_grid_fault(4, drive(1, 0, 1), "robot 1 moves, but is not on the floor");
    expect_grid_fault(4, drive(9, 0, 1), "not on the floor");
    expect_grid_fault(4, (validator_move){0, 0, 1, 0, 0}, "in no time");
    use_grid(4, plain);
    PLACE(0);
    expect_fault(TICK(drive(0, 1, 2)), "moves from (1,0), but stands on (0,0)");
    use_grid(4, plain);
    PLACE(0);
    expect_fault(TICK(drive(0, 0, 1), drive(0, 0, 4)), "before its last has ended");
}

static void robots_come_and_go(void **state)
{
    (void)state;
    use_grid(4, plain);
    expect_fault(validator_place(model, 0, 10, 0), "on the blocked (2,2)");
    use_grid(4, plain);
    expect_fault(validator_place(model, 0, 12, 0), "cannot be put on node 12");
    use_grid(4, plain);
    PLACE(0, 2);
    assert_true(TICK(drive_slowly(0, 0, 1)));
    validator_remove(model, 0);
    assert_true(TICK(drive(1, 2, 1)) && TICK(drive(1, 1, 0)));
    expect_fault(validator_place(model, 0, 0, 0), "which robot 1 holds");
}

static void roadmap_edges_have_a_way_and_a_time(void **state)
{
    (void)state;
    use_roadmap();
    PLACE(1);
    expect_fault(TICK(drive(0, 1, 0)), "jumps from node 1 to node 0");
    use_roadmap();
    PLACE(1);
    expect_fault(TICK(drive(0, 1, 2)), "an edge of 3 ticks in 1");
    use_roadmap();
    PLACE(1, 2);
    expect_fault(TICK(drive_slowly(0, 1, 2)), "drives into robot 1");
    use_roadmap();
    PLACE(1, 0);
    assert_true(TICK(drive_slowly(0, 1, 2)));
    expect_fault(TICK(drive(1, 0, 1)), "robot 1 drives into robot 0 on node 1");
    use_roadmap();
    PLACE(1);
    assert_true(TICK(drive_slowly(0, 1, 2)) && validator_finish(model));
    assert_int_equal(validator_look(model)->nodes[0], 1);
    assert_true(validator_is_claimed(model, 2) && !validator_is_claimed(model, 1));
    assert_true(validator_finish(model));
    assert_int_equal(validator_look(model)->nodes[0], 2);
}

static void exclusions_hold(void **state)
{
    (void)state;
    use_roadmap();
    PLACE(2, 5);
    expect_fault(TICK(drive(1, 5, 6)), "robots 0 and 1 break the exclusion of nodes 2 and 6");
    use_roadmap();
    PLACE(1, 6);
    expect_fault(TICK(drive_slowly(0, 1, 2), drive(1, 6, 5)), "exclusion of nodes");
    use_roadmap();
    PLACE(0, 3);
    expect_fault(TICK(drive(0, 0, 1), drive(1, 3, 4)), "exclusion of edges");
    use_roadmap();
    PLACE(0, 4);
    assert_true(TICK(drive(0, 0, 1), drive(1, 4, 3)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_and_rings_may_move_together),
        cmocka_unit_test(collisions_are_found),
        cmocka_unit_test(steps_that_a_grid_lacks_are_found),
        cmocka_unit_test(corners_are_not_cut),
        cmocka_unit_test(swept_cells_belong_to_one_robot),
        cmocka_unit_test(headings_turn_by_quarters),
        cmocka_unit_test(following_can_be_forbidden),
        cmocka_unit_test(a_late_leader_is_not_driven_into),
        cmocka_unit_test(closures_and_breakdowns_hold),
        cmocka_unit_test(moves_must_fit_their_robot),
        cmocka_unit_test(robots_come_and_go),
        cmocka_unit_test(roadmap_edges_have_a_way_and_a_time),
        cmocka_unit_test(exclusions_hold),
    };
    return cmocka_run_group_tests(tests, NULL, tear_down);
}
