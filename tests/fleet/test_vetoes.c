/* The safety check against a resolver that is wrong on purpose: the real one, with some proposals
 * overwritten. */
#include "disturbances.h"
#include "random_floors.h"

#include "planner/planner.h"

enum {
    MOST_ROBOTS = 128
};

static struct {
    const pds_resolver *honest[2];
    pds_resolver resolvers[2];
    const pds_resolving *first;
    const pds_roster *roster;
    pdstar_state lies[MOST_ROBOTS]; /* PDSTAR_NO_STATE for none */
    pds_proposal proposals[MOST_ROBOTS];
} liar;

static bool plan_with_lies(void *state, pds_plan *plan)
{
    EXPECT(liar.honest[state != liar.first->state]->plan(state, plan) &&
           liar.roster->slot_count <= MOST_ROBOTS);
    for (uint32_t slot = 0; slot < liar.roster->slot_count; slot++) {
        liar.proposals[slot] = plan->proposals[slot];
        if (liar.lies[slot] != PDSTAR_NO_STATE)
            liar.proposals[slot].next = liar.lies[slot];
    }
    memset(liar.lies, 0xff, sizeof liar.lies);
    plan->proposals = liar.proposals;
    return true;
}

static void corrupt(scene *stage)
{
    for (uint32_t i = 0; i < 2; i++) {
        liar.resolvers[i] = *(liar.honest[i] = stage->planner->resolvers[i].resolver);
        liar.resolvers[i].plan = plan_with_lies;
        stage->planner->resolvers[i].resolver = &liar.resolvers[i];
    }
    liar.first = &stage->planner->resolvers[0];
    liar.roster = &stage->planner->roster;
    memset(liar.lies, 0xff, sizeof liar.lies);
    stage->expects_vetoes = true;
}

/* The lies are the next nodes of the first robots. */
static void expect_veto(scene *stage, const pdstar_state *lies, uint32_t count)
{
    corrupt(stage);
    memcpy(liar.lies, lies, count * sizeof *lies);
    scene_step(stage);
    EXPECT_EQUAL(scene_counters(stage).vetoes, 1);
    EXPECT_EQUAL(scene_counters(stage).ticks, 1);
    EXPECT_EQUAL(stage->move_count, 0);
    EXPECT(scene_run(stage, 40) <= 40 || scene_info(stage, 0).state == PDSTAR_ROBOT_PAUSED);
    EXPECT_EQUAL(scene_counters(stage).vetoes, 1);
    scene_destroy(stage);
}

#define EXPECT_VETO(stage, ...) \
    expect_veto(stage, (const pdstar_state[]){__VA_ARGS__}, COUNT(((const pdstar_state[]){__VA_ARGS__})))

static scene *square_of_four(pdstar_options options)
{
    return scene_of_text("ab.A\n"
                         "dc.B\n"
                         "@@..\n",
                         options);
}

TEST(each_kind_of_clash_is_vetoed_and_the_fleet_goes_on)
{
    for (uint32_t rules = PDSTAR_RULES_FLEET; rules <= PDSTAR_RULES_PAPER; rules++) {
        pdstar_options options = {.rules = rules};
        const char *open = "a.b\n...\nA.B\n";
        scene *stages[3] = {scene_of_text(open, options), scene_of_text(open, options),
                            scene_of_text(open, options)};
        for (uint32_t i = 0; i < 3; i++)
            for (uint32_t robot = 0; robot < 2; robot++)
                scene_set_goal(stages[i], robot,
                               (pdstar_goal){.node = 6 + 2 * robot, .arrival = PDSTAR_ARRIVE_STAY});
        EXPECT_VETO(stages[0], 1, 1);
        EXPECT_VETO(stages[1], 4, 2);
        EXPECT_VETO(stages[2], 1000000, 2);
    }
    EXPECT_VETO(square_of_four((pdstar_options){0}), 1, 1, 5, 4);
    EXPECT_VETO(square_of_four((pdstar_options){0}), 1, 0, 5, 4);
    EXPECT_VETO(square_of_four((pdstar_options){0}), 0, 1, 9, 4);
    EXPECT_VETO(square_of_four((pdstar_options){.flags = PDSTAR_NO_FOLLOW}), 1, 5, 4, 0);
}

TEST(moves_that_cross_or_are_excluded_are_vetoed)
{
    scene *stage = scene_on(floor_of_text("...\n...\n", 8), (pdstar_options){0});
    scene_add(stage, 0, 3);
    scene_add(stage, 1, 2);
    EXPECT_VETO(stage, 4, 3);

    const pdstar_edge edges[] = {{0, 1, 1, 1}, {2, 3, 1, 1}};
    pdstar_roadmap roadmap = {.node_count = 4, .edges = edges, .edge_count = 2, .exclusion_count = 1};
    roadmap.exclusions = &(pdstar_exclusion){PDSTAR_EXCLUDE_EDGES, 0, 1};
    stage = scene_on(floor_of_roadmap(roadmap), (pdstar_options){0});
    scene_add(stage, 0, 1);
    scene_add(stage, 2, 3);
    EXPECT_VETO(stage, 1, 3);
}

TEST(a_move_of_a_paused_robot_is_vetoed)
{
    scene *stage = scene_of_text("a.A\n", (pdstar_options){0});
    scene_pause(stage, 0, true);
    EXPECT_VETO(stage, 1);
}

/* A lie that happens to be safe stands. Only one that leads nowhere near is sure to be vetoed, and the
 * resolver has planned and kept something else either way, so every tick with a lie has one of those. */
static void lie_through_storm(uint32_t seed)
{
    floor_model *floor = random_floor(seed, 7);
    scene *stage = scene_on(floor, random_options(floor));
    corrupt(stage);
    add_random_robots(stage, 30 + roll(50));
    uint64_t vetoes = 0;
    while (stage->robot_count && stage->ticks < 60) {
        uint32_t robot = roll(stage->robot_count);
        bool lies = chance(20) && stage->robots[robot].on_floor;
        liar.lies[robot] = lies ? 4 * floor->node_count + roll(100) : PDSTAR_NO_STATE;
        scene_step(stage);
        EXPECT_EQUAL(scene_counters(stage).vetoes, vetoes += lies);
        report_at_random(stage);
        if (chance(30))
            disturb_fleet(stage, stage->robot_count + 1);
        renew_goals(stage);
    }
    scene_destroy(stage);
}

TEST(a_veto_at_any_moment_harms_nothing_and_causes_no_other)
{
    for_each_seed(200, lie_through_storm);
}

/* The scene's model judges whatever the check lets through. The resolver is dropped after each tick, since it
 * did not make those moves. */
static void lie_at_random(uint32_t seed)
{
    floor_model *floor = random_floor(seed, 5);
    pdstar_options options = random_options(floor);
    options.flags &= ~(uint32_t)PDSTAR_TURNS;
    options.rules = PDSTAR_RULES_PAPER;
    options.resolver = PDSTAR_RESOLVER_AUTO;
    scene *stage = scene_on(floor, options);
    corrupt(stage);
    add_random_robots(stage, 20 + roll(50));
    while (stage->robot_count && floor->edge_count && stage->ticks < 40) {
        const floor_edge *edge = &floor->edges[roll(floor->edge_count)];
        for (uint32_t i = 0; i < stage->robot_count; i++)
            if (stage->robots[i].node == edge->from)
                liar.lies[i] = chance(80) ? edge->to : edge->from;
        scene_step(stage);
        scene_finish_moves(stage);
        pds_drop_resolver(&stage->planner->resolvers[0]);
        renew_goals(stage);
    }
    scene_destroy(stage);
}

TEST(no_lie_leads_to_a_collision)
{
    for_each_seed(400, lie_at_random);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_of_clash_is_vetoed_and_the_fleet_goes_on),
        cmocka_unit_test(moves_that_cross_or_are_excluded_are_vetoed),
        cmocka_unit_test(a_move_of_a_paused_robot_is_vetoed),
        cmocka_unit_test(a_veto_at_any_moment_harms_nothing_and_causes_no_other),
        cmocka_unit_test(no_lie_leads_to_a_collision),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
