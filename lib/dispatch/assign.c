#include "dispatch/assign.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/record.h"
#include "resolve/order.h"

/* One call. Job i is the matcher's target i. */
typedef struct request {
    pds_assigner *assigner;
    pds_matcher *matcher;
    const pds_tick *tick;
    pdstar_error *error;
    uint32_t job_count;
    uint32_t classes; /* a bit for each in the fleet, since any may seek in a later call */
    uint32_t legs_left;
} request;

static pdstar_status read_jobs(const request *asked, const pdstar_job *jobs, uint32_t stride)
{
    for (uint32_t i = 0; i < asked->job_count; i++) {
        pdstar_job *job = &asked->assigner->jobs[i];
        pds_read_item(job, sizeof *job, jobs, stride, i);
        if (!job->stops || !job->stop_count)
            return PDS_INVALID(asked->error, "jobs[%u] has no stops", i);
        for (uint32_t k = 0; k < job->stop_count; k++)
            PDS_TRY(pds_check_pose(asked->tick->motion, job->stops[k], PDSTAR_HEADING_ANY, "jobs", i,
                                   asked->error));
        pds_add_target(asked->matcher, (pds_target){.node = job->stops[0],
                                                    .barred_classes = job->barred_classes,
                                                    .room = 1,
                                                    .holder = PDS_NONE});
    }
    return PDSTAR_OK;
}

static void add_seekers(request *asked, const pdstar_robot *robots, uint32_t count)
{
    const pds_roster *roster = asked->tick->roster;
    memset(asked->assigner->seekers, 0xff, roster->slot_count * sizeof *asked->assigner->seekers);
    for (uint32_t slot = 0; slot < roster->slot_count; slot++)
        asked->classes |= (uint32_t)pds_is_on_floor(&roster->robots[slot])
                          << roster->robots[slot].robot_class;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t slot = (uint32_t)robots[i];
        if (pds_is_paused(roster, &roster->robots[slot]))
            continue;
        asked->assigner->seekers[slot] = asked->matcher->seeker_count;

        pds_add_seeker(asked->matcher, pds_robot_as_seeker(asked->tick, slot));
    }
}

/* ---- How long jobs are ---- */

static pdstar_status time_job(request *asked, const pdstar_job *job, uint32_t robot_class, uint64_t *ticks)
{
    pds_travel *travel = asked->assigner->travel;
    *ticks = 0;
    for (uint32_t i = 1; i < job->stop_count && *ticks != PDSTAR_UNREACHABLE; i++) {
        if (job->stops[i - 1] == job->stops[i])
            continue;
        asked->legs_left -= asked->legs_left != 0;
        pds_travel_begin(travel, robot_class, job->stops[i],
                         pds_state(asked->tick->motion, job->stops[i - 1], 0), UINT64_MAX);
        uint64_t leg = pds_travel_from_node(travel, job->stops[i - 1]).ticks;
        PDS_TRY(pds_travel_end(travel, asked->error));
        *ticks = leg == PDSTAR_UNREACHABLE ? leg : PDS_MIN(*ticks + leg, PDS_HIGHEST_PRICE);
    }
    return PDSTAR_OK;
}

/* A job that some class cannot do gets no ticks, so that the next call finds that out again. */
static pdstar_status measure(request *asked, pdstar_job *job, pds_target *target)
{
    uint64_t least = PDSTAR_UNREACHABLE;
    for (uint32_t robot_class = 0; robot_class < PDSTAR_MAX_CLASSES; robot_class++) {
        uint64_t ticks;
        if (!((asked->classes & ~job->barred_classes) >> robot_class & 1))
            continue;
        PDS_TRY(time_job(asked, job, robot_class, &ticks));
        target->barred_classes |= (uint32_t)(ticks == PDSTAR_UNREACHABLE) << robot_class;
        least = PDS_MIN(least, ticks);
    }
    if (least != PDSTAR_UNREACHABLE && target->barred_classes == job->barred_classes)
        job->ticks = least;
    return PDSTAR_OK;
}

/* Each tick starts somewhere else, so that jobs without a way keep no others from being measured. */
static pdstar_status measure_new_jobs(request *asked)
{
    uint32_t count = asked->job_count, first = (uint32_t)(pds_mix(asked->tick->roster->ticks) % count);
    for (uint32_t i = 0; i < count && asked->legs_left; i++) {
        uint32_t index = (first + i) % count;
        pdstar_job *job = &asked->assigner->jobs[index];
        if (!job->ticks && job->stop_count > 1)
            PDS_TRY(measure(asked, job, &asked->matcher->targets[index]));
    }
    return PDSTAR_OK;
}

/* Until it is measured, as the crow flies. */
static uint64_t price_of_job(const request *asked, const pdstar_job *job, const pdstar_graph *graph)
{
    if (job->ticks)
        return PDS_MIN(job->ticks, UINT32_MAX) * PDS_PRICE_OF_TICK;
    pdstar_cost cost = 0;
    for (uint32_t i = 1; i < job->stop_count && cost < PDS_HIGHEST_PRICE; i++)
        cost += pds_graph_lower_bound(graph, job->stops[i - 1] << graph->heading_bits,
                                      job->stops[i] << graph->heading_bits);
    uint64_t price = pds_price_for(asked->tick, asked->matcher->seekers->robot_class, cost);
    return PDS_MIN(price, (uint64_t)UINT32_MAX * PDS_PRICE_OF_TICK);
}

static bool rank_jobs(const request *asked, uint64_t patience)
{
    const pds_dispatch_tuning *tuning = &asked->tick->tuning->dispatch;
    pds_terrain *terrain = asked->tick->terrain;
    const pdstar_graph *graph =
        pds_terrain_graph(terrain, pds_terrain_graph_index(terrain, asked->matcher->seekers->robot_class));
    if (!graph)
        return false;
    uint64_t all_ticks = 0;
    for (uint32_t i = 0; i < asked->job_count; i++) {
        uint64_t price = price_of_job(asked, &asked->assigner->jobs[i], graph);
        asked->matcher->targets[i].price = price;
        all_ticks += price / PDS_PRICE_OF_TICK;
    }
    uint64_t mean_ticks = all_ticks / asked->job_count,
             way_weight = PDS_MAX(tuning->way_weight, mean_ticks / tuning->mean_job_ticks);
    patience = patience ? patience : PDS_MAX(mean_ticks * tuning->patience_factor, tuning->least_patience);
    for (uint32_t i = 0; i < asked->job_count; i++) {
        const pdstar_job *job = &asked->assigner->jobs[i];
        uint64_t ageing = patience == PDSTAR_NO_AGEING ? 0 : job->age / patience;
        asked->matcher->targets[i].price /= way_weight;
        asked->matcher->targets[i].tier = (uint64_t)pds_falling(job->urgency) + UINT32_MAX - ageing;
    }
    return true;
}

/* ---- Who has them ---- */

/* The robot's own route is to the first stop, so this seldom has to search. */
static pdstar_status favour_holder(const request *asked, pdstar_robot robot, pds_target *target)
{
    const pds_tick *tick = asked->tick;
    uint32_t slot, holder = pds_roster_find(tick->roster, robot, true, &slot, NULL) == PDSTAR_OK
                                ? asked->assigner->seekers[slot]
                                : PDS_NONE;
    const pds_seeker *seeker = holder == PDS_NONE ? NULL : &asked->matcher->seekers[holder];
    if (!seeker || target->barred_classes >> seeker->robot_class & 1)
        return PDSTAR_OK;
    pds_loan loan = pds_lend_route(tick, seeker->robot_class, target->node, seeker->state, UINT64_MAX);
    pdstar_cost cost =
        loan.route ? pds_routes_cost(tick->routes, loan.route, seeker->state) : PDSTAR_UNREACHABLE;
    if (pds_is_finite(cost)) {
        target->holder = holder;
        target->holder_price = seeker->price + pds_price_for(tick, seeker->robot_class, cost);
    }
    return pds_routes_take_back(tick->routes, loan, asked->error);
}

static pdstar_status match_jobs(request *asked, uint32_t patience)
{
    pds_matcher *matcher = asked->matcher;
    PDS_TRY(measure_new_jobs(asked));
    if (!rank_jobs(asked, patience))
        return PDS_NO_MEMORY(asked->error);
    for (uint32_t i = 0; i < asked->job_count; i++)
        if (asked->assigner->jobs[i].robot)
            PDS_TRY(favour_holder(asked, asked->assigner->jobs[i].robot, &matcher->targets[i]));
    for (pds_seeker *seeker = matcher->seekers; seeker < matcher->seekers + matcher->seeker_count; seeker++)
        seeker->price += (uint64_t)asked->tick->tuning->dispatch.loyalty_ticks * PDS_PRICE_OF_TICK + 1;
    return pds_match(matcher) ? PDSTAR_OK : PDS_NO_MEMORY(asked->error);
}

pdstar_status pds_assign(pds_assigner *assigner, const pdstar_robot *robots, uint32_t robot_count,
                         pdstar_job *jobs, uint32_t job_count, uint32_t stride, uint32_t patience,
                         pdstar_error *error)
{
    pds_matcher *matcher = assigner->matcher;
    const pds_tick *tick = matcher->tick;
    if (job_count > PDSTAR_MAX_JOBS)
        return PDS_FAIL(error, PDSTAR_LIMIT, "a call takes at most %d jobs", PDSTAR_MAX_JOBS);
    PDS_TRY(pds_check_input(jobs, job_count, stride, sizeof *jobs, "jobs", error));
    if (!pds_matcher_begin(matcher, robot_count, job_count) ||
        !PDS_RESERVE(tick->allocator, assigner->jobs, job_count) ||
        !PDS_RESERVE(tick->allocator, assigner->seekers, tick->roster->slot_count))
        return PDS_NO_MEMORY(error);
    request asked = {assigner, matcher, tick, error, job_count, 0, tick->tuning->dispatch.measured_legs};
    PDS_TRY(read_jobs(&asked, jobs, stride));
    add_seekers(&asked, robots, robot_count);
    if (!job_count)
        return PDSTAR_OK;
    if (matcher->seeker_count)
        PDS_TRY(match_jobs(&asked, patience));

    for (uint32_t i = 0; i < job_count; i++)
        assigner->jobs[i].robot = PDSTAR_NO_ROBOT;
    for (const pds_seeker *seeker = matcher->seekers; seeker < matcher->seekers + matcher->seeker_count;
         seeker++)
        if (seeker->target != PDS_NONE)
            assigner->jobs[seeker->target].robot = pds_id_of(tick->roster, seeker->item);
    for (uint32_t i = 0; i < job_count; i++)
        pds_write_item(jobs, job_count, stride, i, &assigner->jobs[i], sizeof *jobs);
    return PDSTAR_OK;
}

void pds_assigner_free(pds_assigner *assigner)
{
    PDS_FREE_ALL(assigner->matcher->tick->allocator, assigner->jobs, assigner->seekers);
}
