/* The one check that every tick passes, whichever resolver planned it. It takes nothing from the resolver but
 * the robots' next states. */
#ifndef PDS_SAFETY_H
#define PDS_SAFETY_H

#include "execution/execution.h"
#include "search/terrain.h"

typedef struct pds_safety {
    /* This tick's. The occupancy is whole only if the moves are safe. */
    bool is_safe;
    pds_occupancy occupancy;
    /* Scratch, by slot. */
    struct pds_origin *origins;
} pds_safety;

/* Sets `is_safe`: whether every move is legal, and all can be made together. False if there is no memory. */
bool pds_check_safety(pds_safety *safety, pds_execution *execution, pds_terrain *terrain,
                      const pds_plan *plan);
void pds_safety_free(pds_safety *safety, const pdstar_allocator *allocator);

#endif
