/* A mover is a robot as one tick's planning sees it: at the end of its decided steps, with a route from
 * there. */
#ifndef PDS_MOVERS_H
#define PDS_MOVERS_H

#include "resolve/resolve.h"
#include "resolve/trip.h"

typedef enum {
    PDS_ABSENT,
    PDS_FIXED, /* it stays, whatever others want */
    PDS_FREE
} pds_role;

typedef struct pds_mover {
    pds_route *route;     /* to its target: its aim, or where it is to wait; NULL if it has nowhere to go */
    pds_route *aim_route; /* to its aim, even while it waits */
    pds_route *onward;    /* to the goal after its aim, if it is about to drive through that; else NULL */
    const pdstar_graph *graph;
    pdstar_cost cost; /* from `state`, by `route`; 0 without one */
    pdstar_state state;
    pds_goal aim; /* the goal that comes after its decided steps */
    uint32_t queue_position;
    uint8_t role;
    uint8_t reason;   /* as in pds_status */
    bool is_full;     /* it has no room for another step */
    bool is_parked;   /* halted, or dwelling: it will not move soon */
    bool dwells;      /* at the node of `state` */
    bool rests;       /* it wants to stay on its target, not only to touch it */
    bool aims_home;   /* its aim is a last goal, where it would stay */
    bool is_ahead;    /* its decided steps reach its first goal, so its aim is a later one */
    bool is_served;   /* it stands on the station that it is bound for again */
    bool is_diverted; /* to wait */
    bool is_cut_off;  /* from the spot where it is to wait */
} pds_mover;

/* What a queue asks of one robot. */
typedef struct pds_wait {
    uint32_t slot;
    uint32_t queue_position;
    pdstar_node spot; /* to drive to; PDSTAR_NO_NODE to stay */
    uint8_t heading;
    uint8_t reason;
    bool diverts; /* else it goes on toward its aim, and the spot does not count */
} pds_wait;

typedef struct pds_route_hints {
    uint32_t aim, spot, onward;
} pds_route_hints;

typedef struct pds_movers {
    /* This tick's. */
    pds_mover *all; /* by slot */
    uint32_t count;
    bool has_parked;
    bool has_stayers; /* some mover rests, or is bound for a station */
    /* Caches. */
    pds_route_hints *hints;
    /* Scratch. */
    uint32_t *unserved;
} pds_movers;

/* Starts the tick's round of routes. False if there is no memory. */
bool pds_movers_plan(pds_movers *movers, const pds_tick *tick, const pds_trip *trips);

/* At most one wait for each robot. */
void pds_movers_divert(pds_movers *movers, const pds_tick *tick, const pds_wait *waits, uint32_t count);

/* Gives the robots that are within so many steps of a goal which they only touch the route on from it. */
void pds_movers_look_onward(pds_movers *movers, const pds_tick *tick, uint32_t steps);

void pds_movers_free(pds_movers *movers, const pdstar_allocator *allocator);

static inline pdstar_node pds_node_under(const pds_tick *tick, const pds_mover *mover)
{
    return pds_node(tick->motion, mover->state);
}

static inline pdstar_node pds_target_of(const pds_mover *mover)
{
    return mover->route ? mover->route->key.goal : PDSTAR_NO_NODE;
}

/* For a loop over the movers that will soon ask for this one's moves. The slot may be past the last. */
static PDS_ALWAYS_INLINE void pds_fetch_exits(const pds_movers *movers, uint32_t slot)
{
    const pdstar_graph *graph = slot < movers->count ? movers->all[slot].graph : NULL;
    if (graph && graph->exits)
        PDS_PREFETCH(&graph->exits[pds_node_of(graph, movers->all[slot].state)]);
}

/* What the conflict rules chose for a mover. */
typedef struct pds_choice {
    pdstar_cost next_cost; /* from `next` to its target, or 0 if it is not known */
    pdstar_state next;
    bool is_steered; /* out of a jam */
    bool was_forced; /* to wait, under paper rules */
} pds_choice;

#endif
