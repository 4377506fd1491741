/* Queues for stations, for goals that another robot has taken, and for narrow passages. A robot that has to
 * wait is sent to a spot clear of the traffic, and to the rest of the planner that spot is simply its target.
 */
#ifndef PDS_QUEUES_H
#define PDS_QUEUES_H

#include "fleet/region.h"
#include "fleet/robot.h"

enum {
    PDS_TICKET_BITS = 22,    /* a ticket's number is its tick, then its place among those of that tick */
    PDS_GIVEN_UP_TICKS = 24, /* nobody waits for a robot that has been stalled so long */
    PDS_PASSAGE_SPOTS = 24,
    PDS_MOST_SPOTS = 256
};

/* Set in the gate of a passage's ticket. */
#define PDS_PASSAGE_GATE (UINT32_C(1) << 31)

typedef struct pds_passage_end {
    pdstar_node mouth; /* the junction outside */
    pdstar_node door;  /* the first node inside */
    uint32_t spot_count;
    pdstar_node spots[PDS_PASSAGE_SPOTS];
} pds_passage_end;

/* A corridor with no short way round it and room to wait at both ends. */
typedef struct pds_passage {
    pds_passage_end ends[2];
    uint32_t length;
    uint64_t busy_in[2]; /* the round in which a robot from that end was last inside or let in */
} pds_passage;

typedef struct pds_queues {
    pds_ticket *tickets; /* by slot, as this tick leaves them */
    uint32_t *takers;    /* by slot: who has taken its goal, plus one */
    bool is_in_use;      /* whether this tick has written those */
    bool had_tickets;
    uint32_t issued;  /* in this tick */
    pds_map standing; /* by node: a slot, plus one */
    pds_map homes;    /* by node: the slot that stays there, plus one */
    pds_map stations; /* by node: whether it is somebody's station or home */
    pds_keyed *waiting, *line;
    pds_region region;
    pdstar_node spots[PDS_MOST_SPOTS];
    uint32_t spot_count;

    pds_passage *passages;
    uint32_t passage_count;
    pds_map surroundings; /* by node: 3 * passage, plus 1 or 2 near that end or 3 inside */
    uint64_t surrounding_count;
    uint64_t surveyed_place, survey_due; /* in the terrain's log, and in ticks */
} pds_queues;

/* ---- queues.c ---- */

bool pds_form_queues(pdstar_planner *planner);
void pds_commit_queues(pdstar_planner *planner);
void pds_queues_free(pds_queues *queues, const pdstar_allocator *allocator);

/* The robot's ticket for a gate: the one that it has, or a new one. */
pds_ticket *pds_take_ticket(pdstar_planner *planner, uint32_t slot, pdstar_node gate);

/* Sends a robot to a spot, or with PDSTAR_NO_NODE has it wait where it is. */
void pds_send_to_spot(pdstar_planner *planner, uint32_t slot, pdstar_node spot, uint8_t outlook);

/* Gives each robot of a line, first to last, one of the spots, and lets it keep the one that it has. */
void pds_share_out_spots(pdstar_planner *planner, const pds_keyed *line, uint32_t count,
                         const pdstar_node *spots, uint32_t spot_count);

/* ---- spots.c ---- */

/* Grows the queues' region upstream from its node `first` on, and lists up to `wanted` spots that are at
 * least `least_hops` out: on open floor, and far enough apart to drive between. */
bool pds_find_spots(pdstar_planner *planner, uint32_t first, uint32_t least_hops, uint32_t wanted,
                    const pds_map *stations);

/* ---- stations.c ---- */

/* Lists in `waiting` the robots that are bound for a station or a taken goal, and returns how many. */
bool pds_list_visitors(pdstar_planner *planner, uint32_t *count);
bool pds_queue_at_stations(pdstar_planner *planner, uint32_t count);

/* ---- passages.c ---- */

bool pds_survey_passages(pdstar_planner *planner);
void pds_queue_at_passages(pdstar_planner *planner);

#endif
