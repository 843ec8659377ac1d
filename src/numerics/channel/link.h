/* The Riemann problem between two cell centres, with all that lies between them standing on the
 * face: the change of bed and section, and friction.
 *
 * One wave runs into each cell and takes its discharge Q to the discharge m of the face. A wave of
 * speed s changes the momentum flux by s (m - Q). Between the two waves the flow is steady, so its
 * heads balance as in the standard step method:
 *
 *     impedance m + resistance m |m| = drive.
 *
 * Steady flow raises no waves, so it is kept exactly, as is still water. On a flat bed of one
 * section this is a solver of the HLL kind that conserves momentum. Friction is implicit, and where
 * it is stiff m is the normal discharge of the cell upstream. Heads here are multiplied by g. */
#ifndef AMERTA_NUMERICS_CHANNEL_LINK_H
#define AMERTA_NUMERICS_CHANNEL_LINK_H

#include "numerics/channel/cell_state.h"
#include "numerics/flat/limiters.h"

/* m/s. Keeps 0/0 out of a face between two dry cells. */
static const double NO_WAVE = 1e-100;

typedef struct {
    Vec rise;                        /* of the surface, from left to right */
    Vec change;                      /* see change_of_depth */
    Vec speed[SIDES];                /* of the wave into each side; 0 if it is swept back */
    Vec area[SIDES], inverse[SIDES]; /* each section's mean over that change, and 1 over it */
    Vec moved[SIDES];                /* see find_areas */
    Vec widening;                    /* (right - left) / (right + left), of those */
    Vec arriving[SIDES];             /* the discharge of each side, at the face */
    Vec drive, impedance;
} Link;

/* Depths closer than this share of their sum give the same flow whichever way they are read. */
static const double SLIGHT_CHANGE = 0.01;

/* Under this Froude number, squared, water is read as still. */
static const double SLOW_FLOW = 0.25;

/* The part of the difference in depth that belongs to the water, the rest being a change of
 * section. It is all of it on a flat bed, and none in a lake or in uniform flow. Over an uneven bed
 * it is also what the flow carries along with it, as a wedge of water does its shape up a beach. */
INLINE Vec change_of_depth(const CellState *left, const CellState *right, const Link *link)
{
    const Vec whole = right->h - left->h;
    const Vec change = minmod(link->rise, whole);
    const Mask uneven = vabs(whole - change) > SLIGHT_CHANGE * (left->h + right->h);
    if (!any(uneven)) {
        return change;
    }
    const Vec u = 0.5 * (left->u + right->u);
    const Vec speeds = u * u + SLOW_FLOW * 0.5 * (left->c * left->c + right->c * right->c);
    const Vec carried =
        (link->arriving[RIGHT] - link->arriving[LEFT]) * u / ((right->area - left->area) * speeds);
    return change + only(uneven & (carried > 0), vmin(4 * carried, splat(1)) * (whole - change));
}

/* With one area for both sides the balance is that of momentum, as a bore needs; with each side's
 * own, that of energy. So the areas move towards their own as far as the sections differ. */
INLINE void find_areas(const Channel *channel, const CellState *left, const CellState *right,
                       Link *link)
{
    const Vec change = change_of_depth(left, right, link);
    const Vec mean[] = {mean_area(channel, left, change), mean_area(channel, right, -change)};
    const Vec difference = vabs(mean[RIGHT] - mean[LEFT]);
    const Vec most[] = {vmin(difference, left->area), vmin(difference, right->area)};
    link->area[LEFT] = clamp(left->area, mean[LEFT] - most[LEFT], mean[LEFT] + most[LEFT]);
    link->area[RIGHT] = clamp(right->area, mean[RIGHT] - most[RIGHT], mean[RIGHT] + most[RIGHT]);
    for (Side side = LEFT; side < SIDES; side++) {
        link->area[side] = vmax(splat(NO_AREA), link->area[side]);
        link->moved[side] = link->area[side] - mean[side];
    }
    link->change = change;
}

INLINE Link link_of(const Channel *channel, const CellState *left, const CellState *right)
{
    Link link = {.rise = right->eta - left->eta,
                 .arriving = {left->discharge + left->inflow, right->discharge - right->inflow}};
    find_areas(channel, left, right, &link);
    const Vec total = link.area[LEFT] + link.area[RIGHT];
    const Vec product = link.area[LEFT] * link.area[RIGHT];
    const Vec all = 1 / (product * total);
    link.inverse[LEFT] = (all * total) * link.area[RIGHT];
    link.inverse[RIGHT] = (all * total) * link.area[LEFT];
    link.widening = (link.area[RIGHT] - link.area[LEFT]) * (all * product);

    /* Einfeldt's speeds, with plain means in place of Roe's. */
    const Vec slow = left->v - left->c;
    const Vec fast = right->v + right->c;
    link.speed[LEFT] = vmin(vmin(slow, 0.5 * (slow + (right->v - right->c))), splat(0));
    link.speed[RIGHT] = vmax(vmax(fast, 0.5 * (fast + (left->v + left->c))), splat(0));

    /* The term in `widening` turns the change of momentum flux that is due to the section into a
     * change of velocity head, so that a sudden change of section neither makes nor loses energy.
     */
    const Vec from_left = left->discharge * left->v - link.speed[LEFT] * link.arriving[LEFT];
    const Vec from_right = right->discharge * right->v - link.speed[RIGHT] * link.arriving[RIGHT];
    link.drive = (from_left * link.inverse[LEFT] - from_right * link.inverse[RIGHT]) -
                 (channel->g * link.rise +
                  0.5 * (left->u + right->u) * (left->v + right->v) * link.widening);
    link.impedance =
        (link.speed[RIGHT] * link.inverse[RIGHT] - link.speed[LEFT] * link.inverse[LEFT]) + NO_WAVE;
    return link;
}

/* Water that leaves a face supercritically cannot hold back what follows it, until that lacks more
 * than this much head to keep up. `away` is its v, away from the face. */
INLINE Vec clearance(Vec away, Vec c)
{
    const Vec v = positive_part(away);
    return 0.5 * positive_part(v * v - c * c);
}

/* The mean of the two cells' resistances, leaning upstream as far as keeps the profile smooth. A
 * thin cell downstream must not dam the flow that fills it. */
INLINE Vec link_resistance(const Channel *channel, const CellState *left, const CellState *right,
                           Mask rightward, Vec rise)
{
    const Vec upstream = pick(rightward, left->resistance, right->resistance);
    const Vec downstream = pick(rightward, right->resistance, left->resistance);
    const Vec v = pick(rightward, right->v, left->v);
    const Vec c = pick(rightward, right->c, left->c);
    const Vec reach = FRICTION_REACH / channel->g * positive_part(c * c - v * v);
    const Mask stiff = 0.5 * vabs(rise) >= reach;
    Vec share = splat(0.5);
    if (any(stiff)) {
        share = pick(stiff, reach / (vabs(rise) + NO_WAVE), share);
    }
    return upstream + share * (vmin(downstream, 2 * upstream) - upstream);
}

/* What a Narrows does to the flow from each side. */
typedef struct {
    Vec most[SIDES];     /* the discharge that it lets through */
    Vec loss[SIDES];     /* a resistance, for the eddies where the flow widens again */
    Vec jet_area[SIDES]; /* the least section of that flow */
} Passage;

/* A jet spreads over at most this many times the area that it comes from, within one cell. */
static const double JET_SPREAD = 1.25;

/* Where the discharge is all that the side upstream can deliver, head may be left over. This is the
 * force with which it drives a jet into the cell downstream, beyond that of the wave; all in the
 * direction of the flow. The surplus acts as a pressure on the jet's section, but for the part that
 * is a free `fall`, which adds to its kinetic energy. */
typedef struct {
    Vec surplus, fall, discharge;
    Vec speed, area;                /* of the jet as it sets out */
    Vec receiver, inverse_receiver; /* the area downstream, and 1 over it */
    Vec own_friction;               /* downstream */
} Jet;

INLINE Vec jet_force(const Jet *jet)
{
    const Vec net = jet->surplus - jet->own_friction * jet->inverse_receiver;
    const Vec area = vmin(jet->receiver, JET_SPREAD * jet->area);
    const Vec fall = positive_part(vmin(jet->fall, net));
    Vec force = area * net;
    if (any(fall > 0)) {
        const Vec gain = vsqrt(jet->speed * jet->speed + 2 * fall) - jet->speed;
        force -= only(fall > 0, positive_part(area * fall - jet->discharge * gain));
    }
    return vmin(jet->receiver * jet->surplus, force + jet->own_friction);
}

typedef struct {
    Vec discharge;
    Vec push[SIDES]; /* the momentum flux on each side, less that of the cell's own state */
    Vec slow, fast;  /* the change of discharge, left to right, across the waves v - c and v + c */
    Vec unspent;     /* head, towards +x, that has neither moved water nor been lost to friction */
    /* For the terms of second order. */
    Mask joined;       /* the flow is subcritical on both sides, and each feels the other */
    Vec compliance;    /* dm / d(drive) */
    Vec ease;          /* impedance times that: 1 without friction, towards 0 where it is stiff */
    Vec friction_rate; /* d(loss) / dm */
} Crossing;

INLINE void add_jet(const Channel *channel, const CellState *left, const CellState *right,
                    const Link *link, const Passage *passage, Mask rightward, Vec surplus,
                    Crossing *crossing)
{
    const Vec level_below = pick(rightward, right->eta, left->eta);
    const Vec bed_above = pick(rightward, left->eta - left->h, right->eta - right->h);
    Jet jet = {.surplus = surplus,
               .fall = channel->g * (bed_above - level_below),
               .discharge = vabs(crossing->discharge),
               .speed = pick(rightward, vmax(left->c, left->u), vmax(right->c, -right->u)),
               .area = pick(rightward, link->area[LEFT], link->area[RIGHT]),
               .receiver = pick(rightward, link->area[RIGHT], link->area[LEFT]),
               .inverse_receiver = pick(rightward, link->inverse[RIGHT], link->inverse[LEFT]),
               .own_friction =
                   positive_part(pick(rightward, right->own_friction, -left->own_friction))};
    if (passage) {
        jet.area =
            vmin(jet.area, pick(rightward, passage->jet_area[LEFT], passage->jet_area[RIGHT]));
    }
    const Vec force = only(~crossing->joined, jet_force(&jet));
    const Vec unspent =
        only(~crossing->joined, positive_part(surplus - force * jet.inverse_receiver));
    crossing->unspent = pick(rightward, unspent, 0 - unspent);
    crossing->push[LEFT] += only(~rightward, force);
    crossing->push[RIGHT] += only(rightward, force);
    const Vec waves =
        only(~crossing->joined, (force - jet.own_friction) / (left->c + right->c + NO_WAVE));
    crossing->slow += pick(rightward, waves, 0 - waves);
    crossing->fast -= pick(rightward, waves, 0 - waves);
}

/* `passage` is NULL where nothing lies between the cells. */
INLINE Crossing link_solve(const Channel *channel, const CellState *left, const CellState *right,
                           const Link *link, const Passage *passage)
{
    const Vec cleared[] = {clearance(-left->v, left->c), clearance(right->v, right->c)};
    const Vec drive = link->drive + (cleared[RIGHT] - cleared[LEFT]);
    const Mask rightward = drive > 0;
    Vec most = pick(rightward, delivery(left, RIGHT), delivery(right, LEFT));
    /* Rounding must not wet a bank that is level with a lake. */
    const Vec capacity = pick(rightward, right->capacity, left->capacity);
    const Vec speed = positive_part(pick(rightward, left->u, -right->u));
    const Vec head = 0.5 * speed * speed + channel->g * pick(rightward, -link->rise, link->rise);
    most = only((capacity > 0) | (head > channel->g * H_FLOOR), most);

    Vec linear = link->impedance;
    Vec quadratic = splat(0);
    if (channel->friction == FRICTION_LINEAR) {
        linear += link_resistance(channel, left, right, rightward, link->rise);
    } else if (channel->friction != FRICTION_NONE) {
        quadratic = link_resistance(channel, left, right, rightward, link->rise);
    }
    if (passage) {
        most = vmin(most, pick(rightward, passage->most[LEFT], passage->most[RIGHT]));
        quadratic += pick(rightward, passage->loss[LEFT], passage->loss[RIGHT]);
    }
    /* The root of the square gives `linear` back to the bit, so the two branches agree. */
    const Vec slope =
        any(quadratic > 0) ? vsqrt(linear * linear + 4 * quadratic * vabs(drive)) : linear;
    const Vec both = 1 / (slope * (slope + linear));
    const Vec balanced = 2 * vabs(drive) * (slope * both);
    const Vec size = vmin(most, balanced);

    Crossing crossing = {.discharge = pick(rightward, size, 0 - size),
                         .joined = (balanced <= most) & (cleared[LEFT] + cleared[RIGHT] == 0),
                         .compliance = both * (slope + linear),
                         .friction_rate = (linear - link->impedance) + 2 * quadratic * size};
    crossing.ease = link->impedance * crossing.compliance;
    crossing.slow = crossing.discharge - link->arriving[LEFT];
    crossing.fast = link->arriving[RIGHT] - crossing.discharge;
    crossing.push[LEFT] = link->speed[LEFT] * crossing.slow;
    crossing.push[RIGHT] = 0 - link->speed[RIGHT] * crossing.fast;
    if (any(~crossing.joined)) {
        const Vec surplus =
            pick(rightward, link->drive, -link->drive) - size * (linear + quadratic * size);
        add_jet(channel, left, right, link, passage, rightward, surplus, &crossing);
    }
    return crossing;
}

#endif
