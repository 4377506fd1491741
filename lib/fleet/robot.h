/* What the planner keeps about each robot. A robot's slot indexes several arrays of these. */
#ifndef PDS_ROBOT_H
#define PDS_ROBOT_H

#include "search/routes.h"

typedef struct pds_goal {
    pdstar_node node; /* PDSTAR_NO_NODE for no goal */
    uint32_t dwell_ticks;
    uint8_t heading;
    uint8_t arrival; /* never PDSTAR_ARRIVE_DEFAULT */
} pds_goal;

/* A dwell that only the host can end. */
#define PDS_FOREVER UINT32_MAX

typedef enum {
    PDS_SLOT_FREE,
    PDS_SLOT_ON_FLOOR,
    PDS_SLOT_LEFT
} pds_presence;

/* How a robot is getting on toward the node that it is heading for. */
typedef struct pds_progress {
    pdstar_cost best_cost;
    pdstar_cost known_cost; /* from known_state, as the terrain was in the last tick */
    pdstar_state known_state;
    pdstar_node target;
    uint32_t stalled;  /* ticks under way since best_cost last fell */
    uint32_t lost;     /* such ticks in all, toward this target */
    uint32_t age;      /* all ticks under way toward it */
    uint8_t jam_count; /* how often it has been freed on this trip */
    uint8_t jam_level; /* the least size of patch that is worth trying next */
} pds_progress;

typedef enum {
    PDS_FOR_STATION,
    PDS_FOR_HOME, /* a goal where it would stay, and which another robot has taken */
    PDS_FOR_PASSAGE,
    PDS_FOR_EVICTION /* it is idle, and has to get out of a station's dead end */
} pds_purpose;

typedef enum {
    PDS_NO_SPOT,
    PDS_SPOT_ASIDE,    /* clear of the traffic */
    PDS_SPOT_DOORSTEP, /* one step from the way in */
    PDS_SPOT_IN_FILE   /* on its route, for lack of room */
} pds_spot_kind;

/* A place in a queue. */
typedef struct pds_ticket {
    uint64_t number;     /* lower is earlier; 0 for no ticket */
    pdstar_node gate;    /* the goal, or the passage's door */
    pdstar_node spot;    /* where to wait, or PDSTAR_NO_NODE */
    uint32_t place;      /* from 1; 0 once it is let in */
    uint32_t spot_place; /* its place when it last looked for a spot; 0 if it has to look */
    uint16_t yielded;    /* ticks for which it was next, and kept out by robots that were not dwelling */
    uint8_t stalled;     /* ticks since it was let in, or got nearer */
    uint8_t purpose;
    uint8_t spot_kind;
    uint8_t heading;      /* in which to wait */
    uint8_t side;         /* of a station's aisle, if that is open at both ends */
    bool was_called_back; /* after it was let in, to let another robot out */
    bool is_leaving;      /* it was served, and has yet to reach the back of the queue */
} pds_ticket;

typedef struct pds_robot {
    pdstar_state at; /* where its last finished move ended */
    pdstar_node came_from;
    pds_goal goal;       /* the first of its list */
    uint32_t goal_count; /* that one included */
    uint32_t dwell_left;
    int32_t priority;
    uint32_t generation;
    uint32_t route_hint, spot_hint;
    uint8_t presence;
    uint8_t robot_class;
    uint8_t outlook; /* a PDSTAR_ROBOT_ state, as the last tick found it */
    uint8_t freedom;
    bool paused;
    bool settled;   /* it has reached the last goal of its list, where it stays */
    bool has_dwelt; /* where it stands */
    bool has_moved; /* in the last tick */
    bool is_stuck;
    bool is_hopeless; /* stuck, and proved so */
    uint32_t rank;
    uint64_t start_tick;
    pds_progress progress;
    pds_ticket ticket;
    uint64_t stuck_until, stuck_revision;
    pds_goal *later_goals; /* goal_count - 1 of them, from later_first on */
    uint32_t later_first;
    uint32_t next_free; /* while the slot is free: the next free one, plus one */
} pds_robot;

/* A decided drive, turn or wait that is not finished yet. */
typedef struct pds_step {
    uint64_t sequence;
    pdstar_state to;
    uint32_t ticks;
} pds_step;

/* How far a robot is with its steps. Other robots are named by slot plus one. */
typedef struct pds_motion {
    uint32_t step_count;
    uint32_t ticks_left; /* of the first step; 0 until it starts */
    uint32_t leader;     /* who is still leaving the node that it drives to */
    uint32_t follower;
    pdstar_robot held_by;   /* who made it call off its move in this tick */
    bool is_told_blocked;   /* the host knows that its committed steps cannot go on */
    uint64_t told_sequence; /* of the step at which they stop, as far as it knows */
    uint64_t cut_at;        /* while steps are being cut: the sequence of its first lost one, else 0 */
} pds_motion;

typedef enum {
    PDS_ABSENT,
    PDS_FIXED, /* its next state is settled before conflicts are resolved */
    PDS_FREE
} pds_role;

/* A robot as one tick's planning sees it: at the end of its decided steps. Planning writes here, never to
 * the robot, so a tick that fails leaves nothing behind. */
typedef struct pds_mover {
    pds_route *route; /* NULL if it has nowhere to go */
    const pdstar_graph *graph;
    pdstar_cost cost; /* from `state`, by that route; 0 without one */
    pdstar_cost best_cost;
    pdstar_cost next_cost; /* from `next`, or 0 if it is not known */
    pdstar_state state, next;
    pds_goal aim; /* the goal that comes after its decided steps */
    uint32_t stalled;
    uint32_t rank;
    uint8_t role;
    uint8_t outlook;
    uint8_t freedom;
    uint8_t jam;      /* the jam that it is part of, plus one */
    bool is_late;     /* it has no room for another step */
    bool is_parked;   /* paused, or dwelling: it will not move soon */
    bool dwells;      /* at the node of `state` */
    bool rests;       /* it wants to stay on its target, not only to touch it */
    bool aims_home;   /* its aim is a last goal, where it would stay */
    bool is_ahead;    /* its decided steps reach its first goal, so its aim is a later one */
    bool is_served;   /* it stands on the station that it is bound for again */
    bool is_diverted; /* to a spot, to wait */
    bool is_cornered;
    bool is_starving;
    bool was_forced; /* to wait, under paper rules */
} pds_mover;

/* Whether a robot has lately got nearer its target than it was before. */
static inline bool pds_is_flowing(const pds_mover *mover)
{
    return mover->cost && mover->stalled < 3;
}

#endif
