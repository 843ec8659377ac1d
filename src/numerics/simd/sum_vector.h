/* Adds a block of terms to a Sum at vector speed, by error-free extraction (Rump, Ogita and Oishi).
 *
 * (x + s) - s, for a power of two s far above every term, is x rounded to a multiple of ulp(s)/2.
 * Such parts add without rounding, in any order. What is left of each term is exact too, and
 * smaller by some 40 bits; two or three rounds leave nothing. */
#ifndef AMERTA_NUMERICS_SIMD_SUM_VECTOR_H
#define AMERTA_NUMERICS_SIMD_SUM_VECTOR_H

#include <stddef.h>

#include "numerics/simd/vector.h"
#include "numerics/sum.h"

enum { SUM_BLOCK = 512 };

void sum_add_all(Sum *sum, const double *terms, size_t count);

/* Destroys `terms`, which has room for `count` <= SUM_BLOCK rounded up to whole vectors. */
static inline void sum_consume(Sum *sum, double *terms, int count)
{
    enum { HEADROOM_BITS = 11 }; /* 2^11 = 4 SUM_BLOCK */
    for (int i = count; i % LANES != 0; i++) {
        terms[i] = 0;
    }
    Vec size = splat(0);
    for (int i = 0; i < count; i += LANES) {
        size += vabs(load(terms + i));
    }
    /* The total of the sizes bounds each term and, unlike a maximum, cannot drop a NaN. */
    double bound = lane_sum(size);
    if (!(bound < 0x1p1000)) {
        for (int i = 0; i < count; i++) {
            sum_add(sum, terms[i]);
        }
        return;
    }
    while (bound > 0) {
        const double shifter = ldexp(1, ilogb(bound) + HEADROOM_BITS);
        Vec parts = splat(0);
        size = splat(0);
        for (int i = 0; i < count; i += LANES) {
            const Vec term = load(terms + i);
            const Vec part = (term + shifter) - shifter;
            store(terms + i, term - part);
            parts += part;
            size += vabs(term - part);
        }
        sum_add(sum, lane_sum(parts));
        bound = lane_sum(size);
    }
}

#endif
