/* The extremes, on every kind of floor: every move lost, robots silent for good, and closures and changes of
 * goal in every tick. The scene judges safety and vetoes. Here every robot must also get on, or the host must
 * have been told why not. */
#include "disturbances.h"
#include "promises.h"
#include "random_floors.h"
#include "reasons.h"

enum {
    TICKS = 160,
    MOST_QUIET_TICKS = 66, /* doc/rules.md promises an event after 64 */
    MOST_ROBOTS = MOST_PROMISED_ROBOTS
};

typedef struct weather {
    uint32_t lost_percent;   /* of moves */
    uint32_t lost_together;  /* percent of ticks, in which all are */
    uint32_t silent_percent; /* of ticks, in which one more robot stops reporting */
    uint32_t goal_percent;   /* of robots, that get another goal in a tick */
    uint32_t closures;       /* in a tick */
    bool recalls;            /* the host takes back steps that are blocked */
} weather;

/* What the host knows of one robot since it last got on. */
typedef struct watch {
    uint32_t quiet_ticks;
    uint32_t circling_ticks; /* in a row, in which it stood for no outside cause, and nothing was reported */
    bool is_overdue;
    pdstar_node node;
    uint32_t heading;
} watch;

static void note_events(scene *stage, watch *watches)
{
    for (const pdstar_event *event = stage->events; event < stage->events + stage->event_count; event++) {
        watch *robot = &watches[(uint32_t)event->robot];
        if (event->kind == PDSTAR_EVENT_HELD_UP)
            robot->quiet_ticks = 0;
        robot->is_overdue |= event->kind == PDSTAR_EVENT_OVERDUE;
        if (event->kind == PDSTAR_EVENT_ARRIVED)
            *robot = (watch){0};
    }
}

static bool has_blocked_step(const scene *stage, uint32_t robot)
{
    pdstar_move steps[MOST_STEPS];
    for (uint32_t i = scene_steps(stage, robot, steps); i-- > 0;)
        if (stage->robots[robot].event_counts[PDSTAR_EVENT_STEPS_BLOCKED] &&
            steps[i].to == stage->robots[robot].told_blocked)
            return true;
    return scene_find_event(stage, PDSTAR_EVENT_STEPS_BLOCKED, robot);
}

static void expect_progress_or_reason(const scene *stage, uint32_t index, watch *robot)
{
    const scene_robot *model = &stage->robots[index];
    pdstar_robot_info info = scene_info(stage, index);
    bool has_moved = info.node != robot->node || info.heading != robot->heading;
    robot->node = info.node;
    robot->heading = info.heading;
    /* A move that is tried in vain stays overdue. */
    robot->is_overdue &= model->ticks_left || (model->started_at + 1 == stage->ticks && !has_moved);
    bool has_reason = info.state != PDSTAR_ROBOT_MOVING && info.state != PDSTAR_ROBOT_WAITING;
    if (has_reason || robot->is_overdue || has_blocked_step(stage, index) ||
        (has_moved && !info.stalled_ticks))
        robot->quiet_ticks = 0;
    else
        robot->quiet_ticks += !model->ticks_left;
    EXPECT_THAT(robot->quiet_ticks <= MOST_QUIET_TICKS, "tick %llu: robot %u gets nowhere without a word",
                (unsigned long long)stage->ticks, index);
    /* A move that is not overdue yet must become so. The default limit is learned: see test_lateness.c. */
    EXPECT(!model->ticks_left || robot->is_overdue || !stage->options.overdue_ticks ||
           stage->ticks - model->started_at <= model->move.ticks + stage->options.overdue_ticks + 1);
}

static bool is_moving(const scene *stage, const scene_robot *model)
{
    return model->ticks_left || (model->move.ticks && model->started_at + model->move.ticks >= stage->ticks &&
                                 model->node == model->move.to);
}

/* A standoff is the planner's own doing, so it has to end, or become a jam that the host has heard of. */
static void expect_chain(const scene *stage, uint32_t index, watch *robot)
{
    const scene_robot *model = &stage->robots[index];
    chain why = chain_of(stage->planner, model->id);
    EXPECT_THAT(why.length || is_moving(stage, model), "tick %llu: robot %u stands without a reason",
                (unsigned long long)stage->ticks, index);
    uint32_t root = root_of(&why);
    robot->circling_ticks =
        root == PDSTAR_WAIT_STANDOFF || root == PDSTAR_WAIT_PLANNING ? robot->circling_ticks + 1 : 0;
    for (uint32_t i = 0; i < why.length; i++)
        if (scene_find_event(stage, PDSTAR_EVENT_HELD_UP, (uint32_t)why.waits[i].robot))
            robot->circling_ticks = 0;
    EXPECT_THAT(robot->circling_ticks <= MOST_QUIET_TICKS, "tick %llu: robot %u has long had reason %u",
                (unsigned long long)stage->ticks, index, root);
    EXPECT(root != PDSTAR_WAIT_JAM || scene_counters(stage).jams_reported);
}

static void blow(scene *stage, const weather *sky)
{
    for (uint32_t i = 0; i < sky->closures; i++)
        disturb_floor(stage->floor);
    for (uint32_t i = 0; i < stage->robot_count; i++)
        if (stage->robots[i].on_floor && chance(sky->goal_percent))
            scene_set_goal(stage, i, random_goal(stage->floor));
    if (stage->robot_count && chance(sky->silent_percent))
        stage->robots[roll(stage->robot_count)].is_silent = true;
    renew_goals(stage);
}

static void recall_blocked_steps(scene *stage)
{
    for (uint32_t i = 0; i < stage->event_count; i++)
        if (stage->events[i].kind == PDSTAR_EVENT_STEPS_BLOCKED &&
            stage->robots[(uint32_t)stage->events[i].robot].on_floor)
            scene_recall(stage, (uint32_t)stage->events[i].robot);
}

static weather random_weather(void)
{
    static const uint32_t percents[] = {0, 0, 25, 100};
    weather sky = {.lost_percent = percents[roll(4)]};
    sky.lost_together = roll(2) * 25;
    sky.silent_percent = roll(2) * 3;
    sky.goal_percent = percents[roll(4)];
    sky.closures = roll(3);
    sky.recalls = chance(60);
    return sky;
}

/* Two rooms and a corridor, which is a passage unless moves are slanted, and where jams come often. */
static floor_model *two_rooms(uint32_t connectivity)
{
    return floor_of_text(".....@@@@@.....\n"
                         ".....@@@@@.....\n"
                         "...............\n"
                         ".....@@@@@.....\n"
                         ".....@@@@@.....\n",
                         connectivity);
}

static void weather_storm(uint32_t seed)
{
    floor_model *floor = seed % 10 < FLOOR_KINDS ? random_floor(seed % 10, 7) : two_rooms(seed % 2 ? 4 : 8);
    pdstar_options options = random_options(floor);
    options.flags |= chance(80) ? PDSTAR_REPORTS : 0;
    options.overdue_ticks = chance(75) ? 1 + roll(20) : 0;
    scene *stage = scene_on(floor, options);
    weather sky = random_weather();
    add_random_robots(stage, 10 + roll(60));
    EXPECT(stage->robot_count <= MOST_ROBOTS);
    watch watches[MOST_ROBOTS] = {0};
    promises *promised = zeroed(1, sizeof *promised);
    while (stage->ticks < TICKS) {
        scene_step(stage);
        check_promises(promised, stage);
        if (sky.recalls)
            recall_blocked_steps(stage);
        report_with_losses(stage, 100, chance(sky.lost_together) ? 100 : sky.lost_percent);
        check_promises(promised, stage);
        note_events(stage, watches);
        for (uint32_t i = 0; i < stage->robot_count; i++)
            if (stage->robots[i].on_floor) {
                expect_progress_or_reason(stage, i, &watches[i]);
                expect_chain(stage, i, &watches[i]);
            }
        blow(stage, &sky);
    }
    free(promised);
    scene_destroy(stage);
}

TEST(every_robot_gets_on_or_the_host_is_told_why_not)
{
    for_each_seed(400, weather_storm);
}

/* ---- One silent robot must not stop the others ---- */

static floor_model *open_floor(uint32_t kind)
{
    enum {
        SIDE = 10,
        NODES = SIDE * SIDE
    };
    static const uint32_t connectivities[] = {4, 8, 16};
    if (kind < COUNT(connectivities))
        return floor_of_grid(
            (pdstar_grid){.width = SIDE, .height = SIDE, .connectivity = connectivities[kind]});
    /* A torus, so that no corner can be cut off. */
    pdstar_edge edges[4 * NODES];
    pdstar_exclusion exclusions[8];
    for (uint32_t i = 0; i < COUNT(edges); i++) {
        static const uint32_t offsets[] = {1, SIDE, NODES - 1, NODES - SIDE};
        edges[i] = (pdstar_edge){i / 4, (i / 4 + offsets[i % 4]) % NODES, 1, 1 + roll(2)};
    }
    for (uint32_t i = 0; i < COUNT(exclusions); i++)
        exclusions[i] = (pdstar_exclusion){i % 2, 12 * i, 12 * i + 5};
    return floor_of_roadmap((pdstar_roadmap){.node_count = NODES,
                                             .edges = edges,
                                             .edge_count = COUNT(edges),
                                             .exclusions = exclusions,
                                             .exclusion_count = kind == 3 ? 0 : COUNT(exclusions)});
}

/* A host that does as the manual says, and sends a robot elsewhere when its goal is not to be had. */
static void tend(scene *stage)
{
    scene_step(stage);
    recall_blocked_steps(stage);
    report_with_losses(stage, 100, 0);
    for (uint32_t i = 1; i < stage->robot_count; i++) {
        const scene_robot *robot = &stage->robots[i];
        if (robot->ticks_left && scene_find_event(stage, PDSTAR_EVENT_STEPS_BLOCKED, i) &&
            robot->told_blocked == robot->move.to)
            EXPECT_OK(scene_report(
                stage, &(pdstar_report){.robot = robot->id, .kind = PDSTAR_REPORT_NOT_DONE}, 1, NULL));
        uint32_t state = scene_info(stage, i).state;
        if (state != PDSTAR_ROBOT_MOVING && state != PDSTAR_ROBOT_WAITING)
            scene_set_goal(stage, i, (pdstar_goal){.node = random_node(stage->floor)});
    }
    recall_blocked_steps(stage);
}

static void outlast_silent_robot(uint32_t seed)
{
    floor_model *floor = open_floor(seed % 5);
    pdstar_options options = {.flags = PDSTAR_REPORTS, .commit_steps = roll(2) * 3};
    options.flags |= chance(50) ? PDSTAR_NO_FOLLOW : 0;
    options.flags |= floor->connectivity == 4 && chance(50) ? PDSTAR_TURNS : 0;
    scene *stage = scene_on(floor, options);
    scene_add(stage, 44, 47);
    stage->robots[0].is_silent = true;
    for (uint32_t tick = 0; tick <= options.commit_steps; tick++)
        scene_step(stage);
    while (stage->robot_count < 12)
        scene_try_add(stage, (pdstar_robot_spec){.node = random_node(floor)});
    uint32_t pause_tick = chance(50) ? 8 + roll(40) : UINT32_MAX, arrivals[12] = {0};
    while (stage->ticks < 100) {
        if (stage->ticks == pause_tick)
            scene_pause(stage, 0, true);
        tend(stage);
    }
    for (uint32_t i = 1; i < stage->robot_count; i++)
        arrivals[i] = scene_count_events(stage, PDSTAR_EVENT_ARRIVED, i);
    while (stage->ticks < 400)
        tend(stage);
    EXPECT_EQUAL(scene_count_events(stage, PDSTAR_EVENT_OVERDUE, 0), 1);
    for (uint32_t i = 1; i < stage->robot_count; i++)
        EXPECT_THAT(scene_count_events(stage, PDSTAR_EVENT_ARRIVED, i) >= arrivals[i] + 3,
                    "robot %u has stopped", i);
    scene_destroy(stage);
}

TEST(the_fleet_works_on_round_a_silent_robot)
{
    for_each_seed(40, outlast_silent_robot);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_robot_gets_on_or_the_host_is_told_why_not),
        cmocka_unit_test(the_fleet_works_on_round_a_silent_robot),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
