/* What must hold in every tick, by the host's own description of the plant. */
#include "host.h"

/* ---- One vehicle ---- */

static void judge_time(const host *self, const vehicle *own, const pdstar_move *step,
                       const pdstar_piece *piece)
{
    double speed = self->classes[own->robot_class].speed;
    if (piece->whole.speed_limit && piece->whole.speed_limit < speed)
        speed = piece->whole.speed_limit;
    /* Pieces may share the rounding of their lane. */
    double allowed = (step->ticks + 1.0) * self->options.tick_milliseconds;
    EXPECT_THAT(allowed >= (piece->end - piece->start) * 1000.0 / speed &&
                    allowed >= piece->whole.milliseconds,
                "tick %u: robot %u gets only %u ticks from %u to %u", self->now, (uint32_t)own->id,
                step->ticks, step->from, step->to);
}

static bool is_open(const host *self, const vehicle *own, const pdstar_move *step)
{
    pdstar_edge edges[PDSTAR_MAX_DEGREE];
    uint32_t count;
    EXPECT_OK(pdstar_world_get_edges(self->world, step->from, own->robot_class, edges, COUNT(edges),
                                     sizeof *edges, &count, NULL));
    while (count && edges[count - 1].to != step->to)
        count--;
    return count;
}

static void judge_new_step(const host *self, vehicle *own, const pdstar_move *step, pdstar_node came_from)
{
    uint32_t name = (uint32_t)own->id;
    pdstar_piece piece = piece_between(self->world, step->from, step->to);
    judge_time(self, own, step, &piece);
    EXPECT_THAT(is_open(self, own, step), "tick %u: robot %u is sent from %u to %u, which is closed",
                self->now, name, step->from, step->to);
    EXPECT_THAT(step->to != came_from || step->from < self->plan.node_count ||
                    !(self->classes[own->robot_class].flags & PDSTAR_NO_REVERSING),
                "tick %u: robot %u turns round on the cut %u", self->now, name, step->from);
    if (self->plan.lanes[piece.lane].flags & PDSTAR_GATED) {
        EXPECT_THAT(own->is_gate_open && own->opened == step->to,
                    "tick %u: robot %u is sent through the shut gate to %u", self->now, name, step->to);
        own->is_gate_open = false;
    }
}

void judge_steps(host *self, vehicle *own, const pdstar_move *steps, uint32_t count)
{
    /* Without reports, a closure may also put back a move in progress. */
    bool may_change = own->may_lose_steps || (!(self->options.flags & PDSTAR_REPORTS) &&
                                              own->event_ticks[PDSTAR_EVENT_STEPS_BLOCKED] == self->now);
    for (uint32_t i = 0; i < own->step_count && !may_change; i++)
        EXPECT_THAT(i < count && steps[i].to == own->steps[i].to &&
                        steps[i].sequence == own->steps[i].sequence,
                    "tick %u: robot %u lost its step to %u unannounced", self->now, (uint32_t)own->id,
                    own->steps[i].to);
    for (uint32_t i = 0; i < count; i++) {
        EXPECT_EQUAL(steps[i].from, i ? steps[i - 1].to : own->at);
        if (steps[i].sequence <= own->last_sequence)
            continue;
        own->last_sequence = steps[i].sequence;
        judge_new_step(self, own, &steps[i], i ? steps[i - 1].from : own->came_from);
    }
}

/* ---- Zones ---- */

enum {
    INSIDE = 1,
    ALONG = 2,
    AGAINST = 4
};

static uint32_t use_of_lane(const host *self, const zone *area, uint32_t index)
{
    const pdstar_lane *lane = &self->plan.lanes[index];
    uint32_t use = 0;
    for (uint32_t i = 0; i < area->edge_count; i++) {
        if (area->edges[i][0] == lane->from && area->edges[i][1] == lane->to)
            use |= INSIDE | ALONG;
        if (area->edges[i][0] == lane->to && area->edges[i][1] == lane->from)
            use |= INSIDE | AGAINST;
    }
    return use;
}

static uint32_t use_of_node(const host *self, const zone *area, pdstar_node node)
{
    for (uint32_t i = 0; i < area->node_count; i++)
        if (area->nodes[i] == node)
            return INSIDE;
    uint32_t lane = self->places[node].lane;
    return lane == NO_LANE ? 0 : use_of_lane(self, area, lane) & INSIDE;
}

static uint32_t use_of_zone(const host *self, const zone *area, const vehicle *own)
{
    uint32_t use = use_of_node(self, area, own->at);
    if (use && own->came_from != PDSTAR_NO_NODE && !own->step_count)
        use |= use_of_lane(self, area, piece_between(self->world, own->came_from, own->at).lane);
    for (const pdstar_move *step = own->steps; step < own->steps + own->step_count; step++)
        use |= use_of_node(self, area, step->to) |
               use_of_lane(self, area, piece_between(self->world, step->from, step->to).lane);
    return use;
}

static void judge_zone(host *self, uint32_t index)
{
    const zone *area = &self->plan.zones[index];
    uint32_t inside = 0, others = 0;
    for (EACH_VEHICLE(own, self)) {
        uint32_t use = use_of_zone(self, area, own);
        bool is_opposed = (use & ALONG && others & AGAINST) || (use & AGAINST && others & ALONG);
        EXPECT_THAT(!is_opposed || !(area->flags & PDSTAR_ONE_DIRECTION),
                    "tick %u: robot %u is in zone %u against another", self->now, (uint32_t)own->id, index);
        inside += use & INSIDE;
        others |= use;
    }
    EXPECT_THAT(!area->capacity || inside <= area->capacity, "tick %u: zone %u holds %u", self->now, index,
                inside);
}

/* ---- Bodies ---- */

static void cover_steps(const host *self, vehicle *own)
{
    pdstar_node way[MOST_PROMISED + 1] = {own->at};
    for (uint32_t i = 0; i < own->step_count; i++)
        way[i + 1] = own->steps[i].to;
    cover_way(&own->covered, &self->classes[own->robot_class], self->places, own->came_from, way,
              own->step_count + 1);
}

void judge_fleet(host *self)
{
    for (EACH_VEHICLE(own, self)) {
        cover_steps(self, own);
        for (const vehicle *other = self->vehicles; other < own; other++) {
            const patch *met = other->id ? find_overlap(&own->covered, &other->covered) : NULL;
            EXPECT_THAT(!met, "tick %u: robots %u and %u can meet near %.0f,%.0f", self->now,
                        (uint32_t)other->id, (uint32_t)own->id, met->x, met->y);
        }
    }
    for (uint32_t i = 0; i < self->plan.zone_count; i++)
        judge_zone(self, i);
    pdstar_counters counters = {.size = sizeof counters};
    EXPECT_OK(pdstar_planner_get_counters(self->planner, &counters, NULL));
    EXPECT_THAT(!counters.vetoes, "tick %u was vetoed", self->now);
}
