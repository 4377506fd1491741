/* Each level is a lattice of junctions. The cell beyond a junction holds a spur, a lift or a crossing. */
#include "random_plants.h"

enum {
    MOST_SIDE = 4,
    MOST_LEVELS = 3,
    MOST_LIFTS = 2
};

enum {
    TREE,
    LOOP,
    MESH,
    SHAPE_COUNT
};

typedef struct draft {
    layout *plan;
    bool is_roomy;
    uint32_t columns, rows, lift_count;
    int32_t pitch;
    uint32_t doors, no_waiting, uncut, limits; /* percent of lanes */
    pdstar_node shafts[MOST_LEVELS][MOST_LIFTS];
} draft;

static uint32_t sometimes(uint32_t percent)
{
    return chance(40) ? percent : 0;
}

static void join(draft *made, pdstar_node from, pdstar_node to, bool is_two_way)
{
    if (find_lane(made->plan, from, to) != NO_LANE || find_lane(made->plan, to, from) != NO_LANE)
        return;
    pdstar_lane lane = {.from = from, .to = to};
    lane.flags |= chance(made->doors) ? PDSTAR_GATED : 0;
    lane.flags |= chance(made->no_waiting) ? PDSTAR_NO_WAITING : 0;
    lane.flags |= chance(made->uncut) ? PDSTAR_UNCUT : 0;
    lane.speed_limit = chance(made->limits) ? 300 + roll(900) : 0;
    lane.length = chance(made->limits / 2) ? 2 * (uint32_t)made->pitch + roll(3000) : 0;
    (is_two_way ? add_both_ways : add_lane)(made->plan, lane);
}

/* One way round the edge. */
static void add_loop(draft *made, pdstar_node first)
{
    uint32_t columns = made->columns;
    pdstar_node last = first + columns * made->rows - 1;
    for (uint32_t i = 0; i + 1 < columns; i++) {
        join(made, first + i, first + i + 1, false);
        join(made, last - i, last - i - 1, false);
    }
    for (uint32_t i = 0; i + 1 < made->rows; i++) {
        join(made, first + (i + 1) * columns - 1, first + (i + 2) * columns - 1, false);
        join(made, first + (i + 1) * columns, first + i * columns, false);
    }
}

/* Each junction is joined to the one before it in its row or column; in a mesh, often to both. */
static void add_aisles(draft *made, pdstar_node first, uint32_t shape)
{
    for (uint32_t i = 1; made->columns && i < made->columns * made->rows; i++) {
        bool has_left = i % made->columns, has_below = i >= made->columns;
        bool goes_left = has_left && (!has_below || chance(50));
        join(made, first + i, first + i - (goes_left ? 1 : made->columns), true);
        if (shape == MESH && has_left && has_below && chance(70))
            join(made, first + i, first + i - (goes_left ? made->columns : 1), chance(70));
    }
}

static pdstar_node add_spur(draft *made, pdstar_node junction)
{
    pdstar_plant_node at = made->plan->nodes[junction];
    int32_t x = made->is_roomy ? 2700 + (int32_t)roll(300) : 300 + (int32_t)roll(2500);
    int32_t y = made->is_roomy ? 2700 + (int32_t)roll(300) : (int32_t)roll(2500);
    pdstar_node end = add_node(made->plan, at.x + x, at.y + y, at.level);
    join(made, junction, end, true);
    return end;
}

static void add_junctions(draft *made, uint32_t level)
{
    uint32_t jitter = sometimes(made->is_roomy ? 300 : 1200);
    for (uint32_t i = 0; i < made->columns * made->rows; i++) {
        int32_t x = (int32_t)(i % made->columns) * made->pitch + (int32_t)roll(jitter);
        int32_t y = (int32_t)(i / made->columns) * made->pitch + (int32_t)roll(jitter);
        pdstar_node node = add_node(made->plan, x, y, level);
        made->plan->nodes[node].flags = chance(made->no_waiting) ? PDSTAR_NO_WAITING : 0;
    }
}

/* Returns how many stations it has. */
static uint32_t add_level(draft *made, uint32_t level)
{
    layout *plan = made->plan;
    pdstar_node first = plan->node_count;
    uint32_t count = made->columns * made->rows, shape = roll(SHAPE_COUNT), stations = 0;
    add_junctions(made, level);
    if (shape == LOOP)
        add_loop(made, first);
    add_aisles(made, first, shape);
    for (uint32_t i = 0; made->columns && i < count; i++) {
        bool is_inner = (i + 1) % made->columns && i + made->columns < count;
        if (i + made->lift_count >= count) {
            made->shafts[level][count - 1 - i] = add_spur(made, first + i);
        } else if (is_inner && shape != TREE && chance(30)) {
            join(made, first + i, first + i + made->columns + 1, chance(50));
            join(made, first + i + 1, first + i + made->columns, chance(50));
        } else {
            bool has_spur = made->is_roomy || chance(60);
            plan->stations[plan->station_count++] = has_spur ? add_spur(made, first + i) : first + i;
            stations++;
        }
    }
    return stations;
}

static void add_lift(draft *made, uint32_t lift, uint32_t levels)
{
    layout *plan = made->plan;
    uint32_t flags = chance(70) ? PDSTAR_GATED : 0, node_flags = chance(50) ? PDSTAR_NO_WAITING : 0;
    zone cabin = {.capacity = 1};
    for (uint32_t level = 0; level < levels; level++) {
        pdstar_node shaft = cabin.nodes[cabin.node_count++] = made->shafts[level][lift];
        plan->nodes[shaft].flags = node_flags;
        for (uint32_t below = 0; below < level; below++)
            add_both_ways(plan, (pdstar_lane){.from = made->shafts[below][lift],
                                              .to = shaft,
                                              .milliseconds = 3000 + roll(5000),
                                              .flags = flags});
    }
    if (chance(50))
        plan->zones[plan->zone_count++] = cabin;
}

static bool is_among(const pdstar_node *nodes, uint32_t count, pdstar_node node)
{
    while (count && nodes[count - 1] != node)
        count--;
    return count;
}

/* A few lanes in a row, with or without the nodes between them. */
static void add_zone(draft *made)
{
    layout *plan = made->plan;
    zone area = {.flags = chance(40) ? PDSTAR_ONE_DIRECTION : 0};
    area.capacity = area.flags && chance(60) ? 0 : 1 + roll(3);
    pdstar_node way[MOST_IN_ZONE] = {plan->lanes[roll(plan->lane_count)].from};
    bool has_nodes = chance(70);
    for (uint32_t i = 0, start = roll(plan->lane_count), most = 1 + roll(3);
         i < 2 * plan->lane_count && area.edge_count < most; i++) {
        const pdstar_lane *lane = &plan->lanes[(start + i) % plan->lane_count];
        if (lane->from != way[area.edge_count] || is_among(way, area.edge_count, lane->to))
            continue;
        area.edges[area.edge_count][0] = lane->from;
        area.edges[area.edge_count][1] = lane->to;
        way[++area.edge_count] = lane->to;
    }
    for (uint32_t i = 0; has_nodes && i <= area.edge_count; i++)
        if (!made->is_roomy || !is_among(plan->stations, plan->station_count, way[i]))
            area.nodes[area.node_count++] = way[i];
    plan->zones[plan->zone_count++] = area;
}

uint32_t roll_layout(layout *plan, bool is_roomy)
{
    static const uint32_t piece_lengths[] = {0, 700, 1000, 1500, PDSTAR_MAX_COORDINATE};
    uint32_t levels = chance(30) ? 2 + roll(MOST_LEVELS - 1) : 1, fewest = MOST_NODES;
    draft made = {.plan = plan, .is_roomy = is_roomy};
    plan->piece_length = piece_lengths[roll(COUNT(piece_lengths))];
    made.columns = 3 + roll(levels > 1 ? 1 : MOST_SIDE - 2);
    made.rows = 2 + roll(levels > 1 ? 2 : MOST_SIDE - 1);
    made.lift_count = levels > 1 ? 1 + roll(MOST_LIFTS) : 0;
    made.pitch = (int32_t)(is_roomy ? 6000 + roll(2000) : 1500 + roll(4000));
    made.doors = sometimes(12);
    made.no_waiting = sometimes(20);
    made.uncut = sometimes(25);
    made.limits = sometimes(30);
    for (uint32_t level = 0; level < levels; level++) {
        uint32_t stations = add_level(&made, level);
        fewest = stations < fewest ? stations : fewest;
    }
    for (uint32_t lift = 0; lift < made.lift_count; lift++)
        add_lift(&made, lift, levels);
    for (uint32_t count = chance(50) ? 1 + roll(4) : 0; count--;)
        add_zone(&made);
    return fewest;
}
