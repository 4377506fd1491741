/* The timetable's numbers. Its times are in beats: seconds on a plant, and elsewhere typical moves. */
#include "tuning/tuning.h"
#include <stdlib.h>
static uint32_t E(const char *n, uint32_t d)
{
    const char *v = getenv(n);
    return v ? (uint32_t)atoi(v) : d;
}
#define K(n, d)                \
    __extension__({            \
        static int64_t c = -1; \
        if (c < 0)             \
            c = E(n, d);       \
        (uint32_t) c;          \
    })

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
    uint64_t each = options->effort == PDSTAR_EFFORT_HIGH ? 2000 : K("CREDIT", 20);
    return each * PDS_MAX(site->robot_count, K("MINR", 1)) / beat + 1;
}

pds_timetable_tuning pds_tune_timetable(const pds_site *site)
{
    const pds_motion *motion = site->motion;
    const pdstar_options *options = site->options;
    bool is_plant = motion->world->plant;
    uint32_t beat = is_plant ? pds_ticks_in(motion, 1000) : motion->world->typical_ticks;
    uint64_t nodes = pds_world_open_count(motion->world), credit = credit_for(site, beat);
    return (pds_timetable_tuning){
        .tolerance = is_plant ? K("TOL", 1) * beat : beat / 2,
        .wanders = K("WANDER", 1) && !is_plant,
        .waiting_ticks = 4 * beat,
        .hold_ticks = 32 * beat,
        .lead_ticks = K("LEAD", 0) * beat,
        .reversal_ticks = is_plant ? K("REV", 3) * beat : 0,
        .shoving_ticks = K("SHOVE", 10) * beat,
        .least_gain = (is_plant ? K("GAIN", 4) : 1) * beat,
        .retry_ticks = beat,
        .held_up_ticks = is_plant ? 30 * beat : 64,
        .base_ticks = pds_ticks_in(motion, options->base_milliseconds),
        .gate_ticks =
            pds_ticks_in(motion, options->gate_milliseconds ? options->gate_milliseconds : DEFAULT_GATE),
        .queue_steps = 16,
        .deepest_chain = 12,
        .later_tries = K("TRIES", 3),
        .largest_group = K("GROUP", 4),
        .quick_reviews = K("QUICK", 0) ? K("QUICK", 0)
                         : is_plant    ? 3
                                       : 6,
        .most_failures = 4,
        .retimed_moves = K("RETIME", 1000),
        .route_work = is_plant ? pds_world_open_count(motion->world) / 2 : 0,
        .search_work = 1000 + 16 * nodes,
        .request_work = 1000 + 16 * PDS_MIN(nodes, 4096),
        .review_work = 1000 + PDS_MIN(4 * nodes, 20000),
        .tick_work = PDS_MAX(PDS_MAX(is_plant ? 20000 : 1000000, 64ULL * site->robot_count), credit),
        .credit = credit,
        .most_credit = credit ? PDS_MAX(K("MOSTC", 50000), credit) : 0};
}
