/* Improving the paths with chains, for as long as the effort lasts, and what each robot's loss weighs in
 * that. */
#include "resolve/crowd/legs.h"

/* Falls steeply down the order, so that in a crowd a few robots get through instead of all inching along. */
static uint32_t weight_of(const pds_lookahead *lookahead, uint32_t slot, uint32_t share)
{
    const pds_crowd_tuning *tuning = &lookahead->tuning;
    const pds_progress *progress = &lookahead->lineup->progress;
    const pds_mover *mover = &lookahead->movers[slot];
    uint32_t base = tuning->base_weight;
    if (!mover->cost)
        return mover->route ? base : 1;
    uint32_t squared = share * share / PDS_RANK_WEIGHT;
    uint32_t weight = base + squared * squared / PDS_RANK_WEIGHT * squared / PDS_RANK_WEIGHT;
    if (lookahead->order->standings[slot].is_cornered)
        weight = tuning->cornered_weight;
    else if (pds_is_starving(progress, slot))
        weight *= tuning->starving_factor;
    uint32_t stalls =
        lookahead->is_parking ? PDS_MIN(progress->headways[slot].stalled, tuning->most_stalls) : 0;
    return weight + stalls * base / tuning->stalls_per_base;
}

/* Whether a robot waits in a line whose head cannot go on, so that no amount of shuffling would help. */
static bool is_behind_parked_robot(const pds_lookahead *lookahead, uint32_t slot)
{
    for (uint32_t length = 0; lookahead->lineup->movers.has_parked && length < lookahead->tuning.longest_line;
         length++) {
        const pds_leg *best = pds_options_of(lookahead, slot),
                      *end = best + pds_option_count(lookahead, slot);
        while (best < end && best->loss)
            best++;
        uint32_t ahead =
            best < end ? pds_table_owner(&lookahead->table, pds_table_node(&lookahead->table, best->state), 0)
                       : PDS_NONE;
        if (ahead == PDS_NONE || lookahead->movers[ahead].is_parked)
            return ahead != PDS_NONE;
        slot = ahead;
    }
    return false;
}

static void set_scores(pds_lookahead *lookahead)
{
    uint32_t active_count = lookahead->order->active_count;
    uint64_t share_scale = ((uint64_t)PDS_RANK_WEIGHT << 32) / PDS_MAX(active_count, 1);
    for (uint32_t slot = 0; slot < lookahead->table.slot_count; slot++) {
        pds_score *score = &lookahead->scores[slot];
        *score = (pds_score){.is_pinned = lookahead->roles[slot] != PDS_FREE};
        if (score->is_pinned)
            continue;
        if (lookahead->tuning.still_loss && !is_behind_parked_robot(lookahead, slot))
            score->still_loss = lookahead->tuning.still_loss * lookahead->tuning.last_time_weight;
        uint32_t behind = active_count - PDS_MIN(lookahead->order->standings[slot].rank, active_count);
        score->weight = weight_of(lookahead, slot, (uint32_t)(behind * share_scale >> 32));
        for (uint32_t time = 1; time <= lookahead->table.depth; time++)
            score->loss += pds_weigh_leg(lookahead, slot, &pds_legs_of(lookahead, slot)[time], time);
    }
}

static void weigh_priorities(pds_lookahead *lookahead)
{
    const pds_keyed *order = lookahead->order->sorted;
    uint32_t count = lookahead->order->active_count, bits = 0;
    if (!count || order[0].key >> 32 == order[count - 1].key >> 32)
        return;
    for (uint32_t rank = count - 1; rank-- > 0;) {
        if (order[rank].key >> 32 != order[rank + 1].key >> 32)
            bits = PDS_MIN(bits + lookahead->tuning.priority_bits, lookahead->tuning.most_priority_bits);
        uint32_t *weight = &lookahead->scores[order[rank].item].weight;
        *weight = PDS_MIN(*weight, UINT16_MAX) << bits;
    }
}

/* Large-neighbourhood search. A chain that gains nothing may stand too, which lets the plan drift to where
 * there is something to gain. */
static void search_on(pds_lookahead *lookahead)
{
    uint32_t count = lookahead->order->count;
    for (uint64_t fruitless = 0; lookahead->work < lookahead->tuning.budget &&
                                 fruitless < (uint64_t)lookahead->tuning.fruitless_rounds * count;
         fruitless++) {
        uint32_t rank = pds_random_below(&lookahead->random, count),
                 other = pds_random_below(&lookahead->random, count);
        uint32_t slot = lookahead->order->sorted[PDS_MIN(rank, other)].item;
        const pds_score *score = &lookahead->scores[slot];
        lookahead->work++;
        if (score->is_pinned ||
            (!score->loss && pds_random_below(&lookahead->random, lookahead->tuning.lossless_one_in)))
            continue;
        if (pds_try_chain(lookahead, slot, 0, lookahead->tuning.later_work) > 0)
            fruitless = 0;
    }
}

void pds_improve_paths(pds_lookahead *lookahead)
{
    set_scores(lookahead);
    weigh_priorities(lookahead);
    for (uint32_t rank = 0; rank < lookahead->order->count && lookahead->work < lookahead->tuning.budget;
         rank++) {
        uint32_t slot = lookahead->order->sorted[rank].item;
        if (lookahead->scores[slot].loss && !lookahead->scores[slot].is_improved)
            pds_try_chain(lookahead, slot, 1, lookahead->tuning.chain_work);
    }
    if (lookahead->tuning.searches_on)
        search_on(lookahead);
}
