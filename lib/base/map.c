#include "base/map.h"

#include "base/memory.h"

#include <string.h>

/* A plain array is used up to this many keys, plus this many for each entry. */
enum {
    PLAIN_KEYS = 4096,
    PLAIN_KEYS_PER_ENTRY = 64
};

static uint32_t home_bucket(const pds_map *map, uint32_t key)
{
    return (uint32_t)(key * UINT64_C(0x9e3779b97f4a7c15) >> 32) & (map->length - 1);
}

/* The bucket that holds the key, or the empty one where it would go. */
static uint32_t find_bucket(const pds_map *map, uint32_t key)
{
    uint32_t bucket = home_bucket(map, key);
    while (map->values[bucket] != PDS_NONE && map->keys[bucket] != key)
        bucket = (bucket + 1) & (map->length - 1);
    return bucket;
}

/* Moves later entries back into an emptied bucket, so that no probe stops short of them. */
static void close_gap(pds_map *map, uint32_t gap)
{
    uint32_t mask = map->length - 1;
    for (uint32_t bucket = (gap + 1) & mask; map->values[bucket] != PDS_NONE; bucket = (bucket + 1) & mask) {
        if (((bucket - home_bucket(map, map->keys[bucket])) & mask) < ((bucket - gap) & mask))
            continue;
        map->keys[gap] = map->keys[bucket];
        map->values[gap] = map->values[bucket];
        map->values[bucket] = PDS_NONE;
        gap = bucket;
    }
}

uint32_t pds_map_get_hashed(const pds_map *map, uint32_t key)
{
    return map->values[find_bucket(map, key)];
}

void pds_map_set_hashed(pds_map *map, uint32_t key, uint32_t value)
{
    uint32_t bucket = find_bucket(map, key);
    bool erases = value == PDS_NONE && map->values[bucket] != PDS_NONE;
    map->keys[bucket] = key;
    map->values[bucket] = value;
    if (erases)
        close_gap(map, bucket);
}

bool pds_map_reserve(pds_map *map, const pdstar_allocator *allocator, uint32_t key_count, uint64_t entries)
{
    if (map->values && (!map->keys || entries * 3 <= map->length))
        return true;
    bool plain = key_count <= PLAIN_KEYS + entries * PLAIN_KEYS_PER_ENTRY;
    pds_map grown = {.length = plain ? key_count : 16};
    while (!plain && grown.length < entries * 3)
        grown.length *= 2;
    grown.values = pds_allocate(allocator, grown.length, (plain ? 1 : 2) * sizeof(uint32_t));
    if (!grown.values)
        return false;
    grown.keys = plain ? NULL : grown.values + grown.length;
    pds_map_clear(&grown);
    for (uint32_t bucket = 0; map->values && bucket < map->length; bucket++)
        if (map->values[bucket] != PDS_NONE)
            pds_map_set(&grown, map->keys[bucket], map->values[bucket]);
    pds_map_free(map, allocator);
    *map = grown;
    return true;
}

void pds_map_free(pds_map *map, const pdstar_allocator *allocator)
{
    pds_free(allocator, map->values);
    *map = (pds_map){0};
}

void pds_map_clear(pds_map *map)
{
    if (map->values)
        memset(map->values, 0xff, map->length * sizeof *map->values);
}
