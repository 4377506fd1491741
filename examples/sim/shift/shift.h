/* A shift file, read and checked as far as that goes without its layout. */
#ifndef SIM_SHIFT_SHIFT_H
#define SIM_SHIFT_SHIFT_H

#include "../common.h"

typedef struct shift_type {
    char *name;
    uint32_t radius;    /* millimetres, rounded up */
    uint32_t speed;     /* millimetres a second, rounded down */
    uint32_t turn_rate; /* milliradians a second, rounded down; 0 if turning takes no time */
} shift_type;

/* In seconds. */
typedef struct shift_stall {
    double start, end;
} shift_stall;

typedef struct shift_place {
    char *name;
    uint32_t line;
    pdstar_node node; /* once the layout is read */
} shift_place;

typedef struct shift_vehicle {
    char *name;
    uint32_t line;
    uint32_t type;
    shift_place start;
    shift_place *stops;
    shift_stall *stalls; /* by their starts; they may overlap */
    uint32_t stop_count, stall_count;
} shift_vehicle;

typedef struct sim_shift {
    const char *path;
    char *layout_path;
    uint64_t milliseconds;
    uint32_t dwell_milliseconds;
    uint32_t lift_milliseconds; /* 0 for the library's default */
    shift_type types[PDSTAR_MAX_CLASSES];
    shift_vehicle *vehicles;
    uint32_t type_count, vehicle_count;
} sim_shift;

/* Whether the file is a JSON object with the key "shift". Ends the program if it is missing, or is broken
 * JSON. */
bool is_shift_file(const char *path);

/* Keeps the first `wanted` vehicles, or all for 0. Ends the program on bad input. */
sim_shift read_shift(const char *path, uint32_t wanted);
void free_shift(sim_shift *shift);

#endif
