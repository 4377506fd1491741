/* Small integer helpers, and seeded random numbers that are the same on every platform. */
#ifndef PDS_NUMBERS_H
#define PDS_NUMBERS_H

#include <stddef.h>
#include <stdint.h>

/* No index: no robot, no entry of a map, no next item of a list. */
#define PDS_NONE UINT32_MAX

#define PDS_MIN(a, b) ((a) < (b) ? (a) : (b))
#define PDS_MAX(a, b) ((a) > (b) ? (a) : (b))

/* A function that only prefetches must be inlined: gcc sees no effect in it, and drops the call. */
#if defined(__GNUC__)
#define PDS_PREFETCH(address) __builtin_prefetch(address)
#define PDS_ALWAYS_INLINE inline __attribute__((always_inline))
#else
#define PDS_PREFETCH(address) ((void)(address))
#define PDS_ALWAYS_INLINE inline
#endif

/* Scatters the bits of a number (the finaliser of SplitMix64). */
static inline uint64_t pds_mix(uint64_t bits)
{
    bits = (bits ^ bits >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94d049bb133111eb);
    return bits ^ bits >> 31;
}

static inline uint64_t pds_random(uint64_t *state)
{
    *state += UINT64_C(0x9e3779b97f4a7c15);
    return pds_mix(*state);
}

static inline uint32_t pds_random_below(uint64_t *state, uint32_t bound)
{
    return (uint32_t)((pds_random(state) >> 32) * bound >> 32);
}

/* Division by a fixed number as a multiplication; exact for dividends and divisors up to 2^28. */
typedef struct pds_divisor {
    uint64_t factor;
    uint32_t shift;
    uint32_t value;
} pds_divisor;

static inline pds_divisor pds_divisor_of(uint32_t value)
{
    uint32_t shift = 29;
    while (UINT64_C(1) << (shift - 29) < value)
        shift++;
    return (pds_divisor){(UINT64_C(1) << shift) / value + 1, shift, value};
}

static inline uint32_t pds_divide(uint32_t dividend, const pds_divisor *divisor)
{
    return (uint32_t)(dividend * divisor->factor >> divisor->shift);
}

#endif
