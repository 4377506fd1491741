/* What paper rules promise on random floors. */
#include "random_floors.h"

static const pdstar_options paper = {.rules = PDSTAR_RULES_PAPER};
static const traveller anyone = {0};

static struct {
    uint32_t detours, retreats, forced_waits;
} seen;

static bool is_held(const scene *stage, pdstar_node node)
{
    for (uint32_t robot = 0; robot < stage->robot_count; robot++)
        if (stage->robots[robot].on_floor && stage->robots[robot].node == node)
            return true;
    return false;
}

/* Dijkstra's costs once the edges from `start` into or past other robots are removed. */
static pdstar_cost *costs_around_robots(const scene *stage, pdstar_node start, pdstar_node goal)
{
    floor_model *floor = stage->floor;
    floor_edge *removed[PDSTAR_MAX_DEGREE];
    uint32_t count = 0;
    for (const floor_edge *edge = floor->nodes[start].first_out; edge; edge = edge->next_out) {
        bool is_in_the_way = is_held(stage, edge->to);
        for (uint32_t i = 0; i < edge->swept_count; i++)
            is_in_the_way |= is_held(stage, edge->swept[i]);
        if (is_in_the_way && !edge->closed) {
            removed[count] = &floor->edges[edge - floor->edges];
            removed[count++]->closed = true;
        }
    }
    pdstar_cost *costs = floor_costs_to(floor, &anyone, goal, PDSTAR_HEADING_ANY);
    while (count)
        removed[--count]->closed = false;
    return costs;
}

/* Idle robots stand for the winners of conflicts: they hold their nodes before the mover chooses. */
static void cross_among_idle_robots(uint32_t seed)
{
    floor_model *floor = random_floor(seed, 10);
    scene *stage = scene_on(floor, paper);
    pdstar_node start = random_node(floor), goal = random_node(floor), came_from = PDSTAR_NO_NODE;
    if (floor->exclusion_count || floor->nodes[start].blocked) {
        scene_destroy(stage);
        return;
    }
    uint32_t mover = scene_add(stage, start, goal);
    for (pdstar_node node = 0; node < floor->node_count; node++)
        if (node != start && !floor->nodes[node].blocked && chance(20))
            scene_add(stage, node, PDSTAR_NO_NODE);
    pdstar_cost *alone = floor_costs_to(floor, &anyone, goal, PDSTAR_HEADING_ANY);
    for (int tick = 0; tick < 12 && (start = stage->robots[mover].node) != goal; tick++) {
        bool is_driving = stage->robots[mover].ticks_left;
        pdstar_cost *costs = costs_around_robots(stage, start, goal);
        scene_step(stage);
        const floor_edge *edge = stage->move_count ? floor_find_edge(floor, start, stage->moves->to) : NULL;
        if (!is_driving && costs[start] != PDSTAR_UNREACHABLE) {
            EXPECT(edge && costs[edge->to] != PDSTAR_UNREACHABLE);
            EXPECT_EQUAL(edge->cost + costs[edge->to], costs[start]);
            seen.detours += costs[start] > alone[start];
        } else if (edge && floor->connectivity && came_from != PDSTAR_NO_NODE) {
            EXPECT_EQUAL(edge->to, came_from);
            seen.retreats++;
        }
        came_from = edge ? start : came_from;
        free(costs);
    }
    free(alone);
    scene_destroy(stage);
}

TEST(a_detour_is_dijkstras_route_without_the_lost_edges)
{
    for_each_seed(800, cross_among_idle_robots);
    EXPECT(seen.detours > 0 && seen.retreats > 0);
}

static bool has_moved(const scene *stage, uint32_t robot)
{
    for (uint32_t i = 0; i < stage->move_count; i++)
        if (stage->moves[i].robot == stage->robots[robot].id)
            return true;
    return false;
}

/* Returns the hash of the plan. */
static uint64_t run_crowd(uint32_t seed, pdstar_options options)
{
    static const uint32_t connectivities[] = {4, 4, 8, 16};
    seed_dice(seed);
    uint8_t blocked[9 * 9];
    for (uint32_t i = 0; i < sizeof blocked; i++)
        blocked[i] = chance(20);
    pdstar_grid grid = {
        .width = 9, .height = 9, .connectivity = connectivities[seed % 4], .blocked = blocked};
    scene *stage = scene_on(floor_of_grid(grid), options);
    for (uint32_t node = 0, percent = 10 + roll(70); node < sizeof blocked; node++)
        if (!blocked[node] && chance(percent))
            scene_add(stage, node, random_node(stage->floor));
    for (int tick = 0; tick < 15; tick++) {
        scene_step(stage);
        for (uint32_t robot = 0; robot < stage->robot_count; robot++) {
            uint32_t state = scene_info(stage, robot).state;
            if (state == PDSTAR_ROBOT_LEFT || state == PDSTAR_ROBOT_NO_ROUTE)
                continue;
            bool was_forced = scene_find_event(stage, PDSTAR_EVENT_FORCED_WAIT, robot);
            EXPECT(has_moved(stage, robot) != was_forced);
            seen.forced_waits += was_forced;
        }
    }
    uint64_t hash = stage->plan_hash;
    scene_destroy(stage);
    return hash;
}

static void run_plain_crowd(uint32_t seed)
{
    run_crowd(seed, paper);
}

TEST(a_robot_stops_only_in_a_reported_wait)
{
    for_each_seed(300, run_plain_crowd);
    EXPECT(seen.forced_waits > 0);
}

static void compare_options(uint32_t seed)
{
    pdstar_options other = {.rules = PDSTAR_RULES_PAPER,
                            .effort = seed % 3,
                            .flags = PDSTAR_NO_SHARING | PDSTAR_NO_GUIDANCE | PDSTAR_NO_QUEUES,
                            .search = pdstar_search_astar()};
    EXPECT_EQUAL(run_crowd(seed, other), run_crowd(seed, paper));
}

TEST(search_sharing_effort_guidance_and_queues_change_nothing)
{
    for_each_seed(100, compare_options);
}

/* The only detour is around the whole ring, and the search knows all of that by the time of the conflict. */
TEST(a_detour_keeps_to_the_search_budget)
{
    enum {
        SIDE = 40,
        BUDGET = 20
    };
    uint8_t blocked[SIDE * SIDE];
    for (uint32_t i = 0; i < sizeof blocked; i++)
        blocked[i] = i % SIDE % (SIDE - 1) && i / SIDE % (SIDE - 1);
    blocked[SIDE + 1] = 0; /* a bay, since a robot with only one way left needs no search */
    scene *stage = scene_on(floor_of_grid((pdstar_grid){.width = SIDE, .height = SIDE, .blocked = blocked}),
                            (pdstar_options){.rules = PDSTAR_RULES_PAPER, .search_budget = BUDGET});
    scene_add(stage, 2, PDSTAR_NO_NODE);
    scene_add(stage, 1, 3);
    EXPECT_EQUAL(scene_route_cost(stage, scene_add(stage, SIDE * SIDE - 4, 3)), 2 * (SIDE - 1));
    uint32_t spent_ticks = 0;
    for (int tick = 0; tick < 10; tick++) {
        uint64_t before = scene_counters(stage).expansions;
        scene_step(stage);
        EXPECT(scene_counters(stage).expansions - before <= BUDGET);
        spent_ticks += scene_counters(stage).expansions - before == BUDGET;
        EXPECT(has_moved(stage, 1));
    }
    EXPECT(spent_ticks > 0);
    scene_destroy(stage);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_detour_is_dijkstras_route_without_the_lost_edges),
        cmocka_unit_test(a_robot_stops_only_in_a_reported_wait),
        cmocka_unit_test(search_sharing_effort_guidance_and_queues_change_nothing),
        cmocka_unit_test(a_detour_keeps_to_the_search_budget),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
