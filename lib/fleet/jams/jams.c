/* Noticing jams, sharing the budget among their searches, and acting on the verdicts. */
#include "fleet/fleet.h"

enum {
    SUSPICIOUS_TICKS = 4, /* without progress, after which a robot's surroundings are looked at */
    URGENT_TICKS = 128,   /* after which it is freed even though others get on */
    TICKS_PER_ROBOT = 16, /* that it has to wait before then, for each of those that it holds up */
    TURN_TICKS = 32,
    CROWD = 16,
    FLOWING_SHARE = 32,  /* one robot in so many must be getting on */
    PATIENCE_FACTOR = 8, /* times the mean stall */
    SURVEYS_PER_TICK = 2 * PDS_MAX_JAMS,
    TRIES_PER_NODE = 8, /* in a patch that can still be widened */
    MOST_TICKS = 256,   /* of budget, for one search */
    MOST_TICKS_IN_TRAFFIC = 4,
    RETRY_TICKS = 64,
    KEPT_BYTES = 1 << 18 /* of a finished puzzle, for the next one */
};

/* ---- Noticing jams ---- */

static bool is_crowd_getting_on(const pdstar_planner *planner)
{
    return planner->active_count >= CROWD &&
           (uint64_t)planner->pulse.flowing_count * FLOWING_SHARE > planner->active_count;
}

/* In such a crowd it is normal to wait, and a fence would do more harm than good. */
static uint64_t patience(const pdstar_planner *planner)
{
    return is_crowd_getting_on(planner) ? (uint64_t)PATIENCE_FACTOR * planner->pulse.mean_stalled : 0;
}

/* Traffic that goes on and on tends to carry a robot along, once that is starving and goes first. */
static bool has_had_its_turn(const pdstar_planner *planner, uint32_t slot)
{
    return planner->pulse.is_parking || !is_crowd_getting_on(planner) ||
           planner->robots[slot].progress.lost > planner->pulse.fair_loss + TURN_TICKS;
}

static bool is_urgent(const pds_mover *mover, uint64_t grace)
{
    return mover->stalled >= 2 * grace + URGENT_TICKS;
}

/* How many robots that are getting on may be held up to free this one. */
static uint32_t most_held_up(const pds_mover *mover, uint64_t grace)
{
    if (is_urgent(mover, grace))
        return UINT32_MAX;
    return mover->stalled > 2 * grace ? (uint32_t)(mover->stalled - 2 * grace) / TICKS_PER_ROBOT : 0;
}

/* A robot that is making up lost ground is looked at only now and then. */
static bool is_suspect(pdstar_planner *planner, uint32_t slot, uint64_t grace)
{
    const pds_mover *mover = &planner->movers[slot];
    if (mover->stalled < grace + SUSPICIOUS_TICKS || mover->role != PDS_FREE ||
        mover->outlook != PDSTAR_ROBOT_MOVING || planner->robots[slot].is_stuck ||
        !has_had_its_turn(planner, slot))
        return false;
    return is_urgent(mover, grace) || mover->stalled % 8 == 7 ||
           pds_routes_cost(&planner->routes, mover->route, mover->next) >= mover->cost;
}

static uint64_t tries_in(const pdstar_planner *planner, const pds_jam *jam, uint64_t ticks)
{
    return PDS_MIN(planner->options.jam_budget, UINT64_MAX / MOST_TICKS) * ticks / jam->puzzle.robot_count +
           1;
}

/* A search may take long only while its members have nothing better to do. */
static void hurry_for_new_goals(const pdstar_planner *planner, pds_jam *jam)
{
    for (uint32_t robot = 0; jam->revision != planner->revision && robot < jam->puzzle.robot_count; robot++) {
        uint32_t slot = pds_member_slot(jam, robot);
        const pds_mover *mover = &planner->movers[slot];
        if (mover->cost && mover->route->key.goal != planner->robots[slot].progress.target)
            jam->most_tries =
                PDS_MIN(jam->most_tries, jam->puzzle.tries + tries_in(planner, jam, MOST_TICKS_IN_TRAFFIC));
    }
}

/* Takes this tick's share of the budget for a search, and makes room for it. */
static bool allot_tries(pdstar_planner *planner, pds_jam *jam, uint64_t *budget)
{
    const pds_puzzle *puzzle = &jam->puzzle;
    uint64_t room = planner->options.jam_memory / 2,
             held = pds_puzzle_bytes(puzzle, puzzle->arrangement_count);
    uint64_t each = pds_puzzle_bytes(puzzle, 1) - pds_puzzle_bytes(puzzle, 0);
    jam->tries_now = PDS_MIN(*budget / puzzle->robot_count + 1, jam->most_tries - puzzle->tries);
    jam->tries_now = PDS_MIN(jam->tries_now, PDS_MIN(held < room ? (room - held) / each : 0, 1 << 24));
    *budget -= PDS_MIN(*budget, jam->tries_now * puzzle->robot_count);
    return pds_puzzle_reserve(&jam->puzzle, &planner->allocator, jam->tries_now);
}

static bool open_jam(pdstar_planner *planner, uint32_t index, uint32_t slot, uint64_t *budget)
{
    pds_jam *jam = &planner->jams.all[index];
    const pds_mover *mover = &planner->movers[slot];
    const pds_progress *progress = &planner->robots[slot].progress;
    jam->level = PDS_MAX(progress->jam_level, progress->jam_count / 2);
    jam->target = mover->route->key.goal;
    jam->cost_to_beat = mover->best_cost;
    jam->revision = planner->revision;
    jam->played = 0;
    if (!pds_survey_patch(planner, jam, slot, most_held_up(mover, patience(planner))))
        return false;
    if (jam->patch == PDS_PATCH_FLOWING)
        return true;
    if (!pds_put_up_fence(planner, index))
        return false;
    jam->phase = PDS_JAM_FOUND;
    jam->tries_now = 0;
    if (jam->patch == PDS_PATCH_TOO_BIG || jam->patch == PDS_PATCH_CONTESTED)
        return true;
    uint64_t ticks =
        jam->flowing_count || jam->patch == PDS_PATCH_HEMMED ? MOST_TICKS_IN_TRAFFIC : MOST_TICKS;
    jam->most_tries = tries_in(planner, jam, ticks);
    if (jam->patch == PDS_PATCH_PART)
        jam->most_tries = PDS_MIN(jam->most_tries, (uint64_t)TRIES_PER_NODE * jam->puzzle.node_count);
    return allot_tries(planner, jam, budget);
}

bool pds_find_jams(pdstar_planner *planner)
{
    pds_jams *jams = &planner->jams;
    uint64_t budget = planner->options.jam_budget;
    for (pds_jam *jam = jams->all; jam < jams->all + PDS_MAX_JAMS; jam++) {
        if (jam->phase == PDS_JAM_FOUND)
            pds_take_down_fence(jams, jam);
        if (jam->phase != PDS_JAM_SEARCHING)
            continue;
        hurry_for_new_goals(planner, jam);
        if (!allot_tries(planner, jam, &budget))
            return false;
    }
    uint64_t grace = patience(planner);
    /* Each tick starts somewhere else, so that every suspect gets its turn. */
    uint32_t index = 0, surveys = 0,
             first = planner->active_count ? (uint32_t)(planner->tick_seed % planner->active_count) : 0;
    for (uint32_t i = 0; i < planner->active_count && budget && surveys < SURVEYS_PER_TICK; i++) {
        uint32_t slot =
            planner->order[first + i - (first + i < planner->active_count ? 0 : planner->active_count)].item;
        if (!is_suspect(planner, slot, grace))
            continue;
        while (index < PDS_MAX_JAMS && jams->all[index].phase)
            index++;
        if (index == PDS_MAX_JAMS)
            break;
        surveys++;
        if (!open_jam(planner, index, slot, &budget))
            return false;
    }
    return true;
}

/* ---- Verdicts ---- */

static void report(pdstar_planner *planner, const pds_jam *jam, bool is_proved)
{
    uint32_t seed = pds_member_slot(jam, 0);
    pds_robot *robot = &planner->robots[seed];
    robot->is_stuck = true;
    robot->is_hopeless = is_proved;
    robot->stuck_until = planner->counters.ticks + RETRY_TICKS;
    robot->stuck_revision = pds_revision(planner);
    planner->counters.jams_reported++;
    uint32_t kind = is_proved ? PDSTAR_EVENT_JAM_UNSOLVABLE : PDSTAR_EVENT_JAM_OVER_BUDGET;
    for (uint32_t i = 0; i < jam->puzzle.robot_count; i++)
        pds_raise(planner, kind, pds_member_slot(jam, i), seed + 1,
                  pds_node(planner, planner->movers[pds_member_slot(jam, i)].next));
}

static void conclude(pdstar_planner *planner, pds_jam *jam, pds_verdict verdict)
{
    pds_progress *progress = &planner->robots[pds_member_slot(jam, 0)].progress;
    if (verdict == PDS_UNSOLVED && jam->tries_now && jam->puzzle.tries < jam->most_tries) {
        jam->phase = PDS_JAM_SEARCHING;
        return;
    }
    /* Shuffling in a tight patch would keep its robots for longer than finding more room does. */
    bool is_short = verdict == PDS_SOLVED &&
                    jam->puzzle.arrangements[jam->puzzle.current - 1].moves <= jam->puzzle.node_count;
    if (!is_short && jam->patch == PDS_PATCH_PART) {
        progress->jam_level = (uint8_t)(jam->level + 1);
        pds_take_down_fence(&planner->jams, jam);
        return;
    }
    progress->stalled = 0;
    progress->jam_level = 0;
    if (verdict == PDS_SOLVED) {
        progress->jam_count = (uint8_t)PDS_MIN(progress->jam_count + 1, UINT8_MAX);
        planner->counters.jams_solved++;
        jam->phase = PDS_JAM_PLAYING;
        return;
    }
    if (jam->patch == PDS_PATCH_TOO_BIG)
        progress->jam_count = 0;
    if (jam->patch != PDS_PATCH_HEMMED)
        report(planner, jam,
               jam->patch == PDS_PATCH_CONTESTED || (verdict == PDS_EXHAUSTED && !jam->puzzle.has_skipped));
    pds_take_down_fence(&planner->jams, jam);
}

void pds_solve_jams(pdstar_planner *planner)
{
    for (pds_jam *jam = planner->jams.all; jam < planner->jams.all + PDS_MAX_JAMS; jam++) {
        if (!jam->phase && jam->puzzle.most_bytes > KEPT_BYTES) {
            pds_puzzle_free(&jam->puzzle, &planner->allocator);
            jam->puzzle = (pds_puzzle){0};
        }
        if (jam->phase != PDS_JAM_FOUND && jam->phase != PDS_JAM_SEARCHING)
            continue;
        conclude(planner, jam,
                 jam->tries_now ? pds_puzzle_search(&jam->puzzle, jam->tries_now) : PDS_UNSOLVED);
    }
}

void pds_jams_free(pds_jams *jams, const pdstar_allocator *allocator)
{
    for (pds_jam *jam = jams->all; jam < jams->all + PDS_MAX_JAMS; jam++) {
        pds_puzzle_free(&jam->puzzle, allocator);
        pds_free(allocator, jam->members);
        pds_free(allocator, jam->places);
    }
    pds_map_free(&jams->fences, allocator);
    pds_region_free(&jams->region, allocator);
    pds_free(allocator, jams->sorted);
}
