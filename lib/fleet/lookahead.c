#include "fleet/fleet.h"

bool pds_needs_lookahead(const pdstar_planner *planner)
{
    return planner->options.effort != PDSTAR_EFFORT_LOW || planner->heading_bits ||
           planner->world->most_extras;
}

static void own_path(pds_table *table, uint32_t slot, uint32_t owner)
{
    for (uint32_t time = 1; time <= table->depth; time++)
        pds_table_own_step(table, slot, time, owner);
}

/* ---- Chains ---- */

static void add_link(pdstar_planner *planner, pds_detours *link, uint32_t slot, int64_t gain)
{
    pds_stake *stake = &planner->lookahead.stakes[slot];
    memcpy(link->old_path, pds_table_path(&planner->table, slot),
           (planner->table.depth + 1) * sizeof(pdstar_state));
    link->old_loss = stake->loss;
    link->gain = gain + (int64_t)stake->weight * stake->loss;
    stake->is_pinned = true;
    pds_start_detours(planner, link, slot,
                      (uint32_t)PDS_MIN(PDS_MAX(link->gain, 0) / stake->weight, UINT32_MAX));
}

/* Gives a robot that found no path its old one back, but does not reserve it yet. */
static void drop_link(pdstar_planner *planner, const pds_detours *link)
{
    pds_lookahead *lookahead = &planner->lookahead;
    pds_stake *stake = &lookahead->stakes[link->slot];
    memcpy(pds_table_path(&planner->table, link->slot), link->old_path,
           (planner->table.depth + 1) * sizeof(pdstar_state));
    stake->loss = link->old_loss;
    stake->is_pinned = false;
    stake->failures = (uint16_t)(stake->attempt == lookahead->attempt ? stake->failures + 1 : 1);
    stake->attempt = lookahead->attempt;
}

/* Tries to change a robot's path, and others in its way, so that all together lose at most `slack` more. */
static bool try_chain(pdstar_planner *planner, uint32_t slot, int64_t slack, uint64_t work)
{
    pds_lookahead *lookahead = &planner->lookahead;
    pds_table *table = &planner->table;
    pds_detours *link = lookahead->chain;
    lookahead->attempt++;
    lookahead->work_limit = lookahead->work + work;
    own_path(table, slot, 0);
    add_link(planner, link, slot, slack);
    for (;;) {
        const pds_twig *end = pds_next_detour(planner, link);
        if (!end) {
            drop_link(planner, link);
            if (link != lookahead->chain)
                own_path(table, link[-1].slot, 0);
            own_path(table, link->slot, link->slot + 1);
            if (link == lookahead->chain)
                return false;
            link--;
            continue;
        }
        if (end->victim && link + 1 == lookahead->chain + TUNE(CHAIN, PDS_MAX_CHAIN))
            continue;
        pds_stake *stake = &lookahead->stakes[link->slot];
        stake->loss = end->loss;
        if (end->victim)
            own_path(table, end->victim - 1, 0);
        own_path(table, link->slot, link->slot + 1);
        if (!end->victim)
            break;
        add_link(planner, link + 1, end->victim - 1, link->gain - (int64_t)stake->weight * end->loss);
        link++;
    }
    for (const pds_detours *done = lookahead->chain; done <= link; done++)
        lookahead->stakes[done->slot].is_pinned = false;
    return true;
}

/* ---- The last step ---- */

/* Returns the robot in the way that has not tried yet, if it is the only hope. */
static uint32_t try_last_step(pdstar_planner *planner, uint32_t slot)
{
    pds_lookahead *lookahead = &planner->lookahead;
    pds_table *table = &planner->table;
    const pds_twig *end = &lookahead->ends[slot];
    pdstar_state steps[PDSTAR_MAX_DEGREE];
    uint32_t count = pds_best_steps(planner, slot, end, steps), ahead = 0;
    uint32_t first = count > 1 ? pds_random_below(&lookahead->random, count) : 0;
    pds_table_own_step(table, slot, table->depth, 0);
    for (uint32_t i = 0; i < count; i++) {
        pdstar_state step = steps[first + i < count ? first + i : first + i - count];
        uint32_t blocker = pds_table_blocker(table, slot, pds_node(planner, end->state),
                                             pds_node(planner, step), table->depth);
        if (!blocker) {
            pds_table_path(table, slot)[table->depth] = step;
            lookahead->stakes[slot].loss = end->loss;
            ahead = 0;
            break;
        }
        if (blocker != PDS_WALL && !lookahead->stakes[blocker - 1].is_extended)
            ahead = blocker;
    }
    pds_table_own_step(table, slot, table->depth, slot + 1);
    return ahead;
}

/* Most robots only need to go on as they were going, once those ahead of them have. */
static void extend_path(pdstar_planner *planner, uint32_t slot)
{
    uint32_t count = 0;
    planner->stack[count++] = slot;
    while (count) {
        slot = planner->stack[count - 1];
        planner->lookahead.stakes[slot].is_extended = true;
        uint32_t ahead = try_last_step(planner, slot);
        if (ahead)
            planner->stack[count++] = ahead - 1;
        else
            count--;
    }
}

/* ---- A tick ---- */

static uint32_t weight_of(const pdstar_planner *planner, uint32_t slot)
{
    const pds_mover *mover = &planner->movers[slot];
    const pds_robot *robot = &planner->robots[slot];
    if (!mover->cost)
        return mover->route ? TUNE(WREST, 64) : 16;
    uint64_t share = (uint64_t)(planner->active_count - mover->rank) * 256 / planner->active_count;
    for (int i = 1; i < TUNE(WPOW, 2); i++)
        share = share * (planner->active_count - mover->rank) / planner->active_count;
    uint64_t weight = TUNE(WBASE, 64) + share * TUNE(WRANK, 64) / 64;
    weight += (uint64_t)mover->stalled * TUNE(WSTALL, 8);
    weight += (uint64_t)robot->progress.trip * TUNE(WTRIP, 0) / 16;
    return (uint32_t)PDS_MIN(weight, 1 << 16);
}

static void set_stakes(pdstar_planner *planner)
{
    pds_lookahead *lookahead = &planner->lookahead;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        const pds_mover *mover = &planner->movers[slot];
        pds_stake *stake = &lookahead->stakes[slot];
        *stake = (pds_stake){.is_pinned = true, .is_extended = true};
        if (mover->role != PDS_FREE)
            continue;
        uint32_t loss = pds_path_loss(planner, slot, &lookahead->ends[slot]);
        *stake = (pds_stake){.loss = PDS_MIN(loss, 1U << 24),
                             .weight = weight_of(planner, slot),
                             .is_extended = loss == UINT32_MAX || !lookahead->ends[slot].cost};
    }
}

static uint32_t depth_for(const pdstar_planner *planner)
{
    return TUNE(DEPTH, planner->heading_bits ? 4 : 3);
}

static bool prepare(pdstar_planner *planner)
{
    pds_lookahead *lookahead = &planner->lookahead;
    const pdstar_allocator *allocator = &planner->allocator;
    uint32_t depth = depth_for(planner);
    if (!pds_table_reset(planner, depth) ||
        !PDS_RESERVE(allocator, lookahead->kept_paths,
                     (uint64_t)planner->slot_count << planner->table.time_bits) ||
        !PDS_RESERVE(allocator, lookahead->stakes, planner->slot_count) ||
        !PDS_RESERVE(allocator, lookahead->ends, planner->slot_count) ||
        !PDS_RESERVE(allocator, lookahead->chain, PDS_MIN(planner->slot_count, PDS_MAX_CHAIN)) ||
        !PDS_RESERVE(allocator, lookahead->seen, PDS_SEEN_TWIGS))
        return false;
    memset(lookahead->seen, 0, PDS_SEEN_TWIGS * sizeof *lookahead->seen);
    lookahead->random = planner->tick_seed;
    lookahead->work = lookahead->attempt = 0;
    lookahead->loss_scale = (UINT64_C(16) << 32) / planner->guidance.step_cost;
    for (uint32_t time = 1; time <= depth; time++)
        lookahead->time_weights[time] = TUNE(TBASE, 16) + (depth - time) * TUNE(TSLOPE, 1);
    return true;
}

bool pds_plan_ahead(pdstar_planner *planner)
{
    pds_lookahead *lookahead = &planner->lookahead;
    if (!prepare(planner))
        return false;
    pds_carry_paths_over(planner);
    set_stakes(planner);
    for (uint32_t rank = 0; rank < planner->active_count; rank++)
        if (!lookahead->stakes[planner->order[rank].item].is_extended)
            extend_path(planner, planner->order[rank].item);
    for (int pass = 0; pass < TUNE(PASSES, 1); pass++)
        for (uint32_t rank = 0; rank < planner->counters.robots; rank++) {
            uint32_t slot = planner->order[rank].item;
            if (lookahead->stakes[slot].loss)
                try_chain(planner, slot, -1, TUNE(WORK, 100));
        }
    uint64_t budget = (uint64_t)TUNE(LNS, 0) * planner->active_count, start = lookahead->work;
    while (lookahead->work - start < budget) {
        uint32_t slot = planner->order[pds_random_below(&lookahead->random, planner->counters.robots)].item;
        lookahead->work++;
        if (lookahead->stakes[slot].is_pinned ||
            (!lookahead->stakes[slot].loss && pds_random_below(&lookahead->random, 16) >= TUNE(PLATEAU, 4)))
            continue;
        int64_t heat = TUNE(HEAT, 0) * 16 * 16 * (budget - PDS_MIN(budget, lookahead->work - start)) / budget;
        try_chain(planner, slot, heat * pds_random_below(&lookahead->random, 256) / 256, TUNE(LWORK, 100));
    }
    for (uint32_t slot = 0; slot < planner->slot_count; slot++)
        if (planner->movers[slot].role == PDS_FREE)
            planner->movers[slot].next = pds_table_path(&planner->table, slot)[1];
    lookahead->has_planned = true;
    return true;
}

void pds_commit_lookahead(pdstar_planner *planner)
{
    pds_lookahead *lookahead = &planner->lookahead;
    if (!lookahead->has_planned)
        return;
    pdstar_state *spare = lookahead->kept_paths;
    lookahead->kept_paths = planner->table.paths;
    planner->table.paths = spare;
    lookahead->kept_count = planner->slot_count;
}

void pds_lookahead_free(pds_lookahead *lookahead, const pdstar_allocator *allocator)
{
    pds_free(allocator, lookahead->kept_paths);
    pds_free(allocator, lookahead->stakes);
    pds_free(allocator, lookahead->ends);
    pds_free(allocator, lookahead->chain);
    pds_free(allocator, lookahead->seen);
}
