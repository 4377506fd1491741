/* From what a robot is to do to a search for it: its legs, and their costs by the search behind the vtable.
 */
#include "resolve/timetable/state.h"

/* NULL if the tick has taken all that it may. */
static pds_route *take_route(pds_timetable *table, uint32_t slot, pds_goal goal, pdstar_state state)
{
    pds_routes *routes = table->tick->routes;
    pds_route_key key = pds_key_for(table->tick, slot, goal.node, goal.heading);
    pds_route *route = pds_routes_find_taken(routes, key);
    if (route || !table->route_room)
        return route;
    table->route_room--;
    route = pds_routes_take(routes, key, pds_graph_for(table, slot), state, &(uint32_t){0});
    pds_routes_serve(routes);
    return route;
}

static pdstar_cost cost_from(pds_timetable *table, pds_route *route, pdstar_state state)
{
    return route ? pds_routes_cost(table->tick->routes, route, state) : PDSTAR_COST_PENDING;
}

static pdstar_cost cost_between(pds_timetable *table, uint32_t slot, pdstar_state state, pds_goal goal)
{
    return cost_from(table, take_route(table, slot, goal, state), state);
}

pdstar_cost pds_cost_to_goal(pds_timetable *table, uint32_t slot)
{
    const pds_outlook *outlook = &table->seats[slot].outlook;
    pds_goal goal = pds_goal_at(pds_robot_in(table, slot), outlook->reached);
    return goal.node == PDSTAR_NO_NODE ? 0 : cost_between(table, slot, outlook->state, goal);
}

void pds_spare_routes(pds_timetable *table)
{
    for (uint32_t slot = 0; slot < table->slot_count && pds_routes_may_drop(table->tick->routes); slot++) {
        for (uint32_t i = 0; table->bookings[slot] && i < PDS_MOST_LEGS; i++) {
            pds_goal goal = pds_goal_at(pds_robot_in(table, slot), i);
            if (goal.node != PDSTAR_NO_NODE)
                pds_routes_spare(table->tick->routes,
                                 pds_key_for(table->tick, slot, goal.node, goal.heading));
        }
    }
}

static pds_rate rate_for(const pds_timetable *table, uint32_t slot)
{
    const pds_tick *tick = table->tick;
    uint64_t ticks = tick->motion->classes[pds_robot_in(table, slot)->robot_class].ticks_per_move;
    return tick->world->plant ? (pds_rate){ticks, 1}
                              : (pds_rate){ticks * tick->world->typical_ticks, tick->world->typical_cost};
}

uint64_t pds_ticks_for(const pds_timetable *table, uint32_t slot, pdstar_cost cost)
{
    return (uint64_t)pds_price_of(rate_for(table, slot), cost) / PDS_DRIVE_PRICE;
}

/* The least cost from a goal, in any heading that it may be reached in. */
static pdstar_cost cost_on_from(pds_timetable *table, pds_route *route, pds_goal goal)
{
    if (route && !goal.heading)
        return pds_node_cost(table->tick, route, goal.node);
    return cost_from(table, route, pds_state(table->tick->motion, goal.node, goal.heading));
}

/* ---- Where a booking may end ---- */

typedef struct ending {
    pds_timetable *table;
    const pds_booking_request *request;
} ending;

static bool can_return(pds_timetable *table, const pds_query *query, pdstar_state state)
{
    pds_goal start = query->stop_count ? query->legs[query->stop_count - 1].goal
                                       : (pds_goal){.node = pds_node_at(table, query->model, query->from)};
    return pds_is_finite(cost_between(table, query->view.slot, state, start));
}

static bool is_shut_by(const pds_query *query, const pds_booking *other, pdstar_state from, pdstar_state to)
{
    const pds_motion *motion = query->tick->motion;
    pds_hop hop = {PDSTAR_NO_NODE, pds_node(motion, from), pds_node(motion, to)};
    return pds_marks_cover(query->marks, other, query->view.shape, hop, PDS_NEVER);
}

/* Whether the costs lead from a state to the robot's next goal, past the place where another will stay. */
static bool can_go_on(pds_timetable *table, const pds_query *query, pdstar_state state,
                      const pds_booking *other)
{
    pds_route *route = query->legs[query->stop_count].route;
    for (pdstar_cost left = route ? cost_from(table, route, state) : 0; left && pds_is_finite(left);
         table->work++) {
        pdstar_arc arcs[PDSTAR_MAX_DEGREE], best = {.state = state};
        pdstar_cost least = left;
        for (uint32_t i = 0, count = pds_graph_moves(query->graph, state, arcs); i < count; i++) {
            pdstar_cost cost = cost_from(table, route, arcs[i].state);
            if (cost < least && !is_shut_by(query, other, state, arcs[i].state)) {
                best = arcs[i];
                least = cost;
            }
        }
        if (least == left)
            return false;
        state = best.state;
        left = least;
    }
    return true;
}

/* Near a home that is taken. On a grid, that is on open floor and leaves its holder room to get out. */
static bool suits_waiting(const ending *rule, const pds_query *query, pdstar_state state)
{
    const pds_leg *leg = &query->legs[query->stop_count];
    if (!leg->route)
        return true;
    pds_link links[PDSTAR_MAX_DEGREE];
    uint32_t count = pds_world_exits(query->tick->world, &query->graph->access,
                                     pds_node(query->tick->motion, state), links);
    bool is_clear = count > 2;
    while (count--)
        is_clear &= links[count].node != leg->goal.node;
    return (is_clear || !pds_world_is_grid(query->tick->world)) &&
           pds_ticks_for(rule->table, query->view.slot, cost_from(rule->table, leg->route, state)) <=
               rule->request->within;
}

static bool may_end(const void *context, const pds_query *query, const pds_visit *visit, bool went_one_way)
{
    const ending *rule = context;
    const pds_booking *avoided = rule->request->avoided;
    if (rule->request->within && !suits_waiting(rule, query, visit->state))
        return false;
    pds_hop hop = pds_hop_at(query->tick->motion, visit);
    uint32_t flight = avoided ? rule->table->least_flight : 0;
    if (flight && visit->arrive < pds_ready_at(query->model, query->from) + flight)
        return false;
    if (avoided && (pds_marks_cover(query->marks, avoided, query->view.shape, hop, 0) ||
                    (rule->table->keeps_homes && pds_ends_at_home(rule->table, query->view.slot) &&
                     !can_go_on(rule->table, query, visit->state, avoided))))
        return false;
    return !went_one_way || can_return(rule->table, query, visit->state);
}

/* ---- Queries ---- */

pds_booking_request pds_same_request(const pds_timetable *table, uint32_t slot, bool keeps_stops)
{
    return (pds_booking_request){.slot = slot,
                                 .legs = pds_stops_left(table->bookings[slot]),
                                 .keeps_stops = keeps_stops,
                                 .must_get_home = pds_ends_at_home(table, slot)};
}

/* Returns why a leg cannot be driven, or PDSTAR_ROBOT_MOVING. A fallback can do without its goal. */
static uint8_t price_legs(pds_timetable *table, pds_query *query)
{
    pdstar_state start = query->model->visits[query->from].state;
    for (uint32_t i = query->stop_count + 1; i-- > 0;) {
        pds_leg *leg = &query->legs[i];
        if (leg->goal.node == PDSTAR_NO_NODE)
            continue;
        leg->route =
            take_route(table, query->view.slot, leg->goal,
                       i ? pds_state(table->tick->motion, leg[-1].goal.node, leg[-1].goal.heading) : start);
        pdstar_cost cost =
            i ? cost_on_from(table, leg->route, leg[-1].goal) : cost_from(table, leg->route, start);
        if (!pds_is_finite(cost) && (i < query->stop_count || query->ends_at_home))
            return cost == PDSTAR_UNREACHABLE ? PDSTAR_ROBOT_NO_ROUTE : PDSTAR_ROBOT_ROUTE_PENDING;
        if (!pds_is_finite(cost))
            leg->route = NULL;
        else if (i)
            leg[-1].beyond = pds_price_of(query->rate, cost) + leg->beyond;
        if (i < query->stop_count)
            leg->beyond += (pds_price)leg->stay * PDS_TICK_PRICE;
    }
    return PDSTAR_ROBOT_MOVING;
}

static uint8_t make_query(pds_timetable *table, const pds_booking_request *request, pds_query *query)
{
    uint32_t slot = request->slot;
    const pds_robot *robot = pds_robot_in(table, slot);
    const pds_booking *model = table->bookings[slot];
    uint32_t kept = request->keeps_stops ? pds_stops_left(model) : 0;
    uint32_t from = request->keeps_stops ? pds_last_firm_visit(model) : model->decided;
    *query = (pds_query){.tick = table->tick,
                         .marks = &table->marks,
                         .account = &table->account,
                         .graph = pds_graph_for(table, slot),
                         .view = {.slot = slot, .shape = model->shape},
                         .rate = rate_for(table, slot),
                         .model = model,
                         .from = from,
                         .ceiling = pds_price_ceiling(table, slot),
                         .most_work = table->search_work,
                         .salt = table->salt,
                         .is_cramped = table->is_cramped,
                         .may_end = may_end};
    uint32_t index = pds_goal_after(table, slot, kept);
    for (;; index++) {
        bool has_left = query->stop_count && pds_goal_at(robot, index - 1).arrival == PDSTAR_ARRIVE_LEAVE;
        index = has_left ? robot->goal_count : index;
        pds_goal goal = pds_goal_at(robot, index);
        query->legs[query->stop_count] = (pds_leg){.goal = goal, .stay = pds_stay_at(table, &goal)};
        if (kept + query->stop_count >= request->legs || index >= robot->goal_count ||
            pds_is_end(table, slot, index))
            break;
        query->stop_count++;
    }
    query->home_is_stop = pds_is_end(table, slot, index) && kept + query->stop_count < request->legs;
    query->ends_at_home = query->home_is_stop || (pds_is_end(table, slot, index) && request->must_get_home);
    return price_legs(table, query);
}

pds_booking *pds_find_booking(pds_timetable *table, const pds_booking_request *request, pds_sight sight,
                              uint8_t *reason)
{
    pds_query query;
    *reason = make_query(table, request, &query);
    if (*reason != PDSTAR_ROBOT_MOVING)
        return NULL;
    query.view.sight = sight;
    query.context = &(ending){table, request};
    pds_booking *booking = pds_sipp_search(&table->sipp, &query);
    table->work += table->sipp.work + 1;
    table->is_out_of_memory |= table->sipp.is_out_of_memory;
    if (!booking)
        *reason = table->sipp.is_unfinished && !table->tick->routes->budget ? PDSTAR_ROBOT_ROUTE_PENDING
                                                                            : PDSTAR_ROBOT_WAITING;
    return booking;
}

pds_price pds_least_price(pds_timetable *table, uint32_t slot)
{
    const pds_booking *booking = table->bookings[slot];
    pds_booking_request request = pds_same_request(table, slot, false);
    pds_query query;
    if (make_query(table, &request, &query) != PDSTAR_ROBOT_MOVING)
        return pds_booking_price(booking);
    pds_route *route = query.legs[0].route;
    pdstar_cost cost = route ? cost_from(table, route, booking->visits[booking->decided].state) : 0;
    return (pds_price)booking->ready * PDS_TICK_PRICE + pds_price_of(query.rate, cost) + query.legs[0].beyond;
}
