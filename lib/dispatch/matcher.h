/* Pairs robots with places, the cheapest pair first, without a table of pairs. One flood spreads backwards
 * from all places at once, and labels each state with the cheapest. When a place is full, the labels around
 * its own take those over. */
#ifndef PDS_DISPATCH_MATCHER_H
#define PDS_DISPATCH_MATCHER_H

#include "base/heap.h"
#include "resolve/resolve.h"

/* Prices are times, so that robots of all classes compare. */
enum {
    PDS_PRICE_OF_TICK = 256
};
#define PDS_HIGHEST_PRICE (UINT64_C(1) << 60)

typedef struct pds_seeker {
    uint64_t price; /* of getting to `state` */
    pdstar_state state;
    uint32_t robot_class;
    uint32_t item;   /* for the caller */
    uint32_t target; /* out: its place among the targets, or PDS_NONE */
} pds_seeker;

typedef struct pds_target {
    uint64_t price;        /* on top of the way there */
    uint64_t holder_price; /* of that way, for the holder */
    uint64_t tier;         /* a lower one is served first, at any price */
    pdstar_node node;
    uint32_t barred_classes;
    uint32_t room;        /* for more seekers */
    uint32_t holder;      /* a seeker that has a price of its own, or PDS_NONE */
    uint32_t first_label; /* that it has settled */
} pds_target;

/* All but the first is scratch, which is kept so that a steady fleet allocates nothing. */
typedef struct pds_matcher {
    const pds_tick *tick;
    pds_seeker *seekers;
    pds_target *targets;
    uint32_t seeker_count, target_count;
    uint32_t seekers_left;
    uint64_t work; /* labels that were settled */
    bool is_out_of_memory;

    uint32_t classes; /* a bit for each that seeks */

    pds_keyed *targets_in_order, *seekers_in_order;
    uint32_t cheapest_seeker;              /* in that order, of those that are left */
    pds_map labels_at[PDSTAR_MAX_CLASSES]; /* by state */
    uint32_t label_counts[PDSTAR_MAX_CLASSES];
    struct pds_flood_label *labels;
    struct pds_end *ends;
    uint32_t *touched; /* the labels of the tier at hand */
    uint32_t label_count, end_count, touched_count;
    pds_list open, offers; /* heaps */
} pds_matcher;

/* About how long a class takes for a cost of its graph. */
uint64_t pds_price_for(const pds_tick *tick, uint32_t robot_class, pdstar_cost cost);

/* Empties both lists, and makes room for so many. False if there is no memory. */
bool pds_matcher_begin(pds_matcher *matcher, uint32_t seeker_count, uint32_t target_count);

static inline void pds_add_seeker(pds_matcher *matcher, pds_seeker seeker)
{
    matcher->seekers[matcher->seeker_count++] = seeker;
    matcher->classes |= 1U << seeker.robot_class;
}

static inline void pds_add_target(pds_matcher *matcher, pds_target target)
{
    matcher->targets[matcher->target_count++] = target;
}

/* A robot where its decided steps end, at the price of those and of its dwell. */
pds_seeker pds_robot_as_seeker(const pds_tick *tick, uint32_t slot);

/* Ties go to the seeker that was added first. False if there is no memory. */
bool pds_match(pds_matcher *matcher);
void pds_matcher_free(pds_matcher *matcher);

#endif
