/* The plainest Dijkstra, as the oracle for the library's searches. */
#include "floor.h"

typedef struct frontier {
    pdstar_cost *costs;
    uint32_t *states;
    uint32_t count;
} frontier;

static void offer(frontier *open, uint32_t state, pdstar_cost cost)
{
    if (open->costs[state] == PDSTAR_UNREACHABLE)
        open->states[open->count++] = state;
    if (cost < open->costs[state])
        open->costs[state] = cost;
}

static uint32_t take_cheapest(frontier *open)
{
    uint32_t best = 0;
    for (uint32_t i = 1; i < open->count; i++)
        if (open->costs[open->states[i]] < open->costs[open->states[best]])
            best = i;
    uint32_t state = open->states[best];
    open->states[best] = open->states[--open->count];
    return state;
}

pdstar_cost *floor_costs_to(const floor_model *floor, const traveller *who, pdstar_node goal,
                            uint32_t heading)
{
    uint32_t each = who->turns ? 4 : 1, state_count = floor->node_count * each;
    frontier open = {zeroed(state_count, sizeof *open.costs), zeroed(state_count, sizeof *open.states), 0};
    for (uint32_t state = 0; state < state_count; state++)
        open.costs[state] = PDSTAR_UNREACHABLE;
    for (uint32_t i = 0; i < each; i++)
        if (!who->turns || !heading || heading == i + 1)
            offer(&open, goal * each + i, 0);
    while (open.count) {
        uint32_t state = take_cheapest(&open), facing = state % each;
        pdstar_cost cost = open.costs[state];
        for (const floor_edge *edge = floor->nodes[state / each].first_in; edge; edge = edge->next_in)
            if (floor_can_drive(floor, who, edge) && (!who->turns || edge->heading == facing + 1))
                offer(&open, edge->from * each + facing, cost + edge->cost);
        for (uint32_t turn = 1; who->turns && turn < 4; turn += 2)
            offer(&open, state - facing + (facing + turn) % 4, cost + 1);
    }
    free(open.states);
    return open.costs;
}
