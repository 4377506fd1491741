/* What is remembered of a robot's way to its present target. progress.c keeps it. */
#ifndef PDS_TRIP_H
#define PDS_TRIP_H

#include <pdstar/search.h>

#include <stdbool.h>

typedef struct pds_trip {
    pdstar_cost best_cost;
    pdstar_cost known_cost; /* from known_state, as the floor was in the last tick */
    pdstar_state known_state;
    pdstar_node target;
    uint32_t
        stalled;   /* ticks in which it could have moved, since best_cost last fell or its jam was judged */
    uint32_t lost; /* such ticks in all */
    uint32_t age;  /* all ticks under way */
    uint8_t jam_count; /* how often it has been freed */
    uint8_t jam_level; /* the least size of patch that is worth trying next */
    bool is_stuck;
    bool is_hopeless; /* stuck, and proved so */
    uint64_t retry;   /* while it is stuck: the tick to try again or, if hopeless, the revision that is */
} pds_trip;

#endif
