#include "setup.h"

#include "common.h"

static uint32_t planner_flags(const sim_options *options)
{
    return (options->turns ? PDSTAR_TURNS : 0) | (options->no_follow ? PDSTAR_NO_FOLLOW : 0) |
           (options->delay > 0 ? PDSTAR_REPORTS : 0) | (options->no_guidance ? PDSTAR_NO_GUIDANCE : 0) |
           (options->no_queues ? PDSTAR_NO_QUEUES : 0) | (options->no_sharing ? PDSTAR_NO_SHARING : 0) |
           (options->directed_freedom ? PDSTAR_DIRECTED_FREEDOM : 0);
}

thread_pool *create_pool(const sim_options *options)
{
    return options->threads > 1 ? pool_create((uint32_t)options->threads) : NULL;
}

pdstar_options planner_settings(const sim_options *options, thread_pool *pool)
{
    return (pdstar_options){
        .size = sizeof(pdstar_options),
        .rules = (uint32_t)options->rules,
        .effort = (uint32_t)options->effort,
        .order = (uint32_t)options->order,
        .flags = planner_flags(options),
        .commit_steps = (uint32_t)options->commit_steps,
        .seed = options->seed,
        .effort_budget = options->effort_budget,
        .search_budget = options->search_budget,
        .search_memory = options->search_memory,
        .jam_budget = options->jam_budget,
        .search = options->search == SEARCH_ASTAR ? pdstar_search_astar() : pdstar_search_dstar_lite(),
        .parallel_context = pool,
        .parallel_for = pool ? pool_run : NULL,
        .resolver = (uint32_t)options->resolver,
    };
}

pdstar_planner *create_planner(pdstar_world *world, const pdstar_options *settings)
{
    pdstar_planner *planner;
    pdstar_error error;
    pdstar_status status = pdstar_planner_create(world, settings, &planner, &error);
    if (status == PDSTAR_UNSUPPORTED || status == PDSTAR_INVALID_ARGUMENT)
        FAIL(EXIT_BAD_INPUT, "these options do not go together: %s", error.message);
    require_ok(status, &error);
    return planner;
}
