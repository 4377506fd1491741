#include "random_plants.h"

#include <math.h>
#include <stdio.h>

enum {
    MOST_FLEET = 10,
    ELBOW_ROOM = 2500 /* millimetres */
};

uint32_t ticks_for(const host *self, uint32_t seconds)
{
    return seconds * 1000 / self->options.tick_milliseconds;
}

pdstar_node random_station(const host *self)
{
    return self->plan.stations[roll(self->plan.station_count)];
}

/* No body reaches further than a metre from its middle. */
static void roll_class(pdstar_class_spec *spec, bool may_reverse)
{
    spec->speed = 500 + roll(1500);
    spec->turn_rate = chance(50) ? 400 + roll(1600) : 0;
    spec->margin = chance(50) ? roll(150) : 0;
    spec->flags = !may_reverse && chance(60) ? PDSTAR_NO_REVERSING : 0;
    spec->radius = chance(50) ? 200 + roll(500) : 0;
    spec->length = spec->radius ? 0 : 400 + roll(1000);
    spec->width = spec->radius ? 0 : 300 + roll(600);
}

static void roll_options(pdstar_options *options)
{
    static const uint32_t tick_lengths[] = {200, 250, 500, 1000};
    options->tick_milliseconds = tick_lengths[roll(COUNT(tick_lengths))];
    options->flags = chance(60) ? PDSTAR_REPORTS : 0;
    options->effort = roll(PDSTAR_EFFORT_HIGH);
    options->order = chance(70) ? PDSTAR_ORDER_FREEDOM : roll(PDSTAR_ORDER_CALLBACK);
    options->seed = roll(1000);
    options->gate_milliseconds = chance(50) ? 1000 + roll(8000) : 0;
    uint32_t promise = roll(5);
    options->commit_steps = promise == 0 ? 1 + roll(6) : 0;
    options->base_milliseconds = promise == 1 || promise == 2 ? 500 + roll(5000) : 0;
    options->base_millimetres = promise == 3 || (promise == 2 && chance(30)) ? 500 + roll(5000) : 0;
}

shift roll_shift(bool is_roomy)
{
    shift run = {.manager = new_host(), .is_roomy = is_roomy};
    host *self = run.manager;
    uint32_t stations = roll_layout(&self->plan, is_roomy);
    run.most_vehicles = is_roomy && stations <= MOST_FLEET ? stations - 1 : MOST_FLEET;
    roll_options(&self->options);
    bool may_reverse = chance(60);
    for (uint32_t i = 0; i < CLASS_COUNT; i++)
        roll_class(&self->classes[i], may_reverse);
    self->gate_ticks = roll(ticks_for(self, 12));
    run.mishaps = chance(15) ? 0 : roll(1 << 16);
    return run;
}

/* ---- Mishaps ---- */

static uint32_t count_vehicles(host *self)
{
    uint32_t count = 0;
    for (EACH_VEHICLE(own, self))
        count++;
    return count;
}

/* A vehicle that cannot reverse would be trapped for good by one that is put down in front of it. */
static bool may_put_down(const shift *run)
{
    uint32_t flags = 0;
    for (uint32_t i = 0; i < CLASS_COUNT; i++)
        flags |= run->manager->classes[i].flags;
    return !run->is_roomy || !(flags & PDSTAR_NO_REVERSING);
}

/* Vehicles that are packed round a junction may not be able to move at all. */
static bool has_room(const shift *run, pdstar_node node)
{
    const place *places = run->manager->places, *wanted = &places[node];
    for (EACH_VEHICLE(own, run->manager)) {
        const place *at = &places[own->step_count ? own->steps[0].to : own->at];
        if (run->is_roomy && at->level == wanted->level &&
            hypot(at->x - wanted->x, at->y - wanted->y) < ELBOW_ROOM)
            return false;
    }
    return true;
}

static void add_somewhere(shift *run)
{
    host *self = run->manager;
    pdstar_node node = chance(30) ? random_station(self) : roll(self->place_count);
    pdstar_node_info info = {.size = sizeof info};
    EXPECT_OK(pdstar_world_get_node(self->world, node, &info, NULL));
    if (!info.blocked && has_room(run, node) && count_vehicles(self) < run->most_vehicles)
        try_adding(self, node, roll(CLASS_COUNT));
}

static void give_goals(shift *run, vehicle *own)
{
    static const uint32_t arrivals[] = {PDSTAR_ARRIVE_DWELL, PDSTAR_ARRIVE_DWELL, PDSTAR_ARRIVE_DWELL,
                                        PDSTAR_ARRIVE_HOLD, PDSTAR_ARRIVE_STAY};
    host *self = run->manager;
    pdstar_goal goals[3];
    uint32_t count = 1 + roll(COUNT(goals));
    for (uint32_t i = 0; i < count; i++) {
        goals[i] = (pdstar_goal){.robot = own->id, .arrival = arrivals[roll(COUNT(arrivals))]};
        goals[i].node = run->is_roomy || chance(80) ? random_station(self) : roll(self->place_count);
        goals[i].dwell_ticks = goals[i].arrival == PDSTAR_ARRIVE_DWELL ? roll(ticks_for(self, 10)) : 0;
    }
    EXPECT_OK(pdstar_planner_set_goals(self->planner, goals, count, sizeof *goals, NULL));
}

static void clear_goals(shift *run, vehicle *own)
{
    pdstar_goal none = {.robot = own->id, .node = PDSTAR_NO_NODE};
    EXPECT_OK(pdstar_planner_set_goals(run->manager->planner, &none, 1, sizeof none, NULL));
}

static void stall(shift *run, vehicle *own)
{
    own->stalled = roll(ticks_for(run->manager, 30));
}

static void hurry(shift *run, vehicle *own)
{
    own->haste = roll(1 + ticks_for(run->manager, 1));
}

static void fall_silent(shift *run, vehicle *own)
{
    own->silent = roll(ticks_for(run->manager, 8));
}

static void toggle_pause(shift *run, vehicle *own)
{
    EXPECT_OK(pdstar_planner_set_paused(run->manager->planner, own->id,
                                        own->info.state != PDSTAR_ROBOT_PAUSED, NULL));
}

static void recall(shift *run, vehicle *own)
{
    EXPECT_OK(pdstar_planner_recall_steps(run->manager->planner, own->id, NULL));
}

static void change_priority(shift *run, vehicle *own)
{
    EXPECT_OK(pdstar_planner_set_priority(run->manager->planner, own->id, (int32_t)roll(3), NULL));
}

static void reopen(shift *run)
{
    pdstar_change closure = run->closures[--run->closure_count];
    change_plant(run->manager, closure.kind == PDSTAR_BLOCK_NODE ? PDSTAR_OPEN_NODE : PDSTAR_OPEN_EDGE,
                 closure.node, closure.to, 0);
}

/* Often the lane that the vehicle is on. */
static const pdstar_lane *pick_lane(const host *self, const vehicle *own)
{
    uint32_t lane = self->places[own->at].lane;
    return &self->plan.lanes[lane != NO_LANE && chance(30) ? lane : roll(self->plan.lane_count)];
}

static void close_or_open(shift *run, vehicle *own)
{
    if (roll(MOST_CLOSURES) < run->closure_count) {
        reopen(run);
        return;
    }
    const pdstar_lane *lane = pick_lane(run->manager, own);
    pdstar_change closure = {PDSTAR_CLOSE_EDGE, lane->from, lane->to, 0};
    if (chance(40))
        closure = (pdstar_change){.kind = PDSTAR_BLOCK_NODE, .node = lane->to};
    run->closures[run->closure_count++] = closure;
    change_plant(run->manager, closure.kind, closure.node, closure.to, 0);
}

static void limit_speed(shift *run, vehicle *own)
{
    const pdstar_lane *lane = pick_lane(run->manager, own);
    if (lane->milliseconds)
        change_plant(run->manager, PDSTAR_SET_EDGE_TIME, lane->from, lane->to, 1000 + roll(9000));
    else
        change_plant(run->manager, PDSTAR_SET_SPEED_LIMIT, lane->from, lane->to,
                     chance(30) ? 0 : 300 + roll(900));
}

static void replace(shift *run, vehicle *own)
{
    if (chance(40))
        remove_vehicle(run->manager, own);
    if (may_put_down(run))
        add_somewhere(run);
}

static void misplace(shift *run, vehicle *own)
{
    pdstar_node node = roll(run->manager->place_count);
    if (may_put_down(run) && has_room(run, node))
        try_finding(run->manager, own, node);
}

/* A vehicle that loses its reverse in a spur may shut another in. */
static void change_class(shift *run, vehicle *own)
{
    uint32_t robot_class = run->is_roomy ? own->robot_class : roll(CLASS_COUNT);
    pdstar_status status = pdstar_planner_set_class(run->manager->planner, own->id, robot_class, NULL);
    EXPECT(status == PDSTAR_OK ||
           (robot_class != own->robot_class && (status == PDSTAR_CONFLICT || status == PDSTAR_WRONG_STATE)));
    own->robot_class = status == PDSTAR_OK ? robot_class : own->robot_class;
}

static void (*const MISHAPS[])(shift *, vehicle *) = {
    give_goals,      clear_goals,   stall,       hurry,   fall_silent, toggle_pause, recall,
    change_priority, close_or_open, limit_speed, replace, misplace,    change_class};

/* ---- Shifts ---- */

void start_shift(shift *run)
{
    open_plant(run->manager);
    for (uint32_t tries = 2 + roll(2 * run->most_vehicles); tries--;)
        add_somewhere(run);
}

static void release(const host *self, const vehicle *own)
{
    pdstar_status status = pdstar_planner_release_robot(self->planner, own->id, NULL);
    EXPECT(status == PDSTAR_OK || status == PDSTAR_WRONG_STATE);
}

static void disturb(shift *run, vehicle *own)
{
    host *self = run->manager;
    bool is_done = own->info.state == PDSTAR_ROBOT_IDLE || own->info.state == PDSTAR_ROBOT_ARRIVED;
    if (is_done && !roll(ticks_for(self, 4)))
        give_goals(run, own);
    if (own->info.state == PDSTAR_ROBOT_DWELLING && !roll(ticks_for(self, 15)))
        release(self, own);
    uint32_t kind = roll(COUNT(MISHAPS));
    if (!(run->mishaps >> kind & 1) || roll(ticks_for(self, 8)))
        return;
    if (self->is_traced)
        printf("%u: mishap %u of robot %u\n", self->now, kind, (uint32_t)own->id);
    MISHAPS[kind](run, own);
}

void run_disturbed(shift *run, uint32_t ticks)
{
    while (ticks--) {
        for (EACH_VEHICLE(own, run->manager))
            disturb(run, own);
        run_tick(run->manager);
    }
}

void calm_down(shift *run)
{
    host *self = run->manager;
    while (run->closure_count)
        reopen(run);
    for (EACH_VEHICLE(own, self)) {
        EXPECT_OK(pdstar_planner_set_paused(self->planner, own->id, 0, NULL));
        EXPECT_OK(pdstar_planner_set_priority(self->planner, own->id, 0, NULL));
        clear_goals(run, own);
        release(self, own);
    }
}
