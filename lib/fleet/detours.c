/* One robot's paths through the coming ticks, best first, with at most one other robot in the way.
 *
 * A path's loss is what it costs beyond the robot's best route. Each step adds its own share, which is never
 * negative, so a best-first search finds paths in order. */
#include "fleet/fleet.h"

enum {
    STEP_LOSS = 16,
    MOST_STEP_LOSS = 64 * STEP_LOSS,
    SCALE_BITS = 32,
    NOISE_BITS = 10,
    TIME_BITS = 4
};
#define FORBIDDEN UINT32_MAX

static inline bool is_carefree(const pds_mover *mover, const pds_twig *twig)
{
    return !mover->route || twig->is_done;
}

static inline pds_twig first_twig(const pds_mover *mover)
{
    return (pds_twig){.cost = mover->cost, .state = mover->state};
}

static inline pds_twig after_wait(const pdstar_planner *planner, const pds_twig *twig)
{
    pds_twig next = *twig;
    next.time++;
    if (twig->cost)
        next.loss += TUNE(WAIT, STEP_LOSS) * planner->lookahead.time_weights[next.time];
    return next;
}

/* The loss is FORBIDDEN for a step that the robot must not take. */
static inline pds_twig after_move(pdstar_planner *planner, const pds_mover *mover, const pds_twig *twig,
                                  const pdstar_arc *arc)
{
    const pds_lookahead *lookahead = &planner->lookahead;
    pds_twig next = *twig;
    next.state = arc->state;
    next.time++;
    uint64_t loss = 1;
    if (twig->is_done && mover->aim.arrival != PDSTAR_ARRIVE_STAY) {
        next.loss = FORBIDDEN;
        return next;
    }
    if (!is_carefree(mover, twig)) {
        next.cost = pds_routes_cost(&planner->routes, mover->route, arc->state);
        if (!pds_is_finite(next.cost)) {
            next.loss = FORBIDDEN;
            return next;
        }
        pdstar_cost regret = PDS_MIN(next.cost + arc->cost - twig->cost, 64 * planner->guidance.step_cost);
        loss = (regret * lookahead->loss_scale + UINT32_MAX) >> SCALE_BITS;
        next.is_done = !next.cost && !mover->rests;
    }
    next.loss += (uint32_t)loss * lookahead->time_weights[next.time];
    return next;
}

uint32_t pds_path_loss(pdstar_planner *planner, uint32_t slot, pds_twig *end)
{
    const pds_mover *mover = &planner->movers[slot];
    const pdstar_state *path = pds_table_path(&planner->table, slot);
    pds_twig twig = first_twig(mover);
    for (uint32_t time = 1; time <= planner->table.depth; time++) {
        *end = twig;
        if (path[time] == twig.state) {
            twig = after_wait(planner, &twig);
            continue;
        }
        pdstar_arc arcs[PDSTAR_MAX_DEGREE];
        uint32_t i = pds_graph_moves(mover->graph, twig.state, arcs);
        while (i > 0 && arcs[i - 1].state != path[time])
            i--;
        if (i)
            twig = after_move(planner, mover, &twig, &arcs[i - 1]);
        if (!i || twig.loss == FORBIDDEN)
            return FORBIDDEN;
    }
    return twig.loss;
}

uint32_t pds_best_steps(pdstar_planner *planner, uint32_t slot, const pds_twig *end, pdstar_state *steps)
{
    const pds_mover *mover = &planner->movers[slot];
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    uint32_t count = 0;
    for (uint32_t i = pds_graph_moves(mover->graph, end->state, arcs); i-- > 0;) {
        steps[count] = arcs[i].state;
        count += arcs[i].cost <= end->cost &&
                 pds_routes_cost(&planner->routes, mover->route, arcs[i].state) == end->cost - arcs[i].cost;
    }
    return count;
}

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
    return !stake->is_pinned && (stake->attempt != lookahead->attempt || stake->failures < TUNE(FAILS, 2));
}

static inline void consider(pdstar_planner *planner, pds_detours *detours, uint32_t parent, pds_twig twig)
{
    pds_lookahead *lookahead = &planner->lookahead;
    if (twig.loss > detours->most_loss || detours->twig_count == PDS_MAX_TWIGS)
        return;
    uint32_t blocker =
        pds_table_blocker(&planner->table, detours->slot, pds_node(planner, detours->twigs[parent].state),
                          pds_node(planner, twig.state), twig.time);
    if (blocker && blocker != twig.victim) {
        if (twig.victim || !may_displace(lookahead, blocker))
            return;
        twig.victim = blocker;
    }
    /* Of the paths that meet in one state at one time with one victim, the best is enough. */
    uint64_t hash =
        pds_mix(((uint64_t)twig.victim << 36 | (uint64_t)twig.time << 32 | twig.state) + detours->salt);
    pds_seen_twig *seen = &lookahead->seen[hash % PDS_SEEN_TWIGS];
    if (seen->signature == hash >> 32 && seen->loss <= twig.loss)
        return;
    *seen = (pds_seen_twig){(uint32_t)(hash >> 32), twig.loss};

    uint64_t rank = twig.loss + (twig.victim ? TUNE(VICTIM, 4) * lookahead->time_weights[1] : 0);
    uint64_t key =
        (rank << TIME_BITS | (PDS_MAX_DEPTH - twig.time)) << NOISE_BITS | (hash >> 16) % (1 << NOISE_BITS);
    twig.parent = (uint16_t)parent;
    detours->twigs[detours->twig_count] = twig;
    push_open(detours, key << PDS_TWIG_BITS | detours->twig_count++);
}

void pds_start_detours(pdstar_planner *planner, pds_detours *detours, uint32_t slot, uint32_t most_loss)
{
    detours->slot = slot;
    detours->most_loss = PDS_MIN(most_loss, FORBIDDEN - 1);
    detours->salt = pds_random(&planner->lookahead.random);
    detours->twigs[0] = first_twig(&planner->movers[slot]);
    detours->open[0] = 0;
    detours->twig_count = detours->open_count = 1;
}

const pds_twig *pds_next_detour(pdstar_planner *planner, pds_detours *detours)
{
    pds_lookahead *lookahead = &planner->lookahead;
    const pds_mover *mover = &planner->movers[detours->slot];
    while (detours->open_count && lookahead->work < lookahead->work_limit) {
        uint32_t index = pop_open(detours);
        const pds_twig *twig = &detours->twigs[index];
        if (twig->victim && !may_displace(lookahead, twig->victim))
            continue;
        if (twig->time == planner->table.depth) {
            pdstar_state *path = pds_table_path(&planner->table, detours->slot);
            for (const pds_twig *step = twig; step->time; step = &detours->twigs[step->parent])
                path[step->time] = step->state;
            return twig;
        }
        lookahead->work++;
        pdstar_arc arcs[PDSTAR_MAX_DEGREE];
        for (uint32_t i = pds_graph_moves(mover->graph, twig->state, arcs); i-- > 0;)
            consider(planner, detours, index, after_move(planner, mover, twig, &arcs[i]));
        consider(planner, detours, index, after_wait(planner, twig));
    }
    return NULL;
}
