/* Fleet rules, one step ahead: each robot ranks its next nodes, and pushing settles who gets which. */
#include "fleet/fleet.h"

enum {
    NOISE_BITS = 8,
    TIE_BITS = NOISE_BITS + 3
};

/* Whether a node lies further along another robot's way than the one that it is about to take. */
static bool is_in_way_of(pdstar_planner *planner, const pds_mover *other, pdstar_node taken, pdstar_node node)
{
    return other->route && pds_routes_cost(&planner->routes, other->route, node) <
                               pds_routes_cost(&planner->routes, other->route, taken);
}

static void rank_nodes(void *context, pds_push_frame *frame, uint32_t pusher)
{
    pdstar_planner *planner = context;
    const pds_pushing *pushing = &planner->pushing;
    const pds_mover *mover = &planner->movers[frame->robot];
    uint64_t keys[PDSTAR_MAX_DEGREE + 1], noise = pds_mix(planner->tick_seed + frame->robot);
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    uint32_t count = pds_graph_moves(mover->graph, mover->state, arcs);
    for (uint32_t i = 0; i < count; i++) {
        pdstar_node node = arcs[i].state;
        if (pds_who_takes(pushing, node))
            continue;
        pdstar_cost regret = 1;
        if (mover->route) {
            pdstar_cost rest = pds_routes_cost(&planner->routes, mover->route, node);
            if (!pds_is_finite(rest))
                continue;
            regret = PDS_MIN(rest + arcs[i].cost - mover->cost, UINT64_C(1) << 48);
        }
        uint32_t there = pds_who_is_on(pushing, node), hindrance = 0;
        if (there && pushing->to[there - 1] == PDSTAR_NO_NODE) {
            const pds_mover *other = &planner->movers[there - 1];
            hindrance += other->cost ? 1 : 2;
            if (TUNE(HEADON, 1) && !regret && is_in_way_of(planner, other, node, mover->state))
                hindrance += 2;
        }
        if (pusher && is_in_way_of(planner, &planner->movers[pusher - 1], mover->state, node))
            hindrance += TUNE(HIND, 2);
        noise = noise >> NOISE_BITS | noise << (64 - NOISE_BITS);
        pds_add_choice(frame, keys, node,
                       regret << TIE_BITS | hindrance << NOISE_BITS | noise % (1 << NOISE_BITS));
    }
    /* Waiting loses one step's worth, and comes before a detour that loses as much. */
    if (!pusher)
        pds_add_choice(frame, keys, mover->state,
                       mover->cost ? planner->guidance.step_cost * TUNE(LOWWAIT, 4) / 4 << TIE_BITS : 0);
}

bool pds_plan_one_step(pdstar_planner *planner)
{
    pds_pushing *pushing = &planner->pushing;
    if (!pds_table_reset(planner, 1) ||
        !pds_pushing_reserve(pushing, &planner->allocator, planner->slot_count, planner->world->most_degree))
        return false;
    pushing->owners = &planner->table.owners;
    pushing->allows_rings = planner->table.allows_rings;
    pushing->rank = rank_nodes;
    pushing->context = planner;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        const pds_mover *mover = &planner->movers[slot];
        pushing->from[slot] = mover->state;
        pushing->to[slot] = PDSTAR_NO_NODE;
        if (mover->role == PDS_FIXED)
            pds_send(pushing, slot, mover->next);
    }
    pds_fence_jams(planner);
    for (uint32_t rank = 0; rank < planner->active_count; rank++)
        if (pushing->to[planner->order[rank].item] == PDSTAR_NO_NODE)
            pds_push(pushing, planner->order[rank].item);
    for (uint32_t slot = 0; slot < planner->slot_count; slot++)
        if (pushing->to[slot] != PDSTAR_NO_NODE)
            planner->movers[slot].next = pushing->to[slot];
    return true;
}
