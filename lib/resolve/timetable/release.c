/* A move is decided when all who are booked before it on its areas have got clear; or, where steps may wait
 * for each other, are decided to. The clock has no say, so a robot may run early and others wait for a late
 * one. */
#include "resolve/timetable/state.h"

#include "base/memory.h"

/* Within one tick, a robot may only follow another into the node that it leaves. */
static bool is_behind(const pds_timetable *table, const pds_mark *mark, bool is_end_node)
{
    if (table->tick->motion->needs_clearance)
        return true;
    const pds_booking *booking = mark->booking;
    if (mark->last <= booking->decided)
        return false;
    return !is_end_node || mark->last > pds_decided_now(table, booking);
}

static void forget_outdated_waits(pds_timetable *table)
{
    for (uint32_t i = 0; i < table->journal_count; i++)
        table->seats[table->journal[i].slot].is_rebooked = true;
    for (uint32_t slot = 0; table->journal_count && slot < table->slot_count; slot++) {
        pds_blockage *wait = &table->riders[slot].wait;
        if (table->bookings[slot] && wait->blocker != PDS_NONE &&
            (table->seats[slot].is_rebooked || table->seats[wait->blocker].is_rebooked))
            wait->blocker = PDS_NONE;
    }
}

/* A wait lasts for many ticks, and this spares reading the marks in each. */
static bool still_waits(const pds_timetable *table, const pds_booking *booking, uint32_t move)
{
    const pds_blockage *wait = &table->riders[booking->slot].wait;
    return wait->blocker != PDS_NONE && wait->move == booking->moves_before + move &&
           (int32_t)(wait->until - pds_robot_in(table, wait->blocker)->moves_made) > 0;
}

/* The latest robot that a move still waits for, or PDS_NONE. */
static uint32_t find_blocker(pds_timetable *table, const pds_booking *booking, uint32_t move)
{
    if (still_waits(table, booking, move))
        return table->riders[booking->slot].wait.blocker;
    const pds_motion *motion = table->tick->motion;
    pdstar_node from = pds_node_at(table, booking, move - 1), to = pds_node_at(table, booking, move);
    const pds_mark *latest = NULL;
    pds_areas areas;
    pds_find_occupied(&areas, motion, booking->shape, from, to);
    for (uint32_t i = 0, count; i < areas.count; i++) {
        for (const pds_mark *mark = pds_marks_on(&table->marks.sheets, areas.all[i], &count); count--;
             mark++) {
            const pds_booking *other = mark->booking;
            if (!pds_mark_counts(mark, booking->slot) ||
                (mark->start >= booking->visits[move - 1].leave && mark->first > other->decided))
                continue;
            bool is_end_node =
                i == 0 && mark->last < other->count && pds_node_at(table, other, mark->last - 1) == to;
            if (is_behind(table, mark, is_end_node) &&
                (!latest || mark->end > latest->end ||
                 (mark->end == latest->end && other->slot < latest->booking->slot)))
                latest = mark;
        }
    }
    if (latest && motion->needs_clearance && latest->start < booking->visits[move - 1].leave)
        table->riders[booking->slot].wait =
            (pds_blockage){latest->booking->slot, booking->moves_before + move,
                           latest->booking->moves_before + latest->last};
    if (latest)
        return latest->booking->slot;
    return motion->world->zones ? pds_find_zone_blocker(table, booking, move) : PDS_NONE;
}

static bool may_set_out(const pds_timetable *table, uint32_t slot)
{
    const pds_seat *seat = &table->seats[slot];
    return table->bookings[slot] && !seat->is_halted && !seat->is_arriving && !seat->outlook.dwell_left &&
           !pds_is_full(table->tick->execution, slot);
}

/* Decides a robot's next move, if it is its turn. */
static bool release_next(pds_timetable *table, uint32_t slot, pds_proposal *step)
{
    const pds_booking *booking = table->bookings[slot];
    pds_seat *seat = &table->seats[slot];
    pds_rider *rider = &table->riders[slot];
    uint32_t move = pds_decided_now(table, booking) + 1;
    if (move == booking->count || (seat->blocker = find_blocker(table, booking, move)) != PDS_NONE)
        return false;
    const pds_visit *visit = &booking->visits[move];
    if (booking->has_gates && pds_is_gated(table->tick->motion, visit[-1].state, visit->state)) {
        if (!pds_is_gate_open(table, slot, move))
            return false;
        seat->passes_gate = true;
    }
    *step = (pds_proposal){visit->state, visit->to_go < rider->nearest};
    rider->nearest = visit->is_stop ? PDSTAR_UNREACHABLE : PDS_MIN(rider->nearest, visit->to_go);
    seat->released++;
    return true;
}

/* ---- One step for each robot ---- */

static void propose_steps(pds_timetable *table)
{
    for (uint32_t slot = 0; slot < table->slot_count; slot++)
        table->proposals[slot] = (pds_proposal){table->seats[slot].outlook.state, false};
    for (uint32_t first = 0; first < table->slot_count; first++) {
        uint32_t slot = may_set_out(table, first) ? first : PDS_NONE;
        while (slot != PDS_NONE && release_next(table, slot, &table->proposals[slot]))
            slot = table->seats[slot].follower;
        uint32_t leader = slot == PDS_NONE ? PDS_NONE : table->seats[slot].blocker;
        if (leader != PDS_NONE && !table->seats[leader].released &&
            pds_node_at(table, table->bookings[leader], table->bookings[leader]->decided) ==
                pds_node_at(table, table->bookings[slot], table->bookings[slot]->decided + 1))
            table->seats[leader].follower = slot;
    }
}

/* ---- Steps that need clearance ---- */

/* What a robot has been promised and has yet to drive. */
typedef struct base {
    uint64_t ticks, length;
    uint32_t steps;
} base;

static uint32_t length_of(const pds_timetable *table, const pds_booking *booking, uint32_t move)
{
    const pdstar_world *world = table->tick->world;
    if (!table->tick->options->base_millimetres)
        return 0;
    const pds_piece *piece =
        &world->plant
             ->pieces[pds_plant_edge(world, booking->visits[move - 1].state, booking->visits[move].state)];
    return piece->end - piece->start;
}

static base base_of(const pds_timetable *table, const pds_booking *booking)
{
    const pds_execution *execution = table->tick->execution;
    base has = {.steps = pds_step_count(execution, booking->slot)};
    for (uint32_t i = 0; i < has.steps; i++) {
        uint32_t ticks = pds_steps_of(execution, booking->slot)[i].ticks;
        uint32_t left = i || !pds_is_driving(execution, booking->slot)
                            ? ticks
                            : pds_ticks_to_drive(execution, booking->slot);
        has.ticks += left;
        if (!execution->commit_steps)
            has.length += (uint64_t)length_of(table, booking, booking->finished + 1 + i) * left / ticks;
    }
    return has;
}

static bool wants_more(const pds_timetable *table, const pds_booking *booking, const base *has)
{
    const pdstar_options *options = table->tick->options;
    uint32_t released = table->seats[booking->slot].released;
    if (!pds_has_base(options))
        return !released;
    const pds_visit *end = &booking->visits[booking->decided + released];
    pds_goal aim =
        pds_goal_at(pds_robot_in(table, booking->slot), table->seats[booking->slot].outlook.reached);
    /* What comes after a goal is for the next tick to see. */
    if (released && pds_is_on_goal(table->tick->motion, end->state, &aim))
        return false;
    return has->steps < table->tick->execution->most_steps &&
           (has->ticks < table->tuning->base_ticks || has->length < options->base_millimetres);
}

/* A robot that ran early into a stretch without waiting would have to wait there. */
static bool is_too_early(const pds_timetable *table, const pds_booking *booking, const base *has)
{
    const pds_plant *plant = table->tick->world->plant;
    const pds_visit *end = &booking->visits[pds_decided_now(table, booking)];
    return plant && end != pds_last_visit(booking) && end->leave > table->now + has->ticks &&
           plant->nodes[end[1].state].flags & ~plant->nodes[end->state].flags & PDSTAR_NO_WAITING;
}

static void release_steps(pds_timetable *table, uint32_t slot)
{
    const pds_booking *booking = table->bookings[slot];
    base has = base_of(table, booking);
    pds_proposal step;
    while (wants_more(table, booking, &has) && !is_too_early(table, booking, &has) &&
           release_next(table, slot, &step)) {
        uint32_t move = pds_decided_now(table, booking), ticks = booking->visits[move].ticks;
        if (!PDS_RESERVE(table->tick->allocator, table->releases, table->release_count + 1ULL)) {
            table->is_out_of_memory = true;
            return;
        }
        table->releases[table->release_count++] = (pds_release){slot, ticks, step};
        has = (base){has.ticks + ticks, has.length + length_of(table, booking, move), has.steps + 1};
    }
}

void pds_release_moves(pds_timetable *table, pds_plan *plan)
{
    if (!table->tick->motion->needs_clearance) {
        propose_steps(table);
        plan->proposals = table->proposals;
        return;
    }
    table->release_count = 0;
    forget_outdated_waits(table);
    for (uint32_t slot = 0; slot < table->slot_count; slot++) {
        if (may_set_out(table, slot) && pds_has_moves_left(table->bookings[slot]))
            release_steps(table, slot);
        if (table->bookings[slot] && table->bookings[slot]->has_gates)
            pds_find_gate(table, slot);
    }
    plan->releases = table->releases;
    plan->release_count = table->release_count;
}
