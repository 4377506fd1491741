/* Queues for the goals that robots dwell at, and for those where another robot stays. */
#include "fleet/fleet.h"

enum {
    LONGEST_DEAD_END = 256,
    SPARE_SPOTS = 3,
    NEAR_STEPS = 64
};

/* One station, and the robots that are bound for it. */
typedef struct station {
    pdstar_planner *planner;
    pdstar_node node;
    bool is_taken; /* for good: nobody is let in */
    const pds_keyed *visitors;
    uint32_t visitor_count;
    uint32_t mouth;  /* the index of the junction in the region, if the station is in a dead end; else 0 */
    uint32_t inside; /* how many of the region's nodes are the station, its dead end and that junction */
} station;

static bool is_visitor(const pdstar_planner *planner, const pds_mover *mover)
{
    bool dwells_there = mover->aim.arrival == PDSTAR_ARRIVE_DWELL || mover->aim.arrival == PDSTAR_ARRIVE_HOLD;
    return dwells_there && mover->route && !pds_has_flag(planner, PDSTAR_NO_QUEUES);
}

/* Of two robots that would stay on one node, one that has arrived has it before one that is about to. */
static void note_homes(pdstar_planner *planner)
{
    pds_map *homes = &planner->queues.homes;
    pds_map_clear(homes);
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        const pds_mover *mover = &planner->movers[slot];
        if (mover->role == PDS_ABSENT || !mover->rests)
            continue;
        uint32_t rival = pds_map_get(homes, mover->aim.node);
        if (!rival || planner->robots[slot].settled > planner->robots[rival - 1].settled)
            pds_map_set(homes, mover->aim.node, slot + 1);
    }
}

bool pds_list_visitors(pdstar_planner *planner, uint32_t *count)
{
    pds_queues *queues = &planner->queues;
    *count = 0;
    if (!planner->has_stayers)
        return true;
    if (!pds_map_reserve(&queues->homes, &planner->allocator, planner->world->node_count,
                         planner->slot_count))
        return false;
    note_homes(planner);
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        const pds_mover *mover = &planner->movers[slot];
        uint32_t taker = mover->route && mover->aims_home ? pds_map_get(&queues->homes, mover->aim.node) : 0;
        queues->takers[slot] = taker == slot + 1 ? 0 : taker;
        if (queues->takers[slot] || is_visitor(planner, mover))
            queues->waiting[(*count)++] =
                (pds_keyed){2ULL * mover->aim.node + (queues->takers[slot] != 0), slot};
    }
    return true;
}

/* Starts the region with the station and, if it lies in a dead end, with all of that and its junction. */
static bool survey_dead_end(station *at)
{
    pdstar_planner *planner = at->planner;
    pds_region *region = &planner->queues.region;
    const pdstar_graph *graph = planner->movers[at->visitors->item].graph;
    uint32_t junctions = 0, tips = 0;
    if (!pds_region_start(region, &planner->allocator, graph, at->node))
        return false;
    for (uint32_t i = 0; i < region->count && i < LONGEST_DEAD_END; i++) {
        uint32_t degree = pds_degree(graph, region->nodes[i].node);
        tips += degree == 1;
        junctions += degree > 2;
        if (degree > 2)
            at->mouth = i;
        else if (!pds_region_spread(region, i))
            return false;
    }
    at->mouth = tips && junctions == 1 ? at->mouth : 0;
    at->inside = at->mouth ? region->count : 1;
    return at->mouth || pds_region_start(region, &planner->allocator, graph, at->node);
}

static uint32_t robot_at(const station *at, uint32_t index)
{
    const pds_queues *queues = &at->planner->queues;
    return pds_map_get(&queues->standing, queues->region.nodes[index].node);
}

static bool has_ticket(const station *at, uint32_t slot)
{
    const pds_ticket *ticket = &at->planner->robots[slot].ticket;
    return ticket->number && ticket->gate == at->node;
}

/* Whether a robot that is nearer than `head` has to leave first. One that will not leave by itself does not
 * count: it has to be pushed. */
static bool is_occupied(const station *at, uint32_t head)
{
    for (uint32_t i = 0; i < at->inside && robot_at(at, i) != head + 1; i++) {
        uint32_t there = at->mouth && i == at->mouth ? 0 : robot_at(at, i);
        if (!there)
            continue;
        const pds_mover *mover = &at->planner->movers[there - 1];
        bool is_leaving =
            mover->is_served || ((mover->cost || mover->is_diverted) &&
                                 at->planner->robots[there - 1].progress.stalled < PDS_GIVEN_UP_TICKS);
        if (mover->dwells || (at->mouth && is_leaving))
            return true;
    }
    return false;
}

/* Lists the robots that are near enough to queue, by their tickets. */
static uint32_t form_line(const station *at)
{
    pdstar_planner *planner = at->planner;
    pds_queues *queues = &planner->queues;
    uint32_t count = 0;
    for (uint32_t i = 0; i < at->visitor_count; i++) {
        uint32_t slot = at->visitors[i].item;
        const pds_region_node *near =
            pds_region_find(&queues->region, pds_node(planner, planner->movers[slot].state));
        /* One that has just been served goes behind all others. */
        bool was_served = planner->movers[slot].is_served;
        if (near || has_ticket(at, slot))
            queues->line[count++] = (pds_keyed){was_served ? UINT32_MAX : near ? near->hops : 0, slot};
    }
    pds_sort(queues->line, count);
    for (uint32_t i = 0; i < count; i++)
        queues->line[i].key = pds_take_ticket(planner, queues->line[i].item, at->node)->number;
    pds_sort(queues->line, count);
    return count;
}

/* With no open floor near, robots wait one behind the other on the way in. */
static void line_up(const station *at, const pds_keyed *line, uint32_t count, uint32_t least_hops)
{
    pds_queues *queues = &at->planner->queues;
    uint32_t index = at->inside;
    for (uint32_t i = 0; i < count; i++, index++) {
        while (index < queues->region.count && queues->region.nodes[index].hops < least_hops)
            index++;
        queues->tickets[line[i].item].spot =
            index < queues->region.count ? queues->region.nodes[index].node : PDSTAR_NO_NODE;
    }
}

/* Idle robots in the dead end are sent out of it, to the farthest of the nodes looked at. */
static void send_idlers_out(const station *at)
{
    pdstar_planner *planner = at->planner;
    const pds_region *region = &planner->queues.region;
    for (uint32_t i = 0, out = region->count; at->mouth && i < at->inside && out > at->inside; i++) {
        uint32_t there = i == at->mouth ? 0 : robot_at(at, i);
        const pds_mover *mover = there ? &planner->movers[there - 1] : NULL;
        if (mover && mover->role == PDS_FREE && mover->aim.node == PDSTAR_NO_NODE)
            pds_send_to_spot(planner, there - 1, region->nodes[--out].node, PDSTAR_ROBOT_MOVING);
    }
}

static bool queue_at(station *at)
{
    pdstar_planner *planner = at->planner;
    pds_queues *queues = &planner->queues;
    uint32_t ticket_count = 0;
    pdstar_cost nearest = PDSTAR_UNREACHABLE;
    for (uint32_t i = 0; i < at->visitor_count; i++) {
        ticket_count += has_ticket(at, at->visitors[i].item);
        nearest = PDS_MIN(nearest, planner->movers[at->visitors[i].item].cost);
        if (at->is_taken)
            planner->movers[at->visitors[i].item].outlook = PDSTAR_ROBOT_GOAL_TAKEN;
    }
    if (!survey_dead_end(at))
        return false;
    if (!ticket_count && nearest / planner->guidance.step_cost > NEAR_STEPS + 4ULL * at->inside)
        return true;
    uint32_t least_hops = queues->region.nodes[at->mouth].hops + 2;
    if (!pds_find_spots(planner, at->mouth, least_hops, ticket_count + SPARE_SPOTS, &queues->stations))
        return false;
    uint32_t count = form_line(at);
    const pds_keyed *line = queues->line;
    if (count && !at->is_taken) {
        send_idlers_out(at);
        pds_ticket *first = &queues->tickets[line->item];
        if (!first->place || !is_occupied(at, line->item)) {
            first->place = 0;
            line++;
            count--;
        }
    }
    if (queues->spot_count)
        pds_share_out_spots(planner, line, count, queues->spots, queues->spot_count);
    else
        line_up(at, line, count, at->mouth ? least_hops : 1);
    for (uint32_t i = 0; i < count; i++) {
        pds_ticket *ticket = &queues->tickets[line[i].item];
        ticket->place = i + 1;
        pds_send_to_spot(planner, line[i].item, ticket->spot,
                         at->is_taken ? PDSTAR_ROBOT_GOAL_TAKEN : PDSTAR_ROBOT_QUEUED);
    }
    return true;
}

bool pds_queue_at_stations(pdstar_planner *planner, uint32_t count)
{
    pds_queues *queues = &planner->queues;
    uint32_t node_count = planner->world->node_count;
    if (!pds_map_reserve(&queues->standing, &planner->allocator, node_count, planner->slot_count) ||
        !pds_map_reserve(&queues->stations, &planner->allocator, node_count, planner->slot_count))
        return false;
    pds_map_clear(&queues->standing);
    pds_map_clear(&queues->stations);
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        const pds_mover *mover = &planner->movers[slot];
        if (mover->role == PDS_ABSENT)
            continue;
        pds_map_set(&queues->standing, pds_node(planner, mover->state), slot + 1);
        if (mover->rests || is_visitor(planner, mover))
            pds_map_set(&queues->stations, mover->aim.node, 1);
    }
    pds_sort(queues->waiting, count);
    for (uint32_t first = 0, end = 0; first < count; first = end) {
        uint64_t key = queues->waiting[first].key;
        while (end < count && queues->waiting[end].key == key)
            end++;
        station at = {planner, (pdstar_node)(key / 2), key % 2, queues->waiting + first, end - first, 0, 0};
        if (!queue_at(&at))
            return false;
    }
    return true;
}
