#include "plant.h"

#include "rule.h"

#include <stdlib.h>

/* The smallest radius, unless a vehicle would drive that in less than a tick. */
static uint32_t piece_length(const sim_shift *shift)
{
    uint32_t smallest = UINT32_MAX, least = SHORTEST_PIECE_MILLIMETRES;
    for (uint32_t i = 0; i < shift->vehicle_count; i++) {
        uint32_t radius = shift->types[shift->vehicles[i].type].radius;
        uint32_t stride =
            (uint32_t)((uint64_t)shift->types[shift->vehicles[i].type].speed * TICK_MILLISECONDS / 1000);
        smallest = radius < smallest ? radius : smallest;
        least = stride > least ? stride : least;
    }
    return smallest > least ? smallest : least;
}

static void find_places(sim_plant *plant)
{
    pdstar_error error;
    plant->shape.size = sizeof plant->shape;
    require_ok(pdstar_world_get_info(plant->world, &plant->shape, &error), &error);
    plant->places = allocate(plant->shape.own_node_count, sizeof *plant->places);
    for (pdstar_node node = 0; node < plant->shape.own_node_count; node++) {
        pdstar_node_info info = {.size = sizeof info};
        require_ok(pdstar_world_get_node(plant->world, node, &info, &error), &error);
        plant->places[node] = (place){info.point.x, info.point.y, info.level};
    }
}

static void find_node(const sim_plant *plant, const sim_shift *shift, const shift_vehicle *vehicle,
                      shift_place *named)
{
    named->node = pdstar_world_find_node(plant->world, named->name);
    if (named->node == PDSTAR_NO_NODE)
        FAIL(EXIT_BAD_INPUT, "%s:%u: the %s '%s' of the vehicle '%s' is no node of %s", shift->path,
             named->line, named == &vehicle->start ? "start" : "stop", named->name, vehicle->name,
             shift->layout_path);
}

sim_plant read_plant(sim_shift *shift)
{
    sim_plant plant = {0};
    loaded_file file = load_file(shift->layout_path);
    pdstar_layout_options options = {.size = sizeof options,
                                     .piece_length = piece_length(shift),
                                     .lift_milliseconds = shift->lift_milliseconds};
    require_parsed(&file, pdstar_parse_layout(&file.text, &options, &plant.world, plant.warnings,
                                              MOST_WARNINGS, &plant.warning_count, &file.error));
    free(file.bytes);
    find_places(&plant);
    for (uint32_t i = 0; i < shift->vehicle_count; i++) {
        shift_vehicle *vehicle = &shift->vehicles[i];
        find_node(&plant, shift, vehicle, &vehicle->start);
        for (uint32_t stop = 0; stop < vehicle->stop_count; stop++)
            find_node(&plant, shift, vehicle, &vehicle->stops[stop]);
    }
    return plant;
}

void free_plant(sim_plant *plant)
{
    pdstar_world_destroy(plant->world);
    free(plant->places);
}

plant_piece plant_piece_between(const sim_plant *plant, pdstar_node from, pdstar_node to)
{
    pdstar_piece piece = {.size = sizeof piece};
    pdstar_error error;
    require_ok(pdstar_world_get_piece(plant->world, from, to, &piece, &error), &error);
    const pdstar_lane *lane = &piece.whole;
    place first = plant->places[lane->from], last = plant->places[lane->to];
    return (plant_piece){
        .lane = piece.lane,
        .end = to == lane->to ? last : place_between(first, last, (double)piece.end / lane->length),
        .way_x = last.x - first.x,
        .way_y = last.y - first.y,
        .speed_limit = lane->speed_limit ? (double)lane->speed_limit : INFINITY,
        .lift_seconds = lane->milliseconds / 1000.0,
    };
}
