#include "resolve/paper/detour.h"

#include "base/heap.h"

/* A search around virtual obstacles. The paper copies the robot's D* Lite and repairs the copy; an A* that is
 * led by the robot's costs finds the same step, and touches only the detour. */
typedef struct overlay {
    pds_routes *routes;
    const pds_mover *mover;
    pds_account account;
    pds_costs seen;
    pds_list open;
} overlay;

/* Reaches a state that lies beyond the first step `way`. */
static bool reach(overlay *search, pdstar_state state, pdstar_cost spent, uint32_t way)
{
    pdstar_cost rest = pds_routes_cost(search->routes, search->mover->route, state);
    uint32_t address = pds_address_of(&search->mover->graph->tiling, state);
    if (state == search->mover->state || !pds_is_finite(rest) ||
        pds_costs_get(&search->seen, address) <= spent)
        return true;
    if (!pds_costs_set(&search->seen, &search->account, address, spent) ||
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
        if (!may_expand(search->routes))
            break;
        pdstar_arc arcs[PDSTAR_MAX_DEGREE];
        for (uint32_t i = pds_graph_moves(search->mover->graph, top.state, arcs); i-- > 0;)
            if (!reach(search, arcs[i].state, top.key - top.value + arcs[i].cost, top.tag))
                return false;
    }
    return true;
}

pdstar_state pds_choose_as_paper(pds_routes *routes, const pds_mover *mover, pdstar_node came_from,
                                 pdstar_arc *moves, uint32_t count)
{
    pdstar_cost least = PDSTAR_UNREACHABLE;
    uint32_t way = 0, way_count = 0;
    for (uint32_t i = 0; i < count && least != mover->cost; i++) {
        pdstar_cost rest = pds_routes_cost(routes, mover->route, moves[i].state);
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
            if (pds_node_of(mover->graph, moves[i].state) == came_from)
                way = i;
        overlay search = {.routes = routes, .mover = mover, .account.pool = &routes->terrain->pool};
        has_memory = find_detour(&search, moves, way_count, &way);
        pds_costs_free(&search.seen, &search.account);
        pds_list_free(&search.open, &search.account, sizeof(pds_heap_entry));
    }
    return !has_memory ? PDSTAR_NO_STATE : way_count ? moves[way].state : mover->state;
}
