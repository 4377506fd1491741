/* Queues at both ends of narrow passages. Robots go through in one direction at a time, in batches: those
 * that come much later than the first robot waiting at the far end wait for the next one. */
#include "fleet/fleet.h"

enum {
    APPROACH_STEPS = 4, /* beyond the end of a line, within which a robot joins it */
    BATCH_TICKS = 8,
    BATCH_TICKS_PER_NODE = 2,
    PATIENCE_PER_NODE = 8
};

/* An end, with the scratch of earlier ticks wiped. */
static pds_passage_end *in_this_tick(const pdstar_planner *planner, pds_passage_end *end)
{
    if (end->round != planner->routes.round)
        *end = (pds_passage_end){
            .entrance = end->entrance, .length = end->length, .round = planner->routes.round};
    return end;
}

static uint32_t index_of(const pdstar_planner *planner, const pds_passage_end *end)
{
    return (uint32_t)(end - planner->queues.survey.ends);
}

static pds_passage_end *far_end(const pdstar_planner *planner, const pds_passage_end *end)
{
    return in_this_tick(planner, &planner->queues.survey.ends[index_of(planner, end) ^ 1]);
}

/* NULL if the node is no passage's door. */
static pds_passage_end *end_with_door(const pdstar_planner *planner, pdstar_node door)
{
    pds_passage_end *end = pds_zone_at(&planner->queues.survey, door).end;
    return end && end->entrance.door == door ? in_this_tick(planner, end) : NULL;
}

/* ---- Who wants through ---- */

static pds_passage_end *end_of_old_ticket(const pdstar_planner *planner, uint32_t slot)
{
    const pds_ticket *ticket = &planner->robots[slot].ticket;
    return ticket->number && ticket->purpose == PDS_FOR_PASSAGE ? end_with_door(planner, ticket->gate) : NULL;
}

static void measure_lines(pdstar_planner *planner)
{
    const pds_slots *holders = &planner->queues.old_holders;
    for (uint32_t i = 0; i < holders->count; i++) {
        pds_passage_end *end = end_of_old_ticket(planner, holders->items[i]);
        if (end && planner->robots[holders->items[i]].ticket.place)
            end->line_length++;
    }
}

static void note_robot_inside(pdstar_planner *planner, uint32_t slot, pds_passage_end *end)
{
    const pds_mover *mover = &planner->movers[slot];
    pds_passage_end *far = far_end(planner, in_this_tick(planner, end));
    if (mover->dwells && TUNE(QCLOSE, 1))
        end->is_closed = far->is_closed = true;
    if (!mover->cost || mover->is_diverted || planner->robots[slot].progress.stalled >= PDS_PATIENCE)
        return;
    bool heads_for_far_end = pds_node_cost(planner, mover->route, far->entrance.mouth) <
                             pds_node_cost(planner, mover->route, end->entrance.mouth);
    (heads_for_far_end ? end : far)->is_crossing = true;
}

/* The end by which a robot's route enters a passage within so many steps, or NULL. */
static pds_passage_end *end_ahead(pdstar_planner *planner, uint32_t slot, uint32_t most_steps)
{
    uint32_t steps = pds_trace_way(planner, slot, PDSTAR_NO_NODE, most_steps);
    pds_passage_end *end = NULL;
    for (uint32_t i = 1; !end && i <= steps; i++)
        end = end_with_door(planner, planner->queues.way[i]);
    return end;
}

static bool still_wants_in(pdstar_planner *planner, const pds_mover *mover, const pds_passage_end *end)
{
    return pds_node_cost(planner, mover->route, end->entrance.door) <
           pds_node_cost(planner, mover->route, end->entrance.mouth);
}

/* The end at which a robot needs a ticket, or NULL. One that waits keeps its own wherever it is pushed. */
static pds_passage_end *end_wanted(pdstar_planner *planner, uint32_t slot, pds_zone zone)
{
    const pds_mover *mover = &planner->movers[slot];
    if (!mover->cost || mover->outlook != PDSTAR_ROBOT_MOVING || planner->queues.tickets[slot].number)
        return NULL;
    pds_passage_end *old = end_of_old_ticket(planner, slot);
    if (old && planner->robots[slot].ticket.place && still_wants_in(planner, mover, old))
        return old;
    if (zone.end && !zone.hops)
        return NULL;
    if (old)
        return end_ahead(planner, slot, 2 * PDS_WIDEST_QUEUE) == old ? old : NULL;
    uint32_t reach =
        TUNE(QAPP, APPROACH_STEPS) + pds_line_radius(in_this_tick(planner, zone.end)->line_length);
    return zone.hops <= reach ? end_ahead(planner, slot, reach) : NULL;
}

/* Notes who is inside or let in, and lists those that wait, by passage and then by ticket. */
static uint32_t list_waiting(pdstar_planner *planner)
{
    pds_queues *queues = &planner->queues;
    uint32_t count = 0;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        const pds_mover *mover = &planner->movers[slot];
        pds_zone zone = pds_zone_at(&queues->survey, pds_node(planner, mover->state));
        if (mover->role == PDS_ABSENT || !(zone.end || end_of_old_ticket(planner, slot)))
            continue;
        pds_passage_end *end = end_wanted(planner, slot, zone);
        if (!end && zone.end && !zone.hops)
            note_robot_inside(planner, slot, zone.end);
        else if (end && pds_take_ticket(planner, slot, PDS_FOR_PASSAGE, end->entrance.door)->place)
            queues->bound[count++] = (pds_keyed){queues->tickets[slot].number, slot};
        else if (end)
            end->is_entering |= pds_let_in(planner, slot);
    }
    pds_sort(queues->bound, count);
    for (uint32_t i = 0; i < count; i++)
        queues->bound[i].key =
            index_of(planner, end_with_door(planner, queues->tickets[queues->bound[i].item].gate)) / 2;
    pds_sort(queues->bound, count);
    return count;
}

/* ---- One passage ---- */

static bool is_in_use(const pds_passage_end *end)
{
    return end->is_entering || end->is_crossing;
}

/* The end whose robots may go, or NULL. It is that of the robot which has waited longest, `oldest`, unless
 * others are still going the other way; but robots that go in without a ticket are yielded to only so long.
 */
static pds_passage_end *open_end(pdstar_planner *planner, pds_ticket *oldest)
{
    pds_passage_end *own = end_with_door(planner, oldest->gate), *far = far_end(planner, own);
    if (own->is_closed)
        return NULL;
    if (!is_in_use(far) ||
        oldest->yielded >= PDS_MIN(PDS_PATIENCE + PATIENCE_PER_NODE * own->length, UINT16_MAX))
        return own;
    oldest->yielded = far->is_entering ? 0 : oldest->yielded + 1;
    return is_in_use(own) ? NULL : far;
}

/* The first ticket that is too late for the batch now going in at an end. */
static uint64_t end_of_batch(const pdstar_planner *planner, const pds_passage_end *end,
                             const pds_keyed *waiting, uint32_t count)
{
    uint64_t ticks = TUNE(QB0, BATCH_TICKS) + (uint64_t)TUNE(QB, BATCH_TICKS_PER_NODE) * end->length;
    for (uint32_t i = 0; i < count; i++) {
        const pds_ticket *ticket = &planner->queues.tickets[waiting[i].item];
        if (ticket->gate != end->entrance.door)
            return ticket->number + (ticks << PDS_TICKET_BITS);
    }
    return UINT64_MAX;
}

/* Lets in the robots at one end whose tickets are below `limit`, and lines up the rest. */
static bool serve_end(pdstar_planner *planner, const pds_passage_end *end, uint64_t limit,
                      const pds_keyed *waiting, uint32_t count)
{
    pds_line line = {end->entrance.door, end->entrance, .outlook = PDSTAR_ROBOT_QUEUED};
    for (uint32_t i = 0, place = 0; i < count; i++) {
        uint32_t slot = waiting[i].item;
        const pds_ticket *ticket = &planner->queues.tickets[slot];
        if (ticket->gate != line.gate)
            continue;
        if (ticket->number < limit) {
            pds_let_in(planner, slot);
            continue;
        }
        if (!pds_map_floor(planner))
            return false;
        if (!place)
            pds_keep_clear(&planner->queues, line.entrance.mouth);
        place++;
        if (TUNE(QPDOOR, 0) && place == 1 && !end->is_entering
                ? !pds_wait_on_doorstep(planner, slot, &line)
                : !pds_wait_in_line(planner, slot, &line, place))
            return false;
    }
    return true;
}

static bool serve_passage(pdstar_planner *planner, const pds_keyed *waiting, uint32_t count)
{
    const pds_passage_end *open = open_end(planner, &planner->queues.tickets[waiting->item]);
    const pds_passage_end *ends = &planner->queues.survey.ends[2 * waiting->key];
    for (const pds_passage_end *end = ends; end < ends + 2; end++)
        if (!serve_end(planner, end, end == open ? end_of_batch(planner, end, waiting, count) : 0, waiting,
                       count))
            return false;
    return true;
}

bool pds_queue_at_passages(pdstar_planner *planner)
{
    const pds_keyed *waiting = planner->queues.bound;
    measure_lines(planner);
    for (uint32_t first = 0, end, count = list_waiting(planner); first < count; first = end) {
        end = pds_end_of_run(waiting, first, count);
        if (!serve_passage(planner, waiting + first, end - first))
            return false;
    }
    return true;
}
