#include "fleet/lookahead/legs.h"

enum {
    LAST_TIME_WEIGHT = 16,
    LONGEST_LINE = 16, /* that is followed to see what holds it up */
    RANK_WEIGHT = 1024,
    STARVING_FACTOR = 4,
    CORNERED_WEIGHT = 32 * RANK_WEIGHT, /* enough to back a whole line of robots out of its way */
    PRIORITY_BITS = 5, /* each level of the host's priority multiplies a weight by this power of two */
    MOST_PRIORITY_BITS = 15,
    LATER_CHAIN_WORK = 300,
    FEWEST_FOR_EXCERPTS = 1000,
    FRUITLESS_ROUNDS = 32 /* of tries for each robot, after which the search stops early */
};

/* Falls steeply down the order, so that in a crowd a few robots get through instead of all inching along. */
static uint32_t weight_of(const pdstar_planner *planner, const pds_mover *mover, uint32_t share)
{
    uint32_t base = planner->effort.base_weight;
    if (!mover->cost)
        return mover->route ? base : 1;
    uint32_t squared = share * share / RANK_WEIGHT;
    uint32_t weight = base + squared * squared / RANK_WEIGHT * squared / RANK_WEIGHT;
    if (mover->is_cornered)
        weight = CORNERED_WEIGHT;
    else if (mover->is_starving)
        weight *= STARVING_FACTOR;
    /* In the end a robot must outweigh those at rest in its way. */
    return weight + (planner->pulse.is_parking ? PDS_MIN(mover->stalled, 256) * base / 4 : 0);
}

/* Whether a robot waits in a line whose head cannot go on, so that no amount of shuffling would help. */
static bool is_behind_parked_robot(const pdstar_planner *planner, uint32_t slot)
{
    for (uint32_t length = 0; planner->has_parked && length < LONGEST_LINE; length++) {
        const pds_leg *options = pds_options_of(planner, slot), *best = options;
        while (pds_is_option(planner, options, best) && best->loss)
            best++;
        uint32_t ahead = pds_is_option(planner, options, best)
                             ? pds_table_owner(&planner->table, pds_node(planner, best->state), 0)
                             : 0;
        if (!ahead || planner->movers[ahead - 1].is_parked)
            return ahead;
        slot = ahead - 1;
    }
    return false;
}

static void set_stakes(pdstar_planner *planner)
{
    uint32_t active_count = planner->active_count;
    uint64_t share_scale = ((uint64_t)RANK_WEIGHT << 32) / PDS_MAX(active_count, 1);
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        const pds_mover *mover = &planner->movers[slot];
        pds_stake *stake = &planner->lookahead.stakes[slot];
        *stake = (pds_stake){.is_pinned = mover->role != PDS_FREE};
        if (stake->is_pinned)
            continue;
        if (planner->effort.still_steps && !is_behind_parked_robot(planner, slot))
            stake->still_loss = planner->effort.still_steps * PDS_STEP_LOSS * LAST_TIME_WEIGHT;
        uint32_t behind = active_count - PDS_MIN(mover->rank, active_count);
        stake->weight = weight_of(planner, mover, (uint32_t)(behind * share_scale >> 32));
        for (uint32_t time = 1; time <= planner->table.depth; time++)
            stake->loss += pds_weigh_leg(planner, slot, &pds_legs_of(planner, slot)[time], time);
    }
}

/* The high half of an order's key is the host's priority. */
static void weigh_priorities(pdstar_planner *planner)
{
    const pds_keyed *order = planner->order;
    uint32_t count = planner->active_count, bits = 0;
    if (!count || order[0].key >> 32 == order[count - 1].key >> 32)
        return;
    for (uint32_t rank = count - 1; rank-- > 0;) {
        if (order[rank].key >> 32 != order[rank + 1].key >> 32)
            bits = PDS_MIN(bits + PRIORITY_BITS, MOST_PRIORITY_BITS);
        uint32_t *weight = &planner->lookahead.stakes[order[rank].item].weight;
        *weight = PDS_MIN(*weight, UINT16_MAX) << bits;
    }
}

/* Large-neighbourhood search. A chain that gains nothing may stand too, which lets the plan drift to where
 * there is something to gain. */
static void search_on(pdstar_planner *planner)
{
    pds_lookahead *lookahead = &planner->lookahead;
    uint32_t count = planner->counters.robots;
    for (uint64_t fruitless = 0;
         lookahead->work < planner->effort.budget && fruitless < (uint64_t)FRUITLESS_ROUNDS * count;
         fruitless++) {
        uint32_t rank = pds_random_below(&lookahead->random, count),
                 other = pds_random_below(&lookahead->random, count);
        uint32_t slot = planner->order[PDS_MIN(rank, other)].item;
        const pds_stake *stake = &lookahead->stakes[slot];
        lookahead->work++;
        if (stake->is_pinned || (!stake->loss && pds_random_below(&lookahead->random, 4)))
            continue;
        if (pds_try_chain(planner, slot, 0, LATER_CHAIN_WORK) > 0)
            fruitless = 0;
    }
}

static void improve(pdstar_planner *planner)
{
    pds_lookahead *lookahead = &planner->lookahead;
    set_stakes(planner);
    weigh_priorities(planner);
    for (uint32_t rank = 0; rank < planner->counters.robots && lookahead->work < planner->effort.budget;
         rank++) {
        uint32_t slot = planner->order[rank].item;
        if (lookahead->stakes[slot].loss && !lookahead->stakes[slot].is_improved)
            pds_try_chain(planner, slot, 1, planner->effort.chain_work);
    }
    if (planner->effort.searches_on)
        search_on(planner);
}

static bool reserve_excerpts(pdstar_planner *planner)
{
    pds_lookahead *lookahead = &planner->lookahead;
    uint32_t slots = planner->slot_count;
    if (slots == lookahead->excerpt_count && lookahead->excerpts)
        return true;
    /* The rows may move, and the excerpts point at them. */
    lookahead->knows_legs = false;
    bool pays = slots >= FEWEST_FOR_EXCERPTS && pds_world_is_grid(planner->world) && !planner->heading_bits;
    if (!PDS_RESERVE(&planner->allocator, lookahead->excerpts, slots) ||
        (pays && !PDS_RESERVE(&planner->allocator, lookahead->excerpt_rows, (uint64_t)slots * PDS_TILE_SIDE)))
        return false;
    lookahead->excerpt_count = slots;
    return true;
}

static bool reserve(pdstar_planner *planner)
{
    pds_lookahead *lookahead = &planner->lookahead;
    const pdstar_allocator *allocator = &planner->allocator;
    uint32_t slots = planner->slot_count,
             links = planner->table.depth > 1 ? PDS_MIN(slots, PDS_MAX_CHAIN) : 0;
    uint64_t path_states = (uint64_t)slots << planner->table.time_bits;
    lookahead->option_stride = PDS_MAX(planner->world->most_degree, 1);
    return reserve_excerpts(planner) && PDS_RESERVE(allocator, lookahead->kept_paths, path_states) &&
           PDS_RESERVE(allocator, lookahead->legs, path_states) &&
           PDS_RESERVE(allocator, lookahead->keys, slots) &&
           PDS_RESERVE(allocator, lookahead->options, (uint64_t)slots * lookahead->option_stride) &&
           PDS_RESERVE(allocator, lookahead->stakes, slots) &&
           PDS_RESERVE(allocator, lookahead->chain, links) &&
           PDS_RESERVE(allocator, lookahead->seen, PDS_SEEN_TWIGS) &&
           pds_pushing_reserve(&planner->pushing, allocator, slots, planner->world->most_degree);
}

static void begin(pdstar_planner *planner)
{
    pds_lookahead *lookahead = &planner->lookahead;
    uint32_t depth = planner->table.depth;
    memset(lookahead->seen, 0, PDS_SEEN_TWIGS * sizeof *lookahead->seen);
    lookahead->random = planner->tick_seed;
    lookahead->work = lookahead->attempt = 0;
    lookahead->loss_scale = ((uint64_t)PDS_STEP_LOSS << 32) / planner->guidance.step_cost;
    for (uint32_t time = 1; time <= depth; time++)
        lookahead->time_weights[time] = LAST_TIME_WEIGHT + depth - time;
    if (depth != lookahead->kept_depth) {
        lookahead->kept_count = 0;
        lookahead->knows_legs = false;
    }
}

bool pds_plan_ahead(pdstar_planner *planner)
{
    if (!pds_table_reset(planner, planner->effort.depth) || !reserve(planner))
        return false;
    begin(planner);
    pds_carry_paths_over(planner);
    pds_price_paths(planner);
    pds_choose_last_steps(planner);
    if (planner->table.depth > 1)
        improve(planner);
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        pds_mover *mover = &planner->movers[slot];
        const pds_leg *first = &pds_legs_of(planner, slot)[1];
        if (mover->role != PDS_FREE)
            continue;
        mover->next = first->state;
        mover->next_cost = first->loss < PDS_FORBIDDEN - 1 ? first->cost : 0;
    }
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
    lookahead->kept_depth = planner->table.depth;
}

void pds_lookahead_free(pds_lookahead *lookahead, const pdstar_allocator *allocator)
{
    pds_free(allocator, lookahead->kept_paths);
    pds_free(allocator, lookahead->stakes);
    pds_free(allocator, lookahead->legs);
    pds_free(allocator, lookahead->keys);
    pds_free(allocator, lookahead->excerpts);
    pds_free(allocator, lookahead->excerpt_rows);
    pds_free(allocator, lookahead->options);
    pds_free(allocator, lookahead->chain);
    pds_free(allocator, lookahead->seen);
}
