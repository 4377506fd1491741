/* The graph that searches see: the world, as one class of robots finds it, with headings and lanes. */
#ifndef PDS_GRAPH_H
#define PDS_GRAPH_H

#include <pdstar/search.h>

#include "search/blocks.h"
#include "world/plant.h"

enum {
    PDS_MAX_PACKED_COST = 255,
    PDS_MAX_PACKED_SIDE = 1 << 14
};

/* Traffic guidance: a factor on each cost. Without it all factors are 1. */
typedef struct pds_lanes {
    uint8_t *weights; /* by edge, or NULL */
    uint32_t least;   /* of those */
    uint32_t turn;    /* the cost of a quarter turn */
} pds_lanes;

/* The costs of the four ways out of a cell or into it, by direction of travel; 0 for no way. */
typedef struct pds_packed {
    uint8_t costs[PDS_HEADINGS];
} pds_packed;

/* An arc of a plant, seen from one of its ends; its cost is 0 if it cannot be used. */
typedef struct pds_listed_arc {
    pdstar_node node;
    uint32_t cost;
} pds_listed_arc;

struct pdstar_graph {
    const pdstar_world *world;
    pds_access access;
    pds_lanes lanes;
    pds_pace pace;         /* on a plant, where a cost is the ticks that this takes */
    uint32_t heading_bits; /* a state is node << heading_bits | heading: 2 with turns, else 0 */
    uint32_t state_count;
    pds_tiling tiling;
    pds_pool *pool;
    struct pds_flood_spares *spares;

    /* A faster copy of the arcs of a 4-connected grid; NULL while any of its costs is too large for it. */
    pds_packed *exits, *entries;
    uint32_t offsets[PDS_HEADINGS];
    pds_block_arcs *block_arcs; /* the same again, for floods */
    void *packed;               /* the memory of that copy, which is kept up to date meanwhile; or NULL */
    bool *misfits;              /* by node, in that memory: whether a way out is too dear */
    uint32_t misfit_count;

    /* A faster copy of the arcs of a plant, in the order of the roadmap's lists; or NULL. */
    pds_listed_arc *arcs_out, *arcs_in;

    /* How floods divide a grid. They cannot run on a graph that has no blocks. */
    pds_divisor by_blocks_across;
    uint32_t blocks_down;
};

static inline pdstar_node pds_node_of(const pdstar_graph *graph, pdstar_state state)
{
    return state >> graph->heading_bits;
}

/* The graph of a large body always has a class bit, which spares the others a test. */
static inline bool pds_graph_is_open(const pdstar_graph *graph, pdstar_node node)
{
    return graph->access.class_bit || graph->access.obstacles
               ? pds_world_is_open(graph->world, &graph->access, node)
               : !graph->world->blocked[node];
}

/* Whether it is a 4-connected grid, where no step costs less than 1. */
static inline bool pds_graph_has_cells(const pdstar_graph *graph)
{
    return graph->world->grid.direction_count == PDS_HEADINGS;
}

static inline pds_cell pds_cell_of(const pdstar_graph *graph, pdstar_state state)
{
    uint32_t row = pds_divide(state, &graph->tiling.by_row);
    return (pds_cell){(state - row * graph->tiling.by_row.value) >> graph->heading_bits, row};
}

static inline uint32_t pds_block_of(const pdstar_graph *graph, pds_cell cell)
{
    return cell.y / PDS_BLOCK_SIDE * graph->by_blocks_across.value + cell.x / PDS_BLOCK_SIDE;
}

static inline pds_cell pds_block_corner(const pdstar_graph *graph, uint32_t block)
{
    uint32_t row = pds_divide(block, &graph->by_blocks_across);
    return (pds_cell){(block - row * graph->by_blocks_across.value) * PDS_BLOCK_SIDE, row * PDS_BLOCK_SIDE};
}

static inline pdstar_cost pds_weighted_cost(const pdstar_graph *graph, const pds_link *link)
{
    if (graph->world->plant)
        return pds_piece_ticks(graph->world->plant, link->edge, graph->pace);
    return (pdstar_cost)link->cost * (graph->lanes.weights ? graph->lanes.weights[link->edge] : 1);
}

/* What a robot in a state can do besides waiting. Unlike a search, it may drive off a blocked node. */
uint32_t pds_graph_plain_moves(const pdstar_graph *graph, pdstar_state state, pdstar_arc *arcs);

/* A state with headings, after some quarter turns to the right. */
static inline pdstar_state pds_turned(pdstar_state state, uint32_t quarters)
{
    return state - state % PDS_HEADINGS + (state + quarters) % PDS_HEADINGS;
}

static inline uint32_t pds_graph_add_turns(const pdstar_graph *graph, pdstar_state state, pdstar_arc *arcs,
                                           uint32_t count)
{
    arcs[count++] = (pdstar_arc){.cost = graph->lanes.turn, .state = pds_turned(state, 1)};
    arcs[count++] = (pdstar_arc){.cost = graph->lanes.turn, .state = pds_turned(state, 3)};
    return count;
}

static inline uint32_t pds_open_arcs(const pds_listed_arc *ways, const uint32_t *first, pdstar_node node,
                                     pdstar_arc *arcs)
{
    uint32_t count = 0;
    for (uint32_t i = first[node]; i < first[node + 1]; i++) {
        arcs[count] = (pdstar_arc){.cost = ways[i].cost, .state = ways[i].node};
        count += ways[i].cost != 0;
    }
    return count;
}

/* The same as pds_graph_plain_moves, in the same order. */
static inline uint32_t pds_graph_moves(const pdstar_graph *graph, pdstar_state state, pdstar_arc *arcs)
{
    if (!graph->exits)
        return graph->arcs_out ? pds_open_arcs(graph->arcs_out, graph->world->roadmap.out.first, state, arcs)
                               : pds_graph_plain_moves(graph, state, arcs);
    if (graph->heading_bits) {
        uint32_t heading = state % PDS_HEADINGS, cost = graph->exits[state / PDS_HEADINGS].costs[heading];
        arcs[0] = (pdstar_arc){.cost = cost, .state = state + graph->offsets[heading] * PDS_HEADINGS};
        return pds_graph_add_turns(graph, state, arcs, cost != 0);
    }
    pds_packed exits = graph->exits[state];
    uint32_t count = 0;
    for (uint32_t way = 0; way < PDS_HEADINGS; way++) {
        arcs[count] = (pdstar_arc){.cost = exits.costs[way], .state = state + graph->offsets[way]};
        count += exits.costs[way] != 0;
    }
    return count;
}

/* Whether pds_graph_moves has a move to `to`, which may be any number. */
bool pds_graph_has_plain_move(const pdstar_graph *graph, pdstar_state from, pdstar_state to);

static inline bool pds_graph_has_move(const pdstar_graph *graph, pdstar_state from, pdstar_state to)
{
    if (!graph->exits)
        return pds_graph_has_plain_move(graph, from, to);
    if (graph->heading_bits) {
        uint32_t heading = from % PDS_HEADINGS;
        return to == pds_turned(from, 1) || to == pds_turned(from, 3) ||
               (to - from == graph->offsets[heading] * PDS_HEADINGS &&
                graph->exits[from / PDS_HEADINGS].costs[heading]);
    }
    bool has_move = false;
    for (uint32_t way = 0; way < PDS_HEADINGS; way++)
        has_move |= (to - from == graph->offsets[way]) & (graph->exits[from].costs[way] != 0);
    return has_move;
}

/* `arcs` has room for PDSTAR_MAX_DEGREE. A blocked node has none. */
uint32_t pds_graph_successors(const pdstar_graph *graph, pdstar_state state, pdstar_arc *arcs);
uint32_t pds_graph_predecessors(const pdstar_graph *graph, pdstar_state state, pdstar_arc *arcs);

static inline pdstar_cost pds_graph_lower_bound(const pdstar_graph *graph, pdstar_state from, pdstar_state to)
{
    if (pds_graph_has_cells(graph))
        return (pdstar_cost)pds_steps_between(pds_cell_of(graph, from), pds_cell_of(graph, to)) *
               graph->lanes.least;
    if (!graph->world->bound_scale)
        return 0;
    return pds_world_lower_bound(graph->world, pds_node_of(graph, from), pds_node_of(graph, to)) *
           graph->lanes.least;
}

#endif
