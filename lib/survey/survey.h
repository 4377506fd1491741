/* The shape of the whole floor, as it was under one revision. A survey reads every open node, so a floor that
 * keeps changing is surveyed only now and then: what it says is advice, and nothing may walk the floor by it.
 */
#ifndef PDS_SURVEY_H
#define PDS_SURVEY_H

#include "base/archive.h"
#include "survey/passages.h"
#include "survey/pockets.h"

typedef struct pds_survey {
    pds_pockets pockets;
    pds_passages passages;
    uint64_t revision; /* of the floor */
    uint64_t due;      /* the first tick that may replace it; 0 before the first survey */
} pds_survey;

typedef struct pds_surveyor {
    /* Kept. */
    pds_survey kept;
    /* This tick's. */
    pds_survey draft;
    bool has_draft;
    /* Scratch. */
    pds_pocket_visit *visits;
    pds_region region;
} pds_surveyor;

typedef struct pds_survey_request {
    const pdstar_graph *graph;
    const pds_survey_tuning *tuning;
    uint64_t revision, tick;
    bool finds_passages;
} pds_survey_request;

/* The survey for a tick, valid until the commit: the kept one, or a new one if that is due. NULL if there is
 * no memory. */
const pds_survey *pds_surveyor_plan(pds_surveyor *surveyor, const pdstar_allocator *allocator,
                                    const pds_survey_request *request);
void pds_surveyor_commit(pds_surveyor *surveyor);
void pds_store_survey(pds_archive *archive, pds_survey *survey, uint32_t node_count);
void pds_surveyor_free(pds_surveyor *surveyor, const pdstar_allocator *allocator);

#endif
