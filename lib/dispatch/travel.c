#include "dispatch/travel.h"

#include "base/error.h"
#include "base/memory.h"

/* A state on a way, and what is left from there, but for the turn that it starts with. */
typedef struct pds_stage {
    pdstar_estimate rest;
    pdstar_state state, next;
} stage;

static const pdstar_estimate unreachable = {PDSTAR_UNREACHABLE, PDSTAR_UNREACHABLE};
static const pdstar_estimate pending = {PDSTAR_COST_PENDING, PDSTAR_COST_PENDING};

void pds_travel_begin(pds_travel *travel, uint32_t robot_class, pdstar_node node, pdstar_state focus,
                      uint64_t budget)
{
    travel->loan = pds_lend_route(travel->tick, robot_class, node, focus, budget);
    travel->robot_class = robot_class;
    travel->is_out_of_memory = !travel->loan.route;
}

static const stage *stage_at(const pds_travel *travel, pdstar_state state)
{
    uint32_t index = travel->stage_count ? pds_map_get(&travel->stages_at, state) : PDS_NONE;
    return index == PDS_NONE ? NULL : &travel->stages[index];
}

static bool add_stage(pds_travel *travel, pdstar_state state, pdstar_state next)
{
    const pdstar_allocator *allocator = travel->tick->allocator;
    travel->is_out_of_memory =
        !PDS_RESERVE(allocator, travel->stages, travel->stage_count + 1ULL) ||
        !pds_map_reserve(&travel->stages_at, allocator, travel->loan.route->graph->state_count,
                         travel->stage_count + 1ULL);
    if (travel->is_out_of_memory)
        return false;
    travel->stages[travel->stage_count] = (stage){.state = state, .next = next};
    pds_map_set(&travel->stages_at, state, travel->stage_count++);
    return true;
}

static void keep_stages(pds_travel *travel, uint32_t count)
{
    while (travel->stage_count > count)
        pds_map_set(&travel->stages_at, travel->stages[--travel->stage_count].state, PDS_NONE);
}

static pdstar_estimate rest_from(const pds_travel *travel, pdstar_state state, pdstar_node came_from)
{
    const pds_motion *motion = travel->tick->motion;
    const stage *known = stage_at(travel, state);
    if (!known)
        return (pdstar_estimate){0};
    uint32_t bend = pds_bend_ticks(motion, travel->robot_class, came_from, pds_node(motion, state),
                                   pds_node(motion, known->next));
    return (pdstar_estimate){known->rest.cost, known->rest.ticks + (bend == PDS_NONE ? 0 : bend)};
}

static pdstar_estimate descend_from(pds_travel *travel, pdstar_state state, pdstar_node came_from)
{
    const pds_motion *motion = travel->tick->motion;
    pds_routes *routes = travel->tick->routes;
    pdstar_cost cost =
        travel->is_out_of_memory ? PDSTAR_UNREACHABLE : pds_routes_cost(routes, travel->loan.route, state);
    if (!pds_is_finite(cost))
        return cost == PDSTAR_UNREACHABLE ? unreachable : pending;
    uint32_t first = travel->stage_count;
    for (pdstar_state at = state, next = state; cost && !stage_at(travel, at); at = next) {
        if (!pds_routes_advance(routes, travel->loan.route, &next, &cost) || !add_stage(travel, at, next)) {
            keep_stages(travel, first);
            return pending;
        }
    }
    for (uint32_t i = travel->stage_count; i-- > first;) {
        stage *at = &travel->stages[i];
        at->rest = rest_from(travel, at->next, pds_node(motion, at->state));
        at->rest.cost += pds_move_cost(motion, at->state, at->next);
        at->rest.ticks += pds_move_ticks(motion, travel->robot_class, at->state, at->next);
    }
    return rest_from(travel, state, came_from);
}

pdstar_estimate pds_travel_from(pds_travel *travel, pdstar_state state, pdstar_node came_from)
{
    const pds_motion *motion = travel->tick->motion;
    pdstar_estimate forced = {0};
    while (!travel->is_out_of_memory && state != travel->loan.route->key.goal) {
        pdstar_node next = pds_forced_move(motion, travel->robot_class, came_from, state);
        if (next == PDSTAR_NO_NODE)
            break;
        forced.cost += pds_move_cost(motion, state, next);
        forced.ticks += pds_move_ticks(motion, travel->robot_class, state, next);
        came_from = state;
        state = next;
    }
    return pds_join_ways(forced, descend_from(travel, state, came_from));
}

pdstar_estimate pds_travel_from_node(pds_travel *travel, pdstar_node node)
{
    uint32_t heading_bits = travel->tick->motion->heading_bits;
    pdstar_estimate best = unreachable;
    for (uint32_t heading = 0; heading >> heading_bits == 0; heading++) {
        pdstar_estimate way = pds_travel_from(travel, node << heading_bits | heading, PDSTAR_NO_NODE);
        if (way.cost == PDSTAR_COST_PENDING)
            return way;
        best = way.cost < best.cost ? way : best;
    }
    return best;
}

pdstar_status pds_travel_end(pds_travel *travel, pdstar_error *error)
{
    keep_stages(travel, 0);
    PDS_TRY(pds_routes_take_back(travel->tick->routes, travel->loan, error));
    return travel->is_out_of_memory ? PDS_NO_MEMORY(error) : PDSTAR_OK;
}

void pds_travel_free(pds_travel *travel)
{
    pds_map_free(&travel->stages_at, travel->tick->allocator);
    pds_free(travel->tick->allocator, travel->stages);
}
