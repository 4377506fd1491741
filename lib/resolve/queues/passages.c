/* Queues at both ends of narrow passages. Robots go through in one direction at a time, in batches: those
 * that come much later than the first robot waiting at the far end wait for the next one. */
#include "resolve/queues/lines.h"

static bool is_in_use(const pds_end_traffic *end)
{
    return end->entering || end->crossing;
}

/* The end whose robots may go, or PDS_NONE. It is that of the robot which has waited longest, `oldest`,
 * unless others are still going the other way; but robots that go in without a ticket are yielded to only so
 * long. */
static uint32_t open_end(const pds_queues *queues, pds_ticket *oldest)
{
    uint32_t end = pds_end_with_door(queues, oldest->gate);
    const pds_end_traffic *own = &queues->ends[end], *far = &queues->ends[end ^ 1];
    uint32_t patience =
        queues->tuning->patience + queues->tuning->passage_patience * queues->passages->all[end / 2].length;
    if (own->is_closed)
        return PDS_NONE;
    if (!is_in_use(far) || oldest->yielded >= PDS_MIN(patience, UINT16_MAX))
        return end;
    oldest->yielded = (uint16_t)(far->entering ? 0 : oldest->yielded + 1);
    return is_in_use(own) ? PDS_NONE : end ^ 1;
}

/* The first ticket that is too late for the batch now going in at an end. */
static uint64_t end_of_batch(const pds_queues *queues, uint32_t end, const pds_keyed *waiting, uint32_t count)
{
    uint64_t ticks = queues->tuning->batch_ticks +
                     (uint64_t)queues->tuning->batch_ticks_per_node * queues->passages->all[end / 2].length;
    for (uint32_t i = 0; i < count; i++) {
        const pds_ticket *ticket = &queues->tickets[waiting[i].item];
        if (ticket->gate != pds_entrance_of(queues->passages, end)->door)
            return ticket->number + (ticks << PDS_TICKET_BITS);
    }
    return UINT64_MAX;
}

/* A robot whose goal is inside need not wait for one that dwells there, which may be for ever. */
static bool may_enter(const pds_queues *queues, uint32_t slot, uint32_t end, uint64_t limit)
{
    const pds_end_traffic *traffic = &queues->ends[end];
    if (traffic->is_closed)
        return pds_is_in_passage(queues, queues->movers[slot].aim.node, end);
    return queues->tickets[slot].number < limit &&
           traffic->entering <
               queues->tuning->fewest_entering + pds_line_radius(queues, traffic->line_length);
}

/* Lets in the robots at one end whose tickets are below `limit`, and lines up the rest. */
static bool serve_end(pds_queues *queues, uint32_t end, uint64_t limit, const pds_keyed *waiting,
                      uint32_t count)
{
    const pds_entrance *entrance = pds_entrance_of(queues->passages, end);
    pds_line line = {entrance->door, *entrance, .reason = PDSTAR_ROBOT_QUEUED};
    for (uint32_t i = 0, position = 0; i < count; i++) {
        uint32_t slot = waiting[i].item;
        if (queues->tickets[slot].gate != line.gate)
            continue;
        if (may_enter(queues, slot, end, limit))
            queues->ends[end].entering += pds_let_in(queues, slot);
        else if (!pds_map_floor(queues) || !pds_wait_in_line(queues, slot, &line, ++position))
            return false;
    }
    return true;
}

static bool serve_passage(pds_queues *queues, const pds_keyed *waiting, uint32_t count)
{
    uint32_t open = open_end(queues, &queues->tickets[waiting->item]);
    for (uint32_t side = 0; side < 2; side++) {
        uint32_t end = 2 * (uint32_t)waiting->key + side;
        if (!serve_end(queues, end, end == open ? end_of_batch(queues, end, waiting, count) : 0, waiting,
                       count))
            return false;
    }
    return true;
}

/* By passage, and then by ticket. */
static void sort_waiting(pds_queues *queues, uint32_t count)
{
    pds_keyed *waiting = queues->bound;
    for (uint32_t i = 0; i < count; i++)
        waiting[i].key = queues->tickets[waiting[i].item].number;
    pds_sort(waiting, count);
    for (uint32_t i = 0; i < count; i++)
        waiting[i].key = pds_end_with_door(queues, queues->tickets[waiting[i].item].gate) / 2;
    pds_sort(waiting, count);
}

bool pds_queue_at_passages(pds_queues *queues)
{
    const pds_keyed *waiting = queues->bound;
    uint32_t count;
    if (!pds_count_traffic(queues, &count))
        return false;
    sort_waiting(queues, count);
    for (uint32_t first = 0, end; first < count; first = end) {
        end = pds_end_of_run(waiting, first, count);
        if (!serve_passage(queues, waiting + first, end - first))
            return false;
    }
    return true;
}
