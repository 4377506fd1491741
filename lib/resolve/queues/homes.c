/* Goals that several robots would stay on. One has it; the others wait aside, and inherit it in turn. */
#include "resolve/queues/lines.h"

#define NO_RIGHT UINT64_MAX

/* Whether a robot has been waiting for its goal, and so may inherit it. */
static bool is_heir(const pds_queues *queues, uint32_t slot)
{
    const pds_mover *mover = &queues->movers[slot];
    return mover->route && mover->aims_home && !mover->rests &&
           pds_had_ticket(queues, slot, PDS_FOR_HOME, mover->aim.node) &&
           queues->kept[slot].stalled < queues->tuning->patience;
}

/* Lower is stronger: having arrived, being about to, and then having waited longest. */
static uint64_t right_of(const pds_queues *queues, uint32_t slot)
{
    const pds_mover *mover = &queues->movers[slot];
    if (mover->role != PDS_ABSENT && mover->rests)
        return !queues->tick->roster->robots[slot].settled;
    return is_heir(queues, slot) ? queues->kept[slot].number : NO_RIGHT;
}

static bool find_owners(pds_queues *queues, bool *has_any)
{
    pds_map *homes = &queues->homes;
    for (uint32_t slot = 0; slot < queues->slot_count; slot++) {
        uint64_t right = right_of(queues, slot);
        if (right == NO_RIGHT)
            continue;
        if (!*has_any) {
            if (!pds_map_reserve(homes, queues->tick->allocator, queues->tick->world->node_count,
                                 queues->slot_count))
                return false;
            pds_map_clear(homes);
            *has_any = true;
        }
        uint32_t rival = pds_map_get(homes, queues->movers[slot].aim.node);
        if (rival == PDS_NONE || right < right_of(queues, rival))
            pds_map_set(homes, queues->movers[slot].aim.node, slot);
    }
    return true;
}

/* Gives tickets to the robots whose goal is taken, the nearest first, and lists them by goal and ticket. */
static uint32_t list_latecomers(pds_queues *queues)
{
    pds_keyed *late = queues->bound;
    uint32_t count = 0;
    for (uint32_t slot = 0; slot < queues->slot_count; slot++) {
        const pds_mover *mover = &queues->movers[slot];
        if (!mover->route || !mover->aims_home)
            continue;
        uint32_t owner = pds_map_get(&queues->homes, mover->aim.node);
        if (owner != PDS_NONE && owner != slot)
            late[count++] = (pds_keyed){mover->cost, slot};
    }
    pds_sort(late, count);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t slot = late[i].item;
        pds_ticket *ticket = pds_take_ticket(queues, slot, PDS_FOR_HOME, queues->movers[slot].aim.node);
        late[i].key = ticket->number;
    }
    pds_sort(late, count);
    for (uint32_t i = 0; i < count; i++)
        late[i].key = queues->movers[late[i].item].aim.node;
    pds_sort(late, count);
    return count;
}

static bool wait_for_home(pds_queues *queues, const pds_keyed *late, uint32_t count)
{
    pds_line line = pds_line_for_goal(queues, late->item, PDSTAR_ROBOT_GOAL_TAKEN);
    uint32_t reach = line.entrance.depth + queues->tuning->home_steps + pds_line_radius(queues, count);
    const pds_ticket *owners = &queues->tickets[pds_map_get(&queues->homes, line.gate)];
    uint32_t first_position = 1 + (owners->number && owners->reason == PDSTAR_ROBOT_GOAL_TAKEN);
    pds_keep_clear(queues, line.entrance.mouth);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t slot = late[i].item;
        pds_ticket *ticket = &queues->tickets[slot];
        ticket->position = first_position + i;
        ticket->reason = PDSTAR_ROBOT_GOAL_TAKEN;
        if ((ticket->spot_position || pds_is_within(queues, slot, reach)) &&
            !pds_wait_in_line(queues, slot, &line, ticket->position))
            return false;
    }
    return true;
}

/* An heir goes in once the robot that had its goal has come out of its dead end. */
static bool let_heirs_in(pds_queues *queues)
{
    const pds_slots *holders = &queues->old_holders;
    for (uint32_t i = 0; i < holders->count; i++) {
        uint32_t slot = holders->items[i];
        if (!is_heir(queues, slot) || pds_map_get(&queues->homes, queues->movers[slot].aim.node) != slot)
            continue;
        pds_line line = pds_line_for_goal(queues, slot, PDSTAR_ROBOT_GOAL_TAKEN);
        bool may_go = !pds_take_ticket(queues, slot, PDS_FOR_HOME, line.gate)->position || line.has_two_sides;
        if (!may_go && !(pds_map_floor(queues) && pds_check_way_in(queues, slot, &line, &may_go)))
            return false;
        if (may_go)
            pds_let_in(queues, slot);
        else if (!pds_wait_on_doorstep(queues, slot, &line))
            return false;
    }
    return true;
}

static bool has_heirs(const pds_queues *queues)
{
    const pds_slots *holders = &queues->old_holders;
    for (uint32_t i = 0; i < holders->count; i++)
        if (is_heir(queues, holders->items[i]))
            return true;
    return false;
}

bool pds_queue_for_homes(pds_queues *queues)
{
    const pds_keyed *late = queues->bound;
    bool has_owners = false;
    if (!queues->has_stayers && !has_heirs(queues))
        return true;
    if (!find_owners(queues, &has_owners))
        return false;
    if (!has_owners)
        return true;
    if (!let_heirs_in(queues))
        return false;
    uint32_t count = list_latecomers(queues);
    for (uint32_t first = 0, end; first < count; first = end) {
        end = pds_end_of_run(late, first, count);
        if (!pds_map_floor(queues) || !wait_for_home(queues, late + first, end - first))
            return false;
    }
    return true;
}
