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

void pds_lineup_free(pds_lineup *lineup, const pdstar_allocator *allocator)
{
    pds_movers_free(&lineup->movers, allocator);
    pds_progress_free(&lineup->progress, allocator);
    pds_order_free(&lineup->order, allocator);
    pds_stalls_free(&lineup->stalls, allocator);
}
