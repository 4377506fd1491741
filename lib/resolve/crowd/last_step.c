/* The last step of every path. Carrying a path over leaves it a wait, and most robots can do better. */
#include "resolve/crowd/legs.h"

enum {
    NOISE_BITS = 8,
    TIE_BITS = NOISE_BITS + 3,
    FETCH_AHEAD = 8
};

/* NULL unless the robot could step to that node. */
static inline const pds_leg *find_option(const pds_lookahead *lookahead, uint32_t slot, pdstar_node node)
{
    for (const pds_leg *option = pds_options_of(lookahead, slot),
                       *end = option + pds_option_count(lookahead, slot);
         option < end; option++)
        if (pds_table_node(&lookahead->table, option->state) == node)
            return option;
    return NULL;
}

/* ---- By pushing, where a step holds nothing but its two nodes ---- */

/* How much a step is in the way of the robot that stands there: most if that one wants to come this way. */
static uint32_t hindrance_to(const pds_lookahead *lookahead, uint32_t slot, pdstar_node from)
{
    const pds_leg *toward = find_option(lookahead, slot, from);
    return toward && !toward->loss ? 3 : pds_option_count(lookahead, slot) ? 1 : 2;
}

/* Whether the robot that pushes another off a node would next want the node that this one goes to. */
static bool is_ahead_of(pds_lookahead *lookahead, uint32_t pusher, pdstar_node taken, pdstar_state state)
{
    const pds_leg *step = find_option(lookahead, pusher, taken);
    return step && step->cost && pds_cost_for(lookahead, pusher, state) < step->cost;
}

/* Only among options that lose the same is it worth asking whose way they are in. */
static uint32_t tie_break(pds_lookahead *lookahead, uint32_t slot, const pds_leg *option, uint32_t pusher)
{
    const pds_pushing *pushing = &lookahead->pushing;
    pdstar_node from = pushing->from[slot];
    uint32_t there = pds_who_is_on(pushing, pds_table_node(&lookahead->table, option->state)), hindrance = 0;
    if (there != PDS_NONE && pushing->to[there] == PDSTAR_NO_NODE)
        hindrance = option->loss ? 1 : hindrance_to(lookahead, there, from);
    if (pusher != PDS_NONE && option->loss && is_ahead_of(lookahead, pusher, from, option->state))
        hindrance += 4;
    uint64_t noise = pds_mix(lookahead->tick->seed + ((uint64_t)slot << 32 | option->state));
    return hindrance << NOISE_BITS | (uint32_t)noise % (1 << NOISE_BITS);
}

static void rank_nodes(void *context, pds_push_frame *frame, uint32_t pusher)
{
    pds_lookahead *lookahead = context;
    const pds_pushing *pushing = &lookahead->pushing;
    const pds_leg *open[PDSTAR_MAX_DEGREE];
    if (!pds_option_count(lookahead, frame->robot))
        pds_list_options(lookahead, frame->robot);
    uint32_t count = 0;
    for (const pds_leg *option = pds_options_of(lookahead, frame->robot),
                       *end = option + pds_option_count(lookahead, frame->robot);
         option < end; option++) {
        pdstar_node node = pds_table_node(&lookahead->table, option->state);
        /* A robot that nobody pushes would rather wait than lose more. */
        bool is_wanted = pusher != PDS_NONE ? node != pushing->from[pusher] : option->loss < PDS_STEP_LOSS;
        if (is_wanted && pds_who_takes(pushing, node) == PDS_NONE)
            open[count++] = option;
    }
    uint64_t keys[PDSTAR_MAX_DEGREE];
    for (uint32_t i = 0; i < count; i++) {
        uint32_t equals = 0;
        bool must_wait =
            !lookahead->table.allows_following &&
            pds_who_is_on(pushing, pds_table_node(&lookahead->table, open[i]->state)) != PDS_NONE;
        for (uint32_t k = 0; k < count; k++)
            equals += open[k]->loss == open[i]->loss;
        uint64_t key = (uint64_t)(open[i]->loss + (must_wait ? lookahead->tuning.occupied_loss : 0U))
                           << TIE_BITS |
                       (equals > 1 ? tie_break(lookahead, frame->robot, open[i], pusher) : 0);
        pds_add_choice(frame, keys, pds_table_node(&lookahead->table, open[i]->state), key);
    }
}

static PDS_ALWAYS_INLINE void fetch_ahead(const pds_lookahead *lookahead, uint32_t rank)
{
    if (lookahead->order->count < PDS_LARGE_FLEET || rank + FETCH_AHEAD >= lookahead->order->count)
        return;
    const pds_leg *options = pds_options_of(lookahead, lookahead->order->sorted[rank + FETCH_AHEAD].item);
    PDS_PREFETCH(options);
    PDS_PREFETCH(options + lookahead->option_stride - 1);
    uint32_t slot = lookahead->order->sorted[rank + FETCH_AHEAD / 2].item;
    for (const pds_leg *option = pds_options_of(lookahead, slot),
                       *end = option + pds_option_count(lookahead, slot);
         option < end; option++)
        pds_map_fetch(&lookahead->table.owners, pds_table_node(&lookahead->table, option->state)
                                                    << lookahead->table.time_bits);
}

/* Only the head of each pushed line moves. The others will ask again, and find room. */
static void hold_followers_back(pds_lookahead *lookahead)
{
    pds_pushing *pushing = &lookahead->pushing;
    for (uint32_t slot = 0; slot < lookahead->table.slot_count; slot++) {
        pdstar_node to = pushing->to[slot];
        if (lookahead->roles[slot] != PDS_FREE || to == PDSTAR_NO_NODE ||
            pds_who_is_on(pushing, to) == PDS_NONE)
            continue;
        pds_table_own(&lookahead->table, to, lookahead->table.depth, PDS_NONE);
        pushing->to[slot] = PDSTAR_NO_NODE;
    }
}

static void push_all(pds_lookahead *lookahead)
{
    pds_pushing *pushing = &lookahead->pushing;
    pds_table *table = &lookahead->table;
    pushing->owners = &table->owners;
    pushing->time_bits = table->time_bits;
    pushing->time = table->depth - 1;
    pushing->robot_count = table->slot_count;
    pushing->allows_rings = table->allows_rings;
    pushing->rank = rank_nodes;
    pushing->context = lookahead;
    for (uint32_t slot = 0; slot < lookahead->table.slot_count; slot++) {
        const pdstar_state *path = pds_table_path(table, slot);
        bool chooses = lookahead->roles[slot] == PDS_FREE;
        pushing->from[slot] = pds_table_node(&lookahead->table, path[table->depth - 1]);
        pushing->to[slot] = chooses ? PDSTAR_NO_NODE : pds_table_node(&lookahead->table, path[table->depth]);
    }
    bool is_turning_tick = lookahead->tuning.keeps_time && lookahead->tick->roster->ticks % 2;
    for (uint32_t rank = 0; !is_turning_tick && rank < lookahead->order->count; rank++) {
        uint32_t slot = lookahead->order->sorted[rank].item;
        fetch_ahead(lookahead, rank);
        if (pushing->to[slot] == PDSTAR_NO_NODE && pds_option_count(lookahead, slot))
            pds_push(pushing, slot);
    }
    if (!table->allows_following)
        hold_followers_back(lookahead);
    for (uint32_t slot = 0; slot < lookahead->table.slot_count; slot++) {
        if (pushing->to[slot] == PDSTAR_NO_NODE)
            pds_send(pushing, slot, pushing->from[slot]);
        if (lookahead->roles[slot] == PDS_FREE)
            pds_take_last_step(lookahead, slot, find_option(lookahead, slot, pushing->to[slot]));
    }
}

/* ---- Into free space, where pushing takes more than one step ---- */

/* Takes a best step that is free. Failing that, returns a robot in the way that has not tried yet. */
static uint32_t try_last_step(pds_lookahead *lookahead, uint32_t slot)
{
    pds_table *table = &lookahead->table;
    pdstar_state *path = pds_table_path(table, slot);
    const pds_leg *best = NULL;
    uint32_t ahead = PDS_NONE, free_count = 0;
    pds_table_own_step(table, slot, table->depth, PDS_NONE);
    for (const pds_leg *option = pds_options_of(lookahead, slot),
                       *end = option + pds_option_count(lookahead, slot);
         option < end; option++) {
        if (option->loss)
            continue;
        uint32_t blocker =
            pds_table_blocker(table, slot, pds_table_node(&lookahead->table, path[table->depth - 1]),
                              pds_table_node(&lookahead->table, option->state), table->depth);
        if (blocker == PDS_NONE && !pds_random_below(&lookahead->random, ++free_count))
            best = option;
        if (pds_is_robot(blocker) && !lookahead->scores[blocker].is_extended)
            ahead = blocker;
    }
    pds_take_last_step(lookahead, slot, best);
    pds_table_own_step(table, slot, table->depth, slot);
    return free_count ? PDS_NONE : ahead;
}

static void extend_all(pds_lookahead *lookahead)
{
    pds_score *scores = lookahead->scores;
    for (uint32_t slot = 0; slot < lookahead->table.slot_count; slot++)
        scores[slot].is_extended = lookahead->roles[slot] != PDS_FREE;
    for (uint32_t rank = 0; rank < lookahead->order->count; rank++) {
        uint32_t count = !scores[lookahead->order->sorted[rank].item].is_extended;
        lookahead->stack[0] = lookahead->order->sorted[rank].item;
        while (count) {
            uint32_t slot = lookahead->stack[count - 1];
            scores[slot].is_extended = true;
            uint32_t ahead = try_last_step(lookahead, slot);
            if (ahead != PDS_NONE)
                lookahead->stack[count++] = ahead;
            else
                count--;
        }
    }
}

void pds_choose_last_steps(pds_lookahead *lookahead)
{
    if (pds_can_push(lookahead))
        push_all(lookahead);
    else
        extend_all(lookahead);
}
