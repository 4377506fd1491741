/* Numbers distinct keys, such as ids, from 0 in the order in which they come. */
#ifndef PDS_NUMBERING_H
#define PDS_NUMBERING_H

#include "base/numbers.h"

#include <pdstar/base.h>

#include <stdbool.h>

/* All zero is an empty one. */
typedef struct pds_numbering {
    uint32_t count;
    char *bytes;       /* the keys, each followed by a NUL */
    size_t *starts;    /* of each key in `bytes`, and then their end */
    uint32_t *buckets; /* a hash table of numbers, at most half full */
    uint32_t bucket_count;
} pds_numbering;

/* PDS_NONE for a key that has no number. */
uint32_t pds_numbering_find(const pds_numbering *numbering, const void *key, size_t length);

/* The key's number, which is the next one if it had none; PDS_NONE if there is no memory. */
uint32_t pds_numbering_add(pds_numbering *numbering, const pdstar_allocator *allocator, const void *key,
                           size_t length);

/* A block of all keys as strings, which last until the next is added; NULL if there is no memory. */
const char **pds_numbering_list(const pds_numbering *numbering, const pdstar_allocator *allocator);

void pds_numbering_free(pds_numbering *numbering, const pdstar_allocator *allocator);

#endif
