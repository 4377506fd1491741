#include "execution/safety.h"

#include "base/memory.h"
#include "execution/clearance.h"

enum {
    FETCH_AHEAD = 8
};

/* What the check reads of a robot, from the roster and the steps. */
typedef struct pds_origin {
    pdstar_state state; /* after its decided steps; PDSTAR_NO_STATE if it is not on the floor */
    uint8_t graph;
    bool may_move;
    bool is_in_line;
} origin;

static bool may_move(const pds_execution *execution, uint32_t slot)
{
    bool dwells = execution->roster->robots[slot].dwell_left && !pds_step_count(execution, slot);
    return !dwells && !pds_is_full(execution, slot) && !pds_is_halted(execution, slot);
}

static bool stand_robots(pds_safety *safety, const pds_execution *execution, pds_terrain *terrain)
{
    const pds_roster *roster = execution->roster;
    for (uint32_t slot = 0; slot < roster->slot_count; slot++) {
        origin from = {.state = PDSTAR_NO_STATE, .is_in_line = true};
        if (pds_is_on_floor(&roster->robots[slot])) {
            from =
                (origin){.state = pds_state_after_steps(execution, slot),
                         .graph = (uint8_t)pds_terrain_graph_index(terrain, roster->robots[slot].robot_class),
                         .may_move = may_move(execution, slot)};
            if (!pds_terrain_graph(terrain, from.graph))
                return false;
            pds_occupancy_stand(&safety->occupancy, pds_node(execution->motion, from.state), slot);
        }
        safety->origins[slot] = from;
    }
    return true;
}

static bool is_clear(pds_occupancy *occupancy, const pds_motion *motion, pdstar_node from, pdstar_node to,
                     uint32_t slot)
{
    if (!pds_occupancy_take_ends(occupancy, from, to, slot))
        return false;
    uint32_t extras[PDS_MAX_EXTRAS];
    return !motion->most_extras ||
           pds_occupancy_take_extras(occupancy, extras, pds_move_extras(motion, from, to, extras), slot);
}

static PDS_ALWAYS_INLINE void fetch_ahead(const pds_occupancy *occupancy, const pdstar_graph *graph,
                                          origin from)
{
    if (!graph || !graph->exits || from.state == PDSTAR_NO_STATE)
        return;
    PDS_PREFETCH(&graph->exits[pds_node_of(graph, from.state)]);
    pds_occupancy_fetch(occupancy, pds_node_of(graph, from.state));
}

static bool are_moves_clear(pds_safety *safety, const pds_roster *roster, const pds_terrain *terrain,
                            const pds_proposal *proposals)
{
    /* Copies, which the compiler knows that no store to the occupancy changes. */
    pds_occupancy occupancy = safety->occupancy;
    const pds_motion motion = *roster->motion;
    for (uint32_t slot = 0, count = roster->slot_count; slot < count; slot++) {
        origin from = safety->origins[slot];
        pdstar_state next = proposals[slot].next;
        if (slot + FETCH_AHEAD < count)
            fetch_ahead(&occupancy, terrain->graphs[0], safety->origins[slot + FETCH_AHEAD]);
        if (from.state == PDSTAR_NO_STATE)
            continue;
        bool is_legal = next == from.state ||
                        (from.may_move && pds_graph_has_move(terrain->graphs[from.graph], from.state, next));
        if (!is_legal ||
            !is_clear(&occupancy, &motion, pds_node(&motion, from.state), pds_node(&motion, next), slot))
            return false;
    }
    return true;
}

/* A robot that follows another is either in a line, whose head follows nobody, or in a ring. */
static bool has_ring(pds_safety *safety, const pds_roster *roster, const pds_proposal *proposals)
{
    origin *origins = safety->origins;
    uint32_t in_lines = 0;
    for (uint32_t slot = 0; slot < roster->slot_count; slot++) {
        if (origins[slot].is_in_line)
            continue;
        uint32_t leader = pds_stood_on(&safety->occupancy, pds_node(roster->motion, proposals[slot].next));
        uint32_t next = leader == PDS_NONE || leader == slot ? slot : PDS_NONE;
        for (; next != PDS_NONE && !origins[next].is_in_line; in_lines++) {
            origins[next].is_in_line = true;
            next = pds_user_of(&safety->occupancy, pds_node(roster->motion, origins[next].state));
        }
    }
    return in_lines < roster->floor_count;
}

static bool check_proposals(pds_safety *safety, const pds_execution *execution, pds_terrain *terrain,
                            const pds_proposal *proposals)
{
    const pds_roster *roster = execution->roster;
    const pds_motion *motion = execution->motion;
    if (!pds_occupancy_reset(&safety->occupancy, execution->allocator, motion->place_count,
                             (uint64_t)roster->slot_count * (motion->most_extras + 2)) ||
        !PDS_RESERVE(execution->allocator, safety->origins, roster->slot_count) ||
        !stand_robots(safety, execution, terrain))
        return false;
    safety->is_safe = are_moves_clear(safety, roster, terrain, proposals) &&
                      (pds_allows_rings(motion) || !has_ring(safety, roster, proposals));
    return true;
}

/* Each robot's releases stand together, and the robots in the order of their slots. */
static bool check_releases(pds_safety *safety, pds_execution *execution, pds_terrain *terrain,
                           const pds_plan *plan)
{
    safety->is_safe = true;
    if (plan->release_count && !pds_clearance_list_all(execution, plan->release_count))
        return false;
    uint32_t last_slot = 0, added = 0;
    for (uint32_t i = 0; safety->is_safe && i < plan->release_count; i++) {
        uint32_t slot = plan->releases[i].slot;
        const pds_robot *robot = &execution->roster->robots[slot];
        const pdstar_graph *graph =
            pds_terrain_graph(terrain, pds_terrain_graph_index(terrain, robot->robot_class));
        if (!graph)
            return false;
        added = slot == last_slot ? added + 1 : 1;
        pdstar_state from =
            added > 1 ? plan->releases[i - 1].step.next : pds_state_after_steps(execution, slot);
        pdstar_state to = plan->releases[i].step.next;
        uint32_t listed = PDS_MAX(execution->lists[slot].count, execution->commit_steps);
        pdstar_node start = pds_node(execution->motion, from), end = pds_node(execution->motion, to);
        safety->is_safe = slot >= last_slot && pds_is_on_floor(robot) && may_move(execution, slot) &&
                          listed + added <= execution->most_steps && pds_graph_has_move(graph, from, to) &&
                          pds_clearance_rival(execution, slot, robot->robot_class, start, end) == PDS_NONE;
        if (safety->is_safe)
            pds_clearance_take(execution, slot, robot->robot_class, start, end);
        last_slot = slot;
    }
    return true;
}

bool pds_check_safety(pds_safety *safety, pds_execution *execution, pds_terrain *terrain,
                      const pds_plan *plan)
{
    return execution->motion->needs_clearance ? check_releases(safety, execution, terrain, plan)
                                              : check_proposals(safety, execution, terrain, plan->proposals);
}

void pds_safety_free(pds_safety *safety, const pdstar_allocator *allocator)
{
    pds_map_free(&safety->occupancy.slots, allocator);
    pds_free(allocator, safety->origins);
}
