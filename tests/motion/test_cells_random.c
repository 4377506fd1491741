/* Bodies of mixed sizes on random grids, against the cell model. */
#include "world/world.h"
#include "yard.h"

static floor_model *roll_floor(uint32_t seed, uint32_t side, uint32_t wall_one_in)
{
    static const uint32_t connectivities[] = {4, 8, 4, 8, 4, 16};
    pdstar_grid grid = {.connectivity = connectivities[seed % COUNT(connectivities)]};
    grid.width = side + roll(8);
    grid.height = side + roll(8);
    floor_model *floor = floor_of_grid(grid);
    if (seed % 5 == 0)
        floor_pad(floor, 400000);
    for (uint32_t i = floor->node_count / wall_one_in; i > 0; i--)
        floor_block(floor, roll(floor->node_count), true);
    return floor;
}

static void roll_class(yard *site, uint32_t robot_class, uint32_t longest)
{
    pdstar_class_spec spec = {.length = 1 + roll(longest)};
    spec.width = 1 + roll(longest);
    spec.ticks_per_move = site->flags & PDSTAR_REPORTS ? roll(3) : 0;
    yard_define(site, robot_class, spec);
}

static const cell_body *body_of(const yard *site, uint32_t robot)
{
    return &site->bodies[site->robots[robot].robot_class];
}

static pdstar_node roll_place(const yard *site, const cell_body *body)
{
    pdstar_node node = roll(site->floor->node_count);
    for (int tries = 0; tries < 50 && !body_fits(site->floor, body, node); tries++)
        node = roll(site->floor->node_count);
    return node;
}

static void fill(yard *site, uint32_t robot_count, uint32_t longest)
{
    for (uint32_t i = 1; i < YARD_CLASSES; i++)
        roll_class(site, i, longest);
    for (uint32_t tries = 0; tries < 200 && site->robot_count < robot_count; tries++) {
        uint32_t robot_class = roll(YARD_CLASSES);
        yard_add(site, robot_class, roll_place(site, &site->bodies[robot_class]));
    }
}

/* Makes a change, and returns one that undoes it. */
static pdstar_change disturb(floor_model *floor)
{
    static const uint32_t kinds[][2] = {
        {PDSTAR_BLOCK_NODE, PDSTAR_OPEN_NODE}, {PDSTAR_BLOCK_NODE, PDSTAR_OPEN_NODE},
        {PDSTAR_BAR_NODE, PDSTAR_BAR_NODE},    {PDSTAR_CLOSE_EDGE, PDSTAR_OPEN_EDGE},
        {PDSTAR_BAR_EDGE, PDSTAR_BAR_EDGE},    {PDSTAR_SET_EDGE_COST, PDSTAR_SET_EDGE_COST}};
    const uint32_t *kind = kinds[roll(COUNT(kinds))];
    const floor_edge *edge = &floor->edges[roll(floor->edge_count)];
    uint32_t cost = kind[0] == PDSTAR_SET_EDGE_COST ? edge->cost : 0;
    floor_apply(floor, &(pdstar_change){kind[0], edge->from, edge->to, cost + roll(1 << YARD_CLASSES)}, 1);
    return (pdstar_change){kind[1], edge->from, edge->to, cost};
}

enum {
    OPEN_CHANGES = 6
};

/* Undoes the oldest of a few changes for each new one, so that the floor does not fill up. */
static void churn(floor_model *floor, pdstar_change *undoings, uint32_t round)
{
    pdstar_change *oldest = &undoings[round % OPEN_CHANGES];
    if (oldest->kind)
        floor_apply(floor, oldest, 1);
    *oldest = disturb(floor);
}

/* ---- Routes ---- */

static void check_route(yard *site, uint32_t robot)
{
    pdstar_node goal = yard_info(site, robot).goal;
    bool *obstacles = zeroed(site->floor->node_count, sizeof *obstacles);
    for (uint32_t other = 0; other < site->robot_count; other++)
        for (pdstar_node cell = 0; site->robots[other].is_paused && cell < site->floor->node_count; cell++)
            obstacles[cell] |= body_covers(site->floor, body_of(site, other), site->robots[other].node, cell);
    cell_body body = *body_of(site, robot);
    body.who.obstacles = obstacles;
    EXPECT_EQUAL(yard_route_cost(site, robot),
                 body_route_cost(site->floor, &body, site->robots[robot].node, goal));
    free(obstacles);
}

static void check_fit(const floor_model *floor, const cell_body *body, pdstar_node node)
{
    pds_access access = {.class_bit = 1U << body->who.robot_class,
                         .extent = {(uint8_t)(body->length - 1), (uint8_t)(body->width - 1)}};
    EXPECT_EQUAL(pds_world_fits(floor->world, &access, node), body_fits(floor, body, node));
}

static void follow_routes(uint32_t seed)
{
    uint32_t longest = seed % 7 == 3 ? PDSTAR_MAX_BODY_CELLS : 3;
    yard *site = yard_on(roll_floor(seed, 9 + longest, 10 * longest * (longest / 3)),
                         (pdstar_options){.search = seed % 11 == 1 ? pdstar_search_astar() : NULL});
    fill(site, 3, longest);
    pdstar_change undoings[OPEN_CHANGES] = {0};
    for (uint32_t round = 0; round < 50; round++) {
        uint32_t robot = roll(site->robot_count), choice = roll(20);
        if (choice == 0 || yard_info(site, robot).goal == PDSTAR_NO_NODE)
            yard_send(
                site, robot,
                (pdstar_goal){.node = roll_place(
                                  site, &site->bodies[chance(80) ? site->robots[robot].robot_class : 0])});
        else if (choice < 3)
            yard_pause(site, robot, chance(50));
        else if (choice == 3)
            yard_set_class(site, robot, roll(YARD_CLASSES));
        else if (choice == 4)
            roll_class(site, roll(YARD_CLASSES), longest);
        else if (choice < 8)
            yard_report(site, robot, PDSTAR_REPORT_FOUND, roll(site->floor->node_count));
        else if (choice < 11)
            yard_step(site, 100);
        churn(site->floor, undoings, round);
        check_route(site, robot);
        check_fit(site->floor, body_of(site, robot), roll(site->floor->node_count));
    }
    yard_destroy(site);
}

TEST(routes_cost_what_the_model_says)
{
    for_each_seed(90, follow_routes);
}

/* ---- Fleets ---- */

static pdstar_options roll_options(const floor_model *floor)
{
    pdstar_options options = {.flags = chance(70) ? PDSTAR_REPORTS : 0};
    options.flags |= floor->connectivity == 4 && chance(30) ? PDSTAR_TURNS : 0;
    options.effort = roll(PDSTAR_EFFORT_LOW + 1);
    options.overdue_ticks = roll(4);
    options.seed = roll(1000);
    uint32_t promise = roll(4);
    options.commit_steps = promise == 0 ? 1 + roll(3) : 0;
    options.base_milliseconds = promise == 1 ? 100 + roll(500) : 0;
    return options;
}

static void send_somewhere(yard *site, uint32_t robot)
{
    pdstar_goal goal = {.node = roll_place(site, body_of(site, robot)), .arrival = PDSTAR_ARRIVE_DWELL};
    goal.dwell_ticks = 1 + roll(3);
    yard_send(site, robot, goal);
}

/* As a host would, it takes back steps that have become impossible. */
static void step(yard *site, uint32_t punctuality)
{
    yard_step(site, punctuality);
    for (uint32_t robot = 0; robot < site->robot_count; robot++)
        if (site->robots[robot].is_blocked)
            EXPECT_OK(pdstar_planner_recall_steps(site->planner, site->robots[robot].id, NULL));
}

static void meddle(yard *site)
{
    uint32_t robot = roll(site->robot_count), choice = roll(16);
    const yard_robot *model = &site->robots[robot];
    if (choice < 2)
        yard_pause(site, robot, !model->is_paused);
    else if (choice == 2)
        yard_set_class(site, robot, roll(YARD_CLASSES));
    else if (choice == 3)
        roll_class(site, roll(YARD_CLASSES), 3);
    else if (choice == 4)
        yard_report(site, robot, PDSTAR_REPORT_FOUND, roll(site->floor->node_count));
    else if (choice == 5 && model->is_moving)
        EXPECT_OK(yard_report(site, robot, PDSTAR_REPORT_NOT_DONE, model->node));
    else if (choice == 6)
        send_somewhere(site, robot);
}

static void storm(yard *site)
{
    pdstar_change undoings[OPEN_CHANGES] = {0};
    for (uint32_t tick = 0; tick < 60; tick++) {
        for (uint32_t robot = 0; robot < site->robot_count; robot++)
            if (!yard_info(site, robot).goal_count)
                send_somewhere(site, robot);
        step(site, 60);
        meddle(site);
        churn(site->floor, undoings, tick);
    }
}

static bool would_overlap(const yard *site, uint32_t one, pdstar_node node, uint32_t other,
                          pdstar_node other_node)
{
    pdstar_node cells[MOST_SWEPT];
    for (uint32_t i = body_sweep(site->floor, body_of(site, one), node, node, cells); i-- > 0;)
        if (body_covers(site->floor, body_of(site, other), other_node, cells[i]))
            return true;
    return false;
}

/* Whether closures pen another robot in, so that it covers some of a robot's goal wherever it goes. */
static bool is_goal_lost(const yard *site, uint32_t robot, pdstar_node goal)
{
    for (uint32_t other = 0; other < site->robot_count; other++) {
        pdstar_node at = site->robots[other].node;
        bool is_penned = other != robot && would_overlap(site, robot, goal, other, at);
        for (pdstar_node node = 0; is_penned && node < site->floor->node_count; node++)
            is_penned = !body_fits(site->floor, body_of(site, other), node) ||
                        would_overlap(site, robot, goal, other, node) ||
                        body_route_cost(site->floor, body_of(site, other), at, node) == PDSTAR_UNREACHABLE;
        if (is_penned)
            return true;
    }
    return false;
}

/* Whether a robot has a goal that it could reach if it were alone, and that is not rightly given up. */
static bool is_due(const yard *site, uint32_t robot)
{
    pdstar_robot_info info = yard_info(site, robot);
    return info.goal_count && !(info.state == PDSTAR_ROBOT_STUCK && is_goal_lost(site, robot, info.goal)) &&
           body_route_cost(site->floor, body_of(site, robot), info.node, info.goal) != PDSTAR_UNREACHABLE;
}

/* The last closures stay, also those under robots, and robots that are done stay in the way. */
static void calm(yard *site)
{
    for (uint32_t robot = 0; robot < site->robot_count; robot++)
        yard_pause(site, robot, false);
    uint32_t ticks = 0;
    for (uint32_t robot = 0; robot < site->robot_count; robot++) {
        for (; is_due(site, robot); ticks += 20) {
            EXPECT_THAT(ticks < 1000, "robot %u does not arrive", robot);
            for (int i = 0; i < 20; i++)
                step(site, 90);
        }
    }
}

static void run_fleet(uint32_t seed)
{
    floor_model *floor = roll_floor(seed, 12, 60);
    yard *site = yard_on(floor, roll_options(floor));
    fill(site, 3 + roll(6), 3);
    storm(site);
    calm(site);
    yard_destroy(site);
}

TEST(fleets_keep_apart_and_arrive)
{
    for_each_seed(120, run_fleet);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(routes_cost_what_the_model_says),
        cmocka_unit_test(fleets_keep_apart_and_arrive),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
