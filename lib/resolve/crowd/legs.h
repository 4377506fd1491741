/* The inside of looking ahead. What a step of a path loses is never negative, so paths can be searched best
 * first. */
#ifndef PDS_LEGS_H
#define PDS_LEGS_H

#include "resolve/crowd/lookahead.h"

enum {
    PDS_LARGE_FLEET = 1000, /* robots, whose paths and costs no longer stay in the cache */
    PDS_MAX_CHAIN = 32,
    PDS_BRANCH_BITS = 9,
    PDS_MAX_BRANCHES = 1 << PDS_BRANCH_BITS,
    PDS_SEEN_BITS = 10,
    PDS_SEEN_BRANCHES = 1 << PDS_SEEN_BITS,
    PDS_MOST_REGRET_STEPS = 256, /* so that a loss fits 16 bits */
    PDS_FORBIDDEN = UINT16_MAX
};

/* One step of a path. Its loss is what it costs beyond the robot's best route. */
typedef struct pds_leg {
    pdstar_cost cost; /* from `state` to the target; once that is touched, by the onward route or 0 */
    pdstar_state state;
    uint16_t loss;
    bool is_done;    /* the path has touched the robot's goal */
    bool has_driven; /* the path has left its first node */
} pds_leg;

/* What a robot's legs were worked out for. */
typedef struct pds_legs_key {
    pdstar_node target, onward;
    uint8_t heading, arrival;
    bool rests, aims_home, is_valid;
} pds_legs_key;

/* What the improvement keeps about each robot. */
typedef struct pds_score {
    uint32_t loss; /* of its whole path */
    uint32_t weight;
    uint32_t still_loss; /* of a path that never leaves its node */
    uint32_t attempt;    /* the last one that it failed in */
    uint8_t failures;
    bool is_pinned; /* fixed, or part of the chain at hand */
    bool is_extended;
    bool is_improved;
} pds_score;

/* A path so far, in a tree of them. */
typedef struct pds_branch {
    pds_leg leg;
    uint32_t loss;   /* of the path */
    uint32_t victim; /* the one robot in its way, or PDS_NONE */
    uint32_t parent;
    uint32_t time;
} pds_branch;

/* One member of a chain: a robot, and its paths in order of loss, found as they are asked for. */
typedef struct pds_detours {
    uint32_t slot;
    uint32_t most_loss;
    uint32_t branch_count, open_count;
    uint64_t salt;
    int64_t gain;          /* of the chain so far, with this robot's old path given up */
    const pds_branch *end; /* of the path that it is trying */
    uint64_t open[PDS_MAX_BRANCHES];
    pds_branch branches[PDS_MAX_BRANCHES];
} pds_detours;

typedef struct pds_seen_branch {
    uint32_t signature;
    uint32_t loss;
} pds_seen_branch;

/* ---- carry_over.c ---- */

/* Fills the table with what still holds of the last tick's paths. */
void pds_carry_paths_over(pds_lookahead *lookahead);

/* ---- legs.c ---- */

/* Works out the legs of every free robot's path, and the options of those that want to move. */
void pds_price_paths(pds_lookahead *lookahead);

/* For a robot that does not, once it is pushed. */
void pds_list_options(pds_lookahead *lookahead, uint32_t slot);

/* Ends a path with one of its options, or with a wait for NULL. Reserving that is up to the caller. */
void pds_take_last_step(pds_lookahead *lookahead, uint32_t slot, const pds_leg *option);

/* ---- last_step.c ---- */

void pds_choose_last_steps(pds_lookahead *lookahead);

/* ---- chains.c ---- */

/* Tries to change a robot's path, and others in its way, so that together they gain at least `least_gain`.
 * Returns what they gained. */
int64_t pds_try_chain(pds_lookahead *lookahead, uint32_t slot, int64_t least_gain, uint64_t work);

/* ---- detours.c ---- */

/* The robot's own path must be out of the table, and the table the same at each call of pds_next_detour. */
void pds_start_detours(pds_lookahead *lookahead, pds_detours *detours, uint32_t slot, uint32_t most_loss);

/* Sets `end` to that of the next path; false when there are no more. */
bool pds_next_detour(pds_lookahead *lookahead, pds_detours *detours);

/* ---- improve.c ---- */

void pds_improve_paths(pds_lookahead *lookahead);

/* ---- Small helpers ---- */

/* Whether one robot can step in as another steps out, wherever they are. */
static inline bool pds_can_push(const pds_lookahead *lookahead)
{
    return !lookahead->tick->motion->most_extras;
}

static inline bool pds_have_costs_changed(const pds_lookahead *lookahead)
{
    return lookahead->tick->has_floor_changed || lookahead->tick->roster->has_new_classes;
}

/* Where a robot goes if it has no say: where its jam steers it, or nowhere. */
static inline pdstar_state pds_first_fixed_state(const pds_lookahead *lookahead, uint32_t slot)
{
    pdstar_state steered = pds_steering_of(lookahead->jams, slot);
    return steered == PDSTAR_NO_STATE ? lookahead->movers[slot].state : steered;
}

static inline pds_leg *pds_legs_of(const pds_lookahead *lookahead, uint32_t slot)
{
    return lookahead->legs + ((size_t)slot << lookahead->table.time_bits);
}

static inline pds_leg *pds_options_of(const pds_lookahead *lookahead, uint32_t slot)
{
    return lookahead->options + (size_t)slot * lookahead->option_stride;
}

static inline uint32_t pds_option_count(const pds_lookahead *lookahead, uint32_t slot)
{
    return lookahead->option_counts[slot];
}

/* Whether a free robot's path is still short of its target before its last step. */
static inline bool pds_wants_to_move(const pds_lookahead *lookahead, uint32_t slot)
{
    return pds_legs_of(lookahead, slot)[lookahead->table.depth - 1].cost;
}

/* The cost from a state, for a free robot that has a route. */
static inline pdstar_cost pds_cost_for(pds_lookahead *lookahead, uint32_t slot, pdstar_state state)
{
    return pds_excerpt_cost(&lookahead->excerpts[slot], lookahead->routes, lookahead->movers[slot].route,
                            state);
}

static inline bool pds_stays_on_target(const pds_lookahead *lookahead, const pds_mover *mover)
{
    return mover->rests || (mover->aims_home && lookahead->is_parking);
}

static inline pds_leg pds_leg_of_wait(const pds_leg *before)
{
    pds_leg leg = *before;
    leg.loss = before->cost ? PDS_STEP_LOSS : 0;
    return leg;
}

static inline pdstar_cost pds_onward_cost(const pds_lookahead *lookahead, const pds_mover *mover,
                                          pdstar_state state)
{
    pdstar_cost cost = pds_routes_cost(lookahead->routes, mover->onward, state);
    return pds_is_finite(cost) ? cost : 0;
}

/* For a robot that is still on its way, and a move after which its target costs `cost`. */
static PDS_ALWAYS_INLINE pds_leg pds_leg_toward_target(const pds_lookahead *lookahead, const pds_mover *mover,
                                                       const pds_leg *before, const pdstar_arc *arc,
                                                       pdstar_cost cost)
{
    pdstar_cost regret = PDS_MIN(cost + arc->cost - before->cost, lookahead->most_regret);
    /* Rounded up, so that only a best step loses nothing. */
    uint64_t loss = (regret * lookahead->loss_scale + UINT32_MAX) >> 32;
    if (cost >= before->cost)
        loss = PDS_MAX(loss, lookahead->tuning.retreat_loss);
    if (!before->cost && mover->aims_home)
        loss += lookahead->tuning.leaving_loss;
    return (pds_leg){.cost = !cost && mover->onward ? pds_onward_cost(lookahead, mover, arc->state) : cost,
                     .state = arc->state,
                     .loss = pds_is_finite(cost) ? (uint16_t)loss : PDS_FORBIDDEN,
                     .is_done = before->is_done || (!cost && !pds_stays_on_target(lookahead, mover)),
                     .has_driven = true};
}

static PDS_ALWAYS_INLINE pds_leg pds_leg_of_move(pds_lookahead *lookahead, uint32_t slot,
                                                 const pds_leg *before, const pdstar_arc *arc)
{
    const pds_mover *mover = &lookahead->movers[slot];
    /* A robot with nowhere to go only slightly prefers to stay. */
    pds_leg leg = {.state = arc->state, .loss = 1, .is_done = before->is_done};
    if (!before->is_done && mover->route)
        leg = pds_leg_toward_target(lookahead, mover, before, arc, pds_cost_for(lookahead, slot, arc->state));
    else if (before->cost && mover->onward)
        leg = pds_leg_toward_target(lookahead, mover, before, arc,
                                    pds_routes_cost(lookahead->routes, mover->onward, arc->state));
    else if (before->is_done && mover->aim.arrival != PDSTAR_ARRIVE_STAY)
        leg.loss = PDS_FORBIDDEN;
    leg.has_driven =
        before->has_driven | (pds_table_node(&lookahead->table, before->state ^ arc->state) != 0);
    return leg;
}

/* The costs from the four cells around a robot's, with one look at its excerpt or its route. False where that
 * will not do: they lie in several tiles, or some are not known yet. */
static PDS_ALWAYS_INLINE bool pds_read_costs_around(const pds_lookahead *lookahead, uint32_t slot,
                                                    pdstar_state state, pds_packed exits, uint32_t *costs)
{
    static const int offsets[PDS_HEADINGS] = {1, PDS_TILE_SIDE, -1, -PDS_TILE_SIDE};
    const pds_tiling *tiling = &lookahead->routes->tiling;
    const uint16_t *entry = pds_excerpt_entry(&lookahead->excerpts[slot], tiling, state, 1);
    if (!entry) {
        uint32_t address = pds_address_of(tiling, state);
        if (PDS_MAX((address - 1) % PDS_TILE_SIDE, (address / PDS_TILE_SIDE - 1) % PDS_TILE_SIDE) >=
            PDS_TILE_SIDE - 2)
            return false;
        entry = pds_costs_entry(&lookahead->movers[slot].route->known, address);
    }
    bool are_known = true;
    for (uint32_t way = 0; way < PDS_HEADINGS; way++) {
        costs[way] = entry[offsets[way]] - 1U;
        are_known &= (costs[way] < PDS_WIDE_MARK - 1) | !exits.costs[way];
    }
    return are_known;
}

/* The same as pds_leg_of_move for each of pds_graph_moves, in the commonest case: a robot on its way over a
 * packed grid. Returns how many there are, or PDS_NONE in any other case. */
static PDS_ALWAYS_INLINE uint32_t pds_legs_on_cells(const pds_lookahead *lookahead, uint32_t slot,
                                                    const pds_leg *before, pds_leg *restrict legs)
{
    const pds_mover *mover = &lookahead->movers[slot];
    const pdstar_graph *graph = mover->graph;
    if (!graph->exits || graph->heading_bits || !mover->route || before->is_done)
        return PDS_NONE;
    pds_packed exits = graph->exits[before->state];
    uint32_t costs[PDS_HEADINGS], count = 0;
    if (!pds_read_costs_around(lookahead, slot, before->state, exits, costs))
        return PDS_NONE;
    for (uint32_t way = 0; way < PDS_HEADINGS; way++) {
        pdstar_arc arc = {.cost = exits.costs[way], .state = before->state + graph->offsets[way]};
        legs[count] = pds_leg_toward_target(lookahead, mover, before, &arc, costs[way]);
        count += exits.costs[way] != 0;
    }
    return count;
}

/* What a leg adds to its path's loss. */
static inline uint32_t pds_weigh_leg(const pds_lookahead *lookahead, uint32_t slot, const pds_leg *leg,
                                     uint32_t time)
{
    bool stands_still = time == lookahead->table.depth && leg->cost && !leg->has_driven;
    return leg->loss * lookahead->time_weights[time] +
           (stands_still ? lookahead->scores[slot].still_loss : 0);
}

#endif
