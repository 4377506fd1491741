/* Snapshots: a planner and its world as bytes, which this and every later release restores on any platform.
 * doc/formats.md has the format. */
#ifndef PDSTAR_SNAPSHOT_H
#define PDSTAR_SNAPSHOT_H

#include "planner.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Saves between any two calls. `length` gets the snapshot's size; if that is more than `capacity`, what was
 * written is of no use. `bytes` may be NULL when `capacity` is 0. */
PDSTAR_API pdstar_status pdstar_planner_save(const pdstar_planner *planner, void *bytes, uint64_t capacity,
                                             uint64_t *length, pdstar_error *error);

/* Makes a world and a planner, which the caller destroys; `world` may be NULL. Ids, goals, tags, sequences,
 * promised steps, gates, counters and untaken events are as they were. The release that saved them also goes
 * on to the same plan, unless there is a search_budget.
 *
 * Only the search, the allocator and the callbacks are read from `options`, which may be NULL; the world gets
 * that allocator too. PDSTAR_PARSE_ERROR for bytes that are no snapshot, cut short or damaged;
 * PDSTAR_UNSUPPORTED for a newer format. */
PDSTAR_API pdstar_status pdstar_planner_restore(const void *bytes, uint64_t length,
                                                const pdstar_options *options, pdstar_world **world,
                                                pdstar_planner **planner, pdstar_error *error);

#ifdef __cplusplus
}
#endif

#endif
