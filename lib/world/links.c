/* Which edges there are, and which of them a robot can use now. */
#include "world/extent.h"

static inline bool is_open(const pdstar_world *world, const pds_access *access, pdstar_node node)
{
    if (world->blocked[node] || (access->obstacles && pds_map_has(access->obstacles, node)))
        return false;
    return !access->class_bit ||
           !(pds_world_rule(world, world->edge_count + node).barred_classes & access->class_bit);
}

bool pds_world_is_open(const pdstar_world *world, const pds_access *access, pdstar_node node)
{
    return pds_is_large(access->extent) ? pds_extent_is_on_grid(world, access->extent, node)
                                        : is_open(world, access, node);
}

static bool are_open(const pdstar_world *world, const pds_access *access, const uint32_t *cells,
                     uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (!is_open(world, access, cells[i]))
            return false;
    return true;
}

bool pds_world_fits(const pdstar_world *world, const pds_access *access, pdstar_node node)
{
    if (!pds_is_large(access->extent))
        return is_open(world, access, node);
    uint32_t cells[PDS_MOST_COVERED];
    return pds_extent_is_on_grid(world, access->extent, node) &&
           are_open(world, access, cells, pds_covered_cells(world, access->extent, node, cells));
}

/* Every edge out of a node or into it, as the world was made. */
static inline uint32_t all_links(const pdstar_world *world, pdstar_node node, bool inward, pds_link *links)
{
    const pds_grid *grid = &world->grid;
    uint32_t count = 0;
    if (!pds_world_is_grid(world)) {
        const pds_lists *lists = inward ? &world->roadmap.in : &world->roadmap.out;
        for (uint32_t i = lists->first[node]; i < lists->first[node + 1]; i++) {
            const pdstar_edge *edge = &world->roadmap.edges[lists->items[i]];
            links[count++] =
                (pds_link){inward ? edge->from : edge->to, lists->items[i], edge->cost, edge->ticks};
        }
        return count;
    }
    pdstar_point at = pds_world_point(world, node);
    int32_t sign = inward ? -1 : 1;
    for (uint32_t d = 0; d < grid->direction_count; d++) {
        const pds_direction *direction = &grid->directions[d];
        if ((uint32_t)(at.x + sign * direction->step.x) >= grid->width ||
            (uint32_t)(at.y + sign * direction->step.y) >= grid->height ||
            (uint32_t)(at.z + sign * direction->step.z) >= grid->depth)
            continue;
        pdstar_node other = node + (uint32_t)(sign * direction->offset);
        links[count++] =
            (pds_link){other, (inward ? other : node) * grid->direction_count + d, direction->cost, 1};
    }
    return count;
}

/* The same as make_usable, for a body of several cells. No cell of it may drive an edge that is closed; cost
 * and time are those of its node's edge. */
static bool make_usable_by_body(const pdstar_world *world, const pds_access *access, pdstar_node from,
                                pds_link *link)
{
    const pds_direction *direction = pds_direction_of(world, from, link->edge);
    pds_extent extent = access->extent;
    uint32_t cells[PDS_MOST_COVERED];
    if (!pds_extent_is_on_grid(world, extent, from) ||
        !pds_extent_is_on_grid(world, extent, from + (uint32_t)direction->offset) ||
        !are_open(world, access, cells, pds_entered_cells(world, extent, from, direction->step, cells)))
        return false;
    for (uint32_t i = world->rule_count ? pds_covered_cells(world, extent, from, cells) : 0; i-- > 0;) {
        pds_rule rule = pds_world_rule(world, link->edge + (cells[i] - from) * world->grid.direction_count);
        if (rule.closed || rule.barred_classes & access->class_bit)
            return false;
    }
    pds_rule own = pds_world_rule(world, link->edge);
    link->cost = own.cost ? own.cost : link->cost;
    link->ticks = own.ticks ? own.ticks : link->ticks;
    return true;
}

/* Applies the host's changes to a link that starts at `from`. */
static inline bool make_usable(const pdstar_world *world, const pds_access *access, pdstar_node from,
                               pds_link *link)
{
    pds_rule rule = pds_world_rule(world, link->edge);
    if (rule.closed || rule.barred_classes & access->class_bit || !is_open(world, access, link->node))
        return false;
    if (access->obstacles && world->exclusion_count &&
        pds_map_has(access->obstacles, world->node_count + link->edge))
        return false;
    if (rule.cost)
        link->cost = rule.cost;
    if (rule.ticks)
        link->ticks = rule.ticks;
    if (!world->most_swept)
        return true;
    const pds_direction *direction = pds_direction_of(world, from, link->edge);
    for (uint32_t i = 0; i < direction->swept_count; i++)
        if (!is_open(world, access, from + (uint32_t)direction->swept[i]))
            return false;
    return true;
}

static inline uint32_t usable_links(const pdstar_world *world, const pds_access *access, pdstar_node node,
                                    bool inward, pds_link *links)
{
    uint32_t all = all_links(world, node, inward, links), count = 0;
    for (uint32_t i = 0; i < all; i++)
        if (make_usable(world, access, inward ? links[i].node : node, &links[i]))
            links[count++] = links[i];
    return count;
}

/* Apart from usable_links, so that its loop does not ask about bodies. */
static uint32_t links_of_body(const pdstar_world *world, const pds_access *access, pdstar_node node,
                              bool inward, pds_link *links)
{
    uint32_t all = all_links(world, node, inward, links), count = 0;
    for (uint32_t i = 0; i < all; i++)
        if (make_usable_by_body(world, access, inward ? links[i].node : node, &links[i]))
            links[count++] = links[i];
    return count;
}

uint32_t pds_world_exits(const pdstar_world *world, const pds_access *access, pdstar_node node,
                         pds_link *links)
{
    if (pds_is_large(access->extent))
        return links_of_body(world, access, node, false, links);
    return usable_links(world, access, node, false, links);
}

uint32_t pds_world_all_exits(const pdstar_world *world, pdstar_node node, pds_link *links)
{
    return all_links(world, node, false, links);
}

uint32_t pds_world_entries(const pdstar_world *world, const pds_access *access, pdstar_node node,
                           pds_link *links)
{
    if (pds_is_large(access->extent))
        return links_of_body(world, access, node, true, links);
    return is_open(world, access, node) ? usable_links(world, access, node, true, links) : 0;
}

bool pds_world_find_edge(const pdstar_world *world, pdstar_node from, pdstar_node to, pds_link *link)
{
    if (!pds_world_is_grid(world)) {
        const pds_lists *out = &world->roadmap.out;
        for (uint32_t i = out->first[from]; i < out->first[from + 1]; i++) {
            const pdstar_edge *edge = &world->roadmap.edges[out->items[i]];
            if (edge->to == to) {
                *link = (pds_link){to, out->items[i], edge->cost, edge->ticks};
                return true;
            }
        }
        return false;
    }
    pdstar_point a = pds_world_point(world, from), b = pds_world_point(world, to);
    for (uint32_t d = 0; d < world->grid.direction_count; d++) {
        const pds_direction *direction = &world->grid.directions[d];
        if (direction->step.x == b.x - a.x && direction->step.y == b.y - a.y &&
            direction->step.z == b.z - a.z) {
            *link = (pds_link){to, from * world->grid.direction_count + d, direction->cost, 1};
            return true;
        }
    }
    return false;
}

bool pds_world_link(const pdstar_world *world, const pds_access *access, pdstar_node from, pdstar_node to,
                    pds_link *link)
{
    if (!pds_world_find_edge(world, from, to, link))
        return false;
    return pds_is_large(access->extent) ? make_usable_by_body(world, access, from, link)
                                        : make_usable(world, access, from, link);
}

uint32_t pds_world_edge_ticks(const pdstar_world *world, pdstar_node from, pdstar_node to)
{
    pds_link link;
    if (!pds_world_find_edge(world, from, to, &link))
        return 1;
    uint32_t ticks = pds_world_rule(world, link.edge).ticks;
    return ticks ? ticks : link.ticks;
}

/* A move sweeps only cells that are one step from its start, so the neighbours cover sweeps as well. */
void pds_world_log_around(const pdstar_world *world, pdstar_node node, pds_log *log)
{
    pds_link links[PDSTAR_MAX_DEGREE];
    uint32_t count = all_links(world, node, true, links);
    pds_log_append(log, node);
    for (uint32_t i = 0; i < count; i++)
        pds_log_append(log, links[i].node);
}
