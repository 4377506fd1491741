/* Making a roadmap world: checking the host's edges and exclusions, and indexing them. */
#include "base/error.h"
#include "base/memory.h"
#include "base/record.h"
#include "world/world.h"

static pdstar_edge edge_at(const pdstar_roadmap *spec, uint32_t index)
{
    pdstar_edge edge;
    pds_read_item(&edge, sizeof edge, spec->edges, spec->edge_stride, index);
    edge.ticks = PDS_MAX(edge.ticks, 1);
    return edge;
}

static pdstar_exclusion exclusion_at(const pdstar_roadmap *spec, uint32_t index)
{
    pdstar_exclusion exclusion;
    pds_read_item(&exclusion, sizeof exclusion, spec->exclusions, spec->exclusion_stride, index);
    return exclusion;
}

static pdstar_status check_edge(const pdstar_roadmap *spec, uint32_t index, pdstar_error *error)
{
    pdstar_edge edge = edge_at(spec, index);
    if (PDS_MAX(edge.from, edge.to) >= spec->node_count)
        return PDS_INVALID(error, "edges[%u] names node %u, but there are %u nodes", index,
                           PDS_MAX(edge.from, edge.to), spec->node_count);
    if (edge.from == edge.to)
        return PDS_INVALID(error, "edges[%u] leads from node %u to itself", index, edge.from);
    if (edge.cost == 0 || edge.cost > PDSTAR_MAX_EDGE_COST)
        return PDS_INVALID(error, "edges[%u] has cost %u, which is not from 1 to %d", index, edge.cost,
                           PDSTAR_MAX_EDGE_COST);
    if (edge.ticks > PDSTAR_MAX_MOVE_TICKS)
        return PDS_INVALID(error, "edges[%u] takes %u ticks, which is more than %d", index, edge.ticks,
                           PDSTAR_MAX_MOVE_TICKS);
    return PDSTAR_OK;
}

static pdstar_status check_exclusion(const pdstar_roadmap *spec, uint32_t index, pdstar_error *error)
{
    pdstar_exclusion exclusion = exclusion_at(spec, index);
    if (exclusion.kind > PDSTAR_EXCLUDE_EDGES)
        return PDS_INVALID(error, "exclusions[%u] has the unknown kind %u", index, exclusion.kind);
    const char *what = exclusion.kind == PDSTAR_EXCLUDE_NODES ? "node" : "edge";
    uint32_t count = exclusion.kind == PDSTAR_EXCLUDE_NODES ? spec->node_count : spec->edge_count;
    if (PDS_MAX(exclusion.first, exclusion.second) >= count)
        return PDS_INVALID(error, "exclusions[%u] names %s %u, but there are %u %ss", index, what,
                           PDS_MAX(exclusion.first, exclusion.second), count, what);
    if (exclusion.first == exclusion.second)
        return PDS_INVALID(error, "exclusions[%u] names %s %u twice", index, what, exclusion.first);
    return PDSTAR_OK;
}

static pdstar_status check_spec(const pdstar_roadmap *spec, pdstar_error *error)
{
    if (!spec->node_count)
        return PDS_INVALID(error, "the roadmap has no nodes");
    if (spec->node_count > PDSTAR_MAX_NODES || spec->edge_count > PDSTAR_MAX_EDGES ||
        spec->exclusion_count > PDSTAR_MAX_EXCLUSIONS)
        return PDS_FAIL(error, PDSTAR_LIMIT, "a roadmap has at most %d nodes, %d edges and %d exclusions",
                        PDSTAR_MAX_NODES, PDSTAR_MAX_EDGES, PDSTAR_MAX_EXCLUSIONS);
    PDS_TRY(pds_check_input(spec->edges, spec->edge_count, spec->edge_stride, sizeof(pdstar_edge), "edges",
                            error));
    PDS_TRY(pds_check_input(spec->exclusions, spec->exclusion_count, spec->exclusion_stride,
                            sizeof(pdstar_exclusion), "exclusions", error));
    for (uint32_t i = 0; i < spec->edge_count; i++)
        PDS_TRY(check_edge(spec, i, error));
    for (uint32_t i = 0; i < spec->exclusion_count; i++)
        PDS_TRY(check_exclusion(spec, i, error));
    return PDSTAR_OK;
}

/* Says whose list an item belongs in. */
typedef uint32_t owner_of(const pdstar_roadmap *spec, uint32_t item);

static uint32_t edge_start(const pdstar_roadmap *spec, uint32_t edge)
{
    return edge_at(spec, edge).from;
}

static uint32_t edge_end(const pdstar_roadmap *spec, uint32_t edge)
{
    return edge_at(spec, edge).to;
}

/* Each exclusion has two sides. */
static uint32_t excluded_side(const pdstar_roadmap *spec, uint32_t side)
{
    pdstar_exclusion exclusion = exclusion_at(spec, side / 2);
    return (side % 2 ? exclusion.second : exclusion.first) +
           (exclusion.kind == PDSTAR_EXCLUDE_NODES ? spec->edge_count : 0);
}

static bool build_lists(pds_lists *lists, const pdstar_allocator *allocator, const pdstar_roadmap *spec,
                        uint32_t owner_count, uint32_t item_count, owner_of *owner)
{
    lists->first = pds_allocate_zeroed(allocator, owner_count + 1, sizeof *lists->first);
    lists->items = pds_allocate(allocator, item_count, sizeof *lists->items);
    if (!lists->first || !lists->items)
        return false;
    for (uint32_t item = 0; item < item_count; item++)
        lists->first[owner(spec, item)]++;
    for (uint32_t i = 0; i < owner_count; i++)
        lists->first[i + 1] += lists->first[i];
    for (uint32_t item = item_count; item-- > 0;)
        lists->items[--lists->first[owner(spec, item)]] = item;
    return true;
}

static uint32_t length_of(const pds_lists *lists, uint32_t owner)
{
    return lists->first[owner + 1] - lists->first[owner];
}

static pdstar_status index_edges(pdstar_world *world, const pdstar_roadmap *spec, pdstar_error *error)
{
    pds_roadmap *roadmap = &world->roadmap;
    const pdstar_allocator *allocator = &world->allocator;
    roadmap->edges = pds_allocate(allocator, spec->edge_count, sizeof *roadmap->edges);
    if (!roadmap->edges ||
        !build_lists(&roadmap->out, allocator, spec, spec->node_count, spec->edge_count, edge_start) ||
        !build_lists(&roadmap->in, allocator, spec, spec->node_count, spec->edge_count, edge_end))
        return PDS_NO_MEMORY(error);
    for (pdstar_node node = 0; node < spec->node_count; node++) {
        uint32_t degree = PDS_MAX(length_of(&roadmap->out, node), length_of(&roadmap->in, node));
        if (degree > PDSTAR_MAX_DEGREE)
            return PDS_FAIL(error, PDSTAR_LIMIT, "node %u has more than %d edges in one direction", node,
                            PDSTAR_MAX_DEGREE);
        world->most_degree = PDS_MAX(world->most_degree, degree);
    }
    for (uint32_t i = 0; i < spec->edge_count; i++) {
        pdstar_edge edge = roadmap->edges[i] = edge_at(spec, i);
        pds_link first;
        if (pds_world_find_edge(world, edge.from, edge.to, &first) && first.edge != i)
            return PDS_INVALID(error, "edges[%u] repeats edges[%u], from node %u to %u", i, first.edge,
                               edge.from, edge.to);
        pds_world_admit_cost(world, edge.from, edge.to, edge.cost);
        pds_count_in_bands(world->cost_bands, 0, edge.cost);
        pds_count_in_bands(world->tick_bands, 0, edge.ticks);
    }
    pds_world_sum_up_edges(world);
    return PDSTAR_OK;
}

static pdstar_status index_exclusions(pdstar_world *world, const pdstar_roadmap *spec, pdstar_error *error)
{
    if (!spec->exclusion_count)
        return PDSTAR_OK;
    pds_lists *lists = &world->roadmap.exclusions;
    uint32_t owner_count = spec->edge_count + spec->node_count, side_count = 2 * spec->exclusion_count;
    world->roadmap.excluded =
        pds_allocate(&world->allocator, spec->exclusion_count, sizeof(pdstar_exclusion));
    if (!world->roadmap.excluded ||
        !build_lists(lists, &world->allocator, spec, owner_count, side_count, excluded_side))
        return PDS_NO_MEMORY(error);
    for (uint32_t i = 0; i < spec->exclusion_count; i++)
        world->roadmap.excluded[i] = exclusion_at(spec, i);
    for (uint32_t i = 0; i < side_count; i++)
        lists->items[i] /= 2;
    for (uint32_t owner = 0; owner < owner_count; owner++) {
        bool is_edge = owner < spec->edge_count;
        if (length_of(lists, owner) > PDSTAR_MAX_EXCLUSIONS_EACH)
            return PDS_FAIL(error, PDSTAR_LIMIT, "%s %u is in more than %d exclusions",
                            is_edge ? "edge" : "node", is_edge ? owner : owner - spec->edge_count,
                            PDSTAR_MAX_EXCLUSIONS_EACH);
        world->most_exclusions = PDS_MAX(world->most_exclusions, length_of(lists, owner));
    }
    world->exclusion_count = spec->exclusion_count;
    return PDSTAR_OK;
}

static pdstar_status fill_world(pdstar_world *world, const pdstar_roadmap *spec, pdstar_error *error)
{
    world->edge_count = spec->edge_count;
    if (spec->points) {
        world->roadmap.points = pds_allocate(&world->allocator, spec->node_count, sizeof *spec->points);
        if (!world->roadmap.points)
            return PDS_NO_MEMORY(error);
        memcpy(world->roadmap.points, spec->points, spec->node_count * sizeof *spec->points);
    }
    PDS_TRY(index_edges(world, spec, error));
    return index_exclusions(world, spec, error);
}

pdstar_status pdstar_world_create_roadmap(const pdstar_roadmap *roadmap, pdstar_world **world,
                                          pdstar_error *error)
{
    if (!world)
        return PDS_INVALID(error, "world is NULL");
    pdstar_roadmap spec;
    PDS_TRY(pds_read_struct(&spec, sizeof spec, roadmap, "roadmap", error));
    PDS_TRY(check_spec(&spec, error));
    pdstar_allocator allocator;
    PDS_TRY(pds_allocator_init(&allocator, spec.allocator, error));

    pdstar_world *made = pds_world_new(&allocator, spec.node_count);
    if (!made)
        return PDS_NO_MEMORY(error);
    pdstar_status status = fill_world(made, &spec, error);
    if (status == PDSTAR_OK)
        *world = made;
    else
        pdstar_world_destroy(made);
    return status;
}
