/* The way to one goal: an instance of a search, and the answers that it has given. */
#ifndef PDS_ROUTE_H
#define PDS_ROUTE_H

#include "search/terrain.h"

typedef struct pds_route_key {
    pdstar_node goal;
    uint32_t owner;  /* a slot; PDS_NONE for a route that robots share */
    uint8_t heading; /* from 1; 0 for any */
    uint8_t graph;
} pds_route_key;

typedef struct pds_route {
    pds_costs_view known;   /* exact costs: the search's own table, or `answers` */
    pds_route_key key;      /* its goal is PDSTAR_NO_NODE while the route is unused */
    pdstar_state focus;     /* where its one user is, or PDSTAR_NO_STATE */
    uint64_t last_used;     /* the round in which a robot last took it */
    uint64_t log_position;  /* how much of the terrain's log it has taken in */
    uint32_t first_request; /* in this round's list, or PDS_NONE */
    uint32_t next;          /* in its hash chain, or PDS_NONE */

    const pdstar_graph *graph;
    void *instance;
    bool has_instance;
    pds_account account; /* for `answers` */
    pds_costs answers;
    uint64_t bytes;
    uint64_t waiting_since; /* the round from which the budget has kept it waiting, or 0 */
} pds_route;

/* A stretch of work on one route, and its results. */
typedef struct pds_job {
    const pdstar_search *search;
    const pds_terrain *terrain;
    pds_route *route;
    uint64_t budget;
    uint64_t expansions;
    uint32_t searches_started;
    pdstar_status status;
    const char *fault; /* with PDSTAR_SEARCH_FAILED */
} pds_job;

/* The cost from a state, or PDSTAR_COST_PENDING. After a failure everything is unreachable. */
pdstar_cost pds_route_ask(pds_job *job, pdstar_state state);

/* Asks about a state and those next to it, and checks that the answers fit together. */
void pds_route_ask_around(pds_job *job, pdstar_state state);

/* Fails the job, because costs do not agree with their neighbours'. */
void pds_route_blame(pds_job *job);

/* Tells the search what has changed in the terrain. */
void pds_route_catch_up(pds_job *job);

/* Drops the search but keeps the costs around its one user, who can go on for a while with those. */
void pds_route_shrink(pds_job *job);

/* Drops the search and all answers. */
void pds_route_forget(const pdstar_search *search, pds_route *route);

#endif
