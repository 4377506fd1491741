#include "fleet/paper.h"

#include "base/heap.h"
#include "fleet/fleet.h"

enum {
    PATIENCE = 16, /* ticks without getting nearer the goal */
    STRAYS_ONE_IN = 4
};

/* A search around virtual obstacles. The paper copies the robot's D* Lite and repairs the copy; an A* that is
 * led by the robot's costs finds the same step, and touches only the detour. */
typedef struct overlay {
    pdstar_planner *planner;
    const pds_mover *mover;
    pds_account account;
    pds_costs seen;
    pds_list open;
} overlay;

/* Reaches a state that lies beyond the first step `way`. */
static bool reach(overlay *search, pdstar_state state, pdstar_cost spent, uint32_t way)
{
    pdstar_cost rest = pds_routes_cost(&search->planner->routes, search->mover->route, state);
    uint32_t slot = pds_slot_of(&search->mover->graph->tiling, state);
    if (state == search->mover->state || !pds_is_finite(rest) || pds_costs_get(&search->seen, slot) <= spent)
        return true;
    if (!pds_costs_set(&search->seen, &search->account, slot, spent) ||
        !pds_heap_room(&search->open, &search->account, 1))
        return false;
    pds_heap_push(&search->open, (pds_heap_entry){spent + rest, rest, state, way});
    return true;
}

/* A detour is search work like any other. */
static bool may_expand(pds_routes *routes)
{
    if (!routes->budget)
        return false;
    routes->budget -= routes->budget != UINT64_MAX;
    routes->expansions++;
    return true;
}

/* Sets `way` to the first step of the cheapest route that starts with one of `ways` and never comes back, if
 * it finds one. False if there is no memory. */
static bool find_detour(overlay *search, const pdstar_arc *ways, uint32_t way_count, uint32_t *way)
{
    for (uint32_t i = 0; i < way_count; i++)
        if (!reach(search, ways[i].state, ways[i].cost, i))
            return false;
    while (search->open.count) {
        pds_heap_entry top = pds_heap_pop(&search->open);
        /* From a state that is no farther than the robot's own, the best route does not pass the robot. */
        if (top.value <= search->mover->cost) {
            *way = top.tag;
            return true;
        }
        if (!may_expand(&search->planner->routes))
            break;
        pdstar_arc arcs[PDSTAR_MAX_DEGREE];
        for (uint32_t i = pds_graph_moves(search->mover->graph, top.state, arcs); i-- > 0;)
            if (!reach(search, arcs[i].state, top.key - top.value + arcs[i].cost, top.tag))
                return false;
    }
    return true;
}

bool pds_choose_as_paper(pdstar_planner *planner, pds_mover *mover, pdstar_node came_from, pdstar_arc *moves,
                         uint32_t count)
{
    pdstar_cost least = PDSTAR_UNREACHABLE;
    uint32_t way = 0, way_count = 0;
    for (uint32_t i = 0; i < count && least != mover->cost; i++) {
        pdstar_cost rest = pds_routes_cost(&planner->routes, mover->route, moves[i].state);
        if (!pds_is_finite(rest))
            continue;
        if (rest + moves[i].cost < least) {
            least = rest + moves[i].cost;
            way = way_count;
        }
        moves[way_count++] = moves[i];
    }
    bool has_memory = true;
    if (least != mover->cost && way_count > 1) {
        /* Without a detour it goes back to where it came from, or failing that to the cheapest node. */
        for (uint32_t i = 0; i < way_count; i++)
            if (pds_node(planner, moves[i].state) == came_from)
                way = i;
        overlay search = {.planner = planner, .mover = mover, .account.pool = &planner->terrain.pool};
        has_memory = find_detour(&search, moves, way_count, &way);
        pds_costs_free(&search.seen, &search.account);
        pds_list_free(&search.open, &search.account, sizeof(pds_heap_entry));
    }
    mover->next = way_count ? moves[way].state : mover->state;
    return has_memory;
}

static uint32_t blocker_of(const pdstar_planner *planner, uint32_t slot, pdstar_state to)
{
    pdstar_node from = pds_node(planner, planner->movers[slot].state);
    return pds_table_blocker(&planner->table, slot, from, pds_node(planner, to), 1);
}

static bool keeps_route(pdstar_planner *planner, const pds_mover *mover, pdstar_state to)
{
    return pds_is_finite(pds_routes_cost(&planner->routes, mover->route, to));
}

/* The rules have no memory, so robots that meet head-on can push each other back and forth for ever. One that
 * is getting nowhere sometimes takes a move by lot. Returns whether it does now. */
static bool stray(pdstar_planner *planner, uint32_t slot, const pdstar_arc *moves, uint32_t count)
{
    pds_mover *mover = &planner->movers[slot];
    uint64_t lot = planner->tick_seed + slot;
    if (mover->stalled < PATIENCE || !count || pds_random_below(&lot, STRAYS_ONE_IN))
        return false;
    mover->next = moves[pds_random_below(&lot, count)].state;
    return keeps_route(planner, mover, mover->next);
}

/* Chooses among the moves that clash with none granted so far. */
static bool choose_move(pdstar_planner *planner, uint32_t slot)
{
    pds_mover *mover = &planner->movers[slot];
    pdstar_arc moves[PDSTAR_MAX_DEGREE];
    uint32_t count = 0;
    for (uint32_t i = 0, all = pds_graph_moves(mover->graph, mover->state, moves); i < all; i++)
        if (!blocker_of(planner, slot, moves[i].state))
            moves[count++] = moves[i];
    return stray(planner, slot, moves, count) ||
           pds_choose_as_paper(planner, mover, planner->robots[slot].came_from, moves, count);
}

static void grant(pdstar_planner *planner, uint32_t slot)
{
    pds_table_path(&planner->table, slot)[1] = planner->movers[slot].next;
    pds_table_own_step(&planner->table, slot, 1, slot + 1);
}

/* Whatever a robot goes on to do, it holds the zones of the node that it stands on. */
static void leave_undecided(pdstar_planner *planner, uint32_t slot)
{
    pdstar_state state = planner->movers[slot].state;
    pds_table_path(&planner->table, slot)[1] = state;
    pds_table_own_extras(&planner->table, pds_node(planner, state), pds_node(planner, state), 1, slot + 1);
}

static void take_back(pdstar_planner *planner, uint32_t slot)
{
    pds_table_own_step(&planner->table, slot, 1, 0);
    leave_undecided(planner, slot);
}

/* Gives a robot the move to `to` if `other`, whose granted move is in the way, has a second choice. */
static bool try_taking(pdstar_planner *planner, uint32_t slot, pdstar_state to, uint32_t other)
{
    pds_mover *mover = &planner->movers[slot], *giver = &planner->movers[other];
    pdstar_state granted = giver->next;
    take_back(planner, other);
    if (!blocker_of(planner, slot, to)) {
        mover->next = to;
        grant(planner, slot);
        if (!choose_move(planner, other))
            return false;
        if (giver->next == giver->state) {
            take_back(planner, slot);
            mover->next = mover->state;
            giver->next = granted;
        }
    }
    grant(planner, other);
    return true;
}

/* Not stopping outranks the order: a robot that is hemmed in asks those around it to choose again, the one
 * that was last in the order first. */
static bool ask_for_room(pdstar_planner *planner, uint32_t slot)
{
    const pds_mover *mover = &planner->movers[slot];
    pdstar_arc moves[PDSTAR_MAX_DEGREE];
    pds_keyed asks[2 * PDSTAR_MAX_DEGREE];
    uint32_t count = 0;
    for (uint32_t i = pds_graph_moves(mover->graph, mover->state, moves); i-- > 0;) {
        uint32_t blocker = blocker_of(planner, slot, moves[i].state);
        if (!blocker || blocker == PDS_WALL)
            continue;
        const pds_mover *other = &planner->movers[blocker - 1];
        const pdstar_state *path = pds_table_path(&planner->table, blocker - 1);
        if (path[1] != path[0] && keeps_route(planner, mover, moves[i].state))
            asks[count++] = (pds_keyed){other->rank, moves[i].state};
    }
    pds_sort(asks, count);
    while (count-- > 0 && mover->next == mover->state)
        if (!try_taking(planner, slot, asks[count].item, planner->order[asks[count].key].item))
            return false;
    return true;
}

/* A robot that gets no move waits, and the one that was granted its node has to choose again. */
static bool decide_in_turn(pdstar_planner *planner, uint32_t slot)
{
    for (uint32_t chooser = slot + 1; chooser;) {
        slot = chooser - 1;
        pds_mover *mover = &planner->movers[slot];
        if (!choose_move(planner, slot) || (mover->next == mover->state && !ask_for_room(planner, slot)))
            return false;
        mover->was_forced = mover->next == mover->state;
        chooser =
            mover->was_forced ? pds_table_owner(&planner->table, pds_node(planner, mover->state), 1) : 0;
        if (chooser)
            take_back(planner, chooser - 1);
        grant(planner, slot);
    }
    return true;
}

bool pds_plan_as_paper(pdstar_planner *planner)
{
    if (!pds_table_reset(planner, 1))
        return false;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        const pds_mover *mover = &planner->movers[slot];
        if (mover->role == PDS_FREE && mover->cost)
            leave_undecided(planner, slot);
        else if (mover->role != PDS_ABSENT)
            grant(planner, slot);
    }
    for (uint32_t rank = 0; rank < planner->active_count; rank++) {
        uint32_t slot = planner->order[rank].item;
        if (planner->movers[slot].role == PDS_FREE && !decide_in_turn(planner, slot))
            return false;
    }
    return true;
}
