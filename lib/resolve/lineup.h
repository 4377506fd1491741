/* The stages that every resolver has around its conflict rules. */
#ifndef PDS_LINEUP_H
#define PDS_LINEUP_H

#include "resolve/order.h"
#include "resolve/stalls.h"

typedef struct pds_lineup {
    pds_movers movers;
    pds_progress progress;
    pds_order order;
    pds_stalls stalls;
} pds_lineup;

/* Makes the movers, which may then be diverted, and then ranked. Both return false if there is no memory. */
bool pds_lineup_begin(pds_lineup *lineup, const pds_tick *tick);
bool pds_lineup_rank(pds_lineup *lineup, const pds_tick *tick, const pds_pockets *pockets);

/* Sets the robots' statuses. */
void pds_lineup_commit(pds_lineup *lineup, const pds_tick *tick, const pds_choice *choices,
                       pds_roster *roster);
void pds_store_lineup(pds_archive *archive, pds_lineup *lineup, const pds_tick *tick);
void pds_lineup_free(pds_lineup *lineup, const pdstar_allocator *allocator);

#endif
