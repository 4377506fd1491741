/* Structs and arrays from callers built against an older or a newer header. */
#ifndef PDS_RECORD_H
#define PDS_RECORD_H

#include <pdstar/base.h>

#include <stddef.h>
#include <string.h>

/* Copies in a struct that starts with its size. `name` is for the message. */
pdstar_status pds_read_struct(void *ours, size_t our_size, const void *theirs, const char *name,
                              pdstar_error *error);

/* Copies out to a struct that starts with its size, and keeps that size. */
pdstar_status pds_write_struct(void *theirs, const void *ours, size_t our_size, const char *name,
                               pdstar_error *error);

/* A reserved field must be zero, so that a later release can give it a meaning. */
pdstar_status pds_check_reserved(uint32_t reserved, const char *name, pdstar_error *error);

/* Checks an input array, after which pds_read_item cannot fail. */
pdstar_status pds_check_input(const void *items, uint32_t count, uint32_t stride, size_t our_size,
                              const char *name, pdstar_error *error);

/* Checks an output list, after which pds_write_item cannot fail. */
pdstar_status pds_check_output(const void *items, uint32_t capacity, uint32_t stride, const uint32_t *count,
                               const char *name, pdstar_error *error);

/* Copies what both sizes hold, and zeroes the rest of `to`. */
static inline void pds_copy_record(void *to, size_t to_size, const void *from, size_t from_size)
{
    if (from_size == to_size) {
        memcpy(to, from, to_size);
        return;
    }
    memset(to, 0, to_size);
    memcpy(to, from, from_size < to_size ? from_size : to_size);
}

static inline void pds_read_item(void *ours, size_t our_size, const void *items, uint32_t stride,
                                 uint32_t index)
{
    pds_copy_record(ours, our_size, (const char *)items + (size_t)index * stride, stride);
}

/* Does nothing beyond the capacity. */
static inline void pds_write_item(void *items, uint32_t capacity, uint32_t stride, uint32_t index,
                                  const void *ours, size_t our_size)
{
    if (index < capacity)
        pds_copy_record((char *)items + (size_t)index * stride, stride, ours, our_size);
}

#endif
