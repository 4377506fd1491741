/* The freedom index (Algorithm 2 of the paper), and the order of the robots in one tick. */
#include "fleet/fleet.h"

enum {
    CORNERED,
    STARVING,
    UNDER_WAY,
    RETURNING
};
enum {
    FREEDOM_BITS = 2,
    FARTHEST = 0xfff,
    GRADE_SHIFT = 14,
    OLDEST = (1 << GRADE_SHIFT) - 1
};

static uint32_t freedom_index(const pdstar_planner *planner, uint32_t slot)
{
    const pds_mover *mover = &planner->movers[slot];
    const pdstar_graph *graph = mover->graph;
    pdstar_node node = pds_node(planner, mover->state), left = PDSTAR_NO_NODE;
    if (pds_has_flag(planner, PDSTAR_DIRECTED_FREEDOM)) {
        left = planner->robots[slot].came_from;
        for (uint32_t i = 0; i < planner->motions[slot].step_count; i++)
            if (pds_node(planner, pds_state_before(planner, slot, i)) != node)
                left = pds_node(planner, pds_state_before(planner, slot, i));
    } else if (graph->exits) {
        const uint8_t *costs = graph->exits[node].costs;
        return (uint32_t)(!!costs[0] + !!costs[1] + !!costs[2] + !!costs[3]);
    }
    pds_link links[PDSTAR_MAX_DEGREE];
    uint32_t freedom = 0;
    for (uint32_t i = pds_world_exits(planner->world, &graph->access, node, links); i-- > 0;)
        freedom += links[i].node != left;
    return freedom;
}

/* Highest first, as an unsigned key. */
static uint32_t falling(int32_t value)
{
    return (uint32_t)((int64_t)INT32_MAX - value);
}

/* One that was pushed into a dead end is out of the way there, unless somebody else needs it. */
static bool is_cornered(const pdstar_planner *planner, const pds_mover *mover)
{
    pdstar_node node = pds_node(planner, mover->state);
    return (mover->freedom < 2 && !mover->stalled) ||
           (mover->cost && pds_is_in_pocket(&planner->pockets, node) &&
            pds_must_clear_pocket(planner, node, mover->route->key.goal));
}

/* Robots without freedom go first: nobody can use a dead end until they are out of it. Robots that have
 * waited far longer than most come next. Among the rest, the nearest to its goal goes first, which does most
 * goals, but the farthest does while robots are parking, or the last would have to push through all the
 * others. The finer grades of freedom break ties. */
static uint32_t fleet_key(const pdstar_planner *planner, uint32_t slot)
{
    const pds_mover *mover = &planner->movers[slot];
    if (mover->is_starving && !mover->is_cornered)
        return STARVING << GRADE_SHIFT | (OLDEST - PDS_MIN(planner->robots[slot].progress.age, OLDEST));
    uint32_t grade = mover->is_cornered ? CORNERED : mover->rests ? RETURNING : UNDER_WAY;
    uint64_t steps = PDS_MIN(pds_steps_in(planner, mover->cost), FARTHEST);
    if (planner->pulse.is_parking)
        steps = FARTHEST - steps;
    return grade << GRADE_SHIFT | (uint32_t)steps << FREEDOM_BITS |
           (PDS_MIN(mover->freedom, 1U << FREEDOM_BITS) - (mover->freedom != 0));
}

static uint32_t key_of(const pdstar_planner *planner, uint32_t slot)
{
    const pdstar_options *options = &planner->options;
    const pds_mover *mover = &planner->movers[slot];
    switch (options->order) {
    case PDSTAR_ORDER_FREEDOM:
        return options->rules == PDSTAR_RULES_PAPER ? mover->freedom : fleet_key(planner, slot);
    case PDSTAR_ORDER_FARTHEST:
        return UINT32_MAX - (uint32_t)PDS_MIN(mover->cost, UINT32_MAX);
    case PDSTAR_ORDER_RANDOM:
        return (uint32_t)pds_mix(pds_mix(options->seed + 1) + pds_id_of(planner, slot));
    case PDSTAR_ORDER_CALLBACK: {
        pdstar_robot_info info = pds_describe_robot(planner, slot);
        info.freedom = mover->freedom;
        return falling(options->order_callback(options->order_context, &info, sizeof info));
    }
    default:
        return 0;
    }
}

/* Robots with nowhere to go come last, and need no sorting. */
void pds_order_movers(pdstar_planner *planner)
{
    pds_keyed *order = planner->order;
    uint32_t count = 0, resting_count = 0;
    pds_note_wanted_pockets(planner);
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        pds_mover *mover = &planner->movers[slot];
        pds_fetch_exits(planner, slot + 8);
        if (mover->role == PDS_ABSENT)
            continue;
        mover->freedom = (uint8_t)freedom_index(planner, slot);
        mover->is_cornered = is_cornered(planner, mover);
        mover->is_starving = planner->robots[slot].progress.lost > planner->pulse.fair_loss;
        if (mover->cost)
            order[count++] = (pds_keyed){
                (uint64_t)falling(planner->robots[slot].priority) << 32 | key_of(planner, slot), slot};
        else
            planner->stack[resting_count++] = slot;
    }
    pds_sort(order, count);
    planner->active_count = count;
    for (uint32_t i = 0; i < resting_count; i++)
        order[count++] = (pds_keyed){UINT64_MAX, planner->stack[i]};
    for (uint32_t rank = 0; rank < count; rank++)
        planner->movers[order[rank].item].rank = rank;
}
