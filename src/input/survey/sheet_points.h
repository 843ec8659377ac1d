/* The points of a survey's spreadsheet, gathered into sections. */
#ifndef AMERTA_INPUT_SURVEY_SHEET_POINTS_H
#define AMERTA_INPUT_SURVEY_SHEET_POINTS_H

#include "input/survey/sheet_units.h"
#include "input/survey/survey_nodes.h"

/* Starts as {0}. A node's `row` and `rows` count in these arrays. */
typedef struct {
    size_t count;
    /* NULL for the chainage, which the nodes hold, and for a column that the sheet lacks. The
     * offset and the level are in m; map coordinates are as written. A bank is 1, and an empty cell
     * is NAN. */
    double *of[ROLE_BANK + 1];
    bool is_sparse;         /* some point takes its chainage from a row above */
    bool chainage_has_unit; /* in some cell, or by a plus sign */
} SheetPoints;

bool sheet_read_points(SurveyReader *reader, const Sheet *sheet, const SheetColumns *columns,
                       const SheetUnits *units, SheetPoints *points, SurveyNodes *nodes);
void points_free(SheetPoints *points);

#endif
