/* Approximate Riemann solvers: the flux through a face between two states. */
#ifndef AMERTA_NUMERICS_FLUXES_H
#define AMERTA_NUMERICS_FLUXES_H

#include <float.h>

#include "numerics/vector.h"

typedef struct {
    Vec mass, momentum;
} Flux;

/* A state of the paper's scheme. h > 0. */
typedef struct {
    Vec h, root_h, q;
} HllcState;

/* The paper's HLLC flux with Einfeldt's speeds, through three identities.
 *
 * 1. With the speeds clamped to SL <= 0 <= SR, the supersonic cases need no branch.
 * 2. For two equations the HLLC mass flux is the HLL mass flux m, the middle wave has the sign of
 *    m, and the momentum flux is F_K + S_K (m - q_K) on the side K that this sign picks.
 * 3. Speeds multiplied by D = hL hR (sqrt hL + sqrt hR) need no division, and one reciprocal at the
 *    end undoes D and divides by SR - SL. */
INLINE Flux hllc_flux(HllcState left, HllcState right, double g, double root_g)
{
    const Vec roots = left.root_h + right.root_h;
    const Vec scale = left.h * right.h * roots;
    const Vec wave_scale = root_g * scale;
    const Vec cross_left = left.q * right.h;
    const Vec cross_right = right.q * left.h;
    const Vec u_left = cross_left * roots;
    const Vec u_right = cross_right * roots;
    const Vec u_roe = cross_left * left.root_h + cross_right * right.root_h;
    const Vec c_roe = wave_scale * vsqrt(0.5 * (left.h + right.h));
    const Vec s_left = vmin(vmin(u_left - wave_scale * left.root_h, u_roe - c_roe), splat(0));
    const Vec s_right = vmax(vmax(u_right + wave_scale * right.root_h, u_roe + c_roe), splat(0));

    const Vec spread = s_right - s_left;
    const Vec reciprocal = 1 / (scale * spread);
    const Vec mass = reciprocal * (scale * (s_right * left.q - s_left * right.q) +
                                   s_left * s_right * (right.h - left.h));
    const Mask rightward = mass >= 0;
    const Vec h = pick(rightward, left.h, right.h);
    const Vec q = pick(rightward, left.q, right.q);
    const Vec u = pick(rightward, u_left, u_right);
    const Vec s = pick(rightward, s_left, s_right);
    return (Flux){mass, (u * q + s * (mass - q)) * (reciprocal * spread) + 0.5 * g * h * h};
}

/* A state of the Hancock schemes; may be dry. `thrust` is the hydrostatic force over density. */
typedef struct {
    Vec area, u, c, thrust;
} HllState;

/* The HLL flux. The speeds are Einfeldt's with plain means in place of Roe's, which need no root.
 * It is written as a sum of what each side sends, so a mirrored problem gives the mirrored bits. */
INLINE Flux hll_flux(HllState left, HllState right)
{
    const Vec slow = left.u - left.c;
    const Vec fast = right.u + right.c;
    const Vec s_left = vmin(vmin(slow, 0.5 * (slow + (right.u - right.c))), splat(0));
    const Vec s_right = vmax(vmax(fast, 0.5 * (fast + (left.u + left.c))), splat(0));
    const Vec reciprocal = 1 / ((s_right - s_left) + DBL_MIN); /* both sides may be dry */
    const Vec from_left = s_right * (left.area * (left.u - s_left));
    const Vec from_right = s_left * (right.area * (right.u - s_right));
    return (Flux){reciprocal * (from_left - from_right),
                  reciprocal * ((from_left * left.u + s_right * left.thrust) -
                                (from_right * right.u + s_left * right.thrust))};
}

#endif
