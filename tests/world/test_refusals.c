/* Bad floors and bad changes are refused with a message, and change nothing. */
#include "floor.h"
#include "ledger.h"

static pdstar_error error;

static void expect_refusal(pdstar_status status, pdstar_status wanted, const char *words)
{
    EXPECT_THAT(status == wanted && error.status == wanted && strstr(error.message, words),
                "status %d, \"%s\"; wanted %d, \"%s\"", status, error.message, wanted, words);
    error = (pdstar_error){0};
}

TEST(a_bad_grid_is_refused_before_anything_is_allocated)
{
    const struct {
        pdstar_grid grid;
        pdstar_status status;
        const char *words;
    } rows[] = {
        {{.width = 0, .height = 3}, PDSTAR_INVALID_ARGUMENT, "no cells"},
        {{.width = 3, .height = 3, .connectivity = 5}, PDSTAR_INVALID_ARGUMENT, "connectivity 5"},
        {{.width = 3, .height = 3, .depth = 2, .connectivity = 8}, PDSTAR_INVALID_ARGUMENT, "depth"},
        {{.width = 3, .height = 3, .reserved = 1}, PDSTAR_UNSUPPORTED, "reserved"},
        {{.width = PDSTAR_MAX_NODES + 1, .height = 1}, PDSTAR_LIMIT, "more than"},
        {{.width = 1 << 16, .height = 1 << 16}, PDSTAR_LIMIT, "more than"},
        {{.width = 1 << 13, .height = 1 << 13, .depth = 64}, PDSTAR_LIMIT, "more than"},
        {{.width = UINT32_MAX, .height = UINT32_MAX, .depth = UINT32_MAX}, PDSTAR_LIMIT, "more than"},
    };
    for (uint32_t i = 0; i < COUNT(rows); i++) {
        ledger book;
        pdstar_grid grid = rows[i].grid;
        pdstar_world *world = NULL;
        grid.size = sizeof grid;
        grid.allocator = open_ledger(&book);
        expect_refusal(pdstar_world_create_grid(&grid, &world, &error), rows[i].status, rows[i].words);
        EXPECT(!world && !book.requests);
    }
}

static pdstar_roadmap sized(pdstar_roadmap roadmap, ledger *book)
{
    roadmap.size = sizeof roadmap;
    roadmap.edge_stride = sizeof *roadmap.edges;
    roadmap.exclusion_stride = sizeof *roadmap.exclusions;
    roadmap.allocator = open_ledger(book);
    return roadmap;
}

static void refuse_roadmap(pdstar_roadmap roadmap, pdstar_status status, const char *words)
{
    ledger book;
    pdstar_world *world = NULL;
    roadmap = sized(roadmap, &book);
    expect_refusal(pdstar_world_create_roadmap(&roadmap, &world, &error), status, words);
    EXPECT(!world && !book.bytes);
}

TEST(a_bad_edge_is_named)
{
    const pdstar_edge bad[] = {{0, 3, 1, 0},
                               {PDSTAR_NO_NODE, 0, 1, 0},
                               {1, 1, 1, 0},
                               {1, 2, 0, 0},
                               {0, 1, 5, 0},
                               {1, 2, PDSTAR_MAX_EDGE_COST + 1, 0},
                               {1, 2, 1, PDSTAR_MAX_MOVE_TICKS + 1}};
    for (uint32_t i = 0; i < COUNT(bad); i++) {
        pdstar_edge edges[] = {{0, 1, 1, 0}, bad[i]};
        refuse_roadmap((pdstar_roadmap){.node_count = 3, .edges = edges, .edge_count = 2},
                       PDSTAR_INVALID_ARGUMENT, "edges[1]");
    }
}

TEST(a_bad_exclusion_is_named)
{
    const pdstar_edge edges[] = {{0, 1, 1, 0}, {1, 2, 1, 0}};
    const pdstar_exclusion bad[] = {
        {2, 0, 1}, {PDSTAR_EXCLUDE_NODES, 0, 3}, {PDSTAR_EXCLUDE_EDGES, 2, 0}, {PDSTAR_EXCLUDE_NODES, 1, 1}};
    for (uint32_t i = 0; i < COUNT(bad); i++)
        refuse_roadmap((pdstar_roadmap){.node_count = 3,
                                        .edges = edges,
                                        .edge_count = 2,
                                        .exclusions = &bad[i],
                                        .exclusion_count = 1},
                       PDSTAR_INVALID_ARGUMENT, "exclusions[0]");
}

TEST(a_roadmap_keeps_to_the_limits)
{
    refuse_roadmap((pdstar_roadmap){0}, PDSTAR_INVALID_ARGUMENT, "no nodes");
    refuse_roadmap((pdstar_roadmap){.node_count = 2, .edge_count = 1}, PDSTAR_INVALID_ARGUMENT,
                   "edges is NULL");
    refuse_roadmap((pdstar_roadmap){.node_count = PDSTAR_MAX_NODES + 1}, PDSTAR_LIMIT, "at most");
    refuse_roadmap((pdstar_roadmap){.node_count = 2, .edge_count = PDSTAR_MAX_EDGES + 1}, PDSTAR_LIMIT,
                   "at most");
    refuse_roadmap((pdstar_roadmap){.node_count = 2, .exclusion_count = UINT32_MAX}, PDSTAR_LIMIT, "at most");
    pdstar_edge out[PDSTAR_MAX_DEGREE + 1], in[COUNT(out)];
    pdstar_exclusion pairs[PDSTAR_MAX_EXCLUSIONS_EACH + 1];
    for (uint32_t i = 0; i < COUNT(out); i++) {
        out[i] = (pdstar_edge){0, i + 1, 1, 0};
        in[i] = (pdstar_edge){i + 1, 0, 1, 0};
    }
    for (uint32_t i = 0; i < COUNT(pairs); i++)
        pairs[i] = (pdstar_exclusion){PDSTAR_EXCLUDE_NODES, 0, i + 1};
    refuse_roadmap((pdstar_roadmap){.node_count = 99, .edges = out, .edge_count = COUNT(out)}, PDSTAR_LIMIT,
                   "node 0");
    refuse_roadmap((pdstar_roadmap){.node_count = 99, .edges = in, .edge_count = COUNT(in)}, PDSTAR_LIMIT,
                   "node 0");
    refuse_roadmap((pdstar_roadmap){.node_count = 99, .exclusions = pairs, .exclusion_count = COUNT(pairs)},
                   PDSTAR_LIMIT, "node 0");
}

static bool is_blocked(const pdstar_world *world, pdstar_node node)
{
    pdstar_node_info info = {.size = sizeof info};
    EXPECT_OK(pdstar_world_get_node(world, node, &info, NULL));
    return info.blocked;
}

TEST(a_bad_change_undoes_its_whole_batch)
{
    const pdstar_change bad[] = {{0, 0, 0, 0},
                                 {PDSTAR_SET_SPEED_LIMIT + 1, 0, 1, 0},
                                 {PDSTAR_BLOCK_NODE, 4, 0, 0},
                                 {PDSTAR_CLOSE_EDGE, 0, 4, 0},
                                 {PDSTAR_CLOSE_EDGE, 1, 2, 0},
                                 {PDSTAR_BAR_EDGE, 0, 0, 0},
                                 {PDSTAR_SET_EDGE_TIME, 0, 1, 0},
                                 {PDSTAR_SET_EDGE_TIME, 0, 1, PDSTAR_MAX_MOVE_TICKS + 1},
                                 {PDSTAR_SET_EDGE_COST, 0, 1, 0},
                                 {PDSTAR_SET_EDGE_COST, 0, 1, PDSTAR_MAX_EDGE_COST + 1}};
    floor_model *floor = floor_of_text("..\n..\n", 4);
    for (uint32_t i = 0; i < COUNT(bad); i++) {
        pdstar_change changes[] = {{PDSTAR_BLOCK_NODE, 3, 0, 0}, bad[i]};
        expect_refusal(pdstar_world_apply(floor->world, changes, 2, sizeof *changes, &error),
                       PDSTAR_INVALID_ARGUMENT, "changes[1]");
        EXPECT(!is_blocked(floor->world, 3));
    }
    floor_destroy(floor);
}

TEST(nulls_and_numbers_out_of_range_are_invalid)
{
    floor_model *floor = floor_of_text("..\n", 4);
    pdstar_world *world = floor->world;
    pdstar_node_info node = {.size = sizeof node};
    uint32_t count;
    const pdstar_status statuses[] = {
        pdstar_world_create_grid(NULL, &world, NULL),
        pdstar_world_create_grid(&(pdstar_grid){.size = sizeof(pdstar_grid), .width = 1, .height = 1}, NULL,
                                 NULL),
        pdstar_world_create_roadmap(NULL, &world, NULL),
        pdstar_world_create_roadmap(&(pdstar_roadmap){.size = sizeof(pdstar_roadmap), .node_count = 1}, NULL,
                                    NULL),
        pdstar_world_apply(world, NULL, 1, sizeof(pdstar_change), NULL),
        pdstar_world_set_blocked(NULL, 0, 1, NULL),
        pdstar_world_set_blocked(world, 2, 1, NULL),
        pdstar_world_get_info(NULL, &(pdstar_world_info){.size = sizeof(pdstar_world_info)}, NULL),
        pdstar_world_get_info(world, NULL, NULL),
        pdstar_world_get_node(NULL, 0, &node, NULL),
        pdstar_world_get_node(world, 2, &node, NULL),
        pdstar_world_get_edges(world, 0, PDSTAR_MAX_CLASSES, NULL, 0, 0, &count, NULL),
        pdstar_world_get_edges(world, 0, 0, NULL, 1, sizeof(pdstar_edge), &count, NULL),
    };
    for (uint32_t i = 0; i < COUNT(statuses); i++)
        EXPECT_THAT(statuses[i] == PDSTAR_INVALID_ARGUMENT, "call %u gave %d", i, statuses[i]);
    floor_destroy(floor);
}

/* Makes a world and changes it. Returns whether an allocation failed. */
static bool survives_failure(bool is_grid, uint64_t failing_request)
{
    static const pdstar_point points[600];
    const pdstar_edge edges[] = {{0, 1, 1, 0}, {1, 0, 1, 0}};
    const pdstar_change changes[] = {
        {PDSTAR_BLOCK_NODE, 3, 0, 0}, {PDSTAR_CLOSE_EDGE, 0, 1, 0}, {PDSTAR_BAR_NODE, 599, 0, 1}};
    ledger book;
    pdstar_roadmap roadmap = sized((pdstar_roadmap){.node_count = 600,
                                                    .points = points,
                                                    .edges = edges,
                                                    .edge_count = 2,
                                                    .exclusions = &(pdstar_exclusion){0, 0, 2},
                                                    .exclusion_count = 1},
                                   &book);
    pdstar_grid grid = {.size = sizeof grid, .width = 30, .height = 20, .allocator = &book.allocator};
    book.failing_request = failing_request;
    pdstar_world *world = NULL;
    pdstar_status status = is_grid ? pdstar_world_create_grid(&grid, &world, &error)
                                   : pdstar_world_create_roadmap(&roadmap, &world, &error);
    if (status == PDSTAR_OK) {
        status = pdstar_world_apply(world, changes, COUNT(changes), sizeof *changes, &error);
        EXPECT_EQUAL(is_blocked(world, 3), status == PDSTAR_OK);
        EXPECT_OK(pdstar_world_apply(world, changes, COUNT(changes), sizeof *changes, NULL));
    }
    pdstar_world_destroy(world);
    EXPECT_EQUAL(book.bytes, 0);
    EXPECT_EQUAL(status, book.requests >= failing_request ? PDSTAR_OUT_OF_MEMORY : PDSTAR_OK);
    return status != PDSTAR_OK;
}

TEST(a_failed_allocation_changes_and_leaks_nothing)
{
    for (int is_grid = 0; is_grid < 2; is_grid++) {
        uint64_t request = 1;
        while (survives_failure(is_grid, request))
            request++;
        EXPECT(request > 5);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bad_grid_is_refused_before_anything_is_allocated),
        cmocka_unit_test(a_bad_edge_is_named),
        cmocka_unit_test(a_bad_exclusion_is_named),
        cmocka_unit_test(a_roadmap_keeps_to_the_limits),
        cmocka_unit_test(a_bad_change_undoes_its_whole_batch),
        cmocka_unit_test(nulls_and_numbers_out_of_range_are_invalid),
        cmocka_unit_test(a_failed_allocation_changes_and_leaks_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
