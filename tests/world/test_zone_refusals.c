/* Bad zones are refused with a message, and leave the zones that the world has as they were. */
#include "ledger.h"
#include "plants.h"

#include "world/zones.h"

#define ON_NODES(...) \
    .nodes = (const pdstar_node[]){__VA_ARGS__}, .node_count = COUNT(((const pdstar_node[]){__VA_ARGS__}))
#define ON_EDGES(...) \
    .edges = (const pdstar_node[]){__VA_ARGS__}, .edge_count = COUNT(((const pdstar_node[]){__VA_ARGS__})) / 2

typedef enum floor_kind {
    GRID,
    ROADMAP,
    PLANT,
    FLOOR_KINDS
} floor_kind;

static const pdstar_zone old_zone = {.capacity = 1, ON_NODES(0, 1)};
static const pdstar_zone new_zone = {.capacity = 1, ON_NODES(2, 3), ON_EDGES(2, 3)};

static ledger book;
static pdstar_error error;

/* Nodes 0 to 3 in a line, with ways there and back. On the plant, nodes 4 to 6 cut the lanes. */
static pdstar_world *make_line(floor_kind kind)
{
    static const pdstar_edge edges[] = {{0, 1, 1, 1}, {1, 0, 1, 1}, {1, 2, 1, 1},
                                        {2, 1, 1, 1}, {2, 3, 1, 1}, {3, 2, 1, 1}};
    const pdstar_allocator *allocator = open_ledger(&book);
    if (kind == PLANT)
        return make_plant((pdstar_plant){NODES({0}, {.x = 1000}, {.x = 2000}, {.x = 3000}),
                                         LANES(BOTH_WAYS(0, 1), BOTH_WAYS(1, 2), BOTH_WAYS(2, 3)),
                                         .allocator = allocator});
    pdstar_grid grid = {.size = sizeof grid, .width = 4, .height = 1, .allocator = allocator};
    pdstar_roadmap roadmap = {.size = sizeof roadmap,
                              .node_count = 4,
                              .edge_count = COUNT(edges),
                              .edge_stride = sizeof *edges,
                              .edges = edges,
                              .allocator = allocator};
    pdstar_world *world = NULL;
    EXPECT_OK(kind == GRID ? pdstar_world_create_grid(&grid, &world, NULL)
                           : pdstar_world_create_roadmap(&roadmap, &world, NULL));
    return world;
}

static pdstar_status add(pdstar_world *world, const pdstar_zone *zones, uint32_t count)
{
    return pdstar_world_add_zones(world, zones, count, sizeof *zones, &error);
}

static pdstar_world *make_zoned_line(floor_kind kind)
{
    pdstar_world *world = make_line(kind);
    EXPECT_OK(add(world, &old_zone, 1));
    return world;
}

/* Whether a zone keeps two robots from standing on its first two nodes. */
static bool is_in_force(pdstar_world *world, const pdstar_zone *zone)
{
    pdstar_planner *planner = NULL;
    pdstar_robot_spec specs[] = {{.node = zone->nodes[0]}, {.node = zone->nodes[1]}};
    pdstar_robot robots[COUNT(specs)];
    EXPECT_OK(pdstar_planner_create(world, NULL, &planner, NULL));
    pdstar_status status =
        pdstar_planner_add_robots(planner, specs, COUNT(specs), sizeof *specs, robots, NULL);
    pdstar_planner_destroy(planner);
    EXPECT(status == PDSTAR_OK || status == PDSTAR_CONFLICT);
    return status == PDSTAR_CONFLICT;
}

static void close_line(pdstar_world *world)
{
    pdstar_world_destroy(world);
    EXPECT_EQUAL(book.bytes, 0);
}

static void expect_refusal(pdstar_status status, pdstar_status wanted, const char *words)
{
    EXPECT_THAT(status == wanted && error.status == wanted && strstr(error.message, words),
                "status %d, \"%s\"; wanted %d, \"%s\"", status, error.message, wanted, words);
    error = (pdstar_error){0};
}

/* The bad zone comes after a good one, which must go with it. */
static void refuse(floor_kind kind, pdstar_zone bad, pdstar_status status, const char *words)
{
    pdstar_world *world = make_zoned_line(kind);
    uint64_t bytes = book.bytes;
    expect_refusal(add(world, (pdstar_zone[]){new_zone, bad}, 2), status, words);
    EXPECT_EQUAL(book.bytes, bytes);
    EXPECT(is_in_force(world, &old_zone) && !is_in_force(world, &new_zone));
    EXPECT_OK(add(world, &new_zone, 1));
    EXPECT(is_in_force(world, &old_zone) && is_in_force(world, &new_zone));
    close_line(world);
}

TEST(a_bad_zone_is_named_and_undoes_its_whole_batch)
{
    const struct {
        pdstar_zone zone;
        const char *words;
    } rows[] = {
        {{ON_NODES(0)}, "zones[1] has neither a capacity nor PDSTAR_ONE_DIRECTION"},
        {{.capacity = 1}, "zones[1] has no edges, and no nodes"},
        {{.flags = PDSTAR_ONE_DIRECTION, ON_NODES(0)}, "zones[1] has no edges, and so no direction"},
        {{.capacity = 1, .node_count = 1}, "zones[1] has a count, but its list is NULL"},
        {{.capacity = 1, .edge_count = 1}, "zones[1] has a count, but its list is NULL"},
        {{.capacity = 1, ON_NODES(0, 7)}, "zones[1] names node 7, but there are"},
        {{.capacity = 1, ON_EDGES(0, 1, 7, 0)}, "zones[1] names node 7, but there are"},
        {{.capacity = 1, ON_EDGES(0, PDSTAR_NO_NODE)}, "zones[1] names node 4294967295"},
        {{.capacity = 1, ON_EDGES(0, 2)}, "zones[1] names an edge between nodes 0 and 2, but there is none"},
        {{.capacity = 1, ON_EDGES(1, 1)}, "zones[1] names an edge between nodes 1 and 1"},
        {{.flags = PDSTAR_ONE_DIRECTION, ON_EDGES(1, 2, 2, 1)}, "zones[1] lists an edge at node 1 in both"},
    };
    for (floor_kind kind = GRID; kind < FLOOR_KINDS; kind++) {
        for (uint32_t i = 0; i < COUNT(rows); i++)
            refuse(kind, rows[i].zone, PDSTAR_INVALID_ARGUMENT, rows[i].words);
        refuse(kind, (pdstar_zone){.capacity = 1, .flags = 2, ON_NODES(0)}, PDSTAR_UNSUPPORTED,
               "zones[1] has a flag that this version does not know");
    }
}

TEST(a_piece_is_no_lane)
{
    refuse(PLANT, (pdstar_zone){.capacity = 1, ON_EDGES(0, 4)}, PDSTAR_INVALID_ARGUMENT,
           "zones[1] names an edge between nodes 0 and 4");
}

TEST(bad_arguments_are_named)
{
    pdstar_world *world = make_line(GRID);
    expect_refusal(add(NULL, &new_zone, 1), PDSTAR_INVALID_ARGUMENT, "world is NULL");
    expect_refusal(add(world, NULL, 1), PDSTAR_INVALID_ARGUMENT, "zones is NULL");
    expect_refusal(pdstar_world_add_zones(world, &new_zone, 1, 0, &error), PDSTAR_INVALID_ARGUMENT,
                   "stride is 0");
    EXPECT_EQUAL(pdstar_world_add_zones(world, &(pdstar_zone){0}, 1, sizeof new_zone, NULL),
                 PDSTAR_INVALID_ARGUMENT);
    EXPECT_OK(add(world, NULL, 0));
    /* Even an empty set of zones would rule out paper rules and following. */
    EXPECT(!world->zones);
    close_line(world);
}

TEST(zones_are_added_only_while_there_is_no_planner)
{
    pdstar_world *world = make_zoned_line(PLANT);
    pdstar_planner *planner = NULL;
    EXPECT_OK(pdstar_planner_create(world, NULL, &planner, NULL));
    expect_refusal(add(world, &new_zone, 1), PDSTAR_WRONG_STATE, "while the world has a planner");
    EXPECT(!is_in_force(world, &new_zone));
    pdstar_planner_destroy(planner);
    EXPECT_OK(add(world, &new_zone, 1));
    EXPECT(is_in_force(world, &new_zone));
    close_line(world);
}

/* Zones of earlier calls count, and what one zone lists twice counts once. */
TEST(a_node_or_an_edge_is_in_few_zones)
{
    const struct {
        pdstar_zone zone;
        const char *words;
    } rows[] = {
        {{.capacity = 2, ON_NODES(2, 2)}, "node 2 is in more than 8 zones"},
        {{.capacity = 2, ON_EDGES(1, 2, 2, 1)}, "an edge at node 1 is in more than 8 zones"},
    };
    for (floor_kind kind = GRID; kind < FLOOR_KINDS; kind++) {
        for (uint32_t i = 0; i < COUNT(rows); i++) {
            pdstar_world *world = make_line(kind);
            for (int added = 0; added < PDSTAR_MAX_ZONES_EACH; added++)
                EXPECT_OK(add(world, &rows[i].zone, 1));
            expect_refusal(add(world, (pdstar_zone[]){old_zone, rows[i].zone}, 2), PDSTAR_LIMIT,
                           rows[i].words);
            EXPECT_EQUAL(world->zones->count, PDSTAR_MAX_ZONES_EACH);
            EXPECT(!is_in_force(world, &old_zone));
            close_line(world);
        }
    }
}

TEST(zones_of_earlier_calls_count_toward_the_limit)
{
    pdstar_world *world = make_zoned_line(GRID);
    pdstar_zone *blank = zeroed(PDSTAR_MAX_ZONES, sizeof *blank);
    expect_refusal(add(world, blank, PDSTAR_MAX_ZONES), PDSTAR_LIMIT, "at most 1048576 zones");
    expect_refusal(add(world, blank, PDSTAR_MAX_ZONES - 1), PDSTAR_INVALID_ARGUMENT, "zones[0] has neither");
    EXPECT(is_in_force(world, &old_zone));
    free(blank);
    close_line(world);
}

/* Returns whether an allocation failed. */
static bool survives_failure(floor_kind kind, bool has_zones, uint64_t failing_request)
{
    pdstar_world *world = has_zones ? make_zoned_line(kind) : make_line(kind);
    pdstar_zone zones[] = {new_zone, {.flags = PDSTAR_ONE_DIRECTION, ON_EDGES(0, 1, 1, 2, 2, 3)}};
    uint64_t bytes = book.bytes;
    book.failing_request = book.requests + failing_request;
    pdstar_status status = add(world, zones, COUNT(zones));
    bool has_failed = book.requests >= book.failing_request;
    book.failing_request = 0;
    if (has_failed) {
        expect_refusal(status, PDSTAR_OUT_OF_MEMORY, "memory");
        EXPECT_EQUAL(book.bytes, bytes);
        EXPECT_EQUAL(world->zones != NULL, has_zones);
        EXPECT(!is_in_force(world, &new_zone));
        status = add(world, zones, COUNT(zones));
    }
    EXPECT_OK(status);
    EXPECT_EQUAL(is_in_force(world, &old_zone), has_zones);
    EXPECT(is_in_force(world, &new_zone));
    close_line(world);
    return has_failed;
}

TEST(a_failed_allocation_changes_and_leaks_nothing)
{
    for (floor_kind kind = GRID; kind < FLOOR_KINDS; kind++) {
        for (int has_zones = 0; has_zones < 2; has_zones++) {
            uint64_t request = 1;
            while (survives_failure(kind, has_zones, request))
                request++;
            EXPECT(request > 4);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bad_zone_is_named_and_undoes_its_whole_batch),
        cmocka_unit_test(a_piece_is_no_lane),
        cmocka_unit_test(bad_arguments_are_named),
        cmocka_unit_test(zones_are_added_only_while_there_is_no_planner),
        cmocka_unit_test(a_node_or_an_edge_is_in_few_zones),
        cmocka_unit_test(zones_of_earlier_calls_count_toward_the_limit),
        cmocka_unit_test(a_failed_allocation_changes_and_leaks_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
