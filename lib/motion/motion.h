/* What a move takes: its ticks, and the places that it holds. A place is a node, or an exclusion; exclusions
 * are numbered on from the nodes. Standing still is the move from a node to itself. */
#ifndef PDS_MOTION_H
#define PDS_MOTION_H

#include <pdstar/planner.h>

#include "base/archive.h"
#include "motion/bodies.h"

enum {
    PDS_MAX_EXTRAS = 3 * PDSTAR_MAX_EXCLUSIONS_EACH,
    PDS_MAX_PLACES = PDS_MAX_EXTRAS + 2,
    PDS_FREE_BEND = 200 /* milliradians that a vehicle steers through without stopping */
};

/* Where a drive has its ends among its places. */
enum {
    PDS_END_PLACE,
    PDS_START_PLACE
};

/* How the robots of a class move. All but the first and the last is for plants. */
typedef struct pds_class {
    uint32_t ticks_per_move;
    uint32_t speed, turn_rate;
    bool reverses;
    pds_body body;
    uint32_t shape; /* of that body, or of its cells; on a plant, PDS_NONE until a robot has the class */
} pds_class;

typedef struct pds_motion {
    const pdstar_world *world;
    uint32_t heading_bits; /* a state is node << heading_bits | heading: 2 with turns, else 0 */
    uint32_t place_count;
    uint32_t most_extras;  /* of any move; 0 if moves hold only their ends */
    bool allows_following; /* into a node, in the tick in which another robot leaves it */
    bool commits_steps;
    bool needs_clearance; /* a step is decided only when all that it holds is clear: see clearance.h */
    bool covers_cells;    /* a body on a grid may cover several: see cells.h */
    bool has_slow_classes;
    uint32_t tick_milliseconds;
    pds_class *classes;
    pdstar_class_spec *specs; /* as the host gave them */
    pds_bodies *bodies;       /* NULL unless the world is a plant */
} pds_motion;

/* ---- classes.c ---- */

/* Reads what the host says of a class. */
pdstar_status pds_read_class(const pds_motion *motion, const pdstar_class_spec *spec, pds_class *robot_class,
                             pdstar_error *error);

/* Works out the clashes of a class's body, which robots on a plant need before they can have the class. */
pdstar_status pds_motion_admit(const pds_motion *motion, const pdstar_allocator *allocator,
                               pds_class *robot_class, pdstar_error *error);
/* `robot_class` was read from `spec`. */
void pds_motion_define_class(pds_motion *motion, uint32_t index, const pdstar_class_spec *spec,
                             pds_class robot_class);
void pds_store_classes(pds_archive *archive, pds_motion *motion);

/* ---- motion.c ---- */

/* False if there is no memory. */
bool pds_motion_init(pds_motion *motion, const pdstar_allocator *allocator, const pdstar_world *world,
                     const pdstar_options *options);
void pds_motion_free(pds_motion *motion, const pdstar_allocator *allocator);

static inline bool pds_has_base(const pdstar_options *options)
{
    return options->base_milliseconds || options->base_millimetres;
}

static inline bool pds_has_slow_moves(const pds_motion *motion)
{
    return motion->has_slow_classes || motion->world->has_slow_edges;
}

/* Rounded up. */
static inline uint32_t pds_ticks_in(const pds_motion *motion, uint32_t milliseconds)
{
    return milliseconds / motion->tick_milliseconds + (milliseconds % motion->tick_milliseconds != 0);
}

static inline pds_pace pds_pace_of(const pds_motion *motion, uint32_t robot_class)
{
    return (pds_pace){motion->classes[robot_class].speed, motion->tick_milliseconds};
}

/* Of a drive, a turn or a wait. */
uint32_t pds_move_ticks(const pds_motion *motion, uint32_t robot_class, pdstar_state from, pdstar_state to);

/* In the world's own units, in which a quarter turn costs 1. */
uint32_t pds_move_cost(const pds_motion *motion, pdstar_state from, pdstar_state to);

/* Of a turn on the spot on a plant, through so many milliradians. */
uint32_t pds_turn_ticks(const pds_motion *motion, uint32_t robot_class, uint32_t angle);

/* What a vehicle on a plant needs on `node` to turn from the way in to the way out; PDS_NONE if it cannot.
 * `came_from` may be PDSTAR_NO_NODE. */
uint32_t pds_bend_ticks(const pds_motion *motion, uint32_t robot_class, pdstar_node came_from,
                        pdstar_node node, pdstar_node to);

/* Where a vehicle on a cut has to drive on to, since it cannot reverse; or PDSTAR_NO_NODE. */
pdstar_node pds_forced_move(const pds_motion *motion, uint32_t robot_class, pdstar_node came_from,
                            pdstar_node node);

uint32_t pds_longest_bend_ticks(const pds_motion *motion, uint32_t robot_class);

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
    return motion->allows_following && !motion->commits_steps && !pds_has_slow_moves(motion);
}

static inline uint32_t pds_state_count(const pds_motion *motion)
{
    return motion->world->node_count << motion->heading_bits;
}

/* Whether the floor has this drive, turn or wait, open or not, with room on it for a shape. */
bool pds_is_move(const pds_motion *motion, uint32_t shape, pdstar_state from, pdstar_state to);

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
