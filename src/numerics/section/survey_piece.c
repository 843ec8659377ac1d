#include "numerics/section/survey_piece.h"

#include <stdbool.h>

#include "base/sorted.h"

static const double ENDLESS = 1e100;

static double lesser(double a, double b)
{
    return a < b ? a : b;
}

static const SectionRow *next_row(const Piece *piece, Side side)
{
    const SectionTable *table = piece->table[side];
    return piece->row[side] + 1 < table->count ? &table->rows[piece->row[side] + 1] : NULL;
}

/* Rounding must not take the area past the next row's, or two pieces could hold one area. */
static double side_area(const Piece *piece, Side side, double depth)
{
    const SectionRow *row = &piece->table[side]->rows[piece->row[side]];
    const SectionRow *next = next_row(piece, side);
    const double d = depth - row->h;
    const double area = row->area + d * (row->width + row->flare * d);
    return next ? (depth < next->h ? lesser(area, next->area) : next->area) : area;
}

static void find_bounds(Piece *piece)
{
    piece->from = 0;
    piece->to = ENDLESS;
    for (Side side = LEFT; side < SIDES; side++) {
        const double h = piece->table[side]->rows[piece->row[side]].h;
        piece->from = h > piece->from ? h : piece->from;
        piece->to = next_row(piece, side) ? lesser(next_row(piece, side)->h, piece->to) : piece->to;
    }
    for (Side side = LEFT; side < SIDES; side++) {
        piece->foot[side].area = side_area(piece, side, piece->from);
        piece->top_area[side] = side_area(piece, side, piece->to);
    }
}

static void find_feet(Piece *piece)
{
    for (Side side = LEFT; side < SIDES; side++) {
        SectionRow row = piece->table[side]->rows[piece->row[side]];
        const double d = piece->from - row.h;
        row.area = piece->foot[side].area;
        row.width += 2 * row.flare * d;
        row.perimeter += row.perimeter_rate * d;
        row.beta += row.beta_rate * d;
        piece->foot[side] = row;
    }
}

static double depth_guess(const SectionTable *table, double area)
{
    const SectionRow *rows = table->rows;
    return rows[last_up_to(&rows->area, sizeof *rows, (size_t)table->count, area)].h;
}

static const SectionTable *table_after(const Sections *sections, size_t index)
{
    return &sections->table[index + 1 < sections->count ? index + 1 : index];
}

void piece_seek(Piece *piece, const Sections *sections, double shape, double area)
{
    const size_t index = (size_t)shape;
    const double weight = shape - (double)index;
    if (piece->table[LEFT] != &sections->table[index]) {
        const bool is_new = !piece->table[LEFT];
        piece->table[LEFT] = &sections->table[index];
        piece->table[RIGHT] = table_after(sections, index);
        const double depth = is_new ? depth_guess(piece->table[weight > 0.5], area) : piece->from;
        for (Side side = LEFT; side < SIDES; side++) {
            const SectionTable *table = piece->table[side];
            piece->row[side] = (int)(section_table_row(table, depth) - table->rows);
        }
    }
    for (;;) {
        find_bounds(piece);
        const bool below = piece->from > 0 && area < (1 - weight) * piece->foot[LEFT].area +
                                                         weight * piece->foot[RIGHT].area;
        const bool above = piece->to < ENDLESS && area >= (1 - weight) * piece->top_area[LEFT] +
                                                              weight * piece->top_area[RIGHT];
        if (!below && !above) {
            break;
        }
        for (Side side = LEFT; side < SIDES; side++) {
            if (below) {
                piece->row[side] -= piece->table[side]->rows[piece->row[side]].h == piece->from;
            } else {
                piece->row[side] += next_row(piece, side) && next_row(piece, side)->h == piece->to;
            }
        }
    }
    find_feet(piece);
}

SectionValues survey_values(const Sections *sections, double shape, double depth)
{
    const size_t index = (size_t)shape;
    const double w = shape - (double)index;
    const SectionValues a = section_table_values(&sections->table[index], depth);
    const SectionValues b = section_table_values(table_after(sections, index), depth);
    return (SectionValues){.area = (1 - w) * a.area + w * b.area,
                           .width = (1 - w) * a.width + w * b.width,
                           .moment = (1 - w) * a.moment + w * b.moment,
                           .beta = (1 - w) * a.beta + w * b.beta};
}
