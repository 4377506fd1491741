/* What a base promises, and what it leaves to others. */
#include "host.h"

enum {
    WEST,
    EAST,
    SOUTH,
    NORTH
};

/* Two lanes cross without a node, 40 m from the west end and 4 m from the south end. */
static host *open_crossing(uint32_t flags, uint32_t milliseconds, uint32_t millimetres)
{
    host *self = new_host();
    branch_off(&self->plan, add_node(&self->plan, -40000, 0, 0), 6000, 0);
    branch_off(&self->plan, add_node(&self->plan, 0, -4000, 0), 0, 4000);
    self->options.flags = flags;
    self->options.base_milliseconds = milliseconds;
    self->options.base_millimetres = millimetres;
    open_plant(self);
    return self;
}

static double promised_length(const host *self, const vehicle *own)
{
    return own->step_count ? self->places[own->steps[own->step_count - 1].to].x - self->places[own->at].x : 0;
}

TEST(a_standing_robot_sets_off_at_once)
{
    for (uint32_t i = 0; i < 4; i++) {
        host *self = open_crossing(i & 1 ? PDSTAR_REPORTS : 0, i & 2 ? 3000 : 0, i & 2 ? 0 : 3000);
        vehicle *own = add_vehicle(self, WEST, 0);
        run_ticks(self, 17);
        send_to(self, own, EAST, NEVER);
        run_tick(self);
        EXPECT(own->step_count && own->started == own->steps[0].sequence);
        run_to_arrival(self, own, 1, 17 + 460);
        close_plant(self);
    }
}

TEST(a_base_is_as_long_as_asked_for)
{
    for (uint32_t i = 0; i < 2; i++) {
        host *self = open_crossing(PDSTAR_REPORTS, i ? 3000 : 0, i ? 0 : 3000);
        vehicle *own = add_vehicle(self, WEST, 0);
        send_to(self, own, EAST, NEVER);
        while (self->now < 400) {
            run_tick(self);
            /* Give or take the piece that it is on. */
            EXPECT(promised_length(self, own) >= 2500 && promised_length(self, own) <= 4000);
        }
        close_plant(self);
    }
}

TEST(a_crossing_is_not_claimed_long_before)
{
    host *self = open_crossing(PDSTAR_REPORTS, 3000, 0);
    vehicle *far = add_vehicle(self, WEST, 0), *near = add_vehicle(self, SOUTH, 0);
    send_to(self, far, EAST, NEVER);
    run_ticks(self, 100);
    send_to(self, near, NORTH, NEVER);
    run_to_arrival(self, near, 1, 100 + 80);
    run_to_arrival(self, far, 1, 460);
    close_plant(self);
}

TEST(a_promised_crossing_is_kept_for_a_stalled_vehicle)
{
    host *self = open_crossing(PDSTAR_REPORTS, 3000, 0);
    vehicle *first = add_vehicle(self, WEST, 0), *second = add_vehicle(self, SOUTH, 0);
    send_to(self, first, EAST, NEVER);
    run_ticks(self, 380);
    first->stalled = 600;
    send_to(self, second, NORTH, NEVER);
    run_ticks(self, 600);
    EXPECT(self->places[second->at].y < 0);
    run_to_arrival(self, second, 1, self->now + 120);
    close_plant(self);
}

TEST(a_late_vehicle_is_planned_round)
{
    host *self = open_crossing(PDSTAR_REPORTS, 2000, 0);
    vehicle *late = add_vehicle(self, SOUTH, 0), *other = add_vehicle(self, WEST, 0);
    send_to(self, late, NORTH, NEVER);
    send_to(self, other, EAST, NEVER);
    late->stalled = 2000;
    run_to_arrival(self, other, 1, 460 + 50);
    run_to_arrival(self, late, 1, 2000 + 90);
    close_plant(self);
}

TEST(one_report_confirms_several_steps)
{
    host *self = open_crossing(PDSTAR_REPORTS, 0, 4000);
    vehicle *own = add_vehicle(self, WEST, 0);
    send_to(self, own, EAST, NEVER);
    own->silent = 31;
    run_ticks(self, 30);
    EXPECT_EQUAL(own->info.node, WEST);
    run_tick(self);
    EXPECT(self->places[own->info.node].x == -37000);
    run_to_arrival(self, own, 1, 460);
    close_plant(self);
}

TEST(a_vehicle_may_run_early)
{
    host *self = open_crossing(PDSTAR_REPORTS, 3000, 0);
    vehicle *own = add_vehicle(self, WEST, 0);
    send_to(self, own, EAST, NEVER);
    own->haste = 1;
    run_to_arrival(self, own, 1, 230 + 5);
    close_plant(self);
}

TEST(a_new_station_inside_the_base_is_driven_through_and_served_afterwards)
{
    for (uint32_t flags = 0; flags <= PDSTAR_REPORTS; flags += PDSTAR_REPORTS) {
        host *self = open_crossing(flags, 0, 4000);
        vehicle *own = add_vehicle(self, WEST, 0);
        send_to(self, own, EAST, NEVER);
        run_tick(self);
        pdstar_goal station = {
            .robot = own->id, .node = own->steps[1].to, .arrival = PDSTAR_ARRIVE_DWELL, .dwell_ticks = 50};
        pdstar_node end_of_base = own->steps[own->step_count - 1].to;
        EXPECT_OK(pdstar_planner_set_goals(self->planner, &station, 1, sizeof station, NULL));
        while (own->at != end_of_base) {
            EXPECT(self->now < 45 && !own->events[PDSTAR_EVENT_ARRIVED]);
            run_tick(self);
        }
        run_to_arrival(self, own, 1, 100);
        EXPECT_EQUAL(own->at, station.node);
        close_plant(self);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_standing_robot_sets_off_at_once),
        cmocka_unit_test(a_base_is_as_long_as_asked_for),
        cmocka_unit_test(a_crossing_is_not_claimed_long_before),
        cmocka_unit_test(a_promised_crossing_is_kept_for_a_stalled_vehicle),
        cmocka_unit_test(a_late_vehicle_is_planned_round),
        cmocka_unit_test(one_report_confirms_several_steps),
        cmocka_unit_test(a_vehicle_may_run_early),
        cmocka_unit_test(a_new_station_inside_the_base_is_driven_through_and_served_afterwards),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
