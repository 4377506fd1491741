/* Directions on a plant, as the API's headings: 1 more than the milliradians from +x toward +y. */
#ifndef PDS_BENDS_H
#define PDS_BENDS_H

#include "world/plant.h"

/* 0 for a way without a direction, such as a lift's. */
uint32_t pds_heading_along(pds_vector way);

uint32_t pds_opposite_heading(uint32_t heading);

/* The smaller of the two angles, up to PDS_HALF_TURN. Neither heading is 0. */
uint32_t pds_angle_between_headings(uint32_t one, uint32_t other);

#endif
