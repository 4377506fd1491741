/* A fleet manager's control loop on a plant. It hands out orders, sends each vehicle its base, reports how
 * far the vehicles have got, calls the lift, and acts on events. The vehicles are simulated and often late,
 * one breaks down for a while, and an aisle closes.
 *
 *   PRESS - NORTH_WEST - NORTH_EAST - LIFT  ~  LANDING - STORE - RACK_A
 *               |            |                             |
 *   DOCK  - SOUTH_WEST - SOUTH_EAST - PARK               RACK_B
 */
#include "common.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) ((uint32_t)(sizeof(array) / sizeof *(array)))

enum {
    SECOND = 10, /* ticks */
    VEHICLES = 3,
    LOADING = 5 * SECOND,
    LIFT_RIDE = 12 * SECOND,
    SPILL = 20 * SECOND,
    CLEANED = 60 * SECOND,
    BREAKDOWN = 100 * SECOND,
    REPAIRED = 140 * SECOND,
    END_OF_SHIFT = 1200 * SECOND
};

/* ---- The plant, in millimetres ---- */

enum {
    DOCK,
    PRESS,
    PARK,
    SOUTH_WEST,
    SOUTH_EAST,
    NORTH_WEST,
    NORTH_EAST,
    LIFT, /* in front of its door, as LANDING is upstairs */
    LANDING,
    STORE,
    RACK_A,
    RACK_B
};

static const char *const names[] = {"dock",       "press",      "park",       "south-west",
                                    "south-east", "north-west", "north-east", "lift",
                                    "landing",    "store",      "rack A",     "rack B"};

static const pdstar_plant_node nodes[] = {
    [DOCK] = {.x = 0, .y = 0},
    [PRESS] = {.x = 0, .y = 8000},
    [PARK] = {.x = 20000, .y = 0},
    [SOUTH_WEST] = {.x = 4000, .y = 0},
    [SOUTH_EAST] = {.x = 16000, .y = 0},
    [NORTH_WEST] = {.x = 4000, .y = 8000},
    [NORTH_EAST] = {.x = 16000, .y = 8000},
    [LIFT] = {.x = 20000, .y = 8000},
    [LANDING] = {.x = 22000, .y = 8000, .level = 1},
    [STORE] = {.x = 26000, .y = 8000, .level = 1},
    [RACK_A] = {.x = 32000, .y = 8000, .level = 1},
    [RACK_B] = {.x = 26000, .y = 2000, .level = 1},
};

/* Each also runs the other way. */
static const pdstar_lane aisles[] = {
    {.from = DOCK, .to = SOUTH_WEST, .speed_limit = 500},
    {.from = PRESS, .to = NORTH_WEST, .speed_limit = 500},
    {.from = PARK, .to = SOUTH_EAST},
    {.from = SOUTH_WEST, .to = SOUTH_EAST},
    {.from = SOUTH_EAST, .to = NORTH_EAST},
    {.from = NORTH_EAST, .to = NORTH_WEST},
    {.from = NORTH_WEST, .to = SOUTH_WEST},
    {.from = NORTH_EAST, .to = LIFT},
    {.from = LIFT, .to = LANDING, .milliseconds = LIFT_RIDE * 1000 / SECOND, .flags = PDSTAR_GATED},
    {.from = LANDING, .to = STORE},
    {.from = STORE, .to = RACK_A},
    {.from = STORE, .to = RACK_B},
};

/* A tug and a forklift. */
static const pdstar_class_spec classes[] = {
    {.size = sizeof *classes, .speed = 1200, .radius = 400, .margin = 100},
    {.size = sizeof *classes, .speed = 800, .turn_rate = 600, .length = 1600, .width = 900, .margin = 100},
};

static const pdstar_robot_spec starts[VEHICLES] = {
    {.node = DOCK}, {.node = PRESS}, {.node = PARK, .robot_class = 1}};

/* Where to load, and where to unload. */
static const pdstar_node orders[][2] = {{DOCK, RACK_A}, {PRESS, RACK_B}, {DOCK, PRESS},  {RACK_A, PRESS},
                                        {PRESS, DOCK},  {RACK_B, DOCK},  {DOCK, RACK_B}, {PRESS, RACK_A}};

static pdstar_world *make_plant(void)
{
    pdstar_lane lanes[2 * COUNT(aisles)];
    for (uint32_t i = 0; i < COUNT(aisles); i++) {
        pdstar_lane *back = &lanes[COUNT(aisles) + i];
        lanes[i] = *back = aisles[i];
        back->from = aisles[i].to;
        back->to = aisles[i].from;
    }
    pdstar_plant plant = {.size = sizeof plant,
                          .node_count = COUNT(nodes),
                          .node_stride = sizeof *nodes,
                          .lane_count = COUNT(lanes),
                          .lane_stride = sizeof *lanes,
                          .level_count = 2,
                          .nodes = nodes,
                          .lanes = lanes,
                          .node_names = names};
    pdstar_world *world;
    check(pdstar_world_create_plant(&plant, &world, &last_error));
    return world;
}

/* ---- The manager ---- */

typedef struct vehicle {
    pdstar_robot robot;
    const pdstar_node *order;
    bool is_loaded;
    pdstar_move base[PDSTAR_MAX_COMMIT_STEPS]; /* what it has been sent, and has yet to finish */
    uint32_t base_count;
    uint32_t driven; /* ticks of the first step */
} vehicle;

typedef struct manager {
    pdstar_world *world;
    pdstar_planner *planner;
    vehicle vehicles[VEHICLES];
    uint32_t tick, orders_given, orders_done;
    pdstar_event lift_call; /* the newest; vehicles ask in the order in which they will ride */
    pdstar_node lift_at;
    uint32_t lift_travel; /* ticks */
    uint32_t dice;
} manager;

/* The low 32 bits of an id are an index. */
static vehicle *vehicle_of(manager *fleet, pdstar_robot robot)
{
    return &fleet->vehicles[(uint32_t)robot];
}

static void tell(const manager *fleet, const pdstar_event *event, const char *news)
{
    const char *name = pdstar_world_node_name(fleet->world, event->node);
    printf("%4u s: vehicle %u %s %s\n", fleet->tick / SECOND, (uint32_t)event->robot, news,
           name ? name : "a point in an aisle");
}

/* A vehicle for which no order is left stays where it is, and the planner moves it out of the way. */
static void give_order(manager *fleet, vehicle *taker)
{
    if (fleet->orders_given == COUNT(orders))
        return;
    taker->order = orders[fleet->orders_given++];
    pdstar_goal goals[2];
    for (uint32_t i = 0; i < COUNT(goals); i++)
        goals[i] = (pdstar_goal){.robot = taker->robot,
                                 .node = taker->order[i],
                                 .arrival = PDSTAR_ARRIVE_DWELL,
                                 .dwell_ticks = LOADING};
    check(pdstar_planner_set_goals(fleet->planner, goals, COUNT(goals), sizeof *goals, &last_error));
}

/* A stop counts only at the place that the order names. */
static void finish_stop(manager *fleet, vehicle *carrier, const pdstar_event *event)
{
    if (event->node != carrier->order[carrier->is_loaded])
        return;
    carrier->is_loaded = !carrier->is_loaded;
    tell(fleet, event, carrier->is_loaded ? "has loaded at" : "has unloaded at");
    if (carrier->is_loaded)
        return;
    fleet->orders_done++;
    give_order(fleet, carrier);
}

/* A base only grows, so each step is sent once. In VDA 5050 this is an order update, and
 * pdstar_world_get_piece says how far along which edge it reaches. */
static void send_new_steps(const manager *fleet, vehicle *receiver)
{
    pdstar_move steps[PDSTAR_MAX_COMMIT_STEPS];
    uint32_t count;
    check(pdstar_planner_get_steps(fleet->planner, receiver->robot, steps, COUNT(steps), sizeof *steps,
                                   &count, &last_error));
    for (uint32_t i = 0; i < count; i++)
        if (!receiver->base_count || steps[i].sequence > receiver->base[receiver->base_count - 1].sequence)
            receiver->base[receiver->base_count++] = steps[i];
}

static void handle_event(manager *fleet, const pdstar_event *event)
{
    vehicle *subject = vehicle_of(fleet, event->robot);
    switch (event->kind) {
    case PDSTAR_EVENT_DWELL_OVER:
        finish_stop(fleet, subject, event);
        break;
    case PDSTAR_EVENT_GATE_NEEDED:
        tell(fleet, event, "asks for a ride to");
        fleet->lift_call = *event;
        break;
    case PDSTAR_EVENT_GATE_CANCELLED:
        if (fleet->lift_call.robot == event->robot)
            fleet->lift_call.robot = PDSTAR_NO_ROBOT;
        break;
    case PDSTAR_EVENT_STEPS_BLOCKED: /* a real vehicle must stop, and report, before the recall */
        tell(fleet, event, "cannot enter");
        check(pdstar_planner_recall_steps(fleet->planner, event->robot, &last_error));
        break;
    case PDSTAR_EVENT_STEPS_RECALLED:
        tell(fleet, event, "drops its base beyond");
        subject->base_count = 0; /* what is left is sent anew */
        break;
    case PDSTAR_EVENT_OVERDUE:
        tell(fleet, event, "is overdue at");
        break;
    case PDSTAR_EVENT_HELD_UP:
        tell(fleet, event, "is held up before");
        break;
    case PDSTAR_EVENT_JAM_UNSOLVABLE:
    case PDSTAR_EVENT_JAM_OVER_BUDGET:
        tell(fleet, event, "is stuck at");
        break;
    default: /* later releases may add kinds */
        break;
    }
}

static void handle_events(manager *fleet)
{
    for (;;) {
        pdstar_event event;
        uint32_t count;
        check(pdstar_planner_take_events(fleet->planner, &event, 1, sizeof event, &count, &last_error));
        if (count == 0)
            return;
        handle_event(fleet, &event);
    }
}

static pdstar_node other_end_of_lift(pdstar_node end)
{
    return end == LIFT ? LANDING : LIFT;
}

static bool is_ride(const pdstar_move *step)
{
    return (step->from == LIFT || step->from == LANDING) && step->to == other_end_of_lift(step->from);
}

static bool is_lift_promised(const manager *fleet)
{
    for (const vehicle *rider = fleet->vehicles; rider < fleet->vehicles + VEHICLES; rider++)
        for (uint32_t i = 0; i < rider->base_count; i++)
            if (is_ride(&rider->base[i]))
                return true;
    return false;
}

/* Once the last ride is over, the lift comes to the caller's level, and only then is the gate opened. */
static void serve_lift_call(manager *fleet)
{
    pdstar_event *call = &fleet->lift_call;
    if (call->robot == PDSTAR_NO_ROBOT || is_lift_promised(fleet))
        return;
    if (fleet->lift_at == call->node && ++fleet->lift_travel < LIFT_RIDE)
        return;
    fleet->lift_at = other_end_of_lift(call->node);
    fleet->lift_travel = 0;
    check(pdstar_planner_open_gate(fleet->planner, call->robot, call->node, &last_error));
    call->robot = PDSTAR_NO_ROBOT;
}

/* Stands in for a real vehicle, which drives its base without asking. This one loses one tick in eight.
 * Returns the sequence of the step that it has finished, or 0. */
static uint64_t drive(manager *fleet, vehicle *driver)
{
    fleet->dice = fleet->dice * 1664525 + 1013904223;
    bool is_broken = driver == fleet->vehicles && fleet->tick >= BREAKDOWN && fleet->tick < REPAIRED;
    if (!driver->base_count || is_broken || fleet->dice >> 29 == 0 || ++driver->driven < driver->base->ticks)
        return 0;
    pdstar_move finished = driver->base[0];
    memmove(driver->base, driver->base + 1, --driver->base_count * sizeof *driver->base);
    driver->driven = 0;
    if (is_ride(&finished))
        fleet->lift_at = finished.to;
    return finished.sequence;
}

/* A late vehicle needs no report: it holds its base, and the others wait or are planned round it. */
static void report_progress(manager *fleet)
{
    pdstar_report reports[VEHICLES];
    uint32_t count = 0;
    for (vehicle *driver = fleet->vehicles; driver < fleet->vehicles + VEHICLES; driver++) {
        uint64_t finished = drive(fleet, driver);
        if (finished)
            reports[count++] =
                (pdstar_report){.robot = driver->robot, .kind = PDSTAR_REPORT_REACHED, .sequence = finished};
    }
    check(pdstar_planner_report(fleet->planner, reports, count, sizeof *reports, &last_error));
}

static void run_tick(manager *fleet)
{
    check(pdstar_planner_step(fleet->planner, &last_error));
    handle_events(fleet);
    for (uint32_t i = 0; i < VEHICLES; i++)
        send_new_steps(fleet, &fleet->vehicles[i]);
    serve_lift_call(fleet);
    report_progress(fleet);
}

static void start_fleet(manager *fleet)
{
    pdstar_options options = {.size = sizeof options,
                              .flags = PDSTAR_REPORTS,
                              .tick_milliseconds = 1000 / SECOND,
                              .base_milliseconds = 3000,
                              .gate_milliseconds = LIFT_RIDE * 1000 / SECOND,
                              .overdue_ticks = 10 * SECOND};
    check(pdstar_planner_create(fleet->world, &options, &fleet->planner, &last_error));
    for (uint32_t i = 0; i < COUNT(classes); i++)
        check(pdstar_planner_define_class(fleet->planner, i, &classes[i], &last_error));
    pdstar_robot robots[VEHICLES];
    check(pdstar_planner_add_robots(fleet->planner, starts, VEHICLES, sizeof *starts, robots, &last_error));
    for (uint32_t i = 0; i < VEHICLES; i++) {
        vehicle_of(fleet, robots[i])->robot = robots[i];
        give_order(fleet, vehicle_of(fleet, robots[i]));
    }
}

int main(void)
{
    manager fleet = {.world = make_plant(), .lift_at = LIFT};
    start_fleet(&fleet);

    pdstar_node spill = NORTH_EAST;
    for (; fleet.tick < END_OF_SHIFT && fleet.orders_done < COUNT(orders); fleet.tick++) {
        const vehicle *first = fleet.vehicles;
        if (fleet.tick == SPILL && first->base_count)
            spill = first->base[first->base_count - 1].to; /* the worst place: one that was just promised */
        if (fleet.tick == SPILL || fleet.tick == CLEANED)
            check(pdstar_world_set_blocked(fleet.world, spill, fleet.tick == SPILL, &last_error));
        run_tick(&fleet);
    }

    printf("%u of %u orders done in %u s\n", fleet.orders_done, COUNT(orders), fleet.tick / SECOND);
    pdstar_planner_destroy(fleet.planner);
    pdstar_world_destroy(fleet.world);
    return fleet.orders_done == COUNT(orders) ? EXIT_SUCCESS : EXIT_FAILURE;
}
