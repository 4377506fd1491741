#include "world/plant_input.h"

#include "base/error.h"
#include "base/record.h"
#include "world/plant.h"

enum {
    DEFAULT_PIECE_LENGTH = 500,
    NODE_FLAGS = PDSTAR_NO_WAITING,
    LANE_FLAGS = PDSTAR_NO_WAITING | PDSTAR_UNCUT | PDSTAR_GATED
};

pdstar_plant_node pds_given_node(const pdstar_plant *spec, pdstar_node node)
{
    pdstar_plant_node given;
    pds_read_item(&given, sizeof given, spec->nodes, spec->node_stride, node);
    return given;
}

pds_label pds_given_label(const pdstar_plant *spec, pdstar_node node)
{
    return pds_label_node(node, spec->node_names ? spec->node_names[node] : NULL);
}

/* To the nearest millimetre. */
static uint32_t straight_length(const pdstar_plant *spec, const pdstar_lane *lane)
{
    pdstar_plant_node from = pds_given_node(spec, lane->from), to = pds_given_node(spec, lane->to);
    pds_vector way = {to.x - from.x, to.y - from.y};
    return (pds_floor_root(4 * (uint64_t)pds_dot(way, way)) + 1) / 2;
}

pdstar_lane pds_given_lane(const pdstar_plant *spec, uint32_t index)
{
    pdstar_lane lane;
    pds_read_item(&lane, sizeof lane, spec->lanes, spec->lane_stride, index);
    if (!lane.length)
        lane.length = straight_length(spec, &lane);
    return lane;
}

static pdstar_status check_node(const pdstar_plant *spec, pdstar_node index, pdstar_error *error)
{
    pdstar_plant_node node = pds_given_node(spec, index);
    if (pds_magnitude(node.x) > PDSTAR_MAX_COORDINATE || pds_magnitude(node.y) > PDSTAR_MAX_COORDINATE)
        return PDS_FAIL(error, PDSTAR_LIMIT, "%s is at (%d, %d), but coordinates end %d mm either side of 0",
                        pds_given_label(spec, index).text, node.x, node.y, PDSTAR_MAX_COORDINATE);
    if (node.level >= spec->level_count)
        return PDS_INVALID(error, "%s is on level %u, but there are %u levels",
                           pds_given_label(spec, index).text, node.level, spec->level_count);
    if (node.flags & ~(uint32_t)NODE_FLAGS)
        return PDS_INVALID(error, "%s has the unknown flags %u", pds_given_label(spec, index).text,
                           node.flags & ~(uint32_t)NODE_FLAGS);
    return PDSTAR_OK;
}

static pdstar_status check_lane(const pdstar_plant *spec, uint32_t index, pdstar_error *error)
{
    pdstar_lane lane;
    pds_read_item(&lane, sizeof lane, spec->lanes, spec->lane_stride, index);
    if (PDS_MAX(lane.from, lane.to) >= spec->node_count)
        return PDS_INVALID(error, "lanes[%u] names node %u, but there are %u nodes", index,
                           PDS_MAX(lane.from, lane.to), spec->node_count);
    if (lane.from == lane.to)
        return PDS_INVALID(error, "lanes[%u] leads from %s to itself", index,
                           pds_given_label(spec, lane.from).text);
    if (lane.flags & ~(uint32_t)LANE_FLAGS)
        return PDS_INVALID(error, "lanes[%u], from %s to %s, has the unknown flags %u", index,
                           pds_given_label(spec, lane.from).text, pds_given_label(spec, lane.to).text,
                           lane.flags & ~(uint32_t)LANE_FLAGS);
    if (lane.length > PDSTAR_MAX_COORDINATE || straight_length(spec, &lane) > PDSTAR_MAX_COORDINATE)
        return PDS_FAIL(error, PDSTAR_LIMIT, "lanes[%u], from %s to %s, is longer than %d mm", index,
                        pds_given_label(spec, lane.from).text, pds_given_label(spec, lane.to).text,
                        PDSTAR_MAX_COORDINATE);
    return PDSTAR_OK;
}

pdstar_status pds_read_plant(pdstar_plant *spec, const pdstar_plant *given, pdstar_error *error)
{
    PDS_TRY(pds_read_struct(spec, sizeof *spec, given, "plant", error));
    PDS_TRY(pds_check_reserved(spec->reserved, "plant", error));
    spec->level_count = PDS_MAX(spec->level_count, 1);
    if (!spec->piece_length)
        spec->piece_length = DEFAULT_PIECE_LENGTH;
    if (!spec->node_count)
        return PDS_INVALID(error, "the plant has no nodes");
    if (spec->node_count > PDSTAR_MAX_NODES || spec->level_count > PDSTAR_MAX_NODES ||
        spec->lane_count > PDSTAR_MAX_EDGES)
        return PDS_FAIL(error, PDSTAR_LIMIT, "a plant has at most %d nodes, as many levels, and %d lanes",
                        PDSTAR_MAX_NODES, PDSTAR_MAX_EDGES);
    PDS_TRY(pds_check_input(spec->nodes, spec->node_count, spec->node_stride, sizeof(pdstar_plant_node),
                            "nodes", error));
    PDS_TRY(pds_check_input(spec->lanes, spec->lane_count, spec->lane_stride, sizeof(pdstar_lane), "lanes",
                            error));
    PDS_TRY(pds_check_names(spec->node_names, spec->node_count, "node_names", error));
    PDS_TRY(pds_check_names(spec->level_names, spec->level_count, "level_names", error));
    for (pdstar_node node = 0; node < spec->node_count; node++)
        PDS_TRY(check_node(spec, node, error));
    for (uint32_t i = 0; i < spec->lane_count; i++)
        PDS_TRY(check_lane(spec, i, error));
    return PDSTAR_OK;
}
