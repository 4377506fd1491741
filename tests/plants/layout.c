#include "layout.h"

#include <math.h>
#include <stdio.h>

pdstar_node add_node(layout *plan, int32_t x, int32_t y, uint32_t level)
{
    EXPECT(plan->node_count < MOST_NODES);
    plan->nodes[plan->node_count] = (pdstar_plant_node){.x = x, .y = y, .level = level};
    return plan->node_count++;
}

void add_lane(layout *plan, pdstar_lane lane)
{
    EXPECT(plan->lane_count < MOST_LANES);
    plan->lanes[plan->lane_count++] = lane;
}

void add_both_ways(layout *plan, pdstar_lane lane)
{
    pdstar_lane back = lane;
    back.from = lane.to;
    back.to = lane.from;
    add_lane(plan, lane);
    add_lane(plan, back);
}

pdstar_node branch_off(layout *plan, pdstar_node from, int32_t x, int32_t y)
{
    pdstar_node to = add_node(plan, x, y, plan->nodes[from].level);
    add_both_ways(plan, (pdstar_lane){.from = from, .to = to});
    return to;
}

uint32_t find_lane(const layout *plan, pdstar_node from, pdstar_node to)
{
    for (uint32_t i = 0; i < plan->lane_count; i++)
        if (plan->lanes[i].from == from && plan->lanes[i].to == to)
            return i;
    return NO_LANE;
}

pdstar_world *make_world(const layout *plan)
{
    pdstar_plant plant = {.size = sizeof plant,
                          .piece_length = plan->piece_length,
                          .node_count = plan->node_count,
                          .node_stride = sizeof *plan->nodes,
                          .lane_count = plan->lane_count,
                          .lane_stride = sizeof *plan->lanes,
                          .nodes = plan->nodes,
                          .lanes = plan->lanes};
    for (uint32_t i = 0; i < plan->node_count; i++)
        if (plan->nodes[i].level >= plant.level_count)
            plant.level_count = plan->nodes[i].level + 1;
    pdstar_world *world;
    pdstar_error error;
    EXPECT_THAT(pdstar_world_create_plant(&plant, &world, &error) == PDSTAR_OK, "%s", error.message);
    for (const zone *own = plan->zones; own < plan->zones + plan->zone_count; own++) {
        pdstar_zone given = {own->capacity,   own->flags, own->node_count,
                             own->edge_count, own->nodes, (const pdstar_node *)own->edges};
        EXPECT_THAT(pdstar_world_add_zones(world, &given, 1, sizeof given, &error) == PDSTAR_OK, "%s",
                    error.message);
    }
    return world;
}

pdstar_piece piece_between(const pdstar_world *world, pdstar_node from, pdstar_node to)
{
    pdstar_piece piece = {.size = sizeof piece};
    EXPECT_THAT(pdstar_world_get_piece(world, from, to, &piece, NULL) == PDSTAR_OK,
                "no lane leads from %u to %u", from, to);
    return piece;
}

static place place_of_cut(const layout *plan, const pdstar_world *world, pdstar_node cut)
{
    pdstar_edge edges[2];
    uint32_t count;
    EXPECT_OK(pdstar_world_get_edges(world, cut, 0, edges, COUNT(edges), sizeof *edges, &count, NULL));
    EXPECT(count);
    pdstar_piece piece = piece_between(world, cut, edges[0].to);
    const pdstar_lane *lane = &plan->lanes[piece.lane];
    pdstar_plant_node from = plan->nodes[lane->from], to = plan->nodes[lane->to];
    double share = (double)piece.start / piece.whole.length;
    return (place){from.x + share * (to.x - from.x), from.y + share * (to.y - from.y), from.level,
                   lane->flags & PDSTAR_NO_WAITING, piece.lane};
}

place *find_places(const layout *plan, const pdstar_world *world, uint32_t *count)
{
    pdstar_world_info shape = {.size = sizeof shape};
    EXPECT_OK(pdstar_world_get_info(world, &shape, NULL));
    *count = shape.node_count;
    place *places = zeroed(*count, sizeof *places);
    for (pdstar_node node = 0; node < *count; node++) {
        if (node < plan->node_count) {
            pdstar_plant_node own = plan->nodes[node];
            places[node] = (place){own.x, own.y, own.level, own.flags, NO_LANE};
        } else {
            places[node] = place_of_cut(plan, world, node);
        }
        pdstar_node_info info = {.size = sizeof info};
        EXPECT_OK(pdstar_world_get_node(world, node, &info, NULL));
        EXPECT_THAT(hypot(info.point.x - places[node].x, info.point.y - places[node].y) < 3,
                    "node %u is off its lane", node);
    }
    return places;
}

void print_layout(const layout *plan)
{
    for (uint32_t i = 0; i < plan->node_count; i++)
        printf("node %u at %d,%d level %u flags %u\n", i, plan->nodes[i].x, plan->nodes[i].y,
               plan->nodes[i].level, plan->nodes[i].flags);
    for (const pdstar_lane *lane = plan->lanes; lane < plan->lanes + plan->lane_count; lane++)
        printf("lane %u>%u length %u limit %u ms %u flags %u\n", lane->from, lane->to, lane->length,
               lane->speed_limit, lane->milliseconds, lane->flags);
    for (const zone *own = plan->zones; own < plan->zones + plan->zone_count; own++) {
        printf("zone for %u flags %u:", own->capacity, own->flags);
        for (uint32_t i = 0; i < own->node_count; i++)
            printf(" %u", own->nodes[i]);
        for (uint32_t i = 0; i < own->edge_count; i++)
            printf(" %u>%u", own->edges[i][0], own->edges[i][1]);
        putchar('\n');
    }
}
