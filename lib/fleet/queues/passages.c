/* Queues at both ends of narrow passages. Robots go through in one direction at a time, in batches: those
 * that come much later than the first robot waiting at the far end wait for the next one. */
#include "fleet/fleet.h"

enum {
    BATCH_TICKS = 24,
    BATCH_TICKS_PER_NODE = 4,
    FEWEST_ENTERING = 8, /* at once; more would crowd the door, unless they come from a long line */
    PATIENCE_PER_NODE = 8
};

static bool is_in_use(const pds_passage_end *end)
{
    return end->entering || end->crossing;
}

/* The end whose robots may go, or NULL. It is that of the robot which has waited longest, `oldest`, unless
 * others are still going the other way; but robots that go in without a ticket are yielded to only so long.
 */
static pds_passage_end *open_end(pdstar_planner *planner, pds_ticket *oldest)
{
    pds_passage_end *own = pds_end_with_door(planner, oldest->gate), *far = pds_far_end(planner, own);
    uint32_t patience = PDS_MIN(PDS_PATIENCE + PATIENCE_PER_NODE * own->length, UINT16_MAX);
    if (own->is_closed)
        return NULL;
    if (!is_in_use(far) || oldest->yielded >= patience)
        return own;
    oldest->yielded = (uint16_t)(far->entering ? 0 : oldest->yielded + 1);
    return is_in_use(own) ? NULL : far;
}

/* The first ticket that is too late for the batch now going in at an end. */
static uint64_t end_of_batch(const pdstar_planner *planner, const pds_passage_end *end,
                             const pds_keyed *waiting, uint32_t count)
{
    uint64_t ticks = BATCH_TICKS + (uint64_t)BATCH_TICKS_PER_NODE * end->length;
    for (uint32_t i = 0; i < count; i++) {
        const pds_ticket *ticket = &planner->queues.tickets[waiting[i].item];
        if (ticket->gate != end->entrance.door)
            return ticket->number + (ticks << PDS_TICKET_BITS);
    }
    return UINT64_MAX;
}

/* A robot whose goal is inside need not wait for one that dwells there, which may be for ever. */
static bool may_enter(const pdstar_planner *planner, uint32_t slot, const pds_passage_end *end,
                      uint64_t limit)
{
    if (end->is_closed)
        return pds_is_in_passage(planner, planner->movers[slot].aim.node, end);
    return planner->queues.tickets[slot].number < limit &&
           end->entering < FEWEST_ENTERING + pds_line_radius(end->line_length);
}

/* Lets in the robots at one end whose tickets are below `limit`, and lines up the rest. */
static bool serve_end(pdstar_planner *planner, pds_passage_end *end, uint64_t limit, const pds_keyed *waiting,
                      uint32_t count)
{
    pds_line line = {end->entrance.door, end->entrance, .outlook = PDSTAR_ROBOT_QUEUED};
    for (uint32_t i = 0, place = 0; i < count; i++) {
        uint32_t slot = waiting[i].item;
        if (planner->queues.tickets[slot].gate != line.gate)
            continue;
        if (may_enter(planner, slot, end, limit))
            end->entering += pds_let_in(planner, slot);
        else if (!pds_map_floor(planner) || !pds_wait_in_line(planner, slot, &line, ++place))
            return false;
    }
    return true;
}

static bool serve_passage(pdstar_planner *planner, const pds_keyed *waiting, uint32_t count)
{
    const pds_passage_end *open = open_end(planner, &planner->queues.tickets[waiting->item]);
    for (uint32_t side = 0; side < 2; side++) {
        pds_passage_end *end = &planner->queues.survey.ends[2 * waiting->key + side];
        uint64_t limit = open && end == open ? end_of_batch(planner, end, waiting, count) : 0;
        if (!serve_end(planner, end, limit, waiting, count))
            return false;
    }
    return true;
}

/* By passage, and then by ticket. */
static void sort_waiting(pdstar_planner *planner, uint32_t count)
{
    const pds_ticket *tickets = planner->queues.tickets;
    pds_keyed *waiting = planner->queues.bound;
    for (uint32_t i = 0; i < count; i++)
        waiting[i].key = tickets[waiting[i].item].number;
    pds_sort(waiting, count);
    for (uint32_t i = 0; i < count; i++)
        waiting[i].key =
            pds_index_of_end(planner, pds_end_with_door(planner, tickets[waiting[i].item].gate)) / 2;
    pds_sort(waiting, count);
}

bool pds_queue_at_passages(pdstar_planner *planner)
{
    const pds_keyed *waiting = planner->queues.bound;
    uint32_t count;
    if (!pds_count_traffic(planner, &count))
        return false;
    sort_waiting(planner, count);
    for (uint32_t first = 0, end; first < count; first = end) {
        end = pds_end_of_run(waiting, first, count);
        if (!serve_passage(planner, waiting + first, end - first))
            return false;
    }
    return true;
}
