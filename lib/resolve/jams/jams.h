/* Freeing robots that make no progress. The patch of floor around one is fenced off, the joint moves of the
 * robots on it are searched, and they then play the solution out. A patch that is too small is widened. */
#ifndef PDS_JAMS_H
#define PDS_JAMS_H

#include "motion/table.h"
#include "resolve/jams/puzzle.h"
#include "resolve/lineup.h"
#include "survey/region.h"

enum {
    PDS_MAX_JAMS = 32
};

typedef enum {
    PDS_JAM_NONE,
    PDS_JAM_SEARCHING,
    PDS_JAM_PLAYING
} pds_jam_phase;

typedef enum {
    PDS_PATCH_PART,      /* there is more floor beyond it */
    PDS_PATCH_WHOLE,     /* all that its robots can reach */
    PDS_PATCH_HEMMED,    /* all that they can reach until others move on */
    PDS_PATCH_TOO_BIG,   /* for the budget; its puzzle is not made */
    PDS_PATCH_CONTESTED, /* the first member's home excludes another's, so there is nothing to search for */
    PDS_PATCH_FLOWING    /* robots on it are getting on, so this is no jam yet; nor is its puzzle made */
} pds_patch;

/* All that planning a tick changes about a jam that is open already. */
typedef struct pds_jam_state {
    pds_jam_phase phase;
    uint32_t played; /* the arrangement that the members have reached */
    uint64_t most_tries;
} pds_jam_state;

typedef struct pds_jam {
    pds_jam_state kept, now;
    pds_patch patch;
    pdstar_robot *robots; /* by member of the puzzle; the first is the one to free */
    uint32_t *places;     /* by place of the puzzle */
    pdstar_node target;   /* of the first member */
    uint32_t level;
    pdstar_cost cost_to_beat; /* its best so far */
    uint64_t revision;        /* of the roster, when the jam was found */
    uint32_t without_route;   /* of its members, when it was opened */
    uint32_t flowing_count;   /* of members that were getting on */
    uint64_t tries_now;
    pds_puzzle puzzle;
} pds_jam;

typedef struct pds_jams {
    /* Given. The last two are there once the moves are checked. */
    const pds_tick *tick;
    const pds_jam_tuning *tuning;
    const pds_lineup *lineup;
    const pds_mover *movers;
    const pds_choice *choices;
    const pds_occupancy *occupancy;

    /* Kept. */
    pds_jam all[PDS_MAX_JAMS];

    /* Caches. */
    pds_map fences; /* by place: a jam */
    uint32_t fenced_count;

    /* This tick's. */
    bool is_steering;
    pdstar_state *steering; /* by slot: the next state of a member, else PDSTAR_NO_STATE */

    /* Scratch. */
    pds_region region;
    pds_keyed *sorted;
} pds_jams;

/* Before conflicts are resolved: fixes the moves of the robots that are in jams. False if there is no memory.
 */
bool pds_jams_steer(pds_jams *jams, const pds_tick *tick, const pds_lineup *lineup);

static inline pdstar_state pds_steering_of(const pds_jams *jams, uint32_t slot)
{
    return jams->is_steering ? jams->steering[slot] : PDSTAR_NO_STATE;
}

/* Keeps everybody else out of the jams, in the caller's table. */
void pds_jams_fence(const pds_jams *jams, pds_table *table);

/* After the moves are checked: makes puzzles of new jams, and room for this tick's searching. False if there
 * is no memory. */
bool pds_jams_find(pds_jams *jams, const pds_choice *choices, const pds_occupancy *occupancy);

/* Searches, and tells the trips and the host what came of it. */
void pds_jams_commit(pds_jams *jams, pds_progress *progress, pds_roster *roster);
void pds_jams_abandon(pds_jams *jams);
void pds_store_jams(pds_archive *archive, pds_jams *jams, const pds_tick *tick);
void pds_jams_free(pds_jams *jams, const pdstar_allocator *allocator);

#endif
