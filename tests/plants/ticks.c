/* The host's control loop, and its vehicles at work. */
#include "host.h"

#include <stdio.h>

static vehicle *vehicle_of(host *self, pdstar_robot id)
{
    for (EACH_VEHICLE(own, self))
        if (own->id == id)
            return own;
    return NULL;
}

static void take_events(host *self)
{
    pdstar_event event;
    for (uint32_t count;;) {
        EXPECT_OK(pdstar_planner_take_events(self->planner, &event, 1, sizeof event, &count, NULL));
        if (!count)
            return;
        if (self->is_traced)
            printf("%u: event %u of robot %u at %d\n", self->now, event.kind, (uint32_t)event.robot,
                   (int)event.node);
        self->plan_hash = hash_in(hash_in(hash_in(self->plan_hash, event.robot), event.kind), event.node);
        vehicle *own = vehicle_of(self, event.robot);
        if (!own || event.kind >= EVENT_KINDS)
            continue;
        own->events[event.kind]++;
        own->event_ticks[event.kind] = self->now;
        own->may_lose_steps |= event.kind == PDSTAR_EVENT_STEPS_RECALLED;
        if (event.kind == PDSTAR_EVENT_GATE_CANCELLED) {
            EXPECT_EQUAL(event.node, own->gate == PDSTAR_NO_NODE ? own->opened : own->gate);
            own->gate = PDSTAR_NO_NODE;
        }
        if (event.kind == PDSTAR_EVENT_GATE_NEEDED) {
            own->gate = event.node;
            own->gate_opens_at = self->now + self->gate_ticks;
        }
    }
}

static void open_gate(host *self, vehicle *own)
{
    if (own->event_ticks[PDSTAR_EVENT_GATE_NEEDED] == self->now)
        own->is_gate_open = false;
    if (own->gate == PDSTAR_NO_NODE || own->gate_opens_at > self->now)
        return;
    /* A request stands until it is cancelled. */
    EXPECT_OK(pdstar_planner_open_gate(self->planner, own->id, own->gate, NULL));
    own->is_gate_open = true;
    own->opened = own->gate;
    own->gate = PDSTAR_NO_NODE;
}

/* The drives that it has in this tick: without reports, one may be over already. */
static void read_steps(host *self, vehicle *own, const pdstar_move *started)
{
    pdstar_move steps[MOST_PROMISED + 1];
    uint32_t listed, count = 0;
    EXPECT_OK(pdstar_planner_get_robot(self->planner, own->id, &own->info, sizeof own->info, NULL));
    if (own->info.node != own->at) {
        EXPECT(started || own->step_count);
        steps[count++] = started ? *started : own->steps[0];
    }
    pdstar_move *rest = steps + count;
    EXPECT_OK(
        pdstar_planner_get_steps(self->planner, own->id, rest, MOST_PROMISED, sizeof *rest, &listed, NULL));
    EXPECT(listed < MOST_PROMISED);
    for (uint32_t i = 0; i < listed; i++)
        if (rest[i].from != rest[i].to)
            steps[count++] = rest[i];
    judge_steps(self, own, steps, count);
    memcpy(own->steps, steps, count * sizeof *steps);
    own->step_count = count;
    own->may_lose_steps = false;
    own->started = started ? started->sequence : own->started;
    for (uint32_t i = 0; i < count; i++)
        self->plan_hash = hash_in(hash_in(self->plan_hash, steps[i].to), steps[i].ticks);
    self->plan_hash = hash_in(hash_in(self->plan_hash, own->info.state), own->info.queue_place);
}

static void finish_steps(host *self, vehicle *own, uint32_t count)
{
    for (const pdstar_move *step = own->steps; step < own->steps + count; step++) {
        own->lane_moves[piece_between(self->world, step->from, step->to).lane]++;
        own->lift_rides += self->places[step->from].level != self->places[step->to].level;
        own->came_from = step->from;
        own->at = step->to;
    }
    own->step_count -= count;
    memmove(own->steps, own->steps + count, own->step_count * sizeof *own->steps);
}

/* With a base it drives on without asking; otherwise it makes the one move that it was told to. */
static void drive(host *self, vehicle *own)
{
    bool has_base = self->options.base_milliseconds || self->options.base_millimetres;
    uint32_t allowed = has_base ? own->step_count : own->step_count && own->steps[0].sequence == own->started;
    uint32_t done = 0, left = own->driven + (own->stalled ? 0 : 1 + own->haste);
    own->stalled -= own->stalled != 0;
    own->driven = left;
    while (done < allowed && left >= own->steps[done].ticks)
        left -= own->steps[done++].ticks;
    if (done == allowed) {
        own->driven -= left;
        left = 0;
    }
    own->silent -= own->silent != 0;
    if (!done || own->silent)
        return;
    pdstar_report report = {.robot = own->id,
                            .kind = has_base ? PDSTAR_REPORT_REACHED : PDSTAR_REPORT_DONE,
                            .sequence = own->steps[done - 1].sequence};
    pdstar_error error;
    EXPECT_THAT(pdstar_planner_report(self->planner, &report, 1, sizeof report, &error) == PDSTAR_OK,
                "tick %u: %s", self->now, error.message);
    own->driven = left;
    finish_steps(self, own, done);
    EXPECT_OK(pdstar_planner_get_robot(self->planner, own->id, &own->info, sizeof own->info, NULL));
}

void run_tick(host *self)
{
    self->now++;
    if (self->step)
        self->step(self);
    else
        EXPECT_OK(pdstar_planner_step(self->planner, NULL));
    take_events(self);
    pdstar_move moves[MOST_VEHICLES];
    uint32_t count;
    EXPECT_OK(pdstar_planner_get_moves(self->planner, moves, COUNT(moves), sizeof *moves, &count, NULL));
    for (EACH_VEHICLE(own, self)) {
        const pdstar_move *started = NULL;
        for (uint32_t i = 0; i < count; i++)
            started = moves[i].robot == own->id ? &moves[i] : started;
        read_steps(self, own, started);
    }
    if (self->is_traced)
        print_vehicles(self);
    judge_fleet(self);
    for (EACH_VEHICLE(own, self)) {
        own->undue_waits += !own->step_count && self->places[own->at].flags & PDSTAR_NO_WAITING;
        open_gate(self, own);
        if (self->options.flags & PDSTAR_REPORTS)
            drive(self, own);
        else
            finish_steps(self, own, own->info.node != own->at);
        EXPECT_EQUAL(own->info.node, own->at);
    }
    take_events(self);
}

void run_ticks(host *self, uint32_t count)
{
    while (count--)
        run_tick(self);
}

void run_to_arrival(host *self, const vehicle *own, uint32_t count, uint32_t deadline)
{
    while (own->events[PDSTAR_EVENT_ARRIVED] < count && self->now < deadline)
        run_tick(self);
    bool is_in_time =
        own->events[PDSTAR_EVENT_ARRIVED] >= count && own->event_ticks[PDSTAR_EVENT_ARRIVED] <= deadline;
    if (!is_in_time)
        print_vehicles(self);
    EXPECT_THAT(is_in_time, "robot %u has not made stop %u by tick %u", (uint32_t)own->id, count, deadline);
}
