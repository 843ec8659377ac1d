/* The piece of a survey's tables (see blend.h) that holds the water of each cell in a vector. */
#ifndef AMERTA_NUMERICS_SECTION_SURVEY_PIECE_H
#define AMERTA_NUMERICS_SECTION_SURVEY_PIECE_H

#include <stddef.h>

#include "numerics/section/sections.h"
#include "numerics/simd/vector.h"
#include "numerics/step.h"

/* A Fill in each lane, without its moment. */
typedef struct {
    Vec area, width, flare;
} Fills;

INLINE Fills fills_advanced(Fills fill, Vec rise)
{
    const Vec mean_width = fill.width + fill.flare * rise;
    return (Fills){fill.area + rise * mean_width, mean_width + fill.flare * rise, fill.flare};
}

typedef struct {
    Fills fill;
    Vec perimeter, perimeter_rate;
} StreamPiece;

/* All at the foot of the piece, and against the depth of the interpolated section. */
typedef struct {
    Vec most;     /* the stored area at its top */
    Vec from, to; /* depths; `to` is huge for the last piece */
    Fills stored, moving;
    /* The conveyance is the offset, plus that of a stream for each of the two sections. */
    StreamPiece stream[SIDES];
    Vec conveyance_offset;
    Vec lower_critical; /* 0 but in a dip */
    Fills active;       /* only where the Sections have idle water */
} Pieces;

enum {
    LEAST_ROW = offsetof(Pieces, stored.area) / sizeof(Vec),
    MOST_ROW = offsetof(Pieces, most) / sizeof(Vec)
};

typedef union {
    Pieces named;
    Vec row[PIECE_NUMBERS];
} PieceRows;

_Static_assert(sizeof(Pieces) == sizeof(Vec[PIECE_NUMBERS]), "a row for each number");

/* The piece that was found last. Cells side by side mostly share one, so it is tried first; that
 * changes no result. Starts as {0}. */
typedef struct {
    const Blend *blend;
    double index;              /* of the blend */
    const BlendRow *row, *top; /* its foot, and that of the next piece */
    SectionRow foot[SIDES];    /* the two sections' rows, taken up to its foot */
    PieceMemo memo;            /* for the cells being looked up, if they have one */
} PieceCursor;

/* One section's part in an area: `weight` times its own, whose depth grows at `pace`. */
INLINE Fills fills_part(const Fill *own, Vec weight, Vec pace)
{
    const Vec once = weight * pace;
    return (Fills){weight * own->area, once * own->width, once * pace * own->flare};
}

INLINE Fills fills_blended(const PieceCursor *cursor, AreaKind kind, const Vec weight[SIDES],
                           const Vec pace[SIDES], Vec offset)
{
    const Fills left = fills_part(&cursor->foot[LEFT].fill[kind], weight[LEFT], pace[LEFT]);
    const Fills right = fills_part(&cursor->foot[RIGHT].fill[kind], weight[RIGHT], pace[RIGHT]);
    return (Fills){left.area + right.area + offset, left.width + right.width,
                   left.flare + right.flare};
}

/* The cursor's piece, at the place of each lane. Pieces are filled member by member here and below:
 * a whole one would be cleared or copied through memory. */
INLINE void pieces_at(const Sections *sections, const PieceCursor *cursor, Vec shape,
                      Pieces *pieces)
{
    const BlendRow *row = cursor->row;
    const BlendZone *zone = &cursor->blend->zones[row->zone];
    const Vec w = shape - cursor->index;
    const Vec share[] = {1 - w, w};
    const Vec both = share[LEFT] * share[RIGHT];
    Vec pace[] = {splat(1), splat(1)};
    if (zone->stretch[LEFT] != zone->stretch[RIGHT]) {
        const Vec inverse = 1 / (share[LEFT] * zone->stretch[LEFT] + w * zone->stretch[RIGHT]);
        pace[LEFT] = zone->stretch[LEFT] * inverse;
        pace[RIGHT] = zone->stretch[RIGHT] * inverse;
    }
    const Vec weight[] = {share[LEFT] + both * zone->gain[LEFT], w + both * zone->gain[RIGHT]};
    pieces->most = BLEND_AREA(cursor->top->area, w);
    pieces->from = BLEND_DEPTH(row, w);
    pieces->to = BLEND_DEPTH(cursor->top, w);
    pieces->stored = fills_blended(cursor, STORED_AREA, weight, pace, splat(0));
    pieces->stored.area = BLEND_AREA(row->area, w);
    pieces->moving =
        fills_blended(cursor, MOVING_AREA, weight, pace, both * zone->offset[MOVING_AREA]);
    pieces->conveyance_offset = both * zone->conveyance_offset;
    pieces->lower_critical =
        row->has_dip ? BLEND_CRITICAL(row->lower_critical, w, vmin(share[LEFT], w)) : splat(0);
#pragma GCC unroll 2
    for (Side side = LEFT; side < SIDES; side++) {
        const SectionRow *foot = &cursor->foot[side];
        const Vec part = share[side] + both * zone->conveyance_gain[side];
        pieces->stream[side] =
            (StreamPiece){fills_part(&foot->fill[MOVING_AREA], part, pace[side]),
                          part * foot->perimeter, part * pace[side] * foot->perimeter_rate};
    }
    pieces->active = sections->has_idle_water ? fills_blended(cursor, ACTIVE_AREA, weight, pace,
                                                              both * zone->offset[ACTIVE_AREA])
                                              : pieces->stored;
}

/* The lanes whose water the cursor's piece holds. */
INLINE Mask cursor_holds(const PieceCursor *cursor, Vec shape, Vec area)
{
    const Vec w = shape - cursor->index;
    return (w >= 0) & (w < 1) & (area >= BLEND_AREA(cursor->row->area, w)) &
           (area < BLEND_AREA(cursor->top->area, w));
}

INLINE void put_cursor(PieceCursor *cursor, const Sections *sections, const Blend *blend,
                       const BlendRow *row)
{
    static const BlendRow ENDLESS = {{1e100, 1e100}, {1e100, 1e100, 1e100}, .zone = 0};
    cursor->blend = blend;
    cursor->index = (double)(blend - sections->blend);
    cursor->row = row;
    cursor->top = row + 1 < blend->rows + blend->count ? row + 1 : &ENDLESS;
#pragma GCC unroll 2
    for (Side side = LEFT; side < SIDES; side++) {
        const SectionRow *own = &blend->table[side]->rows[row->row[side]];
        const double rise = row->h[side] - own->h;
        /* As row_advanced, whose copies of a whole row would slow a look-up. */
        SectionRow *foot = &cursor->foot[side];
        foot->h = row->h[side];
#pragma GCC unroll 3
        for (AreaKind kind = 0; kind < AREAS; kind++) {
            foot->fill[kind] = fill_advanced(own->fill[kind], rise);
        }
        foot->perimeter = own->perimeter + own->perimeter_rate * rise;
        foot->perimeter_rate = own->perimeter_rate;
    }
}

INLINE void move_cursor(PieceCursor *cursor, const Sections *sections, double shape, double area)
{
    double w;
    const Blend *blend = blend_at(sections, shape, &w);
    put_cursor(cursor, sections, blend, blend_row_at_area(blend, w, area));
}

/* For one place, in every lane: the piece that `search` finds for a depth or an area. */
INLINE void one_piece(const Sections *sections, double shape, BlendSearch *search, double value,
                      Pieces *piece)
{
    double w;
    const Blend *blend = blend_at(sections, shape, &w);
    PieceCursor cursor;
    put_cursor(&cursor, sections, blend, search(blend, w, value));
    pieces_at(sections, &cursor, splat(shape), piece);
}

/* Fills the `open` lanes of rows that lie `stride` apart. The cursor goes to the piece of each, and
 * fills all that share it. */
OUT_OF_LINE __attribute__((unused)) void seek_pieces(PieceMemo to, const Sections *sections,
                                                     PieceCursor *cursor, Vec shape, Vec area,
                                                     Mask open)
{
    for (int lane = 0; lane < LANES; lane++) {
        if (!open[lane]) {
            continue;
        }
        if (!cursor_holds(cursor, shape, area)[lane]) {
            move_cursor(cursor, sections, shape[lane], area[lane]);
        }
        const Mask held = open & (cursor_holds(cursor, shape, area) | first_lanes(lane + 1));
        PieceRows found;
        pieces_at(sections, cursor, shape, &found.named);
#pragma GCC unroll 32
        for (size_t k = 0; k < PIECE_NUMBERS; k++) {
            double *row = to.rows + k * to.stride;
            store(row, pick(held, found.row[k], load(row)));
        }
        open &= ~held;
    }
}

INLINE void find_pieces(const Sections *sections, PieceCursor *cursor, Vec shape, Vec area,
                        PieceRows *pieces)
{
    PieceMemo memo = cursor->memo;
    double room[PIECE_NUMBERS * LANES];
    Mask open;
    if (!cursor->blend) {
        move_cursor(cursor, sections, shape[0], area[0]);
    }
    if (memo.rows) {
        open = ~((area >= load(memo.rows + LEAST_ROW * memo.stride)) &
                 (area < load(memo.rows + MOST_ROW * memo.stride)));
    } else {
        pieces_at(sections, cursor, shape, &pieces->named);
        open = ~cursor_holds(cursor, shape, area);
        if (!any(open)) {
            return;
        }
        memo = (PieceMemo){room, LANES};
#pragma GCC unroll 32
        for (size_t k = 0; k < PIECE_NUMBERS; k++) {
            store(room + k * LANES, pieces->row[k]);
        }
    }
    if (any(open)) {
        seek_pieces(memo, sections, cursor, shape, area, open);
    }
#pragma GCC unroll 32
    for (size_t k = 0; k < PIECE_NUMBERS; k++) {
        pieces->row[k] = load(memo.rows + k * memo.stride);
    }
}

#endif
