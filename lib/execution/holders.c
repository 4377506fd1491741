/* Who holds each place between ticks, for the calls that put robots down. The first such call after a tick
 * reads the whole fleet, and the others cost only what they add. */
#include "execution/steps.h"

static void set_holder(pds_map *map, const pds_motion *motion, pdstar_node node, uint32_t holder)
{
    uint32_t places[PDS_MAX_PLACES];
    for (uint32_t i = pds_move_places(motion, node, node, places); i-- > 0;)
        pds_map_set(map, places[i], holder);
}

static bool reserve(const pds_execution *execution, pds_map *map, uint32_t robot_count)
{
    const pds_motion *motion = execution->motion;
    return pds_map_reserve(map, execution->allocator, motion->place_count,
                           robot_count * (motion->world->most_exclusions + 1ULL));
}

bool pds_find_standing(pds_execution *execution, uint32_t slot_count)
{
    if (!reserve(execution, &execution->standing, slot_count))
        return false;
    if (execution->knows_standing)
        return true;
    execution->knows_standing = true;
    pds_map_clear(&execution->standing);
    for (uint32_t slot = 0; slot < execution->roster->slot_count; slot++)
        if (pds_is_on_floor(&execution->roster->robots[slot]))
            pds_occupy(execution, slot);
    return true;
}

/* Among the reports of one call, a follower may come before its leader goes. */
void pds_vacate(pds_execution *execution, uint32_t slot)
{
    if (!execution->knows_standing)
        return;
    pdstar_node node = pds_node_before(execution, slot, 0);
    uint32_t places[PDS_MAX_PLACES];
    for (uint32_t i = pds_move_places(execution->motion, node, node, places); i-- > 0;)
        if (pds_map_get(&execution->standing, places[i]) == slot)
            pds_map_set(&execution->standing, places[i], PDS_NONE);
}

void pds_occupy(pds_execution *execution, uint32_t slot)
{
    if (execution->knows_standing)
        set_holder(&execution->standing, execution->motion, pds_node_before(execution, slot, 0), slot);
}

bool pds_reserve_newcomers(pds_execution *execution, uint32_t count)
{
    return reserve(execution, &execution->newcomers, count);
}

uint32_t pds_newcomer_in_way(const pds_execution *execution, pdstar_node from, pdstar_node to)
{
    uint32_t places[PDS_MAX_PLACES], index = PDS_NONE;
    for (uint32_t i = pds_move_places(execution->motion, from, to, places); index == PDS_NONE && i-- > 0;)
        index = pds_map_get(&execution->newcomers, places[i]);
    return index;
}

uint32_t pds_add_newcomer(pds_execution *execution, pdstar_node node, uint32_t index)
{
    uint32_t rival = pds_newcomer_in_way(execution, node, node);
    if (rival == PDS_NONE)
        set_holder(&execution->newcomers, execution->motion, node, index);
    return rival;
}

void pds_drop_newcomer(pds_execution *execution, pdstar_node node)
{
    set_holder(&execution->newcomers, execution->motion, node, PDS_NONE);
}
