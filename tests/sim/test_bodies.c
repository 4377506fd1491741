/* The check of bodies in a shift. */
#include "shift/bodies.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

enum {
    RADIUS = 500,
    SLACK = 5
};

static overlap found;

/* Bodies 0 and 2 make one motion each, and body 1 stands far away. It looks in each second. */
static bool collide(motion first, motion second)
{
    sim_bodies *bodies = bodies_create(3);
    bodies_place(bodies, 0, RADIUS, first.from);
    bodies_place(bodies, 1, RADIUS, (place){0, 1e6, 0});
    bodies_place(bodies, 2, RADIUS, second.from);
    bool overlaps = false;
    for (int now = 0; now < 30 && !overlaps; now++) {
        if ((int)first.start == now)
            bodies_move(bodies, 0, &first);
        if ((int)second.start == now)
            bodies_move(bodies, 2, &second);
        overlaps = bodies_find_overlap(bodies, now + 1, SLACK, &found);
    }
    bodies_destroy(bodies);
    return overlaps;
}

static motion going(double start, double end, place from, place to)
{
    return (motion){.start = start, .end = end, .from = from, .to = to};
}

static motion standing(place at)
{
    return going(0, 0, at, at);
}

static void a_swap_between_two_looks_is_found(void **state)
{
    (void)state;
    place west = {0, 0, 0}, east = {9000, 0, 0};
    assert_true(collide(going(3.2, 3.4, west, east), going(3.2, 3.4, east, west)));
    assert_true(found.first == 0 && found.second == 2 && fabs(found.seconds - 3.3) < 1e-9);
}

static void a_crossing_is_safe_at_different_times(void **state)
{
    (void)state;
    place west = {-5000, 0, 0}, east = {5000, 0, 0}, south = {0, -5000, 0}, north = {0, 5000, 0};
    assert_true(collide(going(0, 10, west, east), going(1.3, 11.3, south, north)));
    assert_false(collide(going(0, 10, west, east), going(1.5, 11.5, south, north)));
}

static void bodies_may_touch(void **state)
{
    (void)state;
    motion passing = going(0, 10, (place){-5000, 0, 0}, (place){5000, 0, 0});
    assert_false(collide(passing, standing((place){0, 2 * RADIUS, 0})));
    assert_true(collide(passing, standing((place){0, 2 * RADIUS - 2 * SLACK, 0})));
    assert_false(collide(passing, standing((place){0, 0, 1})));
}

static void a_body_stands_before_and_after_its_motion(void **state)
{
    (void)state;
    place middle = {0, 0, 0}, aside = {0, 5000, 0};
    motion passing = going(10, 20, (place){-5000, 0, 0}, (place){5000, 0, 0});
    assert_true(collide(passing, going(20, 21, middle, aside)));
    assert_true(collide(passing, going(1, 2, aside, middle)));
    assert_false(collide(passing, going(1, 2, middle, aside)));
}

static void a_lift_is_on_both_levels(void **state)
{
    (void)state;
    motion ride = going(10, 20, (place){0, 0, 0}, (place){0, 0, 1});
    for (uint32_t level = 0; level < 3; level++) {
        place west = {-5000, 0, level}, east = {5000, 0, level};
        assert_int_equal(collide(ride, going(5, 6, west, east)), level == 0);
        assert_int_equal(collide(ride, going(15, 16, west, east)), level <= 1);
        assert_int_equal(collide(ride, going(25, 26, west, east)), level == 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_swap_between_two_looks_is_found),
        cmocka_unit_test(a_crossing_is_safe_at_different_times),
        cmocka_unit_test(bodies_may_touch),
        cmocka_unit_test(a_body_stands_before_and_after_its_motion),
        cmocka_unit_test(a_lift_is_on_both_levels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
