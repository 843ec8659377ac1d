/* The friction laws: du/dt = -k |u| u, but for the linear one, du/dt = -k u. */
#ifndef AMERTA_NUMERICS_SECTION_FRICTION_H
#define AMERTA_NUMERICS_SECTION_FRICTION_H

#include "base/physics.h"
#include "numerics/simd/vector.h"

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
    case FRICTION_STRICKLER:
    case FRICTION_CHEZY:
        return g / (roughness * roughness);
    case FRICTION_DARCY:
        return roughness / 8;
    default:
        return roughness;
    }
}

/* How a section resists the flow: k = drag * factor. At a fixed discharge, the force of friction
 * falls as the area to the power `relief`. */
typedef struct {
    Vec factor, relief;
} Roughness;

/* Of an undivided section, from P / A and from the perimeter that a unit of area adds, dP/dA. */
INLINE Roughness roughness_of(FrictionLaw law, Vec inverse_radius, Vec wetting)
{
    if (law == FRICTION_NONE || law == FRICTION_LINEAR) {
        return (Roughness){splat(1), splat(0)};
    }
    if (law != FRICTION_MANNING) {
        return (Roughness){inverse_radius, 2 - wetting / inverse_radius};
    }
    const Vec y = inverse_cube_root(inverse_radius);
    const Vec root = inverse_radius * y;
    return (Roughness){root * root, 7.0 / 3 - 4.0 / 3 * (wetting * y) * (y * y)};
}

#endif
