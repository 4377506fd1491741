#include "fleet.h"

#include "setup.h"

#include <inttypes.h>
#include <stdlib.h>

static void require_safe(const sim_fleet *fleet, bool is_safe)
{
    if (!is_safe)
        FAIL(EXIT_BROKEN, "unsafe plan at tick %" PRIu64 ": %s", fleet->tick, validator_fault(fleet->floor));
}

static void add_robots(sim_fleet *fleet)
{
    const sim_input *input = fleet->input;
    pdstar_robot_spec *specs = allocate(fleet->count, sizeof *specs);
    for (uint32_t robot = 0; robot < fleet->count; robot++) {
        specs[robot] =
            (pdstar_robot_spec){.node = input->trips[robot].start, .heading = PDSTAR_HEADING_X_PLUS};
        require_safe(fleet, validator_place(fleet->floor, robot, specs[robot].node, specs[robot].heading));
    }
    /* One at a time where an exclusion may forbid a start, so that the error can name its line. */
    uint32_t batch = input->exclusion_count ? 1 : fleet->count;
    for (uint32_t robot = 0; robot < fleet->count; robot += batch) {
        pdstar_error error;
        pdstar_status status = pdstar_planner_add_robots(fleet->planner, &specs[robot], batch, sizeof *specs,
                                                         &fleet->ids[robot], &error);
        if (status == PDSTAR_CONFLICT)
            FAIL(EXIT_BAD_INPUT, "%s:%u: the start, node %u, is in an exclusion with an earlier robot's",
                 input->robots_path, input->trips[robot].line, specs[robot].node);
        require_ok(status, &error);
    }
    free(specs);
}

sim_fleet fleet_create(const sim_options *options, const sim_input *input)
{
    uint32_t count = input->robot_count;
    validator_rules rules = {options->turns, options->no_follow, input->exclusion_count, input->exclusions};
    sim_fleet fleet = {.input = input,
                       .count = count,
                       .ids = allocate(count, sizeof *fleet.ids),
                       .floor = validator_create(input->world, rules, count),
                       .delays = delays_create(options->delay, options->seed, count),
                       .longest_move = 1,
                       .moves = allocate(count, sizeof *fleet.moves),
                       .checked_moves = allocate(count, sizeof *fleet.checked_moves),
                       .reports = allocate(count, sizeof *fleet.reports),
                       .infos = allocate(count, sizeof *fleet.infos)};
    if (!fleet.floor)
        FAIL(EXIT_BROKEN, "out of memory");
    fleet.view = validator_look(fleet.floor);
    fleet.pool = create_pool(options);
    pdstar_options settings = planner_settings(options, fleet.pool);
    fleet.planner = create_planner(input->world, &settings);
    add_robots(&fleet);
    return fleet;
}

void fleet_destroy(sim_fleet *fleet)
{
    pdstar_planner_destroy(fleet->planner);
    pdstar_world_destroy(fleet->restored_world);
    pool_destroy(fleet->pool);
    free(fleet->ids);
    validator_destroy(fleet->floor);
    delays_destroy(&fleet->delays);
    free(fleet->moves);
    free(fleet->checked_moves);
    free(fleet->reports);
    free(fleet->infos);
}

static uint32_t start_moves(sim_fleet *fleet)
{
    pdstar_error error;
    uint32_t count;
    require_ok(pdstar_planner_get_moves(fleet->planner, fleet->moves, fleet->count, sizeof *fleet->moves,
                                        &count, &error),
               &error);
    if (count > fleet->count)
        FAIL(EXIT_BROKEN, "unsafe plan at tick %" PRIu64 ": more moves than robots", fleet->tick);
    uint32_t longest = fleet->longest_move;
    for (uint32_t i = 0; i < count; i++) {
        const pdstar_move *move = &fleet->moves[i];
        fleet->checked_moves[i] =
            (validator_move){robot_number(move->robot), move->from, move->to, move->heading, move->ticks};
        longest = move->ticks > longest ? move->ticks : longest;
    }
    fleet->longest_move = longest;
    require_safe(fleet, validator_start(fleet->floor, fleet->checked_moves, count));
    return count;
}

/* Lets the tick pass without the moves that fail, and tells the planner what happened. */
static void finish_with_delays(sim_fleet *fleet, uint32_t move_count)
{
    uint32_t count = delays_choose(&fleet->delays, fleet->moves, move_count);
    fleet->failed_moves += count;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t robot = fleet->checked_moves[fleet->delays.failed[i]].robot;
        validator_call_off(fleet->floor, robot);
        fleet->reports[i] = (pdstar_report){.robot = fleet->ids[robot], .kind = PDSTAR_REPORT_NOT_DONE};
    }
    require_safe(fleet, validator_finish(fleet->floor));
    for (uint32_t i = 0; i < fleet->view->finished_count; i++)
        fleet->reports[count++] =
            (pdstar_report){.robot = fleet->ids[fleet->view->finished[i].robot], .kind = PDSTAR_REPORT_DONE};
    pdstar_error error;
    double start = seconds_now();
    require_ok(pdstar_planner_report(fleet->planner, fleet->reports, count, sizeof *fleet->reports, &error),
               &error);
    fleet->planner_seconds += seconds_now() - start;
}

static void handle_event(sim_fleet *fleet, const pdstar_event *event)
{
    pdstar_error error;
    uint32_t robot = robot_number(event->robot);
    if (event->kind == PDSTAR_EVENT_JAM_UNSOLVABLE)
        fleet->has_unsolvable_jam = true;
    else if (event->kind == PDSTAR_EVENT_LEFT)
        validator_remove(fleet->floor, robot);
    else if (event->kind == PDSTAR_EVENT_STEPS_BLOCKED && fleet->view->present[robot])
        require_ok(pdstar_planner_recall_steps(fleet->planner, event->robot, &error), &error);
}

static void handle_events(sim_fleet *fleet)
{
    enum {
        BATCH = 256
    };
    pdstar_event events[BATCH];
    pdstar_error error;
    for (uint32_t count = BATCH; count == BATCH;) {
        require_ok(pdstar_planner_take_events(fleet->planner, events, BATCH, sizeof *events, &count, &error),
                   &error);
        for (uint32_t i = 0; i < count; i++)
            handle_event(fleet, &events[i]);
    }
}

void fleet_tick(sim_fleet *fleet)
{
    pdstar_error error;
    double start = seconds_now();
    require_ok(pdstar_planner_step(fleet->planner, &error), &error);
    fleet->planner_seconds = seconds_now() - start;
    fleet->tick++;
    uint32_t move_count = start_moves(fleet);
    if (fleet->delays.probability > 0)
        finish_with_delays(fleet, move_count);
    else
        require_safe(fleet, validator_finish(fleet->floor));
    handle_events(fleet);
}

void fleet_set_goals(sim_fleet *fleet, const pdstar_goal *goals, uint32_t count)
{
    pdstar_error error;
    double start = seconds_now();
    require_ok(pdstar_planner_set_goals(fleet->planner, goals, count, sizeof *goals, &error), &error);
    fleet->planner_seconds += seconds_now() - start;
}

void fleet_remove(sim_fleet *fleet, uint32_t robot)
{
    pdstar_error error;
    require_ok(pdstar_planner_remove_robots(fleet->planner, &fleet->ids[robot], 1, &error), &error);
    validator_remove(fleet->floor, robot);
}

const pdstar_robot_info *fleet_survey(sim_fleet *fleet)
{
    for (uint32_t robot = 0; robot < fleet->count; robot++) {
        pdstar_robot_info *info = &fleet->infos[robot];
        pdstar_error error;
        if (fleet->view->present[robot])
            require_ok(
                pdstar_planner_get_robot(fleet->planner, fleet->ids[robot], info, sizeof *info, &error),
                &error);
        else
            *info = (pdstar_robot_info){.state = PDSTAR_ROBOT_LEFT};
    }
    return fleet->infos;
}
