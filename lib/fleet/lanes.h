/* Traffic guidance: lanes that keep opposing traffic apart. */
#ifndef PDS_LANES_H
#define PDS_LANES_H

#include <pdstar/planner.h>

#include <stdbool.h>

typedef struct pds_guidance {
    uint8_t *weights;
    uint32_t level;
    pdstar_cost plain_step_cost;
    pdstar_cost step_cost; /* of a typical step: what waiting for a tick loses */
} pds_guidance;

bool pds_update_guidance(pdstar_planner *planner);
void pds_guidance_free(pds_guidance *guidance, const pdstar_allocator *allocator);

#endif
