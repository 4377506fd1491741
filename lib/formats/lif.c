/* The layouts of a LIF file, with their nodes and edges. */
#include "formats/lif.h"

#include "base/memory.h"

/* The version field cannot be trusted, so 2.0 is known by a key that only it has. */
static pdstar_status refuse_version_2(const pds_json_member *member)
{
    if (!member->is_given)
        return PDSTAR_OK;
    return PDS_FAIL_AT(&member->value, member->value.rest.begin, PDSTAR_UNSUPPORTED,
                       "%s belongs to LIF 2.0, which is not read yet; export the layout as LIF 1.0",
                       member->name);
}

static pds_quoted quote_id(const pds_lif_id *id)
{
    return pds_quote((pds_span){id->text, id->text + id->length});
}

static pdstar_status read_coordinate(pds_json_member *member, int32_t *millimetres)
{
    const int64_t most = INT64_C(1000) * PDSTAR_MAX_COORDINATE;
    pds_json_range range = {-most, most, "from -100000 to 100000 metres"};
    int64_t micrometres;
    PDS_TRY(pds_json_require(member, "the nodePosition"));
    PDS_TRY(pds_json_millionths(&member->value, member->name, range, &micrometres));
    *millimetres = (int32_t)((micrometres + (micrometres < 0 ? -500 : 500)) / 1000);
    return PDSTAR_OK;
}

static pdstar_status read_position(pds_json_member *position, pdstar_plant_node *node)
{
    pds_json_member keys[] = {{.name = "x"}, {.name = "y"}};
    PDS_TRY(pds_json_require(position, "the node"));
    PDS_TRY(PDS_JSON_OBJECT(&position->value, position->name, keys));
    PDS_TRY(read_coordinate(&keys[0], &node->x));
    return read_coordinate(&keys[1], &node->y);
}

static pdstar_status read_level(pds_lif *lif, const pds_json_member *map, const pds_lif_id *layout_id,
                                uint32_t *level)
{
    pds_lif_id map_id;
    PDS_TRY(pds_lif_read_id(map, &map_id));
    const pds_lif_id *name = map_id.length ? &map_id : layout_id;
    if (!name->length)
        return PDS_BAD_VALUE(&map->value, "the node has no mapId, and its layout no layoutId");
    *level = pds_numbering_add(&lif->levels, &map->value.allocator, name->text, name->length);
    return *level == PDS_NONE ? PDS_NO_MEMORY(map->value.error) : PDSTAR_OK;
}

static pdstar_status add_node(pds_lif *lif, const pds_json_member *member, pdstar_plant_node node)
{
    const pds_reader *at = &member->value;
    pds_lif_id id;
    PDS_TRY(pds_lif_read_id(member, &id));
    if (!id.length)
        return PDS_BAD_VALUE(at, "the node has no nodeId");
    uint32_t count = lif->node_ids.count;
    uint32_t number = pds_numbering_add(&lif->node_ids, &at->allocator, id.text, id.length);
    if (number == PDS_NONE || !PDS_RESERVE(&at->allocator, lif->nodes, count + 1) ||
        !PDS_RESERVE(&at->allocator, lif->degrees, count + 1))
        return PDS_NO_MEMORY(at->error);
    if (number < count)
        return PDS_BAD_VALUE(at, "two nodes have the nodeId %s", quote_id(&id).text);
    lif->nodes[number] = node;
    return PDSTAR_OK;
}

static pdstar_status read_node(pds_lif *lif, pds_reader *reader, const pds_lif_id *layout_id)
{
    enum {
        ID,
        MAP,
        POSITION,
        PROPERTIES,
        NEWER_PROPERTIES
    };
    pds_json_member keys[] = {[ID] = {.name = "nodeId"},
                              [MAP] = {.name = "mapId"},
                              [POSITION] = {.name = "nodePosition"},
                              [PROPERTIES] = {.name = "vehicleTypeNodeProperties"},
                              [NEWER_PROPERTIES] = {.name = "mobileRobotTypeNodeProperties"}};
    pdstar_plant_node node = {0};
    uint32_t no_speed_limit;
    PDS_TRY(PDS_JSON_OBJECT(reader, "a node", keys));
    PDS_TRY(refuse_version_2(&keys[NEWER_PROPERTIES]));
    PDS_TRY(read_position(&keys[POSITION], &node));
    PDS_TRY(read_level(lif, &keys[MAP], layout_id, &node.level));
    PDS_TRY(add_node(lif, &keys[ID], node));
    return pds_lif_read_properties(&lif->properties, &keys[PROPERTIES], &no_speed_limit);
}

static pdstar_status read_end(const pds_lif *lif, const pds_json_member *member, pdstar_node *node)
{
    pds_lif_id id;
    PDS_TRY(pds_json_require(member, "the edge"));
    PDS_TRY(pds_lif_read_id(member, &id));
    *node = pds_numbering_find(&lif->node_ids, id.text, id.length);
    if (*node == PDS_NONE)
        return PDS_BAD_VALUE(&member->value, "%s names the unknown node %s", member->name,
                             quote_id(&id).text);
    return PDSTAR_OK;
}

/* Of parallel lanes, the fastest stays. `at` is for messages. */
static pdstar_status add_lane(pds_lif *lif, pdstar_lane lane, const pds_reader *at)
{
    pdstar_node ends[] = {lane.from, lane.to};
    uint32_t count = lif->lane_ends.count;
    uint32_t number = pds_numbering_add(&lif->lane_ends, &at->allocator, ends, sizeof ends);
    if (number == PDS_NONE || !PDS_RESERVE(&at->allocator, lif->lanes, count + 1))
        return PDS_NO_MEMORY(at->error);
    if (number < count) {
        uint32_t *limit = &lif->lanes[number].speed_limit;
        *limit = *limit && lane.speed_limit ? PDS_MAX(*limit, lane.speed_limit) : 0;
        return PDSTAR_OK;
    }
    if (++lif->degrees[lane.from].out > PDSTAR_MAX_DEGREE || ++lif->degrees[lane.to].in > PDSTAR_MAX_DEGREE)
        return PDS_FAIL_AT(at, at->rest.begin, PDSTAR_LIMIT,
                           "with this edge, more than %d lead out of one node or into it", PDSTAR_MAX_DEGREE);
    lif->lanes[number] = lane;
    return PDSTAR_OK;
}

static bool is_too_far(pdstar_plant_node from, pdstar_plant_node to)
{
    int64_t x = to.x - from.x, y = to.y - from.y, most = PDSTAR_MAX_COORDINATE;
    return x * x + y * y > most * most;
}

static pdstar_status read_edge(pds_lif *lif, pds_reader *reader)
{
    enum {
        START,
        END,
        PROPERTIES,
        NEWER_PROPERTIES
    };
    pds_json_member keys[] = {[START] = {.name = "startNodeId"},
                              [END] = {.name = "endNodeId"},
                              [PROPERTIES] = {.name = "vehicleTypeEdgeProperties"},
                              [NEWER_PROPERTIES] = {.name = "mobileRobotTypeEdgeProperties"}};
    pdstar_lane lane = {0};
    PDS_TRY(PDS_JSON_OBJECT(reader, "an edge", keys));
    PDS_TRY(refuse_version_2(&keys[NEWER_PROPERTIES]));
    PDS_TRY(read_end(lif, &keys[START], &lane.from));
    PDS_TRY(read_end(lif, &keys[END], &lane.to));
    PDS_TRY(pds_lif_read_properties(&lif->properties, &keys[PROPERTIES], &lane.speed_limit));
    pdstar_plant_node from = lif->nodes[lane.from], to = lif->nodes[lane.to];
    if (is_too_far(from, to))
        return PDS_FAIL_AT(&keys[START].value, keys[START].value.rest.begin, PDSTAR_LIMIT,
                           "the edge is longer than 100 km");
    if (from.level != to.level) {
        lane.milliseconds = lif->lift_milliseconds;
        lane.speed_limit = 0;
    }
    return lane.from == lane.to ? PDSTAR_OK : add_lane(lif, lane, &keys[START].value);
}

static pdstar_status read_nodes(pds_lif *lif, pds_reader *layout)
{
    pds_json_member keys[] = {{.name = "nodes"}, {.name = "layoutId"}}, *nodes = &keys[0];
    pds_lif_id layout_id;
    PDS_TRY(PDS_JSON_OBJECT(layout, "a layout", keys));
    PDS_TRY(pds_lif_read_id(&keys[1], &layout_id));
    PDS_TRY(pds_json_open_list(nodes));
    while (pds_json_next_item(nodes))
        PDS_TRY(read_node(lif, &nodes->value, &layout_id));
    return PDSTAR_OK;
}

static pdstar_status read_edges(pds_lif *lif, pds_reader *layout)
{
    pds_json_member edges = {.name = "edges"};
    PDS_TRY(pds_json_object(layout, "a layout", &edges, 1));
    PDS_TRY(pds_json_open_list(&edges));
    while (pds_json_next_item(&edges))
        PDS_TRY(read_edge(lif, &edges.value));
    return PDSTAR_OK;
}

pdstar_status pds_parse_lif(pds_reader *reader, pds_lif *lif)
{
    pds_json_member keys[] = {{.name = "layouts"}, {.name = "origins"}}, *layouts = &keys[0];
    PDS_TRY(PDS_JSON_OBJECT(reader, "a LIF file", keys));
    PDS_TRY(pds_json_expect_end(reader));
    if (!layouts->is_given)
        PDS_TRY(refuse_version_2(&keys[1]));
    PDS_TRY(pds_json_require(layouts, "the LIF file"));
    PDS_TRY(pds_json_open_list(layouts));
    /* All nodes come first, since an edge may end in a later layout. */
    for (pds_json_member list = *layouts; pds_json_next_item(&list);)
        PDS_TRY(read_nodes(lif, &list.value));
    if (!lif->node_ids.count)
        return PDS_BAD_VALUE(&layouts->value, "the layouts have no nodes");
    for (pds_json_member list = *layouts; pds_json_next_item(&list);)
        PDS_TRY(read_edges(lif, &list.value));
    pds_lif_finish_properties(&lif->properties);
    return PDSTAR_OK;
}

void pds_free_lif(const pdstar_allocator *allocator, pds_lif *lif)
{
    pds_numbering_free(&lif->node_ids, allocator);
    pds_numbering_free(&lif->levels, allocator);
    pds_numbering_free(&lif->lane_ends, allocator);
    pds_numbering_free(&lif->properties.types, allocator);
    PDS_FREE_ALL(allocator, lif->nodes, lif->degrees, lif->lanes);
}
