/* Who is getting on: each robot, and the fleet as a whole. */
#ifndef PDS_PROGRESS_H
#define PDS_PROGRESS_H

#include "resolve/movers.h"

/* A trip, brought up to this tick. */
typedef struct pds_headway {
    pdstar_cost best_cost;
    uint32_t stalled;
    bool is_flowing; /* it has lately got nearer its target than it was before */
} pds_headway;

typedef struct pds_progress {
    /* Kept. */
    pds_trip *trips; /* by slot */
    uint32_t trip_count;
    uint64_t turnover;     /* recent arrivals that the robot went on from, in 256ths */
    uint64_t passed_goals; /* all such */

    /* This tick's. */
    pds_headway *headways;                /* by slot */
    uint32_t mean_stalled, flowing_count; /* of the robots under way */
    uint32_t fair_loss;                   /* the lost ticks beyond which a robot is starving */
    uint32_t settled_count;
    bool is_parking; /* robots mostly stay where they arrive */
} pds_progress;

/* Forgets what the roster's news outdates, which any later tick would too. False if there is no memory. */
bool pds_progress_begin(pds_progress *progress, const pds_tick *tick);
void pds_progress_plan(pds_progress *progress, const pds_tick *tick, const pds_movers *movers);
void pds_progress_commit(pds_progress *progress, const pds_tick *tick, const pds_movers *movers,
                         const pds_choice *choices);
void pds_progress_free(pds_progress *progress, const pdstar_allocator *allocator);

/* Whether a robot has lost far more ticks than others. */
static inline bool pds_is_starving(const pds_progress *progress, uint32_t slot)
{
    return progress->trips[slot].lost > progress->fair_loss;
}

/* After the commit, what became of the search of a robot's jam. */
typedef enum {
    PDS_JAM_NEEDS_ROOM, /* a larger patch than the one at `level` */
    PDS_JAM_SOLVED,
    PDS_JAM_PUT_OFF, /* until others have moved on */
    PDS_JAM_TOO_BIG,
    PDS_JAM_GIVEN_UP,
    PDS_JAM_HOPELESS
} pds_jam_outcome;
void pds_progress_note_jam(pds_progress *progress, const pds_tick *tick, uint32_t slot,
                           pds_jam_outcome outcome, uint32_t level);

#endif
