/* One robot's paths through the coming ticks, best first, with at most one other robot in the way. */
#include "resolve/crowd/legs.h"

enum {
    NOISE_BITS = 10,
    TIME_BITS = 4
};

static inline void push_open(pds_detours *detours, uint64_t key)
{
    uint32_t hole = detours->open_count++;
    for (; hole > 0 && detours->open[(hole - 1) / 2] > key; hole = (hole - 1) / 2)
        detours->open[hole] = detours->open[(hole - 1) / 2];
    detours->open[hole] = key;
}

static inline uint32_t pop_open(pds_detours *detours)
{
    uint64_t *open = detours->open, top = open[0], last = open[--detours->open_count];
    uint32_t hole = 0;
    for (uint32_t child = 1; child < detours->open_count; child = 2 * hole + 1) {
        child += open[child + 1] < open[child];
        if (open[child] >= last)
            break;
        open[hole] = open[child];
        hole = child;
    }
    open[hole] = last;
    return top % PDS_MAX_BRANCHES;
}

static inline bool may_displace(const pds_lookahead *lookahead, uint32_t victim)
{
    if (victim == PDS_WALL)
        return false;
    const pds_score *score = &lookahead->scores[victim];
    return !score->is_pinned &&
           (score->attempt != lookahead->attempt || score->failures < lookahead->tuning.most_failures);
}

static PDS_ALWAYS_INLINE void consider(pds_lookahead *lookahead, pds_detours *detours, uint32_t parent,
                                       pds_leg leg)
{
    const pds_branch *before = &detours->branches[parent];
    uint32_t time = before->time + 1,
             loss = before->loss + pds_weigh_leg(lookahead, detours->slot, &leg, time),
             victim = before->victim;
    if (loss > detours->most_loss || leg.loss == PDS_FORBIDDEN || detours->branch_count == PDS_MAX_BRANCHES)
        return;
    uint32_t blocker = pds_table_blocker(&lookahead->table, detours->slot,
                                         pds_table_node(&lookahead->table, before->leg.state),
                                         pds_table_node(&lookahead->table, leg.state), time);
    if (blocker != PDS_NONE && blocker != victim) {
        if (victim != PDS_NONE || !may_displace(lookahead, blocker))
            return;
        victim = blocker;
    }
    /* Of the paths that meet in one state at one time with one victim, the best is enough. */
    uint64_t hash = (((uint64_t)(victim + 1) << 32 | leg.state << TIME_BITS | time) ^ detours->salt) *
                    UINT64_C(0x9e3779b97f4a7c15);
    pds_seen_branch *seen = &lookahead->seen[hash >> (64 - PDS_SEEN_BITS)];
    if (seen->signature == hash >> 32 && seen->loss <= loss)
        return;
    *seen = (pds_seen_branch){(uint32_t)(hash >> 32), loss};

    uint64_t rank =
        loss + (victim == PDS_NONE ? 0 : lookahead->tuning.victim_loss * lookahead->tuning.last_time_weight);
    uint64_t key =
        (rank << TIME_BITS | (PDS_MAX_DEPTH - time)) << NOISE_BITS | (hash >> 40) % (1 << NOISE_BITS);
    detours->branches[detours->branch_count] = (pds_branch){leg, loss, victim, parent, time};
    push_open(detours, key << PDS_BRANCH_BITS | detours->branch_count++);
}

static PDS_ALWAYS_INLINE void consider_moves(pds_lookahead *lookahead, pds_detours *detours, uint32_t parent)
{
    const pds_leg *before = &detours->branches[parent].leg;
    pds_leg legs[PDS_HEADINGS];
    uint32_t count = pds_legs_on_cells(lookahead, detours->slot, before, legs);
    if (count != PDS_NONE) {
        while (count-- > 0)
            consider(lookahead, detours, parent, legs[count]);
        return;
    }
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    for (uint32_t i = pds_graph_moves(lookahead->movers[detours->slot].graph, before->state, arcs); i-- > 0;)
        consider(lookahead, detours, parent, pds_leg_of_move(lookahead, detours->slot, before, &arcs[i]));
}

void pds_start_detours(pds_lookahead *lookahead, pds_detours *detours, uint32_t slot, uint32_t most_loss)
{
    detours->slot = slot;
    detours->most_loss = most_loss;
    detours->salt = pds_random(&lookahead->random);
    detours->branches[0] = (pds_branch){.leg = *pds_legs_of(lookahead, slot), .victim = PDS_NONE};
    detours->open[0] = 0;
    detours->branch_count = detours->open_count = 1;
}

bool pds_next_detour(pds_lookahead *lookahead, pds_detours *detours)
{
    while (detours->open_count && lookahead->work < lookahead->work_limit) {
        uint32_t index = pop_open(detours);
        const pds_branch *branch = detours->end = &detours->branches[index];
        if (branch->victim != PDS_NONE && !may_displace(lookahead, branch->victim))
            continue;
        if (branch->time == lookahead->table.depth)
            return true;
        lookahead->work++;
        consider_moves(lookahead, detours, index);
        consider(lookahead, detours, index, pds_leg_of_wait(&branch->leg));
    }
    return false;
}
