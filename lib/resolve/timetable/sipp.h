/* The search for one booking: A* over the free intervals of each node (SIPP; Phillips and Likhachev 2011),
 * through some stops and on to a node where the robot can stay. */
#ifndef PDS_SIPP_H
#define PDS_SIPP_H

#include "base/heap.h"
#include "resolve/resolve.h"
#include "resolve/timetable/marks.h"

/* The search is on leg i until it has made i stops. The leg after the last stop ends the booking. */
typedef struct pds_leg {
    pds_goal goal;    /* after the last stop: where the robot is bound next, if anywhere */
    pds_route *route; /* to that goal, or NULL */
    uint32_t stay;
    pds_price beyond; /* the least that all further legs cost */
} pds_leg;

/* How costs of the world compare with ticks. */
typedef struct pds_rate {
    uint64_t ticks, cost;
} pds_rate;

typedef struct pds_query {
    const pds_tick *tick;
    pds_marks *marks;
    pds_account *account; /* of the booking */
    const pdstar_graph *graph;
    pds_view view;
    pds_rate rate;
    const pds_booking *model; /* whose visits up to `from` are kept */
    uint32_t from;
    pds_leg legs[PDS_MOST_LEGS + 1];
    uint32_t stop_count;
    bool ends_at_home; /* on the last leg's goal */
    bool home_is_stop; /* which it has yet to reach */
    bool is_cramped;   /* a fallback may end in the way of others at no cost, and pass its next goal */
    pds_price ceiling; /* a booking whose stops alone cost more is of no use */
    uint64_t most_work;
    uint64_t salt; /* chooses among equal ways; or 0 */
    /* Whether the booking may end on a visit. `went_one_way`: by a move that has no way back. */
    bool (*may_end)(const void *context, const struct pds_query *query, const pds_visit *visit,
                    bool went_one_way);
    const void *context;
} pds_query;

typedef struct pds_sipp {
    pds_account account;
    pds_map first_gaps; /* by state */
    uint32_t gap_room;
    pds_list gaps, labels, open;
    uint64_t work; /* of the last search */
    bool is_out_of_memory;
    bool is_unfinished; /* it ran out of work, or a cost was pending */
} pds_sipp;

/* The cheapest booking, which the caller frees; or NULL. */
pds_booking *pds_sipp_search(pds_sipp *sipp, const pds_query *query);
void pds_sipp_free(pds_sipp *sipp, const pdstar_allocator *allocator);

static inline pds_price pds_price_of(pds_rate rate, pdstar_cost cost)
{
    const uint64_t most = UINT64_C(1) << 44;
    if (rate.cost == rate.ticks)
        return (pds_price)PDS_MIN(cost, most) * PDS_DRIVE_PRICE;
    uint64_t steps = PDS_MIN(cost / rate.cost, most / rate.ticks);
    return (pds_price)(steps * rate.ticks * PDS_DRIVE_PRICE +
                       cost % rate.cost * PDS_DRIVE_PRICE / rate.cost * rate.ticks);
}

#endif
