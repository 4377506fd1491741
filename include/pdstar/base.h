/* Statuses, errors and memory, and the rules that hold for every call.
 *
 * Failure. A call that can fail returns a pdstar_status and takes a pdstar_error last, which may be
 *   NULL. A failed call changes nothing, except that with a search_budget a failed step may have advanced
 *   the searches. Any such call returns PDSTAR_INVALID_ARGUMENT for a NULL that it needs or a value out of
 *   range, and PDSTAR_OUT_OF_MEMORY if the allocator fails; its own comment names the other statuses. A
 *   planning outcome (no route, a jam) is a state or an event, never a failure.
 * Ownership. The library copies what it needs from its arguments, and writes results into the caller's
 *   memory. Only handles, and the `context` of a callback, outlive a call.
 * Growth. A struct that starts with `size` may gain fields: zero it, then set `size` to its sizeof.
 *   Zero is each field's default. Arrays of records take a `stride`, the sizeof of one record. Fields
 *   that the caller's struct lacks take their default. Input fields that this library does not know
 *   must be zero (else PDSTAR_UNSUPPORTED), and output fields that it does not know are zeroed.
 * Lists. A call with `capacity` and `count` writes at most `capacity` items and sets `count` to the
 *   number there are (taking events is the exception). The array may be NULL when `capacity` is 0.
 * Threads. One thread at a time may use a planner. Planners that share a world may be made, run and
 *   destroyed at once, as long as nobody changes that world meanwhile. There is no global state.
 * Callbacks. A callback may read the world and the graph. A call on the planner that runs the callback,
 *   or a change to its world, returns PDSTAR_WRONG_STATE. An allocator must not call the library. */
#ifndef PDSTAR_BASE_H
#define PDSTAR_BASE_H

#include <stdint.h>

#if defined(_WIN32) && defined(PDSTAR_BUILDING_DLL)
#define PDSTAR_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define PDSTAR_API __attribute__((visibility("default")))
#else
#define PDSTAR_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef int32_t pdstar_status;

enum {
    PDSTAR_OK = 0,
    PDSTAR_INVALID_ARGUMENT = 1,
    PDSTAR_OUT_OF_MEMORY = 2,
    PDSTAR_UNKNOWN_ROBOT = 3, /* the id was never issued, or its robot was removed */
    PDSTAR_CONFLICT = 4,      /* the request would put two robots in one place */
    PDSTAR_WRONG_STATE = 5,   /* the call is valid, but not now */
    PDSTAR_LIMIT = 6,         /* one of the PDSTAR_MAX_ limits was passed */
    PDSTAR_PARSE_ERROR = 7,
    PDSTAR_UNSUPPORTED = 8,  /* a newer library's option, or options that do not go together */
    PDSTAR_SEARCH_FAILED = 9 /* a plugged-in search failed, or gave costs that cannot be right */
};

/* Why a call failed. It is written on failure only, and never grows. */
typedef struct pdstar_error {
    pdstar_status status;
    uint32_t line;     /* from 1 when a text is at fault, else 0 */
    uint32_t column;   /* from 1 when one place in that line is at fault, else 0 */
    char message[244]; /* one NUL-terminated line that names the cause, without `line` and `column` */
} pdstar_error;

/* A handle's source of memory. One handle never calls it from two threads at once. */
typedef struct pdstar_allocator {
    uint32_t size;
    uint32_t reserved;
    void *context;
    /* Returns `bytes` (never 0) of memory aligned as by malloc, or NULL. */
    void *(*allocate)(void *context, uint64_t bytes);
    /* Frees a block (never NULL); `bytes` is what was asked for. */
    void (*release)(void *context, void *block, uint64_t bytes);
} pdstar_allocator;

/* The library's version, as "1.2.3". The text is static. */
PDSTAR_API const char *pdstar_version(void);

/* A few words for any status. The text is static. */
PDSTAR_API const char *pdstar_status_text(pdstar_status status);

#ifdef __cplusplus
}
#endif

#endif
