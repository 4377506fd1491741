#include "base/map.h"

#include "base/memory.h"

#include <string.h>

/* A plain array is used up to this many keys, plus this many for each entry. */
enum {
    PLAIN_KEYS = 4096,
    PLAIN_KEYS_PER_ENTRY = 64
};

static uint32_t home_slot(const pds_map *map, uint32_t key)
{
    return (uint32_t)(key * UINT64_C(0x9e3779b97f4a7c15) >> 32) & (map->slots - 1);
}

/* The slot that holds the key, or the empty one where it would go. */
static uint32_t find_slot(const pds_map *map, uint32_t key)
{
    uint32_t slot = home_slot(map, key);
    while (map->values[slot] && map->keys[slot] != key)
        slot = (slot + 1) & (map->slots - 1);
    return slot;
}

/* Moves later entries back into an emptied slot, so that no probe stops short of them. */
static void close_gap(pds_map *map, uint32_t gap)
{
    uint32_t mask = map->slots - 1;
    for (uint32_t slot = (gap + 1) & mask; map->values[slot]; slot = (slot + 1) & mask) {
        if (((slot - home_slot(map, map->keys[slot])) & mask) < ((slot - gap) & mask))
            continue;
        map->keys[gap] = map->keys[slot];
        map->values[gap] = map->values[slot];
        map->values[slot] = 0;
        gap = slot;
    }
}

uint32_t pds_map_get_hashed(const pds_map *map, uint32_t key)
{
    return map->values[find_slot(map, key)];
}

void pds_map_set_hashed(pds_map *map, uint32_t key, uint32_t value)
{
    uint32_t slot = find_slot(map, key);
    bool erases = !value && map->values[slot];
    map->keys[slot] = key;
    map->values[slot] = value;
    if (erases)
        close_gap(map, slot);
}

bool pds_map_reserve(pds_map *map, const pdstar_allocator *allocator, uint32_t key_count, uint64_t entries)
{
    if (map->values && (!map->keys || entries * 3 <= map->slots))
        return true;
    bool plain = key_count <= PLAIN_KEYS + entries * PLAIN_KEYS_PER_ENTRY;
    pds_map grown = {.slots = plain ? key_count : 16};
    while (!plain && grown.slots < entries * 3)
        grown.slots *= 2;
    grown.values = pds_allocate_zeroed(allocator, grown.slots, (plain ? 1 : 2) * sizeof(uint32_t));
    if (!grown.values)
        return false;
    grown.keys = plain ? NULL : grown.values + grown.slots;
    for (uint32_t slot = 0; map->values && slot < map->slots; slot++)
        if (map->values[slot])
            pds_map_set(&grown, map->keys[slot], map->values[slot]);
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
        memset(map->values, 0, map->slots * sizeof *map->values);
}
