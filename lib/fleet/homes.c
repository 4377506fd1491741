/* Goals that several robots would stay on. One has it; the others wait aside, and inherit it in turn. */
#include "fleet/fleet.h"

enum {
    APPROACH_STEPS = 8
};

/* Lower is stronger: having arrived, being about to, and then having waited longest. UINT64_MAX for none. */
static uint64_t claim_of(const pdstar_planner *planner, uint32_t slot)
{
    const pds_mover *mover = &planner->movers[slot];
    const pds_robot *robot = &planner->robots[slot];
    if (mover->role == PDS_ABSENT || !mover->aims_home)
        return UINT64_MAX;
    if (mover->rests)
        return !robot->settled;
    bool is_heir = mover->route && pds_had_ticket(planner, slot, PDS_FOR_HOME, mover->aim.node) &&
                   robot->ticket.stalled < PDS_PATIENCE;
    return is_heir ? robot->ticket.number : UINT64_MAX;
}

static bool find_owners(pdstar_planner *planner, bool *has_any)
{
    pds_map *homes = &planner->queues.homes;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        uint64_t claim = claim_of(planner, slot);
        if (claim == UINT64_MAX)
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
        if (owner && owner != slot + 1) {
            late[count++] = (pds_keyed){mover->cost, slot};
        } else if (owner && !mover->rests) {
            pds_take_ticket(planner, slot, PDS_FOR_HOME, mover->aim.node);
            pds_let_in(planner, slot);
        }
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
    pdstar_node home = (pdstar_node)late->key;
    pds_line line = {home, pds_find_aisle(planner->movers[late->item].graph, home).ends[0],
                     .outlook = PDSTAR_ROBOT_GOAL_TAKEN};
    uint32_t reach = line.entrance.depth + APPROACH_STEPS + pds_line_radius(count);
    pds_keep_clear(&planner->queues, line.entrance.mouth);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t slot = late[i].item;
        pds_ticket *ticket = &planner->queues.tickets[slot];
        ticket->place = i + 1;
        planner->movers[slot].outlook = PDSTAR_ROBOT_GOAL_TAKEN;
        if ((ticket->spot_place || pds_is_within(planner, slot, reach)) &&
            !pds_wait_in_line(planner, slot, &line, i + 1))
            return false;
    }
    return true;
}

bool pds_queue_for_homes(pdstar_planner *planner)
{
    const pds_keyed *late = planner->queues.bound;
    bool has_owners = false;
    if (!find_owners(planner, &has_owners))
        return false;
    uint32_t count = has_owners ? list_latecomers(planner) : 0;
    for (uint32_t first = 0, end; first < count; first = end) {
        end = pds_end_of_run(late, first, count);
        if (!pds_map_floor(planner) || !wait_for_home(planner, late + first, end - first))
            return false;
    }
    return true;
}
