/* Queues for stations, for goals that another robot has taken, and for narrow passages. A robot that has to
 * wait holds a ticket and is sent to a spot clear of the traffic; to the rest of the planner that spot is
 * simply its target.
 *
 * Queues cannot gridlock: a waiting robot can always be pushed, and only a dwelling one is waited for without
 * limit. Each tick writes its tickets afresh from the robots' old ones, and pds_commit_queues hands them out.
 *
 * Unless it says otherwise, a call that returns bool returns false if there is no memory. */
#ifndef PDS_QUEUES_H
#define PDS_QUEUES_H

#include "fleet/region.h"
#include "fleet/robot.h"

enum {
    PDS_TICKET_BITS = 24,    /* a ticket's number is its tick, then its place among those of that tick */
    PDS_PATIENCE = 24,       /* ticks for which a queue waits for a robot that gets no nearer */
    PDS_LONGEST_AISLE = 256, /* from a station to an end; a longer one counts as open floor */
    PDS_WIDEST_QUEUE = 64,   /* in steps from its mouth */
    PDS_LONGEST_WAY = PDS_LONGEST_AISLE + 2 * PDS_WIDEST_QUEUE
};

/* Where a one-wide corridor opens out. A station that needs no such way in is its own door and mouth. */
typedef struct pds_entrance {
    pdstar_node door;  /* the last node inside */
    pdstar_node mouth; /* the first outside */
    uint32_t depth;    /* steps between the mouth and the node where the walk began */
} pds_entrance;

/* The two-way corridor that a node lies in: with one end it is a dead end. With none, ends[0] is the node
 * itself. */
typedef struct pds_aisle {
    pds_entrance ends[2];
    uint32_t end_count;
} pds_aisle;

static inline uint32_t pds_depth_of(const pds_aisle *aisle)
{
    return PDS_MAX(aisle->ends[0].depth, aisle->ends[1].depth);
}

/* Robots that wait for one thing. */
typedef struct pds_line {
    pdstar_node gate; /* what they wait for: a station, a taken goal, or a passage's door */
    pds_entrance entrance;
    uint8_t outlook;
    bool has_two_sides; /* its gate lies in an aisle that is open at both ends */
    bool is_cramped;    /* a search for a spot has failed in this tick, so the next one would too */
} pds_line;

typedef struct pds_passage_end {
    pds_entrance entrance;
    uint32_t length; /* of the passage, in nodes */
    uint64_t round;  /* of the routes; the rest is scratch that counts only in that one */
    uint32_t line_length;
    uint32_t entering; /* robots that were let in here and are on their way to the door */
    uint32_t crossing; /* robots inside that have this end behind them */
    bool is_closed;    /* by a robot that dwells inside */
} pds_passage_end;

/* The corridors that are worth queueing for. Passage p has the ends 2p and 2p + 1. */
typedef struct pds_survey {
    pds_passage_end *ends;
    uint32_t end_count;
    pds_map zones; /* by node: see pds_zone_at */
    uint64_t zone_count;
    uint64_t place, due; /* in the terrain's log, and in ticks; `due` is 0 before the first survey */
    bool is_new;         /* made in this tick */
} pds_survey;

/* The nearest end of a passage, and how far off its door is: 0 inside. */
typedef struct pds_zone {
    pds_passage_end *end; /* NULL if none is near */
    uint32_t hops;
} pds_zone;

typedef struct pds_slots {
    uint32_t *items;
    uint32_t count;
} pds_slots;

typedef struct pds_queues {
    pds_ticket *tickets; /* by slot; those of `holders` are this tick's, and the others are blank */
    pds_slots holders, old_holders;
    uint32_t issued;         /* in this tick */
    pds_keyed *bound, *line; /* scratch: the robots of all lines, and of one */
    pds_map homes;           /* by node: the robot that has it or is next to, plus one */
    bool knows_floor;        /* whether the next two are this tick's */
    pds_map standing;        /* by node: a slot, plus one */
    pds_map uses;            /* by node: whether it is a goal, a mouth or a spot */
    pds_region region;
    pdstar_node way[PDS_LONGEST_WAY + 1];
    pds_survey survey;
} pds_queues;

/* ---- queues.c ---- */

bool pds_form_queues(pdstar_planner *planner);
void pds_commit_queues(pdstar_planner *planner);
void pds_queues_free(pds_queues *queues, const pdstar_allocator *allocator);

/* Whether the last tick left the robot with this ticket. */
bool pds_had_ticket(const pdstar_planner *planner, uint32_t slot, pds_purpose purpose, pdstar_node gate);

/* The robot's ticket in this tick: the one that it had, or a new one. */
pds_ticket *pds_take_ticket(pdstar_planner *planner, uint32_t slot, pds_purpose purpose, pdstar_node gate);

/* Ends a robot's wait, or lets it go on. Returns whether those behind should still wait for it. */
bool pds_let_in(pdstar_planner *planner, uint32_t slot);

/* Sends a robot to its ticket's spot. Without one it waits where it is. */
void pds_divert(pdstar_planner *planner, uint32_t slot, uint8_t outlook);

/* Where the run of equal keys ends that starts at `first`. */
static inline uint32_t pds_end_of_run(const pds_keyed *items, uint32_t first, uint32_t count)
{
    uint32_t end = first;
    while (end < count && items[end].key == items[first].key)
        end++;
    return end;
}

/* ---- approaches.c ---- */

/* Walks from a node to its neighbour and on, while there is just one way on and for `most_steps` at most. */
pds_entrance pds_follow_corridor(const pdstar_graph *graph, pdstar_node from, pdstar_node neighbour,
                                 uint32_t most_steps);

bool pds_is_two_way(const pdstar_graph *graph, const pds_entrance *entrance);
pds_aisle pds_find_aisle(const pdstar_graph *graph, pdstar_node node);

/* Writes a robot's route to the queues' `way`, from its own node on, and returns the number of steps. It ends
 * at `until`, at the goal, or after `most_steps`. */
uint32_t pds_trace_way(pdstar_planner *planner, uint32_t slot, pdstar_node until, uint32_t most_steps);

/* The node from which a robot's route would enter its goal, if the robot were in `state`. */
pdstar_node pds_side_of_approach(pdstar_planner *planner, uint32_t slot, pdstar_state state);

/* Whether a robot's route reaches its goal in so many steps. */
bool pds_is_within(pdstar_planner *planner, uint32_t slot, uint32_t steps);

/* ---- spots.c ---- */

/* Fills in `standing` and `uses`, once in a tick. */
bool pds_map_floor(pdstar_planner *planner);

/* Keeps spots off a node and its neighbours. There is room for this twice a robot in a tick. */
void pds_keep_clear(pds_queues *queues, pdstar_node node);

/* Whether traffic can get round a robot that stands on a node. */
bool pds_is_roomy(const pdstar_graph *graph, pdstar_node node);

/* Whether there is such a node near one that lies `depth` steps into an aisle. */
bool pds_has_room(pdstar_planner *planner, const pdstar_graph *graph, pdstar_node node, uint32_t depth,
                  bool *has_room);

bool pds_is_vacant(const pds_queues *queues, pdstar_node node);
bool pds_is_kept_clear(const pds_queues *queues, pdstar_node node);
void pds_set_spot(pds_queues *queues, pds_ticket *ticket, pdstar_node spot, pds_spot_kind kind);

/* Gives a robot the free spot nearest to `anchor`, if there is one, on that side of the line's gate. */
bool pds_find_spot(pdstar_planner *planner, uint32_t slot, pds_line *line, pdstar_node anchor);

/* ---- waiting.c ---- */

pds_line pds_line_for_goal(const pdstar_planner *planner, uint32_t slot, uint8_t outlook);

/* How many steps from its mouth a line of robots reaches. */
uint32_t pds_line_radius(uint32_t length);

/* Has a robot wait at a place in a line, from 1. */
bool pds_wait_in_line(pdstar_planner *planner, uint32_t slot, pds_line *line, uint32_t place);

/* Has the first of a line wait one step from the mouth. */
bool pds_wait_on_doorstep(pdstar_planner *planner, uint32_t slot, pds_line *line);

/* Has a robot keep its place without a spot: it goes on along its route, or stands where it is. */
void pds_close_up(pdstar_planner *planner, uint32_t slot, uint32_t place, bool stands);

/* ---- admission.c ---- */

/* Decides for the first of a line, and sends idle robots out of its way. If it may wait beside the station
 * instead of outside the aisle, the line's entrance becomes the station itself. */
bool pds_check_way_in(pdstar_planner *planner, uint32_t slot, pds_line *line, bool *may_go);

/* Keeps those idle robots going to their spots. */
void pds_continue_evictions(pdstar_planner *planner);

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

bool pds_call_roll(pdstar_planner *planner, pds_roll_call *call);

/* ---- homes.c, stations.c, passages.c ---- */

bool pds_queue_for_homes(pdstar_planner *planner);
bool pds_queue_at_stations(pdstar_planner *planner);
bool pds_queue_at_passages(pdstar_planner *planner);

/* ---- crossings.c ---- */

/* Fills in the counts of the ends, and lists the robots that wait at them in the queues' `bound`. */
bool pds_count_traffic(pdstar_planner *planner, uint32_t *waiting_count);

/* NULL if the node is no passage's door. */
pds_passage_end *pds_end_with_door(const pdstar_planner *planner, pdstar_node door);
pds_passage_end *pds_far_end(const pdstar_planner *planner, const pds_passage_end *end);
uint32_t pds_index_of_end(const pdstar_planner *planner, const pds_passage_end *end);
bool pds_is_in_passage(const pdstar_planner *planner, pdstar_node node, const pds_passage_end *end);

/* ---- survey.c ---- */

bool pds_survey_passages(pdstar_planner *planner);
void pds_commit_survey(pdstar_planner *planner);

enum {
    PDS_ZONE_HOPS = 16
};

static inline pds_zone pds_zone_at(const pds_survey *survey, pdstar_node node)
{
    uint32_t code = pds_map_get(&survey->zones, node);
    return (pds_zone){code ? &survey->ends[code / PDS_ZONE_HOPS - 1] : 0, code % PDS_ZONE_HOPS};
}

#endif
