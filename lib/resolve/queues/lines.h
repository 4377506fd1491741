/* What the files of this folder share, and nobody else uses. Unless it says otherwise, a call that returns
 * bool returns false if there is no memory. */
#ifndef PDS_LINES_H
#define PDS_LINES_H

#include "base/memory.h"
#include "resolve/queues/queues.h"

#include <string.h>

enum {
    PDS_TICKET_BITS = 24 /* a ticket's number is its tick, then how many that tick issued before it */
};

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

typedef struct pds_ticket {
    uint64_t number;        /* lower is earlier; 0 for no ticket */
    pdstar_node gate;       /* the goal, or the passage's door */
    pdstar_node spot;       /* where to wait, or PDSTAR_NO_NODE */
    uint32_t position;      /* from 1; 0 once it is let in */
    uint32_t spot_position; /* its position when it last looked for a spot; 0 if it has to look */
    uint16_t yielded;       /* ticks for which it was next, and kept out by robots that were not dwelling */
    uint8_t stalled;        /* ticks since it was let in, or got nearer */
    uint8_t purpose;
    uint8_t spot_kind;
    uint8_t heading;      /* in which to wait */
    uint8_t side;         /* of a station's aisle, if that is open at both ends */
    uint8_t reason;       /* in this tick, as in pds_status */
    bool is_diverted;     /* in this tick: it goes to its spot, or stays */
    bool was_called_back; /* after it was let in, to let another robot out */
    bool is_leaving;      /* it was served, and has yet to reach the back of the queue */
} pds_ticket;

/* Robots that wait for one thing. */
typedef struct pds_line {
    pdstar_node gate; /* what they wait for: a station, a taken goal, or a passage's door */
    pds_entrance entrance;
    uint8_t reason;
    bool has_two_sides; /* its gate lies in an aisle that is open at both ends */
    bool is_cramped;    /* a search for a spot has failed in this tick, so the next one would too */
} pds_line;

/* This tick's traffic at one end of a passage. */
typedef struct pds_end_traffic {
    uint32_t line_length;
    uint32_t entering;       /* robots that were let in here and are on their way to the door */
    uint32_t crossing;       /* robots inside that have this end behind them */
    bool is_closed;          /* by a robot that dwells inside */
    bool is_checked, stands; /* at the first end: whether the passage is still as it was surveyed */
} pds_end_traffic;

/* ---- queues.c ---- */

static inline bool pds_is_diverted(const pds_queues *queues, uint32_t slot)
{
    return queues->tickets[slot].number && queues->tickets[slot].is_diverted;
}

/* Whether the last tick left the robot with this ticket. */
bool pds_had_ticket(const pds_queues *queues, uint32_t slot, pds_purpose purpose, pdstar_node gate);

/* The robot's ticket in this tick: the one that it had, or a new one. */
pds_ticket *pds_take_ticket(pds_queues *queues, uint32_t slot, pds_purpose purpose, pdstar_node gate);

/* Ends a robot's wait, or lets it go on. Returns whether those behind should still wait for it. */
bool pds_let_in(pds_queues *queues, uint32_t slot);

/* Sends a robot to its ticket's spot. Without one it waits where it is. */
void pds_divert(pds_queues *queues, uint32_t slot, uint8_t reason);

/* ---- approaches.c ---- */

/* Writes a robot's route to the queues' `way`, from its own node on, and returns the number of steps. It ends
 * at `until`, at the goal, or after `most_steps`. */
uint32_t pds_trace_way(pds_queues *queues, uint32_t slot, pdstar_node until, uint32_t most_steps);

/* The node from which a robot's route would enter its goal, if the robot were in `state`. */
pdstar_node pds_side_of_approach(const pds_queues *queues, uint32_t slot, pdstar_state state);

/* Whether a robot's route reaches its goal in so many steps. */
bool pds_is_within(pds_queues *queues, uint32_t slot, uint32_t steps);

/* ---- spots.c ---- */

/* Fills in `standing` and `uses`, once in a tick. */
bool pds_map_floor(pds_queues *queues);

/* Keeps spots off a node and its neighbours. There is room for this twice a robot in a tick. */
void pds_keep_clear(pds_queues *queues, pdstar_node node);

/* Whether there is a roomy node near one that lies `depth` steps into an aisle. */
bool pds_has_room(pds_queues *queues, const pdstar_graph *graph, pdstar_node node, uint32_t depth,
                  bool *has_room);

bool pds_is_vacant(const pds_queues *queues, pdstar_node node);
bool pds_is_kept_clear(const pds_queues *queues, pdstar_node node);
void pds_set_spot(pds_queues *queues, pds_ticket *ticket, pdstar_node spot, pds_spot_kind kind);

/* Gives a robot the free spot nearest to `anchor`, if there is one, on that side of the line's gate. */
bool pds_find_spot(pds_queues *queues, uint32_t slot, pds_line *line, pdstar_node anchor);

/* ---- waiting.c ---- */

pds_line pds_line_for_goal(const pds_queues *queues, uint32_t slot, uint8_t reason);

/* How many steps from its mouth a line of robots reaches. */
uint32_t pds_line_radius(const pds_queues *queues, uint32_t length);

/* Has a robot wait at a position in a line, from 1. */
bool pds_wait_in_line(pds_queues *queues, uint32_t slot, pds_line *line, uint32_t position);

/* Has the first of a line wait one step from the mouth. */
bool pds_wait_on_doorstep(pds_queues *queues, uint32_t slot, pds_line *line);

/* Has a robot keep its position without a spot: it goes on along its route, or stands where it is. */
void pds_close_up(pds_queues *queues, uint32_t slot, uint32_t position, bool stands);

/* ---- admission.c ---- */

/* Decides for the first of a line, and sends idle robots out of its way. If it may wait beside the station
 * instead of outside the aisle, the line's entrance becomes the station itself. */
bool pds_check_way_in(pds_queues *queues, uint32_t slot, pds_line *line, bool *may_go);

/* Keeps those idle robots going to their spots. */
void pds_continue_evictions(pds_queues *queues);

/* ---- roll_call.c ---- */

/* The robots of one station's line, first to last. */
typedef struct pds_roll_call {
    pds_keyed *robots;
    uint32_t count;
    pds_aisle aisle;
    uint64_t limit;        /* the first ticket that may not enter the aisle */
    uint32_t told, let_in; /* so far */
    bool has_turn;         /* the station's next visitor is one of these */
} pds_roll_call;

bool pds_call_roll(pds_queues *queues, pds_roll_call *call);

/* ---- homes.c, stations.c, passages.c ---- */

bool pds_queue_for_homes(pds_queues *queues);
bool pds_queue_at_stations(pds_queues *queues);
bool pds_queue_at_passages(pds_queues *queues);

/* ---- crossings.c ---- */

/* Fills in the traffic of the ends, and lists the robots that wait at them in the queues' `bound`. */
bool pds_count_traffic(pds_queues *queues, uint32_t *waiting_count);

/* PDS_NONE if the node is no passage's door. */
uint32_t pds_end_with_door(const pds_queues *queues, pdstar_node door);
bool pds_is_in_passage(const pds_queues *queues, pdstar_node node, uint32_t end);

#endif
