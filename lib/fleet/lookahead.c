#include "fleet/legs.h"

static bool pushes(const pdstar_planner *planner)
{
    return !planner->heading_bits && !planner->world->most_extras;
}

static uint32_t depth_for(const pdstar_planner *planner)
{
    return planner->options.effort == PDSTAR_EFFORT_LOW && pushes(planner) ? 1 : TUNE(DEPTH, 3);
}

static uint32_t weight_of(const pdstar_planner *planner, uint32_t slot)
{
    const pds_mover *mover = &planner->movers[slot];
    if (!mover->cost)
        return mover->route ? TUNE(WREST, 64) : 1;
    uint64_t share = 4096;
    if (TUNE(WMODE, 0)) {
        uint64_t steps =
            mover->is_starving || mover->is_cornered ? 0 : mover->cost / planner->guidance.step_cost;
        for (int i = 0; i < TUNE(WPOW, 6); i++)
            share = share * TUNE(WMODE, 0) / (TUNE(WMODE, 0) + steps);
    } else
        for (int i = 0; i < TUNE(WPOW, 6); i++)
            share = share * (planner->active_count - mover->rank) / planner->active_count;
    uint64_t weight = TUNE(WBASE, 16) + share / 4;
    weight += (uint64_t)mover->stalled * TUNE(WSTALL, 0);
    if (mover->is_starving)
        weight *= TUNE(WSTARVE, 1);
    return (uint32_t)PDS_MIN(weight, 1 << 16);
}

static void set_stakes(pdstar_planner *planner)
{
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        pds_stake *stake = &planner->lookahead.stakes[slot];
        *stake = (pds_stake){.is_pinned = planner->movers[slot].role != PDS_FREE};
        if (stake->is_pinned)
            continue;
        stake->weight = weight_of(planner, slot);
        for (uint32_t time = 1; time <= planner->table.depth; time++)
            stake->loss += pds_weigh_leg(planner, &pds_legs_of(planner, slot)[time], time);
    }
}

static bool prepare(pdstar_planner *planner)
{
    pds_lookahead *lookahead = &planner->lookahead;
    const pdstar_allocator *allocator = &planner->allocator;
    uint32_t depth = depth_for(planner), slots = planner->slot_count;
    if (!pds_table_reset(planner, depth))
        return false;
    uint64_t path_states = (uint64_t)slots << planner->table.time_bits;
    lookahead->option_stride = PDS_MAX(planner->world->most_degree, 1);
    if (!PDS_RESERVE(allocator, lookahead->kept_paths, path_states) ||
        !PDS_RESERVE(allocator, lookahead->legs, path_states) ||
        !PDS_RESERVE(allocator, lookahead->keys, slots) ||
        !PDS_RESERVE(allocator, lookahead->options, (uint64_t)slots * lookahead->option_stride) ||
        !pds_pushing_reserve(&planner->pushing, allocator, slots, planner->world->most_degree) ||
        !PDS_RESERVE(allocator, lookahead->stakes, slots) ||
        !PDS_RESERVE(allocator, lookahead->chain, depth > 1 ? PDS_MIN(slots, PDS_MAX_CHAIN) : 0) ||
        !PDS_RESERVE(allocator, lookahead->seen, PDS_SEEN_TWIGS))
        return false;
    memset(lookahead->seen, 0, PDS_SEEN_TWIGS * sizeof *lookahead->seen);
    lookahead->random = planner->tick_seed;
    lookahead->work = lookahead->attempt = 0;
    lookahead->loss_scale = ((uint64_t)PDS_STEP_LOSS << 32) / planner->guidance.step_cost;
    lookahead->wait_loss = TUNE(WAIT, 32);
    lookahead->still_loss = TUNE(STILL, 0) * 16;
    for (uint32_t time = 1; time <= depth; time++)
        lookahead->time_weights[time] = TUNE(TBASE, 16) + (depth - time) * TUNE(TSLOPE, 1);
    return true;
}

static void improve(pdstar_planner *planner)
{
    pds_lookahead *lookahead = &planner->lookahead;
    set_stakes(planner);
    for (uint32_t rank = 0; rank < planner->counters.robots; rank++) {
        uint32_t slot = planner->order[rank].item;
        const pds_stake *stake = &lookahead->stakes[slot];
        if (TUNE(WORK, 1) && stake->loss > TUNE(MINLOSS, 0) && !(TUNE(ONCE, 1) && stake->is_improved) &&
            (!TUNE(FRESH, 0) || pds_legs_of(planner, slot)[planner->table.depth].loss ||
             !planner->movers[slot].stalled))
            pds_try_chain(planner, slot, -1,
                          TUNE(WORK, 30) +
                              (uint64_t)stake->weight * TUNE(WORKW, 0) / 1024);
    }
    uint64_t budget = (uint64_t)TUNE(LNS, 0) * planner->active_count, start = lookahead->work;
    while (lookahead->work - start < budget) {
        uint32_t slot = planner->order[pds_random_below(&lookahead->random, planner->counters.robots)].item;
        if (TUNE(BIAS, 0)) {
            uint32_t rank = planner->movers[slot].rank;
            for (int i = 0; i < TUNE(BIAS, 0); i++) {
                uint32_t other = pds_random_below(&lookahead->random, planner->counters.robots);
                rank = PDS_MIN(rank, other);
            }
            slot = planner->order[rank].item;
        }
        lookahead->work++;
        if (lookahead->stakes[slot].is_pinned ||
            (!lookahead->stakes[slot].loss && pds_random_below(&lookahead->random, 16) >= TUNE(PLATEAU, 4)))
            continue;
        int64_t heat = TUNE(HEAT, 0) * 16 * 16 * (budget - PDS_MIN(budget, lookahead->work - start)) / budget;
        pds_try_chain(planner, slot, heat * pds_random_below(&lookahead->random, 256) / 256,
                      TUNE(LWORK, 100));
    }
}

bool pds_plan_ahead(pdstar_planner *planner)
{
    if (!prepare(planner))
        return false;
    pds_carry_paths_over(planner);
    pds_price_paths(planner);
    pds_choose_last_steps(planner);
    if (planner->table.depth > 1)
        improve(planner);
    for (uint32_t slot = 0; slot < planner->slot_count; slot++)
        if (planner->movers[slot].role == PDS_FREE)
            planner->movers[slot].next = pds_table_path(&planner->table, slot)[1];
    return true;
}

void pds_commit_lookahead(pdstar_planner *planner)
{
    pds_lookahead *lookahead = &planner->lookahead;
    if (planner->options.rules != PDSTAR_RULES_FLEET)
        return;
    pdstar_state *spare = lookahead->kept_paths;
    lookahead->kept_paths = planner->table.paths;
    planner->table.paths = spare;
    lookahead->knows_legs = true;
    lookahead->kept_count = planner->slot_count;
}

void pds_lookahead_free(pds_lookahead *lookahead, const pdstar_allocator *allocator)
{
    pds_free(allocator, lookahead->kept_paths);
    pds_free(allocator, lookahead->stakes);
    pds_free(allocator, lookahead->legs);
    pds_free(allocator, lookahead->keys);
    pds_free(allocator, lookahead->options);
    pds_free(allocator, lookahead->chain);
    pds_free(allocator, lookahead->seen);
}
