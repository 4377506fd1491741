/* Fleets that keep getting new goals: what guidance and effort gain, and that a crowd keeps moving. */
#include "scene.h"

#include "planner/planner.h"
#include "resolve/crowd/state.h"

typedef bool wall_test(uint32_t x, uint32_t y);

static bool has_no_walls(uint32_t x, uint32_t y)
{
    (void)x;
    (void)y;
    return false;
}

static bool is_shelf(uint32_t x, uint32_t y)
{
    return x % 5 && y % 2;
}

/* Dead ends five deep, off an aisle three wide. */
static bool is_rack(uint32_t x, uint32_t y)
{
    return x % 2 && (y < 5 || y > 7);
}

static floor_model *floor_with(wall_test *is_wall, uint32_t width, uint32_t height)
{
    uint8_t *blocked = zeroed((size_t)width * height, 1);
    for (uint32_t node = 0; node < width * height; node++)
        blocked[node] = is_wall(node % width, node / width);
    floor_model *floor = floor_of_grid((pdstar_grid){.width = width, .height = height, .blocked = blocked});
    free(blocked);
    return floor;
}

static pdstar_node any_open_node(const floor_model *floor)
{
    for (;;) {
        pdstar_node node = roll(floor->node_count);
        if (!floor->nodes[node].blocked)
            return node;
    }
}

static scene *crowd_on(floor_model *floor, uint32_t robots, pdstar_options options)
{
    seed_dice(1);
    scene *stage = scene_on(floor, options);
    while (stage->robot_count < robots) {
        uint32_t robot = scene_try_add(stage, (pdstar_robot_spec){.node = any_open_node(floor)});
        if (robot != ANY_ROBOT)
            scene_set_goal(stage, robot, (pdstar_goal){.node = any_open_node(floor)});
    }
    return stage;
}

static void step_and_renew_goals(scene *stage)
{
    scene_step(stage);
    for (uint32_t robot = 0; robot < stage->robot_count; robot++)
        if (scene_info(stage, robot).state == PDSTAR_ROBOT_ARRIVED)
            scene_set_goal(stage, robot, (pdstar_goal){.node = any_open_node(stage->floor)});
}

typedef struct result {
    uint64_t goals, plan_hash;
    uint32_t fewest_goals; /* of any robot */
} result;

static result work(floor_model *floor, uint32_t robots, pdstar_options options, uint32_t ticks)
{
    scene *stage = crowd_on(floor, robots, options);
    while (stage->ticks < ticks)
        step_and_renew_goals(stage);
    result done = {scene_counters(stage).arrivals, stage->plan_hash, UINT32_MAX};
    for (uint32_t robot = 0; robot < robots; robot++)
        done.fewest_goals =
            PDS_MIN(done.fewest_goals, scene_count_events(stage, PDSTAR_EVENT_ARRIVED, robot));
    scene_destroy(stage);
    return done;
}

static result work_in_aisles(pdstar_options options)
{
    return work(floor_with(is_shelf, 21, 15), 80, options, 300);
}

TEST(lanes_and_effort_each_do_more_goals_in_busy_aisles)
{
    uint64_t unguided = work_in_aisles((pdstar_options){.flags = PDSTAR_NO_GUIDANCE}).goals;
    uint64_t low = work_in_aisles((pdstar_options){.effort = PDSTAR_EFFORT_LOW}).goals;
    uint64_t normal = work_in_aisles((pdstar_options){0}).goals;
    uint64_t high =
        work_in_aisles((pdstar_options){.effort = PDSTAR_EFFORT_HIGH, .effort_budget = 10000}).goals;
    EXPECT_THAT(5 * normal > 6 * unguided && normal > low && high > low,
                "unguided %u, low %u, normal %u, high %u", (unsigned)unguided, (unsigned)low,
                (unsigned)normal, (unsigned)high);
}

TEST(a_sparse_fleet_is_not_guided)
{
    pdstar_options unguided = {.flags = PDSTAR_NO_GUIDANCE};
    EXPECT_EQUAL(work(floor_with(is_shelf, 61, 41), 12, unguided, 200).plan_hash,
                 work(floor_with(is_shelf, 61, 41), 12, (pdstar_options){0}, 200).plan_hash);
}

TEST(sluggish_robots_keep_a_good_share_of_the_goals)
{
    static const uint32_t flags[] = {PDSTAR_TURNS, PDSTAR_NO_FOLLOW, PDSTAR_TURNS | PDSTAR_NO_FOLLOW};
    uint64_t nimble = work_in_aisles((pdstar_options){0}).goals;
    for (uint32_t i = 0; i < COUNT(flags); i++) {
        uint64_t goals = work_in_aisles((pdstar_options){.flags = flags[i]}).goals;
        EXPECT_THAT(4 * goals > nimble, "flags %u: %u of %u goals", flags[i], (unsigned)goals,
                    (unsigned)nimble);
    }
}

TEST(nobody_starves_among_dead_ends)
{
    for (uint32_t effort = 0; effort < 3; effort++) {
        pdstar_options options = {.effort = effort, .effort_budget = effort == PDSTAR_EFFORT_HIGH ? 5000 : 0};
        result done = work(floor_with(is_rack, 21, 13), 55, options, 600);
        EXPECT_THAT(done.fewest_goals >= 3, "effort %u: a robot did %u goals", effort, done.fewest_goals);
    }
}

static void set_costs(floor_model *floor, uint32_t cost, bool (*is_chosen)(const floor_edge *edge))
{
    for (const floor_edge *edge = floor->edges; edge < floor->edges + floor->edge_count; edge++)
        if (!is_chosen || is_chosen(edge))
            floor_apply(floor, &(pdstar_change){PDSTAR_SET_EDGE_COST, edge->from, edge->to, cost}, 1);
}

TEST(the_unit_of_cost_does_not_matter)
{
    floor_model *in_millimetres = floor_with(is_shelf, 21, 15);
    set_costs(in_millimetres, 1024, NULL);
    EXPECT_EQUAL(work(in_millimetres, 80, (pdstar_options){0}, 300).plan_hash,
                 work_in_aisles((pdstar_options){0}).plan_hash);
}

enum {
    ROOM_SIDE = 16,
    DEAR_ROW = 8
};

static bool runs_along_the_dear_row(const floor_edge *edge)
{
    return edge->from / ROOM_SIDE == DEAR_ROW && edge->to / ROOM_SIDE == DEAR_ROW;
}

TEST(the_hosts_costs_stand_under_lanes)
{
    floor_model *floor = floor_with(has_no_walls, ROOM_SIDE, ROOM_SIDE);
    set_costs(floor, 1000, runs_along_the_dear_row);
    scene *stage = crowd_on(floor, 60, (pdstar_options){.resolver = PDSTAR_RESOLVER_CROWD});
    while (stage->ticks < 50) {
        step_and_renew_goals(stage);
        for (uint32_t robot = 0; robot < stage->robot_count; robot++)
            EXPECT(scene_route_cost(stage, robot) < 1000);
    }
    EXPECT(stage->planner->guidance.kept.is_on);
    scene_destroy(stage);
}

TEST(neighbouring_aisles_of_a_large_floor_run_opposite_ways)
{
    enum {
        WIDTH = 201,
        HEIGHT = 151
    };
    scene *stage =
        crowd_on(floor_with(is_shelf, WIDTH, HEIGHT), 1500, (pdstar_options){.effort = PDSTAR_EFFORT_LOW});
    scene_step(stage);
    const uint8_t *weights = stage->planner->guidance.weights;
    for (uint32_t x = 0; x + 5 < WIDTH; x += 5) {
        size_t down = (size_t)(x + WIDTH) * 4 + 1;
        EXPECT(weights[down] != weights[down + 20]);
    }
    scene_destroy(stage);
}

TEST(excerpts_agree_with_the_routes_through_changes)
{
    scene *stage = crowd_on(floor_with(is_shelf, 71, 51), 1000, (pdstar_options){0});
    pdstar_planner *planner = stage->planner;
    uint32_t compared = 0;
    while (stage->ticks < 24) {
        if (stage->ticks % 8 == 4)
            floor_block(stage->floor, any_open_node(stage->floor), true);
        scene_step(stage);
        const pds_crowd *crowd = planner->resolvers[0].state;
        for (uint32_t slot = 0; slot < planner->roster.slot_count; slot += 7) {
            const pds_mover *mover = &crowd->lineup.movers.all[slot];
            for (pdstar_state state = 0;
                 crowd->lookahead.roles[slot] == PDS_FREE && mover->route && state < 71 * 51; state++) {
                const uint16_t *entry =
                    pds_excerpt_entry(&crowd->lookahead.excerpts[slot], &planner->routes.tiling, state, 0);
                if (!entry || !*entry)
                    continue;
                EXPECT_EQUAL(*entry - 1, pds_routes_cost(&planner->routes, mover->route, state));
                compared++;
            }
        }
    }
    EXPECT(compared > 100000);
    scene_destroy(stage);
}

/* Where the slow hold everybody up, a gap behind each robot should cost little more. */
TEST(a_dense_fleet_of_mixed_speeds_loses_little_by_not_following)
{
    uint64_t goals[2];
    for (uint32_t i = 0; i < 2; i++) {
        scene *stage = crowd_on(floor_with(has_no_walls, 16, 16), 100,
                                (pdstar_options){.flags = i ? PDSTAR_NO_FOLLOW : 0});
        for (uint32_t ticks = 2; ticks <= 5; ticks++)
            scene_define_class(stage, ticks - 1, ticks);
        for (uint32_t robot = 0; robot < stage->robot_count; robot++)
            scene_set_class(stage, robot, robot % 5);
        while (stage->ticks < 600)
            step_and_renew_goals(stage);
        goals[i] = scene_counters(stage).arrivals;
        scene_destroy(stage);
    }
    EXPECT_THAT(goals[0] > 200 && goals[1] * 10 >= goals[0] * 9, "%u goals against %u", (uint32_t)goals[1],
                (uint32_t)goals[0]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lanes_and_effort_each_do_more_goals_in_busy_aisles),
        cmocka_unit_test(a_sparse_fleet_is_not_guided),
        cmocka_unit_test(sluggish_robots_keep_a_good_share_of_the_goals),
        cmocka_unit_test(nobody_starves_among_dead_ends),
        cmocka_unit_test(the_unit_of_cost_does_not_matter),
        cmocka_unit_test(the_hosts_costs_stand_under_lanes),
        cmocka_unit_test(neighbouring_aisles_of_a_large_floor_run_opposite_ways),
        cmocka_unit_test(excerpts_agree_with_the_routes_through_changes),
        cmocka_unit_test(a_dense_fleet_of_mixed_speeds_loses_little_by_not_following),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
