/* When to guide traffic, and how much work that is worth. */
#include "guidance/guidance.h"

#include "base/memory.h"
#include "guidance/lanes.h"

#include <string.h>

static uint32_t count_under_way(const pds_roster *roster)
{
    uint32_t count = 0;
    for (uint32_t slot = 0; slot < roster->slot_count; slot++)
        count += pds_is_under_way(&roster->robots[slot]);
    return count;
}

static bool has_lanes_by_shape(const pds_guidance_inputs *inputs, uint32_t under_way)
{
    return (uint64_t)under_way * inputs->tuning->nodes_per_lane_robot >= pds_world_open_count(inputs->world);
}

static uint32_t rounds_for(const pds_guidance_inputs *inputs, uint32_t under_way)
{
    const pds_guidance_tuning *tuning = inputs->tuning;
    const pdstar_world *world = inputs->world;
    uint64_t usual = PDS_MIN((uint64_t)under_way * tuning->visits_per_robot, tuning->most_visits);
    uint64_t visits = PDS_MAX(usual * tuning->visit_quarters / 4, tuning->fewest_visits);
    uint64_t open_count = PDS_MAX(pds_world_open_count(world), 1);
    uint64_t size = PDS_MAX(open_count, pds_world_most_open_edges(world) / PDS_HEADINGS);
    uint64_t each = size * tuning->goals_per_round;
    /* The few rounds that more effort buys on a large floor are worse than the lanes of its shape. */
    uint64_t limit = has_lanes_by_shape(inputs, under_way)
                         ? PDS_MIN(visits, PDS_MAX(usual, tuning->fewest_visits))
                         : visits;
    if (each * tuning->fewest_rounds > limit + limit * tuning->overrun_percent / 100)
        return 0;
    /* Lanes form sooner on a small floor. */
    uint64_t enough = PDS_MIN(open_count / 2, tuning->most_rounds);
    return (uint32_t)PDS_MAX(PDS_MIN(visits / each, enough), tuning->fewest_rounds);
}

/* New weights restart every search, so they are drafted only when the traffic has changed by a good part, and
 * now and then in case it has drifted. */
static bool is_due(const pds_guidance_state *state, const pds_guidance_inputs *inputs, uint32_t under_way)
{
    const pds_guidance_tuning *tuning = inputs->tuning;
    uint64_t tick = inputs->roster->ticks, changes = inputs->world->changes.end - state->drafted_position;
    if (!state->is_on)
        return true;
    if (tick < state->drafted_at + tuning->soonest)
        return false;
    if (2 * under_way < state->under_way || under_way > 2 * state->under_way + tuning->fewest_robots)
        return true;
    return tick >= state->due_at &&
           (state->rounds || changes > pds_world_open_count(inputs->world) / tuning->nodes_per_change);
}

static void weigh_resting_robots(uint8_t *draft, const pds_guidance_inputs *inputs)
{
    for (uint32_t slot = 0; slot < inputs->roster->slot_count; slot++) {
        const pds_robot *robot = &inputs->roster->robots[slot];
        pds_link links[PDSTAR_MAX_DEGREE];
        if (!robot->settled)
            continue;
        for (uint32_t i = pds_world_entries(inputs->world, &(pds_access){0}, robot->goal.node, links);
             i-- > 0;)
            draft[links[i].edge] += PDS_PLAIN_WEIGHT;
    }
}

static bool start_draft(pds_guidance *guidance, const pds_guidance_inputs *inputs, uint32_t under_way)
{
    const pds_guidance_tuning *tuning = inputs->tuning;
    const pdstar_world *world = inputs->world;
    if (!PDS_RESERVE(inputs->allocator, guidance->draft, world->edge_count))
        return false;
    memset(guidance->draft, PDS_PLAIN_WEIGHT, world->edge_count);
    uint32_t rounds = rounds_for(inputs, under_way);
    bool has_lanes = rounds || has_lanes_by_shape(inputs, under_way);
    if (has_lanes && pds_world_is_grid(world) && !pds_draft_lanes(guidance->draft, inputs))
        return false;
    weigh_resting_robots(guidance->draft, inputs);
    if (rounds && !pds_start_traffic(&guidance->traffic, inputs, guidance->draft, rounds))
        return false;
    pds_guidance_state *state = &guidance->now;
    uint64_t tick = inputs->roster->ticks;
    state->is_drafting = true;
    state->rounds_done = 0;
    state->rounds = rounds;
    state->under_way = under_way;
    state->drafted_position = world->changes.end;
    state->drafted_at = tick;
    state->due_at = tick + PDS_MIN(PDS_MAX(4 * tick, tuning->first_review), tuning->latest_review);
    return true;
}

static void put_in_use(pds_guidance *guidance, const pdstar_world *world, uint32_t mean_weight)
{
    pds_guidance_state *state = &guidance->now;
    state->is_drafting = false;
    if (state->is_on && !memcmp(guidance->weights, guidance->draft, world->edge_count))
        return;
    state->is_on = guidance->has_new_lanes = true;
    state->mean_weight = mean_weight;
    state->drafted_position = world->changes.end;
}

/* Under a search budget the rounds are spread over ticks, and the old weights serve meanwhile. */
static void work_on_draft(pds_guidance *guidance, const pds_guidance_inputs *inputs)
{
    pds_guidance_state *state = &guidance->now;
    uint64_t share = inputs->search_budget / inputs->tuning->goals_per_round /
                         PDS_MAX(pds_world_open_count(inputs->world), 1) / 2 +
                     1;
    state->rounds_done += (uint32_t)PDS_MIN(share, state->rounds - state->rounds_done);
    if (state->rounds)
        pds_refine_traffic(&guidance->traffic, inputs->tuning, state->rounds_done);
    if (state->rounds_done < state->rounds)
        return;
    guidance->has_new_flows = state->rounds != 0;
    put_in_use(guidance, inputs->world,
               state->rounds ? pds_weigh_traffic(&guidance->traffic, inputs, guidance->draft)
                             : PDS_PLAIN_WEIGHT);
}

bool pds_guidance_plan(pds_guidance *guidance, const pds_guidance_inputs *inputs)
{
    pds_guidance_state *state = &guidance->now;
    if (!(state->is_on ? inputs->tuning->goes_on : inputs->tuning->starts)) {
        guidance->has_new_lanes = state->is_on;
        state->is_on = state->is_drafting = false;
    } else if (!state->is_drafting &&
               (!state->is_on || inputs->roster->ticks % inputs->tuning->soonest == 0)) {
        uint32_t under_way = count_under_way(inputs->roster);
        if (is_due(state, inputs, under_way) && !start_draft(guidance, inputs, under_way))
            return false;
    }
    if (state->is_drafting)
        work_on_draft(guidance, inputs);
    return true;
}

void pds_guidance_commit(pds_guidance *guidance)
{
    if (guidance->has_new_flows)
        pds_keep_flows(&guidance->traffic);
    if (guidance->has_new_lanes && guidance->now.is_on) {
        uint8_t *spare = guidance->weights;
        guidance->weights = guidance->draft;
        guidance->draft = spare;
    }
    guidance->kept = guidance->now;
    guidance->has_new_flows = guidance->has_new_lanes = false;
}

void pds_guidance_abandon(pds_guidance *guidance)
{
    guidance->now = guidance->kept;
    guidance->has_new_flows = guidance->has_new_lanes = false;
}

pds_lanes pds_guidance_lanes(const pds_guidance *guidance)
{
    if (!guidance->now.is_on)
        return (pds_lanes){.least = 1, .turn = 1};
    return (pds_lanes){guidance->has_new_lanes ? guidance->draft : guidance->weights, PDS_PLAIN_WEIGHT,
                       guidance->now.mean_weight};
}

void pds_guidance_free(pds_guidance *guidance, const pdstar_allocator *allocator)
{
    PDS_FREE_ALL(allocator, guidance->weights, guidance->draft);
    pds_traffic_free(&guidance->traffic, allocator);
}

void pds_store_guidance(pds_archive *archive, pds_guidance *guidance, const pdstar_world *world)
{
    pds_guidance_state *state = &guidance->kept;
    PDS_STORE_FLAG(archive, state->is_on);
    if (state->is_on && PDS_MAKE_ROOM(archive, guidance->weights, world->edge_count)) {
        pds_store_runs(archive, guidance->weights, world->edge_count, PDS_PLAIN_WEIGHT, UINT8_MAX);
        PDS_STORE_UP_TO(archive, state->mean_weight, UINT8_MAX);
        pds_require(archive, state->mean_weight >= PDS_PLAIN_WEIGHT, "lanes without weight");
        PDS_STORE(archive, state->under_way);
        PDS_STORE(archive, state->rounds);
        PDS_STORE(archive, state->drafted_position);
        PDS_STORE(archive, state->drafted_at);
        PDS_STORE(archive, state->due_at);
    }
    guidance->now = *state;
    pds_store_flows(archive, &guidance->traffic, world);
}
