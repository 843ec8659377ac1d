/* The flow that a Link finds, and the jet that it sends on where it is not coupled (see link.h). */
#ifndef AMERTA_NUMERICS_CHANNEL_LINK_JET_H
#define AMERTA_NUMERICS_CHANNEL_LINK_JET_H

#include "numerics/channel/link_areas.h"
#include "numerics/channel/passage.h"

/* A jet spreads over at most this many times the area that it comes from, within one cell. Nearer
 * to 1, smooth supercritical flow that thickens loses its drive; with much more, a thin jet pushes
 * a whole pool and makes energy. */
static const double JET_SPREAD = 1.25;

/* Where the discharge is all that the side upstream can deliver, head may be left over. It drives a
 * jet into the cell downstream. Everything here is taken in the direction of the flow. */
typedef struct {
    Vec discharge, speed, area;     /* as it sets out */
    Vec fall, free_fall;            /* g times that of the surface, and its part below the bed */
    Vec receiver, inverse_receiver; /* the area downstream, and 1 over it */
} Jet;

/* The force on the jet's section, of a head that acts as a pressure but for the part that is a free
 * fall, which adds to its kinetic energy. */
INLINE Vec jet_force(const Jet *jet, Vec area, Vec head)
{
    const Vec free_fall = positive_part(vmin(jet->free_fall, head));
    if (!any(free_fall > 0)) {
        return area * head;
    }
    const Vec gain = vsqrt(jet->speed * jet->speed + 2 * free_fall) - jet->speed;
    return area * head -
           only(free_fall > 0, positive_part(area * free_fall - jet->discharge * gain));
}

typedef struct {
    Vec discharge;
    Vec push[SIDES]; /* the momentum flux on each side, less that of the cell's own state */
    Vec slow, fast;  /* the change of discharge, left to right, across the waves v - c and v + c */
    Vec unspent;     /* head, towards +x, that has neither moved water nor been lost to friction */
    /* For the terms of second order. */
    Mask coupled;         /* the flow is subcritical on both sides, and each feels the other */
    Vec compliance;       /* dm / d(drive) */
    Vec friction_damping; /* impedance times that: 1 without friction, towards 0 where it is stiff
                           */
    Vec friction_rate;    /* d(loss) / dm */
} LinkFlow;

#define UP(name) pick(rightward, left->name, right->name)
#define DOWN(name) pick(rightward, right->name, left->name)
#define ALONG(value) pick(rightward, (value), 0 - (value))

INLINE Jet jet_of(const Channel *channel, const CellState *left, const CellState *right,
                  const Link *link, Mask rightward, Vec discharge)
{
    return (Jet){.discharge = vabs(discharge),
                 .speed = vmax(UP(c), ALONG(UP(v))),
                 .area = pick(rightward, link->area[LEFT], link->area[RIGHT]),
                 .fall = -channel->g * ALONG(link->rise),
                 .free_fall = channel->g * ((UP(eta) - UP(h)) - DOWN(eta)),
                 .receiver = pick(rightward, link->area[RIGHT], link->area[LEFT]),
                 .inverse_receiver = pick(rightward, link->inverse[RIGHT], link->inverse[LEFT])};
}

/* Adds the force of the jet, beyond that of the wave, to the push on the cell downstream. */
INLINE void add_jet(const Channel *channel, const CellState *left, const CellState *right,
                    const Link *link, const Passage *passage, Mask rightward, Vec surplus,
                    LinkFlow *flow)
{
    Jet jet = jet_of(channel, left, right, link, rightward, flow->discharge);
    if (passage) {
        const Vec lost = passage->impact * positive_part(jet.free_fall);
        surplus -= vmin(lost, positive_part(surplus));
        jet.fall -= lost;
        jet.free_fall -= lost;
        const Vec area = pick(rightward, passage->jet_area[LEFT], passage->jet_area[RIGHT]);
        const Mask squeezed = area < jet.area;
        jet.area = vmin(jet.area, area);
        jet.speed = pick(squeezed, jet.discharge / (area + NO_AREA), jet.speed);
        jet.free_fall = pick(squeezed, jet.fall - 0.5 * jet.speed * jet.speed, jet.free_fall);
    }
    /* That cell's own friction takes its head first; but a thin cell's must not brake the deeper
     * water that runs onto it. The force is handed on for the cell to take off again, implicitly.
     */
    const Vec own_friction = positive_part(ALONG(DOWN(own_friction)));
    Vec net = surplus;
    if (any(own_friction > 0)) {
        const Vec allowed = JET_SPREAD - (JET_SPREAD - 1) * DOWN(own_share);
        net -= own_friction * vmin(1 / (DOWN(area) + NO_AREA), allowed * jet.inverse_receiver);
    }
    Vec force =
        vmin(jet.receiver * net, jet_force(&jet, vmin(jet.receiver, JET_SPREAD * jet.area), net));

    /* A jet that plunges into a pool is drowned, unless it overcomes the pool's momentum flux
     * beyond that of critical flow. */
    const Vec slack = positive_part(DOWN(c) - positive_part(ALONG(DOWN(v))));
    const Vec pool = positive_part(jet.receiver - JET_SPREAD * jet.area) * 0.5 * slack * slack;
    force -= vmin(pool, positive_part(force));

    /* Water that joins a fast cell does not take on its speed: it brings what it set out with, and
     * what its fall adds. In a contraction the fall acts on up to twice the lesser area. */
    const Mask fast = ALONG(DOWN(v)) > DOWN(c);
    const Vec flux[] = {left->discharge * left->v + flow->push[LEFT],
                        right->discharge * right->v + flow->push[RIGHT]};
    const Vec most = ALONG(flux[LEFT] - flux[RIGHT]) +
                     jet_force(&jet, 2 * vmin(jet.receiver, jet.area), positive_part(jet.fall));
    force = only(~flow->coupled, pick(fast, vmin(force, most), force));

    flow->unspent = only(~flow->coupled, ALONG(positive_part(net - force * jet.inverse_receiver)));
    const Vec waves = ALONG(force / (left->c + right->c + NO_WAVE));
    flow->slow += waves;
    flow->fast -= waves;
    flow->push[LEFT] += only(~rightward, force + own_friction);
    flow->push[RIGHT] += only(rightward, force + own_friction);
}

#undef UP
#undef DOWN
#undef ALONG

/* The faces see a slope as a stair, on whose treads a thin sheet would lie still. So a cell whose
 * surface falls on both sides takes the head that its faces left `unspent` as a force. This is that
 * force for a unit of area. `fall` is g times that of the surface across each face, towards +x. */
INLINE Vec slope_pull(const Vec unspent[SIDES], const Vec fall[SIDES])
{
    const Vec rightward = minmod(unspent[LEFT], 0.5 * (unspent[RIGHT] + fall[RIGHT]));
    const Vec leftward = minmod(unspent[RIGHT], 0.5 * (unspent[LEFT] + fall[LEFT]));
    return positive_part(rightward) - positive_part(-leftward);
}

#endif
