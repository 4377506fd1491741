#include "dispatch.h"

#include "rule.h"

#include <stdlib.h>

/* Adds the stop of that place in the vehicle's endless round to its goals. */
static void append_stop(const sim_dispatch *dispatch, const dispatched *member, uint64_t place_in_round)
{
    const shift_vehicle *orders = member->vehicle.orders;
    pdstar_goal goal = {
        .robot = member->id,
        .node = orders->stops[place_in_round % orders->stop_count].node,
        .arrival = PDSTAR_ARRIVE_DWELL,
        .dwell_ticks = (dispatch->shift->dwell_milliseconds + TICK_MILLISECONDS - 1) / TICK_MILLISECONDS,
    };
    pdstar_error error;
    require_ok(pdstar_planner_append_goals(dispatch->planner, &goal, 1, sizeof goal, &error), &error);
}

static void define_classes(const sim_dispatch *dispatch)
{
    for (uint32_t i = 0; i < dispatch->shift->type_count; i++) {
        const shift_type *type = &dispatch->shift->types[i];
        pdstar_class_spec spec = {
            .size = sizeof spec, .speed = type->speed, .turn_rate = type->turn_rate, .radius = type->radius};
        pdstar_error error;
        pdstar_status status = pdstar_planner_define_class(dispatch->planner, i, &spec, &error);
        if (status == PDSTAR_INVALID_ARGUMENT || status == PDSTAR_LIMIT)
            FAIL(EXIT_BAD_INPUT, "%s: the type '%s': %s", dispatch->shift->path, type->name, error.message);
        require_ok(status, &error);
    }
}

static void add_vehicle(const sim_dispatch *dispatch, uint32_t number)
{
    const shift_vehicle *orders = &dispatch->shift->vehicles[number];
    dispatched *member = &dispatch->fleet[number];
    member->vehicle = vehicle_create(dispatch->shift, dispatch->plant, number);
    member->node = orders->start.node;
    pdstar_robot_spec spec = {.node = member->node, .robot_class = orders->type};
    pdstar_error error;
    pdstar_status status =
        pdstar_planner_add_robots(dispatch->planner, &spec, 1, sizeof spec, &member->id, &error);
    if (status == PDSTAR_CONFLICT)
        FAIL(EXIT_BAD_INPUT, "%s:%u: the vehicle '%s' starts too near another: %s", dispatch->shift->path,
             orders->start.line, orders->name, error.message);
    require_ok(status, &error);
    append_stop(dispatch, member, 0);
    append_stop(dispatch, member, 1);
}

sim_dispatch dispatch_create(const sim_options *options, const sim_shift *shift, const sim_plant *plant)
{
    uint64_t milliseconds = shift->milliseconds;
    if (options->ticks != NO_TICK_LIMIT && options->ticks * TICK_MILLISECONDS < milliseconds)
        milliseconds = options->ticks * TICK_MILLISECONDS;
    sim_dispatch dispatch = {.shift = shift,
                             .plant = plant,
                             .pool = create_pool(options),
                             .fleet = allocate(shift->vehicle_count, sizeof *dispatch.fleet),
                             .reports = allocate(shift->vehicle_count, sizeof *dispatch.reports),
                             .end = (double)milliseconds / 1000};
    pdstar_options settings = planner_settings(options, dispatch.pool);
    settings.flags |= PDSTAR_REPORTS;
    settings.tick_milliseconds = TICK_MILLISECONDS;
    settings.base_milliseconds = BASE_MILLISECONDS;
    settings.overdue_ticks = OVERDUE_MILLISECONDS / TICK_MILLISECONDS;
    dispatch.planner = create_planner(plant->world, &settings);
    define_classes(&dispatch);
    for (uint32_t number = 0; number < shift->vehicle_count; number++)
        add_vehicle(&dispatch, number);
    return dispatch;
}

void dispatch_destroy(sim_dispatch *dispatch)
{
    pdstar_planner_destroy(dispatch->planner);
    pdstar_world_destroy(dispatch->restored_world);
    pool_destroy(dispatch->pool);
    for (uint32_t number = 0; number < dispatch->shift->vehicle_count; number++)
        free(dispatch->fleet[number].steps);
    free(dispatch->fleet);
    free(dispatch->reports);
    free(dispatch->waypoints);
}

double dispatch_seconds(const sim_dispatch *dispatch)
{
    return fmin((double)(dispatch->tick * TICK_MILLISECONDS) / 1000, dispatch->end);
}

double dispatch_longest_trip(const sim_dispatch *dispatch)
{
    double longest = dispatch->longest_done_trip;
    for (uint32_t number = 0; number < dispatch->shift->vehicle_count; number++)
        longest = fmax(longest, dispatch->end - dispatch->fleet[number].trip_began);
    return longest;
}

static _Noreturn void fail_on(const sim_dispatch *dispatch, const dispatched *member, const char *fault)
{
    FAIL(EXIT_BROKEN, "bad plan at %.1f s: the vehicle '%s' %s", dispatch_seconds(dispatch),
         member->vehicle.orders->name, fault);
}

static void read_steps(const sim_dispatch *dispatch, dispatched *member)
{
    for (;;) {
        pdstar_error error;
        require_ok(pdstar_planner_get_steps(dispatch->planner, member->id, member->steps,
                                            (uint32_t)member->step_capacity, sizeof *member->steps,
                                            &member->step_count, &error),
                   &error);
        if (member->step_count <= member->step_capacity)
            break;
        member->steps =
            grow(member->steps, &member->step_capacity, member->step_count, sizeof *member->steps);
    }
    /* The planner has not yet heard of those that were finished in this tick. */
    member->next_step = 0;
    while (member->next_step < member->step_count &&
           member->steps[member->next_step].sequence <= member->finished)
        member->next_step++;
}

static void recall_steps(const sim_dispatch *dispatch, dispatched *member)
{
    pdstar_node heading_for = member->is_under_way ? member->steps[member->next_step].to : PDSTAR_NO_NODE;
    read_steps(dispatch, member);
    if (member->is_under_way &&
        (member->next_step == member->step_count || member->steps[member->next_step].to != heading_for))
        fail_on(dispatch, member, "loses the step that it is driving");
}

static void begin_dwell(sim_dispatch *dispatch, dispatched *member)
{
    const shift_vehicle *orders = member->vehicle.orders;
    double dwell = dispatch->shift->dwell_milliseconds / 1000.0;
    bool stands_there =
        !member->is_under_way && member->node == orders->stops[member->arrivals % orders->stop_count].node;
    if (dwell > 0 && !stands_there)
        fail_on(dispatch, member, "is said to dwell at a stop where it does not stand");
    double came = stands_there ? member->vehicle.halted : dispatch_seconds(dispatch);
    member->stop_done = fmax(came, member->stop_done) + dwell;
    member->vehicle.busy_until = fmax(member->vehicle.busy_until, member->stop_done);
    if (member->stop_done <= dispatch->end) {
        dispatch->stops_done++;
        dispatch->longest_done_trip =
            fmax(dispatch->longest_done_trip, member->stop_done - member->trip_began);
        member->trip_began = member->stop_done;
    }
    append_stop(dispatch, member, ++member->arrivals + 1);
}

/* Asks when a vehicle will be at its next stop, as a host would to answer for an order. */
static void forecast_trip(sim_dispatch *dispatch, dispatched *member)
{
    uint32_t count;
    for (;;) {
        pdstar_error error;
        require_ok(pdstar_planner_get_forecast(dispatch->planner, member->id, dispatch->waypoints,
                                               (uint32_t)dispatch->waypoint_capacity,
                                               sizeof *dispatch->waypoints, &count, &error),
                   &error);
        if (count <= dispatch->waypoint_capacity)
            break;
        dispatch->waypoints =
            grow(dispatch->waypoints, &dispatch->waypoint_capacity, count, sizeof *dispatch->waypoints);
    }
    member->forecast_at = dispatch->tick + 1;
    for (uint32_t i = 0; i < count; i++)
        if (dispatch->waypoints[i].goal == 1)
            member->forecast_ticks = dispatch->waypoints[i].arrival_tick - member->forecast_at;
}

static void judge_forecast(sim_dispatch *dispatch, dispatched *member)
{
    double ticks = (double)(dispatch->tick + 1 - member->forecast_at);
    dispatch->forecasts += member->forecast_at != 0;
    dispatch->good_forecasts +=
        member->forecast_at && fabs((double)member->forecast_ticks - ticks) <= 0.15 * ticks;
    member->forecast_at = member->forecast_ticks = 0;
}

static void handle_event(sim_dispatch *dispatch, const pdstar_event *event)
{
    dispatched *member = &dispatch->fleet[robot_number(event->robot)];
    if (event->kind == PDSTAR_EVENT_ARRIVED) {
        judge_forecast(dispatch, member);
        begin_dwell(dispatch, member);
    } else if (event->kind == PDSTAR_EVENT_DWELL_OVER) {
        forecast_trip(dispatch, member);
    } else if (event->kind == PDSTAR_EVENT_STEPS_RECALLED) {
        recall_steps(dispatch, member);
    }
}

static void handle_events(sim_dispatch *dispatch)
{
    enum {
        BATCH = 256
    };
    pdstar_event events[BATCH];
    pdstar_error error;
    for (uint32_t count = BATCH; count == BATCH;) {
        require_ok(
            pdstar_planner_take_events(dispatch->planner, events, BATCH, sizeof *events, &count, &error),
            &error);
        for (const pdstar_event *event = events; event < events + count; event++)
            handle_event(dispatch, event);
    }
}

static void finish_step(dispatched *member)
{
    const pdstar_move *step = &member->steps[member->next_step++];
    member->node = step->to;
    member->finished = step->sequence;
    member->is_under_way = member->ends_step = false;
}

/* Looks up the piece of the next step. The planner is asked only when the known steps have run out. */
static bool find_piece(const sim_dispatch *dispatch, dispatched *member)
{
    if (member->next_step == member->step_count)
        read_steps(dispatch, member);
    if (member->next_step == member->step_count)
        return false;
    const pdstar_move *step = &member->steps[member->next_step];
    if (step->from != member->node || step->to == step->from)
        fail_on(dispatch, member, "gets a step that does not lead on from where it stands");
    member->piece = plant_piece_between(dispatch->plant, step->from, step->to);
    return true;
}

static void drive(const sim_dispatch *dispatch, dispatched *member, double now, double until,
                  motion_listener *listener, void *context)
{
    while (member->vehicle.busy_until <= until) {
        if (member->ends_step)
            finish_step(member);
        if (!member->is_under_way && !find_piece(dispatch, member))
            return;
        motion move;
        drive_outcome outcome = vehicle_drive(&member->vehicle, &member->piece, now, until, &move);
        if (outcome == DRIVE_WAITS)
            return;
        member->is_under_way = true;
        member->ends_step = outcome != DRIVE_PARTLY;
        if (outcome != DRIVE_IS_THERE)
            listener(context, robot_number(member->id), &move);
    }
}

void dispatch_tick(sim_dispatch *dispatch, motion_listener *listener, void *context)
{
    pdstar_error error;
    double clock = seconds_now();
    require_ok(pdstar_planner_step(dispatch->planner, &error), &error);
    handle_events(dispatch);
    dispatch->planner_seconds = seconds_now() - clock;

    double now = dispatch_seconds(dispatch);
    dispatch->tick++;
    double until = dispatch_seconds(dispatch);
    uint32_t count = 0;
    for (uint32_t number = 0; number < dispatch->shift->vehicle_count; number++) {
        dispatched *member = &dispatch->fleet[number];
        uint64_t reported = member->finished;
        drive(dispatch, member, now, until, listener, context);
        if (member->finished != reported)
            dispatch->reports[count++] = (pdstar_report){
                .robot = member->id, .kind = PDSTAR_REPORT_REACHED, .sequence = member->finished};
    }
    if (count == 0)
        return;
    clock = seconds_now();
    require_ok(
        pdstar_planner_report(dispatch->planner, dispatch->reports, count, sizeof *dispatch->reports, &error),
        &error);
    dispatch->planner_seconds += seconds_now() - clock;
}
