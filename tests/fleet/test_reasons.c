/* Why a robot stands. test_storms.c checks that there always is a reason; this, that it is the right one. */
#include "reasons.h"
#include "scene.h"

static chain why_after(scene *stage, uint32_t ticks, uint32_t robot)
{
    while (ticks--) {
        scene_step(stage);
        scene_finish_moves(stage);
    }
    return chain_of(stage->planner, stage->robots[robot].id);
}

static void follow_line(uint32_t seed)
{
    scene *stage =
        scene_of_text("ab...c.BA\n", (pdstar_options){.resolver = seed % 3, .commit_steps = seed / 3 * 2});
    scene_set_goal(stage, 2, (pdstar_goal){.node = 5, .arrival = PDSTAR_ARRIVE_HOLD});
    chain why = why_after(stage, 12, 0);
    EXPECT(root_of(&why) == PDSTAR_WAIT_DWELL && why.waits[why.length - 1].robot == stage->robots[2].id);
    scene_pause(stage, 2, true);
    why = why_after(stage, 8, 0);
    EXPECT(root_of(&why) == PDSTAR_WAIT_PAUSED && why.waits[why.length - 1].robot == stage->robots[2].id);
    scene_destroy(stage);
}

TEST(a_chain_leads_to_the_robot_that_is_held_or_paused)
{
    for_each_seed(6, follow_line);
}

TEST(of_several_closures_the_first_on_the_way_with_the_fewest_is_named)
{
    scene *stage = scene_of_text("a....A\n"
                                 ".@@@@.\n"
                                 "......\n",
                                 (pdstar_options){0});
    pdstar_change changes[] = {
        {PDSTAR_BLOCK_NODE, 2, 0, 0}, {PDSTAR_BLOCK_NODE, 3, 0, 0}, {PDSTAR_CLOSE_EDGE, 14, 15, 0}};
    floor_apply(stage->floor, changes, COUNT(changes));
    chain why = why_after(stage, 1, 0);
    EXPECT(root_of(&why) == PDSTAR_WAIT_CLOSURE && why.waits->from == 14 && why.waits->node == 15);
    floor_apply(stage->floor, &(pdstar_change){PDSTAR_BAR_NODE, 13, 0, 1}, 1);
    floor_block(stage->floor, 2, false);
    why = why_after(stage, 1, 0);
    EXPECT(root_of(&why) == PDSTAR_WAIT_CLOSURE && why.waits->from == PDSTAR_NO_NODE && why.waits->node == 3);
    floor_block(stage->floor, 3, false);
    EXPECT_EQUAL(why_after(stage, 1, 0).length, 0);
    scene_destroy(stage);
}

TEST(a_wall_is_no_closure)
{
    scene *stage = scene_of_text("a@A.b\n", (pdstar_options){0});
    chain why = why_after(stage, 1, 0);
    EXPECT(root_of(&why) == PDSTAR_WAIT_NO_ROUTE && why.waits->node == 2);
    EXPECT_EQUAL(why_after(stage, 0, 1).waits->reason, PDSTAR_WAIT_IDLE);
    scene_destroy(stage);
}

static void wait_for_goal(uint32_t seed)
{
    scene *stage = scene_of_text("a.....\n"
                                 "......\n"
                                 "....b.\n",
                                 (pdstar_options){.resolver = 1 + seed % 2});
    for (uint32_t robot = 2; robot-- > 0; scene_step(stage))
        scene_set_goal(
            stage, robot,
            (pdstar_goal){.node = 17, .arrival = seed / 2 ? PDSTAR_ARRIVE_HOLD : PDSTAR_ARRIVE_STAY});
    chain why = why_after(stage, 20, 0);
    EXPECT_EQUAL(why.waits->reason, seed / 2 ? PDSTAR_WAIT_QUEUE : PDSTAR_WAIT_GOAL_TAKEN);
    EXPECT(why.length == 2 && why.waits->other == stage->robots[1].id);
    scene_destroy(stage);
}

TEST(a_robot_waits_for_the_one_on_its_goal)
{
    for_each_seed(4, wait_for_goal);
}

TEST(a_move_that_failed_or_is_overdue_is_late_and_holds_up_its_follower)
{
    scene *stage = scene_of_text(
        "ba....BA\n",
        (pdstar_options){.flags = PDSTAR_REPORTS, .overdue_ticks = 3, .resolver = PDSTAR_RESOLVER_CROWD});
    scene_step(stage);
    EXPECT_OK(scene_report(
        stage, &(pdstar_report){.robot = stage->robots[0].id, .kind = PDSTAR_REPORT_NOT_DONE}, 1, NULL));
    chain why = why_after(stage, 0, 1);
    EXPECT(why.length == 2 && root_of(&why) == PDSTAR_WAIT_LATE);
    stage->robots[0].is_silent = stage->robots[1].is_silent = true;
    EXPECT_EQUAL(why_after(stage, 2, 0).length, 0);
    why = why_after(stage, 6, 0);
    EXPECT(root_of(&why) == PDSTAR_WAIT_LATE && why.waits->node == 2);
    scene_destroy(stage);
}

TEST(a_standoff_without_a_way_out_becomes_a_jam)
{
    scene *stage = scene_on(floor_of_text("..\n", 4), (pdstar_options){0});
    scene_add(stage, 0, 1);
    scene_add(stage, 1, 0);
    chain why = why_after(stage, 1, 0);
    EXPECT(why.length == 2 && root_of(&why) == PDSTAR_WAIT_STANDOFF);
    why = why_after(stage, 60, 0);
    EXPECT(root_of(&why) == PDSTAR_WAIT_JAM && scene_count_events(stage, PDSTAR_EVENT_JAM_UNSOLVABLE, 0));
    scene_destroy(stage);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_chain_leads_to_the_robot_that_is_held_or_paused),
        cmocka_unit_test(of_several_closures_the_first_on_the_way_with_the_fewest_is_named),
        cmocka_unit_test(a_wall_is_no_closure),
        cmocka_unit_test(a_robot_waits_for_the_one_on_its_goal),
        cmocka_unit_test(a_move_that_failed_or_is_overdue_is_late_and_holds_up_its_follower),
        cmocka_unit_test(a_standoff_without_a_way_out_becomes_a_jam),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
