/* What the two Hancock kernels share: the guards at dry fronts, and the envelope. */
#ifndef AMERTA_NUMERICS_FLAT_HANCOCK_H
#define AMERTA_NUMERICS_FLAT_HANCOCK_H

#include "numerics/flat/fluxes.h"
#include "numerics/simd/tile.h"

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
 * Water held back keeps its momentum. Both cells see the same transfer, so the cut neither makes
 * nor loses water. */
INLINE Flux grant(Flux wanted, Vec from_left, Vec from_right, Vec u_left, Vec u_right)
{
    const Mask rightward = wanted.mass > from_left;
    const Mask cut = rightward | (wanted.mass < -from_right);
    if (__builtin_expect(!any(cut), 1)) {
        return wanted;
    }
    const Vec granted = pick(rightward, from_left, -from_right);
    const Vec change = (granted - wanted.mass) * pick(rightward, u_left, u_right);
    return (Flux){pick(cut, granted, wanted.mass),
                  pick(cut, wanted.momentum + change, wanted.momentum)};
}

/* In a cell left with less than this share of the greatest depth that was beside it, discharge over
 * area is a ratio of two truncation errors. */
static const double THIN_SHARE = 0.25;

/* m. A film below this depth counts as thin whatever its neighbours: H_FLOOR may close its faces.
 */
static const double H_FILM = 1e-6;

/* `before` points to the cell's old depth, among its neighbours'. */
INLINE Mask is_thin(Vec h, const double *before)
{
    const Vec greatest = vmax(vmax(load(before - 1), load(before + 1)), load(before));
    return (h > H_FLOOR) & (h < THIN_SHARE * greatest + H_FILM);
}

/* Water before the step. `spread` is the speed that it gains in spreading out to nothing: 2c. */
typedef struct {
    Vec u, spread;
} Neighbour;

/* Holds a thin cell to the velocities that the exact solution can have. Water outruns its
 * neighbours only by spreading away from deeper water behind it, along a Riemann invariant, and by
 * what it has `gained` from the bed. */
INLINE Vec bounded_discharge(Vec discharge, Vec area, Vec spread, const Neighbour near[3],
                             Vec gained)
{
    const Vec fastest = vmax(vmax(near[0].u, near[2].u), near[1].u);
    const Vec slowest = vmin(vmin(near[0].u, near[2].u), near[1].u);
    const Vec rightward = vmax(near[0].u + near[0].spread, near[1].u + near[1].spread) - spread;
    const Vec leftward = vmin(near[2].u - near[2].spread, near[1].u - near[1].spread) + spread;
    return clamp(discharge, area * (vmin(vmin(slowest, leftward), splat(0)) - gained),
                 area * (vmax(vmax(fastest, rightward), splat(0)) + gained));
}

/* Where a tile's results go, from its first cell. */
typedef struct {
    Field next;
    Envelope envelope; /* of NULLs to leave it alone */
    double time;
} Outputs;

INLINE Outputs outputs_from(const Step *step, Cell first)
{
    const Envelope *e = step->envelope;
    Outputs to = {.next = field_from(step->next, first), .time = step->end_time};
    if (e) {
        to.envelope = (Envelope){
            .h_max = e->h_max + first, .u_max = e->u_max + first, .arrival = e->arrival + first};
    }
    if (e && e->discharge_max) {
        to.envelope.discharge_max = e->discharge_max + first;
        to.envelope.peak_time = e->peak_time + first;
        to.envelope.hazard_max = e->hazard_max + first;
    }
    return to;
}

INLINE void put_cell(const Outputs *to, int i, Vec area, Vec discharge, Vec h, Vec speed)
{
    store(to->next.area + i, area);
    store(to->next.discharge + i, discharge);
    const Envelope envelope = to->envelope;
    if (!envelope.h_max) {
        return;
    }
    /* Most steps change nothing in the envelope, and then its cache lines stay clean. Water can
     * arrive only by rising above all that was before. */
    const Vec h_max = load(envelope.h_max + i);
    const Vec u_max = load(envelope.u_max + i);
    if (any((h > h_max) | (speed > u_max))) {
        const Vec arrival = load(envelope.arrival + i);
        const Mask arrives = (arrival < 0) & (h > h_max) & (h + arrival >= 0);
        store(envelope.h_max + i, vmax(h, h_max));
        store(envelope.u_max + i, vmax(speed, u_max));
        store(envelope.arrival + i, pick(arrives, splat(to->time), arrival));
    }
}

#endif
