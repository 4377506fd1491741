/* Freeing robots that make no progress. The patch of floor around one is fenced off, the joint moves of the
 * robots on it are searched, and they then play the solution out. A patch that is too small is widened. */
#ifndef PDS_JAMS_H
#define PDS_JAMS_H

#include "fleet/jams/puzzle.h"
#include "fleet/region.h"
#include "fleet/robot.h"

enum {
    PDS_MAX_JAMS = 32
};

typedef enum {
    PDS_JAM_NONE,
    PDS_JAM_FOUND, /* in a tick that has not succeeded yet */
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

typedef struct pds_jam {
    pds_jam_phase phase;
    pds_patch patch;
    pdstar_robot *members; /* by robot of the puzzle; the first is the one to free */
    uint32_t *places;      /* by place of the puzzle */
    pdstar_node target;    /* of the first member */
    uint32_t level;
    pdstar_cost cost_to_beat; /* its best so far */
    uint64_t revision;        /* of the planner, when the jam was found */
    uint32_t flowing_count;   /* of members that were getting on */
    uint64_t most_tries, tries_now;
    uint32_t played;     /* the arrangement that the members have reached */
    uint64_t steered_in; /* the tick, plus one; a tick that failed is tried again */
    pds_puzzle puzzle;
} pds_jam;

typedef struct pds_jams {
    pds_jam all[PDS_MAX_JAMS];
    pds_map fences; /* by place: a jam, plus one */
    uint32_t fenced_count;
    pds_region region;
    pds_keyed *sorted;
} pds_jams;

static inline uint32_t pds_member_slot(const pds_jam *jam, uint32_t robot)
{
    return (uint32_t)jam->members[robot];
}

/* ---- playback.c ---- */

/* False if there is no memory. */
bool pds_put_up_fence(pdstar_planner *planner, uint32_t index);

/* This ends the jam. */
void pds_take_down_fence(pds_jams *jams, pds_jam *jam);

/* Before conflicts are resolved: fixes the moves of the robots that are in jams. */
void pds_steer_jams(pdstar_planner *planner);

/* Keeps everybody else out, in the planner's table. */
void pds_fence_jams(pdstar_planner *planner);

/* ---- jams.c ---- */

/* After the moves are decided: makes puzzles of new jams, and room for this tick's searching. */
bool pds_find_jams(pdstar_planner *planner);

/* Once the tick is sure to succeed. */
void pds_solve_jams(pdstar_planner *planner);

void pds_jams_free(pds_jams *jams, const pdstar_allocator *allocator);

/* ---- patches.c ---- */

/* Fills in a jam around a robot, at its level or the first one above that could help it. It is left
 * for now if more than `most_held_up` robots there are getting on. */
bool pds_survey_patch(pdstar_planner *planner, pds_jam *jam, uint32_t slot, uint32_t most_held_up);

#endif
