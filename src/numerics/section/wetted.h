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
} Channel;

INLINE Channel channel_of(const LocalGrid *grid, Form form)
{
    const double m = grid->side_slope;
    return (Channel){form, grid->friction,      grid->g,       1 / grid->g, grid->dx,
                     m,    2 * sqrt(1 + m * m), grid->sections};
}

typedef struct {
    Vec h, width;
    Vec mean_depth;   /* A / T */
    Vec inverse_area; /* 0 where dry */
    /* From `below` under the surface to `above` over it, the width grows by 2 flare a metre. */
    Vec flare, below, above;
    Vec beta, beta_growth; /* the momentum coefficient, and A d(beta)/dA */
    Roughness roughness;
} Wetted;

/* m2. Far below any wet area; keeps 0/0 out of dry cells. */
static const double NO_AREA = 1e-30;

INLINE Wetted wetted_trapezoid(const Channel *channel, Vec b, Vec area)
{
    const Trapezoid section = {b, channel->side_slope, channel->form == FORM_WIDE};
    Wetted wet = {.h = depth_of(section, area), .flare = splat(section.m), .beta = splat(1)};
    wet.width = top_width_of(section, wet.h);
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

/* A Piece in each lane. */
typedef struct {
    Vec weight, from, to;
    Vec least, most; /* the areas that it holds */
    struct {
        Vec area, width, flare, perimeter, perimeter_rate, beta, beta_rate;
    } foot[SIDES];
} Pieces;

typedef union {
    Pieces named;
    Vec row[PIECE_NUMBERS];
} PieceRows;

_Static_assert(sizeof(Pieces) == sizeof(Vec[PIECE_NUMBERS]), "a row for each number");

INLINE Vec between(Vec weight, Vec left, Vec right)
{
    return (1 - weight) * left + weight * right;
}

/* Puts the piece in those of the `open` lanes that it holds, and in `sure`. Returns the rest. */
INLINE Mask take_piece(Pieces *pieces, const Piece *piece, Vec weight, Vec area, Mask open,
                       Mask sure)
{
    const SectionRow *foot = piece->foot;
    const Vec least = between(weight, splat(foot[LEFT].area), splat(foot[RIGHT].area));
    const Vec most = between(weight, splat(piece->top_area[LEFT]), splat(piece->top_area[RIGHT]));
    const Mask held =
        sure | (open & (weight >= 0) & (weight < 1) & (area >= least) & (area < most));
    pieces->weight = pick(held, weight, pieces->weight);
    pieces->least = pick(held, least, pieces->least);
    pieces->most = pick(held, most, pieces->most);
    pieces->from = pick(held, splat(piece->from), pieces->from);
    pieces->to = pick(held, splat(piece->to), pieces->to);
#define TAKE(name)                                                                                 \
    pieces->foot[LEFT].name = pick(held, splat(foot[LEFT].name), pieces->foot[LEFT].name);         \
    pieces->foot[RIGHT].name = pick(held, splat(foot[RIGHT].name), pieces->foot[RIGHT].name)
    TAKE(area);
    TAKE(width);
    TAKE(flare);
    TAKE(perimeter);
    TAKE(perimeter_rate);
    TAKE(beta);
    TAKE(beta_rate);
#undef TAKE
    return open & ~held;
}

INLINE void seek_pieces(Pieces *pieces, const Sections *sections, Piece *piece, Vec shape, Vec area,
                        Mask open)
{
    if (piece->table[LEFT]) {
        const Vec weight = shape - (double)(piece->table[LEFT] - sections->table);
        open = take_piece(pieces, piece, weight, area, open, first_lanes(0));
    }
    for (int lane = 0; any(open); lane++) {
        if (open[lane]) {
            piece_seek(piece, sections, shape[lane], area[lane]);
            const Vec weight = shape - (double)(piece->table[LEFT] - sections->table);
            open = take_piece(pieces, piece, weight, area, open, open & first_lanes(lane + 1));
        }
    }
}

INLINE Pieces find_pieces(const Sections *sections, Piece *piece, Vec shape, Vec area)
{
    const PieceMemo memo = piece->memo;
    if (!memo.rows) {
        Pieces found = {0};
        seek_pieces(&found, sections, piece, shape, area, first_lanes(LANES));
        return found;
    }
    PieceRows pieces;
    for (size_t k = 0; k < PIECE_NUMBERS; k++) {
        pieces.row[k] = load(memo.rows + k * memo.stride);
    }
    const Mask open = ~((area >= pieces.named.least) & (area < pieces.named.most));
    if (any(open)) {
        seek_pieces(&pieces.named, sections, piece, shape, area, open);
        for (size_t k = 0; k < PIECE_NUMBERS; k++) {
            store(memo.rows + k * memo.stride, pieces.row[k]);
        }
    }
    return pieces.named;
}

/* From the conveyance K = A / sqrt(factor) of each section, `rise` above the foot of the piece. */
INLINE Roughness surveyed_roughness(FrictionLaw law, const Pieces *pieces, Vec rise, Vec area,
                                    Vec mean_depth)
{
    if (law == FRICTION_NONE || law == FRICTION_LINEAR) {
        return roughness_of(law, area, area);
    }
    const double power = law == FRICTION_MANNING ? 2.0 / 3 : 0.5; /* of the hydraulic radius */
    Vec conveyance[SIDES];
    Vec growth[SIDES]; /* dK/dh */
    for (Side side = LEFT; side < SIDES; side++) {
        const Vec mean_width = pieces->foot[side].width + pieces->foot[side].flare * rise;
        const Vec own_area = pieces->foot[side].area + rise * mean_width + NO_AREA;
        const Vec rate = pieces->foot[side].perimeter_rate;
        const Vec radius = own_area / (pieces->foot[side].perimeter + rate * rise + NO_AREA);
        const Vec speed =
            law == FRICTION_MANNING ? radius * inverse_cube_root(radius) : vsqrt(radius);
        const Vec width = mean_width + pieces->foot[side].flare * rise;
        conveyance[side] = own_area * speed;
        growth[side] = speed * ((1 + power) * width - power * radius * rate);
    }
    const Vec inverse = 1 / between(pieces->weight, conveyance[LEFT], conveyance[RIGHT]);
    return (Roughness){
        (area * inverse) * (area * inverse),
        2 * mean_depth * inverse * between(pieces->weight, growth[LEFT], growth[RIGHT]) - 1};
}

INLINE Wetted wetted_survey(const Channel *channel, Piece *piece, Vec shape, Vec area)
{
    const Pieces pieces = find_pieces(channel->sections, piece, shape, area);
#define FOOT(name) between(pieces.weight, pieces.foot[LEFT].name, pieces.foot[RIGHT].name)
    const Vec extra = area - FOOT(area);
    const Vec foot_width = FOOT(width);
    const Vec beta_rate = FOOT(beta_rate);
    Wetted wet = {.flare = FOOT(flare), .beta = FOOT(beta)};
#undef FOOT
    wet.width = vsqrt(positive_part(foot_width * foot_width + 4 * wet.flare * extra));
    wet.below = 2 * extra / (foot_width + wet.width + DBL_MIN);
    wet.h = pieces.from + wet.below;
    wet.above = pieces.to - wet.h;
    const Vec some_area = vmax(splat(NO_AREA), area);
    const Vec some_width = wet.width + NO_AREA;
    const Vec both = 1 / (some_area * some_width);
    wet.mean_depth = area * (both * some_area);
    wet.inverse_area = only(wet.h > H_FLOOR, both * some_width);
    wet.beta += beta_rate * wet.below;
    wet.beta_growth = beta_rate * wet.mean_depth;
    wet.roughness = surveyed_roughness(channel->friction, &pieces, wet.below, area, wet.mean_depth);
    return wet;
}

/* `piece` is where the search in a survey starts and ends. */
INLINE Wetted wetted_by(const Channel *channel, Piece *piece, Vec shape, Vec area)
{
    return channel->form == FORM_SURVEY ? wetted_survey(channel, piece, shape, area)
                                        : wetted_trapezoid(channel, shape, area);
}

INLINE Vec wave_drift(const Channel *channel, const Wetted *wet, Vec u)
{
    return channel->form == FORM_SURVEY ? wet->beta * u : u;
}

/* Waves move at beta u +- c. Where beta falls with depth, leaving that out errs on the safe side.
 */
INLINE Vec wave_celerity(const Channel *channel, const Wetted *wet, Vec u)
{
    const Vec spread = wet->beta * (wet->beta - 1) + positive_part(wet->beta_growth);
    const Vec square = channel->g * wet->mean_depth;
    return vsqrt(channel->form == FORM_SURVEY ? square + u * u * spread : square);
}

#endif
