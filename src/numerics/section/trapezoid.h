/* A trapezoid of bottom width b and side slope m, or a strip one metre across of a wide channel,
 * whose banks play no part. */
#ifndef AMERTA_NUMERICS_SECTION_TRAPEZOID_H
#define AMERTA_NUMERICS_SECTION_TRAPEZOID_H

#include <float.h>

#include "numerics/simd/vector.h"

typedef struct {
    Vec b;
    double m;
    bool is_wide;
} Trapezoid;

INLINE Vec area_of(Trapezoid s, Vec h)
{
    return s.is_wide ? h : h * (s.b + s.m * h);
}

INLINE Vec top_width_of(Trapezoid s, Vec h)
{
    return s.is_wide ? splat(1) : s.b + 2 * s.m * h;
}

/* The root of area_of, in the form that holds for m = 0 and for b = 0. */
INLINE Vec depth_of(Trapezoid s, Vec area)
{
    return s.is_wide ? area : 2 * area / (s.b + vsqrt(s.b * s.b + 4 * s.m * area) + DBL_MIN);
}

/* The hydrostatic force over density: the integral of g A over h. */
INLINE Vec thrust_of(Trapezoid s, Vec h, double g)
{
    return s.is_wide ? 0.5 * g * h * h : g * h * h * (0.5 * s.b + s.m / 3 * h);
}

#endif
