#include "dispatch/room.h"

#include "motion/areas.h"
#include "world/zones.h"

bool pds_room_reset(pds_room *room, const pdstar_allocator *allocator, const pds_motion *motion,
                    uint64_t stays)
{
    if (room->area_count != pds_area_count(motion))
        pds_map_free(&room->stayers, allocator);
    room->motion = motion;
    room->area_count = pds_area_count(motion);
    uint32_t each = pds_most_areas(motion) + (motion->world->zones ? PDSTAR_MAX_ZONES_EACH : 0);
    if (!pds_map_reserve(&room->stayers, allocator, room->area_count + pds_permit_count(motion->world) + 1,
                         stays * each))
        return false;
    pds_map_clear(&room->stayers);
    return true;
}

static uint32_t stayers_on(const pds_room *room, uint32_t key)
{
    return pds_map_has(&room->stayers, key) ? pds_map_get(&room->stayers, key) : 0;
}

/* False for a body that would reach off the grid. */
static bool find_needs(const pds_motion *motion, uint32_t robot_class, pdstar_node node, pds_areas *areas,
                       pds_permits *permits)
{
    uint32_t shape = motion->classes[robot_class].shape;
    if (!pds_is_move(motion, shape, pds_state(motion, node, 0), pds_state(motion, node, 0)))
        return false;
    pds_find_occupied(areas, motion, shape, node, node);
    pds_find_permits(permits, motion->world, PDSTAR_NO_NODE, node, node);
    return true;
}

void pds_room_take(pds_room *room, uint32_t robot_class, pdstar_node node)
{
    pds_areas areas;
    pds_permits permits;
    if (!find_needs(room->motion, robot_class, node, &areas, &permits))
        return;
    for (uint32_t i = 0; i < areas.count + permits.count; i++) {
        uint32_t key = i < areas.count ? areas.all[i] : room->area_count + permits.all[i - areas.count];
        pds_map_set(&room->stayers, key, stayers_on(room, key) + 1);
    }
}

bool pds_has_room_on(const pds_room *room, uint32_t robot_class, pdstar_node node)
{
    pds_areas areas;
    pds_permits permits;
    if (!find_needs(room->motion, robot_class, node, &areas, &permits))
        return false;
    pds_widen_to_barred(&areas, room->motion);
    for (uint32_t i = 0; i < areas.count; i++)
        if (stayers_on(room, areas.all[i]))
            return false;
    for (uint32_t i = 0; i < permits.count; i++)
        if (stayers_on(room, room->area_count + permits.all[i]) >=
            pds_permit_limit(room->motion->world, permits.all[i]))
            return false;
    return true;
}
