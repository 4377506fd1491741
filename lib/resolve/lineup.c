#include "resolve/lineup.h"

bool pds_lineup_begin(pds_lineup *lineup, const pds_tick *tick)
{
    return pds_progress_begin(&lineup->progress, tick) &&
           pds_movers_plan(&lineup->movers, tick, lineup->progress.trips);
}

bool pds_lineup_rank(pds_lineup *lineup, const pds_tick *tick, const pds_pockets *pockets)
{
    pds_progress_plan(&lineup->progress, tick, &lineup->movers);
    return pds_order_plan(&lineup->order, tick, &lineup->movers, &lineup->progress, pockets);
}

void pds_lineup_commit(pds_lineup *lineup, const pds_tick *tick, const pds_choice *choices,
                       pds_roster *roster)
{
    pds_stalls_commit(&lineup->stalls, roster);
    pds_progress_commit(&lineup->progress, tick, &lineup->movers, choices);
    for (uint32_t slot = 0; slot < lineup->movers.count; slot++) {
        const pds_mover *mover = &lineup->movers.all[slot];
        const pds_standing *standing = &lineup->order.standings[slot];
        if (mover->role == PDS_ABSENT)
            continue;
        pds_roster_set_status(roster, slot,
                              (pds_status){.rank = standing->rank,
                                           .queue_position = mover->queue_position,
                                           .reason = mover->is_ahead ? PDSTAR_ROBOT_MOVING : mover->reason,
                                           .freedom = standing->freedom,
                                           .is_stuck = lineup->progress.trips[slot].is_stuck,
                                           .has_way_to_go = mover->cost != 0});
        if (choices[slot].was_forced)
            pds_roster_force_wait(roster, slot, pds_node_under(tick, mover));
    }
}

static void store_trip(pds_archive *archive, pds_trip *trip, const pds_motion *motion)
{
    PDS_STORE_OR_NONE(archive, trip->target, motion->world->node_count);
    PDS_STORE_BELOW(archive, trip->known_state, pds_state_count(motion));
    PDS_STORE_UP_TO(archive, trip->known_cost, INT64_MAX);
    PDS_STORE_UP_TO(archive, trip->best_cost, INT64_MAX);
    PDS_STORE(archive, trip->stalled);
    PDS_STORE(archive, trip->lost);
    PDS_STORE(archive, trip->age);
    PDS_STORE(archive, trip->jam_count);
    PDS_STORE(archive, trip->jam_level);
    PDS_STORE_FLAG(archive, trip->is_stuck);
    PDS_STORE_FLAG(archive, trip->is_hopeless);
    PDS_STORE(archive, trip->retry);
}

void pds_store_lineup(pds_archive *archive, pds_lineup *lineup, const pds_tick *tick)
{
    pds_progress *progress = &lineup->progress;
    pds_stalls *stalls = &lineup->stalls;
    PDS_STORE(archive, progress->turnover);
    PDS_STORE(archive, progress->passed_goals);
    PDS_STORE_LIST(archive, progress->trips, progress->trip_count, tick->roster->slot_count);
    for (uint32_t slot = 0; slot < progress->trip_count; slot++)
        store_trip(archive, &progress->trips[slot], tick->motion);
    PDS_STORE_LIST(archive, stalls->kept, stalls->kept_count, tick->roster->slot_count);
    for (uint32_t slot = 0; slot < stalls->kept_count; slot++) {
        PDS_STORE_OR_NONE(archive, stalls->kept[slot].aim, tick->world->node_count);
        PDS_STORE_BELOW(archive, stalls->kept[slot].nearest, pds_state_count(tick->motion));
        PDS_STORE(archive, stalls->kept[slot].nearest_cost);
    }
}

void pds_lineup_free(pds_lineup *lineup, const pdstar_allocator *allocator)
{
    pds_movers_free(&lineup->movers, allocator);
    pds_progress_free(&lineup->progress, allocator);
    pds_order_free(&lineup->order, allocator);
    pds_stalls_free(&lineup->stalls, allocator);
}
