/* Dispatching. The planner says who takes which order; robots with low batteries take any free charger, and
 * idle ones park by themselves. */
#include <stdio.h>
#include <stdlib.h>

#include "common.h"

enum {
    HEIGHT = 4,
    ROBOTS = 3,
    ORDERS = 8,
    ORDERS_PER_CHARGE = 2,
    CHARGING_TICKS = 10
};
enum {
    CHARGERS = 1,
    BAYS = 2
}; /* sets */
enum {
    PICKUP = 1,
    DELIVERY,
    CHARGE
}; /* tags of goals */

static const char *const rows[HEIGHT] = {
    ".@.@@@.@.@.@", // two chargers, and three bays
    "............", //
    "............", //
    "............", //
};

static const pdstar_node orders[ORDERS][2] = {{36, 47}, {38, 45}, {46, 37}, {40, 36},
                                              {44, 39}, {41, 47}, {37, 43}, {45, 42}};

typedef struct vehicle {
    pdstar_robot id;
    bool is_busy; /* it carries a load, or has to charge */
    uint32_t orders_done;
} vehicle;

static vehicle fleet[ROBOTS];
static pdstar_job jobs[ORDERS]; /* the orders that have not been picked up */
static uint32_t job_count, delivered;

/* Sending a list again is harmless, so this need not know what has changed. */
static void hand_out(pdstar_planner *planner)
{
    pdstar_robot robots[ROBOTS];
    pdstar_goal goals[3 * ROBOTS];
    uint32_t count = 0;
    for (const vehicle *own = fleet; own < fleet + ROBOTS; own++) {
        if (!own->is_busy) {
            goals[count] = (pdstar_goal){.robot = own->id, .node = PDSTAR_NO_NODE};
            robots[count++] = own->id;
        }
    }
    check(pdstar_planner_assign(planner, robots, count, jobs, job_count, sizeof *jobs, 0, &last_error));
    for (pdstar_job *job = jobs; job < jobs + job_count; job++) {
        job->age++;
        for (uint32_t stop = 0; job->robot && stop < 2; stop++)
            goals[count++] = (pdstar_goal){.robot = job->robot,
                                           .node = job->stops[stop],
                                           .arrival = PDSTAR_ARRIVE_DWELL,
                                           .dwell_ticks = 1,
                                           .tag = PICKUP + stop};
    }
    check(pdstar_planner_set_goals(planner, goals, count, sizeof *goals, &last_error));
}

static void on_arrival(pdstar_planner *planner, const pdstar_event *event)
{
    static const char *const deeds[] = {[PICKUP] = "picks up", [DELIVERY] = "delivers", [CHARGE] = "charges"};
    vehicle *own = &fleet[event->tag];
    printf("robot %d %s at node %u\n", (int)event->tag, deeds[event->goal_tag], event->node);
    own->is_busy = event->goal_tag == PICKUP;
    for (uint32_t i = 0; own->is_busy && i < job_count; i++)
        if (jobs[i].robot == own->id)
            jobs[i] = jobs[--job_count];
    delivered += event->goal_tag == DELIVERY;
    if (event->goal_tag == DELIVERY && ++own->orders_done % ORDERS_PER_CHARGE == 0) {
        pdstar_goal charge = {.robot = own->id,
                              .set = CHARGERS,
                              .arrival = PDSTAR_ARRIVE_DWELL,
                              .dwell_ticks = CHARGING_TICKS,
                              .tag = CHARGE};
        check(pdstar_planner_set_goals(planner, &charge, 1, sizeof charge, &last_error));
        own->is_busy = true;
    }
}

int main(void)
{
    pdstar_world *world = draw_world(rows, HEIGHT);
    check(pdstar_world_define_set(world, CHARGERS, (pdstar_node[]){0, 2}, 2, &last_error));
    check(pdstar_world_define_set(world, BAYS, (pdstar_node[]){6, 8, 10}, 3, &last_error));
    pdstar_options options = {.size = sizeof options, .parking_set = BAYS, .parking_ticks = 3};
    pdstar_planner *planner;
    check(pdstar_planner_create(world, &options, &planner, &last_error));
    for (uint32_t i = 0; i < ROBOTS; i++) {
        pdstar_robot_spec spec = {.node = 6 + 2 * i, .tag = i};
        check(pdstar_planner_add_robots(planner, &spec, 1, sizeof spec, &fleet[i].id, &last_error));
    }
    for (; job_count < ORDERS; job_count++)
        jobs[job_count] = (pdstar_job){.stops = orders[job_count], .stop_count = 2};

    for (int tick = 0; tick < 120; tick++) {
        hand_out(planner);
        check(pdstar_planner_step(planner, &last_error));
        pdstar_event events[4 * ROBOTS];
        uint32_t count;
        check(pdstar_planner_take_events(planner, events, 4 * ROBOTS, sizeof *events, &count, &last_error));
        for (uint32_t i = 0; i < count; i++)
            if (events[i].kind == PDSTAR_EVENT_ARRIVED)
                on_arrival(planner, &events[i]);
    }

    uint32_t parked = 0;
    for (const vehicle *own = fleet; own < fleet + ROBOTS; own++) {
        pdstar_robot_info info;
        check(pdstar_planner_get_robot(planner, own->id, &info, sizeof info, &last_error));
        parked += info.node >= 6 && info.node <= 10;
    }
    printf("%u orders delivered, %u robots parked\n", delivered, parked);
    pdstar_planner_destroy(planner);
    pdstar_world_destroy(world);
    return delivered == ORDERS && parked == ROBOTS ? EXIT_SUCCESS : EXIT_FAILURE;
}
