/* One vehicle, which drives the pieces that it is given, in continuous time. It knows no planner. */
#ifndef SIM_SHIFT_VEHICLE_H
#define SIM_SHIFT_VEHICLE_H

#include "plant.h"

typedef struct sim_vehicle {
    const shift_vehicle *orders;
    const shift_type *type;
    const place *node_places;
    place at;          /* where its last motion ends */
    double halted;     /* when that motion ends */
    double busy_until; /* the same, or later if it dwells or waits for a turn or a stall to end */
    uint32_t lane;     /* of that motion */
    double way_x,
        way_y; /* of that lane; 0 at the start and after a lift, when it may leave in any direction */
    uint32_t next_stall;
    uint64_t reversals; /* anywhere but at one of its stops */
} sim_vehicle;

typedef enum drive_outcome {
    DRIVE_WAITS,    /* it does not set off in time */
    DRIVE_IS_THERE, /* the piece has no length */
    DRIVE_PARTLY,   /* a stall cuts the motion short */
    DRIVE_TO_END
} drive_outcome;

sim_vehicle vehicle_create(const sim_shift *shift, const sim_plant *plant, uint32_t number);

/* Starts the vehicle's next motion along a piece, as soon as it can from `now` on, if that is before `until`.
 * The motion may end much later. */
drive_outcome vehicle_drive(sim_vehicle *vehicle, const plant_piece *piece, double now, double until,
                            motion *move);

#endif
