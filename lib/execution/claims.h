/* For each place, the decided drives that use it, in the order in which they must. They are listed once a
 * tick. Steps may be finished or cut after that, and their claims then count for nothing. */
#ifndef PDS_CLAIMS_H
#define PDS_CLAIMS_H

#include "base/sort.h"
#include "motion/motion.h"

typedef struct pds_claim {
    uint64_t sequence;
    uint32_t slot;
    uint32_t earlier; /* on the same place, or PDS_NONE */
    bool leaves;
} pds_claim;

typedef struct pds_claims {
    pds_map latest; /* by place: a claim */
    pds_claim *all;
    uint32_t count;
    pds_keyed *sorted;
} pds_claims;

typedef struct pds_execution pds_execution;

bool pds_claims_reserve(pds_execution *execution);
void pds_claims_build(pds_execution *execution);
void pds_claims_free(pds_claims *claims, const pdstar_allocator *allocator);

/* The last claim on a place, or with `after` the one before that one; NULL at the end. */
const pds_claim *pds_claims_walk(const pds_execution *execution, uint32_t place, const pds_claim *after);

/* The claim of another robot that a step's claim on a place has to wait for, or NULL. */
const pds_claim *pds_claim_before(const pds_execution *execution, uint32_t place, uint32_t slot,
                                  uint64_t sequence);

/* All such claims of a robot's step, each once; at most PDS_MAX_PLACES. */
uint32_t pds_claims_before(const pds_execution *execution, uint32_t slot, uint32_t index,
                           const pds_claim **claims);

/* Which of its robot's steps a claim belongs to. */
uint32_t pds_index_of_claim(const pds_execution *execution, const pds_claim *claim);

#endif
