/* A map from numbers to numbers. It is a plain array while that is small beside its entries, and a
 * hash table otherwise, so that a few robots on a huge floor cost little. */
#ifndef PDS_MAP_H
#define PDS_MAP_H

#include <pdstar/base.h>

#include "base/numbers.h"

#include <stdbool.h>

typedef struct pds_map {
    uint32_t *values; /* PDS_NONE for no entry */
    uint32_t *keys;   /* NULL for a plain array */
    uint32_t length;  /* a power of two for a hash table */
} pds_map;

/* Makes room for `entries` entries with keys below `key_count`, and keeps the present ones. Nothing else
 * allocates. `key_count` is the same in every call. */
bool pds_map_reserve(pds_map *map, const pdstar_allocator *allocator, uint32_t key_count, uint64_t entries);
void pds_map_free(pds_map *map, const pdstar_allocator *allocator);
void pds_map_clear(pds_map *map);

uint32_t pds_map_get_hashed(const pds_map *map, uint32_t key);
void pds_map_set_hashed(pds_map *map, uint32_t key, uint32_t value);

static inline uint32_t pds_map_get(const pds_map *map, uint32_t key)
{
    return map->keys ? pds_map_get_hashed(map, key) : map->values[key];
}

static inline bool pds_map_has(const pds_map *map, uint32_t key)
{
    return pds_map_get(map, key) != PDS_NONE;
}

static PDS_ALWAYS_INLINE void pds_map_fetch(const pds_map *map, uint32_t key)
{
    if (!map->keys)
        PDS_PREFETCH(&map->values[key]);
}

/* The value PDS_NONE erases the entry. */
static inline void pds_map_set(pds_map *map, uint32_t key, uint32_t value)
{
    if (map->keys)
        pds_map_set_hashed(map, key, value);
    else
        map->values[key] = value;
}

#endif
