/* Random plants, fleets and mishaps. */
#ifndef TESTS_RANDOM_PLANTS_H
#define TESTS_RANDOM_PLANTS_H

#include "host.h"

/* ---- random_plants.c ---- */

/* On a roomy plant every node leads to every other, and each station ends a spur, clear of all other lanes
 * and of zones. Otherwise lanes may pass anywhere, and anything may be a station. Returns how many stations
 * each level has. */
uint32_t roll_layout(layout *plan, bool is_roomy);

/* ---- random_shifts.c ---- */

enum {
    MOST_CLOSURES = 3
};

typedef struct shift {
    host *manager;
    bool is_roomy; /* and nothing is done that could leave a vehicle no way out */
    uint32_t most_vehicles;
    uint32_t mishaps; /* a bit for each kind that happens */
    pdstar_change closures[MOST_CLOSURES];
    uint32_t closure_count;
} shift;

/* Rolls a plant, options and classes, which may be changed before the shift starts. */
shift roll_shift(bool is_roomy);
void start_shift(shift *run);

/* Ticks with goals of every kind, and mishaps. */
void run_disturbed(shift *run, uint32_t ticks);

/* Opens all that was closed, resumes and releases everybody, and clears their goals. */
void calm_down(shift *run);

pdstar_node random_station(const host *self);
uint32_t ticks_for(const host *self, uint32_t seconds);

#endif
