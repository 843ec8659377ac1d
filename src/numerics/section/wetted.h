/* The part of a cross-section that a given area of water fills, for every form of section. */
#ifndef AMERTA_NUMERICS_SECTION_WETTED_H
#define AMERTA_NUMERICS_SECTION_WETTED_H

#include "numerics/section/friction.h"
#include "numerics/section/survey_piece.h"
#include "numerics/section/trapezoid.h"
#include "numerics/step.h"

/* The constants of a LocalGrid, held where no store to an array can touch them. A kernel is
 * compiled once for each form, so that its tests of the form cost nothing. */
typedef struct {
    Form form;
    FrictionLaw friction;
    double g, inverse_g, dx;
    double side_slope, bank_length; /* the perimeter that a metre of depth adds to a trapezoid */
    const Sections *sections;
    int lanes; /* that hold cells of their own: 1, but in a kernel. Only lane 0 is then read. */
} Channel;

INLINE Channel channel_of(const LocalGrid *grid, Form form)
{
    const double m = grid->side_slope;
    return (Channel){form,
                     grid->friction,
                     grid->g,
                     1 / grid->g,
                     grid->dx,
                     m,
                     2 * sqrt(1 + m * m),
                     grid->sections,
                     1};
}

INLINE bool has_idle_water(const Channel *channel)
{
    return channel->form == FORM_SURVEY && channel->sections->has_idle_water;
}

typedef struct {
    Vec h, width, flare; /* the top width grows by 2 flare a metre */
    Vec inverse_area;    /* 0 where dry */
    Fills active; /* see AreaKind. It holds from `below` under the surface to `above` over it. */
    Vec below, above;
    Vec moving_area, beta; /* beta is the stored area over that */
    /* For wave_celerity. */
    Vec mean_depth;   /* the active area over the top width */
    Vec still_share;  /* 1 - d(moving area) / d(stored area) */
    Vec moving_depth; /* the active area over the width of the moving one: v^2 / g at critical flow
                       */
    Vec wave_depth;   /* the same, or in a dip that of `lower_critical`. Neither exceeds h. */
    Roughness roughness;
    Vec conveyance_growth; /* d(ln K)/dh; only in a survey */
} Wetted;

/* m2. Far below any wet area; keeps 0/0 out of dry cells. */
static const double NO_AREA = 1e-30;

INLINE Wetted wetted_trapezoid(const Channel *channel, Vec b, Vec area)
{
    const Trapezoid section = {b, channel->side_slope, channel->form == FORM_WIDE};
    Wetted wet = {.h = depth_of(section, area), .flare = splat(section.m), .beta = splat(1)};
    wet.width = top_width_of(section, wet.h);
    wet.active = (Fills){area, wet.width, wet.flare};
    wet.moving_area = area;
    const Vec some_area = vmax(splat(NO_AREA), area);
    const Vec some_width = wet.width + NO_AREA;
    const Vec both = 1 / (section.is_wide ? some_area : some_area * some_width);
    const Vec inverse_area = section.is_wide ? both : both * some_width;
    const Vec inverse_width = both * some_area;
    wet.mean_depth = section.is_wide ? area : area * inverse_width;
    wet.inverse_area = only(wet.h > H_FLOOR, inverse_area);
    const Vec perimeter = b + channel->bank_length * wet.h + NO_AREA;
    wet.roughness = section.is_wide ? roughness_of(channel->friction, inverse_area, splat(0))
                                    : roughness_of(channel->friction, perimeter * inverse_area,
                                                   channel->bank_length * inverse_width);
    return wet;
}

/* From the conveyance K = A / sqrt(factor), at `rise` above the foot of the piece. */
INLINE void find_conveyance(FrictionLaw law, const Pieces *pieces, Vec rise, Vec area,
                            Vec inverse_width, Wetted *wet)
{
    if (law == FRICTION_NONE || law == FRICTION_LINEAR) {
        wet->roughness = roughness_of(law, area, area);
        wet->conveyance_growth = splat(0);
        return;
    }
    const double power = law == FRICTION_MANNING ? 2.0 / 3 : 0.5; /* of the hydraulic radius */
    Vec conveyance = pieces->conveyance_offset;
    Vec growth = splat(0); /* dK/dh */
    Vec perimeter[SIDES];
#pragma GCC unroll 2
    for (Side side = LEFT; side < SIDES; side++) {
        perimeter[side] =
            pieces->stream[side].perimeter + pieces->stream[side].perimeter_rate * rise + NO_AREA;
    }
    const Vec both = 1 / (perimeter[LEFT] * perimeter[RIGHT]);
#pragma GCC unroll 2
    for (Side side = LEFT; side < SIDES; side++) {
        const Fills fill = fills_advanced(pieces->stream[side].fill, rise);
        const Vec own_area = fill.area + NO_AREA;
        const Vec rate = pieces->stream[side].perimeter_rate;
        const Vec radius = own_area * (both * perimeter[RIGHT - side]);
        const Vec speed =
            law == FRICTION_MANNING ? radius * inverse_cube_root(radius) : vsqrt(radius);
        conveyance += own_area * speed;
        growth += speed * ((1 + power) * fill.width - power * radius * rate);
    }
    const Vec inverse = 1 / conveyance;
    wet->conveyance_growth = growth * inverse;
    wet->roughness = (Roughness){(area * inverse) * (area * inverse),
                                 2 * area * inverse_width * wet->conveyance_growth - 1};
}

INLINE Wetted wetted_survey(const Channel *channel, PieceCursor *cursor, Vec shape, Vec area)
{
    PieceRows found;
    find_pieces(channel->sections, cursor, shape, area, &found);
    const Pieces *pieces = &found.named;
    const Vec extra = area - pieces->stored.area;
    const Vec foot_width = pieces->stored.width;
    Wetted wet;
    wet.flare = pieces->stored.flare;
    wet.width = vsqrt(positive_part(foot_width * foot_width + 4 * wet.flare * extra));
    wet.below = 2 * extra / (foot_width + wet.width + DBL_MIN);
    wet.h = pieces->from + wet.below;
    wet.above = pieces->to - wet.h;
    wet.active = has_idle_water(channel) ? fills_advanced(pieces->active, wet.below)
                                         : (Fills){area, wet.width, wet.flare};
    const Fills moving = fills_advanced(pieces->moving, wet.below);
    wet.moving_area = moving.area;

    /* One division gives four reciprocals. */
    const Vec areas[] = {vmax(splat(NO_AREA), area), vmax(splat(NO_AREA), moving.area)};
    const Vec widths[] = {wet.width + NO_AREA, vmax(splat(NO_AREA), moving.width)};
    const Vec stored_product = areas[0] * widths[0];
    const Vec moving_product = areas[1] * widths[1];
    const Vec all = 1 / (stored_product * moving_product);
    const Vec inverse_width = (all * moving_product) * areas[0];
    const Vec inverse_moving = (all * stored_product) * widths[1];
    wet.inverse_area = only(wet.h > H_FLOOR, (all * moving_product) * widths[0]);
    wet.beta = areas[0] * inverse_moving;
    wet.mean_depth = wet.active.area * inverse_width;
    wet.still_share = 1 - moving.width * inverse_width;
    wet.moving_depth = vmin(wet.active.area * ((all * stored_product) * areas[1]), wet.h);
    const Vec lower = pieces->lower_critical * inverse_moving;
    wet.wave_depth = vmax(wet.moving_depth, vmin(lower * lower, wet.h));
    find_conveyance(channel->friction, pieces, wet.below, area, inverse_width, &wet);
    return wet;
}

INLINE Wetted wetted_by(const Channel *channel, PieceCursor *cursor, Vec shape, Vec area)
{
    return channel->form == FORM_SURVEY ? wetted_survey(channel, cursor, shape, area)
                                        : wetted_trapezoid(channel, shape, area);
}

/* The velocity v of the water that moves, from the mean velocity u. */
INLINE Vec wave_drift(const Channel *channel, const Wetted *wet, Vec u)
{
    return channel->form == FORM_SURVEY ? wet->beta * u : u;
}

/* Small waves move at v +- c, where c^2 = g mean_depth + v^2 still_share. That c drops abruptly as
 * the water spills onto a plain, though a wave that lowers it again is as fast as ever. So c is at
 * least the celerity of the moving water alone, which is v at the same critical flow. */
INLINE Vec wave_celerity(const Channel *channel, const Wetted *wet, Vec u)
{
    const Vec square = channel->g * wet->mean_depth;
    if (channel->form != FORM_SURVEY) {
        return vsqrt(square);
    }
    const Vec v = wet->beta * u;
    return vsqrt(vmax(channel->g * wet->wave_depth, square + v * v * wet->still_share));
}

#endif
