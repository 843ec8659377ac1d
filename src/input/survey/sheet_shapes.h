/* How the cells of each column of a survey run down the sheet. A chainage stays the same along a
 * section, an offset crosses it, and a level dips between its ends. */
#ifndef AMERTA_INPUT_SURVEY_SHEET_SHAPES_H
#define AMERTA_INPUT_SURVEY_SHEET_SHAPES_H

#include "input/survey/sheet.h"

typedef struct {
    size_t numbers, words; /* cells of each kind */
    size_t runs;           /* of equal cells, which an empty one does not end */
    double nearest;        /* to zero, of its numbers */
    bool rises, falls, has_plus;

    /* Within the sections. */
    size_t moves, dips;       /* the sections in which it does so */
    double travel, crossing;  /* the sums of all its steps, and of those from end to end */
    size_t banked, misbanked; /* the sections with one L and one R, and those with other counts */
} ColumnShape;

typedef struct {
    size_t rows, titles, sections;
    ColumnShape of[MAX_TABLE_COLUMNS];
} SheetShapes;

/* Measures the first rows. A section starts where the cell `divider` changes, or at a title if that
 * is NO_CELL. */
void shapes_measure(const Sheet *sheet, int divider, SheetShapes *shapes);

static inline bool shape_is_numeric(const ColumnShape *shape)
{
    return shape->numbers > 0 && shape->numbers >= shape->words;
}

/* An offset goes from end to end in at least this share of its steps. Overhangs take the rest. */
static const double LEAST_CROSSING = 0.6;

static inline bool shape_crosses(const ColumnShape *shape)
{
    return shape_is_numeric(shape) && shape->crossing > 0 &&
           shape->crossing >= LEAST_CROSSING * shape->travel;
}

static inline bool shape_is_sorted(const ColumnShape *shape)
{
    return !(shape->rises && shape->falls);
}

#endif
