/* A roadmap that grows under its fleet, and the names of its nodes. */
#include <stdlib.h>
#include <string.h>

#include "disturbances.h"
#include "ledger.h"
#include "promises.h"
#include "random_floors.h"
#include "snapshots.h"

/* A spur that nobody is sent to, so that the model need not know of it. An exclusion ties it to an old node.
 */
static void add_spur(scene *stage)
{
    pdstar_world_info info = {.size = sizeof info};
    EXPECT_OK(pdstar_world_get_info(stage->floor->world, &info, NULL));
    pdstar_edge edge = {info.node_count, roll(stage->floor->node_count), 1, 1};
    pdstar_exclusion pair = {PDSTAR_EXCLUDE_NODES, info.node_count, roll(stage->floor->node_count)};
    pdstar_roadmap more = {.size = sizeof more,
                           .node_count = 1,
                           .edge_count = 1,
                           .edge_stride = sizeof edge,
                           .exclusion_count = stage->floor->exclusion_count && chance(50),
                           .exclusion_stride = sizeof pair,
                           .points = info.has_points ? &(pdstar_point){0} : NULL,
                           .edges = &edge,
                           .exclusions = &pair};
    pdstar_error error;
    EXPECT_THAT(pdstar_world_extend_roadmap(stage->floor->world, &more, &error) == PDSTAR_OK, "%s",
                error.message);
}

static void grow_in_storm(uint32_t seed)
{
    floor_model *floor = random_floor(FLOOR_KINDS - 1 - seed % 2, 6);
    scene *stage = scene_on(floor, random_options(floor));
    add_random_robots(stage, 10 + roll(50));
    promises *promised = zeroed(1, sizeof *promised);
    while (stage->ticks < 80) {
        scene_step(stage);
        if (chance(10))
            add_spur(stage);
        check_promises(promised, stage);
        rehearse_promises(stage);
        report_at_random(stage);
        check_promises(promised, stage);
        if (chance(20))
            disturb_floor(floor);
        renew_goals(stage);
    }
    free(promised);
    scene_destroy(stage);
}

TEST(growing_breaks_no_promise)
{
    for_each_seed(120, grow_in_storm);
}

typedef struct site {
    ledger memory;
    pdstar_world *world;
    pdstar_planner *planners[2];
    pdstar_robot robot; /* of either */
} site;

/* Nodes 0 and 1 are joined, and a robot of each planner is bound from 0 for node 2. */
static void open_site(site *own)
{
    pdstar_edge edge = {0, 1, 1, 1};
    pdstar_roadmap roadmap = {.size = sizeof roadmap,
                              .node_count = 3,
                              .edge_count = 1,
                              .edge_stride = sizeof edge,
                              .edges = &edge,
                              .allocator = open_ledger(&own->memory)};
    pdstar_options options = {.size = sizeof options, .allocator = roadmap.allocator};
    EXPECT_OK(pdstar_world_create_roadmap(&roadmap, &own->world, NULL));
    for (int i = 0; i < 2; i++) {
        EXPECT_OK(pdstar_planner_create(own->world, &options, &own->planners[i], NULL));
        EXPECT_OK(pdstar_planner_add_robots(own->planners[i], &(pdstar_robot_spec){0}, 1,
                                            sizeof(pdstar_robot_spec), &own->robot, NULL));
        EXPECT_OK(pdstar_planner_set_goals(own->planners[i], &(pdstar_goal){.robot = own->robot, .node = 2},
                                           1, sizeof(pdstar_goal), NULL));
        EXPECT_OK(pdstar_planner_step(own->planners[i], NULL));
    }
}

static void close_site(site *own)
{
    pdstar_planner_destroy(own->planners[0]);
    pdstar_planner_destroy(own->planners[1]);
    pdstar_world_destroy(own->world);
    EXPECT_EQUAL(own->memory.bytes, 0);
}

TEST(every_planner_finds_the_new_way_and_a_failure_changes_nothing)
{
    site own;
    open_site(&own);
    snapshot before = take_snapshot(own.planners[0]);
    pdstar_edge edges[] = {{1, 3, 1, 1}, {3, 2, 1, 1}};
    pdstar_roadmap more = {
        .size = sizeof more, .node_count = 1, .edge_count = 2, .edge_stride = sizeof *edges, .edges = edges};
    for (uint64_t failing = 1;; failing++) {
        own.memory.failing_request = own.memory.requests + failing;
        pdstar_status status = pdstar_world_extend_roadmap(own.world, &more, NULL);
        own.memory.failing_request = 0;
        if (status == PDSTAR_OK)
            break;
        snapshot after = take_snapshot(own.planners[failing % 2]);
        EXPECT(status == PDSTAR_OUT_OF_MEMORY && after.length == before.length &&
               !memcmp(after.bytes, before.bytes, (size_t)after.length));
        free(after.bytes);
    }
    for (int i = 0; i < 2; i++) {
        pdstar_robot_info info;
        for (int tick = 0; tick < 3; tick++)
            EXPECT_OK(pdstar_planner_step(own.planners[i], NULL));
        EXPECT_OK(pdstar_planner_get_robot(own.planners[i], own.robot, &info, sizeof info, NULL));
        EXPECT_EQUAL(info.state, PDSTAR_ROBOT_ARRIVED);
    }
    free(before.bytes);
    close_site(&own);
}

TEST(bad_additions_are_refused)
{
    site own;
    open_site(&own);
    pdstar_edge edge = {0, 1, 1, 1};
    pdstar_exclusion old_pair = {PDSTAR_EXCLUDE_NODES, 0, 1};
    pdstar_roadmap bad[] = {
        {.edge_count = 1, .edge_stride = sizeof edge, .edges = &edge},
        {.exclusion_count = 1, .exclusion_stride = sizeof old_pair, .exclusions = &old_pair},
        {.node_count = 1, .points = &(pdstar_point){0}}};
    for (uint32_t i = 0; i < COUNT(bad); i++) {
        bad[i].size = sizeof *bad;
        EXPECT_EQUAL(pdstar_world_extend_roadmap(own.world, &bad[i], NULL), PDSTAR_INVALID_ARGUMENT);
    }
    EXPECT_EQUAL(pdstar_world_extend_plant(own.world, &(pdstar_plant){.size = sizeof(pdstar_plant)}, NULL),
                 PDSTAR_UNSUPPORTED);
    close_site(&own);
}

TEST(names_are_distinct_and_given_all_or_none)
{
    site own;
    open_site(&own);
    pdstar_node nodes[] = {0, 1, 2};
    EXPECT_OK(pdstar_world_name_nodes(own.world, nodes, (const char *[]){"dock", NULL}, 2, NULL));
    const char *dock = pdstar_world_node_name(own.world, 0);
    EXPECT_EQUAL(pdstar_world_name_nodes(own.world, nodes + 1, (const char *[]){"bay", "dock"}, 2, NULL),
                 PDSTAR_INVALID_ARGUMENT);
    EXPECT_EQUAL(pdstar_world_name_nodes(own.world, nodes, &(const char *){"bay"}, 1, NULL),
                 PDSTAR_INVALID_ARGUMENT);
    EXPECT_EQUAL(pdstar_world_find_node(own.world, "bay"), PDSTAR_NO_NODE);
    EXPECT_OK(pdstar_world_extend_roadmap(
        own.world, &(pdstar_roadmap){.size = sizeof(pdstar_roadmap), .node_count = 1}, NULL));
    EXPECT_OK(pdstar_world_name_nodes(own.world, &(pdstar_node){3}, &(const char *){"bay"}, 1, NULL));
    EXPECT(pdstar_world_find_node(own.world, "bay") == 3 && pdstar_world_node_name(own.world, 0) == dock &&
           !strcmp(dock, "dock"));
    close_site(&own);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(growing_breaks_no_promise),
        cmocka_unit_test(every_planner_finds_the_new_way_and_a_failure_changes_nothing),
        cmocka_unit_test(bad_additions_are_refused),
        cmocka_unit_test(names_are_distinct_and_given_all_or_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
