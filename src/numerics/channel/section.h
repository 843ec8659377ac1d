/* The cross-section and its friction: a trapezoid of bottom width b and side slope m, or a strip
 * one metre across of a wide channel, whose banks play no part. */
#ifndef AMERTA_NUMERICS_CHANNEL_SECTION_H
#define AMERTA_NUMERICS_CHANNEL_SECTION_H

#include <float.h>

#include "numerics/simd/vector.h"
#include "numerics/step.h"

typedef struct {
    Vec b;
    double m;
    bool is_wide;
} Section;

INLINE Vec area_of(Section s, Vec h)
{
    return s.is_wide ? h : h * (s.b + s.m * h);
}

INLINE Vec top_width_of(Section s, Vec h)
{
    return s.is_wide ? splat(1) : s.b + 2 * s.m * h;
}

/* The root of area_of, in the form that holds for m = 0 and for b = 0. */
INLINE Vec depth_of(Section s, Vec area)
{
    return s.is_wide ? area : 2 * area / (s.b + vsqrt(s.b * s.b + 4 * s.m * area) + DBL_MIN);
}

/* c = sqrt(g A / T) */
INLINE Vec celerity_of(Section s, Vec h, double g)
{
    return vsqrt(g * (s.is_wide ? h : area_of(s, h) / (top_width_of(s, h) + DBL_MIN)));
}

/* The most that the Riemann invariant, the integral of c / A over A, can be in units of c: it is 2
 * in a rectangle and 4 in a triangle. */
static inline double spread_ratio(double side_slope)
{
    return side_slope > 0 ? 4 : 2;
}

/* The hydrostatic force over density: the integral of g A over h. */
INLINE Vec thrust_of(Section s, Vec h, double g)
{
    return s.is_wide ? 0.5 * g * h * h : g * h * h * (0.5 * s.b + s.m / 3 * h);
}

/* The mean area between two depths: times g (h2 - h1), it is the difference of their thrusts. */
INLINE Vec mean_area_of(Section s, Vec h1, Vec h2)
{
    const Vec mean = 0.5 * (h1 + h2);
    return s.is_wide ? mean : s.b * mean + s.m / 3 * (h1 * h1 + h2 * h2 + h1 * h2);
}

/* The hydraulic radius A / P. */
INLINE Vec radius_of(Section s, Vec h)
{
    return s.is_wide ? h : area_of(s, h) / (s.b + 2 * sqrt(1 + s.m * s.m) * h + DBL_MIN);
}

/* x^(-1/3) for a normal x > 0, to a few ulp, with no division and the same bits at every width.
 *
 * The bits of a double are nearly its logarithm, so a constant less a third of them is within 4%.
 * Each round multiplies by the series of (1 - e)^(-1/3), and takes the error to its fourth power.
 */
INLINE Vec inverse_cube_root(Vec x)
{
    Bits third = (Bits)x >> 2; /* 1/3 = 1/4 (1 + 1/4) (1 + 1/16) (1 + 1/256) (1 + 1/65536) */
    third += third >> 2;
    third += third >> 4;
    third += third >> 8;
    third += third >> 16;
    Vec y = (Vec)(0x553ef0ff00000000U - third);
    for (int round = 0; round < 2; round++) {
        const Vec e = 1 - (x * y) * (y * y);
        y += (y * e) * ((1.0 / 3 + 2.0 / 9 * e) + 14.0 / 81 * (e * e));
    }
    return y;
}

/* The part of a friction law that does not depend on the flow. */
static inline double drag_of(FrictionLaw law, double roughness, double g)
{
    switch (law) {
    case FRICTION_MANNING:
        return g * roughness * roughness;
    case FRICTION_CHEZY:
        return g / (roughness * roughness);
    case FRICTION_DARCY:
        return roughness / 8;
    default:
        return roughness;
    }
}

/* k in du/dt = -k |u| u, for the laws other than the linear one, which is du/dt = -drag u. */
INLINE Vec resistance_of(Section s, FrictionLaw law, Vec drag, Vec h)
{
    const Vec radius = radius_of(s, vmax(h, splat(H_FLOOR)));
    if (law != FRICTION_MANNING) {
        return drag / radius;
    }
    const Vec y = inverse_cube_root(radius);
    return drag * ((y * y) * (y * y));
}

/* For code that takes one cell at a time: the same formulas, so the same bits as in the kernels. */

static inline Section section_with(const Reach *reach, double width)
{
    return (Section){splat(width), reach->side_slope, !reach->width};
}

static inline Section section_at(const Reach *reach, Cell cell)
{
    return section_with(reach, reach->width ? reach->width[cell] : 1);
}

/* The water in one cell. */
typedef struct {
    double h, u, c;
} Flow;

static inline Flow flow_at(const Reach *reach, Field field, Cell cell)
{
    const Section section = section_at(reach, cell);
    const Vec h = depth_of(section, splat(field.area[cell]));
    return (Flow){h[0], h[0] > H_FLOOR ? field.discharge[cell] / field.area[cell] : 0,
                  celerity_of(section, h, reach->g)[0]};
}

static inline double bed_at(const Reach *reach, Cell cell)
{
    return reach->z ? reach->z[cell] : 0;
}

#endif
