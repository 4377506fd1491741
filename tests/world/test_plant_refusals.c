/* Bad plants and bad changes to them are refused with a message, and change nothing. */
#include "ledger.h"
#include "plants.h"

#include "world/plant.h"

static pdstar_error error;
static const char *const names[] = {"dock", "lift", "bay"};

static void expect_refusal(pdstar_status status, pdstar_status wanted, const char *words)
{
    EXPECT_THAT(status == wanted && error.status == wanted && strstr(error.message, words),
                "status %d, \"%s\"; wanted %d, \"%s\"", status, error.message, wanted, words);
    error = (pdstar_error){0};
}

static void refuse(pdstar_plant plant, pdstar_status status, const char *words)
{
    ledger book;
    pdstar_world *world = NULL;
    plant = sized_plant(plant);
    plant.allocator = open_ledger(&book);
    expect_refusal(pdstar_world_create_plant(&plant, &world, &error), status, words);
    EXPECT(!world && !book.bytes && book.peak_bytes < 10000);
}

TEST(a_bad_node_is_named)
{
    const struct {
        pdstar_plant_node node;
        pdstar_status status;
        const char *words;
    } rows[] = {
        {{.x = PDSTAR_MAX_COORDINATE + 1}, PDSTAR_LIMIT, "node 1 (\"lift\") is at (100000001, 0)"},
        {{.y = INT32_MIN}, PDSTAR_LIMIT, "node 1 (\"lift\") is at (0, -2147483648)"},
        {{.level = 1}, PDSTAR_INVALID_ARGUMENT, "node 1 (\"lift\") is on level 1"},
        {{.flags = PDSTAR_UNCUT}, PDSTAR_INVALID_ARGUMENT, "node 1 (\"lift\") has the unknown flags 2"},
    };
    for (uint32_t i = 0; i < COUNT(rows); i++)
        refuse((pdstar_plant){NODES({0}, rows[i].node), .node_names = names}, rows[i].status, rows[i].words);
    refuse((pdstar_plant){NODES({.level = 1})}, PDSTAR_INVALID_ARGUMENT, "node 0 is on");
}

TEST(a_bad_lane_is_named)
{
    const struct {
        pdstar_lane lane;
        pdstar_status status;
        const char *words;
    } rows[] = {
        {LANE(0, 3), PDSTAR_INVALID_ARGUMENT, "lanes[1] names node 3"},
        {LANE(PDSTAR_NO_NODE, 0), PDSTAR_INVALID_ARGUMENT, "lanes[1] names node"},
        {LANE(1, 1), PDSTAR_INVALID_ARGUMENT, "lanes[1] leads from node 1 (\"lift\") to itself"},
        {LANE(0, 1), PDSTAR_INVALID_ARGUMENT, "lanes[1] repeats lanes[0], from node 0 (\"dock\")"},
        {{.from = 1, .flags = 8}, PDSTAR_INVALID_ARGUMENT, "unknown flags 8"},
        {{.from = 1, .length = PDSTAR_MAX_COORDINATE + 1}, PDSTAR_LIMIT, "(\"dock\"), is longer"},
        {{.from = 2, .length = 5}, PDSTAR_LIMIT, "lanes[1], from node 2 (\"bay\")"},
    };
    for (uint32_t i = 0; i < COUNT(rows); i++)
        refuse((pdstar_plant){NODES({.x = -1}, {0}, {.x = PDSTAR_MAX_COORDINATE}),
                              LANES(LANE(0, 1), rows[i].lane), .node_names = names},
               rows[i].status, rows[i].words);
}

TEST(a_bad_name_is_refused)
{
    const char *const broken[] = {"\x80", "a\xc3", "\xc0\x80", "\xed\xa0\x80", "\xf4\x90\x80\x80", "\xff"};
    for (uint32_t i = 0; i < COUNT(broken); i++) {
        refuse((pdstar_plant){NODES({0}), .node_names = &broken[i]}, PDSTAR_INVALID_ARGUMENT,
               "node_names[0] is not UTF-8");
        refuse((pdstar_plant){NODES({0}), .level_names = &broken[i]}, PDSTAR_INVALID_ARGUMENT,
               "level_names[0]");
    }
    char text[PDSTAR_MAX_NAME_BYTES + 1] = {0};
    const char *const twice[] = {text, text};
    memset(text, 'a', PDSTAR_MAX_NAME_BYTES);
    refuse((pdstar_plant){NODES({0}), .node_names = twice}, PDSTAR_LIMIT, "more than 255 bytes");
    text[PDSTAR_MAX_NAME_BYTES - 1] = 0;
    /* A message cuts a long name short, but not inside a character. */
    text[63] = '\xc3';
    text[64] = '\xa4';
    refuse((pdstar_plant){NODES({0}, {0}), .node_names = twice}, PDSTAR_INVALID_ARGUMENT,
           "a...\") repeats the name of node 0");
}

TEST(a_plant_keeps_to_the_limits)
{
    refuse((pdstar_plant){0}, PDSTAR_INVALID_ARGUMENT, "no nodes");
    refuse((pdstar_plant){.node_count = 1}, PDSTAR_INVALID_ARGUMENT, "nodes is NULL");
    refuse((pdstar_plant){NODES({0}), .lane_count = 1}, PDSTAR_INVALID_ARGUMENT, "lanes is NULL");
    refuse((pdstar_plant){NODES({0}), .reserved = 1}, PDSTAR_UNSUPPORTED, "reserved");
    refuse((pdstar_plant){.node_count = PDSTAR_MAX_NODES + 1}, PDSTAR_LIMIT, "at most");
    refuse((pdstar_plant){NODES({0}), .lane_count = PDSTAR_MAX_EDGES + 1}, PDSTAR_LIMIT, "at most");
    refuse((pdstar_plant){NODES({0}), .level_count = UINT32_MAX}, PDSTAR_LIMIT, "at most");
    refuse((pdstar_plant){NODES({0}, {.x = PDSTAR_MAX_COORDINATE}), LANES(LANE(0, 1)), .piece_length = 1},
           PDSTAR_LIMIT, "piece_length of 1");
    static const pdstar_plant_node nodes[PDSTAR_MAX_DEGREE + 2];
    pdstar_lane lanes[PDSTAR_MAX_DEGREE + 1];
    for (int inward = 0; inward < 2; inward++) {
        for (uint32_t i = 0; i < COUNT(lanes); i++)
            lanes[i] = (pdstar_lane){.from = inward ? i + 1 : 0, .to = inward ? 0 : i + 1};
        refuse(
            (pdstar_plant){
                .nodes = nodes, .node_count = COUNT(nodes), .lanes = lanes, .lane_count = COUNT(lanes)},
            PDSTAR_LIMIT, "node 0 has more than 64 lanes");
    }
}

TEST(a_bad_change_to_a_lane_undoes_its_whole_batch)
{
    const struct {
        pdstar_change change;
        pdstar_status status;
        const char *words;
    } rows[] = {
        {{PDSTAR_CLOSE_EDGE, 0, 2, 0}, PDSTAR_INVALID_ARGUMENT, "changes[2] names one piece"},
        {{PDSTAR_BAR_EDGE, 2, 1, 1}, PDSTAR_INVALID_ARGUMENT, "from node 0 (\"dock\") to node 1 (\"lift\")"},
        {{PDSTAR_OPEN_EDGE, 1, 0, 0}, PDSTAR_INVALID_ARGUMENT, "changes[2]: no lane"},
        {{PDSTAR_SET_SPEED_LIMIT, 0, 3, 0}, PDSTAR_INVALID_ARGUMENT, "changes[2] names node 3"},
        {{PDSTAR_SET_EDGE_TIME, 0, 1, 5}, PDSTAR_INVALID_ARGUMENT, "is cut"},
        {{PDSTAR_SET_EDGE_COST, 0, 1, 5}, PDSTAR_UNSUPPORTED, "changes[2] sets a cost"},
    };
    pdstar_world *world =
        make_plant((pdstar_plant){NODES({0}, {.x = 1000}), LANES(LANE(0, 1)), .node_names = names});
    for (uint32_t i = 0; i < COUNT(rows); i++) {
        pdstar_change changes[] = {
            {PDSTAR_CLOSE_EDGE, 0, 1, 0}, {PDSTAR_SET_SPEED_LIMIT, 0, 1, 9}, rows[i].change};
        expect_refusal(pdstar_world_apply(world, changes, COUNT(changes), sizeof *changes, &error),
                       rows[i].status, rows[i].words);
        EXPECT(!world->rule_count && !world->changes.end && !piece_between(world, 0, 2).whole.speed_limit);
    }
    pdstar_world_destroy(world);
}

TEST(only_what_exists_can_be_read)
{
    pdstar_plant plant = sized_plant((pdstar_plant){NODES({0}, {.x = 1000}), LANES(LANE(0, 1))});
    pdstar_world *world = make_plant(plant);
    pdstar_piece piece = {.size = sizeof piece};
    expect_refusal(pdstar_world_create_plant(NULL, &world, &error), PDSTAR_INVALID_ARGUMENT, "plant is NULL");
    expect_refusal(pdstar_world_create_plant(&plant, NULL, &error), PDSTAR_INVALID_ARGUMENT, "world is NULL");
    expect_refusal(pdstar_world_get_piece(NULL, 0, 2, &piece, &error), PDSTAR_INVALID_ARGUMENT, "NULL");
    expect_refusal(pdstar_world_get_piece(world, 0, 2, NULL, &error), PDSTAR_INVALID_ARGUMENT, "NULL");
    expect_refusal(pdstar_world_get_piece(world, 3, 2, &piece, &error), PDSTAR_INVALID_ARGUMENT, "node 3");
    expect_refusal(pdstar_world_get_piece(world, 0, 1, &piece, &error), PDSTAR_INVALID_ARGUMENT, "no piece");
    pdstar_world_destroy(world);
}

TEST(a_grid_is_no_plant)
{
    pdstar_world *world = NULL;
    EXPECT_OK(pdstar_world_create_grid(&(pdstar_grid){.size = sizeof(pdstar_grid), .width = 2, .height = 1},
                                       &world, NULL));
    pdstar_piece piece = {.size = sizeof piece};
    pdstar_change limit = {PDSTAR_SET_SPEED_LIMIT, 0, 1, 9};
    pdstar_world_info info = {.size = sizeof info};
    expect_refusal(pdstar_world_get_piece(world, 0, 1, &piece, &error), PDSTAR_UNSUPPORTED, "plant");
    expect_refusal(pdstar_world_apply(world, &limit, 1, sizeof limit, &error), PDSTAR_UNSUPPORTED, "plant");
    EXPECT(pdstar_world_find_node(world, "") == PDSTAR_NO_NODE && !pdstar_world_node_name(world, 0));
    EXPECT_OK(pdstar_world_get_info(world, &info, NULL));
    EXPECT(info.own_node_count == 2 && info.level_count == 0);
    pdstar_world_destroy(world);
}

/* Makes a plant and changes it. Returns whether an allocation failed. */
static bool survives_failure(uint64_t failing_request)
{
    const pdstar_change changes[] = {{PDSTAR_SET_SPEED_LIMIT, 0, 1, 9}, {PDSTAR_CLOSE_EDGE, 0, 1, 0}};
    ledger book;
    pdstar_plant plant =
        sized_plant((pdstar_plant){NODES({0}, {.x = 300000}), LANES(BOTH_WAYS(0, 1)), .node_names = names,
                                   .level_names = names, .allocator = open_ledger(&book)});
    book.failing_request = failing_request;
    pdstar_world *world = NULL;
    pdstar_status status = pdstar_world_create_plant(&plant, &world, &error);
    EXPECT_EQUAL(world != NULL, status == PDSTAR_OK);
    if (world) {
        status = pdstar_world_apply(world, changes, COUNT(changes), sizeof *changes, &error);
        EXPECT_EQUAL(world->rule_count, status == PDSTAR_OK ? 600 : 0);
        EXPECT_EQUAL(piece_between(world, 0, 2).whole.speed_limit, status == PDSTAR_OK ? 9 : 0);
    }
    pdstar_world_destroy(world);
    EXPECT_EQUAL(book.bytes, 0);
    EXPECT_EQUAL(status, book.requests >= failing_request ? PDSTAR_OUT_OF_MEMORY : PDSTAR_OK);
    return status != PDSTAR_OK;
}

TEST(a_failed_allocation_changes_and_leaks_nothing)
{
    uint64_t request = 1;
    while (survives_failure(request))
        request++;
    EXPECT(request > 25);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bad_node_is_named),
        cmocka_unit_test(a_bad_lane_is_named),
        cmocka_unit_test(a_bad_name_is_refused),
        cmocka_unit_test(a_plant_keeps_to_the_limits),
        cmocka_unit_test(a_bad_change_to_a_lane_undoes_its_whole_batch),
        cmocka_unit_test(only_what_exists_can_be_read),
        cmocka_unit_test(a_grid_is_no_plant),
        cmocka_unit_test(a_failed_allocation_changes_and_leaks_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
