/* The queues' part in a tick, and the tickets that all kinds of queue use. */
#include "resolve/queues/lines.h"

bool pds_had_ticket(const pds_queues *queues, uint32_t slot, pds_purpose purpose, pdstar_node gate)
{
    const pds_ticket *ticket = &queues->kept[slot];
    return ticket->number && ticket->purpose == purpose && ticket->gate == gate;
}

pds_ticket *pds_take_ticket(pds_queues *queues, uint32_t slot, pds_purpose purpose, pdstar_node gate)
{
    pds_ticket *ticket = &queues->tickets[slot];
    if (!ticket->number)
        queues->holders.items[queues->holders.count++] = slot;
    if (pds_had_ticket(queues, slot, purpose, gate))
        *ticket = queues->kept[slot];
    else
        *ticket =
            (pds_ticket){.number = (queues->tick->roster->ticks + 1) << PDS_TICKET_BITS | queues->issued++,
                         .gate = gate,
                         .spot = PDSTAR_NO_NODE,
                         .position = 1,
                         .purpose = (uint8_t)purpose};
    ticket->reason = queues->movers[slot].reason;
    ticket->is_diverted = false;
    return ticket;
}

/* The ticket keeps its own count of stalled ticks, since the trip's starts again with every jam. */
bool pds_let_in(pds_queues *queues, uint32_t slot)
{
    pds_ticket *ticket = &queues->tickets[slot];
    if (ticket->position || queues->movers[slot].cost < queues->trips[slot].best_cost)
        ticket->stalled = 0;
    else if (ticket->stalled < queues->tuning->patience)
        ticket->stalled++;
    ticket->position = ticket->spot_position = 0;
    ticket->spot = PDSTAR_NO_NODE;
    ticket->spot_kind = PDS_NO_SPOT;
    return ticket->stalled < queues->tuning->patience;
}

void pds_divert(pds_queues *queues, uint32_t slot, uint8_t reason)
{
    queues->tickets[slot].reason = reason;
    queues->tickets[slot].is_diverted = true;
}

/* A robot that stands on its spot needs no search until it is pushed off, unless it is next. */
static pds_wait wait_of(pds_queues *queues, uint32_t slot)
{
    pds_ticket *ticket = &queues->tickets[slot];
    bool is_there = ticket->spot == pds_node_under(queues->tick, &queues->movers[slot]);
    bool drives = ticket->spot_kind == PDS_SPOT_DOORSTEP || (ticket->spot_kind != PDS_NO_SPOT && !is_there);
    ticket->is_leaving &= !(ticket->is_diverted && is_there);
    return (pds_wait){
        slot,           ticket->position,   drives ? ticket->spot : PDSTAR_NO_NODE, ticket->heading,
        ticket->reason, ticket->is_diverted};
}

/* Forgets what the roster's news outdates, which any later tick would too. */
static void drop_void_tickets(pds_queues *queues)
{
    for (uint32_t i = 0; i < queues->old_holders.count; i++) {
        uint32_t slot = queues->old_holders.items[i], news = queues->tick->roster->robots[slot].news;
        /* Committed steps may have brought it into a queue on the way to its next goal. */
        if (news & (PDS_NEW_TRIP | PDS_SET_DOWN) || (news & PDS_NEXT_TRIP && !queues->kept[slot].position))
            queues->kept[slot] = (pds_ticket){0};
    }
}

static bool reserve(pds_queues *queues)
{
    const pdstar_allocator *allocator = queues->tick->allocator;
    uint32_t count = queues->slot_count;
    return PDS_RESERVE(allocator, queues->kept, count) &&
           PDS_RESERVE(allocator, queues->old_holders.items, count) &&
           PDS_RESERVE(allocator, queues->tickets, count) &&
           PDS_RESERVE(allocator, queues->holders.items, count) &&
           PDS_RESERVE(allocator, queues->waits, count) &&
           PDS_RESERVE(allocator, queues->bound, 2ULL * count) &&
           PDS_RESERVE(allocator, queues->line, 2ULL * count) &&
           PDS_RESERVE(allocator, queues->ends, 2ULL * queues->passages->count);
}

static void begin(pds_queues *queues, const pds_tick *tick, const pds_lineup *lineup,
                  const pds_survey *survey)
{
    queues->tick = tick;
    queues->tuning = &tick->tuning->queues;
    queues->movers = lineup->movers.all;
    queues->trips = lineup->progress.trips;
    queues->passages = &survey->passages;
    queues->slot_count = lineup->movers.count;
    queues->has_stayers = lineup->movers.has_stayers;
    queues->is_survey_current = survey->revision == tick->floor_revision;
    while (queues->holders.count)
        queues->tickets[queues->holders.items[--queues->holders.count]].number = 0;
    queues->issued = 0;
    queues->knows_floor = false;
    drop_void_tickets(queues);
}

bool pds_queues_plan(pds_queues *queues, const pds_tick *tick, const pds_lineup *lineup,
                     const pds_survey *survey)
{
    begin(queues, tick, lineup, survey);
    bool minds_stations = queues->has_stayers && !(tick->options->flags & PDSTAR_NO_QUEUES);
    bool minds_passages = survey->passages.count && tick->tuning->survey.is_affordable;
    if (!queues->has_stayers && !minds_passages && !queues->old_holders.count)
        return true;
    if (!reserve(queues) || !pds_queue_for_homes(queues))
        return false;
    pds_continue_evictions(queues);
    if ((minds_stations && !pds_queue_at_stations(queues)) ||
        (minds_passages && !pds_queue_at_passages(queues)))
        return false;
    for (uint32_t i = 0; i < queues->holders.count; i++)
        queues->waits[i] = wait_of(queues, queues->holders.items[i]);
    return true;
}

void pds_queues_commit(pds_queues *queues, pds_roster *roster)
{
    while (queues->old_holders.count)
        queues->kept[queues->old_holders.items[--queues->old_holders.count]] = (pds_ticket){0};
    for (uint32_t i = 0; i < queues->holders.count; i++) {
        uint32_t slot = queues->old_holders.items[queues->old_holders.count++] = queues->holders.items[i];
        const pds_mover *mover = &queues->movers[slot];
        queues->kept[slot] = queues->tickets[slot];
        if (mover->is_cut_off)
            queues->kept[slot].spot_position = 0;
        if (mover->reason == PDSTAR_ROBOT_GOAL_TAKEN && !mover->is_ahead)
            pds_roster_lose_goal(roster, slot, pds_map_get(&queues->homes, mover->aim.node));
    }
}

void pds_queues_free(pds_queues *queues, const pdstar_allocator *allocator)
{
    PDS_FREE_ALL(allocator, queues->kept, queues->old_holders.items, queues->tickets, queues->holders.items,
                 queues->waits, queues->bound, queues->line, queues->ends);
    pds_map_free(&queues->homes, allocator);
    pds_map_free(&queues->standing, allocator);
    pds_map_free(&queues->uses, allocator);
    pds_region_free(&queues->region, allocator);
}
