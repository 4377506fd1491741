#include "search/route.h"

#include "search/dstar_lite.h"

/* Above the cost of any route, and what `answers` holds for "unreachable". */
#define IMPOSSIBLE_COST (UINT64_C(1) << 62)

enum {
    UPDATE_BATCH = 256
};

static bool is_dstar_lite(const pdstar_search *search)
{
    const pdstar_search *ours = pdstar_search_dstar_lite();
    return search->create == ours->create && search->answer == ours->answer;
}

static const pds_costs_view *exact_costs(const pdstar_search *search, const pds_route *route)
{
    return route->has_instance && is_dstar_lite(search) ? pds_dstar_lite_exact_costs(route->instance) : NULL;
}

static void take_stock(const pdstar_search *search, pds_route *route)
{
    const pds_costs_view *own = exact_costs(search, route);
    route->known = own ? *own : route->answers.narrow;
    uint64_t held = route->has_instance && search->memory ? search->memory(route->instance) : 0;
    route->bytes = route->account.bytes + PDS_MIN(held, UINT64_C(1) << 38);
}

static void drop_instance(const pdstar_search *search, pds_route *route)
{
    if (route->has_instance)
        search->destroy(route->instance);
    route->has_instance = false;
}

void pds_route_forget(const pdstar_search *search, pds_route *route)
{
    drop_instance(search, route);
    pds_costs_free(&route->answers, &route->account);
    take_stock(search, route);
}

/* Returns whether the job goes on. */
static bool check(pds_job *job, pdstar_status status, const char *fault)
{
    if (status == PDSTAR_OK)
        return true;
    job->status = status == PDSTAR_OUT_OF_MEMORY ? PDSTAR_OUT_OF_MEMORY : PDSTAR_SEARCH_FAILED;
    job->fault = fault;
    pds_route_forget(job->search, job->route);
    return false;
}

static bool is_goal(const pds_route *route, pdstar_state state)
{
    return pds_node_of(route->graph, state) == route->key.goal &&
           (!route->key.heading || state % PDS_HEADINGS + 1 == route->key.heading);
}

static bool start_search(pds_job *job)
{
    pds_route *route = job->route;
    const pdstar_search *search = job->search;
    pdstar_state goals[PDS_HEADINGS], first = route->key.goal << route->graph->heading_bits;
    uint32_t count = 0;
    for (uint32_t heading = 0; heading >> route->graph->heading_bits == 0; heading++)
        if (is_goal(route, first + heading))
            goals[count++] = first + heading;
    route->instance = NULL;
    if (!check(job, search->create(search->context, route->graph, goals, count, &route->instance),
               "could not be created"))
        return false;
    route->has_instance = true;
    job->searches_started++;
    if (is_dstar_lite(search))
        pds_costs_free(&route->answers, &route->account);
    return true;
}

static const char *fault_in(const pds_job *job, pdstar_state state, pdstar_cost cost, uint64_t expansions)
{
    const pds_route *route = job->route;
    pdstar_state goal = route->key.goal << route->graph->heading_bits;
    if (cost == PDSTAR_COST_PENDING)
        return expansions < job->budget ? "gave up before its budget was spent" : NULL;
    if (cost >= IMPOSSIBLE_COST && cost != PDSTAR_UNREACHABLE)
        return "gave no cost, or one beyond any route's";
    if (cost == 0 || cost < pds_graph_lower_bound(route->graph, state, goal))
        return "gave a cost below the lower bound";
    return NULL;
}

static pdstar_cost ask_search(pds_job *job, pdstar_state state)
{
    pds_route *route = job->route;
    if (!route->has_instance && !job->budget)
        return PDSTAR_COST_PENDING;
    if (!route->has_instance && !start_search(job))
        return PDSTAR_UNREACHABLE;
    pdstar_cost cost = IMPOSSIBLE_COST;
    pdstar_state asked = state;
    pdstar_query query = {.size = sizeof query,
                          .count = 1,
                          .budget = job->budget,
                          .focus = route->focus,
                          .states = &asked,
                          .costs = &cost};
    if (!check(job, job->search->answer(route->instance, &query), "failed to answer"))
        return PDSTAR_UNREACHABLE;
    const char *fault = fault_in(job, state, cost, query.expansions);
    if (!check(job, fault ? PDSTAR_SEARCH_FAILED : PDSTAR_OK, fault))
        return PDSTAR_UNREACHABLE;
    job->expansions += query.expansions;
    if (job->budget != UINT64_MAX)
        job->budget -= PDS_MIN(query.expansions, job->budget);
    return cost;
}

/* Turning on the spot from one heading to another. */
static pdstar_cost turning_cost(const pdstar_graph *graph, uint32_t from, uint32_t to)
{
    uint32_t quarters = (to - from) % PDS_HEADINGS;
    return graph->heading_bits ? (pdstar_cost)graph->lanes.turn * (quarters == 3 ? 1 : quarters) : 0;
}

static pdstar_cost ask_open_state(pds_job *job, pdstar_state state)
{
    pds_route *route = job->route;
    if (job->status != PDSTAR_OK)
        return PDSTAR_UNREACHABLE;
    if (is_goal(route, state))
        return 0;
    uint32_t address = pds_address_of(&route->graph->tiling, state);
    pdstar_cost cost = pds_costs_get(&route->answers, address);
    if (cost != PDSTAR_UNREACHABLE)
        return cost == IMPOSSIBLE_COST ? PDSTAR_UNREACHABLE : cost;
    cost = ask_search(job, state);
    if (job->status == PDSTAR_OK && cost != PDSTAR_COST_PENDING && !exact_costs(job->search, route) &&
        !pds_costs_set(&route->answers, &route->account, address, PDS_MIN(cost, IMPOSSIBLE_COST)))
        check(job, PDSTAR_OUT_OF_MEMORY, NULL);
    take_stock(job->search, route);
    return cost;
}

/* Searches see no way off a blocked node, so that they need not expand every wall. */
static pdstar_cost ask_blocked_state(pds_job *job, pdstar_state state)
{
    const pds_route *route = job->route;
    const pdstar_graph *graph = route->graph;
    if (pds_node_of(graph, state) == route->key.goal)
        return route->key.heading ? turning_cost(graph, state, route->key.heading - 1U) : 0;
    pds_link links[PDSTAR_MAX_DEGREE];
    pdstar_cost best = PDSTAR_UNREACHABLE;
    for (uint32_t i = pds_world_exits(graph->world, &graph->access, pds_node_of(graph, state), links);
         i-- > 0;) {
        uint32_t heading = graph->heading_bits ? links[i].edge % PDS_HEADINGS : 0;
        pdstar_cost rest = ask_open_state(job, links[i].node << graph->heading_bits | heading);
        if (rest == PDSTAR_COST_PENDING)
            return rest;
        if (rest != PDSTAR_UNREACHABLE) {
            rest += turning_cost(graph, state, heading) + pds_weighted_cost(graph, &links[i]);
            best = PDS_MIN(best, rest);
        }
    }
    return best;
}

pdstar_cost pds_route_ask(pds_job *job, pdstar_state state)
{
    const pdstar_graph *graph = job->route->graph;
    uint16_t entry = *pds_costs_entry(&job->route->known, pds_address_of(&graph->tiling, state));
    if (entry && entry != PDS_WIDE_MARK)
        return entry - 1U;
    return pds_world_is_open(graph->world, &graph->access, pds_node_of(graph, state))
               ? ask_open_state(job, state)
               : ask_blocked_state(job, state);
}

void pds_route_blame(pds_job *job)
{
    check(job, PDSTAR_SEARCH_FAILED, "gave costs that do not agree with their neighbours'");
}

void pds_route_ask_around(pds_job *job, pdstar_state state)
{
    pdstar_cost own = pds_route_ask(job, state), best = PDSTAR_UNREACHABLE;
    if (own == PDSTAR_COST_PENDING || own == 0)
        return;
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    for (uint32_t i = pds_graph_moves(job->route->graph, state, arcs); i-- > 0;) {
        pdstar_cost rest = pds_route_ask(job, arcs[i].state);
        if (rest == PDSTAR_COST_PENDING)
            return;
        if (rest != PDSTAR_UNREACHABLE)
            best = PDS_MIN(best, rest + arcs[i].cost);
    }
    if (job->status == PDSTAR_OK && own != best)
        pds_route_blame(job);
}

void pds_route_catch_up(pds_job *job)
{
    pds_route *route = job->route;
    const pdstar_search *search = job->search;
    const pds_log *log = &job->terrain->changes;
    if (route->log_position == log->end)
        return;
    if (!search->update || !pds_log_reaches(log, route->log_position))
        drop_instance(search, route);
    uint32_t heading_bits = route->graph->heading_bits;
    while (route->has_instance && route->log_position < log->end) {
        pdstar_state states[UPDATE_BATCH];
        uint32_t count = 0;
        for (; count < UPDATE_BATCH && route->log_position < log->end; route->log_position++)
            for (uint32_t heading = 0; heading >> heading_bits == 0; heading++)
                states[count++] = pds_log_at(log, route->log_position) << heading_bits | heading;
        check(job, search->update(route->instance, states, count), "failed to take in a change");
    }
    route->log_position = log->end;
    pds_costs_free(&route->answers, &route->account);
    take_stock(search, route);
}

void pds_route_shrink(pds_job *job)
{
    pds_route *route = job->route;
    pds_costs near = {0};
    bool has_memory =
        route->focus == PDSTAR_NO_STATE ||
        pds_costs_copy_around(&near, &route->account, &route->known, &route->graph->tiling, route->focus);
    pds_route_forget(job->search, route);
    route->answers = near;
    take_stock(job->search, route);
    check(job, has_memory ? PDSTAR_OK : PDSTAR_OUT_OF_MEMORY, NULL);
}
