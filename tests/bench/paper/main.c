/* Usage: paper-experiment [WORLDS]
 * Runs every method on so many worlds of each setting, checks each plan, and prints a CSV row for it. */
#include "clock.h"
#include "methods.h"

#include <stdlib.h>

enum {
    REPEATS = 3 /* the least time counts */
};

static const struct {
    const char *name;
    planning_method *plan;
} methods[] = {{"pdstar", plan_pdstar},
               {"pdstar_static", plan_pdstar_static},
               {"farthest_first", plan_farthest_first},
               {"random_order", plan_random_order},
               {"hill_climb", plan_hill_climb}};

enum {
    METHOD_COUNT = sizeof methods / sizeof *methods
};

/* The methods take turns, so that none gains from warm caches or a quiet moment. */
static void compare(const trial *task, uint32_t number, bool shares, fleet_plan *plans)
{
    double least[METHOD_COUNT];
    for (uint32_t run = 0; run < REPEATS * METHOD_COUNT; run++) {
        uint32_t method = (run + number) % METHOD_COUNT;
        double started = cpu_seconds();
        methods[method].plan(task, shares, &plans[method]);
        double seconds = cpu_seconds() - started;
        if (run < METHOD_COUNT || seconds < least[method])
            least[method] = seconds;
    }
    for (uint32_t method = 0; method < METHOD_COUNT; method++) {
        verdict found = trial_judge(task, &plans[method]);
        if (found.fault[0])
            FAIL(EXIT_BROKEN, "%s in world %u of %u robots and %u%% obstacles: %s", methods[method].name,
                 number, task->robot_count, task->percent_blocked, found.fault);
        printf("%u,%u,%u,%s,%d,%u,%u,%u,%llu,%.4f\n", task->robot_count, task->percent_blocked, number,
               methods[method].name, shares, task->shortest_sum, found.length_sum, found.waits,
               (unsigned long long)plans[method].expansions, least[method] * 1e3);
    }
}

int main(int argc, char **argv)
{
    char *rest = NULL;
    unsigned long world_count = argc > 1 ? strtoul(argv[1], &rest, 10) : WORLDS_PER_SETTING;
    if (argc > 2 || (rest && *rest) || !world_count || world_count > UINT32_MAX)
        FAIL(EXIT_BAD_INPUT, "usage: paper-experiment [WORLDS]");
    fleet_plan *plans = allocate(METHOD_COUNT, sizeof *plans);
    puts("robots,obstacles,world,method,shared,shortest,length,waits,expansions,ms");
    for (uint32_t setting = 0; setting < SETTING_COUNT; setting++) {
        for (uint32_t number = 0; number < world_count; number++) {
            trial task = trial_draw(setting, number);
            compare(&task, number, false, plans);
            compare(&task, number, true, plans);
            trial_free(&task);
        }
    }
    free(plans);
    close_output(stdout, "standard output");
    return 0;
}
