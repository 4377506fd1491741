#include "base/archive.h"

#include <string.h>

#include "base/error.h"
#include "base/memory.h"

enum {
    DIGIT_BITS = 7,
    GOES_ON = 1 << DIGIT_BITS
};

bool pds_require(pds_archive *archive, bool holds, const char *what)
{
    if (!holds && pds_is_restoring(archive))
        pds_describe(&archive->error, PDSTAR_PARSE_ERROR, "it has %s, before byte %llu", what,
                     (unsigned long long)archive->at);
    return pds_is_sound(archive);
}

bool pds_require_memory(pds_archive *archive, bool has_memory)
{
    if (!has_memory && pds_is_sound(archive))
        (void)PDS_NO_MEMORY(&archive->error);
    return pds_is_sound(archive);
}

/* ---- Numbers ---- */

static void write_digits(pds_archive *archive, uint64_t number)
{
    do {
        uint8_t digit = number % GOES_ON;
        number >>= DIGIT_BITS;
        if (archive->at < archive->end)
            archive->sink[archive->at] = number ? digit | GOES_ON : digit;
        archive->at++;
    } while (number);
}

static uint64_t read_digits(pds_archive *archive)
{
    uint64_t number = 0;
    for (uint32_t shift = 0;
         pds_require(archive, archive->at < archive->end && shift < 64, "a number without an end");
         shift += DIGIT_BITS) {
        uint8_t digit = archive->source[archive->at++];
        number |= (uint64_t)(digit % GOES_ON) << shift;
        if (digit < GOES_ON)
            return number;
    }
    return 0;
}

static uint64_t store(pds_archive *archive, uint64_t number, uint64_t most, const char *name)
{
    if (!archive->source) {
        write_digits(archive, number);
        return number;
    }
    number = read_digits(archive);
    if (number <= most)
        return number;
    pds_describe(&archive->error, PDSTAR_PARSE_ERROR, "%s is out of range, before byte %llu", name,
                 (unsigned long long)archive->at);
    return 0;
}

void pds_store_number(pds_archive *archive, void *field, size_t size, uint64_t most, const char *name)
{
    union {
        uint8_t one;
        uint16_t two;
        uint32_t four;
        uint64_t eight;
    } bits = {.eight = 0};
    if (!archive->source)
        memcpy(&bits, field, size);
    uint64_t number = size == 1 ? bits.one : size == 2 ? bits.two : size == 4 ? bits.four : bits.eight;
    number = store(archive, number, PDS_MIN(most, UINT64_MAX >> (64 - 8 * size)), name);
    if (size == 1)
        bits.one = (uint8_t)number;
    else if (size == 2)
        bits.two = (uint16_t)number;
    else if (size == 4)
        bits.four = (uint32_t)number;
    else
        bits.eight = number;
    if (archive->source)
        memcpy(field, &bits, size);
}

void pds_store_index(pds_archive *archive, uint32_t *field, uint32_t count, bool may_be_none,
                     const char *name)
{
    pds_require(archive, count || may_be_none, "an index into an empty list");
    uint64_t number =
        store(archive, archive->source ? 0 : *field + may_be_none, count + may_be_none - UINT64_C(1), name);
    if (archive->source)
        *field = (uint32_t)number - may_be_none;
}

/* ---- Lists ---- */

bool pds_make_room(pds_archive *archive, void *array_address, uint64_t count, size_t item_size)
{
    return pds_require_memory(archive, !pds_is_restoring(archive) ||
                                           pds_reserve(archive->allocator, array_address, count, item_size));
}

void pds_store_list(pds_archive *archive, void *array_address, size_t item_size, uint32_t *count,
                    uint32_t most, const char *name)
{
    uint64_t length =
        store(archive, archive->source ? 0 : *count, PDS_MIN(most, archive->end - archive->at), name);
    if (archive->source)
        *count = pds_make_room(archive, array_address, length, item_size) ? (uint32_t)length : 0;
}

void pds_store_runs(pds_archive *archive, uint8_t *bytes, uint32_t count, uint8_t least, uint8_t most)
{
    for (uint32_t first = 0; first < count && pds_is_sound(archive);) {
        uint32_t further = 0;
        while (!archive->source && first + further + 1 < count && bytes[first + further + 1] == bytes[first])
            further++;
        PDS_STORE_UP_TO(archive, bytes[first], most);
        PDS_STORE_BELOW(archive, further, count - first);
        if (archive->source && pds_require(archive, bytes[first] >= least, "a byte out of range"))
            memset(bytes + first + 1, bytes[first], further);
        first += further + 1;
    }
}

uint32_t pds_store_map(pds_archive *archive, pds_map *map, uint32_t key_count, uint32_t value_count)
{
    uint32_t count = 0;
    for (uint32_t key = 0; !archive->source && map->values && key < key_count; key++)
        count += pds_map_has(map, key);
    PDS_STORE_UP_TO(archive, count, PDS_MIN(key_count, archive->end - archive->at));
    if (pds_is_restoring(archive) && count)
        pds_require_memory(archive, pds_map_reserve(map, archive->allocator, key_count, count));
    for (uint32_t i = 0, key = 0; i < count && pds_is_sound(archive); i++) {
        uint32_t gap = 0;
        while (!archive->source && !pds_map_has(map, key + gap))
            gap++;
        PDS_STORE_BELOW(archive, gap, key_count - key);
        uint32_t value = archive->source ? 0 : pds_map_get(map, key + gap);
        PDS_STORE_BELOW(archive, value, value_count);
        if (pds_is_restoring(archive))
            pds_map_set(map, key + gap, value);
        key += gap + 1;
    }
    return pds_is_sound(archive) ? count : 0;
}
