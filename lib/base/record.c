#include "base/record.h"

#include "base/error.h"

#include <stdbool.h>

/* Above any record's size, and low enough to catch a size that was never set. */
enum {
    LARGEST_RECORD = 4096
};

static pdstar_status check_size(uint32_t size, const char *name, const char *field, pdstar_error *error)
{
    if (size == 0 || size % sizeof(uint32_t) || size > LARGEST_RECORD)
        return PDS_INVALID(error, "%s: %s is %u; set it to the sizeof of the struct", name, field, size);
    return PDSTAR_OK;
}

static pdstar_status check_struct(const void *theirs, uint32_t *size, const char *name, pdstar_error *error)
{
    if (!theirs)
        return PDS_INVALID(error, "%s is NULL", name);
    memcpy(size, theirs, sizeof *size);
    return check_size(*size, name, "size", error);
}

static bool has_unknown_fields(const void *record, size_t our_size, size_t their_size)
{
    for (size_t i = our_size; i < their_size; i++)
        if (((const char *)record)[i])
            return true;
    return false;
}

pdstar_status pds_read_struct(void *ours, size_t our_size, const void *theirs, const char *name,
                              pdstar_error *error)
{
    uint32_t size;
    PDS_TRY(check_struct(theirs, &size, name, error));
    if (has_unknown_fields(theirs, our_size, size))
        return PDS_FAIL(error, PDSTAR_UNSUPPORTED, "%s sets a field that this version does not know", name);
    pds_copy_record(ours, our_size, theirs, size);
    return PDSTAR_OK;
}

pdstar_status pds_write_struct(void *theirs, const void *ours, size_t our_size, const char *name,
                               pdstar_error *error)
{
    uint32_t size;
    PDS_TRY(check_struct(theirs, &size, name, error));
    pds_copy_record(theirs, size, ours, our_size);
    memcpy(theirs, &size, sizeof size);
    return PDSTAR_OK;
}

pdstar_status pds_check_reserved(uint32_t reserved, const char *name, pdstar_error *error)
{
    if (reserved)
        return PDS_FAIL(error, PDSTAR_UNSUPPORTED, "%s: the reserved field must be 0", name);
    return PDSTAR_OK;
}

static pdstar_status check_array(const void *items, uint32_t count, uint32_t stride, const char *name,
                                 pdstar_error *error)
{
    if (count == 0)
        return PDSTAR_OK;
    if (!items)
        return PDS_INVALID(error, "%s is NULL", name);
    return check_size(stride, name, "stride", error);
}

pdstar_status pds_check_input(const void *items, uint32_t count, uint32_t stride, size_t our_size,
                              const char *name, pdstar_error *error)
{
    PDS_TRY(check_array(items, count, stride, name, error));
    for (uint32_t i = 0; stride > our_size && i < count; i++)
        if (has_unknown_fields((const char *)items + (size_t)i * stride, our_size, stride))
            return PDS_FAIL(error, PDSTAR_UNSUPPORTED, "%s[%u] sets a field that this version does not know",
                            name, i);
    return PDSTAR_OK;
}

pdstar_status pds_check_output(const void *items, uint32_t capacity, uint32_t stride, const uint32_t *count,
                               const char *name, pdstar_error *error)
{
    if (!count)
        return PDS_INVALID(error, "count is NULL");
    return check_array(items, capacity, stride, name, error);
}
