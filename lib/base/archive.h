/* Numbers in a stream of bytes. One function both saves and restores a thing, so the two cannot drift apart:
 * it names each field and its limit, and saving changes nothing.
 *
 * After a failure every number reads as 0, and every list as empty. */
#ifndef PDS_BASE_ARCHIVE_H
#define PDS_BASE_ARCHIVE_H

#include <stddef.h>

#include "base/map.h"

typedef struct pds_archive {
    const pdstar_allocator *allocator;
    const uint8_t *source; /* NULL while saving */
    uint8_t *sink;
    uint64_t at, end;   /* saving counts on past the end */
    pdstar_error error; /* the first */
} pds_archive;

static inline bool pds_is_sound(const pds_archive *archive)
{
    return archive->error.status == PDSTAR_OK;
}

/* Whether something is being restored, and all has gone well so far. */
static inline bool pds_is_restoring(const pds_archive *archive)
{
    return archive->source && pds_is_sound(archive);
}

/* These two return whether the archive is sound. `what` completes "it has". */
bool pds_require(pds_archive *archive, bool holds, const char *what);
bool pds_require_memory(pds_archive *archive, bool has_memory);

/* An integer, a bool or an enum. The bits of a signed one count as unsigned. */
#define PDS_STORE(archive, field) PDS_STORE_UP_TO(archive, field, UINT64_MAX)
#define PDS_STORE_FLAG(archive, field) PDS_STORE_UP_TO(archive, field, 1)
#define PDS_STORE_UP_TO(archive, field, most) pds_store_number(archive, &(field), sizeof(field), most, #field)
void pds_store_number(pds_archive *archive, void *field, size_t size, uint64_t most, const char *name);

/* An index below `count`, and one that may also be PDS_NONE. */
#define PDS_STORE_BELOW(archive, field, count) pds_store_index(archive, &(field), count, false, #field)
#define PDS_STORE_OR_NONE(archive, field, count) pds_store_index(archive, &(field), count, true, #field)
void pds_store_index(pds_archive *archive, uint32_t *field, uint32_t count, bool may_be_none,
                     const char *name);

/* The length of a list whose items take a byte each, at least. Restoring makes room for them. */
#define PDS_STORE_LIST(archive, array, count, most) \
    pds_store_list(archive, (void *)&(array), sizeof *(array), &(count), most, #count)
void pds_store_list(pds_archive *archive, void *array_address, size_t item_size, uint32_t *count,
                    uint32_t most, const char *name);

/* Makes room while restoring. Returns whether the archive is sound. */
#define PDS_MAKE_ROOM(archive, array, count) pds_make_room(archive, (void *)&(array), count, sizeof *(array))
bool pds_make_room(pds_archive *archive, void *array_address, uint64_t count, size_t item_size);

/* Bytes from `least` to `most`, by runs of equal ones. */
void pds_store_runs(pds_archive *archive, uint8_t *bytes, uint32_t count, uint8_t least, uint8_t most);

/* A map with values below `value_count`; one that is restored starts empty. Returns how many entries it has.
 */
uint32_t pds_store_map(pds_archive *archive, pds_map *map, uint32_t key_count, uint32_t value_count);

#endif
