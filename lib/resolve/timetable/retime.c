/* Lateness changes no order, but new bookings should fit what will really happen. So all moves are played
 * through in their order, each as early as its robot and its areas allow. Only times change, so this is done
 * in place. */
#include "resolve/timetable/state.h"

#include "base/memory.h"

enum {
    RETIMED_PER_WORK = 4, /* less than it takes, so that a late fleet still gets to book */
    LINE_BITS = 16        /* of a key: how far back a move is in a line of followers */
};

/* When the moves so far leave an area free: for a follower, and for anything else. */
typedef struct pds_vacancy {
    pds_time to_enter, to_use;
} vacancy;

typedef struct pds_old_times {
    pds_time arrive, leave;
    uint32_t stay;
    uint32_t footprint; /* on a plant, of the move from here; robot by robot it is found far sooner */
} old_times;

/* How many robots ahead set out at the same time, each from the node that the next drives to. */
static uint64_t place_in_line(const pds_timetable *table, const pds_booking *booking, uint32_t move)
{
    pds_view view = {.slot = booking->slot, .sight = PDS_SEES_ALL};
    pds_time time = booking->visits[move - 1].leave;
    uint64_t ahead = 0;
    while (!table->tick->motion->needs_clearance && ahead < (1 << LINE_BITS) - 1) {
        const pds_mark *leaver =
            pds_marks_leaver(&table->marks, view, pds_node_at(table, booking, move), time);
        if (!leaver || leaver->booking == booking)
            break;
        booking = leaver->booking;
        move = leaver->last;
        ahead++;
    }
    return ahead;
}

/* Most of a plant is marked, and its moves bar many areas, so there they go by their own numbers. */
static uint64_t vacancy_count(const pds_timetable *table)
{
    const pds_motion *motion = table->tick->motion;
    return motion->bodies ? pds_permit_area(motion, pds_permit_count(motion->world))
                          : (uint64_t)table->marks.sheets.pages.count * PDS_PAGE_SHEETS;
}

static bool reserve(pds_timetable *table)
{
    const pdstar_allocator *allocator = table->tick->allocator;
    uint64_t count = 0;
    for (uint32_t slot = 0; slot < table->slot_count; slot++)
        count += table->bookings[slot] ? table->bookings[slot]->count - table->bookings[slot]->finished : 0;
    return count <= INT32_MAX && PDS_RESERVE(allocator, table->moves, 2 * count) &&
           PDS_RESERVE(allocator, table->old_times, count) &&
           PDS_RESERVE(allocator, table->vacancies, vacancy_count(table));
}

static uint32_t footprint_from(const pds_timetable *table, const pds_booking *booking, uint32_t index)
{
    if (!table->tick->motion->bodies || index + 1 == booking->count)
        return 0;
    pds_areas areas;
    pds_find_occupied(&areas, table->tick->motion, booking->shape, booking->visits[index].state,
                      booking->visits[index + 1].state);
    return areas.all[0];
}

/* A robot's moves keep their own order, so each entry need only name the robot. */
static uint32_t list_moves(pds_timetable *table)
{
    uint32_t count = 0;
    old_times *old = table->old_times;
    for (uint32_t slot = 0; slot < table->slot_count; slot++) {
        const pds_booking *booking = table->bookings[slot];
        for (uint32_t i = booking ? booking->finished : 0; booking && i < booking->count; i++) {
            const pds_visit *visit = &booking->visits[i];
            if (i == booking->finished)
                table->seats[slot].first_timed = (uint32_t)(old - table->old_times);
            *old++ = (old_times){visit->arrive, visit->leave, visit->stay, footprint_from(table, booking, i)};
            if (i + 1 < booking->count)
                table->moves[count++] =
                    (pds_keyed){visit->leave << LINE_BITS | place_in_line(table, booking, i + 1), slot};
        }
    }
    pds_sort(table->moves, count);
    return count;
}

/* A robot starts from now, and sits out the waits among its steps. */
static void start_robot(pds_timetable *table, pds_booking *booking)
{
    const pds_execution *execution = table->tick->execution;
    pds_seat *seat = &table->seats[booking->slot];
    pds_visit *visit = &booking->visits[booking->finished];
    seat->timed = booking->finished;
    seat->old_end = pds_last_visit(booking)->arrive;
    visit->arrive = table->now;
    visit->stay = pds_is_driving(execution, booking->slot)
                      ? 0
                      : (uint32_t)PDS_MIN(seat->free_at - table->now, UINT32_MAX);
    for (uint32_t i = 0, waits = 0; i < pds_step_count(execution, booking->slot); i++) {
        bool is_wait = pds_steps_of(execution, booking->slot)[i].to == visit->state;
        waits = is_wait ? waits + 1 : 0;
        visit += !is_wait;
        visit->stay = PDS_MAX(visit->stay, waits);
    }
}

/* A move marks all that it occupies or bars, so each of those has a sheet. */
static vacancy *vacancy_of(const pds_timetable *table, uint32_t area)
{
    return &table->vacancies[table->tick->motion->bodies ? area
                                                         : pds_sheet_number(&table->marks.sheets, area)];
}

/* A move into a zone waits for all that were booked to leave it before, which keeps it from overfilling. */
static pds_time wait_for_zones(const pds_timetable *table, const pds_booking *booking, uint32_t move,
                               pds_time leave)
{
    pds_permits wanted;
    pds_find_new_permits(table, booking, move, &wanted);
    for (uint32_t i = 0; i < wanted.count; i++) {
        uint32_t area = pds_permit_area(table->tick->motion, pds_rival_permit(wanted.all[i]));
        leave = PDS_MAX(leave, vacancy_of(table, area)->to_use);
    }
    return leave;
}

static void leave_zones(const pds_timetable *table, const pds_visit *visit)
{
    pds_hop hop = pds_hop_from(table->tick->motion, visit);
    pds_permits permits;
    pds_find_permits(&permits, table->tick->world, hop.came_from, hop.from, hop.to);
    for (uint32_t i = permits.kept; i < permits.count; i++) {
        vacancy *area = vacancy_of(table, pds_permit_area(table->tick->motion, permits.all[i]));
        area->to_use = PDS_MAX(area->to_use, visit[1].arrive);
    }
}

/* Gives a move its times, once its areas are free at `vacant`. */
static void time_move(pds_timetable *table, pds_booking *booking, uint32_t move, pds_time vacant)
{
    pds_visit *visit = &booking->visits[move - 1];
    pds_time leave = PDS_MAX(visit->arrive + visit->stay, vacant), ticks = visit[1].ticks;
    if (move == booking->finished + 1 && pds_is_driving(table->tick->execution, booking->slot))
        ticks = table->seats[booking->slot].free_at - table->now;
    if (table->tick->world->zones && move > booking->decided)
        leave = wait_for_zones(table, booking, move, leave);
    visit->leave = leave;
    visit[1].arrive = leave + ticks;
    if (table->tick->world->zones)
        leave_zones(table, visit);
}

static void time_move_on_places(pds_timetable *table, pds_booking *booking, uint32_t move)
{
    const pds_motion *motion = table->tick->motion;
    const pds_visit *visit = &booking->visits[move];
    pds_hop hop = pds_hop_from(motion, visit - 1);
    bool follows = motion->allows_following && hop.from != hop.to;
    pds_time vacant = 0;
    pds_areas areas;
    pds_find_occupied(&areas, motion, booking->shape, hop.from, hop.to);
    for (uint32_t i = 0; i < areas.count; i++) {
        const vacancy *area = vacancy_of(table, areas.all[i]);
        vacant = PDS_MAX(vacant, follows && i == PDS_END_PLACE ? area->to_enter : area->to_use);
    }
    time_move(table, booking, move, vacant);
    for (uint32_t i = 0; i < areas.count; i++) {
        vacancy *area = vacancy_of(table, areas.all[i]);
        bool is_followed = follows && i == PDS_START_PLACE && pds_is_quick(visit);
        area->to_enter = PDS_MAX(area->to_enter, visit->arrive - is_followed);
        area->to_use = PDS_MAX(area->to_use, visit->arrive);
    }
}

/* The robots take turns, so what one needs next has time to be fetched. */
static void time_move_on_plant(pds_timetable *table, pds_booking *booking, uint32_t move)
{
    const pds_bodies *bodies = table->tick->motion->bodies;
    const old_times *next =
        &table->old_times[table->seats[booking->slot].first_timed + move - booking->finished];
    uint32_t count;
    PDS_PREFETCH(pds_clashes_of(bodies, next->footprint, &count));
    PDS_PREFETCH(next + 1);
    PDS_PREFETCH(&booking->visits[move + 1]);
    time_move(table, booking, move, table->vacancies[next[-1].footprint].to_use);
    for (const uint32_t *area = pds_clashes_of(bodies, next[-1].footprint, &count); count--; area++)
        table->vacancies[*area].to_use =
            PDS_MAX(table->vacancies[*area].to_use, booking->visits[move].arrive);
}

static void time_next_move(pds_timetable *table, pds_booking *booking)
{
    uint32_t move = ++table->seats[booking->slot].timed;
    (table->tick->motion->bodies ? time_move_on_plant : time_move_on_places)(table, booking, move);
}

void pds_retime(pds_timetable *table)
{
    if (!reserve(table)) {
        table->is_out_of_memory = true;
        return;
    }
    uint32_t count = list_moves(table);
    table->retimed_at = table->journal_count;
    table->work += count / RETIMED_PER_WORK;
    table->kept.retime_at = table->now + count / table->tuning->retimed_moves;
    table->kept.advance_at = table->now + count / table->tuning->advanced_moves;
    for (uint64_t i = vacancy_count(table); i-- > 0;)
        table->vacancies[i] = (vacancy){0};
    for (uint32_t slot = 0; slot < table->slot_count; slot++)
        if (table->bookings[slot])
            start_robot(table, table->bookings[slot]);
    for (uint32_t i = 0; i < count; i++)
        time_next_move(table, table->bookings[table->moves[i].item]);
    pds_marks_retime(&table->marks);
    for (uint32_t slot = 0; slot < table->slot_count; slot++) {
        pds_booking *booking = table->bookings[slot];
        if (!booking)
            continue;
        pds_find_ready(table, booking);
        if (pds_last_visit(booking)->arrive > table->seats[slot].old_end + table->tuning->least_gain)
            table->riders[slot].review_at = table->riders[slot].fruitless_reviews = 0;
    }
}

void pds_undo_retime(pds_timetable *table)
{
    const old_times *old = table->old_times;
    for (uint32_t slot = 0; slot < table->slot_count; slot++) {
        pds_booking *booking = table->bookings[slot];
        for (uint32_t i = booking ? booking->finished : 0; booking && i < booking->count; i++, old++) {
            booking->visits[i].arrive = old->arrive;
            booking->visits[i].leave = old->leave;
            booking->visits[i].stay = old->stay;
        }
    }
    pds_marks_retime(&table->marks);
}
