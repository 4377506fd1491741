#include "fleet/fleet.h"

/* In robots for each hundred open nodes. */
enum {
    ROOMY = 16,
    BUSY = 32,
    PACKED = 75,
    SMALL_SWING = 2
};

enum {
    SHORT_DEPTH = 3, /* the least in which a robot can turn round and drive */
    MIDDLE_DEPTH = 7,
    SMALL_FLEET = 512,
    CROWD = 8,
    WORK_PER_TIME = 10,
    EXTRA_WORK = 5,
    HIGH_BUDGET = 200000,
    HIGH_BUDGET_PER_ROBOT = 3000
};

/* Whether it takes more than a tick for one robot to make room for another. */
static bool is_sluggish(const pdstar_planner *planner)
{
    return pds_has_flag(planner, PDSTAR_TURNS | PDSTAR_NO_FOLLOW) || !pds_can_push(planner);
}

static uint32_t depth_for(const pdstar_planner *planner, uint32_t crowding)
{
    const pdstar_options *options = &planner->options;
    uint32_t robots = PDS_MAX(planner->counters.robots, 1);
    uint32_t shortest = SHORT_DEPTH + pds_has_flag(planner, PDSTAR_NO_FOLLOW);
    if (options->effort == PDSTAR_EFFORT_LOW)
        return is_sluggish(planner) ? shortest : 1;
    /* A dwelling robot is taken to stay for the whole of a path, so long ones would keep the next robot away.
     */
    if (planner->has_stations)
        return shortest + (options->effort == PDSTAR_EFFORT_HIGH && crowding < PACKED);
    if (options->effort == PDSTAR_EFFORT_NORMAL)
        return crowding < ROOMY && robots <= SMALL_FLEET ? MIDDLE_DEPTH : shortest;
    if (crowding >= PACKED)
        return shortest;
    /* Long paths are no use to a fleet so large that the budget cannot improve them. */
    uint64_t budget = options->effort_budget ? options->effort_budget : HIGH_BUDGET;
    if (crowding >= BUSY || budget / robots < (uint64_t)WORK_PER_TIME * PDS_MAX_DEPTH)
        return shortest + 1;
    return crowding >= ROOMY ? MIDDLE_DEPTH : PDS_MAX_DEPTH;
}

/* Pushing does most of the work, unless robots cannot follow each other or keep falling behind the plan. */
static uint32_t chain_work_for(const pdstar_planner *planner, uint32_t depth)
{
    bool needs_more = pds_has_flag(planner, PDSTAR_NO_FOLLOW | PDSTAR_REPORTS) || planner->has_slow_moves ||
                      !pds_can_push(planner);
    return WORK_PER_TIME * depth * (needs_more ? EXTRA_WORK : planner->heading_bits ? 2 : 1);
}

/* A few robots that see each other coming get out of the way by themselves. Those that keep a gap need more
 * room.
 */
static uint32_t lane_strength_for(const pdstar_planner *planner, const pds_effort *effort)
{
    if (effort->crowding < ROOMY && effort->depth >= MIDDLE_DEPTH && planner->counters.robots <= SMALL_FLEET)
        return effort->depth == PDS_MAX_DEPTH ? 20 : 33;
    return pds_has_flag(planner, PDSTAR_NO_FOLLOW) ? 133 : 100;
}

static uint32_t base_weight_for(const pdstar_planner *planner, uint32_t depth)
{
    if (depth >= MIDDLE_DEPTH)
        return depth == PDS_MAX_DEPTH ? 1024 : 256;
    return planner->heading_bits ? 128 : 64;
}

/* Making way costs sluggish robots so much that a crowd of them would rather all wait. */
static uint32_t still_steps_for(const pdstar_planner *planner)
{
    if (!is_sluggish(planner) || planner->counters.robots < CROWD)
        return 0;
    return pds_has_flag(planner, PDSTAR_NO_FOLLOW) || !pds_can_push(planner) ? 12 : 4;
}

static uint64_t budget_for(const pdstar_planner *planner, const pds_effort *effort)
{
    uint64_t robots = planner->counters.robots, first_pass = robots * effort->chain_work;
    if (planner->options.effort_budget)
        return planner->options.effort_budget;
    if (planner->options.effort != PDSTAR_EFFORT_HIGH)
        return first_pass;
    return PDS_MAX(first_pass, PDS_MIN(robots * HIGH_BUDGET_PER_ROBOT, HIGH_BUDGET));
}

void pds_settle_effort(pdstar_planner *planner)
{
    pds_effort *effort = &planner->effort;
    uint32_t open_nodes = PDS_MAX(pds_world_open_count(planner->world), 1);
    uint32_t crowding = (uint32_t)(planner->counters.robots * UINT64_C(100) / open_nodes);
    /* A change of depth costs every robot its path, so small swings do not count. */
    if (!effort->depth || crowding > effort->crowding + SMALL_SWING ||
        crowding + SMALL_SWING < effort->crowding)
        effort->crowding = crowding;
    effort->depth = depth_for(planner, effort->crowding);
    effort->base_weight = base_weight_for(planner, effort->depth);
    effort->lane_strength = lane_strength_for(planner, effort);
    effort->chain_work = chain_work_for(planner, effort->depth);
    effort->budget = budget_for(planner, effort);
    effort->searches_on = planner->options.effort_budget || planner->options.effort == PDSTAR_EFFORT_HIGH;
    effort->still_steps = still_steps_for(planner);
    effort->keeps_time = planner->heading_bits && effort->crowding >= PACKED;
}
