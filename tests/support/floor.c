#include "floor.h"

static floor_model *new_floor(uint32_t node_count, uint32_t most_edges)
{
    floor_model *floor = zeroed(1, sizeof *floor);
    floor->node_count = node_count;
    floor->nodes = zeroed(node_count, sizeof *floor->nodes);
    floor->edges = zeroed(most_edges, sizeof *floor->edges);
    return floor;
}

static floor_edge *add_edge(floor_model *floor, pdstar_edge given)
{
    floor_edge *edge = &floor->edges[floor->edge_count++];
    *edge = (floor_edge){.from = given.from,
                         .to = given.to,
                         .cost = given.cost,
                         .ticks = given.ticks ? given.ticks : 1,
                         .next_out = floor->nodes[given.from].first_out,
                         .next_in = floor->nodes[given.to].first_in};
    floor->nodes[given.from].first_out = floor->nodes[given.to].first_in = edge;
    return edge;
}

/* The offsets within two cells on a layer, and one layer up or down. */
enum {
    OFFSETS = 5 * 5 * 3
};

static pdstar_point offset(int index)
{
    return (pdstar_point){index % 5 - 2, index / 5 % 5 - 2, index / 25 - 1};
}

static int squared_length(pdstar_point step)
{
    return step.x * step.x + step.y * step.y + step.z * step.z;
}

static bool is_step(pdstar_point step, uint32_t connectivity)
{
    int squared = squared_length(step);
    if (connectivity == 4 || connectivity == 6)
        return squared == 1;
    return (squared >= 1 && squared <= 3) || (connectivity == 16 && squared == 5);
}

/* Whether a step's line touches a cell. It can meet a cell's border only at a quarter of its length. */
static bool touches(pdstar_point step, pdstar_point cell)
{
    for (int quarter = 1; quarter < 4; quarter++)
        if (abs(quarter * step.x - 4 * cell.x) <= 2 && abs(quarter * step.y - 4 * cell.y) <= 2 &&
            abs(quarter * step.z - 4 * cell.z) <= 2)
            return true;
    return false;
}

static pdstar_node node_beside(const floor_model *floor, pdstar_node node, pdstar_point step)
{
    uint32_t layer = floor->width * floor->height;
    uint32_t x = node % floor->width + (uint32_t)step.x, y = node % layer / floor->width + (uint32_t)step.y;
    uint32_t z = node / layer + (uint32_t)step.z;
    bool is_inside = x < floor->width && y < floor->height && z < floor->node_count / layer;
    return is_inside ? x + y * floor->width + z * layer : PDSTAR_NO_NODE;
}

static void add_steps(floor_model *floor, pdstar_point step)
{
    uint32_t cost = 1, swept_count = 0;
    while (floor->connectivity > 6 &&
           (2 * cost + 1) * (2 * cost + 1) < 40000U * (uint32_t)squared_length(step))
        cost++;
    pdstar_point swept[OFFSETS];
    for (int i = 0; i < OFFSETS; i++) {
        pdstar_point cell = offset(i);
        if (touches(step, cell) && squared_length(cell) && memcmp(&cell, &step, sizeof cell) != 0)
            swept[swept_count++] = cell;
    }
    for (pdstar_node from = 0; from < floor->node_count; from++) {
        pdstar_node to = node_beside(floor, from, step);
        if (to == PDSTAR_NO_NODE)
            continue;
        floor_edge *edge = add_edge(floor, (pdstar_edge){from, to, cost, 1});
        edge->heading = (uint32_t)(step.x ? 2 - step.x : 3 - step.y);
        for (; edge->swept_count < swept_count; edge->swept_count++)
            edge->swept[edge->swept_count] = node_beside(floor, from, swept[edge->swept_count]);
    }
}

floor_model *floor_of_grid(pdstar_grid grid)
{
    grid.size = sizeof grid;
    uint32_t node_count = grid.width * grid.height * (grid.depth ? grid.depth : 1);
    uint32_t connectivity = grid.connectivity ? grid.connectivity : grid.depth > 1 ? 6 : 4;
    floor_model *floor = new_floor(node_count, node_count * connectivity);
    EXPECT_OK(pdstar_world_create_grid(&grid, &floor->world, NULL));
    floor->width = grid.width;
    floor->height = grid.height;
    floor->connectivity = connectivity;
    for (pdstar_node node = 0; grid.blocked && node < node_count; node++)
        floor->nodes[node].blocked = grid.blocked[node];
    for (int i = 0; i < OFFSETS; i++)
        if (is_step(offset(i), connectivity))
            add_steps(floor, offset(i));
    return floor;
}

floor_model *floor_of_roadmap(pdstar_roadmap roadmap)
{
    roadmap.size = sizeof roadmap;
    roadmap.edge_stride = sizeof *roadmap.edges;
    roadmap.exclusion_stride = sizeof *roadmap.exclusions;
    floor_model *floor = new_floor(roadmap.node_count, roadmap.edge_count);
    EXPECT_OK(pdstar_world_create_roadmap(&roadmap, &floor->world, NULL));
    for (uint32_t i = 0; i < roadmap.edge_count; i++)
        add_edge(floor, roadmap.edges[i]);
    floor->exclusions = zeroed(roadmap.exclusion_count, sizeof *floor->exclusions);
    for (; floor->exclusion_count < roadmap.exclusion_count; floor->exclusion_count++)
        floor->exclusions[floor->exclusion_count] = roadmap.exclusions[floor->exclusion_count];
    return floor;
}

floor_model *floor_of_text(const char *rows, uint32_t connectivity)
{
    uint32_t width = (uint32_t)strcspn(rows, "\n"), height = (uint32_t)strlen(rows) / (width + 1);
    uint8_t *blocked = zeroed(strlen(rows), 1);
    EXPECT_EQUAL(strlen(rows), height * (width + 1));
    for (uint32_t node = 0; node < width * height; node++)
        blocked[node] = rows[node + node / width] == '@';
    floor_model *floor = floor_of_grid(
        (pdstar_grid){.width = width, .height = height, .connectivity = connectivity, .blocked = blocked});
    free(blocked);
    return floor;
}

void floor_destroy(floor_model *floor)
{
    pdstar_world_destroy(floor->world);
    free(floor->nodes);
    free(floor->edges);
    free(floor->exclusions);
    free(floor);
}

static void change_edge(floor_model *floor, const pdstar_change *change)
{
    floor_edge *edge = &floor->edges[floor_find_edge(floor, change->node, change->to) - floor->edges];
    if (change->kind == PDSTAR_SET_EDGE_COST)
        edge->cost = change->value;
    else if (change->kind == PDSTAR_BAR_EDGE)
        edge->barred = change->value;
    else
        edge->closed = change->kind == PDSTAR_CLOSE_EDGE;
}

void floor_apply(floor_model *floor, const pdstar_change *changes, uint32_t count)
{
    EXPECT_OK(pdstar_world_apply(floor->world, changes, count, sizeof *changes, NULL));
    for (const pdstar_change *change = changes; change < changes + count; change++) {
        if (change->kind == PDSTAR_BLOCK_NODE || change->kind == PDSTAR_OPEN_NODE)
            floor->nodes[change->node].blocked = change->kind == PDSTAR_BLOCK_NODE;
        else if (change->kind == PDSTAR_BAR_NODE)
            floor->nodes[change->node].barred = change->value;
        else
            change_edge(floor, change);
    }
}

void floor_block(floor_model *floor, pdstar_node node, bool blocked)
{
    EXPECT_OK(pdstar_world_set_blocked(floor->world, node, blocked, NULL));
    floor->nodes[node].blocked = blocked;
}

const floor_edge *floor_find_edge(const floor_model *floor, pdstar_node from, pdstar_node to)
{
    const floor_edge *edge = floor->nodes[from].first_out;
    while (edge && edge->to != to)
        edge = edge->next_out;
    return edge;
}

bool floor_is_open(const floor_model *floor, const traveller *who, pdstar_node node)
{
    return !floor->nodes[node].blocked && !(floor->nodes[node].barred >> who->robot_class & 1) &&
           !(who->obstacles && who->obstacles[node]);
}

bool floor_can_drive(const floor_model *floor, const traveller *who, const floor_edge *edge)
{
    for (uint32_t i = 0; i < edge->swept_count; i++)
        if (!floor_is_open(floor, who, edge->swept[i]))
            return false;
    return !edge->closed && !(edge->barred >> who->robot_class & 1) && floor_is_open(floor, who, edge->to);
}
