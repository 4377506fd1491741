/* Goals in sets, and parking. At the start of a tick each such goal that is due gets a node: its own if one
 * is free, and else the one with the fewest others to wait for. */
#ifndef PDS_DISPATCH_PLACES_H
#define PDS_DISPATCH_PLACES_H

#include "dispatch/matcher.h"
#include "dispatch/room.h"

typedef struct pds_places {
    pds_matcher *matcher;
    pds_roster *roster;

    /* This tick's. */
    pds_goal_backup *backups;
    uint32_t backup_count;
    bool is_out_of_memory;

    /* Scratch. */
    pds_map uses; /* by node */
    pds_room room;
    pds_keyed *wanted; /* slots, by what they want */
} pds_places;

/* Changes the roster. False if there is no memory. Either way the tick must end in one of the next two. */
bool pds_places_plan(pds_places *places);
void pds_places_commit(pds_places *places);
void pds_places_abandon(pds_places *places);
void pds_places_free(pds_places *places);

/* For a forecast: the node that goal `index` would have, coming from a state. False if there is no memory. */
bool pds_expect_place(pds_matcher *matcher, uint32_t slot, uint32_t index, pdstar_state from,
                      pdstar_node *node);

#endif
