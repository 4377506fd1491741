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

vehicle *next_vehicle(host *self, vehicle *own)
{
    for (own = own ? own + 1 : self->vehicles; own < self->vehicles + MOST_VEHICLES; own++)
        if (own->id)
            return own;
    return NULL;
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
    for (EACH_VEHICLE(own, self))
        free(own->covered.patches);
    pdstar_planner_destroy(self->planner);
    pdstar_world_destroy(self->world);
    free(self->places);
    free(self);
}

void print_vehicles(host *self)
{
    for (EACH_VEHICLE(own, self)) {
        const place *at = &self->places[own->at];
        printf("%u: robot %u class %u state %u goal %d on %u (%.0f,%.0f,%u) ", self->now, (uint32_t)own->id,
               own->robot_class, own->info.state, (int)own->info.goal, own->at, at->x, at->y, at->level);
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
    *own = (vehicle){.id = id,
                     .robot_class = robot_class,
                     .at = node,
                     .came_from = PDSTAR_NO_NODE,
                     .gate = PDSTAR_NO_NODE};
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
