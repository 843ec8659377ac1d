/* Approximate Riemann solvers: the flux through a face between two states. */
#ifndef AMERTA_NUMERICS_FLAT_FLUXES_H
#define AMERTA_NUMERICS_FLAT_FLUXES_H

#include "numerics/simd/vector.h"

typedef struct {
    Vec mass, momentum;
} Flux;

/* A state of the paper's scheme. h > 0. */
typedef struct {
    Vec h, root_h, q;
} HllcState;

/* The paper's HLLC flux with Einfeldt's speeds, through three identities. `root_mean` is the root
 * of the mean of the two depths.
 *
 * 1. With the speeds clamped to SL <= 0 <= SR, the supersonic cases need no branch.
 * 2. For two equations the HLLC mass flux is the HLL mass flux m, the middle wave has the sign of
 *    m, and the momentum flux is F_K + S_K (m - q_K) on the side K that this sign picks.
 * 3. Speeds multiplied by D = hL hR (sqrt hL + sqrt hR) need no division. One reciprocal undoes D
 *    and divides by SR - SL, and it is applied last, so that little has to wait for it. */
INLINE Flux hllc_flux(HllcState left, HllcState right, Vec root_mean, double g, double root_g)
{
    const Vec roots = left.root_h + right.root_h;
    const Vec scale = left.h * right.h * roots;
    const Vec wave_scale = root_g * scale;
    const Vec cross_left = left.q * right.h;
    const Vec cross_right = right.q * left.h;
    const Vec u_left = cross_left * roots;
    const Vec u_right = cross_right * roots;
    const Vec u_roe = cross_left * left.root_h + cross_right * right.root_h;
    const Vec c_roe = wave_scale * root_mean;
    const Vec s_left = vmin(vmin(u_left - wave_scale * left.root_h, u_roe - c_roe), splat(0));
    const Vec s_right = vmax(vmax(u_right + wave_scale * right.root_h, u_roe + c_roe), splat(0));

    const Vec spread = scale * (s_right - s_left);
    const Vec reciprocal = 1 / (scale * spread);
    const Vec mass = /* m times spread */
        scale * (s_right * left.q - s_left * right.q) + s_left * s_right * (right.h - left.h);
    const Mask rightward = mass >= 0;
    const Vec h = pick(rightward, left.h, right.h);
    const Vec q = pick(rightward, left.q, right.q);
    const Vec u = pick(rightward, u_left, u_right);
    const Vec s = pick(rightward, s_left, s_right);
    return (Flux){mass * scale * reciprocal,
                  ((u - s) * q * spread + s * mass) * reciprocal + 0.5 * g * h * h};
}

/* m/s. Keeps 0/0 out of a face between two dry cells. */
static const double NO_SPEED = 1e-150;

/* A state of the Hancock schemes; may be dry. `thrust` is the hydrostatic force over density. */
typedef struct {
    Vec area, u, c, thrust;
} HllState;

/* The HLL solver, written as a sum of what each side sends, so that a mirrored problem gives the
 * mirrored bits. `mass` and `carried` momentum are yet to be multiplied by `factor`. */
typedef struct {
    Vec s_left, s_right, factor, mass, carried;
} HllFan;

/* The speeds are Einfeldt's with plain means in place of Roe's, which need no root. */
INLINE HllFan hll_fan(HllState left, HllState right, double ratio)
{
    const Vec slow = left.u - left.c;
    const Vec fast = right.u + right.c;
    const Vec s_left = vmin(vmin(slow, 0.5 * (slow + (right.u - right.c))), splat(0));
    const Vec s_right = vmax(vmax(fast, 0.5 * (fast + (left.u + left.c))), splat(0));
    const Vec from_left = s_right * (left.area * (left.u - s_left));
    const Vec from_right = s_left * (right.area * (right.u - s_right));
    return (HllFan){s_left, s_right, ratio / ((s_right - s_left) + NO_SPEED),
                    from_left - from_right, from_left * left.u - from_right * right.u};
}

/* The HLL flux times `ratio`. */
INLINE Flux hll_transfer(HllState left, HllState right, double ratio)
{
    const HllFan fan = hll_fan(left, right, ratio);
    const Vec thrust = fan.s_right * left.thrust - fan.s_left * right.thrust;
    return (Flux){fan.factor * fan.mass, fan.factor * (fan.carried + thrust)};
}

#endif
