#include "resume.h"

#include <inttypes.h>
#include <stdlib.h>

#include "figures.h"
#include "files.h"
#include "reasons.h"
#include "replay/replay.h"
#include "snapshots.h"

enum {
    PATIENCE_TICKS = 10000 /* without an arrival, after which a run without --ticks ends */
};

/* The arrays go by the index in a robot's id. */
typedef struct resumed {
    sim_input input;
    pdstar_planner *planner;
    bool awaits_reports;
    uint64_t ticks, arrivals, last_arrival;
    pdstar_robot_info *infos;
    pdstar_node *nodes, *goals;
    uint64_t *done_at; /* the tick with which its move in progress ends, or 0 */
    pdstar_move *moves;
    pdstar_report *reports;
} resumed;

/* The host's own order is not in the file. */
static int32_t all_alike(void *context, const pdstar_robot_info *robot, uint32_t size)
{
    (void)context;
    (void)robot;
    (void)size;
    return 0;
}

static void find_robots(resumed *run)
{
    pdstar_error error;
    uint32_t count;
    require_ok(pdstar_planner_get_robots(run->planner, NULL, 0, sizeof *run->infos, &count, &error), &error);
    pdstar_robot_info *all = allocate(count, sizeof *all);
    require_ok(pdstar_planner_get_robots(run->planner, all, count, sizeof *all, &count, &error), &error);
    uint32_t room = run->input.robot_count = count ? robot_number(all[count - 1].robot) + 1 : 0;
    run->infos = allocate(room, sizeof *run->infos);
    run->nodes = allocate(room, sizeof *run->nodes);
    run->goals = allocate(room, sizeof *run->goals);
    run->done_at = allocate(room, sizeof *run->done_at);
    run->moves = allocate(room, sizeof *run->moves);
    run->reports = allocate(room, sizeof *run->reports);
    for (uint32_t i = 0; i < room; i++)
        run->infos[i].state = PDSTAR_ROBOT_LEFT;
    for (uint32_t i = 0; i < count; i++)
        run->infos[robot_number(all[i].robot)] = all[i];
    free(all);
}

static resumed restore(const sim_options *options, thread_pool *pool)
{
    resumed run = {.input.shape.size = sizeof run.input.shape};
    loaded_file file = load_file(options->snapshot_path);
    pdstar_options settings = planner_settings(options, pool);
    settings.order_callback = all_alike;
    require_parsed(&file, pdstar_planner_restore(file.bytes, file.text.length, &settings, &run.input.world,
                                                 &run.planner, &file.error));
    free(file.bytes);
    require_ok(pdstar_world_get_info(run.input.world, &run.input.shape, &file.error), &file.error);
    require_ok(pdstar_planner_get_options(run.planner, &settings, &file.error), &file.error);
    if (settings.order == PDSTAR_ORDER_CALLBACK)
        complain("%s: warning: the host's order_callback is not in it, so all robots count alike", file.path);
    run.awaits_reports = settings.flags & PDSTAR_REPORTS;
    find_robots(&run);
    return run;
}

/* Returns how many are still under way, or dwell. */
static uint32_t survey(resumed *run)
{
    uint32_t busy = 0;
    for (uint32_t i = 0; i < run->input.robot_count; i++) {
        pdstar_robot_info *info = &run->infos[i];
        pdstar_error error;
        if (info->robot)
            require_ok(pdstar_planner_get_robot(run->planner, info->robot, info, sizeof *info, &error),
                       &error);
        run->nodes[i] = info->node;
        run->goals[i] = info->goal == PDSTAR_NO_NODE ? info->node : info->goal;
        busy += info->goal_count && info->state != PDSTAR_ROBOT_ARRIVED;
    }
    return busy;
}

static uint32_t read_moves(const resumed *run)
{
    pdstar_error error;
    uint32_t count;
    require_ok(pdstar_planner_get_moves(run->planner, run->moves, run->input.robot_count, sizeof *run->moves,
                                        &count, &error),
               &error);
    return count;
}

/* Nothing says which moves are in progress, but the planner refuses what does not apply.
 * A ring of followers is done all at once, and a line from its head. */
static void finish_moves_in_progress(const resumed *run)
{
    uint32_t count = run->awaits_reports ? read_moves(run) : 0;
    for (uint32_t i = 0; i < count; i++)
        run->reports[i] = (pdstar_report){.robot = run->moves[i].robot};
    pdstar_planner_report(run->planner, run->reports, count, sizeof *run->reports, NULL);
    for (bool goes_on = run->awaits_reports; goes_on;) {
        goes_on = false;
        for (uint32_t i = 0; i < run->input.robot_count; i++)
            goes_on |= pdstar_planner_report(run->planner, &(pdstar_report){.robot = run->infos[i].robot}, 1,
                                             sizeof(pdstar_report), NULL) == PDSTAR_OK;
    }
}

static void open_awaited_gates(const resumed *run)
{
    for (uint32_t i = 0, count; run->input.shape.level_count && i < run->input.robot_count; i++) {
        pdstar_wait wait;
        if (pdstar_planner_explain(run->planner, run->infos[i].robot, &wait, 1, sizeof wait, &count, NULL) ==
                PDSTAR_OK &&
            count && wait.reason == PDSTAR_WAIT_GATE)
            pdstar_planner_open_gate(run->planner, wait.robot, wait.node, NULL);
    }
}

static void handle_events(resumed *run)
{
    pdstar_event event;
    for (uint32_t count;
         pdstar_planner_take_events(run->planner, &event, 1, sizeof event, &count, NULL) == PDSTAR_OK &&
         count;) {
        if (event.kind == PDSTAR_EVENT_ARRIVED && run->ticks) {
            run->arrivals++;
            run->last_arrival = run->ticks;
        } else if (event.kind == PDSTAR_EVENT_GATE_NEEDED) {
            pdstar_planner_open_gate(run->planner, event.robot, event.node, NULL);
        } else if (event.kind == PDSTAR_EVENT_LEFT) {
            run->done_at[robot_number(event.robot)] = 0;
        }
    }
}

static void pass_tick(resumed *run)
{
    pdstar_error error;
    open_awaited_gates(run);
    require_ok(pdstar_planner_step(run->planner, &error), &error);
    for (uint32_t i = run->awaits_reports ? read_moves(run) : 0; i-- > 0;)
        run->done_at[robot_number(run->moves[i].robot)] = run->ticks + run->moves[i].ticks;
    run->ticks++;
    handle_events(run);
    uint32_t count = 0;
    for (uint32_t i = 0; i < run->input.robot_count; i++)
        if (run->done_at[i] == run->ticks)
            run->reports[count++] = (pdstar_report){.robot = run->infos[i].robot};
    require_ok(pdstar_planner_report(run->planner, run->reports, count, sizeof *run->reports, &error),
               &error);
    handle_events(run);
}

static pdstar_counters read_counters(const resumed *run)
{
    pdstar_counters counters = {.size = sizeof counters};
    pdstar_error error;
    require_ok(pdstar_planner_get_counters(run->planner, &counters, &error), &error);
    return counters;
}

static void tell_reasons(const resumed *run, const sim_options *options)
{
    if (!options->json)
        print_reasons(run->planner, run->input.world, run->infos, run->input.robot_count,
                      read_counters(run).ticks);
}

/* Returns how many robots are still busy. */
static uint32_t run_to_end(resumed *run, const sim_options *options)
{
    sim_replay *replay = options->html_path ? replay_open(options, &run->input) : NULL;
    for (;; pass_tick(run)) {
        uint32_t busy = survey(run);
        bool is_over = options->ticks == NO_TICK_LIMIT
                           ? !busy || run->ticks - run->last_arrival == PATIENCE_TICKS
                           : run->ticks == options->ticks;
        if (replay)
            replay_record(replay,
                          &(run_view){run->planner, run->infos, run->nodes, run->goals, &(mishap_list){0},
                                      run->arrivals},
                          is_over);
        if (is_over && replay)
            replay_close(replay, 0);
        if (is_over)
            return busy;
        if (!run->ticks) {
            finish_moves_in_progress(run);
            handle_events(run);
        }
    }
}

int resume_snapshot(const sim_options *options)
{
    thread_pool *pool = create_pool(options);
    resumed run = restore(options, pool);
    pdstar_counters before = read_counters(&run);
    tell_reasons(&run, options);
    uint32_t busy = run_to_end(&run, options);
    if (run.ticks)
        tell_reasons(&run, options);
    save_snapshot(options, run.planner);

    pdstar_counters after = read_counters(&run);
    summary out = begin_summary(options->json);
    put_count(&out, "robots", "robots", after.robots);
    put_count(&out, "saved_at", "saved at tick", before.ticks);
    put_count(&out, "ticks", "ticks since", run.ticks);
    put_count(&out, "goals_done", "goals done since", after.arrivals - before.arrivals);
    put_count(&out, "under_way", "robots with goals left", busy);
    put_counters(&out, &after);
    end_summary(&out);
    close_output(stdout, "standard output");

    pdstar_planner_destroy(run.planner);
    pool_destroy(pool);
    free_input(&run.input);
    free(run.infos);
    free(run.nodes);
    free(run.goals);
    free(run.done_at);
    free(run.moves);
    free(run.reports);
    if (after.vetoes > before.vetoes)
        FAIL(EXIT_BROKEN, "unsafe plan: the planner's own check vetoed a tick");
    return busy && options->ticks == NO_TICK_LIMIT ? EXIT_NOT_ARRIVED : EXIT_SUCCESS;
}
