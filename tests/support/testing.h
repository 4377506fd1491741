/* cmocka, and the few things that every suite adds to it. */
#ifndef TESTS_TESTING_H
#define TESTS_TESTING_H

#include <pdstar/pdstar.h>

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define COUNT(array) ((uint32_t)(sizeof(array) / sizeof *(array)))
#define TEST(name) static void name(void **unused_state __attribute__((unused)))

/* Fails the test with a message, and names the last seed. */
_Noreturn void give_up(const char *file, int line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#define EXPECT_THAT(condition, ...) ((condition) ? (void)0 : give_up(__FILE__, __LINE__, __VA_ARGS__))
#define EXPECT(condition) EXPECT_THAT(condition, "%s", #condition)
#define EXPECT_EQUAL(value, wanted) \
    expect_equal((uint64_t)(value), (uint64_t)(wanted), #value, __FILE__, __LINE__)
#define EXPECT_OK(call) EXPECT_EQUAL(call, PDSTAR_OK)

static inline void expect_equal(uint64_t value, uint64_t wanted, const char *text, const char *file, int line)
{
    if (value != wanted)
        give_up(file, line, "%s is %llu, not %llu", text, (unsigned long long)value,
                (unsigned long long)wanted);
}

/* One stream of random numbers, for the main thread. Roll once in a statement: C leaves the order open. */
void seed_dice(uint64_t seed);
uint32_t roll(uint32_t bound);
bool chance(uint32_t percent);

/* Until they run out, rolls come from these bytes, so that a fuzzer can steer them. */
void load_dice(const uint8_t *bytes, size_t count);
bool are_dice_loaded(void);

/* Runs a random case for each seed below `count`. In the environment, SEEDS=n changes the count, MOST_SEEDS=n
 * caps it, and SEED=n picks one. */
void for_each_seed(uint32_t count, void (*run)(uint32_t seed));

/* Zeroed memory, to be freed; never NULL. */
void *zeroed(size_t count, size_t size);

/* Folds a number into a hash. */
uint64_t hash_in(uint64_t hash, uint64_t number);

#endif
