/* Usage: test_soak [TICKS]
 * Everything that can happen to a fleet, mixed at random, for two planners on one world. Storms alternate
 * with calms, in which every robot that can arrive must. TICKS is the length of the long run. */
#include "disturbances.h"
#include "ledger.h"
#include "promises.h"
#include "random_floors.h"

enum {
    FLEETS = 2,
    MOST_ROBOTS = 10,
    STORM_TICKS = 60,
    MOST_CALM_TICKS = 3000
};

typedef struct soak {
    ledger memory;
    floor_model *floor;
    scene *fleets[FLEETS];
    promises promised[FLEETS];
} soak;

static uint64_t long_run_ticks = 20000; /* so that each half has some of the rare heavy ticks */

/* A two-way ring with one-way chords, slow edges, and exclusions between edges and between nodes. */
static floor_model *ring_roadmap(void)
{
    enum {
        NODES = 48
    };
    pdstar_edge edges[3 * NODES];
    pdstar_exclusion exclusions[6];
    for (uint32_t i = 0; i < COUNT(edges); i++) {
        static const uint32_t reaches[] = {1, NODES - 1, 7};
        edges[i] = (pdstar_edge){i / 3, (i / 3 + reaches[i % 3]) % NODES, 1 + roll(5), 1};
        edges[i].ticks += chance(10);
    }
    for (uint32_t i = 0; i < COUNT(exclusions); i++)
        exclusions[i] = (pdstar_exclusion){i % 2, 8 * i, 8 * i + 3};
    return floor_of_roadmap((pdstar_roadmap){.node_count = NODES,
                                             .edges = edges,
                                             .edge_count = COUNT(edges),
                                             .exclusions = exclusions,
                                             .exclusion_count = chance(50) ? COUNT(exclusions) : 0});
}

/* Floors on which any robots can reach any places, so that a calm has no excuse. */
static floor_model *roomy_floor(uint32_t kind)
{
    static const pdstar_grid grids[] = {{.width = 9, .height = 7},
                                        {.width = 7, .height = 7},
                                        {.width = 19, .height = 3},
                                        {.width = 9, .height = 7, .connectivity = 8},
                                        {.width = 9, .height = 7, .connectivity = 16},
                                        {.width = 5, .height = 5, .depth = 2, .connectivity = 6},
                                        {.width = 5, .height = 5, .depth = 2, .connectivity = 26}};
    kind %= COUNT(grids) + 2;
    return kind < COUNT(grids) ? floor_of_grid(grids[kind]) : ring_roadmap();
}

/* Blocking any of these leaves the floor roomy. */
static bool is_pillar(const floor_model *floor, pdstar_node node)
{
    return floor->width && node % floor->width % 2 && node / floor->width % floor->height % 2;
}

static void lift_closures(floor_model *floor)
{
    for (pdstar_node node = 0; node < floor->node_count; node++) {
        pdstar_change changes[] = {{PDSTAR_OPEN_NODE, node, 0, 0}, {PDSTAR_BAR_NODE, node, 0, 0}};
        floor_apply(floor, changes, is_pillar(floor, node) && chance(70) ? 0 : COUNT(changes));
    }
    for (const floor_edge *edge = floor->edges; edge < floor->edges + floor->edge_count; edge++) {
        pdstar_change changes[] = {{PDSTAR_OPEN_EDGE, edge->from, edge->to, 0},
                                   {PDSTAR_BAR_EDGE, edge->from, edge->to, 0}};
        floor_apply(floor, changes, edge->closed || edge->barred ? COUNT(changes) : 0);
    }
}

static void storm_tick(soak *run, uint32_t fleet)
{
    scene *stage = run->fleets[fleet];
    promises *promised = &run->promised[fleet];
    scene_step(stage);
    check_promises(promised, stage);
    for (uint32_t i = roll(4); i > 0; i--) {
        if (chance(25))
            report_at_random(stage);
        else
            disturb_fleet(stage, MOST_ROBOTS);
        check_promises(promised, stage);
    }
    if (chance(15))
        rehearse_promises(stage);
    report_at_random(stage);
    check_promises(promised, stage);
    if (chance(20))
        renew_goals(stage);
}

static bool are_exclusive(const floor_model *floor, pdstar_node one, pdstar_node other)
{
    for (const pdstar_exclusion *pair = floor->exclusions;
         pair && pair < floor->exclusions + floor->exclusion_count; pair++)
        if (pair->kind == PDSTAR_EXCLUDE_NODES &&
            ((pair->first == one && pair->second == other) || (pair->first == other && pair->second == one)))
            return true;
    return one == other;
}

static bool is_goal_in_use(const scene *stage, uint32_t robot, pdstar_node goal)
{
    for (uint32_t i = 0; i < stage->robot_count; i++)
        if (i != robot && stage->robots[i].on_floor && scene_info(stage, i).state == PDSTAR_ROBOT_ARRIVED &&
            are_exclusive(stage->floor, stage->robots[i].node, goal))
            return true;
    return false;
}

/* Whether a robot has arrived, or the model agrees that it cannot. It also does what only a host can. */
static bool is_done(scene *stage, uint32_t robot)
{
    pdstar_robot_info info = scene_info(stage, robot);
    if (info.state == PDSTAR_ROBOT_DWELLING)
        EXPECT_OK(pdstar_planner_release_robot(stage->planner, info.robot, NULL));
    if (first_closed_step(stage, robot) != PDSTAR_NO_NODE)
        scene_recall(stage, robot);
    if (info.state == PDSTAR_ROBOT_NO_ROUTE)
        return !floor_is_open(stage->floor, &(traveller){.robot_class = info.robot_class}, info.goal);
    if (info.state == PDSTAR_ROBOT_ARRIVED)
        return info.node == info.goal;
    return info.state == PDSTAR_ROBOT_IDLE || is_goal_in_use(stage, robot, info.goal);
}

static void calm(soak *run, uint32_t fleet)
{
    scene *stage = run->fleets[fleet];
    for (uint32_t i = 0; i < stage->robot_count; i++)
        if (stage->robots[i].on_floor)
            scene_pause(stage, i, false);
    /* Paper rules promise no arrival. */
    for (uint32_t tick = 0, late = 0; stage->options.rules == PDSTAR_RULES_FLEET && late != ANY_ROBOT;
         tick++) {
        EXPECT_THAT(tick < MOST_CALM_TICKS, "robot %u of fleet %u never arrives; its state is %u", late,
                    fleet, scene_info(stage, late).state);
        scene_step(stage);
        check_promises(&run->promised[fleet], stage);
        scene_finish_moves(stage);
        check_promises(&run->promised[fleet], stage);
        late = ANY_ROBOT;
        for (uint32_t i = 0; i < stage->robot_count; i++)
            late = stage->robots[i].on_floor && !is_done(stage, i) ? i : late;
        check_promises(&run->promised[fleet], stage);
    }
}

static void storm_then_calm(soak *run)
{
    for (int tick = 0; tick < STORM_TICKS; tick++) {
        if (chance(40))
            disturb_floor(run->floor);
        /* The planners do not keep step with each other. */
        storm_tick(run, 0);
        if (chance(70))
            storm_tick(run, 1);
    }
    lift_closures(run->floor);
    for (uint32_t fleet = 0; fleet < FLEETS; fleet++)
        calm(run, fleet);
}

static soak *start_soak(floor_model *floor, const pdstar_options *options)
{
    soak *run = zeroed(1, sizeof *run);
    run->floor = floor;
    open_ledger(&run->memory);
    for (uint32_t fleet = 0; fleet < FLEETS; fleet++) {
        pdstar_options chosen = options[fleet];
        chosen.allocator = &run->memory.allocator;
        chosen.jam_budget = 0;
        run->fleets[fleet] = scene_on(floor, chosen);
        run->fleets[fleet]->owns_floor = false;
    }
    return run;
}

static void end_soak(soak *run)
{
    for (uint32_t fleet = 0; fleet < FLEETS; fleet++)
        scene_destroy(run->fleets[fleet]);
    floor_destroy(run->floor);
    EXPECT_EQUAL(run->memory.bytes, 0);
    free(run);
}

static void run_short_soak(uint32_t seed)
{
    floor_model *floor = roomy_floor(seed);
    pdstar_options options[FLEETS];
    for (uint32_t fleet = 0; fleet < FLEETS; fleet++)
        options[fleet] = random_options(floor);
    options[0].flags |= PDSTAR_REPORTS;
    soak *run = start_soak(floor, options);
    storm_then_calm(run);
    storm_then_calm(run);
    end_soak(run);
}

TEST(all_arrive_after_any_storm)
{
    for_each_seed(108, run_short_soak);
}

TEST(memory_stays_flat_over_a_long_run)
{
    /* The default cache of idle searches would take longer to fill than a short run lasts. */
    const uint64_t cache = 1 << 20;
    const pdstar_options options[FLEETS] = {
        {.flags = PDSTAR_REPORTS | PDSTAR_TURNS, .commit_steps = 3, .search_memory = cache},
        {.flags = PDSTAR_REPORTS | PDSTAR_NO_FOLLOW, .effort = PDSTAR_EFFORT_LOW, .search_memory = cache}};
    seed_dice(0);
    soak *run = start_soak(roomy_floor(0), options);
    uint64_t most_held[2] = {0}; /* after a calm, in each half of the run */
    for (uint64_t tenth = 1; tenth <= 10; tenth++) {
        while (run->fleets[0]->ticks < long_run_ticks * tenth / 10)
            storm_then_calm(run);
        print_message("tick %llu: %llu bytes held, %llu at the peak\n",
                      (unsigned long long)run->fleets[0]->ticks, (unsigned long long)run->memory.bytes,
                      (unsigned long long)run->memory.peak_bytes);
        if (run->memory.bytes > most_held[tenth > 5])
            most_held[tenth > 5] = run->memory.bytes;
    }
    /* Buffers grow a little to fit rare ticks; a leak would double it. */
    EXPECT(most_held[1] <= most_held[0] + most_held[0] / 4);
    end_soak(run);
}

int main(int argc, char **argv)
{
    if (argc > 1)
        long_run_ticks = strtoull(argv[1], NULL, 10);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_arrive_after_any_storm),
        cmocka_unit_test(memory_stays_flat_over_a_long_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
