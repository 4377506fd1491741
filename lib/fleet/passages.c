/* Queues at both ends of narrow passages. Robots go through in one direction at a time, and those that come
 * later than the first robot waiting at the far end are let in only for a while. */
#include "fleet/fleet.h"

enum {
    SHORTEST_PASSAGE = 4,
    DETOUR_HOPS = 12, /* beyond twice its length, for a way round to count as long */
    DETOUR_NODES = 4096,
    SURVEY_TICKS = 256, /* between surveys of a floor that keeps changing */
    INSIDE = 2
};

/* ---- Finding passages ---- */

static bool is_two_way_corridor(const pdstar_graph *graph, pdstar_node node, pdstar_node *neighbours)
{
    pds_link links[PDSTAR_MAX_DEGREE];
    return pds_neighbours(graph, node, neighbours) == 2 &&
           pds_world_entries(graph->world, &graph->access, node, links) >= 2 &&
           pds_world_exits(graph->world, &graph->access, node, links) >= 2;
}

/* Starts the region with the corridor that is entered at the passage's first end, and fills in the other. */
static bool walk_corridor(pdstar_planner *planner, const pdstar_graph *graph, pds_passage *passage)
{
    pds_region *region = &planner->queues.region;
    pds_passage_end *far = &passage->ends[1];
    pdstar_node neighbours[PDS_MAX_NEIGHBOURS];
    *far = (pds_passage_end){.door = passage->ends[0].mouth, .mouth = passage->ends[0].door};
    if (!pds_region_start(region, &planner->allocator, graph, far->mouth))
        return false;
    for (passage->length = 0; is_two_way_corridor(graph, far->mouth, neighbours); passage->length++) {
        if (!pds_region_add(region, far->mouth, 0))
            return false;
        pdstar_node next = neighbours[neighbours[0] == far->door];
        far->door = far->mouth;
        far->mouth = next;
    }
    return true;
}

/* The region holds the corridor, which the search for another way therefore cannot enter. */
static bool has_way_round(pds_region *region, const pds_passage *passage, bool *found)
{
    uint32_t first = region->count;
    if (!pds_region_add(region, passage->ends[0].mouth, 0))
        return false;
    *found = false;
    for (uint32_t i = first; !*found && i < region->count && i < first + DETOUR_NODES; i++) {
        if (region->nodes[i].hops >= 2 * passage->length + DETOUR_HOPS)
            break;
        if (!pds_region_spread(region, i))
            return false;
        *found = pds_region_find(region, passage->ends[1].mouth);
    }
    return true;
}

/* Leaves the corridor and the surroundings of one end in the region. */
static bool survey_end(pdstar_planner *planner, const pdstar_graph *graph, pds_passage *passage,
                       uint32_t side)
{
    pds_queues *queues = &planner->queues;
    pds_passage walked = *passage;
    pds_passage_end *end = &passage->ends[side];
    if (!walk_corridor(planner, graph, &walked) || !pds_region_add(&queues->region, end->mouth, 0) ||
        !pds_find_spots(planner, passage->length, 2, PDS_PASSAGE_SPOTS, NULL))
        return false;
    end->spot_count = queues->spot_count;
    memcpy(end->spots, queues->spots, queues->spot_count * sizeof *end->spots);
    return true;
}

static bool note_surroundings(pdstar_planner *planner, const pds_passage *passage, uint32_t side)
{
    pds_queues *queues = &planner->queues;
    const pds_region *region = &queues->region;
    queues->surrounding_count += region->count;
    if (!pds_map_reserve(&queues->surroundings, &planner->allocator, planner->world->node_count,
                         queues->surrounding_count))
        return false;
    for (uint32_t i = 0; i < region->count && region->nodes[i].hops <= TUNE(APPROACH, 5); i++)
        if (i < passage->length || !pds_map_get(&queues->surroundings, region->nodes[i].node))
            pds_map_set(&queues->surroundings, region->nodes[i].node,
                        3 * queues->passage_count + 1 + (i < passage->length ? INSIDE : side));
    return true;
}

static bool consider_corridor(pdstar_planner *planner, const pdstar_graph *graph, pdstar_node mouth,
                              pdstar_node door)
{
    pds_queues *queues = &planner->queues;
    pds_passage passage = {.ends[0] = {.mouth = mouth, .door = door}};
    bool is_avoidable;
    if (!walk_corridor(planner, graph, &passage))
        return false;
    /* Each corridor is met from both its ends. */
    if (passage.length < SHORTEST_PASSAGE || passage.ends[1].mouth <= mouth ||
        pds_degree(graph, passage.ends[1].mouth) < 3)
        return true;
    if (!has_way_round(&queues->region, &passage, &is_avoidable))
        return false;
    for (uint32_t side = 0; side < 2; side++) {
        if (!is_avoidable && !survey_end(planner, graph, &passage, side))
            return false;
        if (!passage.ends[side].spot_count)
            return true;
    }
    if (!note_surroundings(planner, &passage, 1) || !survey_end(planner, graph, &passage, 0) ||
        !note_surroundings(planner, &passage, 0) ||
        !PDS_RESERVE(&planner->allocator, queues->passages, queues->passage_count + 1ULL))
        return false;
    queues->passages[queues->passage_count++] = passage;
    return true;
}

bool pds_survey_passages(pdstar_planner *planner)
{
    pds_queues *queues = &planner->queues;
    bool is_current = queues->survey_due && (queues->surveyed_place == planner->terrain.changes.end ||
                                             planner->counters.ticks < queues->survey_due);
    if (is_current || pds_has_flag(planner, PDSTAR_NO_QUEUES) || planner->counters.robots < 2 ||
        !pds_is_floor_affordable(planner))
        return true;
    const pdstar_graph *graph = pds_terrain_graph(&planner->terrain, 0);
    if (!graph)
        return false;
    queues->survey_due = queues->surrounding_count = queues->passage_count = 0;
    pds_map_clear(&queues->surroundings);
    for (pdstar_node door = 0; door < planner->world->node_count; door++) {
        pdstar_node neighbours[PDS_MAX_NEIGHBOURS];
        if (planner->world->blocked[door] || pds_neighbours(graph, door, neighbours) != 2)
            continue;
        /* A corridor starts between a junction and more corridor. */
        uint32_t degrees[] = {pds_degree(graph, neighbours[0]), pds_degree(graph, neighbours[1])};
        for (uint32_t i = 0; i < 2; i++)
            if (degrees[i] > 2 && degrees[1 - i] == 2 &&
                !consider_corridor(planner, graph, neighbours[i], door))
                return false;
    }
    queues->surveyed_place = planner->terrain.changes.end;
    queues->survey_due = planner->counters.ticks + SURVEY_TICKS;
    return true;
}

/* ---- Queueing ---- */

static bool wants_in(pdstar_planner *planner, const pds_mover *mover, const pds_passage_end *end)
{
    return pds_node_cost(planner, mover->route, end->door) <
               pds_node_cost(planner, mover->route, end->mouth) &&
           pds_node_cost(planner, mover->route, end->door) < mover->cost;
}

/* Notes a robot that is in a passage or let in, and lists one that waits; returns how many are listed. */
static uint32_t note_robot(pdstar_planner *planner, uint32_t slot, uint32_t count)
{
    pds_queues *queues = &planner->queues;
    const pds_mover *mover = &planner->movers[slot];
    const pds_ticket *old = &planner->robots[slot].ticket;
    uint32_t where = pds_map_get(&queues->surroundings, pds_node(planner, mover->state));
    bool is_inside = where && (where - 1) % 3 == INSIDE;
    if (!is_inside && old->number && old->place && old->gate & PDS_PASSAGE_GATE)
        where = old->gate - PDS_PASSAGE_GATE;
    if (!where || (where - 1) / 3 >= queues->passage_count)
        return count;
    pds_passage *passage = &queues->passages[(where - 1) / 3];
    uint32_t side = (where - 1) % 3;
    if (is_inside)
        side = pds_node_cost(planner, mover->route, passage->ends[0].mouth) <
               pds_node_cost(planner, mover->route, passage->ends[1].mouth);
    else if (!wants_in(planner, mover, &passage->ends[side]))
        return count;
    if (!is_inside && pds_take_ticket(planner, slot, where + PDS_PASSAGE_GATE)->place)
        queues->waiting[count++] = (pds_keyed){queues->tickets[slot].number, slot};
    else if (planner->robots[slot].progress.stalled < PDS_GIVEN_UP_TICKS)
        passage->busy_in[side] = planner->routes.round;
    return count;
}

/* `waiting` is one passage's robots, the longest waiting first. */
static void let_through(pdstar_planner *planner, const pds_keyed *waiting, uint32_t count)
{
    pds_queues *queues = &planner->queues;
    uint32_t first_gate = queues->tickets[waiting->item].gate - PDS_PASSAGE_GATE - 1;
    const pds_passage *passage = &queues->passages[first_gate / 3];
    bool is_busy[] = {passage->busy_in[0] == planner->routes.round,
                      passage->busy_in[1] == planner->routes.round};
    uint32_t open_side = is_busy[0] == is_busy[1] ? first_gate % 3 : is_busy[1];
    uint64_t closing = is_busy[0] && is_busy[1] ? 0 : UINT64_MAX;
    for (uint32_t turn = 0; turn < 2; turn++) {
        uint32_t side = turn ? open_side : !open_side, line_count = 0;
        for (uint32_t i = 0; i < count; i++) {
            pds_ticket *ticket = &queues->tickets[waiting[i].item];
            if ((ticket->gate - PDS_PASSAGE_GATE - 1) % 3 != side)
                continue;
            uint64_t tick = ticket->number >> PDS_TICKET_BITS;
            if (side != open_side)
                closing = PDS_MIN(closing, tick + TUNE(BATCH, 2) * passage->length + TUNE(BATCH0, 8));
            ticket->place = side == open_side && tick < closing ? 0 : line_count + 1;
            if (ticket->place)
                queues->line[line_count++] = waiting[i];
        }
        pds_share_out_spots(planner, queues->line, line_count, passage->ends[side].spots,
                            passage->ends[side].spot_count);
        for (uint32_t i = 0; i < line_count; i++)
            pds_send_to_spot(planner, queues->line[i].item, queues->tickets[queues->line[i].item].spot,
                             PDSTAR_ROBOT_QUEUED);
    }
}

void pds_queue_at_passages(pdstar_planner *planner)
{
    pds_queues *queues = &planner->queues;
    uint32_t count = 0;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        const pds_mover *mover = &planner->movers[slot];
        if (mover->cost && mover->outlook == PDSTAR_ROBOT_MOVING && !mover->is_diverted &&
            !queues->tickets[slot].number)
            count = note_robot(planner, slot, count);
    }
    pds_sort(queues->waiting, count);
    for (uint32_t i = 0; i < count; i++)
        queues->waiting[i].key = (queues->tickets[queues->waiting[i].item].gate - PDS_PASSAGE_GATE - 1) / 3;
    pds_sort(queues->waiting, count);
    for (uint32_t first = 0, end = 0; first < count; first = end) {
        while (end < count && queues->waiting[end].key == queues->waiting[first].key)
            end++;
        let_through(planner, queues->waiting + first, end - first);
    }
}
