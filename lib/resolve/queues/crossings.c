/* Who is in each passage, who is on the way to one, and what becomes of robots that meet inside. */
#include "resolve/queues/lines.h"

/* One that has changed since the survey counts as ordinary floor. Each is looked at once in a tick. */
static bool stands(const pds_queues *queues, uint32_t end)
{
    pds_end_traffic *first = &queues->ends[end & ~1U];
    if (!first->is_checked)
        first->stands = queues->is_survey_current ||
                        pds_passage_stands(queues->passages, end / 2, queues->tick->terrain->graphs[0]);
    first->is_checked = true;
    return first->stands;
}

static pds_vicinity vicinity_at(const pds_queues *queues, pdstar_node node)
{
    pds_vicinity near = pds_vicinity_at(queues->passages, node);
    return near.end != PDS_NONE && stands(queues, near.end) ? near : (pds_vicinity){PDS_NONE, 0};
}

static bool is_inside(pds_vicinity near)
{
    return near.end != PDS_NONE && !near.hops;
}

static pdstar_node door_of(const pds_queues *queues, uint32_t end)
{
    return pds_entrance_of(queues->passages, end)->door;
}

static pdstar_node mouth_of(const pds_queues *queues, uint32_t end)
{
    return pds_entrance_of(queues->passages, end)->mouth;
}

uint32_t pds_end_with_door(const pds_queues *queues, pdstar_node door)
{
    uint32_t end = vicinity_at(queues, door).end;
    return end != PDS_NONE && door_of(queues, end) == door ? end : PDS_NONE;
}

bool pds_is_in_passage(const pds_queues *queues, pdstar_node node, uint32_t end)
{
    pds_vicinity near =
        node == PDSTAR_NO_NODE ? (pds_vicinity){PDS_NONE, 0} : pds_vicinity_at(queues->passages, node);
    return is_inside(near) && near.end / 2 == end / 2;
}

static bool is_nearer(const pds_queues *queues, uint32_t slot, pdstar_node node, pdstar_node other)
{
    pds_route *route = queues->movers[slot].route;
    return pds_node_cost(queues->tick, route, node) < pds_node_cost(queues->tick, route, other);
}

/* ---- On the way ---- */

static uint32_t end_of_old_ticket(const pds_queues *queues, uint32_t slot)
{
    const pds_ticket *ticket = &queues->kept[slot];
    return ticket->number && ticket->purpose == PDS_FOR_PASSAGE ? pds_end_with_door(queues, ticket->gate)
                                                                : PDS_NONE;
}

static void measure_lines(pds_queues *queues)
{
    const pds_slots *holders = &queues->old_holders;
    for (uint32_t i = 0; i < holders->count; i++) {
        uint32_t end = end_of_old_ticket(queues, holders->items[i]);
        if (end != PDS_NONE && queues->kept[holders->items[i]].position)
            queues->ends[end].line_length++;
    }
}

/* The end by which a robot's route enters a passage within so many steps, or PDS_NONE. */
static uint32_t end_ahead(pds_queues *queues, uint32_t slot, uint32_t most_steps)
{
    uint32_t steps = pds_trace_way(queues, slot, PDSTAR_NO_NODE, most_steps), end = PDS_NONE;
    for (uint32_t i = 1; end == PDS_NONE && i <= steps; i++)
        end = pds_end_with_door(queues, queues->way[i]);
    return end;
}

/* The end at which a robot needs a ticket, or PDS_NONE. One that waits keeps its own, unless it is pushed
 * into another passage. */
static uint32_t end_wanted(pds_queues *queues, uint32_t slot, pds_vicinity near)
{
    const pds_mover *mover = &queues->movers[slot];
    if (!mover->cost || queues->tickets[slot].number)
        return PDS_NONE;
    uint32_t old = end_of_old_ticket(queues, slot), approach = queues->tuning->passage_steps;
    if (old != PDS_NONE && queues->kept[slot].position &&
        is_nearer(queues, slot, door_of(queues, old), mouth_of(queues, old)) &&
        (!is_inside(near) || near.end / 2 == old / 2))
        return old;
    if (is_inside(near))
        return PDS_NONE;
    if (old != PDS_NONE)
        return end_ahead(queues, slot, near.end == old ? near.hops + approach : PDS_WIDEST_QUEUE) == old
                   ? old
                   : PDS_NONE;
    uint32_t reach = approach + pds_line_radius(queues, queues->ends[near.end].line_length);
    return near.hops <= reach ? end_ahead(queues, slot, reach) : PDS_NONE;
}

/* ---- Inside ---- */

/* The end that a robot in a passage has behind it, or PDS_NONE if it is not on its way to its goal. */
static uint32_t end_behind(const pds_queues *queues, uint32_t slot, uint32_t either)
{
    if (!queues->movers[slot].cost || pds_is_diverted(queues, slot))
        return PDS_NONE;
    return is_nearer(queues, slot, mouth_of(queues, either ^ 1), mouth_of(queues, either)) ? either
                                                                                           : either ^ 1;
}

/* Returns whether this is the robot with which the passage turns out to be crossed both ways. */
static bool count_robot_inside(pds_queues *queues, uint32_t slot, uint32_t either)
{
    if (queues->movers[slot].dwells)
        queues->ends[either].is_closed = queues->ends[either ^ 1].is_closed = true;
    uint32_t behind = end_behind(queues, slot, either);
    return behind != PDS_NONE && ++queues->ends[behind].crossing == 1 && queues->ends[behind ^ 1].crossing;
}

/* The robots in a passage that have one end behind them, and an oncoming robot before them. */
typedef struct confronted {
    uint32_t count;
    uint32_t depth; /* how far the last of them would have to back */
} confronted;

static confronted list_confronted(const pds_queues *queues, uint32_t end, pds_keyed *list)
{
    confronted passed = {0}, found = {0};
    for (uint32_t step = 0; step < queues->passages->all[end / 2].length; step++) {
        uint32_t there = pds_map_get(&queues->standing, pds_passage_node(queues->passages, end, step));
        bool goes_through = there != PDS_NONE && !queues->tickets[there].number &&
                            queues->movers[there].route &&
                            !pds_is_in_passage(queues, queues->movers[there].aim.node, end);
        uint32_t behind = goes_through ? end_behind(queues, there, end) : PDS_NONE;
        if (behind == end) {
            list[passed.count++].item = there;
            passed.depth = step + 1;
        } else if (behind != PDS_NONE) {
            found = passed;
        }
    }
    return found;
}

/* Robots may start inside, turn round there, or be pushed in. The side that has less far to go backs out and
 * queues: this lists those robots, and returns how many they are. */
static uint32_t back_out(pds_queues *queues, uint32_t end, pds_keyed *list)
{
    uint32_t far_depth = list_confronted(queues, end ^ 1, list).depth;
    end ^= far_depth < list_confronted(queues, end, list).depth;
    uint32_t count = list_confronted(queues, end, list).count;
    for (uint32_t i = 0; i < count; i++)
        pds_take_ticket(queues, list[i].item, PDS_FOR_PASSAGE, door_of(queues, end))->position = 1;
    queues->ends[end].crossing -= PDS_MIN(count, queues->ends[end].crossing);
    return count;
}

bool pds_count_traffic(pds_queues *queues, uint32_t *waiting_count)
{
    pds_keyed *contested = queues->line;
    uint32_t count = 0, contested_count = 0;
    memset(queues->ends, 0, 2 * sizeof *queues->ends * queues->passages->count);
    measure_lines(queues);
    for (uint32_t slot = 0; slot < queues->slot_count; slot++) {
        const pds_mover *mover = &queues->movers[slot];
        pds_vicinity near = vicinity_at(queues, pds_node_under(queues->tick, mover));
        if (mover->role == PDS_ABSENT ||
            (near.end == PDS_NONE && end_of_old_ticket(queues, slot) == PDS_NONE))
            continue;
        uint32_t end = end_wanted(queues, slot, near);
        if (end != PDS_NONE && pds_take_ticket(queues, slot, PDS_FOR_PASSAGE, door_of(queues, end))->position)
            queues->bound[count++].item = slot;
        else if (end != PDS_NONE)
            queues->ends[end].entering += pds_let_in(queues, slot);
        else if (is_inside(near) && count_robot_inside(queues, slot, near.end))
            contested[contested_count++].item = near.end;
    }
    if (contested_count && !pds_map_floor(queues))
        return false;
    for (uint32_t i = 0; i < contested_count; i++)
        count += back_out(queues, contested[i].item, queues->bound + count);
    *waiting_count = count;
    return true;
}
