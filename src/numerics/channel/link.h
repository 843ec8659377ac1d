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
    Vec change;                      /* see find_areas */
    Vec speed[SIDES];                /* of the wave into each side; 0 if it is swept back */
    Vec area[SIDES], inverse[SIDES]; /* each section's mean over that change, and 1 over it */
    Vec moved[SIDES];                /* see find_areas */
    Vec widening;                    /* (right - left) / (right + left), of those */
    Vec arriving[SIDES];             /* the discharge of each side, at the face */
    Vec drive, impedance;
} Link;

/* A bed that changes by less than this share of the two depths gives the same flow however read. */
static const double SLIGHT_CHANGE = 0.01;

/* Under this Froude number, squared, water is read as still. */
static const double SLOW_FLOW = 0.02;

/* Of the change of discharge that goes with a shape carried along; steady flow has none of it. */
static const double LEAST_CARRIED = 0.2;

/* How far a difference in depth is a shape that the flow carries along, as a wedge of water does up
 * a beach, rather than one that stands on the bed: from 0 to 1. */
INLINE Vec carried_share(const CellState *left, const CellState *right, const Link *link, Vec step)
{
    const Mask uneven = vabs(step) > SLIGHT_CHANGE * (left->h + right->h);
    if (!any(uneven)) {
        return splat(0);
    }
    const Vec u = 0.5 * (left->u + right->u);
    const Vec squares = left->c * left->c + right->c * right->c;
    const Vec if_carried = u * (right->area - left->area);
    const Vec both = 1 / (if_carried * squares);
    const Vec carried = (link->arriving[RIGHT] - link->arriving[LEFT]) * (squares * both);
    const Vec running = vmin(2 / SLOW_FLOW * u * u * (if_carried * both), splat(1));
    const Vec share = vmin(4 * (carried - LEAST_CARRIED), splat(1)) * running;
    return only(uneven & (share > 0) & (if_carried != 0), share);
}

/* A cell with less than this part of its mean area is still filling. Its own would shut water out.
 */
static const double FILLING_RATIO = 8;

/* With one area for both sides the balance is that of momentum, as a bore needs; with each side's
 * own, that of energy, as flow over a step or through a narrowing needs.
 *
 * So each area starts as its section's mean over the `change` of depth that belongs to the water:
 * all of it on a flat bed, and none in a lake or in uniform flow. It then moves towards the cell's
 * own, by as much as the channel itself differs between the two. */
INLINE void find_areas(const Channel *channel, const CellState *left, const CellState *right,
                       Link *link)
{
    const Vec whole = right->h - left->h;
    const Vec standing = minmod(link->rise, whole);
    const Vec carried = carried_share(left, right, link, link->rise - whole);
    link->change = standing + carried * (whole - standing);
    const Vec mean[] = {mean_area(channel, left, link->change),
                        mean_area(channel, right, -link->change)};
    const Vec drop =
        (1 - carried) * vabs(link->rise - standing) * 0.5 * (left->width + right->width);
    const Vec difference = vabs(mean[RIGHT] - mean[LEFT]) + drop;
    const Vec most[] = {vmin(difference, FILLING_RATIO * left->area),
                        vmin(difference, FILLING_RATIO * right->area)};
    link->area[LEFT] = clamp(left->area, mean[LEFT] - most[LEFT], mean[LEFT] + most[LEFT]);
    link->area[RIGHT] = clamp(right->area, mean[RIGHT] - most[RIGHT], mean[RIGHT] + most[RIGHT]);
    for (Side side = LEFT; side < SIDES; side++) {
        link->area[side] = vmax(splat(NO_AREA), link->area[side]);
        link->moved[side] = link->area[side] - mean[side];
    }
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

    /* Each side's momentum flux counts in the frame of the mean flow, over that side's area. In
     * steady flow their difference is then the change of velocity head, however the section
     * changes.
     */
    const Vec mean = 0.5 * (left->v + right->v);
    const Vec from_left = left->discharge * left->v - link.speed[LEFT] * link.arriving[LEFT];
    const Vec from_right = right->discharge * right->v - link.speed[RIGHT] * link.arriving[RIGHT];
    link.drive = (from_left * link.inverse[LEFT] - from_right * link.inverse[RIGHT]) -
                 channel->g * link.rise;
    link.impedance = ((link.speed[RIGHT] - mean) * link.inverse[RIGHT] -
                      (link.speed[LEFT] - mean) * link.inverse[LEFT]) +
                     NO_WAVE;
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
    /* A supercritical cell downstream has taken its half upon itself. */
    const Vec left_over = 0.5 + 0.5 * pick(rightward, right->own_share, left->own_share);
    return left_over * upstream + share * (vmin(downstream, 2 * upstream) - upstream);
}

/* Fast flow that widens much within one cell does not regain its head: it breaks away, or jumps.
 * This is the resistance of that loss, up to Borda and Carnot's, from a Froude number of 0.7. */
INLINE Vec expansion_loss(const CellState *left, const CellState *right, const Link *link,
                          Mask rightward)
{
    const Vec v = pick(rightward, left->v, -right->v);
    const Vec c = pick(rightward, left->c, right->c);
    const Vec widening = pick(rightward, link->widening, -link->widening);
    const Mask breaks = (v * vabs(v) > 0.5 * c * c) & (widening > 0);
    if (!any(breaks)) {
        return splat(0);
    }
    const Vec slowing = link->inverse[LEFT] - link->inverse[RIGHT];
    const Vec share = vmin(3 * widening, splat(1)) * vmin(2 - c * c / (v * v), splat(1));
    return only(breaks, 0.5 * share * slowing * slowing);
}

/* What a Narrows does to the flow from each side. */
typedef struct {
    Vec most[SIDES];     /* the discharge that it lets through */
    Vec loss[SIDES];     /* a resistance, for the eddies where the flow widens again */
    Vec jet_area[SIDES]; /* the least section of that flow */
    Vec impact;          /* the share of a free fall that is lost where it lands */
} Passage;

/* A jet spreads over at most this many times the area that it comes from, within one cell. */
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
    Mask joined;       /* the flow is subcritical on both sides, and each feels the other */
    Vec compliance;    /* dm / d(drive) */
    Vec ease;          /* impedance times that: 1 without friction, towards 0 where it is stiff */
    Vec friction_rate; /* d(loss) / dm */
} Crossing;

#define UP(name) pick(rightward, left->name, right->name)
#define DOWN(name) pick(rightward, right->name, left->name)
#define ALONG(value) pick(rightward, (value), 0 - (value))

INLINE Jet jet_of(const Channel *channel, const CellState *left, const CellState *right,
                  const Link *link, Mask rightward, Vec discharge)
{
    return (Jet){.discharge = vabs(discharge),
                 .speed = vmax(UP(c), ALONG(UP(u))),
                 .area = pick(rightward, link->area[LEFT], link->area[RIGHT]),
                 .fall = -channel->g * ALONG(link->rise),
                 .free_fall = channel->g * ((UP(eta) - UP(h)) - DOWN(eta)),
                 .receiver = pick(rightward, link->area[RIGHT], link->area[LEFT]),
                 .inverse_receiver = pick(rightward, link->inverse[RIGHT], link->inverse[LEFT])};
}

/* Adds the force of the jet, beyond that of the wave, to the push on the cell downstream. */
INLINE void add_jet(const Channel *channel, const CellState *left, const CellState *right,
                    const Link *link, const Passage *passage, Mask rightward, Vec surplus,
                    Crossing *crossing)
{
    Jet jet = jet_of(channel, left, right, link, rightward, crossing->discharge);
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
    const Vec flux[] = {left->discharge * left->v + crossing->push[LEFT],
                        right->discharge * right->v + crossing->push[RIGHT]};
    const Vec most = ALONG(flux[LEFT] - flux[RIGHT]) +
                     jet_force(&jet, 2 * vmin(jet.receiver, jet.area), positive_part(jet.fall));
    force = only(~crossing->joined, pick(fast, vmin(force, most), force));

    crossing->unspent =
        only(~crossing->joined, ALONG(positive_part(net - force * jet.inverse_receiver)));
    const Vec waves = ALONG(force / (left->c + right->c + NO_WAVE));
    crossing->slow += waves;
    crossing->fast -= waves;
    crossing->push[LEFT] += only(~rightward, force + own_friction);
    crossing->push[RIGHT] += only(rightward, force + own_friction);
}

#undef UP
#undef DOWN
#undef ALONG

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
    Vec eddies = expansion_loss(left, right, link, rightward);
    if (passage) {
        most = vmin(most, pick(rightward, passage->most[LEFT], passage->most[RIGHT]));
        eddies = vmax(eddies, pick(rightward, passage->loss[LEFT], passage->loss[RIGHT]));
    }
    quadratic += eddies;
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
