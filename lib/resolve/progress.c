#include "resolve/progress.h"

#include "base/memory.h"

bool pds_progress_begin(pds_progress *progress, const pds_tick *tick)
{
    const pds_roster *roster = tick->roster;
    if (!PDS_RESERVE(tick->allocator, progress->trips, roster->slot_count) ||
        !PDS_RESERVE(tick->allocator, progress->headways, roster->slot_count))
        return false;
    for (uint32_t slot = 0; slot < roster->slot_count; slot++) {
        uint32_t news = slot < progress->trip_count ? roster->robots[slot].news : PDS_NEW_TRIP;
        if (news & (PDS_NEW_TRIP | PDS_NEXT_TRIP))
            progress->trips[slot] = (pds_trip){0};
        if (news)
            progress->trips[slot].target = PDSTAR_NO_NODE;
    }
    progress->trip_count = roster->slot_count;
    return true;
}

/* Costs move under a robot when the floor changes; its best so far has to move with them. */
static pdstar_cost shifted_best(const pds_tick *tick, const pds_mover *mover, const pds_trip *trip)
{
    pdstar_cost now = pds_routes_cost(tick->routes, mover->route, trip->known_state);
    if (!pds_is_finite(now))
        return PDSTAR_UNREACHABLE;
    pdstar_cost raised = trip->best_cost + now;
    return trip->best_cost ? raised - PDS_MIN(raised, trip->known_cost) : 0;
}

static pds_headway assess(const pds_tick *tick, const pds_mover *mover, const pds_trip *trip)
{
    pds_headway headway = {.best_cost = mover->cost};
    if (!mover->route || trip->target != mover->route->key.goal)
        return headway;
    pdstar_cost best = tick->has_floor_changed ? shifted_best(tick, mover, trip) : trip->best_cost;
    if (mover->cost < best)
        return headway;
    headway.best_cost = best;
    headway.stalled = trip->stalled + (mover->cost && !mover->is_full && trip->stalled < UINT32_MAX);
    return headway;
}

/* Sums over the robots under way. */
typedef struct tally {
    uint64_t lost, stalled, cost;
    uint32_t count;
} tally;

static void sum_up(pds_progress *progress, const pds_tick *tick, const tally *all)
{
    const pds_progress_tuning *tuning = &tick->tuning->progress;
    uint32_t count = PDS_MAX(all->count, 1);
    uint64_t fair_loss = tuning->fair_loss_percent * all->lost / 100 / count +
                         tuning->fair_loss_per_step * pds_steps_in(tick, all->cost / count) +
                         tuning->least_fair_loss;
    progress->fair_loss = (uint32_t)PDS_MIN(fair_loss, tuning->most_fair_loss);
    progress->mean_stalled = (uint32_t)(all->stalled / count);
    progress->is_parking = progress->settled_count >= progress->turnover / 256;
}

void pds_progress_plan(pds_progress *progress, const pds_tick *tick, const pds_movers *movers)
{
    tally all = {0};
    uint32_t settled_count = 0, flowing_count = 0, flowing_ticks = tick->tuning->progress.flowing_ticks;
    for (uint32_t slot = 0; slot < movers->count; slot++) {
        const pds_mover *mover = &movers->all[slot];
        pds_headway *headway = &progress->headways[slot];
        settled_count += tick->roster->robots[slot].settled;
        *headway = assess(tick, mover, &progress->trips[slot]);
        if (!mover->cost)
            continue;
        headway->is_flowing = headway->stalled < flowing_ticks;
        flowing_count += headway->is_flowing;
        all.count++;
        all.lost += progress->trips[slot].lost;
        all.stalled += headway->stalled;
        all.cost += PDS_MIN(mover->cost, UINT64_C(1) << 40);
    }
    progress->settled_count = settled_count;
    progress->flowing_count = flowing_count;
    sum_up(progress, tick, &all);
}

static bool is_worth_retrying(const pds_tick *tick, const pds_trip *trip, const pds_mover *mover,
                              const pds_headway *headway)
{
    if (trip->is_hopeless)
        return trip->retry != pds_revision(tick);
    return tick->roster->ticks >= trip->retry || (mover->route && headway->best_cost < trip->best_cost);
}

static void record(pds_trip *trip, const pds_mover *mover, const pds_headway *headway,
                   const pds_choice *choice)
{
    pdstar_node target = pds_target_of(mover);
    if (trip->target != target)
        *trip = (pds_trip){.target = target,
                           .is_stuck = trip->is_stuck,
                           .is_hopeless = trip->is_hopeless,
                           .retry = trip->retry};
    trip->best_cost = headway->best_cost;
    trip->known_cost = choice->next_cost ? choice->next_cost : mover->cost;
    trip->known_state = choice->next_cost ? choice->next : mover->state;
    trip->stalled = choice->is_steered ? PDS_MIN(trip->stalled, headway->stalled) : headway->stalled;
    trip->age += mover->cost && trip->age < UINT32_MAX;
    trip->lost += headway->stalled && mover->cost && trip->lost < UINT32_MAX;
}

void pds_progress_commit(pds_progress *progress, const pds_tick *tick, const pds_movers *movers,
                         const pds_choice *choices)
{
    for (uint32_t slot = 0; slot < movers->count; slot++) {
        const pds_mover *mover = &movers->all[slot];
        pds_trip *trip = &progress->trips[slot];
        if (mover->role == PDS_ABSENT)
            continue;
        if (trip->is_stuck && is_worth_retrying(tick, trip, mover, &progress->headways[slot]))
            trip->is_stuck = trip->is_hopeless = false;
        record(trip, mover, &progress->headways[slot], &choices[slot]);
    }
    uint64_t passed = tick->roster->arrivals + tick->roster->parkings - progress->settled_count;
    progress->turnover += (passed - PDS_MIN(passed, progress->passed_goals)) * 256;
    progress->turnover -= progress->turnover / tick->tuning->progress.turnover_ticks;
    progress->passed_goals = passed;
}

void pds_progress_note_jam(pds_progress *progress, const pds_tick *tick, uint32_t slot,
                           pds_jam_outcome outcome, uint32_t level)
{
    pds_trip *trip = &progress->trips[slot];
    trip->jam_level = (uint8_t)(outcome == PDS_JAM_NEEDS_ROOM ? level + 1 : 0);
    if (outcome == PDS_JAM_NEEDS_ROOM)
        return;
    trip->stalled = 0;
    if (outcome == PDS_JAM_SOLVED)
        trip->jam_count += trip->jam_count < UINT8_MAX;
    if (outcome == PDS_JAM_TOO_BIG)
        trip->jam_count = 0;
    if (outcome < PDS_JAM_TOO_BIG)
        return;
    trip->is_stuck = true;
    trip->is_hopeless = outcome == PDS_JAM_HOPELESS;
    trip->retry =
        trip->is_hopeless ? pds_revision(tick) : tick->roster->ticks + tick->tuning->jams.retry_ticks;
}

void pds_progress_free(pds_progress *progress, const pdstar_allocator *allocator)
{
    PDS_FREE_ALL(allocator, progress->trips, progress->headways);
}
