/* What the files of this folder share, and nobody else uses. */
#ifndef PDS_TIMETABLE_STATE_H
#define PDS_TIMETABLE_STATE_H

#include "resolve/outlook.h"
#include "resolve/timetable/marks.h"
#include "resolve/timetable/sipp.h"

/* A robot's turn at a station or a passage, for which it queues. */
typedef struct pds_turn {
    pdstar_node node; /* the station, or the first of the passage; PDSTAR_NO_NODE if it is in no queue */
    bool is_at_station;
    uint32_t equals_ahead; /* there */
    pds_time time;
} pds_turn;

/* What a move that needs clearance was last found to wait for. Both are counts of moves made. */
typedef struct pds_blockage {
    uint32_t blocker;     /* or PDS_NONE */
    uint32_t move, until; /* the robot's own with that move, and the blocker's when it is clear */
} pds_blockage;

/* What is kept of a robot besides its booking. */
typedef struct pds_rider {
    uint32_t generation;
    pds_class driven_as;
    uint32_t goals_passed; /* by its decided steps, in the last tick */
    pds_time waiting_since, failing_since;
    pds_time retry_at, review_at;
    uint32_t failures, fruitless_reviews; /* in a row */
    uint32_t holder;                      /* of its home, or PDS_NONE */
    uint32_t heir_position;               /* among those who wait for that home */
    uint8_t reason;                       /* why its next goal is not booked */
    pdstar_cost nearest;                  /* that it has been to its goal */
    uint32_t stubborn;                    /* the robot that last could not make way for it, or PDS_NONE */
    int32_t priority;
    pds_price yielded; /* on this trip, in reviews for its equals */
    pds_turn turn;
    pds_blockage wait;
    pds_time overrun_since, expected_at; /* of a hold, a gate or a move of unknown length; or 0 */
    pdstar_node gate_from;               /* of the gate that the host was asked for */
    pdstar_state counted_at;             /* where it had its freedom index */
    uint8_t freedom;
    uint32_t moves_decided; /* or made, by the end of the last tick */
    uint32_t checked_from;  /* moves that it had made or decided at the last change of the floor */
    pdstar_node home;       /* in the last tick, or PDSTAR_NO_NODE */
    bool was_settled;
} pds_rider;

/* What this tick finds of a robot. */
typedef struct pds_seat {
    pds_outlook outlook;
    pds_time free_at;     /* when it should finish its move in progress, or could start its next */
    pds_time old_end;     /* of its booking, while that is retimed */
    uint32_t timed;       /* the visit up to which it is */
    uint32_t first_timed; /* where its visits begin among the old times */
    uint32_t rank;
    uint32_t pins;
    uint32_t blocker;  /* that its next move waits for, or PDS_NONE */
    uint32_t zone;     /* that the blocker has to leave, or PDS_NONE */
    uint32_t follower; /* who waits for no more than this robot's next move, or PDS_NONE */
    uint32_t released; /* steps */
    uint32_t place;    /* in its queue, from 1; or 0 */
    uint32_t gate;     /* its next move through one, if that is near; or 0 */
    bool is_halted;
    bool is_arriving; /* a goal under it is about to count */
    bool is_served;   /* it is on a station that it is bound for again, and has to let others in first */
    bool needs_repair;
    bool must_stop; /* at the end of its decided steps, before it is booked again */
    bool is_stranded;
    bool passes_gate;
    bool has_kept_change;
    bool is_rebooked;
} pds_seat;

/* A booking that was replaced in this tick. */
typedef struct pds_entry {
    uint32_t slot;
    pds_booking *old;
} pds_entry;

typedef struct pds_timetable {
    const pds_tick *tick;
    const pds_timetable_tuning *tuning;

    /* Kept. A failed tick rolls the journal back, and restores the rest from the copies. */
    pds_booking **bookings; /* by slot; NULL for a robot that is not on the floor */
    pds_rider *riders, *saved_riders;
    uint32_t slot_count;
    struct pds_kept {
        int64_t debt;        /* work spent on improving bookings, beyond the credit of the ticks since */
        uint64_t revision;   /* at which robots that could not be booked last tried again */
        pds_time retime_at;  /* at the earliest */
        pds_time advance_at; /* the same, if nobody is late */
        uint32_t next_review;
        uint32_t area_count; /* that the marks were made for */
        bool sends_on;       /* the last robot that reached its home got a new goal at once */
    } kept, saved;

    /* Caches. */
    pds_pool pool;
    pds_account account; /* of the bookings */
    pds_marks marks;

    /* This tick's. */
    pds_time now;
    pds_seat *seats;
    pds_keyed *order; /* the robots on the floor, first to last */
    uint32_t order_count;
    pds_entry *journal;
    uint32_t journal_count;
    uint64_t work, work_limit;
    uint64_t search_work;  /* the most for one search */
    pds_sight sight;       /* of a booking's first tries */
    uint32_t reviewed;     /* the robot under review, or PDS_NONE */
    uint32_t review_entry; /* the length of the journal before it */
    uint32_t bold_tries;
    uint64_t salt; /* of the searches */
    uint32_t route_room;
    bool has_begun;
    uint32_t least_flight; /* ticks that a robot drives when it is let go first */
    bool is_cramped;
    bool keeps_order;
    bool keeps_homes;   /* a robot makes way from its home only if it can come back */
    bool has_kept_home; /* and that may be why the last booking failed */
    bool is_out_of_memory;
    bool is_early, is_late; /* some robot is far from its booked times */
    bool lacks_times;       /* some booking has an order, but no real times */
    uint32_t retimed_at;    /* the length of the journal then, or PDS_NONE */
    pds_proposal *proposals;
    pds_release *releases;
    uint32_t release_count;

    /* Scratch. Each has one file that uses it. */
    pds_sipp sipp;
    uint32_t *repairs;
    pds_keyed *moves, *lines;
    struct pds_vacancy *vacancies;
    struct pds_old_times *old_times;
} pds_timetable;

/* What to book for a robot. */
typedef struct pds_booking_request {
    uint32_t slot;
    uint32_t legs;              /* stops that it is to have beyond its decided steps */
    bool keeps_stops;           /* and the way to them */
    bool must_get_home;         /* if that comes after those stops */
    uint32_t within;            /* ticks from its home, which is taken, that it is to wait at; or 0 */
    uint32_t earlier_tries;     /* besides the robot's failures */
    bool jumps_queue;           /* and those that it passes are to keep their order */
    bool may_evict;             /* robots from their homes, with no way back booked */
    const pds_booking *avoided; /* it must end clear of this one's way; or NULL */
} pds_booking_request;

/* ---- journal.c ---- */

/* Makes a booking a robot's own, or frees it and notes that there is no memory. NULL counts as that too,
 * unless the robot is gone. */
bool pds_install(pds_timetable *table, uint32_t slot, pds_booking *booking);
void pds_roll_back(pds_timetable *table, uint32_t journal_count);

/* The changes since then can only be taken back with the whole tick, so a robot's first is enough. */
void pds_keep_changes(pds_timetable *table, uint32_t journal_count);
void pds_forget_replaced(pds_timetable *table);
void pds_discard(pds_timetable *table, pds_booking *booking);

/* While a robot is pinned, nobody crosses its fallback. */
void pds_pin(pds_timetable *table, uint32_t slot, int32_t change);

/* ---- follow.c ---- */

/* Brings the bookings up to date with the roster, the steps and the floor, and notes those that are broken.
 */
void pds_follow(pds_timetable *table);

/* Finds the visits up to which a robot has finished and decided its moves. False if it is not where its
 * booking has it. */
bool pds_find_progress(const pds_timetable *table, const pds_booking *booking, uint32_t *finished,
                       uint32_t *decided);

/* How long a robot is booked to stand on a goal. */
uint32_t pds_stay_at(const pds_timetable *table, const pds_goal *goal);

/* Works out `ready` again, after the times have changed. */
void pds_find_ready(const pds_timetable *table, pds_booking *booking);

/* The way to stops that are no longer wanted is still safe, so it becomes the fallback. */
void pds_drop_stops(pds_timetable *table, const pds_booking *old);

/* ---- homes.c ---- */

/* Learns whether the host leaves robots on their homes. */
void pds_watch_homes(pds_timetable *table);

/* Whether a robot's goal `index` is a home, on which its booking is to end. */
bool pds_is_end(const pds_timetable *table, uint32_t slot, uint32_t index);
bool pds_ends_at_home(const pds_timetable *table, uint32_t slot);

/* The goal that a robot is bound for after so many stops beyond its decided steps. An end stays the goal. */
uint32_t pds_goal_after(const pds_timetable *table, uint32_t slot, uint32_t stops);

/* Notes who has a robot's home, or is booked to, and how many wait for it already. Returns whether any do. */
bool pds_is_home_taken(pds_timetable *table, uint32_t slot, pdstar_node home);

/* ---- retime.c ---- */

/* Gives all moves the earliest times that keep their order. */
void pds_retime(pds_timetable *table);

/* The journal must be rolled back to `retimed_at`. */
void pds_undo_retime(pds_timetable *table);

/* ---- requests.c ---- */

/* The best booking for a request that crosses nothing in sight; the caller
 * frees it. If there is none, `reason` gets the state that says why. */
pds_booking *pds_find_booking(pds_timetable *table, const pds_booking_request *request, pds_sight sight,
                              uint8_t *reason);

/* The same request again, as the robot's booking has it. */
pds_booking_request pds_same_request(const pds_timetable *table, uint32_t slot, bool keeps_stops);

/* What its booking would cost on an empty floor; its price, if that is not known. */
pds_price pds_least_price(pds_timetable *table, uint32_t slot);

/* About how many ticks a robot needs for a cost. */
uint64_t pds_ticks_for(const pds_timetable *table, uint32_t slot, pdstar_cost cost);

/* A booked robot does not read its routes in every tick, but will again. */
void pds_spare_routes(pds_timetable *table);

/* By the search behind the vtable: what is left to its next goal that is not decided. */
pdstar_cost pds_cost_to_goal(pds_timetable *table, uint32_t slot);

/* ---- arrange.c ---- */

/* The first booking that this one crosses from its visit `*index` on, which then is where; or NULL. */
pds_booking *pds_first_crossed(pds_timetable *table, const pds_booking *booking, uint32_t *index);

/* Books a request, and books again the robots that it crosses. Returns PDSTAR_ROBOT_MOVING, or else why it
 * could not, and then nothing has changed. */
uint8_t pds_arrange(pds_timetable *table, const pds_booking_request *request);

/* Books broken bookings again, or else ends them where their decided steps do. */
void pds_repair(pds_timetable *table);

/* ---- desk.c ---- */

/* Puts the robots in order. */
void pds_rank(pds_timetable *table);

/* Those that failed on a robot try again, now that it is gone or has somewhere to go. Returns whether there
 * are any. */
bool pds_wake_those_behind(pds_timetable *table, uint32_t slot);

/* Books the next goal of each robot that is due for it. */
void pds_book_goals(pds_timetable *table);

/* Whether a robot has found no booking for so long that it is unlikely to. */
bool pds_is_jammed(const pds_timetable *table, uint32_t slot);

/* ---- improve.c ---- */

/* The most that a robot's new booking may cost, if the review under way is still to gain. */
pds_price pds_price_ceiling(const pds_timetable *table, uint32_t slot);

/* Books small groups again in other orders, while there is credit. */
void pds_improve(pds_timetable *table);

/* ---- release.c ---- */

/* Decides the moves whose turn has come. */
void pds_release_moves(pds_timetable *table, pds_plan *plan);

/* ---- zones.c ---- */

/* Those that a move needs, and that the robot does not hold before it. */
void pds_find_new_permits(const pds_timetable *table, const pds_booking *booking, uint32_t move,
                          pds_permits *permits);

/* A robot that has to leave a zone before this move, or PDS_NONE. The seat gets the zone. */
uint32_t pds_find_zone_blocker(pds_timetable *table, const pds_booking *booking, uint32_t move);

/* ---- gates.c ---- */

bool pds_is_gated(const pds_motion *motion, pdstar_node from, pdstar_node to);
bool pds_has_gates(const pds_motion *motion, const pds_booking *booking);

/* Finds the gate that a robot is about to need. */
void pds_find_gate(pds_timetable *table, uint32_t slot);
bool pds_is_gate_open(const pds_timetable *table, uint32_t slot, uint32_t move);
void pds_ask_for_gate(pds_timetable *table, pds_roster *roster, uint32_t slot);

/* ---- lines.c ---- */

/* How many robots of no higher priority are booked to stop at a robot's next stop before it. */
uint32_t pds_count_equals_ahead(const pds_timetable *table, const pds_booking *booking);

/* Gives the robots that queue their places, once this tick's moves are decided. */
void pds_form_lines(pds_timetable *table);

/* ---- store.c ---- */

void pds_store_timetable(void *state, pds_archive *archive);

/* ---- statuses.c ---- */

void pds_tell_statuses(pds_timetable *table, pds_roster *roster);

static inline const pds_robot *pds_robot_in(const pds_timetable *table, uint32_t slot)
{
    return &table->tick->roster->robots[slot];
}

static inline pdstar_node pds_node_at(const pds_timetable *table, const pds_booking *booking, uint32_t index)
{
    return pds_node(table->tick->motion, booking->visits[index].state);
}

/* How far a robot's moves are decided, with those of this tick. */
static inline uint32_t pds_decided_now(const pds_timetable *table, const pds_booking *booking)
{
    return booking->decided + table->seats[booking->slot].released;
}

static inline bool pds_can_work(const pds_timetable *table)
{
    return table->work < table->work_limit && !table->is_out_of_memory &&
           table->tick->routes->status == PDSTAR_OK;
}

static inline const pdstar_graph *pds_graph_for(const pds_timetable *table, uint32_t slot)
{
    const pds_terrain *terrain = table->tick->terrain;
    return terrain->graphs[pds_terrain_graph_index(terrain, pds_robot_in(table, slot)->robot_class)];
}

#endif
