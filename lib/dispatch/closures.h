/* What keeps a robot from a goal that it has no route to. */
#ifndef PDS_DISPATCH_CLOSURES_H
#define PDS_DISPATCH_CLOSURES_H

#include <pdstar/dispatch.h>

#include "resolve/resolve.h"

/* A move that its robot cannot make now. Its ends are PDSTAR_NO_NODE if there is none. */
typedef struct pds_barrier {
    pdstar_node from, to;
} pds_barrier;

/* Finds the first barrier on the way to a robot's goal that has the fewest. There is none if no way leads
 * there however much is opened. False if there is no memory. */
bool pds_find_barrier(const pds_tick *tick, uint32_t slot, pds_barrier *barrier);

/* Names what the host has closed of a move. */
void pds_name_closure(const pds_tick *tick, uint32_t slot, pds_barrier move, pdstar_wait *wait);

#endif
