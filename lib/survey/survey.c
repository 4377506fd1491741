#include "survey/survey.h"

#include "base/memory.h"

const pds_survey *pds_surveyor_plan(pds_surveyor *surveyor, const pdstar_allocator *allocator,
                                    const pds_survey_request *request)
{
    pds_survey *kept = &surveyor->kept, *draft = &surveyor->draft;
    const pds_survey_tuning *tuning = request->tuning;
    surveyor->has_draft = tuning->is_affordable &&
                          (!kept->due || (kept->revision != request->revision && request->tick >= kept->due));
    if (!surveyor->has_draft)
        return kept;
    if (!pds_find_pockets(&draft->pockets, allocator, request->graph, tuning->largest_pocket,
                          &surveyor->visits) ||
        (request->finds_passages &&
         !pds_find_passages(&draft->passages, allocator, request->graph, tuning, &surveyor->region)))
        return NULL;
    draft->revision = request->revision;
    draft->due = request->tick + tuning->interval;
    return draft;
}

void pds_surveyor_commit(pds_surveyor *surveyor)
{
    if (!surveyor->has_draft)
        return;
    pds_survey spare = surveyor->kept;
    surveyor->kept = surveyor->draft;
    surveyor->draft = spare;
}

static void free_survey(pds_survey *survey, const pdstar_allocator *allocator)
{
    pds_pockets_free(&survey->pockets, allocator);
    pds_passages_free(&survey->passages, allocator);
}

void pds_surveyor_free(pds_surveyor *surveyor, const pdstar_allocator *allocator)
{
    free_survey(&surveyor->kept, allocator);
    free_survey(&surveyor->draft, allocator);
    pds_free(allocator, surveyor->visits);
    pds_region_free(&surveyor->region, allocator);
}
