#include "fleet/fleet.h"

enum {
    ROOMY = 16, /* robots for each hundred open nodes */
    BUSY = 32,
    PACKED = 75,
    SHORT_DEPTH = 3, /* the least in which a robot can turn round and drive */
    WORK_PER_TIME = 10,
    HIGH_BUDGET = 200000,
    HIGH_BUDGET_PER_ROBOT = 3000
};

static uint32_t depth_for(const pdstar_planner *planner, uint32_t crowding)
{
    bool one_step_will_do = !planner->heading_bits && pds_can_push(planner);
    if (planner->options.effort == PDSTAR_EFFORT_LOW && one_step_will_do)
        return 1;
    if (planner->options.effort != PDSTAR_EFFORT_HIGH || crowding >= PACKED)
        return SHORT_DEPTH;
    /* Long paths are no use to a fleet so large that the budget cannot improve them. */
    uint64_t budget = planner->options.effort_budget ? planner->options.effort_budget : HIGH_BUDGET;
    bool can_afford =
        budget / PDS_MAX(planner->counters.robots, 1) >= (uint64_t)WORK_PER_TIME * PDS_MAX_DEPTH;
    if (crowding >= BUSY || !can_afford)
        return TUNE(DEPTH, SHORT_DEPTH + 1);
    return crowding >= ROOMY ? 7 : PDS_MAX_DEPTH;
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
    effort->chain_work = TUNE(WORK, WORK_PER_TIME * effort->depth);
    effort->keeps_time = planner->heading_bits && effort->crowding >= PACKED;
    effort->searches_on = options->effort_budget || options->effort == PDSTAR_EFFORT_HIGH;
    uint64_t most = (uint64_t)planner->counters.robots * effort->chain_work;
    if (options->effort == PDSTAR_EFFORT_HIGH)
        most = PDS_MAX(most, PDS_MIN((uint64_t)planner->counters.robots * HIGH_BUDGET_PER_ROBOT,
                                     TUNE(BUDGET, HIGH_BUDGET)));
    effort->budget = options->effort_budget ? options->effort_budget : most;
}
