#include "resolve/crowd/crowd.h"

#include "base/memory.h"
#include "resolve/crowd/state.h"

static void *create(const pds_tick *tick)
{
    pds_crowd *crowd = pds_allocate_zeroed(tick->allocator, 1, sizeof *crowd);
    if (crowd)
        crowd->tick = tick;
    return crowd;
}

static void destroy(void *state)
{
    pds_crowd *crowd = state;
    const pdstar_allocator *allocator = crowd->tick->allocator;
    pds_lineup_free(&crowd->lineup, allocator);
    pds_surveyor_free(&crowd->surveyor, allocator);
    pds_queues_free(&crowd->queues, allocator);
    pds_jams_free(&crowd->jams, allocator);
    pds_lookahead_free(&crowd->lookahead, allocator);
    pds_free(allocator, crowd);
}

static const pds_survey *survey_floor(pds_crowd *crowd)
{
    const pds_tick *tick = crowd->tick;
    pds_survey_request request = {.graph = pds_terrain_graph(tick->terrain, 0),
                                  .tuning = &tick->tuning->survey,
                                  .revision = tick->floor_revision,
                                  .tick = tick->roster->ticks,
                                  .finds_passages = !(tick->options->flags & PDSTAR_NO_QUEUES)};
    return request.graph ? pds_surveyor_plan(&crowd->surveyor, tick->allocator, &request) : NULL;
}

static bool has_jam(const pds_lineup *lineup, const pds_tuning *tuning)
{
    for (uint32_t slot = 0; slot < lineup->movers.count; slot++) {
        const pds_trip *trip = &lineup->progress.trips[slot];
        if (lineup->movers.all[slot].role != PDS_ABSENT &&
            (trip->is_stuck || trip->jam_count || trip->stalled >= tuning->jams.suspicious_ticks))
            return true;
    }
    return false;
}

static bool plan(void *state, pds_plan *made)
{
    pds_crowd *crowd = state;
    const pds_tick *tick = crowd->tick;
    pds_lineup *lineup = &crowd->lineup;
    const pds_survey *survey = pds_lineup_begin(lineup, tick) ? survey_floor(crowd) : NULL;
    if (!survey || !pds_queues_plan(&crowd->queues, tick, lineup, survey))
        return false;
    if (crowd->queues.holders.count)
        pds_movers_divert(&lineup->movers, tick, crowd->queues.waits, crowd->queues.holders.count);
    if (tick->tuning->crowd.depth > 1)
        pds_movers_look_onward(&lineup->movers, tick, 2 * tick->tuning->crowd.depth);
    if (!pds_lineup_rank(lineup, tick, &survey->pockets) || !pds_jams_steer(&crowd->jams, tick, lineup) ||
        !pds_lookahead_plan(&crowd->lookahead, tick, lineup, &crowd->jams))
        return false;
    made->proposals = pds_stalls_plan(&lineup->stalls, tick, &lineup->movers, crowd->lookahead.choices);
    made->is_jammed = tick->tuning->timetable.may_hand_over && has_jam(lineup, tick->tuning);
    return made->proposals;
}

static bool follow_up(void *state, const pds_occupancy *occupancy)
{
    pds_crowd *crowd = state;
    pds_stalls_follow_up(&crowd->lineup.stalls, crowd->tick, &crowd->lineup.movers, occupancy);
    return pds_jams_find(&crowd->jams, crowd->lookahead.choices, occupancy);
}

static void commit(void *state, pds_roster *roster)
{
    pds_crowd *crowd = state;
    pds_queues_commit(&crowd->queues, roster);
    pds_surveyor_commit(&crowd->surveyor);
    pds_lookahead_commit(&crowd->lookahead);
    pds_lineup_commit(&crowd->lineup, crowd->tick, crowd->lookahead.choices, roster);
    pds_jams_commit(&crowd->jams, &crowd->lineup.progress, roster);
}

static void abandon(void *state)
{
    pds_crowd *crowd = state;
    pds_jams_abandon(&crowd->jams);
}

static void store(void *state, pds_archive *archive)
{
    pds_crowd *crowd = state;
    pds_store_lineup(archive, &crowd->lineup, crowd->tick);
    pds_store_survey(archive, &crowd->surveyor.kept, crowd->tick->world->node_count);
    pds_store_queues(archive, &crowd->queues, crowd->tick);
    pds_store_jams(archive, &crowd->jams, crowd->tick);
    pds_store_paths(archive, &crowd->lookahead, crowd->tick);
}

const pds_resolver *pds_crowd_resolver(void)
{
    static const pds_resolver resolver = {create, destroy, plan, follow_up, commit, abandon, NULL, store};
    return &resolver;
}
