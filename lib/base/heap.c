#include "base/heap.h"

/* Which child is the lesser cannot be guessed, so it is chosen without a branch. */
static inline uint32_t lesser_child(const pds_heap_entry *entries, uint32_t first, uint32_t count)
{
    return first + pds_heap_before(&entries[first + (first + 1 < count)], &entries[first]);
}

static inline void sink(pds_list *heap, uint32_t hole, pds_heap_entry entry)
{
    pds_heap_entry *entries = heap->items;
    for (uint32_t count = heap->count; 2 * hole + 1 < count;) {
        uint32_t child = lesser_child(entries, 2 * hole + 1, count);
        if (!pds_heap_before(&entries[child], &entry))
            break;
        entries[hole] = entries[child];
        hole = child;
    }
    entries[hole] = entry;
}

void pds_heap_push(pds_list *heap, pds_heap_entry entry)
{
    pds_heap_entry *entries = heap->items;
    uint32_t hole = heap->count++;
    for (; hole > 0 && pds_heap_before(&entry, &entries[(hole - 1) / 2]); hole = (hole - 1) / 2)
        entries[hole] = entries[(hole - 1) / 2];
    entries[hole] = entry;
}

pds_heap_entry pds_heap_pop(pds_list *heap)
{
    pds_heap_entry *entries = heap->items;
    pds_heap_entry top = entries[0];
    heap->count--;
    sink(heap, 0, entries[heap->count]);
    return top;
}

void pds_heap_reorder(pds_list *heap)
{
    pds_heap_entry *entries = heap->items;
    for (uint32_t hole = heap->count / 2; hole-- > 0;)
        sink(heap, hole, entries[hole]);
}
