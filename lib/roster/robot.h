/* One robot: what the host has said about it, where it stands, and what the host is told of it. */
#ifndef PDS_ROBOT_H
#define PDS_ROBOT_H

#include "motion/headings.h"

/* How messages name a robot: by the index that hosts count with, then by its whole id. */
#define PDS_ROBOT_FORMAT "robot %u (id %llu)"
#define PDS_ROBOT_NAME(id) (uint32_t)(id), (unsigned long long)(id)

/* Far more than a planner is ever stepped, and few enough for times to be sorted by. */
#define PDS_MOST_TICKS (UINT64_C(1) << 44)

/* A dwell that only the host can end. */
#define PDS_FOREVER UINT32_MAX

typedef struct pds_goal {
    pdstar_node node; /* PDSTAR_NO_NODE for no goal */
    uint32_t dwell_ticks;
    uint16_t facing; /* on a plant, where `heading` is 0 */
    uint8_t heading;
    uint8_t arrival; /* never PDSTAR_ARRIVE_DEFAULT */
} pds_goal;

/* A goal in a set always has a node, so that planning need not know of sets. This says how much that means.
 */
typedef enum {
    PDS_UNCHOSEN, /* any one of the set */
    PDS_CUT_OFF,  /* as hoped; those that were free were out of reach */
    PDS_HOPED,    /* the one to wait for */
    PDS_OWN
} pds_choice_kind;

/* What planning does not read of a goal. */
typedef struct pds_note {
    uint64_t tag;
    uint16_t set; /* or 0 */
    uint8_t choice;
    bool is_parking; /* the goal is the planner's own, and hidden from the host */
} pds_note;

typedef struct pds_later_goal {
    pds_goal goal;
    pds_note note;
} pds_later_goal;

/* What a timetable last found to keep a robot from its next move. */
typedef struct pds_hindrance {
    pdstar_robot blocker; /* or PDSTAR_NO_ROBOT */
    pdstar_node node;     /* where that move ends */
    uint32_t zone;        /* that the blocker has to leave, or PDS_NONE */
} pds_hindrance;

/* What planning does not read of a robot, and so lies apart. */
typedef struct pds_profile {
    uint64_t tag, reached_tag; /* its own, and that of the goal that it reached last */
    pds_note note;             /* of its first goal */
    pds_hindrance hindrance;
    uint32_t idle_ticks; /* in a row; counted only if there is parking */
} pds_profile;

typedef enum {
    PDS_SLOT_FREE,
    PDS_SLOT_ON_FLOOR,
    PDS_SLOT_LEFT
} pds_presence;

/* What has happened to a robot since the last tick was planned. A resolver forgets what that outdates. */
enum {
    PDS_NEW_TRIP = 1,  /* it is new, has another goal from the host, or has reached its last one */
    PDS_NEXT_TRIP = 2, /* it has gone on to the next goal of its list */
    PDS_SET_DOWN = 4,  /* somewhere else than it was planned to be */
    PDS_NEW_CLASS = 8
};

/* What the last tick's planning found. */
typedef struct pds_status {
    uint32_t rank;
    uint32_t queue_position; /* from 1; 0 in no queue */
    uint8_t reason;          /* PDSTAR_ROBOT_MOVING, or the state that keeps it from its goal */
    uint8_t freedom;
    bool is_stuck;
    bool is_booked_at_station; /* its queue is for one, in a timetable */
    bool has_way_to_go;
} pds_status;

typedef struct pds_robot {
    pdstar_state at; /* where its last finished move ended */
    pdstar_node came_from;
    pds_goal goal;       /* the first of its list */
    uint32_t goal_count; /* that one included */
    uint32_t dwell_left;
    int32_t priority;
    uint32_t generation;
    uint32_t stalled_ticks;
    uint32_t unexplained_ticks; /* of those, with no state or new event to say why */
    uint32_t moves_made;        /* drives and turns that it has finished; it may wrap */
    pdstar_node gate; /* the end of the gated lane that the host was last asked for, or PDSTAR_NO_NODE */
    pds_status status;
    uint16_t facing; /* at `at` */
    uint8_t presence;
    uint8_t robot_class;
    uint8_t news;
    bool paused;
    bool is_gate_open;
    bool settled;        /* it has reached the last goal of its list, where it stays */
    bool was_sent_again; /* to the goal where it had settled */
    bool owes_arrival;   /* for being sent there yet again; it stays settled meanwhile */
    bool has_dwelt;      /* where it stands */
    bool has_moved;      /* in the last tick */
    bool has_gained;     /* in the last tick: it arrived, or got nearer its goal than before */
    uint64_t start_tick;
    pds_later_goal *later_goals; /* goal_count - 1 of them, from later_first on */
    uint32_t later_first;
    uint32_t next_free; /* while the slot is free: the next free one, or PDS_NONE */
} pds_robot;

/* Goal `index` of a robot's list. */
static inline pds_goal pds_goal_at(const pds_robot *robot, uint32_t index)
{
    if (index >= robot->goal_count)
        return (pds_goal){.node = PDSTAR_NO_NODE};
    return index ? robot->later_goals[robot->later_first + index - 1].goal : robot->goal;
}

static inline bool pds_is_on_goal(const pds_motion *motion, pdstar_state state, const pds_goal *goal)
{
    return pds_node(motion, state) == goal->node &&
           (!goal->heading || goal->heading == pds_heading(motion, state));
}

static inline bool pds_is_station(const pds_goal *goal)
{
    return goal->arrival >= PDSTAR_ARRIVE_DWELL;
}

static inline bool pds_is_on_floor(const pds_robot *robot)
{
    return robot->presence == PDS_SLOT_ON_FLOOR;
}

static inline bool pds_is_under_way(const pds_robot *robot)
{
    return robot->goal_count && !robot->settled;
}

/* Whether reaching its goal does not count, since it is not its turn. */
static inline bool pds_is_turned_away(const pds_robot *robot)
{
    return robot->status.reason == PDSTAR_ROBOT_GOAL_TAKEN || robot->status.reason == PDSTAR_ROBOT_QUEUED;
}

#endif
