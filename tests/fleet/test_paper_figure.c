/* Figure 4 of the paper, on a floor that is rebuilt from the positions and path counts in its section 3.1. */
#include "scene.h"

enum {
    SIDE = 10,
    SYMMETRIES = 8,
    R1 = 0,
    R2 = 1,
    R3 = 2
};

static const char figure[SIDE][SIDE + 1] = {
    "....@@@...", //
    "@@@.@@@.@.", //
    "@.....@.@@", //
    "@..@@.@.@.", //
    "..@@@...@.", //
    "@.@.@..@..", //
    "@@...@@...", //
    "..........", //
    "..........", //
    "..........",
};

static const uint32_t orders_of_adding[][3] = {{R1, R2, R3}, {R1, R3, R2}, {R2, R1, R3},
                                               {R2, R3, R1}, {R3, R1, R2}, {R3, R2, R1}};

/* The paper breaks ties arbitrarily, so its story is told in each mirror image and each order of adding. */
typedef struct telling {
    scene *stage;
    uint32_t symmetry;
    uint32_t robots[3];
} telling;

static pdstar_node cell(const telling *story, uint32_t x, uint32_t y)
{
    x = story->symmetry & 1 ? SIDE - 1 - x : x;
    y = story->symmetry & 2 ? SIDE - 1 - y : y;
    return story->symmetry & 4 ? x * SIDE + y : y * SIDE + x;
}

static telling begin(uint32_t variant)
{
    static const uint32_t starts[3][2] = {{1, 0}, {9, 0}, {1, 4}};
    telling story = {.symmetry = variant % SYMMETRIES};
    uint8_t blocked[SIDE * SIDE];
    for (uint32_t i = 0; i < SIDE * SIDE; i++)
        blocked[cell(&story, i % SIDE, i / SIDE)] = figure[i / SIDE][i % SIDE] == '@';
    story.stage = scene_on(floor_of_grid((pdstar_grid){.width = SIDE, .height = SIDE, .blocked = blocked}),
                           (pdstar_options){.rules = PDSTAR_RULES_PAPER});
    for (uint32_t i = 0; i < 3; i++) {
        uint32_t robot = orders_of_adding[variant / SYMMETRIES][i];
        story.robots[robot] =
            scene_add(story.stage, cell(&story, starts[robot][0], starts[robot][1]), cell(&story, 5, 5));
    }
    return story;
}

static void step_to(const telling *story, uint32_t tick)
{
    while (story->stage->ticks < tick)
        scene_step(story->stage);
}

static bool is_at(const telling *story, uint32_t robot, uint32_t x, uint32_t y)
{
    return scene_info(story->stage, story->robots[robot]).node == cell(story, x, y);
}

static void expect_freedoms(const telling *story, const uint32_t wanted[3])
{
    for (uint32_t robot = 0; robot < 3; robot++) {
        pdstar_robot_info info = scene_info(story->stage, story->robots[robot]);
        EXPECT_EQUAL(info.freedom, wanted[robot]);
        EXPECT_EQUAL(info.rank == 2, wanted[robot] == 3);
    }
}

static void put_first(const telling *story, uint32_t robot)
{
    pdstar_robot id = story->stage->robots[story->robots[robot]].id;
    EXPECT_OK(pdstar_planner_set_priority(story->stage->planner, id, 1, NULL));
}

TEST(r1_wins_both_conflicts)
{
    uint32_t exact_tellings = 0;
    for (uint32_t variant = 0; variant < SYMMETRIES * COUNT(orders_of_adding); variant++) {
        telling story = begin(variant);
        step_to(&story, 1);
        expect_freedoms(&story, (uint32_t[]){2, 2, 3});
        step_to(&story, 2);
        bool came_as_drawn = is_at(&story, R3, 1, 2);

        step_to(&story, 3); /* (B) */
        EXPECT(is_at(&story, R1, 3, 1) && is_at(&story, R2, 7, 1) && is_at(&story, R3, 2, 2));
        step_to(&story, 4); /* (C): R3 has no detour, and goes back */
        expect_freedoms(&story, (uint32_t[]){2, 2, 3});
        EXPECT(is_at(&story, R1, 3, 2));
        EXPECT(came_as_drawn ? is_at(&story, R3, 1, 2) : is_at(&story, R3, 2, 3));
        exact_tellings += came_as_drawn;

        step_to(&story, 7); /* (D) */
        EXPECT(is_at(&story, R1, 5, 3) && is_at(&story, R2, 6, 4) && is_at(&story, R3, 4, 2));
        step_to(&story, 8); /* (E) */
        expect_freedoms(&story, (uint32_t[]){2, 3, 2});
        EXPECT(is_at(&story, R1, 5, 4) && is_at(&story, R2, 6, 5));

        EXPECT(scene_run(story.stage, 10) <= 10); /* (F) */
        EXPECT_EQUAL(scene_count_events(story.stage, PDSTAR_EVENT_LEFT, ANY_ROBOT), 3);
        EXPECT_EQUAL(scene_counters(story.stage).forced_waits, 0);
        scene_destroy(story.stage);
    }
    EXPECT(exact_tellings > 0);
}

/* In how many mirror images a robot that is put first at a tick then takes a cell. */
static uint32_t count_wins(uint32_t robot, uint32_t tick, uint32_t x, uint32_t y)
{
    uint32_t wins = 0;
    for (uint32_t symmetry = 0; symmetry < SYMMETRIES; symmetry++) {
        telling story = begin(symmetry);
        step_to(&story, tick);
        put_first(&story, robot);
        step_to(&story, tick + 1);
        wins += is_at(&story, robot, x, y);
        scene_destroy(story.stage);
    }
    return wins;
}

TEST(it_is_the_order_that_decides_them)
{
    EXPECT_EQUAL(count_wins(R3, 3, 3, 2), SYMMETRIES);
    /* R2 has two best moves, and wants R1's in half of the images. */
    EXPECT_EQUAL(count_wins(R2, 7, 5, 4), SYMMETRIES / 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(r1_wins_both_conflicts),
        cmocka_unit_test(it_is_the_order_that_decides_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
