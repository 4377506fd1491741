/* Running a plant: restarts, reasons for standing, chargers and new lanes. */
#include "random_plants.h"
#include "reasons.h"
#include "snapshots.h"

typedef struct watch {
    uint64_t moment;
    bool restarts, forgets, grows;
    uint32_t circling_ticks[MOST_VEHICLES];
} watch;

static void expect_reasons(host *self, watch *own)
{
    for (EACH_VEHICLE(one, self)) {
        chain why = chain_of(self->planner, one->id);
        uint32_t *ticks = &own->circling_ticks[one - self->vehicles];
        EXPECT(why.length || one->step_count || one->info.state != PDSTAR_ROBOT_WAITING);
        *ticks =
            root_of(&why) == PDSTAR_WAIT_STANDOFF || root_of(&why) == PDSTAR_WAIT_PLANNING ? *ticks + 1 : 0;
        for (EACH_VEHICLE(other, self))
            if (other->events[PDSTAR_EVENT_HELD_UP] &&
                other->event_ticks[PDSTAR_EVENT_HELD_UP] + 1 >= self->now)
                *ticks = 0;
        EXPECT_THAT(*ticks <= ticks_for(self, 32), "tick %u: robot %u has long had reason %u", self->now,
                    (uint32_t)one->id, root_of(&why));
    }
}

/* Far from all else, so that the referee need not know of it. */
static void add_island(host *self)
{
    pdstar_world_info info = {.size = sizeof info};
    EXPECT_OK(pdstar_world_get_info(self->world, &info, NULL));
    pdstar_plant_node nodes[] = {{.x = -900000}, {.x = -902000}};
    pdstar_lane lane = {.from = info.node_count, .to = info.node_count + 1};
    pdstar_plant more = {.size = sizeof more,
                         .node_count = 2,
                         .node_stride = sizeof *nodes,
                         .lane_count = 1,
                         .lane_stride = sizeof lane,
                         .nodes = nodes,
                         .lanes = &lane};
    EXPECT_OK(pdstar_world_extend_plant(self->world, &more, NULL));
}

static void step_with_care(host *self)
{
    watch *own = self->context;
    expect_reasons(self, own);
    for (int side = 0; side < 2; side++) {
        own->moment = hash_in(own->moment, 1);
        if (own->restarts && own->moment % 60 == 0)
            restart(&self->world, &self->planner, &self->options, own->forgets);
        if (own->grows && own->moment % 100 == 0)
            add_island(self);
        if (!side)
            EXPECT_OK(pdstar_planner_step(self->planner, NULL));
    }
}

static uint64_t plan_under(uint32_t seed, watch own)
{
    seed_dice(seed);
    shift run = roll_shift(seed % 2);
    own.moment = seed;
    run.manager->step = step_with_care;
    run.manager->context = &own;
    start_shift(&run);
    run_disturbed(&run, ticks_for(run.manager, 120));
    uint64_t hash = run.manager->plan_hash;
    close_plant(run.manager);
    return hash;
}

static void restart_in_storm(uint32_t seed)
{
    EXPECT_EQUAL(plan_under(seed, (watch){.restarts = true}), plan_under(seed, (watch){0}));
    plan_under(seed, (watch){.restarts = true, .forgets = true, .grows = true});
}

TEST(every_standing_vehicle_has_a_reason_and_restarts_change_nothing)
{
    for_each_seed(24, restart_in_storm);
}

/* Nodes 0 to 4 in a row, 4 m apart. */
static host *street(void)
{
    host *self = new_host();
    self->options.base_milliseconds = 1000;
    add_node(&self->plan, 0, 0, 0);
    for (int32_t i = 1; i < 5; i++)
        branch_off(&self->plan, (pdstar_node)i - 1, 4000 * i, 0);
    return self;
}

TEST(a_gate_a_zone_and_a_closed_lane_are_named)
{
    host *self = street();
    self->plan.lanes[find_lane(&self->plan, 3, 4)].flags = PDSTAR_GATED;
    self->plan.zones[self->plan.zone_count++] = (zone){.capacity = 9, .node_count = 1, .nodes = {0}};
    self->plan.zones[self->plan.zone_count++] = (zone){.capacity = 1, .node_count = 2, .nodes = {2, 3}};
    self->gate_ticks = NEVER;
    open_plant(self);
    vehicle *first = add_vehicle(self, 1, 0), *second = add_vehicle(self, 0, 0);
    send_to(self, first, 4, NEVER);
    send_to(self, second, 2, NEVER);
    run_ticks(self, 200);
    chain why = chain_of(self->planner, second->id);
    EXPECT(why.length == 2 && why.waits[0].reason == PDSTAR_WAIT_ZONE && why.waits[0].zone == 1);
    EXPECT(root_of(&why) == PDSTAR_WAIT_GATE && why.waits[1].from == 3 && why.waits[1].node == 4);
    change_plant(self, PDSTAR_CLOSE_EDGE, 3, 4, 0);
    run_ticks(self, 300);
    why = chain_of(self->planner, first->id);
    EXPECT(root_of(&why) == PDSTAR_WAIT_CLOSURE && why.waits->from == 3 && why.waits->node == 4);
    close_plant(self);
}

TEST(vehicles_take_turns_at_the_chargers_and_park)
{
    enum {
        CHARGERS = 1,
        BAYS = 2,
        VEHICLES = 4
    };
    host *self = street();
    pdstar_node chargers[2], bays[VEHICLES];
    for (uint32_t i = 0; i < VEHICLES; i++)
        bays[i] = branch_off(&self->plan, i + 1, 4000 * ((int32_t)i + 1), 3000);
    for (uint32_t i = 0; i < COUNT(chargers); i++)
        chargers[i] = branch_off(&self->plan, i, 4000 * (int32_t)i, -3000);
    self->options.parking_set = BAYS;
    open_plant(self);
    EXPECT_OK(pdstar_world_define_set(self->world, CHARGERS, chargers, COUNT(chargers), NULL));
    EXPECT_OK(pdstar_world_define_set(self->world, BAYS, bays, COUNT(bays), NULL));
    for (uint32_t i = 0; i < VEHICLES; i++) {
        pdstar_goal goal = {.robot = add_vehicle(self, bays[i], 0)->id,
                            .set = CHARGERS,
                            .arrival = PDSTAR_ARRIVE_DWELL,
                            .dwell_ticks = 200};
        EXPECT_OK(pdstar_planner_set_goals(self->planner, &goal, 1, sizeof goal, NULL));
    }
    run_ticks(self, 1300);
    for (EACH_VEHICLE(own, self))
        EXPECT(own->events[PDSTAR_EVENT_ARRIVED] == 1 && bays[0] <= own->at && own->at <= bays[VEHICLES - 1]);
    close_plant(self);
}

TEST(bays_that_are_too_near_each_other_or_in_a_full_zone_are_not_both_used)
{
    for (uint32_t has_zone = 0; has_zone < 2; has_zone++) {
        host *self = street();
        pdstar_node bays[3] = {branch_off(&self->plan, 0, 0, 3000)};
        bays[1] = branch_off(&self->plan, 1, has_zone ? 4000 : 700, 3000);
        bays[2] = branch_off(&self->plan, 4, 16000, 3000);
        self->plan.zones[0] = (zone){.capacity = 1, .node_count = 2, .nodes = {bays[0], bays[1]}};
        self->plan.zone_count = has_zone;
        self->options.parking_set = 1;
        open_plant(self);
        EXPECT_OK(pdstar_world_define_set(self->world, 1, bays, COUNT(bays), NULL));
        vehicle *first = add_vehicle(self, 0, 0), *second = add_vehicle(self, 1, 0);
        run_ticks(self, 250);
        EXPECT(first->at == bays[0] && second->at == bays[2]);
        close_plant(self);
    }
}

TEST(a_paused_vehicle_that_fills_a_zone_is_named)
{
    host *self = street();
    pdstar_node bay = branch_off(&self->plan, 3, 12000, 3000);
    self->plan.zones[self->plan.zone_count++] = (zone){.capacity = 1, .node_count = 2, .nodes = {bay, 3}};
    open_plant(self);
    EXPECT_OK(pdstar_planner_set_paused(self->planner, add_vehicle(self, bay, 0)->id, 1, NULL));
    vehicle *own = add_vehicle(self, 0, 0);
    send_to(self, own, 4, NEVER);
    run_ticks(self, 400);
    chain why = chain_of(self->planner, own->id);
    EXPECT(why.waits->reason == PDSTAR_WAIT_ZONE && root_of(&why) == PDSTAR_WAIT_PAUSED);
    close_plant(self);
}

TEST(vehicles_that_have_made_way_and_are_home_wait_for_nobody)
{
    host *self = street();
    pdstar_node spur[3] = {branch_off(&self->plan, 2, 8000, 3000)};
    for (uint32_t i = 1; i < COUNT(spur); i++)
        spur[i] = branch_off(&self->plan, spur[i - 1], 8000, 3000 + 2000 * (int32_t)i);
    open_plant(self);
    vehicle *fleet[] = {add_vehicle(self, 1, 0), add_vehicle(self, 0, 0), add_vehicle(self, 4, 0)};
    for (uint32_t i = 0; i < COUNT(spur); i++) {
        send_to(self, fleet[i], spur[i], NEVER);
        run_ticks(self, 1500);
    }
    for (EACH_VEHICLE(own, self))
        EXPECT_EQUAL(chain_of(self->planner, own->id).waits[0].reason, PDSTAR_WAIT_IDLE);
    close_plant(self);
}

TEST(a_vehicle_that_cannot_reverse_is_expected_to_drive_out_its_lane)
{
    host *self = street();
    self->classes[0].flags = PDSTAR_NO_REVERSING;
    open_plant(self);
    vehicle *own = add_vehicle(self, 0, 0);
    send_to(self, own, 4, NEVER);
    run_ticks(self, 10);
    pdstar_goal back = {.robot = own->id, .node = 0};
    pdstar_estimate way;
    pdstar_cost cost;
    EXPECT_OK(pdstar_planner_set_goals(self->planner, &back, 1, sizeof back, NULL));
    EXPECT_OK(pdstar_planner_estimate(self->planner, &(pdstar_origin){.robot = own->id}, 1,
                                      sizeof(pdstar_origin), &back.node, 1, 0, &way, NULL));
    EXPECT_OK(pdstar_planner_get_route(self->planner, own->id, NULL, 0, &(uint32_t){0}, &cost, NULL));
    EXPECT(way.cost == 7000 && cost == 7000);
    close_plant(self);
}

TEST(a_vehicle_under_way_drives_on_into_a_new_lane)
{
    host *self = street();
    open_plant(self);
    pdstar_robot robot = add_vehicle(self, 0, 0)->id;
    send_to(self, self->vehicles, 4, 0);
    run_ticks(self, 30);
    pdstar_node spur = self->place_count;
    pdstar_lane lane = {.from = 4, .to = spur};
    pdstar_plant more = {.size = sizeof more,
                         .node_count = 1,
                         .node_stride = sizeof(pdstar_plant_node),
                         .lane_count = 1,
                         .lane_stride = sizeof lane,
                         .nodes = &(pdstar_plant_node){.x = 16000, .y = 2000},
                         .lanes = &lane,
                         .node_names = &(const char *){"spur"}};
    lane.from = spur - 1;
    EXPECT_EQUAL(pdstar_world_extend_plant(self->world, &more, NULL), PDSTAR_INVALID_ARGUMENT);
    EXPECT_EQUAL(pdstar_world_find_node(self->world, "spur"), PDSTAR_NO_NODE);
    lane.from = 4;
    EXPECT_OK(pdstar_world_extend_plant(self->world, &more, NULL));
    send_to(self, self->vehicles, pdstar_world_find_node(self->world, "spur"), NEVER);
    for (int tick = 30; tick < 182; tick++)
        EXPECT_OK(pdstar_planner_step(self->planner, NULL));
    pdstar_robot_info info;
    EXPECT_OK(pdstar_planner_get_robot(self->planner, robot, &info, sizeof info, NULL));
    EXPECT(info.state == PDSTAR_ROBOT_ARRIVED && info.node == spur);
    close_plant(self);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_standing_vehicle_has_a_reason_and_restarts_change_nothing),
        cmocka_unit_test(a_gate_a_zone_and_a_closed_lane_are_named),
        cmocka_unit_test(vehicles_take_turns_at_the_chargers_and_park),
        cmocka_unit_test(bays_that_are_too_near_each_other_or_in_a_full_zone_are_not_both_used),
        cmocka_unit_test(a_paused_vehicle_that_fills_a_zone_is_named),
        cmocka_unit_test(a_vehicle_that_cannot_reverse_is_expected_to_drive_out_its_lane),
        cmocka_unit_test(vehicles_that_have_made_way_and_are_home_wait_for_nobody),
        cmocka_unit_test(a_vehicle_under_way_drives_on_into_a_new_lane),

    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
