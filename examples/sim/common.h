/* Ending the program, memory that is there or ends it, the clock, and dice. */
#ifndef SIM_COMMON_H
#define SIM_COMMON_H

#include <pdstar/pdstar.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

enum {
    EXIT_NOT_ARRIVED = 1,
    EXIT_BAD_INPUT = 2,
    EXIT_BROKEN = 3 /* an unsafe plan, a failed call or no memory */
};

/* Prints one line on standard error. */
void complain(const char *format, ...) __attribute__((format(printf, 1, 2)));

#define FAIL(status, ...) (complain(__VA_ARGS__), quit(status))
_Noreturn void quit(int status);

/* Ends the program unless a library call succeeded. */
void require_ok(pdstar_status status, const pdstar_error *error);

/* Robots are added once, in the order of the input, so the index in an id is the robot's number there. */
static inline uint32_t robot_number(pdstar_robot id)
{
    return (uint32_t)id;
}

/* Zeroed memory for free(). */
void *allocate(size_t count, size_t item_size);

/* Returns the array with room for at least `count` items, and updates `capacity`. */
void *grow(void *array, size_t *capacity, size_t count, size_t item_size);

FILE *open_output(const char *path);

/* Ends the program if anything could not be written. */
void close_output(FILE *file, const char *path);

/* From an arbitrary start. */
double seconds_now(void);

/* Seeded, and the same on every platform. */
typedef struct dice {
    uint64_t state;
} dice;

uint32_t dice_below(dice *rolls, uint32_t bound);
bool dice_chance(dice *rolls, double probability);

#endif
