/* What guidance is given in a tick. */
#ifndef PDS_GUIDANCE_INPUTS_H
#define PDS_GUIDANCE_INPUTS_H

#include "roster/roster.h"
#include "tuning/tuning.h"

typedef struct pds_guidance_inputs {
    const pdstar_allocator *allocator;
    const pdstar_world *world;
    const pds_roster *roster;
    const pds_guidance_tuning *tuning;
    uint64_t seed;
    uint64_t search_budget;
} pds_guidance_inputs;

#endif
