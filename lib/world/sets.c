/* Sets of nodes, any one of which will do as a goal. */
#include "base/error.h"
#include "base/memory.h"
#include "base/record.h"
#include "base/sort.h"
#include "world/world.h"

pdstar_status pds_check_set(uint32_t set, pdstar_error *error)
{
    if (!set || set > PDSTAR_MAX_SETS)
        return PDS_INVALID(error, "set %u is not from 1 to %d", set, PDSTAR_MAX_SETS);
    return PDSTAR_OK;
}

bool pds_is_in_set(pds_node_set set, pdstar_node node)
{
    uint32_t first = 0;
    for (uint32_t end = set.count; first < end;) {
        uint32_t middle = first + (end - first) / 2;
        if (set.nodes[middle] < node)
            first = middle + 1;
        else
            end = middle;
    }
    return first < set.count && set.nodes[first] == node;
}

/* Its nodes are NULL if there is no memory. */
static pds_node_set make_set(const pdstar_allocator *allocator, const pdstar_node *nodes, uint32_t count)
{
    pds_keyed *sorted = pds_allocate(allocator, 2ULL * count, sizeof *sorted);
    pds_node_set made = {sorted ? pds_allocate(allocator, count, sizeof *nodes) : NULL, 0};
    if (made.nodes) {
        for (uint32_t i = 0; i < count; i++)
            sorted[i] = (pds_keyed){nodes[i], nodes[i]};
        pds_sort(sorted, count);
        for (uint32_t i = 0; i < count; i++)
            if (!i || sorted[i].item != sorted[i - 1].item)
                made.nodes[made.count++] = sorted[i].item;
    }
    pds_free(allocator, sorted);
    return made;
}

pdstar_status pdstar_world_define_set(pdstar_world *world, uint32_t set, const pdstar_node *nodes,
                                      uint32_t count, pdstar_error *error)
{
    PDS_TRY(pds_check_changeable(world, error));
    PDS_TRY(pds_check_set(set, error));
    PDS_TRY(pds_check_nodes(world, nodes, count, "nodes", error));
    if (!PDS_RESERVE(&world->allocator, world->sets, set + 1))
        return PDS_NO_MEMORY(error);
    pds_node_set made = make_set(&world->allocator, nodes, count);
    if (!made.nodes)
        return PDS_NO_MEMORY(error);
    pds_free(&world->allocator, world->sets[set].nodes);
    world->sets[set] = made;
    world->set_count = PDS_MAX(world->set_count, set + 1);
    return PDSTAR_OK;
}

pdstar_status pdstar_world_get_set(const pdstar_world *world, uint32_t set, pdstar_node *nodes,
                                   uint32_t capacity, uint32_t *count, pdstar_error *error)
{
    if (!world)
        return PDS_INVALID(error, "world is NULL");
    PDS_TRY(pds_check_set(set, error));
    PDS_TRY(pds_check_output(nodes, capacity, sizeof *nodes, count, "nodes", error));
    pds_node_set members = pds_world_set(world, set);
    for (uint32_t i = 0; i < PDS_MIN(members.count, capacity); i++)
        nodes[i] = members.nodes[i];
    *count = members.count;
    return PDSTAR_OK;
}
