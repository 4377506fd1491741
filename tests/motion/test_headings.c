/* Which way vehicles on a plant face, and what turning takes. */
#include "plants.h"

#include "motion/spines.h"

#include <math.h>

enum {
    EAST = 1,
    NORTH = 1572,
    WEST = 3143,
    SOUTH = 4713,
    /* Ticks. Vehicles drive 1 m and turn 1 radian in a second. */
    METRE = 10,
    QUARTER = 16,
    HALF = 32,
    MOST_MOVES = 256
};

typedef struct site {
    pdstar_world *world;
    pdstar_planner *planner;
    pdstar_robot robot;
    pdstar_move moves[MOST_MOVES]; /* of the last run */
    uint32_t move_count;
    pdstar_error error;
} site;

typedef struct leg {
    uint32_t heading, ticks;
} leg;

static const pdstar_class_spec disc = {.radius = 200},
                               forward_disc = {.radius = 200, .flags = PDSTAR_NO_REVERSING};

static void open_site(site *here, pdstar_plant plant, pdstar_class_spec spec, pdstar_options options)
{
    *here = (site){.world = make_plant(plant)};
    options.size = sizeof options;
    spec.size = sizeof spec;
    spec.turn_rate = 1000;
    EXPECT_OK(pdstar_planner_create(here->world, &options, &here->planner, NULL));
    EXPECT_OK(pdstar_planner_define_class(here->planner, 0, &spec, NULL));
}

/* From 0 east by 1 to 2, north to 3, up a lift to 4, and east to 5. Each step of `variant` decides further
 * ahead. */
static void open_corner(site *here, pdstar_class_spec spec, uint32_t variant)
{
    open_site(here,
              (pdstar_plant){.piece_length = PDSTAR_MAX_COORDINATE,
                             .level_count = 2,
                             NODES({.x = 0}, {.x = 1000}, {.x = 2000}, {.x = 2000, .y = 1000},
                                   {.x = 2000, .y = 1000, .level = 1}, {.x = 3000, .y = 1000, .level = 1}),
                             LANES(BOTH_WAYS(0, 1), BOTH_WAYS(1, 2), BOTH_WAYS(2, 3),
                                   {.from = 3, .to = 4, .milliseconds = 1000}, BOTH_WAYS(4, 5))},
              spec,
              (pdstar_options){.commit_steps = variant == 1 ? 4 : 0,
                               .base_milliseconds = variant == 2 ? 60000 : 0});
}

static void close_site(site *here)
{
    pdstar_planner_destroy(here->planner);
    pdstar_world_destroy(here->world);
}

static pdstar_status add(site *here, pdstar_node node, uint32_t heading)
{
    pdstar_robot_spec spec = {.node = node, .heading = heading};
    return pdstar_planner_add_robots(here->planner, &spec, 1, sizeof spec, &here->robot, &here->error);
}

static pdstar_status send(site *here, pdstar_node node, uint32_t heading)
{
    pdstar_goal goal = {.robot = here->robot, .node = node, .heading = heading};
    return pdstar_planner_append_goals(here->planner, &goal, 1, sizeof goal, &here->error);
}

static pdstar_status find(site *here, pdstar_node node, uint32_t heading)
{
    pdstar_report report = {
        .robot = here->robot, .kind = PDSTAR_REPORT_FOUND, .node = node, .heading = heading};
    return pdstar_planner_report(here->planner, &report, 1, sizeof report, &here->error);
}

static pdstar_robot_info info_of(const site *here)
{
    pdstar_robot_info info;
    EXPECT_OK(pdstar_planner_get_robot(here->planner, here->robot, &info, sizeof info, NULL));
    return info;
}

static void run(site *here)
{
    here->move_count = 0;
    for (uint32_t tick = 0, count;
         info_of(here).state != PDSTAR_ROBOT_ARRIVED && info_of(here).state != PDSTAR_ROBOT_NO_ROUTE;
         tick++) {
        EXPECT(tick < 20000 && here->move_count < MOST_MOVES);
        EXPECT_OK(pdstar_planner_step(here->planner, NULL));
        EXPECT_OK(pdstar_planner_get_moves(here->planner, &here->moves[here->move_count], 1,
                                           sizeof *here->moves, &count, NULL));
        here->move_count += count;
    }
}

static void expect_legs(site *here, const leg *legs, uint32_t count)
{
    run(here);
    EXPECT_EQUAL(here->move_count, count);
    for (uint32_t i = 0; i < count; i++)
        EXPECT_THAT(here->moves[i].heading == legs[i].heading && here->moves[i].ticks == legs[i].ticks,
                    "move %u has the heading %u and %u ticks", i, here->moves[i].heading,
                    here->moves[i].ticks);
    EXPECT_EQUAL(info_of(here).heading, legs[count - 1].heading);
}

#define EXPECT_LEGS(here, ...) \
    expect_legs(here, (const leg[]){__VA_ARGS__}, COUNT(((const leg[]){__VA_ARGS__})))

static void start_in_headings(uint32_t variant)
{
    const struct {
        const pdstar_class_spec *spec;
        uint32_t heading;
        leg first;
    } cases[] = {{&disc, 0, {EAST, METRE}},
                 {&disc, WEST, {WEST, METRE}},
                 {&disc, PDSTAR_FULL_TURN, {EAST, METRE}},
                 {&disc, 1001, {EAST, METRE + 10}},
                 {&disc, WEST + 500, {WEST, METRE + 5}},
                 {&forward_disc, WEST, {EAST, METRE + HALF}}};
    for (uint32_t i = 0; i < 2 * COUNT(cases); i++) {
        site here;
        uint32_t heading = cases[i / 2].heading;
        open_corner(&here, *cases[i / 2].spec, variant);
        EXPECT_OK(i % 2 ? add(&here, 5, 0) : add(&here, 0, heading));
        EXPECT_OK(i % 2 ? find(&here, 0, heading) : PDSTAR_OK);
        EXPECT_EQUAL(info_of(&here).heading, heading);
        EXPECT_OK(send(&here, 2, 0));
        EXPECT_LEGS(&here, cases[i / 2].first, {cases[i / 2].first.heading, METRE});
        close_site(&here);
    }
}

TEST(the_first_move_turns_from_a_known_heading)
{
    for_each_seed(3, start_in_headings);
}

static void ride_lift(uint32_t variant)
{
    site here;
    open_corner(&here, forward_disc, variant);
    EXPECT_OK(add(&here, 1, 0));
    EXPECT_OK(send(&here, 5, 0));
    EXPECT_LEGS(&here, {EAST, METRE}, {NORTH, METRE + QUARTER}, {NORTH, METRE}, {EAST, METRE + QUARTER});
    close_site(&here);
}

TEST(a_lift_keeps_the_heading)
{
    for_each_seed(3, ride_lift);
}

static void visit_in_headings(uint32_t variant)
{
    site here;
    open_corner(&here, disc, variant);
    EXPECT_OK(add(&here, 0, EAST));
    EXPECT_OK(send(&here, 1, EAST + 1000));
    EXPECT_OK(send(&here, 2, SOUTH));
    EXPECT_OK(send(&here, 3, NORTH));
    EXPECT_LEGS(&here, {EAST + 1000, METRE + 10}, {SOUTH, 10 + METRE + QUARTER}, {NORTH, METRE + HALF});
    EXPECT_OK(send(&here, 3, WEST));
    run(&here);
    EXPECT(!here.move_count && info_of(&here).heading == NORTH);
    close_site(&here);
}

TEST(a_goal_is_reached_in_its_heading_and_left_with_a_turn)
{
    for_each_seed(3, visit_in_headings);
}

TEST(being_found_facing_another_way_takes_back_the_steps)
{
    site here;
    open_corner(&here, disc, 2);
    EXPECT_OK(add(&here, 0, EAST));
    EXPECT_OK(send(&here, 2, 0));
    EXPECT_OK(pdstar_planner_step(here.planner, NULL));
    EXPECT_OK(find(&here, 0, EAST + 100));
    EXPECT_EQUAL(info_of(&here).next_node, 1);
    EXPECT_OK(find(&here, 0, WEST));
    EXPECT_EQUAL(info_of(&here).next_node, 0);
    EXPECT_LEGS(&here, {WEST, METRE}, {WEST, METRE});
    close_site(&here);
}

TEST(on_a_cut_a_vehicle_faces_along_its_lane)
{
    site here;
    open_site(&here,
              (pdstar_plant){.piece_length = 1000, NODES({.x = 0}, {.x = 2000}), LANES(BOTH_WAYS(0, 1))},
              forward_disc, (pdstar_options){0});
    EXPECT_EQUAL(add(&here, 0, PDSTAR_FULL_TURN + 1), PDSTAR_INVALID_ARGUMENT);
    EXPECT_EQUAL(add(&here, 2, NORTH), PDSTAR_INVALID_ARGUMENT);
    EXPECT(strstr(here.error.message, "is a cut"));
    EXPECT_OK(add(&here, 2, EAST + 100));
    EXPECT_EQUAL(find(&here, 2, NORTH), PDSTAR_INVALID_ARGUMENT);
    EXPECT_EQUAL(send(&here, 2, EAST), PDSTAR_INVALID_ARGUMENT);
    EXPECT_OK(send(&here, 1, NORTH));
    EXPECT_LEGS(&here, {NORTH, METRE + QUARTER});
    EXPECT_OK(find(&here, 2, 0));
    EXPECT_EQUAL(info_of(&here).heading, PDSTAR_HEADING_ANY);
    close_site(&here);
}

static double angle_off_lane(const site *here, const pdstar_move *move)
{
    const pds_plant *plant = here->world->plant;
    pds_vector way = pds_lane_way(plant, piece_between(here->world, move->from, move->to).lane);
    return way.x || way.y ? (move->heading - 1) / 1000.0 - atan2((double)way.y, (double)way.x) : 0;
}

static void roam(uint32_t seed)
{
    random_plant plant;
    roll_plant(&plant);
    for (uint32_t i = 0; i < plant.spec.lane_count; i++)
        plant.lanes[i].flags &= ~(uint32_t)PDSTAR_GATED;
    site here;
    bool reverses = seed % 2;
    open_site(&here, plant.spec,
              (pdstar_class_spec){.length = 400, .width = 200, .flags = reverses ? 0 : PDSTAR_NO_REVERSING},
              (pdstar_options){0});
    EXPECT_OK(add(&here, 0, 0));
    EXPECT_OK(send(&here, plant.spec.node_count - 1, 0));
    run(&here);
    for (uint32_t i = 0; i < here.move_count; i++) {
        double off = angle_off_lane(&here, &here.moves[i]);
        EXPECT(fabs(sin(off)) < 0.002 && (reverses || cos(off) > 0));
    }
    pds_spine *spines = zeroed(here.world->plant->element_count, sizeof *spines);
    pds_find_spines(here.world, spines);
    for (pdstar_node node = 0; node < plant.spec.node_count; node++) {
        bool has_room = spines[node].facing >= (reverses ? PDS_FACES_ANY_WAY : PDS_FACES_BY_BACKING);
        EXPECT_EQUAL(send(&here, node, NORTH), has_room ? PDSTAR_OK : PDSTAR_INVALID_ARGUMENT);
    }
    free(spines);
    close_site(&here);
}

TEST(a_rectangle_faces_along_its_lanes_and_turns_only_where_its_outline_does)
{
    for_each_seed(300, roam);
}

/* Three vehicles tour the corners of a square with a spur, each time to another heading. */
static void tour(uint32_t seed)
{
    site here;
    open_site(&here,
              (pdstar_plant){
                  NODES({.x = 0}, {.x = 4000}, {.x = 4000, .y = 4000}, {.y = 4000}, {.x = -3000, .y = -3000}),
                  LANES(BOTH_WAYS(0, 1), BOTH_WAYS(1, 2), BOTH_WAYS(2, 3), BOTH_WAYS(3, 0), BOTH_WAYS(0, 4))},
              disc,
              (pdstar_options){.commit_steps = seed % 3 == 1 ? 4 : 0,
                               .base_milliseconds = seed % 3 == 2 ? 3000 : 0});
    pdstar_goal goals[3];
    for (uint32_t i = 0; i < COUNT(goals); i++) {
        EXPECT_OK(add(&here, i, 1 + roll(PDSTAR_FULL_TURN)));
        goals[i] =
            (pdstar_goal){here.robot, i + 1, 1 + roll(PDSTAR_FULL_TURN), PDSTAR_ARRIVE_DWELL, 5, 0, 0, 0};
    }
    EXPECT_OK(pdstar_planner_set_goals(here.planner, goals, COUNT(goals), sizeof *goals, NULL));
    for (uint32_t tick = 0, arrivals = 0, count; arrivals < 30; tick++) {
        pdstar_event events[16];
        EXPECT(tick < 5000);
        EXPECT_OK(pdstar_planner_step(here.planner, NULL));
        EXPECT_OK(
            pdstar_planner_take_events(here.planner, events, COUNT(events), sizeof *events, &count, NULL));
        for (const pdstar_event *event = events; event < events + count; event++) {
            if (event->kind != PDSTAR_EVENT_ARRIVED)
                continue;
            pdstar_goal *goal = &goals[(uint32_t)event->robot];
            here.robot = event->robot;
            EXPECT_EQUAL(info_of(&here).heading, goal->heading);
            goal->node = (goal->node + 1) % 4;
            goal->heading = 1 + roll(PDSTAR_FULL_TURN);
            EXPECT_OK(pdstar_planner_append_goals(here.planner, goal, 1, sizeof *goal, NULL));
            arrivals++;
        }
    }
    pdstar_counters counters = {.size = sizeof counters};
    EXPECT_OK(pdstar_planner_get_counters(here.planner, &counters, NULL));
    EXPECT_EQUAL(counters.vetoes, 0);
    close_site(&here);
}

TEST(a_fleet_absorbs_the_turns_at_its_goals)
{
    for_each_seed(12, tour);
}

/* Both ways of changing a class must agree. */
static pdstar_status become(site *here, pdstar_class_spec spec)
{
    spec.size = sizeof spec;
    EXPECT_OK(pdstar_planner_define_class(here->planner, 1, &spec, NULL));
    pdstar_status status = pdstar_planner_set_class(here->planner, here->robot, 1, &here->error);
    EXPECT_OK(pdstar_planner_set_class(here->planner, here->robot, 0, NULL));
    EXPECT_EQUAL(pdstar_planner_define_class(here->planner, 0, &spec, NULL), status);
    return status;
}

TEST(a_change_of_class_is_refused_if_it_needs_a_turn_where_there_is_no_room)
{
    const pdstar_class_spec rectangle = {.length = 3000, .width = 800};
    for (uint32_t i = 0; i < 12; i++) {
        bool is_across = i % 2, backs = i / 2 % 2;
        site here;
        open_site(&here, (pdstar_plant){NODES({.x = 0}, {.x = 8000}), LANES(BOTH_WAYS(0, 1))}, disc,
                  (pdstar_options){.commit_steps = i / 4 == 1 ? 4 : 0,
                                   .base_milliseconds = i / 4 == 2 ? 60000 : 0});
        EXPECT_OK(add(&here, 0, backs ? WEST : EAST));
        EXPECT_OK(send(&here, 1, is_across ? NORTH : 0));
        for (uint32_t tick = 0; tick < 3 * METRE; tick++)
            EXPECT_OK(pdstar_planner_step(here.planner, NULL));
        EXPECT_EQUAL(become(&here, forward_disc), backs ? PDSTAR_WRONG_STATE : PDSTAR_OK);
        run(&here);
        EXPECT_EQUAL(become(&here, rectangle), is_across ? PDSTAR_WRONG_STATE : PDSTAR_OK);
        EXPECT(!is_across || strstr(here.error.message, "on node 1"));
        close_site(&here);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_move_turns_from_a_known_heading),
        cmocka_unit_test(a_lift_keeps_the_heading),
        cmocka_unit_test(a_goal_is_reached_in_its_heading_and_left_with_a_turn),
        cmocka_unit_test(being_found_facing_another_way_takes_back_the_steps),
        cmocka_unit_test(on_a_cut_a_vehicle_faces_along_its_lane),
        cmocka_unit_test(a_rectangle_faces_along_its_lanes_and_turns_only_where_its_outline_does),
        cmocka_unit_test(a_fleet_absorbs_the_turns_at_its_goals),
        cmocka_unit_test(a_change_of_class_is_refused_if_it_needs_a_turn_where_there_is_no_room),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
