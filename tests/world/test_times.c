/* How long edges and pieces take, and changes to edges and lanes. */
#include "plants.h"

#include "world/plant.h"

static void change(pdstar_world *world, uint32_t kind, pdstar_node from, pdstar_node to, uint32_t value)
{
    EXPECT_OK(
        pdstar_world_apply(world, &(pdstar_change){kind, from, to, value}, 1, sizeof(pdstar_change), NULL));
}

static uint32_t ticks_of_edges(const pdstar_world *world, uint32_t first, uint32_t end, pds_pace pace)
{
    uint32_t ticks = 0;
    for (uint32_t edge = first; edge < end; edge++)
        ticks += pds_piece_ticks(world->plant, edge, pace);
    return ticks;
}

TEST(ticks_are_rounded_along_the_whole_lane)
{
    pdstar_world *world = make_plant((pdstar_plant){NODES({0}, {.x = 10000}), LANES(LANE(0, 1))});
    EXPECT_EQUAL(ticks_of_edges(world, 0, 20, (pds_pace){1200, 100}), 84);
    EXPECT_EQUAL(ticks_of_edges(world, 0, 20, (pds_pace){1000, 100}), 100);
    EXPECT_EQUAL(ticks_of_edges(world, 0, 20, (pds_pace){2000, 1000}), 20);
    EXPECT_EQUAL(ticks_of_edges(world, 0, 20, (pds_pace){UINT32_MAX, UINT32_MAX}), 20);
    change(world, PDSTAR_SET_SPEED_LIMIT, 0, 1, 300);
    EXPECT_EQUAL(piece_between(world, 2, 3).whole.speed_limit, 300);
    EXPECT_EQUAL(ticks_of_edges(world, 0, 20, (pds_pace){1200, 100}), 334);
    EXPECT_EQUAL(ticks_of_edges(world, 0, 20, (pds_pace){200, 100}), 500);
    change(world, PDSTAR_SET_SPEED_LIMIT, 0, 1, 0);
    EXPECT_EQUAL(ticks_of_edges(world, 0, 20, (pds_pace){1200, 100}), 84);
    pdstar_world_destroy(world);
}

TEST(a_lane_takes_its_least_time_and_ticks_saturate)
{
    pdstar_world *world =
        make_plant((pdstar_plant){NODES({0}, {.x = 1000}, {.x = PDSTAR_MAX_COORDINATE}, {0}),
                                  LANES({.from = 0, .to = 1, .milliseconds = 2050},
                                        {.from = 0, .to = 2, .flags = PDSTAR_UNCUT}, LANE(0, 3))});
    pds_pace pace = {1000, 100};
    EXPECT_EQUAL(pds_piece_ticks(world->plant, 0, pace), 21);
    EXPECT_EQUAL(pds_piece_ticks(world->plant, 0, (pds_pace){100, 100}), 100);
    EXPECT_EQUAL(pds_piece_ticks(world->plant, 1, (pds_pace){1, 1}), 100000000);
    EXPECT_EQUAL(pds_piece_ticks(world->plant, 2, pace), 1);
    change(world, PDSTAR_SET_EDGE_TIME, 0, 1, UINT32_MAX);
    EXPECT_EQUAL(pds_piece_ticks(world->plant, 0, (pds_pace){1000, 1}), 100000000);
    change(world, PDSTAR_SET_EDGE_TIME, 0, 1, 0);
    EXPECT_EQUAL(pds_piece_ticks(world->plant, 0, pace), 10);
    EXPECT(world->has_slow_edges);
    pdstar_world_destroy(world);
}

static uint32_t usable_edges(const pdstar_world *world, uint32_t first, uint32_t end, uint32_t class_bit)
{
    uint32_t count = 0;
    pds_link link;
    for (const pdstar_edge *edge = world->roadmap.edges + first; edge < world->roadmap.edges + end; edge++)
        count += pds_world_link(world, &(pds_access){.class_bit = class_bit}, edge->from, edge->to, &link);
    return count;
}

TEST(a_change_holds_for_every_piece_of_its_lane)
{
    enum {
        PIECES = 600
    }; /* on several pages of rules */
    pdstar_world *world = make_plant((pdstar_plant){NODES({0}, {.x = 500 * PIECES}), LANES(BOTH_WAYS(0, 1))});
    const uint32_t kinds[] = {PDSTAR_SET_SPEED_LIMIT, PDSTAR_BAR_EDGE, PDSTAR_CLOSE_EDGE};
    for (uint32_t i = 0; i < COUNT(kinds); i++) {
        uint64_t position = world->changes.end;
        change(world, kinds[i], 1, 0, 2);
        change(world, kinds[i], 1, 0, 2);
        EXPECT_EQUAL(world->changes.end - position, PIECES);
        for (uint32_t k = 0; k < PIECES; k++)
            EXPECT_EQUAL(pds_log_at(&world->changes, position + k), world->roadmap.edges[PIECES + k].from);
        EXPECT_EQUAL(usable_edges(world, 0, PIECES, 2), PIECES);
        EXPECT_EQUAL(usable_edges(world, PIECES, 2 * PIECES, 2), i < 1 ? PIECES : 0);
        EXPECT_EQUAL(usable_edges(world, PIECES, 2 * PIECES, 1), i < 2 ? PIECES : 0);
    }
    change(world, PDSTAR_OPEN_EDGE, 1, 0, 0);
    change(world, PDSTAR_BAR_EDGE, 1, 0, 0);
    EXPECT(!world->rule_count && !world->barred_classes && !world->bound_scale);
    change(world, PDSTAR_BLOCK_NODE, 5, 0, 0);
    EXPECT_EQUAL(usable_edges(world, 0, 2 * PIECES, 2), 2 * PIECES - 2);
    pdstar_world_destroy(world);
}

/* Node 0 has an edge to node 1, and no other. */
static void check_changes_of_time(pdstar_world *world, uint32_t own_ticks)
{
    pds_band bands[PDS_BANDS];
    memcpy(bands, world->tick_bands, sizeof bands);
    const uint32_t times[] = {PDSTAR_MAX_MOVE_TICKS, 1, 2, own_ticks};
    for (uint32_t i = 0; i < COUNT(times); i++) {
        uint64_t position = world->changes.end;
        change(world, PDSTAR_SET_EDGE_TIME, 0, 1, times[i]);
        EXPECT(world->changes.end == position + 1 && pds_log_at(&world->changes, position) == 0);
        EXPECT_EQUAL(world->has_slow_edges, times[i] > 1);
        pdstar_edge edge;
        pds_link link;
        uint32_t count;
        EXPECT_OK(pdstar_world_get_edges(world, 0, 0, &edge, 1, sizeof edge, &count, NULL));
        EXPECT(edge.ticks == times[i] && pds_world_link(world, &(pds_access){0}, 0, 1, &link) &&
               link.ticks == times[i]);
        change(world, PDSTAR_CLOSE_EDGE, 0, 1, 0);
        EXPECT(pds_world_edge_ticks(world, 0, 1) == times[i] && pds_world_edge_ticks(world, 1, 0) == 1);
        change(world, PDSTAR_OPEN_EDGE, 0, 1, 0);
        EXPECT_EQUAL(world->typical_ticks, 1);
    }
    EXPECT(!world->rule_count && memcmp(bands, world->tick_bands, sizeof bands) == 0);
}

static pdstar_world *make_grid(uint32_t width, uint32_t height)
{
    pdstar_world *world = NULL;
    EXPECT_OK(pdstar_world_create_grid(
        &(pdstar_grid){.size = sizeof(pdstar_grid), .width = width, .height = height}, &world, NULL));
    return world;
}

TEST(the_time_of_a_grid_step_changes_and_leaves_no_trace)
{
    pdstar_world *world = make_grid(3, 1);
    check_changes_of_time(world, 1);
    pdstar_world_destroy(world);
}

TEST(the_time_of_a_roadmap_edge_changes_and_leaves_no_trace)
{
    const pdstar_edge edges[] = {{0, 1, 1, 7}, {1, 0, 1, 0}, {1, 2, 1, 0}};
    pdstar_roadmap roadmap = {.size = sizeof roadmap,
                              .node_count = 3,
                              .edges = edges,
                              .edge_count = COUNT(edges),
                              .edge_stride = sizeof *edges};
    pdstar_world *world = NULL;
    EXPECT_OK(pdstar_world_create_roadmap(&roadmap, &world, NULL));
    check_changes_of_time(world, 7);
    change(world, PDSTAR_SET_EDGE_TIME, 1, 2, 5);
    EXPECT_EQUAL(world->typical_ticks, 6);
    pdstar_world_destroy(world);
}

TEST(a_grid_is_typically_slow_once_most_of_it_is)
{
    pdstar_world *world = make_grid(8, 8);
    for (pdstar_node node = 0; node < 64; node++) {
        EXPECT(node > 24 || world->typical_ticks == 1);
        pds_link exits[PDSTAR_MAX_DEGREE];
        for (uint32_t i = pds_world_exits(world, &(pds_access){0}, node, exits); i-- > 0;)
            change(world, PDSTAR_SET_EDGE_TIME, node, exits[i].node, 9);
    }
    EXPECT(world->typical_ticks == 9 && world->typical_cost == 1);
    pdstar_world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ticks_are_rounded_along_the_whole_lane),
        cmocka_unit_test(a_lane_takes_its_least_time_and_ticks_saturate),
        cmocka_unit_test(a_change_holds_for_every_piece_of_its_lane),
        cmocka_unit_test(the_time_of_a_grid_step_changes_and_leaves_no_trace),
        cmocka_unit_test(the_time_of_a_roadmap_edge_changes_and_leaves_no_trace),
        cmocka_unit_test(a_grid_is_typically_slow_once_most_of_it_is),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
