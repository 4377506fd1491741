/* The floor as the rest of the library sees it: nodes, numbered edges, and who may use them. */
#ifndef PDS_WORLD_H
#define PDS_WORLD_H

#include <pdstar/world.h>

#include "base/lock.h"
#include "base/log.h"
#include "base/map.h"
#include "base/numbers.h"
#include "world/names.h"

#include <stdatomic.h>
#include <stdbool.h>

enum {
    PDS_MAX_DIRECTIONS = 26,
    PDS_HEADINGS = 4,
    PDS_MAX_SWEPT = 6,
    PDS_RULES_PER_PAGE = 256,
    PDS_BOUND_SHIFT = 16,
    PDS_BANDS = 30
};

/* On a 4-connected grid the directions are +x, +y, -x, -y: the headings, less one. */
typedef struct pds_direction {
    pdstar_point step;
    int32_t offset; /* between node numbers */
    uint32_t cost;
    uint32_t swept_count;
    int32_t swept[PDS_MAX_SWEPT]; /* offsets from the start */
} pds_direction;

/* The edge in direction d out of node n has the number n * direction_count + d. */
typedef struct pds_grid {
    uint32_t width, height, depth;
    pds_divisor by_width, by_height;
    uint32_t direction_count; /* 0 for a roadmap */
    pds_direction directions[PDS_MAX_DIRECTIONS];
} pds_grid;

/* Lists for many owners in one array: those of owner i run from first[i] to first[i + 1]. */
typedef struct pds_lists {
    uint32_t *first;
    uint32_t *items;
} pds_lists;

typedef struct pds_roadmap {
    pdstar_edge *edges;
    pdstar_point *points;       /* or NULL */
    pds_lists out, in;          /* edges by node */
    pds_lists exclusions;       /* their numbers, by edge and then by node; empty if there are none */
    pdstar_exclusion *excluded; /* by number */
} pds_roadmap;

/* What the host has changed about one edge or node. */
typedef struct pds_rule {
    uint32_t cost; /* 0 if unchanged */
    uint32_t barred_classes;
    uint16_t ticks; /* 0 if unchanged */
    bool closed;
} pds_rule;

/* The costs or the ticks that the host has given, from one power of two up to the next. */
typedef struct pds_band {
    uint64_t count, sum;
} pds_band;

/* Why a node is blocked. A closure is what a robot may be waiting for. */
enum {
    PDS_WALLED = 1,
    PDS_CLOSED = 2
};

typedef struct pds_node_set {
    pdstar_node *nodes; /* rising */
    uint32_t count;
} pds_node_set;

/* A planner's entry in its world's list of them. */
typedef struct pds_tenant {
    struct pds_tenant *next;
    void *planner;
} pds_tenant;

struct pdstar_world {
    pdstar_allocator allocator;
    atomic_uint holders; /* the host and the planners */
    atomic_uint readers; /* planners that are inside a call */
    pds_lock tenants_lock;
    pds_tenant *tenants;
    pds_names node_names, level_names;
    pds_node_set *sets; /* by number */
    uint32_t set_count;

    /* From here on it is the floor itself, which is replaced when the world grows. */
    uint32_t node_count, edge_count;
    uint32_t exclusion_count;
    uint32_t most_exclusions; /* of one node or edge */
    uint32_t most_swept;      /* cells, of one move on a grid */
    uint32_t most_degree;
    uint32_t typical_cost;  /* of a step */
    uint32_t typical_ticks; /* of a step */
    bool has_slow_edges;    /* some edge now takes more than a tick, or it is a plant */
    uint8_t *blocked;       /* by node: 0, PDS_WALLED or PDS_CLOSED */
    uint32_t blocked_count;
    pds_rule **rule_pages;   /* by edge, then by node; made when first needed */
    uint32_t rule_count;     /* of those that say anything */
    uint32_t barred_classes; /* every class that is barred anywhere */
    uint32_t bar_counts[PDSTAR_MAX_CLASSES];
    uint64_t bound_scale; /* least cost for a unit of distance, shifted by PDS_BOUND_SHIFT */
    uint64_t made_scale;  /* that, as the world was made */
    uint32_t cheap_count; /* edges whose costs are now below it */
    pds_band cost_bands[PDS_BANDS], tick_bands[PDS_BANDS];
    pds_log changes; /* nodes whose ways out have changed */
    pds_grid grid;
    pds_roadmap roadmap;
    struct pds_plant *plant; /* NULL unless the roadmap is one */
    struct pds_zones *zones; /* NULL if it has none */
};

/* How many cells of a flat grid a body reaches beyond its node. */
typedef struct pds_extent {
    uint8_t x, y;
} pds_extent;

/* Whose view of the floor it is. A body of several cells may need several moves to get off a closure. So to
 * it every node is open where it lies on the grid, and only its moves are barred, by the cells they enter. */
typedef struct pds_access {
    uint32_t class_bit; /* 0 for a class that may go everywhere */
    pds_extent extent;
    const pds_map
        *obstacles; /* further blocked nodes, and a roadmap's edges numbered on from those; or NULL */
} pds_access;

/* An edge seen from one of its ends. */
typedef struct pds_link {
    pdstar_node node; /* the other end */
    uint32_t edge;
    uint32_t cost;
    uint32_t ticks;
} pds_link;

/* ---- world.c ---- */

/* A world with open nodes and no shape yet; NULL if there is no memory. */
pdstar_world *pds_world_new(const pdstar_allocator *allocator, uint32_t node_count);

/* A planner holds its world from joining until leaving. */
void pds_world_join(pdstar_world *world, pds_tenant *tenant);
void pds_world_leave(pdstar_world *world, pds_tenant *tenant);
/* Each keeps its planners, its names and its sets. They have the same allocator. */
void pds_world_swap_floors(pdstar_world *one, pdstar_world *other);

/* Every call that changes a world starts with this. */
pdstar_status pds_check_changeable(const pdstar_world *world, pdstar_error *error);
pdstar_status pds_check_nodes(const pdstar_world *world, const pdstar_node *nodes, uint32_t count,
                              const char *name, pdstar_error *error);
pdstar_status pds_check_class(uint32_t robot_class, pdstar_error *error);

/* The first node from this one on that is not blocked, or the node count. Walls cost next to nothing. */
pdstar_node pds_world_next_open(const pdstar_world *world, pdstar_node node);

/* ---- naming.c ---- */

pds_label pds_world_label(const pdstar_world *world, pdstar_node node);
/* These take names that were checked, and leave out those that are NULL. */
pdstar_status pds_world_name_node(pdstar_world *world, pdstar_node node, const char *name,
                                  pdstar_error *error);
pdstar_status pds_world_name_plant(pdstar_world *world, const pdstar_plant *plant, pdstar_node first_node,
                                   pdstar_error *error);

/* ---- sets.c ---- */

pdstar_status pds_check_set(uint32_t set, pdstar_error *error);
bool pds_is_in_set(pds_node_set set, pdstar_node node);

static inline pds_node_set pds_world_set(const pdstar_world *world, uint32_t set)
{
    return set < world->set_count ? world->sets[set] : (pds_node_set){0};
}

/* ---- links.c ---- */

bool pds_world_is_open(const pdstar_world *world, const pds_access *access, pdstar_node node);

/* Whether the body is on the floor there, with nothing closed under it. */
bool pds_world_fits(const pdstar_world *world, const pds_access *access, pdstar_node node);

/* The usable edges out of a node, which itself may be blocked. At most PDSTAR_MAX_DEGREE. */
uint32_t pds_world_exits(const pdstar_world *world, const pds_access *access, pdstar_node node,
                         pds_link *links);

/* All edges out of a node, usable or not, as the world was made. */
uint32_t pds_world_all_exits(const pdstar_world *world, pdstar_node node, pds_link *links);

/* The usable edges from open nodes into a node. */
uint32_t pds_world_entries(const pdstar_world *world, const pds_access *access, pdstar_node node,
                           pds_link *links);

/* Whether the edge exists and is usable. */
bool pds_world_link(const pdstar_world *world, const pds_access *access, pdstar_node from, pdstar_node to,
                    pds_link *link);

/* Whether the edge exists, open or not. Its link is as the world was made. */
bool pds_world_find_edge(const pdstar_world *world, pdstar_node from, pdstar_node to, pds_link *link);

/* The ticks that an edge takes now, open or not; 1 if there is no such edge. */
uint32_t pds_world_edge_ticks(const pdstar_world *world, pdstar_node from, pdstar_node to);

/* Logs a node that was blocked or opened, with every node whose ways out depend on it. */
void pds_world_log_around(const pdstar_world *world, pdstar_node node, pds_log *log);

/* ---- typical.c ---- */

/* Notes an edge's cost or its ticks. `old_value` is the one noted before. Either is 0 for none. */
void pds_count_in_bands(pds_band *bands, uint32_t old_value, uint32_t new_value);

/* Works out the typical cost and ticks, and whether any edge is slow. */
void pds_world_sum_up_edges(pdstar_world *world);

/* ---- geometry.c ---- */

pdstar_point pds_world_point(const pdstar_world *world, pdstar_node node);
pdstar_cost pds_world_lower_bound(const pdstar_world *world, pdstar_node from, pdstar_node to);

/* Rounded down. */
uint32_t pds_floor_root(uint64_t square);

/* Keeps the lower bound true for an edge of this cost. */
void pds_world_admit_cost(pdstar_world *world, pdstar_node from, pdstar_node to, uint32_t cost);

/* The same for an edge whose cost changes. Returns whether the bound changed. */
bool pds_world_change_cost(pdstar_world *world, pdstar_node from, pdstar_node to, uint32_t old_cost,
                           uint32_t new_cost);

static inline bool pds_world_is_grid(const pdstar_world *world)
{
    return world->grid.direction_count != 0;
}

static inline uint32_t pds_world_open_count(const pdstar_world *world)
{
    return world->node_count - world->blocked_count;
}

static inline uint64_t pds_world_most_open_edges(const pdstar_world *world)
{
    return PDS_MIN((uint64_t)pds_world_open_count(world) * world->most_degree, world->edge_count);
}

/* The direction of a grid's edge. */
static inline const pds_direction *pds_direction_of(const pdstar_world *world, pdstar_node from,
                                                    uint32_t edge)
{
    return &world->grid.directions[edge - from * world->grid.direction_count];
}

/* The rule of an edge, or of the node `index - edge_count`. */
static inline pds_rule pds_world_rule(const pdstar_world *world, uint32_t index)
{
    const pds_rule *page = world->rule_count ? world->rule_pages[index / PDS_RULES_PER_PAGE] : 0;
    return page ? page[index % PDS_RULES_PER_PAGE] : (pds_rule){0};
}

static inline uint32_t pds_world_rule_page_count(const pdstar_world *world)
{
    return (world->edge_count + world->node_count) / PDS_RULES_PER_PAGE + 1;
}

#endif
