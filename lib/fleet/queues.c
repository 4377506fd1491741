#include "fleet/fleet.h"

enum {
    FRONT_PLACES = 2
};

pds_ticket *pds_take_ticket(pdstar_planner *planner, uint32_t slot, pdstar_node gate)
{
    pds_queues *queues = &planner->queues;
    pds_ticket *ticket = &queues->tickets[slot];
    *ticket = planner->robots[slot].ticket;
    if (!ticket->number || ticket->gate != gate)
        *ticket = (pds_ticket){.number = (planner->counters.ticks + 1) << PDS_TICKET_BITS |
                                         queues->issued++ % PDSTAR_MAX_ROBOTS,
                               .gate = gate,
                               .spot = PDSTAR_NO_NODE,
                               .place = 1};
    return ticket;
}

void pds_send_to_spot(pdstar_planner *planner, uint32_t slot, pdstar_node spot, uint8_t outlook)
{
    pds_mover *mover = &planner->movers[slot];
    planner->queues.tickets[slot].spot = spot;
    mover->outlook = outlook;
    mover->is_diverted = true;
    if (!mover->is_late)
        mover->role = PDS_FREE;
}

static bool claim_spot(const pdstar_node *spots, uint32_t first, uint32_t end, bool *claimed,
                       pdstar_node wanted, pdstar_node *spot)
{
    for (uint32_t i = first; i < end; i++) {
        if (!claimed[i] && (wanted == PDSTAR_NO_NODE || spots[i] == wanted)) {
            claimed[i] = true;
            *spot = spots[i];
            return true;
        }
    }
    return false;
}

/* The nearest spots are for the front of the line. The others stay where they are until their turn nears,
 * since a whole queue that shuffles up is in everybody's way. */
void pds_share_out_spots(pdstar_planner *planner, const pds_keyed *line, uint32_t count,
                         const pdstar_node *spots, uint32_t spot_count)
{
    bool claimed[PDS_MOST_SPOTS] = {0};
    uint32_t front_spots = PDS_MIN(spot_count, FRONT_PLACES);
    for (uint32_t pass = 0; pass < 2; pass++) {
        for (uint32_t i = 0; i < count; i++) {
            pds_ticket *ticket = &planner->queues.tickets[line[i].item];
            bool has_one = ticket->spot != PDSTAR_NO_NODE;
            if (has_one == (pass == 1))
                continue;
            if (!claim_spot(spots, i < FRONT_PLACES ? 0 : front_spots,
                            i < FRONT_PLACES ? front_spots : spot_count, claimed, ticket->spot,
                            &ticket->spot))
                ticket->spot = PDSTAR_NO_NODE;
        }
    }
}

static void route_to_spots(pdstar_planner *planner)
{
    pds_queues *queues = &planner->queues;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        pds_mover *mover = &planner->movers[slot];
        if (!mover->is_diverted)
            continue;
        pds_route_key key = pds_key_for(planner, slot, queues->tickets[slot].spot, PDSTAR_HEADING_ANY);
        mover->cost = 0;
        mover->rests = true;
        mover->route = key.goal == PDSTAR_NO_NODE
                           ? NULL
                           : pds_routes_take(&planner->routes, key, mover->graph, mover->state,
                                             &planner->robots[slot].spot_hint);
    }
    pds_routes_serve(&planner->routes);
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        pds_mover *mover = &planner->movers[slot];
        uint8_t outlook = mover->outlook;
        if (mover->is_diverted && mover->route)
            pds_read_cost(planner, mover);
        mover->outlook = outlook;
    }
}

bool pds_form_queues(pdstar_planner *planner)
{
    pds_queues *queues = &planner->queues;
    const pdstar_allocator *allocator = &planner->allocator;
    uint32_t visitor_count;
    queues->is_in_use = false;
    if (!PDS_RESERVE(allocator, queues->tickets, planner->slot_count) ||
        !PDS_RESERVE(allocator, queues->takers, planner->slot_count) ||
        !PDS_RESERVE(allocator, queues->waiting, 2ULL * planner->slot_count) ||
        !PDS_RESERVE(allocator, queues->line, 2ULL * planner->slot_count) || !pds_survey_passages(planner))
        return false;
    if (!pds_list_visitors(planner, &visitor_count))
        return false;
    if (!visitor_count && !queues->passage_count)
        return true;
    queues->is_in_use = true;
    queues->issued = 0;
    memset(queues->tickets, 0, planner->slot_count * sizeof *queues->tickets);
    if (visitor_count && !pds_queue_at_stations(planner, visitor_count))
        return false;
    if (queues->passage_count)
        pds_queue_at_passages(planner);
    route_to_spots(planner);
    return true;
}

void pds_commit_queues(pdstar_planner *planner)
{
    pds_queues *queues = &planner->queues;
    for (uint32_t slot = 0; (queues->is_in_use || queues->had_tickets) && slot < planner->slot_count;
         slot++) {
        const pds_mover *mover = &planner->movers[slot];
        pds_robot *robot = &planner->robots[slot];
        robot->ticket = queues->is_in_use ? queues->tickets[slot] : (pds_ticket){0};
        if (mover->outlook == PDSTAR_ROBOT_GOAL_TAKEN && robot->outlook != PDSTAR_ROBOT_GOAL_TAKEN &&
            !mover->is_ahead) {
            robot->settled = false;
            pds_raise(planner, PDSTAR_EVENT_GOAL_TAKEN, slot, queues->takers[slot], mover->aim.node);
        }
    }
    queues->had_tickets = queues->is_in_use;
}

void pds_queues_free(pds_queues *queues, const pdstar_allocator *allocator)
{
    void *blocks[] = {queues->tickets, queues->takers, queues->waiting, queues->line, queues->passages};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        pds_free(allocator, blocks[i]);
    pds_map_free(&queues->standing, allocator);
    pds_map_free(&queues->homes, allocator);
    pds_map_free(&queues->stations, allocator);
    pds_map_free(&queues->surroundings, allocator);
    pds_region_free(&queues->region, allocator);
}
