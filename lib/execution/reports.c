/* What the host says really happened. All reports of a call are checked before any is acted on. */
#include "execution/steps.h"

#include "base/error.h"
#include "base/record.h"

enum {
    UNREPORTED = PDSTAR_REPORT_FOUND + 1
};

/* The reports of one call. */
typedef struct batch {
    pds_execution *execution;
    const pdstar_report *reports;
    uint32_t count, stride;
    pdstar_error *error;
} batch;

static pdstar_report given_report(const batch *all, uint32_t index)
{
    pdstar_report report;
    pds_read_item(&report, sizeof report, all->reports, all->stride, index);
    return report;
}

static pdstar_state found_state(const pds_execution *execution, const pdstar_report *report)
{
    uint32_t heading =
        pds_heading(execution->motion, pds_state_before(execution, (uint32_t)report->robot, 0));
    return pds_state(execution->motion, report->node, report->heading ? report->heading : heading);
}

/* A robot that is found at either end of its move has simply done it, or not. */
static uint32_t kind_of(const pds_execution *execution, const pdstar_report *report)
{
    uint32_t slot = (uint32_t)report->robot;
    if (report->kind != PDSTAR_REPORT_FOUND)
        return report->kind;
    pdstar_state state = found_state(execution, report);
    if (state == pds_state_before(execution, slot, 0))
        return PDSTAR_REPORT_NOT_DONE;
    bool is_done = execution->lists[slot].ticks_left && state == pds_state_before(execution, slot, 1);
    return is_done ? PDSTAR_REPORT_DONE : PDSTAR_REPORT_FOUND;
}

static uint32_t kind_for(const batch *all, uint32_t slot)
{
    uint32_t index = all->execution->reported[slot].index;
    return index == PDS_NONE ? UNREPORTED : all->execution->reported[slot].kind;
}

/* ---- Each report by itself ---- */

static pdstar_status check_against_move(const batch *all, const pdstar_report *report)
{
    const pds_execution *execution = all->execution;
    uint32_t slot = (uint32_t)report->robot;
    const pds_step_list *list = &execution->lists[slot];
    if (report->kind != PDSTAR_REPORT_FOUND && !execution->awaits_reports)
        return PDS_FAIL(all->error, PDSTAR_WRONG_STATE, "moves are reported only with PDSTAR_REPORTS");
    if (report->sequence && report->sequence != execution->unreported[slot])
        return PDS_FAIL(all->error, PDSTAR_WRONG_STATE,
                        "move %llu of " PDS_ROBOT_FORMAT " is not the one that awaits a report",
                        (unsigned long long)report->sequence, PDS_ROBOT_NAME(report->robot));
    if (list->ticks_left || report->kind != PDSTAR_REPORT_DONE)
        return PDSTAR_OK;
    if (list->held_by)
        return PDS_FAIL(all->error, PDSTAR_CONFLICT,
                        PDS_ROBOT_FORMAT " had to hold, since " PDS_ROBOT_FORMAT " did not get clear",
                        PDS_ROBOT_NAME(report->robot), PDS_ROBOT_NAME(list->held_by));
    return PDS_FAIL(all->error, PDSTAR_WRONG_STATE, PDS_ROBOT_FORMAT " has no move in progress",
                    PDS_ROBOT_NAME(report->robot));
}

/* Notes the report under its robot, if it passes. */
static pdstar_status check_report(const batch *all, uint32_t index)
{
    pds_execution *execution = all->execution;
    pdstar_report report = given_report(all, index);
    uint32_t slot;
    PDS_TRY(pds_roster_find(execution->roster, report.robot, true, &slot, all->error));
    PDS_TRY(pds_check_reserved(report.reserved, "reports", all->error));
    if (report.kind > PDSTAR_REPORT_FOUND)
        return PDS_INVALID(all->error, "reports[%u] has the unknown kind %u", index, report.kind);
    if (execution->reported[slot].index != PDS_NONE)
        return PDS_INVALID(all->error, "reports[%u] and [%u] both name " PDS_ROBOT_FORMAT,
                           execution->reported[slot].index, index, PDS_ROBOT_NAME(report.robot));
    if (report.kind == PDSTAR_REPORT_FOUND)
        PDS_TRY(pds_check_pose(execution->motion, report.node, report.heading, "reports", index, all->error));
    PDS_TRY(check_against_move(all, &report));
    execution->reported[slot] = (pds_reported){index, kind_of(execution, &report)};
    return PDSTAR_OK;
}

/* ---- The reports together ---- */

static pdstar_status contradiction(const batch *all, pdstar_robot robot, uint32_t holder, pdstar_node node)
{
    return PDS_FAIL(all->error, PDSTAR_CONFLICT,
                    PDS_ROBOT_FORMAT " cannot be on node %u, which " PDS_ROBOT_FORMAT " holds",
                    PDS_ROBOT_NAME(robot), node, PDS_ROBOT_NAME(pds_id_of(all->execution->roster, holder)));
}

/* A follower cannot have finished its move unless its leader is out of the way. */
static pdstar_status check_leader(const batch *all, pdstar_robot robot)
{
    uint32_t slot = (uint32_t)robot, leader = all->execution->lists[slot].leader;
    uint32_t kind = leader == PDS_NONE ? PDSTAR_REPORT_DONE : kind_for(all, leader);
    if (kind == PDSTAR_REPORT_DONE || kind == PDSTAR_REPORT_FOUND)
        return PDSTAR_OK;
    return contradiction(all, robot, leader, pds_node_before(all->execution, slot, 1));
}

/* Fails if a robot that was found is in the way of this one, where the reports leave it. */
static pdstar_status check_holder(const batch *all, uint32_t slot)
{
    const pds_execution *execution = all->execution;
    uint32_t kind = slot == PDS_NONE ? PDSTAR_REPORT_FOUND : kind_for(all, slot);
    if (kind == PDSTAR_REPORT_FOUND)
        return PDSTAR_OK;
    const pds_step_list *list = &execution->lists[slot];
    pdstar_node from = pds_node_before(execution, slot, 0);
    pdstar_node to =
        list->ticks_left && kind != PDSTAR_REPORT_NOT_DONE ? pds_node_before(execution, slot, 1) : from;
    /* A leader found where it began, facing another way, is no contradiction: its follower holds. */
    if (kind == UNREPORTED && list->leader != PDS_NONE &&
        kind_for(all, list->leader) == PDSTAR_REPORT_FOUND &&
        given_report(all, execution->reported[list->leader].index).node == to)
        to = from;
    uint32_t index = pds_newcomer_in_way(execution, kind == PDSTAR_REPORT_DONE ? to : from, to);
    if (index == PDS_NONE)
        return PDSTAR_OK;
    return contradiction(all, given_report(all, index).robot, slot, given_report(all, index).node);
}

/* Only a robot that stands on one of a node's places, or has a claim there, can be in the way. */
static pdstar_status check_holders_of(const batch *all, pdstar_node node)
{
    const pds_execution *execution = all->execution;
    uint32_t places[PDS_MAX_PLACES];
    for (uint32_t i = pds_move_places(execution->motion, node, node, places); i-- > 0;) {
        PDS_TRY(check_holder(all, pds_map_get(&execution->standing, places[i])));
        for (const pds_claim *claim = pds_claims_walk(execution, places[i], NULL); claim;
             claim = pds_claims_walk(execution, places[i], claim))
            PDS_TRY(check_holder(all, claim->slot));
    }
    return PDSTAR_OK;
}

static bool is_found(const batch *all, uint32_t index)
{
    return kind_for(all, (uint32_t)given_report(all, index).robot) == PDSTAR_REPORT_FOUND;
}

static pdstar_status add_newcomer(const batch *all, uint32_t index)
{
    pdstar_report report = given_report(all, index);
    uint32_t rival = is_found(all, index) ? pds_add_newcomer(all->execution, report.node, index) : PDS_NONE;
    if (rival == PDS_NONE)
        return PDSTAR_OK;
    return contradiction(all, given_report(all, rival).robot, (uint32_t)report.robot,
                         given_report(all, rival).node);
}

static pdstar_status check_found_robots(const batch *all, uint32_t found_count)
{
    pds_execution *execution = all->execution;
    if (!pds_find_standing(execution, execution->roster->slot_count) ||
        !pds_reserve_newcomers(execution, found_count))
        return PDS_NO_MEMORY(all->error);
    pdstar_status status = PDSTAR_OK;
    uint32_t added = 0;
    while (added < all->count && (status = add_newcomer(all, added)) == PDSTAR_OK)
        added++;
    for (uint32_t i = 0; status == PDSTAR_OK && i < all->count; i++)
        if (is_found(all, i))
            status = check_holders_of(all, given_report(all, i).node);
    for (uint32_t i = 0; i < added; i++)
        if (is_found(all, i))
            pds_drop_newcomer(execution, given_report(all, i).node);
    return status;
}

static pdstar_status check_together(const batch *all)
{
    uint32_t found_count = 0;
    for (uint32_t i = 0; i < all->count; i++) {
        pdstar_robot robot = given_report(all, i).robot;
        if (kind_for(all, (uint32_t)robot) == PDSTAR_REPORT_DONE)
            PDS_TRY(check_leader(all, robot));
        found_count += is_found(all, i);
    }
    if (!pds_reserve_events(all->execution))
        return PDS_NO_MEMORY(all->error);
    return found_count ? check_found_robots(all, found_count) : PDSTAR_OK;
}

/* ---- Acting on them ---- */

static void set_down(pds_execution *execution, uint32_t slot, pdstar_state state)
{
    if (pds_has_move_from(execution, slot, 0))
        pds_raise(execution->roster, PDSTAR_EVENT_STEPS_RECALLED, slot, PDS_NONE,
                  pds_node(execution->motion, state));
    pds_drop_steps(execution, slot);
    pds_roster_set_down(execution->roster, slot, state);
    pds_occupy(execution, slot);
}

static void put_where_reported(pds_execution *execution, const pdstar_report *report)
{
    uint32_t slot = (uint32_t)report->robot, kind = execution->reported[slot].kind;
    execution->unreported[slot] = 0;
    if (kind == PDSTAR_REPORT_DONE)
        pds_finish_step(execution, slot);
    else if (kind == PDSTAR_REPORT_FOUND)
        set_down(execution, slot, found_state(execution, report));
    else if (execution->lists[slot].ticks_left && !execution->commit_steps)
        pds_cut_steps(execution, slot, 0);
    else
        pds_stop_move(execution, slot);
}

/* Committed steps stand, so a line of followers only has to start again later. Calling one off unlinks it. */
static void hold_followers(pds_execution *execution, uint32_t slot)
{
    for (uint32_t follower; (follower = execution->lists[slot].follower) != PDS_NONE; slot = follower)
        pds_call_off(execution, follower, slot);
}

static void act_on(const batch *all)
{
    pds_execution *execution = all->execution;
    for (uint32_t i = 0; i < all->count; i++) {
        pdstar_report report = given_report(all, i);
        put_where_reported(execution, &report);
    }
    for (uint32_t i = 0; i < all->count; i++) {
        uint32_t slot = (uint32_t)given_report(all, i).robot;
        if (kind_for(all, slot) == PDSTAR_REPORT_FOUND)
            pds_cut_claims_at(execution, slot, 0);
        else if (kind_for(all, slot) == PDSTAR_REPORT_NOT_DONE && execution->commit_steps)
            hold_followers(execution, slot);
    }
    pds_finish_cuts(execution);
    for (uint32_t i = 0; i < all->count; i++) {
        uint32_t slot = (uint32_t)given_report(all, i).robot;
        if (kind_for(all, slot) != PDSTAR_REPORT_DONE)
            continue;
        pds_roster_check_arrival(execution->roster, slot);
        if (!pds_is_on_floor(&execution->roster->robots[slot]))
            pds_drop_steps(execution, slot);
    }
}

pdstar_status pds_execution_report(pds_execution *execution, const pdstar_report *reports, uint32_t count,
                                   uint32_t stride, pdstar_error *error)
{
    PDS_TRY(pds_check_input(reports, count, stride, sizeof *reports, "reports", error));
    batch all = {execution, reports, count, stride, error};
    pdstar_status status = PDSTAR_OK;
    uint32_t noted = 0;
    while (noted < count && (status = check_report(&all, noted)) == PDSTAR_OK)
        noted++;
    if (status == PDSTAR_OK)
        status = check_together(&all);
    if (status == PDSTAR_OK)
        act_on(&all);
    for (uint32_t i = 0; i < noted; i++)
        execution->reported[(uint32_t)given_report(&all, i).robot].index = PDS_NONE;
    return status;
}
