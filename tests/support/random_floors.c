#include "random_floors.h"

static floor_model *random_grid(uint32_t connectivity, uint32_t side)
{
    pdstar_grid grid = {.connectivity = connectivity, .depth = 1};
    if (connectivity == 6 || connectivity == 26) {
        grid.depth = 2 + roll(2);
        side = side * 2 / 3;
    }
    grid.width = side / 2 + 1 + roll(side / 2);
    grid.height = 1 + roll(side);
    uint32_t node_count = grid.width * grid.height * grid.depth, walls = roll(35);
    uint8_t *blocked = zeroed(node_count, 1);
    for (pdstar_node node = 1; node < node_count; node++)
        blocked[node] = chance(walls);
    grid.blocked = blocked;
    floor_model *floor = floor_of_grid(grid);
    free(blocked);
    return floor;
}

static bool has_edge(const pdstar_edge *edges, uint32_t count, pdstar_node from, pdstar_node to)
{
    while (count && (edges[count - 1].from != from || edges[count - 1].to != to))
        count--;
    return count != 0;
}

/* Lanes between nodes that are near in number. Their costs have nothing to do with the nodes' points. */
static uint32_t draw_edges(pdstar_edge *edges, uint32_t node_count, uint32_t most_ticks)
{
    static const uint32_t dearest[] = {1, 9, 300, 100000, PDSTAR_MAX_EDGE_COST};
    uint32_t count = 0, one_way = roll(3) * 20, most_cost = dearest[roll(COUNT(dearest))];
    for (uint32_t i = 0; i < 2 * node_count; i++) {
        pdstar_node ends[] = {i / 2, (i / 2 + 1 + (i % 2 ? roll(7) : 0)) % node_count};
        uint32_t first = roll(2), ways = chance(one_way) ? 1 : 2;
        for (uint32_t way = first; way < first + ways; way++) {
            pdstar_edge edge = {ends[way % 2], ends[1 - way % 2], 1 + roll(most_cost), 1};
            edge.ticks += chance(20) ? roll(most_ticks) : 0;
            if (edge.from != edge.to && !has_edge(edges, count, edge.from, edge.to))
                edges[count++] = edge;
        }
    }
    return count;
}

static floor_model *random_roadmap(uint32_t side, bool has_exclusions)
{
    uint32_t node_count = 3 + roll(side * side / 2);
    pdstar_point *points = zeroed(node_count, sizeof *points);
    pdstar_edge *edges = zeroed(node_count, 4 * sizeof *edges);
    pdstar_exclusion *exclusions = zeroed(node_count, sizeof *exclusions);
    pdstar_roadmap roadmap = {.node_count = node_count, .edges = edges, .exclusions = exclusions};
    roadmap.edge_count = draw_edges(edges, node_count, chance(40) ? 4 : 1);
    roadmap.points = chance(70) ? points : NULL;
    for (pdstar_node node = 0; node < node_count; node++) {
        points[node].x = (int32_t)(3 * node + roll(4));
        points[node].y = (int32_t)roll(9) - 4;
    }
    roadmap.exclusion_count = has_exclusions ? 1 + roll(node_count / 3) : 0;
    for (pdstar_exclusion *pair = exclusions; pair < exclusions + roadmap.exclusion_count; pair++) {
        pair->kind = roll(2);
        uint32_t count = pair->kind == PDSTAR_EXCLUDE_NODES ? node_count : roadmap.edge_count;
        EXPECT(count > 1);
        pair->first = roll(count);
        pair->second = (pair->first + 1 + roll(count > 9 ? 8 : count - 1)) % count;
    }
    floor_model *floor = floor_of_roadmap(roadmap);
    free(points);
    free(edges);
    free(exclusions);
    return floor;
}

floor_model *random_floor(uint32_t kind, uint32_t side)
{
    static const uint32_t connectivities[] = {4, 4, 8, 16, 6, 26};
    kind %= FLOOR_KINDS;
    return kind < COUNT(connectivities) ? random_grid(connectivities[kind], side)
                                        : random_roadmap(side, kind == FLOOR_KINDS - 1);
}

pdstar_change random_change(const floor_model *floor)
{
    static const uint32_t kinds[] = {PDSTAR_BLOCK_NODE, PDSTAR_OPEN_NODE,     PDSTAR_OPEN_NODE,
                                     PDSTAR_OPEN_NODE,  PDSTAR_CLOSE_EDGE,    PDSTAR_OPEN_EDGE,
                                     PDSTAR_OPEN_EDGE,  PDSTAR_BAR_NODE,      PDSTAR_BAR_EDGE,
                                     PDSTAR_OPEN_EDGE,  PDSTAR_SET_EDGE_COST, PDSTAR_BLOCK_NODE};
    if (!floor->edge_count)
        return (pdstar_change){.kind = PDSTAR_OPEN_NODE};
    const floor_edge *edge = &floor->edges[roll(floor->edge_count)];
    pdstar_change change = {kinds[roll(COUNT(kinds))], edge->from, edge->to, 0};
    if (change.kind == PDSTAR_SET_EDGE_COST)
        change.value = 1 + roll(chance(2) ? PDSTAR_MAX_EDGE_COST : floor->connectivity > 6 ? 400 : 6);
    else if (chance(40))
        change.value = 1U << roll(RANDOM_CLASSES);
    return change;
}

static int32_t by_node(void *context, const pdstar_robot_info *robot, uint32_t size)
{
    (void)context;
    EXPECT_EQUAL(size, sizeof *robot);
    return (int32_t)(robot->node % 5) - 2;
}

pdstar_options random_options(const floor_model *floor)
{
    pdstar_options options = {.size = sizeof options, .order_callback = by_node};
    options.rules = chance(25) ? PDSTAR_RULES_PAPER : PDSTAR_RULES_FLEET;
    options.effort = roll(PDSTAR_EFFORT_HIGH + 1);
    options.order = chance(50) ? PDSTAR_ORDER_FREEDOM : roll(PDSTAR_ORDER_CALLBACK + 1);
    for (uint32_t flag = 1; flag <= PDSTAR_NO_SHARING; flag *= 2)
        options.flags |= chance(flag == PDSTAR_TURNS ? 50 : 25) ? flag : 0;
    if (floor->connectivity != 4)
        options.flags &= ~(uint32_t)PDSTAR_TURNS;
    options.commit_steps = chance(30) ? 1 + roll(4) : 0;
    options.seed = roll(1000);
    /* Small budgets keep the tests quick, and are reached more often. */
    options.effort_budget = options.effort == PDSTAR_EFFORT_HIGH ? 1 + roll(1000) : 0;
    options.jam_budget = 1 + roll(1000);
    options.resolver = options.rules == PDSTAR_RULES_FLEET && chance(50) ? 1 + roll(2) : PDSTAR_RESOLVER_AUTO;
    return options;
}

pdstar_node random_node(const floor_model *floor)
{
    pdstar_node node = roll(floor->node_count);
    for (int tries = 0; tries < 20 && floor->nodes[node].blocked; tries++)
        node = roll(floor->node_count);
    return node;
}

pdstar_goal random_goal(const floor_model *floor)
{
    pdstar_goal goal = {.node = random_node(floor)};
    goal.heading = chance(30) ? 1 + roll(4) : PDSTAR_HEADING_ANY;
    goal.arrival = chance(70) ? PDSTAR_ARRIVE_STAY : chance(70) ? PDSTAR_ARRIVE_DWELL : PDSTAR_ARRIVE_LEAVE;
    goal.dwell_ticks = roll(4);
    return goal;
}

void add_random_robots(scene *stage, uint32_t percent)
{
    for (pdstar_node node = 0; node < stage->floor->node_count; node++) {
        if (stage->floor->nodes[node].blocked || !chance(percent))
            continue;
        pdstar_robot_spec spec = {.node = node, .heading = roll(5)};
        spec.robot_class = roll(RANDOM_CLASSES);
        spec.priority = chance(10) ? (int32_t)roll(5) - 2 : 0;
        spec.start_tick = chance(3) ? stage->ticks + roll(6) : 0;
        uint32_t robot = scene_try_add(stage, spec);
        if (robot != ANY_ROBOT && chance(90))
            scene_set_goal(stage, robot, random_goal(stage->floor));
    }
}

void renew_goals(scene *stage)
{
    for (uint32_t i = 0; i < stage->robot_count; i++) {
        uint32_t state = stage->robots[i].on_floor ? scene_info(stage, i).state : PDSTAR_ROBOT_LEFT;
        if (state == PDSTAR_ROBOT_IDLE || state == PDSTAR_ROBOT_ARRIVED)
            scene_append_goal(stage, i, random_goal(stage->floor));
    }
}
