#include "texts.h"

#define NODES "roadmap 1\nnode 0\nnode 1\nnode 2\nnode 3\n"

static void expect_edges(const pdstar_world *world, pdstar_node node, const pdstar_edge *expected,
                         uint32_t count)
{
    pdstar_edge edges[4];
    uint32_t found;
    assert_int_equal(pdstar_world_get_edges(world, node, 0, edges, 4, sizeof *edges, &found, NULL),
                     PDSTAR_OK);
    assert_int_equal(found, count);
    if (count)
        assert_memory_equal(edges, expected, count * sizeof *edges);
}

static void edges_lead_one_way_and_lanes_both(void **state)
{
    (void)state;
    pdstar_world *world = world_of("# a comment\n" NODES "lane 0 1 7 3 # slow\nEDGE 2 3 1000000000\n");
    expect_edges(world, 0, &(pdstar_edge){0, 1, 7, 3}, 1);
    expect_edges(world, 1, &(pdstar_edge){1, 0, 7, 3}, 1);
    expect_edges(world, 2, &(pdstar_edge){2, 3, 1000000000, 1}, 1);
    expect_edges(world, 3, NULL, 0);
    pdstar_world_info shape = {.size = sizeof shape};
    assert_int_equal(pdstar_world_get_info(world, &shape, NULL), PDSTAR_OK);
    assert_true(shape.node_count == 4 && !shape.width && !shape.has_points);
    pdstar_world_destroy(world);
}

static void nodes_may_have_coordinates(void **state)
{
    (void)state;
    pdstar_world *world = world_of("roadmap 1\nnode 0 -2147483648 5\nnode 1 2147483647 6 -7\n");
    static const pdstar_point expected[] = {{INT32_MIN, 5, 0}, {INT32_MAX, 6, -7}};
    for (pdstar_node node = 0; node < 2; node++) {
        pdstar_node_info info = {.size = sizeof info};
        assert_int_equal(pdstar_world_get_node(world, node, &info, NULL), PDSTAR_OK);
        assert_memory_equal(&info.point, &expected[node], sizeof info.point);
    }
    pdstar_world_destroy(world);
}

static void exclusions_are_spelled_out(void **state)
{
    (void)state;
    pdstar_text text = text_of(NODES "lane 0 1 1\nedge 2 3 1\nlane 1 2 1\n"
                                     "exclude nodes 0 3\nexclude edges 1 0 2 1\nexclude lanes 0 1 3 2\n");
    static const pdstar_excluded_pair expected[] = {{0, 0, 3, 3}, {1, 0, 2, 1}, {0, 1, 2, 3}, {1, 0, 2, 3}};
    pdstar_excluded_pair pairs[4];
    uint32_t count;
    assert_int_equal(pdstar_parse_exclusions(&text, pairs, 4, sizeof *pairs, &count, NULL), PDSTAR_OK);
    assert_int_equal(count, 4);
    assert_memory_equal(pairs, expected, sizeof expected);
    assert_int_equal(parse_floor(&text, NULL), PDSTAR_OK);
}

static void bad_roadmaps_are_explained(void **state)
{
    (void)state;
    static const refusal table[] = {
        {"roadmap 2\n", 1, 9, "expected version 1, found '2'"},
        {"roadmap 1\n", 1, 0, "has no nodes"},
        {"roadmap 1\nnode 1\n", 2, 6, "expected node 0, found node 1"},
        {"roadmap 1\nnode dock\n", 2, 6, "found 'dock'"},
        {"roadmap 1\nnode 0 4\n", 2, 9, "for y, found nothing"},
        {"roadmap 1\nnode 0 1.5 2\n", 2, 8, "a whole number for x"},
        {"roadmap 1\nnode 0 0 0 2147483648\n", 2, 12, "z must be from -2147483648 to 2147483647"},
        {"roadmap 1\nnode 0 1 2\nnode 1\n", 3, 0, "node 0 has them"},
        {NODES "node 4 1 2\n", 6, 0, "node 0 has none"},
        {NODES "road 0 1\n", 6, 1, "expected node, edge, lane or exclude"},
        {NODES "edge 0 4 1\n", 6, 8, "no earlier line declares node 4"},
        {NODES "edge 1 1 1\n", 6, 8, "node 1 twice"},
        {NODES "edge 0 1\n", 6, 9, "for the cost, found nothing"},
        {NODES "edge 0 1 0\n", 6, 10, "the cost must be from 1 to 1000000000"},
        {NODES "edge 0 1 18446744073709551617\n", 6, 10, "the cost must be from 1 to"},
        {NODES "edge 0 1 1 10001\n", 6, 12, "the ticks must be from 1 to 10000"},
        {NODES "edge 0 1 1 1 1\n", 6, 14, "expected the end of the line"},
        {NODES "edge 0 1 1\nlane 1 0 1\n", 7, 0, "from 0 to 1 is given twice"},
        {NODES "exclude 0 1\n", 6, 9, "expected nodes, edges or lanes"},
        {NODES "exclude nodes 2 2\n", 6, 17, "node 2 twice"},
        {NODES "edge 0 1 1\nexclude edges 0 1 1 0\n", 7, 19, "gives an edge from 1 to 0"},
        {NODES "lane 0 1 1\nexclude lanes 0 1 1 0\n", 7, 0, "cannot exclude itself"},
    };
    expect_parse_errors(parse_floor, table, COUNT_OF(table));
}

/* Joins node 0 to one other node after another: 64 times is fine, and the next is not. */
static void expect_star_limit(const char *before, const char *after, const char *words)
{
    long_text text = {.length = 0};
    append(&text, "roadmap 1\n");
    for (int node = 0; node <= 65; node++)
        append(&text, "node %d\n", node);
    for (int node = 1; node <= 64; node++)
        append(&text, "%s %d %s\n", before, node, after);
    pdstar_world_destroy(world_of(text.letters));
    append(&text, "%s 65 %s\n", before, after);
    expect_refusal(parse_floor, PDSTAR_LIMIT, (refusal){text.letters, 1 + 66 + 65, 0, words});
}

static void limits_name_their_line(void **state)
{
    (void)state;
    expect_star_limit("edge 0", "1", "more than 64 edges lead out of node 0");
    expect_star_limit("edge", "0 1", "more than 64 edges lead into node 0");
    expect_star_limit("exclude nodes 0", "", "too many exclusions");
    expect_star_limit("exclude nodes", "0", "too many exclusions");
}

static void a_roadmap_takes_no_connectivity(void **state)
{
    (void)state;
    pdstar_text text = text_of(NODES);
    pdstar_world *world = NULL;
    assert_int_equal(pdstar_parse_world(&text, 8, &world, NULL), PDSTAR_INVALID_ARGUMENT);
    assert_null(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edges_lead_one_way_and_lanes_both),
        cmocka_unit_test(nodes_may_have_coordinates),
        cmocka_unit_test(exclusions_are_spelled_out),
        cmocka_unit_test(bad_roadmaps_are_explained),
        cmocka_unit_test(limits_name_their_line),
        cmocka_unit_test(a_roadmap_takes_no_connectivity),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
