/* The freedom index (Algorithm 2 of the paper), and the order of the robots in one tick. */
#include "fleet/fleet.h"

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

static uint32_t fleet_key(const pdstar_planner *planner, uint32_t slot)
{
    const pds_mover *mover = &planner->movers[slot];
    uint32_t trip = planner->robots[slot].progress.trip;
    if (mover->stalled > TUNE(STARVE, 40))
        return 0x3ff - PDS_MIN(mover->stalled, 0x3ff);
    (void)trip;
    uint32_t grade = PDS_MIN(mover->freedom, (uint32_t)TUNE(FREECAP, 2));
    uint64_t steps = mover->cost / planner->guidance.step_cost;
    if (TUNE(FAR, 0))
        return (grade + 1) << 12 | (0xfff - (uint32_t)PDS_MIN(TUNE(FAR, 0) == 1 ? steps : trip, 0xfff));
    return (grade + 1) << 12 | (uint32_t)PDS_MIN(steps, 0xfff);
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
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        pds_mover *mover = &planner->movers[slot];
        if (mover->role == PDS_ABSENT)
            continue;
        mover->freedom = (uint8_t)freedom_index(planner, slot);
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
