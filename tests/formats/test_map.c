#include "texts.h"

#define HEADER "type octile\nheight 2\nwidth 4\nmap\n"

static void expect_letters_map(const char *letters)
{
    pdstar_world *world = world_of(letters);
    pdstar_world_info shape = {.size = sizeof shape};
    assert_int_equal(pdstar_world_get_info(world, &shape, NULL), PDSTAR_OK);
    assert_int_equal(shape.width, 4);
    assert_int_equal(shape.height, 2);
    assert_int_equal(shape.connectivity, 4);
    for (pdstar_node node = 0; node < 8; node++) {
        pdstar_node_info info = {.size = sizeof info};
        assert_int_equal(pdstar_world_get_node(world, node, &info, NULL), PDSTAR_OK);
        assert_int_equal(info.blocked, node >= 4);
    }
    pdstar_world_destroy(world);
}

static void letters_are_free_or_blocked(void **state)
{
    (void)state;
    expect_letters_map(HEADER ".GSE\n@OTW\n");
}

static void headers_may_be_written_freely(void **state)
{
    (void)state;
    expect_letters_map("TYPE OCTILE\nHEIGHT 2\nWidth 4\nMAP\n.GSE\n@OTW\n");
    expect_letters_map("width\t4\ntype octile\n  height   2\nmap\n.GSE\n@OTW\n");
    expect_letters_map("# no type\nheight 2 # rows\nwidth 4\nmap\n.GSE\n@OTW\n");
}

static void connectivity_reaches_the_world(void **state)
{
    (void)state;
    pdstar_text text = text_of(HEADER "....\n....\n");
    pdstar_world *world = NULL;
    assert_int_equal(pdstar_parse_world(&text, 5, &world, NULL), PDSTAR_INVALID_ARGUMENT);
    assert_int_equal(pdstar_parse_world(&text, 8, &world, NULL), PDSTAR_OK);
    uint32_t count;
    assert_int_equal(pdstar_world_get_edges(world, 0, 0, NULL, 0, 0, &count, NULL), PDSTAR_OK);
    assert_int_equal(count, 3);
    pdstar_world_destroy(world);
}

static void bad_maps_are_explained(void **state)
{
    (void)state;
    static const refusal table[] = {
        {"", 1, 0, "the map is empty"},
        {HEADER "....\n..x.\n", 6, 3, "'x' is no map letter"},
        {HEADER "#...\n....\n", 5, 1, "'#' is no map letter"},
        {HEADER "\r\n\r\n .. .\r\n", 7, 4, "' ' is no map letter"},
        {HEADER ".\xc3\xa9.\n", 5, 2, "'?' is no map letter"},
        {HEADER "....\n...\n", 6, 0, "has 3 cells, but the width is 4"},
        {HEADER ".....\n....\n", 5, 0, "has 5 cells"},
        {HEADER "....\n\n", 5, 0, "ends after 1 rows, but the height is 2"},
        {HEADER "....\n....\n....\n", 7, 0, "more rows than its height of 2"},
        {"height 2\nmap\n", 2, 0, "gives no width"},
        {"width 2\nmap\n", 2, 0, "gives no height"},
        {"height 2\nwidth 2\n", 2, 0, "ends before the line 'map'"},
        {"height 2\nheight 2\n", 2, 0, "the height is given twice"},
        {"height 0\n", 1, 8, "must be from 1 to"},
        {"height -2\n", 1, 8, "not '-2'"},
        {"height 2.5\n", 1, 8, "a whole number for the height, found '2.5'"},
        {"height\n", 1, 7, "found nothing"},
        {"height 2 3\n", 1, 10, "expected the end of the line, found '3'"},
        {"version 1\n", 1, 1, "found 'version'"},
        {"a_word_that_is_much_too_long_to_be_quoted_in_full\n", 1, 1, "quoted_...'"},
    };
    expect_parse_errors(parse_floor, table, COUNT_OF(table));
}

static void a_map_has_no_exclusions(void **state)
{
    (void)state;
    pdstar_text good = text_of(HEADER "....\n....\n"), bad = text_of(HEADER);
    uint32_t count = 9;
    assert_int_equal(pdstar_parse_exclusions(&bad, NULL, 0, 0, &count, NULL), PDSTAR_PARSE_ERROR);
    assert_int_equal(count, 9);
    assert_int_equal(pdstar_parse_exclusions(&good, NULL, 0, 0, &count, NULL), PDSTAR_OK);
    assert_int_equal(count, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(letters_are_free_or_blocked),    cmocka_unit_test(headers_may_be_written_freely),
        cmocka_unit_test(connectivity_reaches_the_world), cmocka_unit_test(bad_maps_are_explained),
        cmocka_unit_test(a_map_has_no_exclusions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
