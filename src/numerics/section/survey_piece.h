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

/* All at the foot of the piece, and against the depth of the interpolated section. */
typedef struct {
    Vec most;     /* the stored area at its top */
    Vec from, to; /* depths; `to` is huge for the last piece */
    Fills stored, moving;
    /* The conveyance is the offset, plus that of a stream for each of the two sections. */
    struct {
        Fills fill;
        Vec perimeter, perimeter_rate;
    } stream[SIDES];
    Vec conveyance_offset;
    Vec lower_critical;
    Fills active; /* only where the Sections have idle water */
} Pieces;

enum { COMMON_PIECE_NUMBERS = offsetof(Pieces, active) / sizeof(Vec) };

typedef union {
    Pieces named;
    Vec row[PIECE_NUMBERS];
} PieceRows;

_Static_assert(sizeof(Pieces) == sizeof(Vec[PIECE_NUMBERS]), "a row for each number");

/* The piece that was found last. Cells side by side mostly share one, so it is tried first; that
 * changes no result. Starts as {0}. */
typedef struct {
    const Blend *blend;
    const BlendRow *row;
    SectionRow foot[SIDES]; /* the two sections' rows, taken up to its foot */
    PieceMemo memo;         /* for the cells being looked up, if they have one */
} PieceCursor;

static const double ENDLESS = 1e100;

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

/* Puts the cursor's piece in those of the `open` lanes that it holds, and in `sure`. Returns the
 * rest.
 */
INLINE Mask take_piece(PieceRows *pieces, const Sections *sections, const PieceCursor *cursor,
                       Vec shape, Vec area, Mask open, Mask sure)
{
    const BlendRow *row = cursor->row;
    const bool is_last = row + 1 == cursor->blend->rows + cursor->blend->count;
    const Vec w = shape - (double)(cursor->blend - sections->blend);
    const Vec least = BLEND_AREA(row, w);
    const Vec most = is_last ? splat(ENDLESS) : BLEND_AREA(row + 1, w);
    const Mask held = sure | (open & (w >= 0) & (w < 1) & (area >= least) & (area < most));
    if (!any(held)) {
        return open;
    }
    const BlendZone *zone = &cursor->blend->zones[row->zone];
    const Vec share[] = {1 - w, w};
    const Vec both = share[LEFT] * share[RIGHT];
    Vec pace[] = {splat(1), splat(1)};
    if (zone->stretch[LEFT] != zone->stretch[RIGHT]) {
        const Vec inverse = 1 / (share[LEFT] * zone->stretch[LEFT] + w * zone->stretch[RIGHT]);
        pace[LEFT] = zone->stretch[LEFT] * inverse;
        pace[RIGHT] = zone->stretch[RIGHT] * inverse;
    }
    const Vec weight[] = {share[LEFT] + both * zone->gain[LEFT], w + both * zone->gain[RIGHT]};
    Pieces *to = &pieces->named;
#define PUT(name, value) to->name = pick(held, (value), to->name)
#define PUT_FILLS(name, value)                                                                     \
    do {                                                                                           \
        const Fills fills = (value);                                                               \
        PUT(name.area, fills.area);                                                                \
        PUT(name.width, fills.width);                                                              \
        PUT(name.flare, fills.flare);                                                              \
    } while (0)
    PUT(most, most);
    PUT(from, BLEND_DEPTH(row, w));
    PUT(to, is_last ? splat(ENDLESS) : BLEND_DEPTH(row + 1, w));
    Fills stored = fills_blended(cursor, STORED_AREA, weight, pace, splat(0));
    stored.area = least;
    PUT_FILLS(stored, stored);
    PUT_FILLS(moving,
              fills_blended(cursor, MOVING_AREA, weight, pace, both * zone->offset[MOVING_AREA]));
    for (Side side = LEFT; side < SIDES; side++) {
        const SectionRow *foot = &cursor->foot[side];
        const Vec part = share[side] + both * zone->conveyance_gain[side];
        PUT_FILLS(stream[side].fill, fills_part(&foot->fill[MOVING_AREA], part, pace[side]));
        PUT(stream[side].perimeter, part * foot->perimeter);
        PUT(stream[side].perimeter_rate, part * pace[side] * foot->perimeter_rate);
    }
    PUT(lower_critical,
        share[LEFT] * cursor->foot[LEFT].lower_critical + w * cursor->foot[RIGHT].lower_critical);
    PUT(conveyance_offset, both * zone->conveyance_offset);
    if (sections->has_idle_water) {
        PUT_FILLS(active, fills_blended(cursor, ACTIVE_AREA, weight, pace,
                                        both * zone->offset[ACTIVE_AREA]));
    }
#undef PUT_FILLS
#undef PUT
    return open & ~held;
}

INLINE void move_cursor(PieceCursor *cursor, const Sections *sections, double shape, double area)
{
    double w;
    cursor->blend = blend_at(sections, shape, &w);
    cursor->row = blend_row_at_area(cursor->blend, w, area);
    for (Side side = LEFT; side < SIDES; side++) {
        const SectionRow *own = &cursor->blend->table[side]->rows[cursor->row->row[side]];
        cursor->foot[side] = row_advanced(*own, cursor->row->h[side] - own->h);
    }
}

INLINE void seek_pieces(PieceRows *pieces, const Sections *sections, PieceCursor *cursor, Vec shape,
                        Vec area, Mask open)
{
    Mask sure = first_lanes(0);
    for (int lane = 0;; lane++) {
        if (cursor->blend) {
            open = take_piece(pieces, sections, cursor, shape, area, open, sure);
        }
        if (!any(open)) {
            return;
        }
        while (!open[lane]) {
            lane++;
        }
        move_cursor(cursor, sections, shape[lane], area[lane]);
        sure = open & first_lanes(lane + 1);
    }
}

INLINE Pieces find_pieces(const Sections *sections, PieceCursor *cursor, Vec shape, Vec area)
{
    const PieceMemo memo = cursor->memo;
    PieceRows pieces = {0};
    Mask open = first_lanes(LANES);
    if (memo.rows) {
        for (size_t k = 0; k < COMMON_PIECE_NUMBERS; k++) {
            pieces.row[k] = load(memo.rows + k * memo.stride);
        }
        for (size_t k = COMMON_PIECE_NUMBERS; k < PIECE_NUMBERS && sections->has_idle_water; k++) {
            pieces.row[k] = load(memo.rows + k * memo.stride);
        }
        open = ~((area >= pieces.named.stored.area) & (area < pieces.named.most));
    }
    if (any(open)) {
        seek_pieces(&pieces, sections, cursor, shape, area, open);
        for (size_t k = 0; k < PIECE_NUMBERS && memo.rows; k++) {
            store(memo.rows + k * memo.stride, pieces.row[k]);
        }
    }
    return pieces.named;
}

#endif
