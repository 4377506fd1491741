/* Who has reserved each place in each of the coming ticks, and so who is in the way of a move: the rule of
 * occupancy.h in the form that planning needs. Time 0 is now; step t leads from time t - 1 to t. */
#ifndef PDS_TABLE_H
#define PDS_TABLE_H

#include "motion/motion.h"

/* An owner is a slot, PDS_NONE, or this: nobody who could be asked to move, or more than one robot. */
#define PDS_WALL (PDS_NONE - 1)

typedef struct pds_table_shape {
    uint32_t slot_count;
    uint32_t depth;      /* the last time */
    uint32_t wall_count; /* places that PDS_WALL will own */
    bool allows_following;
} pds_table_shape;

typedef struct pds_table {
    const pds_motion *motion;
    pds_map owners;
    pdstar_state *paths; /* by slot: a state for each time */
    uint32_t slot_count, depth;
    uint32_t time_bits;
    uint32_t heading_bits;
    uint32_t sweep_base; /* added to a swept cell, which is reserved apart from standing on it */
    bool is_plain;       /* moves clash only on a node, or by swapping */
    bool allows_rings;
    bool allows_following;
} pds_table;

/* Empties the table. False if there is no memory. */
bool pds_table_reset(pds_table *table, const pdstar_allocator *allocator, const pds_motion *motion,
                     pds_table_shape shape);
void pds_table_free(pds_table *table, const pdstar_allocator *allocator);

static inline uint32_t pds_time_bits(uint32_t depth)
{
    uint32_t bits = 1;
    while (depth >> bits)
        bits++;
    return bits;
}

static inline bool pds_is_robot(uint32_t owner)
{
    return owner < PDS_WALL;
}

static inline pdstar_node pds_table_node(const pds_table *table, pdstar_state state)
{
    return state >> table->heading_bits;
}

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

/* Starts a robot's path. */
static inline void pds_table_stand(pds_table *table, uint32_t slot, pdstar_state state)
{
    pds_table_path(table, slot)[0] = state;
    pds_table_own(table, pds_table_node(table, state), 0, slot);
}

void pds_table_own_extras(pds_table *table, pdstar_node from, pdstar_node to, uint32_t time, uint32_t owner);

/* Reserves step `time` of a robot's path for an owner, or frees it for PDS_NONE. */
static inline void pds_table_own_step(pds_table *table, uint32_t slot, uint32_t time, uint32_t owner)
{
    const pdstar_state *path = pds_table_path(table, slot);
    pdstar_node to = pds_table_node(table, path[time]);
    pds_table_own(table, to, time, owner);
    if (!table->is_plain)
        pds_table_own_extras(table, pds_table_node(table, path[time - 1]), to, time, owner);
}

/* Joins two answers to "who is in the way?". */
static inline uint32_t pds_either(uint32_t one, uint32_t other)
{
    return one == PDS_NONE || one == other ? other : other == PDS_NONE ? one : PDS_WALL;
}

/* Lists the owners in the way of a robot's move, maybe with repeats; at most PDS_MAX_BLOCKERS. */
enum {
    PDS_MAX_BLOCKERS = PDS_MAX_EXTRAS + 2 * PDS_MAX_SWEPT + 4
};
uint32_t pds_table_blockers(const pds_table *table, uint32_t slot, pdstar_node from, pdstar_node to,
                            uint32_t time, uint32_t *blockers);

uint32_t pds_table_any_blocker(const pds_table *table, uint32_t slot, pdstar_node from, pdstar_node to,
                               uint32_t time);

/* The owner in the way of a move by a robot that has not reserved that step. */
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
