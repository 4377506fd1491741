#include "vehicle.h"

/* In radians: what a vehicle takes without standing. */
static const double free_bend = 0.2;

/* In millimetres. A stall stops no vehicle nearer to a piece's end, since a trace could not tell which lane
 * so short a drive is on. */
static const double shortest_drive = 50;

/* In millimetres: nodes that are nearer are one place. */
static const double same_place = 20;

sim_vehicle vehicle_create(const sim_shift *shift, const sim_plant *plant, uint32_t number)
{
    const shift_vehicle *orders = &shift->vehicles[number];
    return (sim_vehicle){.orders = orders,
                         .type = &shift->types[orders->type],
                         .node_places = plant->places,
                         .at = plant->places[orders->start.node],
                         .lane = UINT32_MAX};
}

/* From 0 for straight on to pi for straight back. */
static double bend_into(const sim_vehicle *vehicle, const plant_piece *piece)
{
    if (piece->lane == vehicle->lane || (vehicle->way_x == 0 && vehicle->way_y == 0))
        return 0;
    return fabs(atan2(vehicle->way_x * piece->way_y - vehicle->way_y * piece->way_x,
                      vehicle->way_x * piece->way_x + vehicle->way_y * piece->way_y));
}

/* It drives as well backwards as forwards, so no turn is more than a quarter. */
static double turn_seconds(const sim_vehicle *vehicle, double bend)
{
    double turn = bend < M_PI_2 ? bend : M_PI - bend;
    return vehicle->type->turn_rate && turn > free_bend ? turn * 1000 / vehicle->type->turn_rate : 0;
}

static bool is_at_a_stop(const sim_vehicle *vehicle)
{
    for (uint32_t i = 0; i < vehicle->orders->stop_count; i++) {
        place stop = vehicle->node_places[vehicle->orders->stops[i].node];
        if (stop.level == vehicle->at.level && distance_between(stop, vehicle->at) <= same_place)
            return true;
    }
    return false;
}

/* The first that is not over by then, or NULL. */
static const shift_stall *stall_after(sim_vehicle *vehicle, double seconds)
{
    for (; vehicle->next_stall < vehicle->orders->stall_count; vehicle->next_stall++)
        if (vehicle->orders->stalls[vehicle->next_stall].end > seconds)
            return &vehicle->orders->stalls[vehicle->next_stall];
    return NULL;
}

/* Ends a motion where a stall begins. False if nothing is left of it; a ride in a lift is never split. */
static bool cut_short(motion *move, double stall_start)
{
    if (move->from.level != move->to.level)
        return false;
    double length = distance_between(move->from, move->to), seconds = move->end - move->start;
    double driven = fmin(length * (stall_start - move->start) / seconds, length - shortest_drive);
    if (driven < shortest_drive)
        return false;
    move->to = place_between(move->from, move->to, driven / length);
    move->end = move->start + seconds * driven / length;
    return true;
}

static void set_off(sim_vehicle *vehicle, const plant_piece *piece, double bend, motion *move)
{
    bool is_lift = move->from.level != move->to.level;
    move->carries_on = piece->lane == vehicle->lane && move->start == vehicle->halted;
    vehicle->reversals += bend > M_PI - free_bend && !is_at_a_stop(vehicle);
    vehicle->at = move->to;
    vehicle->halted = vehicle->busy_until = move->end;
    vehicle->lane = piece->lane;
    vehicle->way_x = is_lift ? 0 : piece->way_x;
    vehicle->way_y = is_lift ? 0 : piece->way_y;
}

drive_outcome vehicle_drive(sim_vehicle *vehicle, const plant_piece *piece, double now, double until,
                            motion *move)
{
    bool is_lift = piece->end.level != vehicle->at.level;
    double length = distance_between(vehicle->at, piece->end);
    if (!is_lift && length == 0)
        return DRIVE_IS_THERE;
    double speed = vehicle->type->speed < piece->speed_limit ? vehicle->type->speed : piece->speed_limit;
    double seconds = is_lift ? piece->lift_seconds : length / speed;
    double bend = is_lift ? 0 : bend_into(vehicle, piece);
    double start = fmax(fmax(now, vehicle->busy_until), vehicle->halted + turn_seconds(vehicle, bend));
    while (start < until) {
        *move = (motion){.start = start, .end = start + seconds, .from = vehicle->at, .to = piece->end};
        const shift_stall *stall = stall_after(vehicle, start);
        bool is_whole = !stall || stall->start >= move->end;
        if (is_whole || cut_short(move, stall->start)) {
            set_off(vehicle, piece, bend, move);
            return is_whole ? DRIVE_TO_END : DRIVE_PARTLY;
        }
        start = stall->end;
    }
    vehicle->busy_until = start;
    return DRIVE_WAITS;
}
