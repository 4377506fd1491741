#include "fleet/legs.h"

/* How many robots ahead each link of the way from a robot to its costs is fetched. */
enum {
    ROUTE_AHEAD = 12,
    DIRECTORY_AHEAD = 8,
    TILE_AHEAD = 4
};

static pdstar_state last_but_one(const pdstar_planner *planner, uint32_t slot)
{
    return pds_table_path(&planner->table, slot)[planner->table.depth - 1];
}

/* Each robot's costs lie somewhere else in memory, and waiting for them would be most of the tick. */
static PDS_ALWAYS_INLINE void fetch_ahead(const pdstar_planner *planner, uint32_t slot)
{
    const pds_mover *movers = planner->movers;
    if (slot + ROUTE_AHEAD >= planner->slot_count)
        return;
    PDS_PREFETCH(movers[slot + ROUTE_AHEAD].route);
    if (movers[slot + DIRECTORY_AHEAD].route)
        pds_routes_fetch_directory(&planner->routes, movers[slot + DIRECTORY_AHEAD].route,
                                   last_but_one(planner, slot + DIRECTORY_AHEAD));
    if (movers[slot + TILE_AHEAD].route)
        pds_routes_fetch_costs(&planner->routes, movers[slot + TILE_AHEAD].route,
                               last_but_one(planner, slot + TILE_AHEAD));
}

static pds_leg price_step(pdstar_planner *planner, const pds_mover *mover, const pds_leg *before,
                          pdstar_state state)
{
    if (state == before->state)
        return pds_leg_of_wait(before);
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    pds_leg leg = {.loss = PDS_FORBIDDEN};
    for (uint32_t i = pds_graph_moves(mover->graph, before->state, arcs); i-- > 0;)
        if (arcs[i].state == state)
            leg = pds_leg_of_move(planner, mover, before, &arcs[i]);
    /* It was planned toward another goal, and others have planned around it: it stands, as the worst there
     * is. */
    if (leg.loss == PDS_FORBIDDEN)
        leg = (pds_leg){
            .cost = before->cost, .state = state, .loss = PDS_FORBIDDEN - 1, .is_done = before->is_done};
    return leg;
}

/* Returns whether last tick's legs were for the same goal and costs. */
static bool renew_key(pdstar_planner *planner, uint32_t slot, bool knows_legs)
{
    const pds_mover *mover = &planner->movers[slot];
    pds_legs_key *key = &planner->lookahead.keys[slot], old = *key;
    *key = (pds_legs_key){.target = mover->route ? mover->route->key.goal : PDSTAR_NO_NODE,
                          .heading = mover->route ? mover->route->key.heading : 0,
                          .arrival = mover->aim.arrival,
                          .rests = pds_stays_on_target(planner, mover),
                          .is_valid = true};
    return knows_legs && !memcmp(key, &old, sizeof old);
}

static void price_path(pdstar_planner *planner, uint32_t slot, bool knows_legs)
{
    const pds_mover *mover = &planner->movers[slot];
    const pdstar_state *path = pds_table_path(&planner->table, slot);
    pds_leg *legs = pds_legs_of(planner, slot);
    bool is_known = planner->table.depth > 1 && renew_key(planner, slot, knows_legs) &&
                    legs[1].state == mover->state && !legs[1].is_done;
    legs[0] = (pds_leg){.cost = mover->cost, .state = mover->state};
    for (uint32_t time = 1; time < planner->table.depth; time++) {
        is_known = is_known && legs[time + 1].state == path[time] && legs[time + 1].loss < PDS_FORBIDDEN - 1;
        legs[time] = is_known ? legs[time + 1] : price_step(planner, mover, &legs[time - 1], path[time]);
        legs[time].has_driven = legs[time - 1].has_driven || pds_node(planner, path[time] ^ path[time - 1]);
    }
}

static void list_options(pdstar_planner *planner, uint32_t slot)
{
    const pds_mover *mover = &planner->movers[slot];
    const pds_leg *before = &pds_legs_of(planner, slot)[planner->table.depth - 1];
    pds_leg *options = pds_options_of(planner, slot);
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    uint32_t count = 0;
    for (uint32_t i = 0, arc_count = pds_graph_moves(mover->graph, before->state, arcs); i < arc_count; i++) {
        options[count] = pds_leg_of_move(planner, mover, before, &arcs[i]);
        count += options[count].loss != PDS_FORBIDDEN;
    }
    if (count < planner->lookahead.option_stride)
        options[count].loss = PDS_FORBIDDEN;
}

/* The time since which a path has stayed on one node, up to its last step. */
static uint32_t last_drive(const pdstar_planner *planner, const pdstar_state *path)
{
    uint32_t time = planner->table.depth - 1;
    while (time && !pds_node(planner, path[time] ^ path[time - 1]))
        time--;
    return time;
}

/* A robot that has stood for a tick or two before its last step could have turned in them. */
static void list_turning_options(pdstar_planner *planner, uint32_t slot)
{
    const pds_mover *mover = &planner->movers[slot];
    uint32_t since = last_drive(planner, pds_table_path(&planner->table, slot)), count = 0;
    const pds_leg *before = &pds_legs_of(planner, slot)[since];
    pds_leg *options = pds_options_of(planner, slot);
    for (uint32_t right = 0; right < PDS_HEADINGS; right++) {
        uint32_t quarters = right == 3 ? 1 : right;
        pdstar_state turned = pds_turned(before->state, right);
        pdstar_arc arcs[PDSTAR_MAX_DEGREE];
        /* The drive, if there is one, comes before the two turns. */
        if (since + quarters >= planner->table.depth || pds_graph_moves(mover->graph, turned, arcs) < 3)
            continue;
        arcs[0].cost += (pdstar_cost)quarters * mover->graph->lanes.turn;
        options[count] = pds_leg_of_move(planner, mover, before, &arcs[0]);
        count += options[count].loss != PDS_FORBIDDEN;
    }
    if (pds_legs_of(planner, slot)[planner->table.depth - 1].is_done &&
        mover->aim.arrival != PDSTAR_ARRIVE_STAY)
        count = 0;
    if (count < PDS_HEADINGS)
        options[count].loss = PDS_FORBIDDEN;
}

void pds_take_last_step(pdstar_planner *planner, uint32_t slot, const pds_leg *option)
{
    pdstar_state *path = pds_table_path(&planner->table, slot);
    pds_leg *legs = pds_legs_of(planner, slot);
    uint32_t depth = planner->table.depth;
    legs[depth] = option ? *option : pds_leg_of_wait(&legs[depth - 1]);
    path[depth] = legs[depth].state;
    if (!option || !planner->heading_bits || last_drive(planner, path) == depth - 1)
        return;
    for (uint32_t time = last_drive(planner, path) + 1; time <= depth; time++) {
        uint32_t right = (option->state - path[time - 1]) % PDS_HEADINGS;
        if (time < depth)
            path[time] = pds_turned(path[time - 1], right == 2 ? 1 : right);
        legs[time] = price_step(planner, &planner->movers[slot], &legs[time - 1], path[time]);
    }
}

void pds_price_paths(pdstar_planner *planner)
{
    pds_lookahead *lookahead = &planner->lookahead;
    bool knows_legs = lookahead->knows_legs && planner->seen_place == planner->terrain.changes.end &&
                      !planner->has_new_classes;
    lookahead->knows_legs = false;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        fetch_ahead(planner, slot);
        if (planner->movers[slot].role == PDS_FREE) {
            price_path(planner, slot, knows_legs);
            if (planner->heading_bits)
                list_turning_options(planner, slot);
            else
                list_options(planner, slot);
        } else {
            lookahead->keys[slot].is_valid = false;
            pds_options_of(planner, slot)->loss = PDS_FORBIDDEN;
        }
    }
}
