/* All memory comes through a handle's allocator. Blocks remember their size. */
#ifndef PDS_MEMORY_H
#define PDS_MEMORY_H

#include <pdstar/base.h>

#include <stdbool.h>
#include <stddef.h>

/* Checks and copies the host's allocator; NULL gives malloc. */
pdstar_status pds_allocator_init(pdstar_allocator *allocator, const pdstar_allocator *given,
                                 pdstar_error *error);

/* A block of `count` items, which may be 0; NULL only if there is no memory. */
void *pds_allocate(const pdstar_allocator *allocator, uint64_t count, size_t item_size);
void *pds_allocate_zeroed(const pdstar_allocator *allocator, uint64_t count, size_t item_size);

/* `items` may be NULL if `count` is 0. */
void *pds_copy_of(const pdstar_allocator *allocator, const void *items, uint64_t count, size_t item_size);

/* NULL is ignored. The allocator may live inside the block. */
void pds_free(const pdstar_allocator *allocator, void *block);

void pds_free_each(const pdstar_allocator *allocator, void *const *blocks, size_t count);
#define PDS_FREE_ALL(allocator, ...)                       \
    pds_free_each(allocator, (void *const[]){__VA_ARGS__}, \
                  sizeof((void *const[]){__VA_ARGS__}) / sizeof(void *))

void pds_swap_bytes(void *one, void *other, size_t bytes);

/* Makes the array at `*array_address` (a block or NULL) hold at least `count` items. It keeps the old items
 * and zeroes the new ones. On failure the array is as it was. */
bool pds_reserve(const pdstar_allocator *allocator, void *array_address, uint64_t count, size_t item_size);
#define PDS_RESERVE(allocator, array, count) pds_reserve(allocator, &(array), count, sizeof *(array))

#endif
