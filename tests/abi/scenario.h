/* Seeded runs of a busy floor under each kind of option, boiled down to a hash of every move and event. */
#ifndef TEST_ABI_SCENARIO_H
#define TEST_ABI_SCENARIO_H

#include <pdstar/pdstar.h>

#include <stddef.h>

typedef struct scenario {
    const char *name;
    pdstar_options options; /* without `size` */
    uint32_t connectivity;
    uint32_t arrival;
} scenario;

extern const scenario scenarios[];
extern const size_t scenario_count;

/* Runs a scenario with a search, which may be NULL, and a number of threads; 0 means no parallel_for. */
uint64_t plan_hash(const scenario *setting, const pdstar_search *search, uint32_t workers);

#endif
