/* How a shift's vehicle drives. It makes a metre, or turns by half a radian, in a second. */
#include "shift/vehicle.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

static sim_vehicle vehicle;
static motion move;

/* It starts at the origin, which is its one stop. */
static void begin(double stall_start, double stall_end)
{
    static const shift_type type = {.speed = 1000, .turn_rate = 500};
    static const place origin = {0, 0, 0};
    static shift_place stop;
    static shift_stall stall;
    static const shift_vehicle orders = {.stops = &stop, .stalls = &stall, .stop_count = 1, .stall_count = 1};
    stall = (shift_stall){stall_start, stall_end};
    vehicle = (sim_vehicle){.orders = &orders, .type = &type, .node_places = &origin, .lane = UINT32_MAX};
}

/* A lane of one piece, from where the vehicle stands. */
static plant_piece lane_to(double x, double y, uint32_t level)
{
    return (plant_piece){vehicle.lane + 1, {x, y, level}, x - vehicle.at.x, y - vehicle.at.y, INFINITY, 10};
}

static void expect_drive(plant_piece piece, double now, drive_outcome outcome, double start, double end)
{
    assert_int_equal(vehicle_drive(&vehicle, &piece, now, INFINITY, &move), outcome);
    if (fabs(move.start - start) > 1e-6 || fabs(move.end - end) > 1e-6)
        fail_msg("it drove from %f to %f s, not from %f to %f s", move.start, move.end, start, end);
}

static void it_keeps_to_limits_and_loses_no_time_at_nodes(void **state)
{
    (void)state;
    begin(0, 0);
    expect_drive(lane_to(1250, 0, 0), 0, DRIVE_TO_END, 0, 1.25);
    plant_piece slow = lane_to(2250, 0, 0), nothing = lane_to(1250, 0, 0);
    slow.speed_limit = 250;
    assert_int_equal(vehicle_drive(&vehicle, &nothing, 1.2, 1.3, &move), DRIVE_IS_THERE);
    expect_drive(slow, 1.2, DRIVE_TO_END, 1.25, 5.25);
}

static void it_stands_to_turn(void **state)
{
    (void)state;
    begin(0, 0);
    expect_drive(lane_to(0, 1000, 0), 0, DRIVE_TO_END, 0, 1);
    plant_piece east = lane_to(1000, 1000, 0);
    assert_int_equal(vehicle_drive(&vehicle, &east, 1, 1.1, &move), DRIVE_WAITS);
    expect_drive(east, 2, DRIVE_TO_END, 1 + M_PI, 2 + M_PI);
    expect_drive(lane_to(1000, 0, 0), 20, DRIVE_TO_END, 20, 21);
    expect_drive(lane_to(1000 + 1000 * sin(0.19), -1000 * cos(0.19), 0), 21, DRIVE_TO_END, 21, 22);
}

static void it_reverses_at_once_which_counts_away_from_its_stops(void **state)
{
    (void)state;
    begin(0, 0);
    for (int leg = 0; leg < 3; leg++)
        expect_drive(lane_to(leg % 2 ? 0 : 1000, 0, 0), leg, DRIVE_TO_END, leg, leg + 1);
    assert_int_equal(vehicle.reversals, 1);
}

static void a_stall_freezes_it_in_mid_piece(void **state)
{
    (void)state;
    plant_piece piece = {.end = {1000, 0, 0}, .way_x = 1000, .speed_limit = INFINITY};
    begin(0.25, 5);
    expect_drive(piece, 0, DRIVE_PARTLY, 0, 0.25);
    expect_drive(piece, 0.3, DRIVE_TO_END, 5, 5.75);
    assert_false(move.carries_on);

    begin(0.01, 5);
    expect_drive(piece, 0, DRIVE_TO_END, 5, 6);
    begin(0.99, 5);
    expect_drive(piece, 0, DRIVE_PARTLY, 0, 0.95);
    expect_drive(piece, 0.9, DRIVE_TO_END, 5, 5.05);
}

static void a_ride_in_a_lift_is_never_split(void **state)
{
    (void)state;
    begin(5, 7);
    expect_drive(lane_to(1000, 0, 0), 0, DRIVE_TO_END, 0, 1);
    expect_drive(lane_to(1000, 0, 1), 1, DRIVE_TO_END, 7, 17);
    expect_drive(lane_to(0, 0, 1), 17, DRIVE_TO_END, 17, 18);
    assert_int_equal(vehicle.reversals, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_keeps_to_limits_and_loses_no_time_at_nodes),
        cmocka_unit_test(it_stands_to_turn),
        cmocka_unit_test(it_reverses_at_once_which_counts_away_from_its_stops),
        cmocka_unit_test(a_stall_freezes_it_in_mid_piece),
        cmocka_unit_test(a_ride_in_a_lift_is_never_split),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
