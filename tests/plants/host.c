#include "host.h"

#include <stdio.h>

host *new_host(void)
{
    host *self = zeroed(1, sizeof *self);
    self->options = (pdstar_options){.size = sizeof self->options, .tick_milliseconds = 100};
    for (uint32_t i = 0; i < CLASS_COUNT; i++)
        self->classes[i] = (pdstar_class_spec){.size = sizeof *self->classes, .speed = 1000, .radius = 400};
    self->is_traced = getenv("TRACE");
    return self;
}

static void print_setup(const host *self)
{
    print_layout(&self->plan);
    const pdstar_options *options = &self->options;
    printf("piece %u tick %u flags %u commit %u base %u ms %u mm\n", self->plan.piece_length,
           options->tick_milliseconds, options->flags, options->commit_steps, options->base_milliseconds,
           options->base_millimetres);
    for (const pdstar_class_spec *own = self->classes; own < self->classes + CLASS_COUNT; own++)
        printf("class speed %u turn rate %u radius %u body %ux%u margin %u flags %u\n", own->speed,
               own->turn_rate, own->radius, own->length, own->width, own->margin, own->flags);
}

void open_plant(host *self)
{
    if (self->is_traced)
        print_setup(self);
    self->world = make_world(&self->plan);
    self->places = find_places(&self->plan, self->world, &self->place_count);
    pdstar_error error;
    EXPECT_THAT(pdstar_planner_create(self->world, &self->options, &self->planner, &error) == PDSTAR_OK, "%s",
                error.message);
    for (uint32_t i = 0; i < CLASS_COUNT; i++)
        EXPECT_OK(pdstar_planner_define_class(self->planner, i, &self->classes[i], NULL));
}

void close_plant(host *self)
{
    EACH_VEHICLE (own, self)
        free(own->covered.patches);
    pdstar_planner_destroy(self->planner);
    pdstar_world_destroy(self->world);
    free(self->places);
    free(self);
}

void print_vehicles(host *self)
{
    EACH_VEHICLE (own, self) {
        const place *at = &self->places[own->at];
        printf("%u: robot %u class %u state %u goal %d on %u (%.0f,%.0f,%u) ", self->now,
               (uint32_t)own->id, own->robot_class, own->info.state, (int)own->info.goal, own->at, at->x,
               at->y, at->level);
        if (own->came_from != PDSTAR_NO_NODE) {
            pdstar_lane lane = piece_between(self->world, own->came_from, own->at).whole;
            printf("by lane %u>%u ", lane.from, lane.to);
        }
        printf("steps");
        for (uint32_t i = 0; i < own->step_count; i++)
            printf(" %u", own->steps[i].to);
        putchar('\n');
    }
    fflush(stdout);
}

/* ---- Orders ---- */

vehicle *try_adding(host *self, pdstar_node node, uint32_t robot_class)
{
    vehicle *own = self->vehicles;
    while (own->id)
        EXPECT(++own < self->vehicles + MOST_VEHICLES);
    pdstar_robot_spec spec = {.node = node, .robot_class = robot_class};
    pdstar_robot id;
    pdstar_status status = pdstar_planner_add_robots(self->planner, &spec, 1, sizeof spec, &id, NULL);
    if (status == PDSTAR_CONFLICT)
        return NULL;
    EXPECT_OK(status);
    *own = (vehicle){
        .id = id, .robot_class = robot_class, .at = node, .came_from = PDSTAR_NO_NODE, .gate = PDSTAR_NO_NODE};
    EXPECT_OK(pdstar_planner_get_robot(self->planner, id, &own->info, sizeof own->info, NULL));
    return own;
}

vehicle *add_vehicle(host *self, pdstar_node node, uint32_t robot_class)
{
    vehicle *own = try_adding(self, node, robot_class);
    EXPECT_THAT(own, "node %u is taken", node);
    return own;
}

void remove_vehicle(host *self, vehicle *own)
{
    EXPECT_OK(pdstar_planner_remove_robots(self->planner, &own->id, 1, NULL));
    free(own->covered.patches);
    own->id = PDSTAR_NO_ROBOT;
}

bool try_finding(host *self, vehicle *own, pdstar_node node)
{
    /* On its own way it would only have made a move, or not. */
    if (node == own->at || (own->step_count && node == own->steps[0].to))
        return false;
    pdstar_report report = {.robot = own->id, .kind = PDSTAR_REPORT_FOUND, .node = node};
    pdstar_status status = pdstar_planner_report(self->planner, &report, 1, sizeof report, NULL);
    if (status == PDSTAR_CONFLICT)
        return false;
    EXPECT_OK(status);
    own->at = node;
    own->came_from = PDSTAR_NO_NODE;
    own->step_count = own->driven = 0;
    return true;
}

void send_to(host *self, const vehicle *own, pdstar_node node, uint32_t dwell_ticks)
{
    pdstar_goal goal = {.robot = own->id, .node = node};
    goal.arrival = dwell_ticks == NEVER ? PDSTAR_ARRIVE_STAY : PDSTAR_ARRIVE_DWELL;
    goal.dwell_ticks = dwell_ticks == NEVER ? 0 : dwell_ticks;
    EXPECT_OK(pdstar_planner_append_goals(self->planner, &goal, 1, sizeof goal, NULL));
}

void change_plant(host *self, uint32_t kind, pdstar_node node, pdstar_node to, uint32_t value)
{
    if (self->is_traced)
        printf("%u: change %u of %u>%u to %u\n", self->now, kind, node, to, value);
    pdstar_change change = {kind, node, to, value};
    pdstar_error error;
    EXPECT_THAT(pdstar_world_apply(self->world, &change, 1, sizeof change, &error) == PDSTAR_OK, "%s",
                error.message);
}

/* ---- A tick ---- */

static vehicle *vehicle_of(host *self, pdstar_robot id)
{
    EACH_VEHICLE (own, self)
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
    pdstar_status status = pdstar_planner_open_gate(self->planner, own->id, own->gate, NULL);
    EXPECT(status == PDSTAR_OK || status == PDSTAR_WRONG_STATE);
    own->is_gate_open = status == PDSTAR_OK;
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
    EACH_VEHICLE (own, self) {
        const pdstar_move *started = NULL;
        for (uint32_t i = 0; i < count; i++)
            started = moves[i].robot == own->id ? &moves[i] : started;
        read_steps(self, own, started);
    }
    if (self->is_traced)
        print_vehicles(self);
    judge_fleet(self);
    EACH_VEHICLE (own, self) {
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
