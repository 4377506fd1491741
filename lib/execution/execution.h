/* The steps that are decided and not finished, and their order. A resolver plans each robot from the end of
 * its steps, as if all stood there together; each step then waits until those decided before it have cleared
 * its places, as in an action dependency graph. That is all there is to late, slow and committed steps. */
#ifndef PDS_EXECUTION_H
#define PDS_EXECUTION_H

#include "execution/claims.h"
#include "execution/lateness.h"
#include "execution/sequences.h"
#include "motion/occupancy.h"
#include "roster/roster.h"
#include "tuning/tuning.h"

/* What a resolver would have a robot do after its decided steps. */
typedef struct pds_proposal {
    pdstar_state next;
    bool gains; /* it gets the robot nearer its goal than before */
} pds_proposal;

/* A decided drive, turn or wait. */
typedef struct pds_step {
    uint64_t sequence;
    pdstar_state to;
    uint32_t ticks;
    bool gains;
    uint16_t facing; /* after it */
} pds_step;

/* Where steps need clearance, a resolver lists them instead: any number for each robot, together and in
 * order. */
typedef struct pds_release {
    uint32_t slot;
    uint32_t ticks;
    pds_proposal step;
} pds_release;

/* What a resolver would have the fleet do. */
typedef struct pds_plan {
    const pds_proposal *proposals; /* by slot; NULL where steps need clearance */
    const pds_release *releases;
    uint32_t release_count;
    bool is_jammed; /* some robot needs a crowd's pushing and jam search to get on */
} pds_plan;

/* How far a robot is with its steps. */
typedef struct pds_step_list {
    uint32_t count;
    uint32_t ticks_left;    /* of the first step; 0 until it starts */
    uint32_t leader;        /* who is still leaving the node that it drives to, or PDS_NONE */
    uint32_t follower;      /* or PDS_NONE */
    pdstar_robot held_by;   /* who made it call off its move in this tick */
    uint64_t started_at;    /* the tick in which its move in progress began */
    uint64_t halted_at;     /* the sequence of its first step that will not be finished soon, or 0 */
    uint64_t told_sequence; /* of the step that the host knows to be blocked, or 0 */
    uint64_t cut_at;        /* while steps are being cut: the sequence of its first lost one, else 0 */
    uint32_t told_cause;    /* the robot that it knows to block that step, or PDS_NONE */
    uint32_t failed_ticks;  /* of the tries that were reported not done, since it last made a move */
    bool is_failing; /* those are too many: its first step stands, and is overdue until it is made or cut */
    bool is_overdue;
    bool was_not_done; /* the move of the last tick */
} pds_step_list;

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): there is one, and its fields go by kind. */
struct pds_execution {
    const pdstar_allocator *allocator;
    const pds_motion *motion;
    pds_roster *roster;
    uint32_t commit_steps;
    uint32_t most_steps; /* of one robot */
    bool promises_steps; /* it has commit_steps or a base */
    bool has_base;
    bool awaits_reports;

    /* Kept. */
    pds_step_list *lists;   /* by slot */
    pds_step *steps;        /* most_steps for each */
    uint64_t *last_started; /* by slot: the sequence of its last move, or 0 */
    pds_hearing *hearings;  /* by slot */
    pds_habit *habits;      /* by slot */
    pds_habit fleet_habit;
    pdstar_move *moves; /* that the last tick started */
    uint32_t move_count;
    pds_lateness_tuning lateness; /* as the last tick was given it */
    uint64_t moves_started;
    uint64_t base_sequence; /* of the last step that was added to any base */

    /* Caches. */
    bool has_steps; /* whether any robot may have unfinished ones */
    pds_claims claims;
    pds_map standing; /* by place: the robot that holds it where its last finished move ended */
    bool knows_standing;
    uint64_t revision; /* counts the host's reports and recalls */

    /* This tick's. */
    pds_step_list *saved_lists; /* from before the review */
    uint32_t saved_event_count;

    /* Scratch. Each has one file that uses it. */
    uint32_t *cut_slots;
    uint32_t cut_count;
    struct pds_stop *stops;
    uint32_t *halted_slots;
    uint32_t halted_count;
    struct pds_start *starts;
    struct pds_reported *reported;
    pds_map newcomers; /* by place; empty between calls */
    pds_map holders;   /* by area */
    uint32_t holder_key_count;
    pds_map last_grants; /* by permit */
    struct pds_grant *grants;
    uint32_t grant_count;
};

/* ---- execution.c ---- */

void pds_execution_init(pds_execution *execution, pds_roster *roster, const pdstar_options *options);
void pds_execution_free(pds_execution *execution);

/* Puts robots on the floor and in the roster: all of them, or none. */
pdstar_status pds_execution_add_robots(pds_execution *execution, const pdstar_robot_spec *specs,
                                       uint32_t count, uint32_t stride, pdstar_robot *robots,
                                       pdstar_error *error);
void pds_execution_remove_robot(pds_execution *execution, uint32_t slot);

/* ---- clearance.c ---- */

/* After robots were given other bodies: PDSTAR_CONFLICT if any now clash. */
pdstar_status pds_execution_check_bodies(pds_execution *execution, pdstar_error *error);

/* The same, before one robot is given a class. */
pdstar_status pds_execution_check_class(pds_execution *execution, uint32_t slot, uint32_t robot_class,
                                        pdstar_error *error);

/* ---- describe.c ---- */

pdstar_robot_info pds_describe_robot(const pds_execution *execution, uint32_t slot);
pdstar_move pds_describe_step(const pds_execution *execution, uint32_t slot, uint32_t index);

/* The robot that this one's next drive has to wait for, or PDS_NONE; `node` gets the end of that drive. */
uint32_t pds_first_wait(const pds_execution *execution, uint32_t slot, pdstar_node *node);

/* That a robot's decided steps should still take. */
uint64_t pds_ticks_of_steps(const pds_execution *execution, uint32_t slot);

/* Whether one of a robot's decided steps gets it nearer than before. */
bool pds_has_gain_ahead(const pds_execution *execution, uint32_t slot);

/* ---- reports.c ---- */

pdstar_status pds_execution_report(pds_execution *execution, const pdstar_report *reports, uint32_t count,
                                   uint32_t stride, pdstar_error *error);

/* ---- steps.c ---- */

/* False if there is no memory. */
bool pds_execution_recall(pds_execution *execution, uint32_t slot);

/* ---- review.c ---- */

/* Starts a tick: deals with the steps that can no longer be made. False if there is
 * no memory. Either way the tick must end in pds_execution_abandon, which undoes this, or in a commit. */
bool pds_execution_review(pds_execution *execution, const pds_lateness_tuning *tuning);
void pds_execution_abandon(pds_execution *execution);

/* ---- dispatch.c ---- */

/* Decides the steps of a plan that passed the safety check with `occupancy`; an empty plan has only waits.
 * Then starts the moves whose way is clear, and lets the tick pass. */
void pds_execution_commit(pds_execution *execution, const pds_plan *plan, const pds_occupancy *occupancy);

/* ---- store.c ---- */

/* As for the roster, which comes first. Restoring fails with PDSTAR_CONFLICT if robots would clash. */
void pds_store_execution(pds_archive *archive, pds_execution *execution);
void pds_store_execution_memory(pds_archive *archive, pds_execution *execution);

/* ---- Reading ---- */

static inline pds_step *pds_steps_of(const pds_execution *execution, uint32_t slot)
{
    return execution->steps + (size_t)slot * execution->most_steps;
}

static inline uint32_t pds_step_count(const pds_execution *execution, uint32_t slot)
{
    return execution->has_steps ? execution->lists[slot].count : 0;
}

/* Where a robot is before its step `index`, which may be one past its last. */
static inline pdstar_state pds_state_before(const pds_execution *execution, uint32_t slot, uint32_t index)
{
    return index ? pds_steps_of(execution, slot)[index - 1].to : execution->roster->robots[slot].at;
}

static inline pdstar_node pds_node_before(const pds_execution *execution, uint32_t slot, uint32_t index)
{
    return pds_node(execution->motion, pds_state_before(execution, slot, index));
}

static inline uint16_t pds_facing_before(const pds_execution *execution, uint32_t slot, uint32_t index)
{
    return index ? pds_steps_of(execution, slot)[index - 1].facing : execution->roster->robots[slot].facing;
}

static inline pdstar_state pds_state_after_steps(const pds_execution *execution, uint32_t slot)
{
    return pds_state_before(execution, slot, pds_step_count(execution, slot));
}

/* The node from which a robot comes to the start of its step `index`, or PDSTAR_NO_NODE. */
static inline pdstar_node pds_node_left_before(const pds_execution *execution, uint32_t slot, uint32_t index)
{
    pdstar_node end = pds_node_before(execution, slot, index);
    while (index-- > 0)
        if (pds_node_before(execution, slot, index) != end)
            return pds_node_before(execution, slot, index);
    return execution->roster->robots[slot].came_from;
}

static inline pdstar_node pds_node_left_last(const pds_execution *execution, uint32_t slot)
{
    return pds_node_left_before(execution, slot, pds_step_count(execution, slot));
}

/* A vehicle drives its base without asking, so it can stop for a goal only at the end. */
static inline bool pds_drives_through(const pds_execution *execution, const pds_goal *goal,
                                      uint32_t steps_after)
{
    return execution->has_base && goal->dwell_ticks && steps_after;
}

static inline bool pds_is_driving(const pds_execution *execution, uint32_t slot)
{
    return execution->has_steps && execution->lists[slot].ticks_left;
}

/* What should be left of a move in progress: 0 if it is late. */
static inline uint32_t pds_ticks_to_drive(const pds_execution *execution, uint32_t slot)
{
    const pds_step_list *list = &execution->lists[slot];
    uint64_t driven = execution->awaits_reports ? execution->roster->ticks - list->started_at : 0;
    return list->ticks_left - (uint32_t)PDS_MIN(driven, list->ticks_left);
}

/* Whether a robot has no room for another step. */
static inline bool pds_is_full(const pds_execution *execution, uint32_t slot)
{
    return pds_step_count(execution, slot) >= execution->most_steps;
}

/* Whether a robot is paused or its steps are stopped, so that others have to go round. */
static inline bool pds_is_halted(const pds_execution *execution, uint32_t slot)
{
    return pds_is_paused(execution->roster, &execution->roster->robots[slot]) ||
           (execution->has_steps && (execution->lists[slot].halted_at || execution->lists[slot].is_overdue));
}

#endif
