/* Bodies on small plants whose clashes are known, and the limits of admitting them. */
#include "ledger.h"
#include "plants.h"

#include "motion/bodies.h"

/* Whether a body clashes with its like, on two elements. */
static bool clash(pdstar_plant plant, pds_body body, uint32_t element, uint32_t other)
{
    pdstar_world *world = make_plant(plant);
    pds_bodies bodies = {0};
    uint32_t shape, count;
    EXPECT_OK(pds_bodies_admit(&bodies, &world->allocator, world, body, &shape, NULL));
    const uint32_t *list = pds_clashes_of(&bodies, pds_footprint(&bodies, shape, element), &count);
    bool found = false;
    for (uint32_t i = 0; i < count; i++)
        found |= list[i] == pds_footprint(&bodies, shape, other);
    pds_bodies_free(&bodies, &world->allocator);
    pdstar_world_destroy(world);
    return found;
}

TEST(bodies_that_only_touch_do_not_clash)
{
    /* The cuts are 2, 3 and 4, and the pieces 5 to 8. */
    pdstar_plant line = {NODES({0}, {.y = 2000}), LANES(LANE(0, 1))};
    EXPECT(!clash(line, (pds_body){.radius = 500}, 2, 4) && !clash(line, (pds_body){.radius = 500}, 5, 8));
    EXPECT(clash(line, (pds_body){.radius = 501}, 2, 4) && clash(line, (pds_body){.radius = 501}, 5, 8));
    EXPECT(!clash(line, (pds_body){.length = 1000, .width = 700}, 5, 8));
    EXPECT(clash(line, (pds_body){.length = 1001, .width = 700}, 5, 8));
    EXPECT(!clash((pdstar_plant){NODES({0}, {.x = 600, .y = 800})}, (pds_body){.radius = 500}, 0, 1));
}

TEST(the_rounding_of_a_cut_hides_no_overlap)
{
    /* The cut, 4, is at (350.5, 350.5) and is rounded up. Node 2 overlaps only the one spot, and 3 the other.
     */
    pdstar_plant plant = {NODES({0}, {.x = 701, .y = 701}, {.x = 1058, .y = 1058}, {.x = -356, .y = -357}),
                          LANES({.from = 0, .to = 1, .length = 1000})};
    EXPECT(clash(plant, (pds_body){.radius = 500}, 4, 2) && clash(plant, (pds_body){.radius = 500}, 4, 3));
    EXPECT(!clash(plant, (pds_body){.radius = 499}, 4, 2));
}

TEST(points_clash_where_their_ways_meet)
{
    /* Lane 7 is crossed by lane 8, and node 4 lies on it. */
    pdstar_plant plant = {NODES({0}, {.x = 900}, {.x = 300, .y = -50}, {.x = 330, .y = 70}, {.x = 600},
                                {.x = 600, .y = 1}, {0}),
                          LANES(LANE(0, 1), LANE(2, 3)), .piece_length = PDSTAR_MAX_COORDINATE};
    pds_body dot = {0};
    EXPECT(clash(plant, dot, 7, 8) && clash(plant, dot, 7, 4) && clash(plant, dot, 0, 6) &&
           clash(plant, dot, 5, 5));
    EXPECT(!clash(plant, dot, 7, 5) && !clash(plant, dot, 4, 5));
}

TEST(a_lift_is_on_its_two_ends_and_nowhere_between)
{
    pdstar_plant plant = {
        NODES({0}, {.x = 9000, .level = 1}, {.x = 4000}, {.x = 9000}, {.level = 1}, {.x = 9500, .level = 1}),
        LANES(LANE(0, 1)), .level_count = 2};
    for (pdstar_node node = 0; node < 6; node++)
        EXPECT_EQUAL(clash(plant, (pds_body){.radius = 500}, 6, node), node < 2 || node == 5);
}

TEST(a_rectangle_needs_room_to_turn_only_where_it_may)
{
    /* Nodes 1 and 4 are side by side, in the middle of two lines. */
    pdstar_plant_node nodes[] = {{.x = -5000},           {0},        {.x = 5000},
                                 {.x = -5000, .y = 900}, {.y = 900}, {.x = 5000, .y = 900}};
    pdstar_plant plant = {.nodes = nodes,
                          .node_count = COUNT(nodes),
                          LANES(LANE(0, 1), LANE(1, 2), LANE(3, 4), LANE(4, 5), LANE(1, 0))};
    pds_body forward = {.length = 2000, .width = 800},
             reversing = {.length = 2000, .width = 800, .reverses = true};
    EXPECT(clash(plant, forward, 1, 4) && !clash(plant, reversing, 1, 4));
    plant.lane_count--;
    EXPECT(!clash(plant, forward, 1, 4));
    nodes[2].y = -100;
    EXPECT(clash(plant, reversing, 1, 4));
}

TEST(the_largest_bodies_work_at_the_ends_of_the_world)
{
    enum {
        FAR = PDSTAR_MAX_COORDINATE
    };
    pdstar_plant plant = {NODES({.x = -FAR, .y = -FAR}, {.y = -FAR}, {.x = FAR, .y = FAR},
                                {.x = FAR / 3, .y = FAR / 3}, {.x = FAR / 3, .y = FAR / 2}),
                          LANES(LANE(0, 1), LANE(2, 3)), .piece_length = FAR};
    pds_body body = {PDS_MAX_BODY, PDS_MAX_BODY, PDS_MAX_BODY, false};
    EXPECT(clash(plant, body, 4, 6) && !clash(plant, body, 5, 6));
}

TEST(shapes_keep_their_numbers_up_to_the_limit)
{
    pdstar_world *world = make_plant((pdstar_plant){NODES({0})});
    pds_bodies bodies = {0};
    uint32_t shape;
    EXPECT_EQUAL(
        pds_bodies_admit(&bodies, &world->allocator, world, (pds_body){.width = UINT32_MAX}, &shape, NULL),
        PDSTAR_LIMIT);
    for (uint32_t i = 0; i < 2 * PDSTAR_MAX_CLASSES; i++) {
        EXPECT_OK(pds_bodies_admit(&bodies, &world->allocator, world,
                                   (pds_body){.radius = i % PDSTAR_MAX_CLASSES}, &shape, NULL));
        EXPECT_EQUAL(shape, i % PDSTAR_MAX_CLASSES);
    }
    EXPECT_EQUAL(pds_bodies_admit(&bodies, &world->allocator, world, (pds_body){.radius = 99}, &shape, NULL),
                 PDSTAR_LIMIT);
    pds_bodies_free(&bodies, &world->allocator);
    pdstar_world_destroy(world);
}

TEST(a_heap_of_nodes_is_refused_without_filling_the_memory)
{
    static const pdstar_plant_node nodes[17000];
    pdstar_world *world = make_plant((pdstar_plant){.nodes = nodes, .node_count = COUNT(nodes)});
    ledger book;
    pds_bodies bodies = {0};
    uint32_t shape;
    EXPECT_EQUAL(pds_bodies_admit(&bodies, open_ledger(&book), world, (pds_body){0}, &shape, NULL),
                 PDSTAR_LIMIT);
    EXPECT(!book.bytes && book.peak_bytes < 10000000 && !bodies.shape_count);
    pdstar_world_destroy(world);
}

/* Admits a second shape. Returns whether an allocation failed. */
static bool survives_failure(const pdstar_world *world, uint64_t failing_request)
{
    ledger book;
    pds_bodies bodies = {0};
    uint32_t shape;
    EXPECT_OK(pds_bodies_admit(&bodies, open_ledger(&book), world, (pds_body){.radius = 500}, &shape, NULL));
    pds_bodies before = bodies;
    uint64_t bytes = book.bytes;
    book.failing_request = book.requests + failing_request;
    pdstar_status status =
        pds_bodies_admit(&bodies, &book.allocator, world, (pds_body){.radius = 900}, &shape, NULL);
    EXPECT_EQUAL(status, book.requests >= book.failing_request ? PDSTAR_OUT_OF_MEMORY : PDSTAR_OK);
    if (status != PDSTAR_OK) {
        EXPECT(shape == 0 && bodies.shape_count == 1 && book.bytes == bytes);
        EXPECT(bodies.clashes.first == before.clashes.first && bodies.clashes.items == before.clashes.items);
    }
    pds_bodies_free(&bodies, &book.allocator);
    EXPECT_EQUAL(book.bytes, 0);
    return status != PDSTAR_OK;
}

TEST(a_failed_allocation_changes_and_leaks_nothing)
{
    pdstar_world *world = make_plant((pdstar_plant){NODES({0}, {.x = 9000}), LANES(BOTH_WAYS(0, 1))});
    uint64_t request = 1;
    while (survives_failure(world, request))
        request++;
    EXPECT(request > 10);
    pdstar_world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bodies_that_only_touch_do_not_clash),
        cmocka_unit_test(the_rounding_of_a_cut_hides_no_overlap),
        cmocka_unit_test(points_clash_where_their_ways_meet),
        cmocka_unit_test(a_lift_is_on_its_two_ends_and_nowhere_between),
        cmocka_unit_test(a_rectangle_needs_room_to_turn_only_where_it_may),
        cmocka_unit_test(the_largest_bodies_work_at_the_ends_of_the_world),
        cmocka_unit_test(shapes_keep_their_numbers_up_to_the_limit),
        cmocka_unit_test(a_heap_of_nodes_is_refused_without_filling_the_memory),
        cmocka_unit_test(a_failed_allocation_changes_and_leaks_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
