#include "formats/numbering.h"

#include "base/memory.h"

#include <string.h>

enum {
    FEWEST_BUCKETS = 16
};

static size_t key_length(const pds_numbering *numbering, uint32_t number)
{
    return numbering->starts[number + 1] - numbering->starts[number] - 1;
}

/* The bucket that holds the key's number, or the empty one where it would go. */
static uint32_t *find_bucket(const pds_numbering *numbering, const void *key, size_t length)
{
    uint64_t hash = length;
    for (size_t i = 0; i < length; i++)
        hash = pds_mix(hash + ((const uint8_t *)key)[i]);
    for (;; hash++) {
        uint32_t *bucket = &numbering->buckets[hash & (numbering->bucket_count - 1)];
        if (*bucket == PDS_NONE || (key_length(numbering, *bucket) == length &&
                                    !memcmp(numbering->bytes + numbering->starts[*bucket], key, length)))
            return bucket;
    }
}

static bool double_buckets(pds_numbering *numbering, const pdstar_allocator *allocator)
{
    uint32_t count = PDS_MAX(2 * numbering->bucket_count, FEWEST_BUCKETS);
    if (!PDS_RESERVE(allocator, numbering->buckets, count))
        return false;
    numbering->bucket_count = count;
    memset(numbering->buckets, 0xff, count * sizeof *numbering->buckets);
    for (uint32_t i = 0; i < numbering->count; i++)
        *find_bucket(numbering, numbering->bytes + numbering->starts[i], key_length(numbering, i)) = i;
    return true;
}

uint32_t pds_numbering_find(const pds_numbering *numbering, const void *key, size_t length)
{
    return numbering->count ? *find_bucket(numbering, key, length) : PDS_NONE;
}

uint32_t pds_numbering_add(pds_numbering *numbering, const pdstar_allocator *allocator, const void *key,
                           size_t length)
{
    if (2 * numbering->count == numbering->bucket_count && !double_buckets(numbering, allocator))
        return PDS_NONE;
    uint32_t *bucket = find_bucket(numbering, key, length);
    if (*bucket != PDS_NONE)
        return *bucket;
    if (!PDS_RESERVE(allocator, numbering->starts, numbering->count + 2))
        return PDS_NONE;
    size_t start = numbering->starts[numbering->count];
    if (!PDS_RESERVE(allocator, numbering->bytes, start + length + 1))
        return PDS_NONE;
    memcpy(numbering->bytes + start, key, length);
    numbering->starts[numbering->count + 1] = start + length + 1;
    *bucket = numbering->count++;
    return *bucket;
}

const char **pds_numbering_list(const pds_numbering *numbering, const pdstar_allocator *allocator)
{
    const char **keys = pds_allocate(allocator, numbering->count, sizeof *keys);
    for (uint32_t i = 0; keys && i < numbering->count; i++)
        keys[i] = numbering->bytes + numbering->starts[i];
    return keys;
}

void pds_numbering_free(pds_numbering *numbering, const pdstar_allocator *allocator)
{
    PDS_FREE_ALL(allocator, numbering->bytes, numbering->starts, numbering->buckets);
}
