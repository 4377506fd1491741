/* Snapshots that releases have written, which every later one must open whole. The files are never made anew:
 * a new format adds its own. Usage: test_stored FOLDER */
#include <stdio.h>

#include "judge.h"
#include "snapshots.h"

typedef struct stored {
    const char *name;
    uint64_t fleet_hash, world_hash, event_hash;
} stored;

static const stored files[] = {
    {"grid.1.snapshot", 0x1602bc1e19079ed2, 0xcb85e721b4b18393, 0xbcba38e363116b6d},
    {"roadmap.1.snapshot", 0x8334bafeef4028cb, 0xb961d2d93f4a35a9, 0x8a8f90ae9eeb68a7},
    {"plant.1.snapshot", 0x1940d9f58f20f5cf, 0xed9beeabc0c21208, 0x6b759e03399b68bf},
};

static const char *folder;

static uint64_t hash_of_text(uint64_t hash, const char *text)
{
    for (; text && *text; text++)
        hash = hash_in(hash, (unsigned char)*text);
    return hash;
}

static uint64_t hash_of_node(uint64_t hash, const pdstar_world *world, pdstar_node node)
{
    pdstar_node_info info = {.size = sizeof info};
    pdstar_edge edges[PDSTAR_MAX_DEGREE];
    uint32_t count;
    EXPECT_OK(pdstar_world_get_node(world, node, &info, NULL));
    EXPECT_OK(pdstar_world_get_edges(world, node, 1, edges, COUNT(edges), sizeof *edges, &count, NULL));
    const uint32_t facts[] = {(uint32_t)info.point.x,
                              (uint32_t)info.point.y,
                              info.blocked,
                              info.barred_classes,
                              info.level,
                              info.flags};
    for (uint32_t i = 0; i < COUNT(facts); i++)
        hash = hash_in(hash, facts[i]);
    for (uint32_t i = 0; i < count; i++)
        hash = hash_in(hash_in(hash_in(hash, edges[i].to), edges[i].cost), edges[i].ticks);
    return hash_of_text(hash_of_text(hash, pdstar_world_node_name(world, node)),
                        pdstar_world_level_name(world, info.level));
}

static uint64_t hash_of_world(const pdstar_world *world)
{
    pdstar_world_info info = {.size = sizeof info};
    EXPECT_OK(pdstar_world_get_info(world, &info, NULL));
    uint64_t hash = 0;
    for (pdstar_node node = 0; node < info.node_count; node++)
        hash = hash_of_node(hash, world, node);
    pdstar_node members[8];
    uint32_t count;
    EXPECT_OK(pdstar_world_get_set(world, 2, members, COUNT(members), &count, NULL));
    while (count--)
        hash = hash_in(hash, members[count]);
    return hash;
}

static uint64_t hash_of_events(pdstar_planner *planner)
{
    uint64_t hash = 0;
    pdstar_event event;
    for (uint32_t count;
         pdstar_planner_take_events(planner, &event, 1, sizeof event, &count, NULL) == PDSTAR_OK && count;)
        hash = hash_in(hash_in(hash_in(hash_in(hash, event.robot), event.kind), event.node),
                       event.tag + event.goal_tag);
    return hash;
}

/* Each report is refused unless it applies. */
static void expect_fleet_to_go_on(pdstar_planner *planner)
{
    pdstar_counters before = {.size = sizeof before}, after = before;
    pdstar_robot_info robots[16];
    uint32_t count;
    EXPECT_OK(pdstar_planner_get_counters(planner, &before, NULL));
    EXPECT_OK(pdstar_planner_get_robots(planner, robots, COUNT(robots), sizeof *robots, &count, NULL));
    for (int tick = 0; tick < 400; tick++) {
        for (uint32_t i = 0; i < count * count; i++)
            pdstar_planner_report(planner, &(pdstar_report){.robot = robots[i % count].robot}, 1,
                                  sizeof(pdstar_report), NULL);
        EXPECT_OK(pdstar_planner_step(planner, NULL));
    }
    EXPECT_OK(pdstar_planner_get_counters(planner, &after, NULL));
    EXPECT(after.arrivals >= before.arrivals + 2 && !vetoes_of(planner));
}

TEST(every_stored_snapshot_opens_whole_and_goes_on)
{
    for (const stored *known = files; known < files + COUNT(files); known++) {
        static uint8_t bytes[1 << 16];
        char path[4096];
        snprintf(path, sizeof path, "%s/%s", folder, known->name);
        FILE *file = fopen(path, "rb");
        EXPECT_THAT(file, "cannot read %s", path);
        size_t length = fread(bytes, 1, sizeof bytes, file);
        fclose(file);
        pdstar_world *world;
        pdstar_planner *planner;
        pdstar_error error;
        EXPECT_THAT(pdstar_planner_restore(bytes, length, NULL, &world, &planner, &error) == PDSTAR_OK,
                    "%s: %s", known->name, error.message);
        EXPECT_EQUAL(hash_of_fleet(planner), known->fleet_hash);
        EXPECT_EQUAL(hash_of_world(world), known->world_hash);
        EXPECT_EQUAL(hash_of_events(planner), known->event_hash);
        expect_fleet_to_go_on(planner);
        pdstar_planner_destroy(planner);
        pdstar_world_destroy(world);
    }
}

int main(int argc, char **argv)
{
    folder = argv[argc - 1];
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_stored_snapshot_opens_whole_and_goes_on)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
