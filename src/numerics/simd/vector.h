/* A vector of doubles, as wide as the instruction set that the including file is compiled for.
 *
 * + - * / work on a Vec as on a double (the vector extension of GCC and Clang). Every operation
 * here is defined lane by lane and rounds as IEEE 754 says, so all widths give the same bits. */
#ifndef AMERTA_NUMERICS_SIMD_VECTOR_H
#define AMERTA_NUMERICS_SIMD_VECTOR_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

/* Builds for tests leave inlining to the compiler: forced, it would take them minutes. */
#if defined(AMERTA_PORTABLE_LANES) || defined(__SANITIZE_ADDRESS__)
#define INLINE static inline
#else
#define INLINE static inline __attribute__((always_inline))
#endif
#define OUT_OF_LINE static __attribute__((noinline))

#if defined(AMERTA_PORTABLE_LANES) /* no intrinsics, as on other architectures; for tests */
#define LANES AMERTA_PORTABLE_LANES
#elif defined(__AVX512F__)
#define LANES 8
#define X86(operation) _mm512_##operation##_pd
#elif defined(__AVX2__)
#define LANES 4
#define X86(operation) _mm256_##operation##_pd
#elif defined(__SSE2__)
#define LANES 2
#define X86(operation) _mm_##operation##_pd
#else
#define LANES 2
#endif

#if defined(X86) && LANES > 2
#include <immintrin.h>
#elif defined(X86)
#include <emmintrin.h>
#endif

typedef double Vec __attribute__((vector_size(LANES * sizeof(double))));
typedef uint64_t Bits __attribute__((vector_size(LANES * sizeof(double))));

/* What comparing Vecs gives: all ones in a lane where true. Combine with & | ~. */
typedef __typeof__((Vec){0} < (Vec){0}) Mask;

INLINE Vec splat(double x)
{
    return x - (Vec){0};
}

/* A Vec at any place in an array of doubles. Unlike memcpy, a store through it is known to leave
 * counts and pointers alone, so they stay in registers. */
typedef double LooseVec __attribute__((vector_size(sizeof(Vec)), aligned(sizeof(double))));

INLINE Vec load(const double *from)
{
    return *(const LooseVec *)from;
}

INLINE void store(double *to, Vec x)
{
    *(LooseVec *)to = x;
}

/* where ? yes : no */
INLINE Vec pick(Mask where, Vec yes, Vec no)
{
#if defined(X86) && LANES == 4
    return X86(blendv)(no, yes, (Vec)where);
#else
    return (Vec)((where & (Mask)yes) | (~where & (Mask)no));
#endif
}

/* where ? x : 0. What x holds elsewhere, such as 0/0, is dropped. */
INLINE Vec only(Mask where, Vec x)
{
    return (Vec)(where & (Mask)x);
}

/* vmin and vmax return `b` on a tie or a NaN: put last the value whose NaN must not be hidden. */
INLINE Vec vmin(Vec a, Vec b)
{
#ifdef X86
    return X86(min)(a, b);
#else
    return pick(a < b, a, b);
#endif
}

INLINE Vec vmax(Vec a, Vec b)
{
#ifdef X86
    return X86(max)(a, b);
#else
    return pick(a > b, a, b);
#endif
}

INLINE Vec vsqrt(Vec x)
{
#ifdef X86
    return X86(sqrt)(x);
#else
    for (int i = 0; i < LANES; i++) {
        x[i] = sqrt(x[i]);
    }
    return x;
#endif
}

/* The bits of vsqrt, but where that pays they are found by the multipliers, which leaves the
 * divider to other work. It pays for about one of a kernel's roots.
 *
 * Two steps of Newton's method take the 14-bit estimate to y, within 2^-50 of s = sqrt(x). Then
 * s = y + (x - y^2)/(s + y) exactly. `low` and `high` enclose 1/(s + y) with far more room than any
 * rounding here takes, so s lies between two numbers. Rounding is monotonic: if they round alike,
 * so does s. One root in ten million fails that test, as does any that is not well within range. */
INLINE Vec vsqrt_off_divider(Vec x)
{
#if defined(X86) && LANES == 8
    if (!__builtin_cpu_is("intel")) { /* the gain is known only beside Intel's divider */
        return vsqrt(x);
    }
    const Vec estimate = X86(rsqrt14)(x);
    const Vec half = 0.5 * estimate;
    Vec y = x * estimate;
    const Vec shortfall = X86(fnmadd)(y, half, splat(0.5 - 0x1p-40));
    y = X86(fmadd)(y, shortfall, y);
    const Vec low = X86(fmadd)(half, shortfall, half); /* short by 2^-41 to 2^-27 */
    const Vec high = low * (1 + 0x1p-26);
    y = X86(fmadd)(X86(fnmadd)(y, y, x), low, y);
    const Vec residual = X86(fnmadd)(y, y, x);
    const Vec root = X86(fmadd)(residual, low, y);
    const __mmask8 no_underflow = _mm512_cmp_pd_mask(x, splat(0x1p-900), _CMP_GT_OQ);
    const __mmask8 proved =
        _mm512_mask_cmp_pd_mask(no_underflow, root, X86(fmadd)(residual, high, y), _CMP_EQ_OQ);
    if (__builtin_expect(_kortestc_mask8_u8(proved, proved), 1)) {
        return root;
    }
#endif
    return vsqrt(x);
}

INLINE Vec vabs(Vec x)
{
    return (Vec)((Bits)x & (UINT64_MAX >> 1));
}

INLINE Vec clamp(Vec x, Vec least, Vec greatest)
{
    return vmin(greatest, vmax(least, x));
}

INLINE Vec positive_part(Vec x)
{
    return vmax(splat(0), x);
}

/* Whether any lane is true: for skipping work that would change nothing. */
INLINE bool any(Mask where)
{
#if defined(X86) && LANES == 8
    return _mm512_test_epi64_mask((__m512i)where, (__m512i)where) != 0;
#elif defined(X86)
    return X86(movemask)((Vec)where) != 0;
#else
    bool found = false;
    for (int i = 0; i < LANES; i++) {
        found |= where[i] != 0;
    }
    return found;
#endif
}

INLINE Mask first_lanes(int count)
{
    static const double INDEX[] = {0, 1, 2, 3, 4, 5, 6, 7};
    return load(INDEX) < splat(count);
}

INLINE double lane_sum(Vec x)
{
    double total = 0;
    for (int i = 0; i < LANES; i++) {
        total += x[i];
    }
    return total;
}

INLINE double lane_max(Vec x)
{
    double greatest = x[0];
    for (int i = 1; i < LANES; i++) {
        greatest = x[i] > greatest ? x[i] : greatest;
    }
    return greatest;
}

#endif
