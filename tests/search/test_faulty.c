/* A plugged-in search that fails or talks nonsense gives a status, and never a collision or a crash. */
#include "disturbances.h"
#include "ledger.h"
#include "random_floors.h"

typedef enum {
    FAILS_TO_CREATE,
    FAILS_TO_ANSWER,
    RUNS_OUT_OF_MEMORY,
    SAYS_NOTHING,
    SAYS_ZERO,
    SAYS_TOO_MUCH,
    GIVES_UP,
    SAYS_ANYTHING,
    FAILS_TO_UPDATE,
    SAYS_UNREACHABLE,
    IS_A_LITTLE_OFF,
    MISCOUNTS,
    FAULTS
} fault;

static struct {
    fault kind;
    uint32_t percent;
    int64_t instances;
} liar;

static bool strikes(fault kind)
{
    return liar.kind == kind && chance(liar.percent);
}

static pdstar_status create(void *context, const pdstar_graph *graph, const pdstar_state *goals,
                            uint32_t goal_count, void **instance)
{
    if (strikes(FAILS_TO_CREATE))
        return PDSTAR_PARSE_ERROR;
    liar.instances++;
    return pdstar_search_dstar_lite()->create(context, graph, goals, goal_count, instance);
}

static void destroy(void *instance)
{
    liar.instances--;
    pdstar_search_dstar_lite()->destroy(instance);
}

static pdstar_cost twisted(pdstar_cost cost)
{
    switch (chance(liar.percent) ? liar.kind : FAULTS) {
    case SAYS_ZERO:
        return 0;
    case SAYS_TOO_MUCH:
        return PDSTAR_COST_PENDING - 1 - roll(3);
    case GIVES_UP:
        return PDSTAR_COST_PENDING;
    case SAYS_ANYTHING:
        return hash_in(cost, roll(1000)) >> (2 + cost % 3) >> roll(60);
    case SAYS_UNREACHABLE:
        return PDSTAR_UNREACHABLE;
    case IS_A_LITTLE_OFF:
        return cost + roll(5) - 2;
    default:
        return cost;
    }
}

static pdstar_status answer(void *instance, pdstar_query *query)
{
    if (strikes(FAILS_TO_ANSWER))
        return -1;
    if (strikes(RUNS_OUT_OF_MEMORY))
        return PDSTAR_OUT_OF_MEMORY;
    if (strikes(SAYS_NOTHING))
        return PDSTAR_OK;
    pdstar_status status = pdstar_search_dstar_lite()->answer(instance, query);
    for (uint32_t i = 0; i < query->count; i++)
        query->costs[i] = twisted(query->costs[i]);
    if (strikes(MISCOUNTS))
        query->expansions = UINT64_MAX;
    return status;
}

static pdstar_status update(void *instance, const pdstar_state *states, uint32_t count)
{
    return strikes(FAILS_TO_UPDATE) ? PDSTAR_LIMIT
                                    : pdstar_search_dstar_lite()->update(instance, states, count);
}

static uint64_t memory(const void *instance)
{
    return strikes(MISCOUNTS) ? UINT64_MAX : pdstar_search_dstar_lite()->memory(instance);
}

static const pdstar_search faulty = {.size = sizeof faulty,
                                     .create = create,
                                     .destroy = destroy,
                                     .answer = answer,
                                     .update = update,
                                     .memory = memory};

TEST(a_plain_fault_fails_the_step_and_the_planner_recovers)
{
    for (fault kind = 0; kind <= FAILS_TO_UPDATE; kind++) {
        seed_dice(kind);
        liar.kind = kind;
        liar.percent = 100;
        scene *stage = scene_of_text("a.....A\n"
                                     "@@@@@@@\n",
                                     (pdstar_options){.search = &faulty});
        if (kind == FAILS_TO_UPDATE) {
            EXPECT_EQUAL(scene_route_cost(stage, 0), 6);
            floor_block(stage->floor, 8, false);
        }
        pdstar_error error;
        EXPECT_EQUAL(scene_try_step(stage, &error),
                     kind == RUNS_OUT_OF_MEMORY ? PDSTAR_OUT_OF_MEMORY : PDSTAR_SEARCH_FAILED);
        EXPECT(kind == RUNS_OUT_OF_MEMORY || strstr(error.message, "goal 6"));
        EXPECT_EQUAL(liar.instances, 0);
        EXPECT_EQUAL(scene_counters(stage).ticks, 0);
        liar.percent = 0;
        EXPECT_EQUAL(scene_run(stage, 10), 6);
        scene_destroy(stage);
    }
}

static void expect_search_status(pdstar_status status)
{
    EXPECT(status == PDSTAR_OK ||
           status == (liar.kind == RUNS_OUT_OF_MEMORY ? PDSTAR_OUT_OF_MEMORY : PDSTAR_SEARCH_FAILED));
}

static void run_with_liar(uint32_t seed)
{
    liar.kind = roll(FAULTS);
    liar.percent = 1 + roll(chance(70) ? 3 : 100);
    floor_model *floor = random_floor(seed, 7);
    ledger book;
    pdstar_options options = random_options(floor);
    options.search = &faulty;
    options.allocator = open_ledger(&book);
    options.search_budget = chance(20) ? 50 : 0;
    options.search_memory = chance(20) ? 20000 : 0;
    scene *stage = scene_on(floor, options);
    add_random_robots(stage, 25);
    for (int tick = 0; tick < 25; tick++) {
        expect_search_status(scene_try_step(stage, NULL));
        report_at_random(stage);
        if (chance(20))
            disturb_floor(floor);
        if (stage->robot_count) {
            pdstar_node nodes[4];
            uint32_t count;
            pdstar_robot robot = stage->robots[roll(stage->robot_count)].id;
            expect_search_status(
                pdstar_planner_get_route(stage->planner, robot, nodes, 4, &count, NULL, NULL));
            expect_search_status(
                pdstar_planner_get_forecast(stage->planner, robot, NULL, 0, 0, &count, NULL));
        }
    }
    scene_destroy(stage);
    EXPECT(liar.instances == 0 && book.bytes == 0);
}

TEST(no_nonsense_makes_robots_collide)
{
    for_each_seed(800, run_with_liar);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_plain_fault_fails_the_step_and_the_planner_recovers),
        cmocka_unit_test(no_nonsense_makes_robots_collide),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
