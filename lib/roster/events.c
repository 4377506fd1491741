#include "roster/events.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "base/record.h"

bool pds_events_reserve(pds_events *events, const pdstar_allocator *allocator, uint64_t more)
{
    uint64_t count = events->count + more;
    return count < UINT32_MAX && PDS_RESERVE(allocator, events->items, count);
}

uint32_t pds_events_take(pds_events *events, pdstar_event *taken, uint32_t capacity, uint32_t stride)
{
    uint32_t count = PDS_MIN(capacity, events->count - events->first);
    for (uint32_t i = 0; i < count; i++)
        pds_write_item(taken, capacity, stride, i, &events->items[events->first++], sizeof *events->items);
    if (events->first == events->count)
        events->first = events->count = events->stale = 0;
    return count;
}

void pds_events_end_tick(pds_events *events)
{
    uint32_t first = PDS_MAX(events->first, events->stale);
    events->count -= first;
    memmove(events->items, events->items + first, events->count * sizeof *events->items);
    events->first = 0;
    events->stale = events->count;
}
