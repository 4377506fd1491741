#include "base/pool.h"

#include "base/memory.h"
#include "base/numbers.h"

#include <string.h>

enum {
    CACHE_LINE = 64,
    SMALLEST_POWER = 6, /* one cache line */
    LARGEST_CUT_POWER = 11,
    SMALLEST_SLAB = 1 << 14,
    LARGEST_SLAB = 1 << 22
};

static uint32_t power_for(uint64_t bytes)
{
    uint32_t power = SMALLEST_POWER;
    while (UINT64_C(1) << power < bytes)
        power++;
    return power;
}

static void push(void **list, void *block)
{
    memcpy(block, list, sizeof *list);
    *list = block;
}

static void *pop(void **list)
{
    void *block = *list;
    if (block)
        memcpy(list, block, sizeof *list);
    return block;
}

static bool add_slab(pds_pool *pool)
{
    size_t bytes = (size_t)PDS_MIN(PDS_MAX(pool->slab_bytes / 8, SMALLEST_SLAB), LARGEST_SLAB);
    char *slab = pds_allocate(pool->allocator, bytes, 1);
    if (!slab)
        return false;
    push(&pool->slabs, slab);
    pool->uncut = slab + (CACHE_LINE - (uintptr_t)slab % CACHE_LINE);
    pool->uncut_bytes = bytes - CACHE_LINE;
    pool->slab_bytes += bytes;
    return true;
}

static void *new_block(pds_pool *pool, uint32_t power)
{
    if (power > LARGEST_CUT_POWER)
        return pds_allocate(pool->allocator, UINT64_C(1) << power, 1);
    size_t bytes = (size_t)1 << power;
    if (pool->uncut_bytes < bytes && !add_slab(pool))
        return NULL;
    pool->uncut += bytes;
    pool->uncut_bytes -= bytes;
    return pool->uncut - bytes;
}

void pds_pool_init(pds_pool *pool, const pdstar_allocator *allocator)
{
    *pool = (pds_pool){.allocator = allocator};
    pds_lock_init(&pool->lock);
}

void pds_pool_trim(pds_pool *pool)
{
    for (uint32_t power = LARGEST_CUT_POWER + 1; power < PDS_POOL_SIZES; power++)
        while (pool->free_blocks[power])
            pds_free(pool->allocator, pop(&pool->free_blocks[power]));
    pool->spare_large_bytes = 0;
}

void pds_pool_free(pds_pool *pool)
{
    pds_pool_trim(pool);
    while (pool->slabs)
        pds_free(pool->allocator, pop(&pool->slabs));
    pds_lock_free(&pool->lock);
}

void *pds_take(pds_account *account, uint64_t bytes)
{
    pds_pool *pool = account->pool;
    uint32_t power = power_for(bytes);
    pds_lock_take(&pool->lock);
    void *block = pop(&pool->free_blocks[power]);
    if (!block)
        block = new_block(pool, power);
    else if (power > LARGEST_CUT_POWER)
        pool->spare_large_bytes -= UINT64_C(1) << power;
    pds_lock_give(&pool->lock);
    if (block)
        account->bytes += UINT64_C(1) << power;
    return block;
}

void pds_give(pds_account *account, void *block, uint64_t bytes)
{
    if (!block)
        return;
    pds_pool *pool = account->pool;
    uint32_t power = power_for(bytes);
    account->bytes -= UINT64_C(1) << power;
    pds_lock_take(&pool->lock);
    push(&pool->free_blocks[power], block);
    if (power > LARGEST_CUT_POWER)
        pool->spare_large_bytes += UINT64_C(1) << power;
    pds_lock_give(&pool->lock);
}

bool pds_list_grow(pds_list *list, pds_account *account, uint64_t capacity, size_t item_size)
{
    if (capacity > UINT32_MAX / 2)
        return false;
    capacity = (UINT64_C(1) << power_for(capacity * item_size)) / item_size;
    void *items = pds_take(account, capacity * item_size);
    if (!items)
        return false;
    if (list->count)
        memcpy(items, list->items, list->count * item_size);
    pds_give(account, list->items, (uint64_t)list->capacity * item_size);
    list->items = items;
    list->capacity = (uint32_t)capacity;
    return true;
}

void pds_list_free(pds_list *list, pds_account *account, size_t item_size)
{
    pds_give(account, list->items, (uint64_t)list->capacity * item_size);
    *list = (pds_list){0};
}
