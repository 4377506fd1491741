/* The host's tags, and reading goal lists back. */
#include "scene.h"

enum {
    MOST_GOALS = 64
};

#define ROBOT_TAG (UINT64_MAX - 1)

static uint32_t read_goals(const scene *stage, pdstar_goal *goals)
{
    uint32_t count;
    EXPECT_OK(pdstar_planner_get_goals(stage->planner, stage->robots[0].id, goals, MOST_GOALS, sizeof *goals,
                                       &count, NULL));
    return count;
}

TEST(events_carry_the_tag_of_the_goal_that_they_are_about)
{
    scene *stage = scene_on(floor_of_text("....@.\n", 4), (pdstar_options){0});
    scene_try_add(stage, (pdstar_robot_spec){.tag = ROBOT_TAG});
    scene_append_goal(stage, 0,
                      (pdstar_goal){.node = 1, .arrival = PDSTAR_ARRIVE_DWELL, .dwell_ticks = 2, .tag = 11});
    scene_append_goal(stage, 0, (pdstar_goal){.node = 5, .arrival = PDSTAR_ARRIVE_LEAVE, .tag = 12});
    static const uint64_t expected[EVENT_KINDS][2] = {[PDSTAR_EVENT_ARRIVED] = {11, 12},
                                                      [PDSTAR_EVENT_DWELL_OVER] = {11},
                                                      [PDSTAR_EVENT_NO_ROUTE] = {12},
                                                      [PDSTAR_EVENT_LEFT] = {12}};
    uint32_t seen[EVENT_KINDS] = {0}, count = 0;
    while (stage->ticks < 20) {
        floor_block(stage->floor, 4, stage->ticks < 10);
        scene_step(stage);
        for (uint32_t i = 0; i < stage->event_count; i++, count++) {
            const pdstar_event *event = &stage->events[i];
            EXPECT(event->tag == ROBOT_TAG && seen[event->kind] < 2);
            EXPECT_EQUAL(event->goal_tag, expected[event->kind][seen[event->kind]++]);
        }
    }
    EXPECT_EQUAL(count, 5);
    scene_destroy(stage);
}

TEST(a_new_robot_inherits_no_tags)
{
    scene *stage = scene_on(floor_of_text("...\n", 4), (pdstar_options){0});
    scene_try_add(stage, (pdstar_robot_spec){.tag = ROBOT_TAG});
    scene_set_goal(stage, 0, (pdstar_goal){.node = 2, .tag = 7});
    EXPECT(scene_info(stage, 0).tag == ROBOT_TAG && scene_info(stage, 0).goal_tag == 7);
    scene_remove(stage, 0);
    scene_add(stage, 0, PDSTAR_NO_NODE);
    EXPECT(scene_info(stage, 0).tag == 0 && scene_info(stage, 0).goal_tag == 0);
    scene_destroy(stage);
}

/* Against a plain list. No goal is one to stay on, so each is dropped when it is reached. */
static void keep_list(uint32_t seed)
{
    (void)seed;
    scene *stage = scene_of_text("a..\n...\n", (pdstar_options){.flags = PDSTAR_TURNS});
    pdstar_goal model[MOST_GOALS], read[MOST_GOALS];
    uint32_t count = 0;
    while (stage->ticks < 200) {
        if (chance(30) && count < MOST_GOALS) {
            model[count] = (pdstar_goal){stage->robots[0].id, roll(6), roll(5), PDSTAR_ARRIVE_DWELL, roll(3),
                                         stage->ticks + 1,    0,       0};
            scene_append_goal(stage, 0, model[count++]);
        } else if (chance(10) && count) {
            count = 1 + roll(count);
            pdstar_goal *changed = &model[roll(count)];
            changed->tag += 1000;
            changed->node = chance(50) ? changed->node : roll(6);
            EXPECT_OK(pdstar_planner_set_goals(stage->planner, model, count, sizeof *model, NULL));
        }
        scene_step(stage);
        const pdstar_event *arrival = scene_find_event(stage, PDSTAR_EVENT_ARRIVED, 0);
        if (arrival) {
            EXPECT(count && arrival->goal_tag == model[0].tag);
            memmove(model, model + 1, --count * sizeof *model);
        }
        EXPECT_EQUAL(read_goals(stage, read), count);
        EXPECT(memcmp(read, model, count * sizeof *model) == 0);
        EXPECT_EQUAL(scene_info(stage, 0).goal_tag, count ? model[0].tag : 0);
    }
    scene_destroy(stage);
}

TEST(a_list_reads_back_as_it_was_given)
{
    for_each_seed(50, keep_list);
}

TEST(defaults_are_filled_in)
{
    scene *stage = scene_of_text("a.A\n", (pdstar_options){0});
    scene_append_goal(
        stage, 0,
        (pdstar_goal){.heading = PDSTAR_HEADING_Y_PLUS, .arrival = PDSTAR_ARRIVE_HOLD, .dwell_ticks = 9});
    pdstar_goal read[MOST_GOALS];
    EXPECT_EQUAL(read_goals(stage, read), 2);
    EXPECT_EQUAL(read[0].arrival, PDSTAR_ARRIVE_STAY);
    EXPECT(read[1].heading == PDSTAR_HEADING_ANY && read[1].dwell_ticks == 0);
    scene_destroy(stage);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(events_carry_the_tag_of_the_goal_that_they_are_about),
        cmocka_unit_test(a_new_robot_inherits_no_tags),
        cmocka_unit_test(a_list_reads_back_as_it_was_given),
        cmocka_unit_test(defaults_are_filled_in),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
