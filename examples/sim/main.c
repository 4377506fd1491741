/* pdstar-sim: steps a fleet through a scenario, a League problem, a shift or a snapshot, and checks every
 * tick. */
#include "plan_file.h"
#include "replay/replay.h"
#include "resume.h"
#include "shift/run.h"
#include "snapshots.h"
#include "summary.h"
#include "terminal.h"

#include <inttypes.h>
#include <stdlib.h>

static void pass_tick(sim_run *run)
{
    size_t tick = (size_t)run->fleet.tick;
    mishaps_strike(&run->mishaps, &run->fleet);
    fleet_tick(&run->fleet);
    mission_update(&run->mission, &run->fleet);
    run->tick_seconds = grow(run->tick_seconds, &run->tick_capacity, tick + 1, sizeof *run->tick_seconds);
    run->tick_seconds[tick] = (float)run->fleet.planner_seconds;
    restart_if_due(&run->options, run->fleet.pool, run->fleet.tick, &run->fleet.planner,
                   &run->fleet.restored_world);
}

static void record(sim_replay *replay, sim_run *run, bool is_last)
{
    run_view view = {run->fleet.planner, fleet_survey(&run->fleet), run->fleet.view->nodes,
                     run->mission.goals, &run->mishaps.closures,    run_score(run)};
    replay_record(replay, &view, is_last);
}

static void run_to_end(sim_run *run)
{
    sim_terminal terminal = terminal_open(run);
    FILE *plan = run->options.plan_path ? open_output(run->options.plan_path) : NULL;
    sim_replay *replay = run->options.html_path ? replay_open(&run->options, &run->input) : NULL;
    for (;; pass_tick(run)) {
        bool is_over = mission_is_over(&run->mission, &run->fleet);
        terminal_show(&terminal, run);
        if (plan)
            write_plan_line(plan, run);
        if (replay)
            record(replay, run, is_over);
        if (is_over)
            break;
    }
    terminal_close(&terminal);
    if (plan)
        close_output(plan, run->options.plan_path);
    if (replay)
        replay_close(replay, run->mishaps.closures.total);
    save_snapshot(&run->options, run->fleet.planner);
}

static int verdict(const sim_run *run)
{
    uint32_t missing = run->fleet.count - run->mission.arrived;
    if (run->options.problem_path || missing == 0)
        return EXIT_SUCCESS;
    complain("%u of %u robots had not arrived at tick %" PRIu64 ": %s", missing, run->fleet.count,
             run->fleet.tick, run->mission.gave_up ? run->mission.gave_up : "--ticks ended the run");
    return EXIT_NOT_ARRIVED;
}

int main(int argc, char **argv)
{
    sim_run run = {.started = seconds_now(), .options = parse_options(argc, argv)};
    if (run.options.snapshot_path)
        return resume_snapshot(&run.options);
    if (run.options.shift_path) {
        run_shift(&run.options, run.started);
        return EXIT_SUCCESS;
    }
    run.input = read_input(&run.options);
    run.fleet = fleet_create(&run.options, &run.input);
    run.mission = mission_create(&run.options, &run.fleet);
    run.mishaps = mishaps_create(&run.options, run.fleet.count);

    run_to_end(&run);
    print_summary(&run);
    close_output(stdout, "standard output");
    int status = verdict(&run);

    free(run.tick_seconds);
    mishaps_destroy(&run.mishaps);
    mission_destroy(&run.mission);
    fleet_destroy(&run.fleet);
    free_input(&run.input);
    return status;
}
