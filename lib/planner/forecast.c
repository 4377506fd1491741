/* When a robot is expected where, on its way through all its goals. */
#include "planner/ways.h"

#include "resolve/outlook.h"

typedef struct forecast {
    const pdstar_allocator *allocator;
    pdstar_waypoint *kept; /* the first `capacity`; the caller's array is written only once all are known */
    uint32_t capacity;
    uint64_t count;
    uint64_t ready;        /* the tick after which it can go on from the last */
    pdstar_node came_from; /* or PDSTAR_NO_NODE */
    bool is_out_of_memory;
} forecast;

static void amend_last(forecast *made, pdstar_waypoint point)
{
    made->ready = point.arrival_tick;
    if (made->count <= made->capacity && !made->is_out_of_memory)
        made->kept[made->count - 1] = point;
}

static void add(forecast *made, pdstar_waypoint point)
{
    if (++made->count <= made->capacity && !PDS_RESERVE(made->allocator, made->kept, made->count))
        made->is_out_of_memory = true;
    amend_last(made, point);
}

static uint64_t expected_dwell(const pdstar_planner *planner, uint32_t dwell_ticks)
{
    return dwell_ticks == PDS_FOREVER ? planner->tuning.timetable.hold_ticks : dwell_ticks;
}

/* A dwell is sat out in the waits among the steps, and what is left of it before the next move. A robot with
 * too few committed steps will be given waits first. */
static pds_outlook list_steps(const pdstar_planner *planner, uint32_t slot, forecast *made)
{
    const pds_execution *execution = &planner->execution;
    const pds_robot *robot = &planner->roster.robots[slot];
    pds_outlook outlook = pds_look_at_robot(robot);
    made->ready = planner->roster.ticks;
    for (uint32_t i = 0; i < pds_step_count(execution, slot); i++) {
        const pds_step *step = &pds_steps_of(execution, slot)[i];
        uint64_t ticks =
            !i && pds_is_driving(execution, slot) ? pds_ticks_to_drive(execution, slot) : step->ticks;
        ticks += step->to == outlook.state ? 0 : expected_dwell(planner, outlook.dwell_left);
        uint32_t goal = outlook.reached + 1;
        bool stays = outlook.rests && step->to == outlook.state;
        bool reaches = pds_look_past_step(&planner->tick, slot, i, &outlook) && !stays;
        add(made, (pdstar_waypoint){made->ready + ticks, step->sequence, pds_node(&planner->motion, step->to),
                                    reaches ? goal : 0});
    }
    uint32_t missing_waits =
        execution->commit_steps - PDS_MIN(pds_step_count(execution, slot), execution->commit_steps);
    made->ready += PDS_MAX(expected_dwell(planner, outlook.dwell_left), missing_waits);
    made->came_from = pds_node_left_last(execution, slot);
    return outlook;
}

/* A turn on a grid only puts the next record off. */
static void note_move(pds_walker *walker, pdstar_state to, uint64_t booked_tick)
{
    forecast *made = walker->context;
    const pds_motion *motion = &walker->planner->motion;
    uint32_t robot_class = walker->planner->roster.robots[walker->slot].robot_class;
    pdstar_node start = pds_node(motion, walker->state), end = pds_node(motion, to);
    uint32_t bend = pds_bend_ticks(motion, robot_class, made->came_from, start, end);
    /* A booking has the turn in its times, and knows that some of it is done in a dwell. */
    uint64_t tick = made->ready + pds_move_ticks(motion, robot_class, walker->state, to) +
                    (bend == PDS_NONE || booked_tick ? 0 : bend);
    made->ready = PDS_MAX(tick, booked_tick);
    if (start == end)
        return;
    made->came_from = start;
    add(made, (pdstar_waypoint){.arrival_tick = made->ready, .node = end});
}

/* `count` is how many records there were before the way to this goal. */
static void mark_goal(const pds_walker *walker, uint64_t count, uint64_t ready, uint32_t goal)
{
    forecast *made = walker->context;
    pdstar_waypoint point = {PDS_MAX(made->ready, ready + 1), 0,
                             pds_node(&walker->planner->motion, walker->state), goal};
    (made->count == count ? add : amend_last)(made, point);
}

/* False if there is no memory. */
static bool list_goals(pdstar_planner *planner, uint32_t slot, pds_outlook outlook, forecast *made)
{
    const pds_robot *robot = &planner->roster.robots[slot];
    pds_walker walker = {planner, slot, outlook.state, made->came_from, 0, note_move, made};
    for (uint32_t i = outlook.reached; i < robot->goal_count && made->count <= UINT32_MAX; i++) {
        pds_goal goal = pds_goal_at(robot, i);
        if ((i && pds_goal_at(robot, i - 1).arrival == PDSTAR_ARRIVE_LEAVE) ||
            (outlook.rests && pds_is_on_goal(&planner->motion, walker.state, &goal)))
            break;
        pds_route *way = pds_find_way(&walker, i, &goal);
        if (!way)
            return false;
        uint64_t count = made->count, ready = made->ready;
        if (!pds_walk_to(&walker, way, &goal) || planner->routes.status != PDSTAR_OK)
            break;
        mark_goal(&walker, count, ready, i + 1);
        made->ready += expected_dwell(planner, goal.dwell_ticks);
    }
    return true;
}

static pdstar_status make_forecast(pdstar_planner *planner, uint32_t slot, forecast *made,
                                   pdstar_error *error)
{
    pds_enter(planner);
    /* An empty round clears the failure of an earlier one. */
    bool has_memory = pds_look_at_floor(planner) && pds_routes_begin(&planner->routes, 0, UINT64_MAX) &&
                      list_goals(planner, slot, list_steps(planner, slot, made), made);
    pds_leave(planner);
    if (!has_memory || made->is_out_of_memory)
        return PDS_NO_MEMORY(error);
    if (made->count > UINT32_MAX)
        return PDS_FAIL(error, PDSTAR_LIMIT, "the forecast has more than %u records", UINT32_MAX);
    return pds_routes_check(&planner->routes, error);
}

pdstar_status pdstar_planner_get_forecast(pdstar_planner *planner, pdstar_robot robot,
                                          pdstar_waypoint *waypoints, uint32_t capacity, uint32_t stride,
                                          uint32_t *count, pdstar_error *error)
{
    uint32_t slot;
    PDS_TRY(pds_find_robot(planner, robot, false, &slot, error));
    PDS_TRY(pds_check_output(waypoints, capacity, stride, count, "waypoints", error));
    forecast made = {.allocator = &planner->allocator, .capacity = capacity};
    pdstar_status status = make_forecast(planner, slot, &made, error);
    for (uint32_t i = 0; status == PDSTAR_OK && i < PDS_MIN(made.count, capacity); i++) {
        made.kept[i].goal = pds_is_parking(&planner->roster, slot) ? 0 : made.kept[i].goal;
        pds_write_item(waypoints, capacity, stride, i, &made.kept[i], sizeof *made.kept);
    }
    if (status == PDSTAR_OK)
        *count = (uint32_t)made.count;
    pds_free(&planner->allocator, made.kept);
    return status;
}
