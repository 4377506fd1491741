/* Tiny crowded floors against a brute-force search: every robot arrives, or the jam is reported. */
#include "scene.h"

enum {
    WIDTH = 5,
    HEIGHT = 4,
    MOST_CELLS = 8,
    MOST_ROBOTS = 5, /* too few for any ring but a square of four */
    CELL_BITS = 3,
    ARRANGEMENTS = 1 << CELL_BITS * MOST_ROBOTS,
    MOST_TICKS = 1500,
    NOBODY = MOST_ROBOTS
};

/* An arrangement holds each robot's index into `cells`. */
typedef struct puzzle {
    pdstar_node cells[MOST_CELLS];
    uint32_t cell_count, robot_count;
    uint32_t start, goal;
} puzzle;

static uint32_t cell_of(uint32_t arrangement, uint32_t robot)
{
    return arrangement >> CELL_BITS * robot & (MOST_CELLS - 1);
}

static uint32_t with_robot_on(uint32_t arrangement, uint32_t robot, uint32_t cell)
{
    return arrangement ^ (cell_of(arrangement, robot) ^ cell) << CELL_BITS * robot;
}

static uint32_t robot_on(const puzzle *tiny, uint32_t arrangement, pdstar_node node)
{
    for (uint32_t robot = 0; robot < tiny->robot_count; robot++)
        if (tiny->cells[cell_of(arrangement, robot)] == node)
            return robot;
    return NOBODY;
}

static bool are_neighbours(pdstar_node one, pdstar_node other)
{
    return abs((int)(one % WIDTH) - (int)(other % WIDTH)) + abs((int)(one / WIDTH) - (int)(other / WIDTH)) ==
           1;
}

static uint32_t random_arrangement(const puzzle *tiny)
{
    uint32_t arrangement = 0;
    for (uint32_t robot = 0, taken = 0; robot < tiny->robot_count;) {
        uint32_t cell = roll(tiny->cell_count);
        if (!(taken >> cell & 1))
            arrangement = with_robot_on(arrangement, robot++, cell);
        taken |= 1U << cell;
    }
    return arrangement;
}

/* A connected floor, grown cell by cell. */
static puzzle random_puzzle(void)
{
    puzzle tiny = {.cells = {WIDTH + 2}, .cell_count = 1};
    for (uint32_t wanted = 4 + roll(MOST_CELLS - 3); tiny.cell_count < wanted;) {
        pdstar_node node = roll(WIDTH * HEIGHT);
        bool is_new = true, touches = false;
        for (uint32_t i = 0; i < tiny.cell_count; i++) {
            is_new &= tiny.cells[i] != node;
            touches |= are_neighbours(tiny.cells[i], node);
        }
        if (is_new && touches)
            tiny.cells[tiny.cell_count++] = node;
    }
    tiny.robot_count = 2 + roll(tiny.cell_count > MOST_ROBOTS ? MOST_ROBOTS - 1 : tiny.cell_count - 1);
    tiny.start = random_arrangement(&tiny);
    tiny.goal = random_arrangement(&tiny);
    return tiny;
}

/* The four robots on a square each move on by one; no change unless there are four. */
static uint32_t rotated(const puzzle *tiny, uint32_t arrangement, pdstar_node corner)
{
    const pdstar_node square[] = {corner, corner + 1, corner + 1 + WIDTH, corner + WIDTH};
    uint32_t result = arrangement;
    for (uint32_t i = 0; i < 4; i++) {
        uint32_t robot = robot_on(tiny, arrangement, square[i]);
        uint32_t ahead = robot_on(tiny, arrangement, square[(i + 1) % 4]);
        if (robot == NOBODY || ahead == NOBODY || corner % WIDTH == WIDTH - 1)
            return arrangement;
        result = with_robot_on(result, robot, cell_of(arrangement, ahead));
    }
    return result;
}

/* Any joint move is single moves one after another, and rings. Turning changes nothing but the time. */
static bool is_solvable(const puzzle *tiny, bool allows_rings)
{
    bool *seen = zeroed(ARRANGEMENTS, sizeof *seen);
    uint16_t *open = zeroed(ARRANGEMENTS, sizeof *open);
    uint32_t count = 0;
    seen[open[count++] = (uint16_t)tiny->start] = true;
    while (count && !seen[tiny->goal]) {
        uint32_t arrangement = open[--count];
        for (uint32_t cell = 0; cell < tiny->cell_count; cell++) {
            bool is_free = robot_on(tiny, arrangement, tiny->cells[cell]) == NOBODY;
            for (uint32_t robot = 0; robot < (is_free ? tiny->robot_count : allows_rings); robot++) {
                if (is_free && !are_neighbours(tiny->cells[cell_of(arrangement, robot)], tiny->cells[cell]))
                    continue;
                uint32_t next = is_free ? with_robot_on(arrangement, robot, cell)
                                        : rotated(tiny, arrangement, tiny->cells[cell]);
                if (!seen[next])
                    seen[open[count++] = (uint16_t)next] = true;
            }
        }
    }
    bool is_reached = seen[tiny->goal];
    free(seen);
    free(open);
    return is_reached;
}

static scene *set_up(const puzzle *tiny, pdstar_options options)
{
    uint8_t blocked[WIDTH * HEIGHT];
    memset(blocked, 1, sizeof blocked);
    for (uint32_t i = 0; i < tiny->cell_count; i++)
        blocked[tiny->cells[i]] = 0;
    scene *stage =
        scene_on(floor_of_grid((pdstar_grid){.width = WIDTH, .height = HEIGHT, .blocked = blocked}), options);
    for (uint32_t robot = 0; robot < tiny->robot_count; robot++)
        scene_add(stage, tiny->cells[cell_of(tiny->start, robot)], tiny->cells[cell_of(tiny->goal, robot)]);
    return stage;
}

static void expect_solved_or_reported(scene *stage, bool can_be_solved)
{
    if (can_be_solved) {
        EXPECT_THAT(scene_run(stage, MOST_TICKS) <= MOST_TICKS, "a solvable puzzle is never solved");
        EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_JAM_UNSOLVABLE, ANY_ROBOT), 0);
    } else {
        while (!scene_find_event(stage, PDSTAR_EVENT_JAM_UNSOLVABLE, ANY_ROBOT)) {
            EXPECT_THAT(stage->ticks < MOST_TICKS, "an unsolvable puzzle is never reported");
            scene_step(stage);
            scene_finish_moves(stage);
        }
    }
    scene_destroy(stage);
}

static void run_puzzle(uint32_t seed)
{
    static const uint32_t flags[] = {0, 0, PDSTAR_TURNS, PDSTAR_NO_FOLLOW, PDSTAR_TURNS | PDSTAR_NO_FOLLOW};
    pdstar_options options = {.effort = seed % 3, .flags = flags[seed % COUNT(flags)], .seed = seed};
    puzzle tiny = random_puzzle();
    expect_solved_or_reported(set_up(&tiny, options),
                              is_solvable(&tiny, !(options.flags & PDSTAR_NO_FOLLOW)));
}

TEST(tiny_puzzles_are_solved_or_reported)
{
    for_each_seed(3000, run_puzzle);
}

static void set_edge_cost(floor_model *floor, const floor_edge *edge, uint32_t cost)
{
    floor_apply(floor, &(pdstar_change){PDSTAR_SET_EDGE_COST, edge->from, edge->to, cost}, 1);
}

/* Committed steps, slow robots, headings, priorities and uneven costs change nothing but the time. */
static void run_awkward_puzzle(uint32_t seed)
{
    pdstar_options options = {.effort = seed % 2, .commit_steps = roll(4), .seed = seed};
    options.flags = chance(70) ? PDSTAR_TURNS : 0;
    options.flags |= chance(30) ? PDSTAR_REPORTS : 0;
    puzzle tiny = random_puzzle();
    scene *stage = set_up(&tiny, options);
    bool has_slow_class = chance(50);
    scene_define_class(stage, 1, has_slow_class ? 2 : 1);
    for (uint32_t robot = 0; robot < tiny.robot_count; robot++) {
        scene_set_class(stage, robot, roll(2));
        scene_set_goal(stage, robot,
                       (pdstar_goal){.node = tiny.cells[cell_of(tiny.goal, robot)], .heading = roll(5)});
        EXPECT_OK(pdstar_planner_set_priority(stage->planner, stage->robots[robot].id, chance(20), NULL));
    }
    uint32_t most_cost = chance(20) ? PDSTAR_MAX_EDGE_COST : 6;
    for (uint32_t i = chance(70) ? stage->floor->edge_count : 0; i-- > 0;)
        set_edge_cost(stage->floor, &stage->floor->edges[i], 1 + roll(chance(30) ? most_cost : 6));
    expect_solved_or_reported(stage, is_solvable(&tiny, !options.commit_steps && !has_slow_class));
}

TEST(awkward_puzzles_are_solved_or_reported)
{
    for_each_seed(1500, run_awkward_puzzle);
}

static void expect_easy(scene *stage)
{
    EXPECT(scene_run(stage, 300) <= 300);
    EXPECT_EQUAL(scene_counters(stage).jams_reported, 0);
    scene_destroy(stage);
}

/* The bystanders make it hopeless to find the way by trying every joint move. */
static void pass_in_dear_corridor(uint32_t seed)
{
    scene *stage = scene_of_text("@@@@@@@@@@@@@c.d.e\n"
                                 "Ba........bA......\n"
                                 "@@@@@@@@@@@@@f.g.h\n"
                                 "@@@@@@@@@@@@@i.j.k\n",
                                 (pdstar_options){.effort = seed % 2, .jam_budget = 1000, .seed = seed});
    for (uint32_t i = 0; i < stage->floor->edge_count; i++)
        set_edge_cost(stage->floor, &stage->floor->edges[i], PDSTAR_MAX_EDGE_COST - roll(10));
    expect_easy(stage);
}

TEST(the_dearest_edges_do_not_hide_the_way)
{
    for_each_seed(10, pass_in_dear_corridor);
}

enum {
    RING_NODES = 40,
    RIVAL = 3,
    OTHER_RIVAL = 10
};

/* A two-way ring on which two nodes exclude each other, with idle robots on most of the rest. */
static scene *ring_with_rival_nodes(uint32_t seed)
{
    pdstar_edge edges[2 * RING_NODES];
    for (uint32_t i = 0; i < COUNT(edges); i++)
        edges[i] = (pdstar_edge){i / 2, (i / 2 + (i % 2 ? 1 : RING_NODES - 1)) % RING_NODES, 1, 1};
    pdstar_roadmap ring = {.node_count = RING_NODES,
                           .edges = edges,
                           .edge_count = COUNT(edges),
                           .exclusions = &(pdstar_exclusion){PDSTAR_EXCLUDE_NODES, RIVAL, OTHER_RIVAL},
                           .exclusion_count = 1};
    scene *stage = scene_on(floor_of_roadmap(ring),
                            (pdstar_options){.effort = seed % 2, .jam_budget = 1000, .seed = seed});
    for (pdstar_node node = OTHER_RIVAL + 3; node < RING_NODES; node += 2)
        scene_add(stage, node, PDSTAR_NO_NODE);
    return stage;
}

static void pass_excluded_node(uint32_t seed)
{
    scene *stage = ring_with_rival_nodes(seed);
    scene_add(stage, RIVAL - 2, RIVAL + 2);
    for (pdstar_node node = OTHER_RIVAL - 4; node <= OTHER_RIVAL; node += 2)
        scene_add(stage, node, seed / 2 % 2 ? node : PDSTAR_NO_NODE);
    expect_easy(stage);
}

static void share_rival_homes(uint32_t seed)
{
    scene *stage = ring_with_rival_nodes(seed);
    uint32_t first = scene_add(stage, OTHER_RIVAL, OTHER_RIVAL), second = scene_add(stage, RIVAL - 2, RIVAL);
    uint32_t third = scene_add(stage, OTHER_RIVAL - 1, OTHER_RIVAL - 1);
    EXPECT(scene_run(stage, 100) > 100);
    EXPECT(scene_count_events(stage, PDSTAR_EVENT_JAM_UNSOLVABLE, first));
    EXPECT_EQUAL(scene_counters(stage).jams_reported, 1);
    EXPECT_EQUAL(scene_info(stage, third).state, PDSTAR_ROBOT_ARRIVED);
    scene_set_goal(stage, second, (pdstar_goal){.node = RIVAL - 2});
    EXPECT(scene_run(stage, 100) <= 100);
    scene_destroy(stage);
}

TEST(homes_that_exclude_each_other_are_reported_and_hold_nobody_else_up)
{
    for_each_seed(6, share_rival_homes);
}

TEST(a_robot_makes_way_on_a_node_that_excludes_another)
{
    for_each_seed(12, pass_excluded_node);
}

/* The goals done on an open floor. Beside it, robot 0 may be sent past one that can never leave its cell. */
static uint64_t goals_done(uint32_t robot_count, bool has_hopeless_robot)
{
    enum {
        SIDE = 20,
        TICKS = 1200
    };
    uint8_t blocked[SIDE * SIDE] = {[SIDE] = 1, [SIDE + 1] = 1};
    scene *stage = scene_on(floor_of_grid((pdstar_grid){.width = SIDE, .height = SIDE, .blocked = blocked}),
                            (pdstar_options){.flags = PDSTAR_NO_GUIDANCE, .jam_budget = 2000});
    const pdstar_change closures[] = {{PDSTAR_BAR_NODE, 0, 0, 1 << 1}, {PDSTAR_BAR_NODE, 2, 0, 1 << 1}};
    floor_apply(stage->floor, closures, COUNT(closures));
    scene_add(stage, 3, has_hopeless_robot ? 0 : PDSTAR_NO_NODE);
    scene_set_class(stage, scene_add(stage, 1, PDSTAR_NO_NODE), 1);
    for (uint32_t i = 0; i < robot_count; i++)
        scene_add(stage, 2 * SIDE + 3 * i, PDSTAR_NO_NODE);
    seed_dice(0);
    for (uint32_t tick = 0; tick < TICKS; tick++) {
        /* Work comes in waves, between which the hopeless robot is the only one under way. */
        for (uint32_t robot = 2; tick % 200 < 140 && robot < stage->robot_count; robot++)
            if (scene_info(stage, robot).state == PDSTAR_ROBOT_IDLE)
                scene_set_goal(stage, robot,
                               (pdstar_goal){.node = 2 * SIDE + roll(SIDE * (SIDE - 2)),
                                             .arrival = PDSTAR_ARRIVE_DWELL});
        scene_step(stage);
    }
    pdstar_counters counters = scene_counters(stage);
    EXPECT_EQUAL(counters.jams_reported != 0, has_hopeless_robot);
    scene_destroy(stage);
    return counters.arrivals;
}

TEST(a_hopeless_robot_does_not_stall_the_fleet)
{
    static const uint32_t fleets[] = {8, 30, 100};
    for (uint32_t i = 0; i < COUNT(fleets); i++) {
        uint64_t with = goals_done(fleets[i], true), without = goals_done(fleets[i], false);
        EXPECT_THAT(10 * with >= 9 * without, "%u robots do %llu goals instead of %llu", fleets[i],
                    (unsigned long long)with, (unsigned long long)without);
    }
}

static void expect_over_budget(pdstar_options options)
{
    scene *stage = scene_of_text("aBcDeF.........fEdCbA\n", options);
    const pdstar_event *event;
    while (!(event = scene_find_event(stage, PDSTAR_EVENT_JAM_OVER_BUDGET, ANY_ROBOT))) {
        EXPECT(stage->ticks < MOST_TICKS);
        scene_step(stage);
    }
    EXPECT_EQUAL(scene_info(stage, (uint32_t)event->other).state, PDSTAR_ROBOT_STUCK);
    EXPECT(scene_count_events(stage, PDSTAR_EVENT_JAM_OVER_BUDGET, ANY_ROBOT) >= 2);
    EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_JAM_UNSOLVABLE, ANY_ROBOT), 0);
    EXPECT(scene_counters(stage).jams_reported);
    scene_destroy(stage);
}

TEST(a_jam_that_outlasts_a_budget_is_not_called_unsolvable)
{
    expect_over_budget((pdstar_options){.jam_budget = 1});
    expect_over_budget((pdstar_options){.jam_memory = 1});
    expect_over_budget((pdstar_options){.jam_memory = 8192});
}

TEST(a_hopeless_jam_is_tried_again_when_a_wall_opens)
{
    scene *stage = scene_of_text("@@@@@@@\n"
                                 "Ba...bA\n",
                                 (pdstar_options){0});
    EXPECT(scene_run(stage, 200) > 200);
    EXPECT(scene_count_events(stage, PDSTAR_EVENT_JAM_UNSOLVABLE, ANY_ROBOT));
    floor_block(stage->floor, scene_cell(stage, 3, 0), false);
    EXPECT(scene_run(stage, 200) <= 200);
    scene_destroy(stage);
}

/* Nothing changes but what the planner was told beforehand, so a proof must hold for good. */
static void leave_or_start_late(uint32_t seed)
{
    puzzle tiny = random_puzzle();
    pdstar_options options = {.flags = seed % 3 == 0 ? PDSTAR_TURNS : 0, .commit_steps = seed % 4 == 0};
    scene *stage = set_up(&tiny, options);
    for (uint32_t robot = 0; robot < tiny.robot_count; robot++) {
        pdstar_goal goal = {.node = scene_info(stage, robot).goal,
                            .arrival = chance(60) ? PDSTAR_ARRIVE_LEAVE : PDSTAR_ARRIVE_STAY};
        if (chance(15)) {
            pdstar_robot_spec late = {.node = stage->robots[robot].node, .start_tick = 40};
            scene_remove(stage, robot);
            EXPECT_EQUAL(scene_try_add(stage, late), robot);
        }
        scene_set_goal(stage, robot, goal);
        if (goal.arrival == PDSTAR_ARRIVE_STAY && chance(30))
            scene_append_goal(
                stage, robot,
                (pdstar_goal){.node = tiny.cells[roll(tiny.cell_count)], .arrival = PDSTAR_ARRIVE_LEAVE});
    }
    bool is_hopeless[MOST_ROBOTS] = {0};
    while (stage->ticks < 200) {
        scene_step(stage);
        for (const pdstar_event *event = stage->events; event < stage->events + stage->event_count; event++) {
            if (event->kind == PDSTAR_EVENT_JAM_UNSOLVABLE)
                is_hopeless[(uint32_t)event->other] |=
                    !scene_count_events(stage, PDSTAR_EVENT_ARRIVED, (uint32_t)event->other);
            EXPECT(event->kind != PDSTAR_EVENT_ARRIVED || !is_hopeless[(uint32_t)event->robot]);
        }
    }
    scene_destroy(stage);
}

TEST(no_jam_is_called_unsolvable_that_robots_end_by_leaving_or_starting)
{
    for_each_seed(1500, leave_or_start_late);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tiny_puzzles_are_solved_or_reported),
        cmocka_unit_test(awkward_puzzles_are_solved_or_reported),
        cmocka_unit_test(the_dearest_edges_do_not_hide_the_way),
        cmocka_unit_test(a_robot_makes_way_on_a_node_that_excludes_another),
        cmocka_unit_test(homes_that_exclude_each_other_are_reported_and_hold_nobody_else_up),
        cmocka_unit_test(a_hopeless_robot_does_not_stall_the_fleet),
        cmocka_unit_test(a_jam_that_outlasts_a_budget_is_not_called_unsolvable),
        cmocka_unit_test(a_hopeless_jam_is_tried_again_when_a_wall_opens),
        cmocka_unit_test(no_jam_is_called_unsolvable_that_robots_end_by_leaving_or_starting),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
