/* A fleet manager's control loop. It sends each vehicle its committed steps, reports the moves that the
 * vehicles finish, and acts on events. The vehicles are simulated and often late, and an aisle closes. */
#include "common.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    HEIGHT = 5,
    VEHICLES = HEIGHT,
    TRIPS_EACH = 4,
    COMMIT_STEPS = 3,
    SPILL_TICK = 8,
    CLEANED_TICK = 30
};

static const char *const rows[HEIGHT] = {
    "...........", //
    "..@@@.@@@..", //
    "...........", //
    "..@@@.@@@..", //
    "...........", //
};

typedef struct vehicle {
    pdstar_robot robot;
    pdstar_node ends[2]; /* it shuttles between them */
    int trips;
    uint64_t unsent;     /* it has been sent all steps below this one */
    uint64_t unfinished; /* it has finished all steps below this one */
    pdstar_move move;
    bool driving;
} vehicle;

typedef struct manager {
    pdstar_planner *planner;
    vehicle vehicles[VEHICLES];
    pdstar_node newest_target; /* of all the steps sent */
    int tick;
    int trips;
    uint32_t dice;
} manager;

/* The low 32 bits of an id are an index. */
static vehicle *vehicle_of(manager *fleet, pdstar_robot robot)
{
    return &fleet->vehicles[(uint32_t)robot];
}

static void tell(const manager *fleet, const vehicle *about, const char *news, pdstar_node node)
{
    printf("tick %3d: vehicle %d %s %u\n", fleet->tick, (int)(about - fleet->vehicles), news, node);
}

/* Committed steps do not change, so each is sent once. In VDA 5050 this extends the order's base. */
static void send_new_steps(manager *fleet, vehicle *receiver)
{
    pdstar_move steps[COMMIT_STEPS + 1];
    uint32_t count;
    check(pdstar_planner_get_steps(fleet->planner, receiver->robot, steps, COMMIT_STEPS + 1, sizeof *steps,
                                   &count, &last_error));
    for (uint32_t i = 0; i < count; i++) {
        if (steps[i].sequence < receiver->unsent || steps[i].from == steps[i].to)
            continue;
        tell(fleet, receiver, "is sent a step to", steps[i].to);
        receiver->unsent = steps[i].sequence + 1;
        fleet->newest_target = steps[i].to;
    }
}

static void start_moves(manager *fleet)
{
    pdstar_move moves[VEHICLES];
    uint32_t count;
    check(pdstar_planner_get_moves(fleet->planner, moves, VEHICLES, sizeof *moves, &count, &last_error));
    for (uint32_t i = 0; i < count; i++) {
        vehicle *driver = vehicle_of(fleet, moves[i].robot);
        driver->move = moves[i];
        driver->driving = true;
    }
}

/* Stands in for the real floor: a vehicle waits for the one ahead, and is late one time in four. */
static bool finishes_move(manager *fleet, const vehicle *driver)
{
    const pdstar_move *move = &driver->move;
    if (move->after != PDSTAR_NO_ROBOT && vehicle_of(fleet, move->after)->unfinished <= move->after_sequence)
        return false;
    fleet->dice = fleet->dice * 1664525 + 1013904223;
    return fleet->dice >> 30 != 0;
}

/* A late vehicle needs no report: its move stays in progress, and holds both its ends. */
static void report_finished_moves(manager *fleet)
{
    pdstar_report reports[VEHICLES];
    uint32_t count = 0;
    for (vehicle *driver = fleet->vehicles; driver < fleet->vehicles + VEHICLES; driver++) {
        if (!driver->driving || !finishes_move(fleet, driver))
            continue;
        driver->driving = false;
        driver->unfinished = driver->move.sequence + 1;
        reports[count++] = (pdstar_report){
            .robot = driver->robot, .kind = PDSTAR_REPORT_DONE, .sequence = driver->move.sequence};
    }
    check(pdstar_planner_report(fleet->planner, reports, count, sizeof *reports, &last_error));
}

static void finish_trip(manager *fleet, vehicle *driver)
{
    fleet->trips++;
    if (++driver->trips == TRIPS_EACH)
        return;
    pdstar_goal goal = {.robot = driver->robot, .node = driver->ends[(driver->trips + 1) % 2]};
    check(pdstar_planner_set_goals(fleet->planner, &goal, 1, sizeof goal, &last_error));
}

static void handle_event(manager *fleet, const pdstar_event *event)
{
    vehicle *subject = vehicle_of(fleet, event->robot);
    switch (event->kind) {
    case PDSTAR_EVENT_ARRIVED:
        tell(fleet, subject, "has arrived at", event->node);
        finish_trip(fleet, subject);
        break;
    case PDSTAR_EVENT_STEPS_BLOCKED:
        tell(fleet, subject, "cannot enter", event->node);
        check(pdstar_planner_recall_steps(fleet->planner, event->robot, &last_error));
        break;
    case PDSTAR_EVENT_STEPS_RECALLED:
        tell(fleet, subject, "drops its steps beyond", event->node);
        subject->unsent = subject->move.sequence + 1; /* what is left is sent anew */
        break;
    case PDSTAR_EVENT_OVERDUE:
        tell(fleet, subject, "is overdue at", event->node);
        break;
    case PDSTAR_EVENT_HELD_UP:
        tell(fleet, subject, "is held up before", event->node);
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

static void run_tick(manager *fleet)
{
    check(pdstar_planner_step(fleet->planner, &last_error));
    start_moves(fleet);
    handle_events(fleet);
    for (int i = 0; i < VEHICLES; i++)
        send_new_steps(fleet, &fleet->vehicles[i]);
    report_finished_moves(fleet);
    handle_events(fleet);
}

int main(void)
{
    pdstar_world *world = draw_world(rows, HEIGHT);
    pdstar_options options = {.size = sizeof options, .flags = PDSTAR_REPORTS, .commit_steps = COMMIT_STEPS};
    manager fleet = {0};
    check(pdstar_planner_create(world, &options, &fleet.planner, &last_error));
    for (int32_t y = 0; y < VEHICLES; y++) {
        pdstar_node west = pdstar_world_node_at(world, 0, y, 0), east = pdstar_world_node_at(world, 10, y, 0);
        pdstar_robot robot = add_robot(fleet.planner, west, (pdstar_goal){.node = east});
        *vehicle_of(&fleet, robot) = (vehicle){.robot = robot, .ends = {west, east}};
    }

    pdstar_node spill = PDSTAR_NO_NODE;
    for (fleet.tick = 1; fleet.tick <= 1000 && fleet.trips < VEHICLES * TRIPS_EACH; fleet.tick++) {
        if (fleet.tick == SPILL_TICK)
            spill = fleet.newest_target; /* the worst place: one that a vehicle was just promised */
        if (fleet.tick == SPILL_TICK || fleet.tick == CLEANED_TICK)
            check(pdstar_world_set_blocked(world, spill, fleet.tick == SPILL_TICK, &last_error));
        run_tick(&fleet);
    }

    pdstar_planner_destroy(fleet.planner);
    pdstar_world_destroy(world);
    return fleet.trips == VEHICLES * TRIPS_EACH ? EXIT_SUCCESS : EXIT_FAILURE;
}
