/* Snapshots, and restarts from them. */
#ifndef TESTS_SNAPSHOTS_H
#define TESTS_SNAPSHOTS_H

#include "testing.h"

typedef struct snapshot {
    uint8_t *bytes; /* to be freed */
    uint64_t length;
} snapshot;

snapshot take_snapshot(const pdstar_planner *planner);

/* Gives changed bytes the right length and checksum. There are at least 24. */
void reseal(snapshot saved);

/* Replaces both by what a snapshot restores. With `forgets` it is restored as a later release would. */
void restart(pdstar_world **world, pdstar_planner **planner, const pdstar_options *options, bool forgets);

/* Of all that the host can read of a fleet, but for its events. */
uint64_t hash_of_fleet(const pdstar_planner *planner);

#endif
