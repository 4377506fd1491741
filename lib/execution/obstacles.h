/* What halted robots keep all others from: every place that they hold or are promised, and what those
 * exclude. */
#ifndef PDS_OBSTACLES_H
#define PDS_OBSTACLES_H

#include "execution/execution.h"

typedef struct pds_obstacles {
    uint32_t *items; /* as in pds_access, maybe with repeats */
    uint32_t count;
    bool may_pass; /* some of them may go without a word from the host */
} pds_obstacles;

/* False if there is no memory. */
bool pds_list_obstacles(pds_obstacles *obstacles, const pds_execution *execution);

bool pds_are_same_obstacles(const pds_obstacles *one, const pds_obstacles *other);

#endif
