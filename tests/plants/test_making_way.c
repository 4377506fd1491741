/* Robots without a goal, in the way of others. */
#include "host.h"

enum {
    WEST,
    MIDDLE,
    EAST
};

static host *draw_aisle(void)
{
    host *self = new_host();
    layout *plan = &self->plan;
    branch_off(plan, branch_off(plan, add_node(plan, -10000, 0, 0), 0, 0), 10000, 0);
    return self;
}

TEST(an_idle_robot_is_moved_out_of_the_way)
{
    host *self = draw_aisle();
    branch_off(&self->plan, MIDDLE, 0, 3000);
    open_plant(self);
    vehicle *idle = add_vehicle(self, MIDDLE, 0), *busy = add_vehicle(self, WEST, 0);
    run_ticks(self, 20);
    EXPECT_EQUAL(idle->at, MIDDLE);
    send_to(self, busy, EAST, NEVER);
    run_to_arrival(self, busy, 1, 20 + 200);
    EXPECT(self->places[idle->at].y >= 800);
    EXPECT_EQUAL(idle->info.state, PDSTAR_ROBOT_IDLE);
    close_plant(self);
}

TEST(an_arrived_robot_makes_way_and_returns)
{
    host *self = draw_aisle();
    branch_off(&self->plan, MIDDLE, 0, 3000);
    open_plant(self);
    vehicle *settled = add_vehicle(self, MIDDLE, 0), *busy = add_vehicle(self, WEST, 0);
    send_to(self, settled, MIDDLE, NEVER);
    send_to(self, busy, EAST, NEVER);
    run_to_arrival(self, busy, 1, 205);
    EXPECT_EQUAL(settled->at, MIDDLE);
    EXPECT_EQUAL(settled->info.state, PDSTAR_ROBOT_ARRIVED);
    EXPECT_EQUAL(settled->events[PDSTAR_EVENT_ARRIVED], 1);
    close_plant(self);
}

TEST(an_idle_robot_is_not_moved_past_a_point_of_no_return)
{
    host *self = draw_aisle();
    layout *plan = &self->plan;
    add_lane(plan, (pdstar_lane){.from = MIDDLE, .to = add_node(plan, 0, 3000, 0)});
    branch_off(plan, EAST, 10000, 3000);
    open_plant(self);
    vehicle *idle = add_vehicle(self, MIDDLE, 0), *busy = add_vehicle(self, WEST, 0);
    send_to(self, busy, EAST, NEVER);
    run_to_arrival(self, busy, 1, 210);
    EXPECT(self->places[idle->at].x == 10000);
    close_plant(self);
}

/* It has to drive to the end of the spur, turn round there, and come out first. */
TEST(a_robot_that_cannot_reverse_is_fetched_out_of_a_spur)
{
    host *self = draw_aisle();
    pdstar_node bay = branch_off(&self->plan, MIDDLE, 0, 5000);
    self->classes[0].flags = PDSTAR_NO_REVERSING;
    open_plant(self);
    vehicle *idle = add_vehicle(self, MIDDLE, 0), *busy = add_vehicle(self, WEST, 0);
    pdstar_edge way_in[3];
    uint32_t count;
    EXPECT_OK(
        pdstar_world_get_edges(self->world, MIDDLE, 0, way_in, COUNT(way_in), sizeof *way_in, &count, NULL));
    while (self->places[way_in[count - 1].to].y == 0)
        count--;
    send_to(self, idle, way_in[count - 1].to, 1);
    run_to_arrival(self, idle, 1, 10);
    send_to(self, busy, bay, NEVER);
    run_to_arrival(self, busy, 1, 250);
    close_plant(self);
}

static pdstar_node cut_at(const host *self, int32_t x)
{
    pdstar_node node = 0;
    while (self->places[node].x != x || self->places[node].y)
        EXPECT(++node < self->place_count);
    return node;
}

TEST(two_that_touch_head_on_in_a_spur_get_past_each_other)
{
    for (int32_t x = 500; x < 9000; x += 1000) {
        host *self = draw_aisle();
        branch_off(&self->plan, MIDDLE, 0, 6000);
        self->classes[0].radius = 500;
        open_plant(self);
        vehicle *inbound = add_vehicle(self, cut_at(self, x), 0),
                *outbound = add_vehicle(self, cut_at(self, x + 1000), 0);
        send_to(self, inbound, EAST, 20);
        send_to(self, outbound, WEST, 20);
        run_to_arrival(self, outbound, 1, 300);
        run_to_arrival(self, inbound, 1, 350);
        EXPECT_EQUAL(inbound->events[PDSTAR_EVENT_JAM_OVER_BUDGET], 0);
        close_plant(self);
    }
}

TEST(a_vehicle_serves_its_station_again_without_a_move_if_nobody_waits)
{
    host *self = draw_aisle();
    branch_off(&self->plan, MIDDLE, 0, 40000);
    open_plant(self);
    vehicle *there = add_vehicle(self, EAST, 0), *coming = add_vehicle(self, EAST + 1, 0);
    send_to(self, there, EAST, 20);
    send_to(self, coming, EAST, 20);
    run_ticks(self, 10);
    send_to(self, there, EAST, 20);
    run_to_arrival(self, there, 2, 25);
    run_to_arrival(self, coming, 1, 510);
    close_plant(self);
}

TEST(a_dead_end_without_a_way_past_is_reported_once)
{
    host *self = draw_aisle();
    open_plant(self);
    vehicle *busy = add_vehicle(self, WEST, 0), *idle = add_vehicle(self, MIDDLE, 0);
    send_to(self, busy, EAST, NEVER);
    run_ticks(self, 1000);
    EXPECT_EQUAL(busy->info.state, PDSTAR_ROBOT_STUCK);
    EXPECT_EQUAL(busy->events[PDSTAR_EVENT_JAM_OVER_BUDGET], 1);
    remove_vehicle(self, idle);
    run_to_arrival(self, busy, 1, 1000 + 205);
    close_plant(self);
}

/* Every node of the ring is on somebody's way. */
TEST(a_floor_with_no_free_resting_node_works)
{
    static const int32_t corners[][2] = {{0, 0},        {6000, 0},    {12000, 0},
                                         {12000, 6000}, {6000, 6000}, {0, 6000}};
    for (uint32_t is_uncut = 0; is_uncut < 2; is_uncut++) {
        host *self = new_host();
        self->plan.piece_length = is_uncut ? PDSTAR_MAX_COORDINATE : 0;
        for (uint32_t i = 0; i < COUNT(corners); i++) {
            add_node(&self->plan, corners[i][0], corners[i][1], 0);
            add_lane(&self->plan, (pdstar_lane){.from = i, .to = (i + 1) % COUNT(corners)});
        }
        open_plant(self);
        add_vehicle(self, 3, 0);
        for (uint32_t i = 0; i < 3; i++) {
            vehicle *own = add_vehicle(self, i, 0);
            for (uint32_t stop = 1; stop <= 4; stop++)
                send_to(self, own, (i + stop * (i + 2)) % COUNT(corners), 20);
        }
        for (uint32_t i = 1; i <= 3; i++)
            run_to_arrival(self, &self->vehicles[i], 4, 4000);
        close_plant(self);
    }
}

/* The one that leaves the station finds no booking until the next has been served. */
TEST(waiting_for_booked_traffic_is_no_jam)
{
    host *self = new_host();
    layout *plan = &self->plan;
    pdstar_node west = add_node(plan, 0, 0, 0), east = branch_off(plan, west, 8000, 0);
    pdstar_node north_west = branch_off(plan, west, 2900, 2900),
                south_west = branch_off(plan, west, -2900, -2900);
    pdstar_node station = branch_off(plan, east, 10900, 2900),
                south_east = branch_off(plan, east, 5100, -2900);
    self->classes[0] = (pdstar_class_spec){
        .size = sizeof(pdstar_class_spec), .speed = 1656, .turn_rate = 1000, .radius = 443};
    self->classes[1] = (pdstar_class_spec){
        .size = sizeof(pdstar_class_spec), .speed = 974, .turn_rate = 1000, .radius = 427};
    open_plant(self);
    vehicle *second = add_vehicle(self, south_west, 0), *first = add_vehicle(self, south_east, 0);
    send_to(self, second, station, 8);
    send_to(self, first, station, 19);
    send_to(self, add_vehicle(self, north_west, 1), station, 9);
    EXPECT_OK(pdstar_planner_set_priority(self->planner, first->id, 1, NULL));
    run_to_arrival(self, first, 1, 60);
    EXPECT_OK(pdstar_planner_set_priority(self->planner, first->id, 0, NULL));
    send_to(self, first, south_west, 32);
    run_to_arrival(self, first, 2, 400);
    EXPECT_EQUAL(first->events[PDSTAR_EVENT_JAM_OVER_BUDGET], 0);
    close_plant(self);
}

/* The outer one has to drive a lap, as it may not wait in the zone at the spur's mouth. */
TEST(two_in_a_spur_of_a_one_way_ring_trade_places)
{
    host *self = new_host();
    layout *plan = &self->plan;
    static const int32_t corners[][2] = {{0, 0}, {0, -8000}, {8000, -8000}, {8000, 0}};
    for (uint32_t i = 0; i < COUNT(corners); i++) {
        add_node(plan, corners[i][0], corners[i][1], 0);
        add_lane(plan, (pdstar_lane){.from = i, .to = (i + 1) % COUNT(corners)});
    }
    pdstar_node end = branch_off(plan, 0, -4000, 0), other_end = branch_off(plan, 0, 0, 4000);
    plan->zones[plan->zone_count++] =
        (zone){.capacity = 1, .node_count = 2, .edge_count = 1, .nodes = {0, 1}, .edges = {{0, 1}}};
    open_plant(self);
    vehicle *outer = add_vehicle(self, cut_at(self, -1500), 0),
            *inner = add_vehicle(self, cut_at(self, -2500), 0);
    send_to(self, outer, end, NEVER);
    send_to(self, inner, other_end, NEVER);
    run_to_arrival(self, inner, 1, 1500);
    run_to_arrival(self, outer, 1, 1500);
    close_plant(self);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_idle_robot_is_moved_out_of_the_way),
        cmocka_unit_test(an_arrived_robot_makes_way_and_returns),
        cmocka_unit_test(an_idle_robot_is_not_moved_past_a_point_of_no_return),
        cmocka_unit_test(a_robot_that_cannot_reverse_is_fetched_out_of_a_spur),
        cmocka_unit_test(two_that_touch_head_on_in_a_spur_get_past_each_other),
        cmocka_unit_test(a_vehicle_serves_its_station_again_without_a_move_if_nobody_waits),
        cmocka_unit_test(a_dead_end_without_a_way_past_is_reported_once),
        cmocka_unit_test(a_floor_with_no_free_resting_node_works),
        cmocka_unit_test(waiting_for_booked_traffic_is_no_jam),
        cmocka_unit_test(two_in_a_spur_of_a_one_way_ring_trade_places),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
