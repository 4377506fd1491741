/* Who has reserved each place in each of the coming ticks. Time 0 is now; step t leads from time t - 1 to t.
 */
#ifndef PDS_TABLE_H
#define PDS_TABLE_H

#include <pdstar/planner.h>

#include "world/world.h"

/* An owner is a slot plus one. This one is nobody who could be asked to move, or more than one robot. */
#define PDS_WALL UINT32_MAX

typedef struct pds_table {
    const pdstar_world *world;
    pds_map owners;
    pdstar_state *paths; /* by slot: a state for each time */
    uint32_t depth;      /* the last time */
    uint32_t time_bits;
    uint32_t heading_bits;
    uint32_t sweep_base; /* added to a swept cell, which is reserved apart from standing on it */
    bool is_plain;       /* moves clash only on a node, or by swapping */
    bool allows_rings;
    bool allows_following;
} pds_table;

/* Empties the table. False if there is no memory. */
bool pds_table_reset(pdstar_planner *planner, uint32_t depth);
void pds_table_free(pds_table *table, const pdstar_allocator *allocator);

static inline pdstar_state *pds_table_path(const pds_table *table, uint32_t slot)
{
    return table->paths + ((size_t)slot << table->time_bits);
}

static inline uint32_t pds_table_owner(const pds_table *table, uint32_t place, uint32_t time)
{
    return pds_map_get(&table->owners, place << table->time_bits | time);
}

static inline void pds_table_own(pds_table *table, uint32_t place, uint32_t time, uint32_t owner)
{
    pds_map_set(&table->owners, place << table->time_bits | time, owner);
}

void pds_table_own_extras(pds_table *table, pdstar_node from, pdstar_node to, uint32_t time, uint32_t owner);

/* Reserves step `time` of a robot's path for an owner, or frees it for the owner 0. */
static inline void pds_table_own_step(pds_table *table, uint32_t slot, uint32_t time, uint32_t owner)
{
    const pdstar_state *path = pds_table_path(table, slot);
    pdstar_node to = path[time] >> table->heading_bits;
    pds_table_own(table, to, time, owner);
    if (!table->is_plain)
        pds_table_own_extras(table, path[time - 1] >> table->heading_bits, to, time, owner);
}

/* Joins two answers to "who is in the way?". */
static inline uint32_t pds_either(uint32_t one, uint32_t other)
{
    return !one || one == other ? other : other ? PDS_WALL : one;
}

/* Lists the owners in the way of a robot's move, maybe with repeats; at most PDS_MAX_BLOCKERS. */
enum {
    PDS_MAX_BLOCKERS = PDS_MAX_EXTRAS + 2 * PDS_MAX_SWEPT + 4
};
uint32_t pds_table_blockers(const pds_table *table, uint32_t slot, pdstar_node from, pdstar_node to,
                            uint32_t time, uint32_t *blockers);

uint32_t pds_table_any_blocker(const pds_table *table, uint32_t slot, pdstar_node from, pdstar_node to,
                               uint32_t time);

/* Who is in the way of a move by a robot that has not reserved that step: 0, one owner, or PDS_WALL. */
static inline uint32_t pds_table_blocker(const pds_table *table, uint32_t slot, pdstar_node from,
                                         pdstar_node to, uint32_t time)
{
    if (!table->is_plain)
        return pds_table_any_blocker(table, slot, from, to, time);
    uint32_t there = pds_table_owner(table, to, time), before = pds_table_owner(table, to, time - 1);
    bool swaps = from != to && before == pds_table_owner(table, from, time);
    return swaps ? pds_either(there, before) : there;
}

#endif
