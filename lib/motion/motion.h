/* What a move takes: its ticks, and the places that it holds. A place is a node, or an exclusion; exclusions
 * are numbered on from the nodes. Standing still is the move from a node to itself. */
#ifndef PDS_MOTION_H
#define PDS_MOTION_H

#include <pdstar/planner.h>

#include "world/world.h"

enum {
    PDS_MAX_EXTRAS = 3 * PDSTAR_MAX_EXCLUSIONS_EACH,
    PDS_MAX_PLACES = PDS_MAX_EXTRAS + 2
};

typedef struct pds_motion {
    const pdstar_world *world;
    uint32_t heading_bits; /* a state is node << heading_bits | heading: 2 with turns, else 0 */
    uint32_t place_count;
    uint32_t most_extras;  /* of any move; 0 if moves hold only their ends */
    bool allows_following; /* into a node, in the tick in which another robot leaves it */
    bool commits_steps;
    bool has_slow_moves;
    uint32_t class_ticks[PDSTAR_MAX_CLASSES];
} pds_motion;

void pds_motion_init(pds_motion *motion, const pdstar_world *world, const pdstar_options *options);
void pds_motion_define_class(pds_motion *motion, uint32_t robot_class, uint32_t ticks_per_move);

/* Of a drive, a turn or a wait. */
uint32_t pds_move_ticks(const pds_motion *motion, uint32_t robot_class, pdstar_state from, pdstar_state to);

/* Whether the host's changes to the world leave a move open to a class. */
bool pds_move_is_open(const pds_motion *motion, uint32_t robot_class, pdstar_node from, pdstar_node to);

/* What a move holds besides its ends: the cells that it sweeps, or the exclusions of its ends and its edge.
 * At most PDS_MAX_EXTRAS, maybe with repeats. */
uint32_t pds_move_extras(const pds_motion *motion, pdstar_node from, pdstar_node to, uint32_t *extras);

/* Everything that a move holds: its end first, then its start if that differs, then its extras. */
static inline uint32_t pds_move_places(const pds_motion *motion, pdstar_node from, pdstar_node to,
                                       uint32_t *places)
{
    uint32_t count = 0;
    places[count++] = to;
    if (from != to)
        places[count++] = from;
    return count + (motion->most_extras ? pds_move_extras(motion, from, to, places + count) : 0);
}

/* A closed ring of robots has no first move, so they can drive round it only if all start and end together.
 */
static inline bool pds_allows_rings(const pds_motion *motion)
{
    return motion->allows_following && !motion->commits_steps && !motion->has_slow_moves;
}

static inline pdstar_node pds_node(const pds_motion *motion, pdstar_state state)
{
    return state >> motion->heading_bits;
}

static inline uint32_t pds_heading(const pds_motion *motion, pdstar_state state)
{
    return motion->heading_bits ? state % PDS_HEADINGS + 1 : PDSTAR_HEADING_ANY;
}

static inline pdstar_state pds_state(const pds_motion *motion, pdstar_node node, uint32_t heading)
{
    return node << motion->heading_bits | (motion->heading_bits && heading ? heading - 1 : 0);
}

/* Checks a node and a heading that the host gave in `name[index]`. */
pdstar_status pds_check_pose(const pds_motion *motion, pdstar_node node, uint32_t heading, const char *name,
                             uint32_t index, pdstar_error *error);

#endif
