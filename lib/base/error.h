/* Filling in a pdstar_error without stdio. */
#ifndef PDS_ERROR_H
#define PDS_ERROR_H

#include <pdstar/base.h>

/* Writes the message, if there is an error to write to. The format knows %s, %.*s, %c, %d, %u and %llu. */
void pds_describe(pdstar_error *error, pdstar_status status, const char *format, ...)
#if defined(__MINGW32__)
    __attribute__((format(gnu_printf, 3, 4), cold))
#elif defined(__GNUC__)
    __attribute__((format(printf, 3, 4), cold))
#endif
    ;

/* Describes a failure and is its status. A macro, so that static analysis sees the value. */
#define PDS_FAIL(error, status, ...) (pds_describe(error, status, __VA_ARGS__), (pdstar_status)(status))
#define PDS_INVALID(error, ...) PDS_FAIL(error, PDSTAR_INVALID_ARGUMENT, __VA_ARGS__)
#define PDS_NO_MEMORY(error) PDS_FAIL(error, PDSTAR_OUT_OF_MEMORY, "out of memory")

/* Returns from the calling function if a call fails. */
#define PDS_TRY(call)                   \
    do {                                \
        pdstar_status status_ = (call); \
        if (status_ != PDSTAR_OK)       \
            return status_;             \
    } while (0)

#endif
