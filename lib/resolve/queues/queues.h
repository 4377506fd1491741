/* Queues for stations, for goals that another robot has taken, and for narrow passages. A robot that has to
 * wait holds a ticket and is sent to a spot clear of the traffic; to the rest of the resolver that spot is
 * simply its target.
 *
 * Queues cannot gridlock: a waiting robot can always be pushed, and only a dwelling one is waited for without
 * limit. Each tick writes its tickets afresh from the kept ones. */
#ifndef PDS_QUEUES_H
#define PDS_QUEUES_H

#include "resolve/lineup.h"
#include "survey/survey.h"

enum {
    PDS_WIDEST_QUEUE = 64, /* in steps from its mouth */
    PDS_LONGEST_WAY = PDS_LONGEST_AISLE + 2 * PDS_WIDEST_QUEUE
};

typedef struct pds_slots {
    uint32_t *items;
    uint32_t count;
} pds_slots;

typedef struct pds_queues {
    /* Given. */
    const pds_tick *tick;
    const pds_queue_tuning *tuning;
    const pds_mover *movers;
    const pds_trip *trips;
    const pds_passages *passages;
    uint32_t slot_count;
    bool has_stayers;
    bool is_survey_current;

    /* Kept. */
    struct pds_ticket *kept; /* by slot; blank but for the old holders */
    pds_slots old_holders;

    /* This tick's. */
    struct pds_ticket *tickets; /* by slot; blank but for the holders */
    pds_slots holders;
    pds_wait *waits; /* by holder */
    uint32_t issued;
    pds_map homes; /* by node: the robot that has it or is next to */

    /* Scratch. */
    pds_keyed *bound, *line;      /* the robots of all lines, and of one */
    bool knows_floor;             /* whether the next two are this tick's */
    pds_map standing;             /* by node: a slot */
    pds_map uses;                 /* by node: whether it is a goal, a mouth or a spot */
    struct pds_end_traffic *ends; /* by end of a passage */
    pds_region region;
    pdstar_node way[PDS_LONGEST_WAY + 1];
} pds_queues;

/* Makes the waits. False if there is no memory. */
bool pds_queues_plan(pds_queues *queues, const pds_tick *tick, const pds_lineup *lineup,
                     const pds_survey *survey);

/* Before the robots' statuses are set. */
void pds_queues_commit(pds_queues *queues, pds_roster *roster);
void pds_store_queues(pds_archive *archive, pds_queues *queues, const pds_tick *tick);
void pds_queues_free(pds_queues *queues, const pdstar_allocator *allocator);

#endif
