/* Who takes which job. */
#ifndef PDS_DISPATCH_ASSIGN_H
#define PDS_DISPATCH_ASSIGN_H

#include "dispatch/matcher.h"
#include "dispatch/travel.h"

typedef struct pds_assigner {
    pds_matcher *matcher;
    pds_travel *travel;

    /* Scratch. */
    pdstar_job *jobs;
    uint32_t *seekers; /* by slot */
} pds_assigner;

/* The call of dispatch.h, for robots that were checked. */
pdstar_status pds_assign(pds_assigner *assigner, const pdstar_robot *robots, uint32_t robot_count,
                         pdstar_job *jobs, uint32_t job_count, uint32_t stride, uint32_t patience,
                         pdstar_error *error);
void pds_assigner_free(pds_assigner *assigner);

#endif
