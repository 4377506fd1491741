#include "roster.h"

#include "common.h"

#include <stdlib.h>

sim_roster roster_create(pdstar_robot *ids, uint32_t count)
{
    sim_roster roster = {.ids = ids, .table_bits = 1};
    while (UINT32_C(1) << roster.table_bits < 3 * count)
        roster.table_bits++;
    size_t places = (size_t)1 << roster.table_bits;
    roster.table = allocate(places, sizeof *roster.table);
    for (size_t place = 0; place < places; place++)
        roster.table[place] = NOT_ON_ROSTER;
    for (uint32_t number = 0; number < count; number++)
        roster.table[roster_place(&roster, ids[number])] = number;
    return roster;
}

void roster_destroy(sim_roster *roster)
{
    free(roster->ids);
    free(roster->table);
}
