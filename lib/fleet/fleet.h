/* The planner, and the parts of it that several files of lib/fleet use. */
#ifndef PDS_FLEET_H
#define PDS_FLEET_H

#include <pdstar/planner.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/record.h"
#include "fleet/claims.h"
#include "fleet/guidance/guidance.h"
#include "fleet/jams/jams.h"
#include "fleet/lookahead/effort.h"

#include "fleet/lookahead/lookahead.h"
#include "fleet/paper.h"
#include "fleet/pockets.h"
#include "fleet/pushing.h"
#include "fleet/queues/queues.h"
#include "fleet/robot.h"
#include "fleet/table.h"

typedef struct pds_events {
    pdstar_event *items;
    uint32_t first, count; /* those before `first` are taken */
    uint32_t stale;        /* those before it go at the next step */
} pds_events;

/* How the fleet as a whole is doing. */
typedef struct pds_pulse {
    uint32_t mean_stalled, flowing_count; /* of the robots under way, in this tick */
    uint32_t fair_loss;                   /* the lost ticks beyond which a robot is starving */
    uint32_t settled_count;               /* in this tick */
    bool is_parking;                      /* robots mostly stay where they arrive */
    uint64_t turnover;                    /* recent arrivals that the robot went on from, in 256ths */
    uint64_t passed_goals;                /* all such, at the last tick */
} pds_pulse;

struct pdstar_planner {
    pdstar_allocator allocator;
    pdstar_options options;
    pdstar_world *world;
    pdstar_counters counters;
    uint64_t revision;   /* counts the host's changes to robots and goals */
    uint64_t seen_place; /* in the terrain's log, at the last step */
    uint64_t tick_seed;
    uint64_t vetoes; /* ticks that the safety check stopped; always 0 unless there is a bug */
    uint32_t heading_bits;
    uint32_t class_ticks[PDSTAR_MAX_CLASSES];

    bool is_busy; /* inside a call that runs callbacks */
    bool has_slow_moves;
    bool has_new_classes; /* or new robots, since the last step */
    bool has_steps;       /* whether any robot may have unfinished ones */
    bool has_stations;    /* whether a robot was ever sent to dwell or hold */
    bool may_have_paused;
    bool has_parked;  /* whether any mover is parked */
    bool has_stayers; /* whether any mover rests, or is bound for a station */
    bool knows_holders;

    uint32_t slot_count, free_count;
    uint32_t first_free;   /* plus one */
    uint32_t active_count; /* how many in `order` have somewhere to go */
    uint32_t move_count;

    /* One for each slot. */
    pds_robot *robots;
    pds_motion *motions, *saved_motions;
    pds_step *steps; /* commit_steps + 1 for each */
    pds_mover *movers;
    uint32_t *marks;  /* zero between calls */
    uint32_t *stack;  /* scratch */
    pds_keyed *order; /* the movers on the floor, first to last */
    pdstar_move *moves;

    pds_events events;
    pds_map holders; /* who stands on, drives through or is promised each place */
    pds_map trial;   /* of the safety check */
    pds_pulse pulse;
    pds_effort effort;
    pds_terrain terrain;
    pds_routes routes;
    pds_claims claims;
    pds_guidance guidance;
    pds_pockets pockets;
    pds_queues queues;
    pds_jams jams;
    pds_table table;
    pds_pushing pushing;
    pds_lookahead lookahead;
};

/* ---- planner.c ---- */

/* Every call starts with one of these two. */
pdstar_status pds_check_planner(const pdstar_planner *planner, pdstar_error *error);
pdstar_status pds_find_robot(const pdstar_planner *planner, pdstar_robot robot, bool must_be_on_floor,
                             uint32_t *slot, pdstar_error *error);

/* Around work that runs the host's callbacks. */
void pds_enter(pdstar_planner *planner);
void pds_leave(pdstar_planner *planner);

pdstar_status pds_check_place(const pdstar_planner *planner, pdstar_node node, uint32_t heading,
                              const char *name, uint32_t index, pdstar_error *error);

/* ---- events.c ---- */

/* Makes room for all that one call can raise. */
bool pds_events_reserve(pdstar_planner *planner);

/* `other` is a slot plus one, or 0. */
void pds_raise(pdstar_planner *planner, uint32_t kind, uint32_t slot, uint32_t other, pdstar_node node);
void pds_events_end_tick(pds_events *events);

/* ---- goals.c ---- */

/* Goal `index` of a robot's list. */
pds_goal pds_goal_at(const pds_robot *robot, uint32_t index);

/* Acts on the goal that a robot stands on. */
void pds_arrive(pdstar_planner *planner, uint32_t slot);

/* ---- robots.c ---- */

bool pds_holders_reserve(pdstar_planner *planner, uint64_t robot_count);

/* Ends a robot's presence on the floor. */
void pds_lift_robot(pdstar_planner *planner, uint32_t slot, pds_presence presence);

/* ---- steps.c ---- */

void pds_finish_step(pdstar_planner *planner, uint32_t slot);

/* Stops a move in progress, and keeps its step. Calling it off also tells the host who caused that. */
void pds_stop_move(pdstar_planner *planner, uint32_t slot);
void pds_call_off(pdstar_planner *planner, uint32_t slot, uint32_t cause);

/* For a robot that is no longer where its steps begin. */
void pds_drop_steps(pdstar_planner *planner, uint32_t slot);

/* Whether any of a robot's steps from `index` on is more than a wait. */
bool pds_has_move_from(const pdstar_planner *planner, uint32_t slot, uint32_t index);
bool pds_is_step_open(const pdstar_planner *planner, uint32_t slot, uint32_t index);

/* Cutting steps goes in three calls: cut some robots' steps, free the places that robots now keep, and then
 * cut all that relied on those. */
typedef struct pds_cuts {
    pdstar_planner *planner;
    uint32_t count;
} pds_cuts;
void pds_cut_steps(pds_cuts *cuts, uint32_t slot, uint32_t keep);
void pds_cut_claims_at(pds_cuts *cuts, uint32_t slot, uint64_t since);
void pds_finish_cuts(pds_cuts *cuts);

/* Deals with decided steps that a closure, a change of class or a pause has made impossible. */
void pds_review_steps(pdstar_planner *planner);

/* ---- dispatch.c ---- */

/* Whether robots may drive in a closed ring, all at once. */
bool pds_allows_rings(const pdstar_planner *planner);
bool pds_dispatch_reserve(pdstar_planner *planner);
void pds_dispatch(pdstar_planner *planner);
pdstar_move pds_describe_step(const pdstar_planner *planner, uint32_t slot, uint32_t index);

/* ---- movers.c ---- */

/* Whether the fleet is large enough to pay for work and memory that grow with the whole floor. */
bool pds_is_floor_affordable(const pdstar_planner *planner);
bool pds_allow_packing(pdstar_planner *planner);
bool pds_update_terrain(pdstar_planner *planner);
bool pds_prepare_movers(pdstar_planner *planner);
pds_route_key pds_key_for(const pdstar_planner *planner, uint32_t slot, pdstar_node node, uint32_t heading);

/* Reads the cost by a served route, or notes that there is none. */
void pds_read_cost(pdstar_planner *planner, pds_mover *mover);

/* ---- progress.c ---- */

void pds_assess_progress(pdstar_planner *planner);
void pds_record_tick(pdstar_planner *planner);

/* After the moves: dwells and arrivals. */
void pds_end_tick(pdstar_planner *planner);

/* ---- order.c ---- */

void pds_order_movers(pdstar_planner *planner);

/* ---- safety.c ---- */

/* Makes every robot wait unless all the moves are safe together. False if there is no memory. */
bool pds_check_safety(pdstar_planner *planner);

/* Who stood on a node before the checked moves, plus one. */
static inline uint32_t pds_stood_on(const pdstar_planner *planner, pdstar_node node)
{
    return pds_map_get(&planner->trial, node * 2);
}

/* ---- queries.c ---- */

pdstar_robot_info pds_describe_robot(const pdstar_planner *planner, uint32_t slot);

/* ---- Small helpers ---- */

static inline bool pds_has_flag(const pdstar_planner *planner, uint32_t flag)
{
    return planner->options.flags & flag;
}

static inline pdstar_robot pds_id_of(const pdstar_planner *planner, uint32_t slot)
{
    return (uint64_t)planner->robots[slot].generation << 32 | slot;
}

static inline pdstar_node pds_node(const pdstar_planner *planner, pdstar_state state)
{
    return state >> planner->heading_bits;
}

static inline uint32_t pds_heading(const pdstar_planner *planner, pdstar_state state)
{
    return planner->heading_bits ? state % PDS_HEADINGS + 1 : PDSTAR_HEADING_ANY;
}

static inline pdstar_state pds_state(const pdstar_planner *planner, pdstar_node node, uint32_t heading)
{
    return node << planner->heading_bits | (planner->heading_bits && heading ? heading - 1 : 0);
}

static inline bool pds_is_on_goal(const pdstar_planner *planner, pdstar_state state, const pds_goal *goal)
{
    return pds_node(planner, state) == goal->node &&
           (!goal->heading || goal->heading == pds_heading(planner, state));
}

static inline bool pds_is_under_way(const pds_robot *robot)
{
    return robot->goal_count && !robot->settled;
}

static inline bool pds_is_paused(const pdstar_planner *planner, const pds_robot *robot)
{
    return robot->paused || robot->start_tick > planner->counters.ticks;
}

static inline pds_step *pds_steps_of(const pdstar_planner *planner, uint32_t slot)
{
    return planner->steps + (size_t)slot * (planner->options.commit_steps + 1);
}

/* Where a robot is before its step `index`, which may be one past its last. */
static inline pdstar_state pds_state_before(const pdstar_planner *planner, uint32_t slot, uint32_t index)
{
    return index ? pds_steps_of(planner, slot)[index - 1].to : planner->robots[slot].at;
}

static inline void pds_move_robot(const pdstar_planner *planner, pds_robot *robot, pdstar_state to)
{
    if (pds_node(planner, to) != pds_node(planner, robot->at))
        robot->came_from = pds_node(planner, robot->at);
    robot->has_moved |= to != robot->at;
    robot->has_dwelt &= to == robot->at;
    robot->at = to;
}

static inline void pds_check_arrival(pdstar_planner *planner, uint32_t slot)
{
    const pds_robot *robot = &planner->robots[slot];
    if (!robot->settled && pds_is_on_goal(planner, robot->at, &robot->goal))
        pds_arrive(planner, slot);
}

/* For a loop over the movers that will soon ask for this one's moves. The slot may be past the last. */
static PDS_ALWAYS_INLINE void pds_fetch_exits(const pdstar_planner *planner, uint32_t slot)
{
    const pdstar_graph *graph = slot < planner->slot_count ? planner->movers[slot].graph : NULL;
    if (graph && graph->exits)
        PDS_PREFETCH(&graph->exits[pds_node(planner, planner->movers[slot].state)]);
}

/* About how many typical steps a cost comes to. */
static inline uint64_t pds_steps_in(const pdstar_planner *planner, pdstar_cost cost)
{
    pdstar_cost step = planner->guidance.step_cost;
    return (cost | step) >> 32 ? cost / step : (uint32_t)cost / (uint32_t)step;
}

/* Whether one robot can step in as another steps out, wherever they are. */
static inline bool pds_can_push(const pdstar_planner *planner)
{
    return !planner->world->most_extras;
}

/* Whether reaching its goal does not count, since it is not its turn. */
static inline bool pds_is_turned_away(const pds_robot *robot)
{
    return robot->outlook == PDSTAR_ROBOT_GOAL_TAKEN || robot->outlook == PDSTAR_ROBOT_QUEUED;
}

/* Changes whenever a jam that was hopeless might no longer be. */
static inline uint64_t pds_revision(const pdstar_planner *planner)
{
    return planner->revision + planner->terrain.changes.end;
}

/* The cost from a node, in the best heading. */
static inline pdstar_cost pds_node_cost(pdstar_planner *planner, pds_route *route, pdstar_node node)
{
    pdstar_cost least = PDSTAR_UNREACHABLE;
    for (uint32_t heading = 0; heading >> planner->heading_bits == 0; heading++) {
        pdstar_cost cost = pds_routes_cost(&planner->routes, route, node << planner->heading_bits | heading);
        least = PDS_MIN(least, cost);
    }
    return least;
}

#endif
