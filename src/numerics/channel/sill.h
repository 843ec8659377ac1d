/* The flow through a face where the section changes at once: a step, a narrowing, a weir, a bank.
 *
 * The hydrostatic reconstruction alone would lose head there in proportion to the Froude number,
 * and pass a third too little over a weir. So where subcritical water meets a sill, one wave runs
 * back into it, and the discharge m through the opening is what hydraulics says it is. Behind that
 * wave the head is lower by (m - Q) / (T c), and the momentum flux higher by (u - c) (m - Q). */
#ifndef AMERTA_NUMERICS_CHANNEL_SILL_H
#define AMERTA_NUMERICS_CHANNEL_SILL_H

#include "numerics/channel/section.h"
#include "numerics/flat/fluxes.h"

/* An opening that keeps more of a cell's face than this is the truncation error of a smooth bed. */
static const double SILL_AREA_RATIO = 0.999;

/* The water on one side. Velocities and discharges point towards the face. */
typedef struct {
    Section section; /* its own */
    Vec h, v;
    Vec level;     /* of its surface above the bed of the opening; may be negative */
    Mask narrowed; /* the opening is smaller than its own face */
} Approach;

/* Where `applies`: the discharge towards +x, and each side's momentum flux less its own thrust. */
typedef struct {
    Mask applies;
    Vec mass;
    Vec push[SIDES];
} SillFlow;

typedef struct {
    Vec discharge, c, head;
    Vec admittance; /* T c */
    Mask subcritical;
    Flux weir; /* the most that its head can drive through the opening: critical flow */
} Feed;

/* The discharge is greatest at critical depth, so one correction of that depth is enough. */
INLINE Flux weir_flux(Section opening, Vec head, double g)
{
    const Vec guess = 2.0 / 3 * head;
    const Vec fullness = area_of(opening, guess) / (top_width_of(opening, guess) * guess + DBL_MIN);
    const Vec h = opening.is_wide ? guess : head / (1 + 0.5 * fullness);
    const Vec v = vsqrt(2 * g * (head - h));
    const Vec discharge = area_of(opening, h) * v;
    return (Flux){discharge, discharge * v + thrust_of(opening, h, g)};
}

INLINE Feed feed_of(Approach water, Section opening, double g)
{
    const Vec c = celerity_of(water.section, water.h, g);
    const Vec head = water.level + water.v * water.v * (0.5 / g);
    /* Water that is moving away does not climb the sill by its speed. */
    const Vec driving = pick(water.v > 0, head, water.level);
    return (Feed){area_of(water.section, water.h) * water.v,
                  c,
                  head,
                  top_width_of(water.section, water.h) * c,
                  (water.h > H_FLOOR) & (vabs(water.v) < c),
                  weir_flux(opening, only(driving > H_FLOOR, driving), g)};
}

/* With both sides subcritical, the discharge from `a` to `b` that makes their heads equal, but for
 * Borda and Carnot's loss where the flow slows down. */
INLINE Vec drowned_discharge(Approach a, Feed from, Approach b, Feed to, double g)
{
    const Vec slowing = positive_part(a.v + b.v);
    const Vec loss = slowing * slowing * (0.5 / g);
    const Vec fall = (from.head - to.head) - (only(a.v > b.v, loss) - only(a.v < b.v, loss));
    return ((from.discharge * to.admittance - to.discharge * from.admittance) +
            from.admittance * to.admittance * fall) /
           (from.admittance + to.admittance);
}

INLINE SillFlow sill_flow(const Approach water[SIDES], Section opening, double g)
{
    const Feed feed[SIDES] = {feed_of(water[LEFT], opening, g), feed_of(water[RIGHT], opening, g)};
    const Vec through = drowned_discharge(water[LEFT], feed[LEFT], water[RIGHT], feed[RIGHT], g);
    const Mask joined = feed[LEFT].subcritical & feed[RIGHT].subcritical &
                        (vmin(water[LEFT].level, water[RIGHT].level) > H_FLOOR);
    const Mask drowned = joined & (water[LEFT].narrowed | water[RIGHT].narrowed) &
                         (through <= feed[LEFT].weir.mass) & (-through <= feed[RIGHT].weir.mass);

    /* A side spills freely if nothing comes back from the other. Against a bank that it cannot
     * climb, the spill is nil, and the bank is a wall. */
    Mask spills[SIDES];
    for (Side side = LEFT; side < SIDES; side++) {
        const Side other = SIDES - 1 - side;
        const Mask absent = feed[other].weir.mass == 0;
        const Mask leaving = ~feed[other].subcritical & (water[other].v < 0) &
                             (water[other].level < water[side].level);
        const Mask choked = joined & ((side == LEFT ? through : -through) > feed[side].weir.mass);
        spills[side] = water[side].narrowed & feed[side].subcritical & (absent | leaving | choked);
    }

    SillFlow flow = {.applies = drowned | spills[LEFT] | spills[RIGHT]};
    flow.mass =
        pick(drowned, through,
             only(spills[LEFT], feed[LEFT].weir.mass) - only(spills[RIGHT], feed[RIGHT].weir.mass));
    for (Side side = LEFT; side < SIDES; side++) {
        const Approach own = water[side];
        const Vec excess = (side == LEFT ? flow.mass : -flow.mass) - feed[side].discharge;
        const Vec by_wave = feed[side].discharge * own.v + (own.v - feed[side].c) * excess;
        const Vec by_jet =
            feed[SIDES - 1 - side].weir.momentum - thrust_of(opening, positive_part(own.level), g);
        flow.push[side] = pick(drowned | spills[side], by_wave, by_jet);
    }
    return flow;
}

#endif
