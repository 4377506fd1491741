/* Queues on floors that are no longer as they were surveyed, and that differ from class to class. */
#include "disturbances.h"
#include "queue_rig.h"
#include "random_floors.h"

/* Two rooms, and a corridor whose ends a shutter joins. */
static floor_model *rooms_with_shutter(void)
{
    pdstar_edge edges[256] = {{17, 72, 1, 1}, {77, 48, 1, 1}, {72, 77, 1, 1}};
    uint32_t count = 3;
    for (pdstar_node node = 0; node < 77; node++) {
        if (node >= 72 || node % 6 < 5)
            edges[count++] = (pdstar_edge){node, node + 1, 1, 1};
        if (node < 72 && node % 36 < 30)
            edges[count++] = (pdstar_edge){node, node + 6, 1, 1};
    }
    for (uint32_t i = 0; i < count; i++)
        edges[count + i] = (pdstar_edge){edges[i].to, edges[i].from, 1, 1};
    return floor_of_roadmap((pdstar_roadmap){.node_count = 78, .edges = edges, .edge_count = 2 * count});
}

static void set_shutter(floor_model *floor, uint32_t kind)
{
    floor_apply(floor, (pdstar_change[]){{kind, 72, 77, 0}, {kind, 77, 72, 0}}, 2);
}

TEST(a_passage_that_is_closed_into_a_ring_is_ordinary_floor)
{
    floor_model *floor = rooms_with_shutter();
    set_shutter(floor, PDSTAR_CLOSE_EDGE);
    scene *stage = scene_on(floor, (pdstar_options){0});
    scene_add(stage, 77, PDSTAR_NO_NODE);
    scene_add(stage, 73, PDSTAR_NO_NODE);
    scene_step(stage);
    set_shutter(floor, PDSTAR_OPEN_EDGE);
    floor_block(floor, 17, true);
    floor_block(floor, 48, true);
    scene_set_goal(stage, 0, (pdstar_goal){.node = 76});
    scene_set_goal(stage, 1, (pdstar_goal){.node = 74});
    EXPECT_EQUAL(scene_run(stage, 5), 1);
    scene_destroy(stage);
}

/* Changes in and around the corridor, and around the stations. */
static void change_near_robot(scene *stage)
{
    const floor_edge *edge = stage->floor->nodes[stage->robots[roll(stage->robot_count)].node].first_out;
    if (!edge)
        return;
    const pdstar_change changes[] = {{PDSTAR_BLOCK_NODE, edge->to, 0, 0},
                                     {PDSTAR_CLOSE_EDGE, edge->from, edge->to, 0},
                                     {PDSTAR_BAR_NODE, edge->to, 0, 1U << roll(RANDOM_CLASSES)}};
    floor_apply(stage->floor, &changes[roll(COUNT(changes))], 1);
}

static void restore(floor_model *floor, const floor_node *nodes)
{
    for (pdstar_node node = 0; node < floor->node_count; node++) {
        floor_block(floor, node, nodes[node].blocked);
        floor_apply(floor, &(pdstar_change){PDSTAR_BAR_NODE, node, 0, 0}, 1);
    }
    for (const floor_edge *edge = floor->edges; edge < floor->edges + floor->edge_count; edge++)
        floor_apply(floor, &(pdstar_change){PDSTAR_OPEN_EDGE, edge->from, edge->to, 0}, 1);
}

static void outdate_survey(uint32_t seed)
{
    shift work = start_shift(&sites[seed % SITE_COUNT], &manners[0], (pdstar_options){.seed = seed});
    scene *stage = work.stage;
    size_t bytes = stage->floor->node_count * sizeof(floor_node);
    floor_node *nodes = memcpy(zeroed(1, bytes), stage->floor->nodes, bytes);
    for (uint32_t i = 0; i < stage->robot_count; i++)
        scene_set_class(stage, i, roll(RANDOM_CLASSES));
    run_shift(&work, 30);
    while (stage->ticks < 150) {
        change_near_robot(stage);
        if (chance(10))
            restore(stage->floor, nodes);
        run_shift(&work, 1);
    }
    restore(stage->floor, nodes);
    uint32_t visits = work.visits;
    run_shift(&work, 150);
    EXPECT_THAT(work.visits > visits, "%s never recovers", work.place->name);
    free(nodes);
    end_shift(&work);
}

TEST(queues_outlast_closures_in_every_tick_with_mixed_classes)
{
    for_each_seed(3 * SITE_COUNT, outdate_survey);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_passage_that_is_closed_into_a_ring_is_ordinary_floor),
        cmocka_unit_test(queues_outlast_closures_in_every_tick_with_mixed_classes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
