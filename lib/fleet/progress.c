/* Keeping track of who is getting on, and writing what a tick found back to the robots. */
#include "fleet/fleet.h"

enum {
    TURNOVER_TICKS = 128,
    LEAST_FAIR_LOSS = 16,
    MOST_FAIR_LOSS = 768
};

/* Costs move under a robot when the terrain changes; its best so far has to move with them. */
static pdstar_cost shifted_best(pdstar_planner *planner, const pds_mover *mover, const pds_progress *progress)
{
    pdstar_cost now = pds_routes_cost(&planner->routes, mover->route, progress->known_state);
    if (!pds_is_finite(now))
        return PDSTAR_UNREACHABLE;
    pdstar_cost raised = progress->best_cost + now;
    return progress->best_cost ? raised - PDS_MIN(raised, progress->known_cost) : 0;
}

/* Sums over the robots under way. */
typedef struct tally {
    uint64_t lost, stalled, cost;
    uint32_t count;
} tally;

/* A robot may lose a few times what others do, and more where trips are long. */
static void take_pulse(pdstar_planner *planner, const tally *all)
{
    pds_pulse *pulse = &planner->pulse;
    uint32_t count = PDS_MAX(all->count, 1);
    uint64_t fair_loss =
        5 * all->lost / 2 / count + 4 * pds_steps_in(planner, all->cost / count) + LEAST_FAIR_LOSS;
    pulse->fair_loss = (uint32_t)PDS_MIN(fair_loss, MOST_FAIR_LOSS);
    pulse->mean_stalled = (uint32_t)(all->stalled / count);
    pulse->is_parking = pulse->settled_count >= pulse->turnover / 256;
}

static void record_turnover(pdstar_planner *planner)
{
    pds_pulse *pulse = &planner->pulse;
    uint64_t passed = planner->counters.arrivals - pulse->settled_count;
    pulse->turnover += (passed - PDS_MIN(passed, pulse->passed_goals)) * 256;
    pulse->turnover -= pulse->turnover / TURNOVER_TICKS;
    pulse->passed_goals = passed;
}

static void assess(pdstar_planner *planner, pds_mover *mover, const pds_progress *progress)
{
    mover->best_cost = mover->cost;
    if (progress->target != mover->route->key.goal)
        return;
    bool has_changed = planner->seen_place != planner->terrain.changes.end;
    pdstar_cost best = has_changed ? shifted_best(planner, mover, progress) : progress->best_cost;
    if (mover->cost < best)
        return;
    mover->best_cost = best;
    mover->stalled = progress->stalled + (mover->cost && !mover->is_late && progress->stalled < UINT32_MAX);
}

void pds_assess_progress(pdstar_planner *planner)
{
    tally all = {0};
    uint32_t settled_count = 0, flowing_count = 0;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        pds_mover *mover = &planner->movers[slot];
        const pds_robot *robot = &planner->robots[slot];
        settled_count += robot->settled && mover->role != PDS_ABSENT;
        if (mover->route)
            assess(planner, mover, &robot->progress);
        if (!mover->cost)
            continue;
        all.count++;
        all.lost += robot->progress.lost;
        all.stalled += mover->stalled;
        all.cost += PDS_MIN(mover->cost, UINT64_C(1) << 40);
        flowing_count += pds_is_flowing(mover);
    }
    planner->pulse.settled_count = settled_count;
    planner->pulse.flowing_count = flowing_count;
    take_pulse(planner, &all);
}

static void record_progress(pds_progress *progress, const pds_mover *mover)
{
    pdstar_node target = mover->route ? mover->route->key.goal : PDSTAR_NO_NODE;
    if (progress->target != target)
        *progress = (pds_progress){.target = target};
    progress->best_cost = mover->best_cost;
    progress->known_cost = mover->next_cost ? mover->next_cost : mover->cost;
    progress->known_state = mover->next_cost ? mover->next : mover->state;
    progress->stalled = mover->jam ? PDS_MIN(progress->stalled, mover->stalled) : mover->stalled;
    progress->age += mover->cost && progress->age < UINT32_MAX;
    progress->lost += mover->stalled && mover->cost && progress->lost < UINT32_MAX;
}

static bool is_worth_retrying(const pdstar_planner *planner, const pds_robot *robot, const pds_mover *mover)
{
    if (robot->is_hopeless)
        return robot->stuck_revision != pds_revision(planner);
    return planner->counters.ticks >= robot->stuck_until ||
           (mover->route && mover->best_cost < robot->progress.best_cost);
}

void pds_record_tick(pdstar_planner *planner)
{
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        const pds_mover *mover = &planner->movers[slot];
        pds_robot *robot = &planner->robots[slot];
        if (mover->role == PDS_ABSENT)
            continue;
        uint8_t outlook = mover->is_ahead ? PDSTAR_ROBOT_MOVING : mover->outlook;
        if (outlook == PDSTAR_ROBOT_NO_ROUTE && robot->outlook != PDSTAR_ROBOT_NO_ROUTE)
            pds_raise(planner, PDSTAR_EVENT_NO_ROUTE, slot, 0, mover->aim.node);
        if (mover->was_forced) {
            planner->counters.forced_waits++;
            pds_raise(planner, PDSTAR_EVENT_FORCED_WAIT, slot, 0, pds_node(planner, mover->state));
        }
        robot->outlook = outlook;
        robot->freedom = mover->freedom;
        robot->rank = mover->rank;
        robot->has_moved = false;
        if (robot->is_stuck && is_worth_retrying(planner, robot, mover))
            robot->is_stuck = robot->is_hopeless = false;
        record_progress(&robot->progress, mover);
    }
    record_turnover(planner);
    planner->seen_place = planner->terrain.changes.end;
    planner->has_new_classes = false;
}

void pds_end_tick(pdstar_planner *planner)
{
    planner->counters.ticks++;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        pds_robot *robot = &planner->robots[slot];
        bool is_driving = planner->has_steps && planner->motions[slot].ticks_left;
        robot->has_moved |= is_driving;
        if (robot->presence != PDS_SLOT_ON_FLOOR || is_driving)
            continue;
        planner->counters.waits += !robot->has_moved && planner->movers[slot].cost;
        if (!robot->dwell_left)
            pds_check_arrival(planner, slot);
        else if (robot->dwell_left != PDS_FOREVER && !--robot->dwell_left)
            pds_raise(planner, PDSTAR_EVENT_DWELL_OVER, slot, 0, pds_node(planner, robot->at));
    }
}
