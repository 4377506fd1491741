/* Adding the host's further nodes and edges to a blueprint. Building it checks them. */
#include "world/blueprint.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/record.h"

/* One of the host's arrays. */
typedef struct records {
    const void *items;
    uint32_t count, stride;
    const char *name;
    uint32_t most; /* with those that are there */
} records;

static pdstar_status append(const pds_blueprint *plan, void *array_address, uint32_t *count, size_t item_size,
                            records more, pdstar_error *error)
{
    if (more.count > more.most - *count)
        return PDS_FAIL(error, PDSTAR_LIMIT, "the world would have more than %u %s", more.most, more.name);
    PDS_TRY(pds_check_input(more.items, more.count, more.stride, item_size, more.name, error));
    if (!pds_reserve(plan->allocator, array_address, *count + more.count, item_size))
        return PDS_NO_MEMORY(error);
    char *array;
    memcpy((void *)&array, array_address, sizeof array);
    for (uint32_t i = 0; i < more.count; i++)
        pds_read_item(array + (*count)++ * item_size, item_size, more.items, more.stride, i);
    return PDSTAR_OK;
}

static pdstar_status add_points(pds_blueprint *plan, const pdstar_roadmap *more, pdstar_error *error)
{
    if (plan->points)
        return append(
            plan, (void *)&plan->points, &plan->node_count, sizeof *plan->points,
            (records){more->points, more->node_count, sizeof *more->points, "points", PDSTAR_MAX_NODES},
            error);
    if (more->points)
        return PDS_INVALID(error, "points are given, but the roadmap has none");
    plan->node_count += PDS_MIN(more->node_count, PDSTAR_MAX_NODES);
    return PDSTAR_OK;
}

pdstar_status pds_add_to_roadmap(pds_blueprint *plan, const pdstar_roadmap *given, pdstar_error *error)
{
    pdstar_roadmap more;
    PDS_TRY(pds_read_struct(&more, sizeof more, given, "more", error));
    if (plan->kind != PDS_ROADMAP)
        return PDS_FAIL(error, PDSTAR_UNSUPPORTED, "the world is a %s, and no plain roadmap",
                        plan->kind == PDS_GRID ? "grid" : "plant");
    pds_blueprint old = *plan;
    PDS_TRY(add_points(plan, &more, error));
    PDS_TRY(append(plan, (void *)&plan->edges, &plan->edge_count, sizeof *plan->edges,
                   (records){more.edges, more.edge_count, more.edge_stride, "edges", PDSTAR_MAX_EDGES},
                   error));
    PDS_TRY(append(plan, (void *)&plan->exclusions, &plan->exclusion_count, sizeof *plan->exclusions,
                   (records){more.exclusions, more.exclusion_count, more.exclusion_stride, "exclusions",
                             PDSTAR_MAX_EXCLUSIONS},
                   error));
    /* Steps that were promised without it could not be kept. */
    for (uint32_t i = old.exclusion_count; i < plan->exclusion_count; i++) {
        const pdstar_exclusion *pair = &plan->exclusions[i];
        if (PDS_MAX(pair->first, pair->second) <
            (pair->kind == PDSTAR_EXCLUDE_NODES ? old.node_count : old.edge_count))
            return PDS_INVALID(error, "exclusions[%u] names nothing new", i);
    }
    return PDSTAR_OK;
}

pdstar_status pds_add_to_plant(pds_blueprint *plan, const pdstar_plant *given, pdstar_plant *more,
                               pdstar_error *error)
{
    PDS_TRY(pds_read_struct(more, sizeof *more, given, "more", error));
    PDS_TRY(pds_check_reserved(more->reserved, "more", error));
    if (plan->kind != PDS_PLANT)
        return PDS_FAIL(error, PDSTAR_UNSUPPORTED, "the world is no plant");
    if (more->level_count > PDSTAR_MAX_NODES)
        return PDS_FAIL(error, PDSTAR_LIMIT, "a plant has at most %d levels", PDSTAR_MAX_NODES);
    plan->piece_length = more->piece_length ? more->piece_length : plan->piece_length;
    plan->level_count = PDS_MAX(plan->level_count, more->level_count);
    PDS_TRY(append(plan, (void *)&plan->nodes, &plan->node_count, sizeof *plan->nodes,
                   (records){more->nodes, more->node_count, more->node_stride, "nodes", PDSTAR_MAX_NODES},
                   error));
    PDS_TRY(append(plan, (void *)&plan->lanes, &plan->lane_count, sizeof *plan->lanes,
                   (records){more->lanes, more->lane_count, more->lane_stride, "lanes", PDSTAR_MAX_EDGES},
                   error));
    PDS_TRY(pds_check_names(more->node_names, more->node_count, "node_names", error));
    return pds_check_names(more->level_names, PDS_MAX(more->level_count, 1), "level_names", error);
}
