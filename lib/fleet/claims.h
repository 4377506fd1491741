/* For each place, the decided drives that use it, in the order in which they must. */
#ifndef PDS_CLAIMS_H
#define PDS_CLAIMS_H

#include <pdstar/planner.h>

#include "base/sort.h"
#include "world/world.h"

enum {
    PDS_MAX_PLACES = PDS_MAX_EXTRAS + 2
};

typedef struct pds_claim {
    uint64_t sequence;
    uint32_t slot;
    uint32_t earlier; /* on the same place, plus one */
    bool leaves;
} pds_claim;

/* It is built once a tick. Steps may be finished or cut after that, and their claims then count for nothing.
 */
typedef struct pds_claims {
    pds_map latest; /* by place: a claim, plus one */
    pds_claim *all;
    uint32_t count;
    pds_keyed *sorted;
} pds_claims;

/* Everything that a move holds: its end first, then its start if that differs, then its extras. */
static inline uint32_t pds_places_of(const pdstar_world *world, pdstar_node from, pdstar_node to,
                                     uint32_t *places)
{
    uint32_t count = 0;
    places[count++] = to;
    if (from != to)
        places[count++] = from;
    return count + (world->most_extras ? pds_world_extras(world, from, to, places + count) : 0);
}

bool pds_claims_reserve(pdstar_planner *planner);
void pds_claims_build(pdstar_planner *planner);
void pds_claims_free(pds_claims *claims, const pdstar_allocator *allocator);

/* The last claim on a place, or with `after` the one before that one; NULL at the end. */
const pds_claim *pds_claims_walk(const pdstar_planner *planner, uint32_t place, const pds_claim *after);

/* The claim of another robot that a step's claim on a place has to wait for, or NULL. */
const pds_claim *pds_claim_before(const pdstar_planner *planner, uint32_t place, uint32_t slot,
                                  uint64_t sequence);

#endif
