/* Limited slopes from the differences a and b on either side of a cell. */
#ifndef AMERTA_NUMERICS_FLAT_LIMITERS_H
#define AMERTA_NUMERICS_FLAT_LIMITERS_H

#include "numerics/simd/vector.h"

/* The smaller in size if the signs agree, else 0: which is the median of a, b and 0. */
INLINE Vec minmod(Vec a, Vec b)
{
    return vmin(vmax(a, b), vmax(vmin(a, b), splat(0)));
}

/* Half of van Leer's slope, the harmonic mean. Being smooth, it leaves no train of ripples behind
 * a moving shock, and lets steady flows settle. */
INLINE Vec half_van_leer(Vec a, Vec b)
{
    const Vec product = a * b;
    return only(product > 0, product / (a + b));
}

/* Those of a row of cell values, at the cell that `x` points to. */
INLINE Vec minmod_at(const double *x)
{
    return minmod(load(x) - load(x - 1), load(x + 1) - load(x));
}

INLINE Vec half_van_leer_at(const double *x)
{
    return half_van_leer(load(x) - load(x - 1), load(x + 1) - load(x));
}

#endif
