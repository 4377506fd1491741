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

#endif
