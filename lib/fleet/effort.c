#include "fleet/fleet.h"

enum {
    ROOMY = 16, /* robots for each hundred open nodes */
    BUSY = 32,
    PACKED = 75,
    SHORT_DEPTH = 3, /* the least in which a robot can turn round and drive */
    WORK_PER_TIME = 10,
    CROWD = 8,
    HIGH_BUDGET = 200000,
    HIGH_BUDGET_PER_ROBOT = 3000
};

/* Whether it takes more than a tick for a robot to make room for another. */
static bool is_sluggish(const pdstar_planner *planner)
{
    return pds_has_flag(planner, PDSTAR_TURNS | PDSTAR_NO_FOLLOW);
}

static uint32_t depth_for(const pdstar_planner *planner, uint32_t crowding)
{
    const pdstar_options *options = &planner->options;
    if (options->effort == PDSTAR_EFFORT_LOW && !is_sluggish(planner) && pds_can_push(planner))
        return 1;
    uint32_t shortest = SHORT_DEPTH + pds_has_flag(planner, PDSTAR_NO_FOLLOW);
    if (options->effort != PDSTAR_EFFORT_HIGH || crowding >= PACKED)
        return shortest;
    /* Long paths are no use to a fleet so large that the budget cannot improve them. */
    uint64_t budget = options->effort_budget ? options->effort_budget : HIGH_BUDGET;
    bool can_afford =
        budget / PDS_MAX(planner->counters.robots, 1) >= (uint64_t)WORK_PER_TIME * PDS_MAX_DEPTH;
    if (crowding >= BUSY || !can_afford)
        return TUNE(DEPTH, shortest + 1);
    return crowding >= ROOMY ? 7 : PDS_MAX_DEPTH;
}

/* Pushing does most of the work, unless robots cannot follow each other or keep falling behind the plan. */
static uint32_t chain_work_for(const pdstar_planner *planner, uint32_t depth)
{
    bool needs_more = pds_has_flag(planner, PDSTAR_NO_FOLLOW | PDSTAR_REPORTS) || planner->has_slow_moves ||
                      !pds_can_push(planner);
    return WORK_PER_TIME * depth * (needs_more ? TUNE(MORE, 5) : 1);
}

void pds_settle_effort(pdstar_planner *planner)
{
    pds_effort *effort = &planner->effort;
    const pdstar_options *options = &planner->options;
    uint32_t open_nodes = PDS_MAX(planner->world->node_count - planner->world->blocked_count, 1);
    uint32_t crowding = (uint32_t)(planner->counters.robots * UINT64_C(100) / open_nodes);
    /* A change of depth costs every robot its path, so small swings do not count. */
    if (!effort->depth || crowding > effort->crowding + 2 || crowding + 2 < effort->crowding)
        effort->crowding = crowding;
    effort->depth = depth_for(planner, effort->crowding);
    effort->base_weight = pds_is_far_sighted(effort) ? 1024 : TUNE(WBASE, 64);
    effort->chain_work = TUNE(WORK, chain_work_for(planner, effort->depth));
    /* Making way costs such robots so much that a crowd of them would rather all wait. */
    effort->keeps_moving =
        (is_sluggish(planner) || !pds_can_push(planner)) && planner->counters.robots >= CROWD;
    effort->keeps_time = planner->heading_bits && effort->crowding >= PACKED;
    effort->searches_on = options->effort_budget || options->effort == PDSTAR_EFFORT_HIGH;
    uint64_t most = (uint64_t)planner->counters.robots * effort->chain_work;
    if (options->effort == PDSTAR_EFFORT_HIGH)
        most = PDS_MAX(most, PDS_MIN((uint64_t)planner->counters.robots * HIGH_BUDGET_PER_ROBOT,
                                     TUNE(BUDGET, HIGH_BUDGET)));
    effort->budget = options->effort_budget ? options->effort_budget : most;
}
