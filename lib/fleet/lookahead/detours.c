/* One robot's paths through the coming ticks, best first, with at most one other robot in the way. */
#include "fleet/lookahead/legs.h"

enum {
    NOISE_BITS = 10,
    TIME_BITS = 4,
    MOST_FAILURES = 4,              /* of one victim in one attempt */
    VICTIM_LOSS = 4 * PDS_STEP_LOSS /* a quarter step, so that a free path comes first */
};

static inline void push_open(pds_detours *detours, uint64_t key)
{
    uint32_t place = detours->open_count++;
    for (; place > 0 && detours->open[(place - 1) / 2] > key; place = (place - 1) / 2)
        detours->open[place] = detours->open[(place - 1) / 2];
    detours->open[place] = key;
}

static inline uint32_t pop_open(pds_detours *detours)
{
    uint64_t *open = detours->open, top = open[0], last = open[--detours->open_count];
    uint32_t place = 0;
    for (uint32_t child = 1; child < detours->open_count; child = 2 * place + 1) {
        child += open[child + 1] < open[child];
        if (open[child] >= last)
            break;
        open[place] = open[child];
        place = child;
    }
    open[place] = last;
    return top % PDS_MAX_TWIGS;
}

static inline bool may_displace(const pds_lookahead *lookahead, uint32_t victim)
{
    if (victim == PDS_WALL)
        return false;
    const pds_stake *stake = &lookahead->stakes[victim - 1];
    return !stake->is_pinned && (stake->attempt != lookahead->attempt || stake->failures < MOST_FAILURES);
}

static PDS_ALWAYS_INLINE void consider(pdstar_planner *planner, pds_detours *detours, uint32_t parent,
                                       pds_leg leg)
{
    pds_lookahead *lookahead = &planner->lookahead;
    const pds_twig *before = &detours->twigs[parent];
    uint32_t time = before->time + 1, loss = before->loss + pds_weigh_leg(planner, detours->slot, &leg, time),
             victim = before->victim;
    if (loss > detours->most_loss || leg.loss == PDS_FORBIDDEN || detours->twig_count == PDS_MAX_TWIGS)
        return;
    uint32_t blocker = pds_table_blocker(&planner->table, detours->slot, pds_node(planner, before->leg.state),
                                         pds_node(planner, leg.state), time);
    if (blocker && blocker != victim) {
        if (victim || !may_displace(lookahead, blocker))
            return;
        victim = blocker;
    }
    /* Of the paths that meet in one state at one time with one victim, the best is enough. */
    uint64_t hash = (((uint64_t)victim << 32 | leg.state << TIME_BITS | time) ^ detours->salt) *
                    UINT64_C(0x9e3779b97f4a7c15);
    pds_seen_twig *seen = &lookahead->seen[hash >> (64 - PDS_SEEN_BITS)];
    if (seen->signature == hash >> 32 && seen->loss <= loss)
        return;
    *seen = (pds_seen_twig){(uint32_t)(hash >> 32), loss};

    uint64_t rank = loss + (victim ? VICTIM_LOSS : 0);
    uint64_t key =
        (rank << TIME_BITS | (PDS_MAX_DEPTH - time)) << NOISE_BITS | (hash >> 40) % (1 << NOISE_BITS);
    detours->twigs[detours->twig_count] = (pds_twig){leg, loss, victim, parent, time};
    push_open(detours, key << PDS_TWIG_BITS | detours->twig_count++);
}

void pds_start_detours(pdstar_planner *planner, pds_detours *detours, uint32_t slot, uint32_t most_loss)
{
    detours->slot = slot;
    detours->most_loss = most_loss;
    detours->salt = pds_random(&planner->lookahead.random);
    detours->twigs[0] = (pds_twig){.leg = *pds_legs_of(planner, slot)};
    detours->open[0] = 0;
    detours->twig_count = detours->open_count = 1;
}

bool pds_next_detour(pdstar_planner *planner, pds_detours *detours)
{
    pds_lookahead *lookahead = &planner->lookahead;
    const pds_mover *mover = &planner->movers[detours->slot];
    while (detours->open_count && lookahead->work < lookahead->work_limit) {
        uint32_t index = pop_open(detours);
        const pds_twig *twig = detours->end = &detours->twigs[index];
        if (twig->victim && !may_displace(lookahead, twig->victim))
            continue;
        if (twig->time == planner->table.depth)
            return true;
        lookahead->work++;
        pdstar_arc arcs[PDSTAR_MAX_DEGREE];
        for (uint32_t i = pds_graph_moves(mover->graph, twig->leg.state, arcs); i-- > 0;)
            consider(planner, detours, index, pds_leg_of_move(planner, detours->slot, &twig->leg, &arcs[i]));
        consider(planner, detours, index, pds_leg_of_wait(&twig->leg));
    }
    return false;
}
