/* The events that the host has not taken yet. */
#ifndef PDS_EVENTS_H
#define PDS_EVENTS_H

#include <pdstar/planner.h>

#include <stdbool.h>

typedef struct pds_events {
    pdstar_event *items;
    uint32_t first, count; /* those before `first` are taken */
    uint32_t stale;        /* those before it go at the next step */
} pds_events;

/* Makes room for so many more. False if there is no memory. */
bool pds_events_reserve(pds_events *events, const pdstar_allocator *allocator, uint64_t more);

/* There must be room. */
static inline void pds_events_add(pds_events *events, pdstar_event event)
{
    events->items[events->count++] = event;
}

/* Returns how many it took. The output must have been checked. */
uint32_t pds_events_take(pds_events *events, pdstar_event *taken, uint32_t capacity, uint32_t stride);

void pds_events_end_tick(pds_events *events);

#endif
