/* Whether the first robot of a line may go to its station: nobody dwells on its way in, and nobody has to
 * come out by that way first. */
#include "fleet/fleet.h"

enum {
    PATIENCE_PER_STEP = 4
};

/* What stands between a robot and its station. */
typedef struct way_in {
    bool has_dweller;
    bool has_leaver; /* that needs the way out, now or after its dwell */
} way_in;

/* ---- Idle robots ---- */

/* An idle robot would be pushed to the end of a dead end, and shut in there. */
static bool evict(pdstar_planner *planner, uint32_t slot, const pds_line *line)
{
    pds_ticket *ticket = pds_take_ticket(planner, slot, PDS_FOR_EVICTION, line->gate);
    pds_line way_out = {.gate = line->entrance.door};
    if (ticket->spot_kind == PDS_NO_SPOT && !pds_find_spot(planner, slot, &way_out, line->entrance.mouth))
        return false;
    ticket->place = 0;
    if (ticket->spot_kind != PDS_NO_SPOT)
        pds_divert(planner, slot, planner->movers[slot].outlook);
    return true;
}

/* Idle or at home, and in no queue. */
static bool is_at_rest(const pdstar_planner *planner, uint32_t slot)
{
    const pds_mover *mover = &planner->movers[slot];
    return mover->role != PDS_ABSENT && !mover->is_parked && !planner->queues.tickets[slot].number &&
           (mover->aim.node == PDSTAR_NO_NODE || mover->rests);
}

/* An evicted robot drives on to its spot, or it would stop in the mouth. */
void pds_continue_evictions(pdstar_planner *planner)
{
    const pds_slots *holders = &planner->queues.old_holders;
    for (uint32_t i = 0; i < holders->count; i++) {
        uint32_t slot = holders->items[i];
        const pds_robot *robot = &planner->robots[slot];
        if (robot->ticket.purpose == PDS_FOR_EVICTION && robot->ticket.spot_kind != PDS_NO_SPOT &&
            is_at_rest(planner, slot) && robot->progress.stalled < PDS_PATIENCE &&
            robot->progress.target == robot->ticket.spot) {
            pds_take_ticket(planner, slot, PDS_FOR_EVICTION, robot->ticket.gate);
            pds_divert(planner, slot, planner->movers[slot].outlook);
        }
    }
}

/* ---- The way in ---- */

/* A robot that dwells has no route yet, so the one to its next goal is taken early. That is done only for the
 * robot on the station, hence at most once for each side. */
static pds_route *take_onward_route(pdstar_planner *planner, uint32_t slot)
{
    const pds_mover *mover = &planner->movers[slot];
    if (mover->aim.node == PDSTAR_NO_NODE)
        return NULL;
    pds_route *route =
        pds_routes_take(&planner->routes, pds_key_for(planner, slot, mover->aim.node, mover->aim.heading),
                        mover->graph, mover->state, &planner->robots[slot].route_hint);
    pds_routes_serve(&planner->routes);
    return route;
}

/* Whether a robot in an aisle that is open at both ends may leave its node toward `outward`. */
static bool heads_out(pdstar_planner *planner, uint32_t slot, pdstar_node station, pdstar_node outward)
{
    const pds_mover *mover = &planner->movers[slot];
    const pds_ticket *ticket = &planner->queues.tickets[slot];
    pdstar_node node = pds_node(planner, mover->state);
    if ((ticket->number && ticket->is_leaving) ||
        (mover->dwells && (node != station || mover->aim.node == node)))
        return true;
    pds_route *route = mover->dwells ? take_onward_route(planner, slot) : mover->route;
    return route && pds_node_cost(planner, route, outward) < pds_node_cost(planner, route, node);
}

/* Looks at the last steps of a robot's way, which the queues hold and which is `steps` long. */
static bool look_along_way(pdstar_planner *planner, const pds_line *line, uint32_t steps, way_in *found)
{
    const pds_queues *queues = &planner->queues;
    bool is_dead_end = line->entrance.depth && !line->has_two_sides;
    for (uint32_t i = steps - PDS_MIN(steps, PDS_MAX(line->entrance.depth, 1)) + 1; i <= steps; i++) {
        uint32_t there = pds_map_get(&queues->standing, queues->way[i]);
        if (!there)
            continue;
        const pds_mover *mover = &planner->movers[there - 1];
        if (is_dead_end && is_at_rest(planner, there - 1) && !evict(planner, there - 1, line))
            return false;
        found->has_dweller |= mover->dwells;
        if (is_dead_end)
            found->has_leaver |= mover->dwells || mover->cost || mover->is_served || mover->is_diverted;
        else if (line->has_two_sides && !found->has_leaver)
            found->has_leaver = heads_out(planner, there - 1, line->gate, queues->way[i - 1]);
    }
    return true;
}

/* A robot normally follows the leaving one through the mouth. If that has pushed it back in once, it might
 * again and again, so the robot then waits for the mouth to be clear too. */
static bool has_leaver_in_mouth(const pdstar_planner *planner, uint32_t slot, const pds_line *line)
{
    const pds_ticket *ticket = &planner->queues.tickets[slot];
    uint32_t there = pds_map_get(&planner->queues.standing, line->entrance.mouth);
    return ticket->was_called_back && ticket->place && there && there != slot + 1 &&
           (planner->movers[there - 1].cost || planner->movers[there - 1].is_diverted);
}

/* A robot yields only so long to others that come and go, or it might never get in. */
static bool has_to_wait(pds_ticket *ticket, way_in found, uint32_t depth)
{
    if (found.has_dweller)
        ticket->yielded = 0;
    bool yields = found.has_leaver && ticket->yielded < PDS_PATIENCE + PATIENCE_PER_STEP * depth;
    ticket->yielded += yields;
    ticket->was_called_back |= yields && !ticket->place;
    return yields || found.has_dweller;
}

bool pds_check_way_in(pdstar_planner *planner, uint32_t slot, pds_line *line, bool *may_go)
{
    const pdstar_node *way = planner->queues.way;
    uint32_t steps = pds_trace_way(planner, slot, line->gate, PDS_LONGEST_WAY);
    way_in found = {0};
    *may_go = !steps || way[steps] != line->gate;
    if (*may_go)
        return true;
    if (!look_along_way(planner, line, steps, &found))
        return false;
    found.has_leaver |= has_leaver_in_mouth(planner, slot, line);
    *may_go = !has_to_wait(&planner->queues.tickets[slot], found, line->entrance.depth);
    if (!*may_go && !found.has_leaver)
        line->entrance = (pds_entrance){.door = line->gate, .mouth = line->gate};
    return true;
}
