#include "resolve/order.h"

#include "base/memory.h"

enum {
    CORNERED,
    STARVING,
    UNDER_WAY,
    RETURNING
};
enum {
    FREEDOM_BITS = 2,
    FARTHEST = 0xfff,
    GRADE_SHIFT = 14,
    OLDEST = (1 << GRADE_SHIFT) - 1,
    FETCH_AHEAD = 8
};

typedef struct ranking {
    pds_order *order;
    const pds_tick *tick;
    const pds_mover *movers;
    const pds_progress *progress;
    const pds_pockets *pockets;
} ranking;

uint32_t pds_freedom_index(const pds_tick *tick, const pdstar_graph *graph, uint32_t slot, pdstar_state state)
{
    pdstar_node node = pds_node(tick->motion, state), left = PDSTAR_NO_NODE;
    if (tick->options->flags & PDSTAR_DIRECTED_FREEDOM) {
        left = pds_node_left_last(tick->execution, slot);
    } else if (graph->exits) {
        const uint8_t *costs = graph->exits[node].costs;
        return (uint32_t)(!!costs[0] + !!costs[1] + !!costs[2] + !!costs[3]);
    }
    pds_link links[PDSTAR_MAX_DEGREE];
    uint32_t freedom = 0;
    for (uint32_t i = pds_world_exits(tick->world, &graph->access, node, links); i-- > 0;)
        freedom += links[i].node != left;
    return freedom;
}

static void note_wanted_pockets(const ranking *now)
{
    const pds_tick *tick = now->tick;
    uint64_t near_steps = tick->tuning->progress.pocket_steps;
    pdstar_cost farthest = (2ULL * tick->tuning->survey.largest_pocket + near_steps) * tick->step_cost;
    for (uint32_t slot = 0; now->pockets->outermost_count && slot < tick->roster->slot_count; slot++) {
        const pds_mover *mover = &now->movers[slot];
        const pds_pocket_node *goal =
            mover->cost && mover->cost <= farthest ? pds_pocket_at(now->pockets, pds_target_of(mover)) : NULL;
        if (goal && pds_steps_in(tick, mover->cost) <= 2ULL * goal->depth + near_steps)
            now->order->wanted_in[goal->outermost] = now->order->plan_count;
    }
}

/* Whether a robot has to come out of a pocket, and another is waiting to get in. */
static bool must_clear_pocket(const ranking *now, const pds_mover *mover)
{
    const pds_pocket_node *here =
        mover->cost ? pds_pocket_at(now->pockets, pds_node_under(now->tick, mover)) : NULL;
    return here && now->order->wanted_in[here->outermost] == now->order->plan_count &&
           !pds_lies_with(now->pockets, here, pds_target_of(mover));
}

/* To the end of its list, as the crow flies from its aim on. */
static uint64_t steps_left(const ranking *now, uint32_t slot)
{
    const pds_tick *tick = now->tick;
    const pds_robot *robot = &tick->roster->robots[slot];
    uint32_t end =
        now->movers[slot].is_diverted ? 0 : PDS_MIN(robot->goal_count, tick->tuning->progress.ranked_goals);
    pdstar_cost beyond = 0;
    for (uint32_t i = 1; i < end && !pds_goal_at(robot, i - 1).dwell_ticks; i++)
        beyond +=
            pds_world_lower_bound(tick->world, pds_goal_at(robot, i - 1).node, pds_goal_at(robot, i).node);
    return pds_steps_in(tick, now->movers[slot].cost) + (beyond ? beyond / tick->world->typical_cost : 0);
}

/* Robots without freedom go first: nobody can use a dead end until they are out of it. Robots that have
 * waited far longer than most come next. Among the rest, the nearest to the end of its goals goes first,
 * which does most goals, but the farthest does while robots are parking, or the last would have to push
 * through all the others. The finer grades of freedom break ties. */
static uint32_t fleet_key(const ranking *now, uint32_t slot)
{
    const pds_mover *mover = &now->movers[slot];
    const pds_standing *standing = &now->order->standings[slot];
    if (pds_is_starving(now->progress, slot) && !standing->is_cornered)
        return STARVING << GRADE_SHIFT | (OLDEST - PDS_MIN(now->progress->trips[slot].age, OLDEST));
    uint32_t grade = standing->is_cornered ? CORNERED : mover->rests ? RETURNING : UNDER_WAY;
    uint64_t steps = steps_left(now, slot);
    steps = PDS_MIN(steps, FARTHEST);
    if (now->progress->is_parking)
        steps = FARTHEST - steps;
    return grade << GRADE_SHIFT | (uint32_t)steps << FREEDOM_BITS |
           (PDS_MIN(standing->freedom, 1U << FREEDOM_BITS) - (standing->freedom != 0));
}

uint32_t pds_chosen_key(const pds_tick *tick, uint32_t slot, pdstar_cost cost, uint32_t freedom)
{
    const pdstar_options *options = tick->options;
    switch (options->order) {
    case PDSTAR_ORDER_FARTHEST:
        return UINT32_MAX - (uint32_t)PDS_MIN(cost, UINT32_MAX);
    case PDSTAR_ORDER_RANDOM:
        return (uint32_t)pds_mix(pds_mix(options->seed + 1) + pds_id_of(tick->roster, slot));
    case PDSTAR_ORDER_CALLBACK: {
        pdstar_robot_info info = pds_describe_robot(tick->execution, slot);
        info.freedom = freedom;
        return pds_falling(options->order_callback(options->order_context, &info, sizeof info));
    }
    default:
        return 0;
    }
}

static uint32_t key_of(const ranking *now, uint32_t slot)
{
    const pdstar_options *options = now->tick->options;
    uint32_t freedom = now->order->standings[slot].freedom;
    if (options->order != PDSTAR_ORDER_FREEDOM)
        return pds_chosen_key(now->tick, slot, now->movers[slot].cost, freedom);
    return options->rules == PDSTAR_RULES_PAPER ? freedom : fleet_key(now, slot);
}

/* One that was pushed into a dead end is out of the way there, unless somebody else needs it. */
static pds_standing standing_of(const ranking *now, uint32_t slot)
{
    const pds_mover *mover = &now->movers[slot];
    uint32_t freedom = pds_freedom_index(now->tick, mover->graph, slot, mover->state);
    return (pds_standing){.freedom = (uint8_t)freedom,
                          .is_cornered = (freedom < 2 && !now->progress->headways[slot].stalled) ||
                                         must_clear_pocket(now, mover)};
}

/* Robots with nowhere to go come last, and need no sorting. */
bool pds_order_plan(pds_order *order, const pds_tick *tick, const pds_movers *movers,
                    const pds_progress *progress, const pds_pockets *pockets)
{
    const pdstar_allocator *allocator = tick->allocator;
    if (!PDS_RESERVE(allocator, order->sorted, 2ULL * movers->count) ||
        !PDS_RESERVE(allocator, order->standings, movers->count) ||
        !PDS_RESERVE(allocator, order->resting, movers->count) ||
        !PDS_RESERVE(allocator, order->wanted_in, pockets->outermost_count))
        return false;
    ranking now = {order, tick, movers->all, progress, pockets};
    uint32_t count = 0, resting_count = 0;
    order->plan_count++;
    note_wanted_pockets(&now);
    for (uint32_t slot = 0; slot < movers->count; slot++) {
        pds_fetch_exits(movers, slot + FETCH_AHEAD);
        if (movers->all[slot].role == PDS_ABSENT)
            continue;
        order->standings[slot] = standing_of(&now, slot);
        if (movers->all[slot].cost)
            order->sorted[count++] = (pds_keyed){
                (uint64_t)pds_falling(tick->roster->robots[slot].priority) << 32 | key_of(&now, slot), slot};
        else
            order->resting[resting_count++] = slot;
    }
    pds_sort(order->sorted, count);
    order->active_count = count;
    for (uint32_t i = 0; i < resting_count; i++)
        order->sorted[count++] = (pds_keyed){UINT64_MAX, order->resting[i]};
    for (uint32_t rank = 0; rank < count; rank++)
        order->standings[order->sorted[rank].item].rank = rank;
    order->count = count;
    return true;
}

void pds_order_free(pds_order *order, const pdstar_allocator *allocator)
{
    PDS_FREE_ALL(allocator, order->sorted, order->standings, order->resting, order->wanted_in);
}
