/* Who takes which job. */
#include <stdlib.h>

#include "random_floors.h"

enum {
    MOST_JOBS = 24,
    MOST_ROBOTS = 128
};

static pdstar_status try_assigning(scene *stage, pdstar_job *jobs, uint32_t count, uint32_t patience)
{
    pdstar_robot robots[MOST_ROBOTS];
    for (uint32_t i = 0; i < stage->robot_count; i++)
        robots[i] = stage->robots[i].id;
    return pdstar_planner_assign(stage->planner, robots, stage->robot_count, jobs, count, sizeof *jobs,
                                 patience, NULL);
}

/* What the plain table of all pairs would have. Lower is better. */
static uint64_t rank_of(const scene *stage, uint32_t robot, const pdstar_job *job)
{
    const scene_robot *own = &stage->robots[robot];
    traveller who = {.turns = stage->options.flags & PDSTAR_TURNS, .robot_class = own->robot_class};
    pdstar_cost *costs = floor_costs_to(stage->floor, &who, job->stops[0], PDSTAR_HEADING_ANY);
    pdstar_cost cost = costs[who.turns ? 4 * own->node + own->heading - 1 : own->node];
    free(costs);
    if (cost == PDSTAR_UNREACHABLE || job->barred_classes >> own->robot_class & 1)
        return UINT64_MAX;
    return (uint64_t)(10 - job->urgency) << 32 | cost * (own->robot_class + 1);
}

static void compare_with_table(uint32_t seed)
{
    floor_model *floor = floor_of_grid((pdstar_grid){.width = 4 + seed % 8, .height = 8});
    scene *stage = scene_on(floor, (pdstar_options){.flags = seed % 2 ? PDSTAR_TURNS : 0});
    for (uint32_t i = 0; i < RANDOM_CLASSES; i++)
        scene_define_class(stage, i, i + 1);
    for (uint32_t i = 1 + roll(30); i--;) {
        pdstar_robot_spec spec = {.node = random_node(floor)};
        spec.robot_class = roll(RANDOM_CLASSES);
        scene_try_add(stage, spec);
    }
    for (uint32_t i = roll(25); i--;) {
        pdstar_change change = {.kind = chance(70) ? PDSTAR_BLOCK_NODE : PDSTAR_BAR_NODE};
        change.node = roll(floor->node_count);
        change.value = roll(8);
        floor_apply(floor, &change, 1);
    }
    pdstar_node stops[MOST_JOBS];
    pdstar_job jobs[MOST_JOBS];
    uint32_t count = 1 + roll(MOST_JOBS), tiers = 1 + roll(6);
    for (uint32_t i = 0; i < count; i++) {
        stops[i] = i && chance(20) ? stops[i - 1] : random_node(floor);
        jobs[i] = (pdstar_job){.stops = &stops[i], .stop_count = 1, .urgency = (int32_t)roll(tiers) - 2};
        jobs[i].barred_classes = chance(30) ? roll(8) : 0;
    }
    EXPECT_OK(try_assigning(stage, jobs, count, 0));
    uint64_t job_ranks[MOST_JOBS], robot_ranks[MOST_ROBOTS] = {0};
    for (uint32_t i = 0; i < count; i++) {
        uint32_t robot = (uint32_t)jobs[i].robot;
        job_ranks[i] = jobs[i].robot ? rank_of(stage, robot, &jobs[i]) : UINT64_MAX;
        EXPECT(!jobs[i].robot || (job_ranks[i] != UINT64_MAX && !robot_ranks[robot]));
        robot_ranks[robot] = jobs[i].robot ? job_ranks[i] : robot_ranks[robot];
    }
    for (uint32_t robot = 0; robot < stage->robot_count; robot++) {
        for (uint32_t i = 0; i < count; i++) {
            uint64_t rank = rank_of(stage, robot, &jobs[i]);
            EXPECT_THAT(rank >= job_ranks[i] || (robot_ranks[robot] && rank >= robot_ranks[robot]),
                        "robot %u and job %u are a better pair", robot, i);
        }
    }
    scene_destroy(stage);
}

TEST(no_robot_and_job_would_both_rather_have_each_other)
{
    for_each_seed(200, compare_with_table);
}

TEST(a_short_job_goes_first_until_a_long_one_has_aged)
{
    scene *stage = scene_of_text("....................a....................\n", (pdstar_options){0});
    pdstar_job jobs[] = {{.stops = (pdstar_node[]){21, 40, 0}, .stop_count = 3, .age = 50},
                         {.stops = (pdstar_node[]){18, 17}, .stop_count = 2}};
    EXPECT_OK(try_assigning(stage, jobs, 2, 51));
    EXPECT(jobs[0].ticks == 19 + 40 && jobs[1].ticks == 1 && !jobs[0].robot && jobs[1].robot);
    EXPECT_OK(try_assigning(stage, jobs, 2, 50));
    EXPECT(jobs[0].robot && !jobs[1].robot);
    jobs[0].age = UINT32_MAX;
    EXPECT_OK(try_assigning(stage, jobs, 2, PDSTAR_NO_AGEING));
    EXPECT(!jobs[0].robot && jobs[1].robot);
    EXPECT_OK(try_assigning(stage, jobs, 2, 0));
    EXPECT(jobs[0].robot && !jobs[1].robot);
    scene_destroy(stage);
}

TEST(a_job_moves_only_to_a_robot_that_is_nearer)
{
    scene *stage = scene_of_text("a...........b\n", (pdstar_options){0});
    pdstar_node stop = 6;
    pdstar_job job = {.robot = stage->robots[1].id, .stops = &stop, .stop_count = 1};
    EXPECT_OK(try_assigning(stage, &job, 1, 0));
    EXPECT_EQUAL(job.robot, stage->robots[1].id);
    stop = 3;
    EXPECT_OK(try_assigning(stage, &job, 1, 0));
    EXPECT_EQUAL(job.robot, stage->robots[0].id);
    scene_pause(stage, 0, true);
    EXPECT_OK(try_assigning(stage, &job, 1, 0));
    EXPECT_EQUAL(job.robot, stage->robots[1].id);
    scene_destroy(stage);
}

TEST(a_job_goes_only_to_a_class_that_can_finish_it)
{
    scene *stage = scene_of_text("a....b.@.\n", (pdstar_options){0});
    scene_set_class(stage, 1, 1);
    floor_apply(stage->floor, &(pdstar_change){.kind = PDSTAR_BAR_NODE, .node = 6, .value = 1}, 1);
    pdstar_job jobs[] = {{.stops = (pdstar_node[]){1, 6}, .stop_count = 2},
                         {.stops = (pdstar_node[]){1, 8}, .stop_count = 2}};
    EXPECT_OK(pdstar_planner_assign(stage->planner, &stage->robots[1].id, 1, jobs, 2, sizeof *jobs, 0, NULL));
    for (int call = 0; call < 2; call++) {
        EXPECT_OK(try_assigning(stage, jobs, 2, 0));
        EXPECT(jobs[0].robot == stage->robots[1].id && !jobs[1].robot);
    }
    scene_destroy(stage);
}

TEST(a_bad_call_changes_no_job)
{
    scene *stage = scene_of_text("a..\n", (pdstar_options){0});
    pdstar_robot twice[] = {stage->robots[0].id, stage->robots[0].id};
    pdstar_job jobs[] = {{.stops = (pdstar_node[]){1, 2}, .stop_count = 2},
                         {.stops = (pdstar_node[]){1, 3}, .stop_count = 2}};
    EXPECT_EQUAL(try_assigning(stage, jobs, 2, 0), PDSTAR_INVALID_ARGUMENT);
    jobs[1].stop_count = 0;
    EXPECT_EQUAL(try_assigning(stage, jobs, 2, 0), PDSTAR_INVALID_ARGUMENT);
    EXPECT_EQUAL(try_assigning(stage, jobs, PDSTAR_MAX_JOBS + 1, 0), PDSTAR_LIMIT);
    EXPECT_EQUAL(pdstar_planner_assign(stage->planner, twice, 2, jobs, 1, sizeof *jobs, 0, NULL),
                 PDSTAR_INVALID_ARGUMENT);
    EXPECT(!jobs[0].robot && !jobs[0].ticks);
    scene_destroy(stage);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_robot_and_job_would_both_rather_have_each_other),
        cmocka_unit_test(a_short_job_goes_first_until_a_long_one_has_aged),
        cmocka_unit_test(a_job_moves_only_to_a_robot_that_is_nearer),
        cmocka_unit_test(a_job_goes_only_to_a_class_that_can_finish_it),
        cmocka_unit_test(a_bad_call_changes_no_job),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
