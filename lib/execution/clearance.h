/* With bodies, zones or a base, no decided step waits for another robot: all that a robot stands on or is
 * promised is its own, and a step is decided only if it clashes with none of that. So there are no claims,
 * and any timing is safe. */
#ifndef PDS_CLEARANCE_H
#define PDS_CLEARANCE_H

#include "execution/execution.h"

/* Empties the list of who holds what, and makes room for all decided steps and so many more. False if there
 * is no memory. */
bool pds_clearance_reset(pds_execution *execution, uint32_t more);

/* `holder` is a slot, or any number beyond the slots. */
void pds_clearance_take(pds_execution *execution, uint32_t holder, uint32_t robot_class, pdstar_node from,
                        pdstar_node to);

/* Lists a robot as it is after its first `done` steps, with those before `end` still to make. */
void pds_clearance_take_steps(pds_execution *execution, uint32_t slot, uint32_t done, uint32_t end);

/* Resets the list, and enters every robot with all its steps. */
bool pds_clearance_list_all(pds_execution *execution, uint32_t more);

/* The listed holder, other than this one, that a move clashes with; or PDS_NONE. */
uint32_t pds_clearance_rival(const pds_execution *execution, uint32_t holder, uint32_t robot_class,
                             pdstar_node from, pdstar_node to);

/* Recalls each robot's steps from the first that clashes with what is listed, and lists the others. */
void pds_clearance_recall(pds_execution *execution);

#endif
