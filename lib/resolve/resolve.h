/* Who goes where next. Every resolver has this one interface; the rest of this folder is what they share. */
#ifndef PDS_RESOLVE_H
#define PDS_RESOLVE_H

#include "execution/execution.h"
#include "search/routes.h"
#include "tuning/tuning.h"

/* What a resolver is given. It stays at one address, and holds each tick's values in turn. */
typedef struct pds_tick {
    const pdstar_allocator *allocator;
    const pdstar_options *options;
    const pdstar_world *world;
    const pds_motion *motion;
    const pds_roster *roster;
    const pds_execution *execution;
    const pds_tuning *tuning;
    /* Caches: asking for a graph or a cost may change these, and nothing else. */
    pds_terrain *terrain;
    pds_routes *routes;

    uint64_t seed;
    pdstar_cost step_cost;   /* of a typical step, with its lane weight */
    uint64_t floor_revision; /* counts the ticks that found other edges, costs, obstacles or lanes */
    bool has_floor_changed;  /* this is one of them */
    bool obstacles_may_pass; /* without a word from the host */
} pds_tick;

typedef struct pds_foresight {
    pdstar_state state; /* PDSTAR_NO_STATE if nothing is planned so far */
    uint64_t tick;      /* the roster's count when the robot is there */
} pds_foresight;

/* A tick is `plan`, the safety check, `follow_up`, and `commit`. Until then nothing that the resolver keeps
 * may change, or `abandon` must undo it. If the check fails the resolver is destroyed, and a new one starts
 * from the roster and the decided steps alone. */
typedef struct pds_resolver {
    /* NULL if there is no memory. */
    void *(*create)(const pds_tick *tick);
    void (*destroy)(void *state);
    /* The plan is valid until the next one. False if there is no memory. */
    bool (*plan)(void *state, pds_plan *plan);
    /* The plan is safe, and its proposals will have this occupancy. False if there is no memory. */
    bool (*follow_up)(void *state, const pds_occupancy *occupancy);
    /* Sets the status of every robot on the floor, and raises the resolver's events. */
    void (*commit)(void *state, pds_roster *roster);
    /* NULL if planning leaves nothing to undo. */
    void (*abandon)(void *state);
    /* Between ticks: where move `index` after a robot's decided steps is to lead. The host may have outdated
     * it since. NULL if it plans no further than a few steps. */
    pds_foresight (*foresee)(const void *state, uint32_t slot, uint32_t index);
    /* Between ticks: saves what it keeps, or restores that into a new one. */
    void (*store)(void *state, pds_archive *archive);
} pds_resolver;

/* Changes whenever a jam that was hopeless might no longer be. */
static inline uint64_t pds_revision(const pds_tick *tick)
{
    return tick->roster->revision + tick->floor_revision;
}

/* About how many typical steps a cost comes to. */
static inline uint64_t pds_steps_in(const pds_tick *tick, pdstar_cost cost)
{
    pdstar_cost step = tick->step_cost;
    return (cost | step) >> 32 ? cost / step : (uint32_t)cost / (uint32_t)step;
}

static inline pds_route_key pds_key_for(const pds_tick *tick, uint32_t slot, pdstar_node node,
                                        uint32_t heading)
{
    return (pds_route_key){
        .goal = node,
        .owner = tick->options->flags & PDSTAR_NO_SHARING ? slot : PDS_NONE,
        .heading = (uint8_t)heading,
        .graph = (uint8_t)pds_terrain_graph_index(tick->terrain, tick->roster->robots[slot].robot_class)};
}

/* The cost from a node, in the best heading. */
static inline pdstar_cost pds_node_cost(const pds_tick *tick, pds_route *route, pdstar_node node)
{
    uint32_t heading_bits = tick->motion->heading_bits;
    pdstar_cost least = PDSTAR_UNREACHABLE;
    for (uint32_t heading = 0; heading >> heading_bits == 0; heading++) {
        pdstar_cost cost = pds_routes_cost(tick->routes, route, node << heading_bits | heading);
        least = PDS_MIN(least, cost);
    }
    return least;
}

#endif
