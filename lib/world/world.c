/* The life of a world, and what the host can read from it. */
#include "world/world.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/record.h"
#include "world/plant.h"
#include "world/zones.h"

/* Small enough that a scaled distance cannot overflow. */
#define LARGEST_BOUND_SCALE (UINT64_C(1) << 22)

pdstar_world *pds_world_new(const pdstar_allocator *allocator, uint32_t node_count)
{
    pdstar_world *world = pds_allocate_zeroed(allocator, 1, sizeof *world);
    if (!world)
        return NULL;
    world->allocator = *allocator;
    atomic_init(&world->holders, 1);
    atomic_init(&world->readers, 0);
    pds_lock_init(&world->tenants_lock);
    world->node_count = node_count;
    world->bound_scale = LARGEST_BOUND_SCALE;
    world->blocked = pds_allocate_zeroed(allocator, node_count, 1);
    if (!world->blocked) {
        pdstar_world_destroy(world);
        return NULL;
    }
    return world;
}

void pdstar_world_destroy(pdstar_world *world)
{
    if (!world || atomic_fetch_sub(&world->holders, 1) > 1)
        return;
    for (uint32_t page = 0; world->rule_pages && page < pds_world_rule_page_count(world); page++)
        pds_free(&world->allocator, world->rule_pages[page]);
    for (uint32_t set = 0; set < world->set_count; set++)
        pds_free(&world->allocator, world->sets[set].nodes);
    pds_names_free(&world->node_names, &world->allocator);
    pds_names_free(&world->level_names, &world->allocator);
    pds_lock_free(&world->tenants_lock);
    pds_plant_destroy(world->plant, &world->allocator);
    pds_zones_destroy(world->zones, &world->allocator);
    const pds_roadmap *roadmap = &world->roadmap;
    pdstar_allocator allocator = world->allocator;
    PDS_FREE_ALL(&allocator, world->sets, world->blocked, world->rule_pages, world->changes.entries,
                 roadmap->edges, roadmap->points, roadmap->out.first, roadmap->out.items, roadmap->in.first,
                 roadmap->in.items, roadmap->excluded, roadmap->exclusions.first, roadmap->exclusions.items,
                 world);
}

void pds_world_join(pdstar_world *world, pds_tenant *tenant)
{
    atomic_fetch_add(&world->holders, 1);
    pds_lock_take(&world->tenants_lock);
    tenant->next = world->tenants;
    world->tenants = tenant;
    pds_lock_give(&world->tenants_lock);
}

void pds_world_leave(pdstar_world *world, pds_tenant *tenant)
{
    pds_lock_take(&world->tenants_lock);
    pds_tenant **link = &world->tenants;
    while (*link != tenant)
        link = &(*link)->next;
    *link = tenant->next;
    pds_lock_give(&world->tenants_lock);
    pdstar_world_destroy(world);
}

void pds_world_swap_floors(pdstar_world *one, pdstar_world *other)
{
    size_t start = offsetof(pdstar_world, node_count);
    pds_swap_bytes((char *)one + start, (char *)other + start, sizeof *one - start);
}

pdstar_status pds_check_changeable(const pdstar_world *world, pdstar_error *error)
{
    if (!world)
        return PDS_INVALID(error, "world is NULL");
    if (atomic_load(&world->readers))
        return PDS_FAIL(error, PDSTAR_WRONG_STATE,
                        "the world cannot change while a planner is at work on it");
    return PDSTAR_OK;
}

pdstar_status pds_check_nodes(const pdstar_world *world, const pdstar_node *nodes, uint32_t count,
                              const char *name, pdstar_error *error)
{
    if (count && !nodes)
        return PDS_INVALID(error, "%s is NULL", name);
    for (uint32_t i = 0; i < count; i++)
        if (nodes[i] >= world->node_count)
            return PDS_INVALID(error, "%s[%u] is %u, but there are %u nodes", name, i, nodes[i],
                               world->node_count);
    return PDSTAR_OK;
}

static pdstar_status check_node(const pdstar_world *world, pdstar_node node, pdstar_error *error)
{
    if (!world)
        return PDS_INVALID(error, "world is NULL");
    if (node >= world->node_count)
        return PDS_INVALID(error, "node %u is not among the world's %u nodes", node, world->node_count);
    return PDSTAR_OK;
}

pdstar_status pds_check_class(uint32_t robot_class, pdstar_error *error)
{
    if (robot_class >= PDSTAR_MAX_CLASSES)
        return PDS_INVALID(error, "robot_class %u is not below %d", robot_class, PDSTAR_MAX_CLASSES);
    return PDSTAR_OK;
}

pdstar_node pds_world_next_open(const pdstar_world *world, pdstar_node node)
{
    if (node >= world->node_count || !world->blocked[node])
        return node;
    const uint8_t *open = memchr(world->blocked + node, 0, world->node_count - node);
    return open ? (pdstar_node)(open - world->blocked) : world->node_count;
}

pdstar_status pdstar_world_get_info(const pdstar_world *world, pdstar_world_info *info, pdstar_error *error)
{
    if (!world)
        return PDS_INVALID(error, "world is NULL");
    pdstar_world_info ours = {
        .node_count = world->node_count,
        .width = world->grid.width,
        .height = world->grid.height,
        .depth = world->grid.depth,
        .connectivity = world->grid.direction_count,
        .has_points = pds_world_is_grid(world) || world->roadmap.points,
        .own_node_count = world->plant ? world->plant->own_node_count : world->node_count,
        .level_count = world->plant ? world->plant->level_count : 0,
    };
    return pds_write_struct(info, &ours, sizeof ours, "info", error);
}

pdstar_status pdstar_world_get_node(const pdstar_world *world, pdstar_node node, pdstar_node_info *info,
                                    pdstar_error *error)
{
    PDS_TRY(check_node(world, node, error));
    pdstar_node_info ours = {
        .point = pds_world_point(world, node),
        .blocked = world->blocked[node] != 0,
        .barred_classes = pds_world_rule(world, world->edge_count + node).barred_classes,
        .level = world->plant ? world->plant->nodes[node].level : 0,
        .flags = world->plant ? world->plant->nodes[node].flags : 0,
    };
    return pds_write_struct(info, &ours, sizeof ours, "info", error);
}

pdstar_status pdstar_world_get_edges(const pdstar_world *world, pdstar_node node, uint32_t robot_class,
                                     pdstar_edge *edges, uint32_t capacity, uint32_t stride, uint32_t *count,
                                     pdstar_error *error)
{
    PDS_TRY(check_node(world, node, error));
    PDS_TRY(pds_check_class(robot_class, error));
    PDS_TRY(pds_check_output(edges, capacity, stride, count, "edges", error));
    pds_link links[PDSTAR_MAX_DEGREE];
    *count = pds_world_exits(world, &(pds_access){.class_bit = 1U << robot_class}, node, links);
    for (uint32_t i = 0; i < *count; i++) {
        pdstar_edge edge = {node, links[i].node, links[i].cost, links[i].ticks};
        pds_write_item(edges, capacity, stride, i, &edge, sizeof edge);
    }
    return PDSTAR_OK;
}
