/* The last step of every path. Carrying a path over leaves it a wait, and most robots can do better. */
#include "fleet/lookahead/legs.h"

enum {
    NOISE_BITS = 8,
    TIE_BITS = NOISE_BITS + 3,
    FETCH_AHEAD = 8,
    OCCUPIED_LOSS = 5 * PDS_STEP_LOSS / 2 /* of a node that has to be emptied a tick before */
};

/* NULL unless the robot could step to that node. */
static inline const pds_leg *find_option(const pdstar_planner *planner, uint32_t slot, pdstar_node node)
{
    const pds_leg *options = pds_options_of(planner, slot);
    for (const pds_leg *option = options; pds_is_option(planner, options, option); option++)
        if (pds_node(planner, option->state) == node)
            return option;
    return NULL;
}

/* ---- By pushing, where a step holds nothing but its two nodes ---- */

/* How much a step is in the way of the robot that stands there: most if that one wants to come this way. */
static uint32_t hindrance_to(const pdstar_planner *planner, uint32_t slot, pdstar_node from)
{
    const pds_leg *toward = find_option(planner, slot, from);
    return toward && !toward->loss ? 3 : pds_options_of(planner, slot)->loss == PDS_FORBIDDEN ? 2 : 1;
}

/* Whether the robot that pushes another off a node would next want the node that this one goes to. */
static bool is_ahead_of(pdstar_planner *planner, uint32_t pusher, pdstar_node taken, pdstar_state state)
{
    const pds_leg *step = find_option(planner, pusher, taken);
    return step && step->cost && pds_cost_for(planner, pusher, state) < step->cost;
}

/* Only among options that lose the same is it worth asking whose way they are in. */
static uint32_t tie_break(pdstar_planner *planner, uint32_t slot, const pds_leg *option, uint32_t pusher)
{
    const pds_pushing *pushing = &planner->pushing;
    pdstar_node from = pushing->from[slot];
    uint32_t there = pds_who_is_on(pushing, pds_node(planner, option->state)), hindrance = 0;
    if (there && pushing->to[there - 1] == PDSTAR_NO_NODE)
        hindrance = option->loss ? 1 : hindrance_to(planner, there - 1, from);
    if (pusher && option->loss && is_ahead_of(planner, pusher - 1, from, option->state))
        hindrance += 4;
    uint64_t noise = pds_mix(planner->tick_seed + ((uint64_t)slot << 32 | option->state));
    return hindrance << NOISE_BITS | (uint32_t)noise % (1 << NOISE_BITS);
}

static void rank_nodes(void *context, pds_push_frame *frame, uint32_t pusher)
{
    pdstar_planner *planner = context;
    const pds_pushing *pushing = &planner->pushing;
    const pds_leg *options = pds_options_of(planner, frame->robot), *open[PDSTAR_MAX_DEGREE];
    if (options->loss == PDS_FORBIDDEN)
        pds_list_options(planner, frame->robot);
    uint32_t count = 0;
    for (const pds_leg *option = options; pds_is_option(planner, options, option); option++) {
        pdstar_node node = pds_node(planner, option->state);
        /* A robot that nobody pushes would rather wait than lose more. */
        bool is_wanted = pusher ? node != pushing->from[pusher - 1] : option->loss < PDS_STEP_LOSS;
        if (is_wanted && !pds_who_takes(pushing, node))
            open[count++] = option;
    }
    uint64_t keys[PDSTAR_MAX_DEGREE];
    for (uint32_t i = 0; i < count; i++) {
        uint32_t equals = 0;
        bool must_wait =
            !planner->table.allows_following && pds_who_is_on(pushing, pds_node(planner, open[i]->state));
        for (uint32_t k = 0; k < count; k++)
            equals += open[k]->loss == open[i]->loss;
        uint64_t key = (uint64_t)(open[i]->loss + (must_wait ? OCCUPIED_LOSS : 0U)) << TIE_BITS |
                       (equals > 1 ? tie_break(planner, frame->robot, open[i], pusher) : 0);
        pds_add_choice(frame, keys, pds_node(planner, open[i]->state), key);
    }
}

static PDS_ALWAYS_INLINE void fetch_ahead(const pdstar_planner *planner, uint32_t rank)
{
    if (rank + FETCH_AHEAD >= planner->counters.robots)
        return;
    const pds_leg *options = pds_options_of(planner, planner->order[rank + FETCH_AHEAD].item);
    PDS_PREFETCH(options);
    PDS_PREFETCH(options + planner->lookahead.option_stride - 1);
    options = pds_options_of(planner, planner->order[rank + FETCH_AHEAD / 2].item);
    for (const pds_leg *option = options; pds_is_option(planner, options, option); option++)
        pds_map_fetch(&planner->table.owners, pds_node(planner, option->state) << planner->table.time_bits);
}

/* Only the head of each pushed line moves. The others will ask again, and find room. */
static void hold_followers_back(pdstar_planner *planner)
{
    pds_pushing *pushing = &planner->pushing;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        pdstar_node to = pushing->to[slot];
        if (planner->movers[slot].role != PDS_FREE || to == PDSTAR_NO_NODE || !pds_who_is_on(pushing, to))
            continue;
        pds_table_own(&planner->table, to, planner->table.depth, 0);
        pushing->to[slot] = PDSTAR_NO_NODE;
    }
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
        bool chooses = planner->movers[slot].role == PDS_FREE;
        pushing->from[slot] = pds_node(planner, path[table->depth - 1]);
        pushing->to[slot] = chooses ? PDSTAR_NO_NODE : pds_node(planner, path[table->depth]);
    }
    bool is_turning_tick = planner->effort.keeps_time && planner->counters.ticks % 2;
    for (uint32_t rank = 0; !is_turning_tick && rank < planner->counters.robots; rank++) {
        uint32_t slot = planner->order[rank].item;
        fetch_ahead(planner, rank);
        if (pushing->to[slot] == PDSTAR_NO_NODE && pds_options_of(planner, slot)->loss != PDS_FORBIDDEN)
            pds_push(pushing, slot);
    }
    if (!table->allows_following)
        hold_followers_back(planner);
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
    for (const pds_leg *option = options; pds_is_option(planner, options, option); option++) {
        if (option->loss)
            continue;
        uint32_t blocker = pds_table_blocker(table, slot, pds_node(planner, path[table->depth - 1]),
                                             pds_node(planner, option->state), table->depth);
        if (!blocker && !pds_random_below(&lookahead->random, ++free_count))
            best = option;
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
    if (pds_can_push(planner))
        push_all(planner);
    else
        extend_all(planner);
}
