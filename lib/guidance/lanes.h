/* Lanes from the shape of a grid: each straight run of open cells goes the other way from the runs beside it,
 * so aisles alternate however far apart they are. */
#ifndef PDS_LANES_H
#define PDS_LANES_H

#include "guidance/inputs.h"

/* Weighs the wrong way along each run. False if there is no memory. */
bool pds_draft_lanes(uint8_t *weights, const pds_guidance_inputs *inputs);

#endif
