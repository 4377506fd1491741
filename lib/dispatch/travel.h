/* The cost and the ticks of the ways to one node, by walking down its shared search. Ways that merge are
 * walked only as far as where they do. */
#ifndef PDS_DISPATCH_TRAVEL_H
#define PDS_DISPATCH_TRAVEL_H

#include <pdstar/dispatch.h>

#include "resolve/resolve.h"

typedef struct pds_travel {
    const pds_tick *tick;
    pds_loan loan;
    uint32_t robot_class;
    bool is_out_of_memory;

    /* Scratch. */
    pds_map stages_at; /* by state */
    struct pds_stage *stages;
    uint32_t stage_count;
} pds_travel;

/* The route that all robots of a class would share. `focus` is as for pds_routes_lend. */
static inline pds_loan pds_lend_route(const pds_tick *tick, uint32_t robot_class, pdstar_node node,
                                      pdstar_state focus, uint64_t budget)
{
    pds_route_key key = {.goal = node,
                         .owner = PDS_NONE,
                         .graph = (uint8_t)pds_terrain_graph_index(tick->terrain, robot_class)};
    return pds_routes_lend(tick->routes, key, focus, budget);
}

static inline pdstar_estimate pds_join_ways(pdstar_estimate first, pdstar_estimate rest)
{
    return pds_is_finite(rest.cost) ? (pdstar_estimate){first.cost + rest.cost, first.ticks + rest.ticks}
                                    : rest;
}

void pds_travel_begin(pds_travel *travel, uint32_t robot_class, pdstar_node node, pdstar_state focus,
                      uint64_t budget);

/* `came_from` may be PDSTAR_NO_NODE. */
pdstar_estimate pds_travel_from(pds_travel *travel, pdstar_state state, pdstar_node came_from);

/* The same from a node, in the best heading. */
pdstar_estimate pds_travel_from_node(pds_travel *travel, pdstar_node node);

/* The answers were of use only if this succeeds. */
pdstar_status pds_travel_end(pds_travel *travel, pdstar_error *error);
void pds_travel_free(pds_travel *travel);

/* The call of dispatch.h. */
pdstar_status pds_estimate(pds_travel *travel, const pdstar_origin *origins, uint32_t origin_count,
                           uint32_t stride, const pdstar_node *nodes, uint32_t node_count, uint64_t budget,
                           pdstar_estimate *estimates, pdstar_error *error);

#endif
