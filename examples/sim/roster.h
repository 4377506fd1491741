/* From the planner's ids, which are opaque, to the robots' places in the input. */
#ifndef SIM_ROSTER_H
#define SIM_ROSTER_H

#include <pdstar/pdstar.h>

#define NOT_ON_ROSTER UINT32_MAX

typedef struct sim_roster {
    pdstar_robot *ids; /* by number */
    uint32_t *table;   /* numbers, placed by the hash of their id */
    uint32_t table_bits;
} sim_roster;

/* Takes over `ids`. */
sim_roster roster_create(pdstar_robot *ids, uint32_t count);
void roster_destroy(sim_roster *roster);

/* The place in the table that holds an id's number, or the empty one where it belongs. */
static inline uint32_t roster_place(const sim_roster *roster, pdstar_robot id)
{
    uint32_t place = (uint32_t)(id * UINT64_C(0x9e3779b97f4a7c15) >> (64 - roster->table_bits));
    while (roster->table[place] != NOT_ON_ROSTER && roster->ids[roster->table[place]] != id)
        place = (place + 1) & ((UINT32_C(1) << roster->table_bits) - 1);
    return place;
}

static inline uint32_t roster_number(const sim_roster *roster, pdstar_robot id)
{
    return roster->table[roster_place(roster, id)];
}

#endif
