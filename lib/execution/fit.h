/* Whether a body that the host puts on a grid lies on it, and on no wall. Without PDSTAR_BODIES all pass.
 * These checks come before those of clearance.h, which cannot list a body that is off the grid. */
#ifndef PDS_FIT_H
#define PDS_FIT_H

#include "execution/execution.h"

pdstar_status pds_check_start_fits(const pds_motion *motion, const pdstar_robot_spec *spec, uint32_t index,
                                   pdstar_error *error);
pdstar_status pds_check_found_fits(const pds_execution *execution, uint32_t slot, pdstar_node node,
                                   pdstar_error *error);

/* Where a robot stands, and along its decided steps. */
pdstar_status pds_check_shape_fits(const pds_execution *execution, uint32_t slot, uint32_t shape,
                                   pdstar_error *error);

#endif
