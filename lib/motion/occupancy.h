/* When moves that are made together clash, in its plain form: for each place, who stands there before the
 * moves, and who uses it during them. Every robot must be stood before any takes a move. */
#ifndef PDS_OCCUPANCY_H
#define PDS_OCCUPANCY_H

#include "motion/motion.h"

typedef struct pds_occupancy {
    pds_map slots; /* two for each place */
} pds_occupancy;

/* Empties it, and makes room for so many uses. False if there is no memory. */
static inline bool pds_occupancy_reset(pds_occupancy *occupancy, const pdstar_allocator *allocator,
                                       uint32_t place_count, uint64_t use_count)
{
    if (!pds_map_reserve(&occupancy->slots, allocator, 2 * place_count, use_count))
        return false;
    pds_map_clear(&occupancy->slots);
    return true;
}

static inline void pds_occupancy_stand(pds_occupancy *occupancy, pdstar_node node, uint32_t slot)
{
    pds_map_set(&occupancy->slots, 2 * node, slot);
}

static inline uint32_t pds_stood_on(const pds_occupancy *occupancy, pdstar_node node)
{
    return pds_map_get(&occupancy->slots, 2 * node);
}

static inline uint32_t pds_user_of(const pds_occupancy *occupancy, uint32_t place)
{
    return pds_map_get(&occupancy->slots, 2 * place + 1);
}

static PDS_ALWAYS_INLINE void pds_occupancy_fetch(const pds_occupancy *occupancy, uint32_t place)
{
    pds_map_fetch(&occupancy->slots, 2 * place + 1);
}

/* These three return false if the robot clashes with one that came before. */
static inline bool pds_occupancy_use(pds_occupancy *occupancy, uint32_t place, uint32_t slot)
{
    uint32_t user = pds_user_of(occupancy, place);
    pds_map_set(&occupancy->slots, 2 * place + 1, slot);
    return user == PDS_NONE || user == slot;
}

/* A robot may follow another, but not swap with it. */
static inline bool pds_occupancy_take_ends(pds_occupancy *occupancy, pdstar_node from, pdstar_node to,
                                           uint32_t slot)
{
    uint32_t leader = pds_stood_on(occupancy, to);
    bool swaps = from != to && leader != PDS_NONE && leader == pds_user_of(occupancy, from);
    return pds_occupancy_use(occupancy, to, slot) && !swaps;
}

/* Nobody follows another robot into these. */
static inline bool pds_occupancy_take_extras(pds_occupancy *occupancy, const uint32_t *extras, uint32_t count,
                                             uint32_t slot)
{
    for (uint32_t i = 0; i < count; i++)
        if (pds_stood_on(occupancy, extras[i]) != PDS_NONE || !pds_occupancy_use(occupancy, extras[i], slot))
            return false;
    return true;
}

#endif
