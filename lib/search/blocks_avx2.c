/* Block kernels for x86 processors with AVX2, and the choice between those and the plain ones. */
#include "search/blocks.h"

/* Windows is left out because gcc does not align its stack for these vectors. */
#if defined(__GNUC__) && defined(__x86_64__) && !defined(_WIN32)

#include <cpuid.h>
#include <immintrin.h>

#define KERNEL static __attribute__((target("avx2")))
#define UNROLLED _Pragma("GCC unroll 16")

typedef __m256i vector;

KERNEL inline vector get(const pds_strip *line)
{
    return _mm256_loadu_si256((const void *)line);
}

KERNEL inline void put(pds_strip *line, vector a)
{
    _mm256_storeu_si256((void *)line, a);
}

#define all(number) _mm256_set1_epi16((short)(number))
#define lesser _mm256_min_epu16
#define excess _mm256_subs_epu16
#define wrapped_sum _mm256_add_epi16
#define sum _mm256_adds_epu16
#define either _mm256_or_si256
#define both(a, b) _mm256_and_si256(a, b)
#define is_zero(a) _mm256_cmpeq_epi16(a, _mm256_setzero_si256())

KERNEL inline bool any(vector a)
{
    return !_mm256_testz_si256(a, a);
}

KERNEL inline uint16_t least(vector a)
{
    __m128i half = _mm_min_epu16(_mm256_castsi256_si128(a), _mm256_extracti128_si256(a, 1));
    return (uint16_t)_mm_cvtsi128_si32(_mm_minpos_epu16(half));
}

KERNEL inline uint32_t total(vector a)
{
    vector sums = _mm256_sad_epu8(a, _mm256_setzero_si256());
    __m128i half = _mm_add_epi32(_mm256_castsi256_si128(sums), _mm256_extracti128_si256(sums, 1));
    return (uint32_t)(_mm_cvtsi128_si32(half) + _mm_extract_epi32(half, 2));
}

/* Eight columns at a time: each half of a vector takes eight rows, and is riffled three times. */
KERNEL PDS_ALWAYS_INLINE void transpose(pds_plane *to, const pds_plane *from)
{
    UNROLLED
    for (size_t first = 0; first < PDS_BLOCK_SIDE; first += 8) {
        vector rows[4][8];
        UNROLLED
        for (size_t i = 0; i < 8; i++) {
            __m128i upper = _mm_loadu_si128((const void *)&from->lines[i].at[first]);
            __m128i lower = _mm_loadu_si128((const void *)&from->lines[i + 8].at[first]);
            rows[0][i] = _mm256_inserti128_si256(_mm256_castsi128_si256(upper), lower, 1);
        }
        UNROLLED
        for (size_t step = 0; step < 12; step++) {
            size_t pass = step / 4, i = step % 4;
            rows[pass + 1][2 * i] = _mm256_unpacklo_epi16(rows[pass][i], rows[pass][i + 4]);
            rows[pass + 1][2 * i + 1] = _mm256_unpackhi_epi16(rows[pass][i], rows[pass][i + 4]);
        }
        UNROLLED
        for (size_t i = 0; i < 8; i++)
            put(&to->lines[first + i], rows[3][i]);
    }
}

#include "search/block_kernels.h"

static bool has_avx2(void)
{
    enum {
        SAVES_VECTORS = 6 /* the system keeps both halves of the registers */
    };
    unsigned a, b, c, d;
    __cpuid(1, a, b, c, d);
    if (!(c & bit_OSXSAVE) || !(c & bit_AVX))
        return false;
    __asm__("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    if ((a & SAVES_VECTORS) != SAVES_VECTORS)
        return false;
    /* A processor with XSAVE has leaf 13, and so this one. */
    __cpuid_count(7, 0, a, b, c, d);
    return (b & bit_AVX2) != 0;
}

pds_block_kernels pds_best_kernels(void)
{
    return has_avx2() ? (pds_block_kernels){relax, load, interleave, sift} : pds_plain_kernels();
}

#else

pds_block_kernels pds_best_kernels(void)
{
    return pds_plain_kernels();
}

#endif
