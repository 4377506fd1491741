#include "fleet/lookahead/legs.h"

enum {
    FETCH_AHEAD = 6
};

static pds_leg price_step(pdstar_planner *planner, uint32_t slot, const pds_leg *before, pdstar_state state)
{
    if (state == before->state)
        return pds_leg_of_wait(before);
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    pds_leg leg = {.loss = PDS_FORBIDDEN};
    for (uint32_t i = pds_graph_moves(planner->movers[slot].graph, before->state, arcs); i-- > 0;)
        if (arcs[i].state == state)
            leg = pds_leg_of_move(planner, slot, before, &arcs[i]);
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
    bool is_known = renew_key(planner, slot, knows_legs);
    if (!is_known)
        planner->lookahead.excerpts[slot].entries = NULL;
    is_known = is_known && legs[1].state == mover->state && !legs[1].is_done;
    legs[0] = (pds_leg){.cost = mover->cost, .state = mover->state};
    for (uint32_t time = 1; time < planner->table.depth; time++) {
        is_known = is_known && legs[time + 1].state == path[time] && legs[time + 1].loss < PDS_FORBIDDEN - 1;
        legs[time] = is_known ? legs[time + 1] : price_step(planner, slot, &legs[time - 1], path[time]);
        legs[time].has_driven = legs[time - 1].has_driven || pds_node(planner, path[time] ^ path[time - 1]);
    }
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
static uint32_t drives_after_turning(const pdstar_planner *planner, uint32_t slot, pdstar_arc *drives)
{
    const pdstar_graph *graph = planner->movers[slot].graph;
    const pdstar_state *path = pds_table_path(&planner->table, slot);
    uint32_t since = last_drive(planner, path), count = 0;
    for (uint32_t right = 0; right < PDS_HEADINGS; right++) {
        uint32_t quarters = right == 3 ? 1 : right;
        /* The drive, if there is one, comes before the two turns. */
        if (since + quarters < planner->table.depth &&
            pds_graph_moves(graph, pds_turned(path[since], right), drives + count) == 3)
            drives[count++].cost += (pdstar_cost)quarters * graph->lanes.turn;
    }
    return count;
}

void pds_list_options(pdstar_planner *planner, uint32_t slot)
{
    const pds_leg *legs = pds_legs_of(planner, slot), *before = &legs[planner->table.depth - 1];
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    uint32_t arc_count = planner->heading_bits
                             ? drives_after_turning(planner, slot, arcs)
                             : pds_graph_moves(planner->movers[slot].graph, before->state, arcs);
    if (planner->heading_bits && !before->is_done)
        before = &legs[last_drive(planner, pds_table_path(&planner->table, slot))];
    pds_leg *options = pds_options_of(planner, slot);
    uint32_t count = 0;
    for (uint32_t i = 0; i < arc_count; i++) {
        options[count] = pds_leg_of_move(planner, slot, before, &arcs[i]);
        count += options[count].loss != PDS_FORBIDDEN;
    }
    if (count < planner->lookahead.option_stride)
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
        legs[time] = price_step(planner, slot, &legs[time - 1], path[time]);
    }
}

static void renew_excerpt(pdstar_planner *planner, uint32_t slot)
{
    pds_lookahead *lookahead = &planner->lookahead;
    pdstar_state state = pds_legs_of(planner, slot)[planner->table.depth - 1].state;
    if (lookahead->excerpt_rows &&
        !pds_excerpt_entry(&lookahead->excerpts[slot], &planner->routes.tiling, state, 1))
        pds_excerpt_take(&lookahead->excerpts[slot], lookahead->excerpt_rows + (size_t)slot * PDS_TILE_SIDE,
                         planner->movers[slot].route, state);
}

static PDS_ALWAYS_INLINE void fetch_ahead(const pdstar_planner *planner, uint32_t slot)
{
    pds_fetch_exits(planner, slot);
    if (slot >= planner->slot_count)
        return;
    pdstar_state state = pds_table_path(&planner->table, slot)[planner->table.depth - 1];
    const uint16_t *entry =
        pds_excerpt_entry(&planner->lookahead.excerpts[slot], &planner->routes.tiling, state, 1);
    if (entry) {
        PDS_PREFETCH(entry - PDS_TILE_SIDE);
        PDS_PREFETCH(entry + PDS_TILE_SIDE);
    }
}

void pds_price_paths(pdstar_planner *planner)
{
    pds_lookahead *lookahead = &planner->lookahead;
    bool knows_legs = lookahead->knows_legs && planner->seen_place == planner->terrain.changes.end &&
                      !planner->has_new_classes;
    lookahead->knows_legs = false;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        fetch_ahead(planner, slot + FETCH_AHEAD);
        pds_options_of(planner, slot)->loss = PDS_FORBIDDEN;
        if (planner->movers[slot].role != PDS_FREE) {
            lookahead->keys[slot].is_valid = false;
            continue;
        }
        price_path(planner, slot, knows_legs);
        if (pds_wants_to_move(planner, slot)) {
            renew_excerpt(planner, slot);
            pds_list_options(planner, slot);
        }
    }
}
