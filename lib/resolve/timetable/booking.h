/* A booking is one robot's way in time, up to a node where it can stay for good or leaves the floor. Its
 * times fix the order in which robots pass each other; they drive by that order, and not by the clock.
 *
 * It is firm up to its last stop. The rest is a fallback, which another robot may cross if a new one is
 * found. */
#ifndef PDS_BOOKING_H
#define PDS_BOOKING_H

#include "base/pool.h"
#include "motion/motion.h"

typedef uint64_t pds_time;
#define PDS_NEVER (UINT64_C(1) << 47)

/* What is to be minimised: time, and tolls for what costs more than its time. */
typedef int64_t pds_price;

enum {
    PDS_TICK_PRICE = 4096,
    PDS_DRIVE_PRICE = PDS_TICK_PRICE +
                      PDS_TICK_PRICE / 16, /* of a tick under way: a robot with time to spare should stand */
    PDS_COST_MASK = (1 << 30) - 1,         /* no edge costs more */
    PDS_MOST_VISITS = (1 << 30) - 1,
    PDS_MOST_LEGS = 2 /* stops that are booked beyond the decided steps */
};

/* Move i of a booking leads to visit i. */
typedef struct pds_visit {
    pds_time arrive, leave;
    pds_price toll;    /* of all moves up to here */
    pdstar_cost to_go; /* to the stop that it is bound for; PDSTAR_UNREACHABLE on a fallback */
    pdstar_state state;
    pdstar_node came_from; /* or PDSTAR_NO_NODE */
    uint32_t ticks;        /* of the move here */
    uint32_t bend;         /* the part of those in which it turns first */
    uint32_t stay;         /* at least */
    uint32_t cost : 30;    /* of the move here, when it was booked */
    bool is_stop : 1;
    bool had_wait : 1; /* when it was marked; new times change no mark but for its times */
} pds_visit;

/* A move, or standing still. */
typedef struct pds_hop {
    pdstar_node came_from, from, to;
} pds_hop;

typedef enum {
    PDS_LOOSE, /* others may cross all that is not decided */
    PDS_FIRM,
    PDS_PINNED /* or nothing */
} pds_grip;

typedef struct pds_booking {
    /* Brought up to date in each tick. */
    uint32_t finished, decided; /* visits */
    pds_time ready;             /* when it could leave `decided` */
    pds_time firm_until;
    pds_grip grip;
    bool is_active; /* it is the robot's present one */

    /* Fixed. */
    uint32_t slot, shape;
    uint32_t count, capacity;
    uint32_t moves_before;         /* that the robot had made at visit 0 */
    uint32_t stops[PDS_MOST_LEGS]; /* visits; those up to `decided` no longer count */
    uint32_t stop_count;
    bool has_gates;
    bool leaves;      /* the floor, on its last visit */
    bool is_bound_on; /* the robot has somewhere to be after its stops, so the time of its end counts */
    pds_price beyond; /* from its end to there */
    pds_list areas;   /* on which it is marked */

    pds_visit visits[];
} pds_booking;

/* A booking with room for so many more visits than `model` has from `finished` up to `last`, which it starts
 * with. NULL if there is no memory. */
pds_booking *pds_booking_from(pds_account *account, const pds_booking *model, uint32_t last, uint32_t more);

/* An empty one, with room for so many visits; or NULL. */
pds_booking *pds_booking_make(pds_account *account, uint64_t capacity);
void pds_booking_free(pds_account *account, pds_booking *booking);

/* Lists the stops, once the visits are complete. */
void pds_booking_seal(pds_booking *booking);
void pds_booking_set_grip(pds_booking *booking, pds_grip grip);

/* What is still to pay: lower is better, among bookings for the same stops. */
pds_price pds_booking_price(const pds_booking *booking);

static inline const pds_visit *pds_last_visit(const pds_booking *booking)
{
    return &booking->visits[booking->count - 1];
}

/* When the robot is gone from a visit. */
static inline pds_time pds_end_of_visit(const pds_booking *booking, uint32_t index)
{
    const pds_visit *visit = &booking->visits[index];
    return booking->leaves && index + 1 == booking->count ? visit->arrive : visit->leave;
}

static inline pds_hop pds_hop_at(const pds_motion *motion, const pds_visit *visit)
{
    return (pds_hop){visit->came_from, pds_node(motion, visit->state), pds_node(motion, visit->state)};
}

static inline pds_hop pds_hop_from(const pds_motion *motion, const pds_visit *visit)
{
    return (pds_hop){visit->came_from, pds_node(motion, visit->state), pds_node(motion, visit[1].state)};
}

/* Whether the move to a visit takes just one tick. */
static inline bool pds_is_quick(const pds_visit *visit)
{
    return visit->ticks == 1 && visit->arrive == visit[-1].leave + 1;
}

static inline bool pds_has_moves_left(const pds_booking *booking)
{
    return booking->decided + 1 < booking->count;
}

static inline uint32_t pds_stops_left(const pds_booking *booking)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < booking->stop_count; i++)
        count += booking->stops[i] > booking->decided;
    return count;
}

static inline uint32_t pds_last_firm_visit(const pds_booking *booking)
{
    return PDS_MAX(booking->stop_count ? booking->stops[booking->stop_count - 1] : 0, booking->decided);
}

/* The earliest that the robot can leave a visit that is not behind it. */
static inline pds_time pds_ready_at(const pds_booking *booking, uint32_t index)
{
    return index == booking->decided ? booking->ready
                                     : booking->visits[index].arrive + booking->visits[index].stay;
}

#endif
