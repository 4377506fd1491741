/* Which sequence a report may carry. Messages may be repeated or come late, and must then change nothing. */
#ifndef PDS_SEQUENCES_H
#define PDS_SEQUENCES_H

#include <pdstar/planner.h>

#include <stdbool.h>

/* What the host has said of a robot. */
typedef struct pds_hearing {
    uint64_t answered; /* its last move's sequence once that is reported on, until the move starts again */
    uint64_t located;  /* the sequence with which it was last done or found; any before that is stale */
    uint64_t found_sequence; /* these three are the last "found" that had one */
    pdstar_node found_node;
    uint32_t found_heading;
} pds_hearing;

typedef struct pds_execution pds_execution;

/* Whether a report is about a step that was started, so that the robot may have made it. A step keeps its
 * sequence when it starts again, so the "not done" that stopped it may have been a repeated message. */
bool pds_names_started_step(const pds_execution *execution, const pdstar_report *report);

/* For any kind but PDSTAR_REPORT_REACHED. */
pdstar_status pds_check_sequence(const pds_execution *execution, const pdstar_report *report,
                                 pdstar_error *error);

/* Before a report that finishes so many steps is acted on. */
void pds_note_sequence(pds_execution *execution, const pdstar_report *report, uint32_t done);

#endif
