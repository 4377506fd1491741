/* Noticing jams, sharing the budget among their searches, and acting on the verdicts. */
#include "resolve/jams/jam.h"

enum {
    KEPT_BYTES = 1 << 18,        /* of a finished puzzle, for the next one */
    MOST_TRIES_AT_ONCE = 1 << 24 /* so that arrangements can be numbered in 32 bits */
};

/* ---- Noticing jams ---- */

static bool is_crowd_getting_on(const pds_jams *jams)
{
    uint32_t active_count = jams->lineup->order.active_count;
    return active_count >= jams->tuning->smallest_crowd &&
           (uint64_t)jams->lineup->progress.flowing_count * jams->tuning->flowing_one_in > active_count;
}

/* In such a crowd a fence would do more harm than good. */
static uint64_t patience(const pds_jams *jams)
{
    return is_crowd_getting_on(jams)
               ? (uint64_t)jams->tuning->patience_factor * jams->lineup->progress.mean_stalled
               : 0;
}

static bool has_had_its_turn(const pds_jams *jams, uint32_t slot)
{
    const pds_progress *progress = &jams->lineup->progress;
    return progress->is_parking || !is_crowd_getting_on(jams) ||
           progress->trips[slot].lost > progress->fair_loss + jams->tuning->turn_ticks;
}

static bool is_urgent(const pds_jams *jams, uint32_t stalled, uint64_t grace)
{
    return stalled >= 2 * grace + jams->tuning->urgent_ticks;
}

/* How many robots that are getting on may be held up to free this one. */
static uint32_t most_held_up(const pds_jams *jams, uint32_t slot)
{
    uint32_t stalled = jams->lineup->progress.headways[slot].stalled;
    uint64_t grace = patience(jams);
    if (is_urgent(jams, stalled, grace))
        return UINT32_MAX;
    return stalled > 2 * grace ? (uint32_t)(stalled - 2 * grace) / jams->tuning->ticks_per_robot : 0;
}

static bool is_suspect(const pds_jams *jams, uint32_t slot, uint64_t grace)
{
    const pds_mover *mover = &jams->movers[slot];
    uint32_t stalled = jams->lineup->progress.headways[slot].stalled;
    if (stalled < grace + jams->tuning->suspicious_ticks || mover->role != PDS_FREE ||
        jams->choices[slot].is_steered || mover->reason != PDSTAR_ROBOT_MOVING ||
        jams->lineup->progress.trips[slot].is_stuck || !has_had_its_turn(jams, slot))
        return false;
    return is_urgent(jams, stalled, grace) || (stalled + 1) % jams->tuning->recovering_ticks == 0 ||
           pds_routes_cost(jams->tick->routes, mover->route, jams->choices[slot].next) >= mover->cost;
}

static uint32_t count_without_route(const pds_jams *jams, const pds_jam *jam)
{
    uint32_t count = 0;
    for (uint32_t robot = 0; robot < jam->puzzle.robot_count; robot++)
        count += jams->movers[pds_member_slot(jam, robot)].reason == PDSTAR_ROBOT_NO_ROUTE;
    return count;
}

static bool has_new_goals(const pds_jams *jams, const pds_jam *jam)
{
    for (uint32_t robot = 0; jam->revision != jams->tick->roster->revision && robot < jam->puzzle.robot_count;
         robot++) {
        uint32_t slot = pds_member_slot(jam, robot);
        const pds_mover *mover = &jams->movers[slot];
        if (mover->cost && pds_target_of(mover) != jams->lineup->progress.trips[slot].target)
            return true;
    }
    return false;
}

/* A search may take long only while its members have nothing better to do. */
static void hurry_if_outdated(const pds_jams *jams, pds_jam *jam)
{
    if (has_new_goals(jams, jam) || count_without_route(jams, jam) < jam->without_route)
        jam->now.most_tries =
            PDS_MIN(jam->now.most_tries,
                    jam->puzzle.tries + pds_tries_in(jams->tuning, jam, jams->tuning->most_ticks_in_traffic));
}

/* Takes this tick's share of the budget for a search, and makes room for it. */
static bool allot_tries(const pds_jams *jams, pds_jam *jam, uint64_t *budget)
{
    const pds_puzzle *puzzle = &jam->puzzle;
    uint64_t room = jams->tuning->memory / 2, held = pds_puzzle_bytes(puzzle, puzzle->arrangement_count);
    uint64_t each = pds_puzzle_bytes(puzzle, 1) - pds_puzzle_bytes(puzzle, 0);
    jam->tries_now = PDS_MIN(PDS_MIN(*budget / puzzle->robot_count, MOST_TRIES_AT_ONCE - 1) + 1,
                             jam->now.most_tries - puzzle->tries);
    jam->tries_now = PDS_MIN(jam->tries_now, held < room ? (room - held) / each : 0);
    *budget -= PDS_MIN(*budget, jam->tries_now * puzzle->robot_count);
    return pds_puzzle_reserve(&jam->puzzle, jams->tick->allocator, jam->tries_now);
}

static bool open_jam(pds_jams *jams, pds_jam *jam, uint32_t slot, uint64_t *budget)
{
    const pds_tick *tick = jams->tick;
    const pds_trip *trip = &jams->lineup->progress.trips[slot];
    jam->level = PDS_MAX(trip->jam_level, trip->jam_count / 2);
    jam->target = pds_target_of(&jams->movers[slot]);
    jam->cost_to_beat = jams->lineup->progress.headways[slot].best_cost;
    jam->revision = tick->roster->revision;
    if (!pds_make_patch(jams, jam, slot, most_held_up(jams, slot)))
        return false;
    if (jam->patch == PDS_PATCH_FLOWING)
        return true;
    if (!pds_map_reserve(&jams->fences, tick->allocator, tick->motion->place_count,
                         jams->fenced_count + jam->puzzle.place_count))
        return false;
    jam->without_route = count_without_route(jams, jam);
    pds_put_up_fence(jams, jam);
    jam->now = (pds_jam_state){.phase = PDS_JAM_SEARCHING};
    jam->tries_now = 0;
    if (jam->patch == PDS_PATCH_TOO_BIG || jam->patch == PDS_PATCH_CONTESTED)
        return true;
    bool holds_up_traffic = jam->flowing_count || jam->patch == PDS_PATCH_HEMMED;
    jam->now.most_tries = pds_tries_in(
        jams->tuning, jam, holds_up_traffic ? jams->tuning->most_ticks_in_traffic : jams->tuning->most_ticks);
    if (jam->patch == PDS_PATCH_PART)
        jam->now.most_tries =
            PDS_MIN(jam->now.most_tries, (uint64_t)jams->tuning->tries_per_node * jam->puzzle.node_count);
    return allot_tries(jams, jam, budget);
}

/* One that ended in this tick is needed again if the tick fails. */
static pds_jam *unused_jam(pds_jams *jams)
{
    for (pds_jam *jam = jams->all; jam < jams->all + PDS_MAX_JAMS; jam++)
        if (!jam->now.phase && !jam->kept.phase)
            return jam;
    return NULL;
}

bool pds_jams_find(pds_jams *jams, const pds_choice *choices, const pds_occupancy *occupancy)
{
    const pds_order *order = &jams->lineup->order;
    jams->choices = choices;
    jams->occupancy = occupancy;
    uint64_t budget = jams->tuning->budget, grace = patience(jams);
    for (pds_jam *jam = jams->all; jam < jams->all + PDS_MAX_JAMS; jam++) {
        if (jam->now.phase != PDS_JAM_SEARCHING)
            continue;
        hurry_if_outdated(jams, jam);
        if (!allot_tries(jams, jam, &budget))
            return false;
    }
    /* Each tick starts somewhere else, so that every suspect gets its turn. */
    uint32_t count = order->active_count, patches = 0,
             first = count ? (uint32_t)(jams->tick->seed % count) : 0;
    for (uint32_t i = 0; i < count && budget && patches < jams->tuning->patches_per_tick; i++) {
        uint32_t slot = order->sorted[first + i - (first + i < count ? 0 : count)].item;
        if (!is_suspect(jams, slot, grace))
            continue;
        pds_jam *jam = unused_jam(jams);
        if (!jam)
            break;
        patches++;
        if (!open_jam(jams, jam, slot, &budget))
            return false;
    }
    return true;
}

/* ---- Verdicts ---- */

static pds_jam_outcome outcome_of(const pds_jam *jam, pds_verdict verdict)
{
    const pds_puzzle *puzzle = &jam->puzzle;
    /* Shuffling in a tight patch would keep its robots for longer than finding more room does. */
    bool is_short =
        verdict == PDS_SOLVED && puzzle->arrangements[puzzle->current].moves <= puzzle->node_count;
    if (!is_short && jam->patch == PDS_PATCH_PART)
        return PDS_JAM_NEEDS_ROOM;
    if (verdict == PDS_SOLVED)
        return PDS_JAM_SOLVED;
    if (jam->patch == PDS_PATCH_HEMMED)
        return PDS_JAM_PUT_OFF;
    if (jam->patch == PDS_PATCH_TOO_BIG)
        return PDS_JAM_TOO_BIG;
    bool is_proved = jam->patch == PDS_PATCH_CONTESTED || (verdict == PDS_EXHAUSTED && !puzzle->has_skipped);
    return is_proved ? PDS_JAM_HOPELESS : PDS_JAM_GIVEN_UP;
}

static void report(const pds_jams *jams, const pds_jam *jam, pds_roster *roster, uint32_t kind)
{
    uint32_t first = pds_member_slot(jam, 0);
    pds_roster_end_jam(roster, first, false);
    for (uint32_t i = 0; i < jam->puzzle.robot_count; i++)
        pds_raise(roster, kind, pds_member_slot(jam, i), first, pds_next_node(jams, pds_member_slot(jam, i)));
}

static void search(pds_jams *jams, pds_jam *jam, pds_progress *progress, pds_roster *roster)
{
    pds_verdict verdict = jam->tries_now ? pds_puzzle_search(&jam->puzzle, jam->tries_now) : PDS_UNSOLVED;
    if (verdict == PDS_UNSOLVED && jam->tries_now && jam->puzzle.tries < jam->now.most_tries)
        return;
    pds_jam_outcome outcome = outcome_of(jam, verdict);
    pds_progress_note_jam(progress, jams->tick, pds_member_slot(jam, 0), outcome, jam->level);
    if (outcome == PDS_JAM_SOLVED) {
        pds_roster_end_jam(roster, pds_member_slot(jam, 0), true);
        jam->now.phase = PDS_JAM_PLAYING;
        return;
    }
    if (outcome >= PDS_JAM_TOO_BIG)
        report(jams, jam, roster,
               outcome == PDS_JAM_HOPELESS ? PDSTAR_EVENT_JAM_UNSOLVABLE : PDSTAR_EVENT_JAM_OVER_BUDGET);
    pds_take_down_fence(jams, jam);
}

void pds_jams_commit(pds_jams *jams, pds_progress *progress, pds_roster *roster)
{
    for (pds_jam *jam = jams->all; jam < jams->all + PDS_MAX_JAMS; jam++) {
        if (!jam->now.phase && jam->puzzle.most_bytes > KEPT_BYTES) {
            pds_puzzle_free(&jam->puzzle, jams->tick->allocator);
            jam->puzzle = (pds_puzzle){0};
        }
        if (jam->now.phase == PDS_JAM_SEARCHING)
            search(jams, jam, progress, roster);
        jam->kept = jam->now;
    }
}

void pds_jams_abandon(pds_jams *jams)
{
    pds_map_clear(&jams->fences);
    jams->fenced_count = 0;
    for (pds_jam *jam = jams->all; jam < jams->all + PDS_MAX_JAMS; jam++) {
        jam->now = jam->kept;
        if (jam->now.phase)
            pds_put_up_fence(jams, jam);
    }
}

void pds_jams_free(pds_jams *jams, const pdstar_allocator *allocator)
{
    for (pds_jam *jam = jams->all; jam < jams->all + PDS_MAX_JAMS; jam++) {
        pds_puzzle_free(&jam->puzzle, allocator);
        PDS_FREE_ALL(allocator, jam->robots, jam->places);
    }
    pds_map_free(&jams->fences, allocator);
    pds_region_free(&jams->region, allocator);
    PDS_FREE_ALL(allocator, jams->steering, jams->sorted);
}
