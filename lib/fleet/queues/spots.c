/* Where robots can wait without being in the way. */
#include "fleet/fleet.h"

enum {
    IS_GOAL = 1,
    IS_KEPT_CLEAR = 2,
    IS_SPOT = 4,
    USES_PER_ROBOT = 5, /* its goal, two mouths, its old spot and its new one */
    FEWEST_NODES = 64,  /* that a search for a spot looks at */
    NODES_PER_PLACE = 12,
    MOST_NODES = 8192,
    CLEAR_HOPS = 3,  /* around a passage's door */
    DEAREST_STEP = 8 /* in typical ones, on the way back from a spot */
};

static bool is_used_as(const pds_queues *queues, pdstar_node node, uint32_t use)
{
    return pds_map_get(&queues->uses, node) & use;
}

static void add_use(pds_queues *queues, pdstar_node node, uint32_t use)
{
    pds_map_set(&queues->uses, node, pds_map_get(&queues->uses, node) | use);
}

bool pds_map_floor(pdstar_planner *planner)
{
    pds_queues *queues = &planner->queues;
    uint32_t node_count = planner->world->node_count;
    if (queues->knows_floor)
        return true;
    if (!pds_map_reserve(&queues->standing, &planner->allocator, node_count, planner->slot_count) ||
        !pds_map_reserve(&queues->uses, &planner->allocator, node_count,
                         (uint64_t)USES_PER_ROBOT * planner->slot_count))
        return false;
    pds_map_clear(&queues->standing);
    pds_map_clear(&queues->uses);
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        const pds_mover *mover = &planner->movers[slot];
        const pds_ticket *ticket = &planner->robots[slot].ticket;
        if (mover->role == PDS_ABSENT)
            continue;
        pds_map_set(&queues->standing, pds_node(planner, mover->state), slot + 1);
        if (mover->dwells)
            add_use(queues, pds_node(planner, mover->state), IS_GOAL);
        else if (mover->route && (mover->aims_home || mover->aim.arrival >= PDSTAR_ARRIVE_DWELL))
            add_use(queues, mover->aim.node, IS_GOAL);
        if (ticket->spot_kind != PDS_NO_SPOT)
            add_use(queues, ticket->spot, IS_SPOT);
    }
    queues->knows_floor = true;
    return true;
}

void pds_keep_clear(pds_queues *queues, pdstar_node node)
{
    add_use(queues, node, IS_KEPT_CLEAR);
}

bool pds_is_kept_clear(const pds_queues *queues, pdstar_node node)
{
    return is_used_as(queues, node, IS_GOAL | IS_KEPT_CLEAR);
}

bool pds_is_vacant(const pds_queues *queues, pdstar_node node)
{
    return !pds_map_get(&queues->uses, node);
}

void pds_set_spot(pds_queues *queues, pds_ticket *ticket, pdstar_node spot, pds_spot_kind kind)
{
    if (ticket->spot_kind != PDS_NO_SPOT)
        pds_map_set(&queues->uses, ticket->spot,
                    pds_map_get(&queues->uses, ticket->spot) & ~(uint32_t)IS_SPOT);
    if (kind != PDS_NO_SPOT)
        add_use(queues, spot, IS_SPOT);
    ticket->spot = spot;
    ticket->spot_kind = (uint8_t)kind;
    ticket->heading = PDSTAR_HEADING_ANY;
}

/* Not in a corridor nor at its mouth, and not on a one-way lane. */
bool pds_is_roomy(const pdstar_graph *graph, pdstar_node node)
{
    pdstar_node near[PDS_MAX_NEIGHBOURS];
    pds_link exits[PDSTAR_MAX_DEGREE];
    uint32_t count = pds_neighbours(graph, node, near);
    for (uint32_t i = 0; count > 2 && i < count; i++)
        if (pds_degree(graph, near[i]) <= 2)
            return false;
    return count > 2 && pds_world_exits(graph->world, &graph->access, node, exits) > 2;
}

bool pds_has_room(pdstar_planner *planner, const pdstar_graph *graph, pdstar_node node, uint32_t depth,
                  bool *has_room)
{
    pds_region *region = &planner->queues.region;
    *has_room = false;
    if (!pds_region_start(region, &planner->allocator, graph, node))
        return false;
    for (uint32_t i = 0; !*has_room && i < region->count && i < FEWEST_NODES + 2 * depth; i++) {
        *has_room = pds_is_roomy(graph, region->nodes[i].node);
        if (!pds_region_spread(region, i))
            return false;
    }
    return true;
}

static bool is_by_passage(const pds_queues *queues, pdstar_node node)
{
    pds_zone zone = queues->survey.end_count ? pds_zone_at(&queues->survey, node) : (pds_zone){0};
    return zone.end && zone.hops <= CLEAR_HOPS;
}

/* Spots are not next to each other, nor diagonally so, since a diagonal row of robots is a wall. Two nodes
 * are diagonal if they share two neighbours. */
static bool is_apart(const pds_queues *queues, const pdstar_graph *graph, pdstar_node node)
{
    pdstar_node near[PDS_MAX_NEIGHBOURS], far[PDS_MAX_NEIGHBOURS], met[PDS_MAX_NEIGHBOURS];
    uint32_t near_count = pds_neighbours(graph, node, near), met_count = 0;
    for (uint32_t i = 0; i < near_count; i++)
        if (is_used_as(queues, near[i], IS_SPOT | IS_KEPT_CLEAR))
            return false;
    for (uint32_t i = 0; i < near_count; i++) {
        for (uint32_t k = pds_neighbours(graph, near[i], far); k-- > 0;) {
            if (!is_used_as(queues, far[k], IS_SPOT))
                continue;
            for (uint32_t seen = 0; seen < met_count; seen++)
                if (met[seen] == far[k])
                    return false;
            if (met_count < PDS_MAX_NEIGHBOURS)
                met[met_count++] = far[k];
        }
    }
    return true;
}

/* Whether a robot would get on from a spot as it would from the anchor: without the long way round that
 * one-way lanes may ask, and into the same end of an aisle. */
static bool leads_back(pdstar_planner *planner, uint32_t slot, const pds_line *line,
                       const pds_region_node *spot)
{
    pds_route *route = planner->movers[slot].route;
    pdstar_node anchor = planner->queues.region.nodes->node;
    if (!route)
        return true;
    pdstar_cost cost = pds_node_cost(planner, route, spot->node),
                detour = planner->guidance.step_cost * DEAREST_STEP * (spot->hops + 1);
    if (!pds_is_finite(cost) || cost - PDS_MIN(cost, detour) > pds_node_cost(planner, route, anchor))
        return false;
    return !line->has_two_sides || anchor == line->gate ||
           pds_side_of_approach(planner, slot, pds_state(planner, spot->node, PDSTAR_HEADING_ANY)) ==
               pds_side_of_approach(planner, slot, pds_state(planner, anchor, PDSTAR_HEADING_ANY));
}

static bool spread_onward(pds_region *region, uint32_t index, pdstar_node barred)
{
    pds_link exits[PDSTAR_MAX_DEGREE];
    const pdstar_graph *graph = region->graph;
    uint32_t count = pds_world_exits(graph->world, &graph->access, region->nodes[index].node, exits);
    for (uint32_t i = 0; i < count; i++)
        if (exits[i].node != barred && !pds_region_add(region, exits[i].node, region->nodes[index].hops + 1))
            return false;
    return true;
}

bool pds_find_spot(pdstar_planner *planner, uint32_t slot, pds_line *line, pdstar_node anchor)
{
    pds_queues *queues = &planner->queues;
    const pds_mover *mover = &planner->movers[slot];
    pds_ticket *ticket = &queues->tickets[slot];
    pds_region *region = &queues->region;
    uint32_t most_nodes =
        PDS_MIN(FEWEST_NODES + line->entrance.depth + NODES_PER_PLACE * ticket->place, MOST_NODES);
    if (!pds_region_start(region, &planner->allocator, mover->graph, anchor))
        return false;
    for (uint32_t i = 0; i < region->count && i < most_nodes; i++) {
        pdstar_node node = region->nodes[i].node;
        if (pds_is_vacant(queues, node) && !is_by_passage(queues, node) &&
            is_apart(queues, mover->graph, node) && pds_is_roomy(mover->graph, node) &&
            leads_back(planner, slot, line, &region->nodes[i])) {
            pds_set_spot(queues, ticket, node, PDS_SPOT_ASIDE);
            return true;
        }
        if (!spread_onward(region, i, line->gate))
            return false;
    }
    line->is_cramped = true;
    return true;
}
