/* The timetable's numbers. Its times are in beats: seconds on a plant, and elsewhere typical moves. */
#include "tuning/tuning.h"

enum {
    DEFAULT_GATE = 10000, /* milliseconds: a door opens in that, and a lift is well on its way */
    NORMAL_CREDIT = 20,   /* work for each robot and beat: about as much as the bookings themselves take */
    PLANT_CREDIT = 2,     /* with few ways to choose from, more gains nothing that can be measured */
    HIGH_CREDIT = 2000,   /* enough to review every robot in every beat */
    SAVED_CREDIT = 50000  /* work: some milliseconds, for when a whole fleet sets out at once */
};

static const pds_timetable_tuning everywhere = {
    .queue_steps = 16,     /* a robot further off may yet find the passage clear */
    .deepest_chain = 12,   /* a spur full of robots; it also bounds the stack */
    .bold_tries = 2,       /* the best way usually fails on one robot at most */
    .later_tries = 3,      /* tries multiply down a chain */
    .largest_group = 4,    /* a larger one seldom gains as a whole */
    .most_failures = 4,    /* by when it has gone about it in every way */
    .retimed_moves = 1000, /* so that a large, late fleet does not spend every tick on it */
    .advanced_moves = 100, /* an early robot holds nobody up */
};

static uint64_t credit_for(const pds_site *site, uint32_t beat)
{
    const pdstar_options *options = site->options;
    if (options->effort_budget)
        return PDS_MIN(options->effort_budget, UINT64_C(1) << 40);
    if (options->effort == PDSTAR_EFFORT_LOW)
        return 0;
    uint64_t each = options->effort == PDSTAR_EFFORT_HIGH ? HIGH_CREDIT
                    : site->motion->world->plant          ? PLANT_CREDIT
                                                          : NORMAL_CREDIT;
    return each * PDS_MAX(site->robot_count, 1) / beat + 1;
}

static void tune_times(pds_timetable_tuning *tuned, const pds_site *site, uint32_t beat)
{
    const pdstar_options *options = site->options;
    bool is_plant = site->motion->world->plant;
    tuned->retry_ticks = beat;
    tuned->tolerance = is_plant ? 2 * beat : beat / 2; /* vehicles never keep time exactly */
    tuned->least_gain = is_plant ? 4 * beat : beat;    /* on a plant, less is lost in the next delay */
    tuned->least_own_gain = is_plant ? beat : 0;       /* on a grid, an equal way may lead to a better one */
    tuned->reversal_ticks = is_plant ? 3 * beat : 0;   /* a vehicle has to brake and start again */
    tuned->shoving_ticks = 10 * beat;                  /* about what making way once more takes */
    tuned->waiting_ticks = 4 * beat;                   /* leaves room to drive between those that wait */
    tuned->hold_ticks = 32 * beat;                     /* a typical load; an overrun doubles it */
    tuned->most_yield = 60 * beat;                     /* about a trip */
    tuned->jam_ticks = (is_plant ? 120 : 64) * beat;   /* a trip and a dwell of those in the way */
    tuned->held_up_ticks = is_plant ? 30 * beat : 64;  /* longer than a lift ride; or as in a crowd */
    tuned->base_ticks = pds_ticks_in(site->motion, options->base_milliseconds);
    tuned->gate_ticks =
        pds_ticks_in(site->motion, options->gate_milliseconds ? options->gate_milliseconds : DEFAULT_GATE);
}

/* A unit of work is one step of a search, or one visit marked or checked: some tenths of a microsecond. */
static void tune_work(pds_timetable_tuning *tuned, const pds_site *site, uint32_t beat)
{
    bool is_plant = site->motion->world->plant;
    uint64_t nodes = pds_world_open_count(site->motion->world);
    /* A plant has no crowd to turn to, and its cuts make even a short way many steps. */
    uint64_t least = is_plant ? 20000 : 4000;
    tuned->search_work = least + 16 * nodes; /* each node in a few headings and gaps */
    tuned->request_work = least + 16 * PDS_MIN(nodes, 4096);
    tuned->review_work = 1000 + PDS_MIN(4 * nodes, 20000);
    tuned->route_work = is_plant ? nodes / 8 : 0; /* a node costs an eighth of a step; a flood far less */
    tuned->credit = credit_for(site, beat);
    tuned->most_credit = tuned->credit ? PDS_MAX(SAVED_CREDIT, tuned->credit) : 0;
    /* A plant's tick is a fraction of a move, so a booking may as well wait for the next. */
    uint64_t in_tick = is_plant ? 20000 : PDS_MIN(20000 + 128 * nodes, 1000000);
    tuned->tick_work = PDS_MAX(PDS_MAX(in_tick, 64ULL * site->robot_count), tuned->credit);
}

pds_timetable_tuning pds_tune_timetable(const pds_site *site)
{
    const pdstar_world *world = site->motion->world;
    uint32_t beat = world->plant ? pds_ticks_in(site->motion, 1000) : world->typical_ticks;
    pds_timetable_tuning tuned = everywhere;
    /* A grid has many equal ways to try, and a plant hardly any. */
    tuned.wanders = !world->plant;
    tuned.quick_reviews = world->plant ? 3 : 6;
    tune_times(&tuned, site, beat);
    tune_work(&tuned, site, beat);
    return tuned;
}
