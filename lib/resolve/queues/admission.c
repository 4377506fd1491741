/* Whether the first robot of a line may go to its station: nobody dwells on its way in, and nobody has to
 * come out by that way first. */
#include "resolve/queues/lines.h"

/* What stands between a robot and its station. */
typedef struct way_in {
    bool has_dweller;
    bool has_leaver; /* that needs the way out, now or after its dwell */
} way_in;

/* ---- Idle robots ---- */

/* An idle robot would be pushed to the end of a dead end, and shut in there. */
static bool evict(pds_queues *queues, uint32_t slot, const pds_line *line)
{
    pds_ticket *ticket = pds_take_ticket(queues, slot, PDS_FOR_EVICTION, line->gate);
    pds_line way_out = {.gate = line->entrance.door};
    if (ticket->spot_kind == PDS_NO_SPOT && !pds_find_spot(queues, slot, &way_out, line->entrance.mouth))
        return false;
    ticket->position = 0;
    if (ticket->spot_kind != PDS_NO_SPOT)
        pds_divert(queues, slot, queues->movers[slot].reason);
    return true;
}

/* Idle or at home, and in no queue. */
static bool is_at_rest(const pds_queues *queues, uint32_t slot)
{
    const pds_mover *mover = &queues->movers[slot];
    return mover->role != PDS_ABSENT && !mover->is_parked && !queues->tickets[slot].number &&
           (mover->aim.node == PDSTAR_NO_NODE || mover->rests);
}

/* An evicted robot drives on to its spot, or it would stop in the mouth. */
void pds_continue_evictions(pds_queues *queues)
{
    const pds_slots *holders = &queues->old_holders;
    for (uint32_t i = 0; i < holders->count; i++) {
        uint32_t slot = holders->items[i];
        const pds_ticket *kept = &queues->kept[slot];
        if (kept->purpose == PDS_FOR_EVICTION && kept->spot_kind != PDS_NO_SPOT && is_at_rest(queues, slot) &&
            queues->trips[slot].stalled < queues->tuning->patience &&
            queues->trips[slot].target == kept->spot) {
            pds_take_ticket(queues, slot, PDS_FOR_EVICTION, kept->gate);
            pds_divert(queues, slot, queues->movers[slot].reason);
        }
    }
}

/* ---- The way in ---- */

/* A robot that dwells has no route yet, so the one to its next goal is taken early. That is done only for the
 * robot on the station, hence at most once for each side. */
static pds_route *take_onward_route(const pds_queues *queues, uint32_t slot)
{
    const pds_mover *mover = &queues->movers[slot];
    if (mover->aim.node == PDSTAR_NO_NODE)
        return NULL;
    pds_route *route = pds_routes_take(queues->tick->routes,
                                       pds_key_for(queues->tick, slot, mover->aim.node, mover->aim.heading),
                                       mover->graph, mover->state, &(uint32_t){0});
    pds_routes_serve(queues->tick->routes);
    return route;
}

/* Whether a robot in an aisle that is open at both ends may leave its node toward `outward`. */
static bool heads_out(const pds_queues *queues, uint32_t slot, pdstar_node station, pdstar_node outward)
{
    const pds_mover *mover = &queues->movers[slot];
    const pds_ticket *ticket = &queues->tickets[slot];
    pdstar_node node = pds_node_under(queues->tick, mover);
    if ((ticket->number && ticket->is_leaving) ||
        (mover->dwells && (node != station || mover->aim.node == node)))
        return true;
    pds_route *route = mover->dwells ? take_onward_route(queues, slot) : mover->route;
    return route && pds_node_cost(queues->tick, route, outward) < pds_node_cost(queues->tick, route, node);
}

/* Looks at the last steps of a robot's way, which the queues hold and which is `steps` long. */
static bool look_along_way(pds_queues *queues, const pds_line *line, uint32_t steps, way_in *found)
{
    bool is_dead_end = line->entrance.depth && !line->has_two_sides;
    for (uint32_t i = steps - PDS_MIN(steps, PDS_MAX(line->entrance.depth, 1)) + 1; i <= steps; i++) {
        uint32_t there = pds_map_get(&queues->standing, queues->way[i]);
        if (there == PDS_NONE)
            continue;
        const pds_mover *mover = &queues->movers[there];
        if (is_dead_end && is_at_rest(queues, there) && !evict(queues, there, line))
            return false;
        found->has_dweller |= mover->dwells;
        if (is_dead_end)
            found->has_leaver |=
                mover->dwells || mover->cost || mover->is_served || pds_is_diverted(queues, there);
        else if (line->has_two_sides && !found->has_leaver)
            found->has_leaver = heads_out(queues, there, line->gate, queues->way[i - 1]);
    }
    return true;
}

/* A robot normally follows the leaving one through the mouth. If that has pushed it back in once, it might
 * again and again, so the robot then waits for the mouth to be clear too. */
static bool has_leaver_in_mouth(const pds_queues *queues, uint32_t slot, const pds_line *line)
{
    const pds_ticket *ticket = &queues->tickets[slot];
    uint32_t there = pds_map_get(&queues->standing, line->entrance.mouth);
    return ticket->was_called_back && ticket->position && there != PDS_NONE && there != slot &&
           (queues->movers[there].cost || pds_is_diverted(queues, there));
}

/* A robot yields only so long to others that come and go, or it might never get in. */
static bool has_to_wait(const pds_queues *queues, pds_ticket *ticket, way_in found, uint32_t depth)
{
    if (found.has_dweller)
        ticket->yielded = 0;
    bool yields = found.has_leaver &&
                  ticket->yielded < queues->tuning->patience + queues->tuning->aisle_patience * depth;
    ticket->yielded += yields;
    ticket->was_called_back |= yields && !ticket->position;
    return yields || found.has_dweller;
}

bool pds_check_way_in(pds_queues *queues, uint32_t slot, pds_line *line, bool *may_go)
{
    const pdstar_node *way = queues->way;
    uint32_t steps = pds_trace_way(queues, slot, line->gate, PDS_LONGEST_WAY);
    way_in found = {0};
    *may_go = !steps || way[steps] != line->gate;
    if (*may_go)
        return true;
    if (!look_along_way(queues, line, steps, &found))
        return false;
    found.has_leaver |= has_leaver_in_mouth(queues, slot, line);
    *may_go = !has_to_wait(queues, &queues->tickets[slot], found, line->entrance.depth);
    if (!*may_go && !found.has_leaver)
        line->entrance = (pds_entrance){.door = line->gate, .mouth = line->gate};
    return true;
}
