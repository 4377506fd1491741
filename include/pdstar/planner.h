/* The fleet: robots, their goals, and one collision-free tick after another.
 *
 * Every call that names a robot returns PDSTAR_UNKNOWN_ROBOT for a stale id. One that changes a robot
 * which has left the floor returns PDSTAR_WRONG_STATE; such a robot can only be read and removed. */
#ifndef PDSTAR_PLANNER_H
#define PDSTAR_PLANNER_H

#include "search.h"
#include "world.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct pdstar_planner pdstar_planner;

/* A robot's id. A planner never issues the same id twice. Its low 32 bits are an index for the host's own
 * arrays: they count from 0, and a new robot may be given those of a removed one. */
typedef uint64_t pdstar_robot;
#define PDSTAR_NO_ROBOT UINT64_C(0)

enum {
    PDSTAR_MAX_ROBOTS = 1 << 22,
    PDSTAR_MAX_GOALS = 1 << 20, /* in one robot's list */
    PDSTAR_MAX_COMMIT_STEPS = 64
};

/* Headings count with PDSTAR_TURNS, and on a plant, where a heading is 1 more than the milliradians from +x
 * toward +y, up to PDSTAR_FULL_TURN. Otherwise they are ignored, and read as PDSTAR_HEADING_ANY.
 *
 * On a plant, PDSTAR_HEADING_ANY is also a heading that is not known. A vehicle drives forwards or backwards,
 * whichever needs the smaller turn, but only forwards with PDSTAR_NO_REVERSING; a lift keeps its heading. It
 * turns on the spot, within a move's ticks. It cannot turn on a cut; nor can a rectangle on a node whose
 * lanes are all in line, unless they run both ways and it may not reverse. There a goal's heading is invalid,
 * and so is a start's or a report's that is more than 200 milliradians off a way in which it may drive the
 * lane. */
enum {
    PDSTAR_HEADING_ANY = 0,
    PDSTAR_HEADING_X_PLUS = 1,
    PDSTAR_HEADING_Y_PLUS = 2,
    PDSTAR_HEADING_X_MINUS = 3,
    PDSTAR_HEADING_Y_MINUS = 4,
    PDSTAR_FULL_TURN = 6284
};

/* ---- What the planner tells ---- */

enum {
    PDSTAR_ROBOT_IDLE = 0,          /* it has no goal; it makes way for others, and may go to parking */
    PDSTAR_ROBOT_MOVING = 1,        /* under way */
    PDSTAR_ROBOT_WAITING = 2,       /* under way, but it stood still in the last tick */
    PDSTAR_ROBOT_ARRIVED = 3,       /* on the goal where it stays; it makes way, and returns */
    PDSTAR_ROBOT_DWELLING = 4,      /* on a goal that it dwells at or is held at; it is never pushed */
    PDSTAR_ROBOT_QUEUED = 5,        /* in the queue for a station or a narrow passage */
    PDSTAR_ROBOT_GOAL_TAKEN = 6,    /* another robot stays on its goal, so it waits clear of the way */
    PDSTAR_ROBOT_NO_ROUTE = 7,      /* no way leads to its goal; it resumes when one opens */
    PDSTAR_ROBOT_ROUTE_PENDING = 8, /* the search budget has not yet covered its route */
    PDSTAR_ROBOT_STUCK = 9,         /* in a jam that was reported as unsolvable or over budget */
    PDSTAR_ROBOT_PAUSED = 10,       /* paused, or before its start tick */
    PDSTAR_ROBOT_LEFT = 11          /* it left the floor at its goal */
};

typedef struct pdstar_robot_info {
    pdstar_robot robot;
    pdstar_node node;      /* where its last finished move ended */
    uint32_t heading;      /* after that move */
    pdstar_node next_node; /* where its unfinished or next decided move ends; else `node` */
    uint32_t state;        /* PDSTAR_ROBOT_ */
    pdstar_node goal;      /* the first in its list, or PDSTAR_NO_NODE; of a set, once a node is its own */
    uint32_t goal_count;   /* how long that list is */
    uint32_t freedom;      /* the freedom index in the last tick: how many nodes it could step to */
    uint32_t rank;         /* its place in the last tick's order; 0 went first */
    uint32_t queue_place;  /* 1 for the next robot to be let in; 0 if it is in no queue */
    uint32_t robot_class;
    int32_t priority;
    uint32_t stalled_ticks; /* ticks spent under way since it last got nearer its goal than before */
    uint64_t tag;
    uint64_t goal_tag; /* of `goal`, or 0 */
} pdstar_robot_info;

/* A drive along one edge or a quarter turn; among committed steps, also a wait. */
typedef struct pdstar_move {
    pdstar_robot robot;
    pdstar_robot after; /* the robot that must get clear of `to` first, or PDSTAR_NO_ROBOT */
    uint64_t sequence;  /* names the move among its robot's, from 1; of two that clash, the lower is first */
    uint64_t after_sequence; /* the move with which `after` gets clear */
    pdstar_node from, to;    /* the same node for a turn or a wait */
    uint32_t heading;        /* after the move */
    uint32_t ticks;          /* how long it should take */
} pdstar_move;

/* A node on the way that a robot is expected to take. It is there once `arrival_tick` ticks have been stepped
 * in all. */
typedef struct pdstar_waypoint {
    uint64_t arrival_tick;
    uint64_t sequence; /* of the decided step that leads here; 0 beyond those */
    pdstar_node node;
    uint32_t goal; /* which of its goals it reaches here, from 1; or 0 */
} pdstar_waypoint;

/* The step `sequence` of the robot asked about must wait for the step `after_sequence` of `after`. */
typedef struct pdstar_precedence {
    uint64_t sequence;
    pdstar_robot after;
    uint64_t after_sequence;
} pdstar_precedence;

enum {
    PDSTAR_EVENT_ARRIVED = 1,          /* at the goal `node`; once for each goal */
    PDSTAR_EVENT_LEFT = 2,             /* it left the floor at `node` */
    PDSTAR_EVENT_DWELL_OVER = 3,       /* its dwell at `node` has run out */
    PDSTAR_EVENT_NO_ROUTE = 4,         /* to the goal `node` */
    PDSTAR_EVENT_GOAL_TAKEN = 5,       /* `other` stays on the goal `node` */
    PDSTAR_EVENT_FORCED_WAIT = 6,      /* paper rules found no safe move for it */
    PDSTAR_EVENT_HOLD = 7,             /* its move to `node` is called off, since `other` did not get clear */
    PDSTAR_EVENT_STEPS_BLOCKED = 8,    /* its steps stop short of `node`: a closure, pause, hold or `other` */
    PDSTAR_EVENT_STEPS_RECALLED = 9,   /* its steps beyond `node` are taken back, because of `other` if any */
    PDSTAR_EVENT_JAM_UNSOLVABLE = 10,  /* no moves at all free `other`; one event for each robot in the jam */
    PDSTAR_EVENT_JAM_OVER_BUDGET = 11, /* the same, but the search gave up without an answer */
    PDSTAR_EVENT_OVERDUE = 12, /* its move to `node` is long unreported or not done; others go round */
    PDSTAR_EVENT_HELD_UP = 13, /* it has long got no nearer its goal; `other`, if any, keeps it from `node` */
    PDSTAR_EVENT_GATE_NEEDED = 14, /* it will drive the gated lane to `node`; see pdstar_planner_open_gate */
    PDSTAR_EVENT_GATE_CANCELLED = 15 /* it no longer needs that gate, open or not, or not yet */
};

typedef struct pdstar_event {
    pdstar_robot robot;
    pdstar_robot other; /* or PDSTAR_NO_ROBOT */
    uint32_t kind;      /* PDSTAR_EVENT_; skip a kind that you do not know */
    pdstar_node node;
    uint64_t tag; /* of the robot */
    /* Of the goal that it has reached, left at or dwelt on; for other kinds, of its first. */
    uint64_t goal_tag;
} pdstar_event;

/* Totals since the planner was made, unless they say "now". */
typedef struct pdstar_counters {
    uint32_t size;
    uint32_t robots; /* on the floor now */
    uint64_t ticks;
    uint64_t moves; /* drives and turns that were started */
    uint64_t waits; /* ticks that robots stood still while under way */
    uint64_t forced_waits;
    uint64_t arrivals;
    uint64_t expansions; /* states that the searches expanded */
    uint64_t searches_started;
    uint64_t search_bytes; /* held by searches now */
    uint64_t jams_solved;
    uint64_t jams_reported;
    uint64_t vetoes; /* ticks in which the last safety check stopped every robot; 0 unless there is a bug */
} pdstar_counters;

/* ---- Options ---- */

enum {
    PDSTAR_RULES_FLEET = 0, /* robots may wait, make way for each other, queue, and are freed from jams */
    PDSTAR_RULES_PAPER = 1  /* PD* as published: no stopping, and the loser of a conflict plans around it */
};

/* How far fleet rules look ahead. */
enum {
    PDSTAR_EFFORT_NORMAL = 0, /* a few steps */
    PDSTAR_EFFORT_LOW = 1,    /* one step, or a few where making way takes more than a tick */
    PDSTAR_EFFORT_HIGH = 2    /* further, improving those steps until effort_budget is spent */
};

/* How fleet rules keep robots apart. */
enum {
    PDSTAR_RESOLVER_AUTO = 0,      /* whichever suits the floor and the fleet, as those change */
    PDSTAR_RESOLVER_TIMETABLE = 1, /* robots book whole routes in time */
    PDSTAR_RESOLVER_CROWD = 2      /* robots push each other; not with a plant, bodies, zones or a base */
};

/* Who goes first among robots of equal `priority`. */
enum {
    PDSTAR_ORDER_FREEDOM = 0,  /* the lowest freedom index */
    PDSTAR_ORDER_FARTHEST = 1, /* the highest cost to its goal */
    PDSTAR_ORDER_RANDOM = 2,   /* by a lot that each robot draws from the seed */
    PDSTAR_ORDER_FIXED = 3,    /* always the same: at first, the order of adding */
    PDSTAR_ORDER_CALLBACK = 4  /* the highest value of `order_callback` */
};

enum {
    PDSTAR_TURNS = 1 << 0,     /* 4-connected grids: a tick is a wait, a quarter turn or a step forward */
    PDSTAR_NO_FOLLOW = 1 << 1, /* nobody enters a node in the tick that another leaves it */
    PDSTAR_REPORTS = 1 << 2,   /* a move is in progress, and holds both its ends, until it is reported */
    PDSTAR_DIRECTED_FREEDOM = 1 << 3, /* the node just left does not count toward the freedom index */
    PDSTAR_NO_GUIDANCE = 1 << 4,      /* no traffic lanes: routes follow the world's costs alone */
    PDSTAR_NO_QUEUES = 1 << 5,        /* robots crowd around busy stations and passages */
    PDSTAR_NO_SHARING = 1 << 6,       /* a search for each robot, as in the paper, instead of each goal */
    PDSTAR_BODIES = 1 << 7 /* flat grids: a class may cover several cells; implies PDSTAR_NO_FOLLOW */
};

typedef void (*pdstar_task)(void *task_context, uint32_t index);

/* Budgets count work, not time, so the same calls give the same plan on every platform. */
typedef struct pdstar_options {
    uint32_t size;
    uint32_t rules;        /* PDSTAR_RULES_ */
    uint32_t effort;       /* PDSTAR_EFFORT_ */
    uint32_t order;        /* PDSTAR_ORDER_ */
    uint32_t flags;        /* PDSTAR_TURNS to PDSTAR_BODIES, joined with | */
    uint32_t commit_steps; /* how many of each robot's next steps are a promise; default none */
    uint64_t seed;
    uint64_t effort_budget;      /* steps tried in a tick to improve the plan; default set by `effort` */
    uint64_t search_budget;      /* states expanded in a tick; default no limit */
    uint64_t search_memory;      /* bytes that searches may hold; default those in use, and 64 MiB more */
    uint64_t jam_budget;         /* robot moves tried in a tick to solve jams; default 200,000 */
    uint64_t jam_memory;         /* bytes for the search of one jam; default 64 MiB */
    const pdstar_search *search; /* default D* Lite */
    const pdstar_allocator *allocator; /* default malloc */
    /* With PDSTAR_ORDER_CALLBACK: asked about each robot in each tick. The record has `size` bytes. */
    int32_t (*order_callback)(void *context, const pdstar_robot_info *robot, uint32_t size);
    void *order_context;
    /* Optional: runs task(task_context, i) once for each i below `count`, on any threads, and returns when
     * all have ended. The plan is the same with and without it. */
    void (*parallel_for)(void *context, pdstar_task task, void *task_context, uint32_t count);
    void *parallel_context;
    /* With PDSTAR_REPORTS: how many ticks late a move may be, or be tried in vain, before it is overdue. The
     * default is the most of 16, its own ticks, and four times what is usual for the fleet or the robot; and
     * silence may last 256 until a first move is reported done. */
    uint32_t overdue_ticks;
    uint32_t resolver;          /* PDSTAR_RESOLVER_ */
    uint32_t tick_milliseconds; /* on a plant, or for a base; default 100 */
    /* A base, instead of commit_steps: each robot is promised its next moves, as far as they are clear, until
     * it has so much time or, on a plant, distance. They wait for nobody, so a vehicle may drive them without
     * asking. */
    uint32_t base_milliseconds;
    uint32_t base_millimetres;
    uint32_t gate_milliseconds; /* ahead of a gate that the host hears of it; default 10,000 */
    /* Robots that have been idle for `parking_ticks` drive to free nodes of this set, and give them up to any
     * robot that is sent there. They stay idle meanwhile, and raise no arrival. By default they stay put. */
    uint32_t parking_set;
    uint32_t parking_ticks;
} pdstar_options;

/* ---- What the host tells ---- */

typedef struct pdstar_robot_spec {
    pdstar_node node;
    uint32_t heading;     /* default PDSTAR_HEADING_X_PLUS; on a plant, that of its first move */
    uint32_t robot_class; /* below PDSTAR_MAX_CLASSES */
    int32_t priority;     /* a higher one goes first, under every order */
    uint64_t start_tick;  /* it stands paused until this many ticks have been stepped */
    uint64_t tag;         /* the host's own; it comes back in the robot's info and events */
} pdstar_robot_spec;

enum {
    PDSTAR_NO_REVERSING = 1 << 0 /* it turns round to go back, and only on the plant's own nodes */
};

enum {
    PDSTAR_MAX_BODY = 100000, /* millimetres, for each measure of a body */
    PDSTAR_MAX_BODY_CELLS = 12
};

/* All from `speed` on is for plants, in millimetres. A body lies around the point that follows the lanes. It
 * is a disc with a `radius`, or a rectangle with a `length` and a `width`; by default it is that point.
 *
 * With PDSTAR_BODIES on a grid, a body covers `length` cells along x and `width` along y, from its node on.
 */
typedef struct pdstar_class_spec {
    uint32_t size;
    uint32_t ticks_per_move; /* multiplies the ticks of every drive and turn; default 1 */
    uint32_t speed;          /* in a second; default 1,000 */
    uint32_t turn_rate; /* milliradians a second, for bends of over 200; by default turning takes no time */
    uint32_t radius;
    uint32_t length, width;
    uint32_t margin; /* all round the body, that no other's body or margin may enter */
    uint32_t flags;  /* PDSTAR_NO_REVERSING */
} pdstar_class_spec;

enum {
    PDSTAR_ARRIVE_DEFAULT = 0, /* stay under fleet rules, leave under paper rules */
    PDSTAR_ARRIVE_STAY = 1,    /* until it has a further goal */
    PDSTAR_ARRIVE_LEAVE = 2,   /* off the floor */
    PDSTAR_ARRIVE_DWELL = 3,   /* for `dwell_ticks` ticks */
    PDSTAR_ARRIVE_HOLD = 4     /* until pdstar_planner_release_robot */
};

/* On a plant, the move that arrives ends with a turn to `heading`. A vehicle that stands on the node already,
 * or whose move there was decided before it got the goal, arrives without turning. */
typedef struct pdstar_goal {
    pdstar_robot robot;
    pdstar_node node;
    uint32_t heading;
    uint32_t arrival; /* PDSTAR_ARRIVE_ */
    uint32_t dwell_ticks;
    /* The host's own. A goal that differs only in this is the same goal, and takes the new one. */
    uint64_t tag;
    /* Instead of `node`: any free node of this set, which must have some. Once this is its first goal and it
     * may drive, the robot is given the nearest that no other stands on or is bound for. While there is none
     * it drives up and waits. Whoever gets to a node first has it, and the other robot is given the next.
     * `heading` is ignored on a node where the vehicle cannot turn. */
    uint32_t set;
    uint32_t reserved;
} pdstar_goal;

enum {
    PDSTAR_REPORT_DONE = 0,     /* its move in progress is finished */
    PDSTAR_REPORT_NOT_DONE = 1, /* it stands where that move began */
    PDSTAR_REPORT_FOUND = 2,    /* it stands at `node`, whatever was planned */
    PDSTAR_REPORT_REACHED = 3   /* it has finished its committed steps up to `sequence`, started or not */
};

typedef struct pdstar_report {
    pdstar_robot robot;
    uint32_t kind;
    pdstar_node node; /* where it was found */
    uint32_t heading; /* in which it was found; default unchanged */
    uint32_t reserved;
    uint64_t sequence; /* of the move meant, so that a repeated message is refused; default unchecked */
} pdstar_report;

/* ---- Life and ticks ---- */

/* Makes a planner on a world, which the caller destroys. `options` may be NULL. PDSTAR_UNSUPPORTED for an
 * unknown flag, or for turns on anything but a 4-connected grid. */
PDSTAR_API pdstar_status pdstar_planner_create(pdstar_world *world, const pdstar_options *options,
                                               pdstar_planner **planner, pdstar_error *error);

/* Frees a planner. NULL is ignored, and so is a call from one of the planner's own callbacks. */
PDSTAR_API void pdstar_planner_destroy(pdstar_planner *planner);

/* Plans one tick and starts its moves. Without PDSTAR_REPORTS the tick also passes: the robots stand where
 * their moves end, and a move of several ticks whose way is closed meanwhile ends where it began, with
 * PDSTAR_EVENT_STEPS_RECALLED or, if it was committed, PDSTAR_EVENT_STEPS_BLOCKED.
 * PDSTAR_SEARCH_FAILED if a plugged-in search fails. */
PDSTAR_API pdstar_status pdstar_planner_step(pdstar_planner *planner, pdstar_error *error);

/* Tells what really happened; the reports of one call count as simultaneous. The followers of a robot that
 * did not get clear get PDSTAR_EVENT_HOLD. A committed step that was not done is started again.
 * PDSTAR_CONFLICT, naming both, if a robot would stand where another stands or drives. PDSTAR_WRONG_STATE for
 * "done" when no move is in progress, for a stale or repeated message, and for anything but "found" without
 * PDSTAR_REPORTS.
 *
 * A `sequence` is that of the robot's last move. "Found" may also name the move last done or a committed
 * step, and so may "not done" a committed step while the robot stands. A step that is started again keeps its
 * sequence, so a repeated "not done" counts as another failure; "done" with that sequence is still accepted
 * while the step stands. */
PDSTAR_API pdstar_status pdstar_planner_report(pdstar_planner *planner, const pdstar_report *reports,
                                               uint32_t count, uint32_t stride, pdstar_error *error);

/* ---- Robots ---- */

/* Puts robots on the floor, and writes their `count` ids to `robots`. A blocked start is invalid.
 * PDSTAR_CONFLICT if another robot holds a start or is promised it; PDSTAR_LIMIT for too many. */
PDSTAR_API pdstar_status pdstar_planner_add_robots(pdstar_planner *planner, const pdstar_robot_spec *specs,
                                                   uint32_t count, uint32_t stride, pdstar_robot *robots,
                                                   pdstar_error *error);

/* Takes robots off the floor at once, and ends their ids. */
PDSTAR_API pdstar_status pdstar_planner_remove_robots(pdstar_planner *planner, const pdstar_robot *robots,
                                                      uint32_t count, pdstar_error *error);

/* Replaces the goal list of each robot named by that robot's records, in order. PDSTAR_NO_NODE without a set
 * adds no goal, so it clears the list. A dwelling robot dwells on first. A robot that keeps its first goal
 * keeps its trip and its place in a queue, so a list may be sent again and again. But a goal that is sent
 * again once it is reached counts anew, with another arrival and another dwell. PDSTAR_LIMIT for too long a
 * list. */
PDSTAR_API pdstar_status pdstar_planner_set_goals(pdstar_planner *planner, const pdstar_goal *goals,
                                                  uint32_t count, uint32_t stride, pdstar_error *error);

/* The same, but adds to the ends of the lists. */
PDSTAR_API pdstar_status pdstar_planner_append_goals(pdstar_planner *planner, const pdstar_goal *goals,
                                                     uint32_t count, uint32_t stride, pdstar_error *error);

/* Ends a robot's dwell or hold. PDSTAR_WRONG_STATE if it is not dwelling. */
PDSTAR_API pdstar_status pdstar_planner_release_robot(pdstar_planner *planner, pdstar_robot robot,
                                                      pdstar_error *error);

/* Pauses a robot, or resumes it if `paused` is 0. A paused or broken robot starts no move, and the others
 * route around all that it holds. Its committed steps stand until they are recalled. */
PDSTAR_API pdstar_status pdstar_planner_set_paused(pdstar_planner *planner, pdstar_robot robot,
                                                   uint32_t paused, pdstar_error *error);

/* Changes a robot's priority, from the next step. */
PDSTAR_API pdstar_status pdstar_planner_set_priority(pdstar_planner *planner, pdstar_robot robot,
                                                     int32_t priority, pdstar_error *error);

/* Changes a robot's class, from the next step. PDSTAR_CONFLICT if its new body would overlap another. On a
 * plant, PDSTAR_WRONG_STATE if it could not face as it does or is promised to, as a vehicle of that class. */
PDSTAR_API pdstar_status pdstar_planner_set_class(pdstar_planner *planner, pdstar_robot robot,
                                                  uint32_t robot_class, pdstar_error *error);

/* Says how the robots of a class move. Where they may go is in the world: see PDSTAR_BAR_NODE. */
PDSTAR_API pdstar_status pdstar_planner_define_class(pdstar_planner *planner, uint32_t robot_class,
                                                     const pdstar_class_spec *spec, pdstar_error *error);

/* Takes back the committed steps that a robot has not started, and the steps of others that relied on
 * them. Each robot that loses a move gets PDSTAR_EVENT_STEPS_RECALLED; of several, the last counts. */
PDSTAR_API pdstar_status pdstar_planner_recall_steps(pdstar_planner *planner, pdstar_robot robot,
                                                     pdstar_error *error);

/* Says that the door or lift of a robot's last PDSTAR_EVENT_GATE_NEEDED is ready for it. Until then it waits
 * in front. PDSTAR_WRONG_STATE if it needs no gate to `node`, as after a change of plan. */
PDSTAR_API pdstar_status pdstar_planner_open_gate(pdstar_planner *planner, pdstar_robot robot,
                                                  pdstar_node node, pdstar_error *error);

/* ---- Queries ---- */

/* Lists the moves that the last step started. A robot that has none stands still, or is still on its way. */
PDSTAR_API pdstar_status pdstar_planner_get_moves(const pdstar_planner *planner, pdstar_move *moves,
                                                  uint32_t capacity, uint32_t stride, uint32_t *count,
                                                  pdstar_error *error);

/* Takes up to `capacity` events off the list, oldest first; `count` is how many it took. The events of a
 * step are dropped by the next step; those raised between steps last through one more. */
PDSTAR_API pdstar_status pdstar_planner_take_events(pdstar_planner *planner, pdstar_event *events,
                                                    uint32_t capacity, uint32_t stride, uint32_t *count,
                                                    pdstar_error *error);

/* Reads one robot into a record of `size` bytes. */
PDSTAR_API pdstar_status pdstar_planner_get_robot(const pdstar_planner *planner, pdstar_robot robot,
                                                  pdstar_robot_info *info, uint32_t size,
                                                  pdstar_error *error);

/* Lists all robots: in the order of adding, except that a new robot may fill a removed one's place. */
PDSTAR_API pdstar_status pdstar_planner_get_robots(const pdstar_planner *planner, pdstar_robot_info *infos,
                                                   uint32_t capacity, uint32_t stride, uint32_t *count,
                                                   pdstar_error *error);

/* Lists a robot's goals, from the first, with the defaults filled in. Setting them again changes nothing,
 * unless it has arrived on the last. */
PDSTAR_API pdstar_status pdstar_planner_get_goals(const pdstar_planner *planner, pdstar_robot robot,
                                                  pdstar_goal *goals, uint32_t capacity, uint32_t stride,
                                                  uint32_t *count, pdstar_error *error);

/* Lists a robot's expected way through all its goals. It always begins with one record for each step that
 * pdstar_planner_get_steps lists, and goes on with one for each drive, and for each goal that needs none. It
 * ends before a goal that has no route. Times allow for other robots as far as the robot is booked in a
 * timetable; a paused robot is taken to go on at once, and a hold to last 32 seconds on a plant, or as many
 * typical moves. It searches like pdstar_planner_get_route, for each goal. PDSTAR_LIMIT if the count would
 * overflow. */
PDSTAR_API pdstar_status pdstar_planner_get_forecast(pdstar_planner *planner, pdstar_robot robot,
                                                     pdstar_waypoint *waypoints, uint32_t capacity,
                                                     uint32_t stride, uint32_t *count, pdstar_error *error);

/* Lists the nodes of a robot's intended route, from where it stands to its first goal: its decided steps,
 * then a forecast, which in a timetable is the way that it has booked, unless the floor has changed since.
 * `cost`, which may be NULL, gets the route's cost in the world's own units, or on a plant its length.
 * Parking counts as a goal here. Without a goal or a route the list is empty, and the cost
 * PDSTAR_UNREACHABLE. It searches as far as it must, whatever the budget: PDSTAR_SEARCH_FAILED if a
 * plugged-in search fails. */
PDSTAR_API pdstar_status pdstar_planner_get_route(pdstar_planner *planner, pdstar_robot robot,
                                                  pdstar_node *nodes, uint32_t capacity, uint32_t *count,
                                                  pdstar_cost *cost, pdstar_error *error);

/* Lists a robot's unfinished steps, waits included; with commit_steps k, a step leaves k or k + 1, and a
 * base has at most PDSTAR_MAX_COMMIT_STEPS. They change only with PDSTAR_EVENT_STEPS_RECALLED, and are safe
 * in any timing that keeps their precedences. */
PDSTAR_API pdstar_status pdstar_planner_get_steps(const pdstar_planner *planner, pdstar_robot robot,
                                                  pdstar_move *steps, uint32_t capacity, uint32_t stride,
                                                  uint32_t *count, pdstar_error *error);

/* Lists everything that those steps must wait for. It is more than each step's `after` only where moves
 * sweep cells or have exclusions. */
PDSTAR_API pdstar_status pdstar_planner_get_precedences(const pdstar_planner *planner, pdstar_robot robot,
                                                        pdstar_precedence *precedences, uint32_t capacity,
                                                        uint32_t stride, uint32_t *count,
                                                        pdstar_error *error);

/* Reads the options, but for the search, the allocator and the callbacks. The caller sets `options->size`. */
PDSTAR_API pdstar_status pdstar_planner_get_options(const pdstar_planner *planner, pdstar_options *options,
                                                    pdstar_error *error);

/* Reads the counters. The caller sets `counters->size`. */
PDSTAR_API pdstar_status pdstar_planner_get_counters(const pdstar_planner *planner, pdstar_counters *counters,
                                                     pdstar_error *error);

#ifdef __cplusplus
}
#endif

#endif
