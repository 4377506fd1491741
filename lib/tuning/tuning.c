#include "tuning/tuning.h"

/* ---- What is the same on every site ---- */

static const pds_lateness_tuning lateness = {
    .ticks = 16,        /* longer than a few lost messages, and short beside a trip */
    .percent = 100,     /* a lift or a long lane may well take twice its time */
    .times_usual = 4,   /* delays scatter widely about their mean */
    .first_ticks = 256, /* a move of a few seconds, for a host that steps every 10 ms */
    .memory = 8,        /* a fleet that slows down is learned within a few moves */
    .fewest_tries = 4,  /* a robot that answers after a long silence deserves another */
};

static const pds_survey_tuning survey = {
    .interval = 256,       /* spreads a pass over the whole floor thinly over the ticks */
    .largest_pocket = 64,  /* a larger room is rarely full */
    .shortest_passage = 4, /* looking ahead sorts out a shorter one */
    .detour_hops = 64,     /* with a shorter way round, lanes keep the two directions apart */
    .detour_nodes = 4096,  /* those hops, on open floor */
    .room_nodes = 48,      /* some four steps around the mouth */
    .roomy_nodes = 8,      /* with fewer, the line itself would block the way out */
    .vicinity_nodes = 512, /* the fifteen hops of a vicinity, on open floor */
};

static const pds_guidance_tuning guidance = {
    .fewest_robots = 8,         /* fewer form no flows */
    .nodes_per_lane_robot = 16, /* on an emptier floor, such lanes cost more than they save */
    .shortest_aisle = 4,        /* a shorter run only crosses an aisle */
    .visits_per_robot = 6560,   /* about what the robot's own searches take */
    .most_visits = 3360000,     /* some tenths of a second, in the tick that drafts */
    .fewest_visits = 840000,    /* some hundredths of a second */
    .overrun_percent = 25,      /* a floor that is a little too large loses more by going without */
    .fewest_rounds = 24,        /* with fewer, the noise costs more than the lanes gain */
    .most_rounds = 400,         /* by when lanes have formed */
    .goals_per_round = 8,       /* so that no one goal's trips set the next prices */
    .memories = 16,             /* the first rounds must be forgotten by the end */
    .shortest_memory = 4,       /* or lanes swing from round to round */
    .oncoming_weight = 6,       /* one of two robots that meet has to step aside and back */
    .crossing_weight = 4,       /* one of two that cross only waits */
    .heaviest = 8,              /* the host's costs must still be able to decide */
    .soonest = 8,               /* each draft restarts every search */
    .first_review = 512,        /* by when the first trips are over */
    .latest_review = 8192,      /* traffic drifts slowly */
    .nodes_per_change = 16,     /* a few closures leave the aisles as they were */
};

static const pds_progress_tuning progress = {
    .flowing_ticks = 3,       /* turning round and driving takes as long */
    .turnover_ticks = 128,    /* a few trips */
    .fair_loss_percent = 250, /* only the tail of the fleet should go first */
    .fair_loss_per_step = 4,  /* long trips vary more */
    .least_fair_loss = 16,    /* on a quiet floor a few waits are no starving */
    .most_fair_loss = 768,    /* in a gridlock the mean grows as fast as anybody's loss */
    .ranked_goals = 8,        /* a whole job; a longer list is a round that never ends */
    .pocket_steps = 4,        /* as far as paths look ahead */
    .held_up_ticks = 64,      /* longer than most jams last, and than a late move takes to be overdue */
};

static const pds_paper_tuning paper = {
    .patience = 16,     /* longer than a detour round another robot */
    .strays_one_in = 4, /* so that two robots seldom stray together */
};

static const pds_crowd_tuning crowd = {
    .later_work = 300,      /* many short chains gain more than a few long ones */
    .fruitless_rounds = 32, /* a small fleet is at its best long before the budget ends */
    .lossless_one_in = 4,   /* such a robot can only gain by leaving room to others */
    .most_failures = 4,     /* it is hemmed in, and would use up the chain's work */
    .longest_line = 16,     /* the head of a longer one is far beyond the look ahead */
    .retreat_loss =
        2 * PDS_STEP_LOSS + 1,         /* going away and back must lose more than waiting, or robots pace */
    .leaving_loss = 4 * PDS_STEP_LOSS, /* a robot that leaves its home has not arrived after all */
    .occupied_loss = 5 * PDS_STEP_LOSS / 2,  /* a free node comes first, even one step back */
    .victim_loss = PDS_STEP_LOSS / 4,        /* among equal paths, a free one comes first */
    .last_time_weight = 16,                  /* earlier ticks weigh more, or robots put every move off */
    .cornered_weight = 32 * PDS_RANK_WEIGHT, /* enough to back a whole line of robots out of its way */
    .starving_factor = 4,                    /* it outweighs the few robots around it */
    .stalls_per_base = 4,                    /* in the end a robot must outweigh those at rest in its way */
    .most_stalls = 256,                      /* by when its jam has been searched */
    .priority_bits = 5,                      /* a level outweighs the whole range of ranks */
    .most_priority_bits = 15,                /* so that weights fit 32 bits */
};

static const pds_queue_tuning queues = {
    .patience = 24,            /* longer than a small jam takes to be freed */
    .aisle_patience = 4,       /* out and in again, with turns */
    .passage_patience = 8,     /* a whole batch has to come through */
    .home_steps = 8,           /* it learns early that it has to wait aside */
    .station_steps = 6,        /* robots that are further away should hold nobody up */
    .passage_steps = 4,        /* as far as paths look ahead */
    .straying_steps = 32,      /* only a closure takes a robot so far out of its way */
    .nodes_per_spot = 4,       /* spots touch neither straight nor diagonally */
    .review_ticks = 32,        /* a look is a search of its own */
    .fewest_nodes = 64,        /* some five steps around the anchor */
    .nodes_per_position = 12,  /* three times what the spots before it take */
    .most_nodes = 8192,        /* the widest line */
    .clear_hops = 3,           /* robots that come out must be able to fan out */
    .dearest_step = 8,         /* the heaviest lane */
    .brief_dwell = 2,          /* over before the next robot could come from its spot */
    .long_dwell = 16,          /* worth a line even where that shuts others in */
    .most_at_once = 4,         /* one on each side of the station */
    .closing_ticks = 8,        /* the way from a spot */
    .following_ticks = 5,      /* slack for the traffic on that way */
    .overtaking_ticks = 96,    /* an aisle that turns for each robot is mostly empty */
    .batch_ticks = 24,         /* the same for a passage */
    .batch_ticks_per_node = 4, /* turning a longer one wastes more */
    .fewest_entering = 8,      /* more would crowd the door, unless they come from a long line */
};

static const pds_jam_tuning jams = {
    .suspicious_ticks = 4,      /* longer than paths look ahead */
    .recovering_ticks = 8,      /* it is probably no jam, and looking costs */
    .urgent_ticks = 128,        /* nobody may wait for good */
    .ticks_per_robot = 16,      /* about what a fence costs each of them */
    .turn_ticks = 32,           /* traffic tends to carry a robot along once it goes first */
    .smallest_crowd = 16,       /* among fewer, a fence holds up few */
    .flowing_one_in = 32,       /* even a packed floor has as many */
    .patience_factor = 8,       /* in such a crowd it is normal to wait */
    .most_held_up = 64,         /* a larger puzzle would not be solved in time */
    .smallest_patch = 24,       /* a junction and its arms */
    .patches_per_tick = 64,     /* twice the jams that can be open */
    .tries_per_node = 8,        /* more room is cheaper than more tries */
    .most_ticks = 256,          /* its members have nothing better to do */
    .most_ticks_in_traffic = 4, /* these have */
    .retry_ticks = 64,          /* by when the arrangement is another */
    .restart_one_in = 1000,     /* leaves a fruitless corner of the search */
    .budget = 200000,           /* about a hundredth of a second */
    .memory = 64 << 20,         /* a few hundred thousand arrangements */
};

/* ---- What follows from the site ---- */

/* Robots for each hundred open nodes. The emptier a floor is, the further it pays to look, and the less it
 * matters who goes first. */
enum {
    ROOMY = 16,
    BUSY = 32,
    PACKED = 75,
    SMALL_SWING = 2 /* a change of depth costs every robot its path */
};

enum {
    SHORT_DEPTH = 3,              /* ticks: the least in which a robot can turn round and drive */
    MIDDLE_DEPTH = 7,             /* ticks: enough to see another robot coming down an aisle */
    SMALL_FLEET = 512,            /* robots, for which that is still quick */
    FEW_ROBOTS = 8,               /* which are no crowd */
    WORK_PER_TICK = 10,           /* steps for each tick of a path: a chain of two or three robots */
    HIGH_BUDGET = 200000,         /* steps: some 20 ms */
    HIGH_BUDGET_PER_ROBOT = 3000, /* steps, beyond which a small fleet gains nothing */
    TIMETABLE_FLEET = 256,        /* robots, beyond which booking takes too long for a first release's host */
    PLAIN_TIMETABLE_FLEET = 64,   /* robots, beyond which a crowd does as well if all moves take a tick */
    TIMETABLE_ROOM = 4,           /* open nodes for each robot, with fewer of which making way seldom works */
    STANDING_IN_TICKS = 64,       /* without a jam, before a crowd hands back to the timetable */
    LONG_QUEUE = 6,               /* robots at a passage, which a crowd sends through in longer convoys */
    MANY_QUEUED = 20,             /* robots at stations, of whom it serves as many at a tenth of the work */
    QUEUE_TICKS = 512,            /* a few trips, in which such a queue may form again */
    STATION_TICKS = 64            /* between two goals at stations, in which the depth should not swing */
};

static bool has_flag(const pds_site *site, uint32_t flags)
{
    return site->options->flags & flags;
}

/* Slow robots put a crowd out of step anyway. It then does better to plan as if robots could follow, and have
 * each step wait until its node is clear. Committed steps would show that to the host. */
static bool plans_gaps(const pds_site *site, uint32_t crowding)
{
    return has_flag(site, PDSTAR_NO_FOLLOW) &&
           !(site->has_slow_robots && crowding >= ROOMY && !site->options->commit_steps);
}

/* Whether it takes more than a tick for one robot to make room for another. */
static bool is_sluggish(const pds_site *site, const pds_tuning *tuning)
{
    return has_flag(site, PDSTAR_TURNS) || tuning->plans_gaps || site->motion->most_extras;
}

static uint32_t crowding_of(const pds_site *site, const pds_tuning *last)
{
    uint32_t open_count = PDS_MAX(pds_world_open_count(site->motion->world), 1);
    uint32_t crowding = (uint32_t)(site->robot_count * UINT64_C(100) / open_count);
    bool has_swung = crowding > last->crowding + SMALL_SWING || crowding + SMALL_SWING < last->crowding;
    return last->is_settled && !has_swung ? last->crowding : crowding;
}

/* Any fleet may spend some milliseconds and megabytes on the floor as a whole, and each robot about as much
 * as its own searches take. */
static bool can_afford(const pds_site *site, uint32_t node_count)
{
    return node_count <= (1 << 18) + ((uint64_t)site->robot_count << 12);
}

static uint32_t depth_for(const pds_site *site, const pds_tuning *tuning)
{
    const pdstar_options *options = site->options;
    uint32_t robots = PDS_MAX(site->robot_count, 1), crowding = tuning->crowding;
    uint32_t shortest = SHORT_DEPTH + tuning->plans_gaps;
    if (options->effort == PDSTAR_EFFORT_LOW)
        return is_sluggish(site, tuning) ? shortest : 1;
    /* A dwelling robot is taken to stay for a whole path, so long ones would keep the next robot away. */
    if (site->tick < tuning->stations_until)
        return shortest + (options->effort == PDSTAR_EFFORT_HIGH && crowding < PACKED);
    if (options->effort == PDSTAR_EFFORT_NORMAL)
        return crowding < ROOMY && robots <= SMALL_FLEET ? MIDDLE_DEPTH : shortest;
    /* A tick more, for the turn that a way round starts with. */
    uint32_t turn = has_flag(site, PDSTAR_TURNS);
    if (crowding >= PACKED)
        return shortest + turn;
    /* Long paths are no use to a fleet so large that the budget cannot improve them. */
    uint64_t budget = options->effort_budget ? options->effort_budget : HIGH_BUDGET;
    if (budget / robots < (uint64_t)WORK_PER_TICK * PDS_MAX_DEPTH)
        return shortest + 1;
    if (crowding >= BUSY)
        return shortest + 1 + turn;
    return crowding >= ROOMY ? MIDDLE_DEPTH : PDS_MAX_DEPTH;
}

/* Pushing does most of the work, unless robots cannot follow each other or keep falling behind the plan. */
static uint32_t chain_work_for(const pds_site *site, uint32_t depth)
{
    bool needs_more = has_flag(site, PDSTAR_NO_FOLLOW | PDSTAR_REPORTS) || pds_has_slow_moves(site->motion) ||
                      site->motion->most_extras;
    return WORK_PER_TICK * depth * (needs_more ? 5 : has_flag(site, PDSTAR_TURNS) ? 2 : 1);
}

static uint64_t budget_for(const pds_site *site, uint32_t chain_work)
{
    uint64_t robots = site->robot_count, first_pass = robots * chain_work;
    if (site->options->effort_budget)
        return site->options->effort_budget;
    if (site->options->effort != PDSTAR_EFFORT_HIGH)
        return first_pass;
    return PDS_MAX(first_pass, PDS_MIN(robots * HIGH_BUDGET_PER_ROBOT, HIGH_BUDGET));
}

/* The further robots look, the less their ranks should count beside what all of them lose. */
static uint32_t base_weight_for(const pds_site *site, uint32_t depth)
{
    if (depth >= MIDDLE_DEPTH)
        return depth == PDS_MAX_DEPTH ? PDS_RANK_WEIGHT : PDS_RANK_WEIGHT / 4;
    return has_flag(site, PDSTAR_TURNS) ? PDS_RANK_WEIGHT / 8 : PDS_RANK_WEIGHT / 16;
}

/* Making way costs sluggish robots so much that a crowd of them would rather all wait. */
static uint32_t still_loss_for(const pds_site *site, const pds_tuning *tuning)
{
    if (!is_sluggish(site, tuning) || site->robot_count < FEW_ROBOTS)
        return 0;
    return (tuning->plans_gaps || site->motion->most_extras ? 12 : 4) * PDS_STEP_LOSS;
}

static pds_crowd_tuning tune_crowd(const pds_site *site, const pds_tuning *tuning)
{
    pds_crowd_tuning tuned = crowd;
    tuned.depth = depth_for(site, tuning);
    tuned.chain_work = chain_work_for(site, tuned.depth);
    tuned.budget = budget_for(site, tuned.chain_work);
    tuned.searches_on = site->options->effort_budget || site->options->effort == PDSTAR_EFFORT_HIGH;
    /* On a packed floor nobody can drive unless the robot ahead does so in the same tick. */
    tuned.keeps_time = has_flag(site, PDSTAR_TURNS) && tuning->crowding >= PACKED;
    tuned.still_loss = still_loss_for(site, tuning);
    /* Five ticks of turns and drives gain more from how they end than from how they start. */
    if (has_flag(site, PDSTAR_TURNS) && tuned.depth > SHORT_DEPTH + 1 && tuning->crowding >= BUSY)
        tuned.last_time_weight = 40;
    tuned.base_weight = base_weight_for(site, tuned.depth);
    return tuned;
}

/* A few robots that see each other coming get out of the way by themselves. Those that keep a gap need more
 * room. */
static uint32_t lane_strength_for(const pds_site *site, const pds_tuning *tuning)
{
    if (tuning->crowding < ROOMY && tuning->crowd.depth >= MIDDLE_DEPTH && site->robot_count <= SMALL_FLEET)
        return tuning->crowd.depth == PDS_MAX_DEPTH ? 20 : 33;
    return tuning->plans_gaps ? 133 : 100;
}

static pds_guidance_tuning tune_guidance(const pds_site *site, const pds_tuning *tuning)
{
    const pdstar_options *options = site->options;
    pds_guidance_tuning tuned = guidance;
    bool is_allowed = options->rules == PDSTAR_RULES_FLEET && !has_flag(site, PDSTAR_NO_GUIDANCE) &&
                      !tuning->timetable.is_chosen && site->robot_count >= tuned.fewest_robots;
    /* With more than 64 open nodes each, robots rarely meet. Twice that keeps it from going on and off. */
    uint64_t room = (uint64_t)site->robot_count * 64, open_count = pds_world_open_count(site->motion->world);
    tuned.starts = is_allowed && room >= open_count;
    tuned.goes_on = is_allowed && 2 * room >= open_count;
    /* Robots that have to turn take much longer to get out of each other's way. */
    tuned.wrong_way_weight = (has_flag(site, PDSTAR_TURNS) ? 8 : 2) * PDS_PLAIN_WEIGHT;
    tuned.visit_quarters = options->effort == PDSTAR_EFFORT_LOW    ? 1
                           : options->effort == PDSTAR_EFFORT_HIGH ? 16
                                                                   : 4;
    tuned.strength = lane_strength_for(site, tuning);
    if (has_flag(site, PDSTAR_TURNS) && tuning->crowding >= BUSY) {
        tuned.turn_price = 50;     /* a stream stands while each of its robots turns */
        tuned.oncoming_weight = 4; /* hardly any meet, once lanes have formed */
        tuned.crossing_weight = 9; /* both streams stand for one that crosses */
        tuned.heaviest = 15;
    }
    return tuned;
}

/* A timetable pays where moves differ in length or robots stand at stations, and costs too much in a crowd.
 * It is kept for somewhat more robots than it is taken up for, so that the choice does not swing. */
static bool suits_timetable(const pds_site *site, const pds_tuning *last, pds_tuning *tuning)
{
    const pdstar_options *options = site->options;
    const pdstar_world *world = site->motion->world;
    uint64_t robots = (uint64_t)site->robot_count * (last->suits_timetable ? 3 : 4) / 4;
    bool has_times =
        pds_has_slow_moves(site->motion) || !pds_world_is_grid(world) || site->tick < tuning->stations_until;
    if (options->effort == PDSTAR_EFFORT_LOW || options->order != PDSTAR_ORDER_FREEDOM ||
        !can_afford(site, pds_world_open_count(world)))
        return false;
    tuning->has_times = has_times || last->has_times;
    return robots <= (tuning->has_times ? TIMETABLE_FLEET : PLAIN_TIMETABLE_FLEET) &&
           robots * TIMETABLE_ROOM <= pds_world_open_count(world) + TIMETABLE_ROOM;
}

/* A crowd that stands in for a queue, but forms none and stays jammed, is the worse of the two there. */
static void plan_standing_in(const pds_site *site, const pds_tuning *last, pds_tuning *tuning)
{
    bool has_long_queue =
        (site->queues.longest > (site->tick < last->queued_until ? LONG_QUEUE / 2 : LONG_QUEUE) ||
         site->queues.booked_at_stations > MANY_QUEUED) &&
        !pds_has_slow_moves(site->motion) && site->tick >= last->keeps_queues_until;
    bool flounders = site->is_jammed && site->tick < last->queued_until && !site->queues.longest &&
                     !last->timetable.is_chosen;
    tuning->floundering_ticks = flounders ? last->floundering_ticks + 1 : 0;
    bool has_failed = tuning->floundering_ticks >= STANDING_IN_TICKS;
    tuning->keeps_queues_until = has_failed ? site->tick + QUEUE_TICKS : last->keeps_queues_until;
    tuning->queued_until = has_failed ? 0 : has_long_queue ? site->tick + QUEUE_TICKS : last->queued_until;
    tuning->jammed_until =
        site->is_jammed && !flounders ? site->tick + STANDING_IN_TICKS : last->jammed_until;
}

static void choose_resolver(const pds_site *site, const pds_tuning *last, pds_tuning *tuning)
{
    const pdstar_options *options = site->options;
    bool is_free = options->rules == PDSTAR_RULES_FLEET && !site->motion->needs_clearance &&
                   options->resolver == PDSTAR_RESOLVER_AUTO;
    plan_standing_in(site, last, tuning);
    tuning->suits_timetable = is_free && suits_timetable(site, last, tuning);
    tuning->timetable.may_hand_over = tuning->suits_timetable;
    tuning->timetable.is_chosen =
        site->motion->needs_clearance || options->resolver == PDSTAR_RESOLVER_TIMETABLE ||
        (tuning->suits_timetable && site->tick >= PDS_MAX(tuning->jammed_until, tuning->queued_until));
}

/* ---- Dispatch ---- */

enum {
    MEASURED_NODES = 1 << 22 /* that the searches for new jobs may reach in one call: some milliseconds */
};

static const pds_dispatch_tuning dispatch = {
    .way_weight = 4, /* the way to a job is lost for good, and the job has to be done some time */

    .patience_factor = 8,
    .least_patience = 64,    /* for jobs of one stop */
    .measured_legs = 16,     /* at least, on any floor */
    .contest_work = 1 << 17, /* some 20 ms, in which the pairs that are near each other are found */
    .hoped_goals = 3,        /* a timetable books two stops, and ends toward the next */
    .retry_ticks = 16,       /* such a look floods the whole floor */
    .watched_moves = 256,    /* the longest aisle */
};

static pds_dispatch_tuning tune_dispatch(const pds_site *site)
{
    const pdstar_world *world = site->motion->world;
    uint32_t beat = world->plant ? pds_ticks_in(site->motion, 1000) : world->typical_ticks;
    pds_dispatch_tuning tuned = dispatch;
    tuned.mean_job_ticks = 24 * beat; /* or robots cross a large floor for each new short job */
    tuned.loyalty_ticks = world->plant ? 3 * beat : beat / 2; /* a vehicle has to brake and turn */
    tuned.measured_legs += MEASURED_NODES / PDS_MAX(pds_world_open_count(world), 1);
    return tuned;
}

pds_tuning pds_tune(const pds_site *site, const pds_tuning *last)
{
    const pdstar_world *world = site->motion->world;
    pds_tuning tuning = {.is_settled = true,
                         .crowding = crowding_of(site, last),
                         .stations_until =
                             site->has_stations ? site->tick + STATION_TICKS : last->stations_until,
                         .packs_arcs = can_afford(site, world->node_count),
                         .lateness = lateness,
                         .survey = survey,
                         .progress = progress,
                         .paper = paper,
                         .queues = queues,
                         .jams = jams,
                         .timetable = pds_tune_timetable(site),
                         .dispatch = tune_dispatch(site)};

    tuning.survey.is_affordable = site->robot_count > 1 && can_afford(site, pds_world_open_count(world));
    tuning.plans_gaps = plans_gaps(site, tuning.crowding);
    choose_resolver(site, last, &tuning);
    tuning.crowd = tune_crowd(site, &tuning);
    tuning.guidance = tune_guidance(site, &tuning);
    if (site->options->overdue_ticks)
        tuning.lateness = (pds_lateness_tuning){.ticks = site->options->overdue_ticks,
                                                .memory = lateness.memory,
                                                .fewest_tries = lateness.fewest_tries};
    if (site->options->jam_budget)
        tuning.jams.budget = site->options->jam_budget;
    if (site->options->jam_memory)
        tuning.jams.memory = site->options->jam_memory;
    return tuning;
}
