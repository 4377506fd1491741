/* The list of events that the host has not taken yet. */
#include "fleet/fleet.h"

/* What one robot can raise in one call: a few kinds once each, and two events for each step that it loses. */
enum {
    ONCE_EACH = 8
};

bool pds_events_reserve(pdstar_planner *planner)
{
    uint64_t each = ONCE_EACH + (planner->has_steps ? planner->options.commit_steps + 2 : 0);
    uint64_t count = planner->events.count + each * planner->slot_count;
    return count < UINT32_MAX && PDS_RESERVE(&planner->allocator, planner->events.items, count);
}

void pds_raise(pdstar_planner *planner, uint32_t kind, uint32_t slot, uint32_t other, pdstar_node node)
{
    planner->events.items[planner->events.count++] = (pdstar_event){
        pds_id_of(planner, slot), other ? pds_id_of(planner, other - 1) : PDSTAR_NO_ROBOT, kind, node};
}

void pds_events_end_tick(pds_events *events)
{
    uint32_t first = PDS_MAX(events->first, events->stale);
    events->count -= first;
    memmove(events->items, events->items + first, events->count * sizeof *events->items);
    events->first = 0;
    events->stale = events->count;
}

pdstar_status pdstar_planner_take_events(pdstar_planner *planner, pdstar_event *events, uint32_t capacity,
                                         uint32_t stride, uint32_t *count, pdstar_error *error)
{
    PDS_TRY(pds_check_planner(planner, error));
    PDS_TRY(pds_check_output(events, capacity, stride, count, "events", error));
    pds_events *list = &planner->events;
    *count = PDS_MIN(capacity, list->count - list->first);
    for (uint32_t i = 0; i < *count; i++)
        pds_write_item(events, capacity, stride, i, &list->items[list->first++], sizeof *list->items);
    if (list->first == list->count)
        list->first = list->count = list->stale = 0;
    return PDSTAR_OK;
}
