#include "base/memory.h"

#include "base/error.h"
#include "base/record.h"

#include <stdlib.h>
#include <string.h>

/* Holds the block's size, and keeps malloc's alignment. */
enum {
    HEADER_BYTES = 16
};

static void *system_allocate(void *context, uint64_t bytes)
{
    (void)context;
    return malloc((size_t)bytes);
}

static void system_release(void *context, void *block, uint64_t bytes)
{
    (void)context;
    (void)bytes;
    free(block);
}

pdstar_status pds_allocator_init(pdstar_allocator *allocator, const pdstar_allocator *given,
                                 pdstar_error *error)
{
    if (!given) {
        *allocator = (pdstar_allocator){
            .size = sizeof *allocator, .allocate = system_allocate, .release = system_release};
        return PDSTAR_OK;
    }
    PDS_TRY(pds_read_struct(allocator, sizeof *allocator, given, "allocator", error));
    PDS_TRY(pds_check_reserved(allocator->reserved, "allocator", error));
    if (!allocator->allocate || !allocator->release)
        return PDS_INVALID(error, "allocator needs both allocate and release");
    return PDSTAR_OK;
}

static size_t block_bytes(const void *block)
{
    size_t bytes = 0;
    if (block)
        memcpy(&bytes, (const char *)block - HEADER_BYTES, sizeof bytes);
    return bytes;
}

void *pds_allocate(const pdstar_allocator *allocator, uint64_t count, size_t item_size)
{
    if (count > (SIZE_MAX / 2 - HEADER_BYTES) / item_size)
        return NULL;
    size_t bytes = (size_t)count * item_size;
    char *header = allocator->allocate(allocator->context, bytes + HEADER_BYTES);
    if (!header)
        return NULL;
    memcpy(header, &bytes, sizeof bytes);
    return header + HEADER_BYTES;
}

void *pds_allocate_zeroed(const pdstar_allocator *allocator, uint64_t count, size_t item_size)
{
    void *block = pds_allocate(allocator, count, item_size);
    return block ? memset(block, 0, (size_t)count * item_size) : NULL;
}

void *pds_copy_of(const pdstar_allocator *allocator, const void *items, uint64_t count, size_t item_size)
{
    void *block = pds_allocate(allocator, count, item_size);
    return block && count ? memcpy(block, items, (size_t)count * item_size) : block;
}

void pds_free(const pdstar_allocator *allocator, void *block)
{
    if (block)
        allocator->release(allocator->context, (char *)block - HEADER_BYTES,
                           block_bytes(block) + HEADER_BYTES);
}

void pds_free_each(const pdstar_allocator *allocator, void *const *blocks, size_t count)
{
    for (size_t i = 0; i < count; i++)
        pds_free(allocator, blocks[i]);
}

void pds_swap_bytes(void *one, void *other, size_t bytes)
{
    for (uint8_t *first = one, *second = other; bytes--;) {
        uint8_t spare = *first;
        *first++ = *second;
        *second++ = spare;
    }
}

bool pds_reserve(const pdstar_allocator *allocator, void *array_address, uint64_t count, size_t item_size)
{
    void *array;
    memcpy(&array, array_address, sizeof array);
    size_t old_bytes = block_bytes(array);
    if (array && count * item_size <= old_bytes)
        return true;
    uint64_t doubled = old_bytes / item_size * 2;
    void *grown = pds_allocate_zeroed(allocator, count > doubled ? count : doubled, item_size);
    if (!grown)
        return false;
    if (array)
        memcpy(grown, array, old_bytes);
    pds_free(allocator, array);
    memcpy(array_address, &grown, sizeof grown);
    return true;
}
