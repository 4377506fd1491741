/* What each step of a path loses. No loss is negative, so paths can be searched best first. */
#ifndef PDS_LEGS_H
#define PDS_LEGS_H

#include "fleet/fleet.h"

enum {
    PDS_MOST_REGRET_STEPS = 256,
    PDS_LEAVING_LOSS = 4 * PDS_STEP_LOSS
};

static inline pds_leg *pds_legs_of(const pdstar_planner *planner, uint32_t slot)
{
    return planner->lookahead.legs + ((size_t)slot << planner->table.time_bits);
}

/* The list ends early at one whose loss is PDS_FORBIDDEN. */
static inline pds_leg *pds_options_of(const pdstar_planner *planner, uint32_t slot)
{
    return planner->lookahead.options + (size_t)slot * planner->lookahead.option_stride;
}

static inline bool pds_is_option(const pdstar_planner *planner, const pds_leg *options, const pds_leg *option)
{
    return option < options + planner->lookahead.option_stride && option->loss != PDS_FORBIDDEN;
}

/* Whether a free robot's path is still short of its target before its last step. */
static inline bool pds_wants_to_move(const pdstar_planner *planner, uint32_t slot)
{
    return pds_legs_of(planner, slot)[planner->table.depth - 1].cost;
}

/* The cost from a state, for a free robot that has a route. */
static inline pdstar_cost pds_cost_for(pdstar_planner *planner, uint32_t slot, pdstar_state state)
{
    return pds_excerpt_cost(&planner->lookahead.excerpts[slot], &planner->routes, planner->movers[slot].route,
                            state);
}

static inline bool pds_stays_on_target(const pdstar_planner *planner, const pds_mover *mover)
{
    return mover->rests || (mover->aims_home && planner->pulse.is_parking);
}

static inline pds_leg pds_leg_of_wait(const pds_leg *before)
{
    pds_leg leg = *before;
    leg.loss = before->cost ? PDS_STEP_LOSS : 0;
    return leg;
}

static PDS_ALWAYS_INLINE pds_leg pds_leg_of_move(pdstar_planner *planner, uint32_t slot,
                                                 const pds_leg *before, const pdstar_arc *arc)
{
    const pds_mover *mover = &planner->movers[slot];
    /* A robot with nowhere to go only has a slight wish to stay. */
    pds_leg leg = {.state = arc->state, .loss = 1, .is_done = before->is_done};
    bool drives = (before->state ^ arc->state) >> planner->heading_bits;
    leg.has_driven = before->has_driven | drives;
    if (before->is_done && mover->aim.arrival != PDSTAR_ARRIVE_STAY)
        leg.loss = PDS_FORBIDDEN;
    if (before->is_done || !mover->route)
        return leg;
    leg.cost = pds_cost_for(planner, slot, arc->state);
    leg.is_done = !leg.cost && !pds_stays_on_target(planner, mover);
    pdstar_cost regret =
        PDS_MIN(leg.cost + arc->cost - before->cost, PDS_MOST_REGRET_STEPS * planner->guidance.step_cost);
    /* Rounded up, so that only a best step loses nothing. */
    uint64_t loss = (regret * planner->lookahead.loss_scale + UINT32_MAX) >> 32;
    /* Going away and coming back must lose more than waiting, or robots would pace and circle. */
    if (leg.cost >= before->cost)
        loss = PDS_MAX(loss, 2 * PDS_STEP_LOSS + 1);
    /* A robot that leaves its home has not arrived after all. */
    if (!before->cost && mover->aims_home)
        loss += PDS_LEAVING_LOSS;
    leg.loss = pds_is_finite(leg.cost) ? (uint16_t)loss : PDS_FORBIDDEN;
    return leg;
}

/* What a leg adds to its path's loss. Earlier ticks weigh more, or robots would put every move off. */
static inline uint32_t pds_weigh_leg(const pdstar_planner *planner, uint32_t slot, const pds_leg *leg,
                                     uint32_t time)
{
    bool stands_still = time == planner->table.depth && leg->cost && !leg->has_driven;
    return leg->loss * planner->lookahead.time_weights[time] +
           (stands_still ? planner->lookahead.stakes[slot].still_loss : 0);
}

#endif
