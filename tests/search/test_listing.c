/* A plant's listed arcs against the plain way of working them out, through changes. */
#include "plants.h"
#include "search/terrain.h"

enum {
    CLASSES = 3,
    MOST_OBSTACLES = 4
};

typedef uint32_t arc_lister(const pdstar_graph *graph, pdstar_state state, pdstar_arc *arcs);

/* The order counts too, since it breaks ties. */
static void compare_arcs(arc_lister *list, const pdstar_graph *listed, pdstar_node node)
{
    pdstar_graph plain = *listed;
    plain.arcs_out = plain.arcs_in = NULL;
    pdstar_arc arcs[PDSTAR_MAX_DEGREE], wanted[PDSTAR_MAX_DEGREE];
    uint32_t count = list(&plain, node, wanted);
    EXPECT_EQUAL(list(listed, node, arcs), count);
    for (uint32_t i = 0; i < count; i++) {
        EXPECT_EQUAL(arcs[i].state, wanted[i].state);
        EXPECT_EQUAL(arcs[i].cost, wanted[i].cost);
    }
}

static void compare_graph(const pdstar_graph *graph)
{
    EXPECT(graph && graph->arcs_out);
    for (pdstar_node node = 0; node < graph->state_count; node++) {
        compare_arcs(pds_graph_moves, graph, node);
        compare_arcs(pds_graph_successors, graph, node);
        compare_arcs(pds_graph_predecessors, graph, node);
    }
}

static void change_plant(pdstar_world *world, const random_plant *plant)
{
    static const uint32_t kinds[] = {PDSTAR_BLOCK_NODE,      PDSTAR_OPEN_NODE,    PDSTAR_OPEN_NODE,
                                     PDSTAR_BAR_NODE,        PDSTAR_CLOSE_EDGE,   PDSTAR_OPEN_EDGE,
                                     PDSTAR_OPEN_EDGE,       PDSTAR_BAR_EDGE,     PDSTAR_SET_SPEED_LIMIT,
                                     PDSTAR_SET_SPEED_LIMIT, PDSTAR_SET_EDGE_TIME};
    uint32_t node_kinds = 4, choice = roll(plant->spec.lane_count ? COUNT(kinds) : node_kinds);
    pdstar_change change = {.kind = kinds[choice], .node = roll(world->node_count)};
    if (choice >= node_kinds) {
        const pdstar_lane *lane = &plant->lanes[roll(plant->spec.lane_count)];
        change.node = lane->from;
        change.to = lane->to;
    }
    bool bars = change.kind == PDSTAR_BAR_NODE || change.kind == PDSTAR_BAR_EDGE;
    change.value = chance(40) ? 0 : roll(bars ? 1U << CLASSES : 3000);
    /* A lane that is cut takes no time of its own. */
    pdstar_status status = pdstar_world_apply(world, &change, 1, sizeof change, NULL);
    EXPECT(status == PDSTAR_OK || change.kind == PDSTAR_SET_EDGE_TIME);
}

static void overrun_log(pdstar_world *world)
{
    for (uint32_t i = 0; i < 2 * PDS_LOG_LENGTH; i++)
        EXPECT_OK(pdstar_world_set_blocked(world, 0, !world->blocked[0], NULL));
}

static void set_pace(pds_terrain *terrain, uint32_t robot_class)
{
    pds_terrain_set_pace(terrain, robot_class, (pds_pace){100 + roll(3000), 100});
}

static void follow_plant(uint32_t seed)
{
    random_plant plant;
    roll_plant(&plant);
    pdstar_world *world = make_plant(plant.spec);
    pds_terrain terrain;
    pds_terrain_init(&terrain, world, &world->allocator, false);
    for (uint32_t i = 0; i < CLASSES; i++)
        set_pace(&terrain, i);
    uint32_t obstacles[MOST_OBSTACLES], obstacle_count = 0;
    for (uint32_t round = 0; round < 60; round++) {
        for (uint32_t i = roll(4); i > 0; i--)
            change_plant(world, &plant);
        if (seed % 16 == 0 && round == 30)
            overrun_log(world);
        if (chance(10))
            set_pace(&terrain, roll(CLASSES));
        if (chance(30)) {
            obstacle_count = roll(MOST_OBSTACLES + 1);
            for (uint32_t i = 0; i < obstacle_count; i++)
                obstacles[i] = roll(world->node_count);
        }
        EXPECT(pds_terrain_update(&terrain, obstacles, obstacle_count));
        /* The later classes get their graphs on a floor that has changed already. */
        for (uint32_t i = 0; i < CLASSES && 10 * i <= round; i++)
            compare_graph(pds_terrain_graph(&terrain, pds_terrain_graph_index(&terrain, i)));
    }
    pds_terrain_free(&terrain);
    pdstar_world_destroy(world);
}

TEST(listed_arcs_are_the_plain_ones)
{
    for_each_seed(300, follow_plant);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(listed_arcs_are_the_plain_ones)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
