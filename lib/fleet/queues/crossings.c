/* Who is in each passage, who is on the way to one, and what becomes of robots that meet inside. */
#include "fleet/fleet.h"

enum {
    APPROACH_STEPS = 4 /* beyond the end of a line, within which a robot joins it */
};

/* An end, with the counts of earlier ticks wiped. */
static pds_passage_end *in_this_tick(const pdstar_planner *planner, pds_passage_end *end)
{
    if (end->round != planner->routes.round)
        *end = (pds_passage_end){
            .entrance = end->entrance, .length = end->length, .round = planner->routes.round};
    return end;
}

uint32_t pds_index_of_end(const pdstar_planner *planner, const pds_passage_end *end)
{
    return (uint32_t)(end - planner->queues.survey.ends);
}

pds_passage_end *pds_far_end(const pdstar_planner *planner, const pds_passage_end *end)
{
    return in_this_tick(planner, &planner->queues.survey.ends[pds_index_of_end(planner, end) ^ 1]);
}

pds_passage_end *pds_end_with_door(const pdstar_planner *planner, pdstar_node door)
{
    pds_passage_end *end = pds_zone_at(&planner->queues.survey, door).end;
    return end && end->entrance.door == door ? in_this_tick(planner, end) : NULL;
}

bool pds_is_in_passage(const pdstar_planner *planner, pdstar_node node, const pds_passage_end *end)
{
    pds_zone zone = pds_zone_at(&planner->queues.survey, node);
    return zone.end && !zone.hops &&
           pds_index_of_end(planner, zone.end) / 2 == pds_index_of_end(planner, end) / 2;
}

static bool is_nearer(pdstar_planner *planner, uint32_t slot, pdstar_node node, pdstar_node other)
{
    pds_route *route = planner->movers[slot].route;
    return pds_node_cost(planner, route, node) < pds_node_cost(planner, route, other);
}

/* ---- On the way ---- */

static pds_passage_end *end_of_old_ticket(const pdstar_planner *planner, uint32_t slot)
{
    const pds_ticket *ticket = &planner->robots[slot].ticket;
    return ticket->number && ticket->purpose == PDS_FOR_PASSAGE ? pds_end_with_door(planner, ticket->gate)
                                                                : NULL;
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

/* The end by which a robot's route enters a passage within so many steps, or NULL. */
static pds_passage_end *end_ahead(pdstar_planner *planner, uint32_t slot, uint32_t most_steps)
{
    uint32_t steps = pds_trace_way(planner, slot, PDSTAR_NO_NODE, most_steps);
    pds_passage_end *end = NULL;
    for (uint32_t i = 1; !end && i <= steps; i++)
        end = pds_end_with_door(planner, planner->queues.way[i]);
    return end;
}

/* The end at which a robot needs a ticket, or NULL. One that waits keeps its own, unless it is pushed into
 * another passage. */
static pds_passage_end *end_wanted(pdstar_planner *planner, uint32_t slot, pds_zone zone)
{
    const pds_mover *mover = &planner->movers[slot];
    if (!mover->cost || mover->outlook != PDSTAR_ROBOT_MOVING || planner->queues.tickets[slot].number)
        return NULL;
    pds_passage_end *old = end_of_old_ticket(planner, slot);
    bool is_inside = zone.end && !zone.hops;
    if (old && planner->robots[slot].ticket.place &&
        is_nearer(planner, slot, old->entrance.door, old->entrance.mouth) &&
        (!is_inside || pds_is_in_passage(planner, pds_node(planner, mover->state), old)))
        return old;
    if (is_inside)
        return NULL;
    if (old)
        return end_ahead(planner, slot, zone.end == old ? zone.hops + APPROACH_STEPS : PDS_WIDEST_QUEUE) ==
                       old
                   ? old
                   : NULL;
    if (!zone.end)
        return NULL;
    uint32_t reach = APPROACH_STEPS + pds_line_radius(in_this_tick(planner, zone.end)->line_length);
    return zone.hops <= reach ? end_ahead(planner, slot, reach) : NULL;
}

/* ---- Inside ---- */

/* The end that a robot in a passage has behind it, or NULL if it is not on its way to its goal. */
static pds_passage_end *end_behind(pdstar_planner *planner, uint32_t slot, pds_passage_end *either)
{
    pds_passage_end *other = pds_far_end(planner, either);
    if (!planner->movers[slot].cost || planner->movers[slot].is_diverted)
        return NULL;
    return is_nearer(planner, slot, other->entrance.mouth, either->entrance.mouth) ? either : other;
}

/* Returns whether this is the robot with which the passage turns out to be crossed both ways. */
static bool count_robot_inside(pdstar_planner *planner, uint32_t slot, pds_passage_end *either)
{
    in_this_tick(planner, either);
    if (planner->movers[slot].dwells)
        either->is_closed = pds_far_end(planner, either)->is_closed = true;
    pds_passage_end *behind = end_behind(planner, slot, either);
    return behind && ++behind->crossing == 1 && pds_far_end(planner, behind)->crossing;
}

/* The robots in a passage that have one end behind them, and an oncoming robot before them. */
typedef struct confronted {
    uint32_t count;
    uint32_t depth; /* how far the last of them would have to back */
} confronted;

static confronted list_confronted(pdstar_planner *planner, pds_passage_end *end, pds_keyed *list)
{
    const pds_queues *queues = &planner->queues;
    confronted passed = {0}, found = {0};
    pds_entrance walk = {end->entrance.mouth, end->entrance.door, 2};
    for (uint32_t step = 1; walk.depth == 2 && pds_is_in_passage(planner, walk.mouth, end); step++) {
        uint32_t there = pds_map_get(&queues->standing, walk.mouth);
        bool goes_through = there && !queues->tickets[there - 1].number && planner->movers[there - 1].route &&
                            !pds_is_in_passage(planner, planner->movers[there - 1].aim.node, end);
        const pds_passage_end *behind = goes_through ? end_behind(planner, there - 1, end) : NULL;
        if (behind && behind == end) {
            list[passed.count++].item = there - 1;
            passed.depth = step;
        } else if (behind) {
            found = passed;
        }
        walk = pds_follow_corridor(planner->terrain.graphs[0], walk.door, walk.mouth, 2);
    }
    return found;
}

/* Robots may start inside, turn round there, or be pushed in. The side that has less far to go backs out and
 * queues: this lists those robots, and returns how many they are. */
static uint32_t back_out(pdstar_planner *planner, pds_passage_end *end, pds_keyed *list)
{
    pds_passage_end *far = pds_far_end(planner, end);
    uint32_t far_depth = list_confronted(planner, far, list).depth;
    end = far_depth < list_confronted(planner, end, list).depth ? far : end;
    uint32_t count = list_confronted(planner, end, list).count;
    for (uint32_t i = 0; i < count; i++)
        pds_take_ticket(planner, list[i].item, PDS_FOR_PASSAGE, end->entrance.door)->place = 1;
    end->crossing -= count;
    return count;
}

bool pds_count_traffic(pdstar_planner *planner, uint32_t *waiting_count)
{
    pds_queues *queues = &planner->queues;
    pds_keyed *contested = queues->line;
    uint32_t count = 0, contested_count = 0;
    measure_lines(planner);
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        const pds_mover *mover = &planner->movers[slot];
        pds_zone zone = pds_zone_at(&queues->survey, pds_node(planner, mover->state));
        if (mover->role == PDS_ABSENT || !(zone.end || end_of_old_ticket(planner, slot)))
            continue;
        pds_passage_end *end = end_wanted(planner, slot, zone);
        if (end && pds_take_ticket(planner, slot, PDS_FOR_PASSAGE, end->entrance.door)->place)
            queues->bound[count++].item = slot;
        else if (end)
            end->entering += pds_let_in(planner, slot);
        else if (zone.end && !zone.hops && count_robot_inside(planner, slot, zone.end))
            contested[contested_count++].item = zone.end->entrance.door;
    }
    if (contested_count && !pds_map_floor(planner))
        return false;
    for (uint32_t i = 0; i < contested_count; i++) {
        pds_passage_end *end = pds_end_with_door(planner, contested[i].item);
        count += end ? back_out(planner, end, queues->bound + count) : 0;
    }
    *waiting_count = count;
    return true;
}
