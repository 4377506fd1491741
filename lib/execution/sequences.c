#include "execution/steps.h"

#include "base/error.h"

bool pds_names_started_step(const pds_execution *execution, const pdstar_report *report)
{
    uint32_t slot = (uint32_t)report->robot;
    const pds_step_list *list = &execution->lists[slot];
    return list->ticks_left || (list->count && report->sequence == execution->last_started[slot] &&
                                report->sequence == pds_steps_of(execution, slot)->sequence);
}

static bool names_step_to_come(const pds_execution *execution, const pdstar_report *report)
{
    uint32_t slot = (uint32_t)report->robot;
    return report->sequence > execution->last_started[slot] &&
           pds_index_of_step(execution, slot, report->sequence) != PDS_NONE;
}

static bool is_fresh_find(const pds_execution *execution, const pdstar_report *report)
{
    uint32_t slot = (uint32_t)report->robot;
    const pds_hearing *heard = &execution->hearings[slot];
    if (report->sequence == heard->found_sequence && report->node == heard->found_node &&
        report->heading == heard->found_heading)
        return false;
    uint64_t last = execution->last_started[slot], oldest = execution->awaits_reports ? heard->located : last;
    return (oldest <= report->sequence && report->sequence <= PDS_MAX(last, oldest)) ||
           names_step_to_come(execution, report);
}

static bool is_in_turn(const pds_execution *execution, const pdstar_report *report)
{
    uint32_t slot = (uint32_t)report->robot;
    bool names_last = report->sequence == execution->last_started[slot];
    if (!report->sequence || (names_last && report->sequence != execution->hearings[slot].answered))
        return true;
    if (report->kind == PDSTAR_REPORT_FOUND)
        return is_fresh_find(execution, report);
    if (report->kind == PDSTAR_REPORT_DONE)
        return names_last && pds_names_started_step(execution, report);
    return !execution->lists[slot].ticks_left && names_step_to_come(execution, report);
}

pdstar_status pds_check_sequence(const pds_execution *execution, const pdstar_report *report,
                                 pdstar_error *error)
{
    if (is_in_turn(execution, report))
        return PDSTAR_OK;
    return PDS_FAIL(error, PDSTAR_WRONG_STATE,
                    "move %llu of " PDS_ROBOT_FORMAT " is not the one that awaits a report",
                    (unsigned long long)report->sequence, PDS_ROBOT_NAME(report->robot));
}

void pds_note_sequence(pds_execution *execution, const pdstar_report *report, uint32_t done)
{
    uint32_t slot = (uint32_t)report->robot;
    pds_hearing *heard = &execution->hearings[slot];
    heard->answered = execution->last_started[slot];
    if (report->kind == PDSTAR_REPORT_FOUND && report->sequence)
        *heard =
            (pds_hearing){heard->answered, report->sequence, report->sequence, report->node, report->heading};
    else if (done)
        heard->located = pds_steps_of(execution, slot)[done - 1].sequence;
}
