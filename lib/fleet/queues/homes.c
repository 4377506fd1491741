/* Goals that several robots would stay on. One has it; the others wait aside, and inherit it in turn. */
#include "fleet/fleet.h"

#define NO_CLAIM UINT64_MAX

enum {
    APPROACH_STEPS = 8
};

/* Whether a robot has been waiting for its goal, and so may inherit it. */
static bool is_heir(const pdstar_planner *planner, uint32_t slot)
{
    const pds_mover *mover = &planner->movers[slot];
    return mover->route && mover->aims_home && !mover->rests &&
           pds_had_ticket(planner, slot, PDS_FOR_HOME, mover->aim.node) &&
           planner->robots[slot].ticket.stalled < PDS_PATIENCE;
}

/* Lower is stronger: having arrived, being about to, and then having waited longest. */
static uint64_t claim_of(const pdstar_planner *planner, uint32_t slot)
{
    const pds_mover *mover = &planner->movers[slot];
    const pds_robot *robot = &planner->robots[slot];
    if (mover->role != PDS_ABSENT && mover->rests)
        return !robot->settled;
    return is_heir(planner, slot) ? robot->ticket.number : NO_CLAIM;
}

static bool find_owners(pdstar_planner *planner, bool *has_any)
{
    pds_map *homes = &planner->queues.homes;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        uint64_t claim = claim_of(planner, slot);
        if (claim == NO_CLAIM)
            continue;
        if (!*has_any) {
            if (!pds_map_reserve(homes, &planner->allocator, planner->world->node_count, planner->slot_count))
                return false;
            pds_map_clear(homes);
            *has_any = true;
        }
        uint32_t rival = pds_map_get(homes, planner->movers[slot].aim.node);
        if (!rival || claim < claim_of(planner, rival - 1))
            pds_map_set(homes, planner->movers[slot].aim.node, slot + 1);
    }
    return true;
}

/* Gives tickets to the robots whose goal is taken, the nearest first, and lists them by goal and ticket. */
static uint32_t list_latecomers(pdstar_planner *planner)
{
    pds_queues *queues = &planner->queues;
    pds_keyed *late = queues->bound;
    uint32_t count = 0;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        const pds_mover *mover = &planner->movers[slot];
        if (!mover->route || !mover->aims_home)
            continue;
        uint32_t owner = pds_map_get(&queues->homes, mover->aim.node);
        if (owner && owner != slot + 1)
            late[count++] = (pds_keyed){mover->cost, slot};
    }
    pds_sort(late, count);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t slot = late[i].item;
        pds_ticket *ticket = pds_take_ticket(planner, slot, PDS_FOR_HOME, planner->movers[slot].aim.node);
        late[i].key = ticket->number;
    }
    pds_sort(late, count);
    for (uint32_t i = 0; i < count; i++)
        late[i].key = planner->movers[late[i].item].aim.node;
    pds_sort(late, count);
    return count;
}

static bool wait_for_home(pdstar_planner *planner, const pds_keyed *late, uint32_t count)
{
    pds_line line = pds_line_for_goal(planner, late->item, PDSTAR_ROBOT_GOAL_TAKEN);
    uint32_t reach = line.entrance.depth + APPROACH_STEPS + pds_line_radius(count);
    const pds_mover *owner = &planner->movers[pds_map_get(&planner->queues.homes, line.gate) - 1];
    uint32_t first_place = 1 + (owner->outlook == PDSTAR_ROBOT_GOAL_TAKEN);
    pds_keep_clear(&planner->queues, line.entrance.mouth);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t slot = late[i].item;
        pds_ticket *ticket = &planner->queues.tickets[slot];
        ticket->place = first_place + i;
        planner->movers[slot].outlook = PDSTAR_ROBOT_GOAL_TAKEN;
        if ((ticket->spot_place || pds_is_within(planner, slot, reach)) &&
            !pds_wait_in_line(planner, slot, &line, ticket->place))
            return false;
    }
    return true;
}

/* An heir goes in once the robot that had its goal has come out of its dead end. */
static bool let_heirs_in(pdstar_planner *planner)
{
    const pds_slots *holders = &planner->queues.old_holders;
    for (uint32_t i = 0; i < holders->count; i++) {
        uint32_t slot = holders->items[i];
        if (!is_heir(planner, slot) ||
            pds_map_get(&planner->queues.homes, planner->movers[slot].aim.node) != slot + 1)
            continue;
        pds_line line = pds_line_for_goal(planner, slot, PDSTAR_ROBOT_GOAL_TAKEN);
        bool may_go = !pds_take_ticket(planner, slot, PDS_FOR_HOME, line.gate)->place || line.has_two_sides;
        if (!may_go && !(pds_map_floor(planner) && pds_check_way_in(planner, slot, &line, &may_go)))
            return false;
        if (may_go)
            pds_let_in(planner, slot);
        else if (!pds_wait_on_doorstep(planner, slot, &line))
            return false;
    }
    return true;
}

static bool has_heirs(const pdstar_planner *planner)
{
    const pds_slots *holders = &planner->queues.old_holders;
    for (uint32_t i = 0; i < holders->count; i++)
        if (is_heir(planner, holders->items[i]))
            return true;
    return false;
}

bool pds_queue_for_homes(pdstar_planner *planner)
{
    const pds_keyed *late = planner->queues.bound;
    bool has_owners = false;
    if (!planner->has_stayers && !has_heirs(planner))
        return true;
    if (!find_owners(planner, &has_owners))
        return false;
    if (!has_owners)
        return true;
    if (!let_heirs_in(planner))
        return false;
    uint32_t count = list_latecomers(planner);
    for (uint32_t first = 0, end; first < count; first = end) {
        end = pds_end_of_run(late, first, count);
        if (!pds_map_floor(planner) || !wait_for_home(planner, late + first, end - first))
            return false;
    }
    return true;
}
