/* What the files of this folder share, and nobody else uses. */
#ifndef PDS_STEPS_H
#define PDS_STEPS_H

#include "execution/execution.h"

/* Whether a robot's first step starts in this tick, and who then follows it. */
typedef struct pds_start {
    uint32_t follower;
    bool starts;
} pds_start;

/* The first of a robot's steps that it may not make, or that waits for a halted robot. */
typedef struct pds_stop {
    uint32_t index; /* its step count if there is none */
    uint32_t cause; /* that robot, or PDS_NONE */
    bool is_listed; /* those behind it are yet to be stopped */
} pds_stop;

/* A robot's report in the call at hand. */
typedef struct pds_reported {
    uint32_t index; /* PDS_NONE if there is none, and between calls */
    uint32_t kind;  /* that it comes to; never PDSTAR_REPORT_REACHED */
    uint32_t done;  /* how many steps it finishes */
} pds_reported;

/* The places of a step that drives; none for a turn or a wait. */
static inline uint32_t pds_step_places(const pds_execution *execution, uint32_t slot, uint32_t index,
                                       uint32_t *places)
{
    pdstar_node from = pds_node_before(execution, slot, index),
                to = pds_node_before(execution, slot, index + 1);
    return from == to ? 0 : pds_move_places(execution->motion, from, to, places);
}

static inline bool pds_is_wait(const pds_execution *execution, uint32_t slot, uint32_t index)
{
    return pds_state_before(execution, slot, index) == pds_state_before(execution, slot, index + 1);
}

/* Whether every step starts and ends in the tick that decides it. */
static inline bool pds_is_immediate(const pds_execution *execution)
{
    return pds_allows_rings(execution->motion) && !execution->awaits_reports && !execution->has_steps;
}

/* ---- execution.c ---- */

/* In the roster too. False if there is no memory. */
bool pds_reserve_slots(pds_execution *execution, uint32_t count);

/* ---- steps.c ---- */

/* Makes room for all the events that one call can raise. */
bool pds_reserve_events(pds_execution *execution);

/* Of the unfinished step with that sequence, or PDS_NONE. */
uint32_t pds_index_of_step(const pds_execution *execution, uint32_t slot, uint64_t sequence);

/* Whether a robot is on its goal, but has to drive on. */
static inline bool pds_is_passing(const pds_execution *execution, uint32_t slot)
{
    const pds_robot *robot = &execution->roster->robots[slot];
    return pds_drives_through(execution, &robot->goal, execution->lists[slot].count) && !robot->dwell_left &&
           pds_is_on_goal(execution->motion, robot->at, &robot->goal);
}

void pds_finish_step(pds_execution *execution, uint32_t slot);

/* Stops a move in progress, and keeps its step. Calling it off also tells the host who caused that. */
void pds_stop_move(pds_execution *execution, uint32_t slot);
void pds_call_off(pds_execution *execution, uint32_t slot, uint32_t cause);

/* For a robot that is no longer where its steps begin. */
void pds_drop_steps(pds_execution *execution, uint32_t slot);

/* Whether any of a robot's steps from `index` on is more than a wait. */
bool pds_has_move_from(const pds_execution *execution, uint32_t slot, uint32_t index);
bool pds_is_step_open(const pds_execution *execution, uint32_t slot, uint32_t index);

/* Cutting steps goes in stages: cut some robots' steps, or recall those that the host may know of; cut the
 * claims on the places that robots now keep; and finish by cutting all that relied on those. */
void pds_cut_steps(pds_execution *execution, uint32_t slot, uint32_t keep);
void pds_recall_steps(pds_execution *execution, uint32_t slot, uint32_t keep, uint32_t cause);
void pds_cut_claims_at(pds_execution *execution, uint32_t slot, uint64_t since);
void pds_finish_cuts(pds_execution *execution);

/* ---- holders.c ---- */

/* Makes `standing` known, with room for so many robots. False if there is no memory. */
bool pds_find_standing(pds_execution *execution, uint32_t slot_count);

/* These keep `standing` true, if it is known: before a robot goes from where it is, and after it has come. */
void pds_vacate(pds_execution *execution, uint32_t slot);
void pds_occupy(pds_execution *execution, uint32_t slot);

/* Newcomers are the robots that one call adds or finds, by their index in it. Making room is for so many. */
bool pds_reserve_newcomers(pds_execution *execution, uint32_t count);

/* Takes the places of standing on a node. If another newcomer has one, it takes none and returns that index.
 */
uint32_t pds_add_newcomer(pds_execution *execution, pdstar_node node, uint32_t index);
void pds_drop_newcomer(pds_execution *execution, pdstar_node node);

/* The newcomer that holds a place of a move, or PDS_NONE. */
uint32_t pds_newcomer_in_way(const pds_execution *execution, pdstar_node from, pdstar_node to);

#endif
