/* The queues' part in a tick, and the tickets that all kinds of queue use. */
#include "fleet/fleet.h"

bool pds_had_ticket(const pdstar_planner *planner, uint32_t slot, pds_purpose purpose, pdstar_node gate)
{
    const pds_ticket *ticket = &planner->robots[slot].ticket;
    return ticket->number && ticket->purpose == purpose && ticket->gate == gate;
}

pds_ticket *pds_take_ticket(pdstar_planner *planner, uint32_t slot, pds_purpose purpose, pdstar_node gate)
{
    pds_queues *queues = &planner->queues;
    pds_ticket *ticket = &queues->tickets[slot];
    if (!ticket->number)
        queues->holders.items[queues->holders.count++] = slot;
    if (pds_had_ticket(planner, slot, purpose, gate))
        *ticket = planner->robots[slot].ticket;
    else
        *ticket = (pds_ticket){.number = (planner->counters.ticks + 1) << PDS_TICKET_BITS | queues->issued++,
                               .gate = gate,
                               .spot = PDSTAR_NO_NODE,
                               .place = 1,
                               .purpose = (uint8_t)purpose};
    return ticket;
}

/* The ticket keeps its own count of stalled ticks, since the robot's starts again with every jam. */
bool pds_let_in(pdstar_planner *planner, uint32_t slot)
{
    pds_ticket *ticket = &planner->queues.tickets[slot];
    if (ticket->place || planner->movers[slot].cost < planner->robots[slot].progress.best_cost)
        ticket->stalled = 0;
    else if (ticket->stalled < PDS_PATIENCE)
        ticket->stalled++;
    ticket->place = ticket->spot_place = 0;
    ticket->spot = PDSTAR_NO_NODE;
    ticket->spot_kind = PDS_NO_SPOT;
    return ticket->stalled < PDS_PATIENCE;
}

void pds_divert(pdstar_planner *planner, uint32_t slot, uint8_t outlook)
{
    pds_mover *mover = &planner->movers[slot];
    mover->outlook = outlook;
    mover->is_diverted = true;
    if (!mover->is_late)
        mover->role = PDS_FREE;
}

/* A robot that stands on its spot needs no search until it is pushed off, unless it is next. */
static void take_route_to_spot(pdstar_planner *planner, uint32_t slot)
{
    pds_mover *mover = &planner->movers[slot];
    pds_ticket *ticket = &planner->queues.tickets[slot];
    bool is_there = ticket->spot == pds_node(planner, mover->state);
    ticket->is_leaving &= !is_there;
    mover->route = NULL;
    mover->cost = 0;
    mover->rests = true;
    if (ticket->spot_kind == PDS_SPOT_DOORSTEP || (ticket->spot_kind != PDS_NO_SPOT && !is_there))
        mover->route =
            pds_routes_take(&planner->routes, pds_key_for(planner, slot, ticket->spot, ticket->heading),
                            mover->graph, mover->state, &planner->robots[slot].spot_hint);
}

static void read_cost_to_spot(pdstar_planner *planner, uint32_t slot)
{
    pds_mover *mover = &planner->movers[slot];
    uint8_t outlook = mover->outlook;
    pds_read_cost(planner, mover);
    if (mover->outlook == PDSTAR_ROBOT_NO_ROUTE)
        planner->queues.tickets[slot].spot_place = 0;
    mover->outlook = outlook;
}

static void route_to_spots(pdstar_planner *planner)
{
    const pds_slots *holders = &planner->queues.holders;
    for (uint32_t i = 0; i < holders->count; i++)
        if (planner->movers[holders->items[i]].is_diverted)
            take_route_to_spot(planner, holders->items[i]);
    pds_routes_serve(&planner->routes);
    for (uint32_t i = 0; i < holders->count; i++)
        if (planner->movers[holders->items[i]].is_diverted && planner->movers[holders->items[i]].route)
            read_cost_to_spot(planner, holders->items[i]);
}

static bool reserve(pdstar_planner *planner)
{
    pds_queues *queues = &planner->queues;
    const pdstar_allocator *allocator = &planner->allocator;
    return PDS_RESERVE(allocator, queues->tickets, planner->slot_count) &&
           PDS_RESERVE(allocator, queues->holders.items, planner->slot_count) &&
           PDS_RESERVE(allocator, queues->old_holders.items, planner->slot_count) &&
           PDS_RESERVE(allocator, queues->bound, 2ULL * planner->slot_count) &&
           PDS_RESERVE(allocator, queues->line, 2ULL * planner->slot_count);
}

bool pds_form_queues(pdstar_planner *planner)
{
    pds_queues *queues = &planner->queues;
    while (queues->holders.count)
        queues->tickets[queues->holders.items[--queues->holders.count]].number = 0;
    queues->issued = 0;
    queues->knows_floor = false;

    bool queues_up = !pds_has_flag(planner, PDSTAR_NO_QUEUES);
    bool minds_passages = queues_up && planner->counters.robots > 1 && pds_is_floor_affordable(planner);
    queues->survey.is_new = false;
    if (minds_passages && !pds_survey_passages(planner))
        return false;
    minds_passages &= queues->survey.end_count != 0;
    if (!planner->has_stayers && !minds_passages && !queues->old_holders.count)
        return true;
    if (!reserve(planner) || !pds_queue_for_homes(planner))
        return false;
    pds_continue_evictions(planner);
    if ((queues_up && planner->has_stayers && !pds_queue_at_stations(planner)) ||
        (minds_passages && !pds_queue_at_passages(planner)))
        return false;
    route_to_spots(planner);
    return true;
}

static void hand_out_ticket(pdstar_planner *planner, uint32_t slot)
{
    const pds_mover *mover = &planner->movers[slot];
    pds_robot *robot = &planner->robots[slot];
    robot->ticket = planner->queues.tickets[slot];
    if (mover->outlook != PDSTAR_ROBOT_GOAL_TAKEN || mover->is_ahead)
        return;
    robot->settled = false;
    if (robot->outlook != PDSTAR_ROBOT_GOAL_TAKEN)
        pds_raise(planner, PDSTAR_EVENT_GOAL_TAKEN, slot,
                  pds_map_get(&planner->queues.homes, mover->aim.node), mover->aim.node);
}

void pds_commit_queues(pdstar_planner *planner)
{
    pds_queues *queues = &planner->queues;
    while (queues->old_holders.count)
        planner->robots[queues->old_holders.items[--queues->old_holders.count]].ticket = (pds_ticket){0};
    for (uint32_t i = 0; i < queues->holders.count; i++) {
        hand_out_ticket(planner, queues->holders.items[i]);
        queues->old_holders.items[queues->old_holders.count++] = queues->holders.items[i];
    }
    pds_commit_survey(planner);
}

void pds_queues_free(pds_queues *queues, const pdstar_allocator *allocator)
{
    void *blocks[] = {queues->tickets, queues->holders.items, queues->old_holders.items,
                      queues->bound,   queues->line,          queues->survey.ends};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        pds_free(allocator, blocks[i]);
    pds_map_free(&queues->homes, allocator);
    pds_map_free(&queues->standing, allocator);
    pds_map_free(&queues->uses, allocator);
    pds_map_free(&queues->survey.zones, allocator);
    pds_region_free(&queues->region, allocator);
}
