/* Why robots stand. It is worked out when the host asks, so a tick pays nothing for it. */
#ifndef PDS_DISPATCH_EXPLAIN_H
#define PDS_DISPATCH_EXPLAIN_H

#include <pdstar/dispatch.h>

#include "resolve/resolve.h"

typedef struct pds_explainer {
    const pds_tick *tick;
    bool has_hindrances; /* a timetable planned the last tick */

    /* The last chain. */
    pdstar_wait *chain;
    uint32_t length;

    /* Caches, so that asking about all robots reads the fleet once. */
    pds_map holders; /* by area: who stands there, or else is decided to drive there */
    uint32_t area_count;
    uint64_t holders_stamp; /* 0 if they are not known */

    /* Scratch, by slot: its place in the chain from 1; 0 between calls. */
    uint32_t *places;
} pds_explainer;

/* Makes the chain. */
pdstar_status pds_explain(pds_explainer *explainer, uint32_t slot, pdstar_error *error);
void pds_explainer_free(pds_explainer *explainer);

#endif
