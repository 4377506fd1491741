#include "search/routes.h"

#include "base/error.h"
#include "base/memory.h"

#include <string.h>

#define IDLE_BYTES (UINT64_C(64) << 20)

/* Under a budget, routes are served this many at a time, whatever the number of threads. */
enum {
    WAVE = 8
};

void pds_routes_init(pds_routes *routes, pds_terrain *terrain, const pdstar_options *options,
                     const pdstar_search *search)
{
    *routes =
        (pds_routes){.terrain = terrain, .options = options, .search = *search, .first_unused = PDS_NONE};
}

void pds_routes_free(pds_routes *routes)
{
    for (uint32_t i = 0; i < routes->count; i++)
        pds_route_forget(&routes->search, &routes->all[i]);
    PDS_FREE_ALL(routes->terrain->allocator, routes->all, routes->chains, routes->requests, routes->agenda,
                 routes->by_age, routes->jobs);
}

/* ---- Finding a route by its goal ---- */

static uint32_t *chain_of(const pds_routes *routes, pds_route_key key)
{
    return &routes->chains[pds_mix((uint64_t)key.owner << 32 | key.goal) & (routes->chain_count - 1)];
}

static void link_route(pds_routes *routes, uint32_t index)
{
    uint32_t *chain = chain_of(routes, routes->all[index].key);
    routes->all[index].next = *chain;
    *chain = index;
}

static bool reserve_chains(pds_routes *routes, uint32_t route_count)
{
    uint32_t chain_count = PDS_MAX(routes->chain_count, 16);
    while (chain_count < route_count)
        chain_count *= 2;
    if (chain_count == routes->chain_count)
        return true;
    if (!PDS_RESERVE(routes->terrain->allocator, routes->chains, chain_count))
        return false;
    routes->chain_count = chain_count;
    memset(routes->chains, 0xff, chain_count * sizeof *routes->chains);
    for (uint32_t i = 0; i < routes->count; i++)
        if (routes->all[i].key.goal != PDSTAR_NO_NODE)
            link_route(routes, i);
    return true;
}

static uint32_t find(const pds_routes *routes, pds_route_key key)
{
    uint32_t index = *chain_of(routes, key);
    while (index != PDS_NONE && !pds_same_route_key(routes->all[index].key, key))
        index = routes->all[index].next;
    return index;
}

pds_route *pds_routes_find_taken(const pds_routes *routes, pds_route_key key)
{
    uint32_t index = find(routes, key);
    return index != PDS_NONE && routes->all[index].last_used == routes->round ? &routes->all[index] : NULL;
}

static uint32_t find_or_add(pds_routes *routes, pds_route_key key, const pdstar_graph *graph)
{
    uint32_t index = find(routes, key);
    if (index != PDS_NONE)
        return index;
    index = routes->first_unused == PDS_NONE ? routes->count++ : routes->first_unused;
    if (routes->first_unused != PDS_NONE) {
        routes->first_unused = routes->all[index].next;
        routes->unused_count--;
    }
    routes->all[index] = (pds_route){.key = key,
                                     .log_position = routes->terrain->changes.end,
                                     .first_request = PDS_NONE,
                                     .graph = graph,
                                     .account = {.pool = &routes->terrain->pool}};
    routes->tiling = graph->tiling;
    link_route(routes, index);
    return index;
}

static void remove_route(pds_routes *routes, uint32_t index)
{
    pds_route *route = &routes->all[index];
    routes->bytes -= route->bytes;
    pds_route_forget(&routes->search, route);
    uint32_t *link = chain_of(routes, route->key);
    while (*link != index)
        link = &routes->all[*link].next;
    *link = route->next;
    route->key.goal = PDSTAR_NO_NODE;
    route->next = routes->first_unused;
    routes->first_unused = index;
    routes->unused_count++;
}

bool pds_routes_begin(pds_routes *routes, uint32_t takers, uint64_t budget)
{
    for (uint32_t i = 0; i < routes->agenda_count; i++)
        routes->all[routes->agenda[i].item].first_request = PDS_NONE;
    routes->agenda_count = routes->request_count = 0;
    routes->round++;
    routes->budget = budget;
    routes->status = PDSTAR_OK;
    const pdstar_allocator *allocator = routes->terrain->allocator;
    uint32_t most = PDS_MAX(routes->count, routes->count - routes->unused_count + takers);
    return PDS_RESERVE(allocator, routes->all, most) && PDS_RESERVE(allocator, routes->by_age, 2ULL * most) &&
           PDS_RESERVE(allocator, routes->requests, takers) &&
           PDS_RESERVE(allocator, routes->agenda, 2ULL * takers) &&
           PDS_RESERVE(allocator, routes->jobs, takers) && reserve_chains(routes, most);
}

/* A route needs no serving if it is up to date and knows the cost of the state. */
pds_route *pds_routes_take(pds_routes *routes, pds_route_key key, const pdstar_graph *graph,
                           pdstar_state state, uint32_t *hint)
{
    if (*hint >= routes->count || !pds_same_route_key(routes->all[*hint].key, key))
        *hint = find_or_add(routes, key, graph);
    pds_route *route = &routes->all[*hint];
    pds_mark_taken(routes, route, state);
    if (route->log_position == routes->terrain->changes.end &&
        *pds_costs_entry(&route->known, pds_address_of(&routes->tiling, state)))
        return route;
    if (route->first_request == PDS_NONE) {
        route->waiting_since = route->waiting_since ? route->waiting_since : routes->round;
        routes->agenda[routes->agenda_count++] = (pds_keyed){route->waiting_since, *hint};
    }
    routes->requests[routes->request_count] = (pds_request){state, route->first_request};
    route->first_request = routes->request_count++;
    return route;
}

/* ---- Jobs ---- */

/* The route's bytes are off the books until the job is closed. */
static pds_job open_job(pds_routes *routes, pds_route *route, uint64_t budget)
{
    routes->bytes -= route->bytes;
    return (pds_job){.search = &routes->search, .terrain = routes->terrain, .route = route, .budget = budget};
}

static void close_job(pds_routes *routes, const pds_job *job)
{
    routes->bytes += job->route->bytes;
    routes->expansions += job->expansions;
    routes->searches_started += job->searches_started;
    if (routes->budget != UINT64_MAX)
        routes->budget -= PDS_MIN(job->expansions, routes->budget);
    if (routes->status == PDSTAR_OK) {
        routes->status = job->status;
        routes->fault = job->fault;
        routes->faulty_goal = job->route->key.goal;
    }
}

/* ---- Memory ---- */

/* A route costs something even without a search, and a search that does not tell its size is taken to hold a
 * cost for every state. Both keep the number of idle routes within bounds. */
static uint64_t footprint(const pds_routes *routes, const pds_route *route)
{
    uint64_t untold = routes->search.memory ? 0 : route->graph->state_count * (uint64_t)sizeof(pdstar_cost);
    return route->bytes + untold + 4 * sizeof *route;
}

/* Removes idle routes, oldest first, if they hold more than `allowance`; it goes some way below that. */
static void remove_idle(pds_routes *routes, uint64_t allowance)
{
    uint32_t count = 0;
    uint64_t bytes = 0;
    for (uint32_t i = 0; i < routes->count; i++) {
        const pds_route *route = &routes->all[i];
        if (route->last_used != routes->round && route->key.goal != PDSTAR_NO_NODE) {
            routes->by_age[count++] = (pds_keyed){route->last_used, i};
            bytes += footprint(routes, route);
        }
    }
    if (bytes <= allowance)
        return;
    pds_sort(routes->by_age, count);
    for (uint32_t i = 0; i < count && bytes > allowance - allowance / 16; i++) {
        bytes -= footprint(routes, &routes->all[routes->by_age[i].item]);
        remove_route(routes, routes->by_age[i].item);
    }
}

/* Gives up, in this order: idle routes, searches of one robot, shared searches, and the last answers. */
static void enforce_cap(pds_routes *routes)
{
    uint64_t cap = routes->options->search_memory;
    if (!cap || routes->bytes <= cap)
        return;
    uint64_t target = cap - cap / 16, idle_bytes = 0;
    for (uint32_t i = 0; i < routes->count; i++)
        idle_bytes += routes->all[i].last_used != routes->round ? routes->all[i].bytes : 0;
    remove_idle(routes, idle_bytes - PDS_MIN(idle_bytes, routes->bytes - target));
    for (uint32_t pass = 0; pass < 3; pass++) {
        for (uint32_t i = 0; i < routes->count && routes->bytes > target; i++) {
            routes->next_to_shrink = (routes->next_to_shrink + 1) % routes->count;
            pds_route *route = &routes->all[routes->next_to_shrink];
            if (pass < 2 && (!route->has_instance || (pass == 0 && route->focus == PDSTAR_NO_STATE)))
                continue;
            pds_job job = open_job(routes, route, 0);
            if (pass < 2)
                pds_route_shrink(&job);
            else
                pds_route_forget(&routes->search, route);
            close_job(routes, &job);
        }
    }
}

void pds_routes_spare(pds_routes *routes, pds_route_key key)
{
    uint32_t index = find(routes, key);
    if (index != PDS_NONE)
        routes->all[index].last_used = routes->round;
}

void pds_routes_trim(pds_routes *routes)
{
    uint64_t cap = routes->options->search_memory;
    if (pds_routes_may_drop(routes))
        remove_idle(routes, cap ? cap : IDLE_BYTES);
    routes->started_at_trim = routes->searches_started;
    routes->lent_bytes = 0;
    if (cap && routes->terrain->pool.spare_large_bytes > cap / 8)
        pds_pool_trim(&routes->terrain->pool);
}

/* ---- Serving ---- */

static void run_job(void *context, uint32_t index)
{
    const pds_routes *routes = context;
    pds_job *job = &routes->jobs[index];
    pds_route *route = job->route;
    pds_route_catch_up(job);
    for (uint32_t request = route->first_request; request != PDS_NONE;
         request = routes->requests[request].next)
        pds_route_ask_around(job, routes->requests[request].state);
    route->first_request = PDS_NONE;
    if (job->budget)
        route->waiting_since = 0;
}

static void run_wave(pds_routes *routes, const pds_keyed *agenda, uint32_t count, uint64_t budget)
{
    for (uint32_t i = 0; i < count; i++) {
        uint64_t share = budget == UINT64_MAX ? budget : budget / count + (i < budget % count);
        routes->jobs[i] = open_job(routes, &routes->all[agenda[i].item], share);
    }
    if (routes->options->parallel_for && count > 1)
        routes->options->parallel_for(routes->options->parallel_context, run_job, routes, count);
    /* This also does the tasks that a faulty parallel_for left out. */
    for (uint32_t i = 0; i < count; i++) {
        if (routes->jobs[i].route->first_request != PDS_NONE)
            run_job(routes, i);
        close_job(routes, &routes->jobs[i]);
    }
    enforce_cap(routes);
}

void pds_routes_serve(pds_routes *routes)
{
    bool has_budget = routes->budget != UINT64_MAX;
    uint32_t wave = has_budget || routes->options->search_memory ? WAVE : routes->agenda_count;
    /* Robots that look further around themselves get the last of the budget. */
    uint64_t held_back = has_budget ? routes->budget / 4 : 0;
    if (has_budget)
        pds_sort(routes->agenda, routes->agenda_count);
    for (uint32_t first = 0; first < routes->agenda_count; first += wave)
        run_wave(routes, routes->agenda + first, PDS_MIN(wave, routes->agenda_count - first),
                 routes->budget - PDS_MIN(held_back, routes->budget));
    routes->agenda_count = 0;
}

pdstar_cost pds_routes_ask(pds_routes *routes, pds_route *route, pdstar_state state)
{
    if (routes->status != PDSTAR_OK)
        return PDSTAR_UNREACHABLE;
    pds_job job = open_job(routes, route, routes->budget);
    pdstar_cost cost = pds_route_ask(&job, state);
    close_job(routes, &job);
    enforce_cap(routes);
    return cost;
}

void pds_routes_blame(pds_routes *routes, pds_route *route)
{
    pds_job job = open_job(routes, route, 0);
    pds_route_blame(&job);
    close_job(routes, &job);
}

/* Costs fall with every move, so no walk can loop, whatever a search answers. */
bool pds_routes_advance(pds_routes *routes, pds_route *route, pdstar_state *state, pdstar_cost *cost)
{
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    for (uint32_t i = 0, count = pds_graph_moves(route->graph, *state, arcs); i < count; i++) {
        if (arcs[i].cost > *cost)
            continue;
        pdstar_cost rest = pds_routes_cost(routes, route, arcs[i].state);
        if (rest == PDSTAR_COST_PENDING)
            return false;
        if (rest == *cost - arcs[i].cost) {
            *state = arcs[i].state;
            *cost = rest;
            return true;
        }
    }
    pds_routes_blame(routes, route);
    return false;
}

pdstar_status pds_routes_check(const pds_routes *routes, pdstar_error *error)
{
    if (routes->status == PDSTAR_SEARCH_FAILED)
        return PDS_FAIL(error, PDSTAR_SEARCH_FAILED, "the search for goal %u %s", routes->faulty_goal,
                        routes->fault);
    return routes->status == PDSTAR_OK ? PDSTAR_OK : PDS_NO_MEMORY(error);
}

/* ---- Queries ---- */

pds_loan pds_routes_lend(pds_routes *routes, pds_route_key key, pdstar_state focus, uint64_t budget)
{
    const pdstar_graph *graph = pds_terrain_graph(routes->terrain, key.graph);
    if (!graph || !pds_routes_begin(routes, 1, budget))
        return (pds_loan){0};
    bool is_new = find(routes, key) == PDS_NONE;
    pds_route *route = &routes->all[find_or_add(routes, key, graph)];
    pds_mark_taken(routes, route, focus);
    pds_job job = open_job(routes, route, 0);
    pds_route_catch_up(&job);
    close_job(routes, &job);
    return (pds_loan){route, is_new};
}

pdstar_status pds_routes_take_back(pds_routes *routes, pds_loan loan, pdstar_error *error)
{
    if (!loan.route)
        return PDS_NO_MEMORY(error);
    if (loan.is_new) {
        uint64_t bytes = routes->lent_bytes + footprint(routes, loan.route);
        if (loan.route->has_instance && (bytes <= IDLE_BYTES || !routes->budget))
            routes->lent_bytes = bytes;
        else
            remove_route(routes, (uint32_t)(loan.route - routes->all));
    }
    return pds_routes_check(routes, error);
}
