/* The tickets in a snapshot. */
#include "resolve/queues/lines.h"

static void store_ticket(pds_archive *archive, pds_ticket *ticket, const pds_tick *tick)
{
    PDS_STORE(archive, ticket->number);
    PDS_STORE_BELOW(archive, ticket->gate, tick->world->node_count);
    PDS_STORE_OR_NONE(archive, ticket->spot, tick->world->node_count);
    PDS_STORE_UP_TO(archive, ticket->position, PDSTAR_MAX_ROBOTS);
    PDS_STORE_UP_TO(archive, ticket->spot_position, PDSTAR_MAX_ROBOTS);
    PDS_STORE(archive, ticket->yielded);
    PDS_STORE(archive, ticket->stalled);
    PDS_STORE_UP_TO(archive, ticket->purpose, PDS_FOR_EVICTION);
    PDS_STORE_UP_TO(archive, ticket->spot_kind,
                    ticket->spot == PDSTAR_NO_NODE ? PDS_NO_SPOT : PDS_SPOT_IN_FILE);
    PDS_STORE_UP_TO(archive, ticket->heading, tick->motion->heading_bits ? PDS_HEADINGS : 0);
    PDS_STORE_UP_TO(archive, ticket->side, 1);
    PDS_STORE_UP_TO(archive, ticket->reason, PDSTAR_ROBOT_ROUTE_PENDING);
    PDS_STORE_FLAG(archive, ticket->is_diverted);
    PDS_STORE_FLAG(archive, ticket->was_called_back);
    PDS_STORE_FLAG(archive, ticket->is_leaving);
}

void pds_store_queues(pds_archive *archive, pds_queues *queues, const pds_tick *tick)
{
    pds_slots *holders = &queues->old_holders;
    PDS_STORE_LIST(archive, holders->items, holders->count, tick->roster->slot_count);
    if (!holders->count || !PDS_MAKE_ROOM(archive, queues->kept, tick->roster->slot_count))
        return;
    for (uint32_t i = 0; i < holders->count; i++) {
        PDS_STORE_BELOW(archive, holders->items[i], tick->roster->slot_count);
        pds_require(archive, !queues->kept[holders->items[i]].number, "a robot with two tickets");
        store_ticket(archive, &queues->kept[holders->items[i]], tick);
    }
}
