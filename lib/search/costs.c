#include "search/costs.h"

#include <string.h>

enum {
    NARROW_BYTES = PDS_TILE_STATES * sizeof(uint16_t),
    WIDE_BYTES = PDS_TILE_STATES * sizeof(uint64_t),
    SMALLEST_SPAN = 8
};

const uint16_t pds_blank_tile[PDS_TILE_STATES] = {0};

static void give_directories(pds_costs *costs, pds_account *account)
{
    pds_give(account, costs->narrow.tiles, costs->narrow.tile_count * sizeof(void *));
    pds_give(account, costs->wide, costs->narrow.tile_count * sizeof(void *));
}

/* Doubles the directory toward a tile until it spans it. */
static bool span_tile(pds_costs *costs, pds_account *account, uint32_t tile)
{
    const pds_costs_view *old = &costs->narrow;
    uint32_t low = old->tile_count ? PDS_MIN(old->first_tile, tile) : tile;
    uint32_t high = PDS_MAX(old->first_tile + old->tile_count, tile + 1), count = SMALLEST_SPAN;
    while (count < high - low)
        count *= 2;
    pds_costs grown = {.narrow = {.first_tile = low, .tile_count = count}};
    if (tile < old->first_tile)
        grown.narrow.first_tile = high > count ? high - count : 0;
    grown.narrow.tiles = pds_take(account, count * sizeof(void *));
    grown.wide = costs->wide ? pds_take(account, count * sizeof(void *)) : NULL;
    if (!grown.narrow.tiles || (costs->wide && !grown.wide)) {
        give_directories(&grown, account);
        return false;
    }
    for (uint32_t i = 0; i < count; i++) {
        uint32_t before = grown.narrow.first_tile + i - old->first_tile;
        bool existed = before < old->tile_count;
        grown.narrow.tiles[i] = existed ? old->tiles[before] : (uint16_t *)pds_blank_tile;
        if (costs->wide)
            grown.wide[i] = existed ? costs->wide[before] : NULL;
    }
    give_directories(costs, account);
    *costs = grown;
    return true;
}

static void *take_zeroed(pds_account *account, size_t bytes)
{
    void *block = pds_take(account, bytes);
    return block ? memset(block, 0, bytes) : NULL;
}

/* A tile for writing, whose entries are undefined if it is new; NULL if there is no memory. */
static uint16_t *own_tile(pds_costs *costs, pds_account *account, uint32_t tile)
{
    if (tile - costs->narrow.first_tile >= costs->narrow.tile_count && !span_tile(costs, account, tile))
        return NULL;
    uint16_t **tile_entry = &costs->narrow.tiles[tile - costs->narrow.first_tile];
    if (*tile_entry == pds_blank_tile) {
        uint16_t *made = pds_take(account, NARROW_BYTES);
        if (!made)
            return NULL;
        *tile_entry = made;
    }
    return *tile_entry;
}

bool pds_costs_put_tile(pds_costs *costs, pds_account *account, uint32_t address, const void *entries)
{
    uint16_t *tile = own_tile(costs, account, address / PDS_TILE_STATES);
    if (tile)
        memcpy(tile, entries, NARROW_BYTES);
    return tile != NULL;
}

uint16_t *pds_costs_make_entry(pds_costs *costs, pds_account *account, uint32_t address)
{
    bool is_blank = pds_costs_entry(&costs->narrow, address - address % PDS_TILE_STATES) == pds_blank_tile;
    if (is_blank && !pds_costs_put_tile(costs, account, address, pds_blank_tile))
        return NULL;
    return (uint16_t *)pds_costs_entry(&costs->narrow, address);
}

bool pds_costs_set(pds_costs *costs, pds_account *account, uint32_t address, pdstar_cost cost)
{
    uint16_t *entry = pds_costs_make_entry(costs, account, address);
    if (!entry)
        return false;
    if (cost + 1 < PDS_WIDE_MARK) {
        *entry = (uint16_t)(cost + 1);
        return true;
    }
    if (!costs->wide)
        costs->wide = take_zeroed(account, costs->narrow.tile_count * sizeof(void *));
    if (!costs->wide)
        return false;
    uint64_t **tile = &costs->wide[address / PDS_TILE_STATES - costs->narrow.first_tile];
    if (!*tile)
        *tile = pds_take(account, WIDE_BYTES);
    if (!*tile)
        return false;
    (*tile)[address % PDS_TILE_STATES] = cost;
    *entry = PDS_WIDE_MARK;
    return true;
}

bool pds_costs_copy_around(pds_costs *to, pds_account *account, const pds_costs_view *from,
                           const pds_tiling *tiling, pdstar_state state)
{
    uint32_t centre = pds_address_of(tiling, state) / PDS_TILE_STATES;
    for (uint32_t i = 0; i < 9; i++) {
        uint32_t tile = centre + (i / 3 - 1) * tiling->tiles_per_row + i % 3 - 1;
        if (tile - from->first_tile >= from->tile_count)
            continue;
        const uint16_t *source = from->tiles[tile - from->first_tile];
        if (source == pds_blank_tile)
            continue;
        uint16_t *copy = pds_costs_make_entry(to, account, tile * PDS_TILE_STATES);
        if (!copy)
            return false;
        for (uint32_t offset = 0; offset < PDS_TILE_STATES; offset++)
            copy[offset] = source[offset] == PDS_WIDE_MARK ? 0 : source[offset];
    }
    return true;
}

void pds_costs_free(pds_costs *costs, pds_account *account)
{
    for (uint32_t i = 0; i < costs->narrow.tile_count; i++) {
        if (costs->narrow.tiles[i] != pds_blank_tile)
            pds_give(account, costs->narrow.tiles[i], NARROW_BYTES);
        if (costs->wide)
            pds_give(account, costs->wide[i], WIDE_BYTES);
    }
    give_directories(costs, account);
    *costs = (pds_costs){0};
}
