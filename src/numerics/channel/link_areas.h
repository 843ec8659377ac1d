/* The terms of a Link (see link.h), and the areas on which its forces act. */
#ifndef AMERTA_NUMERICS_CHANNEL_LINK_AREAS_H
#define AMERTA_NUMERICS_CHANNEL_LINK_AREAS_H

#include "numerics/channel/cell_state.h"
#include "numerics/flat/limiters.h"

/* m/s. Keeps 0/0 out of a face between two dry cells. */
static const double NO_WAVE = 1e-100;

typedef struct {
    Vec rise;                        /* of the surface, from left to right */
    Vec bed_rise;                    /* g times the part of that which is no change of depth */
    Vec speed[SIDES];                /* of the wave into each side; 0 if it is swept back */
    Vec area[SIDES], inverse[SIDES]; /* see find_areas; and 1 over them */
    Vec widening;                    /* (right - left) / (right + left), of those */
    Vec arriving[SIDES];             /* the discharge of each side, at the face */
    Vec drive, impedance;
} Link;

/* A bed that changes by less than this share of the two depths gives the same flow however it is
 * read. Less only costs time; with more, a wedge of water lags on a gentle beach. */
static const double SLIGHT_CHANGE = 0.01;

/* Under this Froude number, squared, water is read as still. Lower, and the noise in a lake is read
 * as a shape that is carried; higher, and a shore lags as it turns. */
static const double SLOW_FLOW = 0.02;

/* The least share of the change of discharge that goes with a shape carried along; steady flow has
 * none of it. Lower, and a small wave upsets steady flow over a step; higher, and a moving shore
 * lags. */
static const double LEAST_CARRIED = 0.2;

/* The shape counts as wholly carried once that share is 1 / this above the least. Steeper, and the
 * two readings chatter; gentler, and a wedge is never wholly carried. */
static const double CARRIED_RAMP = 4;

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
    const Vec if_carried = u * (right->stored_area - left->stored_area);
    const Vec both = 1 / (if_carried * squares);
    const Vec carried = (link->arriving[RIGHT] - link->arriving[LEFT]) * (squares * both);
    const Vec running = vmin(2 / SLOW_FLOW * u * u * (if_carried * both), splat(1));
    const Vec share = vmin(CARRIED_RAMP * (carried - LEAST_CARRIED), splat(1)) * running;
    return only(uneven & (share > 0) & (if_carried != 0), share);
}

/* g times the active area over its width. */
INLINE Vec gravity_depth(const Channel *channel, const CellState *cell)
{
    return channel->form == FORM_SURVEY
               ? channel->g * vmin(cell->area / (cell->width + NO_AREA), cell->h)
               : cell->c * cell->c;
}

/* A cell with less than 1 / this of its mean area is still filling. With more, that cell's own
 * small area would block the inflow; with less, a thin sheet below a step would not keep its
 * energy. */
static const double FILLING_RATIO = 8;

/* With one area for both sides the balance is that of momentum, as a bore needs; with each side's
 * own, that of energy, as flow over a step or through a narrowing needs.
 *
 * So each area starts as its section's mean over the `change` of depth that belongs to the water:
 * all of it on a flat bed, and none in a lake or in uniform flow. It then moves towards the cell's
 * own, by as much as the channel itself differs between the two. */
INLINE void find_areas(const Channel *channel, const CellState *left, const CellState *right,
                       Mask even, bool is_between_cells, Link *link)
{
    const Vec whole = right->h - left->h;
    const Vec standing = minmod(link->rise, whole);
    /* A state that is held on a face is no part of a moving shape. Read as one, a jet could keep
     * the pool at its foot too shallow. */
    const Vec carried =
        is_between_cells ? carried_share(left, right, link, link->rise - whole) : splat(0);
    const Vec change = standing + carried * (whole - standing);
    const Vec mean[] = {mean_area(channel, left, change), mean_area(channel, right, -change)};
    const Vec drop =
        (1 - carried) * vabs(link->rise - standing) * 0.5 * (left->width + right->width);
    const Vec difference = vabs(mean[RIGHT] - mean[LEFT]) + drop;
    const Vec most[] = {vmin(difference, FILLING_RATIO * left->area),
                        vmin(difference, FILLING_RATIO * right->area)};
    const Vec area[] = {
        vmax(splat(NO_AREA), clamp(left->area, mean[LEFT] - most[LEFT], mean[LEFT] + most[LEFT])),
        vmax(splat(NO_AREA),
             clamp(right->area, mean[RIGHT] - most[RIGHT], mean[RIGHT] + most[RIGHT]))};
    const Vec total = area[LEFT] + area[RIGHT];
    const Vec product = area[LEFT] * area[RIGHT];
    const Vec all = 1 / (product * total);
    const Vec inverse[] = {(all * total) * area[RIGHT], (all * total) * area[LEFT]};
    const Vec moved = gravity_depth(channel, left) * (area[LEFT] - mean[LEFT]) * inverse[LEFT] -
                      gravity_depth(channel, right) * (area[RIGHT] - mean[RIGHT]) * inverse[RIGHT];
    for (Side side = LEFT; side < SIDES; side++) {
        link->area[side] = pick(even, link->area[side], area[side]);
        link->inverse[side] = pick(even, link->inverse[side], inverse[side]);
    }
    link->widening = only(~even, (area[RIGHT] - area[LEFT]) * (all * product));
    link->bed_rise = pick(even, link->bed_rise, channel->g * (link->rise - change) - moved);
}

/* Areas that differ by less than this share of their sum are even: momentum and energy then give
 * the same balance to a part in a thousand, and their mean serves both sides. Less sends smooth
 * rivers the slow way; more makes a step in the balance that steady flow can catch on. */
static const double EVEN_SHARE = 0.025;

INLINE Vec evenness(const CellState *left, const CellState *right)
{
    return EVEN_SHARE * (left->area + right->area) - (vabs(right->area - left->area) + NO_AREA);
}

INLINE Link even_link(const Channel *channel, const CellState *left, const CellState *right)
{
    const Vec area = 0.5 * (left->area + right->area);
    const Vec width = 0.5 * (left->width + right->width) + NO_AREA;
    const bool is_wide = channel->form == FORM_WIDE;
    const Vec both = 1 / (is_wide ? area : area * width);
    const Vec inverse = is_wide ? both : both * width;
    const Vec rise = right->eta - left->eta;
    const Vec growth = right->area - left->area;
    const Vec deepening = channel->g * (is_wide ? growth : growth * (both * area));
    return (Link){.rise = rise,
                  .bed_rise = channel->g * rise - deepening,
                  .area = {area, area},
                  .inverse = {inverse, inverse},
                  .arriving = {left->discharge + left->inflow, right->discharge - right->inflow}};
}

#endif
