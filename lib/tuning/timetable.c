/* The timetable's numbers. Its times are in beats: seconds on a plant, and elsewhere typical moves. */
#include "tuning/tuning.h"

enum {
    DEFAULT_GATE = 10000 /* milliseconds */
};

/* Work for each robot and beat. */
static uint64_t credit_for(const pds_site *site, uint32_t beat)
{
    const pdstar_options *options = site->options;
    if (options->effort_budget)
        return PDS_MIN(options->effort_budget, UINT64_C(1) << 40);
    if (options->effort == PDSTAR_EFFORT_LOW)
        return 0;
    uint64_t each = options->effort == PDSTAR_EFFORT_HIGH ? 2000 : 20;
    return each * PDS_MAX(site->robot_count, 1) / beat + 1;
}

pds_timetable_tuning pds_tune_timetable(const pds_site *site)
{
    const pds_motion *motion = site->motion;
    const pdstar_options *options = site->options;
    bool is_plant = motion->world->plant;
    uint32_t beat = is_plant ? pds_ticks_in(motion, 1000) : motion->world->typical_ticks;
    uint64_t nodes = pds_world_open_count(motion->world), credit = credit_for(site, beat);
    /* A plant has no crowd to turn to, and its cuts make even a short way many steps. */
    uint64_t least_work = is_plant ? 20000 : 4000;
    return (pds_timetable_tuning){
        .tolerance = is_plant ? 1 * beat : beat / 2,
        .wanders = 1 && !is_plant,
        .waiting_ticks = 4 * beat,
        .hold_ticks = 32 * beat,
        .reversal_ticks = is_plant ? 3 * beat : 0,
        .shoving_ticks = 10 * beat,
        .least_gain = (is_plant ? 4 : 1) * beat,
        .most_yield = 60 * beat,
        .retry_ticks = beat,
        .held_up_ticks = is_plant ? 30 * beat : 64,
        .base_ticks = pds_ticks_in(motion, options->base_milliseconds),
        .gate_ticks =
            pds_ticks_in(motion, options->gate_milliseconds ? options->gate_milliseconds : DEFAULT_GATE),
        .queue_steps = 16,
        .deepest_chain = 12,
        .bold_tries = 2,
        .later_tries = 3,
        .largest_group = 4,
        .quick_reviews = is_plant ? 3 : 6,
        .most_failures = 4,
        .retimed_moves = 1000,
        .route_work = is_plant ? pds_world_open_count(motion->world) / 2 : 0,
        .search_work = least_work + 16 * nodes,
        .request_work = least_work + 16 * PDS_MIN(nodes, 4096),
        .review_work = 1000 + PDS_MIN(4 * nodes, 20000),
        .tick_work = PDS_MAX(
            PDS_MAX(is_plant ? 20000 : PDS_MIN(20000 + 128 * nodes, 1000000), 64ULL * site->robot_count),
            credit),
        .credit = credit,
        .most_credit = credit ? PDS_MAX(50000, credit) : 0};
}
