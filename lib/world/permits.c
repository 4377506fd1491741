/* Which permits a move needs. */
#include "world/zones.h"

/* The members of one owner. */
typedef struct members {
    const pds_keyed *first;
    uint32_t count;
} members;

static members members_of(const pds_zones *zones, uint32_t owner)
{
    uint32_t first = pds_map_get(&zones->first_members, owner), count = 0;
    if (first == PDS_NONE)
        return (members){0};
    while (first + count < zones->member_count && zones->members[first + count].key >> 32 == owner)
        count++;
    return (members){zones->members + first, count};
}

static members members_on_edge(const pdstar_world *world, pdstar_node from, pdstar_node to)
{
    pds_link link;
    if (from == PDSTAR_NO_NODE || from == to || !pds_world_find_edge(world, from, to, &link))
        return (members){0};
    return members_of(world->zones, link.edge);
}

bool pds_has_permit(const pds_permits *permits, uint32_t permit)
{
    for (uint32_t i = 0; i < permits->count; i++)
        if (permits->all[i] == permit)
            return true;
    return false;
}

static void add(pds_permits *permits, const pds_zones *zones, uint32_t permit)
{
    const pds_zone *zone = &zones->all[permit / PDS_PERMIT_KINDS];
    bool counts = permit % PDS_PERMIT_KINDS == PDS_INSIDE ? zone->capacity != 0 : zone->has_one_direction;
    if (counts && !pds_has_permit(permits, permit))
        permits->all[permits->count++] = permit;
}

static uint32_t inside_of(const pds_keyed *member)
{
    return (uint32_t)member->key / PDS_PERMIT_KINDS * PDS_PERMIT_KINDS;
}

static void add_standing(pds_permits *permits, const pdstar_world *world, pdstar_node came_from,
                         pdstar_node node)
{
    members here = members_of(world->zones, world->edge_count + node);
    members way_in = here.count ? members_on_edge(world, came_from, node) : (members){0};
    for (uint32_t i = 0; i < here.count; i++) {
        add(permits, world->zones, inside_of(&here.first[i]));
        for (uint32_t k = 0; k < way_in.count; k++)
            if (inside_of(&way_in.first[k]) == inside_of(&here.first[i]))
                add(permits, world->zones, (uint32_t)way_in.first[k].key);
    }
}

void pds_list_permits(pds_permits *permits, const pdstar_world *world, pdstar_node came_from,
                      pdstar_node from, pdstar_node to)
{
    add_standing(permits, world, from == to ? came_from : from, to);
    permits->kept = permits->count;
    if (from == to)
        return;
    add_standing(permits, world, came_from, from);
    members way = members_on_edge(world, from, to);
    for (uint32_t i = 0; i < way.count; i++) {
        add(permits, world->zones, inside_of(&way.first[i]));
        add(permits, world->zones, (uint32_t)way.first[i].key);
    }
}
