/* Doors and lifts. The referee sees to it that no shut gate is entered. */
#include "host.h"

enum {
    START,
    FRONT, /* of the door, 20 m on */
    BACK,
    END
};

static host *draw_door(uint32_t gate_ticks)
{
    host *self = new_host();
    layout *plan = &self->plan;
    branch_off(plan, add_node(plan, 0, 0, 0), 20000, 0);
    branch_off(plan, add_node(plan, 22000, 0, 0), 26000, 0);
    add_both_ways(plan, (pdstar_lane){.from = FRONT, .to = BACK, .flags = PDSTAR_GATED});
    self->options.base_milliseconds = 1000;
    self->gate_ticks = gate_ticks;
    return self;
}

TEST(a_gate_is_asked_for_ahead_of_time)
{
    for (uint32_t lead = 0; lead <= 6000; lead += 6000) {
        host *self = draw_door(40);
        self->options.gate_milliseconds = lead;
        open_plant(self);
        vehicle *own = add_vehicle(self, START, 0);
        send_to(self, own, END, NEVER);
        run_to_arrival(self, own, 1, 260);
        EXPECT_EQUAL(own->events[PDSTAR_EVENT_GATE_NEEDED], 1);
        EXPECT_EQUAL(own->opened, BACK);
        uint32_t due = 200 - (lead ? lead : 10000) / 100;
        assert_in_range(own->event_ticks[PDSTAR_EVENT_GATE_NEEDED], due - 2, due + 2);
        close_plant(self);
    }
}

TEST(a_robot_waits_in_front_of_a_shut_gate)
{
    host *self = draw_door(NEVER);
    open_plant(self);
    vehicle *own = add_vehicle(self, START, 0);
    EXPECT_EQUAL(pdstar_planner_open_gate(self->planner, own->id, BACK, NULL), PDSTAR_WRONG_STATE);
    send_to(self, own, END, NEVER);
    run_ticks(self, 900);
    EXPECT(own->at == FRONT && !own->step_count);
    EXPECT_EQUAL(own->events[PDSTAR_EVENT_GATE_NEEDED], 1);
    EXPECT_EQUAL(pdstar_planner_open_gate(self->planner, own->id, END, NULL), PDSTAR_WRONG_STATE);
    own->gate_opens_at = self->now;
    run_to_arrival(self, own, 1, 900 + 62);
    close_plant(self);
}

TEST(each_passage_is_asked_for)
{
    host *self = draw_door(30);
    open_plant(self);
    vehicle *own = add_vehicle(self, FRONT, 0);
    for (uint32_t i = 0; i < 4; i++)
        send_to(self, own, i % 2 ? FRONT : END, 5);
    run_to_arrival(self, own, 4, 400);
    EXPECT_EQUAL(own->events[PDSTAR_EVENT_GATE_NEEDED], 4);
    close_plant(self);
}

TEST(a_recalled_passage_is_asked_for_again)
{
    host *self = draw_door(0);
    self->options.base_milliseconds = 8000;
    open_plant(self);
    vehicle *own = add_vehicle(self, START, 0);
    send_to(self, own, END, NEVER);
    run_ticks(self, 130);
    /* This has it booked again, with the gate in its base. */
    change_plant(self, PDSTAR_SET_SPEED_LIMIT, BACK, END, 500);
    run_ticks(self, 5);
    EXPECT_OK(pdstar_planner_recall_steps(self->planner, own->id, NULL));
    run_to_arrival(self, own, 1, 310);
    EXPECT_EQUAL(own->events[PDSTAR_EVENT_GATE_NEEDED], 2);
    close_plant(self);
}

TEST(a_door_at_the_end_of_a_zone_opens_for_the_first)
{
    host *self = draw_door(150);
    self->plan.zones[self->plan.zone_count++] =
        (zone){.capacity = 2, .node_count = 1, .edge_count = 1, .nodes = {FRONT}, .edges = {{START, FRONT}}};
    pdstar_node ends[] = {END, branch_off(&self->plan, BACK, 22000, 4000),
                          branch_off(&self->plan, BACK, 22000, -4000)};
    pdstar_node starts[] = {START, branch_off(&self->plan, START, 0, 3000),
                            branch_off(&self->plan, START, 0, -3000)};
    open_plant(self);
    for (uint32_t i = 0; i < COUNT(ends); i++)
        send_to(self, add_vehicle(self, starts[i], 0), ends[i], NEVER);
    for (EACH_VEHICLE(own, self))
        run_to_arrival(self, own, 1, 1000);
    close_plant(self);
}

/* ---- Lifts ---- */

/* On each of two levels, a hall with two shafts and two bays. */
enum {
    HALL,
    NEAR_SHAFT,
    FAR_SHAFT,
    LEFT_BAY,
    RIGHT_BAY,
    UPSTAIRS
};

static host *draw_lifts(void)
{
    host *self = new_host();
    layout *plan = &self->plan;
    for (uint32_t level = 0; level < 2; level++) {
        pdstar_node hall = add_node(plan, 0, 0, level);
        branch_off(plan, hall, 0, 3000);
        branch_off(plan, hall, 0, -5000);
        branch_off(plan, hall, -4000, 0);
        branch_off(plan, hall, 4000, 0);
    }
    for (pdstar_node shaft = NEAR_SHAFT; shaft <= FAR_SHAFT; shaft++)
        add_both_ways(plan, (pdstar_lane){.from = shaft, .to = UPSTAIRS + shaft, .milliseconds = 30000});
    return self;
}

TEST(the_second_lift_is_used)
{
    host *self = draw_lifts();
    open_plant(self);
    for (pdstar_node bay = LEFT_BAY; bay <= RIGHT_BAY; bay++)
        send_to(self, add_vehicle(self, bay, 0), UPSTAIRS + bay, NEVER);
    uint32_t far_rides = 0;
    for (EACH_VEHICLE(own, self)) {
        run_to_arrival(self, own, 1, 530);
        EXPECT_EQUAL(own->lift_rides, 1);
        far_rides += own->lane_moves[find_lane(&self->plan, FAR_SHAFT, UPSTAIRS + FAR_SHAFT)];
    }
    EXPECT_EQUAL(far_rides, 1);
    close_plant(self);
}

TEST(levels_do_not_meet)
{
    host *self = draw_lifts();
    open_plant(self);
    send_to(self, add_vehicle(self, LEFT_BAY, 0), RIGHT_BAY, NEVER);
    send_to(self, add_vehicle(self, UPSTAIRS + RIGHT_BAY, 0), UPSTAIRS + LEFT_BAY, NEVER);
    for (EACH_VEHICLE(own, self))
        run_to_arrival(self, own, 1, 80);
    close_plant(self);
}

/* The shafts are nearer than the bays, and the lanes to all of them are uncut. */
TEST(an_idle_robot_is_not_moved_into_a_lift)
{
    host *self = draw_lifts();
    self->plan.piece_length = PDSTAR_MAX_COORDINATE;
    pdstar_node corner = branch_off(&self->plan, HALL, 9000, 9000);
    open_plant(self);
    vehicle *idle = add_vehicle(self, HALL, 0), *busy = add_vehicle(self, LEFT_BAY, 0);
    send_to(self, busy, RIGHT_BAY, NEVER);
    run_to_arrival(self, busy, 1, 300);
    run_ticks(self, 400);
    EXPECT_EQUAL(idle->lift_rides, 0);
    EXPECT_EQUAL(idle->at, corner);
    close_plant(self);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_gate_is_asked_for_ahead_of_time),
        cmocka_unit_test(a_robot_waits_in_front_of_a_shut_gate),
        cmocka_unit_test(each_passage_is_asked_for),
        cmocka_unit_test(a_recalled_passage_is_asked_for_again),
        cmocka_unit_test(a_door_at_the_end_of_a_zone_opens_for_the_first),
        cmocka_unit_test(the_second_lift_is_used),
        cmocka_unit_test(levels_do_not_meet),
        cmocka_unit_test(an_idle_robot_is_not_moved_into_a_lift),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
