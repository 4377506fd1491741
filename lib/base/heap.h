/* A binary heap of search states in a pooled list: the least key first, then the least value. */
#ifndef PDS_HEAP_H
#define PDS_HEAP_H

#include "base/pool.h"

typedef struct pds_heap_entry {
    uint64_t key;
    uint64_t value;
    uint32_t state;
    uint32_t tag; /* for the caller */
} pds_heap_entry;

static inline bool pds_heap_before(const pds_heap_entry *a, const pds_heap_entry *b)
{
    return a->key < b->key + (a->value < b->value);
}

static inline bool pds_heap_room(pds_list *heap, pds_account *account, uint64_t more)
{
    return pds_list_room(heap, account, more, sizeof(pds_heap_entry));
}

static inline const pds_heap_entry *pds_heap_top(const pds_list *heap)
{
    return heap->items;
}

/* There must be room. */
void pds_heap_push(pds_list *heap, pds_heap_entry entry);
pds_heap_entry pds_heap_pop(pds_list *heap);

/* Restores the order after entries were changed in place. */
void pds_heap_reorder(pds_list *heap);

#endif
