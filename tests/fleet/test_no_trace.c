/* What has no effect must leave no trace in later plans: a step that fails, a query, a change that is taken
 * back, a list of goals that is sent again, and walls round the floor. Each run is compared with a plain
 * twin. */
#include "disturbances.h"
#include "ledger.h"
#include "random_floors.h"

#include "planner/planner.h"

enum {
    TICKS = 100
};

typedef struct twin {
    ledger memory;
    uint64_t dice; /* for the meddling, which must leave the scenario's dice alone */
} twin;

typedef void meddling(scene *stage, twin *own);

static uint32_t own_roll(twin *own, uint32_t bound)
{
    own->dice = hash_in(own->dice, 1);
    return (uint32_t)(own->dice >> 24) % bound;
}

static uint64_t plan_with(uint32_t seed, meddling *meddle, twin *own, uint32_t padding)
{
    seed_dice(seed);
    floor_model *floor = random_floor(seed, seed % 3 ? 8 : 14);
    if (padding)
        floor_pad(floor, padding);
    pdstar_options options = random_options(floor);
    options.allocator = open_ledger(&own->memory);
    scene *stage = scene_on(floor, options);
    add_random_robots(stage, seed % 3 ? 20 + roll(60) : 25);
    for (uint32_t rate = roll(3) * 15; stage->robot_count && stage->ticks < TICKS;) {
        if (meddle)
            meddle(stage, own);
        if (chance(rate))
            disturb_fleet(stage, stage->robot_count + 1);
        if (chance(rate))
            disturb_floor(floor);
        renew_goals(stage);
        scene_step(stage);
        report_at_random(stage);
    }
    uint64_t hash = stage->plan_hash;
    scene_destroy(stage);
    EXPECT_EQUAL(own->memory.bytes, 0);
    return hash;
}

static void expect_no_trace(uint32_t seed, meddling *meddle)
{
    twin plain = {0}, meddled = {.dice = seed};
    EXPECT_EQUAL(plan_with(seed, meddle, &meddled, 0), plan_with(seed, NULL, &plain, 0));
}

/* ---- Steps that fail ---- */

static const pdstar_planner *failing_planner;
static const pds_resolver *honest[2];

/* As late as a step can fail, when every stage has planned. */
static bool fail_to_follow_up(void *state, const pds_occupancy *occupancy)
{
    const pds_resolving *first = &failing_planner->resolvers[0];
    honest[state != first->state]->follow_up(state, occupancy);
    return false;
}

static void fail_step(scene *stage, twin *own)
{
    pdstar_planner *planner = stage->planner;
    uint32_t robot = own_roll(own, stage->robot_count);
    bool pauses = stage->robots[robot].on_floor && !stage->robots[robot].paused && !own_roll(own, 3);
    if (pauses)
        scene_pause(stage, robot, true);
    pds_resolver failing[2];
    failing_planner = planner;
    for (uint32_t i = 0; i < 2; i++) {
        failing[i] = *(honest[i] = planner->resolvers[i].resolver);
        failing[i].follow_up = fail_to_follow_up;
        planner->resolvers[i].resolver = &failing[i];
    }
    own->memory.failing_request = own_roll(own, 2) ? own->memory.requests + 1 + own_roll(own, 12) : 0;
    EXPECT_EQUAL(scene_try_step(stage, NULL), PDSTAR_OUT_OF_MEMORY);
    own->memory.failing_request = 0;
    for (uint32_t i = 0; i < 2; i++)
        planner->resolvers[i].resolver = honest[i];
    if (pauses)
        scene_pause(stage, robot, false);
}

static void compare_failed_steps(uint32_t seed)
{
    expect_no_trace(seed, fail_step);
}

TEST(a_step_that_fails_leaves_no_trace_whatever_the_host_does_next)
{
    for_each_seed(96, compare_failed_steps);
}

/* ---- Calls that change nothing in the end ---- */

static void ask_routes(scene *stage, twin *own)
{
    uint32_t robot = own_roll(own, stage->robot_count), other = own_roll(own, stage->robot_count);
    if (!stage->robots[robot].on_floor || stage->robots[robot].paused || !stage->robots[other].id)
        return;
    scene_pause(stage, robot, true);
    scene_route_cost(stage, other);
    EXPECT_OK(pdstar_planner_get_forecast(stage->planner, stage->robots[other].id, NULL, 0, 0, &(uint32_t){0},
                                          NULL));
    scene_pause(stage, robot, false);
}

static void compare_queries(uint32_t seed)
{
    expect_no_trace(seed, ask_routes);
}

TEST(a_query_leaves_no_trace)
{
    for_each_seed(48, compare_queries);
}

static void send_goals_again(scene *stage, twin *own)
{
    (void)own;
    for (uint32_t slot = 0; slot < stage->robot_count; slot++) {
        const pds_robot *robot = &stage->planner->roster.robots[slot];
        pdstar_goal goals[8];
        uint32_t count = 0;
        if (stage->robots[slot].id)
            EXPECT_OK(pdstar_planner_get_goals(stage->planner, stage->robots[slot].id, goals, COUNT(goals),
                                               sizeof *goals, &count, NULL));
        EXPECT(count <= COUNT(goals));
        if (!robot->settled)
            EXPECT_OK(pdstar_planner_set_goals(stage->planner, goals, count, sizeof *goals, NULL));
    }
}

static void compare_repeated_goals(uint32_t seed)
{
    expect_no_trace(seed, send_goals_again);
}

TEST(goals_that_are_sent_again_leave_no_trace)
{
    for_each_seed(48, compare_repeated_goals);
}

TEST(a_robot_whose_goal_is_sent_in_every_tick_makes_way_and_its_jams_are_found)
{
    scene *stage = scene_of_text("b..a..B\n"
                                 "@@@@.@@\n",
                                 (pdstar_options){0});
    while (stage->ticks < 12) {
        scene_set_goal(stage, 0, (pdstar_goal){.node = 3});
        scene_step(stage);
    }
    EXPECT_EQUAL(scene_info(stage, 1).state, PDSTAR_ROBOT_ARRIVED);
    EXPECT(scene_find_event(stage, PDSTAR_EVENT_ARRIVED, 0));
    scene_destroy(stage);

    stage = scene_of_text("a...b\n", (pdstar_options){0});
    while (stage->ticks < 100) {
        scene_set_goal(stage, 0, (pdstar_goal){.node = 4});
        scene_set_goal(stage, 1, (pdstar_goal){.node = 0});
        scene_step(stage);
    }
    EXPECT(scene_info(stage, 0).state == PDSTAR_ROBOT_STUCK ||
           scene_info(stage, 1).state == PDSTAR_ROBOT_STUCK);
    EXPECT(scene_counters(stage).jams_reported <= 2);
    scene_destroy(stage);
}

/* ---- Walls ---- */

static void compare_padded(uint32_t seed)
{
    twin plain = {0}, padded = {0};
    uint32_t grid_seed = seed / 6 * FLOOR_KINDS + seed % 6;
    EXPECT_EQUAL(plan_with(grid_seed, NULL, &padded, seed % 4 ? 20000 : 1000000),
                 plan_with(grid_seed, NULL, &plain, 0));
}

TEST(walls_round_a_floor_leave_no_trace)
{
    for_each_seed(36, compare_padded);
}

/* ---- State that must not stick ---- */

TEST(the_look_ahead_recovers_from_a_station)
{
    scene *stage = scene_of_text("a........\n.........\n", (pdstar_options){0});
    scene_step(stage);
    uint32_t depth = stage->planner->tuning.crowd.depth;
    scene_set_goal(stage, 0, (pdstar_goal){.node = 8, .arrival = PDSTAR_ARRIVE_DWELL});
    scene_set_goal(stage, 0, (pdstar_goal){.node = 8});
    scene_step(stage);
    EXPECT_EQUAL(stage->planner->tuning.crowd.depth, depth);
    scene_set_goal(stage, 0, (pdstar_goal){.node = 8, .arrival = PDSTAR_ARRIVE_DWELL});
    scene_step(stage);
    EXPECT(stage->planner->tuning.crowd.depth < depth);
    while (stage->ticks < 100)
        scene_step(stage);
    EXPECT_EQUAL(stage->planner->tuning.crowd.depth, depth);
    scene_destroy(stage);
}

static void take_changes_back(uint32_t seed)
{
    floor_model *floor = random_floor(seed, 8);
    scene *stage = scene_on(floor, (pdstar_options){0});
    add_random_robots(stage, 30);
    scene_step(stage);
    const pdstar_world *world = floor->world;
    uint64_t scale = world->bound_scale, typical_cost = world->typical_cost;
    bool was_packed = stage->planner->terrain.graphs[0]->exits;
    for (uint32_t i = 0; floor->edge_count && i < 8; i++) {
        floor_edge edge = floor->edges[roll(floor->edge_count)];
        const pdstar_change changes[] = {
            {PDSTAR_SET_EDGE_COST, edge.from, edge.to, chance(50) ? 1 : 64 + roll(999)},
            {PDSTAR_BAR_EDGE, edge.from, edge.to, 2},
            {PDSTAR_CLOSE_EDGE, edge.from, edge.to, 0}};
        const pdstar_change undoings[] = {{PDSTAR_SET_EDGE_COST, edge.from, edge.to, edge.cost},
                                          {PDSTAR_BAR_EDGE, edge.from, edge.to, 0},
                                          {PDSTAR_OPEN_EDGE, edge.from, edge.to, 0}};
        floor_apply(floor, changes, 1 + roll(COUNT(changes)));
        scene_step(stage);
        floor_apply(floor, undoings, COUNT(undoings));
    }
    scene_step(stage);
    EXPECT(world->bound_scale == scale && world->typical_cost == typical_cost);
    EXPECT(!world->rule_count && !world->barred_classes);
    EXPECT_EQUAL(stage->planner->terrain.graphs[0]->exits != NULL, was_packed);
    scene_destroy(stage);
}

TEST(the_fast_paths_come_back_when_changes_are_taken_back)
{
    for_each_seed(80, take_changes_back);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_step_that_fails_leaves_no_trace_whatever_the_host_does_next),
        cmocka_unit_test(a_query_leaves_no_trace),
        cmocka_unit_test(goals_that_are_sent_again_leave_no_trace),
        cmocka_unit_test(a_robot_whose_goal_is_sent_in_every_tick_makes_way_and_its_jams_are_found),
        cmocka_unit_test(walls_round_a_floor_leave_no_trace),
        cmocka_unit_test(the_look_ahead_recovers_from_a_station),
        cmocka_unit_test(the_fast_paths_come_back_when_changes_are_taken_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
