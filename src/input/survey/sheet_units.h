/* The units of a survey's spreadsheet: from its headings, a row of units, or the case. */
#ifndef AMERTA_INPUT_SURVEY_SHEET_UNITS_H
#define AMERTA_INPUT_SURVEY_SHEET_UNITS_H

#include "input/survey/sheet_columns.h"

typedef struct {
    double scale[LENGTH_ROLES]; /* to metres */
    bool stated[LENGTH_ROLES];  /* in the file */
    Role unstated;              /* the first that is in metres only by default, or LENGTH_ROLES */
} SheetUnits;

/* Reports units that are wrong or disagree. */
bool sheet_find_units(SurveyReader *reader, const Sheet *sheet, const SheetColumns *columns,
                      SheetUnits *units);

/* Warns if a title or a notice names a unit that the columns may be in. */
void sheet_doubt_words(SurveyReader *reader, const SheetUnits *units, Span words, size_t line);

#endif
