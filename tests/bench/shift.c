#include "shift.h"

#include "clock.h"
#include "pool.h"
#include "validator.h"

#include <stdlib.h>
#include <string.h>

enum {
    TICKS_CLOSED = 10
};

typedef struct run {
    const shift *work;
    shift_report report;
    pdstar_world *world;
    pdstar_planner *planner;
    validator *model;
    pdstar_error error;
    dice rolls;
    uint64_t bytes;
    pdstar_node *stations;
    pdstar_node *closable; /* the cells in the order in which they close */
    uint32_t closed_count, opened_count;

    /* Each has room for all robots. */
    pdstar_goal *goals; /* that the planner has yet to hear of */
    uint32_t goal_count;
    uint32_t *trip_starts;
    pdstar_move *moves;
    validator_move *checked_moves;
} run;

static void *take_bytes(void *context, uint64_t bytes)
{
    run *now = context;
    now->bytes += bytes;
    if (now->bytes > now->report.peak_bytes)
        now->report.peak_bytes = now->bytes;
    return malloc((size_t)bytes);
}

static void give_bytes(void *context, void *block, uint64_t bytes)
{
    ((run *)context)->bytes -= bytes;
    free(block);
}

static void require_safe(const run *now, bool is_safe)
{
    if (!is_safe)
        FAIL(EXIT_BROKEN, "the plan is unsafe: %s", validator_fault(now->model));
}

static pdstar_node *draw_cells(run *now, uint32_t wanted)
{
    const floor_plan *floor = now->work->floor;
    if (wanted > floor->cell_count)
        FAIL(EXIT_BAD_INPUT, "the floor has %u cells, and %u are needed", floor->cell_count, wanted);
    pdstar_node *cells = allocate(floor->cell_count, sizeof *cells);
    memcpy(cells, floor->cells, floor->cell_count * sizeof *cells);
    draw_nodes(cells, floor->cell_count, wanted, &now->rolls);
    return cells;
}

static void end_trip(run *now, uint32_t robot, uint32_t tick)
{
    if (tick - now->trip_starts[robot] > now->report.longest_trip)
        now->report.longest_trip = tick - now->trip_starts[robot];
    now->trip_starts[robot] = tick;
}

static void hand_out_goal(run *now, pdstar_robot robot)
{
    pdstar_node node = now->stations[dice_below(&now->rolls, now->work->stations)];
    now->goals[now->goal_count++] = (pdstar_goal){.robot = robot, .node = node};
}

static void set_up(run *now)
{
    uint32_t count = now->work->robots;
    pdstar_node *starts = draw_cells(now, count);
    pdstar_robot_spec *specs = allocate(count, sizeof *specs);
    pdstar_robot *ids = allocate(count, sizeof *ids);
    for (uint32_t robot = 0; robot < count; robot++) {
        specs[robot].node = starts[robot];
        require_safe(now, validator_place(now->model, robot, starts[robot], PDSTAR_HEADING_X_PLUS));
    }
    double started = cpu_seconds();
    require_ok(pdstar_planner_create(now->world, &now->work->options, &now->planner, &now->error),
               &now->error);
    require_ok(pdstar_planner_add_robots(now->planner, specs, count, sizeof *specs, ids, &now->error),
               &now->error);
    now->report.set_up = cpu_seconds() - started;
    for (uint32_t robot = 0; robot < count; robot++)
        hand_out_goal(now, ids[robot]);
    free(starts);
    free(specs);
    free(ids);
}

/* Cells close one after another, and once enough are closed every other change opens the oldest. */
static void change_floor(run *now)
{
    for (uint32_t i = 0; i < now->work->changes; i++) {
        bool closes = now->closed_count - now->opened_count <= now->work->changes * TICKS_CLOSED / 2;
        uint32_t place = closes ? now->closed_count++ : now->opened_count++;
        pdstar_node node = now->closable[place % now->work->floor->cell_count];
        require_ok(pdstar_world_set_blocked(now->world, node, closes, &now->error), &now->error);
        validator_set_blocked(now->model, node, closes);
    }
}

static void plan_tick(run *now, uint32_t tick)
{
    shift_report *report = &now->report;
    double wall_started = seconds_now(), started = cpu_seconds();
    require_ok(
        pdstar_planner_set_goals(now->planner, now->goals, now->goal_count, sizeof *now->goals, &now->error),
        &now->error);
    require_ok(pdstar_planner_step(now->planner, &now->error), &now->error);
    double seconds = cpu_seconds() - started;
    report->wall_seconds += seconds_now() - wall_started;
    report->all_ticks += seconds;
    if (seconds > report->slowest_tick)
        report->slowest_tick = seconds;
    now->goal_count = 0;

    pdstar_counters counters = {.size = sizeof counters};
    require_ok(pdstar_planner_get_counters(now->planner, &counters, &now->error), &now->error);
    report->expansions = counters.expansions;
    report->goals = counters.arrivals;
    if (tick == 1) {
        report->first_tick = seconds;
        report->first_expansions = counters.expansions;
    }
}

static void check_moves(run *now)
{
    uint32_t count;
    require_ok(pdstar_planner_get_moves(now->planner, now->moves, now->work->robots, sizeof *now->moves,
                                        &count, &now->error),
               &now->error);
    for (uint32_t i = 0; i < count; i++) {
        const pdstar_move *move = &now->moves[i];
        now->checked_moves[i] =
            (validator_move){robot_number(move->robot), move->from, move->to, move->heading, move->ticks};
        now->report.plan_hash = now->report.plan_hash * 1000003 + move->robot * 31 + move->to;
    }
    require_safe(now, validator_start(now->model, now->checked_moves, count) && validator_finish(now->model));
}

static void take_arrivals(run *now, uint32_t tick)
{
    for (;;) {
        pdstar_event event;
        uint32_t count;
        require_ok(pdstar_planner_take_events(now->planner, &event, 1, sizeof event, &count, &now->error),
                   &now->error);
        if (!count)
            return;
        if (event.kind == PDSTAR_EVENT_ARRIVED) {
            end_trip(now, robot_number(event.robot), tick);
            hand_out_goal(now, event.robot);
        }
    }
}

shift_report run_shift(shift work)
{
    run now = {.work = &work,
               .world = floor_world(work.floor),
               .goals = allocate(work.robots, sizeof *now.goals),
               .trip_starts = allocate(work.robots, sizeof *now.trip_starts),
               .moves = allocate(work.robots, sizeof *now.moves),
               .checked_moves = allocate(work.robots, sizeof *now.checked_moves)};
    validator_rules rules = {.turns = work.options.flags & PDSTAR_TURNS};
    now.model = validator_create(now.world, rules, work.robots);
    if (!now.model)
        FAIL(EXIT_BROKEN, "out of memory");
    work.stations = work.stations ? work.stations : work.floor->cell_count;
    now.stations = draw_cells(&now, work.stations);
    now.closable = draw_cells(&now, work.floor->cell_count);

    pdstar_allocator counting = {sizeof counting, 0, &now, take_bytes, give_bytes};
    thread_pool *pool = work.threads > 1 ? pool_create(work.threads) : NULL;
    work.options.size = sizeof work.options;
    work.options.allocator = &counting;
    work.options.parallel_for = pool ? pool_run : NULL;
    work.options.parallel_context = pool;
    set_up(&now);
    for (uint32_t tick = 1; tick <= work.ticks; tick++) {
        plan_tick(&now, tick);
        check_moves(&now);
        take_arrivals(&now, tick);
        change_floor(&now);
    }
    for (uint32_t robot = 0; robot < work.robots; robot++)
        end_trip(&now, robot, work.ticks);

    pdstar_planner_destroy(now.planner);
    pool_destroy(pool);
    validator_destroy(now.model);
    pdstar_world_destroy(now.world);
    void *blocks[] = {now.stations, now.closable, now.goals, now.trip_starts, now.moves, now.checked_moves};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        free(blocks[i]);
    return now.report;
}

void require_same_plan(const shift_report *one, const shift_report *other)
{
    if (one->plan_hash != other->plan_hash)
        FAIL(EXIT_BROKEN, "two runs that should have the same plan do not");
}
