/* What the two Hancock kernels share: the guards at dry fronts, and the envelope. */
#ifndef AMERTA_NUMERICS_HANCOCK_H
#define AMERTA_NUMERICS_HANCOCK_H

#include "numerics/fluxes.h"
#include "numerics/tile.h"

/* The most that may leave a cell through each face in one step. */
typedef struct {
    Vec left, right;
} Allowance;

/* Depth stays non-negative because no cell gives more than it holds. A cell splits what it holds
 * between its faces by its own Courant number u dt/dx, which needs no wider halo, and leaves each
 * face more than any wave within the CFL limit takes. The larger part is at least half, so the
 * smaller is found without rounding (Sterbenz) and the two add up to exactly the whole. */
INLINE Allowance allowance_of(Vec area, Vec courant)
{
    const Vec larger = area * vmin(0.5 + vabs(courant), splat(1));
    const Vec right = pick(courant > 0, larger, area - larger);
    return (Allowance){area - right, right};
}

/* Cuts the mass that would cross a face in one step to the allowance of the cell that it leaves.
 * Returns that mass, and the change to the momentum that crosses: water held back keeps its own.
 * Both cells see the same transfer, so the cut neither makes nor loses water. */
INLINE Flux grant(Vec wanted, Vec from_left, Vec from_right, Vec u_left, Vec u_right)
{
    const Mask rightward = wanted > from_left;
    const Mask cut = rightward | (wanted < -from_right);
    if (__builtin_expect(!any(cut), 1)) {
        return (Flux){wanted, splat(-0.0)}; /* -0 is the zero that adding changes nothing by */
    }
    const Vec granted = pick(rightward, from_left, -from_right);
    const Vec change = (granted - wanted) * pick(rightward, u_left, u_right);
    return (Flux){pick(cut, granted, wanted), pick(cut, change, splat(-0.0))};
}

INLINE Vec greatest_of_three(const double *x)
{
    return vmax(vmax(load(x - 1), load(x + 1)), load(x));
}

/* In a cell that has almost emptied, discharge over area is a ratio of two truncation errors. The
 * true speed never passes the greatest |u| + 2c nearby, so `limit` is built from that. */
INLINE Vec bounded_discharge(Vec discharge, Vec area, Mask wet, Vec limit)
{
    const Vec most = only(wet, area * limit);
    return clamp(discharge, 0 - most, most);
}

/* Most steps change nothing here, and then the cache lines stay clean. */
INLINE void track_envelope(Envelope envelope, Cell cell, Vec h, Vec speed, double time)
{
    const Vec h_max = load(envelope.h_max + cell);
    const Vec u_max = load(envelope.u_max + cell);
    const Vec arrival = load(envelope.arrival + cell);
    const Mask arrives = (arrival < 0) & (h + arrival >= 0);
    if (any((h > h_max) | (speed > u_max) | arrives)) {
        store(envelope.h_max + cell, vmax(h, h_max));
        store(envelope.u_max + cell, vmax(speed, u_max));
        store(envelope.arrival + cell, pick(arrives, splat(time), arrival));
    }
}

#endif
