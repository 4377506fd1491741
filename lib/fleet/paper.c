#include "base/heap.h"
#include "fleet/fleet.h"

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

/* Sets `way` to the first step of the cheapest route that starts with one of `ways` and never comes back, if
 * there is one. False if there is no memory. */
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
        pdstar_arc arcs[PDSTAR_MAX_DEGREE];
        for (uint32_t i = pds_graph_moves(search->mover->graph, top.state, arcs); i-- > 0;)
            if (!reach(search, arcs[i].state, top.key - top.value + arcs[i].cost, top.tag))
                return false;
    }
    return true;
}

/* The moves that clash with none granted so far, cheapest first. Sets whether the first is a best move. */
static uint32_t safe_moves(pdstar_planner *planner, uint32_t slot, pdstar_arc *safe, bool *has_best)
{
    const pds_mover *mover = &planner->movers[slot];
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    pdstar_cost totals[PDSTAR_MAX_DEGREE];
    uint32_t count = 0;
    for (uint32_t i = 0, arc_count = pds_graph_moves(mover->graph, mover->state, arcs); i < arc_count; i++) {
        if (pds_table_blocker(&planner->table, slot, pds_node(planner, mover->state),
                              pds_node(planner, arcs[i].state), 1))
            continue;
        pdstar_cost rest = pds_routes_cost(&planner->routes, mover->route, arcs[i].state);
        if (!pds_is_finite(rest))
            continue;
        uint32_t place = count++;
        for (; place > 0 && totals[place - 1] > rest + arcs[i].cost; place--) {
            totals[place] = totals[place - 1];
            safe[place] = safe[place - 1];
        }
        totals[place] = rest + arcs[i].cost;
        safe[place] = arcs[i];
    }
    *has_best = count && totals[0] == mover->cost;
    return count;
}

/* Sets the robot's next state, which is its own if no move is safe. False if there is no memory. */
static bool choose_move(pdstar_planner *planner, uint32_t slot)
{
    pds_mover *mover = &planner->movers[slot];
    pdstar_arc safe[PDSTAR_MAX_DEGREE];
    bool has_best, has_memory = true;
    uint32_t count = safe_moves(planner, slot, safe, &has_best), way = 0;
    if (!has_best && count > 1) {
        /* Without a detour it goes back to where it came from, or failing that to the cheapest node. */
        for (uint32_t i = 0; i < count; i++)
            if (pds_node(planner, safe[i].state) == planner->robots[slot].came_from)
                way = i;
        overlay search = {.planner = planner, .mover = mover, .account.pool = &planner->terrain.pool};
        has_memory = find_detour(&search, safe, count, &way);
        pds_costs_free(&search.seen, &search.account);
        pds_list_free(&search.open, &search.account, sizeof(pds_heap_entry));
    }
    mover->next = count ? safe[way].state : mover->state;
    return has_memory;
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

/* A robot with no safe move waits, and the one that was granted its node has to choose again. */
static bool decide_in_turn(pdstar_planner *planner, uint32_t slot)
{
    for (uint32_t chooser = slot + 1; chooser;) {
        slot = chooser - 1;
        pds_mover *mover = &planner->movers[slot];
        if (!choose_move(planner, slot))
            return false;
        mover->was_forced = mover->next == mover->state;
        chooser =
            mover->was_forced ? pds_table_owner(&planner->table, pds_node(planner, mover->state), 1) : 0;
        if (chooser) {
            pds_table_own_step(&planner->table, chooser - 1, 1, 0);
            leave_undecided(planner, chooser - 1);
        }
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
