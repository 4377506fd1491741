/* Plants: roadmaps in real units, for vehicles with bodies and speeds. Lengths are in millimetres.
 *
 * Long lanes are cut into pieces, so that vehicles can follow each other closely. The cuts are nodes,
 * numbered on from the host's own, and the pieces are the world's edges. A lane and the one back share their
 * cuts. */
#ifndef PDSTAR_PLANT_H
#define PDSTAR_PLANT_H

#include "world.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    PDSTAR_MAX_COORDINATE = 100000000 /* either side of 0, and the longest lane: 100 km */
};

enum {
    PDSTAR_NO_WAITING = 1 << 0 /* a node, or a lane's cuts: vehicles pass, and are not planned to wait */
};

typedef struct pdstar_plant_node {
    int32_t x, y;
    uint32_t level; /* vehicles on different levels never meet */
    uint32_t flags; /* PDSTAR_NO_WAITING */
} pdstar_plant_node;

enum {
    PDSTAR_UNCUT = 1 << 1, /* the lane stays one piece */
    PDSTAR_GATED = 1 << 2  /* a door or a lift: see PDSTAR_EVENT_GATE_NEEDED; such a lane is not cut */
};

/* One straight way from a node to another. One between two levels is a lift: it is not cut, and a vehicle on
 * it is on both its ends. */
typedef struct pdstar_lane {
    pdstar_node from, to;
    uint32_t length;       /* to drive; default the straight line */
    uint32_t speed_limit;  /* millimetres a second; default none */
    uint32_t milliseconds; /* that it takes at least, at any speed; such a lane is not cut */
    uint32_t flags;        /* PDSTAR_NO_WAITING, PDSTAR_UNCUT, PDSTAR_GATED */
} pdstar_lane;

typedef struct pdstar_plant {
    uint32_t size;
    uint32_t piece_length; /* at most, ideally half a vehicle; default 500; PDSTAR_MAX_COORDINATE: no cuts */
    uint32_t node_count, node_stride;
    uint32_t lane_count, lane_stride;
    uint32_t level_count; /* default 1 */
    uint32_t reserved;
    const pdstar_plant_node *nodes;
    const pdstar_lane *lanes;
    const char *const *node_names;     /* optional: a distinct UTF-8 name, or NULL, for each node */
    const char *const *level_names;    /* optional: one for each level */
    const pdstar_allocator *allocator; /* default malloc */
} pdstar_plant;

/* Where an edge of a plant lies. */
typedef struct pdstar_piece {
    uint32_t size;
    uint32_t lane;       /* an index into the plant's lanes */
    uint32_t start, end; /* from the start of that lane */
    pdstar_lane whole;   /* the lane, with its length filled in and its present speed limit and time */
} pdstar_piece;

/* Makes a plant world, which the caller destroys. A lane that is given twice, or that ends where it starts,
 * is invalid. PDSTAR_LIMIT if it is too large. */
PDSTAR_API pdstar_status pdstar_world_create_plant(const pdstar_plant *plant, pdstar_world **world,
                                                   pdstar_error *error);

/* Adds nodes and lanes to a plant, as pdstar_world_extend_roadmap does. The nodes are numbered on from the
 * world's node count, and their lanes' cuts on from those. A lane may join any nodes but cuts. One back along
 * a lane that is there shares its cuts. `level_count` may rise, and `piece_length` is by default as it was.
 * PDSTAR_CONFLICT while a rectangle is on, or is promised, a node that becomes a turning place with no room
 * for that. PDSTAR_UNSUPPORTED if the world is no plant. */
PDSTAR_API pdstar_status pdstar_world_extend_plant(pdstar_world *world, const pdstar_plant *more,
                                                   pdstar_error *error);

/* Maps the edge between two nodes back to its lane. The caller sets `piece->size`. PDSTAR_UNSUPPORTED if the
 * world is no plant. */
PDSTAR_API pdstar_status pdstar_world_get_piece(const pdstar_world *world, pdstar_node from, pdstar_node to,
                                                pdstar_piece *piece, pdstar_error *error);

/* NULL for a level that has no name. The text lives as long as the world. */
PDSTAR_API const char *pdstar_world_level_name(const pdstar_world *world, uint32_t level);

#ifdef __cplusplus
}
#endif

#endif
