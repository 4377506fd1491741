/* Where robots can wait without being in the way. */
#include "resolve/queues/lines.h"

enum {
    IS_GOAL = 1,
    IS_KEPT_CLEAR = 2,
    IS_SPOT = 4,
    USES_PER_ROBOT = 5 /* its goal, two mouths, its old spot and its new one */
};

static uint32_t uses_of(const pds_queues *queues, pdstar_node node)
{
    uint32_t uses = pds_map_get(&queues->uses, node);
    return uses == PDS_NONE ? 0 : uses;
}

static void set_uses(pds_queues *queues, pdstar_node node, uint32_t uses)
{
    pds_map_set(&queues->uses, node, uses ? uses : PDS_NONE);
}

static bool is_used_as(const pds_queues *queues, pdstar_node node, uint32_t use)
{
    return uses_of(queues, node) & use;
}

static void add_use(pds_queues *queues, pdstar_node node, uint32_t use)
{
    set_uses(queues, node, uses_of(queues, node) | use);
}

bool pds_map_floor(pds_queues *queues)
{
    uint32_t node_count = queues->tick->world->node_count;
    if (queues->knows_floor)
        return true;
    if (!pds_map_reserve(&queues->standing, queues->tick->allocator, node_count, queues->slot_count) ||
        !pds_map_reserve(&queues->uses, queues->tick->allocator, node_count,
                         (uint64_t)USES_PER_ROBOT * queues->slot_count))
        return false;
    pds_map_clear(&queues->standing);
    pds_map_clear(&queues->uses);
    for (uint32_t slot = 0; slot < queues->slot_count; slot++) {
        const pds_mover *mover = &queues->movers[slot];
        const pds_ticket *ticket = &queues->kept[slot];
        if (mover->role == PDS_ABSENT)
            continue;
        pds_map_set(&queues->standing, pds_node_under(queues->tick, mover), slot);
        if (mover->dwells)
            add_use(queues, pds_node_under(queues->tick, mover), IS_GOAL);
        else if (mover->route && (mover->aims_home || pds_is_station(&mover->aim)))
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
    return !uses_of(queues, node);
}

void pds_set_spot(pds_queues *queues, pds_ticket *ticket, pdstar_node spot, pds_spot_kind kind)
{
    if (ticket->spot_kind != PDS_NO_SPOT)
        set_uses(queues, ticket->spot, uses_of(queues, ticket->spot) & ~(uint32_t)IS_SPOT);
    if (kind != PDS_NO_SPOT)
        add_use(queues, spot, IS_SPOT);
    ticket->spot = spot;
    ticket->spot_kind = (uint8_t)kind;
    ticket->heading = PDSTAR_HEADING_ANY;
}

bool pds_has_room(pds_queues *queues, const pdstar_graph *graph, pdstar_node node, uint32_t depth,
                  bool *has_room)
{
    pds_region *region = &queues->region;
    *has_room = false;
    if (!pds_region_start(region, queues->tick->allocator, graph, node))
        return false;
    for (uint32_t i = 0; !*has_room && i < region->count && i < queues->tuning->fewest_nodes + 2 * depth;
         i++) {
        *has_room = pds_is_roomy(graph, region->nodes[i].node);
        if (!pds_region_spread(region, i))
            return false;
    }
    return true;
}

static bool is_by_passage(const pds_queues *queues, pdstar_node node)
{
    pds_vicinity near = pds_vicinity_at(queues->passages, node);
    return near.end != PDS_NONE && near.hops <= queues->tuning->clear_hops;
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
static bool leads_back(const pds_queues *queues, uint32_t slot, const pds_line *line,
                       const pds_region_node *spot)
{
    pds_route *route = queues->movers[slot].route;
    pdstar_node anchor = queues->region.nodes->node;
    if (!route)
        return true;
    pdstar_cost cost = pds_node_cost(queues->tick, route, spot->node),
                detour = queues->tick->step_cost * queues->tuning->dearest_step * (spot->hops + 1);
    if (!pds_is_finite(cost) || cost - PDS_MIN(cost, detour) > pds_node_cost(queues->tick, route, anchor))
        return false;
    return !line->has_two_sides || anchor == line->gate ||
           pds_side_of_approach(queues, slot,
                                pds_state(queues->tick->motion, spot->node, PDSTAR_HEADING_ANY)) ==
               pds_side_of_approach(queues, slot,
                                    pds_state(queues->tick->motion, anchor, PDSTAR_HEADING_ANY));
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

bool pds_find_spot(pds_queues *queues, uint32_t slot, pds_line *line, pdstar_node anchor)
{
    const pds_mover *mover = &queues->movers[slot];
    pds_ticket *ticket = &queues->tickets[slot];
    pds_region *region = &queues->region;
    uint32_t most_nodes = PDS_MIN(queues->tuning->fewest_nodes + line->entrance.depth +
                                      queues->tuning->nodes_per_position * ticket->position,
                                  queues->tuning->most_nodes);
    if (!pds_region_start(region, queues->tick->allocator, mover->graph, anchor))
        return false;
    for (uint32_t i = 0; i < region->count && i < most_nodes; i++) {
        pdstar_node node = region->nodes[i].node;
        if (pds_is_vacant(queues, node) && !is_by_passage(queues, node) &&
            is_apart(queues, mover->graph, node) && pds_is_roomy(mover->graph, node) &&
            leads_back(queues, slot, line, &region->nodes[i])) {
            pds_set_spot(queues, ticket, node, PDS_SPOT_ASIDE);
            return true;
        }
        if (!spread_onward(region, i, line->gate))
            return false;
    }
    line->is_cramped = true;
    return true;
}
