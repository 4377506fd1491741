/* The timetable's numbers. Its times are in beats: seconds on a plant, and elsewhere typical moves. */
#include "tuning/tuning.h"
#include <stdlib.h>
static uint32_t E(const char *n, uint32_t d){const char*v=getenv(n);return v?(uint32_t)atoi(v):d;}
#define K(n,d) ({static int64_t c=-1; if(c<0)c=E(n,d); (uint32_t)c;})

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
    uint64_t each = options->effort == PDSTAR_EFFORT_HIGH ? 2000 : K("CREDIT",100);
    return each * PDS_MAX(site->robot_count, K("MINR",40)) / beat + 1;
}

pds_timetable_tuning pds_tune_timetable(const pds_site *site)
{
    const pds_motion *motion = site->motion;
    const pdstar_options *options = site->options;
    bool is_plant = motion->world->plant;
    uint32_t beat = is_plant ? pds_ticks_in(motion, 1000) : motion->world->typical_ticks;
    uint64_t credit = credit_for(site, beat);
    return (pds_timetable_tuning){
        .tolerance = is_plant ? K("TOL",1) * beat : beat / 2,
        .hold_ticks = 32 * beat,
        .lead_ticks = K("LEAD",10) * beat,
        .reversal_ticks = is_plant ? K("REV",3) * beat : 0,
        .shoving_ticks = K("SHOVE",10) * beat,
        .least_gain = K("GAIN",1) * beat,
        .retry_ticks = beat,
        .held_up_ticks = is_plant ? 30 * beat : 64,
        .base_ticks = pds_ticks_in(motion, options->base_milliseconds),
        .gate_ticks = pds_ticks_in(motion, options->gate_milliseconds ? options->gate_milliseconds : DEFAULT_GATE),
        .deepest_chain = K("CHAIN",12),
        .later_tries = K("TRIES",3),
        .largest_group = K("GROUP",4),
        .quick_reviews = K("QUICK",3),
        .most_failures = 4,
        .retimed_moves = K("RETIME",1000),
        .route_work = is_plant ? pds_world_open_count(motion->world) / 2 : 0,
        .search_work = 100000 + 4ULL * pds_world_open_count(motion->world),
        .errand_work = 100000,
        .review_work = K("RWORK",20000),
        .tick_work = PDS_MAX(PDS_MAX(is_plant ? 20000 : 1000000, 64ULL * site->robot_count), credit),
        .credit = credit,
        .most_credit = PDS_MAX(K("MOSTC",50000), credit)};
}
