/* The layout of a shift, as a world and as places. */
#ifndef SIM_SHIFT_PLANT_H
#define SIM_SHIFT_PLANT_H

#include "../files.h"
#include "motion.h"
#include "shift.h"

typedef struct sim_plant {
    pdstar_world *world;
    pdstar_world_info shape;
    place *places; /* of the layout's own nodes */
    pdstar_error warnings[MOST_WARNINGS];
    uint32_t warning_count;
} sim_plant;

/* An edge of the world, as a vehicle drives it. */
typedef struct plant_piece {
    uint32_t lane;
    place end;
    double way_x, way_y; /* from the lane's start to its end */
    double speed_limit;  /* INFINITY for none */
    double lift_seconds;
} plant_piece;

/* Reads the shift's layout, and fills in the nodes of its starts and stops. Ends the program on bad input. */
sim_plant read_plant(sim_shift *shift);
void free_plant(sim_plant *plant);

plant_piece plant_piece_between(const sim_plant *plant, pdstar_node from, pdstar_node to);

#endif
