#include "delays.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

enum {
    ROBOTS = 4,
    TRIALS = 4000
};

static pdstar_robot id_of(uint32_t robot)
{
    return UINT64_C(1) << 32 | robot;
}

/* Robot i waits for robot i - 1, and in a ring the first waits for the last. Counts each one's failures. */
static void try_line(bool is_ring, uint64_t after_sequence, uint32_t failures[ROBOTS])
{
    pdstar_move moves[ROBOTS];
    for (uint32_t robot = 0; robot < ROBOTS; robot++) {
        pdstar_robot after = robot || is_ring ? id_of((robot + ROBOTS - 1) % ROBOTS) : PDSTAR_NO_ROBOT;
        moves[robot] = (pdstar_move){id_of(robot), after, .sequence = 5, .after_sequence = after_sequence};
        failures[robot] = 0;
    }
    sim_delays delays = delays_create(0.25, 1, ROBOTS);
    for (int trial = 0; trial < TRIALS; trial++) {
        uint32_t count = delays_choose(&delays, moves, ROBOTS), failed_bits = 0;
        for (uint32_t i = 0; i < count; i++) {
            assert_false(failed_bits >> delays.failed[i] & 1);
            failed_bits |= 1U << delays.failed[i];
            failures[delays.failed[i]]++;
        }
        for (uint32_t robot = 0; robot < ROBOTS; robot++)
            if (moves[robot].after && after_sequence == 5 &&
                failed_bits >> robot_number(moves[robot].after) & 1)
                assert_true(failed_bits >> robot & 1);
    }
    delays_destroy(&delays);
}

static void followers_fail_with_their_leader(void **state)
{
    (void)state;
    uint32_t failures[ROBOTS];
    try_line(false, 5, failures);
    /* One in four, and 1 - (3/4)^4. */
    assert_in_range(failures[0], 900, 1100);
    assert_in_range(failures[3], 2630, 2830);
}

static void a_ring_fails_or_moves_as_one(void **state)
{
    (void)state;
    uint32_t failures[ROBOTS];
    try_line(true, 5, failures);
    assert_in_range(failures[0], 2630, 2830);
    assert_int_equal(failures[3], failures[0]);
}

static void a_leader_that_got_clear_earlier_holds_nobody(void **state)
{
    (void)state;
    uint32_t failures[ROBOTS];
    try_line(false, 4, failures);
    assert_in_range(failures[3], 900, 1100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(followers_fail_with_their_leader),
        cmocka_unit_test(a_ring_fails_or_moves_as_one),
        cmocka_unit_test(a_leader_that_got_clear_earlier_holds_nobody),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
