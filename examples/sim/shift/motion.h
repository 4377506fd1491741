/* Places and motions in continuous space and time, in millimetres and seconds. */
#ifndef SIM_SHIFT_MOTION_H
#define SIM_SHIFT_MOTION_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct place {
    double x, y;
    uint32_t level;
} place;

/* An even drive along a straight line, or a ride in a lift. Between its motions a vehicle stands. */
typedef struct motion {
    double start, end;
    place from, to;
    bool carries_on; /* it continues the last one: on the same lane, and without a halt */
} motion;

/* On the level of `from`. */
static inline place place_between(place from, place to, double share)
{
    return (place){from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share, from.level};
}

static inline double distance_between(place from, place to)
{
    return sqrt((to.x - from.x) * (to.x - from.x) + (to.y - from.y) * (to.y - from.y));
}

#endif
