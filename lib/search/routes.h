/* All the routes of a planner: shared between robots with one goal, kept after they leave, served in
 * parallel, and held within the budgets for work and memory. */
#ifndef PDS_ROUTES_H
#define PDS_ROUTES_H

#include <pdstar/planner.h>

#include "base/sort.h"
#include "search/route.h"

/* A state whose cost a robot needs. */
typedef struct pds_request {
    pdstar_state state;
    uint32_t next; /* for the same route, or PDS_NONE */
} pds_request;

typedef struct pds_routes {
    pds_terrain *terrain;
    const pdstar_options *options;
    pdstar_search search;
    pds_tiling tiling;

    pds_route *all;
    uint32_t count, unused_count;
    uint32_t first_unused; /* or PDS_NONE */
    uint32_t *chains;      /* the first route of each hash chain, or PDS_NONE */
    uint32_t chain_count;
    uint32_t next_to_shrink;

    uint64_t round; /* counts the calls of pds_routes_begin */
    pds_request *requests;
    uint32_t request_count;
    pds_keyed *agenda; /* the routes that need serving */
    uint32_t agenda_count;
    pds_job *jobs;
    pds_keyed *by_age;

    uint64_t budget; /* what is left in this round */
    uint64_t bytes;
    uint64_t lent_bytes; /* of the routes that were made for queries since the last trim */
    uint64_t expansions, searches_started, started_at_trim;
    pdstar_status status; /* the first failure in this round */
    const char *fault;
    pdstar_node faulty_goal;
} pds_routes;

void pds_routes_init(pds_routes *routes, pds_terrain *terrain, const pdstar_options *options,
                     const pdstar_search *search);
void pds_routes_free(pds_routes *routes);

static inline bool pds_same_route_key(pds_route_key a, pds_route_key b)
{
    return a.goal == b.goal && a.owner == b.owner && a.heading == b.heading && a.graph == b.graph;
}

static inline void pds_mark_taken(const pds_routes *routes, pds_route *route, pdstar_state state)
{
    route->focus = route->last_used == routes->round ? PDSTAR_NO_STATE : state;
    route->last_used = routes->round;
}

/* Starts a round in which routes are taken at most `takers` times. False if there is no memory. */
bool pds_routes_begin(pds_routes *routes, uint32_t takers, uint64_t budget);

/* Takes the route to a goal for a robot in a state. `hint` remembers where it was found. The route is valid
 * for this round, and may be read once it has been served. */
pds_route *pds_routes_take(pds_routes *routes, pds_route_key key, const pdstar_graph *graph,
                           pdstar_state state, uint32_t *hint);

/* A route for a query between ticks, in a round of its own. `focus` is the one state that will be asked
 * about, or PDSTAR_NO_STATE. */
typedef struct pds_loan {
    pds_route *route; /* NULL if there is no memory */
    bool is_new;
} pds_loan;
pds_loan pds_routes_lend(pds_routes *routes, pds_route_key key, pdstar_state focus, uint64_t budget);

/* Ends the round, and describes its failure. New routes are kept only up to an allowance, or if the budget
 * cut their search short. */
pdstar_status pds_routes_take_back(pds_routes *routes, pds_loan loan, pdstar_error *error);

/* The route, if it was taken in this round; else NULL. */
pds_route *pds_routes_find_taken(const pds_routes *routes, pds_route_key key);

/* Takes a route again that was taken in the round before, on the same terrain, and so needs no serving. NULL
 * if the hint is not that route. */
static inline pds_route *pds_routes_retake(pds_routes *routes, pds_route_key key, pdstar_state state,
                                           uint32_t hint)
{
    pds_route *route = hint < routes->count ? &routes->all[hint] : NULL;
    if (!route || !pds_same_route_key(route->key, key) || route->log_position != routes->terrain->changes.end)
        return NULL;
    pds_mark_taken(routes, route, state);
    return route;
}

/* The cost from a state by a route that was just taken, or PDSTAR_COST_PENDING if it has to be served first.
 */
static inline pdstar_cost pds_routes_peek(const pds_routes *routes, const pds_route *route,
                                          pdstar_state state)
{
    uint32_t entry = *pds_costs_entry(&route->known, pds_address_of(&routes->tiling, state));
    return route->first_request == PDS_NONE && entry - 1 < PDS_WIDE_MARK - 1 ? entry - 1
                                                                             : PDSTAR_COST_PENDING;
}

/* Repairs and extends the routes taken since the last call, as far as their robots need. */
void pds_routes_serve(pds_routes *routes);

/* Whether the next trim may drop routes. Only a new search makes them hold more. */
static inline bool pds_routes_may_drop(const pds_routes *routes)
{
    return routes->searches_started != routes->started_at_trim;
}

/* At the end of a round: counts a route as in use, if there is one, though nobody took it. */
void pds_routes_spare(pds_routes *routes, pds_route_key key);

/* Drops routes that nobody has used for longest, if they hold too much. */
void pds_routes_trim(pds_routes *routes);

/* Describes the round's failure, if there was one. */
pdstar_status pds_routes_check(const pds_routes *routes, pdstar_error *error);

/* Fails the round, because a route's costs do not agree with their neighbours'. */
void pds_routes_blame(pds_routes *routes, pds_route *route);

pdstar_cost pds_routes_ask(pds_routes *routes, pds_route *route, pdstar_state state);

/* The exact cost from a state; PDSTAR_UNREACHABLE; or, if the budget has run out, PDSTAR_COST_PENDING. */
static inline pdstar_cost pds_routes_cost(pds_routes *routes, pds_route *route, pdstar_state state)
{
    uint32_t entry = *pds_costs_entry(&route->known, pds_address_of(&routes->tiling, state));
    return entry - 1 < PDS_WIDE_MARK - 1 ? entry - 1 : pds_routes_ask(routes, route, state);
}

/* Makes the first move of the cheapest way from a state with a finite `cost` above 0. False if the budget has
 * run out, or the search has failed. */
bool pds_routes_advance(pds_routes *routes, pds_route *route, pdstar_state *state, pdstar_cost *cost);

static inline bool pds_is_finite(pdstar_cost cost)
{
    return cost < PDSTAR_COST_PENDING;
}

#endif
