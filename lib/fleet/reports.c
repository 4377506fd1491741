/* What the host says really happened. All reports of a call are checked before any is acted on. */
#include "fleet/fleet.h"
#include "fleet/naming.h"

/* The reports of one call. `marks` holds each reported robot's index among them, plus one. */
typedef struct batch {
    pdstar_planner *planner;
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

static pdstar_state found_state(const pdstar_planner *planner, const pdstar_report *report)
{
    uint32_t heading = pds_heading(planner, planner->robots[(uint32_t)report->robot].at);
    return pds_state(planner, report->node, report->heading ? report->heading : heading);
}

/* A robot that is found at either end of its move has simply done it, or not. */
static uint32_t kind_of(const pdstar_planner *planner, const pdstar_report *report)
{
    uint32_t slot = (uint32_t)report->robot;
    if (report->kind != PDSTAR_REPORT_FOUND)
        return report->kind;
    pdstar_state state = found_state(planner, report);
    if (state == planner->robots[slot].at)
        return PDSTAR_REPORT_NOT_DONE;
    bool is_done = planner->motions[slot].ticks_left && state == pds_steps_of(planner, slot)->to;
    return is_done ? PDSTAR_REPORT_DONE : PDSTAR_REPORT_FOUND;
}

static pdstar_status contradiction(const batch *all, pdstar_robot robot, pdstar_robot other, pdstar_node node)
{
    return PDS_FAIL(all->error, PDSTAR_CONFLICT,
                    PDS_ROBOT_FORMAT " cannot be on node %u, which " PDS_ROBOT_FORMAT " holds",
                    PDS_ROBOT_NAME(robot), node, PDS_ROBOT_NAME(other));
}

static pdstar_status check_report(const batch *all, uint32_t index)
{
    pdstar_planner *planner = all->planner;
    pdstar_report report = given_report(all, index);
    uint32_t slot;
    PDS_TRY(pds_find_robot(planner, report.robot, true, &slot, all->error));
    PDS_TRY(pds_check_reserved(report.reserved, "reports", all->error));
    if (report.kind > PDSTAR_REPORT_FOUND)
        return PDS_INVALID(all->error, "reports[%u] has the unknown kind %u", index, report.kind);
    if (planner->marks[slot])
        return PDS_INVALID(all->error, "reports[%u] and [%u] both name " PDS_ROBOT_FORMAT,
                           planner->marks[slot] - 1, index, PDS_ROBOT_NAME(report.robot));
    const pds_motion *motion = &planner->motions[slot];
    if (report.kind == PDSTAR_REPORT_FOUND)
        return pds_check_place(planner, report.node, report.heading, "reports", index, all->error);
    if (!pds_has_flag(planner, PDSTAR_REPORTS))
        return PDS_FAIL(all->error, PDSTAR_WRONG_STATE, "moves are reported only with PDSTAR_REPORTS");
    if (motion->ticks_left && report.sequence && report.sequence != pds_steps_of(planner, slot)->sequence)
        return PDS_FAIL(all->error, PDSTAR_WRONG_STATE,
                        "move %llu of " PDS_ROBOT_FORMAT " is not the one in progress",
                        (unsigned long long)report.sequence, PDS_ROBOT_NAME(report.robot));
    if (motion->ticks_left || report.kind == PDSTAR_REPORT_NOT_DONE)
        return PDSTAR_OK;
    if (motion->held_by)
        return PDS_FAIL(all->error, PDSTAR_CONFLICT,
                        PDS_ROBOT_FORMAT " had to hold, since " PDS_ROBOT_FORMAT " did not get clear",
                        PDS_ROBOT_NAME(report.robot), PDS_ROBOT_NAME(motion->held_by));
    return PDS_FAIL(all->error, PDSTAR_WRONG_STATE, PDS_ROBOT_FORMAT " has no move in progress",
                    PDS_ROBOT_NAME(report.robot));
}

enum {
    UNREPORTED = PDSTAR_REPORT_FOUND + 1
};

static uint32_t kind_for(const batch *all, uint32_t slot)
{
    uint32_t mark = all->planner->marks[slot];
    if (!mark)
        return UNREPORTED;
    pdstar_report report = given_report(all, mark - 1);
    return kind_of(all->planner, &report);
}

/* A follower cannot have finished its move unless its leader is out of the way. */
static pdstar_status check_leader(const batch *all, uint32_t slot)
{
    const pdstar_planner *planner = all->planner;
    uint32_t leader = planner->motions[slot].leader;
    uint32_t kind = leader ? kind_for(all, leader - 1) : PDSTAR_REPORT_DONE;
    if (kind == PDSTAR_REPORT_DONE || kind == PDSTAR_REPORT_FOUND)
        return PDSTAR_OK;
    return contradiction(all, pds_id_of(planner, slot), pds_id_of(planner, leader - 1),
                         pds_node(planner, pds_steps_of(planner, slot)->to));
}

/* Fails if a robot that was found holds part of another's move. With `holds`, that move then holds it. */
static pdstar_status check_move(const batch *all, uint32_t slot, pdstar_node from, pdstar_node to, bool holds)
{
    pdstar_planner *planner = all->planner;
    uint32_t places[PDS_MAX_PLACES];
    for (uint32_t i = pds_places_of(planner->world, from, to, places); i-- > 0;) {
        uint32_t found = pds_map_get(&planner->holders, places[i]);
        if (found && found != slot + 1)
            return contradiction(all, pds_id_of(planner, found - 1), pds_id_of(planner, slot),
                                 given_report(all, planner->marks[found - 1] - 1).node);
        if (holds)
            pds_map_set(&planner->holders, places[i], slot + 1);
    }
    return PDSTAR_OK;
}

static pdstar_status check_found_robots(const batch *all)
{
    pdstar_planner *planner = all->planner;
    if (!pds_holders_reserve(planner, planner->slot_count))
        return PDS_NO_MEMORY(all->error);
    planner->knows_holders = false;
    pds_map_clear(&planner->holders);
    for (uint32_t i = 0; i < all->count; i++) {
        pdstar_report report = given_report(all, i);
        if (kind_of(planner, &report) == PDSTAR_REPORT_FOUND)
            PDS_TRY(check_move(all, (uint32_t)report.robot, report.node, report.node, true));
    }
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        uint32_t kind = kind_for(all, slot);
        if (planner->robots[slot].presence != PDS_SLOT_ON_FLOOR || kind == PDSTAR_REPORT_FOUND)
            continue;
        const pds_motion *motion = &planner->motions[slot];
        pdstar_node from = pds_node(planner, planner->robots[slot].at), to = from;
        if (motion->ticks_left && kind != PDSTAR_REPORT_NOT_DONE)
            to = pds_node(planner, pds_steps_of(planner, slot)->to);
        /* A leader found where it began is no contradiction: its follower holds. */
        if (kind == UNREPORTED && motion->leader && pds_map_get(&planner->holders, to) == motion->leader)
            to = from;
        PDS_TRY(check_move(all, slot, kind == PDSTAR_REPORT_DONE ? to : from, to, false));
    }
    return PDSTAR_OK;
}

static pdstar_status check_together(const batch *all)
{
    bool has_found = false;
    for (uint32_t i = 0; i < all->count; i++) {
        pdstar_report report = given_report(all, i);
        uint32_t kind = kind_of(all->planner, &report);
        if (kind == PDSTAR_REPORT_DONE)
            PDS_TRY(check_leader(all, (uint32_t)report.robot));
        has_found |= kind == PDSTAR_REPORT_FOUND;
    }
    if (!pds_events_reserve(all->planner))
        return PDS_NO_MEMORY(all->error);
    return has_found ? check_found_robots(all) : PDSTAR_OK;
}

static void set_down(pdstar_planner *planner, uint32_t slot, pdstar_state state)
{
    pds_robot *robot = &planner->robots[slot];
    if (pds_has_move_from(planner, slot, 0))
        pds_raise(planner, PDSTAR_EVENT_STEPS_RECALLED, slot, 0, pds_node(planner, state));
    pds_drop_steps(planner, slot);
    if (pds_node(planner, state) != pds_node(planner, robot->at))
        robot->dwell_left = 0;
    robot->at = state;
    robot->came_from = robot->progress.target = PDSTAR_NO_NODE;
    robot->ticket = (pds_ticket){0};
    planner->revision++;
}

/* The robots that were reported are put where they are, and each one's mark becomes its kind of report. */
static void place_reported(const batch *all, pds_cuts *cuts)
{
    pdstar_planner *planner = all->planner;
    for (uint32_t i = 0; i < all->count; i++) {
        pdstar_report report = given_report(all, i);
        uint32_t slot = (uint32_t)report.robot, kind = kind_of(planner, &report);
        planner->marks[slot] = kind;
        if (kind == PDSTAR_REPORT_DONE)
            pds_finish_step(planner, slot);
        else if (kind == PDSTAR_REPORT_FOUND)
            set_down(planner, slot, found_state(planner, &report));
        else if (planner->motions[slot].ticks_left && !planner->options.commit_steps)
            pds_cut_steps(cuts, slot, 0);
        else
            pds_stop_move(planner, slot);
    }
}

/* Committed steps stand, so a line of followers only has to start again later. */
static void hold_followers(pdstar_planner *planner, uint32_t slot)
{
    for (uint32_t follower = planner->motions[slot].follower; follower;
         follower = planner->motions[slot].follower) {
        pds_call_off(planner, follower - 1, slot + 1);
        slot = follower - 1;
    }
}

static void act_on(const batch *all)
{
    pdstar_planner *planner = all->planner;
    pds_cuts cuts = {planner, 0};
    place_reported(all, &cuts);
    for (uint32_t i = 0; i < all->count; i++) {
        uint32_t slot = (uint32_t)given_report(all, i).robot;
        if (planner->marks[slot] == PDSTAR_REPORT_FOUND)
            pds_cut_claims_at(&cuts, slot, 0);
        else if (planner->marks[slot] == PDSTAR_REPORT_NOT_DONE && planner->options.commit_steps)
            hold_followers(planner, slot);
    }
    pds_finish_cuts(&cuts);
    for (uint32_t i = 0; i < all->count; i++) {
        uint32_t slot = (uint32_t)given_report(all, i).robot;
        if (planner->marks[slot] == PDSTAR_REPORT_DONE)
            pds_check_arrival(planner, slot);
    }
    planner->knows_holders = false;
}

pdstar_status pdstar_planner_report(pdstar_planner *planner, const pdstar_report *reports, uint32_t count,
                                    uint32_t stride, pdstar_error *error)
{
    PDS_TRY(pds_check_planner(planner, error));
    PDS_TRY(pds_check_input(reports, count, stride, sizeof *reports, "reports", error));
    batch all = {planner, reports, count, stride, error};
    pdstar_status status = PDSTAR_OK;
    uint32_t marked = 0;
    while (marked < count && (status = check_report(&all, marked)) == PDSTAR_OK) {
        planner->marks[(uint32_t)given_report(&all, marked).robot] = marked + 1;
        marked++;
    }
    if (status == PDSTAR_OK)
        status = check_together(&all);
    if (status == PDSTAR_OK)
        act_on(&all);
    for (uint32_t i = 0; i < marked; i++)
        planner->marks[(uint32_t)given_report(&all, i).robot] = 0;
    return status;
}
