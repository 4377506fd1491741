/* The last step of every path. Carrying a path over leaves it a wait, and most robots can do better. */
#include "fleet/legs.h"

enum {
    NOISE_BITS = 8,
    TIE_BITS = NOISE_BITS + 2,
    FETCH_AHEAD = 6
};

static const pds_leg *leg_before(const pdstar_planner *planner, uint32_t slot)
{
    return &pds_legs_of(planner, slot)[planner->table.depth - 1];
}

/* NULL unless the robot could step to that node. */
static const pds_leg *find_option(const pdstar_planner *planner, uint32_t slot, pdstar_node node)
{
    const pds_leg *options = pds_options_of(planner, slot);
    for (uint32_t i = 0; i < planner->lookahead.option_stride && options[i].loss != PDS_FORBIDDEN; i++)
        if (pds_node(planner, options[i].state) == node)
            return &options[i];
    return NULL;
}

/* ---- By pushing, where a step holds nothing but its two nodes ---- */

/* How much a best step is in the way of the robot that stands there. */
static uint32_t hindrance_to(const pdstar_planner *planner, uint32_t there, pdstar_node from)
{
    const pds_leg *toward = find_option(planner, there - 1, from);
    return toward && !toward->loss                                           ? 3
           : toward && toward->cost && !leg_before(planner, there - 1)->cost ? 2
                                                                             : 1;
}

/* Whether the robot that pushes another off a node would next want the node that this one goes to. */
static bool is_ahead_of(pdstar_planner *planner, uint32_t pusher, pdstar_node taken, pdstar_state state)
{
    const pds_leg *step = find_option(planner, pusher - 1, taken);
    return step && step->cost &&
           pds_routes_cost(&planner->routes, planner->movers[pusher - 1].route, state) < step->cost;
}

static void rank_nodes(void *context, pds_push_frame *frame, uint32_t pusher)
{
    pdstar_planner *planner = context;
    const pds_pushing *pushing = &planner->pushing;
    const pds_leg *options = pds_options_of(planner, frame->robot);
    pdstar_node from = pushing->from[frame->robot];
    uint64_t keys[PDSTAR_MAX_DEGREE + 1], noise = pds_mix(planner->tick_seed + frame->robot);
    for (uint32_t i = 0; i < planner->lookahead.option_stride && options[i].loss != PDS_FORBIDDEN; i++) {
        pdstar_node node = pds_node(planner, options[i].state);
        uint32_t there = pds_who_is_on(pushing, node), hindrance = 0;
        if (pds_who_takes(pushing, node) || (pusher && there == pusher))
            continue;
        uint64_t loss = options[i].loss;
        if (there && pushing->to[there - 1] == PDSTAR_NO_NODE)
            hindrance = loss ? 1 : hindrance_to(planner, there, from);
        if (pusher && loss && is_ahead_of(planner, pusher, from, options[i].state))
            loss += 1;
        noise = noise >> NOISE_BITS | noise << (64 - NOISE_BITS);
        pds_add_choice(frame, keys, node,
                       loss << TIE_BITS | hindrance << NOISE_BITS | noise % (1 << NOISE_BITS));
    }
    if (!pusher)
        pds_add_choice(frame, keys, from, (uint64_t)PDS_STEP_LOSS << TIE_BITS);
}

static PDS_ALWAYS_INLINE void fetch_ahead(const pdstar_planner *planner, uint32_t rank)
{
    const pds_table *table = &planner->table;
    if (rank + FETCH_AHEAD >= planner->counters.robots)
        return;
    uint32_t slot = planner->order[rank + FETCH_AHEAD].item;
    PDS_PREFETCH(pds_options_of(planner, slot));
    PDS_PREFETCH(leg_before(planner, slot));
    if (!table->owners.keys)
        PDS_PREFETCH(&table->owners.values[(size_t)planner->pushing.from[slot] << table->time_bits]);
}

static void push_all(pdstar_planner *planner)
{
    pds_pushing *pushing = &planner->pushing;
    pds_table *table = &planner->table;
    pushing->owners = &table->owners;
    pushing->time_bits = table->time_bits;
    pushing->time = table->depth - 1;
    pushing->allows_rings = table->allows_rings;
    pushing->rank = rank_nodes;
    pushing->context = planner;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        const pdstar_state *path = pds_table_path(table, slot);
        bool chooses = pds_options_of(planner, slot)->loss != PDS_FORBIDDEN;
        pushing->from[slot] = pds_node(planner, path[table->depth - 1]);
        pushing->to[slot] = chooses ? PDSTAR_NO_NODE : pds_node(planner, path[table->depth]);
        if (chooses)
            pds_table_own(table, pushing->from[slot], table->depth, 0);
    }
    bool is_turning_tick = planner->effort.keeps_time && planner->counters.ticks % 2;
    for (uint32_t rank = 0; !is_turning_tick && rank < planner->counters.robots; rank++) {
        uint32_t slot = planner->order[rank].item;
        fetch_ahead(planner, rank);
        if (pushing->to[slot] == PDSTAR_NO_NODE && leg_before(planner, slot)->cost)
            pds_push(pushing, slot);
    }
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        if (pushing->to[slot] == PDSTAR_NO_NODE)
            pds_send(pushing, slot, pushing->from[slot]);
        if (planner->movers[slot].role == PDS_FREE)
            pds_take_last_step(planner, slot, find_option(planner, slot, pushing->to[slot]));
    }
}

/* ---- Into free space, where pushing takes more than one step ---- */

/* Takes a best step that is free. Failing that, returns a robot in the way that has not tried yet. */
static uint32_t try_last_step(pdstar_planner *planner, uint32_t slot)
{
    pds_lookahead *lookahead = &planner->lookahead;
    pds_table *table = &planner->table;
    const pds_leg *options = pds_options_of(planner, slot);
    pdstar_state *path = pds_table_path(table, slot);
    const pds_leg *best = NULL;
    uint32_t ahead = 0, free_count = 0;
    pds_table_own_step(table, slot, table->depth, 0);
    for (uint32_t i = 0; i < lookahead->option_stride && options[i].loss != PDS_FORBIDDEN; i++) {
        if (options[i].loss || !leg_before(planner, slot)->cost)
            continue;
        uint32_t blocker = pds_table_blocker(table, slot, pds_node(planner, path[table->depth - 1]),
                                             pds_node(planner, options[i].state), table->depth);
        if (!blocker && !pds_random_below(&lookahead->random, ++free_count))
            best = &options[i];
        if (blocker && blocker != PDS_WALL && !lookahead->stakes[blocker - 1].is_extended)
            ahead = blocker;
    }
    pds_take_last_step(planner, slot, best);
    pds_table_own_step(table, slot, table->depth, slot + 1);
    return free_count ? 0 : ahead;
}

static void extend_all(pdstar_planner *planner)
{
    pds_stake *stakes = planner->lookahead.stakes;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++)
        stakes[slot].is_extended = planner->movers[slot].role != PDS_FREE;
    for (uint32_t rank = 0; rank < planner->counters.robots; rank++) {
        uint32_t count = !stakes[planner->order[rank].item].is_extended;
        planner->stack[0] = planner->order[rank].item;
        while (count) {
            uint32_t slot = planner->stack[count - 1];
            stakes[slot].is_extended = true;
            uint32_t ahead = try_last_step(planner, slot);
            if (ahead)
                planner->stack[count++] = ahead - 1;
            else
                count--;
        }
    }
}

void pds_choose_last_steps(pdstar_planner *planner)
{
    if (planner->world->most_extras)
        extend_all(planner);
    else
        push_all(planner);
}
