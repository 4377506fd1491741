#include "resolve/crowd/legs.h"

enum {
    FETCH_AHEAD = 6
};

static pds_leg price_step(pds_lookahead *lookahead, uint32_t slot, const pds_leg *before, pdstar_state state)
{
    if (state == before->state)
        return pds_leg_of_wait(before);
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    pds_leg leg = {.loss = PDS_FORBIDDEN};
    for (uint32_t i = pds_graph_moves(lookahead->movers[slot].graph, before->state, arcs); i-- > 0;)
        if (arcs[i].state == state)
            leg = pds_leg_of_move(lookahead, slot, before, &arcs[i]);
    /* It was planned toward another goal, and others have planned around it: it stands, as the worst there
     * is. */
    if (leg.loss == PDS_FORBIDDEN)
        leg = (pds_leg){
            .cost = before->cost, .state = state, .loss = PDS_FORBIDDEN - 1, .is_done = before->is_done};
    return leg;
}

/* Returns whether last tick's legs were for the same goal and costs. */
static bool renew_key(pds_lookahead *lookahead, uint32_t slot, bool knows_legs)
{
    const pds_mover *mover = &lookahead->movers[slot];
    pds_legs_key *key = &lookahead->keys[slot], old = *key;
    *key =
        (pds_legs_key){.target = pds_target_of(mover),
                       .onward = mover->onward ? pds_state(lookahead->tick->motion, mover->onward->key.goal,
                                                           mover->onward->key.heading)
                                               : PDSTAR_NO_STATE,
                       .heading = mover->route ? mover->route->key.heading : 0,
                       .arrival = mover->aim.arrival,
                       .rests = pds_stays_on_target(lookahead, mover),
                       .aims_home = mover->aims_home,
                       .is_valid = true};
    return knows_legs && old.is_valid && key->target == old.target && key->onward == old.onward &&
           key->heading == old.heading && key->arrival == old.arrival && key->rests == old.rests &&
           key->aims_home == old.aims_home;
}

static void price_path(pds_lookahead *lookahead, uint32_t slot, bool knows_legs)
{
    const pds_mover *mover = &lookahead->movers[slot];
    const pdstar_state *path = pds_table_path(&lookahead->table, slot);
    pds_leg *legs = pds_legs_of(lookahead, slot);
    bool is_known = renew_key(lookahead, slot, knows_legs);
    if (!is_known)
        lookahead->excerpts[slot].entries = NULL;
    is_known = is_known && legs[1].state == mover->state && !legs[1].is_done;
    legs[0] = (pds_leg){.cost = mover->cost, .state = mover->state};
    for (uint32_t time = 1; time < lookahead->table.depth; time++) {
        is_known = is_known && legs[time + 1].state == path[time] && legs[time + 1].loss < PDS_FORBIDDEN - 1;
        legs[time] = is_known ? legs[time + 1] : price_step(lookahead, slot, &legs[time - 1], path[time]);
        legs[time].has_driven =
            legs[time - 1].has_driven || pds_table_node(&lookahead->table, path[time] ^ path[time - 1]);
    }
}

/* The time since which a path has stayed on one node, up to its last step. */
static uint32_t last_drive(const pds_lookahead *lookahead, const pdstar_state *path)
{
    uint32_t time = lookahead->table.depth - 1;
    while (time && !pds_table_node(&lookahead->table, path[time] ^ path[time - 1]))
        time--;
    return time;
}

/* A robot that has stood for a tick or two before its last step could have turned in them. */
static uint32_t drives_after_turning(const pds_lookahead *lookahead, uint32_t slot, pdstar_arc *drives)
{
    const pdstar_graph *graph = lookahead->movers[slot].graph;
    const pdstar_state *path = pds_table_path(&lookahead->table, slot);
    uint32_t since = last_drive(lookahead, path), count = 0;
    for (uint32_t right = 0; right < PDS_HEADINGS; right++) {
        uint32_t quarters = right == 3 ? 1 : right;
        /* The drive, if there is one, comes before the two turns. */
        if (since + quarters < lookahead->table.depth &&
            pds_graph_moves(graph, pds_turned(path[since], right), drives + count) == 3)
            drives[count++].cost += (pdstar_cost)quarters * graph->lanes.turn;
    }
    return count;
}

static uint32_t list_any_options(pds_lookahead *lookahead, uint32_t slot, pds_leg *options)
{
    const pds_leg *legs = pds_legs_of(lookahead, slot), *before = &legs[lookahead->table.depth - 1];
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    uint32_t arc_count = lookahead->table.heading_bits
                             ? drives_after_turning(lookahead, slot, arcs)
                             : pds_graph_moves(lookahead->movers[slot].graph, before->state, arcs);
    if (lookahead->table.heading_bits && (!before->is_done || before->cost))
        before = &legs[last_drive(lookahead, pds_table_path(&lookahead->table, slot))];
    uint32_t count = 0;
    for (uint32_t i = 0; i < arc_count; i++) {
        options[count] = pds_leg_of_move(lookahead, slot, before, &arcs[i]);
        count += options[count].loss != PDS_FORBIDDEN;
    }
    return count;
}

void pds_list_options(pds_lookahead *lookahead, uint32_t slot)
{
    pds_leg *options = pds_options_of(lookahead, slot);
    uint32_t count = pds_legs_on_cells(lookahead, slot,
                                       &pds_legs_of(lookahead, slot)[lookahead->table.depth - 1], options);
    if (count == PDS_NONE)
        count = list_any_options(lookahead, slot, options);
    lookahead->option_counts[slot] = (uint8_t)count;
}

void pds_take_last_step(pds_lookahead *lookahead, uint32_t slot, const pds_leg *option)
{
    pdstar_state *path = pds_table_path(&lookahead->table, slot);
    pds_leg *legs = pds_legs_of(lookahead, slot);
    uint32_t depth = lookahead->table.depth;
    legs[depth] = option ? *option : pds_leg_of_wait(&legs[depth - 1]);
    path[depth] = legs[depth].state;
    if (!option || !lookahead->table.heading_bits || last_drive(lookahead, path) == depth - 1)
        return;
    for (uint32_t time = last_drive(lookahead, path) + 1; time <= depth; time++) {
        uint32_t right = (option->state - path[time - 1]) % PDS_HEADINGS;
        if (time < depth)
            path[time] = pds_turned(path[time - 1], right == 2 ? 1 : right);
        legs[time] = price_step(lookahead, slot, &legs[time - 1], path[time]);
    }
}

static void renew_excerpt(pds_lookahead *lookahead, uint32_t slot)
{
    pdstar_state state = pds_legs_of(lookahead, slot)[lookahead->table.depth - 1].state;
    if (lookahead->excerpt_rows &&
        !pds_excerpt_entry(&lookahead->excerpts[slot], &lookahead->routes->tiling, state, 1))
        pds_excerpt_take(&lookahead->excerpts[slot], lookahead->excerpt_rows + (size_t)slot * PDS_TILE_SIDE,
                         lookahead->movers[slot].route, state);
}

static PDS_ALWAYS_INLINE void fetch_ahead(const pds_lookahead *lookahead, uint32_t slot)
{
    pds_fetch_exits(&lookahead->lineup->movers, slot);
    if (slot >= lookahead->table.slot_count || lookahead->roles[slot] == PDS_ABSENT)
        return;
    pdstar_state state = pds_table_path(&lookahead->table, slot)[lookahead->table.depth - 1];
    const uint16_t *entry =
        pds_excerpt_entry(&lookahead->excerpts[slot], &lookahead->routes->tiling, state, 1);
    if (entry) {
        PDS_PREFETCH(entry - PDS_TILE_SIDE);
        PDS_PREFETCH(entry + PDS_TILE_SIDE);
    }
}

void pds_price_paths(pds_lookahead *lookahead)
{
    bool knows_legs = lookahead->knows_legs && !pds_have_costs_changed(lookahead);
    lookahead->knows_legs = false;
    for (uint32_t slot = 0; slot < lookahead->table.slot_count; slot++) {
        fetch_ahead(lookahead, slot + FETCH_AHEAD);
        lookahead->option_counts[slot] = 0;
        if (lookahead->roles[slot] != PDS_FREE) {
            lookahead->keys[slot].is_valid = false;
            continue;
        }
        price_path(lookahead, slot, knows_legs);
        if (pds_wants_to_move(lookahead, slot)) {
            renew_excerpt(lookahead, slot);
            pds_list_options(lookahead, slot);
        }
    }
}
