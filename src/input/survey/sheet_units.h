/* The units of a survey's spreadsheet: from its headings, a row of units, or the case. */
#ifndef AMERTA_INPUT_SURVEY_SHEET_UNITS_H
#define AMERTA_INPUT_SURVEY_SHEET_UNITS_H

#include "input/survey/sheet_columns.h"

typedef struct {
    double scale[LENGTH_ROLES]; /* to metres */
    bool stated[LENGTH_ROLES];  /* in the file */
} SheetUnits;

/* Reports units that are wrong or disagree. */
bool sheet_find_units(SurveyReader *reader, const Sheet *sheet, const SheetColumns *columns,
                      SheetUnits *units);

#endif
