#include "dispatch/explain.h"

#include "base/error.h"
#include "base/memory.h"
#include "dispatch/closures.h"
#include "motion/areas.h"
#include "world/zones.h"

/* One robot's reason in the making. */
typedef struct inquiry {
    const pds_explainer *explainer;
    const pds_tick *tick;
    const pds_robot *robot;
    uint32_t slot;
    pdstar_wait *wait;
} inquiry;

/* ---- Who is where ---- */

static uint32_t shape_of(const pds_tick *tick, uint32_t slot)
{
    return tick->motion->classes[tick->roster->robots[slot].robot_class].shape;
}

static void hold(pds_explainer *explainer, uint32_t slot, uint32_t first, uint32_t end)
{
    const pds_tick *tick = explainer->tick;
    pds_areas areas;
    pds_find_occupied(&areas, tick->motion, shape_of(tick, slot),
                      pds_node_before(tick->execution, slot, first),
                      pds_node_before(tick->execution, slot, end));
    for (uint32_t i = 0; i < areas.count; i++)
        pds_map_set(&explainer->holders, areas.all[i], slot);
}

static bool find_holders(pds_explainer *explainer)
{
    const pds_tick *tick = explainer->tick;
    const pds_roster *roster = tick->roster;
    uint64_t stamp = 1 + roster->ticks + roster->revision + tick->execution->revision,
             moves = roster->slot_count;
    uint32_t area_count = pds_area_count(tick->motion);
    if (explainer->holders_stamp == stamp && explainer->area_count == area_count)
        return true;
    if (explainer->area_count != area_count)
        pds_map_free(&explainer->holders, tick->allocator);
    explainer->area_count = area_count;
    explainer->holders_stamp = 0;
    for (uint32_t slot = 0; slot < roster->slot_count; slot++)
        moves += pds_step_count(tick->execution, slot);
    if (!pds_map_reserve(&explainer->holders, tick->allocator, area_count,
                         moves * pds_most_areas(tick->motion)))
        return false;
    pds_map_clear(&explainer->holders);
    for (uint32_t slot = 0; slot < roster->slot_count; slot++)
        for (uint32_t i = 0; i < pds_step_count(tick->execution, slot); i++)
            hold(explainer, slot, i, i + 1);
    for (uint32_t slot = 0; slot < roster->slot_count; slot++)
        if (pds_is_on_floor(&roster->robots[slot]))
            hold(explainer, slot, 0, 0);
    explainer->holders_stamp = stamp;
    return true;
}

/* Another robot in the way of a move, or PDS_NONE. One that is halted goes before others. */
static uint32_t holder_of(const inquiry *asked, pdstar_node from, pdstar_node to)
{
    pds_areas areas;
    pds_find_barred(&areas, asked->tick->motion, shape_of(asked->tick, asked->slot), from, to);
    uint32_t found = PDS_NONE;
    for (uint32_t i = 0; i < areas.count; i++) {
        uint32_t holder = pds_map_get(&asked->explainer->holders, areas.all[i]);
        if (holder != PDS_NONE && holder != asked->slot &&
            (found == PDS_NONE || pds_is_halted(asked->tick->execution, holder)))
            found = holder;
    }
    return found;
}

static bool has_permit(const pds_tick *tick, uint32_t slot, uint32_t permit)
{
    pds_permits held;
    pdstar_node node = pds_node(tick->motion, pds_state_after_steps(tick->execution, slot));
    pds_find_permits(&held, tick->world, pds_node_left_last(tick->execution, slot), node, node);
    return pds_is_on_floor(&tick->roster->robots[slot]) && pds_has_permit(&held, permit);
}

/* One of the robots that fill a zone which a move needs, or PDS_NONE. The wait gets the zone. */
static uint32_t holder_of_zone(const inquiry *asked, pdstar_node from, pdstar_node to)
{
    const pds_tick *tick = asked->tick;
    pds_permits wanted;
    pds_find_permits(&wanted, tick->world, PDSTAR_NO_NODE, from, to);
    for (uint32_t i = 0; i < wanted.count; i++) {
        for (uint32_t slot = 0, room = pds_permit_limit(tick->world, wanted.all[i]);
             slot < tick->roster->slot_count; slot++) {
            if (slot != asked->slot && has_permit(tick, slot, pds_rival_permit(wanted.all[i])) && !--room) {
                asked->wait->zone = wanted.all[i] / PDS_PERMIT_KINDS;
                return slot;
            }
        }
    }
    return PDS_NONE;
}

/* ---- Reasons. Those that return bool return whether they found one. ---- */

static bool say(const inquiry *asked, uint32_t reason, uint32_t other, pdstar_node node)
{
    asked->wait->reason = reason;
    asked->wait->other = pds_id_of(asked->tick->roster, other);
    asked->wait->node = node;
    return true;
}

static uint32_t slot_if_on_floor(const pds_roster *roster, pdstar_robot robot)
{
    uint32_t slot;
    return pds_roster_find(roster, robot, true, &slot, NULL) == PDSTAR_OK ? slot : PDS_NONE;
}

static bool is_late(const pds_execution *execution, uint32_t slot)
{
    const pds_step_list *list = &execution->lists[slot];
    return list->is_overdue || list->is_failing || list->was_not_done;
}

static bool stands(const pds_tick *tick, uint32_t slot)
{
    const pds_robot *robot = &tick->roster->robots[slot];
    return pds_is_on_floor(robot) &&
           (!robot->has_moved || is_late(tick->execution, slot) || tick->execution->lists[slot].held_by);
}

static bool find_own_reason(const inquiry *asked)
{
    const pds_execution *execution = asked->tick->execution;
    uint32_t leader = slot_if_on_floor(asked->tick->roster, execution->lists[asked->slot].held_by);
    pdstar_node next =
        pds_step_count(execution, asked->slot) ? pds_node_before(execution, asked->slot, 1) : PDSTAR_NO_NODE;
    if (pds_is_paused(asked->tick->roster, asked->robot))
        return say(asked, PDSTAR_WAIT_PAUSED, PDS_NONE, PDSTAR_NO_NODE);
    if (leader != PDS_NONE)
        return say(asked, PDSTAR_WAIT_ROBOT, leader, pds_node_before(execution, leader, 0));
    if (is_late(execution, asked->slot))
        return say(asked, PDSTAR_WAIT_LATE, PDS_NONE, next);
    return asked->robot->dwell_left &&
           say(asked, PDSTAR_WAIT_DWELL, PDS_NONE, pds_node_before(execution, asked->slot, 0));
}

static bool find_reason_in_steps(const inquiry *asked)
{
    const pds_execution *execution = asked->tick->execution;
    pdstar_node from = pds_node_before(execution, asked->slot, 0), to = from;
    uint32_t blocker = pds_first_wait(execution, asked->slot, &to);
    if (!pds_move_is_open(asked->tick->motion, asked->robot->robot_class, from, to)) {
        pds_name_closure(asked->tick, asked->slot, (pds_barrier){from, to}, asked->wait);
        return true;
    }
    return blocker != PDS_NONE && say(asked, PDSTAR_WAIT_ROBOT, blocker, to);
}

static bool find_reason_in_timetable(const inquiry *asked)
{
    const pds_hindrance *hindrance = &asked->tick->roster->profiles[asked->slot].hindrance;
    const pds_robot *robot = asked->robot;
    if (!asked->explainer->has_hindrances || robot->news || robot->status.reason == PDSTAR_ROBOT_NO_ROUTE)
        return false;
    uint32_t blocker = slot_if_on_floor(asked->tick->roster, hindrance->blocker);
    if (blocker == PDS_NONE) {
        if (robot->gate == PDSTAR_NO_NODE || robot->gate != hindrance->node || robot->is_gate_open)
            return false;
        asked->wait->from = pds_state_after_steps(asked->tick->execution, asked->slot);
        return say(asked, PDSTAR_WAIT_GATE, PDS_NONE, robot->gate);
    }
    if (robot->status.reason == PDSTAR_ROBOT_GOAL_TAKEN)
        return false;
    asked->wait->zone = hindrance->zone;
    uint32_t reason = robot->status.reason == PDSTAR_ROBOT_QUEUED ? PDSTAR_WAIT_QUEUE : PDSTAR_WAIT_ROBOT;
    return say(asked, hindrance->zone == PDS_NONE ? reason : PDSTAR_WAIT_ZONE, blocker, hindrance->node);
}

/* The robot that stays or dwells on this one's goal, though it may have had to make way; or PDS_NONE. */
static uint32_t user_of_goal(const inquiry *asked)
{
    const pds_roster *roster = asked->tick->roster;
    pdstar_node goal = asked->robot->goal.node;
    uint32_t there = asked->tick->motion->covers_cells ? pds_map_get(&asked->explainer->holders, goal)
                                                       : holder_of(asked, goal, goal);
    if (there != PDS_NONE && there != asked->slot &&
        (roster->robots[there].dwell_left || roster->robots[there].settled))
        return there;
    for (uint32_t slot = 0;
         asked->robot->status.reason == PDSTAR_ROBOT_GOAL_TAKEN && slot < roster->slot_count; slot++)
        if (slot != asked->slot && roster->robots[slot].settled && roster->robots[slot].goal.node == goal)
            return slot;
    return PDS_NONE;
}

static bool find_reason_at_goal(const inquiry *asked)
{
    if (!pds_wants_to_get_on(asked->tick->roster, asked->robot))
        return say(asked, PDSTAR_WAIT_IDLE, PDS_NONE, PDSTAR_NO_NODE);
    uint32_t user = pds_is_turned_away(asked->robot) ? user_of_goal(asked) : PDS_NONE;
    bool is_taken = asked->robot->status.reason == PDSTAR_ROBOT_GOAL_TAKEN;
    return user != PDS_NONE &&
           say(asked, is_taken ? PDSTAR_WAIT_GOAL_TAKEN : PDSTAR_WAIT_QUEUE, user, asked->robot->goal.node);
}

/* A robot may have been pushed back for as long as it is stalled. One in a queue does not wait for others in
 * one. */
static void look_along_route(const inquiry *asked, pds_route *route, pdstar_state state, pdstar_cost cost)
{
    const pds_tick *tick = asked->tick;
    bool queues = pds_is_turned_away(asked->robot);
    uint32_t most = tick->tuning->dispatch.watched_moves,
             moves = queues ? most : PDS_MIN(asked->robot->stalled_ticks, most) + PDS_HEADINGS;
    for (pdstar_state from = state; cost && moves-- && pds_routes_advance(tick->routes, route, &state, &cost);
         from = state) {
        pdstar_node to = pds_node(tick->motion, state);
        uint32_t holder = to == pds_node(tick->motion, from)
                              ? PDS_NONE
                              : holder_of(asked, pds_node(tick->motion, from), to);
        if (holder != PDS_NONE && !(queues && pds_is_turned_away(&tick->roster->robots[holder]))) {
            say(asked, queues ? PDSTAR_WAIT_QUEUE : PDSTAR_WAIT_ROBOT, holder, to);
            return;
        }
        holder = holder_of_zone(asked, pds_node(tick->motion, from), to);
        if (holder != PDS_NONE) {
            say(asked, PDSTAR_WAIT_ZONE, holder, to);
            return;
        }
    }
}

static pdstar_status blame_barrier(const inquiry *asked, pdstar_error *error)
{
    pds_barrier barrier;
    if (!pds_find_barrier(asked->tick, asked->slot, &barrier))
        return PDS_NO_MEMORY(error);
    if (barrier.to == PDSTAR_NO_NODE) {
        say(asked, PDSTAR_WAIT_NO_ROUTE, PDS_NONE, asked->robot->goal.node);
    } else if (!pds_move_is_open(asked->tick->motion, asked->robot->robot_class, barrier.from, barrier.to)) {
        pds_name_closure(asked->tick, asked->slot, barrier, asked->wait);
    } else {
        uint32_t holder = holder_of(asked, barrier.from, barrier.to);
        if (holder != PDS_NONE) /* and not only its own halted steps */
            say(asked, PDSTAR_WAIT_ROBOT, holder, barrier.to);
    }
    return PDSTAR_OK;
}

static pdstar_status find_reason_on_route(const inquiry *asked, pdstar_error *error)
{
    const pds_tick *tick = asked->tick;
    const pds_goal *goal = &asked->robot->goal;
    pdstar_state state = pds_state_after_steps(tick->execution, asked->slot);
    say(asked, pds_is_turned_away(asked->robot) ? PDSTAR_WAIT_QUEUE : PDSTAR_WAIT_PLANNING, PDS_NONE,
        PDSTAR_NO_NODE);
    /* Steps that it has yet to start get it on, or its goal has no node until the next tick. */
    if (pds_has_gain_ahead(tick->execution, asked->slot) ||
        tick->roster->profiles[asked->slot].note.choice == PDS_UNCHOSEN)
        return PDSTAR_OK;
    /* Under a budget, asking must not search ahead of the ticks, or it would change the plan. */
    uint64_t budget = tick->options->search_budget == UINT64_MAX ? UINT64_MAX : 0;
    pds_loan loan = pds_routes_lend(tick->routes, pds_key_for(tick, asked->slot, goal->node, goal->heading),
                                    state, budget);
    pdstar_cost cost = loan.route ? pds_routes_cost(tick->routes, loan.route, state) : PDSTAR_UNREACHABLE;
    if (pds_is_finite(cost))
        look_along_route(asked, loan.route, state, cost);
    PDS_TRY(pds_routes_take_back(tick->routes, loan, error));
    return cost == PDSTAR_UNREACHABLE ? blame_barrier(asked, error) : PDSTAR_OK;
}

static pdstar_status find_reason(const pds_explainer *explainer, uint32_t slot, pdstar_wait *wait,
                                 pdstar_error *error)
{
    const pds_roster *roster = explainer->tick->roster;
    inquiry asked = {explainer, explainer->tick, &roster->robots[slot], slot, wait};
    *wait = (pdstar_wait){.robot = pds_id_of(roster, slot),
                          .from = PDSTAR_NO_NODE,
                          .node = PDSTAR_NO_NODE,
                          .zone = PDSTAR_NO_ZONE};
    if (!find_own_reason(&asked) && !find_reason_in_steps(&asked) && !find_reason_in_timetable(&asked) &&
        !find_reason_at_goal(&asked))
        PDS_TRY(find_reason_on_route(&asked, error));
    if (asked.robot->status.is_stuck &&
        (wait->reason == PDSTAR_WAIT_ROBOT || wait->reason == PDSTAR_WAIT_PLANNING))
        wait->reason = PDSTAR_WAIT_JAM;
    return PDSTAR_OK;
}

/* ---- The chain ---- */

static void close_loop(const pds_explainer *explainer, uint32_t first)
{
    bool is_reported = false;
    for (uint32_t i = first; i < explainer->length; i++)
        is_reported |= explainer->tick->roster->robots[(uint32_t)explainer->chain[i].robot].status.is_stuck;
    explainer->chain[explainer->length - 1].reason = is_reported ? PDSTAR_WAIT_JAM : PDSTAR_WAIT_STANDOFF;
}

static pdstar_status follow_chain(pds_explainer *explainer, uint32_t slot, pdstar_error *error)
{
    while (slot != PDS_NONE && stands(explainer->tick, slot)) {
        if (explainer->places[slot]) {
            close_loop(explainer, explainer->places[slot] - 1);
            break;
        }
        pdstar_wait *wait = &explainer->chain[explainer->length];
        PDS_TRY(find_reason(explainer, slot, wait, error));
        explainer->places[slot] = ++explainer->length;
        slot = wait->other ? (uint32_t)wait->other : PDS_NONE;
    }
    return PDSTAR_OK;
}

pdstar_status pds_explain(pds_explainer *explainer, uint32_t slot, pdstar_error *error)
{
    const pds_tick *tick = explainer->tick;
    explainer->length = 0;
    if (!stands(tick, slot))
        return PDSTAR_OK;
    if (!PDS_RESERVE(tick->allocator, explainer->chain, tick->roster->slot_count) ||
        !PDS_RESERVE(tick->allocator, explainer->places, tick->roster->slot_count) ||
        !find_holders(explainer))
        return PDS_NO_MEMORY(error);
    pdstar_status status = follow_chain(explainer, slot, error);
    for (uint32_t i = 0; i < explainer->length; i++)
        explainer->places[(uint32_t)explainer->chain[i].robot] = 0;
    return status;
}

void pds_explainer_free(pds_explainer *explainer)
{
    pds_map_free(&explainer->holders, explainer->tick->allocator);
    PDS_FREE_ALL(explainer->tick->allocator, explainer->chain, explainer->places);
}
