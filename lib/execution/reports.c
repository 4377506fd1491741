/* What the host says really happened. All reports of a call are checked before any is acted on. */
#include "execution/steps.h"

#include "base/error.h"
#include "base/record.h"
#include "execution/clearance.h"
#include "execution/fit.h"

enum {
    UNREPORTED = PDSTAR_REPORT_REACHED + 1
};

/* The reports of one call. */
typedef struct batch {
    pds_execution *execution;
    const pdstar_report *reports;
    uint32_t count, stride;
    pdstar_error *error;
    uint32_t found_count;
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

static bool is_found_before(const pds_execution *execution, const pdstar_report *report, uint32_t index)
{
    uint32_t slot = (uint32_t)report->robot;
    return found_state(execution, report) == pds_state_before(execution, slot, index) &&
           pds_faces_as(pds_facing_before(execution, slot, index),
                        pds_facing_from(execution->motion, report->heading));
}

/* A robot that is found at either end of its move has simply done it, or not. */
static uint32_t kind_of(const pds_execution *execution, const pdstar_report *report)
{
    if (report->kind != PDSTAR_REPORT_FOUND)
        return report->kind;
    if (is_found_before(execution, report, 0))
        return PDSTAR_REPORT_NOT_DONE;
    bool is_done = pds_names_started_step(execution, report) && is_found_before(execution, report, 1);
    return is_done ? PDSTAR_REPORT_DONE : PDSTAR_REPORT_FOUND;
}

static uint32_t kind_for(const batch *all, uint32_t slot)
{
    uint32_t index = all->execution->reported[slot].index;
    return index == PDS_NONE ? UNREPORTED : all->execution->reported[slot].kind;
}

static uint32_t steps_done(const batch *all, uint32_t slot)
{
    return kind_for(all, slot) == UNREPORTED ? 0 : all->execution->reported[slot].done;
}

/* ---- Each report by itself ---- */

static pdstar_status check_against_move(const batch *all, const pdstar_report *report)
{
    const pds_execution *execution = all->execution;
    uint32_t slot = (uint32_t)report->robot;
    const pds_step_list *list = &execution->lists[slot];
    PDS_TRY(pds_check_sequence(execution, report, all->error));
    if (report->kind != PDSTAR_REPORT_DONE || pds_names_started_step(execution, report))
        return PDSTAR_OK;
    if (list->held_by)
        return PDS_FAIL(all->error, PDSTAR_CONFLICT,
                        PDS_ROBOT_FORMAT " had to hold, since " PDS_ROBOT_FORMAT " did not get clear",
                        PDS_ROBOT_NAME(report->robot), PDS_ROBOT_NAME(list->held_by));
    return PDS_FAIL(all->error, PDSTAR_WRONG_STATE, PDS_ROBOT_FORMAT " has no move in progress",
                    PDS_ROBOT_NAME(report->robot));
}

static pdstar_status note_reached(const batch *all, const pdstar_report *report, uint32_t index)
{
    pds_execution *execution = all->execution;
    uint32_t slot = (uint32_t)report->robot, last = pds_index_of_step(execution, slot, report->sequence);
    if (last == PDS_NONE)
        return PDS_FAIL(all->error, PDSTAR_WRONG_STATE, PDS_ROBOT_FORMAT " has no unfinished step %llu",
                        PDS_ROBOT_NAME(report->robot), (unsigned long long)report->sequence);
    execution->reported[slot] = (pds_reported){index, PDSTAR_REPORT_DONE, last + 1};
    return PDSTAR_OK;
}

static pdstar_status check_found_pose(const batch *all, const pdstar_report *report, uint32_t index)
{
    const pds_motion *motion = all->execution->motion;
    uint32_t robot_class = all->execution->roster->robots[(uint32_t)report->robot].robot_class;
    PDS_TRY(pds_check_pose(motion, report->node, report->heading, "reports", index, all->error));
    return pds_check_facing(motion, robot_class, report->node, report->heading, "reports", index, all->error);
}

/* Notes the report under its robot, if it passes. */
static pdstar_status check_report(const batch *all, uint32_t index)
{
    pds_execution *execution = all->execution;
    pdstar_report report = given_report(all, index);
    uint32_t slot;
    PDS_TRY(pds_roster_find(execution->roster, report.robot, true, &slot, all->error));
    PDS_TRY(pds_check_reserved(report.reserved, "reports", all->error));
    if (report.kind > PDSTAR_REPORT_REACHED)
        return PDS_INVALID(all->error, "reports[%u] has the unknown kind %u", index, report.kind);
    if (execution->reported[slot].index != PDS_NONE)
        return PDS_INVALID(all->error, "reports[%u] and [%u] both name " PDS_ROBOT_FORMAT,
                           execution->reported[slot].index, index, PDS_ROBOT_NAME(report.robot));
    if (report.kind == PDSTAR_REPORT_FOUND)
        PDS_TRY(check_found_pose(all, &report, index));
    else if (!execution->awaits_reports)
        return PDS_FAIL(all->error, PDSTAR_WRONG_STATE, "moves are reported only with PDSTAR_REPORTS");
    if (report.kind == PDSTAR_REPORT_REACHED)
        return note_reached(all, &report, index);
    PDS_TRY(check_against_move(all, &report));
    uint32_t kind = kind_of(execution, &report);
    if (kind == PDSTAR_REPORT_FOUND)
        PDS_TRY(pds_check_found_fits(execution, slot, report.node, all->error));
    execution->reported[slot] = (pds_reported){index, kind, kind == PDSTAR_REPORT_DONE};
    return PDSTAR_OK;
}

/* ---- The reports together ---- */

static pdstar_status contradiction(const batch *all, pdstar_robot robot, uint32_t holder, pdstar_node node)
{
    return PDS_FAIL(all->error, PDSTAR_CONFLICT,
                    PDS_ROBOT_FORMAT " cannot be on node %u, where " PDS_ROBOT_FORMAT " leaves it no room",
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

/* Nor can a robot have made steps before those that they wait for. */
static pdstar_status check_precedences(const batch *all, pdstar_robot robot)
{
    const pds_execution *execution = all->execution;
    uint32_t slot = (uint32_t)robot;
    for (uint32_t i = execution->lists[slot].ticks_left != 0; i < steps_done(all, slot); i++) {
        const pds_claim *claims[PDS_MAX_PLACES];
        for (uint32_t k = pds_claims_before(execution, slot, i, claims); k-- > 0;)
            if (pds_index_of_claim(execution, claims[k]) >= steps_done(all, claims[k]->slot))
                return contradiction(all, robot, claims[k]->slot, pds_node_before(execution, slot, i + 1));
    }
    return PDSTAR_OK;
}

/* Fails if a robot that was found is in the way of this one, where the reports leave it. */
static pdstar_status check_holder(const batch *all, uint32_t slot)
{
    const pds_execution *execution = all->execution;
    uint32_t kind = slot == PDS_NONE ? PDSTAR_REPORT_FOUND : kind_for(all, slot);
    if (kind == PDSTAR_REPORT_FOUND)
        return PDSTAR_OK;
    const pds_step_list *list = &execution->lists[slot];
    pdstar_node from = pds_node_before(execution, slot, steps_done(all, slot));
    pdstar_node to = list->ticks_left && kind == UNREPORTED ? pds_node_before(execution, slot, 1) : from;
    /* A leader found where it began, facing another way, is no contradiction: its follower holds. */
    if (kind == UNREPORTED && list->leader != PDS_NONE &&
        kind_for(all, list->leader) == PDSTAR_REPORT_FOUND &&
        given_report(all, execution->reported[list->leader].index).node == to)
        to = from;
    uint32_t index = pds_newcomer_in_way(execution, from, to);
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

static pdstar_status check_found_robots(const batch *all)
{
    pds_execution *execution = all->execution;
    if (!pds_find_standing(execution, execution->roster->slot_count) ||
        !pds_reserve_newcomers(execution, all->found_count))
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

/* The same, where steps need clearance. It leaves the robots listed as the reports leave them. */
static pdstar_status check_found_bodies(const batch *all)
{
    pds_execution *execution = all->execution;
    const pds_robot *robots = execution->roster->robots;
    if (!pds_clearance_reset(execution, all->found_count))
        return PDS_NO_MEMORY(all->error);
    for (uint32_t slot = 0; slot < execution->roster->slot_count; slot++) {
        uint32_t kind = kind_for(all, slot), done = steps_done(all, slot);
        bool drives = kind == UNREPORTED && execution->lists[slot].ticks_left;
        if (pds_is_on_floor(&robots[slot]) && kind != PDSTAR_REPORT_FOUND)
            pds_clearance_take_steps(execution, slot, done, done + drives);
    }
    for (uint32_t i = 0; i < all->count; i++) {
        pdstar_report report = given_report(all, i);
        uint32_t slot = (uint32_t)report.robot, robot_class = robots[slot].robot_class;
        if (!is_found(all, i))
            continue;
        uint32_t rival = pds_clearance_rival(execution, slot, robot_class, report.node, report.node);
        if (rival != PDS_NONE)
            return contradiction(all, report.robot, rival, report.node);
        pds_clearance_take(execution, slot, robot_class, report.node, report.node);
    }
    return PDSTAR_OK;
}

static pdstar_status check_together(batch *all)
{
    for (uint32_t i = 0; i < all->count; i++) {
        pdstar_robot robot = given_report(all, i).robot;
        if (kind_for(all, (uint32_t)robot) == PDSTAR_REPORT_DONE) {
            PDS_TRY(check_leader(all, robot));
            PDS_TRY(check_precedences(all, robot));
        }
        all->found_count += is_found(all, i);
    }
    if (!pds_reserve_events(all->execution))
        return PDS_NO_MEMORY(all->error);
    if (!all->found_count)
        return PDSTAR_OK;
    return all->execution->motion->needs_clearance ? check_found_bodies(all) : check_found_robots(all);
}

/* ---- Acting on them ---- */

static void set_down(pds_execution *execution, uint32_t slot, const pdstar_report *report)
{
    pdstar_state state = found_state(execution, report);
    if (pds_has_move_from(execution, slot, 0))
        pds_raise(execution->roster, PDSTAR_EVENT_STEPS_RECALLED, slot, PDS_NONE, report->node);
    pds_drop_steps(execution, slot);
    pds_roster_set_down(execution->roster, slot, state, pds_facing_from(execution->motion, report->heading));
    pds_occupy(execution, slot);
}

/* A goal on the way counts as it is passed. One where the robot leaves ends its steps. */
static void finish_steps(pds_execution *execution, uint32_t slot, uint32_t count)
{
    const pds_robot *robot = &execution->roster->robots[slot];
    pds_finish_step(execution, slot);
    for (uint32_t i = 1; i < count && pds_is_on_floor(robot); i++) {
        if (!pds_is_passing(execution, slot))
            pds_roster_check_arrival(execution->roster, slot);
        if (pds_is_on_floor(robot))
            pds_finish_step(execution, slot);
    }
}

/* A follower that stood because its leader did is not to blame. */
static void note_lateness(const batch *all, uint32_t slot)
{
    pds_step_list *list = &all->execution->lists[slot];
    list->was_not_done =
        kind_for(all, slot) == PDSTAR_REPORT_NOT_DONE && (list->ticks_left || list->was_not_done);
    if (!all->execution->awaits_reports || !list->ticks_left)
        return;
    if (kind_for(all, slot) == PDSTAR_REPORT_DONE)
        pds_note_done(all->execution, slot);
    else if (kind_for(all, slot) == PDSTAR_REPORT_NOT_DONE &&
             (list->leader == PDS_NONE || kind_for(all, list->leader) != PDSTAR_REPORT_NOT_DONE))
        pds_note_failure(all->execution, slot);
}

/* Whether a move that was not done is started again, rather than planned anew. */
static bool step_stands(const pds_execution *execution, uint32_t slot)
{
    return execution->promises_steps || execution->lists[slot].is_failing;
}

static void put_where_reported(pds_execution *execution, const pdstar_report *report)
{
    uint32_t slot = (uint32_t)report->robot, kind = execution->reported[slot].kind;
    pds_note_sequence(execution, report, execution->reported[slot].done);
    if (kind == PDSTAR_REPORT_DONE)
        finish_steps(execution, slot, execution->reported[slot].done);
    else if (kind == PDSTAR_REPORT_FOUND)
        set_down(execution, slot, report);
    else if (execution->lists[slot].ticks_left && !step_stands(execution, slot))
        pds_cut_steps(execution, slot, 0);
    else
        pds_stop_move(execution, slot);
}

/* Behind a step that stands, a line of followers only has to start again later. Calling one off unlinks it.
 */
static void hold_followers(pds_execution *execution, uint32_t slot)
{
    for (uint32_t follower; (follower = execution->lists[slot].follower) != PDS_NONE; slot = follower)
        pds_call_off(execution, follower, slot);
}

static void act_on(const batch *all)
{
    pds_execution *execution = all->execution;
    execution->revision++;
    for (uint32_t i = 0; i < all->count; i++)
        note_lateness(all, (uint32_t)given_report(all, i).robot);
    for (uint32_t i = 0; i < all->count; i++) {
        pdstar_report report = given_report(all, i);
        put_where_reported(execution, &report);
    }
    for (uint32_t i = 0; i < all->count; i++) {
        uint32_t slot = (uint32_t)given_report(all, i).robot;
        if (kind_for(all, slot) == PDSTAR_REPORT_FOUND)
            pds_cut_claims_at(execution, slot, 0);
        else if (kind_for(all, slot) == PDSTAR_REPORT_NOT_DONE && step_stands(execution, slot))
            hold_followers(execution, slot);
    }
    if (all->found_count && execution->motion->needs_clearance)
        pds_clearance_recall(execution);
    pds_finish_cuts(execution);
    for (uint32_t i = 0; i < all->count; i++) {
        uint32_t slot = (uint32_t)given_report(all, i).robot;
        if (kind_for(all, slot) != PDSTAR_REPORT_DONE || pds_is_passing(execution, slot))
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
    batch all = {execution, reports, count, stride, error, 0};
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
