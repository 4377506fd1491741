/* The library's searches and graphs against the model's Dijkstra, on every kind of floor, through changes. */
#include "disturbances.h"
#include "random_floors.h"

/* Those that paused robots stand on, and those that these exclude. */
static bool *paused_nodes(const scene *stage)
{
    bool *nodes = zeroed(stage->floor->node_count, sizeof *nodes);
    for (const scene_robot *robot = stage->robots; robot < stage->robots + stage->robot_count; robot++)
        nodes[robot->node] |= robot->on_floor && (robot->paused || robot->start_tick > stage->ticks);
    bool *stood_on = memcpy(zeroed(stage->floor->node_count, sizeof *nodes), nodes, stage->floor->node_count);
    for (uint32_t i = 0; i < stage->floor->exclusion_count; i++) {
        const pdstar_exclusion *pair = &stage->floor->exclusions[i];
        if (pair->kind == PDSTAR_EXCLUDE_NODES && (stood_on[pair->first] || stood_on[pair->second]))
            nodes[pair->first] = nodes[pair->second] = true;
    }
    free(stood_on);
    return nodes;
}

static uint32_t side_for(uint32_t seed)
{
    return seed % 5 || seed % FLOOR_KINDS > 2 ? 10 : 40;
}

/* ---- Routes, as a host sees them ---- */

static void check_route(scene *stage, uint32_t robot, pdstar_goal goal)
{
    const scene_robot *model = &stage->robots[robot];
    bool *obstacles = paused_nodes(stage);
    traveller who = {stage->options.flags & PDSTAR_TURNS, model->robot_class, obstacles};
    pdstar_cost *costs = floor_costs_to(stage->floor, &who, goal.node, goal.heading), cost, sum = 0;
    pdstar_node *nodes = zeroed(stage->floor->node_count, sizeof *nodes);
    uint32_t count;
    EXPECT_OK(pdstar_planner_get_route(stage->planner, model->id, nodes, stage->floor->node_count, &count,
                                       &cost, NULL));
    EXPECT_EQUAL(cost, costs[who.turns ? 4 * model->node + model->heading - 1 : model->node]);
    EXPECT_EQUAL(count == 0, cost == PDSTAR_UNREACHABLE);
    EXPECT(!count || (nodes[0] == model->node && nodes[count - 1] == goal.node));
    for (uint32_t i = 1; i < count; i++) {
        const floor_edge *edge = floor_find_edge(stage->floor, nodes[i - 1], nodes[i]);
        EXPECT(edge && floor_can_drive(stage->floor, &who, edge));
        sum += edge->cost;
    }
    EXPECT(!count || who.turns || sum == cost);
    free(nodes);
    free(costs);
    free(obstacles);
}

static void follow_routes(uint32_t seed)
{
    floor_model *floor = random_floor(seed, side_for(seed));
    if (seed % 3 == 0)
        floor_pad(floor, 300000);
    pdstar_options options = {.effort = PDSTAR_EFFORT_LOW, .flags = PDSTAR_NO_GUIDANCE};
    options.flags |= random_options(floor).flags & (PDSTAR_TURNS | PDSTAR_NO_SHARING);
    options.search = seed % 7 ? NULL : pdstar_search_astar();
    scene *stage = scene_on(floor, options);
    pdstar_goal goal = {.node = random_node(floor)};
    goal.heading = roll(5);
    floor_block(floor, 0, false);
    for (int i = 0; i < 3; i++) {
        pdstar_node start = random_node(floor);
        uint32_t robot =
            scene_try_add(stage, (pdstar_robot_spec){.node = floor->nodes[start].blocked ? 0 : start});
        if (robot != ANY_ROBOT)
            scene_set_goal(stage, robot, goal);
    }
    for (int round = 0; round < 60; round++) {
        uint32_t robot = roll(stage->robot_count), choice = roll(10);
        pdstar_report found = {.robot = stage->robots[robot].id, .kind = PDSTAR_REPORT_FOUND};
        found.node = roll(floor->node_count);
        if (choice == 0)
            scene_pause(stage, robot, chance(40));
        else if (choice == 1)
            scene_set_class(stage, robot, roll(RANDOM_CLASSES));
        else if (choice == 2)
            scene_report(stage, &found, 1, NULL);
        else if (choice < 6)
            scene_step(stage);
        for (uint32_t i = roll(3) * (1 + floor->node_count / 200); i > 0; i--)
            disturb_floor(floor);
        if (!scene_steps(stage, robot, NULL))
            check_route(stage, robot, goal);
    }
    scene_destroy(stage);
}

TEST(routes_cost_what_dijkstra_says)
{
    for_each_seed(320, follow_routes);
}

/* ---- The graph and D* Lite, as a search that wraps it sees them ---- */

static struct {
    scene *stage;
    pdstar_goal goal;
    const pdstar_graph *graph;
    void *instance;
    struct {
        void *instance;
        const pdstar_graph *graph;
    } made[2]; /* the latest for each graph: the class has its own only while it is barred somewhere */
} audit;

static pdstar_status create_audited(void *context, const pdstar_graph *graph, const pdstar_state *goals,
                                    uint32_t goal_count, void **instance)
{
    pdstar_status status = pdstar_search_dstar_lite()->create(context, graph, goals, goal_count, instance);
    audit.graph = graph;
    audit.instance = *instance;
    uint32_t index = audit.made[0].graph && audit.made[0].graph != graph;
    audit.made[index].instance = *instance;
    audit.made[index].graph = graph;
    if (audit.made[!index].instance == *instance)
        audit.made[!index].instance = NULL;
    return status;
}

static bool has_arc(const pdstar_arc *arcs, uint32_t count, pdstar_state state, pdstar_cost cost)
{
    while (count && (arcs[count - 1].state != state || arcs[count - 1].cost != cost))
        count--;
    return count != 0;
}

/* `inward` checks the predecessors. */
static void check_arcs(const traveller *who, pdstar_state state, bool inward)
{
    const floor_model *floor = audit.stage->floor;
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    uint32_t count =
        (inward ? pdstar_graph_predecessors : pdstar_graph_successors)(audit.graph, state, arcs, COUNT(arcs));
    uint32_t each = who->turns ? 4 : 1, facing = state % each, wanted = 0;
    const floor_node *node = &floor->nodes[state / each];
    for (const floor_edge *edge = inward ? node->first_in : node->first_out; edge;
         edge = inward ? edge->next_in : edge->next_out) {
        if (!floor_is_open(floor, who, edge->from) || !floor_can_drive(floor, who, edge) ||
            (who->turns && edge->heading != facing + 1))
            continue;
        EXPECT(has_arc(arcs, count, (inward ? edge->from : edge->to) * each + facing, edge->cost));
        wanted++;
    }
    EXPECT_EQUAL(count, wanted + (who->turns && floor_is_open(floor, who, state / each) ? 2 : 0));
    pdstar_state far = roll(floor->node_count * each);
    for (uint32_t i = 0; !inward && i < count; i++)
        EXPECT(pdstar_graph_lower_bound(audit.graph, state, far) <=
               arcs[i].cost + pdstar_graph_lower_bound(audit.graph, arcs[i].state, far));
}

/* Asks from anywhere, with any focus, and in instalments. */
static void check_answer(const pdstar_cost *costs, pdstar_state state)
{
    pdstar_cost cost = PDSTAR_COST_PENDING;
    pdstar_query query = {.size = sizeof query, .count = 1, .states = &state, .costs = &cost};
    while (cost == PDSTAR_COST_PENDING) {
        query.focus = chance(30)   ? PDSTAR_NO_STATE
                      : chance(70) ? state
                                   : roll(pdstar_graph_state_count(audit.graph));
        query.budget = 1 + roll(200);
        EXPECT_OK(pdstar_search_dstar_lite()->answer(audit.instance, &query));
        EXPECT(query.expansions <= query.budget &&
               (cost != PDSTAR_COST_PENDING || query.expansions == query.budget));
    }
    EXPECT_EQUAL(cost, costs[state]);
}

static void audit_search(const traveller *who)
{
    pdstar_cost *costs = floor_costs_to(audit.stage->floor, who, audit.goal.node, audit.goal.heading);
    for (uint32_t i = roll(4); i > 0; i--) {
        pdstar_state state = roll(pdstar_graph_state_count(audit.graph));
        check_arcs(who, state, false);
        check_arcs(who, state, true);
        if (floor_is_open(audit.stage->floor, who, who->turns ? state / 4 : state))
            check_answer(costs, state);
    }
    free(costs);
}

static pdstar_status answer_audited(void *instance, pdstar_query *query)
{
    audit.instance = instance;
    audit.graph = audit.made[audit.made[1].instance == instance].graph;
    return pdstar_search_dstar_lite()->answer(instance, query);
}

static void audit_floor(uint32_t seed)
{
    pdstar_search search = *pdstar_search_dstar_lite();
    search.create = create_audited;
    search.answer = answer_audited;
    floor_model *floor = random_floor(seed, side_for(seed));
    traveller who = {.turns = floor->connectivity == 4 && chance(50), .robot_class = 1};
    scene *stage = audit.stage =
        scene_on(floor, (pdstar_options){.search = &search,
                                         .flags = PDSTAR_NO_GUIDANCE | (who.turns ? PDSTAR_TURNS : 0)});
    memset(audit.made, 0, sizeof audit.made);
    audit.goal = (pdstar_goal){.node = 1 + roll(floor->node_count - 1)};
    audit.goal.heading = roll(5);
    floor_block(floor, 0, false);
    scene_try_add(stage, (pdstar_robot_spec){.robot_class = who.robot_class});
    scene_set_goal(stage, 0, audit.goal);
    for (int round = 0; round < 100; round++) {
        /* The instance is known to be alive and up to date only if it has just been asked. */
        audit.instance = NULL;
        scene_route_cost(stage, 0);
        if (audit.instance)
            audit_search(&who);
        disturb_floor(floor);
    }
    scene_destroy(stage);
}

TEST(graphs_and_answers_agree_with_the_model)
{
    for_each_seed(240, audit_floor);
}

TEST(a_graph_ignores_bad_arguments)
{
    pdstar_search search = *pdstar_search_dstar_lite();
    search.create = create_audited;
    scene *stage = scene_of_text(".a.A\n", (pdstar_options){.search = &search});
    scene_step(stage);
    pdstar_arc arcs[2] = {0};
    EXPECT_EQUAL(pdstar_graph_state_count(NULL), 0);
    EXPECT_EQUAL(pdstar_graph_successors(NULL, 1, arcs, 2), 0);
    EXPECT_EQUAL(pdstar_graph_successors(audit.graph, 4, arcs, 2), 0);
    EXPECT_EQUAL(pdstar_graph_predecessors(audit.graph, 1, NULL, 2), 0);
    EXPECT_EQUAL(pdstar_graph_predecessors(audit.graph, 1, NULL, 0), 2);
    EXPECT_EQUAL(pdstar_graph_successors(audit.graph, 1, arcs, 1), 2);
    EXPECT(arcs[0].cost && !arcs[1].cost);
    EXPECT_EQUAL(pdstar_graph_lower_bound(NULL, 0, 3), 0);
    EXPECT_EQUAL(pdstar_graph_lower_bound(audit.graph, 0, PDSTAR_NO_STATE), 0);
    scene_destroy(stage);
}

/* ---- The fast path against the plain one ---- */

/* One dear edge, in a pocket that nobody can reach, keeps a whole grid off packed arcs and floods. */
static uint64_t plan_with_pocket(uint32_t seed, uint32_t pocket_cost)
{
    seed_dice(seed);
    floor_model *floor = floor_of_grid((pdstar_grid){.width = 24, .height = 20});
    for (pdstar_node node = 0; node < floor->node_count; node++)
        floor_block(floor, node, node < 2 * floor->width || chance(20));
    pdstar_options options = random_options(floor);
    options.flags |= PDSTAR_NO_GUIDANCE;
    scene *stage = scene_on(floor, options);
    add_random_robots(stage, 4);
    const pdstar_change pocket[] = {
        {PDSTAR_OPEN_NODE, 0, 0, 0}, {PDSTAR_OPEN_NODE, 1, 0, 0}, {PDSTAR_SET_EDGE_COST, 0, 1, pocket_cost}};
    floor_apply(floor, pocket, COUNT(pocket));
    for (int tick = 0; tick < 40; tick++) {
        scene_step(stage);
        scene_finish_moves(stage);
        renew_goals(stage);
        pdstar_node node = 2 * floor->width + roll(floor->node_count - 2 * floor->width);
        if (tick > 20)
            floor_block(floor, node, !floor->nodes[node].blocked);
    }
    uint64_t hash = stage->plan_hash;
    scene_destroy(stage);
    return hash;
}

static void compare_paths(uint32_t seed)
{
    uint64_t packed = plan_with_pocket(seed, 1);
    EXPECT_EQUAL(packed, plan_with_pocket(seed, 1000));
}

TEST(packed_arcs_and_floods_give_the_plain_paths_plan)
{
    for_each_seed(20, compare_paths);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(routes_cost_what_dijkstra_says),
        cmocka_unit_test(graphs_and_answers_agree_with_the_model),
        cmocka_unit_test(a_graph_ignores_bad_arguments),
        cmocka_unit_test(packed_arcs_and_floods_give_the_plain_paths_plan),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
