/* LIF layouts. The texts here have ' for ", to stay readable. */
#include "texts.h"

#include <string.h>

/* The members of a layout start on line 2. */
#define LAYOUT(members) "{'layouts': [{'layoutId': 'L',\n" members "}]}"
#define NODE(id, x, y) "{'nodeId': '" id "', 'nodePosition': {'x': " #x ", 'y': " #y "}}"
#define TYPED_NODE(id, x) \
    "{'nodeId': '" id "', 'nodePosition': {'x': " #x ", 'y': 0}, 'vehicleTypeNodeProperties': [{}]}"
#define EDGE(from, to, entries) \
    "{'startNodeId': '" from "', 'endNodeId': '" to "', 'vehicleTypeEdgeProperties': [" entries "]}"
/* These edges start on line 3. */
#define BETWEEN_A_AND_B(edges) \
    LAYOUT("'nodes': [" TYPED_NODE("a", 0) ", " TYPED_NODE("b", 2) "], 'edges': [\n" edges "]")

enum {
    MOST_WARNINGS = 8
};

static const pdstar_layout_options uncut = {.size = sizeof uncut, .piece_length = PDSTAR_MAX_COORDINATE};
static pdstar_world *plant;
static pdstar_error warnings[MOST_WARNINGS];
static uint32_t warning_count;

static int destroy_plant(void **state)
{
    (void)state;
    pdstar_world_destroy(plant);
    plant = NULL;
    return 0;
}

static pdstar_status parse_with(const pdstar_layout_options *options, const char *letters,
                                pdstar_error *error)
{
    long_text saved = {.length = 0};
    for (; *letters; letters++)
        append(&saved, "%c", *letters == '\'' ? '"' : *letters);
    pdstar_text text = text_of(saved.letters);
    destroy_plant(NULL);
    pdstar_status status =
        pdstar_parse_layout(&text, options, &plant, warnings, MOST_WARNINGS, &warning_count, error);
    assert_int_equal(plant != NULL, status == PDSTAR_OK);
    return status;
}

static pdstar_status parse_layout(const pdstar_text *text, pdstar_error *error)
{
    return parse_with(&uncut, text->bytes, error);
}

static void expect_read(const char *letters, uint32_t expected_warnings)
{
    pdstar_error error;
    if (parse_with(&uncut, letters, &error) != PDSTAR_OK)
        fail_msg("%s\n%u:%u: %s", letters, error.line, error.column, error.message);
    assert_int_equal(warning_count, expected_warnings);
}

static pdstar_node_info node_of(pdstar_node node)
{
    pdstar_node_info info = {.size = sizeof info};
    assert_int_equal(pdstar_world_get_node(plant, node, &info, NULL), PDSTAR_OK);
    return info;
}

static pdstar_lane lane_of(pdstar_node from, pdstar_node to)
{
    pdstar_piece piece = {.size = sizeof piece};
    assert_int_equal(pdstar_world_get_piece(plant, from, to, &piece, NULL), PDSTAR_OK);
    return piece.whole;
}

static uint32_t edges_out_of(pdstar_node node)
{
    uint32_t count;
    assert_int_equal(pdstar_world_get_edges(plant, node, 0, NULL, 0, 0, &count, NULL), PDSTAR_OK);
    return count;
}

static const char two_levels[] =
    "{'x-tool': [{'layouts': 1}], 'layouts': ["
    "{'edges': [{'endNodeId': 'top', 'startNodeId': 7}, {'startNodeId': 'K\\u00fcche', 'endNodeId': '7'}],"
    " 'nodes': [{'nodePosition': {'y': 0, 'x': 0}, 'mapId': '', 'nodeId': 'K\xc3\xbc"
    "che'},"
    "           {'nodeId': 7, 'mapId': null, 'nodePosition': {'x': 3, 'y': 4}}],"
    " 'layoutId': 'ground'},"
    "{'layoutId': 'unused', 'nodes': [{'nodeId': 'top', 'mapId': 'roof', 'nodePosition': {'x': 3, 'y': "
    "4}}]}]}";

static void nodes_and_levels_are_named_in_the_order_of_the_file(void **state)
{
    (void)state;
    expect_read(two_levels, 0);
    assert_string_equal(pdstar_world_node_name(plant, 0), "K\xc3\xbc"
                                                          "che");
    assert_int_equal(pdstar_world_find_node(plant, "7"), 1);
    assert_int_equal(pdstar_world_find_node(plant, "top"), 2);
    assert_string_equal(pdstar_world_level_name(plant, node_of(1).level), "ground");
    assert_string_equal(pdstar_world_level_name(plant, node_of(2).level), "roof");
    assert_null(pdstar_world_level_name(plant, 2));
    assert_int_equal(lane_of(0, 1).length, 5000);
    assert_int_equal(lane_of(0, 1).milliseconds, 0);
    assert_int_equal(lane_of(1, 2).milliseconds, 20000);
    assert_int_equal(edges_out_of(2), 0);
}

static void options_cut_lanes_and_time_lifts(void **state)
{
    (void)state;
    pdstar_layout_options options = {.size = sizeof options, .piece_length = 1000, .lift_milliseconds = 1500};
    pdstar_world_info shape = {.size = sizeof shape};
    assert_int_equal(parse_with(&options, two_levels, NULL), PDSTAR_OK);
    assert_int_equal(pdstar_world_get_info(plant, &shape, NULL), PDSTAR_OK);
    assert_int_equal(shape.node_count, 3 + 4);
    assert_int_equal(lane_of(1, 2).milliseconds, 1500);
    options.reserved = 1;
    assert_int_equal(parse_with(&options, two_levels, NULL), PDSTAR_UNSUPPORTED);
}

static void decimals_become_the_nearest_millimetre(void **state)
{
    (void)state;
    static const struct {
        const char *metres;
        int32_t millimetres;
    } table[] = {
        {"7", 7000},
        {"-2.111", -2111},
        {"0.0005", 1},
        {"-0.0005", -1},
        {"0.00049999999999999999999999", 0},
        {"0.29999999999999999", 300},
        {"1.5e2", 150000},
        {"12E+0", 12000},
        {"1234e-3", 1234},
        {"6.123233995736766e-17", 0},
        {"1e-99999999999999999999999", 0},
        {"0e99999999999999999999999", 0},
        {"0.000000000000000000000000001e27", 1000},
        {"1000000000000000000000000000e-27", 1000},
        {"-100000", -PDSTAR_MAX_COORDINATE},
        {"'6.5'", 6500},
        {"'+.5e1'", 5000},
    };
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        long_text text = {.length = 0};
        append(&text, LAYOUT("'nodes': [{'nodeId': 'a', 'nodePosition': {'x': %s, 'y': 1}}]"),
               table[i].metres);
        expect_read(text.letters, 0);
        assert_int_equal(node_of(0).point.x, table[i].millimetres);
    }
}

static void parallel_edges_become_the_fastest_and_loops_are_dropped(void **state)
{
    (void)state;
    expect_read(
        BETWEEN_A_AND_B(EDGE("a", "b", "{'maxSpeed': 0.3}") ", " EDGE("a", "b", "{'maxSpeed': '0.6669'}")),
        0);
    assert_int_equal(lane_of(0, 1).speed_limit, 666);
    expect_read(BETWEEN_A_AND_B(EDGE("a", "b", "{}") ", " EDGE("a", "b", "{'maxSpeed': 9}")), 0);
    assert_int_equal(lane_of(0, 1).speed_limit, 0);
    assert_int_equal(edges_out_of(0), 1);
    expect_read(BETWEEN_A_AND_B(EDGE("a", "a", "{}")), 0);
    assert_int_equal(edges_out_of(0), 0);
}

static void an_edge_of_no_length_is_kept(void **state)
{
    (void)state;
    expect_read(
        LAYOUT("'nodes': [" NODE("a", 1, 1) ", " NODE("b", 1, 1) "], 'edges': [" EDGE("a", "b", "") "]"), 0);
    assert_int_equal(lane_of(0, 1).length, 0);
}

static void each_kind_that_is_ignored_gets_one_warning(void **state)
{
    (void)state;
    static const char *const table[][2] = {
        {"", "vehicle types are not told apart"},
        {"{'maxSpeed': 1}, {'maxSpeed': 2}", "the lowest holds"},
        {"{'loadRestriction': {'loaded': false}}", "load restrictions"},
        {"{'loadRestriction': {'loadSetNames': ['pallet']}}", "load restrictions"},
        {"{'trajectory': {'degree': 2}}", "trajectories"},
        {"{'vehicleOrientation': 0, 'rotationAtEndNodeAllowed': 'CW'}", "orientations"},
        {"{'minHeight': 1, 'maxHeight': 2}", "height limits"},
        {"{'actions': [{}]}", "actions"},
    };
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        long_text text = {.length = 0};
        append(&text, BETWEEN_A_AND_B(EDGE("a", "b", "%s") ",\n" EDGE("b", "a", "%s")), table[i][0],
               table[i][0]);
        expect_read(text.letters, 1);
        assert_int_equal(warnings[0].status, PDSTAR_UNSUPPORTED);
        assert_int_equal(warnings[0].line, 3);
        assert_non_null(strstr(warnings[0].message, table[i][1]));
    }
    expect_read(BETWEEN_A_AND_B(EDGE("a", "b", "{'maxSpeed': 2}, {'vehicleTypeId': 't', 'maxSpeed': 1}")), 2);
    assert_int_equal(lane_of(0, 1).speed_limit, 1000);
}

static void what_restricts_nothing_gets_no_warning(void **state)
{
    (void)state;
    expect_read(BETWEEN_A_AND_B(EDGE("a", "b",
                                     "{'theta': 'None', 'trajectory': null, 'actions': [ ], 'maxSpeed': '',"
                                     " 'rotationAtStartNodeAllowed': 'BOTH',"
                                     " 'loadRestriction': {'loaded': true, 'loadSetNames': []}}")),
                0);
}

static void broken_layouts_are_refused(void **state)
{
    (void)state;
    static const refusal table[] = {
        {"[]", 1, 1, "expected an object for a LIF file"},
        {"{}", 1, 1, "has no layouts"},
        {"{'layouts': {}}", 1, 13, "expected a list for layouts"},
        {"{'layouts': [],}", 1, 16, "expected a string"},
        {"{'layouts': []} 1", 1, 17, "the end of the text"},
        {"{'layouts': []}", 1, 14, "no nodes"},
        {"{'layouts': [{'nodes': [\n" NODE("a", 0, 0) "]}]}", 2, 1, "no mapId, and its layout no layoutId"},
        {LAYOUT("'nodes': [], 'nodes': []"), 2, 23, "nodes is given twice"},
        {LAYOUT("'nodes': [1]"), 2, 11, "expected an object for a node"},
        {LAYOUT("'nodes': [{'nodeId': 'a'}]"), 2, 11, "has no nodePosition"},
        {LAYOUT("'nodes': [{'nodePosition': {'x': 1}}]"), 2, 28, "has no y"},
        {LAYOUT("'nodes': [" NODE("", 0, 0) "]"), 2, 22, "has no nodeId"},
        {LAYOUT("'nodes': [" NODE("a\\u0000", 0, 0) "]"), 2, 22, "control character"},
        {LAYOUT("'nodes': [" NODE("\xfc", 0, 0) "]"), 2, 22, "not UTF-8"},
        {LAYOUT("'nodes': [" NODE("a", true, 0) "]"), 2, 49, "expected a number for x"},
        {LAYOUT("'nodes': [" NODE("a", "1,5", 0) "]"), 2, 49, "expected a number for x"},
        {LAYOUT("'nodes': [" NODE("a", "1e", 0) "]"), 2, 49, "expected a number for x"},
        {LAYOUT("'nodes': [" NODE("a", 1e99, 0) "]"), 2, 49, "x must be from -100000 to 100000 metres"},
        {LAYOUT("'nodes': [" NODE("a", 0, 0) ",\n" NODE("a", 1, 0) "]"), 3, 12, "the nodeId 'a'"},
        {BETWEEN_A_AND_B("{'startNodeId': 'a'}"), 3, 1, "has no endNodeId"},
        {BETWEEN_A_AND_B(EDGE("a", "c", "")), 3, 35, "endNodeId names the unknown node 'c'"},
        {BETWEEN_A_AND_B(EDGE("a", "b", "\n{'maxSpeed': 0}")), 4, 14, "maxSpeed must be from 0.001"},
    };
    expect_parse_errors(parse_layout, table, COUNT_OF(table));
}

static void version_2_is_known_by_its_keys(void **state)
{
    (void)state;
    expect_refusal(parse_layout, PDSTAR_UNSUPPORTED, (refusal){"{'origins': []}", 1, 13, "LIF 2.0"});
    expect_refusal(parse_layout, PDSTAR_UNSUPPORTED,
                   (refusal){LAYOUT("'nodes': [{'mobileRobotTypeNodeProperties': []}]"), 2, 45, "LIF 2.0"});
}

static void limits_have_a_place(void **state)
{
    (void)state;
    long_text text = {.length = 0};
    append(&text, LAYOUT("'nodes': [" NODE("%0256d", 0, 0) "]"), 0);
    expect_refusal(parse_layout, PDSTAR_LIMIT, (refusal){text.letters, 2, 22, "longer than 255 bytes"});

    const char *far = LAYOUT(
        "'nodes': [" NODE("a", -6e4, 0) ", " NODE("b", 6e4, 0) "], 'edges': [\n" EDGE("a", "b", "") "]");
    expect_refusal(parse_layout, PDSTAR_LIMIT, (refusal){far, 3, 17, "longer than 100 km"});

    text.length = 0;
    append(&text, "{'layouts': [{'layoutId': 'L', 'nodes': [" NODE("hub", 0, 0));
    for (int i = 0; i <= PDSTAR_MAX_DEGREE; i++)
        append(&text, ", " NODE("%d", 1, 0), i);
    for (int i = 0; i <= PDSTAR_MAX_DEGREE; i++)
        append(&text, "%s\n" EDGE("hub", "%d", ""), i ? "," : "], 'edges': [", i);
    append(&text, "]}]}");
    expect_refusal(parse_layout, PDSTAR_LIMIT, (refusal){text.letters, 66, 17, "more than 64"});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nodes_and_levels_are_named_in_the_order_of_the_file),
        cmocka_unit_test(options_cut_lanes_and_time_lifts),
        cmocka_unit_test(decimals_become_the_nearest_millimetre),
        cmocka_unit_test(parallel_edges_become_the_fastest_and_loops_are_dropped),
        cmocka_unit_test(an_edge_of_no_length_is_kept),
        cmocka_unit_test(each_kind_that_is_ignored_gets_one_warning),
        cmocka_unit_test(what_restricts_nothing_gets_no_warning),
        cmocka_unit_test(broken_layouts_are_refused),
        cmocka_unit_test(version_2_is_known_by_its_keys),
        cmocka_unit_test(limits_have_a_place),
    };
    return cmocka_run_group_tests(tests, NULL, destroy_plant);
}
