/* Block kernels in plain C, in loops that a compiler turns into the vectors that every processor has. */
#include "search/blocks.h"

#include <string.h>

#define KERNEL static
#define UNROLLED

/* gcc makes poor vectors of a loop that it has unrolled first. */
#if defined(__GNUC__) && !defined(__clang__)
#define FOR_EACH_PLACE _Pragma("GCC unroll 1") for (uint32_t i = 0; i < PDS_BLOCK_SIDE; i++)
#else
#define FOR_EACH_PLACE for (uint32_t i = 0; i < PDS_BLOCK_SIDE; i++)
#endif

/* Sixteen numbers. A truth is PDS_NO_COST or 0. */
typedef pds_strip vector;

#define EACH(value)                   \
    vector result;                    \
    FOR_EACH_PLACE                    \
    result.at[i] = (uint16_t)(value); \
    return result

static inline vector get(const pds_strip *line)
{
    return *line;
}

static inline void put(pds_strip *line, vector a)
{
    *line = a;
}

static inline vector all(uint16_t number)
{
    EACH(number);
}

static inline vector lesser(vector a, vector b)
{
    EACH(PDS_MIN(a.at[i], b.at[i]));
}

/* How far a is above b, or 0. */
static inline vector excess(vector a, vector b)
{
    EACH(a.at[i] - PDS_MIN(a.at[i], b.at[i]));
}

static inline vector wrapped_sum(vector a, vector b)
{
    EACH(a.at[i] + b.at[i]);
}

static inline vector inverse(vector a)
{
    EACH(~a.at[i]);
}

/* Stops at PDS_NO_COST. */
static inline vector sum(vector a, vector b)
{
    return wrapped_sum(b, lesser(a, inverse(b)));
}

static inline vector either(vector a, vector b)
{
    EACH(a.at[i] | b.at[i]);
}

static inline vector both(vector a, vector b)
{
    EACH(a.at[i] & b.at[i]);
}

static inline vector is_zero(vector a)
{
    EACH(a.at[i] ? 0 : PDS_NO_COST);
}

static inline bool any(vector a)
{
    uint16_t bits = 0;
    FOR_EACH_PLACE
    bits |= a.at[i];
    return bits != 0;
}

static inline uint16_t least(vector a)
{
    uint16_t result = PDS_NO_COST;
    FOR_EACH_PLACE
    result = PDS_MIN(result, a.at[i]);
    return result;
}

/* Of numbers below 256. */
static inline uint32_t total(vector a)
{
    uint16_t result = 0;
    FOR_EACH_PLACE
    result = (uint16_t)(result + a.at[i]);
    return result;
}

static inline void riffle(uint16_t *restrict to, const uint16_t *restrict from)
{
    for (size_t i = 0; i < PDS_TILE_STATES / 2; i++) {
        to[2 * i] = from[i];
        to[2 * i + 1] = from[i + PDS_TILE_STATES / 2];
    }
}

/* Each riffle rotates the eight bits of an offset by one, so four swap its row and column. */
static void transpose(pds_plane *to, const pds_plane *from)
{
    uint16_t one[PDS_TILE_STATES], other[PDS_TILE_STATES];
    memcpy(one, from, sizeof one);
    riffle(other, one);
    riffle(one, other);
    riffle(other, one);
    riffle(one, other);
    memcpy(to, one, sizeof one);
}

#include "search/block_kernels.h"

pds_block_kernels pds_plain_kernels(void)
{
    return (pds_block_kernels){relax, load, interleave, sift};
}
