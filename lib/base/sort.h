/* A stable radix sort. */
#ifndef PDS_SORT_H
#define PDS_SORT_H

#include <stdint.h>

typedef struct pds_keyed {
    uint64_t key;
    uint32_t item;
} pds_keyed;

/* Sorts by rising key. `items` has room for twice `count`; the second half is scratch. */
void pds_sort(pds_keyed *items, uint32_t count);

/* Where the run of equal keys ends that starts at `first`. */
static inline uint32_t pds_end_of_run(const pds_keyed *items, uint32_t first, uint32_t count)
{
    uint32_t end = first;
    while (end < count && items[end].key == items[first].key)
        end++;
    return end;
}

#endif
