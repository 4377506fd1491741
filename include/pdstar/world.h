/* The floor: a grid or a roadmap, and its changes. */
#ifndef PDSTAR_WORLD_H
#define PDSTAR_WORLD_H

#include "base.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct pdstar_world pdstar_world;

/* A place, from 0 to the node count. On a grid it is x + width * (y + height * z). */
typedef uint32_t pdstar_node;
#define PDSTAR_NO_NODE UINT32_C(0xffffffff)

/* The cost of a route. The limits below keep every sum exact. */
typedef uint64_t pdstar_cost;
#define PDSTAR_UNREACHABLE UINT64_C(0xffffffffffffffff)

enum {
    PDSTAR_MAX_NODES = 1 << 26,
    PDSTAR_MAX_EDGES = 1 << 28,      /* of a roadmap */
    PDSTAR_MAX_DEGREE = 64,          /* edges out of one node, and edges into it */
    PDSTAR_MAX_EXCLUSIONS = 1 << 24, /* of a roadmap */
    PDSTAR_MAX_EXCLUSIONS_EACH = 64, /* that name one node or one edge */
    PDSTAR_MAX_EDGE_COST = 1000000000,
    PDSTAR_MAX_MOVE_TICKS = 10000, /* of an edge, and of a robot class */
    PDSTAR_MAX_CLASSES = 32,
    PDSTAR_MAX_ZONES = 1 << 20,
    PDSTAR_MAX_ZONES_EACH = 8, /* that one node or one edge is in */
    PDSTAR_MAX_SETS = 65535,
    PDSTAR_MAX_NAME_BYTES = 256 /* with the NUL */
};

/* Coordinates. It never grows. */
typedef struct pdstar_point {
    int32_t x, y, z;
} pdstar_point;

/* A step costs 1 on 4- and 6-connected grids. On the others it costs its length in hundredths of a
 * cell: 100, 141, 173 or 224. A slanted step sweeps every cell that its line touches, corners included:
 * those must be open, and no other robot may use them in that tick. */
typedef struct pdstar_grid {
    uint32_t size;
    uint32_t width, height;
    uint32_t depth;        /* default 1 */
    uint32_t connectivity; /* 4 (default), 8 or 16 on one layer; 6 (default with a depth) or 26 */
    uint32_t reserved;
    const uint8_t *blocked;            /* a byte for each node, nonzero if blocked; default all open */
    const pdstar_allocator *allocator; /* default malloc */
} pdstar_grid;

/* One way from a node to another. A two-way lane is two edges. */
typedef struct pdstar_edge {
    pdstar_node from, to;
    uint32_t cost;  /* from 1 to PDSTAR_MAX_EDGE_COST */
    uint32_t ticks; /* how long a move along it takes; default 1 */
} pdstar_edge;

enum {
    PDSTAR_EXCLUDE_NODES = 0, /* `first` and `second` are nodes; a moving robot uses both its ends */
    PDSTAR_EXCLUDE_EDGES = 1  /* they are indices into the roadmap's edges */
};

/* Two nodes or two edges that two robots may not use in the same tick. */
typedef struct pdstar_exclusion {
    uint32_t kind;
    uint32_t first, second;
} pdstar_exclusion;

typedef struct pdstar_roadmap {
    uint32_t size;
    uint32_t node_count;
    uint32_t edge_count, edge_stride;
    uint32_t exclusion_count, exclusion_stride;
    const pdstar_point *points; /* one for each node, in any unit; optional, and speeds up searches */
    const pdstar_edge *edges;
    const pdstar_exclusion *exclusions;
    const pdstar_allocator *allocator; /* default malloc */
} pdstar_roadmap;

enum {
    PDSTAR_ONE_DIRECTION = 1 << 0 /* its robots all drive along its edges as listed, or all against them */
};

/* A robot is in a zone while it stands on one of its nodes, and while it drives or is promised a move to or
 * from one, or along one of its edges in either direction. It keeps its direction while it stands there. */
typedef struct pdstar_zone {
    uint32_t capacity; /* robots in it at once; default any number */
    uint32_t flags;    /* PDSTAR_ONE_DIRECTION */
    uint32_t node_count, edge_count;
    const pdstar_node *nodes;
    const pdstar_node *edges; /* two nodes for each; on a plant the ends of a lane, whose cuts are in too */
} pdstar_zone;

typedef struct pdstar_world_info {
    uint32_t size;
    uint32_t node_count;
    uint32_t width, height, depth, connectivity; /* all 0 for a roadmap */
    uint32_t has_points;                         /* 1 if the nodes have coordinates */
    uint32_t own_node_count;                     /* those before a plant's first cut; otherwise all */
    uint32_t level_count;                        /* 0 unless it is a plant */
} pdstar_world_info;

typedef struct pdstar_node_info {
    uint32_t size;
    pdstar_point point; /* all 0 without coordinates */
    uint32_t blocked;
    uint32_t barred_classes;
    uint32_t level; /* on a plant, where `point` is in millimetres; else 0 */
    uint32_t flags; /* PDSTAR_NO_WAITING, on a plant */
} pdstar_node_info;

enum {
    PDSTAR_BLOCK_NODE = 1, /* nobody enters `node`; a robot that stands on it may drive off */
    PDSTAR_OPEN_NODE = 2,
    PDSTAR_CLOSE_EDGE = 3, /* from `node` to `to`; the way back stays as it is, which makes a one-way lane */
    PDSTAR_OPEN_EDGE = 4,
    PDSTAR_SET_EDGE_COST = 5, /* to `value` */
    PDSTAR_BAR_NODE = 6,      /* bit c of `value` keeps robot class c out; 0 lets all in again */
    PDSTAR_BAR_EDGE = 7,
    PDSTAR_SET_EDGE_TIME = 8,  /* to `value` ticks; on a plant, the least milliseconds of an uncut lane */
    PDSTAR_SET_SPEED_LIMIT = 9 /* on a plant, to `value` millimetres a second; 0 for none */
};

/* On a plant, `node` and `to` are the ends of a lane, and the change holds for all its pieces. Its costs are
 * times, so PDSTAR_SET_EDGE_COST is PDSTAR_UNSUPPORTED there. */
typedef struct pdstar_change {
    uint32_t kind;
    pdstar_node node;
    pdstar_node to; /* for an edge */
    uint32_t value;
} pdstar_change;

/* Makes a grid world, which the caller destroys. PDSTAR_LIMIT if it is too large. */
PDSTAR_API pdstar_status pdstar_world_create_grid(const pdstar_grid *grid, pdstar_world **world,
                                                  pdstar_error *error);

/* Makes a roadmap world, which the caller destroys. An edge that is given twice, or that ends where it
 * starts, is invalid. PDSTAR_LIMIT if it is too large. */
PDSTAR_API pdstar_status pdstar_world_create_roadmap(const pdstar_roadmap *roadmap, pdstar_world **world,
                                                     pdstar_error *error);

/* Gives up the caller's handle. The world lives on until its last planner is destroyed. NULL is ignored. */
PDSTAR_API void pdstar_world_destroy(pdstar_world *world);

/* Adds zones, which may overlap: all of them, or none. PDSTAR_WRONG_STATE while the world has a planner;
 * PDSTAR_LIMIT for too many. With zones, nobody enters a node in the tick that another leaves it. */
PDSTAR_API pdstar_status pdstar_world_add_zones(pdstar_world *world, const pdstar_zone *zones, uint32_t count,
                                                uint32_t stride, pdstar_error *error);

/* Adds nodes, edges and exclusions to a roadmap, under its planners too: all of them, or none. They are
 * numbered on from those that it has, in messages too. An edge may join any nodes, and an exclusion must name
 * a new node or edge. New nodes need points if the roadmap has any; `allocator` is not read. It takes as long
 * as making the world and its planners anew, and searches start again. PDSTAR_UNSUPPORTED for a grid or a
 * plant; PDSTAR_LIMIT if it would be too large. */
PDSTAR_API pdstar_status pdstar_world_extend_roadmap(pdstar_world *world, const pdstar_roadmap *more,
                                                     pdstar_error *error);

/* Gives nodes distinct UTF-8 names: all of them, or none. A NULL name is skipped. A node that has a name
 * keeps it, and another is invalid. PDSTAR_LIMIT for too long a name. */
PDSTAR_API pdstar_status pdstar_world_name_nodes(pdstar_world *world, const pdstar_node *nodes,
                                                 const char *const *names, uint32_t count,
                                                 pdstar_error *error);

/* The node of that name; PDSTAR_NO_NODE if there is none, or for a NULL argument. */
PDSTAR_API pdstar_node pdstar_world_find_node(const pdstar_world *world, const char *name);

/* NULL for a node that has no name. The text lives as long as the world. */
PDSTAR_API const char *pdstar_world_node_name(const pdstar_world *world, pdstar_node node);

/* Says which nodes a set has, such as the chargers; see pdstar_goal. Sets are numbered from 1 to
 * PDSTAR_MAX_SETS, are empty at first, may overlap, and may be defined anew at any time. */
PDSTAR_API pdstar_status pdstar_world_define_set(pdstar_world *world, uint32_t set, const pdstar_node *nodes,
                                                 uint32_t count, pdstar_error *error);

/* Lists a set's nodes, in rising order. */
PDSTAR_API pdstar_status pdstar_world_get_set(const pdstar_world *world, uint32_t set, pdstar_node *nodes,
                                              uint32_t capacity, uint32_t *count, pdstar_error *error);

/* Makes all the changes, in order, or none. Each planner sees them at its next step. */
PDSTAR_API pdstar_status pdstar_world_apply(pdstar_world *world, const pdstar_change *changes, uint32_t count,
                                            uint32_t stride, pdstar_error *error);

/* Blocks one node, or opens it if `blocked` is 0. */
PDSTAR_API pdstar_status pdstar_world_set_blocked(pdstar_world *world, pdstar_node node, uint32_t blocked,
                                                  pdstar_error *error);

/* The node of a grid cell; PDSTAR_NO_NODE off the grid, on a roadmap, or for a NULL world. */
PDSTAR_API pdstar_node pdstar_world_node_at(const pdstar_world *world, int32_t x, int32_t y, int32_t z);

/* Reads the world's shape. The caller sets `info->size`. */
PDSTAR_API pdstar_status pdstar_world_get_info(const pdstar_world *world, pdstar_world_info *info,
                                               pdstar_error *error);

/* Reads a node's coordinates and closures. The caller sets `info->size`. */
PDSTAR_API pdstar_status pdstar_world_get_node(const pdstar_world *world, pdstar_node node,
                                               pdstar_node_info *info, pdstar_error *error);

/* Lists the edges by which a robot of this class can leave a node now. */
PDSTAR_API pdstar_status pdstar_world_get_edges(const pdstar_world *world, pdstar_node node,
                                                uint32_t robot_class, pdstar_edge *edges, uint32_t capacity,
                                                uint32_t stride, uint32_t *count, pdstar_error *error);

#ifdef __cplusplus
}
#endif

#endif
