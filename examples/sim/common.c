#include "common.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

void complain(const char *format, ...)
{
    char line[8192];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    /* A file's name may hold anything. */
    for (char *letter = line; *letter; letter++)
        if ((unsigned char)*letter < ' ')
            *letter = '?';
    const char *erase_progress = isatty(STDERR_FILENO) ? "\r\033[K" : "";
    fprintf(stderr, "%spdstar-sim: %s\n", erase_progress, line);
}

_Noreturn void quit(int status)
{
    /* Open files keep what was written, so a plan can be read up to its fault. */
    fflush(NULL);
    _Exit(status);
}

void require_ok(pdstar_status status, const pdstar_error *error)
{
    if (status != PDSTAR_OK)
        FAIL(EXIT_BROKEN, "the planner failed (%s): %s", pdstar_status_text(status), error->message);
}

void *allocate(size_t count, size_t item_size)
{
    void *block = calloc(count ? count : 1, item_size);
    if (!block)
        FAIL(EXIT_BROKEN, "out of memory");
    return block;
}

void *grow(void *array, size_t *capacity, size_t count, size_t item_size)
{
    if (array && count <= *capacity)
        return array;
    *capacity = count + count / 2 + 16;
    void *grown = count < SIZE_MAX / 2 / item_size ? realloc(array, *capacity * item_size) : NULL;
    if (!grown)
        FAIL(EXIT_BROKEN, "out of memory");
    return grown;
}

FILE *open_output(const char *path)
{
    FILE *file = fopen(path, "wb");
    if (!file)
        FAIL(EXIT_BAD_INPUT, "%s: cannot write: %s", path, strerror(errno));
    return file;
}

void close_output(FILE *file, const char *path)
{
    bool failed_before = ferror(file);
    if (fclose(file) != 0 || failed_before)
        FAIL(EXIT_BAD_INPUT, "%s: cannot write: %s", path, strerror(errno));
}

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

/* PCG's XSH RR generator. */
static uint32_t roll(dice *rolls)
{
    rolls->state = rolls->state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    uint32_t bits = (uint32_t)((rolls->state >> 18 ^ rolls->state) >> 27), turn = rolls->state >> 59;
    return bits >> turn | bits << (-turn & 31);
}

uint32_t dice_below(dice *rolls, uint32_t bound)
{
    return (uint32_t)((uint64_t)roll(rolls) * bound >> 32);
}

bool dice_chance(dice *rolls, double probability)
{
    return roll(rolls) < probability * 4294967296.0;
}
