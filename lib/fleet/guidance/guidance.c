/* When to guide traffic, and how much work that is worth. */
#include "fleet/fleet.h"

enum {
    FEWEST_ROBOTS = 8,
    NODES_PER_ROBOT = 64,      /* on an emptier floor, robots rarely meet */
    NODES_PER_LANE_ROBOT = 16, /* on an emptier floor, lanes from its shape alone cost more than they save */
    VISITS_PER_ROBOT = 1 << 13,
    FEWEST_VISITS = 1 << 20,
    MOST_VISITS = 1 << 22,
    FEWEST_ROUNDS = 24,
    MOST_ROUNDS = 400,
    SOONEST_TICKS = 8, /* between drafts */
    FIRST_REVIEW_TICKS = 512,
    MOST_REVIEW_TICKS = 8192
};

static uint32_t count_under_way(const pdstar_planner *planner)
{
    uint32_t count = 0;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++)
        count += pds_is_under_way(&planner->robots[slot]);
    return count;
}

static uint32_t rounds_for(const pdstar_planner *planner, uint32_t under_way)
{
    uint64_t visits = PDS_MIN((uint64_t)under_way * VISITS_PER_ROBOT, MOST_VISITS);
    if (planner->options.effort != PDSTAR_EFFORT_NORMAL)
        visits = planner->options.effort == PDSTAR_EFFORT_LOW ? visits / 4 : visits * 4;
    visits = PDS_MAX(visits, FEWEST_VISITS);
    uint64_t size = PDS_MAX(planner->world->node_count, planner->world->edge_count / PDS_HEADINGS);
    uint64_t rounds = visits / size / PDS_GOALS_PER_ROUND;
    /* Lanes form sooner on a small floor. */
    uint64_t enough = PDS_MIN(PDS_MAX(pds_world_open_count(planner->world) / 2, FEWEST_ROUNDS), MOST_ROUNDS);
    return rounds < FEWEST_ROUNDS ? 0 : (uint32_t)PDS_MIN(rounds, enough);
}

/* New weights restart every search, so they are drafted only when the traffic has changed by a good part, and
 * now and then in case it has drifted. */
static bool is_due(const pdstar_planner *planner, uint32_t under_way)
{
    const pds_guidance *guidance = &planner->guidance;
    uint64_t ticks = planner->counters.ticks,
             changes = planner->terrain.changes.end - guidance->drafted_place;
    if (!guidance->is_on)
        return true;
    if (ticks < guidance->drafted_at + SOONEST_TICKS)
        return false;
    if (2 * under_way < guidance->under_way || under_way > 2 * guidance->under_way + FEWEST_ROBOTS)
        return true;
    return ticks >= guidance->due_at &&
           (guidance->traffic.round_count || changes > planner->world->node_count / 16);
}

static void put_in_use(pdstar_planner *planner, uint32_t mean_weight)
{
    pds_guidance *guidance = &planner->guidance;
    const pdstar_world *world = planner->world;
    guidance->is_drafting = false;
    if (guidance->is_on && !memcmp(guidance->weights, guidance->draft, world->edge_count))
        return;
    memcpy(guidance->weights, guidance->draft, world->edge_count);
    guidance->is_on = true;
    guidance->mean_weight = mean_weight;
    pds_terrain_set_lanes(&planner->terrain, (pds_lanes){guidance->weights, PDS_PLAIN_WEIGHT, mean_weight});
    guidance->drafted_place = planner->terrain.changes.end;
}

static void switch_off(pdstar_planner *planner)
{
    pds_guidance *guidance = &planner->guidance;
    if (guidance->is_on)
        pds_terrain_set_lanes(&planner->terrain, (pds_lanes){.least = 1, .turn = 1});
    guidance->is_on = guidance->is_drafting = false;
}

static void weigh_resting_robots(pdstar_planner *planner)
{
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        const pds_robot *robot = &planner->robots[slot];
        pds_link links[PDSTAR_MAX_DEGREE];
        if (robot->presence != PDS_SLOT_ON_FLOOR || !robot->settled)
            continue;
        planner->guidance.resting[robot->goal.node] = 1;
        for (uint32_t i = pds_world_entries(planner->world, &(pds_access){0}, robot->goal.node, links);
             i-- > 0;)
            planner->guidance.draft[links[i].edge] += PDS_PLAIN_WEIGHT;
    }
}

static bool start_draft(pdstar_planner *planner, uint32_t under_way)
{
    pds_guidance *guidance = &planner->guidance;
    const pdstar_world *world = planner->world;
    if (!PDS_RESERVE(&planner->allocator, guidance->weights, world->edge_count) ||
        !PDS_RESERVE(&planner->allocator, guidance->draft, world->edge_count) ||
        !PDS_RESERVE(&planner->allocator, guidance->resting, world->node_count))
        return false;
    memset(guidance->draft, PDS_PLAIN_WEIGHT, world->edge_count);
    memset(guidance->resting, 0, world->node_count);
    uint32_t rounds = rounds_for(planner, under_way);
    bool has_lanes = rounds || (uint64_t)under_way * NODES_PER_LANE_ROBOT >= pds_world_open_count(world);
    /* Robots that have to turn take much longer to get out of each other's way. */
    uint8_t against = (planner->heading_bits ? 8 : 2) * PDS_PLAIN_WEIGHT;
    if (has_lanes && pds_world_is_grid(world) && !pds_draft_lanes(planner, against))
        return false;
    weigh_resting_robots(planner);
    if (rounds && !pds_start_traffic(planner, rounds))
        return false;
    uint64_t ticks = planner->counters.ticks;
    guidance->traffic.round_count = rounds;
    guidance->is_drafting = true;
    guidance->under_way = under_way;
    guidance->drafted_place = planner->terrain.changes.end;
    guidance->drafted_at = ticks;
    guidance->due_at = ticks + PDS_MIN(PDS_MAX(4 * ticks, FIRST_REVIEW_TICKS), MOST_REVIEW_TICKS);
    return true;
}

/* Under a search budget the rounds are spread over ticks, and the old weights serve meanwhile. */
static void work_on_draft(pdstar_planner *planner)
{
    pds_traffic *traffic = &planner->guidance.traffic;
    uint64_t rounds =
        planner->options.search_budget / PDS_GOALS_PER_ROUND / planner->world->node_count / 2 + 1;
    for (; rounds && traffic->round < traffic->round_count; rounds--)
        pds_refine_traffic(planner);
    if (traffic->round >= traffic->round_count)
        put_in_use(planner, traffic->round_count ? pds_finish_traffic(planner) : PDS_PLAIN_WEIGHT);
}

static bool is_wanted(pdstar_planner *planner)
{
    pds_guidance *guidance = &planner->guidance;
    const pdstar_world *world = planner->world;
    if (planner->options.rules != PDSTAR_RULES_FLEET || pds_has_flag(planner, PDSTAR_NO_GUIDANCE) ||
        planner->counters.robots < FEWEST_ROBOTS)
        return false;
    uint64_t room = (uint64_t)planner->counters.robots * NODES_PER_ROBOT;
    return (guidance->is_on ? 2 * room : room) >= pds_world_open_count(world);
}

static bool update_weights(pdstar_planner *planner)
{
    pds_guidance *guidance = &planner->guidance;
    /* A tick that failed and is tried again finds this done. */
    if (guidance->worked_in == planner->counters.ticks + 1)
        return true;
    if (!is_wanted(planner)) {
        switch_off(planner);
    } else if (!guidance->is_drafting && (!guidance->is_on || planner->counters.ticks % SOONEST_TICKS == 0)) {
        uint32_t under_way = count_under_way(planner);
        if (is_due(planner, under_way) && !start_draft(planner, under_way))
            return false;
    }
    if (guidance->is_drafting)
        work_on_draft(planner);
    guidance->worked_in = planner->counters.ticks + 1;
    return true;
}

bool pds_update_guidance(pdstar_planner *planner)
{
    pds_guidance *guidance = &planner->guidance;
    if (!update_weights(planner))
        return false;
    guidance->step_cost =
        (pdstar_cost)planner->world->typical_cost * (guidance->is_on ? guidance->mean_weight : 1);
    return true;
}

void pds_guidance_free(pds_guidance *guidance, const pdstar_allocator *allocator)
{
    pds_free(allocator, guidance->weights);
    pds_free(allocator, guidance->draft);
    pds_free(allocator, guidance->resting);
    pds_traffic_free(&guidance->traffic, allocator);
}
