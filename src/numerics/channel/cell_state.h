/* The water in a cell, in the terms that the faces beside it need. */
#ifndef AMERTA_NUMERICS_CHANNEL_CELL_STATE_H
#define AMERTA_NUMERICS_CHANNEL_CELL_STATE_H

#include "numerics/section/wetted.h"

/* A profile along the channel zigzags unless the friction that depends on the depth at its
 * controlled end costs less head than this many depths times |1 - Fr^2|. It is 3/10 because the
 * friction slope goes as h^(-10/3); less would only lose accuracy. A survey has its own power,
 * where that is steeper. */
static const double BEARABLE_DEPTHS = 0.3;

typedef struct {
    Vec h, eta, discharge;
    Vec area, width, flare, below, above; /* of the active area: see Wetted */
    Vec stored_area, top_width, shape;
    Vec u, v, c;  /* the mean velocity; the waves move at v +- c */
    Vec capacity; /* the moving area over c^2; 0 where dry */
    Vec inflow;   /* see carried_inflow */
    /* Friction has two parts. The faces share a head loss, which times g is resistance m |m|, or
     * resistance m by the linear law. The force `own_friction`, towards -x, acts in the cell. */
    Vec resistance, own_friction;
    Vec bearable_loss; /* m: see BEARABLE_DEPTHS */
    Vec own_share;     /* how stiff that is, from 0 to 1: see split_friction */
    Vec loss;          /* g times the head that friction costs it in all */
    Vec relief;        /* how much the friction force falls for each unit of area gained */
} CellState;

/* In subcritical flow the faces bear a cell's friction. Supercritical flow feels only what comes
 * from upstream, so the friction of the cell's upstream half acts in the cell's own update. Where
 * friction is stiff, so does all that exceeds the friction of critical flow. */
INLINE void split_friction(const Channel *channel, CellState *cell)
{
    const Vec loss = cell->loss;
    const Vec excess = cell->v * cell->v - cell->c * cell->c;
    const Mask supercritical = (excess > 0) & (loss > 0);
    if (!any(supercritical)) {
        return;
    }
    const Vec share = positive_part(1 - 2 * BEARABLE_DEPTHS * excess / loss);
    const Vec ratio = cell->c / vabs(cell->v);
    const Vec beyond = 1 - (channel->friction == FRICTION_LINEAR ? ratio : ratio * ratio);
    const Vec stiff = only(supercritical, share * beyond);
    const Vec force =
        only(supercritical, stiff + 0.5 * (1 - share) * (1 - stiff)) * loss * cell->area;
    cell->own_share = pick(supercritical, share, cell->own_share);
    cell->own_friction = pick(cell->u < 0, 0 - force, force);
    cell->resistance *= 1 - stiff;
    cell->relief = only(~supercritical, cell->relief);
}

/* In a survey, 1 - Fr^2 and the growth of the conveyance are those of the moving water. One
 * division serves both results. */
INLINE void find_capacities(const Channel *channel, const Wetted *wet, CellState *cell)
{
    const Mask is_wet = wet->h > H_FLOOR;
    const Vec square = cell->c * cell->c;
    if (channel->form != FORM_SURVEY) {
        cell->capacity = only(is_wet, wet->width * channel->inverse_g);
        cell->bearable_loss =
            (BEARABLE_DEPTHS * channel->inverse_g) * positive_part(square - cell->v * cell->v);
        return;
    }
    const Vec slack = positive_part(wet->moving_depth - cell->v * cell->v * channel->inverse_g);
    const Vec growth =
        vmax(2 * wet->moving_depth * wet->conveyance_growth, splat(1 / BEARABLE_DEPTHS));
    const Vec both = 1 / (square * growth);
    cell->capacity = only(is_wet, wet->moving_area * (both * growth));
    cell->bearable_loss = only(is_wet, slack * (both * square));
}

INLINE CellState cell_state(const Channel *channel, const Wetted *wet, Vec z, Vec drag,
                            Vec discharge)
{
    CellState cell = {.h = wet->h,
                      .eta = wet->h + z,
                      .area = wet->active.area,
                      .stored_area = wet->area,
                      .top_width = wet->width,
                      .discharge = discharge,
                      .width = wet->active.width,
                      .u = discharge * wet->inverse_area,
                      .flare = wet->active.flare,
                      .below = wet->below,
                      .above = wet->above};
    cell.v = wave_drift(channel, wet, cell.u);
    cell.c = wave_celerity(channel, wet, cell.u);
    find_capacities(channel, wet, &cell);
    if (channel->friction != FRICTION_NONE) {
        const bool linear = channel->friction == FRICTION_LINEAR;
        const Vec rate = drag * channel->dx * wet->roughness.factor;
        cell.resistance =
            rate * (linear ? wet->inverse_area : wet->inverse_area * wet->inverse_area);
        cell.own_share = splat(1);
        cell.loss = rate * (linear ? vabs(cell.u) : cell.u * cell.u);
        cell.relief = rate * cell.u * vabs(cell.u) * wet->roughness.relief;
        split_friction(channel, &cell);
    }
    return cell;
}

INLINE Vec moving_area(const CellState *cell)
{
    return cell->capacity * cell->c * cell->c;
}

/* The rise of the surface at a face where this much more arrives than leaves, by the linear wave
 * that runs back into the cell: excess / (T c). */
INLINE Vec wave_rise(const CellState *cell, Vec excess)
{
    return excess / (cell->top_width * cell->c);
}

/* The discharge at a dam that vanishes from still water, in units of A c (Ritter 1892). */
static const double RITTER = 8.0 / 27;

/* What subcritical water delivers as a rarefaction takes it to critical flow: 8/27 A c from rest,
 * as Ritter found, and its own discharge if it is critical already. Between the two a rectangle
 * gives a little less than this straight line, and a section with floodplains much more than a
 * rectangle. `v` is towards the face. */
INLINE Vec critical_delivery(Vec capacity, Vec v, Vec c)
{
    return (capacity * c) * c * ((1 - RITTER) * v + RITTER * c);
}

/* The most that the water can deliver through its face on that side. */
INLINE Vec delivery(const CellState *cell, Side face)
{
    const Vec v = face == RIGHT ? cell->v : -cell->v;
    /* In a rectangle, critical flow has a third of the Riemann invariant as its speed. */
    const Vec invariant = positive_part(2 * cell->c + v);
    const Vec receding = (cell->capacity * invariant) * (invariant * invariant * (1.0 / 27));
    const Vec own = pick(v > cell->c, vabs(cell->discharge),
                         vmax(receding, critical_delivery(cell->capacity, v, cell->c)));
    return positive_part(own + cell->inflow);
}

/* Rain joins the flow up to this share of the cell's discharge at each face. With more, it would
 * stir a lake; with less, the first cells of a plane in steady rain would be too deep. */
static const double MOST_RAIN_SHARE = 0.125;

/* Lateral inflow and rain are taken to enter the flow at the cell's faces, half at each, so that
 * steady flow is kept. An inflow counts as far as the cell can carry it. Rain counts only where the
 * water runs, so that it raises a lake evenly. Both are discharges. */
INLINE Vec carried_inflow(const CellState *cell, Vec inflow, Vec rain)
{
    const Vec most = only(cell->capacity > 0, cell->area * vmax(cell->c, vabs(cell->u)));
    const Vec running = MOST_RAIN_SHARE * vabs(cell->discharge);
    return clamp(0.5 * inflow, -most, most) + clamp(0.5 * rain, -running, running);
}

/* A supercritical cell's share of the friction on the next face is that of its own discharge, and
 * not of the greater one that crosses there. */
INLINE Vec resistance_with_inflow(const Channel *channel, const CellState *cell, Vec carried)
{
    const Mask owns = (cell->own_friction != 0) & (carried > 0);
    if (!any(owns)) {
        return cell->resistance;
    }
    const Vec ratio = vabs(cell->discharge) / (vabs(cell->discharge) + carried);
    const Vec factor = channel->friction == FRICTION_LINEAR ? ratio : ratio * ratio;
    return pick(owns, cell->resistance * (factor + cell->own_share * (1 - factor)),
                cell->resistance);
}

/* Gives the cell the discharges that a lateral inflow and the rain add to it. */
INLINE void add_sources(const Channel *channel, CellState *cell, Vec inflow, Vec rain)
{
    cell->inflow = carried_inflow(cell, inflow, rain);
    cell->resistance = resistance_with_inflow(channel, cell, cell->inflow);
}

/* A change of depth by more than this share of the depth is followed through a survey's table, for
 * its mean area and for a dip. Smaller, and smooth flow pays for the look-ups; larger, and a small
 * step in level hides the whole spill onto a plain. */
static const double BORE_SHARE = 0.005;

/* The mean area between the cell's depth and a `change` from it, which leaves it non-negative. */
INLINE Vec mean_area(const Channel *channel, const CellState *cell, Vec change)
{
    if (channel->form == FORM_WIDE) {
        return cell->area + 0.5 * change;
    }
    Vec mean = cell->area + change * (0.5 * cell->width + cell->flare * change * (1.0 / 3));

    const Mask crosses =
        ((change > cell->above) | (-change > cell->below)) & (vabs(change) > BORE_SHARE * cell->h);
    for (int lane = 0; channel->form == FORM_SURVEY && any(crosses) && lane < channel->lanes;
         lane++) {
        if (crosses[lane]) {
            const double span = fabs(change[lane]);
            const double low = cell->h[lane] - (change[lane] < 0 ? span : 0);
            mean[lane] = sections_moment(channel->sections, cell->shape[lane], low, low + span,
                                         ACTIVE_AREA) /
                         span;
        }
    }
    return mean;
}

/* One cell's, in every lane. */
static inline CellState cell_state_in(const Channel *channel, Site site, const Wetted *wet,
                                      double discharge)
{
    CellState cell = cell_state(channel, wet, splat(site.z), splat(site.drag), splat(discharge));
    cell.shape = splat(site.shape);
    return cell;
}

static inline CellState cell_state_at(const Channel *channel, Site site, double area,
                                      double discharge)
{
    const Wetted wet = wetted_by_area(channel, site.shape, area);
    return cell_state_in(channel, site, &wet, discharge);
}

#endif
