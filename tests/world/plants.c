#include "plants.h"

pdstar_plant sized_plant(pdstar_plant plant)
{
    plant.size = sizeof plant;
    plant.node_stride = sizeof *plant.nodes;
    plant.lane_stride = sizeof *plant.lanes;
    return plant;
}

pdstar_world *make_plant(pdstar_plant plant)
{
    pdstar_world *world = NULL;
    pdstar_error error;
    plant = sized_plant(plant);
    EXPECT_THAT(pdstar_world_create_plant(&plant, &world, &error) == PDSTAR_OK, "%s", error.message);
    return world;
}

uint32_t lane_between(const pdstar_plant *plant, pdstar_node from, pdstar_node to)
{
    uint32_t lane = 0;
    while (lane < plant->lane_count && (plant->lanes[lane].from != from || plant->lanes[lane].to != to))
        lane++;
    return lane;
}

static void roll_lane(random_plant *plant, pdstar_node from, pdstar_node to)
{
    if (from == to || lane_between(&plant->spec, from, to) < plant->spec.lane_count)
        return;
    pdstar_lane *lane = &plant->lanes[plant->spec.lane_count++];
    *lane = (pdstar_lane){.from = from, .to = to};
    lane->length = chance(15) ? 1 + roll(8000) : 0;
    lane->speed_limit = chance(30) ? 1 + roll(2000) : 0;
    lane->milliseconds = chance(5) ? 1 + roll(20000) : 0;
    lane->flags = chance(20) ? 1U << roll(3) : 0;
}

void roll_plant(random_plant *plant)
{
    plant->spec = (pdstar_plant){.nodes = plant->nodes, .lanes = plant->lanes, .level_count = 2};
    plant->spec.node_count = 2 + roll(MOST_NODES - 1);
    plant->spec.piece_length = chance(30) ? 0 : 400 + roll(2000);
    uint32_t pitch = chance(50) ? 1 : 1500, places = 6000 / pitch;
    int32_t corner = chance(50) ? -3000 : PDSTAR_MAX_COORDINATE - 6000;
    for (uint32_t i = 0; i < plant->spec.node_count; i++) {
        plant->nodes[i].x = corner + (int32_t)(pitch * roll(places));
        plant->nodes[i].y = -corner - (int32_t)(pitch * roll(places));
        plant->nodes[i].level = chance(15);
        plant->nodes[i].flags = chance(15) ? PDSTAR_NO_WAITING : 0;
    }
    for (uint32_t left = roll(MOST_LANES / 2 + 1); left > 0; left--) {
        pdstar_node one = roll(plant->spec.node_count), other = roll(plant->spec.node_count);
        roll_lane(plant, one, other);
        if (chance(50))
            roll_lane(plant, other, one);
    }
}

pdstar_piece piece_between(const pdstar_world *world, pdstar_node from, pdstar_node to)
{
    pdstar_piece piece = {.size = sizeof piece};
    EXPECT_OK(pdstar_world_get_piece(world, from, to, &piece, NULL));
    return piece;
}
