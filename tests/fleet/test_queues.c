/* On random floors, queues never keep a fleet from finishing work that it finishes without them. */
#include "random_floors.h"

enum {
    WIDTH = 26,
    HEIGHT = 15,
    STATIONS = 3,
    MOST_TICKS = 6000
};

static void dig(uint8_t *blocked, uint32_t x, uint32_t y, uint32_t width, uint32_t height)
{
    for (uint32_t row = y; row < y + height && row < HEIGHT; row++)
        for (uint32_t column = x; column < x + width && column < WIDTH; column++)
            blocked[row * WIDTH + column] = 0;
}

/* Two rooms, the passages between them, and dead ends off both. */
static floor_model *random_rooms(uint32_t connectivity)
{
    uint8_t blocked[WIDTH * HEIGHT];
    memset(blocked, 1, sizeof blocked);
    dig(blocked, 0, 0, 5 + roll(4), 8);
    dig(blocked, 17 + roll(4), 0, WIDTH, 8);
    for (uint32_t i = 1 + roll(2); i > 0; i--)
        dig(blocked, 0, roll(8), WIDTH, 1);
    for (uint32_t i = roll(5); i > 0; i--) {
        uint32_t x = roll(5);
        x = chance(50) ? x : WIDTH - 1 - x;
        dig(blocked, x, 0, 1, 9 + roll(6));
    }
    return floor_of_grid(
        (pdstar_grid){.width = WIDTH, .height = HEIGHT, .connectivity = connectivity, .blocked = blocked});
}

static pdstar_node open_node(const floor_model *floor)
{
    pdstar_node node = random_node(floor);
    while (floor->nodes[node].blocked)
        node = (node + 1) % floor->node_count;
    return node;
}

/* Robots visit a few stations and then leave; some are idle. */
static uint32_t add_robots(scene *stage)
{
    pdstar_node stations[STATIONS];
    uint32_t busy_count = 0;
    for (uint32_t i = 0; i < STATIONS; i++)
        stations[i] = open_node(stage->floor);
    for (uint32_t left = 4 + roll(16); left > 0; left--) {
        uint32_t robot = scene_try_add(stage, (pdstar_robot_spec){.node = open_node(stage->floor)});
        if (robot == ANY_ROBOT || chance(15))
            continue;
        for (uint32_t visits = roll(4); visits > 0; visits--) {
            pdstar_goal goal = {.node = stations[roll(STATIONS)], .arrival = PDSTAR_ARRIVE_DWELL};
            goal.dwell_ticks = roll(chance(80) ? 6 : 30);
            scene_append_goal(stage, robot, goal);
        }
        scene_append_goal(stage, robot,
                          (pdstar_goal){.node = open_node(stage->floor), .arrival = PDSTAR_ARRIVE_LEAVE});
        busy_count++;
    }
    return busy_count;
}

typedef enum {
    FINISHED,
    IMPOSSIBLE, /* a robot has no route, or a jam no solution */
    GRIDLOCKED
} ending;

static ending run_fleet(uint32_t seed, uint32_t flags)
{
    seed_dice(seed);
    floor_model *floor = seed % 4 ? random_rooms(seed % 4 == 1 ? 8 : 4) : random_floor(seed / 4, 10);
    pdstar_options drawn = random_options(floor);
    scene *stage =
        scene_on(floor, (pdstar_options){.effort = seed / 4 % 2,
                                         .commit_steps = drawn.commit_steps,
                                         .flags = (drawn.flags & ~(uint32_t)PDSTAR_NO_QUEUES) | flags,
                                         .jam_budget = 20000});
    uint32_t busy_count = add_robots(stage);
    ending end = GRIDLOCKED;
    while (end == GRIDLOCKED && stage->ticks < MOST_TICKS) {
        scene_step(stage);
        scene_finish_moves(stage);
        if (scene_count_events(stage, PDSTAR_EVENT_LEFT, ANY_ROBOT) == busy_count)
            end = FINISHED;
        else if (scene_count_events(stage, PDSTAR_EVENT_NO_ROUTE, ANY_ROBOT) ||
                 scene_count_events(stage, PDSTAR_EVENT_JAM_UNSOLVABLE, ANY_ROBOT))
            end = IMPOSSIBLE;
    }
    scene_destroy(stage);
    return end;
}

/* Rooms can always be got through. On other floors, robots may block each other with or without queues. */
static void check_fleet(uint32_t seed)
{
    ending end = run_fleet(seed, 0);
    if (seed % 4)
        EXPECT_EQUAL(end, FINISHED);
    else
        EXPECT(end != GRIDLOCKED || run_fleet(seed, PDSTAR_NO_QUEUES) != FINISHED);
}

TEST(queues_never_gridlock)
{
    for_each_seed(400, check_fleet);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(queues_never_gridlock)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
