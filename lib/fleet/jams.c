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

static uint32_t slot_of(const pds_jam *jam, uint32_t robot)
{
    return (uint32_t)jam->members[robot];
}

static pdstar_node node_in(const pds_jam *jam, uint32_t arrangement, uint32_t robot)
{
    return jam->places[pds_puzzle_layout(&jam->puzzle, arrangement)[robot]];
}

/* The arrangement that the members are on their way to, which is the one they are in if there is no other. */
static uint32_t next_arrangement(const pds_jam *jam)
{
    uint32_t next = jam->phase == PDS_JAM_PLAYING ? jam->puzzle.arrangements[jam->played].parent : 0;
    return next ? next - 1 : jam->played;
}

/* ---- Playing a solution out ---- */

/* Whether the members are still there, free to move, and where the solution has them. */
static bool is_intact(const pdstar_planner *planner, const pds_jam *jam)
{
    for (uint32_t robot = 0; robot < jam->puzzle.robot_count; robot++) {
        const pds_mover *mover = &planner->movers[slot_of(jam, robot)];
        if (mover->role == PDS_ABSENT || mover->is_parked ||
            pds_id_of(planner, slot_of(jam, robot)) != jam->members[robot])
            return false;
        pdstar_node node = pds_node(planner, mover->state);
        if (node != node_in(jam, jam->played, robot) && node != node_in(jam, next_arrangement(jam), robot))
            return false;
    }
    const pds_route *route = planner->movers[slot_of(jam, 0)].route;
    return route && route->key.goal == jam->target &&
           pds_allows_rings(planner) >= jam->puzzle.pushing.allows_rings;
}

/* Whether every member has finished the present joint move. */
static bool has_caught_up(const pdstar_planner *planner, const pds_jam *jam)
{
    for (uint32_t robot = 0; robot < jam->puzzle.robot_count; robot++) {
        const pds_mover *mover = &planner->movers[slot_of(jam, robot)];
        if (mover->is_late || pds_node(planner, mover->state) != node_in(jam, next_arrangement(jam), robot))
            return false;
    }
    return true;
}

/* The state in which a member has turned toward a node or, if it faces it already, driven there. */
static pdstar_state state_toward(const pdstar_planner *planner, const pds_mover *mover, pdstar_node to)
{
    pdstar_node from = pds_node(planner, mover->state);
    pds_link link;
    if (from == to)
        return mover->state;
    if (!pds_world_link(planner->world, &mover->graph->access, from, to, &link))
        return PDSTAR_NO_STATE;
    if (!planner->heading_bits)
        return to;
    uint32_t quarters = (link.edge - mover->state) % PDS_HEADINGS;
    uint32_t heading = (mover->state + (quarters == 3 ? 3 : quarters ? 1 : 0)) % PDS_HEADINGS;
    return pds_state(planner, quarters ? from : to, heading + 1);
}

/* Members drive together, once all of them can. False if the solution no longer fits the floor. */
static bool steer(pdstar_planner *planner, const pds_jam *jam, uint32_t index)
{
    bool may_drive = true;
    for (uint32_t pass = 0; pass < 2; pass++) {
        for (uint32_t robot = 0; robot < jam->puzzle.robot_count; robot++) {
            pds_mover *mover = &planner->movers[slot_of(jam, robot)];
            pdstar_state next = state_toward(planner, mover, node_in(jam, next_arrangement(jam), robot));
            if (next == PDSTAR_NO_STATE)
                return false;
            bool drives = pds_node(planner, next) != pds_node(planner, mover->state);
            if (pass == 0) {
                may_drive &= next == mover->state || (drives && mover->role == PDS_FREE);
                continue;
            }
            if (mover->role == PDS_FREE && (may_drive || !drives))
                mover->next = next;
            mover->role = PDS_FIXED;
            mover->jam = (uint8_t)(index + 1);
        }
    }
    return true;
}

static bool put_up_fence(pdstar_planner *planner, uint32_t index)
{
    pds_jams *jams = &planner->jams;
    const pds_jam *jam = &jams->all[index];
    if (!pds_map_reserve(&jams->fences, &planner->allocator, pds_world_place_count(planner->world),
                         jams->fenced_count + jam->puzzle.place_count))
        return false;
    jams->fenced_count += jam->puzzle.place_count;
    for (uint32_t i = 0; i < jam->puzzle.place_count; i++)
        pds_map_set(&jams->fences, jam->places[i], index + 1);
    return true;
}

static void take_down_fence(pds_jams *jams, pds_jam *jam)
{
    for (uint32_t i = 0; i < jam->puzzle.place_count; i++)
        pds_map_set(&jams->fences, jam->places[i], 0);
    jams->fenced_count -= jam->puzzle.place_count;
    jam->phase = PDS_JAM_NONE;
}

/* A robot that is added, found or recalled may stand inside a fence. */
static void end_invaded_jams(pdstar_planner *planner)
{
    pds_jams *jams = &planner->jams;
    for (uint32_t i = 0; i < PDS_MAX_JAMS; i++)
        for (uint32_t robot = 0; jams->all[i].phase && robot < jams->all[i].puzzle.robot_count; robot++)
            planner->marks[slot_of(&jams->all[i], robot)] = 1;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        pdstar_node node = pds_node(planner, planner->movers[slot].state);
        uint32_t places[PDS_MAX_PLACES];
        bool is_outsider = !planner->marks[slot] && planner->movers[slot].role != PDS_ABSENT;
        planner->marks[slot] = 0;
        for (uint32_t i = is_outsider ? pds_places_of(planner->world, node, node, places) : 0; i-- > 0;) {
            uint32_t fence = pds_map_get(&jams->fences, places[i]);
            if (fence)
                take_down_fence(jams, &jams->all[fence - 1]);
        }
    }
}

void pds_steer_jams(pdstar_planner *planner)
{
    pds_jams *jams = &planner->jams;
    for (pds_jam *jam = jams->all; jams->fenced_count && jam < jams->all + PDS_MAX_JAMS; jam++) {
        if (!jam->phase)
            continue;
        bool goes_on = jam->phase != PDS_JAM_FOUND && is_intact(planner, jam);
        if (goes_on && jam->phase == PDS_JAM_PLAYING && jam->steered_in != planner->counters.ticks + 1 &&
            has_caught_up(planner, jam)) {
            jam->played = next_arrangement(jam);
            goes_on = jam->played != next_arrangement(jam);
        }
        jam->steered_in = planner->counters.ticks + 1;
        if (!goes_on)
            take_down_fence(jams, jam);
    }
    if (jams->fenced_count)
        end_invaded_jams(planner);
    for (uint32_t i = 0; jams->fenced_count && i < PDS_MAX_JAMS; i++)
        if (jams->all[i].phase && !steer(planner, &jams->all[i], i))
            take_down_fence(jams, &jams->all[i]);
}

void pds_fence_jams(pdstar_planner *planner)
{
    const pds_jams *jams = &planner->jams;
    for (const pds_jam *jam = jams->all; jams->fenced_count && jam < jams->all + PDS_MAX_JAMS; jam++)
        for (uint32_t i = 0; jam->phase && i < jam->puzzle.place_count; i++)
            for (uint32_t time = 1; time <= planner->table.depth; time++)
                pds_table_own(&planner->table, jam->places[i], time, PDS_WALL);
}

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
    jam->played = 0;
    if (!pds_survey_patch(planner, jam, slot, most_held_up(mover, patience(planner))))
        return false;
    if (jam->patch == PDS_PATCH_FLOWING)
        return true;
    if (!put_up_fence(planner, index))
        return false;
    jam->phase = PDS_JAM_FOUND;
    if (jam->patch == PDS_PATCH_TOO_BIG)
        return true;
    uint64_t ticks =
        jam->flowing_count || jam->patch == PDS_PATCH_HEMMED ? MOST_TICKS_IN_TRAFFIC : MOST_TICKS;
    jam->most_tries =
        PDS_MIN(planner->options.jam_budget, UINT64_MAX / MOST_TICKS) * ticks / jam->puzzle.robot_count + 1;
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
            take_down_fence(jams, jam);
        if (jam->phase == PDS_JAM_SEARCHING && !allot_tries(planner, jam, &budget))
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
    uint32_t seed = slot_of(jam, 0);
    pds_robot *robot = &planner->robots[seed];
    robot->is_stuck = true;
    robot->is_hopeless = is_proved;
    robot->stuck_until = planner->counters.ticks + RETRY_TICKS;
    robot->stuck_revision = pds_revision(planner);
    planner->counters.jams_reported++;
    uint32_t kind = is_proved ? PDSTAR_EVENT_JAM_UNSOLVABLE : PDSTAR_EVENT_JAM_OVER_BUDGET;
    for (uint32_t i = 0; i < jam->puzzle.robot_count; i++)
        pds_raise(planner, kind, slot_of(jam, i), seed + 1,
                  pds_node(planner, planner->movers[slot_of(jam, i)].next));
}

static void conclude(pdstar_planner *planner, pds_jam *jam, pds_verdict verdict)
{
    pds_progress *progress = &planner->robots[slot_of(jam, 0)].progress;
    if (verdict == PDS_UNSOLVED && jam->tries_now && jam->puzzle.tries < jam->most_tries) {
        jam->phase = PDS_JAM_SEARCHING;
        return;
    }
    if (verdict != PDS_SOLVED && jam->patch == PDS_PATCH_PART) {
        progress->jam_level = (uint8_t)(jam->level + 1);
        take_down_fence(&planner->jams, jam);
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
        report(planner, jam, verdict == PDS_EXHAUSTED && !jam->puzzle.has_skipped);
    take_down_fence(&planner->jams, jam);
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
        if (jam->patch == PDS_PATCH_TOO_BIG)
            jam->tries_now = 0;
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
