/* The experiment's results that do not depend on a clock, and its own parts. */
#include "methods.h"
#include "testing.h"

static fleet_plan plan;

static verdict run(planning_method *method, const trial *task, bool shares)
{
    method(task, shares, &plan);
    verdict found = trial_judge(task, &plan);
    EXPECT_THAT(!found.fault[0], "world %llx: %s", (unsigned long long)task->seed, found.fault);
    EXPECT(found.length_sum >= task->shortest_sum);
    return found;
}

TEST(pdstar_finishes_every_world_on_short_paths_with_few_waits)
{
    for (uint32_t setting = 0; setting < SETTING_COUNT; setting++) {
        uint32_t length = 0, shortest = 0, worlds_with_waits = 0;
        for (uint32_t number = 0; number < WORLDS_PER_SETTING; number++) {
            trial task = trial_draw(setting, number);
            verdict found = run(plan_pdstar, &task, true);
            length += found.length_sum;
            shortest += task.shortest_sum;
            worlds_with_waits += found.waits != 0;
            trial_free(&task);
        }
        EXPECT(length <= shortest + shortest / 10);
        EXPECT(worlds_with_waits <= WORLDS_PER_SETTING / 20);
    }
}

TEST(every_method_is_safe_and_sharing_only_saves_work)
{
    planning_method *const methods[] = {plan_pdstar, plan_pdstar_static, plan_farthest_first,
                                        plan_random_order, plan_hill_climb};
    for (uint32_t setting = 0; setting < SETTING_COUNT; setting++) {
        trial task = trial_draw(setting, 0);
        for (uint32_t i = 0; i < COUNT(methods); i++) {
            uint32_t length = run(methods[i], &task, false).length_sum;
            uint64_t unshared_expansions = plan.expansions;
            EXPECT_EQUAL(run(methods[i], &task, true).length_sum, length);
            EXPECT(plan.expansions < unshared_expansions);
        }
        trial_free(&task);
    }
}

/* The order matters in few worlds, and most often with 30 robots among 30% obstacles. */
TEST(hill_climbing_improves_on_its_random_order)
{
    uint32_t saved = 0;
    for (uint32_t number = 0; number < 40; number++) {
        trial task = trial_draw(10, number);
        uint32_t random = run(plan_random_order, &task, true).length_sum;
        uint32_t climbed = run(plan_hill_climb, &task, true).length_sum;
        EXPECT(climbed <= random);
        saved += random - climbed;
        trial_free(&task);
    }
    EXPECT(saved > 0);
}

/* Two robots on a row of cells, with the goal on cell 3. */
static verdict judge_row(const char *first, const char *second)
{
    trial task = {.robot_count = 2, .floor = floor_open(5, 1), .goal = 3};
    task.world = floor_world(&task.floor);
    for (uint32_t robot = 0; robot < 2; robot++) {
        const char *cells = robot ? second : first;
        plan.lengths[robot] = (uint32_t)strlen(cells) - 1;
        for (uint32_t tick = 0; cells[tick]; tick++)
            plan.paths[robot][tick] = (pdstar_node)(cells[tick] - '0');
        task.starts[robot] = plan.paths[robot][0];
    }
    verdict found = trial_judge(&task, &plan);
    trial_free(&task);
    return found;
}

TEST(the_judge_finds_each_kind_of_fault)
{
    verdict good = judge_row("23", "443");
    EXPECT(!good.fault[0] && good.length_sum == 3 && good.waits == 1);
    EXPECT(judge_row("23", "43").fault[0]);
    EXPECT(judge_row("123", "2123").fault[0]);
    EXPECT(judge_row("13", "443").fault[0]);
    EXPECT(judge_row("12", "43").fault[0]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pdstar_finishes_every_world_on_short_paths_with_few_waits),
        cmocka_unit_test(every_method_is_safe_and_sharing_only_saves_work),
        cmocka_unit_test(hill_climbing_improves_on_its_random_order),
        cmocka_unit_test(the_judge_finds_each_kind_of_fault),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
