/* Adding zones: checking them, and indexing them anew beside the old index. */
#include "world/zones.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/record.h"
#include "world/plant.h"

typedef struct draft {
    const pdstar_world *world;
    pds_zones *zones;
    uint32_t first_new; /* zone */
    pdstar_error *error;
} draft;

void pds_zones_destroy(pds_zones *zones, const pdstar_allocator *allocator)
{
    if (!zones)
        return;
    pds_map_free(&zones->first_members, allocator);
    PDS_FREE_ALL(allocator, zones->all, zones->listed, zones->members, zones);
}

/* `item` is the node that a message should name. Sorting needs twice the room. */
static pdstar_status add_member(const draft *made, uint32_t owner, uint32_t kind, pdstar_node node)
{
    pds_zones *zones = made->zones;
    if (zones->member_count == PDSTAR_MAX_EDGES)
        return PDS_FAIL(made->error, PDSTAR_LIMIT, "the zones have more than %d nodes and edges in all",
                        PDSTAR_MAX_EDGES);
    if (!PDS_RESERVE(&made->world->allocator, zones->members, 2 * (zones->member_count + 1ULL)))
        return PDS_NO_MEMORY(made->error);
    zones->members[zones->member_count++] =
        (pds_keyed){(uint64_t)owner << 32 | (zones->count * PDS_PERMIT_KINDS + kind), node};
    return PDSTAR_OK;
}

static pdstar_status add_node(const draft *made, pdstar_node node)
{
    return add_member(made, made->world->edge_count + node, PDS_INSIDE, node);
}

/* False if there is no such edge or lane. */
static bool find_edges(const pdstar_world *world, pdstar_node from, pdstar_node to, uint32_t *first,
                       uint32_t *end)
{
    pds_link link;
    uint32_t lane = world->plant ? pds_find_lane(world, from, to) : PDS_NONE;
    if (world->plant ? lane == PDS_NONE : !pds_world_find_edge(world, from, to, &link))
        return false;
    *first = world->plant ? world->plant->first_pieces[lane] : link.edge;
    *end = world->plant ? world->plant->first_pieces[lane + 1] : link.edge + 1;
    return true;
}

static pdstar_status add_way(const draft *made, pdstar_node from, pdstar_node to, uint32_t kind, bool *exists)
{
    uint32_t first, end;
    if (!find_edges(made->world, from, to, &first, &end))
        return PDSTAR_OK;
    *exists = true;
    for (uint32_t edge = first; edge < end; edge++) {
        PDS_TRY(add_member(made, edge, kind, from));
        if (edge > first)
            PDS_TRY(add_node(made, made->world->roadmap.edges[edge].from));
    }
    return PDSTAR_OK;
}

static pdstar_status check_node(const draft *made, pdstar_node node)
{
    if (node >= made->world->node_count)
        return PDS_INVALID(made->error, "zones[%u] names node %u, but there are %u nodes",
                           made->zones->count - made->first_new, node, made->world->node_count);
    return PDSTAR_OK;
}

static pdstar_status add_edge(const draft *made, const pdstar_zone *zone, pdstar_node from, pdstar_node to)
{
    bool exists = false, is_directed = zone->flags & PDSTAR_ONE_DIRECTION;
    PDS_TRY(check_node(made, PDS_MAX(from, to)));
    PDS_TRY(add_way(made, from, to, PDS_ALONG, &exists));
    PDS_TRY(add_way(made, to, from, is_directed ? PDS_AGAINST : PDS_ALONG, &exists));
    if (!exists)
        return PDS_INVALID(made->error, "zones[%u] names an edge between nodes %u and %u, but there is none",
                           made->zones->count - made->first_new, from, to);
    return PDSTAR_OK;
}

static bool keep_list(const draft *made, const pdstar_node *nodes, uint32_t count)
{
    pds_zones *zones = made->zones;
    if (!PDS_RESERVE(&made->world->allocator, zones->listed, (uint64_t)zones->listed_count + count))
        return false;
    for (uint32_t i = 0; i < count; i++)
        zones->listed[zones->listed_count++] = nodes[i];
    return true;
}

static pdstar_status add_zone(const draft *made, const pdstar_zone *zone)
{
    uint32_t index = made->zones->count - made->first_new;
    if (zone->flags > PDSTAR_ONE_DIRECTION)
        return PDS_FAIL(made->error, PDSTAR_UNSUPPORTED,
                        "zones[%u] has a flag that this version does not know", index);
    if (!zone->capacity && !zone->flags)
        return PDS_INVALID(made->error, "zones[%u] has neither a capacity nor PDSTAR_ONE_DIRECTION", index);
    if ((zone->node_count && !zone->nodes) || (zone->edge_count && !zone->edges))
        return PDS_INVALID(made->error, "zones[%u] has a count, but its list is NULL", index);
    if (!zone->edge_count && (zone->flags || !zone->node_count))
        return PDS_INVALID(made->error, "zones[%u] has no edges, and %s", index,
                           zone->flags ? "so no direction" : "no nodes");
    for (uint32_t i = 0; i < zone->node_count; i++) {
        PDS_TRY(check_node(made, zone->nodes[i]));
        PDS_TRY(add_node(made, zone->nodes[i]));
    }
    for (size_t i = 0; i < zone->edge_count; i++)
        PDS_TRY(add_edge(made, zone, zone->edges[2 * i], zone->edges[2 * i + 1]));
    made->zones->all[made->zones->count++] =
        (pds_zone){zone->capacity, zone->flags & PDSTAR_ONE_DIRECTION, zone->node_count, zone->edge_count};
    return keep_list(made, zone->nodes, zone->node_count) &&
                   keep_list(made, zone->edges, 2 * zone->edge_count)
               ? PDSTAR_OK
               : PDS_NO_MEMORY(made->error);
}

static void drop_repeats(pds_zones *zones)
{
    uint32_t count = 0;
    pds_sort(zones->members, zones->member_count);
    for (uint32_t i = 0; i < zones->member_count; i++)
        if (!count || zones->members[i].key != zones->members[count - 1].key)
            zones->members[count++] = zones->members[i];
    zones->member_count = count;
}

static pdstar_status index_members(const draft *made)
{
    const pdstar_world *world = made->world;
    pds_zones *zones = made->zones;
    drop_repeats(zones);
    if (!pds_map_reserve(&zones->first_members, &world->allocator, world->edge_count + world->node_count,
                         zones->member_count))
        return PDS_NO_MEMORY(made->error);
    for (uint32_t i = 0, first = 0; i < zones->member_count; i++) {
        const pds_keyed *member = &zones->members[i];
        uint32_t owner = (uint32_t)(member->key >> 32);
        first = zones->members[first].key >> 32 == owner ? first : i;
        pds_map_set(&zones->first_members, owner, first);
        if (i > first && member[-1].key / PDS_PERMIT_KINDS == member->key / PDS_PERMIT_KINDS)
            return PDS_INVALID(made->error, "zones[%u] lists an edge at node %u in both directions",
                               (uint32_t)member->key / PDS_PERMIT_KINDS - made->first_new, member->item);
        if (i - first == PDSTAR_MAX_ZONES_EACH)
            return PDS_FAIL(made->error, PDSTAR_LIMIT, "%snode %u is in more than %d zones",
                            owner < world->edge_count ? "an edge at " : "", member->item,
                            PDSTAR_MAX_ZONES_EACH);
    }
    return PDSTAR_OK;
}

static pdstar_status fill(const draft *made, const pdstar_zone *given, uint32_t count, uint32_t stride)
{
    const pdstar_allocator *allocator = &made->world->allocator;
    const pds_zones *old = made->world->zones;
    pds_zones *zones = made->zones;
    if (!PDS_RESERVE(allocator, zones->all, made->first_new + count) ||
        (old && (!PDS_RESERVE(allocator, zones->members, old->member_count) ||
                 !keep_list(made, old->listed, old->listed_count))))
        return PDS_NO_MEMORY(made->error);
    if (old) {
        memcpy(zones->all, old->all, old->count * sizeof *old->all);
        memcpy(zones->members, old->members, old->member_count * sizeof *old->members);
        zones->count = old->count;
        zones->member_count = old->member_count;
    }
    for (uint32_t i = 0; i < count; i++) {
        pdstar_zone zone;
        pds_read_item(&zone, sizeof zone, given, stride, i);
        PDS_TRY(add_zone(made, &zone));
    }
    return index_members(made);
}

pdstar_status pdstar_world_add_zones(pdstar_world *world, const pdstar_zone *zones, uint32_t count,
                                     uint32_t stride, pdstar_error *error)
{
    if (!world)
        return PDS_INVALID(error, "world is NULL");
    PDS_TRY(pds_check_input(zones, count, stride, sizeof *zones, "zones", error));
    if (atomic_load(&world->holders) > 1)
        return PDS_FAIL(error, PDSTAR_WRONG_STATE, "zones cannot be added while the world has a planner");
    draft made = {.world = world, .first_new = world->zones ? world->zones->count : 0, .error = error};
    if (count > PDSTAR_MAX_ZONES - made.first_new)
        return PDS_FAIL(error, PDSTAR_LIMIT, "a world has at most %d zones", PDSTAR_MAX_ZONES);
    if (!count)
        return PDSTAR_OK;
    made.zones = pds_allocate_zeroed(&world->allocator, 1, sizeof *made.zones);
    pdstar_status status = made.zones ? fill(&made, zones, count, stride) : PDS_NO_MEMORY(error);
    pds_zones_destroy(status == PDSTAR_OK ? world->zones : made.zones, &world->allocator);
    world->zones = status == PDSTAR_OK ? made.zones : world->zones;
    return status;
}
