/* The section between two surveyed ones. Its area, width, conveyance and momentum coefficient are
 * theirs at the same depth, interpolated linearly.
 *
 * The rows of the two tables cut the depth into pieces, within which both are trapezoids. Cells
 * side by side mostly share a piece, so a search starts from the last one found. */
#ifndef AMERTA_NUMERICS_SECTION_SURVEY_PIECE_H
#define AMERTA_NUMERICS_SECTION_SURVEY_PIECE_H

#include "numerics/section/section_table.h"
#include "numerics/step.h"

/* Starts as {0}. */
typedef struct {
    const SectionTable *table[SIDES];
    int row[SIDES];
    double from, to;        /* depths; `to` is huge for the last piece */
    SectionRow foot[SIDES]; /* each section's row, taken up to the depth `from` */
    double top_area[SIDES]; /* at the depth `to` */
    PieceMemo memo;         /* for the cells being looked up, if they have one */
} Piece;

/* Moves to the piece that holds `area` at the place `shape` (see Site). Where it starts from makes
 * no difference to where it ends. */
void piece_seek(Piece *piece, const Sections *sections, double shape, double area);

/* At a depth, interpolated; but for the perimeter, which is 0. */
SectionValues survey_values(const Sections *sections, double shape, double depth);

#endif
