#include "execution/safety.h"

#include "base/memory.h"

enum {
    FETCH_AHEAD = 8
};

typedef struct check {
    const pds_execution *execution;
    const pds_terrain *terrain;
    const pds_proposal *proposals;
    pds_occupancy *occupancy;
} check;

static const pdstar_graph *graph_of(const check *now, uint32_t slot)
{
    return now->terrain
        ->graphs[pds_terrain_graph_index(now->terrain, now->execution->roster->robots[slot].robot_class)];
}

static bool may_move(const pds_execution *execution, uint32_t slot)
{
    bool dwells = execution->roster->robots[slot].dwell_left && !pds_step_count(execution, slot);
    return !dwells && !pds_is_full(execution, slot) && !pds_is_halted(execution, slot);
}

static bool is_move(const pdstar_graph *graph, pdstar_state from, pdstar_state to)
{
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    bool is_listed = false;
    for (uint32_t i = pds_graph_moves(graph, from, arcs); i-- > 0;)
        is_listed |= arcs[i].state == to;
    return is_listed;
}

static bool is_clear(const check *now, uint32_t slot)
{
    const pds_motion *motion = now->execution->motion;
    pdstar_state state = pds_state_after_steps(now->execution, slot), next = now->proposals[slot].next;
    if (next != state && (!may_move(now->execution, slot) || !is_move(graph_of(now, slot), state, next)))
        return false;
    pdstar_node from = pds_node(motion, state), to = pds_node(motion, next);
    uint32_t extras[PDS_MAX_EXTRAS];
    return pds_occupancy_take_ends(now->occupancy, from, to, slot) &&
           (!motion->most_extras ||
            pds_occupancy_take_extras(now->occupancy, extras, pds_move_extras(motion, from, to, extras),
                                      slot));
}

static PDS_ALWAYS_INLINE void fetch_ahead(const check *now, uint32_t slot)
{
    const pdstar_graph *graph = now->terrain->graphs[0];
    if (slot >= now->execution->roster->slot_count)
        return;
    pdstar_node to = pds_node(now->execution->motion, now->proposals[slot].next);
    if (to >= now->execution->motion->world->node_count)
        return;
    pds_occupancy_fetch(now->occupancy, to);
    if (graph && graph->exits)
        PDS_PREFETCH(&graph->exits[pds_node_before(now->execution, slot, 0)]);
}

/* Who drives onto the node that a robot leaves, or PDS_NONE. */
static uint32_t follower_of(const check *now, uint32_t slot)
{
    uint32_t user = pds_user_of(
        now->occupancy, pds_node(now->execution->motion, pds_state_after_steps(now->execution, slot)));
    return user == slot ? PDS_NONE : user;
}

/* A robot that follows another is either in a line, whose head follows nobody, or in a ring. */
static bool has_ring(const check *now, bool *is_in_line)
{
    const pds_roster *roster = now->execution->roster;
    for (uint32_t slot = 0; slot < roster->slot_count; slot++)
        is_in_line[slot] = !pds_is_on_floor(&roster->robots[slot]);
    for (uint32_t slot = 0; slot < roster->slot_count; slot++) {
        if (is_in_line[slot])
            continue;
        uint32_t leader = pds_stood_on(now->occupancy, pds_node(roster->motion, now->proposals[slot].next));
        if (leader == PDS_NONE || leader == slot)
            for (uint32_t next = slot; next != PDS_NONE && !is_in_line[next]; next = follower_of(now, next))
                is_in_line[next] = true;
    }
    for (uint32_t slot = 0; slot < roster->slot_count; slot++)
        if (!is_in_line[slot])
            return true;
    return false;
}

bool pds_check_safety(pds_safety *safety, const pds_execution *execution, pds_terrain *terrain,
                      const pds_proposal *proposals)
{
    const pds_roster *roster = execution->roster;
    const pds_motion *motion = execution->motion;
    check now = {execution, terrain, proposals, &safety->occupancy};
    if (!pds_occupancy_reset(now.occupancy, execution->allocator, motion->place_count,
                             (uint64_t)roster->slot_count * (motion->most_extras + 2)) ||
        !PDS_RESERVE(execution->allocator, safety->is_in_line, roster->slot_count))
        return false;
    for (uint32_t slot = 0; slot < roster->slot_count; slot++) {
        if (!pds_is_on_floor(&roster->robots[slot]))
            continue;
        if (!pds_terrain_graph(terrain, pds_terrain_graph_index(terrain, roster->robots[slot].robot_class)))
            return false;
        pds_occupancy_stand(now.occupancy, pds_node(motion, pds_state_after_steps(execution, slot)), slot);
    }
    bool is_safe = true;
    for (uint32_t slot = 0; is_safe && slot < roster->slot_count; slot++) {
        fetch_ahead(&now, slot + FETCH_AHEAD);
        is_safe = !pds_is_on_floor(&roster->robots[slot]) || is_clear(&now, slot);
    }
    safety->is_safe = is_safe && (pds_allows_rings(motion) || !has_ring(&now, safety->is_in_line));
    return true;
}

void pds_safety_free(pds_safety *safety, const pdstar_allocator *allocator)
{
    pds_map_free(&safety->occupancy.slots, allocator);
    pds_free(allocator, safety->is_in_line);
}
