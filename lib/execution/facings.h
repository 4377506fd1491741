/* The turns that the host's headings add to decided steps on a plant. Resolvers know nothing of them, and see
 * only a step that takes longer. */
#ifndef PDS_FACINGS_H
#define PDS_FACINGS_H

#include "execution/execution.h"

/* Completes the facing and the ticks of a drive that is about to be added to a robot's steps. */
void pds_face_step(const pds_execution *execution, uint32_t slot, pds_step *step);

/* Whether a robot could stand as it does, and make its decided steps, as another kind of vehicle. */
pdstar_status pds_check_facings(const pds_execution *execution, uint32_t slot, const pds_class *vehicle,
                                pdstar_error *error);

#endif
