#include "base/heap.h"

/* Which child is the lesser cannot be guessed, so it is chosen without a branch. */
static inline uint32_t lesser_child(const pds_heap_entry *entries, uint32_t first, uint32_t count)
{
    return first + pds_heap_before(&entries[first + (first + 1 < count)], &entries[first]);
}

static inline void sink(pds_list *heap, uint32_t place, pds_heap_entry entry)
{
    pds_heap_entry *entries = heap->items;
    for (uint32_t count = heap->count; 2 * place + 1 < count;) {
        uint32_t child = lesser_child(entries, 2 * place + 1, count);
        if (!pds_heap_before(&entries[child], &entry))
            break;
        entries[place] = entries[child];
        place = child;
    }
    entries[place] = entry;
}

void pds_heap_push(pds_list *heap, pds_heap_entry entry)
{
    pds_heap_entry *entries = heap->items;
    uint32_t place = heap->count++;
    for (; place > 0 && pds_heap_before(&entry, &entries[(place - 1) / 2]); place = (place - 1) / 2)
        entries[place] = entries[(place - 1) / 2];
    entries[place] = entry;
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
    for (uint32_t place = heap->count / 2; place-- > 0;)
        sink(heap, place, entries[place]);
}
