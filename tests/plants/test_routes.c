/* Which way vehicles take, and where they wait. */
#include "host.h"

enum {
    START,
    FORK,
    JOIN,
    BEND,
    END,
    SIDING
};

/* One way from the fork to the join: 24 m straight on, or 26 m by the bend. */
static host *draw_bypass(void)
{
    host *self = new_host();
    layout *plan = &self->plan;
    branch_off(plan, add_node(plan, -10000, 0, 0), 0, 0);
    add_node(plan, 24000, 0, 0);
    add_node(plan, 12000, 5000, 0);
    branch_off(plan, JOIN, 28000, 0);
    branch_off(plan, JOIN, 24000, -4000);
    add_lane(plan, (pdstar_lane){.from = FORK, .to = JOIN});
    add_lane(plan, (pdstar_lane){.from = FORK, .to = BEND});
    add_lane(plan, (pdstar_lane){.from = BEND, .to = JOIN});
    self->options.base_milliseconds = 1000;
    return self;
}

static bool took_bend(const host *self, const vehicle *own)
{
    return own->lane_moves[find_lane(&self->plan, BEND, JOIN)];
}

/* Vehicle 0 is slow, and sets out ahead of vehicle 1. */
static host *start_behind_slow_vehicle(void)
{
    host *self = draw_bypass();
    self->classes[1].speed = 250;
    open_plant(self);
    vehicle *slow = add_vehicle(self, FORK, 1), *fast = add_vehicle(self, START, 0);
    send_to(self, slow, SIDING, NEVER);
    send_to(self, fast, END, NEVER);
    return self;
}

TEST(a_fast_vehicle_overtakes_by_another_lane)
{
    host *self = start_behind_slow_vehicle();
    vehicle *slow = &self->vehicles[0], *fast = &self->vehicles[1];
    run_to_arrival(self, fast, 1, 410);
    run_to_arrival(self, slow, 1, 1120);
    EXPECT(took_bend(self, fast) && !took_bend(self, slow));
    close_plant(self);
}

static bool is_routed_by_bend(const host *self, const vehicle *own)
{
    pdstar_node nodes[200];
    uint32_t count;
    EXPECT_OK(pdstar_planner_get_route(self->planner, own->id, nodes, COUNT(nodes), &count, NULL, NULL));
    EXPECT(count && count <= COUNT(nodes) && nodes[count - 1] == END);
    while (count && nodes[count - 1] != BEND)
        count--;
    return count;
}

TEST(a_route_is_the_booked_way_once_there_is_one)
{
    host *self = start_behind_slow_vehicle();
    vehicle *fast = &self->vehicles[1];
    EXPECT(!is_routed_by_bend(self, fast));
    run_ticks(self, 20);
    EXPECT(is_routed_by_bend(self, fast));
    close_plant(self);
}

TEST(a_speed_limit_set_under_way_reroutes)
{
    for (uint32_t limit = 0; limit <= 200; limit += 200) {
        host *self = draw_bypass();
        open_plant(self);
        vehicle *own = add_vehicle(self, START, 0);
        send_to(self, own, END, NEVER);
        run_ticks(self, 50);
        change_plant(self, PDSTAR_SET_SPEED_LIMIT, FORK, JOIN, limit);
        run_to_arrival(self, own, 1, 410);
        EXPECT_EQUAL(took_bend(self, own), limit != 0);
        close_plant(self);
    }
}

TEST(a_speed_limit_lifted_under_way_reroutes)
{
    host *self = draw_bypass();
    self->plan.lanes[find_lane(&self->plan, FORK, JOIN)].speed_limit = 200;
    self->plan.lanes[find_lane(&self->plan, FORK, BEND)].speed_limit = 500;
    open_plant(self);
    vehicle *own = add_vehicle(self, START, 0);
    send_to(self, own, END, NEVER);
    run_ticks(self, 50);
    change_plant(self, PDSTAR_SET_SPEED_LIMIT, FORK, JOIN, 0);
    run_to_arrival(self, own, 1, 380);
    close_plant(self);
}

TEST(a_vehicle_that_stalls_in_a_lane_is_passed_by_another)
{
    host *self = draw_bypass();
    self->options.flags = PDSTAR_REPORTS;
    open_plant(self);
    vehicle *late = add_vehicle(self, FORK, 0), *other = add_vehicle(self, START, 0);
    send_to(self, late, SIDING, NEVER);
    run_ticks(self, 60);
    send_to(self, other, END, NEVER);
    late->stalled = 3000;
    run_to_arrival(self, other, 1, 60 + 410);
    run_to_arrival(self, late, 1, 3000 + 290);
    close_plant(self);
}

TEST(a_recalled_step_is_not_given_again_on_a_closed_lane)
{
    host *self = draw_bypass();
    self->options.base_milliseconds = 60000;
    open_plant(self);
    vehicle *own = add_vehicle(self, START, 0);
    send_to(self, own, END, NEVER);
    run_ticks(self, 10);
    change_plant(self, PDSTAR_CLOSE_EDGE, FORK, JOIN, 0);
    run_ticks(self, 10);
    EXPECT_EQUAL(own->events[PDSTAR_EVENT_STEPS_BLOCKED], 1);
    EXPECT_OK(pdstar_planner_recall_steps(self->planner, own->id, NULL));
    run_to_arrival(self, own, 1, 410);
    EXPECT(took_bend(self, own));
    close_plant(self);
}

/* The second would best wait right behind the first, which dwells at the end. */
TEST(nobody_is_planned_to_wait_where_that_is_forbidden)
{
    for (uint32_t base = 0; base <= 2000; base += 2000) {
        host *self = draw_bypass();
        layout *plan = &self->plan;
        plan->nodes[JOIN].flags = plan->nodes[BEND].flags = PDSTAR_NO_WAITING;
        for (pdstar_lane *lane = plan->lanes; lane < plan->lanes + plan->lane_count; lane++)
            lane->flags = lane->from == START || lane->to == START ? 0 : PDSTAR_NO_WAITING;
        self->options.base_milliseconds = base;
        open_plant(self);
        vehicle *first = add_vehicle(self, FORK, 0), *second = add_vehicle(self, START, 0);
        send_to(self, first, END, 300);
        send_to(self, first, SIDING, NEVER);
        send_to(self, second, END, 10);
        run_to_arrival(self, second, 1, 720);
        EXPECT_EQUAL(first->undue_waits + second->undue_waits, 0);
        close_plant(self);
    }
}

/* Four vehicles leave their bays for the end, and then park. */
TEST(robots_queue_for_a_station_in_their_places)
{
    host *self = draw_bypass();
    layout *plan = &self->plan;
    add_lane(plan, (pdstar_lane){.from = END, .to = SIDING});
    pdstar_node bays[4], parks[COUNT(bays)];
    for (int32_t i = 0; i < (int32_t)COUNT(bays); i++) {
        bays[i] = branch_off(plan, START, -14000, 4500 - 3000 * i);
        parks[i] = branch_off(plan, SIDING, 19500 + 3000 * i, -8000);
    }
    open_plant(self);
    for (uint32_t i = 0; i < COUNT(bays); i++) {
        vehicle *own = add_vehicle(self, bays[i], 0);
        send_to(self, own, END, 400);
        send_to(self, own, parks[i], NEVER);
    }
    run_ticks(self, 750);
    const vehicle *by_place[COUNT(bays)] = {0};
    for (EACH_VEHICLE(own, self)) {
        uint32_t position = own->info.queue_place;
        EXPECT(position < COUNT(bays) && !by_place[position]);
        EXPECT_EQUAL(own->info.state, position ? PDSTAR_ROBOT_QUEUED : PDSTAR_ROBOT_DWELLING);
        by_place[position] = own;
    }
    for (uint32_t i = 1; i < COUNT(bays); i++) {
        run_to_arrival(self, by_place[i], 1, 500 + 450 * i);
        EXPECT_EQUAL(by_place[i]->info.queue_place, 0);
        run_ticks(self, 100);
        for (uint32_t k = i + 1; k < COUNT(bays); k++)
            EXPECT_EQUAL(by_place[k]->info.queue_place, k - i);
    }
    close_plant(self);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fast_vehicle_overtakes_by_another_lane),
        cmocka_unit_test(a_route_is_the_booked_way_once_there_is_one),
        cmocka_unit_test(a_speed_limit_set_under_way_reroutes),
        cmocka_unit_test(a_speed_limit_lifted_under_way_reroutes),
        cmocka_unit_test(a_vehicle_that_stalls_in_a_lane_is_passed_by_another),
        cmocka_unit_test(a_recalled_step_is_not_given_again_on_a_closed_lane),
        cmocka_unit_test(nobody_is_planned_to_wait_where_that_is_forbidden),
        cmocka_unit_test(robots_queue_for_a_station_in_their_places),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
