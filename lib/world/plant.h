/* What a plant has besides being a roadmap. Its edges are the pieces, and their costs their lengths, at
 * least 1. */
#ifndef PDS_PLANT_H
#define PDS_PLANT_H

#include <pdstar/plant.h>

#include "world/world.h"

enum {
    PDS_MAX_PIECE_TICKS = 100000000,
    PDS_HALF_TURN = 3142 /* milliradians */
};

/* An element is where a body can be: a node, or a piece together with the one back. Nodes come first. */
typedef struct pds_piece {
    uint32_t lane;
    uint32_t start, end; /* millimetres along the lane */
    uint32_t element;
} pds_piece;

/* Where a cut lies, before its position is rounded to millimetres. */
typedef struct pds_cut {
    uint32_t lane;   /* that places it; PDS_NONE for one of the host's nodes */
    uint32_t offset; /* millimetres along it */
} pds_cut;

/* The cuts that a lane places. The lane back shares them, and places none. */
typedef struct pds_cutting {
    pdstar_node first;
    uint32_t count;
} pds_cutting;

typedef struct pds_plant {
    uint32_t own_node_count; /* before the first cut */
    uint32_t piece_length;
    uint32_t element_count;
    pdstar_plant_node *nodes; /* cuts included */
    pdstar_lane *lanes;       /* with their lengths filled in, and their present limits and times */
    uint32_t lane_count;
    pds_piece *pieces;      /* by edge */
    uint32_t *first_pieces; /* the edges of lane i run from first_pieces[i] to first_pieces[i + 1] */
    pds_cut *cuts;          /* by node */
    pds_cutting *cuttings;  /* by lane */
    uint32_t level_count;
} pds_plant;

typedef struct pds_vector {
    int64_t x, y;
} pds_vector;

/* How a class drives. */
typedef struct pds_pace {
    uint32_t speed; /* millimetres a second */
    uint32_t tick_milliseconds;
} pds_pace;

/* From 1 to PDS_MAX_PIECE_TICKS. The ticks are rounded up along the whole lane, not piece by piece, so short
 * pieces lose no time. */
uint32_t pds_piece_ticks(const pds_plant *plant, uint32_t edge, pds_pace pace);

/* The angle between the ways into a node and out of it, in milliradians: 0 straight on, 3142 straight back.
 * It is 0 if either has no direction, as a lift has none. */
uint32_t pds_bend(const pds_plant *plant, pdstar_node from, pdstar_node node, pdstar_node to);

/* The lane between two nodes, or PDS_NONE. */
uint32_t pds_find_lane(const pdstar_world *world, pdstar_node from, pdstar_node to);

/* Makes a plant without names from a description that was checked. Its first `fixed_count` lanes are cut
 * already, and it lists their cuts among its nodes. Other cuts are numbered on from those. */
pdstar_status pds_cut_plant(const pdstar_plant *spec, const pds_cutting *fixed, uint32_t fixed_count,
                            pdstar_world **world, pdstar_error *error);

/* NULL is ignored. */
void pds_plant_destroy(pds_plant *plant, const pdstar_allocator *allocator);

static inline bool pds_is_cut(const pds_plant *plant, pdstar_node node)
{
    return node >= plant->own_node_count && plant->cuts[node].lane != PDS_NONE;
}

/* From one node to another; no way at all between levels. */
static inline pds_vector pds_way_between(const pds_plant *plant, pdstar_node from, pdstar_node to)
{
    const pdstar_plant_node *start = &plant->nodes[from], *end = &plant->nodes[to];
    if (start->level != end->level)
        return (pds_vector){0};
    return (pds_vector){end->x - start->x, end->y - start->y};
}

static inline pds_vector pds_lane_way(const pds_plant *plant, uint32_t lane)
{
    return pds_way_between(plant, plant->lanes[lane].from, plant->lanes[lane].to);
}

static inline int64_t pds_dot(pds_vector a, pds_vector b)
{
    return a.x * b.x + a.y * b.y;
}

static inline int64_t pds_cross(pds_vector a, pds_vector b)
{
    return a.x * b.y - a.y * b.x;
}

static inline int64_t pds_magnitude(int64_t number)
{
    return number < 0 ? -number : number;
}

/* The divisor is positive. */
static inline int64_t pds_nearest_quotient(int64_t dividend, int64_t divisor)
{
    return (dividend + (dividend < 0 ? -divisor : divisor) / 2) / divisor;
}

#endif
