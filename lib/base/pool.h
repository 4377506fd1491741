/* Recycled blocks for searches, which come and go in every tick and on any thread. Sizes are rounded up to a
 * power of two, and the pool keeps what is given back, so a steady fleet stops allocating. */
#ifndef PDS_POOL_H
#define PDS_POOL_H

#include <pdstar/base.h>

#include "base/lock.h"

#include <stdbool.h>
#include <stddef.h>

enum {
    PDS_POOL_SIZES = 48
};

typedef struct pds_pool {
    const pdstar_allocator *allocator;
    pds_lock lock;                     /* also keeps two threads from calling the allocator at once */
    void *free_blocks[PDS_POOL_SIZES]; /* a list for each power of two */
    void *slabs;                       /* a list of what small blocks are cut from */
    char *uncut;
    size_t uncut_bytes;
    uint64_t slab_bytes;
    uint64_t spare_large_bytes; /* what pds_pool_trim would free */
} pds_pool;

/* One search's share of a pool. */
typedef struct pds_account {
    pds_pool *pool;
    uint64_t bytes;
} pds_account;

void pds_pool_init(pds_pool *pool, const pdstar_allocator *allocator);

/* Every block must have been given back. */
void pds_pool_free(pds_pool *pool);

/* Returns the large unused blocks to the allocator. */
void pds_pool_trim(pds_pool *pool);

/* NULL if there is no memory. */
void *pds_take(pds_account *account, uint64_t bytes);

/* `bytes` is as it was taken. NULL is ignored. */
void pds_give(pds_account *account, void *block, uint64_t bytes);

/* A growing array in a pool. */
typedef struct pds_list {
    void *items;
    uint32_t count, capacity;
} pds_list;

bool pds_list_grow(pds_list *list, pds_account *account, uint64_t capacity, size_t item_size);
void pds_list_free(pds_list *list, pds_account *account, size_t item_size);

/* Makes room for `more` items. On failure the list is as it was. */
static inline bool pds_list_room(pds_list *list, pds_account *account, uint64_t more, size_t item_size)
{
    return list->count + more <= list->capacity ||
           pds_list_grow(list, account, list->count + more, item_size);
}

#endif
