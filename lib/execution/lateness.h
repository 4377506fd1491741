/* When a move is overdue. Ticks need not be the host's real time, so lateness is judged by what is usual. */
#ifndef PDS_LATENESS_H
#define PDS_LATENESS_H

#include "tuning/tuning.h"

/* Running means over the moves that were reported done, in 256ths of a tick. */
typedef struct pds_habit {
    uint64_t ticks, lateness;
    uint32_t count; /* of those moves, up to the tuning's `memory` */
} pds_habit;

typedef struct pds_execution pds_execution;

/* Whether a robot's first step is long unreported, or has been tried in vain for as long. */
bool pds_is_overdue(const pds_execution *execution, uint32_t slot);

/* For a move in progress, before the report on it is acted on. */
void pds_note_done(pds_execution *execution, uint32_t slot);
void pds_note_failure(pds_execution *execution, uint32_t slot);

#endif
