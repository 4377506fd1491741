#include "resolve/paper/paper.h"

#include "base/memory.h"
#include "motion/table.h"
#include "resolve/lineup.h"
#include "resolve/paper/detour.h"

typedef struct paper {
    const pds_tick *tick;
    pds_lineup lineup;
    /* This tick's. */
    const pds_mover *movers;
    pds_choice *choices; /* by slot */
    /* Scratch. */
    pds_table table;
} paper;

static uint32_t blocker_of(const paper *rules, uint32_t slot, pdstar_state to)
{
    pdstar_node from = pds_node_under(rules->tick, &rules->movers[slot]);
    return pds_table_blocker(&rules->table, slot, from, pds_node(rules->tick->motion, to), 1);
}

static bool keeps_route(const paper *rules, uint32_t slot, pdstar_state to)
{
    return pds_is_finite(pds_routes_cost(rules->tick->routes, rules->movers[slot].route, to));
}

static bool stays(const paper *rules, uint32_t slot)
{
    return rules->choices[slot].next == rules->movers[slot].state;
}

/* The rules have no memory, so robots that meet head-on can push each other back and forth for ever. One that
 * is getting nowhere sometimes takes a move by lot. Returns whether it does now. */
static bool stray(paper *rules, uint32_t slot, const pdstar_arc *moves, uint32_t count)
{
    const pds_paper_tuning *tuning = &rules->tick->tuning->paper;
    uint64_t lot = rules->tick->seed + slot;
    if (rules->lineup.progress.headways[slot].stalled < tuning->patience || !count ||
        pds_random_below(&lot, tuning->strays_one_in))
        return false;
    rules->choices[slot].next = moves[pds_random_below(&lot, count)].state;
    return keeps_route(rules, slot, rules->choices[slot].next);
}

/* Chooses among the moves that clash with none granted so far. */
static bool choose_move(paper *rules, uint32_t slot)
{
    const pds_mover *mover = &rules->movers[slot];
    pdstar_arc moves[PDSTAR_MAX_DEGREE];
    uint32_t count = 0;
    for (uint32_t i = 0, all = pds_graph_moves(mover->graph, mover->state, moves); i < all; i++)
        if (blocker_of(rules, slot, moves[i].state) == PDS_NONE)
            moves[count++] = moves[i];
    if (!stray(rules, slot, moves, count))
        rules->choices[slot].next = pds_choose_as_paper(
            rules->tick->routes, mover, rules->tick->roster->robots[slot].came_from, moves, count);
    return rules->choices[slot].next != PDSTAR_NO_STATE;
}

static void grant(paper *rules, uint32_t slot)
{
    pds_table_path(&rules->table, slot)[1] = rules->choices[slot].next;
    pds_table_own_step(&rules->table, slot, 1, slot);
}

/* Whatever a robot goes on to do, it holds the exclusions of the node that it stands on. */
static void leave_undecided(paper *rules, uint32_t slot)
{
    pdstar_node node = pds_node_under(rules->tick, &rules->movers[slot]);
    pds_table_path(&rules->table, slot)[1] = rules->movers[slot].state;
    pds_table_own_extras(&rules->table, node, node, 1, slot);
}

static void take_back(paper *rules, uint32_t slot)
{
    pds_table_own_step(&rules->table, slot, 1, PDS_NONE);
    leave_undecided(rules, slot);
}

/* Gives a robot the move to `to` if `other`, whose granted move is in the way, has a second choice. */
static bool try_taking(paper *rules, uint32_t slot, pdstar_state to, uint32_t other)
{
    pdstar_state granted = rules->choices[other].next;
    take_back(rules, other);
    if (blocker_of(rules, slot, to) == PDS_NONE) {
        rules->choices[slot].next = to;
        grant(rules, slot);
        if (!choose_move(rules, other))
            return false;
        if (stays(rules, other)) {
            take_back(rules, slot);
            rules->choices[slot].next = rules->movers[slot].state;
            rules->choices[other].next = granted;
        }
    }
    grant(rules, other);
    return true;
}

/* Not stopping outranks the order: a robot that is hemmed in asks those around it to choose again, the one
 * that was last in the order first. */
static bool ask_for_room(paper *rules, uint32_t slot)
{
    const pds_mover *mover = &rules->movers[slot];
    const pds_order *order = &rules->lineup.order;
    pdstar_arc moves[PDSTAR_MAX_DEGREE];
    pds_keyed asks[2 * PDSTAR_MAX_DEGREE];
    uint32_t count = 0;
    for (uint32_t i = pds_graph_moves(mover->graph, mover->state, moves); i-- > 0;) {
        uint32_t blocker = blocker_of(rules, slot, moves[i].state);
        if (!pds_is_robot(blocker))
            continue;
        const pdstar_state *path = pds_table_path(&rules->table, blocker);
        if (path[1] != path[0] && keeps_route(rules, slot, moves[i].state))
            asks[count++] = (pds_keyed){order->standings[blocker].rank, moves[i].state};
    }
    pds_sort(asks, count);
    while (count-- > 0 && stays(rules, slot))
        if (!try_taking(rules, slot, asks[count].item, order->sorted[asks[count].key].item))
            return false;
    return true;
}

/* A robot that gets no move waits, and the one that was granted its node has to choose again. A wait is never
 * taken back, so this ends. */
static bool decide_in_turn(paper *rules, uint32_t chooser)
{
    for (uint32_t slot = chooser; slot != PDS_NONE; slot = chooser) {
        if (!choose_move(rules, slot) || (stays(rules, slot) && !ask_for_room(rules, slot)))
            return false;
        rules->choices[slot].was_forced = stays(rules, slot);
        chooser = stays(rules, slot)
                      ? pds_table_owner(&rules->table, pds_node_under(rules->tick, &rules->movers[slot]), 1)
                      : PDS_NONE;
        if (chooser != PDS_NONE)
            take_back(rules, chooser);
        grant(rules, slot);
    }
    return true;
}

static bool resolve_conflicts(paper *rules)
{
    const pds_tick *tick = rules->tick;
    const pds_order *order = &rules->lineup.order;
    uint32_t count = rules->lineup.movers.count;
    /* The paper's rules know no waiting, so a follower is held back only when its move is due. */
    pds_table_shape shape = {.slot_count = count, .depth = 1, .allows_following = true};
    if (!PDS_RESERVE(tick->allocator, rules->choices, count) ||
        !pds_table_reset(&rules->table, tick->allocator, tick->motion, shape))
        return false;
    for (uint32_t slot = 0; slot < count; slot++) {
        const pds_mover *mover = &rules->movers[slot];
        rules->choices[slot] = (pds_choice){.next = mover->state};
        if (mover->role == PDS_ABSENT)
            continue;
        pds_table_stand(&rules->table, slot, mover->state);
        if (mover->role == PDS_FREE && mover->cost)
            leave_undecided(rules, slot);
        else
            grant(rules, slot);
    }
    for (uint32_t rank = 0; rank < order->active_count; rank++) {
        uint32_t slot = order->sorted[rank].item;
        if (rules->movers[slot].role == PDS_FREE && !decide_in_turn(rules, slot))
            return false;
    }
    return true;
}

/* ---- As a resolver ---- */

static void *create(const pds_tick *tick)
{
    paper *rules = pds_allocate_zeroed(tick->allocator, 1, sizeof *rules);
    if (rules)
        rules->tick = tick;
    return rules;
}

static void destroy(void *state)
{
    paper *rules = state;
    const pdstar_allocator *allocator = rules->tick->allocator;
    pds_lineup_free(&rules->lineup, allocator);
    pds_table_free(&rules->table, allocator);
    PDS_FREE_ALL(allocator, rules->choices, rules);
}

static bool plan(void *state, pds_plan *made)
{
    paper *rules = state;
    pds_lineup *lineup = &rules->lineup;
    if (!pds_lineup_begin(lineup, rules->tick) || !pds_lineup_rank(lineup, rules->tick, &(pds_pockets){0}))
        return false;
    rules->movers = lineup->movers.all;
    if (resolve_conflicts(rules))
        made->proposals = pds_stalls_plan(&lineup->stalls, rules->tick, &lineup->movers, rules->choices);
    return made->proposals;
}

static bool follow_up(void *state, const pds_occupancy *occupancy)
{
    paper *rules = state;
    pds_stalls_follow_up(&rules->lineup.stalls, rules->tick, &rules->lineup.movers, occupancy);
    return true;
}

static void commit(void *state, pds_roster *roster)
{
    paper *rules = state;
    pds_lineup_commit(&rules->lineup, rules->tick, rules->choices, roster);
}

static void store(void *state, pds_archive *archive)
{
    paper *rules = state;
    pds_store_lineup(archive, &rules->lineup, rules->tick);
}

const pds_resolver *pds_paper_resolver(void)
{
    static const pds_resolver resolver = {create, destroy, plan, follow_up, commit, NULL, NULL, store};
    return &resolver;
}
